//! The columns that the slices over some ends can hold, numbered so that a slice is a set of bits.
//!
//! A column is named by its lowest monomial, in x0..x(n-2). Only the columns inside the *base*, the common saturation of
//! the ends by x(n-2), are numbered: an end leaves out finitely many of those. Just below a column lie its right shifts
//! and its quotient by x(n-2). The numbers ascend with the degree, and every column comes after all those below it.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bits::{elements, insert};
use crate::error::Result;
use crate::exponents::{degree, max_index, shifted};
use crate::ideal::SaturatedIdeal;
use crate::runtime::{poll, reserve, reserve_in};

/// A double saturation.
#[derive(Debug)]
pub(super) struct End {
    /// Its endless columns.
    pub(super) slice: Vec<u64>,
    /// The monomials that an ideal with this double saturation has in its finite columns.
    pub(super) owed: u32,
    pub(super) regularity: u32,
}

/// Ends with one base, before their columns have numbers.
pub(super) struct Gathering {
    base: SaturatedIdeal,
    ends: Vec<End>,
    /// For each column that is endless somewhere, the ends in which it is.
    endless: FxHashMap<Vec<u32>, Vec<usize>>,
}

impl Gathering {
    pub(super) fn new(base: SaturatedIdeal) -> Self {
        Self { base, ends: Vec::new(), endless: FxHashMap::default() }
    }

    pub(super) fn base(&self) -> &SaturatedIdeal {
        &self.base
    }

    pub(super) fn add_end(&mut self, end: &SaturatedIdeal, owed: u32) -> Result<()> {
        // Each monomial of a stable ideal comes from one generator, by factors of ascending index. On that way from
        // the base, the first monomial inside the end is a generator of the end.
        let generators: FxHashSet<&[u32]> = end.exponents().collect();
        let outside = |u: &&[u32]| !generators.contains(u);
        let mut pending: Vec<Vec<u32>> = self.base.exponents().filter(outside).map(<[u32]>::to_vec).collect();
        while let Some(mut u) = pending.pop() {
            poll()?;
            for variable in max_index(&u)..u.len() - 2 {
                u[variable] += 1;
                if !generators.contains(u.as_slice()) {
                    pending.push(u.clone());
                }
                u[variable] -= 1;
            }
            let owners = self.endless.entry(u).or_default();
            reserve_in(owners, 1)?;
            owners.push(self.ends.len());
        }
        reserve_in(&mut self.ends, 1)?;
        self.ends.push(End { slice: Vec::new(), owed, regularity: end.top_degree() as u32 });
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub(super) degree: u32,
    pub(super) max_index: usize,
}

#[derive(Debug)]
pub(super) struct Universe {
    pub(super) base: SaturatedIdeal,
    pub(super) ends: Vec<End>,
    pub(super) columns: Vec<Column>,
    /// The words in a set of columns.
    pub(super) words: usize,
    /// For each column, the set of those at or above it.
    above: Vec<u64>,
}

impl Universe {
    /// Numbers the endless columns, and those that some end can afford in an ideal of regularity at most `ceiling`.
    /// The ideals are to contain the monomial `forbidden`, so no slice has its column.
    pub(super) fn new(gathering: Gathering, ceiling: u32, forbidden: Option<&[u32]>) -> Result<Self> {
        let Gathering { base, mut ends, endless } = gathering;
        let mut richest_first: Vec<usize> = (0..ends.len()).collect();
        richest_first.sort_by_key(|&end| std::cmp::Reverse(ends[end].owed));
        let mut candidates = BTreeSet::new();
        candidates.extend(base.exponents().map(|u| in_order(u.to_vec())));
        let mut numbers: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let mut columns: Vec<Column> = Vec::new();
        let mut below: Vec<Vec<u64>> = Vec::new();
        'candidates: while let Some((_, u)) = candidates.pop_first() {
            poll()?;
            let mut set = vec![0; columns.len() / 64 + 1];
            for lower in lower_covers(&u) {
                match numbers.get(&lower) {
                    Some(&number) => set.iter_mut().zip(&below[number]).for_each(|(word, more)| *word |= more),
                    None if base.holds(&lower) => continue 'candidates,
                    None => {}
                }
            }
            let column = Column { degree: degree(&u) as u32, max_index: max_index(&u) };
            let affordable = |&end: &usize| can_afford(&ends[end], column, &set, &columns);
            match endless.get(&u) {
                Some(owners) => owners.iter().for_each(|&end| insert_growing(&mut ends[end].slice, columns.len())),
                None if column.degree < ceiling
                    && Some(&u[..]) != forbidden
                    && richest_first.iter().any(affordable) => {}
                None => continue,
            }
            insert_growing(&mut set, columns.len());
            candidates.extend(upper_covers(&u).map(in_order));
            numbers.insert(u, columns.len());
            columns.push(column);
            below.push(set);
        }
        let words = columns.len().div_ceil(64).max(1);
        reserve((columns.len() + ends.len()) * words * size_of::<u64>())?;
        ends.iter_mut().for_each(|end| end.slice.resize(words, 0));
        let mut above = vec![0; columns.len() * words];
        for (column, set) in below.iter().enumerate() {
            poll()?;
            elements(set).for_each(|lower| insert(&mut above[lower * words..], column));
        }
        Ok(Self { base, ends, columns, words, above })
    }

