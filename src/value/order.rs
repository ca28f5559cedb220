//! The total order on values that hold nothing lazy, by which sets, `sort` and `tally` arrange them.
//!
//! Values that `==` finds equal are equal here too. So a power of a ring's variable `z` takes the place of that
//! polynomial, and the other monomials of its degree stand before or after all polynomials of that degree.

use std::cmp::Ordering;

use num_traits::Signed;
use ssq_core::Monomial;
use ssq_core::runtime::reserve;

use super::comparable::require_sortable;
use super::types::{Collection, Kind, Record, Value};
use crate::error::Result;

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
pub(crate) fn sort_checked<T>(items: &mut Vec<T>, key: fn(&T) -> &[Value]) -> Result<()> {
    reserve(items.len() * (size_of::<T>() + 64))?;
    let order = sorted_places(items.iter().map(key).collect())?;
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|place| unsorted[place].take()));
    Ok(())
}

/// The places of the keys in ascending order. The sort is compiled once, whatever the keys belong to.
fn sorted_places(keys: Vec<&[Value]>) -> Result<Vec<usize>> {
    if let Some(places) = sorted_places_of_words(&keys).or_else(|| sorted_places_of_series(&keys)) {
        return Ok(places);
    }
    let padded = keys.iter().copied().flatten().any(Value::needs_padding);
    let mut placed: Vec<(&[Value], usize)> = keys.into_iter().zip(0..).collect();
    placed.sort_by(|a, b| if padded { padded_rows(a.0, b.0) } else { plain_rows(a.0, b.0) });
    for pair in placed.windows(2) {
        pair[0].0.iter().zip(pair[1].0).try_for_each(|(a, b)| require_sortable(a, b))?;
    }
    Ok(placed.into_iter().map(|(_, place)| place).collect())
}

/// The same, if every row is one machine word, or every row two. Copies of those sort without following a pointer.
fn sorted_places_of_words(keys: &[&[Value]]) -> Option<Vec<usize>> {
    let (mut placed, length) = (Vec::new(), keys.first()?.len());
    for (place, row) in keys.iter().enumerate() {
        placed.push(match **row {
            [Value::Integer(only)] if length == 1 => (only, 0, place),
            [Value::Integer(first), Value::Integer(second)] if length == 2 => (first, second, place),
            _ => return None,
        });
    }
    placed.sort_by_key(|&(first, second, _)| (first, second));
    Some(placed.iter().map(|&(_, _, place)| place).collect())
}

/// The same, if every row is one series. Their keys lie side by side, and the series themselves all over the memory.
fn sorted_places_of_series(keys: &[&[Value]]) -> Option<Vec<usize>> {
    let (mut bytes, mut ends, mut shared) = (Vec::new(), vec![0], None);
    for row in keys {
        let [value @ Value::Series(series)] = row else { return None };
        let power = series.value.append_sort_key(&mut bytes)?;
        if *shared.get_or_insert(power) != power || require_sortable(&keys[0][0], value).is_err() {
            return None;
        }
        ends.push(bytes.len());
    }
    let mut placed: Vec<(&[u8], usize)> = ends.windows(2).map(|ends| &bytes[ends[0]..ends[1]]).zip(0..).collect();
    placed.sort_unstable();
    Some(placed.iter().map(|&(_, place)| place).collect())
}

/// The order in which [`sort_checked`] puts two rows of keys.
pub(crate) fn sorting_order(a: &[Value], b: &[Value]) -> Ordering {
    if a.iter().chain(b).any(Value::needs_padding) { padded_rows(a, b) } else { plain_rows(a, b) }
}

/// The lexicographic order. This is the inner loop of sorting, where zipped iterators would cost a call.
#[inline]
fn plain_rows(a: &[Value], b: &[Value]) -> Ordering {
    for place in 0..a.len().min(b.len()) {
        let order = a[place].cmp(&b[place]);
        if order.is_ne() {
            return order;
        }
    }
    a.len().cmp(&b.len())
}

