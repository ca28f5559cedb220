//! Times torus weights.

use crate::timing::Stopwatch;

pub(crate) fn run(_: &Stopwatch) {}
