//! The portions of a family, and how each is counted and tallied.
//!
//! A *portion* is a stretch of the family that is held in one piece: a block that has yet to be searched, or a
//! diagram. A block with few ideals is walked, and any other is counted and tallied on its diagram.

use std::ops::Range;
use std::sync::Arc;

use super::cutoffs::{
    LARGEST_UNTRIED_BLOCK, LARGEST_WALKED_BLOCK, LARGEST_WALKED_LINKED_BLOCK, LONGEST_WALK, STATES_BEFORE_FORGETTING,
    STEPS_PER_REMOVAL,
};
use super::diagram::{self, ClassTable, Count, Diagram};
use super::products::charts;
use super::question::{Method, Tally};
use crate::error::{Error, Result, domain};
use crate::family::blocks::block::Block;
use crate::family::blocks::levels::Blocks;
use crate::family::blocks::walk::Stop;
use crate::family::define::definition::Definition;
use crate::family::read::measure::{Direction, Measure, Measures};
use crate::family::read::member::{Member, Scratch};
use crate::number::Int;
use crate::runtime::{memory_error, poll, task};

/// Where the portions of a family come from.
#[derive(Clone, Debug)]
pub(crate) enum Contents {
    /// All ideals that satisfy a definition.
    Defined(Arc<Definition>),
    /// The diagrams that a selection left, or blocks with their counts.
    Listed(Arc<[Portion]>),
}

#[derive(Clone, Debug)]
pub(crate) enum Portion {
    Block(Block),
    Diagram(Arc<Diagram>),
    /// A whole family that is searched by charts. It can be counted and listed, but has no diagram.
    Charts(Arc<Definition>),
}

/// The portions of a family that are still to come, in order.
pub(crate) enum Portions {
    Blocks(Box<Blocks>),
    Listed(Arc<[Portion]>, usize),
    /// The ideals of other portions whose ranks lie in a range. Rank 0 is the first ideal of the next portion.
    Between(Box<Portions>, Range<Int>),
}

impl Contents {
    pub(crate) fn portions(&self) -> Portions {
        match self {
            Self::Defined(definition) if definition.setting.is_by_charts() => {
                Portions::Listed([Portion::Charts(definition.clone())].into(), 0)
            }
            Self::Defined(definition) => Portions::Blocks(Box::new(Blocks::new(definition.clone()))),
            Self::Listed(portions) => Portions::Listed(portions.clone(), 0),
        }
    }
}

impl Portions {
    pub(crate) fn next_portion(&mut self) -> Result<Option<Portion>> {
        match self {
            Self::Blocks(blocks) => Ok(blocks.next_block()?.map(Portion::Block)),
            Self::Listed(portions, next) => {
                *next += 1;
                Ok(portions.get(*next - 1).cloned())
            }
            Self::Between(portions, ranks) => {
                while ranks.start < ranks.end
                    && let Some(portion) = portions.next_portion()?
                {
                    let is_counted_at_once = portion.known_count().is_some() || portion.is_walked()?;
                    let portion = if is_counted_at_once { portion } else { Portion::Diagram(portion.diagram()?) };
                    let count = portion.count(Method::Diagram)?;
                    let here = [&ranks.start, &ranks.end].map(|rank| rank.min(&count).clone());
                    *ranks = &ranks.start - &here[0]..&ranks.end - &here[1];
                    match here {
                        [start, end] if start == end => {}
                        [start, end] if start.is_zero() && end == count => return Ok(Some(portion)),
                        [start, end] => {
                            return Ok(Some(Portion::Diagram(Arc::new(portion.diagram()?.between(start..end)?))));
                        }
                    }
                }
                Ok(None)
            }
        }
    }
}

impl Portion {
    pub(crate) fn is_small(&self) -> bool {
        let Self::Block(block) = self else { return false };
        let is_stable = block.base.setting().rule.is_stable();
        block.quota.size() <= if is_stable { LARGEST_WALKED_BLOCK } else { LARGEST_WALKED_LINKED_BLOCK }
    }

    /// Whether it is a block that is better walked: a small one, or one whose trial walk comes to its end.
    pub(crate) fn is_walked(&self) -> Result<bool> {
        match self {
            Self::Block(block) if trial_steps(block) > 0 => walk_for(block, trial_steps(block), |_| Ok(())),
            _ => Ok(self.is_small()),
        }
    }

    pub(crate) fn known_count(&self) -> Option<&Int> {
        match self {
            Self::Block(block) => block.count.as_ref(),
            Self::Diagram(diagram) => Some(diagram.count()),
            Self::Charts(_) => None,
        }
    }

