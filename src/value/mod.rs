//! The values of the language: their types, order, arithmetic and printed form.

mod arithmetic;
mod comparable;
mod compare;
mod convert;
mod elements;
mod jobs;
mod letter;
mod order;
mod parametric;
mod part;
mod range;
mod text;
mod types;
mod univariate;

pub(crate) use arithmetic::{binary, inverse_power, negate, on_words, small, small_comparison};
pub(crate) use comparable::require_sortable;
pub(crate) use compare::{at_most, facing};
pub(crate) use convert::require_ring;
pub(crate) use jobs::{Pace, fold_slice, gather_slice};
pub(crate) use order::{sort_checked, sorting_order};
pub(crate) use parametric::{
    SCHEME_FIELDS, Scheme, first_terms, parameter_powers, term_groups, write_parametric, write_terms,
};
pub(crate) use part::{Digest, Fingerprint, Part};
pub(crate) use text::{quoted, write_separated};
pub(crate) use types::{Callable, Conduct, Flow, Gather, Kind, Names, Record, Stream, Value};
