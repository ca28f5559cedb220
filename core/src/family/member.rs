//! One ideal of a family, whose invariants are read without building its generators.

use num_bigint::BigInt;

use super::columns::{Columns, Scratch};
use super::measure::Measure;
use crate::error::Result;
use crate::ideal::{SaturatedIdeal, small_betti_numbers};
use crate::number::small_binomial;

/// How far each column is removed.
pub(super) trait Removal {
    /// The columns, and for each the degree of its lowest monomial still in the ideal.
    fn tops(&mut self) -> (&Columns, &[u32]);
}

/// An ideal as a search meets it.
pub struct Member<'a> {
    regularity: u64,
    generators: u64,
    removal: &'a mut dyn Removal,
    scratch: &'a mut Scratch,
}

impl<'a> Member<'a> {
    #[inline]
    pub(super) fn new(
        regularity: u64,
        generators: u64,
        removal: &'a mut dyn Removal,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self { regularity, generators, removal, scratch }
    }

    /// The regularity; 0 for the zero ideal.
    #[inline]
    pub fn regularity(&self) -> u64 {
        self.regularity
    }

    /// The number of minimal generators.
    #[inline]
    pub fn generators(&self) -> u64 {
        self.generators
    }

    /// The total Betti numbers, if they all fit a word.
    pub fn betti(&mut self) -> Option<Vec<u64>> {
        small_betti_numbers(self.by_index())
    }

    /// The value of a measure, if it fits a word.
    #[inline]
    pub fn small_measure(&mut self, measure: Measure) -> Option<i64> {
        let weight = |index: i64| match measure {
            Measure::Betti(j) => small_binomial(index, j.try_into().ok()?),
            _ => 2i64.checked_pow(index as u32),
        };
        match measure {
            Measure::Regularity => self.regularity.try_into().ok(),
            Measure::Betti(0) => self.generators.try_into().ok(),
            _ => (0..).zip(self.by_index()).filter(|&(_, count)| count > 0).try_fold(0i64, |sum, (index, count)| {
                sum.checked_add(weight(index)?.checked_mul(count.try_into().ok()?)?)
            }),
        }
    }

    /// The values of these measures.
    pub(super) fn measures(&mut self, measures: &[Measure]) -> Vec<BigInt> {
        let sums = measures.iter().zip(Measure::sums(measures, &self.by_index()));
        sums.map(|(&measure, sum)| if measure == Measure::Regularity { self.regularity.into() } else { sum.to_big() })
            .collect()
    }

    /// The Hilbert function in one degree, if it fits a word.
    pub fn hilbert_function(&mut self, degree: i64) -> Option<i64> {
        let (columns, tops) = self.removal.tops();
        let removed = columns.all().iter().zip(tops).map(|(column, &top)| {
            degree.saturating_add(1).clamp(column.degree.into(), top.into()) - i64::from(column.degree)
        });
        columns.base().small_hilbert_value(degree)?.checked_add(removed.sum())
    }

    /// The double saturation.
    pub fn double_saturation(&mut self) -> &SaturatedIdeal {
        self.removal.tops().0.base()
    }

    /// The ideal itself.
    pub fn ideal(&mut self) -> Result<SaturatedIdeal> {
        let (columns, tops) = self.removal.tops();
        columns.ideal(tops, self.scratch)
    }

    /// The number of generators with each max index.
    fn by_index(&mut self) -> Vec<u64> {
        let (columns, tops) = self.removal.tops();
        let mut counts = vec![0; columns.raised() + 1];
        // A column that loses its lowest monomial brings one more generator of each higher index.
        for (column, _) in columns.all().iter().zip(tops).filter(|(column, top)| **top > column.degree) {
            counts.get_mut(column.max_index as usize + 1).into_iter().for_each(|count| *count += 1);
        }
        (1..counts.len()).for_each(|index| counts[index] += counts[index - 1]);
        columns.seeds().for_each(|seed| counts[columns.get(seed).max_index as usize] += 1);
        counts
    }
}
