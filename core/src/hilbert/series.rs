//! Series: a polynomial over a power of 1 - t.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Peekable;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::basis;
use super::numerator::Numerator;
use super::polynomial::{Polynomial, write_terms};
use crate::error::Result;
use crate::limits::Limit;
use crate::number::{Binomials, Int, binomial, rational};
use crate::runtime::poll;

/// A polynomial over a power of 1 - t. Two series are equal when they are equal as rational functions.
///
/// It is held over the *highest* power among the operands that made it, and not in lowest terms: the
/// numerator of (1 - t^20000)^6 / (1-t)^6 has 7 terms, and 119,995 after cancelling.
#[derive(Clone, Debug)]
pub struct Series {
    numerator: Numerator,
    power: usize,
}

fn one_minus_t(power: usize) -> Result<Polynomial> {
    Polynomial::from_coefficients(&[1, -1]).power(power as u64)
}

/// Replaces each value by the sum up to it: division by 1 - t.
pub(crate) fn running_sums(values: &mut [Int]) {
    for i in 1..values.len() {
        values[i] = &values[i] + &values[i - 1];
    }
}

impl Series {
    /// `numerator / (1-t)^power`.
    pub fn new(numerator: Polynomial, power: usize) -> Result<Self> {
        Self::over(Numerator::General(numerator), power)
    }

    /// The most coefficients that a numerator holds as words.
    pub(crate) const MOST_WORDS: u64 = 512;

    /// The same, from the coefficients of the numerator with the constant term first.
    pub(crate) fn from_words(coefficients: Vec<i64>, power: usize) -> Result<Self> {
        Self::over(Numerator::from_words(coefficients), power)
    }

    /// The same, from the terms of the numerator by ascending exponent.
    pub(crate) fn from_integers(terms: Vec<(u64, Int)>, power: usize) -> Result<Self> {
        let length = terms.last().map_or(0, |(e, _)| e + 1);
        if length > Self::MOST_WORDS || terms.iter().any(|(_, c)| c.small().is_none()) {
            return Self::new(Polynomial::from_integers(terms), power);
        }
        let mut coefficients = vec![0; length as usize];
        terms.iter().for_each(|(e, c)| coefficients[*e as usize] = c.small().unwrap_or(0));
        Self::from_words(coefficients, power)
    }

    fn over(numerator: Numerator, power: usize) -> Result<Self> {
        Limit::Dimension.check(power.saturating_sub(1))?;
        Ok(Self { numerator, power })
    }

    /// The series whose coefficients are `first`, and from there on the values of `p`.
    pub fn from_values(first: &[BigRational], p: &Polynomial) -> Result<Self> {
        let (coordinates, scale) = basis::coordinates(p)?;
        let mut numerator = Polynomial::default();
        for coordinate in &coordinates {
            let constant = Polynomial::term(rational::fraction(coordinate.to_big(), scale.clone())?, 0);
            numerator = numerator.times(&one_minus_t(1)?)?.plus(&constant)?;
        }
        let mut correction = Polynomial::default();
        for (d, value) in (0..).zip(first) {
            let expected = p.compose(&Polynomial::from_coefficients(&[d]))?.coefficient(0);
            correction = correction.plus(&Polynomial::term(rational::add(value, &-expected)?, d as u64))?;
        }
        Self::new(numerator, coordinates.len())?.plus(&Self::new(correction, 0)?)
    }

    /// The numerator as it is held, and the power of 1 - t below it.
    pub fn parts(&self) -> (&Polynomial, usize) {
        (self.numerator.polynomial(), self.power)
    }

