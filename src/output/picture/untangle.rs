//! Keeps the edges of a drawn graph off the vertices that are not their ends.
//!
//! First vertices move, one at a time, to wherever they add the least *clutter*. Then each edge that still passes too
//! near a vertex is bent round it.

use ssq_core::runtime::poll;

use super::network::{Network, Pair};
use super::plane::{Curve, Point, cross, distance, distance_to_segment};
use crate::error::Result;

/// The clutter of two edges that cross is 1. These are the clutter of an edge that grazes a vertex, of two vertices
/// that nearly touch, and of an edge that is 100 points long.
const GRAZING: f64 = 5.0;
const CROWDING: f64 = 40.0;
const LENGTH: f64 = 1.2;

pub(super) struct Tangle {
    /// Each once, and without loops.
    links: Vec<Pair>,
    radius: f64,
}

impl Tangle {
    pub(super) fn new(graph: &Network, radius: f64) -> Self {
        let links = graph.links().into_iter().filter(|[a, b]| a != b);
        let mut links: Vec<Pair> = links.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        links.sort();
        links.dedup();
        Self { links, radius }
    }

    fn grazing(&self, point: Point, a: Point, b: Point) -> f64 {
        let lack = 1.9 - distance_to_segment(point, a, b) / self.radius;
        if lack > 0.0 { GRAZING * (0.5 + lack) } else { 0.0 }
    }

    /// The clutter that `vertex` takes part in if it stands `at` that point. The count stops once it passes `most`.
    fn clutter(&self, points: &[Point], vertex: usize, at: Point, most: f64) -> f64 {
        let others = |end: usize| (0..points.len()).filter(move |&other| other != vertex && other != end);
        let lack = |other: usize| (4.0 - distance(at, points[other]) / self.radius).max(0.0);
        let mut clutter: f64 = others(vertex).map(|other| CROWDING * lack(other).powi(2)).sum();
        let (own, foreign): (Vec<Pair>, Vec<Pair>) = self.links.iter().partition(|link| link.contains(&vertex));
        clutter += foreign.iter().map(|&[a, b]| self.grazing(at, points[a], points[b])).sum::<f64>();
        for [a, b] in own {
            if clutter > most {
                break;
            }
            let end = a + b - vertex;
            let edge = [at, points[end]];
            clutter += LENGTH * (distance(at, points[end]) / 100.0).powi(2);
            clutter += others(end).map(|other| self.grazing(points[other], at, points[end])).sum::<f64>();
            clutter += foreign.iter().filter(|&&[c, d]| cross(edge, [points[c], points[d]])).count() as f64;
        }
        clutter
    }

    /// Whether no edge grazes a vertex.
    pub(super) fn is_clear(&self, points: &[Point]) -> bool {
        self.links.iter().all(|&[a, b]| {
            let mut others = (0..points.len()).filter(|&other| other != a && other != b);
            others.all(|other| self.grazing(points[other], points[a], points[b]) == 0.0)
        })
    }

    /// The layout with the least clutter.
    pub(super) fn clearest(&self, layouts: Vec<Vec<Point>>) -> Vec<Point> {
        let total = |points: &Vec<Point>| {
            let clutter: f64 = (0..points.len()).map(|i| self.clutter(points, i, points[i], f64::MAX)).sum();
            // Rounded, so that mirror images tie and the first of them wins.
            (clutter * 10.0) as u64
        };
        layouts.into_iter().min_by_key(total).unwrap_or_default()
    }

    /// Moves each vertex to the best of the `places` that it is offered, until none moves or the rounds are over.
    pub(super) fn improve(
        &self,
        points: &mut [Point],
        places: &dyn Fn(Point) -> Vec<Point>,
        rounds: u32,
    ) -> Result<()> {
        for _ in 0..rounds {
            let mut has_moved = false;
            for vertex in 0..points.len() {
                poll()?;
                let mut least = self.clutter(points, vertex, points[vertex], f64::MAX);
                for place in places(points[vertex]) {
                    let clutter = self.clutter(points, vertex, place, least);
                    if clutter < least - 1e-6 {
                        (least, points[vertex], has_moved) = (clutter, place, true);
                    }
                }
            }
            if !has_moved {
                break;
            }
        }
        Ok(())
    }
}

/// The straightest way along an edge that keeps clear of the other vertices, or else the clearest one.
pub(super) fn route(points: &[Point], [a, b]: Pair, radius: f64) -> Curve {
    let (from, to, wanted) = (points[a], points[b], 1.25 * radius);
    let (step, mut best) = (0.4 * radius, Curve::straight(from, to));
    let steps = (0.3 * distance(from, to) / step).min(12.0) as u32;
    let is_near = |point: &Point| distance_to_segment(*point, from, to) < f64::from(steps) * step + wanted;
    let others = (0..points.len()).filter(|&other| other != a && other != b);
    let near: Vec<Point> = others.map(|other| points[other]).filter(is_near).collect();
    let mut clearance = best.clearance(&near);
    let bends = (1..=steps).flat_map(|steps| [1.0, -1.0].map(|side| side * step * f64::from(steps)));
    for (bend, share) in bends.flat_map(|bend| [0.5, 0.2, 0.8].map(|share| (bend, share))) {
        if clearance >= wanted {
            break;
        }
        let curve = Curve::bent(from, to, bend, share);
        let own = curve.clearance(&near);
        if own > clearance + 0.1 {
            (best, clearance) = (curve, own);
        }
    }
    best
}
