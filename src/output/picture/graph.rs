//! A graph of ideals, with the lexicographic one marked.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use ssq_core::runtime::poll;

use super::scene::{Anchor, BLUES, GREY, INK, MARK, Point, Scene, Shape, WHITE};
use crate::error::{Error, Result, fail};
use crate::value::{Value, quoted};

const MOST_VERTICES: usize = 500;

/// Up to this many vertices are numbered, and listed under the picture.
const MOST_LISTED: usize = 40;

pub(super) struct Graph {
    vertices: Vec<Value>,
    edges: Vec<(usize, usize)>,
    neighbors: Vec<Vec<usize>>,
}

impl Graph {
    /// `None` unless `value` is a record of `vertices` and `edges`.
    pub(super) fn of(value: &Value) -> Result<Option<Self>> {
        let (Ok(vertices), Ok(pairs)) = (value.field("vertices"), value.field("edges")) else { return Ok(None) };
        let vertices = vertices.forced()?.to_items()?.into_owned();
        let (mut edges, mut neighbors) = (Vec::new(), vec![Vec::new(); vertices.len()]);
        for pair in pairs.to_items()?.iter() {
            let ends = pair.to_items()?.iter().map(|end| Ok(end.to_size()? as usize)).collect::<Result<Vec<_>>>()?;
            let &[a, b] = ends.as_slice() else { return fail("an edge is a pair of indices") };
            if a.max(b) >= vertices.len() {
                return fail(format!("an edge ends at {}, and there are only {} vertices", a.max(b), vertices.len()));
            }
            edges.push((a, b));
            neighbors[a].push(b);
            neighbors[b].push(a);
        }
        if vertices.is_empty() {
            fail("cannot draw a graph without vertices")
        } else {
            Ok(Some(Self { vertices, edges, neighbors }))
        }
    }

    fn is_lex(&self, i: usize) -> bool {
        matches!(&self.vertices[i], Value::Ideal(ideal) if ideal.is_lex())
    }

    fn name(&self, i: usize) -> String {
        self.vertices[i].shown().unwrap_or_default()
    }

