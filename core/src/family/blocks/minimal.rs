//! The least Hilbert functions that a bound on the regularity allows, by which the upper levels are pruned.
//!
//! Once level k is finished, the k-th difference of the ideal's Hilbert function is that of a saturated ideal in a ring
//! with k variables fewer. Under a bound r on the regularity, its value in degree r - 1 is already that of the k-th
//! difference of the Hilbert polynomial. Macaulay's bound, read downwards from there, gives a *minimal function* that
//! it cannot fall below in any degree.
//!
//! Later removals only raise a Hilbert function. So a partial choice has a lower bound at its own level, whose running
//! sums bound the next level down, and so on. The choice is hopeless if any of these passes the polynomial.

use std::sync::Arc;

use crate::error::Result;
use crate::family::define::base::Base;
use crate::hilbert::HilbertPolynomial;
use crate::number::{Int, binomial, small_binomial};
use crate::runtime::poll;

/// The highest bound on the regularity under which the upper levels consult the minimal Hilbert functions. Each look
/// takes time in proportion to the bound, and above this the families that it would thin out are still out of reach.
const HIGHEST_MINIMAL_DEGREE: i64 = 256;

/// For each level, the minimal function in the degrees below the bound. Its last value is met exactly.
#[derive(Debug)]
pub(crate) struct MinimalFunctions(Vec<Vec<i64>>);

impl MinimalFunctions {
    /// `None` if they would prune nothing, or are too large to be worth consulting.
    pub(crate) fn new(p: &HilbertPolynomial, regularity: i64) -> Result<Option<Self>> {
        let coordinates = p.coordinates();
        let can_prune = coordinates.len() > 1 && p.gotzmann_number() > regularity.into();
        if !can_prune || !(1..=HIGHEST_MINIMAL_DEGREE).contains(&regularity) {
            return Ok(None);
        }
        let mut by_level = Vec::new();
        for level in 0..coordinates.len() {
            let mut last = Int::ZERO;
            for (j, coordinate) in (0..).zip(&coordinates[level..]) {
                poll()?;
                last += &(coordinate * &binomial(&Int::from(regularity - 1 + j), &Int::from(j))?);
            }
            let Some(last) = last.small().filter(|last| last.unsigned_abs() < 1 << 40) else { return Ok(None) };
            let mut values = vec![last; regularity as usize];
            for degree in (1..values.len()).rev() {
                values[degree - 1] = least_before(values[degree], degree as i64);
            }
            by_level.push(values);
        }
        Ok(Some(Self(by_level)))
    }
}

/// The least value that a Hilbert function can have in the degree before one in which it has `value`.
fn least_before(mut value: i64, degree: i64) -> i64 {
    let mut least = 0;
    for k in (1..=degree).rev() {
        if value <= 0 {
            break;
        }
        // The next term of Macaulay's expansion is C(top, k), for the greatest top that keeps it within the value.
        let (mut top, mut too_large) = (k, k + value);
        while top + 1 < too_large {
            let middle = top.midpoint(too_large);
            if small_binomial(middle, k).is_some_and(|term| term <= value) { top = middle } else { too_large = middle }
        }
        value -= small_binomial(top, k).unwrap_or(value);
        least += small_binomial(top - 1, k - 1).unwrap_or(0);
    }
    least
}

/// The bounds that the minimal functions put on the removals from one base at one level.
pub(crate) struct LevelBounds {
    minimal: Arc<MinimalFunctions>,
    level: usize,
    /// The base's own function at this level.
    base: Vec<i64>,
    /// For each degree, the fewest removals up to and including it.
    least_totals: Vec<i64>,
    buffer: Vec<i64>,
}

impl LevelBounds {
    pub(crate) fn new(minimal: &Arc<MinimalFunctions>, base: &Base, level: usize) -> Result<Self> {
        let floors = &minimal.0[level];
        let values = base.hilbert_values(floors.len(), level)?;
        let base: Vec<i64> = values.iter().map(|value| value.clamped(0, 1 << 41)).collect();
        let mut least_totals = Vec::new();
        for (floor, value) in floors.iter().zip(&base) {
            least_totals.push((floor - value).max(least_totals.last().copied().unwrap_or(0)));
        }
        Ok(Self { minimal: minimal.clone(), level, base, least_totals, buffer: Vec::new() })
    }

    /// The fewest removals in `degree` after `used` in the lower ones, or `None` if those were too few already.
    pub(crate) fn least(&self, degree: u32, used: u32) -> Option<u32> {
        let (degree, used) = (degree as usize, i64::from(used));
        if degree > 0 && self.least_totals[degree - 1] > used {
            return None;
        }
        (self.least_totals[degree] - used).max(0).try_into().ok()
    }

    /// Whether a partial choice may still lead to an ideal. `begun` lists the degrees begun, each with the number of
    /// removals before it, and the last of them has `removed` more.
    pub(crate) fn allows(&mut self, begun: impl Iterator<Item = (u32, u32)>, removed: u32) -> bool {
        let values = &mut self.buffer;
        values.clear();
        let mut total = 0;
        for (degree, before) in begun {
            total = before.into();
            values.resize(degree as usize, total);
        }
        values.resize(self.base.len(), total + i64::from(removed));
        for ((value, base), least) in values.iter_mut().zip(&self.base).zip(&self.least_totals) {
            *value = base + least.max(value);
        }
        for floors in self.minimal.0[..=self.level].iter().rev() {
            if values.last() > floors.last() {
                return false;
            }
            let mut sum = 0i64;
            for (value, &floor) in values.iter_mut().zip(floors) {
                sum = sum.saturating_add(floor.max(*value));
                *value = sum;
            }
        }
        true
    }
}
