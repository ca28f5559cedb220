//! A scene that keeps its labels from overlapping, for the names of rays and generators, and the numbers of tinted cones.

use std::f64::consts::TAU;

use super::label::{self, Line};
use super::plane::{Curve, Point, distance_to_polygon, mean};
use super::scene::{Anchor, Color, INK, Mark, Pen, SLATE, Scene, WIDTH};

/// The radius of the disc that holds a segment ideal's number.
const DISC: f64 = 6.2;

const TINTS: [Color; 8] = [
    Color(166, 199, 232),
    Color(247, 200, 148),
    Color(176, 217, 172),
    Color(240, 172, 172),
    Color(203, 188, 226),
    Color(240, 226, 146),
    Color(160, 218, 214),
    Color(214, 192, 170),
];

pub(super) fn tint(segment: usize) -> Color {
    TINTS[segment % TINTS.len()]
}

#[derive(Default)]
pub(super) struct Sheet {
    pub(super) scene: Scene,
    taken: Vec<[Point; 2]>,
}

impl Sheet {
    /// Goes on with a scene, and keeps clear of the labels that it has.
    pub(super) fn around(scene: Scene) -> Self {
        let frame = |mark: &Mark| match mark {
            Mark::Label { at, anchor, line, .. } => Some(anchor.frame(*at, line.width())),
            Mark::Polygon { .. } | Mark::Stroke { .. } | Mark::Circle { .. } => None,
        };
        Self { taken: scene.0.iter().filter_map(frame).collect(), scene }
    }

    /// Takes this box, if it is free.
    pub(super) fn claim(&mut self, [low, high]: [Point; 2]) -> bool {
        let overlaps = |[a, b]: &[Point; 2]| low.0 < b.0 && a.0 < high.0 && low.1 < b.1 && a.1 < high.1;
        let is_free = !self.taken.iter().any(overlaps);
        self.taken.extend(is_free.then_some([low, high]));
        is_free
    }

    /// Writes a name at the end of a short stroke, if there is room.
    pub(super) fn name(&mut self, name: String, foot: Point, (dx, dy): Point, anchor: Anchor) -> bool {
        let lines = label::lines(&name.into(), WIDTH);
        let end = (foot.0 + dx, foot.1 + dy);
        let at = if anchor == Anchor::Middle { (end.0, end.1 + 7.0 * dy.signum()) } else { (end.0 + dx / 2.0, end.1) };
        let fits = self.claim(anchor.frame(at, lines.iter().map(Line::width).fold(0.0, f64::max) + 6.0));
        if fits {
            self.scene.stroke(Curve::straight(foot, end), SLATE, Pen::Thin);
            self.scene.lines(at, anchor, INK, lines);
        }
        fits
    }

    /// Numbers convex polygons. One that is too small gets its number outside all of them, at the end of a stroke.
    pub(super) fn number(&mut self, outlines: &[Vec<Point>]) {
        let frame = |(x, y): Point| [(x - DISC, y - DISC), (x + DISC, y + DISC)];
        let mut discs = Vec::new();
        for (i, outline) in outlines.iter().enumerate() {
            let centre = mean(outline);
            if distance_to_polygon(centre, outline) <= -DISC && self.claim(frame(centre)) {
                discs.push((centre, i, tint(i)));
                continue;
            }
            // The search spirals outwards, and so comes to free ground in the end.
            let mut around = (0..).map(|step| {
                let ((sin, cos), reach) = ((f64::from(step) * TAU * 0.382).sin_cos(), 12.0 + f64::from(step) / 6.0);
                (centre.0 + reach * sin, centre.1 - reach * cos)
            });
            let is_outside = |at: Point| outlines.iter().all(|outline| distance_to_polygon(at, outline) > DISC + 2.0);
            if let Some(at) = around.find(|&at| is_outside(at) && self.claim(frame(at))) {
                self.scene.line(centre, at, INK);
                self.scene.circle(centre, 0.7, INK, INK);
                discs.push((at, i, INK));
            }
        }
        for (centre, i, rim) in discs {
            self.scene.circle(centre, DISC, tint(i), rim);
            self.scene.label(centre, Anchor::Middle, INK, i);
        }
    }

    pub(super) fn tint(&mut self, outlines: &[Vec<Point>]) {
        for (i, outline) in outlines.iter().enumerate() {
            self.scene.0.push(Mark::Polygon { points: outline.clone(), fill: tint(i), stroke: tint(i) });
        }
    }
}
