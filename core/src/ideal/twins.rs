//! Merges variables that always occur together.
//!
//! Two variables are *twins* if their exponents put the generators in the same order, with the same ties and the same
//! zeros. Moving the exponents of one onto the other keeps the lattice of the generators' lcms, and the degree of each.
//! So the Betti table, the numerator of the Hilbert series and the codimension stay as they are, while the searches
//! for them, which may take time exponential in the number of variables, have fewer to deal with.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::ranks::rank_exponents;
use crate::error::Result;
use crate::limits::Limit;
use crate::runtime::{poll, reserve};

/// In up to this many variables, twins cost less than looking for them.
const FEW: usize = 8;

/// The generators with the exponents of all twins added to the first of them, as far as the limit on exponents allows.
pub(super) fn merged(flat: &[u32], width: usize) -> Result<Cow<'_, [u32]>> {
    let mut merged = Cow::Borrowed(flat);
    if width <= FEW {
        return Ok(merged);
    }
    for candidates in by_zeros(flat, width).chunk_by(|a, b| a.0 == b.0).filter(|candidates| candidates.len() > 1) {
        reserve(2 * size_of_val(flat))?;
        // For each order of the generators, the first variable that has it, and its largest exponent so far.
        let mut firsts: FxHashMap<Vec<u32>, (usize, u64)> = FxHashMap::default();
        for &(_, variable) in candidates {
            poll()?;
            let (exponents, ranks) = rank_exponents(flat, width, variable);
            let largest = exponents.last().map_or(0, |&e| u64::from(e));
            let (first, sum) = firsts.entry(ranks).or_insert((variable, 0));
            if *sum + largest > Limit::Exponent.value() {
                (*first, *sum) = (variable, 0);
            }
            *sum += largest;
            if *first != variable {
                merged.to_mut().chunks_exact_mut(width).for_each(|u| u[*first] += std::mem::take(&mut u[variable]));
            }
        }
    }
    Ok(merged)
}

/// The variables that occur, sorted by a hash of the set of generators that they divide.
fn by_zeros(flat: &[u32], width: usize) -> Vec<(u64, usize)> {
    let (mut hashes, mut weight) = (vec![0u64; width], 1u64);
    for u in flat.chunks_exact(width) {
        weight = weight.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        hashes.iter_mut().zip(u).for_each(|(hash, &e)| *hash = hash.wrapping_add(if e > 0 { weight } else { 0 }));
    }
    let mut variables: Vec<_> = hashes.into_iter().zip(0..).filter(|&(hash, _)| hash != 0).collect();
    variables.sort_unstable();
    variables
}
