//! Answers a query class by class, when all that it reads of an ideal are the regularity and Betti numbers.

use num_bigint::BigInt;
use ssq_core::{Family, Measure};

use super::key::Compiled;
use super::plan::Plan;
use super::shape::{Facts, Shape};
use crate::error::{ErrorKind, Result};
use crate::value::Value;

/// Up to this many ideals, conditions are tested ideal by ideal. That takes a second or two, and none of
/// the memory of a tally by several measures at once.
pub(super) const VAST: u64 = 100_000_000;

const LONGEST_VISIT: u64 = 2_000_000_000;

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

/// The sorted measures that determine these shapes, if any do.
pub(super) fn measures_of<'a>(family: &Family, shapes: impl IntoIterator<Item = &'a Shape>) -> Option<Vec<Measure>> {
    let (betti, mut measures) = ((family.ring().variables().len() - 1).max(1), Vec::new());
    let determined = shapes.into_iter().all(|shape| shape.find_measures(betti, &mut measures));
    measures.sort_unstable();
    measures.dedup();
    determined.then_some(measures)
}

impl Plan {
    /// The sorted measures that determine the conditions and `keys`, if any do.
    pub(super) fn measures(&self, keys: &[Compiled]) -> Option<Vec<Measure>> {
        let family = self.whole_family().filter(|_| self.maps_cannot_fail())?;
        measures_of(family, self.filters().chain(keys.iter().map(|key| &key.shape)))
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

    pub(super) fn is_vast(&self) -> Result<bool> {
        self.whole_family().map_or(Ok(false), |family| Ok(family.count()? > VAST.into()))
    }

    /// The classes with their values of `keys`, or `None` if the ideals have to be visited.
    pub(super) fn classes(&self, keys: &[Compiled]) -> Result<Option<Classes<'_>>> {
        let (Some(family), Some(measures)) = (self.whole_family(), self.measures(keys)) else { return Ok(None) };
        let filters: Vec<Shape> = self.filters().cloned().collect();
        if !filters.is_empty() && !self.is_vast()? {
            return Ok(None);
        }
        self.or_visit(Classes::new(family, measures, &filters, keys))
    }

    /// Turns a fold's lack of memory into `None`, where a visit will end within minutes.
    pub(super) fn or_visit<T>(&self, folded: Result<Option<T>>) -> Result<Option<T>> {
        let is_in_reach = |family: &Family| family.count().is_ok_and(|count| count <= LONGEST_VISIT.into());
        match folded {
            Err(error) if error.kind() == ErrorKind::Memory && self.whole_family().is_some_and(is_in_reach) => Ok(None),
            folded => folded,
        }
    }
}

impl<'a> Classes<'a> {
    /// `None` if a condition or a key fails for some class: only a visit finds the first ideal to raise the error.
    pub(super) fn new(
        family: &'a Family,
        measures: Vec<Measure>,
        filters: &[Shape],
        keys: &[Compiled],
    ) -> Result<Option<Self>> {
        let mut classes = Vec::new();
        'classes: for (measured, count) in family.tally(&measures)? {
            let mut facts = Measured(&measures, &measured);
            for filter in filters {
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
        Ok(Some(Self { family, measures, classes }))
    }

    /// The family of the ideals in some of the classes.
    pub(super) fn select<'c>(&self, chosen: impl IntoIterator<Item = &'c Class>) -> Result<Family> {
        Ok(self.family.select(&self.measures, &chosen.into_iter().map(|class| class.measured.clone()).collect())?)
    }
}
