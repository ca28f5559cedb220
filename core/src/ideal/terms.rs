//! A sum of many terms c * t^e, most of them with c = 1 or -1.
//!
//! Signs at low exponents are added into a table of words. All other terms are appended to a list, which is sorted and
//! merged whenever it has doubled.

use crate::error::Result;
use crate::number::Int;
use crate::runtime::{poll, reserve_in};

/// The nonzero terms, by ascending exponent.
pub(super) type Numerator = Vec<(u64, Int)>;

#[derive(Default)]
pub(super) struct Terms {
    /// The signs added at low exponents. Each takes a step of work, so their sums fit a word.
    dense: Vec<i64>,
    sparse: Vec<(u64, Int)>,
    tidy_at: usize,
}

impl Terms {
    /// Exponents below `dense` are kept in a table.
    pub(super) fn new(dense: usize) -> Self {
        Self { dense: vec![0; dense], ..Self::default() }
    }

    /// An empty sum with a table of the same length.
    pub(super) fn emptied(&self) -> Self {
        Self::new(self.dense.len())
    }

    #[inline]
    pub(super) fn add_sign(&mut self, exponent: u64, sign: i64) -> Result<()> {
        match self.dense.get_mut(exponent as usize) {
            Some(sum) => *sum += sign,
            None => self.add(exponent, sign.into())?,
        }
        Ok(())
    }

    pub(super) fn add(&mut self, exponent: u64, c: Int) -> Result<()> {
        if self.sparse.len() > self.tidy_at.max(1 << 16) {
            poll()?;
            self.tidy();
            self.tidy_at = 2 * self.sparse.len();
        }
        reserve_in(&mut self.sparse, 1)?;
        self.sparse.push((exponent, c));
        Ok(())
    }

    fn tidy(&mut self) {
        self.sparse.sort_by_key(|term| term.0);
        self.sparse.dedup_by(|later, first| {
            if later.0 == first.0 {
                first.1 += &later.1;
            }
            later.0 == first.0
        });
        self.sparse.retain(|term| !term.1.is_zero());
    }

    pub(super) fn finish(mut self) -> Numerator {
        self.sparse.extend(
            (0..).zip(&self.dense).filter(|(_, sum)| **sum != 0).map(|(exponent, &sum)| (exponent, sum.into())),
        );
        self.tidy();
        self.sparse
    }
}
