//! The dynamic programme for almost lexsegment ideals.
//!
//! In each degree they lose a lex-last segment, whose length bounds the next. A state is the degree, a
//! length, and the removals to go; it decides between that length and a shorter one. Once a segment is
//! too short to grow, the degree is left out of the state.

use super::build::{Space, Step};
use super::graph::{Label, Legend};
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::quota::{Quota, Windows};
use crate::runtime::{poll, reserve_in};

/// `None` if setting it up would cost more than `most` states do.
pub(super) fn space(block: &Block, most: usize) -> Result<Option<(impl Space, Legend)>> {
    let mut legend = Legend { columns: block.columns()?, labels: Vec::new(), listed: Vec::new() };
    Ok(Segments::new(&mut legend, &block.quota, most)?.map(|space| (space, legend)))
}

/// The lex-last monomials of one degree. The label of a segment is the place of its last monomial.
#[derive(Clone, Copy, Default)]
struct Row {
    start: usize,
    length: u32,
    /// The generators of the double saturation in this degree; they come first.
    seeds: u32,
    /// The longest segment that is also the longest in every later degree.
    steady: u32,
}

struct Segments<'a> {
    quota: &'a Quota,
    /// By degree, as far as any segment can grow.
    rows: Vec<Row>,
    /// The row of all later degrees: the last generator times powers of the variable before the raised one.
    steady: Row,
    /// For each segment, the longest that can follow it.
    following: Vec<u32>,
}

impl<'a> Segments<'a> {
    fn new(legend: &mut Legend, quota: &'a Quota, most: usize) -> Result<Option<Self>> {
        let mut space = Self { quota, rows: Vec::new(), steady: Row::default(), following: Vec::new() };
        let (size, top) = (quota.size(), legend.columns.base().top_degree() as u32);
        // The fewest removals that include each monomial of the last row.
        let mut costs: Vec<u32> = Vec::new();
        for degree in (0..).take_while(|_| size > 0) {
            poll()?;
            let Legend { columns, listed, .. } = legend;
            let (previous, start) = (space.rows.last().map_or(0, |row| row.start), listed.len());
            listed.extend(columns.seeds().filter(|&v| columns.get(v).degree == degree).take(size as usize));
            let seeds = (listed.len() - start) as u32;
            let mut next: Vec<u32> = (1..=seeds).collect();
            for (place, &cost) in (previous..).zip(&costs) {
                let room = start + (size - cost) as usize;
                if listed.len() < room {
                    columns.continue_row(listed[place], degree - 1, listed, room)?;
                    next.extend((next.len()..listed.len() - start).map(|i| cost + i as u32 + 1));
                }
                reserve_in(&mut space.following, 1)?;
                space.following.push(next.len() as u32);
            }
            costs = next;
            let older = listed[start..].iter().take_while(|&&v| degree > top && columns.get(v).degree < degree).count();
            let row = Row { start, length: costs.len() as u32, seeds, steady: older as u32 };
            reserve_in(&mut space.rows, 1)?;
            space.rows.push(row);
            label(legend, start, Some(degree))?;
            if legend.listed.len() > most {
                return Ok(None);
            } else if degree > top && row.steady == row.length {
                break;
            }
        }
        let longest = space.rows.iter().max_by_key(|row| row.steady).copied().unwrap_or_default();
        space.steady = Row { start: legend.listed.len(), length: longest.steady, seeds: 0, steady: longest.steady };
        legend.listed.extend_from_within(longest.start..longest.start + longest.steady as usize);
        label(legend, space.steady.start, None)?;
        Ok(Some(space))
    }

    fn row(&self, degree: Option<u32>) -> Row {
        degree.and_then(|degree| self.rows.get(degree as usize)).copied().unwrap_or(self.steady)
    }

    /// The state for segments up to `longest` in the degree `idle_from`. Without a segment to continue,
    /// it is the state for the next degree that has generators.
    fn enter(&self, idle_from: u32, longest: Option<u32>, remaining: u32, state: &mut [u64]) -> Step {
        let seeded = || (idle_from..self.rows.len() as u32).find(|&degree| self.row(Some(degree)).seeds > 0);
        let Some(degree) = (if longest.is_some() { Some(idle_from) } else { seeded() }) else { return Step::Dead };
        let Some((least, most)) = self.quota.window_after(idle_from, degree, remaining) else { return Step::Dead };
        let row = self.row(Some(degree));
        let length = longest.unwrap_or(row.seeds).min(most);
        if length < least {
            return Step::Dead;
        }
        let forgotten = 0 < length && length <= row.steady && self.quota.is_past(degree, remaining);
        write(state, (!forgotten).then_some(degree), length, remaining);
        Step::Rise(degree - idle_from)
    }
}

/// Labels the segments of the row that starts at `start`.
fn label(legend: &mut Legend, start: usize, degree: Option<u32>) -> Result<()> {
    let Legend { columns, labels, listed } = legend;
    let (mut gain, mut births) = (0, None);
    reserve_in(labels, listed.len() - start)?;
    for (place, &v) in listed.iter().enumerate().skip(start) {
        if Some(columns.get(v).degree) == degree {
            (gain, births) = (gain + columns.gain(v), degree);
        }
        labels.push(Label { columns: start..place + 1, births, gain });
    }
    Ok(())
}

fn read(state: &[u64]) -> (Option<u32>, u32, u32) {
    ((state[0] as u32).checked_sub(1), state[1] as u32, (state[1] >> 32) as u32)
}

fn write(state: &mut [u64], degree: Option<u32>, length: u32, remaining: u32) {
    state[0] = degree.map_or(0, |degree| u64::from(degree) + 1);
    state[1] = u64::from(length) | u64::from(remaining) << 32;
}

impl Space for Segments<'_> {
    fn words(&self) -> usize {
        2
    }

    fn start(&mut self, state: &mut [u64]) -> Result<Step> {
        Ok(if self.quota.size() == 0 { Step::Done } else { self.enter(0, None, self.quota.size(), state) })
    }

    fn label(&self, state: &[u64]) -> u32 {
        let (degree, length, _) = read(state);
        self.row(degree).start as u32 + length - 1
    }

    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step> {
        let (degree, length, remaining) = read(state);
        let one_up = |step| if let Step::Rise(rise) = step { Step::Rise(rise + 1) } else { step };
        Ok(match degree {
            _ if remove && length == 0 => Step::Dead,
            _ if remove && length == remaining => Step::Done,
            None if remove => {
                write(state, None, length.min(remaining - length), remaining - length);
                Step::Rise(1)
            }
            None if length == 1 => Step::Dead,
            None => {
                write(state, None, length - 1, remaining);
                Step::Rise(0)
            }
            Some(degree) if remove => {
                let steady = length <= self.row(Some(degree)).steady;
                let longest = if steady { length } else { self.following[self.label(state) as usize] };
                one_up(self.enter(degree + 1, Some(longest), remaining - length, state))
            }
            Some(degree) if length > 1 => self.enter(degree, Some(length - 1), remaining, state),
            Some(degree) => match self.quota.window_after(degree, degree, remaining) {
                Some((0, _)) => one_up(self.enter(degree + 1, None, remaining, state)),
                _ => Step::Dead,
            },
        })
    }
}
