//! The blocks of a family. Their double saturations come from the same walk, one ring down.

use std::sync::Arc;

use super::block::{self, Block};
use super::bounds::Bounds;
use super::columns::{Columns, Scratch};
use super::lookahead::Lookahead;
use super::walk::{Stop, Walk};
use crate::error::Result;
use crate::hilbert::HilbertPolynomial;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::poll;

/// The saturated strongly stable ideals of a ring that have one Hilbert polynomial and meet some bounds.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub(super) polynomial: HilbertPolynomial,
    pub(super) ring: Ring,
    pub(super) bounds: Bounds,
}

impl Definition {
    /// The expansions that `base` owes at each level up to `level`.
    fn owed(&self, base: &SaturatedIdeal, level: usize) -> Result<Vec<Int>> {
        let wanted = self.polynomial.coordinates().iter().chain(std::iter::repeat(&Int::ZERO));
        Ok(wanted.zip(base.coordinates(level + 1)?).map(|(wanted, has)| wanted - &has).collect())
    }

    pub(super) fn contains(&self, ideal: &SaturatedIdeal) -> Result<bool> {
        Ok(self.polynomial.macaulay().len() <= self.ring.width()
            && self.owed(ideal, self.ring.width() - 1)?.iter().all(Int::is_zero)
            && self.bounds.admit(ideal)?)
    }

    /// The ideal that the search starts from, and its level.
    fn start(&self) -> Result<Option<(SaturatedIdeal, usize)>> {
        let (ring, levels) = (&self.ring, self.polynomial.macaulay().len());
        let fixed = &self.bounds.double_saturations;
        let base = if self.polynomial.fills(ring) {
            SaturatedIdeal::assume(Ideal::zero(ring))
        } else if levels >= ring.width() {
            return Ok(None);
        } else if self.bounds.almost_lex {
            self.polynomial.lex_double_saturation(ring)?
        } else if let Some(wanted) = fixed.first() {
            if wanted.ring() != ring || !wanted.is_strongly_stable()? {
                return Ok(None);
            }
            wanted.double_saturation()?
        } else {
            return Ok(Some((SaturatedIdeal::assume(Ideal::unit(ring)), levels.saturating_sub(1))));
        };
        let fits = fixed.iter().all(|wanted| *wanted == **base)
            && self.owed(&base, ring.width() - 1)?[1..].iter().all(Int::is_zero);
        Ok(fits.then_some((base, 0)))
    }
}

/// Lists the blocks in order.
pub(super) struct Blocks {
    definition: Arc<Definition>,
    /// The walks under way, each with its level.
    walks: Vec<(Walk<Lookahead>, usize)>,
    scratch: Scratch,
    started: bool,
}

impl Blocks {
    pub(super) fn new(definition: Arc<Definition>) -> Self {
        Self { definition, walks: Vec::new(), scratch: Scratch::default(), started: false }
    }

    pub(super) fn next_block(&mut self) -> Result<Option<Block>> {
        if !std::mem::replace(&mut self.started, true)
            && let Some((base, level)) = self.definition.start()?
            && let Some(block) = self.enter(base, level)?
        {
            return Ok(Some(block));
        }
        while let Some((walk, level)) = self.walks.last_mut() {
            poll()?;
            match walk.advance(&mut 4096)? {
                Stop::Found => {
                    let (base, below) = (walk.member(&mut self.scratch).ideal()?, *level - 1);
                    if let Some(block) = self.enter(base, below)? {
                        return Ok(Some(block));
                    }
                }
                Stop::OutOfFuel => {}
                Stop::Finished => drop(self.walks.pop()),
            }
        }
        Ok(None)
    }

    /// Goes down to the first level at which `base` owes anything. An upper one gets a walk.
    fn enter(&mut self, base: SaturatedIdeal, level: usize) -> Result<Option<Block>> {
        let bounds = &self.definition.bounds;
        let mut owed = self.definition.owed(&base, level)?;
        while owed.len() > 1 && owed.pop_if(|last| last.is_zero()).is_some() {}
        let level = owed.len() - 1;
        if level == 0 {
            return Block::new(base, &owed[0], bounds);
        }
        if let Some(size) = block::size(&base, &owed[level], bounds)? {
            let columns = Columns::new(&base, base.ring().width() - 2 - level)?;
            self.walks.push((Walk::new(columns, false, size, Lookahead::new(bounds, &base, owed, size)?)?, level));
        }
        Ok(None)
    }
}