    /// Appends bytes whose lexicographic order is that of the series, among those for which this gives the same number.
    /// `None` if the numerator is not short and small.
    #[doc(hidden)]
    pub fn append_sort_key(&self, bytes: &mut Vec<u8>) -> Option<usize> {
        let start = bytes.len();
        self.numerator.append_sort_key(bytes)?;
        if !self.power.is_multiple_of(2) {
            bytes[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
        Some(self.power)
    }

    /// The numerator over (1-t)^power, if it is a polynomial.
    pub fn numerator_over(&self, power: usize) -> Result<Option<Polynomial>> {
        match power.checked_sub(self.power) {
            Some(0) => Ok(Some(self.numerator.polynomial().clone())),
            Some(more) => self.numerator.polynomial().times(&one_minus_t(more)?).map(Some),
            None if self.dimension_and_degree()?.0.unwrap_or(0) > power as i64 => Ok(None),
            None => self.numerator.polynomial().divided(&one_minus_t(self.power - power)?),
        }
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        let power = self.power.max(other.power);
        let raised = |series: &Self| series.numerator_over(power).map(Option::unwrap_or_default);
        Self::new(raised(self)?.plus(&raised(other)?)?, power)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        Self::new(self.numerator.polynomial().times(other.numerator.polynomial())?, self.power + other.power)
    }

    /// The negative.
    pub fn negated(&self) -> Self {
        Self { numerator: Numerator::General(self.numerator.polynomial().negated()), power: self.power }
    }

    /// The coefficient of t^degree.
    pub fn coefficient(&self, degree: &BigInt) -> Result<BigRational> {
        let (terms, scale) = self.numerator.cleared()?;
        let (degree, k) = (Int::from(degree), &Int::from(self.power) - &Int::ONE);
        let mut sum = Int::ZERO;
        for (exponent, c) in &terms {
            poll()?;
            match &degree - &Int::from(*exponent) {
                rest if rest.is_negative() => break,
                rest if rest.is_zero() => sum += c,
                rest => sum += &(c * &binomial(&(&rest + &k), &k)?),
            }
        }
        rational::fraction(sum.to_big(), scale)
    }

    /// The polynomial that the coefficients follow from some degree on.
    pub fn polynomial(&self) -> Result<Polynomial> {
        let (terms, scale) = self.numerator.cleared()?;
        let mut coordinates = vec![Int::ZERO; self.power];
        for (exponent, c) in terms.iter().filter(|_| self.power > 0) {
            poll()?;
            basis::taylor_term(&mut coordinates, self.power - 1, *exponent, c)?;
        }
        let length = coordinates.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1);
        basis::polynomial(&coordinates[..length], &scale)
    }

    /// The order of the pole at t = 1, none for the zero series, and the value at 1 of the numerator
    /// in lowest terms. For a Hilbert series these are the Krull dimension and the degree.
    pub fn dimension_and_degree(&self) -> Result<(Option<i64>, BigRational)> {
        let (terms, scale) = self.numerator.cleared()?;
        let mut rows: Vec<Binomials> = terms.iter().map(|(e, _)| Binomials::new((*e).into())).collect();
        // A polynomial with k terms has no nonzero root of multiplicity k.
        for order in 0..terms.len() {
            let mut value = Int::ZERO;
            for (row, (_, c)) in rows.iter_mut().zip(&terms) {
                value += &(row.value() * c);
                row.step()?;
            }
            poll()?;
            if !value.is_zero() {
                let value = if order % 2 == 0 { value } else { -&value };
                return Ok((Some(self.power as i64 - order as i64), rational::fraction(value.to_big(), scale)?));
            }
        }
        Ok((None, BigRational::zero()))
    }

    /// The least degree from which on the coefficients follow the polynomial.
    pub(crate) fn regular_from(&self) -> u64 {
        self.numerator.polynomial().degree().map_or(0, |degree| (degree + 1).saturating_sub(self.power as u64))
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.numerator.polynomial().terms().all(|(_, c)| c.is_integer())
    }

    /// The coefficients of (1-t)^differences times this series, which must be integral, in order.
    pub(crate) fn values(&self, differences: usize) -> Result<Values> {
        let numerator = self.numerator_over(self.power.max(differences))?.unwrap_or_default();
        let sums = vec![Int::ZERO; self.power.saturating_sub(differences)];
        Ok(Values { terms: numerator.cleared()?.0.into_iter().peekable(), sums, degree: 0 })
    }

    /// The same series in lowest terms, if that leaves a numerator of moderate length.
    pub fn reduced(&self) -> Result<Option<Self>> {
        if let Some((numerator, divisions)) = self.numerator.cancelled(self.power) {
            return Ok(Some(Self { numerator, power: self.power - divisions }));
        }
        let power = self.dimension_and_degree()?.0.unwrap_or(0).max(0) as usize;
        let degree = self.numerator.polynomial().degree().unwrap_or(0).saturating_sub((self.power - power) as u64);
        if degree > 10_000 {
            return Ok(None);
        }
        self.numerator_over(power)?.map(|numerator| Self::new(numerator, power)).transpose()
    }
}

/// Series are ordered as rational functions of a large argument, which extends the order of polynomials.
impl Ord for Series {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.power == other.power {
            // An odd power of 1 - t is negative for large t.
            let order = self.numerator.compare(&other.numerator);
            return if self.power.is_multiple_of(2) { order } else { order.reverse() };
        }
        let cleared = |series: &Self| {
            let numerator = series.numerator.polynomial();
            let signed = if series.power.is_multiple_of(2) { numerator.clone() } else { numerator.negated() };
            (series.power..self.power.max(other.power)).fold(signed, |p, _| p.times_t_minus_one())
        };
        cleared(self).cmp(&cleared(other))
    }
}

impl PartialOrd for Series {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Series {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Series {}

/// The coefficients of a series, one degree after another.
pub(crate) struct Values {
    terms: Peekable<std::vec::IntoIter<(u64, Int)>>,
    sums: Vec<Int>,
    degree: u64,
}

impl Values {
    pub(crate) fn next_value(&mut self) -> Int {
        let mut value = self.terms.next_if(|(e, _)| *e == self.degree).map_or(Int::ZERO, |(_, c)| c);
        self.degree += 1;
        for sum in &mut self.sums {
            *sum += &value;
            value = sum.clone();
        }
        value
    }
}

/// The form that reads back as a series: in lowest terms where those are short, and a finite one as its values.
impl fmt::Display for Series {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = match self.reduced() {
            Ok(Some(Self { numerator, power: 0 })) => {
                let numerator = numerator.polynomial();
                let length = numerator.degree().map_or(0, |degree| degree + 1);
                let values: Vec<String> = (0..length).map(|d| numerator.coefficient(d).to_string()).collect();
                return write!(out, "series([{}], 0)", values.join(", "));
            }
            Ok(Some(reduced)) => reduced,
            _ => self.clone(),
        };
        let bare = shown.numerator.polynomial().as_constant().is_some_and(|c| c.is_positive() && c.denom().is_one());
        out.write_str(if bare { "" } else { "(" })?;
        write_terms(out, shown.numerator.polynomial().terms(), 't')?;
        out.write_str(if bare { "" } else { ")" })?;
        match shown.power {
            0 => out.write_str("*(1-t)/(1-t)"),
            1 => out.write_str("/(1-t)"),
            power => write!(out, "/(1-t)^{power}"),
        }
    }
}
