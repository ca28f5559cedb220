//! The verbs that boil a plan down to a value: counts, sums, extremes, tallies and groups.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use ssq_core::Direction;
use ssq_core::runtime::poll;

use super::classes::Measured;
use super::key::{Compiled, Element, Key, Keys};
use super::plan::{Feed, Plan};
use super::run::append;
use crate::error::{Error, Result, fail};
use crate::syntax::operator::Operator;
use crate::value::{Flow, Kind, Value, at_most, binary, facing, sort_checked};

/// Rows of keys, sorted, each with what was gathered for it.
pub(super) type Groups<T> = Vec<(Vec<Value>, T)>;

impl Plan {
    pub(super) fn count(&self) -> Result<BigInt> {
        if self.filters().next().is_none() && self.maps_cannot_fail() {
            match &self.feed {
                Feed::Family(family, None) => return Ok(family.count()?),
                Feed::Value(value) => return value.count(),
                Feed::Chain(plans) => return plans.iter().map(Self::count).sum(),
                Feed::Family(..) | Feed::Range(..) => {}
            }
        }
        if let Some(classes) = self.classes(&[])? {
            return Ok(classes.classes.into_iter().map(|class| class.count).sum());
        }
        let add = |count: &mut u64, more: u64| {
            *count += more;
            Ok(())
        };
        Ok(self.reduce(|| 0, |count, _| add(count, 1), add)?.into())
    }

    /// Whether there is any element. It stops at the first.
    pub(super) fn exists(&self) -> Result<bool> {
        let mut found = false;
        self.run(
            || false,
            |any, _| {
                *any = true;
                Ok(())
            },
            |any| {
                found = any;
                Ok(if any { Flow::Break(()) } else { Flow::Continue(()) })
            },
        )?;
        Ok(found)
    }

    pub(super) fn sum(&self, key: &Arc<dyn Key>) -> Result<Value> {
        let plus = |a: Value, b: Value| match (&a, &b) {
            (Value::Text(_) | Value::Boolean(_), _) | (_, Value::Text(_) | Value::Boolean(_)) => Err(not_a_summand()),
            _ => binary(Operator::Add, a, &b),
        };
        let key = self.compile(key);
        let sum = match self.classes(std::slice::from_ref(&key))? {
            Some(classes)
                if classes
                    .classes
                    .iter()
                    .all(|class| class.keys[0].number().is_some() || matches!(class.keys[0], Value::Betti(_))) =>
            {
                let mut terms = classes
                    .classes
                    .into_iter()
                    .map(|class| binary(Operator::Multiply, class.count.into(), &class.keys[0]));
                terms.try_fold(None, |mut sum, term| absorb(&mut sum, Some(term?), plus).map(|()| sum))?
            }
            _ => self.combined(&key, plus)?,
        };
        match sum {
            Some(Value::Text(_) | Value::Boolean(_)) => Err(not_a_summand()),
            sum => Ok(sum.unwrap_or(Value::Integer(0))),
        }
    }

    /// The largest or smallest value, componentwise for vectors.
    pub(super) fn extreme(&self, key: &Arc<dyn Key>, direction: Direction) -> Result<Value> {
        let (key, pick) = (self.compile(key), |a, b| extreme(a, b, direction));
        let mut candidates = None;
        if let Some((family, measures)) = self.plain_measures(&key) {
            let front = self.or_visit(family.front(&measures, direction).map(Some).map_err(Error::from))?;
            let value = |measured: &Vec<BigInt>| key.shape.value(&mut Measured(&measures, measured));
            candidates = front.and_then(|front| front.iter().map(value).collect());
        } else if let Some(classes) = self.classes(std::slice::from_ref(&key))? {
            candidates = Some(classes.classes.into_iter().flat_map(|class| class.keys).collect::<Vec<_>>());
        }
        let found = match candidates {
            Some(values) => values
                .into_iter()
                .try_fold(None, |mut best, value| absorb(&mut best, Some(value), pick).map(|()| best))?,
            None => self.combined(&key, pick)?,
        };
        found.map_or_else(|| fail("there are no elements, and so no extreme value"), Ok)
    }

