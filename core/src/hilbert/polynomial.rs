//! Sparse polynomials in one indeterminate over the rationals.
//!
//! Products clear the denominators first and work on integers, which stay off the heap while they are small. Operations
//! fail at the limits on terms, degree and digits rather than exhaust the memory.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::error::{Result, domain};
use crate::limits::Limit;
use crate::number::{Int, rational};
use crate::runtime::{poll, reserve};

/// A polynomial with rational coefficients. It prints in `z`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// No coefficient is zero.
    terms: BTreeMap<u64, BigRational>,
}

impl Polynomial {
    /// `coefficient * z^exponent`.
    pub fn term(coefficient: BigRational, exponent: u64) -> Self {
        Self::from_terms([(exponent, coefficient)])
    }

    /// Each exponent must come once. Collecting into the map would compile a sort for each type of iterator.
    fn from_terms(terms: impl IntoIterator<Item = (u64, BigRational)>) -> Self {
        let mut polynomial = Self::default();
        polynomial.terms.extend(terms.into_iter().filter(|(_, c)| !c.is_zero()));
        polynomial
    }

    /// The polynomial with these integer coefficients, the constant term first.
    pub fn from_coefficients(coefficients: &[i64]) -> Self {
        Self::from_integers((0..).zip(coefficients.iter().map(|&c| Int::from(c))))
    }

    /// Each exponent must come once.
    pub(crate) fn from_integers(terms: impl IntoIterator<Item = (u64, Int)>) -> Self {
        let nonzero = terms.into_iter().filter(|(_, c)| !c.is_zero());
        Self::from_terms(nonzero.map(|(e, c)| (e, c.to_big().into())))
    }

