//! An element on its way through a plan, and the keys as the plan runs them.

use std::sync::Arc;

use ssq_core::{Family, Measure, Member};

use super::compile::{Program, Scratch};
use super::forced::{Forced, is_forced};
use super::key::Key;
use super::memo::Memo;
use super::shape::{Reads, Shape};
use crate::error::{Error, Result};
use crate::value::Value;

/// Where an element comes from.
enum Origin<'a, 'm> {
    /// An ideal as a search meets it, whose generators are built only if they are read.
    Member(&'a mut Member<'m>, &'a mut Scratch),
    Stored(&'a Value),
}

pub(super) struct Element<'a, 'm> {
    origin: Origin<'a, 'm>,
    /// What the last `map` or `select` has made of it, or the ideal once it is built.
    value: Option<Value>,
}

impl<'a, 'm> Element<'a, 'm> {
    #[inline]
    pub(super) fn of_member(member: &'a mut Member<'m>, scratch: &'a mut Scratch) -> Self {
        scratch.forget();
        Self { origin: Origin::Member(member, scratch), value: None }
    }

    pub(super) fn of_value(value: &'a Value) -> Self {
        Self { origin: Origin::Stored(value), value: None }
    }

    pub(super) fn replace(&mut self, value: Value) {
        self.value = Some(value);
    }

    /// The element as its source gave it, before any `map` or `select`.
    pub(super) fn original(&mut self) -> Result<Value> {
        match &mut self.origin {
            Origin::Member(member, _) => member.to_ideal().map(Value::from).map_err(Error::from),
            Origin::Stored(value) => Ok((*value).clone()),
        }
    }

    /// The value, for the last one to read it.
    pub(super) fn take(&mut self) -> Result<Value> {
        self.value.take().map_or_else(|| self.original(), Ok)
    }

    fn value(&mut self) -> Result<&Value> {
        let value = self.take()?;
        Ok(self.value.insert(value))
    }
}

/// A key with the faster means that can answer for it. They are tried in the order of the fields.
#[derive(Clone)]
pub(super) struct PlannedKey {
    pub(super) program: Option<Arc<Program>>,
    pub(super) shape: Shape,
    pub(super) memo: Option<Arc<Memo>>,
    pub(super) key: Arc<dyn Key>,
}

impl PlannedKey {
    /// Gives a key the means that will speed it up on the members of `family`. Both cost microseconds to set up.
    pub(super) fn new(key: &Arc<dyn Key>, shape: Shape, family: Option<&Family>) -> Self {
        let family = family.filter(|_| !is_forced(Forced::Interpret));
        let program = family.and_then(|family| Program::new(&shape, family));
        let is_settled = shape.is_transparent() || program.as_ref().is_some_and(|program| program.is_complete);
        let memo = family.filter(|family| !is_settled && family.supports(Measure::BettiSum)).and_then(|family| {
            match shape.reads() {
                Reads::Nothing | Reads::DoubleSaturation | Reads::Generators => None,
                Reads::HilbertSeries if family.is_saturated_strongly_stable() => Some(Memo::new(Reads::HilbertSeries)),
                Reads::HilbertSeries | Reads::GradedBetti => Some(Memo::new(Reads::GradedBetti)),
            }
        });
        Self { program: program.map(Arc::new), shape, memo: memo.map(Arc::new), key: key.clone() }
    }

    #[inline]
    pub(super) fn value(&self, element: &mut Element) -> Result<Value> {
        if let (Origin::Member(member, scratch), Some(program)) = (&mut element.origin, &self.program)
            && let Some(value) = program.value(member, scratch)
        {
            return Ok(value);
        }
        self.uncompiled(element, &|value| self.key.value(value))
    }

    /// Whether the key comes out as `wanted`. The shape and the program are those of this whole question.
    #[inline]
    pub(super) fn passes(&self, element: &mut Element, wanted: bool) -> Result<bool> {
        if let (Origin::Member(member, scratch), Some(program)) = (&mut element.origin, &self.program)
            && let Some(passes) = program.test(member, scratch)
        {
            return Ok(passes);
        }
        let ask = |value: &Value| Ok(Value::Boolean(self.key.test(value)? == wanted));
        match self.uncompiled(element, &ask)? {
            Value::Boolean(passes) => Ok(passes),
            // The key gives the error, with its place in the script.
            _ => ask(element.value()?)?.to_boolean(),
        }
    }

    fn uncompiled(&self, element: &mut Element, run: &dyn Fn(&Value) -> Result<Value>) -> Result<Value> {
        let mut signature = Vec::new();
        if let Origin::Member(member, _) = &mut element.origin {
            if matches!(self.shape, Shape::Ideal(_)) && element.value.is_none() {
                return element.value().cloned();
            }
            if let Some(value) = self.shape.value(&mut **member) {
                return Ok(value);
            }
            if let Some(memo) = self.memo.as_ref().filter(|memo| memo.sign(member, &mut signature).is_some()) {
                return memo.value(&signature, &mut || run(element.value()?));
            }
        }
        run(element.value()?)
    }

    /// Replaces the contents of `values` by those of the keys, with nothing lazy in them.
    pub(super) fn fill(keys: &[Self], element: &mut Element, values: &mut Vec<Value>) -> Result<()> {
        values.clear();
        keys.iter().try_for_each(|key| key.value(element)?.forced().map(|value| values.push(value)))
    }

    /// Replaces the contents of `words` by a signature: elements that have the same one have the same values of the
    /// keys. `None` if the keys have to be run to tell.
    #[inline]
    pub(super) fn sign(keys: &[Self], element: &mut Element, words: &mut Vec<i64>) -> Option<()> {
        let Origin::Member(member, scratch) = &mut element.origin else { return None };
        words.clear();
        for key in keys {
            let start = words.len();
            match (&key.memo, &key.program) {
                (Some(memo), _) => memo.sign(member, words)?,
                (None, Some(program)) => program.words(member, scratch, words)?,
                (None, None) => return None,
            }
            words.push((words.len() - start) as i64);
        }
        Some(())
    }
}
