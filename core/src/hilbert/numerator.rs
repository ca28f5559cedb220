//! The numerator of a series, on machine words where it is short and small.
//!
//! A query may make and compare the series of millions of ideals, and print a handful. So a numerator that comes as
//! words stays so, and becomes a [`Polynomial`] only when something asks for one.

use std::cmp::Ordering;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::One;

use super::polynomial::Polynomial;
use crate::error::Result;
use crate::number::Int;

#[derive(Clone, Debug)]
pub(super) enum Numerator {
    /// The constant term comes first, and the last coefficient is not zero.
    Words {
        coefficients: Vec<i64>,
        polynomial: OnceLock<Polynomial>,
    },
    General(Polynomial),
}

impl Numerator {
    pub(super) fn from_words(mut coefficients: Vec<i64>) -> Self {
        while coefficients.pop_if(|last| *last == 0).is_some() {}
        Self::Words { coefficients, polynomial: OnceLock::new() }
    }

    pub(super) fn polynomial(&self) -> &Polynomial {
        match self {
            Self::Words { coefficients, polynomial } => {
                polynomial.get_or_init(|| Polynomial::from_coefficients(coefficients))
            }
            Self::General(polynomial) => polynomial,
        }
    }

    /// The integer terms of `scale * self`, and the least such `scale`.
    pub(super) fn cleared(&self) -> Result<(Vec<(u64, Int)>, BigInt)> {
        match self {
            Self::Words { coefficients, .. } => {
                let nonzero = (0..).zip(coefficients).filter(|(_, c)| **c != 0);
                Ok((nonzero.map(|(e, &c)| (e, c.into())).collect(), BigInt::one()))
            }
            Self::General(polynomial) => polynomial.cleared(),
        }
    }

    /// Divides by 1 - t as often as that is exact, but at most `most` times, and gives the number of divisions too.
    /// `None` unless all of it can be done on words.
    pub(super) fn cancelled(&self, most: usize) -> Option<(Self, usize)> {
        let Self::Words { coefficients, .. } = self else { return None };
        let (mut quotient, mut divisions) = (coefficients.clone(), 0);
        // The quotient's coefficients are the running sums, and the last of those is the remainder.
        while divisions < most && quotient.iter().map(|&c| i128::from(c)).sum::<i128>() == 0 {
            for i in 1..quotient.len() {
                quotient[i] = quotient[i].checked_add(quotient[i - 1])?;
            }
            quotient.pop();
            divisions += 1;
        }
        Some((Self::from_words(quotient), divisions))
    }

    /// Appends bytes whose lexicographic order is that of [`Numerator::compare`]. None are the start of others.
    pub(super) fn append_sort_key(&self, bytes: &mut Vec<u8>) -> Option<()> {
        let Self::Words { coefficients, .. } = self else { return None };
        let signed_length = coefficients.len() as i64 * coefficients.last().map_or(0, |last| last.signum());
        for number in std::iter::once(signed_length).chain(coefficients.iter().rev().copied()) {
            let first = (number.clamp(-128, 127) + 128) as u8;
            bytes.push(first);
            if first == u8::MIN || first == u8::MAX {
                bytes.extend(number.to_be_bytes());
            }
        }
        Some(())
    }

    /// The order of the polynomials: by their values for large arguments.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let (Self::Words { coefficients: a, .. }, Self::Words { coefficients: b, .. }) = (self, other) else {
            return self.polynomial().cmp(other.polynomial());
        };
        match a.len().cmp(&b.len()) {
            Ordering::Equal => a.iter().rev().cmp(b.iter().rev()),
            Ordering::Greater => a[a.len() - 1].cmp(&0),
            Ordering::Less => 0.cmp(&b[b.len() - 1]),
        }
    }
}
