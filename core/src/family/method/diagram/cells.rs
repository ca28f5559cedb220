//! The cells that a block of any kind can remove, degree by degree, with the order between them.
//!
//! A cell waits only for cells of its own degree and the one before. So the order is held as sets of the cells in one
//! *row*, which is a degree with any cells, each given by their places in that row.

use crate::bits::Sets;
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::Columns;
use crate::family::columns::fences::Fence;
use crate::runtime::{poll, reserve_in};

/// The cells of one degree, in the order of the walk.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) degree: u32,
    /// The number of its first cell.
    pub(super) start: usize,
    pub(super) length: usize,
}

#[derive(Clone)]
pub(super) struct Cells {
    pub(super) rows: Vec<Row>,
    /// The column of each cell.
    pub(super) columns: Vec<u32>,
    /// The words in a set.
    pub(super) words: usize,
    /// For each cell, those at or below it in its own row, and those below it in the row before.
    pub(super) below: Sets,
    pub(super) below_in_previous: Sets,
    /// For each cell, those at or above it in its own row, and those above it in the row after.
    pub(super) above: Sets,
    pub(super) above_in_next: Sets,
    /// For each row, its forced cells.
    pub(super) forced: Sets,
    /// Whether every forced cell of the block is within reach.
    pub(super) has_all_forced: bool,
    /// From this row on, every cell waits for some cell of the row before.
    pub(super) rooted_from: usize,
}

/// A cell with all that lies below it, as the top that each column must reach.
type DownSet = Vec<(u32, u32)>;

/// The cells found so far.
#[derive(Default)]
struct Listing {
    rows: Vec<Row>,
    columns: Vec<u32>,
    /// Pairs of a cell and the place of a cell below it: in its own row, and in the row before.
    below: Vec<(u32, u32)>,
    below_in_previous: Vec<(u32, u32)>,
    /// Pairs of a row and the place of a forced cell.
    forced: Vec<(u32, u32)>,
    /// The top of each column, were all listed cells removed.
    tops: Vec<u32>,
    /// For each column, the place and the down-set of its last listed cell in an even and in an odd degree.
    latest: Vec<[(u32, DownSet); 2]>,
    /// For each column, its top in the down-set being built, or 0.
    merged: Vec<u32>,
    rooted_from: usize,
}

impl Cells {
    /// The cells that the bounds leave within reach, or `None` if listing them costs more than `most` states do.
    pub(super) fn new(columns: &mut Columns, block: &Block, most: usize) -> Result<Option<Self>> {
        let mut listing = Listing::default();
        let (mut open, mut previous, mut from) = (Vec::new(), 0..0, 0);
        listing.admit_new_columns(columns)?;
        while let Some(degree) = columns.open_cells(&listing.tops, &mut open, previous.clone(), from)? {
            if block.quota.is_over(degree) {
                break;
            }
            let start = listing.columns.len();
            for &v in &open[previous.end..] {
                poll()?;
                listing.consider(columns, block, v, degree, start)?;
                if listing.columns.len() + listing.below.len() / 16 > most {
                    return Ok(None);
                }
            }
            if listing.columns.len() > start {
                reserve_in(&mut listing.rows, 1)?;
                listing.rows.push(Row { degree, start, length: listing.columns.len() - start });
            }
            (previous, from) = (previous.end..open.len(), degree + 1);
        }
        listing.finish(block).map(Some)
    }
}

impl Listing {
    fn admit_new_columns(&mut self, columns: &Columns) -> Result<()> {
        let new = &columns.all()[self.tops.len()..];
        reserve_in(&mut self.latest, new.len())?;
        self.tops.extend(new.iter().map(|column| column.degree));
        self.latest.resize_with(self.tops.len(), Default::default);
        self.merged.resize(self.tops.len(), 0);
        Ok(())
    }

