//! A query as a lazy value.

use std::any::Any;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use num_bigint::BigInt;
use ssq_core::runtime::{deeper, within};
use ssq_core::{Direction, Ring};
use web_time::Instant;

use super::cutoffs::LONGEST_START;
use super::explain::collection_in_words;
use super::key::Keys;
use super::logical::{Goal, Origin, Query, Step};
use crate::error::Result;
use crate::value::{Digest, Flow, Gather, Kind, Part, Stream, Value};

struct Lazy {
    query: Query,
    /// The elements as a set, if `in` had to list them.
    members: OnceLock<Value>,
    asked: AtomicBool,
    /// The number of elements, once a query over a family has been counted.
    count: OnceLock<BigInt>,
    /// How often it was indexed, and its first elements.
    start: Mutex<(u32, Value)>,
}

impl From<Query> for Value {
    fn from(query: Query) -> Self {
        let (members, count) = (OnceLock::new(), OnceLock::new());
        Self::Lazy(Arc::new(Lazy { query, members, asked: false.into(), count, start: Mutex::default() }))
    }
}

impl Query {
    /// The query for the elements of any list or set.
    pub(crate) fn of(value: &Value) -> Result<Self> {
        match (value, value.kind()) {
            (Value::Lazy(stream), _) if let Some(lazy) = (&**stream as &dyn Any).downcast_ref::<Lazy>() => {
                Ok(lazy.query.clone())
            }
            (_, Some(kind)) => Ok(Self::over(value.clone(), kind)),
            _ => Err(value.mismatch("a list or a set")),
        }
    }

    /// The result: lazy if `input`, which it was made from, is, and otherwise worked out now.
    pub(crate) fn like(self, input: &Value) -> Result<Value> {
        if matches!(input, Value::Lazy(_)) { Ok(self.into()) } else { self.collect() }
    }

    /// `None` if only listing can tell.
    fn holds(&self, element: &Value) -> Result<Option<bool>> {
        if !self.knows_members() {
            return Ok(None);
        }
        let mut found = match &self.origin {
            Origin::Family(family, _) => match element {
                Value::Ideal(ideal) => family.contains(ideal)?,
                other => return Err(other.mismatch("an ideal")),
            },
            Origin::Value(value) => value.contains(element)?,
            Origin::Union(sets) => {
                sets.iter().try_fold(false, |found, (_, set)| if found { Ok(true) } else { set.contains(element) })?
            }
        };
        for step in &self.steps {
            if let Step::Filter(key, wanted) = step {
                found = found && key.test(element)? == *wanted;
            }
        }
        Ok(Some(found))
    }

