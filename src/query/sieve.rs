//! Goes straight to the ideals that pass a plan's first conditions, where those read only invariants.

use std::time::Instant;

use num_bigint::BigInt;
use ssq_core::runtime::{poll, within};

use super::classes::{Classes, measures_of};
use super::key::Compiled;
use super::plan::{Feed, Plan, Stage};
use super::pushdown::conjuncts;
use super::shape::Shape;
use crate::error::Result;
use crate::syntax::operator::Operator;

impl Plan {
    /// The conditions on measures that come before anything else that can fail, and the stages without them.
    pub(super) fn sieve(&self) -> (Vec<Shape>, Vec<Stage>) {
        let (mut sieve, mut rest, mut leading) = (Vec::new(), Vec::new(), self.whole_family().is_some());
        for stage in &self.stages {
            let (Stage::Filter(condition, wanted), true) = (stage, leading) else {
                leading &= stage.cannot_hide_errors();
                rest.push(stage.clone());
                continue;
            };
            let mut all = Vec::new();
            conjuncts(condition.shape.clone(), true, &mut all);
            let others = all.split_off(all.iter().take_while(|shape| shape.is_measured()).count());
            sieve.extend(all);
            if let Some(shape) = Shape::chain(Operator::And, others) {
                leading = false;
                rest.push(Stage::Filter(Compiled { key: condition.key.clone(), shape }, *wanted));
            }
        }
        (sieve, rest)
    }

    /// The same plan over only the ideals that pass its sieve. `None` if it has none, or if that raises an error.
    pub(super) fn sieved(&self) -> Result<Option<Self>> {
        self.sieved_from(BigInt::ZERO)
    }

    fn sieved_from(&self, rank: BigInt) -> Result<Option<Self>> {
        let (sieve, stages) = self.sieve();
        let Some(family) = self.whole_family().filter(|_| !sieve.is_empty()) else { return Ok(None) };
        let Some(measures) = measures_of(family, &sieve) else { return Ok(None) };
        let family = if rank == BigInt::ZERO { family.clone() } else { family.slice(rank..family.count()?)? };
        let Some(classes) = Classes::new(&family, measures, &sieve, &[])? else { return Ok(None) };
        let feed = Feed::Family(classes.select(&classes.classes)?, None);
        Ok(Some(Self { feed, stages, element: self.element.clone() }))
    }
}

/// Watches a visit in which hardly any ideal passes, and looks for a way to go straight to those that do.
pub(super) struct Drought {
    began: Instant,
    visited: u64,
    passed: u64,
    next_look: u64,
}

impl Drought {
    pub(super) fn new() -> Self {
        Self { began: Instant::now(), visited: 0, passed: 0, next_look: 1 << 24 }
    }

    /// Counts a stretch of the visit. It may return the plan for the ideals that are still to come. Each look
    /// gets time in proportion to the visit so far, since the diagram may be far out of reach.
    pub(super) fn shortcut(&mut self, plan: &Plan, visited: u64, passed: u64) -> Result<Option<Plan>> {
        (self.visited, self.passed) = (self.visited + visited, self.passed + passed);
        if self.visited < self.next_look {
            return Ok(None);
        }
        self.next_look = self.visited.saturating_mul(4);
        if std::mem::take(&mut self.passed) > self.visited >> 12 || plan.sieve().0.is_empty() {
            return Ok(None);
        }
        let rest = || if plan.is_vast()? { plan.sieved_from(self.visited.into()) } else { Ok(None) };
        within(self.began.elapsed() * 10, rest).or_else(|_| Ok(poll().map(|()| None)?))
    }
}
