//! The functions that every script has: one file for each topic, and the standard library.

mod collections;
mod effects;
mod equations;
mod expansions;
mod families;
mod geometry;
mod hilbert;
mod ideals;
mod lists;
mod numbers;
mod partitions;
mod polynomials;
mod released;
mod resolutions;
mod rings;
mod stdlib;
mod table;
mod verbs;

pub use table::{Entry, reference};
pub(crate) use table::{LIBRARY, entry};
