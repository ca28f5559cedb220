//! The Hilbert scheme near a Borel-fixed point: tangent spaces, segment ideals and Borel adjacency.

mod adjacency;
mod corners;
mod segment;
mod simplex;
mod standard;
mod tangent;

pub use segment::Segment;
