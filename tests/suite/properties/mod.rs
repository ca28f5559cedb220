//! Every fast path of the core against a plain definition, on seeded random inputs.
//!
//! They lie in this package because tests in the core's own would be optimised like it, at five times the cost to build.

mod algebra;
mod counting;
mod degenerations;
mod equations;
mod families;
mod geometry;
mod hilbert;
mod inputs;
mod kinds;
mod monomial;
mod plain;
mod points;
mod pushed;
mod runtime;
mod sums;
mod weights;