    pub(super) fn text(&self) -> String {
        let width = (self.vertices.len() - 1).to_string().len();
        let entry = |i: usize| {
            let mut others = self.neighbors[i].clone();
            others.sort_unstable();
            let others: Vec<String> = others.iter().map(usize::to_string).collect();
            let (dot, note) = if self.is_lex(i) { ('★', "  (lexicographic)") } else { ('○', "") };
            format!(
                "{dot} {i:>width$}  {}{note}\n  {:>width$}  └─ {}",
                self.name(i),
                "",
                if others.is_empty() { "none".to_owned() } else { others.join(", ") }
            )
        };
        (0..self.vertices.len()).map(entry).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn dot(&self) -> String {
        let mut dot = "graph borel {\n  node [shape=box, style=rounded, fontname=\"Times-Roman\"];\n".to_owned();
        for i in 0..self.vertices.len() {
            let mark = if self.is_lex(i) { ", style=\"rounded,bold\", color=\"#c03028\", xlabel=\"lex\"" } else { "" };
            dot += &format!("  {i} [label={}{mark}];\n", quoted(&self.name(i)));
        }
        dot.extend(self.edges.iter().map(|(a, b)| format!("  {a} -- {b};\n")));
        dot + "}\n"
    }

    fn distances(&self, from: usize) -> Vec<f64> {
        let (mut steps, mut queue) = (vec![None; self.vertices.len()], VecDeque::from([(from, 0.0)]));
        while let Some((i, distance)) = queue.pop_front() {
            if steps[i].is_none() {
                steps[i] = Some(distance);
                queue.extend(self.neighbors[i].iter().map(|&j| (j, distance + 1.0)));
            }
        }
        let apart = steps.iter().flatten().fold(1.0, |far: f64, &distance| far.max(distance)) + 1.0;
        steps.into_iter().map(|distance| distance.unwrap_or(apart)).collect()
    }

    /// Stress majorisation: distances on the page come as near as they can to those in the graph.
    fn stressed(&self, distances: &[Vec<f64>], turn: f64) -> Result<Vec<Point>> {
        let count = self.vertices.len();
        let mut points: Vec<Point> = (0..count).map(|i| (i as f64 * turn * TAU).sin_cos()).collect();
        for _ in 0..200 {
            poll()?;
            for i in (0..count).filter(|_| count > 1) {
                let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
                for j in (0..count).filter(|&j| j != i) {
                    let (dx, dy, wanted) = (points[i].0 - points[j].0, points[i].1 - points[j].1, distances[i][j]);
                    let (weight, stretch) = (wanted.powi(-2), wanted / dx.hypot(dy).max(1e-9));
                    (x, y, total) = (
                        x + weight * (points[j].0 + dx * stretch),
                        y + weight * (points[j].1 + dy * stretch),
                        total + weight,
                    );
                }
                points[i] = (x / total, y / total);
            }
        }
        Ok(points)
    }

    /// How near an edge comes to a vertex that is not its end.
    fn clearance(&self, points: &[Point]) -> f64 {
        let gap = |(a, b): (usize, usize), (x, y): Point| {
            let ((ax, ay), (dx, dy)) = (points[a], (points[b].0 - points[a].0, points[b].1 - points[a].1));
            let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
            (x - ax - along * dx).hypot(y - ay - along * dy)
        };
        let gaps = self.edges.iter().flat_map(|&(a, b)| {
            (0..points.len()).filter(move |&i| i != a && i != b).map(move |i| gap((a, b), points[i]))
        });
        gaps.fold(f64::MAX, f64::min)
    }

    /// The clearest of a few layouts, turned so that its longest extent is level.
    fn layout(&self) -> Result<Vec<Point>> {
        let distances: Vec<Vec<f64>> = (0..self.vertices.len()).map(|i| self.distances(i)).collect();
        let tries = if self.vertices.len() <= MOST_LISTED { 24 } else { 1 };
        let layouts =
            (0..tries).map(|k| self.stressed(&distances, 0.382 + f64::from(k) * 0.0411)).collect::<Result<Vec<_>>>()?;
        // Rounded, so that mirror images tie and the first of them wins.
        let points = layouts
            .into_iter()
            .min_by_key(|points| -((self.clearance(points).min(1.0) * 100.0) as i64))
            .unwrap_or_default();
        let mean = |of: &dyn Fn(Point) -> f64| points.iter().map(|&point| of(point)).sum::<f64>() / points.len() as f64;
        let (cx, cy) = (mean(&|point| point.0), mean(&|point| point.1));
        let angle = (2.0 * mean(&|(x, y)| (x - cx) * (y - cy)))
            .atan2(mean(&|(x, y)| (x - cx).powi(2) - (y - cy).powi(2)))
            / 2.0;
        let (sin, cos) = angle.sin_cos();
        Ok(points.iter().map(|(x, y)| ((x - cx) * cos + (y - cy) * sin, (y - cy) * cos - (x - cx) * sin)).collect())
    }

    pub(super) fn scene(&self) -> Result<Scene> {
        if self.vertices.len() > MOST_VERTICES {
            return Err(Error::limit(MOST_VERTICES, "vertices in a drawn graph")
                .with_help("draw it into a .dot file, for Graphviz"));
        }
        let (listed, layout) = (self.vertices.len() <= MOST_LISTED, self.layout()?);
        let unit = (165.0 / layout.iter().fold(0.1, |far: f64, point| far.max(point.0.abs()))).min(80.0);
        let points: Vec<Point> = layout.iter().map(|(x, y)| (x * unit, y * unit)).collect();
        let mut scene = Scene::default();
        self.edges.iter().for_each(|&(a, b)| scene.line(points[a], points[b], if listed { INK } else { GREY }));
        let bottom = points.iter().fold(0.0, |bottom: f64, point| bottom.max(point.1));
        let left = points.iter().fold(0.0, |left: f64, point| left.min(point.0));
        for (i, &center) in points.iter().enumerate() {
            let (fill, ink) = if self.is_lex(i) { (MARK, MARK) } else { (BLUES[0], INK) };
            scene.0.push(Shape::Circle { center, radius: if listed { 8.5 } else { 3.0 }, fill, stroke: INK });
            if listed {
                let y = bottom + 32.0 + 15.0 * i as f64;
                scene.label(center, Anchor::Middle, if self.is_lex(i) { WHITE } else { INK }, i);
                scene.label(
                    (left + 24.0, y),
                    Anchor::Right,
                    ink,
                    format!("{}{i}", if self.is_lex(i) { "lex: " } else { "" }),
                );
                scene.label((left + 34.0, y), Anchor::Left, ink, self.vertices[i].clone());
            }
        }
        Ok(scene)
    }
}
