//! Product formulas for points in P^2 and P^3.
//!
//! The number of ideals of d points with regularity at most r is the coefficient of q^d in a product. In P^2 they are
//! the partitions into distinct parts up to r, so the factors are 1 + q^i for i <= r. In P^3 they are the totally
//! symmetric plane partitions in a cube of side r, counted by orbits. By the theorem of Koutschan, Kauers and
//! Zeilberger, the factors are (1 - q^(i+j+k-1)) / (1 - q^(i+j+k-2)) for 1 <= i <= j <= k <= r.

use std::ops::{ControlFlow, Range};

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use crate::error::{Error, Result};
use crate::family::method::plain::PlainQuestion;
use crate::family::method::question::Tally;
use crate::family::method::slices::numbers::{Numbers, Total};
use crate::runtime::{Task, each_mut, in_order, poll, reserve, reserve_in, task, threads};

/// The coefficients are stored as digits of 7 bytes. A weight is below 2^47 and a sum has fewer than 2^23 terms, so a
/// sum fits in 127 bits.
const DIGIT_BYTES: usize = 7;

/// How many coefficients take their terms from all the earlier ones together.
const BATCH: usize = 128;

/// The products in a batch from which it pays to share them among threads: about a millisecond's worth.
const SHARED_PRODUCTS: usize = 1 << 20;

pub(crate) fn tally(question: &PlainQuestion) -> Result<Tally> {
    if question.lowest > question.highest {
        return Ok(Tally::new());
    }
    let points = question.gotzmann as usize;
    let (below, highest) = (question.lowest as usize - 1, question.highest as usize);
    let bounds: Vec<usize> =
        if question.reads_regularity() { (below..=highest).collect() } else { vec![below, highest] };
    let counts = if question.space() == 2 { in_plane(points, &bounds)? } else { in_space(points, &bounds)? };
    let mut tally = Tally::new();
    for (pair, &regularity) in counts.windows(2).zip(&bounds[1..]) {
        let count = &pair[1] - &pair[0];
        if !count.is_zero() {
            tally.insert(vec![regularity.into(); question.measures.len()], count);
        }
    }
    Ok(tally)
}

/// The number of ideals in P^2 under each of some ascending bounds on the regularity.
fn in_plane(points: usize, bounds: &[usize]) -> Result<Vec<BigInt>> {
    let progress = task("factors");
    progress.set_total(bounds.last().map_or(0, |&last| last as u64));
    // Entry x counts the choices of parts that leave x points to go.
    let (mut choices, mut with_part) = (Numbers::unit(points)?, Numbers::default());
    let (mut counts, mut part) = (Vec::new(), 0);
    for &bound in bounds {
        while part < bound {
            poll()?;
            progress.advance(1);
            part += 1;
            with_part.clear();
            with_part.add_shifted(&choices, part)?;
            choices.add_shifted(&with_part, 0)?;
        }
        let mut total = Total::default();
        total.add_weighted(&choices, &[1]);
        reserve_in(&mut counts, 1)?;
        counts.push(total.value());
    }
    Ok(counts)
}

