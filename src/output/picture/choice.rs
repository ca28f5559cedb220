//! Which picture a value gets, and in which medium.

use std::path::Path;

use super::bars::Bars;
use super::graph::Graph;
use super::scene::Scene;
use super::staircase::Staircase;
use super::{svg, tikz};
use crate::error::{Error, Result, fail};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    Terminal,
    Svg,
    Tikz,
    Dot,
}

impl Medium {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "svg" => Ok(Self::Svg),
            "tex" | "tikz" => Ok(Self::Tikz),
            "dot" | "gv" => Ok(Self::Dot),
            _ => fail(format!(
                "cannot draw into {}: a picture is .svg, .tex or .tikz (TikZ), or for a graph .dot",
                path.display()
            )),
        }
    }
}

pub(crate) fn draw(value: &Value, medium: Medium) -> Result<String> {
    let rendered = |scene: Scene| if medium == Medium::Svg { Ok(svg::render(&scene)) } else { tikz::render(&scene) };
    if let Some(graph) = Graph::of(value)? {
        return match medium {
            Medium::Terminal => Ok(graph.text()),
            Medium::Dot => Ok(graph.dot()),
            _ => rendered(graph.scene()?),
        };
    }
    let (text, scene) = match value {
        Value::Ideal(ideal) => Staircase::of(ideal).map(|staircase| (staircase.text(), staircase.scene())),
        other => Bars::of(other)?
            .map(|bars| (bars.text(), bars.scene()))
            .ok_or_else(|| Error::new(format!("cannot draw {}", other.described()))),
    }
    .map_err(|error| {
        error.with_help("draw takes an ideal in two or three variables, the result of tally, or that of borel_graph")
    })?;
    match medium {
        Medium::Terminal => Ok(text),
        Medium::Dot => fail("DOT is for graphs; draw this into .svg or .tex"),
        _ => rendered(scene),
    }
}
