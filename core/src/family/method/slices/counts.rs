//! The counts that belong to one slice: how many chains reach it, by regularity and by the monomials still owed.
//!
//! There is one *row* of numbers for each regularity so far, and place x of a row counts the chains that owe x more
//! monomials. A table that does not watch the regularity has only row 0.

use std::ops::Range;

use super::numbers::Numbers;
use crate::error::Result;
use crate::runtime::reserve_in;

#[derive(Debug, Default)]
pub(super) struct Counts {
    rows: Vec<Numbers>,
    /// All rows outside this range are empty.
    used: Range<usize>,
}

impl Counts {
    /// Empties the rows, and keeps their memory.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.rows[self.used.clone()].iter_mut().for_each(Numbers::clear);
        self.used = 0..0;
    }

    /// The rows that may hold something, each with its regularity.
    #[inline]
    pub(super) fn rows(&self) -> impl Iterator<Item = (u32, &Numbers)> {
        self.used.clone().map(|regularity| (regularity as u32, &self.rows[regularity]))
    }

    #[inline]
    pub(super) fn row_mut(&mut self, regularity: u32) -> Result<&mut Numbers> {
        let row = regularity as usize;
        if row >= self.rows.len() {
            let missing = row + 1 - self.rows.len();
            reserve_in(&mut self.rows, missing)?;
            self.rows.resize_with(row + 1, Numbers::default);
        }
        self.used =
            if self.used.is_empty() { row..row + 1 } else { self.used.start.min(row)..self.used.end.max(row + 1) };
        Ok(&mut self.rows[row])
    }

    /// Adds the chains that repeat the slice any number of times. Each repetition pays `width` monomials and raises the
    /// regularity by 1, as far as `ceiling`.
    pub(super) fn repeat(&mut self, width: usize, ceiling: u32) -> Result<()> {
        let mut row = self.used.start;
        while row < self.used.end && row < ceiling as usize {
            if self.rows[row].planes_from(width).next().is_some() {
                self.row_mut(row as u32 + 1)?;
                let (lower, upper) = self.rows.split_at_mut(row + 1);
                upper[0].add_shifted(&lower[row], width)?;
            }
            row += 1;
        }
        Ok(())
    }
}
