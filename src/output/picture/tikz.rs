//! A scene as a TikZ picture.

use super::super::latex::{escaped, formula};
use super::scene::{Anchor, Color, Point, Scene, Shape};
use crate::error::Result;
use crate::value::Value;

fn color(Color(red, green, blue): Color) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn point((x, y): Point) -> String {
    format!("({x:.1},{:.1})", 0.0 - y)
}

pub(super) fn render(scene: &Scene) -> Result<String> {
    let mut tikz =
        "\\begin{tikzpicture}[x=1pt, y=1pt, line width=0.5pt, line join=round, inner sep=0pt, font=\\small]\n"
            .to_owned();
    for shape in &scene.0 {
        tikz += &match shape {
            Shape::Polygon { points, fill, stroke } => {
                let path: String = points.iter().map(|corner| point(*corner) + " -- ").collect();
                format!("\\path[fill={}, draw={}] {path}cycle;\n", color(*fill), color(*stroke))
            }
            Shape::Line { from, to, color: stroke, arrow } => {
                format!(
                    "\\draw[color={}{}] {} -- {};\n",
                    color(*stroke),
                    if *arrow { ", -stealth" } else { "" },
                    point(*from),
                    point(*to)
                )
            }
            Shape::Circle { center, radius, fill, stroke } => {
                format!(
                    "\\path[fill={}, draw={}] {} circle[radius={radius:.1}];\n",
                    color(*fill),
                    color(*stroke),
                    point(*center)
                )
            }
            Shape::Label { at, anchor, color: ink, value } => {
                let anchor = match anchor {
                    Anchor::Left => "west",
                    Anchor::Middle => "center",
                    Anchor::Right => "east",
                };
                let mut math = String::new();
                formula(value, &mut math)?;
                let text = if let Value::Text(text) = value { escaped(text) } else { format!("${math}$") };
                format!("\\node[anchor={anchor}, text={}] at {} {{{text}}};\n", color(*ink), point(*at))
            }
        };
    }
    Ok(tikz + "\\end{tikzpicture}\n")
}
