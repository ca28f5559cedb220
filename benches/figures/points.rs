//! Times the families of all monomial points.

use crate::timing::Stopwatch;

pub(crate) fn run(_: &Stopwatch) {}
