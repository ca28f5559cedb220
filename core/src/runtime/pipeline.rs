//! Parallel work whose results arrive in order.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use web_time::Instant;

use super::budget::ActiveBudget;

/// Work that ends sooner than this never wakes the pool: starting threads costs about a millisecond.
const ALONE: Duration = Duration::from_millis(8);

/// Runs `work` on each job that `next` hands out, and gives the results to `consume` in the jobs' order.
///
/// Only a few jobs for each thread are out at a time. The outcome is that of a plain loop, errors
/// included, for any number of threads.
pub fn in_order<Job: Send, Done: Send, E>(
    mut next: impl FnMut() -> Result<Option<Job>, E>,
    work: impl Fn(Job) -> Done + Sync,
    mut consume: impl FnMut(Done) -> Result<ControlFlow<()>, E>,
) -> Result<(), E> {
    // The scheduling is much code, and is compiled once for all types: it sees jobs and results only as closures.
    let delivered = Mutex::new(None);
    let (work, delivered) = (&work, &delivered);
    let (mut next_failure, mut consume_failure) = (None, None);
    let mut next_errand = || {
        let job = next().map_err(|error| next_failure = Some(error)).ok()??;
        let errand: Errand = Box::new(move || {
            let done = work(job);
            Box::new(move || *lock(delivered) = Some(done))
        });
        Some(errand)
    };
    let mut consume_delivery = |deliver: Delivery| {
        deliver();
        let done = lock(delivered).take().expect("a delivery leaves its result");
        consume(done).unwrap_or_else(|error| {
            consume_failure = Some(error);
            ControlFlow::Break(())
        })
    };
    let failure = match run_errands(&mut next_errand, &mut consume_delivery) {
        // A plain loop would have stopped before it asked for the job that could not be handed out.
        ControlFlow::Break(()) => consume_failure,
        ControlFlow::Continue(()) => next_failure,
    };
    failure.map_or(Ok(()), Err)
}

/// A job with its work. It runs on any thread.
type Errand<'a> = Box<dyn FnOnce() -> Delivery<'a> + Send + 'a>;
/// The result of a job. Calling it puts the result where its consumer looks.
type Delivery<'a> = Box<dyn FnOnce() + Send + 'a>;
type Consume<'c, 'a> = &'c mut dyn FnMut(Delivery<'a>) -> ControlFlow<()>;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs errands on this thread at first, and on the pool once they have taken long enough. It breaks if `consume` does.
fn run_errands<'a>(next: &mut dyn FnMut() -> Option<Errand<'a>>, consume: Consume<'_, 'a>) -> ControlFlow<()> {
    let (start, active) = (Instant::now(), ActiveBudget::current());
    while let Some(errand) = next() {
        if let Some(active) = &active
            && start.elapsed() > ALONE
            && let Some(pool) = active.pool()
        {
            return spread(active, pool, errand, next, consume);
        }
        consume(errand())?;
    }
    ControlFlow::Continue(())
}

fn spread<'a>(
    active: &ActiveBudget,
    pool: &rayon_core::ThreadPool,
    first: Errand<'a>,
    next: &mut dyn FnMut() -> Option<Errand<'a>>,
    consume: Consume<'_, 'a>,
) -> ControlFlow<()> {
    let abandoned = Arc::new(AtomicBool::new(false));
    pool.in_place_scope(|threads| {
        let mut out = VecDeque::new();
        let mut flow = std::iter::once(first).chain(std::iter::from_fn(next)).try_for_each(|errand| {
            let (sender, receiver) = mpsc::sync_channel(1);
            let active = active.for_worker(&abandoned);
            threads.spawn(move |_| {
                // Nobody listens any more if the work was abandoned.
                let _ = sender.send(active.enter(errand));
            });
            out.push_back(receiver);
            drain(&mut out, 4 * pool.current_num_threads(), consume)
        });
        if flow.is_continue() {
            flow = drain(&mut out, 0, consume);
        }
        abandoned.store(true, Relaxed);
        flow
    })
}

/// Consumes the results that are ready, and waits for more until at most `keep` jobs are out.
fn drain<'a>(
    out: &mut VecDeque<mpsc::Receiver<Delivery<'a>>>,
    keep: usize,
    consume: Consume<'_, 'a>,
) -> ControlFlow<()> {
    while let Some(oldest) = out.front() {
        let delivery = match oldest.try_recv() {
            Err(mpsc::TryRecvError::Empty) if out.len() <= keep => break,
            ready => ready.or_else(|_| oldest.recv()),
        };
        // A closed channel means that the job panicked, which the pool's scope passes on.
        let Ok(delivery) = delivery else { return ControlFlow::Break(()) };
        out.pop_front();
        consume(delivery)?;
    }
    ControlFlow::Continue(())
}
