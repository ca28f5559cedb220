//! Goes straight to the ideals that pass some conditions on measures, by a fold.

use num_bigint::BigInt;
use ssq_core::Family;
use ssq_core::runtime::{poll, within};
use web_time::Instant;

use super::classes::Classes;
use crate::error::Result;
use crate::query::cost::{self, Forced, LOOK_EFFORT, SPARSE};
use crate::query::plan::{Engine, Feed, Pipeline};
use crate::query::rules::leading_conditions;
use crate::query::shape::{Shape, measures_of};

/// The ideals that pass the conditions. `None` if one of those raises an error for some class.
pub(super) fn sieved(family: &Family, conditions: &[Shape]) -> Result<Option<Family>> {
    let Some(measures) = measures_of(family, conditions) else { return Ok(None) };
    let Some(classes) = Classes::new(family, (&measures, Engine::Diagram), conditions, &[])? else { return Ok(None) };
    classes.select(&classes.classes).map(Some)
}

/// Watches a visit. If hardly any ideal passes, it tries the sieve for those that are still to come.
///
/// Each try gets time in proportion to the visit so far, since the diagram may be far out of reach.
pub(super) struct SparseWatch {
    began: Instant,
    visited: u64,
    /// How many ideals have passed since the last look.
    passed: u64,
    next_look: u64,
}

impl SparseWatch {
    pub(super) fn new() -> Self {
        Self { began: Instant::now(), visited: 0, passed: 0, next_look: cost::first_look() }
    }

    /// Counts a stretch of the visit. It may give the pipeline of the ideals after that stretch.
    pub(super) fn rest_by_fold(&mut self, pipeline: &Pipeline, visited: u64, passed: u64) -> Result<Option<Pipeline>> {
        (self.visited, self.passed) = (self.visited + visited, self.passed + passed);
        let Some(family) = pipeline.whole_family().filter(|_| self.visited >= self.next_look) else { return Ok(None) };
        self.next_look = self.visited.saturating_mul(4);
        let is_forced = cost::is_forced(Forced::Sieve);
        if std::mem::take(&mut self.passed) > self.visited / SPARSE && !is_forced {
            return Ok(None);
        }
        let (conditions, stages) = leading_conditions(&pipeline.stages, Some(family), Shape::is_measured);
        if conditions.is_empty() {
            return Ok(None);
        }
        let rest = || sieved(&family.slice(BigInt::from(self.visited)..family.count()?)?, &conditions);
        let rest = if is_forced { rest() } else { within(self.began.elapsed() * LOOK_EFFORT, rest) };
        match rest {
            Ok(rest) => Ok(rest.map(|family| Pipeline { feed: Feed::Family(family, None), stages })),
            Err(_) => Ok(poll().map(|()| None)?),
        }
    }
}
