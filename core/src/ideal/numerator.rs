//! The Hilbert series of any monomial ideal, by Bigatti's pivot algorithm.
//!
//! For a monomial p, the numerators satisfy N(I) = N(I + p) + t^deg(p) N(I : p). The pivot is a power of
//! the commonest variable, and ideals in disjoint sets of variables multiply. Where such factors have
//! many variables they are remembered, since a sparse ideal falls into the same ones again and again. Small
//! ideals and generic ones in few variables go to `sweep`. A few generators that share many variables are the pivots
//! themselves, since the work then doubles with each generator and not with each variable.

use std::ops::ControlFlow;

use num_bigint::BigInt;

use super::generators::Ideal;
use super::incidence::{from_end_to_end, independent_parts, uses};
use super::memo::{Memo, key};
use super::stable::{self, StableIdeal};
use super::sweep::{self, LANES};
use super::terms::{Numerator, Terms};
use super::twins;
use crate::error::Result;
use crate::exponents::{degree, divides};
use crate::hilbert::Series;
use crate::number::Int;
use crate::runtime::{deeper, in_order, poll};

impl Ideal {
    /// The Hilbert series of R/I, over (1-t)^(n+1).
    pub fn hilbert_series(&self) -> Result<Series> {
        let width = self.ring().width();
        if self.is_stable()? {
            return stable::hilbert_series(self);
        }
        let terms = numerator(twins::merged(self.flat(), width)?.into_owned(), width, &mut Memo::default())?;
        Series::from_integers(terms, width)
    }

    /// The Hilbert function of R/I in one degree.
    pub fn hilbert_function(&self, degree: &BigInt) -> Result<BigInt> {
        if self.is_stable()? {
            return Ok(StableIdeal(self.clone()).hilbert_value(&degree.into())?.to_big());
        }
        Ok(self.hilbert_series()?.coefficient(degree)?.to_integer())
    }
}

/// Up to this many generators, sweeping is faster than another pivot.
const FEW: usize = 10;

/// Up to this many generators are pivots, if there are twice as many variables and the average one divides over three.
const CROWDED: usize = 20;

/// With this many different exponents of a variable, an ideal counts as generic.
const GENERIC: usize = 28;

/// From this many generators in few variables on, the smaller ideals that the pivots lead to are shared out among the threads.
const SHARED: usize = 256;

fn numerator(flat: Vec<u32>, width: usize, memo: &mut Memo) -> Result<Numerator> {
    let top: u64 = (0..width).map(|i| flat.chunks_exact(width).map(|u| u64::from(u[i])).max().unwrap_or(0)).sum();
    let count = flat.len() / width;
    let terms = Terms::new((top as usize + 1).min(count.saturating_pow(3)).min(1 << 18));
    let mut sum = Sum {
        width,
        terms,
        memo,
        put_off_below: if count < SHARED || width > LANES { 0 } else { count / 3 },
        put_off: Vec::new(),
    };
    sum.add(flat, 0)?;
    if !sum.put_off.is_empty() {
        let mut jobs = sum.put_off.into_iter();
        let work = |(flat, shift)| deeper(|| numerator(flat, width, &mut Memo::default())).map(|terms| (terms, shift));
        in_order(
            || Ok(jobs.next()),
            work,
            |done| {
                let (terms, shift) = done?;
                terms.into_iter().try_for_each(|(e, c)| sum.terms.add(e + shift, c)).map(ControlFlow::Continue)
            },
        )?;
    }
    Ok(sum.terms.finish())
}

/// A sum of numerators, each times a power of t.
struct Sum<'a> {
    width: usize,
    terms: Terms,
    memo: &'a mut Memo,
    /// Ideals with fewer generators than this wait in `put_off`, with their powers of t.
    put_off_below: usize,
    put_off: Vec<(Vec<u32>, u64)>,
}

