//! Polynomials, series, and which of them are Hilbert polynomials and Hilbert series.

mod basis;
mod growth;
mod macaulay;
mod polynomial;
mod series;

pub(crate) use basis::{add_run, taylor_term};
pub use growth::{is_hilbert_function, macaulay_bound};
pub use macaulay::HilbertPolynomial;
pub use polynomial::Polynomial;
pub use series::Series;
pub(crate) use series::running_sums;
