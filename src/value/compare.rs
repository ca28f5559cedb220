//! The operators `==`, `<=` and `in`.

use std::collections::btree_map::{BTreeMap, Entry};

use super::comparable::{require_comparable, require_sortable};
use super::parametric::equals_term;
use super::types::{Flow, Kind, Value};
use crate::error::{Error, Result};

const ZERO: Value = Value::Integer(0);

/// The entries of two vectors side by side, a Betti vector reading 0 past its end. `None` if the lengths differ.
pub(crate) fn facing(a: &Value, b: &Value) -> Result<Option<Vec<(Value, Value)>>> {
    let (left, right) = (a.to_items()?, b.to_items()?);
    let padded = matches!(a, Value::Betti(_)) || matches!(b, Value::Betti(_));
    let entry = |items: &[Value], i: usize| items.get(i).cloned().unwrap_or(ZERO);
    let pairs = (0..left.len().max(right.len())).map(|i| (entry(&left, i), entry(&right, i)));
    Ok((padded || left.len() == right.len()).then(|| pairs.collect()))
}

/// Tests every pair, so that a type error does not depend on what comes before it.
fn all_pairs(pairs: &[(Value, Value)], test: fn(&Value, &Value) -> Result<bool>) -> Result<bool> {
    pairs.iter().try_fold(true, |all, (a, b)| Ok(test(a, b)? && all))
}

pub(super) fn equal(a: &Value, b: &Value) -> Result<bool> {
    require_comparable(a, b)?;
    match (a, b, a.kind()) {
        (_, _, Some(Kind::Set)) => {
            let (listed, asked) =
                if matches!(a, Value::Lazy(stream) if stream.knows_members()) { (b, a) } else { (a, b) };
            Ok(listed.is_subset(asked)? && a.count()? == b.count()?)
        }
        (_, _, Some(Kind::List)) => facing(a, b)?.map_or(Ok(false), |pairs| all_pairs(&pairs, equal)),
        (Value::Record(record), _, _) => {
            let pairs =
                record.names.iter().zip(&record.values).map(|(name, value)| Ok((value.clone(), b.field(name)?)));
            all_pairs(&pairs.collect::<Result<Vec<_>>>()?, equal)
        }
        (Value::Monomial(_), Value::Monomial(_), _) | (Value::Parametric(_), Value::Parametric(_), _) => Ok(a == b),
        (Value::Parametric(p), other, _) | (other, Value::Parametric(p), _) => Ok(equals_term(p, other)),
        (Value::Monomial(_), ..) | (_, Value::Monomial(_), _) => {
            Ok(a.series().zip(b.series()).is_some_and(|(a, b)| a == b))
        }
        _ => Ok(a == b),
    }
}

/// `a <= b`: componentwise on vectors, and inclusion on sets and ideals.
pub(crate) fn at_most(a: &Value, b: &Value) -> Result<bool> {
    require_comparable(a, b)?;
    match (a, b, a.kind()) {
        (Value::Integer(a), Value::Integer(b), _) => Ok(a <= b),
        (_, _, Some(Kind::Set)) => a.is_subset(b),
        (_, _, Some(Kind::List)) => match facing(a, b)? {
            Some(pairs) => all_pairs(&pairs, at_most),
            None => Err(Error::new("cannot compare lists of different lengths componentwise")),
        },
        (Value::Ideal(a), Value::Ideal(b), _) => Ok(a.is_subset(b)?),
        (Value::Record(_) | Value::Ring(_) | Value::Series(_) | Value::Parametric(_), _, _)
        | (_, Value::Series(_) | Value::Parametric(_), _) => {
            Err(Error::new(format!("{} and {} have no order: only == and != apply", a.type_name(), b.type_name())))
        }
        (Value::Monomial(_), Value::Monomial(_), _) => Ok(a <= b),
        (Value::Monomial(_), other, _) | (other, Value::Monomial(_), _) => match a.polynomial().zip(b.polynomial()) {
            Some((p, q)) => Ok(p <= q),
            None if *other == Value::Integer(1) => Ok(a <= b),
            None => Err(b.mismatch(a.type_name())),
        },
        _ => Ok(a <= b),
    }
}

impl Value {
    /// `element in self`.
    pub(crate) fn contains(&self, element: &Self) -> Result<bool> {
        match self {
            Self::Ideal(_) if element.number().is_some() && *element == ZERO => Ok(true),
            Self::Ideal(ideal) => Ok(ideal.contains(&element.to_monomial(Some(ideal.ring()))?)?),
            Self::Lazy(stream) => stream.contains(element)?.map_or_else(|| self.scan_for(element), Ok),
            Self::Collection(set) if set.kind == Kind::Set && set.items.len() > 8 => {
                let (element, sorted) = (element.clone().forced()?, set.sorted());
                let at = sorted.partition_point(|&i| set.items[i] < element).min(sorted.len() - 1);
                // `==` is looser than the order for Betti vectors and in a ring with both z and t.
                match equal(&set.items[sorted[at]], &element)? {
                    false if !element.sorts_as_it_equals() || !set.items[sorted[0]].sorts_as_it_equals() => {
                        self.scan_for(&element)
                    }
                    found => Ok(found),
                }
            }
            _ => self.scan_for(element),
        }
    }

    fn sorts_as_it_equals(&self) -> bool {
        match self {
            Self::Monomial(_) | Self::Polynomial(_) => self.letter().is_none(),
            Self::Betti(_) | Self::Parametric(_) => false,
            Self::Record(record) => record.values.iter().all(Self::sorts_as_it_equals),
            other => other.items().is_none_or(|items| items.iter().all(Self::sorts_as_it_equals)),
        }
    }

    fn scan_for(&self, element: &Self) -> Result<bool> {
        self.find(|item| equal(item, element))
    }

    fn find(&self, test: impl Fn(&Self) -> Result<bool>) -> Result<bool> {
        let mut found = false;
        self.for_each(|item| {
            found = test(&item)?;
            Ok(if found { Flow::Break(()) } else { Flow::Continue(()) })
        })?;
        Ok(found)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> Result<bool> {
        let other = other.for_lookup()?;
        Ok(!self.find(|item| Ok(!other.contains(item)?))?)
    }

    /// The same elements, in a form in which `contains` is quick.
    pub(crate) fn for_lookup(&self) -> Result<Self> {
        match self {
            Self::Lazy(stream) if stream.knows_members() => Ok(self.clone()),
            Self::Collection(set) if set.kind == Kind::Set => Ok(self.clone()),
            _ => self.to_set(),
        }
    }

    /// The set of the elements. It holds only the distinct ones at any time.
    pub(crate) fn to_set(&self) -> Result<Self> {
        let mut distinct = BTreeMap::new();
        self.for_each(|item| {
            let item = item.forced()?;
            match distinct.entry(item.clone()) {
                Entry::Occupied(known) => require_sortable(known.key(), &item)?,
                Entry::Vacant(place) => drop(place.insert(())),
            }
            Ok(Flow::Continue(()))
        })?;
        Self::set(distinct.into_keys())
    }
}
