//! Stable ideals, whose invariants the Eliahou-Kervaire resolution reads off the generators.
//!
//! A generator of degree d whose last variable has the index m adds C(m, i) to the i-th Betti number in degree d + i,
//! over any field. The free functions here take an [`Ideal`] that the caller knows to be stable.

use std::collections::BTreeMap;
use std::ops::Deref;

use num_bigint::BigInt;

use super::betti_table::{BettiTable, spread_binomially};
use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{degree, max_index};
use crate::hilbert::{Series, running_sums, taylor_term};
use crate::number::{Int, binomial, small_binomial};
use crate::runtime::{poll, reserve_in};

/// A stable ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StableIdeal(pub(super) Ideal);

impl Ideal {
    /// This ideal as a stable one. The error names a witness.
    pub fn to_stable(&self) -> Result<StableIdeal> {
        self.require_stable()?;
        Ok(StableIdeal(self.clone()))
    }
}

impl Deref for StableIdeal {
    type Target = Ideal;

    fn deref(&self) -> &Ideal {
        &self.0
    }
}

/// The total Betti numbers, without trailing zeros, from the number of generators of each max index.
pub(crate) fn betti_numbers(by_index: &[u64]) -> Vec<Int> {
    let length = by_index.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
    // Their generating polynomial is the sum of (1 + s)^index: a Taylor shift by 1.
    let mut betti: Vec<Int> = by_index[..length].iter().map(|&count| count.into()).collect();
    spread_binomially(&mut betti);
    betti
}

/// The same in place, if they all fit a word.
pub(crate) fn small_betti_numbers(mut betti: Vec<u64>) -> Option<Vec<u64>> {
    while betti.pop_if(|last| *last == 0).is_some() {}
    for low in 1..betti.len() {
        betti[low - 1..].iter_mut().rev().try_fold(0, |above, b| b.checked_add(above).inspect(|sum| *b = *sum))?;
    }
    Some(betti)
}

pub(super) fn betti_table(ideal: &Ideal) -> Result<BettiTable> {
    BettiTable::from_linear_quotients(ideal.exponents().map(|u| (degree(u), max_index(u))))
}

/// The entry of the Betti table in column `i` and this row.
pub(super) fn betti_number(ideal: &Ideal, i: usize, row: u64) -> Result<Int> {
    let mut count = Int::ZERO;
    for last in ideal.exponents().filter(|u| degree(u) == row).map(max_index).filter(|&last| last >= i) {
        count += &match PASCAL.get(last) {
            Some(binomials) => binomials[i].into(),
            None => binomial(&last.into(), &i.into())?,
        };
    }
    Ok(count)
}

pub(super) fn regularity(ideal: &Ideal) -> Result<u64> {
    if ideal.is_zero() {
        return domain("the zero ideal has no regularity: it is minus infinity");
    }
    Ok(ideal.top_degree())
}

pub(super) fn projective_dimension(ideal: &Ideal) -> Result<usize> {
    if ideal.is_unit() {
        return domain("the quotient by the unit ideal is zero: it has no depth and no projective dimension");
    }
    Ok(ideal.exponents().map(|u| max_index(u) + 1).max().unwrap_or(0))
}

/// The numerator is 1 minus the sum of t^degree (1-t)^(max index) over the generators.
pub(super) fn hilbert_series(ideal: &Ideal) -> Result<Series> {
    let width = ideal.ring().width();
    if let Some(coefficients) = small_numerator(ideal) {
        return Series::from_words(coefficients, width);
    }
    // Horner's rule in 1 - t.
    let mut degrees = vec![Vec::new(); width];
    ideal.exponents().for_each(|u| degrees[max_index(u)].push(degree(u)));
    let mut sum: BTreeMap<u64, Int> = BTreeMap::new();
    for of_index in degrees.iter().rev() {
        poll()?;
        for (e, c) in sum.clone() {
            *sum.entry(e + 1).or_insert(Int::ZERO) -= &c;
        }
        of_index.iter().for_each(|&d| *sum.entry(d).or_insert(Int::ZERO) -= &Int::ONE);
    }
    *sum.entry(0).or_insert(Int::ZERO) += &Int::ONE;
    Series::from_integers(sum.into_iter().collect(), width)
}

