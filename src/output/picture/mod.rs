//! Pictures: staircases, weights, bar charts, graphs and fans, as SVG, TikZ, DOT or text.
//!
//! Each kind of picture reads a value and lays it out as a *scene*: polygons, strokes, circles and labels at fixed
//! places. `svg` and `tikz` only write a scene down, so the two always show the same thing. Text and DOT come straight
//! from the value. Floating point decides where things stand, and never what is shown.

mod bars;
mod choice;
mod dot;
mod fan;
mod fan_scene;
mod graph;
mod label;
mod layout;
mod network;
mod plane;
mod scene;
mod sheet;
mod staircase;
mod svg;
mod tikz;
mod untangle;
mod weights;

pub(crate) use choice::{Medium, draw};
pub(crate) use network::Network;
