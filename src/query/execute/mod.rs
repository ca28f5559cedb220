//! Runs a plan.
//!
//! Each phase turns a [`Pipeline`] into the feed of the next. A verb gets the last pipeline with the way that the plan
//! gives it, and `attempts` runs the methods of that way in order. If a key fails for some class of ideals, they are
//! visited, which finds the first ideal to raise the error.

mod attempts;
mod best;
mod classes;
mod count;
mod extreme;
mod leap;
mod reduce;
mod representatives;
mod sample;
mod shard;
mod sort;
mod tally;
mod visit;

pub(super) use tally::Groups;

use num_bigint::BigInt;

use super::cutoffs::DEEPEST_QUERY;
use super::plan::{Barrier, Feed, Kept, Pass, Pipeline, Plan, Producer, Stage, Way, conditions};
use crate::error::{Error, Result, fail};
use crate::value::{Kind, Value};

impl Plan {
    /// Runs the phases, and gives the pipeline of the last pass.
    pub(super) fn open(&self) -> Result<Pipeline> {
        let mut resumed = self.phases.iter().enumerate().rev();
        let (done, mut feed) = match resumed.find_map(|(i, phase)| Some((i + 1, phase.barrier.kept()?.get()?.clone())))
        {
            Some(resumed) => resumed,
            None => (0, self.source.open()?),
        };
        for phase in &self.phases[done..] {
            feed = phase.barrier.run(phase.pass.over(feed)?)?;
            if feed.depth() > DEEPEST_QUERY {
                feed = Feed::Value(Pipeline::of(feed).collect(Kind::List)?);
            }
        }
        self.last.over(feed)
    }
}

impl Producer {
    fn open(&self) -> Result<Feed> {
        Ok(match self {
            Self::Family(family, _) => Feed::Family(family.clone(), None),
            Self::Collection(value) => Feed::Value(value.clone()),
            Self::Union(plans) => Feed::Chain(plans.iter().map(Plan::open).collect::<Result<_>>()?),
        })
    }
}

impl Pass {
    fn over(&self, mut feed: Feed) -> Result<Pipeline> {
        if self.contradiction.is_some() {
            feed = Feed::empty()?;
        }
        if let (Feed::Family(family, _), Some(narrowed), true) = (&mut feed, &self.family, self.is_known) {
            *family = narrowed.clone();
        } else if let Feed::Family(family, _) = &mut feed {
            for (condition, shape) in &self.pushed {
                let Some(narrowed) = family.restricted(condition.clone()) else {
                    return fail(format!("internal error: the search cannot enforce {shape}"));
                };
                *family = narrowed;
            }
        }
        Ok(Pipeline { feed, stages: self.stages.clone(), leap: self.leap.clone() })
    }
}

impl Barrier {
    fn kept(&self) -> Option<&Kept> {
        match self {
            Self::Sort { kept, first: None, .. } | Self::Best { kept, .. } => Some(kept),
            Self::Sort { .. } | Self::Take(_) | Self::Skip(..) | Self::Shard(_) => None,
        }
    }

    fn run(&self, input: Pipeline) -> Result<Feed> {
        let feed = match self {
            Self::Take(count) => input.take(*count),
            Self::Skip(count, way) => input.skip(*count, way)?,
            Self::Shard(cut) => input.feed.shard(cut)?,
            Self::Sort { keys, first: Some(count), way, .. } => Feed::Value(input.smallest(keys, *count, way)?),
            Self::Sort { keys, first: None, .. } => Feed::Value(input.sorted(keys)?),
            Self::Best { key, direction, way, leaves, .. } => input.best(key, *direction, way, *leaves)?,
        };
        Ok(self.kept().map_or(feed.clone(), |kept| kept.get_or_init(|| feed).clone()))
    }
}

impl Feed {
    fn empty() -> Result<Self> {
        Value::collection(Kind::List, Vec::new()).map(Self::Value)
    }

    /// How many feeds lie inside one another here.
    fn depth(&self) -> usize {
        match self {
            Self::Range(inner, _) => 1 + inner.feed.depth(),
            Self::Chain(pipelines) => 1 + pipelines.iter().map(|inner| inner.feed.depth()).max().unwrap_or(0),
            Self::Family(..) | Self::Value(_) => 0,
        }
    }
}

impl Pipeline {
    fn new(feed: Feed, stages: Vec<Stage>) -> Self {
        Self { feed, stages, leap: None }
    }

    fn of(feed: Feed) -> Self {
        Self::new(feed, Vec::new())
    }

    /// The family, if the pipeline goes through all of it.
    fn whole_family(&self) -> Option<&ssq_core::Family> {
        if let Feed::Family(family, None) = &self.feed { Some(family) } else { None }
    }

    fn is_filtered(&self) -> bool {
        conditions(&self.stages).next().is_some()
    }

    /// All but the first `count` elements that come out of the stages.
    fn skip(self, count: u64, way: &Way) -> Result<Feed> {
        let rest = self.without_visit(way, &mut |family, question, method| {
            let size: BigInt = family.answer(method, question)?.into_values().sum();
            require_exact(count, &size)?;
            Ok(Some(family.slice(count.into()..size)?))
        })?;
        Ok(rest.map_or_else(|| Feed::Range(Box::new(self), count..u64::MAX), |rest| Feed::Family(rest, None)))
    }

    /// The first `count` elements that come out of the stages.
    fn take(self, count: u64) -> Feed {
        match self.feed {
            Feed::Family(family, limit) if self.stages.is_empty() => {
                Feed::Family(family, Some(limit.unwrap_or(count).min(count)))
            }
            Feed::Range(inner, range) if self.stages.is_empty() => {
                Feed::Range(inner, range.start..range.end.min(range.start.saturating_add(count)))
            }
            feed => Feed::Range(Box::new(Self { feed, ..self }), 0..count),
        }
    }
}

/// `take` and `drop` hold every number from 2^64 - 1 on as that one. This refuses where the difference would show.
fn require_exact(number: u64, elements: &BigInt) -> Result<()> {
    if number == u64::MAX && *elements >= number.into() {
        return Err(Error::limit(usize::MAX - 1, "elements for take and drop"));
    }
    Ok(())
}
