//! What all the workers on one table share: its columns, its question, and how far its chains run.

use super::regularity::Watch;
use super::universe::Universe;
use crate::family::method::plain::PlainQuestion;

pub(super) struct Table<'a> {
    pub(super) universe: &'a Universe,
    pub(super) question: &'a PlainQuestion<'a>,
    /// What a column pays on joining a slice. With 1, chains run up to S(1). With 2 they stop at S(2), whose columns
    /// pay for their place in S(1) as well.
    pub(super) price: usize,
    pub(super) watch: Option<Watch>,
}

impl Table<'_> {
    /// For each column, its place in the order in which columns join a slice: by falling degree, then by number.
    pub(super) fn turns(&self) -> Vec<usize> {
        let columns = &self.universe.columns;
        let turn = |number: usize| {
            let layer = self.universe.layer(columns[number].degree);
            columns.len() - layer.end + (number - layer.start)
        };
        (0..columns.len()).map(turn).collect()
    }

    /// The most slices that can follow one of this width, for chains that owe fewer than `places` monomials.
    #[inline]
    pub(super) fn steps_left(&self, places: usize, width: usize) -> usize {
        (places - 1) / width + self.price - 1
    }

    /// The highest row worth keeping. Where chains stop at S(2), one more slice is still to come.
    #[inline]
    pub(super) fn highest_row(&self) -> u32 {
        self.watch.as_ref().map_or(0, |watch| (watch.ceiling() + 1).saturating_sub(self.price as u32))
    }
}
