//! The enumerator: a depth-first search over the ways to remove a number of monomials, degree by degree.
//!
//! A queue lists the columns that may lose a monomial in the current degree. The search takes one, adds
//! the columns that this opens, goes on with those after it, and later undoes the step. Each ideal comes
//! once, nothing is allocated for it, and the stack is a vector, so depth costs no recursion.

use super::columns::{Columns, Scratch};
use super::member::{Member, Removal};
use super::poset::Poset;
use super::quota::Windows;
use crate::error::Result;
use crate::runtime::reserve_in;

/// Why [`Walk::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Found,
    OutOfFuel,
    Finished,
}

/// The work in one degree.
#[derive(Clone, Copy, Debug)]
struct Row {
    /// One more than the degree.
    next: u32,
    /// Where its part of the queue starts.
    start: u32,
    /// The least and the most removals that may remain when the degree is done.
    floor: u32,
    ceiling: u32,
}

/// A removal made.
#[derive(Clone, Copy, Debug)]
struct Frame {
    position: u32,
    queue_length: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Walk<W> {
    columns: Columns,
    /// Absent for almost lexsegment ideals, which lose a lex-last segment in each degree.
    poset: Option<Poset>,
    windows: W,
    roots: Vec<u32>,
    /// For each column, the degree of its lowest monomial still there.
    tops: Vec<u32>,
    /// For each column, the removals from those it covers that must come before its next.
    waits: Vec<i64>,
    queue: Vec<u32>,
    frames: Vec<Frame>,
    row: Row,
    rows: Vec<Row>,
    remaining: u32,
    /// A column and the removals made from it in one stroke, at the end.
    tail: Option<(u32, u32)>,
    generators: u64,
    base_regularity: u64,
    started: bool,
}

impl<W: Windows> Walk<W> {
    pub(super) fn new(columns: Columns, almost_lex: bool, size: u32, windows: W) -> Result<Self> {
        let poset = if almost_lex || size == 0 { None } else { Some(Poset::new(&columns)?) };
        let mut frames = Vec::new();
        reserve_in(&mut frames, size as usize)?;
        let mut walk = Self {
            roots: poset.as_ref().map_or_else(|| columns.seeds().collect(), |poset| poset.roots(&columns)),
            generators: columns.seeds().len() as u64,
            base_regularity: columns.base().top_degree(),
            columns,
            poset,
            windows,
            tops: Vec::new(),
            waits: Vec::new(),
            queue: Vec::new(),
            frames,
            row: Row { next: 0, start: 0, floor: size, ceiling: size },
            rows: Vec::new(),
            remaining: size,
            tail: None,
            started: false,
        };
        walk.admit_new_columns();
        Ok(walk)
    }

    /// Moves to the next ideal. Each dead end or ideal costs one unit of `fuel`.
    #[inline]
    pub(super) fn advance(&mut self, fuel: &mut u64) -> Result<Stop> {
        while *fuel > 0 {
            *fuel -= 1;
            let mut position = 0;
            if std::mem::replace(&mut self.started, true) {
                let Some(following) = self.undo() else { return Ok(Stop::Finished) };
                position = following;
            }
            loop {
                if self.remaining == 0 {
                    return Ok(Stop::Found);
                } else if position < self.queue.len() && self.remaining > self.row.floor {
                    self.remove(position)?;
                    position += 1;
                } else if self.remaining <= self.row.ceiling && self.begin_row()? {
                    position = self.row.start as usize;
                } else {
                    break;
                }
            }
        }
        Ok(Stop::OutOfFuel)
    }

    #[inline]
    fn remove(&mut self, position: usize) -> Result<()> {
        let v = self.queue[position];
        self.frames.push(Frame { position: position as u32, queue_length: self.queue.len() as u32 });
        let degree = self.row.next - 1;
        if degree == self.columns.get(v).degree {
            self.generators += self.columns.gain(v);
            self.explore(v)?;
        }
        self.tops[v as usize] = self.row.next;
        self.remaining -= 1;
        // The last removal opens nothing that would be used.
        if let Some(poset) = self.poset.as_ref().filter(|_| self.remaining > 0) {
            self.waits[v as usize] += i64::from(poset.covers(v).lower);
            for &above in poset.upper(v) {
                self.waits[above as usize] -= 1;
                if self.waits[above as usize] == 0 && self.tops[above as usize] == degree {
                    self.queue.push(above);
                }
            }
        }
        Ok(())
    }

