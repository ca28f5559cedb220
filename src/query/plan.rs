//! The plan: the value that says how a query will run.
//!
//! Elements come from a *source* and go through *passes*. A pass does something to each element on its own. It ends
//! in a *barrier*, which needs the positions of the elements or all of them, or else in the verb that was asked for.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use ssq_core::methods::{Question, Strategy};
use ssq_core::{Condition, Direction, Family};

use super::element::PlannedKey;
use super::shape::Shape;
use crate::value::{Names, Value};

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) source: Producer,
    pub(super) phases: Vec<Phase>,
    pub(super) last: Pass,
    pub(super) finish: Finish,
}

#[derive(Clone)]
pub(super) enum Producer {
    /// A family, with the call that made it.
    Family(Family, Arc<str>),
    Collection(Value),
    /// Plans whose elements follow one another.
    Union(Vec<Plan>),
}

#[derive(Clone)]
pub(super) struct Phase {
    pub(super) pass: Pass,
    pub(super) barrier: Barrier,
    /// The step as it was written.
    pub(super) text: String,
}

/// What can be done with the input of a pass.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Access {
    /// It is any values, which keys are simply run on.
    Values,
    /// It is a stretch of a family, which can only be visited.
    Prefix,
    /// It is a family that answers questions without a visit. For want of memory, a barrier may leave a list of its
    /// ideals instead.
    Questions,
    /// It is a family that can also build conditions into its search.
    Search,
}

#[derive(Clone)]
pub(super) struct Pass {
    pub(super) access: Access,
    /// A family that holds all the ideals which enter the pass and meet its pushed conditions.
    pub(super) family: Option<Family>,
    /// Whether the input is `family` itself, or its start. Otherwise that is known only once a barrier has run.
    pub(super) is_known: bool,
    /// The conditions that the search enforces, each with the shape that it came from.
    pub(super) pushed: Vec<(Condition, Shape)>,
    /// A condition that no ideal meets, if there is one.
    pub(super) contradiction: Option<String>,
    pub(super) stages: Vec<Stage>,
    pub(super) leap: Option<Arc<Leap>>,
}

/// How a visit can go straight to the ideals that pass the first conditions of its pass, by a decision diagram.
pub(super) struct Leap {
    pub(super) conditions: Vec<Shape>,
    /// It has the measures that the conditions read.
    pub(super) question: Question,
    /// The stages without those conditions.
    pub(super) stages: Vec<Stage>,
}

#[derive(Clone)]
pub(super) enum Stage {
    /// Keeps the elements for which the key has this truth value. The shape holds the conjuncts still to be tested.
    Filter(PlannedKey, bool),
    Map(PlannedKey),
    Select(Names, Vec<PlannedKey>),
    /// Replaces the element by the one that entered the pass. It follows the [`Cut::unsieved`] stages, whose maps the
    /// next pass does again.
    Restore,
}

#[derive(Clone)]
pub(super) enum Barrier {
    Take(u64),
    Skip(u64, Way),
    Shard(Box<Cut>),
    Sort { keys: Vec<PlannedKey>, first: Option<u64>, way: Way, kept: Kept },
    Best { key: PlannedKey, direction: Direction, way: Way, leaves: Access, kept: Kept },
}

/// Part `index` of `parts`.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) index: u64,
    pub(super) parts: u64,
    /// The conditions on the regularity and the Betti numbers that narrow the input before it is cut.
    pub(super) sieve: Vec<Shape>,
    /// The stages of the pass before the cut, with the sieve still in them. They run if the sieve raises an error.
    pub(super) unsieved: Vec<Stage>,
    /// If given, the sieve applies only where this family is vast. See `cut`.
    pub(super) only_if_vast: Option<Family>,
    /// If the input is a family.
    pub(super) ranks: Option<Ranks>,
}

#[derive(Clone)]
pub(super) struct Finish {
    /// The verb that was asked for.
    pub(super) verb: &'static str,
    pub(super) keys: Vec<PlannedKey>,
    pub(super) way: Way,
    /// For a verb that takes ideals by their ranks.
    pub(super) ranks: Option<Ranks>,
    /// For a count, the positions of the elements that count.
    pub(super) window: Option<Window>,
}

