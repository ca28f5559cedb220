//! Sorts the ideals that a table finds by the values of the measures.
//!
//! The total Betti numbers follow from the number of generators of each max index, and those from S(1) alone. Beyond
//! the generators of the base, there is one of max index i < n - 1 for each column of S(1) with a smaller max index,
//! and one of max index n - 1 for each finite column.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::numbers::{Numbers, Total};
use super::table::Table;
use crate::bits;
use crate::error::Result;
use crate::family::method::question::Tally;
use crate::family::read::measure::Measure;
use crate::runtime::{poll, reserve};

pub(super) struct Totals {
    /// The regularities to record, if the table watches them.
    regularities: Option<std::ops::RangeInclusive<u32>>,
    reads_regularity: bool,
    /// If Betti numbers are read: each max index below n - 2 that a column has, with the set of those columns.
    by_max_index: Option<Vec<(usize, Vec<u64>)>>,
    /// A key holds the regularity, the width and the number of columns for each max index, as far as they are read.
    by_key: FxHashMap<Vec<u32>, Total>,
    key: Vec<u32>,
}

impl Totals {
    pub(super) fn new(table: &Table) -> Self {
        let (question, universe) = (table.question, table.universe);
        let reads_regularity = question.reads_regularity();
        let by_max_index = question.reads_betti_numbers().then(|| {
            let sets =
                (0..question.space() - 2).map(|index| (index, universe.set_of(|column| column.max_index == index)));
            sets.filter(|(_, set)| set.iter().any(|&word| word != 0)).collect()
        });
        Self {
            regularities: table.watch.as_ref().map(|watch| watch.wanted.clone()),
            reads_regularity,
            by_max_index,
            by_key: FxHashMap::default(),
            key: Vec::new(),
        }
    }

    /// Records `weights[x]` ideals for each chain that owes x monomials. Betti numbers are read only if `slice` is S(1).
    #[inline]
    pub(super) fn add(
        &mut self,
        slice: &[u64],
        width: usize,
        regularity: u32,
        chains: &Numbers,
        weights: &[u64],
    ) -> Result<()> {
        if weights.is_empty() || self.regularities.as_ref().is_some_and(|range| !range.contains(&regularity)) {
            return Ok(());
        }
        self.key.clear();
        self.key.push(if self.reads_regularity { regularity } else { 0 });
        if let Some(by_max_index) = &self.by_max_index {
            self.key.push(width as u32);
            self.key.extend(by_max_index.iter().map(|(_, set)| bits::common(set, slice)));
        }
        match self.by_key.get_mut(&self.key) {
            Some(total) => total.add_weighted(chains, weights),
            None => {
                if self.by_key.len() == self.by_key.capacity() {
                    reserve(3 * self.by_key.len() * size_of::<(Vec<u32>, Total)>())?;
                }
                self.by_key.entry(self.key.clone()).or_default().add_weighted(chains, weights);
            }
        }
        Ok(())
    }

    /// The number of generators of each max index in the class of `key`, given those of the base.
    fn generators(&self, key: &[u32], base: &[u64]) -> Vec<u64> {
        let mut generators = base.to_vec();
        if let Some(by_max_index) = &self.by_max_index {
            let last = generators.len() - 2;
            generators[last] += u64::from(key[1]);
            for ((index, _), &columns) in by_max_index.iter().zip(&key[2..]) {
                generators[index + 1..last].iter_mut().for_each(|count| *count += u64::from(columns));
            }
        }
        generators
    }
}

/// Merges what the threads of a table have found.
pub(super) fn tally(table: &Table, found: impl Iterator<Item = Totals>) -> Result<Tally> {
    let (measures, base) = (table.question.measures, table.universe.base.by_index());
    let mut tally = Tally::new();
    for totals in found {
        for (key, total) in &totals.by_key {
            poll()?;
            let sums = Measure::of_generators(measures, &totals.generators(key, &base));
            let values = measures.iter().zip(sums).map(|(&measure, sum)| {
                if measure == Measure::Regularity { BigInt::from(key[0]) } else { sum.to_big() }
            });
            *tally.entry(values.collect()).or_default() += total.value();
        }
    }
    Ok(tally)
}