    /// The set of the columns at or above `column`.
    #[inline]
    pub(super) fn above(&self, column: usize) -> &[u64] {
        &self.above[column * self.words..][..self.words]
    }

    /// The number of columns of a degree less than `degree`.
    pub(super) fn columns_below(&self, degree: u32) -> usize {
        self.columns.partition_point(|column| column.degree < degree)
    }

    /// The numbers of the columns of one degree.
    pub(super) fn layer(&self, degree: u32) -> Range<usize> {
        self.columns_below(degree)..self.columns_below(degree + 1)
    }

    /// The set of the columns that pass a test.
    pub(super) fn set_of(&self, test: impl Fn(Column) -> bool) -> Vec<u64> {
        let mut set = vec![0; self.words];
        (0..self.columns.len())
            .filter(|&number| test(self.columns[number]))
            .for_each(|number| insert(&mut set, number));
        set
    }

    /// No ideal over these ends has a higher regularity, since each monomial raises it by 1 at most.
    pub(super) fn highest_regularity(&self) -> u32 {
        self.ends.iter().map(|end| end.regularity + end.owed).max().unwrap_or(0)
    }
}

/// A monomial with a key that sorts it by degree and then in ascending lex order, so after all its right shifts.
fn in_order(u: Vec<u32>) -> (u64, Vec<u32>) {
    (degree(&u), u)
}

fn lower_covers(u: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    let last = u.len() - 3;
    (0..=last).filter(|&variable| u[variable] > 0).map(move |variable| {
        let mut lower = shifted(u, variable, variable + 1);
        lower[last + 1] = 0;
        lower
    })
}

fn upper_covers(u: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    let last = u.len() - 3;
    let mut multiple = u.to_vec();
    multiple[last] += 1;
    let left_shifts = (1..=last).filter(|&variable| u[variable] > 0).map(|variable| shifted(u, variable, variable - 1));
    left_shifts.chain([multiple])
}

/// Whether the end owes enough to bring `column`, and the finite columns `below` it, up to the degree of `column`.
fn can_afford(end: &End, column: Column, below: &[u64], columns: &[Column]) -> bool {
    let mut cost = 1;
    for (index, &word) in below.iter().enumerate() {
        let finite = word & !end.slice.get(index).unwrap_or(&0);
        for bit in elements(&[finite]) {
            cost += column.degree - columns[64 * index + bit].degree + 1;
            if cost > end.owed {
                return false;
            }
        }
    }
    cost <= end.owed
}

fn insert_growing(set: &mut Vec<u64>, number: usize) {
    set.resize(set.len().max(number / 64 + 1), 0);
    insert(set, number);
}
