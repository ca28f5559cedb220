//! Sets of small numbers as rows of bits.
//!
//! The functions take a set of any length as a slice of words. Code that copies its sets is generic over [`FixedSet`].

use crate::error::Result;
use crate::limits::Limit;
use crate::runtime::reserve_in;

/// Sets of one width, side by side.
#[derive(Clone)]
pub(crate) struct Sets {
    words: usize,
    bits: Vec<u64>,
}

impl Sets {
    pub(crate) fn new(sets: usize, words: usize) -> Result<Self> {
        let mut bits = Vec::new();
        reserve_in(&mut bits, sets.saturating_mul(words))?;
        bits.resize(sets * words, 0);
        Ok(Self { words, bits })
    }

    #[inline]
    pub(crate) fn get(&self, set: usize) -> &[u64] {
        &self.bits[set * self.words..][..self.words]
    }

    pub(crate) fn insert(&mut self, set: usize, element: usize) {
        insert(&mut self.bits[set * self.words..], element);
    }

    /// Adds the set `from` to the set `to`.
    pub(crate) fn absorb(&mut self, to: usize, from: usize) {
        (0..self.words).for_each(|w| self.bits[to * self.words + w] |= self.bits[from * self.words + w]);
    }
}

#[inline]
pub(crate) fn common(a: &[u64], b: &[u64]) -> u32 {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum()
}

#[inline]
pub(crate) fn count(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

#[inline]
pub(crate) fn has(set: &[u64], element: usize) -> bool {
    set[element / 64] >> (element % 64) & 1 == 1
}

#[inline]
pub(crate) fn insert(set: &mut [u64], element: usize) {
    set[element / 64] |= 1 << (element % 64);
}

#[inline]
pub(crate) fn is_subset(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a & !b == 0)
}

#[inline]
pub(crate) fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

#[inline]
pub(crate) fn subtract(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a &= !b);
}

#[inline]
pub(crate) fn first(set: &[u64]) -> Option<usize> {
    set.iter().position(|&word| word != 0).map(|w| w * 64 + set[w].trailing_zeros() as usize)
}

#[inline]
pub(crate) fn last(set: &[u64]) -> Option<usize> {
    set.iter().rposition(|&word| word != 0).map(|w| w * 64 + set[w].ilog2() as usize)
}

/// The bits of word `w` that stand for elements from `start` on.
#[inline]
pub(crate) fn from(start: usize, w: usize) -> u64 {
    u64::MAX.checked_shl(start.saturating_sub(w * 64) as u32).unwrap_or(0)
}

pub(crate) fn elements(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(w, &word)| word.elements().map(move |bit| w * 64 + bit))
}

/// The word with the numbers below `count`.
#[inline]
pub(crate) fn lowest(count: usize) -> u64 {
    !from(count, 0)
}

/// A set that is small enough to be copied. Its order has no meaning, but lets equal sets be brought together.
pub(crate) trait FixedSet: Copy + Ord + Send + Sync {
    const EMPTY: Self;

    fn single(element: usize) -> Self;
    fn union(self, other: Self) -> Self;
    fn intersection(self, other: Self) -> Self;
    fn difference(self, other: Self) -> Self;
    fn len(self) -> usize;
    fn contains(self, element: usize) -> bool;

    /// Takes the least element out.
    fn pop(&mut self) -> Option<usize>;

    #[inline]
    fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    fn is_single(mut self) -> bool {
        self.pop().is_some() && self.is_empty()
    }

    #[inline]
    fn is_subset(self, other: Self) -> bool {
        self.difference(other).is_empty()
    }

    /// The elements in ascending order.
    #[inline]
    fn elements(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.pop())
    }
}

impl FixedSet for u64 {
    const EMPTY: Self = 0;

    #[inline]
    fn single(element: usize) -> Self {
        1 << element
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        self | other
    }

    #[inline]
    fn intersection(self, other: Self) -> Self {
        self & other
    }

    #[inline]
    fn difference(self, other: Self) -> Self {
        self & !other
    }

    #[inline]
    fn len(self) -> usize {
        self.count_ones() as usize
    }

    #[inline]
    fn contains(self, element: usize) -> bool {
        self >> element & 1 == 1
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        if *self == 0 {
            return None;
        }
        let least = self.trailing_zeros() as usize;
        *self &= *self - 1;
        Some(least)
    }
}

const WORDS: usize = (Limit::Variables.value() as usize).div_ceil(64);

/// Any set of variables of any ring.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WideSet([u64; WORDS]);

impl FixedSet for WideSet {
    const EMPTY: Self = Self([0; WORDS]);

    fn single(element: usize) -> Self {
        let mut set = Self::EMPTY;
        insert(&mut set.0, element);
        set
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    fn intersection(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }

    fn difference(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }

    fn len(self) -> usize {
        count(&self.0) as usize
    }

    fn contains(self, element: usize) -> bool {
        has(&self.0, element)
    }

    fn pop(&mut self) -> Option<usize> {
        self.0.iter_mut().enumerate().find_map(|(i, word)| Some(64 * i + word.pop()?))
    }
}
