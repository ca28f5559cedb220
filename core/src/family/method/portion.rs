//! The portions of a family, and how each is summed up.
//!
//! A *portion* is a stretch of the family that is held in one piece: a block that has yet to be searched, or a
//! diagram. A small block is walked, and any other portion is folded over its diagram.

use std::ops::Range;
use std::sync::Arc;

use super::cost::{LARGEST_WALKED_BLOCK, LARGEST_WALKED_LINKED_BLOCK, LONGEST_WALK};
use super::diagram::{self, ClassTable, Classes, Count, Diagram};
use crate::error::{Error, Result};
use crate::family::blocks::block::Block;
use crate::family::blocks::levels::Blocks;
use crate::family::blocks::walk::Stop;
use crate::family::define::definition::Definition;
use crate::family::read::measure::{Direction, Measure};
use crate::family::read::member::{Member, Scratch};
use crate::number::Int;
use crate::runtime::{memory_error, poll, task};

#[derive(Clone, Debug)]
pub(crate) enum Contents {
    Defined(Arc<Definition>),
    /// What a selection left.
    Diagrams(Arc<[Arc<Diagram>]>),
}

#[derive(Clone, Debug)]
pub(crate) enum Portion {
    Block(Block),
    Diagram(Arc<Diagram>),
}

pub(crate) enum Portions {
    Blocks(Box<Blocks>),
    Diagrams(Arc<[Arc<Diagram>]>, usize),
    /// What some ranks leave of other portions. They count from the next portion's first ideal.
    Slice(Box<Portions>, Range<Int>),
}

impl Contents {
    pub(crate) fn portions(&self) -> Portions {
        match self {
            Self::Defined(definition) => Portions::Blocks(Box::new(Blocks::new(definition.clone()))),
            Self::Diagrams(diagrams) => Portions::Diagrams(diagrams.clone(), 0),
        }
    }
}

impl Portions {
    pub(crate) fn next_portion(&mut self) -> Result<Option<Portion>> {
        match self {
            Self::Blocks(blocks) => Ok(blocks.next_block()?.map(Portion::Block)),
            Self::Diagrams(diagrams, next) => {
                *next += 1;
                Ok(diagrams.get(*next - 1).cloned().map(Portion::Diagram))
            }
            Self::Slice(portions, ranks) => {
                while ranks.start < ranks.end
                    && let Some(portion) = portions.next_portion()?
                {
                    let portion = if portion.is_small() { portion } else { Portion::Diagram(portion.diagram()?) };
                    let count = portion.count(false)?;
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

    pub(crate) fn diagram(&self) -> Result<Arc<Diagram>> {
        self.diagram_within(usize::MAX)?.ok_or_else(memory_error)
    }

    /// `None` if it takes more than `most` states.
    pub(crate) fn diagram_within(&self, most: usize) -> Result<Option<Arc<Diagram>>> {
        match self {
            Self::Block(block) => Ok(diagram::of_block(block, most)?.map(Arc::new)),
            Self::Diagram(diagram) => Ok(Some(diagram.clone())),
        }
    }

    pub(crate) fn count(&self, may_slow: bool) -> Result<Int> {
        match self.fold(may_slow, |diagram| Ok(diagram.count().clone()))? {
            Way::Folded(count) | Way::Walk(_, Count::Exactly(count)) => Ok(count),
            Way::Walk(block, size) => {
                let mut count = Int::ZERO;
                walk(block, &size, |_| count += &Int::ONE).map(|()| count)
            }
        }
    }

    /// All classes, or with a direction at least the unbeaten ones.
    pub(crate) fn classes(&self, measures: &[Measure], front: Option<Direction>, may_slow: bool) -> Result<Classes> {
        match self.fold(may_slow, |diagram| ClassTable::new(diagram, measures, front)?.classes())? {
            Way::Folded(classes) => Ok(classes),
            Way::Walk(block, size) => {
                let (base, mut classes) = (Measure::of_base(measures, &block.columns()?)?, Classes::new());
                walk(block, &size, |member| *classes.entry(member.measures(measures, &base)).or_default() += 1)?;
                Ok(classes)
            }
        }
    }

    /// Only with `may_slow` does a lack of memory lead to a slower way.
    fn fold<T>(&self, may_slow: bool, by_diagram: impl FnOnce(&Diagram) -> Result<T>) -> Result<Way<'_, T>> {
        match self {
            Self::Block(block) if self.is_small() => Ok(Way::Walk(block, Count::AtLeast(Int::ZERO))),
            _ => match (self, self.diagram().and_then(|diagram| by_diagram(&diagram))) {
                (Self::Block(block), Err(Error::Memory(_))) if may_slow => match diagram::count_forgetfully(block) {
                    Err(Error::Memory(_)) => Ok(Way::Walk(block, Count::AtLeast(Int::ZERO))),
                    size => Ok(Way::Walk(block, size?)),
                },
                (_, folded) => folded.map(Way::Folded),
            },
        }
    }
}

enum Way<'a, T> {
    Folded(T),
    /// With what is known of its size.
    Walk(&'a Block, Count),
}

/// Shows each ideal to `visit`. It fails for lack of memory if there are too many, since that is why it is walked.
fn walk(block: &Block, size: &Count, mut visit: impl FnMut(&mut Member)) -> Result<()> {
    const ROUND: u64 = 1 << 12;
    let (Count::Exactly(least) | Count::AtLeast(least)) = size;
    let (mut walk, mut scratch, progress) = (block.walk()?, Scratch::default(), task("ideals"));
    for _ in (0..2 * LONGEST_WALK / ROUND).take_while(|_| *least <= LONGEST_WALK.into()) {
        poll()?;
        let (mut fuel, mut found) = (ROUND, 0);
        loop {
            match walk.advance(&mut fuel)? {
                Stop::Found => visit(&mut walk.member(&mut scratch)),
                Stop::OutOfFuel => break,
                Stop::Finished => return Ok(()),
            }
            found += 1;
        }
        progress.advance(found);
    }
    Err(memory_error())
}
