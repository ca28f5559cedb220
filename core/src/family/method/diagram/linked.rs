//! The states of the search for the ideals of a block of any kind.
//!
//! A state is the number of removals to go, a row of [cells](super::cells), and two sets of cells that can still be
//! removed: those of this row that are yet to be decided, and those of the next row. The first undecided cell has its
//! turn. Keeping it in the ideal takes everything above it out of both sets.

use super::build::{Space, Step};
use super::cells::Cells;
use super::graph::{Label, Legend};
use crate::bits;
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::quota::{Quota, Window, Windows};
use crate::runtime::reserve_in;

/// The words of a state before its two sets.
const HEAD: usize = 2;

/// `None` if setting it up would cost more than `most` states do.
pub(super) fn space(block: &Block, most: usize) -> Result<Option<(impl Space + Clone + Send, Legend)>> {
    let mut columns = block.columns()?;
    let Some(cells) = Cells::new(&mut columns, block, most)? else { return Ok(None) };
    let listed: Vec<u32> = (0..columns.all().len() as u32).collect();
    let labels = Label::for_single_columns(&columns, &listed)?;
    let mut cell_labels = Vec::new();
    reserve_in(&mut cell_labels, cells.columns.len())?;
    for row in &cells.rows {
        let of_row = &cells.columns[row.start..][..row.length];
        cell_labels.extend(of_row.iter().map(|&v| 2 * v + u32::from(columns.get(v).degree == row.degree)));
    }
    let space = Linked { quota: &block.quota, unchecked: vec![0; cells.words], cells, labels: cell_labels };
    Ok(Some((space, Legend { columns, labels, listed })))
}

/// The numbers in a state.
#[derive(Clone, Copy)]
struct Header {
    remaining: u32,
    row: usize,
    /// The least and the most removals still to make in this row.
    window: Window,
}

impl Header {
    fn read(state: &[u64]) -> Self {
        Self {
            remaining: state[0] as u32,
            row: (state[0] >> 32) as usize,
            window: (state[1] as u32, (state[1] >> 32) as u32),
        }
    }

    fn write(self, state: &mut [u64]) {
        state[0] = u64::from(self.remaining) | (self.row as u64) << 32;
        state[1] = u64::from(self.window.0) | u64::from(self.window.1) << 32;
    }
}

#[derive(Clone)]
struct Linked<'a> {
    quota: &'a Quota,
    cells: Cells,
    /// The label of each cell.
    labels: Vec<u32>,
    unchecked: Vec<u64>,
}