/// The lexicographic order of vectors that go on with zeros.
fn padded_rows(a: &[Value], b: &[Value]) -> Ordering {
    const ZERO: &Value = &Value::Integer(0);
    let place = |i: usize| padded(a.get(i).unwrap_or(ZERO), b.get(i).unwrap_or(ZERO));
    (0..a.len().max(b.len())).map(place).find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
}

fn padded(a: &Value, b: &Value) -> Ordering {
    match (a.items().zip(b.items()), a, b) {
        (Some((left, right)), ..) if a.kind() == Some(Kind::List) && b.kind() == a.kind() => padded_rows(left, right),
        (_, Value::Record(a), Value::Record(b)) => {
            let (left, right) = (a.by_name(), b.by_name());
            let mut fields = left.iter().zip(&right).map(|(a, b)| a.0.cmp(b.0).then_with(|| padded(a.1, b.1)));
            fields.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
        }
        _ => a.cmp(b),
    }
}

/// The classes of values, in their order. Only values of one class can be equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Unordered,
    Boolean,
    /// Numbers, polynomials, series and monomials.
    Algebraic,
    Parametric,
    Text,
    Ring,
    Ideal,
    Set,
    List,
    Record,
}

impl Value {
    /// The set of these values, sorted.
    pub(crate) fn set(items: impl IntoIterator<Item = Self>) -> Result<Self> {
        Self::collection(Kind::Set, sorted_and_thinned(items.into_iter().collect())?)
    }

    /// The set that these values make in braces. It remembers them as they stand, for [`Self::to_sequence`].
    pub(crate) fn braces(items: Vec<Self>) -> Result<Self> {
        Self::typed_set(sorted_and_thinned(items.clone())?, items, false)
    }

    /// The same for values that were listed one by one, which [`Self::literal_entries`] gives back.
    pub(crate) fn literal_braces(items: Vec<Self>) -> Result<Self> {
        Self::typed_set(sorted_and_thinned(items.clone())?, items, true)
    }

    /// The set of these values, which hold nothing lazy, in the order of their first occurrences.
    pub(crate) fn distinct(items: Vec<Self>) -> Result<Self> {
        let mut placed: Vec<(usize, Self)> = items.into_iter().enumerate().collect();
        sort_checked(&mut placed, |(_, item)| std::slice::from_ref(item))?;
        placed.dedup_by(|later, first| later.1 == first.1);
        placed.sort_by_key(|(place, _)| *place);
        Self::collection(Kind::Set, placed.into_iter().map(|(_, item)| item).collect())
    }

    pub(super) fn class(&self) -> Class {
        match self {
            Self::Nothing | Self::Lazy(_) | Self::Function(_) => Class::Unordered,
            Self::Boolean(_) => Class::Boolean,
            Self::Integer(_) | Self::Rational(_) | Self::Polynomial(_) | Self::Series(_) | Self::Monomial(_) => {
                Class::Algebraic
            }
            Self::Parametric(_) => Class::Parametric,
            Self::Text(_) => Class::Text,
            Self::Ring(_) => Class::Ring,
            Self::Ideal(_) => Class::Ideal,
            Self::Collection(collection) if collection.kind == Kind::Set => Class::Set,
            Self::Betti(_) | Self::Collection(_) => Class::List,
            Self::Record(_) => Class::Record,
        }
    }

    /// Whether it holds a Betti vector with a negative entry, beside which the zeros past another's end matter.
    fn needs_padding(&self) -> bool {
        if let Self::Betti(entries) = self {
            entries.iter().any(|entry| *entry < Self::Integer(0))
        } else if let Self::Record(record) = self {
            record.values.iter().any(Self::needs_padding)
        } else {
            self.items().is_some_and(|items| items.iter().any(Self::needs_padding))
        }
    }

