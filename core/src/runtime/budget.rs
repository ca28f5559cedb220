//! The budget in force on a thread, and the checks that long loops make against it.
//!
//! A [`Budget`] belongs to a session and outlives many pieces of work. Each piece runs under an `ActiveBudget`, which
//! a thread-local variable holds, so that no function has to pass it on. It remembers the budget's *epoch* when the
//! work began. Cancelling starts a new epoch, and so stops exactly the work that is running.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use web_time::Instant;

use super::meter;
use super::progress::{Board, Progress, Task};
use crate::error::{Error, Result};

/// The threads and memory that work may use, and the means to stop it. Clones share all of these.
#[derive(Clone, Debug)]
pub struct Budget(Arc<BudgetState>);

#[derive(Debug)]
struct BudgetState {
    threads: Option<usize>,
    memory: OnceLock<usize>,
    measure: fn() -> usize,
    /// Work belongs to the epoch in which it began; cancelling starts a new one.
    epoch: AtomicU64,
    pool: OnceLock<Option<ThreadPool>>,
    board: Board,
}

/// A budget as one piece of work sees it.
#[derive(Clone)]
pub(super) struct ActiveBudget {
    budget: Budget,
    epoch: u64,
    deadline: Option<Instant>,
    /// How many more polls are allowed, if that is limited.
    polls: Option<Arc<AtomicI64>>,
    stop: Option<Arc<AtomicBool>>,
    /// Set on pool threads. It turns true when nobody waits for their result any more.
    abandoned: Option<Arc<AtomicBool>>,
}

thread_local! {
    static ACTIVE: RefCell<Option<ActiveBudget>> = const { RefCell::new(None) };
}

impl Budget {
    /// A budget of this many threads and bytes. Threads start when they are first needed.
    pub fn new(threads: usize, memory: usize) -> Self {
        Self::with_defaults(Some(threads), Some(memory), || UNBUDGETED)
    }

    /// The default for `threads` is the cores, and for `memory` what `measure` returns. Neither is asked
    /// for until the work grows large enough for it to matter, so small work starts sooner.
    pub fn with_defaults(threads: Option<usize>, memory: Option<usize>, measure: fn() -> usize) -> Self {
        Self(Arc::new(BudgetState {
            threads,
            memory: memory.map_or_else(OnceLock::new, OnceLock::from),
            measure,
            epoch: AtomicU64::new(0),
            pool: OnceLock::new(),
            board: Board::default(),
        }))
    }

    /// Runs `work` under this budget.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        self.activate().enter(work)
    }

    /// Runs `work`, which is cancelled once `stop` turns true.
    pub fn run_until<T>(&self, stop: &Arc<AtomicBool>, work: impl FnOnce() -> T) -> T {
        ActiveBudget { stop: Some(stop.clone()), ..self.activate() }.enter(work)
    }

    /// Makes all work now running under this budget return [`Error::Cancelled`]. Later work is not affected.
    pub fn cancel(&self) {
        self.0.epoch.fetch_add(1, Relaxed);
    }

    /// How far the work now running has come.
    pub fn progress(&self) -> Option<Progress> {
        self.0.board.read()
    }

    /// Makes the work itself call `listener` whenever [`progress`](Self::progress) advances or ends.
    pub fn on_progress(&self, listener: fn(Option<Progress>)) {
        self.0.board.listen(listener);
    }

    fn activate(&self) -> ActiveBudget {
        ActiveBudget::current().filter(|active| Arc::ptr_eq(&active.budget.0, &self.0)).unwrap_or_else(|| {
            ActiveBudget {
                budget: self.clone(),
                epoch: self.0.epoch.load(Relaxed),
                deadline: None,
                polls: None,
                stop: None,
                abandoned: None,
            }
        })
    }
}

impl BudgetState {
    fn memory(&self) -> usize {
        *self.memory.get_or_init(self.measure)
    }

    fn admits(&self, bytes: usize) -> bool {
        match self.memory.get() {
            Some(&limit) => bytes <= limit,
            None => bytes <= SURELY_FITS || bytes <= self.memory(),
        }
    }
}

impl ActiveBudget {
    pub(super) fn current() -> Option<Self> {
        ACTIVE.with_borrow(Clone::clone)
    }

