//! The enumerator: a depth-first search over the ways to remove a number of monomials, degree by degree.
//!
//! A queue lists the columns that may lose a monomial in the current degree. The search takes one, adds
//! the columns that may go now that this one has, goes on with those after it, and later undoes the step. Each ideal
//! comes once, nothing is allocated for it, and the stack is a vector, so depth costs no recursion.
//!
//! `rows` moves from one degree to the next, and `fence_check` enforces the conditions on single monomials.

mod fence_check;
mod rows;

use std::sync::Arc;

use self::fence_check::FenceCheck;
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::columns::fences::Fences;
use crate::family::columns::poset::Poset;
use crate::family::columns::quota::Windows;
use crate::family::read::member::{Member, Removal, Scratch};
use crate::runtime::reserve_in;

/// Why [`Walk::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Found,
    OutOfFuel,
    Finished,
}

/// How the queue of a degree is filled.
#[derive(Clone, Debug)]
#[repr(u8)]
enum Order {
    /// It starts with the minimal columns of the Borel order, and each removal adds those that it makes possible.
    Borel(Poset),
    /// For almost lexsegment ideals: it holds the lex-last monomials in ascending order, and the first few are removed.
    Segments,
    /// It holds all cells whose divisors are gone, and the walk skips those that the kind does not yet allow.
    Links,
}

/// The state of the search in one degree.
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
pub(crate) struct Walk<W> {
    columns: Columns,
    order: Order,
    windows: W,
    /// Present if there are conditions on monomials.
    fence_check: Option<Box<FenceCheck>>,
    /// Whether a column in the queue may have to be passed over.
    is_checked: bool,
    /// Whether any number of removals makes an ideal.
    is_free: bool,
    is_stable: bool,
    /// The columns that wait for no other. Each degree starts from these, unless the search follows the links.
    roots: Vec<u32>,
    /// For each column, the degree of its lowest monomial still there.
    tops: Vec<u32>,
    /// For each column, how many removals from the columns just below it in the Borel order must precede its next one.
    waits: Vec<i64>,
    queue: Vec<u32>,
    frames: Vec<Frame>,
    row: Row,
    rows: Vec<Row>,
    remaining: u32,
    /// If the last removals were all taken from one column at once: that column, and their number.
    tail: Option<(u32, u32)>,
    /// The number of minimal generators, if the ideal is stable.
    generators: u64,
    started: bool,
}

