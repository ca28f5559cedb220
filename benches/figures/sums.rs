//! Times sums over the generators.

use crate::timing::Stopwatch;

pub(crate) fn run(_: &Stopwatch) {}
