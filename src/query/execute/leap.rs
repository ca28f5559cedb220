//! Watches a visit whose plan allows a leap, and goes straight to the ideals that pass if hardly any do.

use num_bigint::BigInt;
use ssq_core::runtime::{poll, within};
use web_time::Instant;

use super::classes::passing;
use crate::error::Result;
use crate::query::cutoffs::{FIRST_LEAP, LEAP_EFFORT, SPARSE};
use crate::query::forced::{Forced, is_forced};
use crate::query::plan::{Feed, Pipeline};

/// Each try gets time in proportion to the visit so far, since the diagram may be far out of reach.
pub(super) struct LeapWatch {
    began: Instant,
    visited: u64,
    /// How many ideals have passed since the last try was due.
    passed: u64,
    next_try: u64,
}

impl LeapWatch {
    pub(super) fn new() -> Self {
        let next_try = if is_forced(Forced::Sieve) { 1 } else { FIRST_LEAP };
        Self { began: Instant::now(), visited: 0, passed: 0, next_try }
    }

    /// Counts a stretch of the visit. It may give the pipeline of the ideals after that stretch.
    pub(super) fn rest(&mut self, pipeline: &Pipeline, visited: u64, passed: u64) -> Result<Option<Pipeline>> {
        (self.visited, self.passed) = (self.visited + visited, self.passed + passed);
        let (Some(family), Some(leap)) = (pipeline.whole_family(), &pipeline.leap) else { return Ok(None) };
        if self.visited < self.next_try {
            return Ok(None);
        }
        self.next_try = self.visited.saturating_mul(LEAP_EFFORT.into());
        let is_forced = is_forced(Forced::Sieve);
        if std::mem::take(&mut self.passed) > self.visited / SPARSE && !is_forced {
            return Ok(None);
        }
        let rest =
            || passing(&family.slice(BigInt::from(self.visited)..family.count()?)?, &leap.question, &leap.conditions);
        let rest = if is_forced { rest() } else { within(self.began.elapsed() * LEAP_EFFORT, rest) };
        match rest {
            Ok(rest) => Ok(rest.map(|family| Pipeline::new(Feed::Family(family, None), leap.stages.clone()))),
            Err(_) => Ok(poll().map(|()| None)?),
        }
    }
}
