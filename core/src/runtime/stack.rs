//! Deep recursion on any thread: when the stack runs low, the work goes on in a new thread.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::resume_unwind;
use std::thread;

use super::budget::{Scope, memory_error};
use crate::error::Error;
use crate::limits::Limit;

/// What may be used of a stack that someone else made.
const BORROWED: usize = 384 << 10;
const SEGMENT: usize = 32 << 20;
/// Left free in each segment, for the work between two checks.
const MARGIN: usize = 2 << 20;

thread_local! {
    /// The lowest address this thread may reach, or 0 before its first check. Stacks grow downwards.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn here() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Whether [`deeper`] would change threads.
#[inline]
fn stack_is_low() -> bool {
    if FLOOR.get() == 0 {
        FLOOR.set(here().saturating_sub(BORROWED).max(1));
    }
    here() < FLOOR.get()
}

/// Runs one level of a recursion, on a fresh stack if this one is low.
#[inline]
pub fn deeper<T: Send, E: Send + From<Error>>(work: impl FnOnce() -> Result<T, E> + Send) -> Result<T, E> {
    if stack_is_low() { on_new_stack(work) } else { work() }
}

/// For the `Drop` of a type that nests without bound: if the stack is low, drops `inner` on a fresh one.
#[inline]
pub fn drop_nested<T: Default + Send>(inner: &mut T) {
    if stack_is_low() {
        let inner = ManuallyDrop::new(std::mem::take(inner));
        // With no stack to be had, the rest leaks.
        let _ = on_new_stack(move || {
            drop(ManuallyDrop::into_inner(inner));
            Ok::<(), Error>(())
        });
    }
}

#[cold]
#[inline(never)]
fn on_new_stack<T: Send, E: Send + From<Error>>(work: impl FnOnce() -> Result<T, E> + Send) -> Result<T, E> {
    let (segments, scope) = (SEGMENTS.get() + 1, Scope::current());
    Limit::Stack.check(segments * SEGMENT).map_err(Error::from)?;
    thread::scope(|threads| {
        let thread = thread::Builder::new().stack_size(SEGMENT).spawn_scoped(threads, move || {
            FLOOR.set(here() - (SEGMENT - MARGIN));
            SEGMENTS.set(segments);
            match scope {
                Some(scope) => scope.enter(work),
                None => work(),
            }
        });
        thread.map_err(|_| memory_error())?.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}
