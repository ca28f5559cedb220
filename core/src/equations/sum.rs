//! Polynomials in the parameters, and the one operation that reduction needs: adding up products of them.
//!
//! A term lists its parameters in ascending order, with repeats, since there may be thousands of parameters and a term
//! has few. The hash of a term is the sum of those of its factors, so that of a product costs one addition.
//!
//! Elimination only ever divides by 1 or -1, so over the rationals the coefficients are integers. Modulo a prime they
//! are the residues nearest to zero.

use std::cmp::Ordering;

use hashbrown::HashTable;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::error::Result;
use crate::number::{Int, rational};
use crate::runtime::{memory_error, poll, reserve, reserve_in};

/// Distinct terms, none of them zero. Only sums that are [`sorted`](Self::sorted) can be compared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Sum {
    /// The factors of all terms, one term after another, and where each term ends.
    factors: Vec<u32>,
    ends: Vec<u32>,
    coefficients: Vec<Int>,
}

impl Sum {
    pub(super) fn one() -> Self {
        Self { factors: Vec::new(), ends: vec![0], coefficients: vec![Int::ONE] }
    }

    pub(super) fn parameter(index: u32) -> Self {
        Self { factors: vec![index], ends: vec![1], coefficients: vec![Int::ONE] }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.ends.is_empty()
    }

    /// The factors of all terms together.
    pub(super) fn all_factors(&self) -> &[u32] {
        &self.factors
    }

    #[inline]
    fn factors_of(&self, term: usize) -> &[u32] {
        let start = term.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.factors[start as usize..self.ends[term] as usize]
    }

    pub(super) fn terms(&self) -> impl ExactSizeIterator<Item = (&Int, &[u32])> + Clone {
        self.coefficients.iter().enumerate().map(|(term, coefficient)| (coefficient, self.factors_of(term)))
    }

    /// The largest degree of a term of a sorted sum.
    pub(super) fn degree(&self) -> usize {
        self.len().checked_sub(1).map_or(0, |last| self.factors_of(last).len())
    }

    fn with_room(terms: usize, factors: usize) -> Result<Self> {
        reserve(terms * (size_of::<Int>() + 4) + factors * 4)?;
        let (ends, coefficients) = (Vec::with_capacity(terms), Vec::with_capacity(terms));
        Ok(Self { factors: Vec::with_capacity(factors), ends, coefficients })
    }

    /// Appends a term, which must differ from the others.
    pub(super) fn push(&mut self, coefficient: Int, factors: impl IntoIterator<Item = u32>) -> Result<()> {
        self.factors.extend(factors);
        self.ends.push(self.factors.len().try_into().map_err(|_| memory_error())?);
        self.coefficients.push(coefficient);
        Ok(())
    }

    /// The terms by ascending degree and then by their factors, each renamed. The renaming must keep their order.
    pub(super) fn sorted(&self, rename: impl Fn(u32) -> u32) -> Result<Self> {
        reserve(self.len() * size_of::<(&Int, &[u32])>())?;
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_unstable_by_key(|&(_, factors)| (factors.len(), factors));
        let mut sorted = Self::with_room(self.len(), self.factors.len())?;
        for (coefficient, factors) in terms {
            sorted.push(coefficient.clone(), factors.iter().map(|&factor| rename(factor)))?;
        }
        Ok(sorted)
    }
}

impl Ord for Sum {
    fn cmp(&self, other: &Self) -> Ordering {
        let terms = |sum| Self::terms(sum).map(|(coefficient, factors)| (factors.len(), factors, coefficient));
        (self.degree(), self.len()).cmp(&(other.degree(), other.len())).then_with(|| terms(self).cmp(terms(other)))
    }
}

