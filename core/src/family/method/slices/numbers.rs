//! Arrays of natural numbers of any size, laid out for vector additions.
//!
//! A number is written in digits of 63 bits, and *plane* k holds digit k of every number. The sum of two digits fits in
//! a word, so a plane is added without looking at single places, and carries are passed on only if a top bit turns up.
//! Each plane has its own length, and the places past it are 0. Most arrays never get a second plane.

use std::ops::Range;

use num_bigint::BigInt;

use super::vector;
use crate::error::Result;
use crate::runtime::reserve_in;

const DIGIT_BITS: usize = 63;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

#[derive(Debug, Default)]
pub(crate) struct Numbers {
    planes: Vec<Vec<u64>>,
}

impl Numbers {
    /// The array that has a 1 at `place`, and nothing else.
    pub(crate) fn unit(place: usize) -> Result<Self> {
        let mut digits = Vec::new();
        reserve_in(&mut digits, place + 1)?;
        digits.resize(place, 0);
        digits.push(1);
        Ok(Self { planes: vec![digits] })
    }

    /// Empties the array, and keeps its memory.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.planes.iter_mut().for_each(Vec::clear);
    }

    /// The planes that reach past `start`, each with its index and its digits from there on.
    #[inline]
    pub(crate) fn planes_from(&self, start: usize) -> impl Iterator<Item = (usize, &[u64])> {
        let reaching = self.planes.iter().enumerate().filter(move |(_, digits)| digits.len() > start);
        reaching.map(move |(plane, digits)| (plane, &digits[start..]))
    }

    /// Adds digits to the first places of a plane.
    #[inline]
    pub(crate) fn add(&mut self, plane: usize, terms: &[u64]) -> Result<()> {
        if plane >= self.planes.len() {
            self.planes.resize_with(plane + 1, Vec::new);
        }
        let digits = &mut self.planes[plane];
        let common = digits.len().min(terms.len());
        let overflows = common > 0 && vector::add(&mut digits[..common], &terms[..common]);
        if common < terms.len() {
            reserve_in(digits, terms.len() - common)?;
            digits.extend_from_slice(&terms[common..]);
        }
        if overflows { self.carry(plane, 0..common) } else { Ok(()) }
    }

    /// Adds the number at place x + `shift` of `other` to that at place x, for every x.
    #[inline]
    pub(crate) fn add_shifted(&mut self, other: &Self, shift: usize) -> Result<()> {
        other.planes_from(shift).try_for_each(|(plane, digits)| self.add(plane, digits))
    }

    /// Replaces the number at each place x by the sum of those at x, x + `step`, x + 2 `step` and so on.
    pub(crate) fn accumulate(&mut self, step: usize) -> Result<()> {
        // The carries out of one plane are terms of the next, whose own turn comes later.
        let mut plane = 0;
        while plane < self.planes.len() {
            let mut end = self.planes[plane].len().saturating_sub(step);
            while end > 0 {
                let start = end.saturating_sub(step);
                let (sums, terms) = self.planes[plane].split_at_mut(start + step);
                if vector::add(&mut sums[start..end], &terms[..end - start]) {
                    self.carry(plane, start..end)?;
                }
                end = start;
            }
            plane += 1;
        }
        Ok(())
    }

    /// Moves the top bits of some places of a plane into the planes above.
    fn carry(&mut self, mut plane: usize, mut places: Range<usize>) -> Result<()> {
        while let Some(last) = self.planes[plane][places.clone()].iter().rposition(|&digit| digit > DIGIT_MASK) {
            places.end = places.start + last + 1;
            if plane + 1 == self.planes.len() {
                self.planes.push(Vec::new());
            }
            let (lower, upper) = self.planes.split_at_mut(plane + 1);
            let (digits, above) = (&mut lower[plane], &mut upper[0]);
            if above.len() < places.end {
                reserve_in(above, places.end - above.len())?;
                above.resize(places.end, 0);
            }
            for (digit, above) in digits[places.clone()].iter_mut().zip(&mut above[places.clone()]) {
                *above = above.wrapping_add(*digit >> DIGIT_BITS);
                *digit &= DIGIT_MASK;
            }
            plane += 1;
        }
        Ok(())
    }
}

/// A running total of numbers from arrays. Each plane has 65 spare bits, more than any run has time to fill.
#[derive(Debug, Default)]
pub(crate) struct Total {
    planes: Vec<u128>,
}

impl Total {
    /// Adds the sum over x of the number at place x times `weights[x]`.
    #[inline]
    pub(crate) fn add_weighted(&mut self, numbers: &Numbers, weights: &[u64]) {
        for (plane, digits) in numbers.planes_from(0) {
            let (mut sum, mut overflows) = (0u128, 0u128);
            for (&digit, &weight) in digits.iter().zip(weights) {
                let (wrapped, overflowed) = sum.overflowing_add(u128::from(digit) * u128::from(weight));
                sum = wrapped;
                overflows += u128::from(overflowed);
            }
            if self.planes.len() < plane + 3 {
                self.planes.resize(plane + 3, 0);
            }
            self.planes[plane] += sum & u128::from(DIGIT_MASK);
            self.planes[plane + 1] += (sum >> DIGIT_BITS) & u128::from(DIGIT_MASK);
            self.planes[plane + 2] += (sum >> (2 * DIGIT_BITS)) + (overflows << (128 - 2 * DIGIT_BITS));
        }
    }

    pub(crate) fn value(&self) -> BigInt {
        self.planes.iter().rev().fold(BigInt::ZERO, |value, &plane| (value << DIGIT_BITS) + plane)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_carry_past_128_bits() {
        let mut numbers = Numbers::unit(200).unwrap();
        let mut plain = vec![BigInt::ZERO; 201];
        plain[200] = 1.into();
        for step in (0..300).map(|round| 1 + round % 11) {
            numbers.accumulate(step).unwrap();
            for place in (0..=200 - step).rev() {
                plain[place] = &plain[place] + &plain[place + step];
            }
        }
        let mut total = Total::default();
        total.add_weighted(&numbers, &[u64::MAX; 201]);
        assert!(plain[0].bits() > 128);
        assert_eq!(total.value(), plain.iter().sum::<BigInt>() * u64::MAX);
    }
}
