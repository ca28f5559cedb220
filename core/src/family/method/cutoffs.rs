//! The cut-offs by which a block is walked or gets a diagram, and the limits of a visit.
//!
//! Both methods give the same ideals in the same order, so a change here can alter the time and the memory that an
//! answer takes, or whether it is refused for want of memory, but never the answer.

/// A block with at most this many removals is walked. It has some tens of ideals at most, and setting up a diagram
/// costs more than meeting them.
pub(crate) const LARGEST_WALKED_BLOCK: u32 = 6;

/// The same for the kinds that need not be stable. They have far more ideals for a number of removals.
pub(crate) const LARGEST_WALKED_LINKED_BLOCK: u32 = 4;

/// A block with more removals than this is out of reach unless its bounds leave few ideals. Its diagram can then take
/// quadratic time and memory to set up, so it is first walked for [`STEPS_PER_REMOVAL`] steps a removal.
pub(crate) const LARGEST_UNTRIED_BLOCK: u32 = 2048;

/// Backing out of one ideal takes a step for each removal, so this lets a walk finish some tens of ideals.
pub(crate) const STEPS_PER_REMOVAL: u64 = 32;

/// A search by charts walks past this many ideals in less time than a jump takes.
pub(crate) const LONGEST_SKIP_WITHOUT_JUMP: i64 = 16;

/// If its diagram does not fit in memory, a block is walked for at most twice this many steps, and not at all if it is
/// known to have more ideals. That takes some tens of seconds;
/// beyond that, reporting the lack of memory serves the user better than a wait of unknown length.
pub(crate) const LONGEST_WALK: u64 = 1_000_000_000;

/// The most ideals that a scan skips one by one when their diagram does not fit in memory. A skipped ideal is not
/// visited, so twice as many fit in the time of [`LONGEST_WALK`].
pub(crate) const LONGEST_SKIP: i64 = 2_000_000_000;

/// The steps that a scan walks before it first tries a diagram. A query that wants only the first few ideals then
/// never pays for one.
pub(crate) const STEPS_BEFORE_DIAGRAM: u64 = 20_000;

/// A walk is *productive* while it finds an ideal at least once in this many steps. The other steps are dead ends,
/// which a diagram meets only once for each state.
pub(crate) const STEPS_PER_IDEAL: u64 = 64;

/// The most states in the diagram of a scan whose walk is productive. There a diagram saves only a small factor of
/// time, so it may take only some megabytes.
pub(crate) const MOST_STATES_WHILE_PRODUCTIVE: u64 = 1 << 18;

/// The most small blocks that go to a thread together. Handing over one alone costs more than walking it.
pub(crate) const BLOCKS_PER_BATCH: usize = 64;
/// What a visit spends on an ideal whose generators it need not build, on one thread.
pub(crate) const SECONDS_FOR_EACH_IDEAL: f64 = 20e-9;

/// A visit that goes through the generators of each ideal takes about this many times as long.
pub(crate) const SLOWDOWN_FOR_GENERATORS: u32 = 8;

/// A visit of more ideals takes over 40 seconds. It is then no fallback for another method, neither in time nor in memory.
pub(crate) const LONGEST_VISIT: u64 = 2_000_000_000;

/// A forgetful count still gives a block its diagram up to this many states, which cost less than setting up the memo.
pub(crate) const STATES_BEFORE_FORGETTING: usize = 1 << 18;

/// Rising bounds on the regularity go up by one at first, since each step is far costlier than the one before.
/// From here on they double, since a regularity this high belongs to a thin family in which each step is cheap.
pub(crate) const SINGLE_STEPS: u64 = 32;
