//! The staircase of an ideal: a square or a box for each monomial outside it, and a dot for each generator.

use ssq_core::{Ideal, Monomial};

use super::label::{self, Line};
use super::plane::{Curve, Point};
use super::scene::{Anchor, BLUES, Color, FAINT, GREY, INK, MARK, Mark, Pen, Scene, WHITE, WIDTH};
use super::sheet::Sheet;
use crate::error::{Error, Result, fail};
use crate::value::Value;

const LARGEST_EXPONENT: usize = 100;

/// With more generators than this, their labels would hide the boxes.
const MOST_LABELS: usize = 16;

type Cell = [usize; 3];

pub(super) struct Staircase {
    /// The two or three variables that are drawn.
    axes: Vec<Monomial>,
    generators: Vec<(Cell, Monomial)>,
    /// The cells drawn in each direction. Where the staircase never ends, it is cut off here.
    size: Cell,
}

impl Staircase {
    pub(super) fn of(ideal: &Ideal) -> Result<Self> {
        let variables = Monomial::all(ideal.ring(), 1)?;
        let (mut drawn, unused): (Vec<usize>, Vec<usize>) =
            (0..variables.len()).partition(|&i| ideal.exponents().any(|u| u[i] > 0));
        drawn.extend(unused.into_iter().take(2usize.saturating_sub(drawn.len())));
        drawn.sort();
        if !(2..=3).contains(&drawn.len()) {
            return fail(format!("cannot draw an ideal whose generators use {} of the variables", drawn.len()));
        }
        let cell = |u: &Monomial| std::array::from_fn(|axis| drawn.get(axis).map_or(0, |&i| u.exponents()[i] as usize));
        let generators: Vec<(Cell, Monomial)> = ideal.generators().map(|u| (cell(&u), u)).collect();
        let reach = |axis: usize| generators.iter().map(|(g, _)| g[axis]).max().unwrap_or(0);
        if (0..3).any(|axis| reach(axis) > LARGEST_EXPONENT) {
            return Err(Error::limit(LARGEST_EXPONENT, "for an exponent in a drawing"));
        }
        let ends = |axis: usize| generators.iter().any(|(g, _)| g[axis] == g.iter().sum::<usize>());
        let size =
            std::array::from_fn(
                |axis| if axis < drawn.len() { reach(axis) + if ends(axis) { 0 } else { 2 } } else { 1 },
            );
        Ok(Self { axes: drawn.iter().map(|&i| variables[i].clone()).collect(), generators, size })
    }

    /// How many monomials outside the ideal stand over a square; `None` for infinitely many.
    fn height(&self, a: usize, b: usize) -> Option<usize> {
        self.generators.iter().filter(|(g, _)| g[0] <= a && g[1] <= b).map(|(g, _)| g[2]).min()
    }

    fn is_outside(&self, [a, b, c]: Cell) -> bool {
        self.height(a, b).is_none_or(|height| c < height)
    }

    pub(super) fn text(&self) -> String {
        let flat = self.axes.len() == 2;
        let width =
            if flat { self.size[1].to_string().len() } else { self.size[1].max(self.size[2]).to_string().len() };
        let mark = |a: usize, b: usize| {
            let corner = self.generators.iter().any(|(g, _)| (g[0], g[1]) == (a, b));
            match self.height(a, b) {
                Some(0) => format!("{:>width$} ", if corner { "●" } else { "·" }),
                Some(height) => format!("{height:>width$}{}", if corner { "●" } else { " " }),
                None => format!("{:>width$} ", if flat { "■" } else { "∞" }),
            }
        };
        let gap = if flat { "" } else { " " };
        let row = |a: usize| {
            format!("{a:>3} │ {}", (0..=self.size[1]).map(|b| mark(a, b) + gap).collect::<String>().trim_end())
        };
        let mut lines = vec![format!("{:>3}", self.axes[0].to_string())];
        lines.extend((0..=self.size[0]).rev().map(row));
        lines.push(format!("    └{} {}", "─".repeat((self.size[1] + 1) * (width + 1 + gap.len()) + 1), self.axes[1]));
        lines.push(format!(
            "      {}",
            (0..=self.size[1]).map(|b| format!("{b:>width$} {gap}")).collect::<String>().trim_end()
        ));
        lines.push(match self.axes.get(2) {
            None => "■ outside the ideal   ● generator".to_owned(),
            Some(up) => format!("numbers: boxes stacked along {up}   ● a generator on top"),
        });
        lines.join("\n")
    }

