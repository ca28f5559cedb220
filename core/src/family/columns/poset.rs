//! The Borel order on the columns of a block, worked out only as far as a search goes.
//!
//! Below a column lie its right shifts, and its quotient by the variable before the raised one, as far as
//! those are in the double saturation. A monomial can go once its column has come up to it, and all the
//! columns below have lost their monomial of that degree.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Columns, NONE};
use crate::error::Result;
use crate::exponents::divides;
use crate::runtime::{poll, reserve_in};

/// The neighbours of one column in the Borel order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Covers {
    /// How many columns it covers.
    pub(crate) lower: u32,
    /// How many removals from those columns come before the removal of its own lowest monomial.
    pub(crate) wait: u32,
    /// Where its upper covers are listed; `NONE` until they are.
    upper: (u32, u32),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Poset {
    covers: Vec<Covers>,
    upper: Vec<u32>,
    index: HashTable<u32>,
}

impl Poset {
    pub(crate) fn new(columns: &Columns) -> Result<Self> {
        let mut poset = Self::default();
        columns.seeds().try_for_each(|seed| poset.register(columns, seed))?;
        Ok(poset)
    }

    /// The columns with nothing below them: the expandable generators.
    pub(crate) fn roots(&self, columns: &Columns) -> Vec<u32> {
        columns.seeds().filter(|&seed| self.covers(seed).lower == 0).collect()
    }

    #[inline]
    pub(crate) fn covers(&self, v: u32) -> Covers {
        self.covers[v as usize]
    }

    #[inline]
    pub(crate) fn is_explored(&self, v: u32) -> bool {
        self.covers(v).upper.0 != NONE
    }

    /// The columns that cover `v`, which must be explored.
    #[inline]
    pub(crate) fn upper(&self, v: u32) -> &[u32] {
        let (start, end) = self.covers(v).upper;
        &self.upper[Range { start: start as usize, end: end as usize }]
    }

    /// Explores `v`, which is to number the columns that cover it. All columns below `v` must be explored.
    pub(crate) fn explore(&mut self, columns: &mut Columns, v: u32) -> Result<()> {
        poll()?;
        let (mut u, raised) = (columns.monomial(v).to_vec(), columns.raised());
        if !columns.seeds().contains(&v) {
            let last = columns.get(v).max_index as usize;
            u[last] -= 1;
            self.find(columns, &u).into_iter().for_each(|parent| columns.adopt(parent, v));
            u[last] += 1;
        }
        let start = self.upper.len() as u32;
        for from in (1..=raised).rev() {
            // A column holds every power of the raised variable, so moving a factor from there takes nothing away.
            let taken = u32::from(from < raised);
            if u[from] >= taken {
                (u[from], u[from - 1]) = (u[from] - taken, u[from - 1] + 1);
                let above = match self.find(columns, &u) {
                    Some(known) => known,
                    None => columns.push(&u).and_then(|new| self.register(columns, new).map(|()| new))?,
                };
                reserve_in(&mut self.upper, 1)?;
                self.upper.push(above);
                (u[from], u[from - 1]) = (u[from] + taken, u[from - 1] - 1);
            }
        }
        self.covers[v as usize].upper = (start, self.upper.len() as u32);
        Ok(())
    }

    fn find(&self, columns: &Columns, u: &[u32]) -> Option<u32> {
        self.index.find(FxBuildHasher.hash_one(u), |&v| columns.monomial(v) == u).copied()
    }

    fn register(&mut self, columns: &Columns, v: u32) -> Result<()> {
        let (mut u, raised) = (columns.monomial(v).to_vec(), columns.raised());
        let mut covers = Covers { lower: 0, wait: 0, upper: (NONE, NONE) };
        for from in 0..raised {
            let given = u32::from(from + 1 < raised);
            if u[from] > 0 {
                (u[from], u[from + 1]) = (u[from] - 1, u[from + 1] + given);
                if in_base(columns, &u) {
                    covers.lower += 1;
                    covers.wait += 2 - given;
                }
                (u[from], u[from + 1]) = (u[from] + 1, u[from + 1] - given);
            }
        }
        reserve_in(&mut self.covers, 1)?;
        self.covers.push(covers);
        let hash = |&v: &u32| FxBuildHasher.hash_one(columns.monomial(v));
        self.index.insert_unique(hash(&v), v, hash);
        Ok(())
    }
}

/// Whether the strongly stable base has `u`. If so, the last generator that is not lex-greater than `u` divides it.
fn in_base(columns: &Columns, u: &[u32]) -> bool {
    let Range { start: mut low, end: mut high } = columns.seeds();
    while low < high {
        let middle = low.midpoint(high);
        if columns.monomial(middle) <= u { low = middle + 1 } else { high = middle }
    }
    low > 0 && divides(columns.monomial(low - 1), u)
}
