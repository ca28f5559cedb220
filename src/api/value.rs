//! A value as an embedding program sees it.
//!
//! The evaluator's own value type is private, so that it can change. This one wraps it together with the
//! budget of the session that it came from, under which any later work on it runs.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use ssq_core::equations::Parametric;
use ssq_core::runtime::Budget;
use ssq_core::{Ideal, Monomial, Polynomial, Ring, SaturatedIdeal, Series};

use super::limits::Limits;
use crate::error::{Result, fail};
use crate::output::{Format, Layout, abridged};
use crate::store;
use crate::value::Value as Inner;

/// A value of the language. Cloning is cheap.
///
/// A family, and what is made from one, is lazy: the methods that read its elements do the work, under
/// the limits of the session that it came from, and can fail or be cancelled.
///
/// ```
/// let mut session = ssq::Session::new();
/// let table = session.eval("enumerate(3z + 1, PP(3)) |> tally(ngens)")?.expect("a value");
/// let first = table.iter().next().expect("a row")?;
/// assert_eq!(first.field("count").and_then(|count| count.as_i64()), Some(2));
///
/// let mut json = Vec::new();
/// table.write(ssq::Format::Json, &mut json)?;
/// assert_eq!(json, b"[{\"ngens\":3,\"count\":2},{\"ngens\":4,\"count\":1}]\n");
/// # Ok::<(), ssq::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    pub(crate) inner: Inner,
    budget: Option<Budget>,
}

/// A format, and how a table is to fit a screen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    format: Format,
    layout: Layout,
}

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self { format, layout: Layout::default() }
    }
}

impl Style {
    /// Wraps the cells of a table to this many columns.
    #[must_use]
    pub fn width(self, columns: u16) -> Self {
        Self { layout: Layout { width: Some(columns), ..self.layout }, ..self }
    }

    /// Cuts a table with more than twice this many rows to this many, and adds its total if that is quick to get.
    #[must_use]
    pub fn preview(self, rows: u16) -> Self {
        Self { layout: Layout { rows: Some(rows.max(1).into()), ..self.layout }, ..self }
    }
}

impl Value {
    pub(crate) fn new(inner: Inner, budget: &Budget) -> Self {
        Self { inner, budget: Some(budget.clone()) }
    }

    pub(super) fn budget(&self) -> Budget {
        self.budget.clone().unwrap_or_else(|| Limits::default().budget())
    }

