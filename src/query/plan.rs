//! A plan: where the elements come from, and what is then done to each.

use std::ops::Range;
use std::sync::Arc;

use ssq_core::Family;

use super::key::{Compiled, Key, Keys};
use super::pushdown::{condition, conjuncts};
use super::shape::{DEEPEST_SHAPE, LARGEST_SHAPE, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Names, Value};

#[derive(Clone)]
pub(super) enum Feed {
    /// With a limit, only the first so many.
    Family(Family, Option<u64>),
    /// A collection in memory or in a file.
    Value(Value),
    /// The elements of another plan that have these positions.
    Range(Box<Plan>, Range<u64>),
    Chain(Vec<Plan>),
}

#[derive(Clone)]
pub(super) enum Stage {
    /// Keeps the elements for which the key has this truth value.
    Filter(Compiled, bool),
    Map(Compiled),
    Select(Names, Vec<Compiled>),
}

impl Stage {
    /// Whether it is a filter, or a map that has a value for every ideal.
    pub(super) fn cannot_hide_errors(&self) -> bool {
        match self {
            Self::Filter(..) => true,
            Self::Map(key) => key.shape.cannot_fail(),
            Self::Select(_, keys) => keys.iter().all(|key| key.shape.cannot_fail()),
        }
    }
}

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) feed: Feed,
    pub(super) stages: Vec<Stage>,
    /// What an element is after the stages, in terms of the family's ideal.
    pub(super) element: Shape,
}

/// Where the parts of a condition went.
#[derive(Default)]
pub(super) struct Split {
    pub(super) pushed: Vec<Shape>,
    pub(super) tested: Vec<Shape>,
}

impl Plan {
    pub(super) fn new(feed: Feed) -> Self {
        let element = match &feed {
            Feed::Family(family, _) => Shape::Ideal(Box::new(family.clone())),
            _ => Shape::Opaque("it".into()),
        };
        Self { feed, stages: Vec::new(), element }
    }

    pub(super) fn compile(&self, key: &Arc<dyn Key>) -> Compiled {
        let shape = matches!(self.feed, Feed::Family(..)).then(|| key.shape(&self.element));
        let shape = shape
            .filter(|shape| shape.size() <= LARGEST_SHAPE && shape.depth() <= DEEPEST_SHAPE)
            .unwrap_or_else(|| Shape::Opaque(key.text().into()));
        Compiled { key: key.clone(), shape }
    }

    pub(super) fn compile_all(&self, keys: &Keys) -> Vec<Compiled> {
        keys.iter().map(|key| self.compile(key)).collect()
    }

    /// The family, if the plan goes through all of it.
    pub(super) fn whole_family(&self) -> Option<&Family> {
        if let Feed::Family(family, None) = &self.feed { Some(family) } else { None }
    }

    /// Builds what it can of the condition into the search, and leaves a stage for the rest.
    pub(super) fn filter(&mut self, key: &Arc<dyn Key>, wanted: bool) -> Split {
        let (mut all, mut split) = (Vec::new(), Split::default());
        conjuncts(self.compile(key).shape, wanted, &mut all);
        for conjunct in all {
            match self.whole_family().and_then(|family| family.restricted(condition(&conjunct, family.ring())?)) {
                Some(family) => {
                    self.feed = Feed::Family(family, None);
                    split.pushed.push(conjunct);
                }
                None => split.tested.push(conjunct),
            }
        }
        // The cheap ones first. Should one fail, the key itself runs, in the order in which it is written.
        split.tested.sort_by_key(|shape| (!shape.is_measured(), !shape.is_transparent()));
        if let Some(shape) = Shape::chain(Operator::And, split.tested.clone()) {
            self.stages.push(Stage::Filter(Compiled { key: key.clone(), shape }, wanted));
        }
        split
    }

    pub(super) fn map(&mut self, key: &Arc<dyn Key>) {
        let key = self.compile(key);
        self.element = key.shape.clone();
        self.stages.push(Stage::Map(key));
    }

    pub(super) fn select(&mut self, names: &Names, keys: &Keys) {
        let keys = self.compile_all(keys);
        self.element = Shape::Record(names.clone(), keys.iter().map(|key| key.shape.clone()).collect());
        self.stages.push(Stage::Select(names.clone(), keys));
    }

    pub(super) fn take(mut self, count: u64) -> Self {
        let filtered = self.filters().next().is_some();
        match &mut self.feed {
            Feed::Family(_, limit) if !filtered => *limit = Some(limit.unwrap_or(count).min(count)),
            Feed::Range(_, range) if !filtered => range.end = range.end.min(range.start.saturating_add(count)),
            _ => return Self::new(Feed::Range(Box::new(self), 0..count)),
        }
        self
    }

    /// The same plan over `family`, whose ideals are known to pass the conditions.
    pub(super) fn narrowed_to(&self, family: Family) -> Self {
        let maps = self.stages.iter().filter(|stage| !matches!(stage, Stage::Filter(..)));
        Self { feed: Feed::Family(family, None), stages: maps.cloned().collect(), element: self.element.clone() }
    }

    pub(super) fn filters(&self) -> impl Iterator<Item = &Shape> {
        self.stages.iter().filter_map(|stage| if let Stage::Filter(key, _) = stage { Some(&key.shape) } else { None })
    }

    /// Whether leaving the maps out can hide no error.
    pub(super) fn maps_cannot_fail(&self) -> bool {
        self.stages.iter().all(Stage::cannot_hide_errors)
    }

    /// How many plans lie inside one another here.
    pub(super) fn depth(&self) -> usize {
        match &self.feed {
            Feed::Range(inner, _) => 1 + inner.depth(),
            Feed::Chain(plans) => 1 + plans.iter().map(Self::depth).max().unwrap_or(0),
            Feed::Family(..) | Feed::Value(_) => 0,
        }
    }
}
