//! An integer that stays off the heap while it fits in a word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// `Big` never holds a value that fits `Small`, so the derived equality and hash are right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

impl Int {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Self::Small(small) => *small < 0,
            Self::Big(big) => big.is_negative(),
        }
    }

    pub(crate) fn small(&self) -> Option<i64> {
        match self {
            Self::Small(small) => Some(*small),
            Self::Big(_) => None,
        }
    }

    /// The nearest value in `low..=high`.
    pub(crate) fn clamped(&self, low: i64, high: i64) -> i64 {
        self.small().unwrap_or(if self.is_negative() { low } else { high }).clamp(low, high)
    }

    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::Small(_) => 64,
            Self::Big(big) => big.bits(),
        }
    }

    pub(crate) fn to_big(&self) -> BigInt {
        self.big().into_owned()
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(small) => Cow::Owned(BigInt::from(*small)),
            Self::Big(big) => Cow::Borrowed(big),
        }
    }
}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        big.to_i64().map_or_else(|| Self::Big(Box::new(big)), Self::Small)
    }
}

impl From<&BigInt> for Int {
    fn from(big: &BigInt) -> Self {
        big.to_i64().map_or_else(|| Self::Big(Box::new(big.clone())), Self::Small)
    }
}

macro_rules! from_word {
    ($($word:ty),*) => {$(
        impl From<$word> for Int {
            #[inline]
            fn from(word: $word) -> Self {
                word.to_i64().map_or_else(|| BigInt::from(word).into(), Self::Small)
            }
        }
    )*};
}
from_word!(i64, u64, u32, usize);

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident) => {
        impl $trait for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                #[cold]
                fn widened(a: &Int, b: &Int) -> Int {
                    $trait::$method(&*a.big(), &*b.big()).into()
                }
                match (self, other) {
                    (Int::Small(a), Int::Small(b)) => a.$checked(*b).map_or_else(|| widened(self, other), Int::Small),
                    _ => widened(self, other),
                }
            }
        }
    };
}
operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);
operator!(Div, div, checked_div);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        *self = &*self - other;
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_integers_around_the_word_boundary() {
        let edges = [0, 1, -1, 3, i64::MAX, i64::MIN, i64::MAX / 2 + 1].map(BigInt::from);
        let values: Vec<BigInt> = edges.iter().flat_map(|edge| [edge - 1, edge.clone(), edge + 1]).collect();
        for a in &values {
            for b in &values {
                let (x, y) = (Int::from(a), Int::from(b));
                assert_eq!([&x + &y, &x - &y, &x * &y], [a + b, a - b, a * b].map(Int::from));
                assert_eq!(x.cmp(&y), a.cmp(b));
                if !y.is_zero() {
                    assert_eq!(&x / &y, Int::from(a / b));
                }
            }
        }
    }
}
