//! Remembers the values of a key that reads no more than the Hilbert series or the graded Betti numbers.
//!
//! For a stable ideal, both follow from the degree and the max index of each generator, which the search knows.
//! Many ideals share them, so the key runs once for each *signature*, and most ideals are never built.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use ssq_core::Member;
use ssq_core::runtime::reserve;

use super::cutoffs::{MEMO_ENTRIES, MEMO_HEADROOM};
use super::shape::Reads;
use crate::error::Result;
use crate::value::Value;

/// Threads seldom meet at one of this many locks.
const SHELVES: usize = 32;

pub(super) struct Memo {
    pub(super) reads: Reads,
    shelves: [Mutex<FxHashMap<Box<[i64]>, Value>>; SHELVES],
}

impl Memo {
    pub(super) fn new(reads: Reads) -> Self {
        Self { reads, shelves: Default::default() }
    }

    /// Appends the signature of a member, unless it outgrows machine words.
    pub(super) fn sign(&self, member: &mut Member, words: &mut Vec<i64>) -> Option<()> {
        let start = words.len();
        if self.reads == Reads::HilbertSeries {
            // The members share the Hilbert polynomial, so these values settle the series.
            words.extend_from_slice(member.hilbert_values()?);
        } else {
            let generators = member.graded_generators().ok()?.iter();
            words.extend(generators.map(|&(degree, max_index)| i64::from(degree) << 16 | i64::from(max_index)));
            words[start..].sort();
        }
        Some(())
    }

    pub(super) fn value(&self, signature: &[i64], compute: &mut dyn FnMut() -> Result<Value>) -> Result<Value> {
        // The hash has only as many bits as a word.
        let shelf = &self.shelves[(FxBuildHasher.hash_one(signature) >> (usize::BITS * 5 / 8)) as usize % SHELVES];
        let entries = || shelf.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = entries().get(signature) {
            return Ok(known.clone());
        }
        let value = compute()?;
        let mut entries = entries();
        if reserve(MEMO_HEADROOM).is_err() {
            *entries = FxHashMap::default();
        } else if entries.len() < MEMO_ENTRIES / SHELVES {
            entries.insert(signature.into(), value.clone());
        }
        Ok(value)
    }
}
