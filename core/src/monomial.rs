//! Monomials of a ring.

use std::fmt;
use std::sync::Arc;

use crate::error::{Result, domain};
use crate::exponents;
use crate::limits::Limit;
use crate::number::{Int, binomial};
use crate::ring::Ring;
use crate::runtime::{poll, reserve};

/// A monomial, with its ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    ring: Ring,
    exponents: Arc<[u32]>,
}

impl Monomial {
    /// The monomial with one exponent for each variable of `ring`.
    pub fn new(ring: &Ring, exponents: &[u32]) -> Result<Self> {
        if exponents.len() != ring.width() {
            return domain(format!("a monomial of {ring} has {} exponents, not {}", ring.width(), exponents.len()));
        }
        Limit::Exponent.check(exponents.iter().copied().max().unwrap_or(0))?;
        Ok(Self::of(ring, exponents))
    }

    pub(crate) fn of(ring: &Ring, exponents: &[u32]) -> Self {
        Self { ring: ring.clone(), exponents: exponents.into() }
    }

    /// All monomials of one degree, in descending lex order.
    pub fn all(ring: &Ring, degree: u64) -> Result<Vec<Self>> {
        let mut u = exponents::times(&vec![0; ring.width()], 0, degree)?;
        let count = binomial(&Int::from(degree + ring.width() as u64 - 1), &Int::from(degree))?;
        reserve((count.clamped(0, isize::MAX as i64) as usize).saturating_mul(96 + 4 * ring.width()))?;
        let mut all = vec![Self::of(ring, &u)];
        while exponents::lex_step(&mut u) {
            poll()?;
            all.push(Self::of(ring, &u));
        }
        Ok(all)
    }

    /// The ring it belongs to.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// One exponent for each variable.
    pub fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    /// The total degree.
    pub fn degree(&self) -> u64 {
        exponents::degree(&self.exponents)
    }

    /// The index of the last variable that divides it, and 0 for the monomial 1.
    pub fn max_index(&self) -> usize {
        exponents::max_index(&self.exponents)
    }

    /// The product.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        self.rebuilt(self.exponents.iter().zip(other.exponents()).map(|(a, b)| exponents::checked(a + b)))
    }

    /// The quotient, which must be a monomial.
    pub fn divide(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        if !exponents::divides(other.exponents(), self.exponents()) {
            return domain(format!("{other} does not divide {self}"));
        }
        self.rebuilt(self.exponents.iter().zip(other.exponents()).map(|(a, b)| Ok(a - b)))
    }

    /// A power.
    pub fn power(&self, exponent: u64) -> Result<Self> {
        self.rebuilt(self.exponents.iter().map(|&e| exponents::checked(u64::from(e).saturating_mul(exponent))))
    }

    /// The monomials u * x(i-1) / xi for 0 < i < n.
    pub fn left_shifts(&self) -> Result<Vec<Self>> {
        self.shifts((1..self.ring.width() - 1).map(|i| (i, i - 1)))
    }

    /// The monomials u * x(i+1) / xi for 0 <= i < n - 1.
    pub fn right_shifts(&self) -> Result<Vec<Self>> {
        self.shifts((1..self.ring.width() - 1).map(|i| (i - 1, i)))
    }

    fn shifts(&self, moves: impl Iterator<Item = (usize, usize)>) -> Result<Vec<Self>> {
        let possible = moves.filter(|&(from, _)| self.exponents[from] > 0);
        possible.map(|(from, to)| Self::new(&self.ring, &exponents::shifted(&self.exponents, from, to))).collect()
    }

    fn rebuilt(&self, exponents: impl Iterator<Item = Result<u32>>) -> Result<Self> {
        Ok(Self { ring: self.ring.clone(), exponents: exponents.collect::<Result<_>>()? })
    }
}

impl fmt::Display for Monomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&exponents::text(&self.exponents, &self.ring))
    }
}
