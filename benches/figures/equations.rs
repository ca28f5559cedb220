//! Times Groebner strata and charts.

use crate::timing::Stopwatch;

pub(crate) fn run(_: &Stopwatch) {}
