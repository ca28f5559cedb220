//! A scene as SVG.

use ssq_core::Ring;

use super::super::symbols::stem_and_index;
use super::scene::{Anchor, Color, FONT, Scene, Shape};
use crate::value::Value;

fn hex(Color(red, green, blue): Color) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}

/// Text with raised and lowered runs. It shifts by `dy`, which every viewer knows, unlike `baseline-shift`.
#[derive(Default)]
struct Formula {
    markup: String,
    level: f64,
}

impl Formula {
    fn run(&mut self, text: &str, level: f64, attributes: &str) {
        self.markup += &format!("<tspan dy=\"{:.1}\"{attributes}>{}</tspan>", level - self.level, escaped(text));
        self.level = level;
    }

    fn monomial(&mut self, exponents: &[u32], ring: &Ring) {
        if exponents.iter().all(|&power| power == 0) {
            self.run("1", 0.0, "");
        }
        for (power, name) in exponents.iter().zip(ring.variables()).filter(|(power, _)| **power > 0) {
            let (stem, index) = stem_and_index(name);
            self.run(stem, 0.0, " font-style=\"italic\"");
            if !index.is_empty() {
                self.run(index, 2.4, " font-size=\"7\"");
            }
            if *power > 1 {
                self.run(
                    &power.to_string(),
                    -4.0,
                    &format!(" dx=\"{:.1}\" font-size=\"7\"", -3.2 * index.len().min(1) as f64),
                );
            }
        }
    }

    fn of(value: &Value) -> String {
        let mut formula = Self::default();
        match value {
            Value::Monomial(u) => formula.monomial(u.exponents(), u.ring()),
            Value::Ideal(ideal) if !ideal.is_zero() => {
                for (i, u) in ideal.exponents().enumerate() {
                    formula.run(if i == 0 { "(" } else { ",\u{a0}" }, 0.0, "");
                    formula.monomial(u, ideal.ring());
                }
                formula.run(")", 0.0, "");
            }
            other => return escaped(&other.shown().unwrap_or_default()),
        }
        formula.markup
    }
}

pub(super) fn render(scene: &Scene) -> String {
    let ((left, top), (right, bottom)) = scene.bounds();
    let (width, height) = (right - left, bottom - top);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.0}\" height=\"{:.0}\" \
         viewBox=\"{left:.1} {top:.1} {width:.1} {height:.1}\" \
         font-family=\"Latin Modern Roman, Times New Roman, Times, serif\" font-size=\"{FONT}\" \
         stroke-width=\"0.6\" stroke-linejoin=\"round\">\n\
         <rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"white\"/>\n",
        width * 1.6,
        height * 1.6,
    );
    for shape in &scene.0 {
        svg += &match shape {
            Shape::Polygon { points, fill, stroke } => {
                let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
                format!(
                    "<polygon points=\"{}\" fill=\"{}\" stroke=\"{}\"/>\n",
                    points.join(" "),
                    hex(*fill),
                    hex(*stroke)
                )
            }
            Shape::Line { from: (x1, y1), to: (x2, y2), color, arrow } => {
                let (color, angle) = (hex(*color), (y2 - y1).atan2(x2 - x1).to_degrees());
                let head = format!(
                    "<path d=\"M1 0L-5 2V-2z\" fill=\"{color}\" \
                     transform=\"translate({x2:.1} {y2:.1}) rotate({angle:.1})\"/>\n"
                );
                format!(
                    "<line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\" stroke=\"{color}\"/>\n{}",
                    if *arrow { &head } else { "" }
                )
            }
            Shape::Circle { center: (x, y), radius, fill, stroke } => {
                format!(
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{}\" stroke=\"{}\"/>\n",
                    hex(*fill),
                    hex(*stroke)
                )
            }
            Shape::Label { at: (x, y), anchor, color, value } => {
                let anchor = match anchor {
                    Anchor::Left => "start",
                    Anchor::Middle => "middle",
                    Anchor::Right => "end",
                };
                format!(
                    "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{}\">{}</text>\n",
                    y + FONT * 0.33,
                    hex(*color),
                    Formula::of(value)
                )
            }
        };
    }
    svg + "</svg>\n"
}
