//! Torus weights as dots on a grid, with a number on those that repeat.
//!
//! The first entry of a weight goes up and the second to the right, as in a staircase. Weights in three variables get
//! a *panel* for each degree, where those two entries tell the third.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use ssq_core::{Monomial, Ring};

use super::label::{self, Line, Piece};
use super::plane::{Curve, Point};
use super::scene::{Anchor, BLUES, FAINT, INK, Pen, SLATE, Scene, WIDTH};
use crate::error::{Error, Result};
use crate::value::{Flow, Kind, Value};

const LARGEST_ENTRY: usize = 100;
const MOST_PANELS: usize = 40;

/// How often each pair of first entries occurs.
type Panel = BTreeMap<[i64; 2], u64>;

pub(super) struct Weights {
    /// The number of entries in a weight. With four, they add up to 0.
    length: usize,
    /// By the sum of the first three entries, or 0 if there are only two.
    panels: BTreeMap<i64, Panel>,
    /// The rows and the columns of the grid, which all panels share.
    ranges: [RangeInclusive<i64>; 2],
}

impl Weights {
    /// `None` unless `value` holds lists of integers, all of one length, and nothing else.
    pub(super) fn of(value: &Value) -> Result<Option<Self>> {
        let (mut length, mut panels, mut fits) = (0, BTreeMap::<i64, Panel>::new(), value.kind().is_some());
        if fits {
            value.for_each(|element| {
                let weight = entries(&element).filter(|weight| length == 0 || weight.len() == length);
                let Some(weight) = weight else {
                    fits = false;
                    return Ok(Flow::Break(()));
                };
                length = weight.len();
                *panels.entry(panel_of(&weight)?).or_default().entry([weight[0], weight[1]]).or_default() += 1;
                if panels.len() > MOST_PANELS {
                    return Err(Error::limit(MOST_PANELS, "degrees of weights in a drawing"));
                }
                Ok(Flow::Continue(()))
            })?;
        }
        let ranges = [0, 1].map(|axis| {
            let entries = panels.values().flat_map(Panel::keys).map(|cell| cell[axis]);
            entries.clone().fold(0, i64::min)..=entries.fold(0, i64::max)
        });
        Ok((fits && length > 0).then_some(Self { length, panels, ranges }))
    }

    pub(super) fn text(&self) -> String {
        let [rows, columns] = &self.ranges;
        let most = self.panels.values().flat_map(Panel::values).max().unwrap_or(&0);
        let width = [columns.start().to_string(), columns.end().to_string(), most.to_string()].map(|text| text.len());
        let width = width.into_iter().fold(0, usize::max) + 1;
        let across = |cell: &dyn Fn(i64) -> String| -> String {
            columns.clone().map(|b| format!("{:>width$}", cell(b))).collect()
        };
        let mut lines = Vec::new();
        for (&sum, panel) in &self.panels {
            lines.push(match self.length {
                2 => "  a0".to_owned(),
                3 => format!("  a0   degree {sum}"),
                _ => format!("  a0   a3 = {}", -sum),
            });
            let mark = |a: i64, b: i64| match panel.get(&[a, b]) {
                Some(1) => "●".to_owned(),
                Some(count) => count.to_string(),
                None => if [a, b] == [0, 0] { "+" } else { "·" }.to_owned(),
            };
            lines.extend(rows.clone().rev().map(|a| format!("{a:>4} │{}", across(&|b| mark(a, b)))));
            lines.push(format!("     └{}─ a1", across(&|_| "─".repeat(width))));
            lines.push(format!("      {}", across(&|b| b.to_string())));
        }
        lines.push("● a weight [a0, a1, ...]   numbers: how often one repeats".to_owned());
        lines.join("\n")
    }