/// The positions from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub(super) start: u64,
    pub(super) end: Option<u64>,
}

/// How a verb gets its answer.
#[derive(Clone)]
pub(super) enum Way {
    /// The elements are passed on as they come.
    Stream,
    /// The elements are read until one settles the question.
    UntilSettled,
    /// Every element is read.
    Visit,
    /// The source knows its own size.
    Length,
    /// The value in question is tested, and no element is read.
    Membership,
    /// The family is asked a question, whose measures determine the conditions and the keys.
    Strategy(Strategy),
}

/// How the ideals of given ranks are found.
#[derive(Clone)]
pub(super) struct Ranks {
    pub(super) count: Strategy,
    pub(super) find: Strategy,
}

/// The elements that a source or a barrier yields when the plan runs.
#[derive(Clone)]
pub(super) enum Feed {
    /// With a limit, only the first so many.
    Family(Family, Option<u64>),
    /// A collection in memory or in a file.
    Value(Value),
    /// The elements of another feed that have these positions.
    Range(Box<Pipeline>, Range<u64>),
    Chain(Vec<Pipeline>),
}

/// A feed with the stages that its elements go through.
#[derive(Clone)]
pub(super) struct Pipeline {
    pub(super) feed: Feed,
    pub(super) stages: Vec<Stage>,
    pub(super) leap: Option<Arc<Leap>>,
}

/// The result of a barrier, once it has run.
pub(super) type Kept = Arc<OnceLock<Feed>>;

/// The cached results of one step: one for each [`Access`] that a plan may ask it to leave.
#[derive(Clone, Default)]
pub(super) struct KeptResults([Kept; 4]);

impl KeptResults {
    pub(super) fn leaving(&self, access: Access) -> Kept {
        self.0[access as usize].clone()
    }
}

impl Pass {
    pub(super) fn new(access: Access, family: Option<Family>, stages: Vec<Stage>) -> Self {
        Self { access, family, is_known: false, pushed: Vec::new(), contradiction: None, stages, leap: None }
    }

    pub(super) fn is_filtered(&self) -> bool {
        conditions(&self.stages).next().is_some()
    }
}

impl Window {
    pub(super) const ALL: Self = Self { start: 0, end: None };

    /// Its first `count` positions. `None` if a position outgrows 64 bits.
    pub(super) fn take(self, count: u64) -> Option<Self> {
        let end = self.start.checked_add(count)?;
        Some(Self { end: Some(self.end.map_or(end, |own| own.min(end))), ..self })
    }

    /// All but its first `count` positions. `None` if a position outgrows 64 bits.
    pub(super) fn skip(self, count: u64) -> Option<Self> {
        Some(Self { start: self.start.checked_add(count)?, ..self })
    }
}

impl Stage {
    pub(super) fn keys(&self) -> &[PlannedKey] {
        match self {
            Self::Filter(key, _) | Self::Map(key) => std::slice::from_ref(key),
            Self::Select(_, keys) => keys,
            Self::Restore => &[],
        }
    }

    pub(super) fn condition(&self) -> Option<&Shape> {
        if let Self::Filter(key, _) = self { Some(&key.shape) } else { None }
    }

    /// Whether it is a map that may raise an error, and so must run even if nothing reads its value.
    pub(super) fn must_run(&self) -> bool {
        self.condition().is_none() && !self.keys().iter().all(|key| key.shape.cannot_fail())
    }
}

pub(super) fn conditions(stages: &[Stage]) -> impl Iterator<Item = &Shape> {
    stages.iter().filter_map(Stage::condition)
}

/// The stages without the filters.
pub(super) fn maps(stages: &[Stage]) -> Vec<Stage> {
    stages.iter().filter(|stage| stage.condition().is_none()).cloned().collect()
}

/// Whether every element comes through the stages, and no error.
pub(super) fn keep_all(stages: &[Stage]) -> bool {
    stages.iter().all(|stage| stage.condition().is_none() && !stage.must_run())
}