    /// The degree of an algebraic value that grows, and whether it stands before the polynomials of that degree,
    /// among them, or after them.
    pub(super) fn place_among_polynomials(&self) -> (u64, Ordering) {
        if let Self::Monomial(u) = self {
            return (u.degree(), side_of_indeterminate(u));
        }
        let growth = self.series().and_then(|series| {
            let (numerator, power) = series.parts();
            let (degree, leading) = numerator.terms().next_back()?;
            (leading.is_positive() == power.is_multiple_of(2)).then(|| degree.saturating_sub(power as u64))
        });
        (growth.unwrap_or(0), Ordering::Equal)
    }
}

fn sorted_and_thinned(items: Vec<Value>) -> Result<Vec<Value>> {
    let mut items = items.into_iter().map(Value::forced).collect::<Result<Vec<_>>>()?;
    if let [only] = items.as_slice() {
        only.require_data()?;
    }
    sort_checked(&mut items, std::slice::from_ref)?;
    items.dedup();
    Ok(items)
}

/// How `u` compares, in lex order, with the power of its ring's `z`, or else `t`, that has the same degree.
fn side_of_indeterminate(u: &Monomial) -> Ordering {
    let place = |letter: &str| u.ring().variables().iter().position(|name| name == letter);
    match place("z").or_else(|| place("t")) {
        _ if u.degree() == 0 => Ordering::Equal,
        Some(place) if u.exponents()[..place].iter().all(|&e| e == 0) => {
            u64::from(u.exponents()[place]).cmp(&u.degree())
        }
        _ => Ordering::Greater,
    }
}

fn algebraic_order(a: &Value, b: &Value) -> Ordering {
    if matches!(a, Value::Monomial(_)) || matches!(b, Value::Monomial(_)) {
        let (own, other) = (a.place_among_polynomials(), b.place_among_polynomials());
        match (a, b) {
            _ if own != other => return own.cmp(&other),
            (Value::Monomial(u), Value::Monomial(v)) if own.1.is_ne() => {
                return (u.exponents(), u.ring().variables()).cmp(&(v.exponents(), v.ring().variables()));
            }
            _ => {}
        }
    }
    match a.polynomial().zip(b.polynomial()) {
        Some((p, q)) => p.cmp(&q),
        None => a.series().cmp(&b.series()),
    }
}

impl Record {
    pub(super) fn by_name(&self) -> Vec<(&str, &Value)> {
        let mut fields: Vec<_> = self.names.iter().map(|name| &**name).zip(&self.values).collect();
        fields.sort_by_key(|field| field.0);
        fields
    }
}

/// Most values that are compared are machine words, which need no call.
impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) { a.cmp(b) } else { self.cmp_rarer(other) }
    }
}

impl Value {
    fn cmp_rarer(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Ideal(a), Self::Ideal(b)) => a.cmp(b),
            (Self::Series(a), Self::Series(b)) => a.value.cmp(&b.value),
            (Self::Monomial(u), Self::Monomial(v)) if u.ring() == v.ring() => {
                (u.degree(), u.exponents()).cmp(&(v.degree(), v.exponents()))
            }
            _ if self.class() != other.class() => self.class().cmp(&other.class()),
            (Self::Boolean(a), Self::Boolean(b)) => a.cmp(b),
            (Self::Parametric(p), Self::Parametric(q)) => p.cmp(q),
            (Self::Text(a), Self::Text(b)) => str::cmp(a, b),
            (Self::Ring(a), Self::Ring(b)) => {
                (a.variables().len(), a.variables()).cmp(&(b.variables().len(), b.variables()))
            }
            (Self::Collection(a), Self::Collection(b)) => a.in_order().cmp(b.in_order()),
            (Self::Record(a), Self::Record(b)) => a.by_name().cmp(&b.by_name()),
            _ if self.class() == Class::Algebraic => algebraic_order(self, other),
            _ => self.items().cmp(&other.items()),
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
