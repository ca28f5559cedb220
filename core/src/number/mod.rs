//! Exact numbers.

mod binomial;
mod int;
pub mod rational;

pub(crate) use binomial::{Binomials, binomial, small_binomial};
pub(crate) use int::Int;
