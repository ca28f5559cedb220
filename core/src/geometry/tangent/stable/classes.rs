//! Classes of unknowns that are equal, some of which are zero.

use super::super::shared::refill;
use crate::error::Result;
use crate::runtime::memory_error;

/// The unknowns form a table, with a row for each generator and a column for each standard monomial.
#[derive(Default)]
pub(super) struct Classes {
    /// The words that a row takes in the sets below.
    words: usize,
    unknowns: u64,
    /// The unknowns that are known to be zero. A class is zero if any of its members is.
    zero: Vec<u64>,
    /// The unknowns that are not the root of their class.
    merged: Vec<u64>,
    /// It is only read for merged unknowns, so it need not be cleared.
    parents: Vec<u32>,
}

#[inline]
fn has(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub(super) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

impl Classes {
    pub(super) fn size(&self) -> usize {
        self.parents.len()
    }

    /// Starts again, with every unknown in a class of its own.
    pub(super) fn reset(&mut self, rows: usize, columns: usize) -> Result<()> {
        self.words = columns.div_ceil(64);
        let places = rows.checked_mul(self.words * 64).filter(|&places| u32::try_from(places).is_ok());
        let places = places.ok_or_else(memory_error)?;
        self.unknowns = (rows * columns) as u64;
        refill(&mut self.zero, places / 64, 0)?;
        refill(&mut self.merged, places / 64, 0)?;
        if self.parents.len() < places {
            refill(&mut self.parents, places, 0)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn unknown(&self, row: usize, column: usize) -> usize {
        row * self.words * 64 + column
    }

    #[inline]
    pub(super) fn set_zero(&mut self, unknown: usize) {
        insert(&mut self.zero, unknown);
    }

    /// Makes a set of columns zero in one row.
    #[inline]
    pub(super) fn set_zeros(&mut self, row: usize, columns: &[u64]) {
        self.zero[row * self.words..].iter_mut().zip(columns).for_each(|(zero, more)| *zero |= more);
    }

    #[inline]
    fn root(&mut self, mut unknown: usize) -> usize {
        while has(&self.merged, unknown) {
            let parent = self.parents[unknown] as usize;
            if has(&self.merged, parent) {
                self.parents[unknown] = self.parents[parent];
            }
            unknown = self.parents[unknown] as usize;
        }
        unknown
    }

    #[inline]
    pub(super) fn equate(&mut self, a: usize, b: usize) {
        if has(&self.zero, a) | has(&self.zero, b) {
            self.set_zero(a);
            self.set_zero(b);
            return;
        }
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents[a.max(b)] = a.min(b) as u32;
            insert(&mut self.merged, a.max(b));
        }
    }

    /// The columns of a row that stand for the classes which [`Self::free`] has counted.
    pub(super) fn free_in(&self, row: usize, columns: usize) -> impl Iterator<Item = usize> {
        let bound = self.zero[row * self.words..][..self.words].iter().zip(&self.merged[row * self.words..]);
        let free = bound.enumerate().flat_map(|(word, (zero, merged))| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            let rests = std::iter::successors(nonzero(!(zero | merged)), move |rest| nonzero(rest & (rest - 1)));
            rests.map(move |rest| word * 64 + rest.trailing_zeros() as usize)
        });
        free.take_while(move |&column| column < columns)
    }

    /// The number of classes that are not zero.
    pub(super) fn free(&mut self) -> u64 {
        for word in 0..self.zero.len() {
            let mut below_a_root = self.zero[word] & self.merged[word];
            while below_a_root != 0 {
                let root = self.root(word * 64 + below_a_root.trailing_zeros() as usize);
                self.set_zero(root);
                below_a_root &= below_a_root - 1;
            }
        }
        let bound = self.zero.iter().zip(&self.merged).map(|(zero, merged)| u64::from((zero | merged).count_ones()));
        self.unknowns - bound.sum::<u64>()
    }
}
