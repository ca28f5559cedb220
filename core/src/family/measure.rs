//! The invariants that a decision diagram can tally and optimise.

use crate::error::Result;
use crate::number::{Int, binomial};

/// An invariant that changes by a constant with each monomial removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Measure {
    /// The regularity; 0 for the zero ideal.
    Regularity,
    /// One total Betti number. `Betti(0)` is the number of generators.
    Betti(usize),
    /// The sum of the total Betti numbers.
    BettiSum,
}

impl Measure {
    /// What generators add to it, given their number for each max index. The regularity is no such sum.
    pub(super) fn of_generators(self, by_index: &[u64]) -> Result<Int> {
        let mut sum = Int::ZERO;
        for (index, &count) in by_index.iter().enumerate().filter(|(_, count)| **count > 0) {
            let weight = match self {
                Self::Regularity => Int::ZERO,
                Self::Betti(j) => binomial(&index.into(), &j.into())?,
                Self::BettiSum => (num_bigint::BigInt::from(1) << index).into(),
            };
            sum += &(&weight * &count.into());
        }
        Ok(sum)
    }
}

/// Which end of a scale is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The largest values.
    Up,
    /// The smallest values.
    Down,
}

impl Direction {
    /// Whether `a` is at least as good as `b` in every component.
    pub(super) fn covers<T: Ord>(self, a: &[T], b: &[T]) -> bool {
        a.iter().zip(b).all(|(a, b)| if self == Self::Up { a >= b } else { a <= b })
    }
}
