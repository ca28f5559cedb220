//! A graph of ideals as text or as a scene, with the lexicographic ideal and the sources marked.

use ssq_core::runtime::poll;

use super::layout;
use super::network::Network;
use super::scene::{Anchor, BLUES, Entry, GREY, INK, MARK, Pen, SLATE, Scene, WHITE};
use super::untangle::route;
use crate::error::{Error, Result};
use crate::value::Value;

const MOST_VERTICES: usize = 500;

/// Up to this many vertices are numbered, and listed under the picture.
const MOST_LISTED: usize = 40;

/// Each vertex with its neighbours, or in a directed graph with the ends of its arrows and its ties.
pub(super) fn text(graph: &Network) -> Result<String> {
    let count = graph.vertices.len();
    let (mut targets, mut neighbors) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    graph.arrows().iter().for_each(|&[from, to]| targets[from].push(to));
    for &[a, b] in &graph.edges {
        neighbors[a].push(b);
        neighbors[b].push(a);
    }
    let listed = |others: &mut Vec<usize>| {
        others.sort();
        let others: Vec<String> = others.iter().map(usize::to_string).collect();
        if others.is_empty() { "none".to_owned() } else { others.join(", ") }
    };
    let (width, mut entries) = ((count - 1).to_string().len(), Vec::new());
    for (i, is_source) in graph.sources().into_iter().enumerate() {
        poll()?;
        let (dot, note) = match (graph.is_lex(i), is_source) {
            (true, true) => ('★', "  (lexicographic, source)"),
            (true, false) => ('★', "  (lexicographic)"),
            (false, true) => ('●', "  (source)"),
            (false, false) => ('○', ""),
        };
        let links = match graph.arrows {
            None => format!("─ {}", listed(&mut neighbors[i])),
            Some(_) if neighbors[i].is_empty() => format!("→ {}", listed(&mut targets[i])),
            Some(_) => format!("→ {}; tied with {}", listed(&mut targets[i]), listed(&mut neighbors[i])),
        };
        entries.push(format!("{dot} {i:>width$}  {}{note}\n  {:>width$}  └{links}", graph.vertices[i].shown()?, ""));
    }
    Ok(entries.join("\n"))
}

/// Refuses a graph that is too large for a scene, before its edges are worked out.
pub(super) fn require_small(graph: &Value) -> Result<()> {
    if graph.field("vertices")?.count()? > MOST_VERTICES.into() {
        let error = Error::limit(MOST_VERTICES, "vertices in a drawn graph");
        return Err(error.with_help("draw it into a .dot file, for Graphviz"));
    }
    Ok(())
}

pub(super) fn scene(graph: &Network) -> Result<Scene> {
    const RING: f64 = 2.0;
    let is_listed = graph.vertices.len() <= MOST_LISTED;
    let (radius, ink) = if is_listed { (7.5, SLATE) } else { (2.5, GREY) };
    let points = match graph.arrows {
        Some(_) => layout::layered(graph, radius, is_listed)?,
        None => layout::free(graph, radius, is_listed)?,
    };
    let sources = graph.sources();
    let radii: Vec<f64> = sources.iter().map(|&is_source| if is_source { radius + RING } else { radius }).collect();
    let mut scene = Scene::default();
    for (i, link) in graph.links().into_iter().enumerate() {
        poll()?;
        let pen = match graph.arrows {
            Some(_) if i >= graph.arrows().len() => Pen::Dashed,
            Some(_) => Pen::Arrow,
            None if is_listed => Pen::Solid,
            None => Pen::Thin,
        };
        scene.stroke(route(&points, link, radius + RING).trimmed(link.map(|end| radii[end] + 0.3)), ink, pen);
    }
    for (i, &center) in points.iter().enumerate() {
        if sources[i] {
            scene.circle(center, radii[i], WHITE, INK);
        }
        let (fill, number) = if graph.is_lex(i) { (MARK, WHITE) } else { (BLUES[usize::from(sources[i])], INK) };
        scene.circle(center, radius, fill, INK);
        if is_listed {
            scene.label(center, Anchor::Middle, number, i);
        }
    }
    let marks = [
        (sources.contains(&true), "Ringed: the sources."),
        (graph.arrows.is_some() && !graph.edges.is_empty(), "Dashed: ties."),
        ((0..points.len()).any(|i| graph.is_lex(i)), "Dark: the lexicographic ideal."),
    ];
    let marks: Vec<&str> = marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    if !marks.is_empty() {
        scene.caption(&marks.join(" "));
    }
    if is_listed {
        let entry = |(i, value)| Entry { value, ink: if graph.is_lex(i) { MARK } else { INK }, tint: None };
        scene.legend(&graph.vertices.iter().enumerate().map(entry).collect::<Vec<_>>());
    }
    Ok(scene)
}
