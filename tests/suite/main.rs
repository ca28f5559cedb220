//! The tests of the core, the language and the command line, as one program.
//!
//! Those marked `ignore` need other programs or much time: `cargo test -- --ignored` runs them. With `SSQ_BLESS=1`,
//! the tests that compare output with a file rewrite that file.

// This file depends on nothing else in the library, and holds its own tests.
#[allow(dead_code)]
#[path = "../../src/api/allowance.rs"]
mod allowance;
mod api;
mod cases;
mod cli;
mod cluster;
mod common;
mod degenerations;
mod errors;
mod examples;
mod exports;
mod files;
mod formats;
mod functions;
mod fuzz;
mod input;
mod kinds;
mod language;
mod layers;
mod limits;
mod manual;
mod monomial;
mod notation;
mod pictures;
mod planner;
mod properties;
mod reference;
mod round_trip;
mod rules;
mod shards;
#[cfg(unix)]
mod system;
#[cfg(unix)]
mod terminal;
mod values;
