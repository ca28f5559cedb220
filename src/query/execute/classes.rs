//! Answers a query class by class. A class is the ideals that agree in some measures, and so in every key.

use num_bigint::BigInt;
use ssq_core::Family;
use ssq_core::methods::{Goal, Measures, Method, Question};
use ssq_core::runtime::poll;

use crate::error::Result;
use crate::query::element::PlannedKey;
use crate::query::plan::{Pipeline, Way};
use crate::query::shape::{ClassFacts, Measured, Shape};
use crate::query::ways::evaluated;
use crate::value::Value;

/// Ideals that pass the conditions and agree in the keys.
pub(super) struct Class {
    /// Their values of the measures, if those are what they agree in.
    pub(super) measured: Vec<BigInt>,
    pub(super) keys: Vec<Value>,
    pub(super) count: BigInt,
}

pub(super) struct Classes<'a> {
    family: &'a Family,
    measures: Measures,
    pub(super) classes: Vec<Class>,
}

impl Pipeline {
    /// The classes with their values of `keys`, or `None` if the ideals have to be visited.
    pub(super) fn classes(&self, keys: &[PlannedKey], way: &Way) -> Result<Option<Vec<Class>>> {
        let goal = if let Way::Strategy(strategy) = way { Some(strategy.question.goal) } else { None };
        match goal {
            Some(goal @ (Goal::EachDoubleSaturation | Goal::EachHilbertFunction { .. })) => self
                .without_visit(way, &mut |family, _, method| {
                    self.represented(family.representatives(method, goal)?, keys)
                }),
            _ => self.with_classes(keys, way, &mut |all| Ok(all.classes)),
        }
    }

    /// What `work` makes of the classes. It counts as a part of the method, and so shares its time limit.
    pub(super) fn with_classes<T>(
        &self,
        keys: &[PlannedKey],
        way: &Way,
        work: &mut dyn FnMut(Classes) -> Result<T>,
    ) -> Result<Option<T>> {
        self.without_visit(way, &mut |family, question, method| {
            Classes::new(family, question, method, &evaluated(&self.stages), keys)?.map(&mut *work).transpose()
        })
    }
}

/// The ideals that pass some conditions, which the measures of `question` determine. `None` if one raises an error.
pub(super) fn passing(family: &Family, question: &Question, conditions: &[Shape]) -> Result<Option<Family>> {
    let conditions: Vec<_> = conditions.iter().map(|condition| (condition, true)).collect();
    Classes::new(family, question, Method::Diagram, &conditions, &[])?.map(|all| all.select(&all.classes)).transpose()
}

/// `None` if a measure has no value for some ideal.
pub(super) fn unless_undefined<T>(answer: ssq_core::Result<T>) -> Result<Option<T>> {
    match answer {
        Err(ssq_core::Error::Domain(_)) => Ok(None),
        answer => Ok(Some(answer?)),
    }
}

impl<'a> Classes<'a> {
    /// The shapes in `staged` are evaluated first, and those that are marked are conditions. It is `None` if one of them
    /// or a key fails for some class: only a visit finds the first ideal to raise the error.
    fn new(
        family: &'a Family,
        question: &Question,
        method: Method,
        staged: &[(&Shape, bool)],
        keys: &[PlannedKey],
    ) -> Result<Option<Self>> {
        let shapes = staged.iter().map(|(shape, _)| *shape).chain(keys.iter().map(|key| &key.shape));
        let Some(Measured { measures, shapes, .. }) = Measured::new(family, shapes) else { return Ok(None) };
        let question = Question { measures, ..question.clone() };
        let Some(tally) = unless_undefined(family.answer(method, &question))? else { return Ok(None) };
        let (measures, (before, keys), mut classes) = (question.measures, shapes.split_at(staged.len()), Vec::new());
        for (measured, count) in tally {
            poll()?;
            let mut facts = ClassFacts(&measures, &measured);
            let passes = before.iter().zip(staged).try_fold(true, |so_far, (shape, &(_, is_condition))| {
                Some(
                    so_far
                        && if is_condition {
                            shape.holds(&mut facts)?
                        } else {
                            shape.value(&mut facts).map(|_| true)?
                        },
                )
            });
            let keys = match passes {
                Some(false) => continue,
                Some(true) => keys.iter().map(|key| key.value(&mut facts)?.forced().ok()).collect(),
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
        let mut wanted: Vec<Vec<BigInt>> = chosen.into_iter().map(|class| class.measured.clone()).collect();
        wanted.sort();
        Ok(self.family.select_by(&self.measures, &wanted)?)
    }
}
