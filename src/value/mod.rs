//! The values of the language: their types, order, arithmetic and printed form.

mod arithmetic;
mod compare;
mod convert;
mod data;
mod elements;
mod order;
mod part;
mod text;

pub(crate) use arithmetic::{binary, negate, small, small_comparison};
pub(crate) use compare::{at_most, facing};
pub(crate) use convert::require_ring;
pub(crate) use data::{Flow, Gather, Kind, Names, Record, Stream, Value};
pub(crate) use elements::{Pace, fold_slice};
pub(crate) use order::{require_comparable, sort_checked};
pub(crate) use part::{Digest, Part};
pub(crate) use text::{quoted, write_separated};