    /// The list of these values.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Result<Self> {
        Inner::list(items.into_iter().map(|item| item.into().inner)).map(|inner| Self { inner, budget: None })
    }

    /// The set of these values.
    pub fn set(items: impl IntoIterator<Item = impl Into<Self>>) -> Result<Self> {
        let inner = Self::list(items)?.inner.to_set()?;
        Ok(Self { inner, budget: None })
    }

    /// The record with these fields, in this order. No name may appear twice.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Result<Self> {
        let mut names: Vec<Arc<str>> = Vec::new();
        let mut values = Vec::new();
        for (name, value) in fields {
            if names.iter().any(|other| **other == *name) {
                return fail(format!("the field `{name}` appears twice"));
            }
            names.push(name.into());
            values.push(value.inner);
        }
        Ok(Self { inner: Inner::record(names.into(), values)?, budget: None })
    }

    /// A value that was found inside this one.
    fn part(&self, inner: &Inner) -> Self {
        Self { inner: inner.clone(), budget: self.budget.clone() }
    }

    /// The type in words, such as "an ideal".
    pub fn type_name(&self) -> &'static str {
        self.inner.type_name()
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        self.inner.to_boolean().ok()
    }

    /// The integer that it equals, if that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Inner::Integer(small) = self.inner { Some(small) } else { self.as_integer()?.try_into().ok() }
    }

    /// The integer that it equals.
    pub fn as_integer(&self) -> Option<BigInt> {
        self.inner.to_integer().ok()
    }

    /// The number that it equals.
    pub fn as_rational(&self) -> Option<BigRational> {
        self.inner.to_number().ok()
    }

    /// The string, if it is one.
    pub fn as_str(&self) -> Option<&str> {
        self.inner.to_text().ok()
    }

    /// The ring, if it is one.
    pub fn as_ring(&self) -> Option<&Ring> {
        if let Inner::Ring(ring) = &self.inner { Some(ring) } else { None }
    }

    /// The monomial, if it is one.
    pub fn as_monomial(&self) -> Option<&Monomial> {
        if let Inner::Monomial(monomial) = &self.inner { Some(monomial) } else { None }
    }

    /// The polynomial, if it is one.
    pub fn as_polynomial(&self) -> Option<&Polynomial> {
        if let Inner::Polynomial(polynomial) = &self.inner { Some(polynomial) } else { None }
    }

    /// The series, if it is one.
    pub fn as_series(&self) -> Option<&Series> {
        if let Inner::Series(series) = &self.inner { Some(series) } else { None }
    }

    /// The polynomial in parameters, if it is one: an equation of a stratum or a chart, or a generator of its family.
    pub fn as_parametric(&self) -> Option<&Parametric> {
        if let Inner::Parametric(polynomial) = &self.inner { Some(polynomial) } else { None }
    }

    /// The ideal, if it is one.
    pub fn as_ideal(&self) -> Option<&Ideal> {
        if let Inner::Ideal(ideal) = &self.inner { Some(ideal) } else { None }
    }

    /// A field of a record.
    pub fn field(&self, name: &str) -> Option<Self> {
        self.inner.field(name).ok().map(|inner| Self { inner, budget: self.budget.clone() })
    }

    /// The names and values of the fields, if it is a record.
    pub fn fields(&self) -> Option<impl Iterator<Item = (&str, Self)>> {
        let Inner::Record(record) = &self.inner else { return None };
        Some(record.names.iter().zip(&record.values).map(|(name, value)| (&**name, self.part(value))))
    }

    /// The elements, if it is a list or set that is not lazy. [`iter`](Self::iter) reads the lazy ones too.
    pub fn items(&self) -> Option<impl Iterator<Item = Self>> {
        Some(self.inner.items()?.iter().map(|item| self.part(item)))
    }

    /// Whether it is a list or set whose elements are worked out when they are read.
    pub fn is_lazy(&self) -> bool {
        matches!(self.inner, Inner::Lazy(_))
    }

    /// The number of elements of a list or set. A family is counted without being listed.
    pub fn count(&self) -> Result<BigInt> {
        self.budget().run(|| self.inner.count())
    }

    /// The printed form on one line, which reads back as the value.
    pub fn to_source(&self) -> Result<String> {
        self.budget().run(|| self.inner.printed())
    }

    /// A line about it that takes no work: a lazy value is described, and a long one cut short.
    pub fn summary(&self) -> String {
        match &self.inner {
            Inner::Lazy(stream) => stream.describe(),
            Inner::Function(function) => function.describe(),
            Inner::Collection(all)
                if all.items.len() > 12
                    || self.inner.holds_lazy()
                    || self.inner.holds_parametric()
                    || all.items.iter().any(|item| item.kind().is_some()) =>
            {
                format!("{} of {} elements", self.type_name(), all.items.len())
            }
            Inner::Record(record) => format!("a record of {}", record.names.join(", ")),
            Inner::Rational(_) | Inner::Polynomial(_) if self.inner.described() == self.type_name() => {
                format!("{}, too long to show", self.type_name())
            }
            other => abridged(other).unwrap_or_default(),
        }
    }

    /// Writes it in a format, with a line end. Elements are streamed.
    pub fn write(&self, style: impl Into<Style>, out: &mut dyn Write) -> Result<()> {
        let Style { format, layout } = style.into();
        self.budget().run(|| format.write(&self.inner, layout, out))
    }

    /// Writes it to a file in the format of the extension, as the function `save` does.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.budget().run(|| {
            let shard = if let Inner::Lazy(stream) = &self.inner { stream.part()? } else { None };
            store::save(&store::Disk, &self.inner, path, shard)
        })
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary())
    }
}

macro_rules! value_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self { inner: value.into(), budget: None }
            }
        }
    )*};
}
value_from!(
    bool,
    i64,
    u64,
    usize,
    BigInt,
    BigRational,
    &str,
    String,
    Ring,
    Monomial,
    Polynomial,
    Series,
    Parametric,
    Ideal,
    SaturatedIdeal
);

impl From<i32> for Value {
    fn from(value: i32) -> Self {
        i64::from(value).into()
    }
}
