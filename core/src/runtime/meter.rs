//! An allocator that counts the bytes in use.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

static IN_USE: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    /// Threads settle with the shared counter in lumps, so that they do not contend for it.
    static UNSETTLED: Cell<isize> = const { Cell::new(0) };
}

const LUMP: isize = 32 << 10;

/// The system allocator, with a count of the bytes in use.
///
/// Install it with `#[global_allocator]` and a memory limit covers the whole heap. Without it, the
/// limit applies to each large table or list alone.
#[derive(Debug)]
pub struct Meter;

pub(super) fn in_use() -> usize {
    IN_USE.load(Relaxed).max(0) as usize
}

fn record(change: isize) {
    UNSETTLED.with(|unsettled| {
        let total = unsettled.get().saturating_add(change);
        if (-LUMP..LUMP).contains(&total) {
            unsettled.set(total);
        } else {
            unsettled.set(0);
            IN_USE.fetch_add(total, Relaxed);
        }
    });
}

/// What a block takes from the system: its size and the allocator's own header.
fn footprint(size: usize) -> isize {
    (size as isize).saturating_add(16)
}

// SAFETY: every call goes to `System` with its arguments unchanged, and `record` does not allocate.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout.size()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(footprint(layout.size()));
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-footprint(layout.size()));
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(footprint(size) - footprint(layout.size()));
        unsafe { System.realloc(block, layout, size) }
    }
}
