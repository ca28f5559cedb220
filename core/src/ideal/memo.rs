//! The numerators of ideals that the pivot algorithm has met.
//!
//! A memo lives for one computation, and knows an ideal by its generators alone: a Hilbert series is the same over
//! every field.

use rustc_hash::FxHashMap;

use super::terms::Numerator;
use crate::runtime::reserve;

/// Each generator's variables and exponents, with the generators sorted.
pub(super) type Key = Vec<u32>;

const END_OF_GENERATOR: u32 = u32::MAX;
const MOST_BYTES: usize = 256 << 20;

pub(super) fn key(flat: &[u32], width: usize) -> Key {
    let sparse = |u: &[u32]| {
        let powers = (0..).zip(u).filter(|(_, e)| **e > 0).flat_map(|(i, &e)| [i, e]);
        powers.chain([END_OF_GENERATOR]).collect::<Vec<u32>>()
    };
    let mut generators: Vec<_> = flat.chunks_exact(width).map(sparse).collect();
    generators.sort();
    generators.concat()
}

#[derive(Default)]
pub(super) struct Memo {
    known: FxHashMap<Key, Numerator>,
    bytes: usize,
}

impl Memo {
    pub(super) fn get(&self, key: &Key) -> Option<&Numerator> {
        self.known.get(key)
    }

    /// It starts afresh rather than take more than half of the memory that is left.
    pub(super) fn insert(&mut self, key: Key, numerator: Numerator) {
        let digits: u64 = numerator.iter().map(|(_, c)| c.bits() / 8).sum();
        self.bytes += 128 + size_of_val(&key[..]) + size_of_val(&numerator[..]) + digits as usize;
        if self.bytes > MOST_BYTES || reserve(self.bytes).is_err() {
            *self = Self::default();
        } else {
            self.known.insert(key, numerator);
        }
    }
}
