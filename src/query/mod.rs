//! Queries over families and other collections: they are written down lazily, planned, and then run.
//!
//! A plan may change how long a query takes, and never what it gives.

mod best;
mod classes;
mod explain;
mod key;
mod lazy;
mod plan;
mod pushdown;
mod reduce;
mod run;
mod sample;
mod shape;
mod sieve;
mod sort;
mod stream;

pub(crate) use explain::Goal;
pub(crate) use key::{Key, Keys};
pub(crate) use lazy::Query;
pub(crate) use shape::{DEEPEST_SHAPE, LARGEST_SHAPE, Shape};