    fn combined(
        &self,
        key: &Compiled,
        combine: impl Fn(Value, Value) -> Result<Value> + Copy + Sync,
    ) -> Result<Option<Value>> {
        self.reduce(
            || None,
            |all, element| absorb(all, Some(key.value(element)?), combine),
            |all, part| absorb(all, part, combine),
        )
    }

    pub(super) fn tally(&self, keys: &Keys) -> Result<Groups<BigInt>> {
        let keys = self.compile_all(keys);
        if let Some(classes) = self.classes(&keys)? {
            let mut all: BTreeMap<_, BigInt> = BTreeMap::new();
            classes.classes.into_iter().for_each(|class| *all.entry(class.keys).or_default() += class.count);
            return checked(all);
        }
        let counts = self.gather(
            &keys,
            |count: &mut u64, _| {
                *count += 1;
                Ok(())
            },
            |count, more| {
                *count += more;
                Ok(())
            },
        )?;
        Ok(counts.into_iter().map(|(keys, count)| (keys, count.into())).collect())
    }

    pub(super) fn group(&self, keys: &Keys) -> Result<Groups<Vec<Value>>> {
        self.gather(
            &self.compile_all(keys),
            |members: &mut Vec<Value>, element| element.take().map(|value| members.push(value)),
            append,
        )
    }

    fn gather<T: Default + Send>(
        &self,
        keys: &[Compiled],
        add: impl Fn(&mut T, &mut Element) -> Result<()> + Sync,
        merge: impl Fn(&mut T, T) -> Result<()>,
    ) -> Result<Groups<T>> {
        let (all, _) = self.reduce(
            || (BTreeMap::<Vec<Value>, T>::new(), Vec::new()),
            |(groups, values), element| {
                Compiled::fill(keys, element, values)?;
                match groups.get_mut(values) {
                    Some(group) => add(group, element),
                    None => add(groups.entry(values.clone()).or_default(), element),
                }
            },
            |(all, _), (groups, _)| {
                poll()?;
                groups.into_iter().try_for_each(|(values, group)| merge(all.entry(values).or_default(), group))
            },
        )?;
        checked(all)
    }
}

fn not_a_summand() -> Error {
    Error::new("cannot add up strings or booleans")
        .with_help("to count the elements that pass a test, use count(filter(...))")
}

fn checked<T>(groups: BTreeMap<Vec<Value>, T>) -> Result<Groups<T>> {
    let mut groups: Groups<T> = groups.into_iter().collect();
    sort_checked(&mut groups, |group| &group.0)?;
    Ok(groups)
}

fn absorb(all: &mut Option<Value>, next: Option<Value>, combine: impl Fn(Value, Value) -> Result<Value>) -> Result<()> {
    *all = match (all.take(), next) {
        (Some(a), Some(b)) => Some(combine(a, b)?),
        (a, b) => a.or(b),
    };
    Ok(())
}

fn extreme(a: Value, b: Value, direction: Direction) -> Result<Value> {
    match (&a, a.kind(), b.kind()) {
        (_, Some(Kind::List), Some(Kind::List)) => {
            let pairs =
                facing(&a, &b)?.map_or_else(|| fail("cannot compare lists of different lengths componentwise"), Ok)?;
            let entries = pairs.into_iter().map(|(a, b)| extreme(a, b, direction)).collect::<Result<Vec<_>>>()?;
            if [a, b].iter().any(|vector| matches!(vector, Value::Betti(_))) {
                Ok(Value::betti(entries))
            } else {
                Value::list(entries)
            }
        }
        (Value::Ideal(_), ..) | (_, Some(Kind::Set), _) => {
            Err(Error::new("ideals and sets need not have a largest or a smallest")
                .with_help("give a key, as in max(S, reg), or use maximize"))
        }
        _ => Ok(if if direction == Direction::Up { at_most(&b, &a)? } else { at_most(&a, &b)? } { a } else { b }),
    }
}
