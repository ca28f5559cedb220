//! What one thread does with a slice: add up its offers, record the chains that stop there, and make offers onwards.

use hashbrown::HashTable;

use super::counts::Counts;
use super::first_slice::FirstSlices;
use super::numbers::Numbers;
use super::post::{self, Offer, Outbox, Page, Run, column_hash};
use super::regularity::Watch;
use super::table::Table;
use super::totals::Totals;
use super::universe::End;
use crate::bits;
use crate::error::Result;
use crate::runtime::{poll, reserve_in};

/// Marks the last offer in a list of those to one slice.
const NONE: usize = usize::MAX;

/// Most offers are longer than this, so lists that are sized by it seldom have to grow.
const TYPICAL_OFFER_WORDS: usize = 16;

pub(super) struct Worker<'a> {
    table: &'a Table<'a>,
    pub(super) outbox: Outbox,
    pub(super) totals: Totals,
    first_slices: FirstSlices<'a>,
    all_columns: Vec<u64>,
    base_regularity: u32,
    /// For each column, its place in the order in which a step adds columns.
    turns: Vec<usize>,
    /// The chains whose newest slice is the one in hand.
    arrived: Counts,
    /// The chains that are part way through a step, and have come as far as the slice in hand.
    passing: Counts,
    /// The columns that can join the slice in hand.
    joinable: Vec<usize>,
    scratch: Vec<u64>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            outbox: Outbox::default(),
            totals: Totals::new(table),
            first_slices: FirstSlices::new(table.universe),
            all_columns: table.universe.set_of(|_| true),
            base_regularity: table.universe.base.top_degree() as u32,
            turns: table.turns(),
            arrived: Counts::default(),
            passing: Counts::default(),
            joinable: Vec::new(),
            scratch: vec![0; table.universe.words],
        }
    }

    /// Starts the one chain that consists of an end.
    pub(super) fn visit_end(&mut self, end: &End) -> Result<()> {
        if self.table.watch.as_ref().is_some_and(|watch| end.regularity > watch.ceiling()) {
            return Ok(());
        }
        let start = Numbers::unit(end.owed as usize)?;
        for counts in [&mut self.arrived, &mut self.passing] {
            counts.clear();
            counts.row_mut(0)?.add_shifted(&start, 0)?;
        }
        self.find_joinable(&end.slice);
        self.record(&end.slice, 0, end.owed as usize + 1)?;
        let hash = bits::elements(&end.slice).fold(0, |hash, column| hash ^ column_hash(column));
        self.pass_on(&end.slice, hash, 0, &mut [], 0)
    }

    /// Visits the slices that have offers on these pages, and returns their number.
    pub(super) fn empty_box(&mut self, pages: &[Page], width: usize) -> Result<u64> {
        let words = self.table.universe.words;
        // Each offer is listed with the place of the one before it to the same slice.
        let mut listed: Vec<(Offer, usize)> = Vec::new();
        let expected = pages.iter().map(Vec::len).sum::<usize>() / TYPICAL_OFFER_WORDS;
        reserve_in(&mut listed, expected)?;
        let mut latest: HashTable<usize> = HashTable::with_capacity(expected / 2);
        for page in pages {
            for offer in post::offers(page, words) {
                let is_same = |&place: &usize| listed[place].0.slice.iter().eq(offer.slice);
                let entry = latest.entry(offer.hash, is_same, |&place| listed[place].0.hash);
                let before = std::mem::replace(entry.or_insert(NONE).into_mut(), listed.len());
                reserve_in(&mut listed, 1)?;
                listed.push((offer, before));
            }
        }
        let mut offers = Vec::new();
        for &last in &latest {
            poll()?;
            offers.clear();
            let mut place = last;
            while place != NONE {
                offers.push(listed[place].0);
                place = listed[place].1;
            }
            self.visit(&mut offers, width)?;
        }
        Ok(latest.len() as u64)
    }

    fn visit(&mut self, offers: &mut [Offer], width: usize) -> Result<()> {
        let Offer { slice, hash, .. } = offers[0];
        let table = self.table;
        let mut places = 1;
        for offer in offers.iter() {
            offer.runs().for_each(|run| places = places.max(run.digits.len()));
        }
        let lowest_row = match &table.watch {
            Some(watch) => watch.lowest_row(table.steps_left(places, width)),
            None => 0,
        };
        self.arrived.clear();
        for &offer in offers.iter() {
            accept(&mut self.arrived, offer, lowest_row)?;
        }
        // A chain that has arrived may begin another step at once, and a step that adds no column repeats the slice.
        self.passing.clear();
        if places > width {
            let is_watched = table.watch.is_some();
            if is_watched {
                self.arrived.repeat(width, table.highest_row())?;
            } else {
                self.arrived.row_mut(0)?.accumulate(width)?;
            }
            for (regularity, numbers) in self.arrived.rows() {
                self.passing.row_mut(regularity + u32::from(is_watched))?.add_shifted(numbers, width)?;
            }
        }
        self.find_joinable(slice);
        self.record(slice, width, places)?;
        if places > table.price { self.pass_on(slice, hash, width, offers, lowest_row) } else { Ok(()) }
    }

    /// Lists the lowest columns outside a slice.
    fn find_joinable(&mut self, slice: &[u64]) {
        self.joinable.clear();
        self.scratch.copy_from_slice(&self.all_columns);
        bits::subtract(&mut self.scratch, slice);
        while let Some(column) = bits::first(&self.scratch) {
            self.joinable.push(column);
            bits::subtract(&mut self.scratch, self.table.universe.above(column));
        }
    }

    /// Adds the ideals whose chains stop at this slice to their classes. No row has more than `places` places.
    fn record(&mut self, slice: &[u64], width: usize, places: usize) -> Result<()> {
        let table = self.table;
        // The regularity is at least that of the base, and above the degree of every column, endless or not. That
        // accounts for the double saturation, whose generators the rows know nothing about.
        let top = bits::last(slice).map_or(0, |column| table.universe.columns[column].degree + 1);
        let least = top.max(self.base_regularity);
        if table.price == 1 {
            for (regularity, numbers) in self.arrived.rows() {
                self.totals.add(slice, width, regularity.max(least), numbers, &[1])?;
            }
            return Ok(());
        }
        // The columns that S(1) adds have degree `least` at most, and only that degree can raise the regularity.
        let (low, high) =
            self.first_slices.count(slice, &self.joinable, places, table.watch.as_ref().map(|_| least))?;
        for (regularity, numbers) in self.arrived.rows() {
            self.totals.add(slice, width, least.max(regularity + 1), numbers, low)?;
            self.totals.add(slice, width, least.max(regularity) + 1, numbers, high)?;
        }
        Ok(())
    }

    /// Offers to each slice with one more column the chains for which that column's turn is still to come.
    fn pass_on(&mut self, slice: &[u64], hash: u64, width: usize, offers: &mut [Offer], lowest_row: u32) -> Result<()> {
        let table = self.table;
        let columns = &table.universe.columns;
        let turn = |column: usize| self.turns[column];
        self.joinable.sort_by_key(|&column| turn(column));
        offers.sort_by_key(|offer| turn(offer.column));
        let mut offers = offers.iter().peekable();
        for &column in &self.joinable {
            while let Some(&offer) = offers.next_if(|offer| turn(offer.column) < turn(column)) {
                accept(&mut self.passing, offer, lowest_row)?;
            }
            let runs = runs_to_offer(table, &self.passing, columns[column].degree, width + 1);
            self.outbox.send(slice, column, hash ^ column_hash(column), runs)?;
        }
        Ok(())
    }
}

