//! Sets of small numbers as rows of bits.

use crate::error::Result;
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
        self.bits[set * self.words + element / 64] |= 1 << (element % 64);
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
    set.iter().enumerate().flat_map(|(w, &word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0).map(move |word| w * 64 + word.trailing_zeros() as usize)
    })
}