    pub(crate) fn diagram(&self) -> Result<Arc<Diagram>> {
        self.diagram_within(usize::MAX)?.ok_or_else(memory_error)
    }

    /// `None` if it takes more than `most` states.
    pub(crate) fn diagram_within(&self, most: usize) -> Result<Option<Arc<Diagram>>> {
        match self {
            Self::Block(block) => Ok(diagram::of_block(block, most)?.map(Arc::new)),
            Self::Diagram(diagram) => Ok(Some(diagram.clone())),
            Self::Charts(_) => domain("the family of all saturated monomial ideals has no decision diagram"),
        }
    }

    /// The number of ideals, by [`Method::Diagram`], [`Method::Forgetful`] or [`Method::Visit`].
    pub(crate) fn count(&self, method: Method) -> Result<Int> {
        let (block, least) = match (self, method) {
            _ if let Some(count) = self.known_count() => return Ok(count.clone()),
            (Self::Block(block), _) if method == Method::Visit || self.is_walked()? => (block, Int::ZERO),
            (Self::Block(block), Method::Forgetful) => match self.count_in_little_memory(block)? {
                Count::Exactly(count) => return Ok(count),
                Count::AtLeast(least) => (block, least),
            },
            (Self::Charts(definition), _) => return charts::count(definition),
            _ => return Ok(self.diagram()?.count().clone()),
        };
        let mut count = Int::ZERO;
        let count_one = |_: &mut Member| {
            count += &Int::ONE;
            Ok(())
        };
        walk(block, &least, count_one).map(|()| count)
    }

    fn count_in_little_memory(&self, block: &Block) -> Result<Count> {
        let counted = match self.diagram_within(STATES_BEFORE_FORGETTING) {
            Ok(Some(diagram)) => Ok(Count::Exactly(diagram.count().clone())),
            Ok(None) | Err(Error::Memory(_)) => diagram::count_forgetfully(block),
            Err(error) => Err(error),
        };
        if matches!(counted, Err(Error::Memory(_))) { Ok(Count::AtLeast(Int::ZERO)) } else { counted }
    }

    /// The number of ideals for each list of values, by [`Method::Diagram`] or [`Method::Visit`]. With a direction, the
    /// lists that another beats may be left out.
    pub(crate) fn classes(&self, method: Method, measures: &Measures, front: Option<Direction>) -> Result<Tally> {
        match self {
            Self::Block(block) if method == Method::Visit || self.is_walked()? => {
                let (base, mut classes) = (Measure::of_base(measures, &block.columns()?)?, Tally::new());
                walk(block, &Int::ZERO, |member| {
                    member.class(measures, &base).map(|class| *classes.entry(class).or_default() += 1)
                })?;
                Ok(classes)
            }
            _ => ClassTable::new(&*self.diagram()?, measures, front)?.classes(),
        }
    }
}

/// For how many steps a block is walked to see whether it has so few ideals that it needs no diagram.
pub(crate) fn trial_steps(Block { quota, .. }: &Block) -> u64 {
    let is_tried = quota.size() > LARGEST_UNTRIED_BLOCK && quota.binds() && !quota.is_free();
    if is_tried { STEPS_PER_REMOVAL * u64::from(quota.size()) } else { 0 }
}

/// Shows each ideal to `visit`; there are `least` or more. Too many are reported as a lack of memory, since a large
/// block is walked only when its diagram does not fit.
fn walk(block: &Block, least: &Int, visit: impl FnMut(&mut Member) -> Result<()>) -> Result<()> {
    if *least <= LONGEST_WALK.into() && walk_for(block, 2 * LONGEST_WALK, visit)? {
        Ok(())
    } else {
        Err(memory_error())
    }
}

/// Shows `visit` the ideals that about so many steps find, and tells whether those were all.
fn walk_for(block: &Block, steps: u64, mut visit: impl FnMut(&mut Member) -> Result<()>) -> Result<bool> {
    const ROUND: u64 = 1 << 12;
    let (mut walk, mut scratch, progress) = (block.walk()?, Scratch::default(), task("ideals"));
    for _ in 0..steps / ROUND {
        poll()?;
        let (mut fuel, mut found) = (ROUND, 0);
        loop {
            match walk.advance(&mut fuel)? {
                Stop::Found => visit(&mut walk.member(&mut scratch))?,
                Stop::OutOfFuel => break,
                Stop::Finished => return Ok(true),
            }
            found += 1;
        }
        progress.advance(found);
    }
    Ok(false)
}
