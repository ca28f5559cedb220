//! Answers a query class by class, when all that it reads of an ideal are the regularity and Betti numbers.

use std::time::Instant;

use num_bigint::BigInt;
use ssq_core::runtime::{poll, within};
use ssq_core::{Family, Measure};

use super::key::Compiled;
use super::plan::Plan;
use super::shape::{Facts, Shape};
use crate::error::Result;
use crate::value::Value;

/// Up to this many ideals, conditions are tested ideal by ideal. That takes a second or two, and none of
/// the memory of a tally by several measures at once.
pub(super) const VAST: u64 = 100_000_000;

/// The ideals that agree in some measures and pass the plan's conditions.
pub(super) struct Class {
    pub(super) measured: Vec<BigInt>,
    pub(super) keys: Vec<Value>,
    pub(super) count: BigInt,
}

pub(super) struct Classes<'a> {
    pub(super) family: &'a Family,
    pub(super) measures: Vec<Measure>,
    pub(super) classes: Vec<Class>,
}

/// The values of some measures, which are sorted.
pub(super) struct Measured<'a>(pub(super) &'a [Measure], pub(super) &'a [BigInt]);

impl Facts for Measured<'_> {
    fn measure(&mut self, measure: Measure) -> Option<Value> {
        Some(self.1[self.0.binary_search(&measure).ok()?].clone().into())
    }

    fn betti(&mut self) -> Option<Value> {
        Some(Value::betti((0..).map_while(|j| self.measure(Measure::Betti(j)))))
    }
}

impl Plan {
    /// The sorted measures that determine the conditions and `keys`, if any do.
    pub(super) fn measures(&self, keys: &[Compiled]) -> Option<Vec<Measure>> {
        let betti = (self.whole_family()?.ring().variables().len() - 1).max(1);
        let mut measures = Vec::new();
        let determined = self
            .filters()
            .chain(keys.iter().map(|key| &key.shape))
            .all(|shape| shape.find_measures(betti, &mut measures));
        measures.sort_unstable();
        measures.dedup();
        (determined && self.maps_cannot_fail()).then_some(measures)
    }

    /// The sorted measures that a key consists of, if the plan tests nothing and the key is no more than they.
    pub(super) fn plain_measures(&self, key: &Compiled) -> Option<(&Family, Vec<Measure>)> {
        let is_measure = |shape: &Shape| matches!(shape, Shape::Measure(_));
        let plain = match &key.shape {
            Shape::List(parts) => parts.iter().all(is_measure),
            shape => is_measure(shape) || matches!(shape, Shape::Betti),
        };
        self.whole_family()
            .zip(self.measures(std::slice::from_ref(key)))
            .filter(|_| plain && self.filters().next().is_none())
    }

    /// The family of the ideals that pass the conditions, if there are conditions and classes decide them.
    pub(super) fn passing(&self) -> Result<Option<Family>> {
        let classes = if self.filters().next().is_some() { self.classes(&[])? } else { None };
        Ok(classes.map(|classes| classes.select(&classes.classes)).transpose()?.flatten())
    }

    /// The classes with their values of `keys`, or `None` if the ideals have to be visited. That is also
    /// the way to any error, since only a visit finds the first ideal to raise it.
    pub(super) fn classes(&self, keys: &[Compiled]) -> Result<Option<Classes<'_>>> {
        let (Some(family), Some(measures)) = (self.whole_family(), self.measures(keys)) else { return Ok(None) };
        if self.filters().next().is_some() && family.count()? <= VAST.into() {
            return Ok(None);
        }
        let Some(tally) = family.tally(&measures)? else { return Ok(None) };
        let mut classes = Vec::new();
        'classes: for (measured, count) in tally {
            let mut facts = Measured(&measures, &measured);
            for filter in self.filters() {
                match filter.value(&mut facts) {
                    Some(Value::Boolean(true)) => {}
                    Some(Value::Boolean(false)) => continue 'classes,
                    _ => return Ok(None),
                }
            }
            let Some(keys) = keys.iter().map(|key| key.shape.value(&mut facts)?.forced().ok()).collect() else {
                return Ok(None);
            };
            classes.push(Class { measured, keys, count });
        }
        Ok(Some(Classes { family, measures, classes }))
    }
}

impl Classes<'_> {
    /// The family of the ideals in some of the classes.
    pub(super) fn select<'c>(&self, chosen: impl IntoIterator<Item = &'c Class>) -> ssq_core::Result<Option<Family>> {
        self.family.select(&self.measures, &chosen.into_iter().map(|class| class.measured.clone()).collect())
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

    /// Counts a stretch of the visit. It may return the plan for the ideals that are still to pass. Each look
    /// gets time in proportion to the visit so far, since the diagram may be far out of reach.
    pub(super) fn shortcut(&mut self, plan: &Plan, visited: u64, passed: u64) -> Result<Option<Plan>> {
        (self.visited, self.passed) = (self.visited + visited, self.passed + passed);
        if self.visited < self.next_look || self.passed > self.visited >> 12 {
            return Ok(None);
        }
        self.next_look = self.visited.saturating_mul(4);
        match within(self.began.elapsed() * 10, || plan.passing()) {
            Ok(Some(family)) => Ok(Some(plan.narrowed_to(family.slice(self.passed.into()..family.count()?)))),
            _ => Ok(poll().map(|()| None)?),
        }
    }
}
