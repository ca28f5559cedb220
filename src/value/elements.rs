//! Reading the elements of lists and sets, lazy or not.

use std::any::Any;
use std::borrow::Cow;

use num_bigint::BigInt;
use ssq_core::runtime::{poll, reserve_in};

use super::jobs::gather_slice;
use super::types::{Flow, Gather, Value};
use crate::error::{Error, Result, fail};

impl Gather for Vec<Value> {
    fn add(&mut self, value: Value) -> Result<()> {
        self.push(value);
        Ok(())
    }
}

/// The gatherer that a stream hands back is the one it was given.
fn gathered<G: Gather>(gather: Box<dyn Gather>) -> Result<G> {
    (gather as Box<dyn Any>)
        .downcast()
        .map(|gather| *gather)
        .map_err(|_| Error::new("internal error: a stream changed its gatherer"))
}

impl Value {
    fn not_a_collection(&self) -> Error {
        self.mismatch("a list or a set")
    }

    /// Gives each stretch of elements to a new gatherer, in parallel, and the gatherers to `consume` in order.
    pub(crate) fn fold<G: Gather>(
        &self,
        start: impl Fn() -> G + Sync,
        mut consume: impl FnMut(G) -> Result<Flow>,
    ) -> Result<()> {
        self.fold_boxed(&|| Box::new(start()), &mut |gather| consume(gathered(gather)?))
    }

    fn fold_boxed(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        match self {
            Self::Lazy(stream) => stream.fold(start, consume),
            other => gather_slice(other.items().ok_or_else(|| other.not_a_collection())?, start, consume),
        }
    }

    /// Hands the elements to `consume` in order, a stretch at a time, until it breaks.
    pub(crate) fn batches(&self, consume: &mut dyn FnMut(Vec<Self>) -> Result<Flow>) -> Result<()> {
        self.fold(Vec::new, consume)
    }

    /// Shows each element to `visit`, on this thread, until it breaks.
    pub(crate) fn for_each(&self, mut visit: impl FnMut(Self) -> Result<Flow>) -> Result<()> {
        self.for_each_dyn(&mut visit)
    }

    fn for_each_dyn(&self, visit: &mut dyn FnMut(Self) -> Result<Flow>) -> Result<()> {
        let mut each = |values: &mut dyn Iterator<Item = Self>| {
            for value in values {
                poll()?;
                if visit(value)?.is_break() {
                    return Ok(Flow::Break(()));
                }
            }
            Ok(Flow::Continue(()))
        };
        match self.items() {
            Some(items) => each(&mut items.iter().cloned()).map(drop),
            None => self.batches(&mut |values| each(&mut values.into_iter())),
        }
    }

    /// All the elements, in memory.
    pub(crate) fn to_items(&self) -> Result<Cow<'_, [Self]>> {
        if let Some(items) = self.items() {
            return Ok(Cow::Borrowed(items));
        }
        let mut all = Vec::new();
        self.batches(&mut |mut values| {
            poll()?;
            reserve_in(&mut all, values.len())?;
            all.append(&mut values);
            Ok(Flow::Continue(()))
        })?;
        Ok(Cow::Owned(all))
    }

    pub(crate) fn count(&self) -> Result<BigInt> {
        match self {
            Self::Lazy(stream) => stream.count(),
            other => other.items().map(|items| items.len().into()).ok_or_else(|| other.not_a_collection()),
        }
    }

    /// The same value with nothing lazy in it.
    #[inline]
    pub(crate) fn forced(self) -> Result<Self> {
        if self.holds_lazy() { self.worked_out() } else { Ok(self) }
    }

    fn worked_out(self) -> Result<Self> {
        let all = |values: Vec<Self>| values.into_iter().map(Self::forced).collect::<Result<Vec<_>>>();
        match (&self, self.kind()) {
            (Self::Record(record), _) => Self::record(record.names.clone(), all(record.values.clone())?),
            (_, Some(kind)) => Self::collection(kind, all(self.to_items()?.into_owned())?),
            _ => Ok(self),
        }
    }

    /// `self[index]`: an element, or a record's field by its name.
    pub(crate) fn index(&self, index: &Self) -> Result<Self> {
        if let (Self::Record(_), Self::Text(name)) = (self, index) {
            return self.field(name);
        }
        if index.kind().is_some() && self.kind().is_some() {
            return self.picked(&index.to_sequence()?);
        }
        let position = match index {
            Self::Integer(position @ 0..) => *position as u64,
            other => other
                .to_size()
                .map_err(|error| error.with_help("indices count from 0; the last element is last(xs)"))?,
        };
        let (mut passed, mut found) = (0, None);
        if let Some(items) = self.items() {
            (passed, found) = (items.len() as u64, usize::try_from(position).ok().and_then(|i| items.get(i)).cloned());
        } else if let Self::Lazy(stream) = self
            && let Some(known) = stream.remembered(position)
        {
            return Ok(known);
        } else {
            self.batches(&mut |values| {
                found = usize::try_from(position - passed).ok().and_then(|i| values.get(i)).cloned();
                passed += values.len() as u64;
                Ok(if found.is_some() { Flow::Break(()) } else { Flow::Continue(()) })
            })?;
        }
        found.or_else(|| matches!(self, Self::Betti(_)).then_some(Self::Integer(0))).ok_or_else(|| {
            Error::new(format!(
                "index {} is out of range: there are {passed} elements",
                index.printed().unwrap_or_default()
            ))
            .with_help("indices count from 0")
        })
    }

    /// The list of the elements at some positions.
    fn picked(&self, positions: &[Self]) -> Result<Self> {
        let end = positions
            .iter()
            .try_fold(0, |end, position| position.to_size().map(|own| own.saturating_add(1).max(end)))?;
        // A lazy value is worked out once, as far as the last position.
        let mut start = Vec::new();
        if self.items().is_none() && end > 0 {
            self.batches(&mut |mut values| {
                reserve_in(&mut start, values.len())?;
                start.append(&mut values);
                Ok(if start.len() as u64 >= end { Flow::Break(()) } else { Flow::Continue(()) })
            })?;
        }
        let source = if self.items().is_none() { Self::list(start)? } else { self.clone() };
        Self::list(positions.iter().map(|position| source.index(position)).collect::<Result<Vec<_>>>()?)
    }

    pub(crate) fn field(&self, name: &str) -> Result<Self> {
        let Self::Record(record) = self else {
            return Err(self.mismatch(&format!("a record with the field `{name}`")));
        };
        record
            .get(name)
            .cloned()
            .map_or_else(|| fail(format!("no field `{name}`: the record has {}", record.names.join(", "))), Ok)
    }
}
