//! Counts the chains of slices over a group of ends, width by width.
//!
//! A step from one slice of a chain to the next larger one is taken a column at a time, each column in its *turn*: by
//! falling degree, and within a degree from below. In that order a column and its multiple by x(n-2) cannot both join,
//! and every set on the way is a slice too. So the slices of one width hear only from those that are one narrower, and
//! two widths are in memory at most. No list of slices is made beforehand: a slice exists once it is offered a count.

use std::sync::{Mutex, PoisonError};

use super::post::Page;
use super::table::Table;
use super::totals;
use super::worker::Worker;
use crate::error::Result;
use crate::family::method::question::Tally;
use crate::runtime::{Task, each_mut, poll, threads};

/// The words that a box should hold: a quarter of a megabyte, to stay in the second-level cache.
const BOX_WORDS: usize = 1 << 15;

/// Each thread writes to all the boxes at once, which slows down when there are too many.
const MOST_BOXES: usize = 1 << 10;

pub(super) fn count_chains(table: &Table, progress: &Task) -> Result<Tally> {
    let mut workers = vec![Worker::new(table)];
    let mut addresses = boxes_for(table.universe.ends.iter().map(|end| end.owed as usize + 8).sum());
    workers[0].outbox.prepare(addresses);
    for end in &table.universe.ends {
        poll()?;
        workers[0].visit_end(end)?;
    }
    for width in 1.. {
        let mut boxes: Vec<Vec<Page>> = vec![Vec::new(); addresses];
        workers.iter_mut().for_each(|worker| worker.outbox.deliver(&mut boxes));
        let words: usize = boxes.iter().flatten().map(Vec::len).sum();
        if words == 0 {
            break;
        }
        // A width with a few boxes takes less time than it takes to wake a thread.
        let busy = if boxes.len() < 4 { 1 } else { threads().min(boxes.len() / 2) };
        workers.resize_with(workers.len().max(busy), || Worker::new(table));
        addresses = boxes_for(words);
        workers.iter_mut().for_each(|worker| worker.outbox.prepare(addresses));
        let boxes = Mutex::new(boxes);
        let next_box = || boxes.lock().unwrap_or_else(PoisonError::into_inner).pop();
        each_mut(&mut workers[..busy], |worker| {
            while let Some(pages) = next_box() {
                progress.advance(worker.empty_box(&pages, width)?);
                worker.outbox.recycle(pages);
            }
            Ok(())
        })?;
    }
    totals::tally(table, workers.into_iter().map(|worker| worker.totals))
}

fn boxes_for(words: usize) -> usize {
    (words / BOX_WORDS).next_power_of_two().min(MOST_BOXES)
}
