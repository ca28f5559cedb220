//! Deep recursion on any thread: when the stack runs low, the work goes on in a new segment that `stacker` provides.
//!
//! Stacks grow downwards. The lowest `MARGIN` bytes of each are left for the work between two calls of [`deeper`].
//! Above them lies the *approach*, and above that a call costs one comparison.
//!
//! A new segment costs a few system calls. If every call below one fixed line took one, a loop that happens to run at
//! just that depth would pay for it in every round. So within the approach only one call in some hundreds moves, and
//! more as the margin comes nearer. A loop there pays next to nothing, while a recursion, which makes a call at every
//! level, soon moves on and takes its loops along.

use std::cell::Cell;

use super::budget::memory_error;
use super::meter::system_can_grant;
use crate::error::Error;
use crate::limits::Limit;

/// The size of a new segment, and the most that is used of a thread's own stack, which may have no limit.
const SEGMENT: usize = 32 << 20;
/// With the approach, this is a little less than the 2 MiB that a Rust thread has by default.
const MARGIN: usize = 1280 << 10;
const APPROACH: usize = 640 << 10;
/// Within the approach, one call may stay for each this many bytes that are left above the margin.
const BYTES_PER_STAY: usize = 512;

/// The value of `APPROACH_START` before a stack has been measured. Every address lies below it.
const UNMEASURED: usize = usize::MAX;

thread_local! {
    /// The address at which the approach of the current stack begins.
    static APPROACH_START: Cell<usize> = const { Cell::new(UNMEASURED) };
    /// The number of calls within the approach since the last one that moved.
    static STAYED: Cell<usize> = const { Cell::new(0) };
    /// The number of segments that this thread is using.
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn here() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Whether this call is to go on in a new segment.
#[inline]
fn should_move() -> bool {
    here() < APPROACH_START.get() && has_stayed_enough()
}

#[cold]
fn has_stayed_enough() -> bool {
    if APPROACH_START.get() == UNMEASURED {
        // A stack of unknown size is taken to have no room.
        let room = stacker::remaining_stack().unwrap_or(0).min(SEGMENT);
        APPROACH_START.set(here().saturating_sub(room) + MARGIN + APPROACH);
    }
    let Some(entered) = APPROACH_START.get().checked_sub(here()) else { return false };
    let moves = STAYED.get() >= APPROACH.saturating_sub(entered) / BYTES_PER_STAY;
    STAYED.set(if moves { 0 } else { STAYED.get() + 1 });
    moves
}

/// Runs one level of a recursion, on a fresh stack if this one is low.
#[inline]
pub fn deeper<T: Send, E: Send + From<Error>>(work: impl FnOnce() -> Result<T, E> + Send) -> Result<T, E> {
    #[cfg(target_family = "wasm")]
    let work = || super::call_stack::check_depth().map_err(E::from).and_then(|()| super::call_stack::nested(work));
    if should_move() { on_new_segment(work)? } else { work() }
}

/// For the `Drop` of a type that nests without bound: if the stack is low, drops `inner` on a fresh one.
#[inline]
pub fn drop_nested<T: Default + Send>(inner: &mut T) {
    if should_move() {
        let mut inner = std::mem::take(inner);
        if on_new_segment(|| drop(std::mem::take(&mut inner))).is_err() {
            // With no stack to be had, the rest leaks.
            std::mem::forget(inner);
        }
    }
    #[cfg(target_family = "wasm")]
    super::call_stack::nested(|| drop(std::mem::take(inner)));
}

#[cold]
#[inline(never)]
fn on_new_segment<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    let (mut work, mut outcome) = (Some(work), None);
    call_on_new_segment(&mut || outcome = work.take().map(|work| work()))?;
    Ok(outcome.expect("the work was called"))
}

/// The part of [`on_new_segment`] that is compiled once for all types of work.
fn call_on_new_segment(work: &mut dyn FnMut()) -> Result<(), Error> {
    let _claim = SegmentClaim::new()?;
    stacker::grow(SEGMENT, work);
    Ok(())
}

/// The right to one more segment. Dropping it goes back to the stack before.
struct SegmentClaim {
    outer_approach_start: usize,
}

impl SegmentClaim {
    fn new() -> Result<Self, Error> {
        let total = (SEGMENTS.get() + 1) * SEGMENT;
        Limit::Stack.check(total)?;
        // `stacker` panics if it gets no memory, as under `ulimit -v`. The heap must be left as much as the stacks take.
        if !system_can_grant(SEGMENT + total) {
            return Err(memory_error());
        }
        SEGMENTS.set(SEGMENTS.get() + 1);
        Ok(Self { outer_approach_start: APPROACH_START.replace(UNMEASURED) })
    }
}

impl Drop for SegmentClaim {
    fn drop(&mut self) {
        SEGMENTS.set(SEGMENTS.get() - 1);
        APPROACH_START.set(self.outer_approach_start);
    }
}
