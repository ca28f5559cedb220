//! Pictures: staircases, bar charts and the Borel graph, as SVG, TikZ, DOT or text.

mod bars;
mod choice;
mod graph;
mod scene;
mod staircase;
mod svg;
mod tikz;

pub(crate) use choice::{Medium, draw};
