//! Conditions on single monomials, restated for one search as a *fence* for each column: how far it must be removed,
//! and how far it may be.
//!
//! A monomial that the ideal must contain *caps* its column. A monomial that it must lack is *forced* out, and so is
//! everything that has to go before it. An ideal lies inside K when it lacks all monomials outside K, so that
//! condition forces cells too, and so does stability in a base that is [not stable](crate::family::define::pommaret).
//!
//! At an upper level the search finds the ideal with its later variables set to 1. Containing a monomial and lying
//! inside K both survive that substitution, so they prune there. Lacking a monomial does not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::exponents::{degree, divides};
use crate::family::define::base::Base;
use crate::family::define::bounds::Bounds;
use crate::runtime::{poll, reserve, reserve_in};

/// The least and the greatest *top* of a column, which is the degree of its lowest monomial left in the ideal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fence {
    pub(crate) floor: u32,
    pub(crate) cap: u32,
}

impl Fence {
    pub(crate) const NONE: Self = Self { floor: 0, cap: u32::MAX };
}

/// The fences of the columns that have any, by the columns' lowest monomials.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fences {
    by_column: FxHashMap<Vec<u32>, Fence>,
    /// For each degree up to the last with a forced cell, the forced cells of that and all lower degrees.
    forced_through: Vec<u32>,
}

/// Which monomials a search can remove at most.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    pub(crate) base: &'a Base,
    /// The variable whose powers make a column.
    pub(crate) raised: usize,
    /// The most monomials removed.
    pub(crate) size: u32,
    /// Nothing of this degree or a higher one is removed.
    pub(crate) end: u64,
}

impl Fences {
    /// `None` if no ideal within `reach` meets the conditions.
    pub(crate) fn new(bounds: &Bounds, reach: Reach) -> Result<Option<Self>> {
        let mut fences = Self::default();
        for monomial in bounds.contained.iter() {
            let (column, cap) = reach.cell_of(monomial);
            if !reach.base.ideal().holds(&column) {
                return Ok(None);
            } else if cap < reach.end {
                let fence = fences.by_column.entry(column).or_insert(Fence::NONE);
                fence.cap = fence.cap.min(cap as u32);
            }
        }
        let is_last_level = reach.raised + 2 >= reach.base.ideal().ring().width();
        let lacked = bounds.lacked.iter().filter(|_| is_last_level).map(|monomial| reach.cell_of(monomial));
        let mut floors: Vec<(Vec<u32>, u64)> = lacked.map(|(column, degree)| (column, degree + 1)).collect();
        if let Some(basis) = reach.base.pommaret(reach.raised)? {
            floors.extend(basis.unstable.iter().map(|column| (column.clone(), degree(column) + 1)));
        }
        for generators in bounds.enclosing.iter() {
            if !reach.add_outside(generators, &mut floors)? {
                return Ok(None);
            }
        }
        Ok(fences.force(floors, reach)?.then_some(fences))
    }

    /// Raises the floors of these columns, and of all that must go before them. It tells whether the search can remove
    /// so much.
    fn force(&mut self, mut floors: Vec<(Vec<u32>, u64)>, reach: Reach) -> Result<bool> {
        let mut total = 0;
        while let Some((column, floor)) = floors.pop() {
            poll()?;
            let lowest = degree(&column);
            let mut fence = self.of(&column);
            let before = lowest.max(fence.floor.into());
            if floor <= before || !reach.base.ideal().holds(&column) {
                continue;
            }
            total += floor - before;
            if total > reach.size.into() || floor > reach.end.min(fence.cap.into()) {
                return Ok(false);
            }
            let (lowest, before) = (lowest as u32, before as u32);
            fence.floor = floor as u32;
            if let Some(more) = (floor as usize).checked_sub(self.forced_through.len()) {
                reserve_in(&mut self.forced_through, more)?;
                self.forced_through.resize(floor as usize, 0);
            }
            self.forced_through[before as usize..floor as usize].iter_mut().for_each(|count| *count += 1);
            for variable in (0..reach.raised).filter(|&variable| column[variable] > 0) {
                let mut divisor = column.clone();
                divisor[variable] -= 1;
                floors.push((divisor, floor - 1));
            }
            reach.base.rule(reach.raised).needs(&column, reach.raised, &mut |needed, when| {
                let highest = (before..fence.floor).rev().find(|degree| when.applies(degree - lowest));
                floors.extend(highest.map(|degree| (needed.to_vec(), u64::from(degree) + 1)));
                Ok(())
            })?;
            self.by_column.insert(column, fence);
        }
        for degree in 1..self.forced_through.len() {
            self.forced_through[degree] += self.forced_through[degree - 1];
        }
        Ok(true)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_column.is_empty()
    }