    pub(super) fn scene(&self) -> Scene {
        let unit = (300.0 / self.size.iter().max().map_or(1.0, |&size| size as f64 + 2.0))
            .min(if self.axes.len() == 2 { 26.0 } else { 30.0 });
        let place = |[a, b, c]: [f64; 3]| match self.axes.len() {
            2 => (b * unit, -a * unit),
            _ => ((b - a) * unit * 0.866, ((a + b) * 0.5 - c) * unit),
        };
        let mut scene = Scene::default();
        if self.axes.len() == 2 {
            self.squares(&place, &mut scene)
        } else {
            self.boxes(&place, &mut scene)
        }
        for (axis, variable) in self.axes.iter().enumerate() {
            let along = |length: f64| place(std::array::from_fn(|i| if i == axis { length } else { 0.0 }));
            let (from, end) =
                (if self.axes.len() == 2 { 0.0 } else { self.size[axis] as f64 }, self.size[axis] as f64 + 36.0 / unit);
            scene.stroke(Curve::straight(along(from), along(end)), INK, Pen::Arrow);
            scene.label(along(end + 10.0 / unit), Anchor::Middle, INK, variable.clone());
        }
        let mut sheet = Sheet::around(scene);
        for (cell, generator) in &self.generators {
            let (x, y) = place(cell.map(|e| e as f64));
            sheet.scene.circle((x, y), (unit / 5.0).min(2.8), MARK, WHITE);
            if self.generators.len() > MOST_LABELS || unit < 16.0 {
                continue;
            }
            let best = match (self.axes.len(), cell) {
                (2, _) => ((x + 4.0, y - 8.0), Anchor::Left),
                (_, [0, 0, _]) => ((x + 5.0, y - 6.0), Anchor::Left),
                _ => ((x, y + 12.0), Anchor::Middle),
            };
            let lines = label::lines(&Value::from(generator.clone()), WIDTH);
            let width = lines.iter().map(Line::width).fold(0.0, f64::max);
            let places =
                [best, ((x, y - 9.0), Anchor::Middle), ((x + 5.0, y), Anchor::Left), ((x - 5.0, y), Anchor::Right)];
            if let Some((at, anchor)) = places.into_iter().find(|(at, anchor)| sheet.claim(anchor.frame(*at, width))) {
                sheet.scene.lines(at, anchor, MARK, lines);
            }
        }
        sheet.scene
    }

    fn squares(&self, place: &impl Fn([f64; 3]) -> Point, scene: &mut Scene) {
        let cells = (0..=self.size[0]).flat_map(|a| (0..=self.size[1]).map(move |b| [a, b, 0]));
        let (outside, inside): (Vec<Cell>, Vec<Cell>) = cells.partition(|&cell| self.is_outside(cell));
        let corner = |[a, b, _]: Cell, step: f64| place([a as f64 + step, b as f64 + step, 0.0]);
        inside.into_iter().for_each(|cell| scene.rectangle(corner(cell, 0.0), corner(cell, 1.0), WHITE, FAINT));
        for cell in outside {
            let endless = cell[0] == self.size[0] || cell[1] == self.size[1];
            scene.rectangle(
                corner(cell, 0.0),
                corner(cell, 1.0),
                BLUES[usize::from(!endless)],
                if endless { GREY } else { INK },
            );
        }
    }

    /// Seen along the diagonal, the faces of a staircase that point outwards cover it once and hide nothing.
    fn boxes(&self, place: &impl Fn([f64; 3]) -> Point, scene: &mut Scene) {
        let mut face = |cell: Cell, axis: usize, fill: Color| {
            let corner = |u: f64, v: f64| {
                let mut corner = cell.map(|e| e as f64);
                (corner[axis], corner[(axis + 1) % 3], corner[(axis + 2) % 3]) =
                    (corner[axis] + 1.0, corner[(axis + 1) % 3] + u, corner[(axis + 2) % 3] + v);
                place(corner)
            };
            let points = vec![corner(0.0, 0.0), corner(1.0, 0.0), corner(1.0, 1.0), corner(0.0, 1.0)];
            scene.0.push(Mark::Polygon { points, fill, stroke: INK });
        };
        for (a, b) in (0..self.size[0]).flat_map(|a| (0..self.size[1]).map(move |b| (a, b))) {
            let neighbors = [self.height(a + 1, b), self.height(a, b + 1), self.height(a, b)];
            for c in 0..neighbors[2].unwrap_or(self.size[2]) {
                for (axis, height) in neighbors.iter().enumerate() {
                    let cell = [a, b, c];
                    if height.is_some_and(|height| c + usize::from(axis == 2) >= height) {
                        face(cell, axis, BLUES[[1, 2, 0][axis]]);
                    } else if cell[axis] + 1 == self.size[axis] {
                        // The boxes go on for ever behind this cut.
                        face(cell, axis, WHITE);
                    }
                }
            }
        }
    }
}
