//! Segment ideals: those that some weights on the variables set apart from the monomials outside.

use num_bigint::BigInt;
use num_traits::One;

use super::corners::{greatest_outside, least_inside};
use super::simplex::positive_solution;
use crate::error::Result;
use crate::exponents::degree;
use crate::hilbert::HilbertPolynomial;
use crate::ideal::Ideal;
use crate::number::{Int, rational};
use crate::runtime::reserve_in;

/// Which generators the weights must put above the outside monomials of their degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// The ideal's own.
    Generators,
    /// Those of its truncation at the regularity.
    Regularity,
    /// Those of its truncation at the Gotzmann number.
    Gotzmann,
}

impl Ideal {
    /// Integer weights w0 > ... > wn > 0 that show this strongly stable ideal to be a segment, if it is one.
    pub fn segment_weights(&self, kind: Segment) -> Result<Option<Vec<BigInt>>> {
        self.require_strongly_stable()?;
        let n = self.ring().width() - 1;
        let cut = match kind {
            Segment::Generators => Int::ZERO,
            Segment::Regularity => self.top_degree().into(),
            Segment::Gotzmann => {
                HilbertPolynomial::new(&self.hilbert_series()?.polynomial()?)?.gotzmann_number().into()
            }
        };
        // Past the regularity the corners keep their shape, so this degree stands in for any larger one.
        let far = self.top_degree() + 1;
        let near_cut = cut.clamped(0, far as i64) as u64;
        let mut degrees: Vec<u64> = self.exponents().map(|g| degree(g).max(near_cut)).collect();
        degrees.dedup();
        // The unknowns are the gaps wi - w(i+1), so that the weight of a quotient is read off running sums.
        let mut rows: Vec<Vec<Int>> = Vec::new();
        for d in degrees {
            let actual = |sum: u64| if sum == far { cut.clone() } else { sum.into() };
            let outside = greatest_outside(self, d)?;
            for inside in least_inside(self, if d == near_cut { 0 } else { d }, d)? {
                reserve_in(&mut rows, outside.len())?;
                let differences =
                    outside.iter().map(|o| (0..n).map(|i| &actual(inside[i]) - &actual(o[i])).collect::<Vec<_>>());
                rows.extend(differences.filter(|row| row.iter().any(Int::is_negative)));
            }
        }
        let Some(gaps) = positive_solution(&rows, n)? else { return Ok(None) };
        let common = gaps.iter().try_fold(BigInt::ZERO, |common, gap| rational::gcd(&common, &gap.to_big()))?;
        let mut weights = vec![BigInt::one(); n + 1];
        for i in (0..n).rev() {
            weights[i] = &weights[i + 1] + gaps[i].to_big() / &common;
        }
        Ok(Some(weights))
    }
}