impl PartialOrd for Sum {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn hash_of(factors: &[u32]) -> u64 {
    let scrambled = |factor: u32| {
        let spread = (u64::from(factor) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (spread ^ (spread >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
    };
    factors.iter().fold(0, |hash, &factor| hash.wrapping_add(scrambled(factor)))
}

/// Fills `product` with the factors of both terms, in order.
#[inline]
fn merge(a: &[u32], b: &[u32], product: &mut [u32]) {
    let (mut i, mut j) = (0, 0);
    for factor in product {
        let (left, right) = (a.get(i).map_or(u32::MAX, |&next| next), b.get(j).map_or(u32::MAX, |&next| next));
        *factor = left.min(right);
        i += usize::from(left <= right);
        j += usize::from(left > right);
    }
}

/// A sum under construction, with its terms in a hash table.
pub(super) struct Adder {
    /// The characteristic, which is below 2^32.
    prime: i64,
    /// Its coefficients may be zero, and need not be reduced.
    sum: Sum,
    hashes: Vec<u64>,
    places: HashTable<u32>,
    /// Room for the hashes of one operand, and for one term.
    operand_hashes: Vec<u64>,
    product: Vec<u32>,
}

impl Adder {
    pub(super) fn new(characteristic: u64) -> Self {
        let (hashes, operand_hashes, product) = Default::default();
        let prime = characteristic.cast_signed();
        Self { prime, sum: Sum::default(), hashes, places: HashTable::new(), operand_hashes, product }
    }

    #[inline]
    fn reduced(&self, number: Int) -> Int {
        if self.prime == 0 {
            return number;
        }
        let of_big = || Int::from(number.to_big() % self.prime).clamped(-self.prime, self.prime);
        let residue = number.small().unwrap_or_else(of_big).rem_euclid(self.prime);
        Int::Small(if 2 * residue > self.prime { residue - self.prime } else { residue })
    }

    /// Adds `scale` times the term with these factors, which must ascend, times `sum`.
    pub(super) fn add_multiple(&mut self, scale: &Int, factors: &[u32], sum: &Sum) -> Result<()> {
        self.hash_operand(sum)?;
        self.add_hashed_multiple(scale, factors, sum)
    }

    /// Adds `scale * a * b`.
    pub(super) fn add_product(&mut self, scale: &Int, a: &Sum, b: &Sum) -> Result<()> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_zero() {
            return Ok(());
        }
        self.hash_operand(long)?;
        short
            .terms()
            .try_for_each(|(coefficient, factors)| self.add_hashed_multiple(&(scale * coefficient), factors, long))
    }

    fn hash_operand(&mut self, sum: &Sum) -> Result<()> {
        self.operand_hashes.clear();
        reserve_in(&mut self.operand_hashes, sum.len())?;
        self.operand_hashes.extend(sum.terms().map(|(_, factors)| hash_of(factors)));
        Ok(())
    }

    fn add_hashed_multiple(&mut self, scale: &Int, factors: &[u32], operand: &Sum) -> Result<()> {
        self.make_room(
            operand.len(),
            operand.factors.len().saturating_add(factors.len().saturating_mul(operand.len())),
        )?;
        let own_hash = hash_of(factors);
        for (term, (coefficient, others)) in operand.terms().enumerate() {
            let (hash, length) = (own_hash.wrapping_add(self.operand_hashes[term]), factors.len() + others.len());
            let coefficient = self.reduced(scale * coefficient);
            if self.product.len() < length {
                self.product.resize(length, 0);
            }
            let (product, sum, hashes) = (&mut self.product[..length], &mut self.sum, &mut self.hashes);
            merge(factors, others, product);
            match self.places.find(hash, |&place| sum.factors_of(place as usize) == product) {
                Some(&place) => sum.coefficients[place as usize] += &coefficient,
                None => {
                    let place = sum.len().try_into().map_err(|_| memory_error())?;
                    self.places.insert_unique(hash, place, |&place| hashes[place as usize]);
                    hashes.push(hash);
                    sum.push(coefficient, product.iter().copied())?;
                }
            }
        }
        Ok(())
    }

    fn make_room(&mut self, terms: usize, factors: usize) -> Result<()> {
        poll()?;
        reserve_in(&mut self.sum.factors, factors)?;
        reserve_in(&mut self.sum.ends, terms)?;
        reserve_in(&mut self.sum.coefficients, terms)?;
        reserve_in(&mut self.hashes, terms)
    }

    /// What has been added so far. The adder starts again from zero.
    pub(super) fn take(&mut self) -> Result<Sum> {
        let (mut terms, mut factors) = (0, 0);
        for term in 0..self.sum.len() {
            let coefficient = std::mem::replace(&mut self.sum.coefficients[term], Int::ZERO);
            self.sum.coefficients[term] = self.reduced(coefficient);
            if !self.sum.coefficients[term].is_zero() {
                (terms, factors) = (terms + 1, factors + self.sum.factors_of(term).len());
            }
        }
        let mut taken = Sum::with_room(terms, factors)?;
        for (coefficient, factors) in self.sum.terms().filter(|(coefficient, _)| !coefficient.is_zero()) {
            taken.push(coefficient.clone(), factors.iter().copied())?;
        }
        // Clearing takes time in the size of the table, so a large one does not outlast the large sums.
        if self.places.capacity() > 64 * self.sum.len() + 1024 {
            self.places = HashTable::new();
        }
        self.places.clear();
        self.hashes.clear();
        self.sum.factors.clear();
        self.sum.ends.clear();
        self.sum.coefficients.clear();
        Ok(taken)
    }

    /// The multiple of a sum that stands for all its multiples: modulo a prime its first coefficient is 1, and
    /// otherwise that is positive and the coefficients have no common factor.
    pub(super) fn primitive(&self, mut sum: Sum) -> Result<Sum> {
        let Some(first) = sum.coefficients.first().filter(|first| **first != Int::ONE) else { return Ok(sum) };
        if let Some(first) = first.small().filter(|_| self.prime > 0) {
            let inverse = Int::Small(first.rem_euclid(self.prime).extended_gcd(&self.prime).x);
            sum.coefficients.iter_mut().for_each(|coefficient| *coefficient = self.reduced(&*coefficient * &inverse));
            return Ok(sum);
        }
        let mut common = BigInt::ZERO;
        for coefficient in &sum.coefficients {
            common = rational::gcd(&common, &coefficient.to_big())?;
            if common.bits() == 1 {
                break;
            }
        }
        let divisor = Int::from(if first.is_negative() { -common } else { common });
        sum.coefficients.iter_mut().for_each(|coefficient| *coefficient = &*coefficient / &divisor);
        Ok(sum)
    }
}
