//! WebAssembly's second stack.
//!
//! The stack that Rust sees, and that `stack` grows, holds only the values whose address is taken. Return addresses and
//! all other locals lie on the browser's own call stack, which has less than a megabyte and cannot be measured from
//! inside. So the levels of a recursion are counted, and every so many of them the host is asked for a new call stack.

use std::cell::Cell;
use std::sync::OnceLock;

use crate::error::Result;
use crate::limits::Limit;

/// The size of a call stack, which counts towards [`Limit::Stack`].
const BYTES_PER_STACK: usize = 1 << 20;

/// The longest way from one level to the next, through a query and its key, takes a few kilobytes. Most of each stack
/// is left for the recursions that are bounded and not counted, such as those over nested lists.
const LEVELS_PER_STACK: usize = 128;

static SWITCH: OnceLock<fn(&mut dyn FnMut())> = OnceLock::new();

thread_local! {
    static LEVELS: Cell<usize> = const { Cell::new(0) };
}

/// Lets deep recursions go on where the call stack would end. `switch` must call its argument once, on a new stack.
pub fn switch_call_stacks_with(switch: fn(&mut dyn FnMut())) {
    SWITCH.get_or_init(|| switch);
}

/// Fails if one more level would take a stack too many.
#[inline]
pub(super) fn check_depth() -> Result<()> {
    const MOST_LEVELS: usize = Limit::Stack.value() as usize / BYTES_PER_STACK * LEVELS_PER_STACK;
    if LEVELS.get() < MOST_LEVELS { Ok(()) } else { Err(Limit::Stack.into()) }
}

/// Runs one level of a recursion. A panic ends the whole instance here, so the count needs no guard.
#[inline]
pub(super) fn nested<T>(work: impl FnOnce() -> T) -> T {
    let outer = LEVELS.get();
    LEVELS.set(outer + 1);
    let outcome = if (outer + 1).is_multiple_of(LEVELS_PER_STACK) { on_new_stack(work) } else { work() };
    LEVELS.set(outer);
    outcome
}

#[cold]
#[inline(never)]
fn on_new_stack<T>(work: impl FnOnce() -> T) -> T {
    let (mut work, mut outcome) = (Some(work), None);
    let mut call = || outcome = work.take().map(|work| work());
    match SWITCH.get() {
        Some(switch) => switch(&mut call),
        None => call(),
    }
    outcome.expect("the work was called")
}
