//! The set of the Hilbert series of a vast family: its size is known at once, and it is listed only if it is read.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use ssq_core::Ring;

use super::cutoffs::LARGEST_LISTED_SET;
use super::logical::{Goal, Query};
use super::plan::{Plan, keep_all};
use super::shape::Shape;
use crate::error::Result;
use crate::value::{Digest, Flow, Gather, Kind, Stream, Value, gather_slice};

struct SeriesSet {
    query: Query,
    count: BigInt,
    listed: OnceLock<Value>,
}

impl Query {
    /// The set of the elements.
    pub(crate) fn distinct(&self) -> Result<Value> {
        let plan = self.plan(Goal::Distinct)?;
        match plan.number_of_series()?.filter(|count| *count > LARGEST_LISTED_SET.into()) {
            Some(count) => Ok(Value::Lazy(Arc::new(SeriesSet { query: self.clone(), count, listed: OnceLock::new() }))),
            None => plan.listed_set(),
        }
    }
}

impl Plan {
    /// The size of the set, if its elements are the Hilbert series of a family with an almost lexsegment ideal for each.
    fn number_of_series(&self) -> Result<Option<BigInt>> {
        let is_whole = self.phases.is_empty() && self.last.contradiction.is_none() && keep_all(&self.last.stages);
        let family =
            self.last.family.as_ref().filter(|_| is_whole && matches!(self.finish.keys[0].shape, Shape::HilbertSeries));
        Ok(family.and_then(|family| family.almost_lex()).map(|almost_lex| almost_lex.count()).transpose()?)
    }

    fn listed_set(&self) -> Result<Value> {
        let rows = self.open()?.tally(&self.finish.keys, &self.finish.way)?;
        Value::set(rows.into_iter().flat_map(|(element, _)| element).collect::<Vec<_>>())
    }
}

impl SeriesSet {
    fn listed(&self) -> Result<&Value> {
        if let Some(listed) = self.listed.get() {
            return Ok(listed);
        }
        let listed = self.query.plan(Goal::Distinct)?.listed_set()?;
        Ok(self.listed.get_or_init(|| listed))
    }
}

impl Stream for SeriesSet {
    fn kind(&self) -> Kind {
        Kind::Set
    }

    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        gather_slice(self.listed()?.items().unwrap_or_default(), start, consume)
    }

    fn count(&self) -> Result<BigInt> {
        Ok(self.count.clone())
    }

    fn contains(&self, value: &Value) -> Result<Option<bool>> {
        self.listed()?.contains(value).map(Some)
    }

    fn remembered(&self, position: u64) -> Option<Value> {
        self.listed.get()?.items()?.get(usize::try_from(position).ok()?).cloned()
    }

    fn rings(&self) -> Vec<Ring> {
        Vec::new()
    }

    fn describe(&self) -> String {
        format!("set({})", self.query.describe(None))
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        self.listed()?.digest(digest)
    }
}
