//! A scene as SVG. It uses no ids and no style sheet, so any number of pictures can share a web page.

use ssq_core::Ring;

use super::super::symbols::stem_and_index;
use super::label::{FONT, Line, Piece, SMALL_FONT};
use super::plane::Curve;
use super::scene::{Anchor, Color, Mark, Pen, Scene};
use crate::value::Value;

/// Pixels for each point of the scene.
const ZOOM: f64 = 1.75;

fn hex(Color(red, green, blue): Color) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escaped(text: &str) -> String {
    let markup = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // Viewers drop plain spaces at the start of a run, and XML has no way to write the other characters.
    markup.replace(|c: char| c == ' ' || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{a0}")
}

/// Text with raised and lowered runs. It shifts by `dy`, which every viewer knows, unlike `baseline-shift`.
#[derive(Default)]
struct Formula {
    markup: String,
    level: f64,
    /// How far the next run is moved to the right.
    advance: f64,
}

impl Formula {
    /// Spaces at the end become a shift of the next run, since some viewers give them no width.
    fn run(&mut self, text: &str, level: f64, attributes: &str) {
        let (dx, dy) = (std::mem::take(&mut self.advance), level - self.level);
        let markup = escaped(text.trim_end());
        self.markup += &if dx == 0.0 && dy == 0.0 && attributes.is_empty() {
            markup
        } else {
            format!("<tspan dx=\"{dx:.1}\" dy=\"{dy:.1}\"{attributes}>{markup}</tspan>")
        };
        self.level = level;
        self.advance = if text.ends_with(' ') { 2.6 } else { 0.0 };
    }

    /// An index or an exponent.
    fn script(&mut self, digits: &str, level: f64) {
        self.run(digits, level, &format!(" font-size=\"{SMALL_FONT}\""));
    }

    fn monomial(&mut self, exponents: &[u32], ring: &Ring) {
        if exponents.iter().all(|&power| power == 0) {
            self.run("1", 0.0, "");
        }
        for (power, name) in exponents.iter().zip(ring.variables()).filter(|(power, _)| **power > 0) {
            let (stem, index) = stem_and_index(name);
            self.run(stem, 0.0, " font-style=\"italic\"");
            if !index.is_empty() {
                self.script(index, 2.1);
            }
            let mut overhang = 0;
            if *power > 1 {
                // The exponent stands over the index. A digit of the usual fonts is half as wide as their size.
                let power = power.to_string();
                self.advance = if index.is_empty() { 0.4 } else { -SMALL_FONT / 2.0 * index.len() as f64 };
                self.script(&power, -3.6);
                overhang = index.len().saturating_sub(power.len());
            }
            self.advance = 0.7 + SMALL_FONT / 2.0 * overhang as f64;
        }
    }

    fn of(line: &Line) -> String {
        let mut formula = Self::default();
        for piece in &line.0 {
            match piece {
                Piece::Text(text) => formula.run(text, 0.0, ""),
                Piece::Formula(Value::Monomial(u)) => formula.monomial(u.exponents(), u.ring()),
                Piece::Formula(Value::Integer(number)) => formula.run(&number.to_string().replace('-', "−"), 0.0, ""),
                Piece::Formula(value) => formula.run(&value.shown().unwrap_or_default(), 0.0, ""),
                Piece::Scientific(digits, power) => {
                    formula.run(&format!("{digits} × 10"), 0.0, "");
                    formula.script(&power.to_string(), -3.6);
                }
            }
        }
        formula.markup
    }
}

fn stroke(&Curve { from, control, to: (x2, y2) }: &Curve, color: Color, pen: Pen) -> String {
    let ((x1, y1), color) = (from, hex(color));
    let style = match pen {
        Pen::Solid | Pen::Arrow => "",
        Pen::Thin => " stroke-width=\"0.3\"",
        Pen::Dashed => " stroke-dasharray=\"3 2\"",
    };
    let shape = match control {
        None => format!("line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\""),
        Some((x, y)) => format!("path d=\"M{x1:.1} {y1:.1}Q{x:.1} {y:.1} {x2:.1} {y2:.1}\" fill=\"none\""),
    };
    let mut markup = format!("<{shape} stroke=\"{color}\"{style}/>\n");
    if pen == Pen::Arrow {
        let (x, y) = control.unwrap_or(from);
        let angle = (y2 - y).atan2(x2 - x).to_degrees();
        markup += &format!(
            "<path d=\"M0.6 0L-4.6 1.9L-3.4 0L-4.6 -1.9z\" fill=\"{color}\" \
             transform=\"translate({x2:.1} {y2:.1}) rotate({angle:.1})\"/>\n"
        );
    }
    markup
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
        width * ZOOM,
        height * ZOOM,
    );
    for shape in &scene.0 {
        svg += &match shape {
            Mark::Polygon { points, fill, stroke } => {
                let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
                format!(
                    "<polygon points=\"{}\" fill=\"{}\" stroke=\"{}\"/>\n",
                    points.join(" "),
                    hex(*fill),
                    hex(*stroke)
                )
            }
            Mark::Stroke { curve, color, pen } => stroke(curve, *color, *pen),
            Mark::Circle { center: (x, y), radius, fill, stroke } => {
                format!(
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{}\" stroke=\"{}\"/>\n",
                    hex(*fill),
                    hex(*stroke)
                )
            }
            Mark::Label { at: (x, y), anchor, color, line } => {
                let anchor = match anchor {
                    Anchor::Left => "start",
                    Anchor::Middle => "middle",
                    Anchor::Right => "end",
                };
                format!(
                    "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{}\">{}</text>\n",
                    y + FONT * 0.33,
                    hex(*color),
                    Formula::of(line)
                )
            }
        };
    }
    svg + "</svg>\n"
}
