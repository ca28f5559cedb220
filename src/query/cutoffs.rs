//! The cut-offs of the planner and the executor, each with its reason.
//!
//! None of them can change a result. Those that choose between the methods for a family are in the core, and the two
//! that fix where shards are cut are in `cut`.

use std::time::Duration;

/// A visit that tests conditions on measures first tries to leap after this many ideals, about a millisecond.
pub(super) const FIRST_LEAP: u64 = 1 << 16;
/// It tries only if less than one in this many ideals pass, since a leap spares no more than those that fail.
pub(super) const SPARSE: u64 = 64;
/// A try gets this many times as long as the visit so far. The next one comes after this many times as many ideals.
pub(super) const LEAP_EFFORT: u32 = 4;

/// After this long, a little time goes into counting the family, so that progress can show what is left.
pub(super) const PROGRESS_DELAY: Duration = Duration::from_millis(700);
pub(super) const PROGRESS_COUNTING: Duration = Duration::from_millis(60);

/// A constant in a branch that may never be taken gets this long. If it needs more, it waits until it is needed.
pub(crate) const CONSTANT_TRIAL: Duration = Duration::from_millis(20);

/// A memo of this many values takes some hundreds of megabytes at most.
pub(super) const MEMO_ENTRIES: usize = 1 << 19;
/// A memo is given up before it can be the reason why the memory runs out.
pub(super) const MEMO_HEADROOM: usize = 256 << 20;

/// Past this nesting, the inner elements are listed, so that running a query needs little stack.
pub(super) const DEEPEST_QUERY: usize = 32;
/// The longest start of a lazy list that is kept for indexing: some tens of megabytes of ideals.
pub(super) const LONGEST_START: u64 = 1 << 18;
/// A larger set of Hilbert series takes seconds to list, so that waits until its elements are read.
pub(super) const LARGEST_LISTED_SET: u32 = 1 << 18;