    pub(super) fn scene(&self) -> Result<Scene> {
        /// The room that the labels of a panel take beside its grid, and above and below it.
        const SURROUND: Point = (46.0, 56.0);
        let names = Monomial::all(&Ring::new("QQ", (0..4).map(|i| format!("a{i}")).collect())?, 1)?;
        let [rows, columns] = self.ranges.clone().map(|range| (range.end() - range.start() + 1) as f64);
        let most = self.panels.values().flat_map(Panel::values).max().unwrap_or(&0);
        let radius = (label::text_width(&most.to_string()) / 2.0 + 0.8).max(4.8);
        let across = |unit: f64| (WIDTH + 10.0) / (columns * unit + SURROUND.0);
        // Panels stand side by side as far as a page allows, and more than a page can hold are set out as a square.
        let (count, least_unit) = (self.panels.len(), 2.0 * radius + 1.4);
        let side_by_side = (across(least_unit) as usize).max(count.isqrt()).min(count);
        let side_by_side = count.div_ceil(count.div_ceil(side_by_side));
        let unit = (((WIDTH + 10.0) / side_by_side as f64 - SURROUND.0) / columns).min(18.0).max(least_unit);
        let mut scene = Scene::default();
        for (i, (&sum, panel)) in self.panels.iter().enumerate() {
            let left = (i % side_by_side) as f64 * (columns * unit + SURROUND.0);
            let top = (i / side_by_side) as f64 * (rows * unit + SURROUND.1);
            let grid = Grid { ranges: &self.ranges, corner: (left, top), unit };
            grid.draw(&names, &mut scene);
            grid.dots(panel, radius, &mut scene);
            let title = match self.length {
                2 => continue,
                3 => vec![Piece::Text("degree ".into()), Piece::Formula(sum.into())],
                _ => vec![
                    Piece::Formula(names[3].clone().into()),
                    Piece::Text(" = ".into()),
                    Piece::Formula((-sum).into()),
                ],
            };
            scene.lines(
                (left + columns * unit / 2.0, top + rows * unit + 20.0),
                Anchor::Middle,
                INK,
                vec![Line(title)],
            );
        }
        Ok(scene)
    }
}

/// The entries of a list of two or more integers that fit a word.
fn entries(list: &Value) -> Option<Vec<i64>> {
    let integer = |entry: &Value| if let Value::Integer(entry) = entry { Some(*entry) } else { None };
    list.items().filter(|entries| entries.len() >= 2 && list.kind() == Some(Kind::List))?.iter().map(integer).collect()
}

fn panel_of(weight: &[i64]) -> Result<i64> {
    if weight.iter().any(|entry| entry.unsigned_abs() > LARGEST_ENTRY as u64) {
        return Err(Error::limit(LARGEST_ENTRY, "for an entry of a weight in a drawing"));
    }
    match *weight {
        [_, _] => Ok(0),
        [a, b, c] => Ok(a + b + c),
        [a, b, c, d] if a + b + c + d == 0 => Ok(-d),
        _ => Err(Error::new(format!("cannot draw a weight with {} entries", weight.len()))
            .with_help("draw takes weights in two or three variables, or in four if their degree is 0")),
    }
}

/// The place of one panel. Each lattice point is the middle of a square.
struct Grid<'a> {
    ranges: &'a [RangeInclusive<i64>; 2],
    /// The top left corner.
    corner: Point,
    unit: f64,
}

impl Grid<'_> {
    fn place(&self, [a, b]: [i64; 2]) -> Point {
        let (down, across) = (self.ranges[0].end() - a, b - self.ranges[1].start());
        (self.corner.0 + (across as f64 + 0.5) * self.unit, self.corner.1 + (down as f64 + 0.5) * self.unit)
    }

    /// Draws the lines, the two axes with their names, and numbers along the border.
    fn draw(&self, names: &[Monomial], scene: &mut Scene) {
        let ([rows, columns], (left, top)) = (self.ranges, self.corner);
        let last = self.place([*rows.start(), *columns.end()]);
        let (right, bottom) = (last.0 + self.unit / 2.0, last.1 + self.unit / 2.0);
        let widest = label::text_width(&columns.start().to_string()).max(label::text_width(&columns.end().to_string()));
        let every = [1, 2].into_iter().find(|&step| step as f64 * self.unit >= widest + 2.0).unwrap_or(5);
        for a in rows.clone() {
            let (_, y) = self.place([a, 0]);
            scene.line((left, y), (right, y), FAINT);
            scene.label((left - 3.0, y), Anchor::Right, SLATE, a);
        }
        for b in columns.clone() {
            let (x, _) = self.place([0, b]);
            scene.line((x, top), (x, bottom), FAINT);
            if b % every == 0 {
                scene.label((x, bottom + 7.0), Anchor::Middle, SLATE, b);
            }
        }
        let (x, y) = self.place([0, 0]);
        scene.stroke(Curve::straight((x, bottom), (x, top - 7.0)), SLATE, Pen::Arrow);
        scene.label((x, top - 14.0), Anchor::Middle, INK, names[0].clone());
        scene.stroke(Curve::straight((left, y), (right + 7.0, y)), SLATE, Pen::Arrow);
        scene.label((right + 9.0, y), Anchor::Left, INK, names[1].clone());
    }

    fn dots(&self, panel: &Panel, radius: f64, scene: &mut Scene) {
        for (&cell, &count) in panel {
            if count == 1 {
                scene.circle(self.place(cell), 2.6, BLUES[2], INK);
            } else {
                scene.circle(self.place(cell), radius, BLUES[0], INK);
                scene.label(self.place(cell), Anchor::Middle, INK, count);
            }
        }
    }
}
