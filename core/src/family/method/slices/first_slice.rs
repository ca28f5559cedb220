//! Counts the ways to choose S(1) around a given S(2), by the number of columns added.
//!
//! Most slices are too costly to be anything but S(1), so this spares the table most of its slices. A column is *free*
//! to be added if all the columns of lower degree below it are in S(2). Among the free columns, only those of one degree
//! constrain one another. So the generating polynomial is a product over the degrees, and each factor counts the
//! down-sets in one *layer* of free columns. The same layers turn up again and again, and are remembered.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::universe::Universe;
use super::vector;
use crate::bits;
use crate::error::Result;
use crate::runtime::{deeper, memory_error, poll, reserve, reserve_in};

pub(super) struct FirstSlices<'a> {
    universe: &'a Universe,
    layers: Vec<Layer>,
    /// What the layers remember, one record after another: a set, then the first coefficients of its polynomial.
    records: Vec<u64>,
    /// By degree, the set of the columns of a higher one.
    higher: Vec<Vec<u64>>,
    lowest_degree: u32,
    all_columns: Vec<u64>,
    free: Vec<u64>,
    key: Vec<u64>,
    low: Vec<u64>,
    high: Vec<u64>,
    padded: Vec<u64>,
}

/// The columns of one degree.
struct Layer {
    /// The words of a set that hold them. A subset of the layer is given by these words alone.
    words: Range<usize>,
    columns: Vec<u64>,
    /// Where the coefficients for each known set stand among the records. The set stands just before them.
    known: HashTable<Range<usize>>,
}

impl<'a> FirstSlices<'a> {
    pub(super) fn new(universe: &'a Universe) -> Self {
        let lowest_degree = universe.columns.first().map_or(0, |column| column.degree);
        let degrees = lowest_degree..universe.columns.last().map_or(0, |column| column.degree + 1);
        let layer = |degree: u32| {
            let numbers = universe.layer(degree);
            let words = numbers.start / 64..numbers.end.div_ceil(64);
            let columns = universe.set_of(|column| column.degree == degree)[words.clone()].to_vec();
            Layer { words, columns, known: HashTable::new() }
        };
        Self {
            universe,
            layers: degrees.clone().map(layer).collect(),
            records: Vec::new(),
            higher: degrees.map(|degree| universe.set_of(|column| column.degree > degree)).collect(),
            lowest_degree,
            all_columns: universe.set_of(|_| true),
            free: vec![0; universe.words],
            key: Vec::new(),
            low: Vec::new(),
            high: Vec::new(),
            padded: Vec::new(),
        }
    }

    /// The numbers of ways to add 0, 1, ... and fewer than `places` columns to `slice`, whose lowest missing columns
    /// are `joinable`. The second array counts the ways that add a column of degree `apart`, and the first the others.
    pub(super) fn count(
        &mut self,
        slice: &[u64],
        joinable: &[usize],
        places: usize,
        apart: Option<u32>,
    ) -> Result<(&[u64], &[u64])> {
        self.free.copy_from_slice(&self.all_columns);
        bits::subtract(&mut self.free, slice);
        for &column in joinable {
            let higher = &self.higher[(self.universe.columns[column].degree - self.lowest_degree) as usize];
            for ((free, above), higher) in self.free.iter_mut().zip(self.universe.above(column)).zip(higher) {
                *free &= !(above & higher);
            }
        }
        self.low.clear();
        self.low.push(1);
        self.high.clear();
        // This is at least every coefficient. It counts slices, so a table in which it passes 64 bits is out of reach.
        let mut choices: u64 = 1;
        // The degree apart is the highest that has free columns, so it comes last.
        while let Some(column) = bits::first(&self.free).filter(|_| places > 1) {
            let degree = self.universe.columns[column].degree;
            let index = (degree - self.lowest_degree) as usize;
            let layer = &self.layers[index];
            let mut key = std::mem::take(&mut self.key);
            key.clear();
            key.extend(self.free[layer.words.clone()].iter().zip(&layer.columns).map(|(free, mask)| free & mask));
            bits::subtract(&mut self.free[layer.words.clone()], &layer.columns);
            let factor = self.down_sets(index, &key, places)?;
            self.key = key;
            let factor = &self.records[factor];
            let in_layer = factor.iter().try_fold(0u64, |sum, &count| sum.checked_add(count));
            choices = in_layer.and_then(|count| count.checked_mul(choices)).ok_or_else(memory_error)?;
            if apart == Some(degree) {
                self.high.extend_from_slice(&self.low);
                vector::multiply(&mut self.high, factor, places, &mut self.padded);
                self.high.iter_mut().zip(&self.low).for_each(|(all, without)| *all -= without);
            } else if self.low.len() == 1 {
                self.low.extend_from_slice(&factor[1..]);
            } else {
                vector::multiply(&mut self.low, factor, places, &mut self.padded);
            }
        }
        Ok((&self.low, &self.high))
    }

    /// Where the numbers of down-sets of each size below `places` stand, for a subset of a layer.
    #[inline]
    fn down_sets(&mut self, layer: usize, set: &[u64], places: usize) -> Result<Range<usize>> {
        let size: usize = set.iter().map(|word| word.count_ones() as usize).sum();
        let places = places.min(size + 1);
        let is_same = |known: &Range<usize>| set_before(&self.records, known, set.len()).iter().eq(set);
        match self.layers[layer].known.find(hash(set), is_same) {
            Some(known) if known.len() >= places => Ok(known.start..known.start + places),
            _ => deeper(|| self.count_down_sets(layer, set, places)),
        }
    }

    /// Sorts the down-sets that are not empty by their first column.
    fn count_down_sets(&mut self, layer: usize, set: &[u64], places: usize) -> Result<Range<usize>> {
        poll()?;
        let words = self.layers[layer].words.clone();
        let mut counts = vec![0u64; places];
        counts[0] = 1;
        let mut rest = set.to_vec();
        while let Some(bit) = bits::first(&rest).filter(|_| places > 1) {
            rest[bit / 64] &= !(1 << (bit % 64));
            let others = self.down_sets(layer, &rest, places - 1)?;
            for (count, &more) in counts[1..].iter_mut().zip(&self.records[others]) {
                *count = count.checked_add(more).ok_or_else(memory_error)?;
            }
            bits::subtract(&mut rest, &self.universe.above(64 * words.start + bit)[words.clone()]);
        }
        self.remember(layer, set, &counts)
    }

    fn remember(&mut self, layer: usize, set: &[u64], counts: &[u64]) -> Result<Range<usize>> {
        reserve_in(&mut self.records, set.len() + counts.len())?;
        self.records.extend_from_slice(set);
        let place = self.records.len()..self.records.len() + counts.len();
        self.records.extend_from_slice(counts);
        let known = &mut self.layers[layer].known;
        if known.len() == known.capacity() {
            reserve(3 * known.len() * size_of::<Range<usize>>())?;
        }
        let set_of = |known: &Range<usize>| set_before(&self.records, known, set.len());
        known.entry(hash(set), |known| set_of(known) == set, |known| hash(set_of(known))).insert(place.clone());
        Ok(place)
    }
}

/// The set of `words` words whose coefficients stand at `place`.
#[inline]
fn set_before<'a>(records: &'a [u64], place: &Range<usize>, words: usize) -> &'a [u64] {
    &records[place.start - words..place.start]
}

#[inline]
fn hash(set: &[u64]) -> u64 {
    let mut hasher = FxHasher::default();
    set.iter().for_each(|&word| hasher.write_u64(word));
    hasher.finish()
}
