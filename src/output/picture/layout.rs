//! Where the vertices of a graph stand: anywhere if it is undirected, and otherwise in layers that its arrows descend.

use std::f64::consts::TAU;

use ssq_core::runtime::poll;

use super::network::Network;
use super::plane::{Point, distance, extent, mean};
use super::scene::WIDTH;
use super::untangle::Tangle;
use crate::error::Result;

/// Stress majorisation: distances on the page come as near as they can to those in the graph. The vertices start on
/// a circle, each this share of a turn after the one before.
fn stressed(distances: &[Vec<f64>], turn: f64) -> Result<Vec<Point>> {
    let count = distances.len();
    let mut points: Vec<Point> = (0..count).map(|i| (i as f64 * turn * TAU).sin_cos()).collect();
    for _ in 0..if count > 1 { 100 } else { 0 } {
        poll()?;
        for i in 0..count {
            let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
            for j in (0..count).filter(|&j| j != i) {
                let wanted = distances[i][j];
                let (weight, stretch) = (1.0 / (wanted * wanted), wanted / distance(points[i], points[j]).max(1e-9));
                x += weight * (points[j].0 + (points[i].0 - points[j].0) * stretch);
                y += weight * (points[j].1 + (points[i].1 - points[j].1) * stretch);
                total += weight;
            }
            points[i] = (x / total, y / total);
        }
    }
    Ok(points)
}

/// Turns a layout so that its longest extent is level, and scales it to the page.
fn levelled(points: &[Point]) -> Vec<Point> {
    const LONGEST_EDGE: f64 = 80.0;
    let (cx, cy) = mean(points);
    let centred: Vec<Point> = points.iter().map(|(x, y)| (x - cx, y - cy)).collect();
    let (skew, spread) = mean(&centred.iter().map(|(x, y)| (2.0 * x * y, x * x - y * y)).collect::<Vec<_>>());
    let (sin, cos) = (skew.atan2(spread) / 2.0).sin_cos();
    let turned: Vec<Point> = centred.iter().map(|(x, y)| (x * cos + y * sin, y * cos - x * sin)).collect();
    let (low, high) = extent(turned.iter().copied());
    let unit = ((WIDTH - 16.0) / (high.0 - low.0).max(0.1)).min(LONGEST_EDGE);
    turned.iter().map(|(x, y)| ((x - f64::midpoint(low.0, high.0)) * unit, y * unit)).collect()
}

/// With `is_careful`, it is the clearest of several layouts, and vertices then move off the edges that pass them.
pub(super) fn free(graph: &Network, radius: f64, is_careful: bool) -> Result<Vec<Point>> {
    let (paths, mut distances) = (graph.paths()?, Vec::new());
    for from in 0..graph.vertices.len() {
        let steps = paths.distances(from)?;
        let apart = steps.iter().flatten().max().map_or(1, |&far| far.max(1)) + 1;
        distances.push(steps.into_iter().map(|steps| steps.unwrap_or(apart) as f64).collect());
    }
    let start =
        |attempt: u32| stressed(&distances, 0.382 + f64::from(attempt) * 0.0411).map(|points| levelled(&points));
    if !is_careful {
        return start(0);
    }
    let tangle = Tangle::new(graph, radius);
    let mut points = tangle.clearest((0..8).map(start).collect::<Result<_>>()?);
    if !tangle.is_clear(&points) {
        for step in [48.0, 32.0, 24.0, 16.0, 24.0, 12.0, 8.0, 5.0] {
            let around = |(x, y): Point| {
                let ways = (0..12).map(|way| (f64::from(way) * TAU / 12.0 + step).sin_cos());
                let places = ways.map(|(sin, cos)| (x + step * cos, y + step * sin));
                places.filter(|(x, y)| x.abs() <= WIDTH / 2.0 && y.abs() <= 0.42 * WIDTH).collect()
            };
            tangle.improve(&mut points, &around, 3)?;
        }
    }
    Ok(points)
}