    /// Lists the open cell of `v` in `degree` if it can be removed. Its row begins with the cell numbered `start`.
    fn consider(&mut self, columns: &mut Columns, block: &Block, v: u32, degree: u32, start: usize) -> Result<()> {
        let fence = block.fences.as_ref().map_or(Fence::NONE, |fences| fences.of(columns.monomial(v)));
        if degree >= fence.cap || !columns.needs_are_met(&self.tops, v, degree) {
            return Ok(());
        }
        let down_set = self.down_set(columns, v, degree);
        let cost: u64 = down_set.iter().map(|&(u, top)| u64::from(top - columns.get(u).degree)).sum();
        let in_row = down_set.iter().filter(|&&(_, top)| top > degree).count() as i64;
        let room = block.quota.from(degree).first();
        if cost > block.quota.size().into() || room.is_some_and(|room| in_row > room.step.1) {
            return Ok(());
        }
        let (cell, place) = (self.columns.len() as u32, (self.columns.len() - start) as u32);
        let (now, before) = (degree as usize % 2, (degree as usize + 1) % 2);
        self.latest[v as usize][now].0 = place;
        reserve_in(&mut self.below, down_set.len())?;
        reserve_in(&mut self.below_in_previous, down_set.len())?;
        let known = self.below_in_previous.len();
        for &(u, top) in &down_set {
            if top > degree {
                self.below.push((cell, self.latest[u as usize][now].0));
            }
            if top >= degree && columns.get(u).degree < degree {
                self.below_in_previous.push((cell, self.latest[u as usize][before].0));
            }
        }
        if self.below_in_previous.len() == known {
            self.rooted_from = self.rows.len() + 1;
        }
        if degree < fence.floor {
            self.forced.push((self.rows.len() as u32, place));
        }
        self.latest[v as usize][now].1 = down_set;
        self.tops[v as usize] = degree + 1;
        reserve_in(&mut self.columns, 1)?;
        self.columns.push(v);
        if !columns.has_children_listed(v) {
            columns.list_children(v)?;
            self.admit_new_columns(columns)?;
        }
        Ok(())
    }

    /// The union of the down-sets of the cells that the cell of `v` in `degree` waits for, and that cell.
    fn down_set(&mut self, columns: &Columns, v: u32, degree: u32) -> DownSet {
        let (now, before) = (degree as usize % 2, (degree as usize + 1) % 2);
        let power = degree - columns.get(v).degree;
        let under = (power > 0).then_some((v, before));
        let divisors = columns.divisors(v).iter().map(|&u| (u, before));
        let needs = columns.needs(v).iter().filter(|need| need.when.applies(power)).map(|need| (need.column, now));
        let mut down_set = vec![(v, 0)];
        self.merged[v as usize] = degree + 1;
        for (lower, parity) in under.into_iter().chain(divisors).chain(needs) {
            for &(u, top) in &self.latest[lower as usize][parity].1 {
                let merged = &mut self.merged[u as usize];
                if *merged == 0 {
                    down_set.push((u, 0));
                }
                *merged = top.max(*merged);
            }
        }
        down_set.iter_mut().for_each(|(u, top)| *top = std::mem::take(&mut self.merged[*u as usize]));
        down_set
    }

    fn finish(self, block: &Block) -> Result<Cells> {
        let words = self.rows.iter().map(|row| row.length.div_ceil(64)).max().unwrap_or(1);
        let sets = || Sets::new(self.columns.len(), words);
        let (mut below, mut below_in_previous, mut above, mut above_in_next) = (sets()?, sets()?, sets()?, sets()?);
        let row_of = |cell: usize| self.rows.partition_point(|row| row.start <= cell) - 1;
        for pairs in self.below.chunk_by(|a, b| a.0 == b.0) {
            let cell = pairs[0].0 as usize;
            let start = self.rows[row_of(cell)].start;
            for &(_, place) in pairs {
                below.insert(cell, place as usize);
                above.insert(start + place as usize, cell - start);
            }
        }
        for pairs in self.below_in_previous.chunk_by(|a, b| a.0 == b.0) {
            let cell = pairs[0].0 as usize;
            let row = row_of(cell);
            for &(_, place) in pairs {
                below_in_previous.insert(cell, place as usize);
                above_in_next.insert(self.rows[row - 1].start + place as usize, cell - self.rows[row].start);
            }
        }
        let mut forced = Sets::new(self.rows.len(), words)?;
        self.forced.iter().for_each(|&(row, place)| forced.insert(row as usize, place as usize));
        let has_all_forced = block.fences.as_ref().is_none_or(|fences| fences.forced() as usize == self.forced.len());
        let Self { rows, columns, rooted_from, .. } = self;
        Ok(Cells {
            rows,
            columns,
            words,
            below,
            below_in_previous,
            above,
            above_in_next,
            forced,
            has_all_forced,
            rooted_from,
        })
    }
}
