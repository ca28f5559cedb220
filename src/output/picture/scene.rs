//! A picture as shapes, in points, with y going down.

use crate::value::Value;

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Color(pub(super) u8, pub(super) u8, pub(super) u8);

pub(super) const INK: Color = Color(34, 40, 49);
pub(super) const GREY: Color = Color(150, 156, 165);
pub(super) const FAINT: Color = Color(222, 225, 230);
pub(super) const WHITE: Color = Color(255, 255, 255);
pub(super) const MARK: Color = Color(192, 48, 40);
/// From light to dark; they stay apart in black and white.
pub(super) const BLUES: [Color; 3] = [Color(219, 232, 246), Color(160, 193, 228), Color(104, 147, 196)];

/// The size of text.
pub(super) const FONT: f64 = 10.0;

/// Which point of a label stands at its position. All are at mid height.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Left,
    Middle,
    Right,
}

pub(super) enum Shape {
    Polygon {
        points: Vec<Point>,
        fill: Color,
        stroke: Color,
    },
    Line {
        from: Point,
        to: Point,
        color: Color,
        arrow: bool,
    },
    Circle {
        center: Point,
        radius: f64,
        fill: Color,
        stroke: Color,
    },
    /// A string is set as text, and any other value as a formula.
    Label {
        at: Point,
        anchor: Anchor,
        color: Color,
        value: Value,
    },
}

#[derive(Default)]
pub(super) struct Scene(pub(super) Vec<Shape>);

impl Scene {
    pub(super) fn rectangle(&mut self, (left, top): Point, (right, bottom): Point, fill: Color, stroke: Color) {
        self.0.push(Shape::Polygon {
            points: vec![(left, top), (right, top), (right, bottom), (left, bottom)],
            fill,
            stroke,
        });
    }

    pub(super) fn line(&mut self, from: Point, to: Point, color: Color) {
        self.0.push(Shape::Line { from, to, color, arrow: false });
    }

    pub(super) fn label(&mut self, at: Point, anchor: Anchor, color: Color, value: impl Into<Value>) {
        self.0.push(Shape::Label { at, anchor, color, value: value.into() });
    }

    /// The top left and bottom right corners, with a margin.
    pub(super) fn bounds(&self) -> (Point, Point) {
        let corners = self.0.iter().flat_map(|shape| match shape {
            Shape::Polygon { points, .. } => points.clone(),
            Shape::Line { from, to, .. } => vec![*from, *to],
            Shape::Circle { center: (x, y), radius, .. } => vec![(x - radius, y - radius), (x + radius, y + radius)],
            Shape::Label { at: (x, y), anchor, value, .. } => {
                let width = width(value);
                let left = x - width * f64::from(*anchor as u8) / 2.0;
                vec![(left, y - FONT * 0.7), (left + width, y + FONT * 0.7)]
            }
        });
        let empty = ((f64::MAX, f64::MAX), (f64::MIN, f64::MIN));
        let (low, high) =
            corners.fold(empty, |(low, high), (x, y)| ((low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y))));
        ((low.0 - 8.0, low.1 - 8.0), (high.0 + 8.0, high.1 + 8.0))
    }
}

/// A generous guess at the width of a label.
pub(super) fn width(value: &Value) -> f64 {
    let text = value.shown().unwrap_or_default();
    let shown = if let Value::Text(_) = value { text } else { text.replace("ideal", "").replace(['*', '^'], "") };
    shown.chars().count() as f64 * FONT * if let Value::Ideal(_) = value { 0.42 } else { 0.52 }
}
