//! Decision diagrams: the search tree of a block, with equal subtrees stored once.
//!
//! Each node either removes some monomials or keeps them, and each path to the end is one ideal.

mod amounts;
mod between;
mod borel;
mod build;
mod by_hilbert_function;
mod cells;
mod fenced;
mod fold;
mod forgetful;
mod gains;
mod graph;
mod interner;
mod lex;
mod linked;
mod of_block;
mod path;
mod select;
mod settled;
mod tables;
mod weights;

pub(crate) use by_hilbert_function::HilbertClasses;
pub(crate) use fold::ClassTable;
pub(crate) use forgetful::Count;
pub(crate) use graph::Diagram;
pub(crate) use of_block::{count_forgetfully, of_block};
pub(crate) use path::Path;
