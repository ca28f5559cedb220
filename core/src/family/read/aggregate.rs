//! A measure that applies a function to each minimal generator of an ideal, and combines the results.

use std::fmt;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::number::Int;
use crate::runtime::poll;

/// The most exponents in the monomials whose values are remembered. They take some tens of megabytes.
const MOST_REMEMBERED_EXPONENTS: usize = 1 << 21;

/// How the values at the generators make one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// Their sum.
    Sum,
    /// The remainder of their sum by this positive number.
    Modulo(u32),
    /// Their sum, or this number if that is less. No value may be negative.
    Capped(u32),
    /// The largest, or `i64::MIN` if there are no generators.
    Max,
    /// The smallest, or `i64::MAX` if there are no generators.
    Min,
}

impl Combine {
    /// The value that changes nothing.
    pub fn neutral(self) -> i64 {
        match self {
            Self::Sum | Self::Modulo(_) | Self::Capped(_) => 0,
            Self::Max => i64::MIN,
            Self::Min => i64::MAX,
        }
    }

    /// Whether a generator's value can be taken out again, when that monomial is removed from the ideal.
    pub(crate) fn can_subtract(self) -> bool {
        matches!(self, Self::Sum | Self::Modulo(_))
    }

    #[inline]
    pub(crate) fn of(self, a: &Int, b: &Int) -> Int {
        match self {
            Self::Sum => a + b,
            Self::Modulo(modulus) => match a + b {
                Int::Small(sum) => sum.rem_euclid(modulus.into()).into(),
                Int::Big(sum) => num_integer::Integer::mod_floor(&*sum, &modulus.into()).into(),
            },
            Self::Capped(cap) => (a + b).min(cap.into()),
            Self::Max => a.max(b).clone(),
            Self::Min => a.min(b).clone(),
        }
    }
}

/// A function of a monomial's exponents. It gives `None` where it fails, or where its value does not fit a word.
type Function = dyn Fn(&[u32]) -> Option<i64> + Send + Sync;

/// A function of a monomial, combined over the minimal generators of a stable ideal.
///
/// The function is also called for monomials that are not generators, and may fail for those. If it fails for a
/// generator of some ideal of the family, the question ends with [`Error::Domain`].
pub struct Aggregate {
    /// How the values are combined.
    pub combine: Combine,
    function: Box<Function>,
    known: RwLock<FxHashMap<Box<[u32]>, Option<i64>>>,
}

impl Aggregate {
    /// The function must give the same value whenever it is called with the same exponents.
    pub fn new(combine: Combine, function: impl Fn(&[u32]) -> Option<i64> + Send + Sync + 'static) -> Self {
        Self { combine, function: Box::new(function), known: RwLock::default() }
    }

    /// The function's value, or `None` if it fails. It is an error only if the work is interrupted.
    pub(crate) fn at(&self, monomial: &[u32]) -> Result<Option<i64>> {
        if let Some(&value) = self.known.read().unwrap_or_else(PoisonError::into_inner).get(monomial) {
            return Ok(value);
        }
        let value = (self.function)(monomial);
        // An interrupt must not be remembered as a failure.
        poll()?;
        let mut known = self.known.write().unwrap_or_else(PoisonError::into_inner);
        if known.len() * monomial.len() < MOST_REMEMBERED_EXPONENTS {
            known.insert(monomial.into(), value);
        }
        Ok(value)
    }

    /// The measure of the ideal with these generators, each of which has `width` exponents.
    pub(crate) fn of_generators(&self, rows: &[u32], width: usize) -> Result<Int> {
        let (mut total, mut unknown) = (Int::from(self.combine.neutral()), Vec::new());
        let mut include = |value: Option<i64>| {
            total = self.combine.of(&total, &value.ok_or_else(failure)?.into());
            Ok::<_, Error>(())
        };
        // The lock is taken once for each ideal, since all threads contend for it.
        let known = self.known.read().unwrap_or_else(PoisonError::into_inner);
        for monomial in rows.chunks_exact(width) {
            match known.get(monomial) {
                Some(&value) => include(value)?,
                None => unknown.push(monomial),
            }
        }
        drop(known);
        unknown.into_iter().try_for_each(|monomial| include(self.at(monomial)?))?;
        Ok(total)
    }
}

/// The error for a function that has no value at a generator of some ideal.
pub(crate) fn failure() -> Error {
    Error::Domain("a function of the generators has no small integer value at one of them".into())
}

impl fmt::Debug for Aggregate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Aggregate").field("combine", &self.combine).finish_non_exhaustive()
    }
}
