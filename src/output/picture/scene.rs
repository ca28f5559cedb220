//! A picture as shapes at fixed places, drawn in order.

use super::label::{self, FONT, Line};
use super::plane::{Curve, Point, extent};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Color(pub(super) u8, pub(super) u8, pub(super) u8);

pub(super) const INK: Color = Color(34, 40, 49);
pub(super) const SLATE: Color = Color(92, 100, 112);
pub(super) const GREY: Color = Color(150, 156, 165);
pub(super) const FAINT: Color = Color(222, 225, 230);
pub(super) const WHITE: Color = Color(255, 255, 255);
pub(super) const MARK: Color = Color(192, 48, 40);
/// From light to dark; they stay apart in black and white.
pub(super) const BLUES: [Color; 3] = [Color(219, 232, 246), Color(160, 193, 228), Color(104, 147, 196)];

/// From one line of text to the next.
pub(super) const LEADING: f64 = 13.0;
/// The width that pictures aim at: a little less than that of the text in a LaTeX article.
pub(super) const WIDTH: f64 = 330.0;

/// Which point of a label stands at its position. All are at mid height.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Left,
    Middle,
    Right,
}

impl Anchor {
    /// The box that a label of this width takes up.
    pub(super) fn frame(self, (x, y): Point, width: f64) -> [Point; 2] {
        let left = match self {
            Self::Left => x,
            Self::Middle => x - width / 2.0,
            Self::Right => x - width,
        };
        [(left, y - FONT * 0.6), (left + width, y + FONT * 0.6)]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pen {
    Solid,
    Thin,
    Dashed,
    Arrow,
}

pub(super) enum Mark {
    Polygon { points: Vec<Point>, fill: Color, stroke: Color },
    Stroke { curve: Curve, color: Color, pen: Pen },
    Circle { center: Point, radius: f64, fill: Color, stroke: Color },
    Label { at: Point, anchor: Anchor, color: Color, line: Line },
}

/// One entry of a legend. Its number stands on a disc if it has a tint.
pub(super) struct Entry<'a> {
    pub(super) value: &'a Value,
    pub(super) ink: Color,
    pub(super) tint: Option<Color>,
}

#[derive(Default)]
pub(super) struct Scene(pub(super) Vec<Mark>);

impl Scene {
    pub(super) fn rectangle(&mut self, (left, top): Point, (right, bottom): Point, fill: Color, stroke: Color) {
        let points = vec![(left, top), (right, top), (right, bottom), (left, bottom)];
        self.0.push(Mark::Polygon { points, fill, stroke });
    }

    pub(super) fn line(&mut self, from: Point, to: Point, color: Color) {
        self.stroke(Curve::straight(from, to), color, Pen::Solid);
    }

    pub(super) fn stroke(&mut self, curve: Curve, color: Color, pen: Pen) {
        self.0.push(Mark::Stroke { curve, color, pen });
    }

    pub(super) fn circle(&mut self, center: Point, radius: f64, fill: Color, stroke: Color) {
        self.0.push(Mark::Circle { center, radius, fill, stroke });
    }

    pub(super) fn label(&mut self, at: Point, anchor: Anchor, color: Color, value: impl Into<Value>) {
        self.lines(at, anchor, color, label::lines(&value.into(), WIDTH));
    }

    /// The first line stands at the position, and the others under it.
    pub(super) fn lines(&mut self, (x, mut y): Point, anchor: Anchor, color: Color, lines: Vec<Line>) {
        for line in lines {
            self.0.push(Mark::Label { at: (x, y), anchor, color, line });
            y += LEADING;
        }
    }

    /// Adds a line of explanation under the picture.
    pub(super) fn caption(&mut self, text: &str) {
        let ((left, _), (right, bottom)) = self.bounds();
        self.label((f64::midpoint(left, right), bottom + 8.0), Anchor::Middle, SLATE, text);
    }

    /// Lists values under the picture, numbered from 0. A long list takes two columns.
    pub(super) fn legend(&mut self, entries: &[Entry]) {
        const INDENT: f64 = 19.0;
        const GUTTER: f64 = 14.0;
        let ((left, _), (right, bottom)) = self.bounds();
        let (columns, room) = if entries.len() > 10 { (2, 0.55 * WIDTH) } else { (1, WIDTH - INDENT) };
        let labels: Vec<Vec<Line>> = entries.iter().map(|entry| label::lines(entry.value, room)).collect();
        let column_width = INDENT + labels.iter().flatten().map(Line::width).fold(0.0, f64::max) + GUTTER;
        let lines_in_column = labels.iter().map(Vec::len).sum::<usize>().div_ceil(columns);
        let mut x = f64::midpoint(left, right) - (columns as f64 * column_width - GUTTER) / 2.0;
        let mut row = 0;
        for (number, (entry, lines)) in entries.iter().zip(labels).enumerate() {
            if row >= lines_in_column {
                (x, row) = (x + column_width, 0);
            }
            let y = bottom + 10.0 + LEADING * row as f64;
            row += lines.len();
            if let Some(tint) = entry.tint {
                self.circle((x + 7.0, y), 6.2, tint, tint);
                self.label((x + 7.0, y), Anchor::Middle, entry.ink, number);
            } else {
                self.label((x + 12.0, y), Anchor::Right, entry.ink, number);
            }
            self.lines((x + INDENT, y), Anchor::Left, entry.ink, lines);
        }
    }

    /// The top left and bottom right corners, with a margin.
    pub(super) fn bounds(&self) -> (Point, Point) {
        const MARGIN: f64 = 8.0;
        let (low, high) = extent(self.0.iter().flat_map(|shape| match shape {
            Mark::Polygon { points, .. } => points.clone(),
            Mark::Stroke { curve, .. } => [0.0, 0.25, 0.5, 0.75, 1.0].map(|time| curve.at(time)).into(),
            Mark::Circle { center: (x, y), radius, .. } => vec![(x - radius, y - radius), (x + radius, y + radius)],
            Mark::Label { at, anchor, line, .. } => anchor.frame(*at, line.width()).into(),
        }));
        ((low.0 - MARGIN, low.1 - MARGIN), (high.0 + MARGIN, high.1 + MARGIN))
    }
}
