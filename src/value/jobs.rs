//! Cuts the elements of a list or a family into jobs of a good size, and spreads those over the threads.

use std::cell::Cell;
use std::time::Duration;

use ssq_core::runtime::{in_order, poll};
use web_time::Instant;

use super::types::{Flow, Gather, Value};
use crate::error::{Error, Result};

/// Sizes jobs so that each takes a millisecond or two, whatever an element costs. Early jobs are shorter:
/// their small buffers are used again and again, and fresh memory is most of what a quick query costs.
pub(crate) struct Pace {
    size: Cell<u64>,
    /// How long the last job took to hand out.
    overhead: Cell<Duration>,
    began: Instant,
}

impl Pace {
    /// Spreads the jobs that `next` cuts to size over the threads, and consumes their results in order.
    /// What a job gathered before it failed is consumed first, so the outcome is that of a plain loop.
    pub(crate) fn run<Job: Send, G: Send>(
        mut next: impl FnMut(u64) -> Result<Option<(Job, u64)>>,
        start: impl Fn() -> G + Sync,
        work: impl Fn(Job, &mut G) -> Result<()> + Sync,
        mut consume: impl FnMut(G, u64) -> Result<Flow>,
    ) -> Result<()> {
        let pace = Self { size: Cell::new(4), overhead: Cell::default(), began: Instant::now() };
        let timed_next = || {
            let began = Instant::now();
            let job = next(pace.size.get());
            pace.overhead.set(began.elapsed());
            job
        };
        let timed_work = |(job, length)| {
            let (began, mut gather) = (Instant::now(), start());
            let outcome = work(job, &mut gather);
            (gather, outcome, length, began.elapsed())
        };
        in_order(timed_next, timed_work, |(gather, outcome, length, time)| {
            pace.learn(length, time);
            let flow = consume(gather, length)?;
            if flow.is_break() { Ok(flow) } else { outcome.map(|()| flow) }
        })
    }

    fn learn(&self, length: u64, time: Duration) {
        let least = (self.began.elapsed() / 64).clamp(Duration::from_micros(150), Duration::from_micros(1500));
        let target = (self.overhead.get() * 2).clamp(least, Duration::from_millis(20));
        let fitting = u128::from(length) * target.as_nanos() / time.as_nanos().max(1);
        if length > 0 {
            self.size.set(fitting.clamp(1, u128::from(4 * self.size.get()).min(1 << 20)) as u64);
        }
    }
}

/// [`Stream::fold`](super::types::Stream::fold) for elements in memory.
pub(crate) fn gather_slice(
    items: &[Value],
    start: &(dyn Fn() -> Box<dyn Gather> + Sync),
    consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
) -> Result<()> {
    fold_slice(items, start, |gather, item| gather.add(item.clone()), consume)
}

/// Adds each stretch of `items` to a new accumulator, in parallel, and gives the accumulators to `consume` in order.
pub(crate) fn fold_slice<G: Send>(
    mut items: &[Value],
    start: impl Fn() -> G + Sync,
    add: impl Fn(&mut G, &Value) -> Result<()> + Sync,
    mut consume: impl FnMut(G) -> Result<Flow>,
) -> Result<()> {
    let next = |size: u64| {
        let job = items.split_off(..items.len().min(size as usize)).filter(|job| !job.is_empty());
        Ok(job.map(|job| (job, job.len() as u64)))
    };
    let work = |job: &[Value], gather: &mut G| {
        job.iter().try_for_each(|item| poll().map_err(Error::from).and_then(|()| add(gather, item)))
    };
    Pace::run(next, start, work, |gather, _| consume(gather))
}
