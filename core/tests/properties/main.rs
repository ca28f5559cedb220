//! Every fast path of the core against a plain definition, on seeded random inputs.

mod algebra;
mod families;
mod geometry;
mod hilbert;
mod inputs;
mod plain;
mod runtime;
