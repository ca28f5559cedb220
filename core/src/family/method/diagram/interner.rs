//! Gives each distinct row of a fixed length a number, from 0 up, so that rows can be stored and compared as words.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::error::Result;
use crate::runtime::{memory_error, reserve, reserve_in};

pub(super) struct Interner<T> {
    width: usize,
    rows: Vec<T>,
    /// Half of each row's hash and its number, so that growing the table reads no rows.
    table: HashTable<(u32, u32)>,
}

fn spread(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ u64::from(half) << 32
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub(super) fn new(width: usize) -> Self {
        Self { width, rows: Vec::new(), table: HashTable::new() }
    }

    /// Forgets all rows, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.rows.clear();
        self.table.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub(super) fn row(&self, id: u32) -> &[T] {
        &self.rows[id as usize * self.width..][..self.width]
    }

    /// The number of `row`, and whether it is new.
    #[inline]
    pub(super) fn intern(&mut self, row: &[T]) -> Result<(u32, bool)> {
        let hash = FxBuildHasher.hash_one(row);
        let half = (hash ^ hash >> 32) as u32;
        if let Some(&(_, id)) = self
            .table
            .find(spread(half), |&(other, id)| other == half && self.row(id).iter().zip(row).all(|(a, b)| a == b))
        {
            return Ok((id, false));
        }
        let id = i32::try_from(self.len()).map_err(|_| memory_error())? as u32;
        if self.len() == self.table.capacity() {
            reserve(self.len() * 21)?;
            self.table.try_reserve(self.len().max(16), |&(half, _)| spread(half)).map_err(|_| memory_error())?;
        }
        reserve_in(&mut self.rows, self.width)?;
        self.rows.extend_from_slice(row);
        self.table.insert_unique(spread(half), (half, id), |&(half, _)| spread(half));
        Ok((id, true))
    }
}
