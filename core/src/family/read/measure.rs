//! The invariants that a decision diagram can tally and optimise.
//!
//! The Betti numbers and the Hilbert function are sums: the base has a value, and each removal adds to it an amount
//! that depends only on the monomial removed. The same holds for the sum of any function over the generators of a
//! stable ideal, which is an [`Aggregate`]. The total Betti numbers could be aggregates too, but their own formula is
//! about twice as quick.

use std::sync::Arc;

pub use super::aggregate::{Aggregate, Combine};
use crate::error::{Result, domain};
use crate::exponents::degree;
use crate::family::columns::Columns;
use crate::ideal::betti_numbers;
use crate::number::Int;

/// An invariant that a family can be tallied by without listing its ideals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Measure {
    /// The regularity; 0 for the zero ideal.
    Regularity,
    /// One total Betti number. `Betti(0)` is the number of generators.
    Betti(usize),
    /// The sum of the total Betti numbers.
    BettiSum,
    /// The Hilbert function of R/I in one degree.
    HilbertFunction(u32),
    /// h(d) - h(d-1) in one degree.
    HilbertDifference(u32),
    /// The least degree of a generator; `i64::MAX` for the zero ideal.
    #[doc(hidden)]
    InitialDegree,
    /// The aggregate with this number in the [`Measures`] that it belongs to.
    #[doc(hidden)]
    Aggregate(usize),
}

/// The measures that one question is about.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Measures {
    list: Vec<Measure>,
    aggregates: Vec<Arc<Aggregate>>,
    initial_degree: Option<Arc<Aggregate>>,
}

impl Measures {
    /// `Measure::Aggregate(i)` in `list` stands for `aggregates[i]`.
    pub fn new(list: Vec<Measure>, aggregates: Vec<Arc<Aggregate>>) -> Self {
        let least_degree = || Arc::new(Aggregate::new(Combine::Min, |monomial| degree(monomial).try_into().ok()));
        Self { initial_degree: list.contains(&Measure::InitialDegree).then(least_degree), list, aggregates }
    }

    /// Whether one of these measures is a maximum or a minimum over the generators, which may be over none.
    pub fn is_extreme(&self, measure: Measure) -> bool {
        matches!(self.aggregate(measure), Ok(Some(Aggregate { combine: Combine::Max | Combine::Min, .. })))
    }

    /// The aggregate that gives one of these measures, unless that is worked out in another way.
    pub fn aggregate(&self, measure: Measure) -> Result<Option<&Aggregate>> {
        match measure {
            Measure::InitialDegree => Ok(self.initial_degree.as_deref()),
            Measure::Aggregate(number) if let Some(aggregate) = self.aggregates.get(number) => Ok(Some(aggregate)),
            Measure::Aggregate(number) => domain(format!("there is no aggregate number {number}")),
            _ => Ok(None),
        }
    }
}

impl From<&[Measure]> for Measures {
    fn from(measures: &[Measure]) -> Self {
        Self::new(measures.to_vec(), Vec::new())
    }
}

impl std::ops::Deref for Measures {
    type Target = [Measure];

    fn deref(&self) -> &[Measure] {
        &self.list
    }
}

impl Measure {
    /// For a value of the Hilbert function or of its difference: the degree, and how often the difference is taken.
    pub(crate) fn hilbert(self) -> Option<(u32, usize)> {
        match self {
            Self::HilbertFunction(degree) => Some((degree, 0)),
            Self::HilbertDifference(degree) => Some((degree, 1)),
            Self::Regularity | Self::Betti(_) | Self::BettiSum | Self::InitialDegree | Self::Aggregate(_) => None,
        }
    }

    /// Whether it is a total Betti number or their sum.
    pub(crate) fn is_betti(self) -> bool {
        matches!(self, Self::Betti(_) | Self::BettiSum)
    }

    /// What generators add to each measure, given their number for each max index. Only Betti numbers get anything.
    pub(crate) fn of_generators(measures: &[Self], by_index: &[u64]) -> Vec<Int> {
        let counting = measures.iter().all(|&measure| measure == Self::Betti(0) || !measure.is_betti());
        let betti = if counting { vec![by_index.iter().sum::<u64>().into()] } else { betti_numbers(by_index) };
        let sum = |measure: &Self| match *measure {
            Self::Betti(j) => betti.get(j).cloned().unwrap_or(Int::ZERO),
            Self::BettiSum => betti.iter().fold(Int::ZERO, |sum, b| &sum + b),
            _ => Int::ZERO,
        };
        measures.iter().map(sum).collect()
    }

    /// The measures of the base of these columns, with 0 for the regularity and for aggregates.
    pub(crate) fn of_base(measures: &[Self], columns: &Columns) -> Result<Vec<Int>> {
        let mut by_index = vec![0; columns.raised() + 1];
        columns.count_base_generators(&mut by_index);
        let mut values = Self::of_generators(measures, &by_index);
        for (value, measure) in values.iter_mut().zip(measures) {
            if let Some((degree, differences)) = measure.hilbert() {
                let base = columns.base();
                *value = base.hilbert_value(degree.into(), differences + base.setting().hidden())?;
            }
        }
        Ok(values)
    }
}

/// What removing one monomial in each of the degrees `removed` adds to the Hilbert function in `degree`, after its
/// difference is taken this many times.
#[inline]
pub(crate) fn hilbert_gain(removed: std::ops::Range<u32>, degree: i64, differences: usize) -> i64 {
    let (start, end) = (i64::from(removed.start), i64::from(removed.end));
    let in_degree = |degree: i64| i64::from(start <= degree && degree < end);
    match differences {
        0 => degree.saturating_add(1).clamp(start, end) - start,
        1 => in_degree(degree),
        _ => in_degree(degree) - in_degree(degree - 1),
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
    pub(crate) fn covers<T: Ord>(self, a: &[T], b: &[T]) -> bool {
        a.iter().zip(b).all(|(a, b)| if self == Self::Up { a >= b } else { a <= b })
    }
}
