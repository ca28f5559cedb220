//! The total order on values that hold nothing lazy, by which sets, `sort` and `tally` arrange them.

use std::cmp::Ordering;

use ssq_core::runtime::{poll, reserve};

use super::data::{Collection, Kind, Record, Value};
use crate::error::{Error, Result, fail};

impl Collection {
    /// The elements of a list in its order, and those of a set sorted.
    pub(super) fn in_order(&self) -> impl Iterator<Item = &Value> {
        let sorted = (self.kind == Kind::Set).then(|| self.sorted());
        (0..self.items.len()).map(move |i| &self.items[sorted.map_or(i, |sorted| sorted[i])])
    }

    pub(super) fn sorted(&self) -> &[usize] {
        self.sorted.get_or_init(|| {
            let mut indices: Vec<usize> = (0..self.items.len()).collect();
            indices.sort_by(|&i, &j| self.items[i].cmp(&self.items[j]));
            indices
        })
    }
}

/// Sorts stably, and fails if the keys are of unrelated types.
pub(crate) fn sort_checked<T>(items: &mut [T], key: impl Fn(&T) -> &[Value]) -> Result<()> {
    reserve(size_of_val(items) / 2)?;
    items.sort_by(|a, b| key(a).cmp(key(b)));
    items
        .windows(2)
        .flat_map(|pair| key(&pair[0]).iter().zip(key(&pair[1])))
        .try_for_each(|(a, b)| require_comparable(a, b))
}

impl Value {
    /// The set of these values, sorted.
    pub(crate) fn set(items: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut items = items.into_iter().map(Self::forced).collect::<Result<Vec<_>>>()?;
        sort_checked(&mut items, std::slice::from_ref)?;
        items.dedup();
        Self::collection(Kind::Set, items)
    }

    /// The set of these values, which hold nothing lazy, in the order of their first occurrences.
    pub(crate) fn distinct(items: Vec<Self>) -> Result<Self> {
        let mut placed: Vec<(usize, Self)> = items.into_iter().enumerate().collect();
        sort_checked(&mut placed, |(_, item)| std::slice::from_ref(item))?;
        placed.dedup_by(|later, first| later.1 == first.1);
        placed.sort_unstable_by_key(|(place, _)| *place);
        Self::collection(Kind::Set, placed.into_iter().map(|(_, item)| item).collect())
    }

    /// Values of one rank can be equal. Numbers, polynomials and series share one.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Nothing | Self::Lazy(_) => 0,
            Self::Boolean(_) => 1,
            Self::Integer(_) | Self::Rational(_) | Self::Polynomial(_) | Self::Series(_) => 2,
            Self::Monomial(u) if u.degree() == 0 => 2,
            Self::Monomial(_) => 3,
            Self::Text(_) => 4,
            Self::Ring(_) => 5,
            Self::Ideal(_) => 6,
            Self::Collection(collection) if collection.kind == Kind::Set => 7,
            Self::Betti(_) | Self::Collection(_) => 8,
            Self::Record(_) => 9,
        }
    }
}

fn by_name(record: &Record) -> Vec<(&str, &Value)> {
    let mut fields: Vec<_> = record.names.iter().map(|name| &**name).zip(&record.values).collect();
    fields.sort_by_key(|field| field.0);
    fields
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::Ideal(a), Self::Ideal(b)) => a.cmp(b),
            _ if self.rank() != other.rank() => self.rank().cmp(&other.rank()),
            (Self::Boolean(a), Self::Boolean(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => str::cmp(a, b),
            (Self::Ring(a), Self::Ring(b)) => {
                (a.variables().len(), a.variables()).cmp(&(b.variables().len(), b.variables()))
            }
            (Self::Monomial(u), Self::Monomial(v)) if u.degree() > 0 => (
                u.degree(),
                u.exponents(),
                u.ring().variables(),
            )
                .cmp(&(v.degree(), v.exponents(), v.ring().variables())),
            (Self::Collection(a), Self::Collection(b)) => a.in_order().cmp(b.in_order()),
            (Self::Record(a), Self::Record(b)) => by_name(a).cmp(&by_name(b)),
            (Self::Series(_), _) | (_, Self::Series(_)) => {
                self.series().zip(other.series()).map_or(Ordering::Equal, |(a, b)| a.cmp(&b))
            }
            _ => match self.polynomial().zip(other.polynomial()) {
                Some((p, q)) => p.cmp(&q),
                None => self.items().cmp(&other.items()),
            },
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

/// Fails for values of unrelated types or different rings. In lists and sets it looks at elements that face each other.
pub(crate) fn require_comparable(a: &Value, b: &Value) -> Result<()> {
    let same_ring =
        |a, b| if a == b { Ok(()) } else { fail(format!("cannot compare across different rings: {a} and {b}")) };
    match (a, b) {
        (Value::Integer(_), Value::Integer(_)) => Ok(()),
        (Value::Ideal(a), Value::Ideal(b)) => same_ring(a.ring(), b.ring()),
        (Value::Monomial(u), Value::Monomial(v)) if u.degree() > 0 && v.degree() > 0 => same_ring(u.ring(), v.ring()),
        (Value::Monomial(_), other) | (other, Value::Monomial(_))
            if matches!(other, Value::Monomial(_)) || other.number().is_some() =>
        {
            Ok(())
        }
        (Value::Record(a), Value::Record(b)) => {
            let (left, right) = (by_name(a), by_name(b));
            if !left.iter().map(|field| field.0).eq(right.iter().map(|field| field.0)) {
                return fail(format!(
                    "cannot compare records with different fields: {} and {}",
                    a.names.join(", "),
                    b.names.join(", ")
                ));
            }
            left.iter().zip(right).try_for_each(|(a, b)| require_comparable(a.1, b.1))
        }
        _ if a.kind().is_some() && a.kind() == b.kind() => {
            let (left, right) = (a.items().unwrap_or_default(), b.items().unwrap_or_default());
            poll()?;
            left.iter().zip(right).try_for_each(|(a, b)| require_comparable(a, b))
        }
        _ if a.kind().is_none() && b.kind().is_none() && a.rank() == b.rank() => Ok(()),
        _ if a.series().is_some() && b.series().is_some() => Ok(()),
        _ => {
            let error = Error::new(format!("cannot compare {} with {}", a.described(), b.described()));
            Err(match (a, b) {
                _ if a.kind().is_some() && b.kind().is_some() => {
                    error.with_help("convert one of them with list(...) or set(...)")
                }
                (Value::Ideal(_), Value::Monomial(u)) | (Value::Monomial(u), Value::Ideal(_)) => {
                    error.with_help(format!("write ideal({u})"))
                }
                _ => error,
            })
        }
    }
}