    /// Takes back the last removal, and returns where in the queue the search goes on.
    #[inline]
    fn undo(&mut self) -> Option<usize> {
        if let Some((v, length)) = self.tail.take() {
            self.tops[v as usize] -= length;
            self.row.next -= length;
            self.remaining = length;
        }
        let Frame { position, queue_length } = self.frames.pop()?;
        while self.row.start > position {
            self.row = self.rows.pop()?;
        }
        self.queue.truncate(queue_length as usize);
        let v = self.queue[position as usize];
        self.tops[v as usize] -= 1;
        if self.tops[v as usize] == self.columns.get(v).degree {
            self.generators -= self.columns.gain(v);
        }
        self.remaining += 1;
        let Some(poset) = &self.poset else { return Some(queue_length as usize) };
        if self.remaining > 1 {
            self.waits[v as usize] -= i64::from(poset.covers(v).lower);
            poset.upper(v).iter().for_each(|&above| self.waits[above as usize] += 1);
        }
        Some(position as usize + 1)
    }

    /// Moves on to the next degree in which something can be removed, if there is one.
    #[inline]
    fn begin_row(&mut self) -> Result<bool> {
        let from = self.row.next;
        let alive = self.roots.iter().map(|&v| self.tops[v as usize]).filter(|&top| top >= from);
        let (degree, roots) = alive.fold((u32::MAX, 0), |(least, count), top| (least.min(top), count + 1));
        if roots == 0 || (roots == 1 && self.finish_column()) {
            return Ok(roots == 1);
        }
        let Some((least, most)) = self.windows.window(self.rows.len(), from, degree, self.remaining)? else {
            return Ok(false);
        };
        let (previous, start) = (self.row.start as usize, self.queue.len());
        reserve_in(&mut self.rows, 1)?;
        self.rows.push(self.row);
        self.row = Row {
            next: degree + 1,
            start: start as u32,
            floor: self.remaining - most,
            ceiling: self.remaining - least,
        };
        for &v in &self.roots {
            if self.tops[v as usize] == degree && (self.poset.is_some() || self.columns.get(v).degree == degree) {
                self.queue.push(v);
            }
        }
        if self.poset.is_none() {
            self.continue_segment(previous..start, degree, start + most as usize)?;
        }
        Ok(true)
    }

    /// If this degree lost one monomial alone, and not its column's lowest, nothing else can open any
    /// more: the rest comes from that column.
    #[inline]
    fn finish_column(&mut self) -> bool {
        let Some(last) = self.frames.last().filter(|last| last.position == self.row.start) else { return false };
        let v = self.queue[last.position as usize];
        let alone =
            self.columns.get(v).degree + 1 < self.row.next && self.windows.is_past(self.row.next, self.remaining);
        if alone {
            self.tail = Some((v, self.remaining));
            self.row.next += std::mem::take(&mut self.remaining);
            self.tops[v as usize] = self.row.next;
        }
        alone
    }

    /// Lists what stands above the segment just removed, until the queue has `length` columns.
    fn continue_segment(&mut self, previous: std::ops::Range<usize>, degree: u32, length: usize) -> Result<()> {
        for position in previous {
            let v = self.queue[position];
            if self.tops[v as usize] != degree || self.queue.len() >= length {
                break;
            }
            self.columns.continue_row(v, degree - 1, &mut self.queue, length)?;
        }
        self.admit_new_columns();
        Ok(())
    }

    #[inline]
    fn explore(&mut self, v: u32) -> Result<()> {
        if let Some(poset) = self.poset.as_mut().filter(|poset| !poset.is_explored(v)) {
            poset.explore(&mut self.columns, v)?;
            self.admit_new_columns();
        }
        Ok(())
    }

    fn admit_new_columns(&mut self) {
        for v in self.tops.len() as u32..self.columns.all().len() as u32 {
            self.tops.push(self.columns.get(v).degree);
            self.waits.extend(self.poset.as_ref().map(|poset| i64::from(poset.covers(v).wait)));
        }
    }

    /// The ideal just found.
    #[inline]
    pub(super) fn member<'a>(&'a mut self, scratch: &'a mut Scratch) -> Member<'a> {
        Member::new(self.base_regularity.max(self.row.next.into()), self.generators, self, scratch)
    }
}

impl<W> Removal for Walk<W> {
    fn tops(&mut self) -> (&Columns, &[u32]) {
        (&self.columns, &self.tops)
    }
}