/// For each vertex, the length of the longest path of arrows that leads to it. A cycle is cut where it is first met.
fn depths(graph: &Network) -> Vec<usize> {
    let count = graph.vertices.len();
    let (mut entering, mut targets) = (vec![0; count], vec![Vec::new(); count]);
    for &[from, to] in graph.arrows() {
        entering[to] += 1;
        targets[from].push(to);
    }
    let (mut depths, mut is_placed) = (vec![0; count], vec![false; count]);
    while let Some(next) = (0..count).filter(|&i| !is_placed[i]).min_by_key(|&i| entering[i]) {
        is_placed[next] = true;
        for &to in targets[next].iter().filter(|&&to| !is_placed[to]) {
            entering[to] -= 1;
            depths[to] = depths[to].max(depths[next] + 1);
        }
    }
    depths
}

/// The sources stand in the top layer. With `is_careful`, vertices move along their layers to where the picture is
/// clearest.
pub(super) fn layered(graph: &Network, radius: f64, is_careful: bool) -> Result<Vec<Point>> {
    let depths = depths(graph);
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    depths.iter().enumerate().for_each(|(vertex, &depth)| layers[depth].push(vertex));
    let gap = (1.1 * WIDTH / layers.len() as f64).clamp(3.6 * radius, 46.0);
    let widest = layers.iter().map(Vec::len).max().unwrap_or(1) as f64;
    let width = (26.0 * depths.len() as f64).min(WIDTH).max(3.2 * radius * widest);
    let links = graph.links();
    let start = |attempt: u32| {
        let scattered = |i: usize| width * ((i as f64 * (0.618 + 0.137 * f64::from(attempt))).fract() - 0.5);
        let mut points: Vec<Point> = depths.iter().enumerate().map(|(i, &d)| (scattered(i), gap * d as f64)).collect();
        for _ in 0..if is_careful { attempt % 2 } else { 12 } {
            spread_by_neighbors(&mut points, &layers, &links, width);
        }
        points
    };
    if !is_careful {
        return Ok(start(0));
    }
    let tangle = Tangle::new(graph, radius);
    let pitch = if depths.len() <= 12 { 32.0 } else { 16.0 };
    let places = (width / pitch).round() as i32 / 2;
    let along = |(_, y): Point| (-places..=places).map(|place| (pitch * f64::from(place), y)).collect();
    let attempts = (600 / links.len().max(1)).clamp(1, 12) as u32;
    let mut layouts: Vec<Vec<Point>> = (1..=attempts).map(start).collect();
    layouts.iter_mut().try_for_each(|points| tangle.improve(points, &along, 6))?;
    Ok(tangle.clearest(layouts))
}

/// Spreads each layer over the width, in the order of where the neighbours of its vertices stand on average.
fn spread_by_neighbors(points: &mut [Point], layers: &[Vec<usize>], links: &[[usize; 2]], width: f64) {
    let mut pulls: Vec<(f64, f64)> = points.iter().map(|point| (point.0, 1.0)).collect();
    for &[a, b] in links {
        pulls[a] = (pulls[a].0 + points[b].0, pulls[a].1 + 1.0);
        pulls[b] = (pulls[b].0 + points[a].0, pulls[b].1 + 1.0);
    }
    for (depth, layer) in layers.iter().enumerate() {
        // Layers are staggered, or the vertices of short ones would hide the arrows between them.
        let middle = 0.5 + 0.2 * (2.4 * depth as f64).sin();
        let mut order = layer.clone();
        order.sort_by(|&a, &b| (pulls[a].0 / pulls[a].1).total_cmp(&(pulls[b].0 / pulls[b].1)));
        for (place, &vertex) in order.iter().enumerate() {
            points[vertex].0 = width * ((place as f64 + middle) / order.len() as f64 - 0.5);
        }
    }
}