impl<W: Windows> Walk<W> {
    /// A walk over the ways to remove `size` monomials, or fewer than that if any Hilbert polynomial will do.
    pub(crate) fn new(
        columns: Columns,
        almost_lex: bool,
        size: u32,
        windows: W,
        fences: Option<&Arc<Fences>>,
    ) -> Result<Self> {
        let (order, roots) = if almost_lex || size == 0 {
            (Order::Segments, columns.seeds().collect())
        } else if columns.is_linked() {
            (Order::Links, Vec::new())
        } else {
            let poset = Poset::new(&columns)?;
            let roots = poset.roots(&columns);
            (Order::Borel(poset), roots)
        };
        let setting = columns.base().setting();
        let mut frames = Vec::new();
        reserve_in(&mut frames, if setting.is_free { 0 } else { size as usize })?;
        let mut walk = Self {
            roots,
            generators: columns.base_generators(),
            fence_check: fences.map(|fences| Box::new(FenceCheck::new(fences))),
            is_checked: fences.is_some() || columns.is_linked(),
            is_free: setting.is_free,
            is_stable: setting.rule.is_stable(),
            columns,
            order,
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
        walk.track_new_columns();
        Ok(walk)
    }

    /// Moves to the next ideal. Each dead end or ideal costs one unit of `fuel`.
    #[inline]
    pub(crate) fn advance(&mut self, fuel: &mut u64) -> Result<Stop> {
        // The checks are compiled out of the walk that needs none.
        if self.is_checked { self.search_with_checks(fuel) } else { self.search::<false>(fuel) }
    }

    #[inline(never)]
    fn search_with_checks(&mut self, fuel: &mut u64) -> Result<Stop> {
        self.search::<true>(fuel)
    }

    #[inline(always)]
    fn search<const CHECKED: bool>(&mut self, fuel: &mut u64) -> Result<Stop> {
        while *fuel > 0 {
            *fuel -= 1;
            let mut position = 0;
            if std::mem::replace(&mut self.started, true) {
                let Some(following) = self.undo() else { return Ok(Stop::Finished) };
                if CHECKED && self.fence_check.is_some() && self.undid_forced(following - 1) {
                    continue;
                }
                position = following;
            }
            loop {
                if self.remaining == 0 {
                    return Ok(Stop::Found);
                } else if position < self.queue.len() && self.remaining > self.row.floor {
                    if !CHECKED || self.passes_checks(position) {
                        self.remove::<CHECKED>(position)?;
                    }
                    position += 1;
                } else if self.remaining > self.row.ceiling {
                    break;
                } else if self.begin_row::<CHECKED>()? {
                    position = self.row.start as usize;
                } else if CHECKED && self.is_free && self.may_end() {
                    return Ok(Stop::Found);
                } else {
                    break;
                }
            }
        }
        Ok(Stop::OutOfFuel)
    }

    /// Whether the column at this place in the queue may lose its monomial. If so, the caller must remove it, since
    /// the fences count it as gone.
    #[inline]
    fn passes_checks(&mut self, position: usize) -> bool {
        let (v, degree) = (self.queue[position], self.row.next - 1);
        let room = self.remaining - self.row.floor;
        (!self.columns.is_linked() || self.columns.needs_are_met(&self.tops, v, degree))
            && self.fence_check.as_mut().is_none_or(|check| check.try_remove(v, degree, room))
    }

    /// Whether the removal just taken back, at this place in the queue, had no alternative.
    fn undid_forced(&mut self, position: usize) -> bool {
        let v = self.queue[position];
        self.fence_check.as_mut().is_some_and(|check| check.take_back(v, self.tops[v as usize]))
    }

    fn may_end(&self) -> bool {
        self.windows.may_end(self.row.next, self.remaining)
            && self.fence_check.as_ref().is_none_or(|check| check.is_satisfied())
    }

    #[inline(always)]
    fn remove<const CHECKED: bool>(&mut self, position: usize) -> Result<()> {
        let v = self.queue[position];
        self.frames.push(Frame { position: position as u32, queue_length: self.queue.len() as u32 });
        let degree = self.row.next - 1;
        if degree == self.columns.get(v).degree {
            self.generators += self.columns.gain(v);
            self.explore::<CHECKED>(v)?;
        }
        self.tops[v as usize] = self.row.next;
        self.remaining -= 1;
        // After the last removal, no further candidates are needed.
        if let Order::Borel(poset) = &self.order
            && self.remaining > 0
        {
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
    #[inline(always)]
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
        match &self.order {
            Order::Segments => return Some(queue_length as usize),
            Order::Borel(poset) if self.remaining > 1 => {
                self.waits[v as usize] -= i64::from(poset.covers(v).lower);
                poset.upper(v).iter().for_each(|&above| self.waits[above as usize] += 1);
            }
            Order::Borel(_) | Order::Links => {}
        }
        Some(position as usize + 1)
    }

    #[inline(always)]
    fn explore<const CHECKED: bool>(&mut self, v: u32) -> Result<()> {
        match &mut self.order {
            Order::Borel(poset) if !poset.is_explored(v) => poset.explore(&mut self.columns, v)?,
            Order::Links if CHECKED && !self.columns.has_children_listed(v) => self.columns.list_children(v)?,
            Order::Borel(_) | Order::Links | Order::Segments => return Ok(()),
        }
        self.track_new_columns();
        Ok(())
    }

    fn track_new_columns(&mut self) {
        for v in self.tops.len() as u32..self.columns.all().len() as u32 {
            self.tops.push(self.columns.get(v).degree);
            if let Order::Borel(poset) = &self.order {
                self.waits.push(poset.covers(v).wait.into());
            }
            if let Some(check) = &mut self.fence_check {
                check.add_column(self.columns.monomial(v));
            }
        }
    }

    /// The ideal just found.
    #[inline]
    pub(crate) fn member<'a>(&'a mut self, scratch: &'a mut Scratch) -> Member<'a> {
        let mut top = self.row.next;
        if self.is_free {
            // A free walk may have gone on through degrees in which it removed nothing.
            top = self.frames.last().map_or(0, |last| self.tops[self.queue[last.position as usize] as usize]);
        }
        Member::new(top.max(self.columns.top_degree()), self.generators, self.is_stable, self, scratch)
    }
}

impl<W> Removal for Walk<W> {
    fn knows_regularity(&self) -> bool {
        self.columns.base().setting().knows_regularity()
    }

    fn tops(&mut self) -> (&Columns, &[u32]) {
        (&self.columns, &self.tops)
    }
}
