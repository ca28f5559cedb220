//! The tables of a fold: for each state, what its paths add to the measures.

use num_bigint::BigInt;

use super::amounts::{Amount, Amounts, NOTHING};
use super::weights::filled;
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{memory_error, poll, reserve_in};

/// A number of paths. It is `u64` where the whole diagram's count fits that, and `()` where the numbers do not matter.
pub(super) trait Paths: Clone {
    const ONE: Self;
    fn add(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;
    fn to_big(&self) -> BigInt;
}

impl Paths for () {
    const ONE: Self = ();
    fn add(&mut self, (): &Self) {}
    fn times(&self, (): &Self) -> Self {}
    fn to_big(&self) -> BigInt {
        1.into()
    }
}

impl Paths for u64 {
    const ONE: Self = 1;
    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_big(&self) -> BigInt {
        (*self).into()
    }
}

impl Paths for Int {
    const ONE: Self = Self::Small(1);
    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_big(&self) -> BigInt {
        Self::to_big(self)
    }
}

/// Distinct amounts in ascending order, each with the number of paths that add it.
pub(super) type Table<P> = [(Amount, P)];

/// Where a table lies.
#[derive(Clone, Copy, Default)]
struct Location {
    page: u32,
    start: u32,
    end: u32,
}

/// Tables by the numbers of their states. Most are short, so many share a *page*, and are dropped together.
pub(super) struct Tables<P> {
    locations: Vec<Location>,
    pages: Vec<Vec<(Amount, P)>>,
}

impl<P> Tables<P> {
    /// Empty tables for this many states.
    pub(super) fn new(states: usize) -> Result<Self> {
        Ok(Self { locations: filled(states, Location::default())?, pages: vec![Vec::new()] })
    }

    #[inline]
    pub(super) fn get(&self, state: usize) -> &Table<P> {
        let Location { page, start, end } = self.locations[state];
        &self.pages[page as usize][start as usize..end as usize]
    }

    /// Moves `entries` to the last page, as the table of a state.
    #[inline]
    pub(super) fn set(&mut self, state: usize, entries: &mut Vec<(Amount, P)>) -> Result<()> {
        let number = self.pages.len() - 1;
        let page = &mut self.pages[number];
        let end = u32::try_from(page.len() + entries.len()).map_err(|_| memory_error())?;
        self.locations[state] = Location { page: number as u32, start: page.len() as u32, end };
        reserve_in(page, entries.len())?;
        page.append(entries);
        Ok(())
    }

    /// Begins the next page. The first has the number 0.
    pub(super) fn turn_page(&mut self) -> Result<()> {
        let number = self.pages.len() - 1;
        let (mut next, full) = (Vec::new(), &mut self.pages[number]);
        full.shrink_to_fit();
        reserve_in(&mut next, full.len())?;
        self.pages.push(next);
        poll()
    }

    /// Frees a page, whose tables must not be read again.
    pub(super) fn drop_page(&mut self, page: usize) {
        self.pages[page] = Vec::new();
    }
}

/// A table with an amount added to each entry, as a sorted table and a word that is yet to be added to its entries.
#[inline]
pub(super) fn shifted<'t, P: Paths>(
    table: &'t Table<P>,
    added: Amount,
    amounts: &mut Amounts,
    buffer: &'t mut Vec<(Amount, P)>,
) -> Result<(&'t Table<P>, Amount)> {
    if amounts.is_in_lanes(added) {
        return Ok((table, added));
    }
    buffer.clear();
    reserve_in(buffer, table.len())?;
    for (amount, paths) in table {
        buffer.push((amounts.add(*amount, added)?, paths.clone()));
    }
    sort_and_join(buffer);
    Ok((buffer, NOTHING))
}

/// Replaces `merged` by the union of two sorted tables, each with a word added to its entries.
#[inline]
pub(super) fn merge<P: Paths>(branches: [(&Table<P>, Amount); 2], merged: &mut Vec<(Amount, P)>) -> Result<()> {
    let [(mut first, first_added), (mut second, second_added)] = branches;
    merged.clear();
    reserve_in(merged, first.len() + second.len())?;
    while let ([(a, own), first_rest @ ..], [(b, other), second_rest @ ..]) = (first, second) {
        let (a, b) = (a + first_added, b + second_added);
        if a == b {
            let mut paths = own.clone();
            paths.add(other);
            merged.push((a, paths));
            (first, second) = (first_rest, second_rest);
        } else if a < b {
            merged.push((a, own.clone()));
            first = first_rest;
        } else {
            merged.push((b, other.clone()));
            second = second_rest;
        }
    }
    for (rest, added) in [(first, first_added), (second, second_added)] {
        merged.extend(rest.iter().map(|(amount, paths)| (amount + added, paths.clone())));
    }
    Ok(())
}

/// Makes a table of any entries.
pub(super) fn sort_and_join<P: Paths>(entries: &mut Vec<(Amount, P)>) {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|later, first| {
        if later.0 == first.0 {
            first.1.add(&later.1);
        }
        later.0 == first.0
    });
}

/// Keeps the entries that no other covers, in their order.
pub(super) fn drop_beaten<P>(entries: &mut Vec<(Amount, P)>, covers: impl Fn(Amount, Amount) -> bool) -> Result<()> {
    let mut kept = 0;
    for i in 0..entries.len() {
        if i % 1024 == 1023 {
            poll()?;
        }
        let amount = entries[i].0;
        if !entries[..kept].iter().chain(&entries[i + 1..]).any(|other| covers(other.0, amount)) {
            entries.swap(kept, i);
            kept += 1;
        }
    }
    entries.truncate(kept);
    Ok(())
}
