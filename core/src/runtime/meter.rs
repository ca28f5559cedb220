//! An allocator that counts the bytes in use.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

static IN_USE: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    /// Threads settle with the shared counter in lumps, so that they do not contend for it.
    static UNSETTLED: Cell<isize> = const { Cell::new(0) };
    /// The sum of this thread's lumps.
    static SETTLED: Cell<isize> = const { Cell::new(0) };
}

const LUMP: isize = 32 << 10;

/// Blocks up to this size are cleared here. glibc keeps a cache of them for each thread, which its `calloc` passes by.
const SMALL_BLOCK: usize = 1024;

/// The system allocator, with a count of the bytes in use.
///
/// Install it with `#[global_allocator]` and a memory limit covers the whole heap. Without it, the
/// limit applies to each large table or list alone.
#[derive(Debug)]
pub struct Meter;

impl Meter {
    /// Runs `work`, and tells how many more bytes this thread has allocated than freed meanwhile. That is 0 unless
    /// the meter is installed.
    pub fn growth<T>(work: impl FnOnce() -> T) -> (T, isize) {
        let balance = || SETTLED.get().wrapping_add(UNSETTLED.get());
        let before = balance();
        (work(), balance().wrapping_sub(before))
    }
}

pub(super) fn in_use() -> usize {
    IN_USE.load(Relaxed).max(0) as usize
}

#[inline]
fn record(change: isize) {
    match UNSETTLED.get().checked_add(change) {
        Some(total) if (-LUMP..LUMP).contains(&total) => UNSETTLED.set(total),
        _ => settle(change),
    }
}

#[cold]
fn settle(change: isize) {
    let lump = UNSETTLED.replace(0).saturating_add(change);
    SETTLED.set(SETTLED.get().wrapping_add(lump));
    IN_USE.fetch_add(lump, Relaxed);
}

/// What a block takes from the system: its size and the allocator's own header. The sum could wrap only for a
/// size that no system grants, which is then not recorded.
#[inline]
fn footprint(size: usize) -> isize {
    size.wrapping_add(16) as isize
}

/// Whether the system would hand out this many bytes now. They are never touched, and are not counted.
pub(super) fn system_can_grant(bytes: usize) -> bool {
    let Ok(layout) = Layout::from_size_align(bytes.max(1), 1) else { return false };
    // SAFETY: the size is not zero, and the block goes back with the layout that it was made with.
    unsafe {
        // The compiler would leave out an allocation that nothing looks at.
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

/// Counts a change only if the system has granted it.
#[inline]
fn record_if_granted(block: *mut u8, change: isize) -> *mut u8 {
    if !block.is_null() {
        record(change);
    }
    block
}

// SAFETY: every block comes from `System` and goes back to it with its layout unchanged, and `record` does not allocate.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record_if_granted(unsafe { System.alloc(layout) }, footprint(layout.size()))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if layout.size() > SMALL_BLOCK {
            return record_if_granted(unsafe { System.alloc_zeroed(layout) }, footprint(layout.size()));
        }
        // The compiler would fuse the allocation and the clearing into the very call that this avoids.
        let block = std::hint::black_box(unsafe { self.alloc(layout) });
        if !block.is_null() {
            // SAFETY: the block is new, and has this size.
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-footprint(layout.size()));
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record_if_granted(unsafe { System.realloc(block, layout, size) }, size as isize - layout.size() as isize)
    }
}
