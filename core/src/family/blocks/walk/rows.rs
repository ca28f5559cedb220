//! How a walk goes from one degree to the next.
//!
//! A *row* is the part of the search in one degree. To begin one, the walk asks the bounds how many monomials that
//! degree may lose, and puts the first candidates in the queue. Where a single column is left, it makes all remaining
//! removals at once.

use super::{Order, Row, Walk};
use crate::error::Result;
use crate::family::columns::quota::Windows;
use crate::runtime::reserve_in;

impl<W: Windows> Walk<W> {
    /// Moves on to the next degree in which something can be removed, if there is one.
    #[inline(always)]
    pub(super) fn begin_row<const CHECKED: bool>(&mut self) -> Result<bool> {
        if CHECKED && self.columns.is_linked() {
            return self.begin_linked_row();
        }
        let from = self.row.next;
        let alive = self.roots.iter().map(|&v| self.tops[v as usize]).filter(|&top| top >= from);
        let (degree, roots) = alive.fold((u32::MAX, 0), |(least, count), top| (least.min(top), count + 1));
        if roots == 0 || (roots == 1 && self.finish_root()) {
            return Ok(roots == 1);
        }
        let (previous, start) = (self.row.start as usize, self.queue.len());
        if !self.push_row::<CHECKED>(degree, start)? {
            return Ok(false);
        }
        let has_segments = matches!(self.order, Order::Segments);
        for &v in &self.roots {
            if self.tops[v as usize] == degree && (!has_segments || self.columns.get(v).degree == degree) {
                self.queue.push(v);
            }
        }
        if has_segments {
            self.continue_segment(previous..start, degree, start + (self.remaining - self.row.floor) as usize)?;
        }
        Ok(true)
    }

    #[inline]
    fn begin_linked_row(&mut self) -> Result<bool> {
        let (from, start) = (self.row.next, self.queue.len());
        let previous = self.row.start as usize..start;
        let Some(degree) = self.columns.open_cells(&self.tops, &mut self.queue, previous, from)? else {
            return Ok(false);
        };
        // A seed that is the only open cell, after all seeds have begun, is the only one in every later degree too.
        if let [v] = self.queue[start..]
            && from > self.columns.top_degree()
            && !self.is_free
            && self.columns.seeds().contains(&v)
            && self.columns.needs_are_met(&self.tops, v, degree)
            && self.finish_column(v)
        {
            return Ok(true);
        }
        reserve_in(&mut self.frames, self.queue.len() - start)?;
        self.push_row::<true>(degree, start)
    }

    /// Starts on `degree`, whose part of the queue begins at `start`, unless the bounds make that a dead end.
    #[inline(always)]
    fn push_row<const CHECKED: bool>(&mut self, degree: u32, start: usize) -> Result<bool> {
        let mut window = self.windows.window(self.rows.len(), self.row.next, degree, self.remaining)?;
        if CHECKED && let Some(check) = &self.fence_check {
            window = window.and_then(|window| check.narrow(window, degree, self.remaining));
        }
        let Some((least, most)) = window else { return Ok(false) };
        reserve_in(&mut self.rows, 1)?;
        self.rows.push(self.row);
        self.row = Row {
            next: degree + 1,
            start: start as u32,
            floor: self.remaining - most,
            ceiling: self.remaining - least,
        };
        Ok(true)
    }

    /// If this degree lost one monomial alone, and not its column's lowest, no other column can lose any
    /// more. The remaining removals are then made from that one, and it returns true.
    #[inline(always)]
    fn finish_root(&mut self) -> bool {
        let Some(last) = self.frames.last().filter(|last| last.position == self.row.start) else { return false };
        let v = self.queue[last.position as usize];
        self.columns.get(v).degree + 1 < self.row.next && self.finish_column(v)
    }

    /// Makes all remaining removals from `v` at once, unless a bound may forbid one of them. It tells which.
    #[inline(always)]
    fn finish_column(&mut self, v: u32) -> bool {
        let top = self.row.next + self.remaining;
        let is_unbounded = self.windows.is_past(self.row.next, self.remaining)
            && self.fence_check.as_ref().is_none_or(|check| check.allows_tail(v, top));
        if is_unbounded {
            self.tail = Some((v, std::mem::take(&mut self.remaining)));
            self.row.next = top;
            self.tops[v as usize] = top;
        }
        is_unbounded
    }

    /// Lists the monomials of `degree` whose divisors were all just removed, until the queue has `length` columns.
    fn continue_segment(&mut self, previous: std::ops::Range<usize>, degree: u32, length: usize) -> Result<()> {
        for position in previous {
            let v = self.queue[position];
            if self.tops[v as usize] != degree || self.queue.len() >= length {
                break;
            }
            self.columns.continue_row(v, degree - 1, &mut self.queue, length)?;
        }
        self.track_new_columns();
        Ok(())
    }
}
