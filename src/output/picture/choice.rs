//! Which picture a value gets, and in which medium.

use std::path::Path;

use super::bars::Bars;
use super::fan::Fan;
use super::network::Network;
use super::scene::Scene;
use super::staircase::Staircase;
use super::weights::Weights;
use super::{dot, fan_scene, graph, svg, tikz};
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

    /// Makes the text or the scene of a picture, whichever this medium needs, and writes it down.
    fn show(self, text: &dyn Fn() -> Result<String>, scene: &dyn Fn() -> Result<Scene>) -> Result<String> {
        match self {
            Self::Terminal => text(),
            Self::Svg => Ok(svg::render(&scene()?)),
            Self::Tikz => tikz::render(&scene()?),
            Self::Dot => fail("DOT is for graphs; draw this into .svg or .tex"),
        }
    }
}

pub(crate) fn draw(value: &Value, medium: Medium) -> Result<String> {
    if Network::is_shape_of(value) {
        return draw_graph(value, medium);
    }
    let explained = |error: Error| {
        error.with_help(
            "draw takes an ideal in two or three variables, or the result of tangent_weights, tally, borel_graph, \
             degeneration_graph or groebner_fan",
        )
    };
    if Fan::is_shape_of(value) {
        let fan = Fan::of(value)?;
        medium.show(&|| fan.text(), &|| fan_scene::scene(&fan))
    } else if let Value::Ideal(ideal) = value {
        let staircase = Staircase::of(ideal).map_err(explained)?;
        medium.show(&|| Ok(staircase.text()), &|| Ok(staircase.scene()))
    } else if let Some(weights) = Weights::of(value)? {
        medium.show(&|| Ok(weights.text()), &|| weights.scene())
    } else {
        let bars =
            Bars::of(value)?.ok_or_else(|| explained(Error::new(format!("cannot draw {}", value.described()))))?;
        medium.show(&|| Ok(bars.text()), &|| Ok(bars.scene()))
    }
}

fn draw_graph(value: &Value, medium: Medium) -> Result<String> {
    if matches!(medium, Medium::Svg | Medium::Tikz) {
        graph::require_small(value)?;
    }
    let network = Network::of(value)?;
    if network.vertices.is_empty() {
        fail("cannot draw a graph without vertices")
    } else if medium == Medium::Dot {
        dot::render(&network)
    } else {
        medium.show(&|| graph::text(&network), &|| graph::scene(&network))
    }
}