/// The number of ideals in P^3 under each bound on the regularity.
fn in_space(points: usize, bounds: &[usize]) -> Result<Vec<BigInt>> {
    let progress = task("coefficients");
    progress.set_total(bounds.iter().filter_map(|&bound| degree_needed(points, bound)).sum::<usize>() as u64);
    let count = |bound: usize| match degree_needed(points, bound) {
        Some(degree) => coefficient(&weights(degree, bound)?, &progress),
        None => Ok(BigInt::ZERO),
    };
    if bounds.len() <= 2 {
        return bounds.iter().map(|&bound| count(bound)).collect();
    }
    let (mut counts, mut bounds) = (Vec::new(), bounds.iter().copied());
    in_order::<_, _, Error>(
        || Ok(bounds.next()),
        count,
        |count| {
            counts.push(count?);
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(counts)
}

/// The product for P^3 is a polynomial that reads the same backwards, so the nearer end will do. `None` past its
/// degree.
pub(crate) fn degree_needed(points: usize, bound: usize) -> Option<usize> {
    let side = bound as u128;
    let monomials = side * (side + 1) * (side + 2) / 6;
    let missing = monomials.checked_sub(points as u128)?;
    Some(missing.min(points as u128) as usize)
}

/// The coefficients of q F'(q) / F(q) up to `degree`, for the product F of P^3.
fn weights(degree: usize, bound: usize) -> Result<Vec<i64>> {
    reserve(2 * (degree + 1) * size_of::<i64>())?;
    // For fixed i and k the factors telescope over j, and leave (1 - q^(i+2k-1)) / (1 - q^(2i+k-2)).
    let mut exponents = vec![0i64; degree + 1];
    for k in 1..=bound.min(degree) {
        poll()?;
        exponents.iter_mut().skip(k).step_by(2).take(k).for_each(|exponent| *exponent += 1);
        exponents.iter_mut().skip(2 * k).take(k).for_each(|exponent| *exponent -= 1);
    }
    // Now F is the product of (1 - q^m)^-exponents[m].
    let mut weights = vec![0i64; degree + 1];
    for (m, &exponent) in exponents.iter().enumerate().skip(1) {
        weights.iter_mut().skip(m).step_by(m).for_each(|weight| *weight += m as i64 * exponent);
    }
    Ok(weights)
}

/// The last coefficient of the series with a(0) = 1 and n a(n) = the sum of `weights[k]` a(n - k) over 1 <= k <= n.
fn coefficient(weights: &[i64], progress: &Task) -> Result<BigInt> {
    let degree = weights.len() - 1;
    let backwards: Vec<i64> = weights.iter().rev().copied().collect();
    let mut series = Series { backwards, digits_by_place: vec![vec![1]], starts: vec![0] };
    let mut latest = BigInt::from(1);
    for first in (1..=degree).step_by(BATCH) {
        let batch = first..(first + BATCH).min(degree + 1);
        let mut sums: Vec<(usize, Vec<i128>)> = batch.clone().map(|n| (n, Vec::new())).collect();
        let is_shared = BATCH * first * series.digits_by_place.len() > SHARED_PRODUCTS;
        let share = sums.len().div_ceil(if is_shared { threads() } else { 1 });
        each_mut(&mut sums.chunks_mut(share).collect::<Vec<_>>(), |share| series.add_terms(0..first, share))?;
        for entry in &mut sums {
            series.add_terms(first..entry.0, std::slice::from_mut(entry))?;
            let (n, by_place) = entry;
            let sum = by_place.iter().rev().fold(BigInt::ZERO, |sum, &place| (sum << (8 * DIGIT_BYTES)) + place);
            latest = sum / *n;
            series.push(*n, &latest)?;
        }
        progress.advance(batch.len() as u64);
    }
    Ok(latest)
}

/// The coefficients found so far, digit by digit.
struct Series {
    /// The weights, from the last to the first.
    backwards: Vec<i64>,
    /// Entry k holds digit k of the coefficients from `starts[k]` on. The earlier ones are too small to have it.
    digits_by_place: Vec<Vec<i64>>,
    starts: Vec<usize>,
}

impl Series {
    fn push(&mut self, n: usize, coefficient: &BigInt) -> Result<()> {
        let (sign, bytes) = coefficient.to_bytes_le();
        assert!(sign != Sign::Minus, "a coefficient counts ideals");
        while self.digits_by_place.len() < bytes.len().div_ceil(DIGIT_BYTES) {
            self.digits_by_place.push(Vec::new());
            self.starts.push(n);
        }
        let mut digits = bytes.chunks(DIGIT_BYTES);
        for place in &mut self.digits_by_place {
            let digit =
                digits.next().unwrap_or_default().iter().rev().fold(0, |digit, &byte| digit << 8 | i64::from(byte));
            reserve_in(place, 1)?;
            place.push(digit);
        }
        Ok(())
    }

    /// Adds to the sums for each n, place by place, the terms that come from the coefficients `known`.
    fn add_terms(&self, known: Range<usize>, sums: &mut [(usize, Vec<i128>)]) -> Result<()> {
        let degree = self.backwards.len() - 1;
        sums.iter_mut().for_each(|(_, by_place)| by_place.resize(self.digits_by_place.len(), 0));
        for (place, (digits, &start)) in self.digits_by_place.iter().zip(&self.starts).enumerate() {
            poll()?;
            let first = known.start.max(start);
            let digits = &digits[first - start..known.end - start];
            for (n, by_place) in sums.iter_mut() {
                by_place[place] += dot(digits, &self.backwards[degree + first - *n..]);
            }
        }
        Ok(())
    }
}

/// The sum of products. It cannot wrap, by the choice of [`DIGIT_BYTES`], so the loop is spared the checks.
fn dot(digits: &[i64], weights: &[i64]) -> i128 {
    let products = digits.iter().zip(weights).map(|(&digit, &weight)| i128::from(digit).wrapping_mul(weight.into()));
    products.fold(0, i128::wrapping_add)
}