impl Sum<'_> {
    fn add(&mut self, flat: Vec<u32>, shift: u64) -> Result<()> {
        poll()?;
        let (width, count) = (self.width, flat.len() / self.width);
        if count == 1 {
            return self.terms.add_sign(shift, 1).and_then(|()| self.terms.add_sign(shift + degree(&flat), -1));
        } else if count < self.put_off_below && self.put_off.len() < 4096 {
            self.put_off.push((flat, shift));
            return Ok(());
        }
        let uses = uses(&flat, width);
        let mut variables: Vec<usize> = (0..width).filter(|&i| uses[i] > 0).collect();
        let most = uses.iter().copied().max().unwrap_or(0);
        if most < count
            && let Some(parts) = independent_parts(&flat, width)
        {
            return self.add_product(parts, shift);
        } else if variables.len() <= LANES && (count <= FEW || is_generic(&flat, width, variables[0])) {
            variables.sort_by_key(|&i| uses[i]);
            return sweep::add_numerator(&flat, width, &variables, shift, &mut self.terms);
        } else if count <= CROWDED
            && variables.len() > LANES.max(2 * count)
            && uses.iter().sum::<usize>() > 3 * variables.len()
        {
            return self.add_by_generators(&flat, shift, 1);
        }
        // The middle one of the tied variables cuts a path or a cycle in halves.
        if variables.len() > LANES && variables.iter().filter(|&&i| uses[i] == most).count() > 2 {
            variables = from_end_to_end(&flat, width, variables[0]);
        }
        variables.retain(|&i| uses[i] == most);
        let variable = variables[variables.len() / 2];
        let mut powers: Vec<u32> = flat.chunks_exact(width).map(|u| u[variable]).filter(|&e| e > 0).collect();
        // The lower median is below the exponent of a pure power, so the pivot is not in the ideal.
        let power = *powers.select_nth_unstable((most - 1) / 2).1;
        let (sum, colon) = (with_pivot(&flat, width, variable, power), colon(&flat, width, variable, power));
        drop(flat);
        deeper(|| self.add(sum, shift).and_then(|()| self.add(colon, shift + u64::from(power))))
    }

    /// Adds `sign` t^shift N(I), by N(J + m) = N(J) - t^deg(m) N(J : m).
    fn add_by_generators(&mut self, flat: &[u32], shift: u64, sign: i64) -> Result<()> {
        poll()?;
        self.terms.add_sign(shift, sign)?;
        for (earlier, pivot) in flat.chunks_exact(self.width).enumerate() {
            let mut colon: Vec<Vec<u32>> = Vec::new();
            for u in flat.chunks_exact(self.width).take(earlier) {
                let quotient: Vec<u32> = u.iter().zip(pivot).map(|(a, b)| a.saturating_sub(*b)).collect();
                if !colon.iter().any(|kept| divides(kept, &quotient)) {
                    colon.retain(|kept| !divides(&quotient, kept));
                    colon.push(quotient);
                }
            }
            self.add_by_generators(&colon.concat(), shift + degree(pivot), -sign)?;
        }
        Ok(())
    }

    fn factor(&mut self, flat: Vec<u32>) -> Result<Numerator> {
        let key = (self.width > LANES && flat.len() > FEW * self.width).then(|| key(&flat, self.width));
        if let Some(known) = key.as_ref().and_then(|key| self.memo.get(key)) {
            return Ok(known.clone());
        }
        let factor = deeper(|| numerator(flat, self.width, self.memo))?;
        key.into_iter().for_each(|key| self.memo.insert(key, factor.clone()));
        Ok(factor)
    }

    fn add_product(&mut self, parts: Vec<Vec<u32>>, shift: u64) -> Result<()> {
        let mut product = vec![(shift, Int::ONE)];
        for part in parts {
            let (factor, mut sum) = (self.factor(part)?, Terms::default());
            factor.iter().try_for_each(|(f, b)| product.iter().try_for_each(|(e, a)| sum.add(e + f, a * b)))?;
            product = sum.finish();
        }
        product.into_iter().try_for_each(|(exponent, c)| self.terms.add(exponent, c))
    }
}

fn with_pivot(flat: &[u32], width: usize, variable: usize, power: u32) -> Vec<u32> {
    let mut sum = Vec::with_capacity(flat.len());
    sum.resize(width, 0);
    sum[variable] = power;
    flat.chunks_exact(width).filter(|u| u[variable] < power).for_each(|u| sum.extend_from_slice(u));
    sum
}

/// The minimal generators of the colon ideal by a power of a variable.
///
/// Only a generator that loses the variable altogether can come to divide another, and only one that
/// had less of it.
pub(super) fn colon(flat: &[u32], width: usize, variable: usize, power: u32) -> Vec<u32> {
    let mut losing: Vec<&[u32]> = flat.chunks_exact(width).filter(|u| u[variable] <= power).collect();
    losing.sort_unstable_by_key(|u| std::cmp::Reverse(u[variable]));
    let mut colon: Vec<u32> = Vec::with_capacity(flat.len());
    for equal in losing.chunk_by(|u, v| u[variable] == v[variable]) {
        let earlier = colon.len();
        for u in equal {
            if !colon[..earlier].chunks_exact(width).any(|g| divides(g, u)) {
                colon.extend_from_slice(u);
                let at = colon.len() - width + variable;
                colon[at] = 0;
            }
        }
    }
    for u in flat.chunks_exact(width).filter(|u| u[variable] > power) {
        colon.extend_from_slice(u);
        let at = colon.len() - width + variable;
        colon[at] -= power;
    }
    colon
}

/// Whether a variable has many different exponents. Powers of variables then make poor pivots, since
/// few generators fall together in the colon ideal.
fn is_generic(flat: &[u32], width: usize, variable: usize) -> bool {
    let mut exponents: Vec<u32> = flat.chunks_exact(width).map(|u| u[variable]).collect();
    exponents.len() >= GENERIC && {
        exponents.sort_unstable();
        exponents.dedup();
        exponents.len() >= GENERIC
    }
}