    /// The fence of the column with this lowest monomial.
    pub(crate) fn of(&self, column: &[u32]) -> Fence {
        self.by_column.get(column).copied().unwrap_or(Fence::NONE)
    }

    /// The columns that have a fence, in no particular order.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&[u32], Fence)> {
        self.by_column.iter().map(|(column, fence)| (column.as_slice(), *fence))
    }

    /// The number of forced cells.
    pub(crate) fn forced(&self) -> u32 {
        self.forced_through.last().copied().unwrap_or(0)
    }

    /// The number of forced cells of this or a lower degree.
    pub(crate) fn forced_through(&self, degree: u32) -> u32 {
        self.forced_through.get(degree as usize).copied().unwrap_or_else(|| self.forced())
    }

    /// The number of forced cells in each degree, up to the last that has any.
    pub(crate) fn forced_by_degree(&self) -> impl Iterator<Item = u32> {
        let before = std::iter::once(&0).chain(&self.forced_through);
        self.forced_through.iter().zip(before).map(|(through, before)| through - before)
    }
}

impl Reach<'_> {
    /// The column and the degree of a monomial, once the variables after the raised one are set to 1.
    fn cell_of(self, monomial: &[u32]) -> (Vec<u32>, u64) {
        let mut column = monomial.to_vec();
        column[self.raised..].fill(0);
        (column, degree(&monomial[..=self.raised]))
    }

    /// Adds to `floors` the columns of the base that begin outside the ideal with these generators, each with the
    /// degree at which it enters that ideal. It tells whether the search can remove all those monomials.
    fn add_outside(self, generators: &[Vec<u32>], floors: &mut Vec<(Vec<u32>, u64)>) -> Result<bool> {
        if !self.has_finitely_many_outside(generators)? {
            return Ok(false);
        }
        let mut pending: Vec<Vec<u32>> = self.base.ideal().exponents().map(<[u32]>::to_vec).collect();
        let (mut met, mut cells) = (FxHashSet::default(), 0);
        while let Some(column) = pending.pop() {
            poll()?;
            let dividing = generators.iter().filter(|generator| divides(&generator[..self.raised], &column));
            // Only a column that is a single monomial can lie outside the ideal altogether.
            let height = u64::from(dividing.map(|generator| generator[self.raised]).min().unwrap_or(1));
            if height == 0 || !met.insert(column.clone()) {
                continue;
            }
            let floor = degree(&column) + height;
            cells += height;
            if cells > self.size.into() || floor > self.end {
                return Ok(false);
            }
            reserve(self.raised * size_of_val(column.as_slice()))?;
            for variable in 0..self.raised {
                let mut multiple = column.clone();
                multiple[variable] += 1;
                pending.push(multiple);
            }
            floors.push((column, floor));
        }
        Ok(true)
    }

    /// Whether only finitely many cells lie outside the ideal with these generators: each generator of the base must
    /// enter it when it is multiplied by a high power of any one variable that the cells have.
    fn has_finitely_many_outside(self, generators: &[Vec<u32>]) -> Result<bool> {
        let variables = (self.raised + 1).min(self.base.setting().ring.width());
        for seed in self.base.ideal().exponents() {
            poll()?;
            let mut enters = vec![false; variables];
            for generator in generators {
                let mut lacking = (0..variables).filter(|&variable| generator[variable] > seed[variable]);
                match (lacking.next(), lacking.next()) {
                    (None, _) => enters.fill(true),
                    (Some(variable), None) => enters[variable] = true,
                    (Some(_), Some(_)) => {}
                }
            }
            if enters.contains(&false) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