/// The coefficients of the numerator, if they are few and every step fits a word.
fn small_numerator(ideal: &Ideal) -> Option<Vec<i64>> {
    let length = ideal.top_degree() + ideal.ring().width().min(PASCAL.len()) as u64;
    if length > Series::MOST_WORDS {
        return None;
    }
    let mut coefficients = vec![0i64; length as usize];
    coefficients[0] = 1;
    for u in ideal.exponents() {
        let last = max_index(u);
        let mut sign = -1;
        for (c, binomial) in coefficients[degree(u) as usize..].iter_mut().zip(&PASCAL.get(last)?[..=last]) {
            *c = c.checked_add(sign * binomial)?;
            sign = -sign;
        }
    }
    Some(coefficients)
}

/// The binomial coefficients C(n, k) for n and k below 64.
static PASCAL: [[i64; 64]; 64] = {
    let mut rows = [[0; 64]; 64];
    let mut n = 0;
    while n < 64 {
        rows[n][0] = 1;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

impl StableIdeal {
    /// The total Betti numbers of the ideal, without trailing zeros.
    pub fn betti(&self) -> Vec<BigInt> {
        betti_numbers(&self.by_index()).iter().map(Int::to_big).collect()
    }

    /// The same, if they all fit a word.
    pub fn small_betti(&self) -> Option<Vec<u64>> {
        small_betti_numbers(self.by_index())
    }

    pub(crate) fn by_index(&self) -> Vec<u64> {
        let mut counts = vec![0; self.ring().width()];
        self.exponents().for_each(|u| counts[max_index(u)] += 1);
        counts
    }

    /// The rows of the Betti table that are not zero. Entry i of row d counts the i-th syzygies of degree d + i.
    pub fn betti_rows(&self) -> Result<BTreeMap<u64, Vec<BigInt>>> {
        let mut rows: BTreeMap<u64, Vec<u64>> = BTreeMap::new();
        for u in self.exponents() {
            rows.entry(degree(u)).or_insert_with(|| vec![0; u.len()])[max_index(u)] += 1;
        }
        let mut table = BTreeMap::new();
        for (&d, counts) in &rows {
            poll()?;
            table.insert(d, betti_numbers(counts).iter().map(Int::to_big).collect());
        }
        Ok(table)
    }

    /// The Castelnuovo-Mumford regularity of the ideal.
    pub fn regularity(&self) -> Result<u64> {
        regularity(self)
    }

    /// The projective dimension of R/I.
    pub fn projective_dimension(&self) -> Result<usize> {
        projective_dimension(self)
    }

    /// The terms c * t^e / (1-t)^(level+1) of the Hilbert series of R/I, as (c, e, level).
    fn summands(&self) -> impl Iterator<Item = (i64, u64, usize)> {
        let n = self.ring().width() - 1;
        std::iter::once((1, 0, n)).chain(self.exponents().map(move |u| (-1, degree(u), n - max_index(u))))
    }

    pub(crate) fn hilbert_value(&self, d: &Int) -> Result<Int> {
        let mut value = Int::ZERO;
        for (c, e, level) in self.summands() {
            let rest = d - &Int::from(e);
            if !rest.is_negative() {
                value += &(&Int::from(c) * &binomial(&(&rest + &Int::from(level)), &level.into())?);
            }
        }
        Ok(value)
    }

    /// The same, if every step fits a word.
    pub(crate) fn small_hilbert_value(&self, d: i64) -> Option<i64> {
        self.summands().try_fold(0i64, |value, (c, e, level)| {
            value.checked_add(c * small_binomial(d.checked_sub(e as i64)?.checked_add(level as i64)?, level as i64)?)
        })
    }

    /// The Hilbert function of R/I in the degrees below `length`.
    pub(crate) fn hilbert_values(&self, length: usize) -> Result<Vec<Int>> {
        let mut summands: Vec<_> = self.summands().collect();
        summands.sort_by_key(|&(_, _, level)| level);
        let mut values = Vec::new();
        reserve_in(&mut values, length)?;
        values.resize(length, Int::ZERO);
        for level in (0..self.ring().width()).rev() {
            poll()?;
            while let Some((c, e, _)) = summands.pop_if(|summand| summand.2 == level) {
                if let Some(value) = values.get_mut(e as usize) {
                    *value += &Int::from(c);
                }
            }
            running_sums(&mut values);
        }
        Ok(values)
    }

    /// The first `length` coordinates of the Hilbert polynomial of R/I in the basis C(z + j, j).
    pub(crate) fn coordinates(&self, length: usize) -> Result<Vec<Int>> {
        let mut coordinates = vec![Int::ZERO; length];
        for (c, e, level) in self.summands() {
            taylor_term(&mut coordinates, level, e, &c.into())?;
        }
        Ok(coordinates)
    }
}
