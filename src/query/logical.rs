//! The logical plan: a query as it was written, with an origin and steps. Building one runs nothing.

use std::sync::Arc;

use ssq_core::{Direction, Family};

use super::cutoffs::DEEPEST_QUERY;
use super::key::{Among, Key, Keys, or_itself};
use super::plan::KeptResults;
use crate::error::Result;
use crate::value::{Kind, Names, Value};

#[derive(Clone)]
pub(super) enum Origin {
    /// A family, with the call that made it.
    Family(Family, Arc<str>),
    /// A collection in memory or in a file.
    Value(Value),
    /// Sets, each as a query and as a value.
    Union(Vec<(Query, Value)>),
}

#[derive(Clone)]
pub(super) enum Step {
    /// Keeps the elements for which the key has this truth value.
    Filter(Arc<dyn Key>, bool),
    Map(Arc<dyn Key>),
    Select(Names, Arc<Keys>),
    Take(u64),
    /// Leaves out the first so many.
    Skip(u64),
    Shard {
        index: u64,
        parts: u64,
    },
    /// This step and the next read all their input, so they keep their result.
    Sort(Arc<Keys>, KeptResults),
    Best(Arc<dyn Key>, Direction, KeptResults),
}

#[derive(Clone)]
pub(crate) struct Query {
    pub(super) origin: Origin,
    pub(super) steps: Vec<Step>,
    pub(super) kind: Kind,
    /// How many other queries it asks about membership, one inside another.
    pub(super) depth: usize,
}

/// What is wanted of a query.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    List,
    Count,
    /// Whether a given value is an element.
    Member,
    /// The named verb stops at the first element, or at the first for which the condition has this truth value.
    Search(&'static str, Option<(&'a Arc<dyn Key>, bool)>),
    Product(Option<&'a Arc<dyn Key>>),
    Sum(Option<&'a Arc<dyn Key>>),
    Extreme(Option<&'a Arc<dyn Key>>, Direction),
    Tally(&'a Keys),
    Group(&'a Keys),
    Distinct,
    Sample,
    Last,
}

impl Query {
    pub(crate) fn family(family: Family, call: &str) -> Self {
        Self { origin: Origin::Family(family, call.into()), steps: Vec::new(), kind: Kind::Set, depth: 0 }
    }

    pub(super) fn over(value: Value, kind: Kind) -> Self {
        Self { origin: Origin::Value(value), steps: Vec::new(), kind, depth: 0 }
    }

    fn then(mut self, step: Step) -> Self {
        self.steps.push(step);
        self
    }

    pub(crate) fn filter(self, key: &Arc<dyn Key>, wanted: bool) -> Self {
        self.then(Step::Filter(key.clone(), wanted))
    }

    pub(crate) fn map(self, key: &Arc<dyn Key>) -> Self {
        self.then(Step::Map(key.clone())).listed()
    }

    pub(crate) fn select(self, names: Names, keys: &Keys) -> Self {
        self.then(Step::Select(names, keys.into())).listed()
    }

    pub(crate) fn take(self, count: u64) -> Self {
        self.then(Step::Take(count))
    }

    pub(crate) fn skip(self, count: u64) -> Self {
        self.then(Step::Skip(count))
    }

    pub(crate) fn sort(self, keys: &Keys) -> Self {
        let keys = if keys.is_empty() { [or_itself(None)].into() } else { keys.into() };
        self.then(Step::Sort(keys, KeptResults::default())).listed()
    }

    pub(crate) fn best(self, key: &Arc<dyn Key>, direction: Direction) -> Self {
        self.then(Step::Best(key.clone(), direction, KeptResults::default()))
    }

    /// The same elements in the same order, as a list.
    pub(crate) fn listed(self) -> Self {
        Self { kind: Kind::List, ..self }
    }

    /// The elements that are in `other`, or with `wanted` false those that are not. `other` was made from `query`.
    pub(crate) fn among(mut self, (query, other): (Self, Value), wanted: bool) -> Result<Self> {
        let (depth, other) = match query.depth {
            depth @ ..DEEPEST_QUERY => (depth + 1, other.for_lookup()?),
            _ => (0, other.forced()?),
        };
        self.depth = self.depth.max(depth);
        Ok(self.filter(&(Arc::new(Among(other)) as Arc<dyn Key>), wanted))
    }

    /// The union of sets, each given as a query and as the value it was made from.
    pub(crate) fn union(sets: [(Self, Value); 2]) -> Result<Self> {
        let (mut parts, mut depth) = (Vec::new(), 0);
        for (query, value) in sets {
            match query.origin {
                Origin::Union(inner) if query.steps.is_empty() => {
                    depth = depth.max(query.depth);
                    parts.extend(inner);
                }
                _ if query.depth < DEEPEST_QUERY => {
                    depth = depth.max(query.depth + 1);
                    parts.push((query, value));
                }
                _ => {
                    let listed = value.forced()?;
                    parts.push((Self::over(listed.clone(), Kind::Set), listed));
                }
            }
        }
        Ok(Self { origin: Origin::Union(parts), steps: Vec::new(), kind: Kind::Set, depth })
    }

    /// Whether testing a value alone tells if it is an element.
    pub(super) fn knows_members(&self) -> bool {
        let origin = match &self.origin {
            Origin::Family(..) => true,
            Origin::Value(Value::Lazy(stream)) => stream.knows_members(),
            Origin::Value(value) => value.items().is_some() && value.kind() == Some(Kind::Set),
            Origin::Union(sets) => sets.iter().all(|(set, _)| set.knows_members()),
        };
        origin && self.steps.iter().all(|step| matches!(step, Step::Filter(..) | Step::Sort(..)))
    }
}
