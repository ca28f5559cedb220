//! The [fences](crate::family::columns::fences) of a block, as sets of the columns that a Borel diagram has listed.

use crate::bits::{self, Sets};
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::columns::fences::Fences;

#[derive(Clone)]
pub(super) struct Fenced {
    /// The place of each capped column, with its cap.
    caps: Vec<(usize, u32)>,
    /// The forced cells of each degree from `lowest` up to `end`.
    forced: Sets,
    lowest: u32,
    end: u32,
    /// Whether every forced cell is in a listed column.
    pub(super) has_all_forced: bool,
}

impl Fenced {
    pub(super) fn new(fences: &Fences, columns: &Columns, listed: &[u32], words: usize) -> Result<Self> {
        let of_listed: Vec<_> =
            listed.iter().map(|&v| (columns.get(v).degree, fences.of(columns.monomial(v)))).collect();
        let lowest = of_listed.iter().map(|&(degree, _)| degree).min().unwrap_or(0);
        let end = of_listed.iter().map(|(_, fence)| fence.floor).fold(lowest, u32::max);
        let (mut forced, mut caps, mut found) = (Sets::new((end - lowest) as usize, words)?, Vec::new(), 0);
        for (place, &(first_degree, fence)) in of_listed.iter().enumerate() {
            for degree in first_degree..fence.floor {
                forced.insert((degree - lowest) as usize, place);
                found += 1;
            }
            if fence.cap < u32::MAX {
                caps.push((place, fence.cap));
            }
        }
        Ok(Self { caps, forced, lowest, end, has_all_forced: found == fences.forced() })
    }

    /// The forced cells of a degree. The set has no words if there are none, or if the degree is left out.
    #[inline]
    fn forced_in(&self, degree: Option<u32>) -> &[u64] {
        degree
            .filter(|&degree| degree < self.end)
            .map_or(&[], |degree| self.forced.get((degree - self.lowest) as usize))
    }

    /// Whether the column whose turn it is may lose or keep its cell, when `most` more can go in this degree.
    #[inline]
    pub(super) fn allows(&self, degree: Option<u32>, column: usize, remove: bool, most: u32) -> bool {
        let forced = self.forced_in(degree);
        if forced.is_empty() {
            return true;
        } else if bits::has(forced, column) {
            return remove;
        }
        let still_forced = |(w, word): (usize, &u64)| (word & bits::from(column, w)).count_ones();
        !remove || forced.iter().enumerate().map(still_forced).sum::<u32>() < most
    }

    /// Whether the forced cells of this degree, from `column` on, are all among the `pending` ones.
    #[inline]
    pub(super) fn are_pending(&self, degree: Option<u32>, column: usize, pending: &[u64]) -> bool {
        let words = self.forced_in(degree).iter().zip(pending).enumerate();
        words.into_iter().all(|(w, (forced, pending))| forced & bits::from(column, w) & !pending == 0)
    }

    /// Takes out of `alive` the columns whose cap has come by `degree`, and all above them.
    #[inline]
    pub(super) fn apply_caps(&self, degree: u32, above: &Sets, alive: &mut [u64]) {
        for &(column, _) in self.caps.iter().filter(|&&(_, cap)| cap <= degree) {
            bits::subtract(alive, above.get(column));
        }
    }

    /// Whether an alive column could still reach its cap.
    #[inline]
    pub(super) fn can_be_felt(&self, degree: u32, remaining: u32, alive: &[u64]) -> bool {
        self.caps.iter().any(|&(column, cap)| degree + remaining >= cap && bits::has(alive, column))
    }
}
