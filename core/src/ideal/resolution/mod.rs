//! Betti numbers, regularity and projective dimension of any monomial ideal, in the characteristic of its ring.
//!
//! Add the generators one at a time. Adding m to J is a mapping cone over the intersection of J and (m), which the
//! lcms of m with J's generators generate. Their minimal ones are the *children* of m, and they are resolved in the
//! same way. This is the Mayer-Vietoris *tree*: a row at *level* i of it is a basis element of the i-th module in a
//! free resolution of the ideal, and the row is its multidegree.
//!
//! That resolution need not be minimal, but only equal multidegrees at neighbouring levels can cancel. So a
//! multidegree that is not in the tree carries no syzygy, and one that comes at a single level carries as many as it
//! has rows. Any other is in *doubt*, and the homology of its Koszul complex decides. Only there does the field matter.
//!
//! | file | job |
//! | --- | --- |
//! | `rows` | multidegrees, packed into as few words as the ideal allows |
//! | `tree` | the children of a row |
//! | `census` | the whole table, from every row of the tree |
//! | `extremes` | the regularity or the projective dimension, from the few branches that could raise it |
//! | `koszul`, `matching`, `rank` | the homology at one multidegree |
//!
//! Stable ideals need none of this, and groups of generators that share no variable are resolved apart.

mod census;
mod extremes;
mod koszul;
mod matching;
mod rank;
mod rows;
mod tree;

use num_bigint::BigInt;

use self::extremes::Goal;
use self::rows::{RowLayout, with_row_type};
use super::allowance::Allowance;
use super::betti_table::BettiTable;
use super::generators::Ideal;
use super::incidence::independent_parts;
use super::stable;
use crate::error::Result;
use crate::exponents::degree;
use crate::number::Int;

impl Ideal {
    /// The graded Betti numbers of the ideal, over the field of its ring.
    pub fn betti_table(&self) -> Result<BettiTable> {
        self.betti_table_on(&Allowance::default())
    }

    /// The same, unless it takes more than this many steps, of which some hundred million fit in a second. The steps
    /// are counted, so the outcome is the same on any machine. A stable ideal takes none.
    pub fn betti_table_within(&self, steps: u64) -> Result<Option<BettiTable>> {
        let allowance = Allowance::of(steps);
        match self.betti_table_on(&allowance) {
            Err(_) if allowance.is_overdrawn() => Ok(None),
            table => table.map(Some),
        }
    }

    fn betti_table_on(&self, allowance: &Allowance) -> Result<BettiTable> {
        if self.is_stable()? {
            return stable::betti_table(self);
        }
        let mut table = BettiTable::default();
        for layout in self.independent_layouts(allowance) {
            let layout = layout?;
            let part = with_row_type!(layout, census::betti_table(&layout))?;
            allowance.spend(8 * table.numbers().len() * part.numbers().len())?;
            table = table.of_independent_sum(part)?;
        }
        Ok(table)
    }

    /// The number of i-th syzygies of total degree j.
    pub fn betti_number(&self, i: usize, j: u64) -> Result<BigInt> {
        let Some(row) = j.checked_sub(i as u64) else { return Ok(BigInt::ZERO) };
        if self.is_stable()? {
            return Ok(stable::betti_number(self, i, row)?.to_big());
        }
        // A generator has no part in the rows of the table above its own.
        let low: Vec<u32> = self.exponents().filter(|u| degree(u) <= row).flatten().copied().collect();
        let table = Self::from_minimal(self.ring(), &low)?.betti_table()?;
        Ok(table.get(i, j).unwrap_or(&Int::ZERO).to_big())
    }

    /// The Castelnuovo-Mumford regularity of the ideal, over the field of its ring.
    pub fn regularity(&self) -> Result<u64> {
        if self.is_stable()? {
            return stable::regularity(self);
        }
        // The regularity of a quotient is one less than that of its ideal, and those of the quotients add up.
        let mut regularity = 1;
        for layout in self.independent_layouts(&Allowance::default()) {
            let layout = layout?;
            regularity += with_row_type!(layout, extremes::greatest(&layout, Goal::Row))? - 1;
        }
        Ok(regularity)
    }

    /// The projective dimension of R/I, over the field of its ring.
    pub fn projective_dimension(&self) -> Result<usize> {
        if self.is_stable()? {
            return stable::projective_dimension(self);
        } else if self.is_artinian() {
            return Ok(self.ring().width());
        }
        let mut dimension = 0;
        for layout in self.independent_layouts(&Allowance::default()) {
            let layout = layout?;
            dimension += with_row_type!(layout, extremes::greatest(&layout, Goal::Column))? as usize + 1;
        }
        Ok(dimension)
    }

    /// The groups of generators that share no variable. The ideal must be neither zero nor the whole ring.
    fn independent_layouts<'a>(&self, allowance: &'a Allowance) -> impl Iterator<Item = Result<RowLayout<'a>>> {
        let (width, characteristic) = (self.ring().width(), self.ring().characteristic());
        let parts = independent_parts(self.flat(), width).unwrap_or_else(|| vec![self.flat().to_vec()]);
        parts.into_iter().map(move |part| RowLayout::new(&part, width, characteristic, allowance))
    }
}