    /// The nonzero terms as exponent and coefficient, by ascending exponent.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (u64, &BigRational)> + ExactSizeIterator {
        self.terms.iter().map(|(&e, c)| (e, c))
    }

    /// The degree; the zero polynomial has none.
    pub fn degree(&self) -> Option<u64> {
        self.terms.keys().next_back().copied()
    }

    /// The value, if the polynomial is constant.
    pub fn as_constant(&self) -> Option<BigRational> {
        (self.degree().unwrap_or(0) == 0).then(|| self.coefficient(0))
    }

    pub(crate) fn coefficient(&self, exponent: u64) -> BigRational {
        self.terms.get(&exponent).cloned().unwrap_or_default()
    }

    /// The sum. It reuses `self`, so a long sum takes linear time.
    pub fn plus(mut self, other: &Self) -> Result<Self> {
        for (exponent, c) in other.terms() {
            self.add_term(exponent, c.clone())?;
        }
        Limit::Terms.check(self.terms.len())?;
        Ok(self)
    }

    fn add_term(&mut self, exponent: u64, c: BigRational) -> Result<()> {
        match self.terms.entry(exponent) {
            Entry::Vacant(place) => drop(place.insert(c)),
            Entry::Occupied(mut place) => match rational::add(place.get(), &c)? {
                sum if sum.is_zero() => drop(place.remove()),
                sum => drop(place.insert(sum)),
            },
        }
        Ok(())
    }

    /// The negative.
    pub fn negated(&self) -> Self {
        Self::from_terms(self.terms().map(|(e, c)| (e, -c)))
    }

    /// The product with t - 1. It is not bound by the limits, so that any two series can be compared.
    pub(super) fn times_t_minus_one(&self) -> Self {
        let mut terms = Self::from_terms(self.terms().map(|(e, c)| (e + 1, c.clone()))).terms;
        self.terms().for_each(|(e, c)| *terms.entry(e).or_default() -= c);
        terms.retain(|_, c| !c.is_zero());
        Self { terms }
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        Limit::Degree.check(self.degree().unwrap_or(0).saturating_add(other.degree().unwrap_or(0)))?;
        let ((left, left_scale), (right, right_scale)) = (self.cleared()?, other.cleared()?);
        let mut sums: BTreeMap<u64, Int> = BTreeMap::new();
        for (e, a) in &left {
            for (f, b) in &right {
                poll()?;
                *sums.entry(e + f).or_insert(Int::ZERO) += &(a * b);
            }
            // Terms may still cancel, so this early check leaves room.
            Limit::Terms.check(sums.len() / 16)?;
        }
        let product = Self::from_integers(sums).over(&(left_scale * right_scale))?;
        Limit::Terms.check(product.terms.len())?;
        Ok(product)
    }

    /// The integer terms of `scale * self`, and the least such `scale`.
    pub(crate) fn cleared(&self) -> Result<(Vec<(u64, Int)>, BigInt)> {
        let mut scale = BigInt::one();
        for c in self.terms.values().filter(|c| !c.is_integer()) {
            scale = &scale / rational::gcd(&scale, c.denom())? * c.denom();
            Limit::check_bits(scale.bits())?;
        }
        Ok((self.terms().map(|(e, c)| (e, Int::from(c.numer() * (&scale / c.denom())))).collect(), scale))
    }

    /// `self / scale`, for integer coefficients.
    pub(crate) fn over(mut self, scale: &BigInt) -> Result<Self> {
        for c in self.terms.values_mut() {
            *c = rational::fraction(std::mem::take(c).into_raw().0, scale.clone())?;
        }
        Ok(self)
    }

    /// A power.
    pub fn power(&self, exponent: u64) -> Result<Self> {
        let (Some((low, c)), Some(high)) = (self.terms().next(), self.degree()) else {
            return Ok(Self::from_coefficients(&[i64::from(exponent == 0)]));
        };
        Limit::Degree.check(high.saturating_mul(exponent))?;
        let first = rational::power(c, &exponent.into())?;
        if low == high {
            return Ok(Self::term(first, low * exponent));
        }
        // A root of multiplicity k other than 0 takes k + 1 terms.
        Limit::Terms.check(exponent.saturating_add(1))?;
        let steps = self.terms().fold(0, |step, (e, _)| num_integer::gcd(step, e - low));
        if (high - low) / steps * exponent <= 16 * Limit::Terms.value() {
            return self.dense_power(exponent, low, steps);
        }
        (0..exponent).try_fold(Self::from_coefficients(&[1]), |power, _| power.times(self))
    }

    /// Miller's recurrence for g = f^k, from f g' = k f' g, where `self` is z^low f(z^step).
    fn dense_power(&self, k: u64, low: u64, step: u64) -> Result<Self> {
        let (terms, scale) = self.cleared()?;
        let f: Vec<(u64, Int)> = terms.into_iter().map(|(e, c)| ((e - low) / step, c)).collect();
        let raise = |base: BigInt| Ok::<_, crate::error::Error>(rational::power(&base.into(), &k.into())?.to_integer());
        let mut g = vec![Int::from(raise(f[0].1.to_big())?)];
        let mut nonzero = 1;
        for n in 1..=f[f.len() - 1].0 * k {
            let mut sum = Int::ZERO;
            for (i, c) in f[1..].iter().take_while(|(i, _)| *i <= n) {
                sum += &(&(&Int::from((i * (k + 1)) as i64 - n as i64) * c) * &g[(n - i) as usize]);
            }
            Limit::check_bits(sum.bits())?;
            reserve(sum.bits() as usize / 8)?;
            nonzero += u64::from(!sum.is_zero());
            Limit::Terms.check(nonzero)?;
            g.push(&sum / &(&Int::from(n) * &f[0].1));
        }
        Self::from_integers((0..).zip(g).map(|(n, c)| (low * k + n * step, c))).over(&raise(scale)?)
    }

    /// The quotient, if `divisor` divides exactly.
    pub fn divided(&self, divisor: &Self) -> Result<Option<Self>> {
        let Some((top, leading)) = divisor.terms().next_back() else { return domain("division by zero") };
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some(degree) = rest.degree() {
            let Some(shift) = degree.checked_sub(top) else { return Ok(None) };
            let factor = rational::divide(&rest.coefficient(degree), leading)?;
            for (e, c) in divisor.terms() {
                poll()?;
                rest.add_term(e + shift, -rational::multiply(c, &factor)?)?;
            }
            quotient.terms.insert(shift, factor);
            Limit::Terms.check(quotient.terms.len())?;
        }
        Ok(Some(quotient))
    }

    /// `self(inner)`; a constant `inner` evaluates it.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let (mut value, mut owed) = (Self::default(), self.degree().unwrap_or(0));
        for (exponent, c) in self.terms().rev() {
            value = value.times(&inner.power(owed - exponent)?)?.plus(&Self::term(c.clone(), 0))?;
            owed = exponent;
        }
        value.times(&inner.power(owed)?)
    }

    /// The binomial coefficient C(self, k).
    pub fn binomial(&self, k: u64) -> Result<Self> {
        Limit::Terms.check(k)?;
        let (mut product, mut factorial) = (Self::from_coefficients(&[1]), BigInt::one());
        for i in 0..k {
            product = product.times(&self.clone().plus(&Self::from_coefficients(&[-(i as i64)]))?)?;
            factorial *= i + 1;
        }
        product.times(&Self::term(rational::fraction(1.into(), factorial)?, 0))
    }
}

/// Polynomials are ordered by their values for large arguments.
impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let (mut left, mut right) = (self.terms().rev().peekable(), other.terms().rev().peekable());
        let zero = BigRational::zero();
        while let Some(top) = left.peek().map(|term| term.0).max(right.peek().map(|term| term.0)) {
            let a = left.next_if(|term| term.0 == top).map_or(&zero, |term| term.1);
            let b = right.next_if(|term| term.0 == top).map_or(&zero, |term| term.1);
            let order = if a.denom() == b.denom() {
                a.numer().cmp(b.numer())
            } else {
                (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
            };
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Writes a sum of terms in the order given.
pub(super) fn write_terms<'a>(
    out: &mut impl Write,
    terms: impl Iterator<Item = (u64, &'a BigRational)>,
    letter: char,
) -> fmt::Result {
    let mut first = true;
    for (exponent, c) in terms {
        out.write_str(match (first, c.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        })?;
        first = false;
        match (c.abs(), exponent) {
            (size, 0) => write!(out, "{size}")?,
            (size, _) if size.is_one() => out.write_char(letter)?,
            (size, _) => write!(out, "{size}*{letter}")?,
        }
        if exponent > 1 {
            write!(out, "^{exponent}")?;
        }
    }
    if first { out.write_char('0') } else { Ok(()) }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(out, self.terms().rev(), 'z')
    }
}
