//! The generators of an ideal with each exponent replaced by its rank.
//!
//! Syzygies and irreducible components depend only on how the exponents of each variable compare. The *rank* of an
//! exponent is its place among those that the variable has in some generator, where the exponent 0 has rank 0. Ranks
//! are small whatever the exponents are, so they pack into few bits and can index tables.

use std::cmp::Reverse;
use std::slice::ChunksExact;

use super::incidence::uses;
use crate::error::Result;
use crate::runtime::{poll, reserve};

/// Generators as rows of ranks, with one column for each variable that occurs.
///
/// The rows ascend by their last column, then by the one before it, and so on. The searches add generators in this
/// order, because a generator then never meets an earlier one that exceeds it in the last column.
pub(super) struct Ranked {
    /// The ring's variable for each column. The commonest come first.
    pub(super) variables: Vec<usize>,
    /// For each column, the exponent that each rank stands for.
    pub(super) exponents: Vec<Vec<u32>>,
    ranks: Vec<u32>,
}

impl Ranked {
    /// The generators must be those of an ideal that is neither zero nor the whole ring.
    pub(super) fn new(flat: &[u32], width: usize) -> Result<Self> {
        reserve(3 * size_of_val(flat))?;
        let uses = uses(flat, width);
        let mut variables: Vec<usize> = (0..width).filter(|&i| uses[i] > 0).collect();
        variables.sort_by_key(|&i| Reverse(uses[i]));

        let columns = variables.len();
        let mut ranks = vec![0; flat.len() / width * columns];
        let mut exponents = Vec::with_capacity(columns);
        for (column, &variable) in variables.iter().enumerate() {
            poll()?;
            let (seen, of_generators) = rank_exponents(flat, width, variable);
            ranks.chunks_exact_mut(columns).zip(of_generators).for_each(|(row, rank)| row[column] = rank);
            exponents.push(seen);
        }
        let mut rows: Vec<&[u32]> = ranks.chunks_exact(columns).collect();
        rows.sort_by(|u, v| u.iter().rev().cmp(v.iter().rev()));
        Ok(Self { variables, exponents, ranks: rows.concat() })
    }

    pub(super) fn columns(&self) -> usize {
        self.variables.len()
    }

    pub(super) fn rows(&self) -> ChunksExact<'_, u32> {
        self.ranks.chunks_exact(self.columns())
    }

    /// The largest rank in each column.
    pub(super) fn top_ranks(&self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        self.exponents.iter().map(|exponents| exponents.len() as u32 - 1)
    }
}

/// The exponent that each rank of a variable stands for, and the variable's rank in each generator.
pub(super) fn rank_exponents(flat: &[u32], width: usize, variable: usize) -> (Vec<u32>, Vec<u32>) {
    let column = || flat.chunks_exact(width).map(|u| u[variable]);
    let mut seen: Vec<u32> = column().chain([0]).collect();
    seen.sort();
    seen.dedup();
    let ranks = column().map(|exponent| seen.partition_point(|&e| e < exponent) as u32).collect();
    (seen, ranks)
}