    fn describe_origin(&self) -> String {
        match &self.origin {
            Origin::Family(_, call) => call.to_string(),
            Origin::Value(value) => collection_in_words(value),
            Origin::Union(sets) => {
                format!("union({})", sets.iter().map(|(set, _)| set.describe(None)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// The index of the shard at step `masked` is left out, so that all its parts read alike.
    pub(super) fn describe(&self, masked: Option<usize>) -> String {
        let steps = self.steps.iter().enumerate().map(|(i, step)| format!(" |> {}", step.describe(masked == Some(i))));
        self.describe_origin() + &steps.collect::<String>()
    }

    fn last_shard(&self) -> Option<(usize, u64, u64)> {
        let shard = |(i, step): (usize, &Step)| {
            if let Step::Shard { index, parts } = *step { Some((i, index, parts)) } else { None }
        };
        self.steps.iter().enumerate().rev().find_map(shard)
    }

    /// The index of the shard at step `masked` is left out. Keys count by what they compute, not by their text.
    fn digest(&self, masked: Option<usize>, digest: &mut Digest) -> Result<()> {
        digest.add(if self.kind == Kind::Set { "set" } else { "list" });
        match &self.origin {
            Origin::Family(_, call) => digest.add(call),
            Origin::Value(value) => value.digest(digest)?,
            Origin::Union(sets) => {
                digest.add(&format!("union of {}", sets.len()));
                sets.iter().try_for_each(|(set, _)| set.digest(None, digest))?;
            }
        }
        digest.add(&format!("{} steps", self.steps.len()));
        for (i, step) in self.steps.iter().enumerate() {
            digest.add(&step.with_keys(&step.keys().len().to_string(), masked == Some(i)));
            deeper(|| step.keys().iter().try_for_each(|key| key.digest(digest)))?;
        }
        Ok(())
    }
}

impl Step {
    fn keys(&self) -> &Keys {
        match self {
            Self::Filter(key, _) | Self::Map(key) | Self::Best(key, ..) => std::slice::from_ref(key),
            Self::Select(_, keys) | Self::Sort(keys, _) => keys,
            Self::Take(_) | Self::Skip(_) | Self::Shard { .. } => &[],
        }
    }

    pub(super) fn describe(&self, masked: bool) -> String {
        self.with_keys(&self.keys().iter().map(|key| key.text()).collect::<Vec<_>>().join(", "), masked)
    }

    fn with_keys(&self, keys: &str, masked: bool) -> String {
        match self {
            Self::Filter(_, true) => format!("filter({keys})"),
            Self::Filter(_, false) => format!("filter(not ({keys}))"),
            Self::Map(_) => format!("map({keys})"),
            Self::Select(names, _) => format!("select({})", names.join(", ")),
            Self::Take(count) => format!("take({count})"),
            Self::Skip(count) => format!("drop({count})"),
            Self::Shard { parts, .. } if masked => format!("shard(k, {parts})"),
            Self::Shard { index, parts } => format!("shard({index}, {parts})"),
            Self::Sort(..) => format!("sort({keys})"),
            Self::Best(_, Direction::Up, _) => format!("maximize({keys})"),
            Self::Best(_, Direction::Down, _) => format!("minimize({keys})"),
        }
    }
}

impl Stream for Lazy {
    fn kind(&self) -> Kind {
        self.query.kind
    }

    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        self.query.open(Goal::List)?.0.run(start, &|gather, element| gather.add(element.take()?), consume)
    }

    fn count(&self) -> Result<BigInt> {
        if let Some(count) = self.count.get() {
            return Ok(count.clone());
        }
        let count = self.query.count()?;
        // A file is read again each time, since that is how a change to it is noticed.
        let is_fixed = matches!(self.query.origin, Origin::Family(..));
        Ok(if is_fixed { self.count.get_or_init(|| count).clone() } else { count })
    }

    fn knows_members(&self) -> bool {
        self.query.knows_members()
    }

    /// Asked once, it lets the caller search, which may stop early. Asked again, it keeps its elements.
    fn contains(&self, value: &Value) -> Result<Option<bool>> {
        match (self.query.holds(value)?, self.members.get()) {
            (Some(found), _) => Ok(Some(found)),
            (None, Some(members)) => members.contains(value).map(Some),
            (None, None) if !self.asked.swap(true, Relaxed) => Ok(None),
            (None, None) => {
                let members = self.query.collect()?.for_lookup()?;
                self.members.get_or_init(|| members).contains(value).map(Some)
            }
        }
    }

    /// From the fifth lookup on, a miss caches twice as many elements as it needs, so that a loop over a list is linear.
    fn remembered(&self, position: u64) -> Option<Value> {
        let state = || self.start.lock().unwrap_or_else(PoisonError::into_inner);
        let (asked, mut start) = state().clone();
        state().0 = asked.saturating_add(1);
        if asked >= 4 && position < LONGEST_START && start.items().is_none_or(|items| items.len() as u64 <= position) {
            let (first, began) = (|count| self.query.clone().take(count).collect(), Instant::now());
            start = first(position + 1).ok()?;
            // The next element may be far off in a vast family, or not be there at all.
            let patience = began.elapsed() * 8 + Duration::from_millis(5);
            start = within(patience, || first(2 * position + 1)).unwrap_or(start);
            state().1 = start.clone();
        }
        start.items()?.get(usize::try_from(position).ok()?).cloned()
    }

    fn rings(&self) -> Vec<Ring> {
        let mut rings = Vec::new();
        match &self.query.origin {
            Origin::Family(family, _) => rings.push(family.ring().clone()),
            Origin::Value(value) => value.find_rings(&mut rings),
            Origin::Union(sets) => sets.iter().for_each(|(_, set)| set.find_rings(&mut rings)),
        }
        rings
    }

    fn holds_rows(&self) -> bool {
        match self.query.steps.iter().rfind(|step| matches!(step, Step::Map(_) | Step::Select(..))) {
            Some(last) => matches!(last, Step::Select(..)),
            None => matches!(self.query.origin, Origin::Family(..)),
        }
    }

    fn describe(&self) -> String {
        self.query.describe(None)
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        self.query.digest(None, digest)
    }

    fn part(&self) -> Result<Option<Part>> {
        let Some((step, index, of)) = self.query.last_shard() else { return Ok(None) };
        let mut digest = Digest::default();
        self.query.digest(Some(step), &mut digest)?;
        Ok(Some(Part::of_query(index, of, self.query.describe(Some(step)), digest)))
    }
}
