//! A query as it was written: an origin and steps. Nothing runs until it is planned.

use std::sync::{Arc, OnceLock};

use ssq_core::{Direction, Family};

use super::key::{Among, Itself, Key, Keys};
use super::plan::{Feed, Plan};
use super::reduce::Groups;
use crate::error::Result;
use crate::value::{Kind, Names, Value};

/// Past this nesting, the inner elements are listed, so that running a query needs little stack.
const DEEPEST: usize = 32;

#[derive(Clone)]
pub(super) enum Origin {
    /// With the call that made it.
    Family(Family, Arc<str>),
    /// A collection in memory or in a file.
    Value(Value),
    /// Sets, each as a query and as a value.
    Union(Vec<(Query, Value)>),
}

#[derive(Clone)]
pub(super) enum Step {
    Filter(Arc<dyn Key>, bool),
    Map(Arc<dyn Key>),
    Select(Names, Arc<Keys>),
    Take(u64),
    Shard {
        index: u64,
        parts: u64,
    },
    /// These two read all their input, so they keep their result.
    Sort(Arc<Keys>, Arc<OnceLock<Plan>>),
    Best(Arc<dyn Key>, Direction, Arc<OnceLock<Plan>>),
}

#[derive(Clone)]
pub(crate) struct Query {
    pub(super) origin: Origin,
    pub(super) steps: Vec<Step>,
    pub(super) kind: Kind,
    /// How many other queries it asks about membership, one inside another.
    pub(super) depth: usize,
}

pub(super) fn or_itself(key: Option<&Arc<dyn Key>>) -> Arc<dyn Key> {
    key.cloned().unwrap_or_else(|| Arc::new(Itself))
}

impl Query {
    pub(crate) fn family(family: Family, call: &str) -> Self {
        Self { origin: Origin::Family(family, call.into()), steps: Vec::new(), kind: Kind::Set, depth: 0 }
    }

    pub(super) fn over(value: Value, kind: Kind) -> Self {
        Self { origin: Origin::Value(value), steps: Vec::new(), kind, depth: 0 }
    }

    fn then(mut self, step: Step, kind: Kind) -> Self {
        self.steps.push(step);
        Self { kind, ..self }
    }

    pub(crate) fn filter(self, key: &Arc<dyn Key>, wanted: bool) -> Self {
        let kind = self.kind;
        self.then(Step::Filter(key.clone(), wanted), kind)
    }

    pub(crate) fn map(self, key: &Arc<dyn Key>) -> Self {
        self.then(Step::Map(key.clone()), Kind::List)
    }

    pub(crate) fn select(self, names: Names, keys: &Keys) -> Self {
        self.then(Step::Select(names, keys.into()), Kind::List)
    }

    pub(crate) fn take(self, count: u64) -> Self {
        let kind = self.kind;
        self.then(Step::Take(count), kind)
    }

    /// Whether the best elements are held as a family depends on the memory, and the cuts must not. So they
    /// are cut before any condition that follows.
    pub(crate) fn shard(mut self, index: u64, parts: u64) -> Self {
        let last =
            self.steps.iter().rposition(|step| !matches!(step, Step::Filter(..) | Step::Map(_) | Step::Select(..)));
        let best = last.filter(|&last| matches!(self.steps[last], Step::Best(..)));
        self.steps.insert(best.map_or(self.steps.len(), |best| best + 1), Step::Shard { index, parts });
        self
    }

    pub(crate) fn sort(self, keys: &Keys) -> Self {
        let keys = if keys.is_empty() { [or_itself(None)].into() } else { keys.into() };
        self.then(Step::Sort(keys, Arc::default()), Kind::List)
    }

    pub(crate) fn best(self, key: &Arc<dyn Key>, direction: Direction) -> Self {
        let kind = self.kind;
        self.then(Step::Best(key.clone(), direction, Arc::default()), kind)
    }

    /// The same elements in the same order, as a list.
    pub(crate) fn listed(self) -> Self {
        Self { kind: Kind::List, ..self }
    }

    /// The elements that are in `other`, or with `wanted` false those that are not. `other` was made from `query`.
    pub(crate) fn among(mut self, (query, other): (Self, Value), wanted: bool) -> Result<Self> {
        let (depth, other) = query.for_lookup(other)?;
        self.depth = self.depth.max(depth);
        Ok(self.filter(&(Arc::new(Among(other)) as Arc<dyn Key>), wanted))
    }

