//! The values of the measures for one ideal of a family.

use num_bigint::BigInt;

use super::measure::{Measure, Measures};
use super::member::{Member, gained};
use crate::error::Result;
use crate::ideal::small_betti_numbers;
use crate::number::{Int, small_binomial};

impl Member<'_> {
    /// The total Betti numbers, if the family supports them and they all fit a word.
    pub fn betti(&mut self) -> Option<Vec<u64>> {
        if self.is_stable { small_betti_numbers(self.by_index().to_vec()) } else { None }
    }

    /// The value of a measure, if the family supports it and it fits a word.
    #[inline]
    pub fn small_measure(&mut self, measure: Measure) -> Option<i64> {
        match measure {
            Measure::HilbertFunction(degree) => self.hilbert_function(degree.into()),
            Measure::HilbertDifference(degree) => {
                let degree = i64::from(degree);
                self.hilbert_function(degree)?.checked_sub(self.hilbert_function(degree - 1)?)
            }
            Measure::InitialDegree | Measure::Aggregate(_) => None,
            Measure::Regularity => self.knows_regularity().then_some(self.top_degree.into()),
            Measure::Betti(_) | Measure::BettiSum if !self.is_stable => None,
            Measure::Betti(0) => self.generators.try_into().ok(),
            Measure::Betti(j) => self.weighted_generators(&|index| small_binomial(index, j.try_into().ok()?)),
            Measure::BettiSum => self.weighted_generators(&|index| 2i64.checked_pow(index as u32)),
        }
    }

    /// The sum over the generators of a weight that depends on their max index.
    fn weighted_generators(&mut self, weight: &dyn Fn(i64) -> Option<i64>) -> Option<i64> {
        let mut sum = 0i64;
        for (index, &count) in (0..).zip(self.by_index()).filter(|&(_, &count)| count > 0) {
            sum = sum.checked_add(weight(index)?.checked_mul(count.try_into().ok()?)?)?;
        }
        Some(sum)
    }

    /// The values of these measures, given those of the base. The family must support them.
    pub(crate) fn class(&mut self, measures: &Measures, of_base: &[Int]) -> Result<Vec<BigInt>> {
        let of_generators = Measure::of_generators(measures, self.by_index());
        let value = |(i, &measure): (usize, &Measure)| {
            let (columns, tops) = self.removal.tops();
            let value = match measure {
                Measure::Regularity => self.top_degree.into(),
                _ if let Some(aggregate) = measures.aggregate(measure)? => {
                    let width = columns.base().setting().ring.width();
                    aggregate.of_generators(self.generator_rows()?, width)?
                }
                _ if let Some((degree, differences)) = measure.hilbert() => {
                    &of_base[i] + &gained(columns, tops, degree.into(), differences).into()
                }
                _ => of_generators[i].clone(),
            };
            Ok(value.to_big())
        };
        measures.iter().enumerate().map(value).collect()
    }

    /// The number of generators with each max index, if the ideal is stable.
    fn by_index(&mut self) -> &[u64] {
        let (columns, tops) = self.removal.tops();
        let counts = &mut self.scratch.by_index;
        counts.clear();
        counts.resize(columns.raised() + 2, 0);
        // A column that loses its lowest monomial brings one more generator of each higher index.
        for (column, &top) in columns.all().iter().zip(tops) {
            counts[column.max_index as usize + 1] += u64::from(top > column.degree);
        }
        counts.pop();
        (1..counts.len()).for_each(|index| counts[index] += counts[index - 1]);
        columns.count_base_generators(counts);
        counts
    }
}
