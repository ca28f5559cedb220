//! Lists the blocks of a family. Their double saturations come from the same walk as their ideals, in smaller rings.
//!
//! The search starts from the unit ideal, at the *level* of the Hilbert polynomial's degree. Level k removes monomials
//! in the variables up to x(n-1-k), and each of them adds C(z + k, k) and lower terms to the Hilbert polynomial. So
//! write the wanted polynomial less that of the ideal so far in the basis of those binomials: the coordinate of the
//! present level is the number of removals that are *missing* there. Each ideal that an upper level finds is the base
//! of the next one, and level 0 is a block.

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

/// Stands for "any number of removals" where the Hilbert polynomial is not fixed. Memory runs out long before so many.
const UNREACHED_SIZE: u32 = 1 << 30;

/// An ideal that is finished at all levels above `level`.
struct Start {
    base: Base,
    level: usize,
    /// The removals missing at each level up to its own. It is empty if any Hilbert polynomial will do.
    missing: Vec<Int>,
}

/// A level above 0 whose walk has begun.
struct UpperLevel {
    walk: Walk<Lookahead>,
    level: usize,
    missing: Vec<Int>,
}

/// Lists the blocks in order.
pub(crate) struct Blocks {
    definition: Arc<Definition>,
    upper_levels: Vec<UpperLevel>,
    minimal: Option<Arc<MinimalFunctions>>,
    generators: Generators,
    started: bool,
    /// For monomial ideals that need not be saturated: the search for their saturations, which are the bases.
    saturations: Option<Box<ChartWalk>>,
}

impl Blocks {
    pub(crate) fn new(definition: Arc<Definition>) -> Self {
        let generators = Generators::default();
        Self { definition, upper_levels: Vec::new(), minimal: None, generators, started: false, saturations: None }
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
        while let Some(upper) = self.upper_levels.last_mut() {
            poll()?;
            match upper.walk.advance(&mut 4096)? {
                Stop::Found => {
                    let start = upper.next_start(&mut self.generators)?;
                    if let Some(block) = self.enter(start)? {
                        return Ok(Some(block));
                    }
                }
                Stop::OutOfFuel => {}
                Stop::Finished => drop(self.upper_levels.pop()),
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
            return Ok(Some(Start { base: unit, level: ring.width().saturating_sub(2), missing: Vec::new() }));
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
            let mut missing = p.coordinates().to_vec();
            missing.resize(missing.len().max(1), Int::ZERO);
            return Ok(Some(Start { base: unit, level: missing.len() - 1, missing }));
        };
        let mut missing = missing_from(&base, p)?;
        let fits = fixed.iter().all(|wanted| *wanted == **base) && missing.drain(1..).all(|missing| missing.is_zero());
        Ok(fits.then(|| Start { base: Base::new(base.into(), setting), level: 0, missing }))
    }

    /// Goes down to the first level at which there is anything to remove. At level 0 that gives a block, and
    /// at any other it begins a walk.
    fn enter(&mut self, Start { base, mut level, mut missing }: Start) -> Result<Option<Block>> {
        let bounds = &self.definition.bounds;
        let top = base.top_degree();
        let Ok(end_degree) = u64::try_from(bounds.regularity.high.unwrap_or(i64::MAX)) else { return Ok(None) };
        if end_degree < top {
            return Ok(None);
        }
        let size = if missing.is_empty() {
            let size = free_size(&base, level, end_degree)?;
            level = if size == 0 { 0 } else { level };
            size
        } else {
            while level > 0 && missing.pop_if(|last| last.is_zero()).is_some() {
                level -= 1;
            }
            let Some(size) = fixed_size(&base, &missing[level])? else { return Ok(None) };
            size
        };
        let raised = base.ideal().ring().width().saturating_sub(2 + level);
        let reach = Reach { base: &base, raised, size, end: end_degree.min(top + u64::from(size)) };
        if level == 0 {
            return Block::new(bounds, reach);
        }
        let Some(fences) = Fences::new(bounds, reach)? else { return Ok(None) };
        let fences = (!fences.is_empty()).then(|| Arc::new(fences));
        let lookahead = Lookahead::new(bounds, reach, level, missing.clone(), self.minimal.as_ref())?;
        let walk = Walk::new(Columns::new(&base, raised)?, false, size, lookahead, fences.as_ref())?;
        self.upper_levels.push(UpperLevel { walk, level, missing });
        Ok(None)
    }
}

impl UpperLevel {
    /// The ideal that the walk has just found, as the start of the level below.
    fn next_start(&mut self, generators: &mut Generators) -> Result<Start> {
        let (columns, tops) = self.walk.tops();
        let mut missing = self.missing.clone();
        for (column, &top) in columns.all().iter().zip(tops).filter(|_| !self.missing.is_empty()) {
            add_run(&mut missing, self.level, &top.into(), &column.degree.into())?;
        }
        missing.pop();
        let setting = columns.base().setting();
        let rows = generators.rows(columns, tops, setting.search_ring.width())?;
        let base = Base::new(setting.ideal(&setting.search_ring, rows)?, setting);
        Ok(Start { base, level: self.level - 1, missing })
    }
}

/// The coordinates of `p` less the Hilbert polynomial of `base`, for every level of its ring.
fn missing_from(base: &SaturatedIdeal, p: &HilbertPolynomial) -> Result<Vec<Int>> {
    let wanted = p.coordinates().iter().chain(std::iter::repeat(&Int::ZERO));
    Ok(wanted.zip(base.coordinates(base.ring().width())?).map(|(wanted, has)| wanted - &has).collect())
}

/// The number of missing removals, checked against the limit. It is `None` if it is negative.
fn fixed_size(base: &Base, missing: &Int) -> Result<Option<u32>> {
    if missing.is_negative() || missing.is_zero() {
        return Ok(missing.is_zero().then_some(0));
    }
    // Each removal raises the top degree by 1 at most, so this bounds the degrees too.
    let size = Limit::Expansions.check(missing.clamped(0, i64::MAX))?;
    Limit::Expansions.check(size + base.top_degree())?;
    Ok(Some(size as u32))
}

/// For a family with any Hilbert polynomial: more removals than can be made in the degrees below `end_degree`, or 0
/// if none can be made.
fn free_size(base: &Base, level: usize, end_degree: u64) -> Result<u32> {
    let ideal = base.ideal();
    let (width, lowest) = (ideal.ring().width(), ideal.exponents().next().map(crate::exponents::degree));
    if width == 1 || lowest.is_none_or(|lowest| lowest >= end_degree) {
        return Ok(0);
    } else if level > 0 {
        return Ok(UNREACHED_SIZE);
    }
    // The cells below that degree are the base's monomials of the degree just before it, with xn set to 1.
    let all = binomial(&Int::from(end_degree + width as u64 - 2), &Int::from(width - 1))?;
    let cells = &all - &base.hilbert_value(end_degree as i64 - 1, 0)?;
    Ok(cells.clamped(0, UNREACHED_SIZE.into()) as u32 + 1)
}
