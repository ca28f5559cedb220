//! The portions of a family, and how each is summed up.
//!
//! A *portion* is a stretch of the family that is held in one piece: a block that has yet to be searched, or a
//! diagram. A small block is walked, and any other portion is folded over its diagram.

use std::ops::Range;
use std::sync::Arc;

use super::cutoffs::{LARGEST_WALKED_BLOCK, LARGEST_WALKED_LINKED_BLOCK, LONGEST_WALK, STATES_BEFORE_FORGETTING};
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

#[derive(Clone, Debug)]
pub(crate) enum Contents {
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

pub(crate) enum Portions {
    Blocks(Box<Blocks>),
    Listed(Arc<[Portion]>, usize),
    /// The inner portions, restricted to a range of ranks. Those count from the next portion's first ideal.
    Slice(Box<Portions>, Range<Int>),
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
            Self::Slice(portions, ranks) => {
                while ranks.start < ranks.end
                    && let Some(portion) = portions.next_portion()?
                {
                    let is_counted_at_once = portion.is_small() || portion.known_count().is_some();
                    let portion = if is_counted_at_once { portion } else { Portion::Diagram(portion.diagram()?) };
                    let count = portion.count(Method::Diagram)?;
                    let here = [&ranks.start, &ranks.end].map(|rank| rank.min(&count).clone());
                    *ranks = &ranks.start - &here[0]..&ranks.end - &here[1];
                    match here {
                        [start, end] if start == end => {}
                        [start, end] if start.is_zero() && end == count => return Ok(Some(portion)),
                        [start, end] => {
                            return Ok(Some(Portion::Diagram(Arc::new(portion.diagram()?.slice(start..end)?))));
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
            (Self::Block(block), _) if self.is_small() || method == Method::Visit => (block, Int::ZERO),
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

    /// All classes, or with a direction at least the unbeaten ones, by [`Method::Diagram`] or [`Method::Visit`].
    pub(crate) fn classes(&self, method: Method, measures: &Measures, front: Option<Direction>) -> Result<Tally> {
        match self {
            Self::Block(block) if self.is_small() || method == Method::Visit => {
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

/// Shows each ideal to `visit`; there are `least` or more. Too many are reported as a lack of memory, since a large
/// block is walked only when its diagram does not fit.
fn walk(block: &Block, least: &Int, mut visit: impl FnMut(&mut Member) -> Result<()>) -> Result<()> {
    const ROUND: u64 = 1 << 12;
    let (mut walk, mut scratch, progress) = (block.walk()?, Scratch::default(), task("ideals"));
    for _ in (0..2 * LONGEST_WALK / ROUND).take_while(|_| *least <= LONGEST_WALK.into()) {
        poll()?;
        let (mut fuel, mut found) = (ROUND, 0);
        loop {
            match walk.advance(&mut fuel)? {
                Stop::Found => visit(&mut walk.member(&mut scratch))?,
                Stop::OutOfFuel => break,
                Stop::Finished => return Ok(()),
            }
            found += 1;
        }
        progress.advance(found);
    }
    Err(memory_error())
}
