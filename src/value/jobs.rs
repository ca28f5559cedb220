//! Cuts the elements of a list or a family into jobs of a good size, and spreads those over the threads.

use std::cell::Cell;
use std::time::Duration;

use ssq_core::runtime::{Meter, in_order, poll, reserve};
use web_time::Instant;

use super::types::{Flow, Gather, Value};
use crate::error::{Error, Result};

/// Sizes jobs so that each takes a millisecond or two, whatever an element costs. Early jobs are shorter:
/// their small buffers are used again and again, and fresh memory is most of what a quick query costs.
///
/// Timing alone would let a busy machine choose jobs that do not fit in memory, so they are also cut to what is free.
pub(crate) struct Pace {
    size: Cell<u64>,
    /// How long the last job took to hand out.
    overhead: Cell<Duration>,
    began: Instant,
    /// The bytes that a job holds for each of its elements, judged by recent jobs.
    bytes_each: Cell<u64>,
    /// How many elements are in jobs that have been handed out and not yet consumed.
    waiting: Cell<u64>,
}

/// The free memory must hold this many jobs like the next one.
const SPARE_JOBS: u64 = 32;

/// It must also hold the waiting jobs this many times over, since one query may read several streams at once.
const SPARE_STREAMS: u64 = 4;

impl Pace {
    /// Spreads the jobs that `next` cuts to size over the threads, and consumes their results in order.
    /// What a job gathered before it failed is consumed first, so the outcome is that of a plain loop.
    pub(crate) fn run<Job: Send, G: Send>(
        mut next: impl FnMut(u64) -> Result<Option<(Job, u64)>>,
        start: impl Fn() -> G + Sync,
        work: impl Fn(Job, &mut G) -> Result<()> + Sync,
        mut consume: impl FnMut(G, u64) -> Result<Flow>,
    ) -> Result<()> {
        let pace = Self::new();
        let measured_next = || {
            let (size, began) = (pace.next_size(), Instant::now());
            let (job, bytes) = Meter::growth(|| next(size));
            pace.overhead.set(began.elapsed());
            Ok(job?.map(|(job, length)| {
                pace.waiting.set(pace.waiting.get() + length);
                (job, length, bytes)
            }))
        };
        let measured_work = |(job, length, bytes): (Job, u64, isize)| {
            let (began, mut gather) = (Instant::now(), start());
            let (outcome, growth) = Meter::growth(|| work(job, &mut gather));
            (gather, outcome, length, began.elapsed(), bytes.saturating_add(growth.max(0)))
        };
        in_order(measured_next, measured_work, |(gather, outcome, length, time, bytes)| {
            pace.learn(length, time, bytes.try_into().unwrap_or(0));
            let flow = consume(gather, length)?;
            if flow.is_break() { Ok(flow) } else { outcome.map(|()| flow) }
        })
    }

    fn new() -> Self {
        let (overhead, bytes_each, waiting) = Default::default();
        Self { size: Cell::new(4), overhead, began: Instant::now(), bytes_each, waiting }
    }

    /// The size that the timing asks for, halved until it fits in memory.
    fn next_size(&self) -> u64 {
        let fits = |size: u64| {
            let elements = SPARE_JOBS * size + SPARE_STREAMS * self.waiting.get();
            reserve(elements.saturating_mul(self.bytes_each.get()).try_into().unwrap_or(usize::MAX)).is_ok()
        };
        let mut size = self.size.get();
        while size > 1 && !fits(size) {
            size /= 2;
        }
        size
    }

    fn learn(&self, length: u64, time: Duration, bytes: u64) {
        self.waiting.set(self.waiting.get() - length);
        let least = (self.began.elapsed() / 64).clamp(Duration::from_micros(150), Duration::from_micros(1500));
        let target = (self.overhead.get() * 2).clamp(least, Duration::from_millis(20));
        let fitting = u128::from(length) * target.as_nanos() / time.as_nanos().max(1);
        if let Some(each) = bytes.checked_div(length) {
            self.bytes_each.set(each.max(self.bytes_each.get() / 2));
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

#[cfg(test)]
mod tests {
    use ssq_core::runtime::Budget;

    use super::*;

    #[test]
    fn the_jobs_that_are_out_fit_in_memory_whatever_the_clock_says() {
        let bytes_out = |memory: usize| {
            let pace = Pace::new();
            (0..20).for_each(|_| {
                pace.waiting.set(100);
                pace.learn(100, Duration::ZERO, 100_000);
            });
            Budget::new(1, memory)
                .run(|| (0..256).for_each(|_| pace.waiting.set(pace.waiting.get() + pace.next_size())));
            pace.waiting.get() * 1000
        };
        assert!((1 << 20..4 << 20).contains(&bytes_out(12 << 20)));
        assert!(bytes_out(1 << 30) > 100 << 20);
    }
}