    fn for_lookup(&self, value: Value) -> Result<(usize, Value)> {
        Ok(if self.depth < DEEPEST { (self.depth + 1, value.for_lookup()?) } else { (0, value.forced()?) })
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
                _ if query.depth < DEEPEST => {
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

    pub(super) fn origin_plan(&self) -> Result<Plan> {
        Ok(Plan::new(match &self.origin {
            Origin::Family(family, _) => Feed::Family(family.clone(), None),
            Origin::Value(value) => Feed::Value(value.clone()),
            Origin::Union(sets) => {
                let part = |i: usize| {
                    let mut plan = sets[i].0.plan()?;
                    for (_, earlier) in &sets[..i] {
                        plan.filter(&(Arc::new(Among(earlier.clone())) as Arc<dyn Key>), false);
                    }
                    Ok(plan)
                };
                Feed::Chain((0..sets.len()).map(part).collect::<Result<_>>()?)
            }
        }))
    }

    /// Plans the query. The steps that need all their input, or its size, run now.
    pub(super) fn plan(&self) -> Result<Plan> {
        let kept = self.steps.iter().enumerate().rev().find_map(|(i, step)| match step {
            Step::Sort(_, result) | Step::Best(_, _, result) => Some((i + 1, result.get()?.clone())),
            _ => None,
        });
        let (done, mut plan) = kept.map_or_else(|| self.origin_plan().map(|plan| (0, plan)), Ok)?;
        let keep = |result: &OnceLock<Plan>, plan: Plan| result.get_or_init(|| plan).clone();
        for (i, step) in self.steps.iter().enumerate().skip(done) {
            match step {
                Step::Filter(key, wanted) => drop(plan.filter(key, *wanted)),
                Step::Map(key) => plan.map(key),
                Step::Select(names, keys) => plan.select(names, keys),
                Step::Take(count) => plan = plan.take(*count),
                Step::Shard { index, parts } => plan = plan.shard(*index, *parts)?,
                Step::Sort(keys, result) => {
                    plan = match self.steps.get(i + 1) {
                        Some(Step::Take(count)) => Plan::new(Feed::Value(plan.smallest(keys, *count)?)),
                        _ => keep(result, Plan::new(Feed::Value(plan.sorted(keys)?))),
                    }
                }
                Step::Best(key, direction, result) => plan = keep(result, plan.best(key, *direction)?),
            }
            if plan.depth() > DEEPEST {
                plan = Plan::new(Feed::Value(plan.collect(Kind::List)?));
            }
        }
        Ok(plan)
    }

    /// The elements, in memory.
    pub(crate) fn collect(&self) -> Result<Value> {
        self.plan()?.collect(self.kind)
    }

    pub(crate) fn exists(&self) -> Result<bool> {
        self.plan()?.exists()
    }

    pub(crate) fn sum(&self, key: Option<&Arc<dyn Key>>) -> Result<Value> {
        self.plan()?.sum(&or_itself(key))
    }

    pub(crate) fn extreme(&self, key: Option<&Arc<dyn Key>>, direction: Direction) -> Result<Value> {
        self.plan()?.extreme(&or_itself(key), direction)
    }

    pub(crate) fn tally(&self, keys: &Keys) -> Result<Groups<Value>> {
        Ok(self.plan()?.tally(keys)?.into_iter().map(|(keys, count)| (keys, count.into())).collect())
    }

    /// The distinct elements.
    pub(crate) fn distinct(&self) -> Result<Vec<Value>> {
        Ok(self.plan()?.tally(&[or_itself(None)])?.into_iter().flat_map(|(element, _)| element).collect())
    }

    pub(crate) fn group(&self, keys: &Keys) -> Result<Groups<Value>> {
        self.plan()?
            .group(keys)?
            .into_iter()
            .map(|(keys, members)| Ok((keys, Value::collection(self.kind, members)?)))
            .collect()
    }

    pub(crate) fn sample(&self, size: u64, seed: u64) -> Result<Value> {
        self.plan()?.sample(size, seed)
    }
}
