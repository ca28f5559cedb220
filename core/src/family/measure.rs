//! The invariants that a decision diagram can tally and optimise.

use crate::ideal::betti_numbers;
use crate::number::Int;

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
    /// What generators add to each measure, given their number for each max index. The regularity is no
    /// such sum, and gets 0.
    pub(super) fn sums(measures: &[Self], by_index: &[u64]) -> Vec<Int> {
        let counting = measures.iter().all(|measure| matches!(measure, Self::Regularity | Self::Betti(0)));
        let betti = if counting { vec![by_index.iter().sum::<u64>().into()] } else { betti_numbers(by_index) };
        let sum = |measure: &Self| match *measure {
            Self::Regularity => Int::ZERO,
            Self::Betti(j) => betti.get(j).cloned().unwrap_or(Int::ZERO),
            Self::BettiSum => betti.iter().fold(Int::ZERO, |sum, b| &sum + b),
        };
        measures.iter().map(sum).collect()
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
