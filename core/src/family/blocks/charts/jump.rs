//! What is needed to count the present block of a search by charts, and to move to any of its ideals at once.

use super::{ChartWalk, Next};
use crate::error::Result;
use crate::number::Int;

impl ChartWalk {
    /// The ideals of the block that have been passed. It is `None` between blocks.
    pub(crate) fn passed(&self) -> Option<&Int> {
        self.passed.as_ref()
    }

    pub(crate) fn factor_degree(&self) -> u32 {
        self.factor_degree
    }

    /// The number of points.
    pub(crate) fn points(&self) -> Result<u32> {
        if self.deficit.has_series() { Ok(0) } else { self.checked(&self.deficit.needed()[0]) }
    }

    /// The generators of the ideal before any point is removed, without the factor.
    pub(crate) fn without_points(&self) -> impl Iterator<Item = &[u32]> {
        let level = self.levels.last().filter(|_| self.is_among_points());
        level.map_or(self.ideal.generators(), |level| &level.generators).iter().map(|&row| self.ideal.exponents(row))
    }

    /// Makes the ideal with this factor and these points the next one. `passed` ideals of the block come before it.
    /// The charts come in their order, each with its monomials in the order of removal, in the variables that it keeps.
    pub(crate) fn jump(&mut self, factor: Vec<u32>, points: &[Vec<Vec<u32>>], passed: Int) -> Result<()> {
        self.put_points_back();
        let (mut left, width) = (self.points()?, factor.len());
        if left > 0 {
            self.begin_level(0, left)?;
        }
        for (ordinal, monomials) in points.iter().enumerate() {
            if left == 0 {
                break;
            }
            let last = self.charts.len() - 1;
            if monomials.is_empty() {
                self.pass_chart(self.charts[last])?;
                continue;
            }
            self.charts[last].share = monomials.len() as u32;
            let (mut position, one) = (self.charts[last].first_candidate, width - 1 - ordinal);
            for monomial in monomials {
                let is_wanted = |u: &[u32]| u[..one] == monomial[..one] && u[one + 1..] == monomial[one..];
                while !is_wanted(self.ideal.exponents(self.queue[position].row)) {
                    position += 1;
                }
                self.remove(position)?;
            }
            left -= monomials.len() as u32;
            if left > 0 {
                self.begin_following_chart()?;
            }
        }
        (self.factor, self.passed, self.next, self.found) = (factor, Some(passed), Next::Arrive, None);
        Ok(())
    }
}
