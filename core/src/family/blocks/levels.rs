//! The blocks of a family. Their double saturations come from the same walk, one ring down.
//!
//! The search starts from the unit ideal, at the *level* of the Hilbert polynomial's degree. Level k removes monomials
//! in the variables up to x(n-1-k), and each of them adds C(z + k, k) and lower terms to the Hilbert polynomial. What
//! an ideal still *owes* is the wanted polynomial less its own, in the basis of those binomials: the coordinate of a
//! level is the number of removals to make there. Each ideal that an upper level finds is the base of the next one,
//! and level 0 is a block.

use std::sync::Arc;

use super::block::Block;
use super::charts::ChartWalk;
use super::lookahead::Lookahead;
use super::minimal::MinimalFunctions;
use super::walk::{Stop, Walk};
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::columns::fences::{Fences, Reach};
use crate::family::define::base::Base;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Rule;
use crate::family::read::generators::Generators;
use crate::family::read::member::Removal;
use crate::hilbert::{HilbertPolynomial, add_run};
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::limits::Limit;
use crate::number::{Int, binomial};
use crate::runtime::poll;

/// The size of a free search whose room is larger or is not worked out. Memory ends a search before it does.
const UNREACHED_SIZE: u32 = 1 << 30;

/// An ideal that is finished at all levels above `level`.
struct Start {
    base: Base,
    level: usize,
    /// What it owes at each level up to its own. In a free setting this is empty.
    owed: Vec<Int>,
}

/// An upper level under way.
struct Stage {
    walk: Walk<Lookahead>,
    level: usize,
    owed: Vec<Int>,
}

/// Lists the blocks in order.
pub(crate) struct Blocks {
    definition: Arc<Definition>,
    stages: Vec<Stage>,
    minimal: Option<Arc<MinimalFunctions>>,
    generators: Generators,
    started: bool,
    /// For monomial ideals that need not be saturated: the search for their saturations, which are the bases.
    saturations: Option<Box<ChartWalk>>,
}

impl Blocks {
    pub(crate) fn new(definition: Arc<Definition>) -> Self {
        let generators = Generators::default();
        Self { definition, stages: Vec::new(), minimal: None, generators, started: false, saturations: None }
    }

    pub(crate) fn next_block(&mut self) -> Result<Option<Block>> {
        if self.definition.setting.rule == Rule::Monomial {
            return self.next_by_saturation();
        }
        if !std::mem::replace(&mut self.started, true)
            && let Some(start) = self.first_start()?
            && let Some(block) = self.enter(start)?
        {
            return Ok(Some(block));
        }
        while let Some(stage) = self.stages.last_mut() {
            poll()?;
            match stage.walk.advance(&mut 4096)? {
                Stop::Found => {
                    let start = stage.next_start(&mut self.generators)?;
                    if let Some(block) = self.enter(start)? {
                        return Ok(Some(block));
                    }
                }
                Stop::OutOfFuel => {}
                Stop::Finished => drop(self.stages.pop()),
            }
        }
        Ok(None)
    }

    fn next_by_saturation(&mut self) -> Result<Option<Block>> {
        let walk = match &mut self.saturations {
            Some(walk) => walk,
            none => none.insert(Box::new(ChartWalk::new(&self.definition)?)),
        };
        loop {
            poll()?;
            match walk.advance(&mut 4096)? {
                Stop::Found => {
                    let base = walk.base();
                    if let Some(size) = fixed_size(&base, &walk.missing_monomials())?
                        && let Some(block) = Block::of_colength(&self.definition.bounds, &base, size)?
                    {
                        return Ok(Some(block));
                    }
                }
                Stop::OutOfFuel => {}
                Stop::Finished => return Ok(None),
            }
        }
    }

    /// Where the whole search starts, unless the family is plainly empty.
    fn first_start(&mut self) -> Result<Option<Start>> {
        let Definition { setting, polynomial, bounds } = &*self.definition;
        let ring = &setting.search_ring;
        let unit = Base::new(Ideal::unit(ring), setting);
        let Some(p) = polynomial else {
            return Ok(Some(Start { base: unit, level: ring.width().saturating_sub(2), owed: Vec::new() }));
        };
        let fixed = &bounds.double_saturations;
        let base = if p.fills(ring) {
            SaturatedIdeal::assume(Ideal::zero(ring))
        } else if p.coordinates().len() >= ring.width() {
            return Ok(None);
        } else if bounds.almost_lex {
            p.lex_double_saturation(ring)?
        } else if let Some(wanted) = fixed.first() {
            if wanted.ring() != ring || !wanted.is_strongly_stable()? {
                return Ok(None);
            }
            // A double saturation written over another field must not bring that field into the members.
            SaturatedIdeal::assume(Ideal::certified(ring, wanted.double_saturation()?.flat().into()))
        } else {
            if let Some(high) = bounds.regularity.high {
                self.minimal = MinimalFunctions::new(p, high)?.map(Arc::new);
            }
            let mut owed = p.coordinates().to_vec();
            owed.resize(owed.len().max(1), Int::ZERO);
            return Ok(Some(Start { base: unit, level: owed.len() - 1, owed }));
        };
        let mut owed = owed_by(&base, p)?;
        let fits = fixed.iter().all(|wanted| *wanted == **base) && owed.drain(1..).all(|owed| owed.is_zero());
        Ok(fits.then(|| Start { base: Base::new(base.into(), setting), level: 0, owed }))
    }

