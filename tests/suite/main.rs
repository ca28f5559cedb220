//! The tests of the core, the language and the command line, as one program.
//!
//! There are two kinds of ignored tests. `cargo test -- --ignored slow_` runs those that take seconds, and
//! `cargo test -- --ignored --skip slow_` those that need other programs. With `SSQ_BLESS=1`, the tests that compare
//! output with a file rewrite that file.

mod api;
mod cases;
mod cli;
mod cluster;
mod common;
mod degenerations;
mod equations;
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
mod losses;
mod manual;
mod monomial;
mod notation;
mod notebook;
mod pictures;
mod planner;
mod points;
mod properties;
mod reference;
mod round_trip;
mod shards;
mod sums;
#[cfg(unix)]
mod system;
#[cfg(unix)]
mod terminal;
mod values;
mod weights;
