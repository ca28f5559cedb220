//! Polynomials, series, and which of them are Hilbert polynomials and Hilbert series.
//!
//! A [`Polynomial`] is sparse and has rational coefficients, and a [`Series`] is one over a power of 1 - t. Both are
//! ordered by their values at large arguments. `macaulay` tells Hilbert polynomials from other polynomials, `growth`
//! tells Hilbert functions from other sequences, and `basis` holds the binomial coordinates in which both compute.

mod basis;
mod growth;
mod macaulay;
mod numerator;
mod polynomial;
mod series;

pub(crate) use basis::{add_run, taylor_term};
pub use growth::{is_hilbert_function, macaulay_bound, macaulay_representation};
pub use macaulay::HilbertPolynomial;
pub use polynomial::Polynomial;
pub use series::Series;
pub(crate) use series::running_sums;
