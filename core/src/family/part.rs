//! The parts of a family, and how each is summed up: by walking if small, else by its diagram.

use std::sync::Arc;

use super::block::Block;
use super::columns::Scratch;
use super::diagram::{self, Classes, Diagram, Effort, Table};
use super::levels::{Blocks, Definition};
use super::measure::{Direction, Measure};
use super::member::Member;
use super::walk::Stop;
use crate::error::{Error, Result};
use crate::number::Int;
use crate::runtime::{memory_error, poll, task};

/// Blocks with this few expansions are walked: a diagram would cost more to set up.
const SMALL: u32 = 6;

/// The most steps walked in place of a diagram that does not fit: some tens of seconds.
const PATIENCE: u64 = 1_000_000_000;

#[derive(Clone, Debug)]
pub(super) enum Source {
    Defined(Arc<Definition>),
    /// What a selection left.
    Diagrams(Arc<[Arc<Diagram>]>),
}

#[derive(Clone, Debug)]
pub(super) enum Part {
    Block(Block),
    Diagram(Arc<Diagram>),
}

pub(super) enum Parts {
    Blocks(Box<Blocks>),
    Diagrams(Arc<[Arc<Diagram>]>, usize),
}

impl Source {
    pub(super) fn parts(&self) -> Parts {
        match self {
            Self::Defined(definition) => Parts::Blocks(Box::new(Blocks::new(definition.clone()))),
            Self::Diagrams(diagrams) => Parts::Diagrams(diagrams.clone(), 0),
        }
    }
}

impl Parts {
    pub(super) fn next_part(&mut self) -> Result<Option<Part>> {
        match self {
            Self::Blocks(blocks) => Ok(blocks.next_block()?.map(Part::Block)),
            Self::Diagrams(diagrams, next) => {
                *next += 1;
                Ok(diagrams.get(*next - 1).cloned().map(Part::Diagram))
            }
        }
    }
}

impl Part {
    pub(super) fn is_small(&self) -> bool {
        matches!(self, Self::Block(block) if block.quota.size() <= SMALL)
    }

    pub(super) fn diagram(&self) -> Result<Arc<Diagram>> {
        self.diagram_within(&mut Effort::of(usize::MAX))?.ok_or_else(memory_error)
    }

    pub(super) fn diagram_within(&self, effort: &mut Effort) -> Result<Option<Arc<Diagram>>> {
        match self {
            Self::Block(block) => Ok(diagram::of_block(block, effort)?.map(Arc::new)),
            Self::Diagram(diagram) => Ok(Some(diagram.clone())),
        }
    }

    pub(super) fn count(&self, may_walk: bool) -> Result<Int> {
        self.fold(may_walk, |diagram| Ok(diagram.count().clone()), Int::ZERO, |count, _| *count += &Int::ONE)
    }

    /// All classes, or with a direction at least the unbeaten ones.
    pub(super) fn classes(&self, measures: &[Measure], front: Option<Direction>, may_walk: bool) -> Result<Classes> {
        self.fold(
            may_walk,
            |diagram| Ok(Table::new(diagram, measures, front)?.classes()),
            Classes::new(),
            |classes, member| {
                *classes.entry(member.measures(measures)).or_default() += 1;
            },
        )
    }

    /// With `may_walk`, a block whose diagram does not fit in memory is walked, if that can end soon.
    fn fold<T>(
        &self,
        may_walk: bool,
        by_diagram: impl FnOnce(&Diagram) -> Result<T>,
        mut sum: T,
        mut add: impl FnMut(&mut T, &mut Member),
    ) -> Result<T> {
        let mut effort = Effort::of(usize::MAX);
        let folded = match self.is_small() {
            true => Err(memory_error()),
            false => {
                self.diagram_within(&mut effort).and_then(|diagram| by_diagram(&*diagram.ok_or_else(memory_error)?))
            }
        };
        let block = match (self, &folded) {
            (Self::Block(block), Err(Error::Memory(_))) if self.is_small() || (may_walk && effort.seen < PATIENCE) => {
                block
            }
            _ => return folded,
        };
        let (mut walk, mut scratch, progress) = (block.walk()?, Scratch::default(), task("ideals"));
        for _ in (0..).take_while(|round| self.is_small() || round << 12 < PATIENCE) {
            poll()?;
            let (mut fuel, mut found) = (1 << 12, 0);
            loop {
                match walk.advance(&mut fuel)? {
                    Stop::Found => add(&mut sum, &mut walk.member(&mut scratch)),
                    Stop::OutOfFuel => break,
                    Stop::Finished => return Ok(sum),
                }
                found += 1;
            }
            progress.advance(found);
        }
        folded
    }
}
