//! How a walk keeps within its [`Fences`].
//!
//! A cell is *forced* if the conditions demand its removal. Whatever must go before a forced cell is forced too, so the
//! walk meets all of them as long as it skips none. It keeps enough removals in reserve for those still to come, so
//! they never cause a dead end.

use std::sync::Arc;

use crate::family::columns::fences::{Fence, Fences};
use crate::family::columns::quota::Window;

#[derive(Clone, Debug)]
pub(super) struct FenceCheck {
    fences: Arc<Fences>,
    /// The fence of each column that the walk has numbered.
    by_number: Vec<Fence>,
    /// The forced cells removed so far.
    done: u32,
}

impl FenceCheck {
    pub(super) fn new(fences: &Arc<Fences>) -> Self {
        Self { fences: fences.clone(), by_number: Vec::new(), done: 0 }
    }

    /// Records the fence of the column that has just got the next number.
    pub(super) fn add_column(&mut self, column: &[u32]) {
        self.by_number.push(self.fences.of(column));
    }

    /// Lowers the most removals in `degree` so that enough remain for the forced cells of later degrees. It is `None`
    /// if the forced cells of `degree` itself no longer fit.
    pub(super) fn narrow(&self, (least, most): Window, degree: u32, remaining: u32) -> Option<Window> {
        let through = self.fences.forced_through(degree);
        let most = most.min(remaining.checked_sub(self.fences.forced() - through)?);
        (least.max(through - self.done) <= most).then_some((least, most))
    }

    /// Whether `v` may lose its cell of `degree`, in which `room` more cells may go. If so, it counts as removed.
    pub(super) fn try_remove(&mut self, v: u32, degree: u32, room: u32) -> bool {
        let fence = self.by_number[v as usize];
        if degree < fence.floor {
            self.done += 1;
            return true;
        }
        degree < fence.cap && room > self.fences.forced_through(degree) - self.done
    }

    /// Counts the cell of `v` in `degree` as put back, and tells whether it is forced.
    pub(super) fn take_back(&mut self, v: u32, degree: u32) -> bool {
        let is_forced = degree < self.by_number[v as usize].floor;
        self.done -= u32::from(is_forced);
        is_forced
    }

    /// Whether every forced cell is removed.
    pub(super) fn is_satisfied(&self) -> bool {
        self.done == self.fences.forced()
    }

    /// Whether the walk may end by removing `v` up to this top.
    pub(super) fn allows_tail(&self, v: u32, top: u32) -> bool {
        self.is_satisfied() && top <= self.by_number[v as usize].cap
    }
}
