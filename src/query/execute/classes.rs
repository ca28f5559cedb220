//! Answers a query class by class. A class is the ideals that agree in some measures, and so in every key.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use ssq_core::runtime::{poll, within};
use ssq_core::{Family, Measure};

use crate::error::{ErrorKind, Result};
use crate::query::cost::{self, Forced, Need};
use crate::query::element::PlannedKey;
use crate::query::plan::{Engine, Fold, Method, Pipeline, conditions};
use crate::query::shape::{ClassFacts, Shape};
use crate::value::Value;

/// The ideals that agree in some measures and pass the conditions.
pub(super) struct Class {
    pub(super) measured: Vec<BigInt>,
    pub(super) keys: Vec<Value>,
    pub(super) count: BigInt,
}

pub(super) struct Classes<'a> {
    pub(super) family: &'a Family,
    pub(super) measures: &'a [Measure],
    pub(super) classes: Vec<Class>,
}

/// The number of ideals for each list of values of the measures. A shortcut that lacks memory leaves it to the diagram.
fn tally(family: &Family, measures: &[Measure], engine: Engine) -> Result<BTreeMap<Vec<BigInt>, BigInt>> {
    if let Engine::Shortcut(shortcut) = engine {
        match family.tally_by(shortcut, measures) {
            Err(ssq_core::Error::Memory(_)) => {}
            tally => return Ok(tally?),
        }
    }
    if !measures.is_empty() {
        return Ok(family.tally(measures)?);
    }
    let (count, mut classes) = (family.count()?, BTreeMap::new());
    if count != BigInt::ZERO {
        classes.insert(Vec::new(), count);
    }
    Ok(classes)
}

/// The size of a family, by the cheapest means.
pub(super) fn size(family: &Family) -> Result<BigInt> {
    Ok(tally(family, &[], cost::engine(family, &[], Need::Classes))?.into_values().sum())
}

/// Runs a fold. `None` if a visit is to take its place, because a trial took too long or the memory ran out.
pub(super) fn attempt<T>(family: &Family, fold: &Fold, work: impl FnOnce() -> Result<Option<T>>) -> Result<Option<T>> {
    if cost::is_forced(Forced::OutOfMemory) {
        return Ok(None);
    }
    let time = if fold.is_trial { cost::visit_time(&size(family)?) } else { None };
    let is_in_reach = || size(family).is_ok_and(|size| cost::visit_time(&size).is_some());
    match within(time.unwrap_or(std::time::Duration::MAX), work) {
        Err(error) if error.kind() == ErrorKind::Interrupted && time.is_some() => Ok(poll().map(|()| None)?),
        Err(error) if error.kind() == ErrorKind::Memory && is_in_reach() => Ok(None),
        folded => folded,
    }
}

impl Pipeline {
    /// The family and the fold, if the method is one and the feed allows it.
    pub(super) fn foldable<'a>(&'a self, method: &'a Method) -> Option<(&'a Family, &'a Fold)> {
        if let Method::Fold(fold) = method { Some((self.whole_family()?, fold)) } else { None }
    }

    /// The classes with their values of `keys`, or `None` if the ideals have to be visited.
    pub(super) fn classes<'a>(&'a self, keys: &[PlannedKey], method: &'a Method) -> Result<Option<Classes<'a>>> {
        let Some((family, fold)) = self.foldable(method) else { return Ok(None) };
        attempt(family, fold, || self.classes_by(family, fold, keys))
    }

    pub(super) fn classes_by<'a>(
        &self,
        family: &'a Family,
        fold: &'a Fold,
        keys: &[PlannedKey],
    ) -> Result<Option<Classes<'a>>> {
        let conditions: Vec<Shape> = conditions(&self.stages).cloned().collect();
        Classes::new(family, (&fold.measures, fold.engine), &conditions, keys)
    }
}

impl<'a> Classes<'a> {
    /// `None` if a condition or a key fails for some class: only a visit finds the first ideal to raise the error.
    pub(super) fn new(
        family: &'a Family,
        (measures, engine): (&'a [Measure], Engine),
        conditions: &[Shape],
        keys: &[PlannedKey],
    ) -> Result<Option<Self>> {
        let mut classes = Vec::new();
        for (measured, count) in tally(family, measures, engine)? {
            poll()?;
            let mut facts = ClassFacts(measures, &measured);
            let passes =
                conditions.iter().try_fold(true, |so_far, condition| Some(so_far && condition.holds(&mut facts)?));
            let keys = match passes {
                Some(false) => continue,
                Some(true) => keys.iter().map(|key| key.shape.value(&mut facts)?.forced().ok()).collect(),
                None => None,
            };
            // An interrupt must not pass for the failure of a key.
            let Some(keys) = keys else { return Ok(poll().map(|()| None)?) };
            classes.push(Class { measured, keys, count });
        }
        Ok(Some(Self { family, measures, classes }))
    }

    /// The family of the ideals in some of the classes.
    pub(super) fn select<'c>(&self, chosen: impl IntoIterator<Item = &'c Class>) -> Result<Family> {
        let mut wanted = BTreeSet::new();
        wanted.extend(chosen.into_iter().map(|class| class.measured.clone()));
        Ok(self.family.select(self.measures, &wanted)?)
    }
}