    pub(super) fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<ActiveBudget>);
        impl Drop for Restore {
            fn drop(&mut self) {
                ACTIVE.set(self.0.take());
            }
        }
        let _restore = Restore(ACTIVE.replace(Some(self)));
        work()
    }

    /// The pool to spread work over. Work that is already on it does not spread further.
    pub(super) fn pool(&self) -> Option<&ThreadPool> {
        let shared = &self.budget.0;
        let start = || {
            let threads = shared.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
            if threads <= 1 {
                return None;
            }
            // If the system refuses the threads, the work stays on this one.
            ThreadPoolBuilder::new().num_threads(threads.min(1024)).stack_size(4 << 20).build().ok()
        };
        if self.abandoned.is_some() { None } else { shared.pool.get_or_init(start).as_ref() }
    }

    pub(super) fn for_worker(&self, abandoned: &Arc<AtomicBool>) -> Self {
        Self { abandoned: Some(abandoned.clone()), ..self.clone() }
    }
}

/// Runs `work` under the budget in force, and cancels it alone once `time` has passed.
pub fn within<T>(time: Duration, work: impl FnOnce() -> T) -> T {
    let active = ActiveBudget::current().unwrap_or_else(|| Budget::new(1, UNBUDGETED).activate());
    let deadline = active.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
    ActiveBudget { deadline, ..active }.enter(work)
}

/// Like [`within`], with a number of polls in place of a time. It lets tests bound work without a clock.
#[doc(hidden)]
pub fn within_polls<T>(polls: i64, work: impl FnOnce() -> T) -> T {
    let active = ActiveBudget::current().unwrap_or_else(|| Budget::new(1, UNBUDGETED).activate());
    ActiveBudget { polls: Some(Arc::new(polls.into())), ..active }.enter(work)
}

/// Fails if the work was cancelled or has outgrown its memory. Every long loop calls it.
pub fn poll() -> Result<()> {
    reserve(0)
}

/// Like [`poll`], and also fails if `bytes` more would not fit in the memory limit.
pub fn reserve(bytes: usize) -> Result<()> {
    ACTIVE.with_borrow(|active| {
        let Some(active) = active else {
            return if bytes > UNBUDGETED { Err(Error::Memory(UNBUDGETED)) } else { Ok(()) };
        };
        let shared = &active.budget.0;
        let is_set = |flag: &Option<Arc<AtomicBool>>| flag.as_ref().is_some_and(|flag| flag.load(Relaxed));
        if shared.epoch.load(Relaxed) != active.epoch
            || is_set(&active.abandoned)
            || is_set(&active.stop)
            || active.polls.as_ref().is_some_and(|left| left.fetch_sub(1, Relaxed) <= 0)
            || active.deadline.is_some_and(|deadline| Instant::now() > deadline)
        {
            Err(Error::Cancelled)
        } else if !shared.admits(meter::in_use().saturating_add(bytes)) {
            Err(Error::Memory(shared.memory()))
        } else {
            Ok(())
        }
    })
}

/// Up to this many bytes are granted without measuring the default limit.
const SURELY_FITS: usize = 4 << 20;

/// The largest single table allowed outside any budget.
const UNBUDGETED: usize = usize::MAX / 4;

/// The error for work that cannot fit.
pub(crate) fn memory_error() -> Error {
    Error::Memory(ACTIVE.with_borrow(|active| active.as_ref().map_or(UNBUDGETED, |active| active.budget.0.memory())))
}

/// Makes room in `vec` for `more` elements, within the memory limit.
#[inline]
pub fn reserve_in<T>(vec: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(vec: &mut Vec<T>, more: usize) -> Result<()> {
        let extra = admitted_growth(vec.len(), more, size_of::<T>())?;
        if vec.try_reserve_exact(extra).is_ok() { Ok(()) } else { Err(memory_error()) }
    }
    if vec.capacity() - vec.len() >= more { Ok(()) } else { grow(vec, more) }
}

/// By how many elements of this size a vector grows to take `more`, if those fit in the memory limit.
fn admitted_growth(length: usize, more: usize, size: usize) -> Result<usize> {
    let extra = more.max(length / 2).max(16);
    // Without the meter, the vector's own size is all that is known to be in use.
    let unmetered = (length * size).saturating_sub(meter::in_use());
    reserve(extra.saturating_mul(size).saturating_add(unmetered))?;
    Ok(extra)
}

/// Begins a piece of long work that counts `unit`s.
pub fn task(unit: &'static str) -> Task {
    ACTIVE.with_borrow(|active| match active {
        Some(active) if active.abandoned.is_none() => active.budget.0.board.claim(unit),
        _ => Task::default(),
    })
}