#[inline]
fn accept(counts: &mut Counts, offer: Offer, lowest_row: u32) -> Result<()> {
    offer.runs().try_for_each(|run| counts.row_mut(run.regularity.max(lowest_row))?.add(run.plane, run.digits))
}

/// The counts that are left once a column of this degree has joined and paid, to make a slice of this width.
#[inline]
fn runs_to_offer<'a>(table: &'a Table, counts: &'a Counts, degree: u32, width: usize) -> impl Iterator<Item = Run<'a>> {
    counts.rows().flat_map(move |(regularity, numbers)| {
        let (regularity, useful) = match &table.watch {
            None => (0, usize::MAX),
            Some(_) if regularity.max(degree + 1) > table.highest_row() => (0, 0),
            Some(watch) => {
                let raised = regularity.max(degree + 1);
                (raised, watch.useful_places(raised, table.price * width))
            }
        };
        numbers.planes_from(table.price).filter_map(move |(plane, digits)| {
            let last = digits[..digits.len().min(useful)].iter().rposition(|&digit| digit != 0)?;
            let can_rise_enough = |watch: &Watch| watch.can_rise_enough(regularity, table.steps_left(last + 1, width));
            table.watch.as_ref().is_none_or(can_rise_enough).then(|| Run {
                regularity,
                plane,
                digits: &digits[..=last],
            })
        })
    })
}