impl Linked<'_> {
    /// The number of the cell whose turn it is, and its place in its row.
    #[inline]
    fn turn(&self, state: &[u64]) -> (usize, usize) {
        let place = bits::first(&state[HEAD..]).unwrap_or(0);
        (self.cells.rows[Header::read(state).row].start + place, place)
    }

    /// Whether the number of removals made so far can still matter from `degree` on.
    #[inline]
    fn counts_removals(&self, degree: u32) -> bool {
        !self.quota.is_free() || !self.quota.from(degree).is_empty()
    }

    /// Finds the next decision, in this row or a later one, and writes its state.
    #[inline]
    fn settle(&mut self, mut header: Header, state: &mut [u64]) -> Step {
        let first_degree = self.cells.rows[header.row].degree;
        loop {
            let degree = self.cells.rows[header.row].degree;
            let (now, next) = state[HEAD..].split_at_mut(self.cells.words);
            self.trim(header, now, next);
            let (pending, later) = (bits::count(now), bits::count(next));
            let least_later = self.quota.from(degree + 1).first().map_or(0, |allowance| allowance.step.0);
            if pending < header.window.0 || i64::from(later) < least_later {
                return Step::Dead;
            } else if pending > 0 {
                header.window.1 = header.window.1.min(pending);
                header.write(state);
                return Step::Rise(degree - first_degree);
            } else if later == 0 && header.row + 1 >= self.cells.rooted_from {
                return self.end(degree + 1, header.remaining);
            }
            match self.enter(header.row + 1, degree + 1, header.remaining, state) {
                Some(entered) => header = entered,
                None => return Step::Dead,
            }
        }
    }

    /// What it comes to if nothing is removed from `degree` on.
    fn end(&self, degree: u32, remaining: u32) -> Step {
        if self.quota.is_free() && self.quota.may_end(degree, remaining) { Step::Done } else { Step::Dead }
    }

    /// Moves the sets on to `row`, whose cells the second holds. Nothing is removed from `idle_from` up to that row.
    #[inline]
    fn enter(&self, row: usize, idle_from: u32, mut remaining: u32, state: &mut [u64]) -> Option<Header> {
        let degree = self.cells.rows[row].degree;
        let mut window = self.quota.window_after(idle_from, degree, remaining)?;
        if !self.counts_removals(degree) {
            remaining = self.quota.size();
            window = (0, remaining);
        }
        let (now, next) = state[HEAD..].split_at_mut(self.cells.words);
        now.copy_from_slice(next);
        next.fill(0);
        if let Some(following) = self.cells.rows.get(row + 1) {
            for place in 0..following.length {
                let is_open = bits::is_subset(self.cells.below_in_previous.get(following.start + place), now);
                next[place / 64] |= u64::from(is_open) << (place % 64);
            }
        }
        bits::is_subset(self.cells.forced.get(row), now).then_some(Header { remaining, row, window })
    }

    /// Drops the cells that are out of reach. If a cell is within reach, so is everything below it, so only the
    /// outermost need a test.
    #[inline]
    fn trim(&mut self, header: Header, now: &mut [u64], next: &mut [u64]) {
        let (cells, unchecked) = (&self.cells, &mut self.unchecked[..]);
        let (pending, most) = (bits::count(now), header.window.1);
        if pending > most {
            unchecked.copy_from_slice(now);
            while let Some(place) = bits::last(unchecked) {
                let cell = cells.rows[header.row].start + place;
                if bits::common(cells.below.get(cell), now) <= most {
                    bits::subtract(unchecked, cells.below.get(cell));
                } else {
                    bits::subtract(now, cells.above.get(cell));
                    bits::subtract(next, cells.above_in_next.get(cell));
                    bits::subtract(unchecked, cells.above.get(cell));
                }
            }
        }
        if pending > most || pending + bits::count(next) > header.remaining {
            unchecked.copy_from_slice(next);
            while let Some(place) = bits::last(unchecked) {
                let cell = cells.rows[header.row + 1].start + place;
                let first = bits::common(cells.below_in_previous.get(cell), now);
                if first <= most && first + bits::count(cells.below.get(cell)) <= header.remaining {
                    bits::subtract(unchecked, cells.below.get(cell));
                } else {
                    bits::subtract(next, cells.above.get(cell));
                    bits::subtract(unchecked, cells.above.get(cell));
                }
            }
        }
    }
}

impl Space for Linked<'_> {
    fn words(&self) -> usize {
        HEAD + 2 * self.cells.words
    }

    fn start(&mut self, state: &mut [u64]) -> Result<Step> {
        if !self.cells.has_all_forced {
            return Ok(Step::Dead);
        }
        let Some(&first) = self.cells.rows.first() else { return Ok(self.end(0, self.quota.size())) };
        let next = &mut state[HEAD + self.cells.words..];
        (0..first.length).for_each(|place| next[place / 64] |= 1 << (place % 64));
        let Some(header) = self.enter(0, 0, self.quota.size(), state) else { return Ok(Step::Dead) };
        Ok(match self.settle(header, state) {
            Step::Rise(rise) => Step::Rise(first.degree + rise),
            end => end,
        })
    }

    #[inline]
    fn label(&self, state: &[u64]) -> u32 {
        self.labels[self.turn(state).0]
    }

    #[inline]
    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step> {
        let (mut header, (cell, place)) = (Header::read(state), self.turn(state));
        let (now, next) = state[HEAD..].split_at_mut(self.cells.words);
        let forced = self.cells.forced.get(header.row);
        let is_forced = bits::has(forced, place);
        if !remove {
            if is_forced {
                return Ok(Step::Dead);
            }
            bits::subtract(now, self.cells.above.get(cell));
            bits::subtract(next, self.cells.above_in_next.get(cell));
            return Ok(self.settle(header, state));
        }
        if !is_forced && bits::common(forced, now) >= header.window.1 {
            return Ok(Step::Dead);
        }
        now[place / 64] &= !(1 << (place % 64));
        header.window = (header.window.0.saturating_sub(1), header.window.1 - 1);
        header.remaining -= u32::from(self.counts_removals(self.cells.rows[header.row].degree));
        Ok(if header.remaining == 0 { Step::Done } else { self.settle(header, state) })
    }
}