    /// Goes down to the first level at which there is anything to remove. An upper one gets a walk.
    fn enter(&mut self, Start { base, mut level, mut owed }: Start) -> Result<Option<Block>> {
        let bounds = &self.definition.bounds;
        let top = base.top_degree();
        let Ok(deadline) = u64::try_from(bounds.regularity.high.unwrap_or(i64::MAX)) else { return Ok(None) };
        if deadline < top {
            return Ok(None);
        }
        let size = if owed.is_empty() {
            let size = free_size(&base, level, deadline)?;
            level = if size == 0 { 0 } else { level };
            size
        } else {
            while level > 0 && owed.pop_if(|last| last.is_zero()).is_some() {
                level -= 1;
            }
            let Some(size) = fixed_size(&base, &owed[level])? else { return Ok(None) };
            size
        };
        let raised = base.ideal().ring().width().saturating_sub(2 + level);
        let reach = Reach { base: &base, raised, size, end: deadline.min(top + u64::from(size)) };
        if level == 0 {
            return Block::new(bounds, reach);
        }
        let Some(fences) = Fences::new(bounds, reach)? else { return Ok(None) };
        let fences = (!fences.is_empty()).then(|| Arc::new(fences));
        let lookahead = Lookahead::new(bounds, reach, level, owed.clone(), self.minimal.as_ref())?;
        let walk = Walk::new(Columns::new(&base, raised)?, false, size, lookahead, fences.as_ref())?;
        self.stages.push(Stage { walk, level, owed });
        Ok(None)
    }
}

impl Stage {
    /// The ideal that the walk has just found, as the start of the level below.
    fn next_start(&mut self, generators: &mut Generators) -> Result<Start> {
        let (columns, tops) = self.walk.tops();
        let mut owed = self.owed.clone();
        for (column, &top) in columns.all().iter().zip(tops).filter(|_| !self.owed.is_empty()) {
            add_run(&mut owed, self.level, &top.into(), &column.degree.into())?;
        }
        owed.pop();
        let setting = columns.base().setting();
        let rows = generators.rows(columns, tops, setting.search_ring.width())?;
        let base = Base::new(setting.ideal(&setting.search_ring, rows)?, setting);
        Ok(Start { base, level: self.level - 1, owed })
    }
}

/// What `base` owes at every level of its ring.
fn owed_by(base: &SaturatedIdeal, p: &HilbertPolynomial) -> Result<Vec<Int>> {
    let wanted = p.coordinates().iter().chain(std::iter::repeat(&Int::ZERO));
    Ok(wanted.zip(base.coordinates(base.ring().width())?).map(|(wanted, has)| wanted - &has).collect())
}

/// The number of removals owed, within the limit; `None` if it is negative.
fn fixed_size(base: &Base, owed: &Int) -> Result<Option<u32>> {
    if owed.is_negative() || owed.is_zero() {
        return Ok(owed.is_zero().then_some(0));
    }
    // Each removal raises the top degree by 1 at most, so this bounds the degrees too.
    let size = Limit::Expansions.check(owed.clamped(0, i64::MAX))?;
    Limit::Expansions.check(size + base.top_degree())?;
    Ok(Some(size as u32))
}

/// More removals than a free search can make in the degrees below `deadline`, or 0 if it can make none.
fn free_size(base: &Base, level: usize, deadline: u64) -> Result<u32> {
    let ideal = base.ideal();
    let (width, lowest) = (ideal.ring().width(), ideal.exponents().next().map(crate::exponents::degree));
    if width == 1 || lowest.is_none_or(|lowest| lowest >= deadline) {
        return Ok(0);
    } else if level > 0 {
        return Ok(UNREACHED_SIZE);
    }
    // The cells below the deadline are the base's monomials of the last degree before it, with xn set to 1.
    let all = binomial(&Int::from(deadline + width as u64 - 2), &Int::from(width - 1))?;
    let cells = &all - &base.hilbert_value(deadline as i64 - 1, 0)?;
    Ok(cells.clamped(0, UNREACHED_SIZE.into()) as u32 + 1)
}
