//! Runs a plan element by element, on all threads, with the outcome of a plain loop.

use std::cell::Cell;
use std::time::{Duration, Instant};

use num_traits::ToPrimitive;
use ssq_core::runtime::{poll, reserve_in, task, within};
use ssq_core::{Family, Run};

use super::key::Element;
use super::plan::{Feed, Plan, Stage};
use super::sieve::Drought;
use crate::error::{Error, Result};
use crate::value::{Flow, Kind, Pace, Value, fold_slice};

/// After this long, a little time goes into counting the family, so that progress can show what is left.
const LONG: Duration = Duration::from_millis(700);
const COUNTING: Duration = Duration::from_millis(60);

impl Plan {
    /// Gives each stretch of elements to `add` with a new accumulator, and the accumulators to `consume` in order.
    pub(super) fn run<A: Send>(
        &self,
        start: impl Fn() -> A + Sync,
        add: impl Fn(&mut A, &mut Element) -> Result<()> + Sync,
        mut consume: impl FnMut(A) -> Result<Flow>,
    ) -> Result<()> {
        self.run_with(&start, &add, &mut consume)
    }

    /// The same by reference, so that a run can hand over to another plan's.
    fn run_with<A: Send>(
        &self,
        start: &(impl Fn() -> A + Sync),
        add: &(impl Fn(&mut A, &mut Element) -> Result<()> + Sync),
        consume: &mut impl FnMut(A) -> Result<Flow>,
    ) -> Result<()> {
        let step = |sum: &mut A, mut element: Element| {
            Ok(self.admits(&mut element)? && add(sum, &mut element).map(|()| true)?)
        };
        if let Feed::Family(family, limit) = &self.feed {
            let visit = |run: Run, (sum, passed): &mut (A, u64)| {
                run.visit(|member| {
                    step(sum, Element::of_member(member)).map(|admitted| {
                        *passed += u64::from(admitted);
                        Flow::Continue(())
                    })
                })
                .map(drop)
            };
            let (mut drought, mut rest) = (Drought::new(), None);
            scan(
                family,
                *limit,
                || (start(), 0),
                visit,
                |(sum, passed), length| {
                    let flow = consume(sum)?;
                    rest = if flow.is_continue() { drought.shortcut(self, length, passed)? } else { None };
                    Ok(if rest.is_some() { Flow::Break(()) } else { flow })
                },
            )?;
            return rest.map_or(Ok(()), |rest| rest.run_with(start, add, consume));
        }
        self.feed.batches(&mut |values| {
            let mut flow = Flow::Continue(());
            fold_slice(
                values,
                start,
                |sum, value| step(sum, Element::of_value(value.clone())).map(drop),
                |sum| {
                    flow = consume(sum)?;
                    Ok(flow)
                },
            )?;
            Ok(flow)
        })
    }

    /// Runs to the end, merging the accumulators into one.
    pub(super) fn reduce<A: Send>(
        &self,
        start: impl Fn() -> A + Sync,
        add: impl Fn(&mut A, &mut Element) -> Result<()> + Sync,
        mut merge: impl FnMut(&mut A, A) -> Result<()>,
    ) -> Result<A> {
        let mut all = start();
        self.run(start, add, |part| merge(&mut all, part).map(Flow::Continue))?;
        Ok(all)
    }

    #[inline]
    pub(super) fn admits(&self, element: &mut Element) -> Result<bool> {
        for stage in &self.stages {
            let value = match stage {
                Stage::Filter(key, wanted) if key.passes(element, *wanted)? => continue,
                Stage::Filter(..) => return Ok(false),
                Stage::Map(key) => key.value(element)?,
                Stage::Select(names, keys) => {
                    Value::record(names.clone(), keys.iter().map(|key| key.value(element)).collect::<Result<_>>()?)?
                }
            };
            element.replace(value);
        }
        Ok(true)
    }

    /// The elements, a stretch at a time.
    pub(super) fn batches(&self, consume: &mut dyn FnMut(Vec<Value>) -> Result<Flow>) -> Result<()> {
        self.run(Vec::new, |values, element| element.take().map(|value| values.push(value)), consume)
    }

    pub(super) fn collect(&self, kind: Kind) -> Result<Value> {
        let mut all = Vec::new();
        self.batches(&mut |values| append(&mut all, values).map(Flow::Continue))?;
        Value::collection(kind, all)
    }
}

pub(super) fn append<T>(all: &mut Vec<T>, mut more: Vec<T>) -> Result<()> {
    poll()?;
    reserve_in(all, more.len())?;
    all.append(&mut more);
    Ok(())
}

impl Feed {
    fn batches(&self, consume: &mut dyn FnMut(&[Value]) -> Result<Flow>) -> Result<()> {
        match self {
            Self::Value(value) => match value.items() {
                Some(items) => consume(items).map(drop),
                None => value.fold(Vec::new, |values| consume(&values)),
            },
            Self::Range(_, range) if range.is_empty() => Ok(()),
            Self::Range(plan, range) => {
                let mut passed = 0;
                plan.batches(&mut |values| {
                    let place = |position: u64| position.saturating_sub(passed).min(values.len() as u64) as usize;
                    let flow = consume(&values[place(range.start)..place(range.end)])?;
                    passed += values.len() as u64;
                    Ok(if passed >= range.end { Flow::Break(()) } else { flow })
                })
            }
            Self::Chain(plans) => {
                let flow = Cell::new(Flow::Continue(()));
                plans
                    .iter()
                    .take_while(|_| flow.get().is_continue())
                    .try_for_each(|plan| plan.batches(&mut |values| consume(&values).inspect(|next| flow.set(*next))))
            }
            Self::Family(..) => Plan::new(self.clone()).batches(&mut |values| consume(&values)),
        }
    }
}

fn scan<A: Send>(
    family: &Family,
    limit: Option<u64>,
    start: impl Fn() -> A + Sync,
    visit: impl Fn(Run, &mut A) -> Result<()> + Sync,
    mut consume: impl FnMut(A, u64) -> Result<Flow>,
) -> Result<()> {
    let (mut scan, mut left) = (family.scan(), limit.unwrap_or(u64::MAX));
    let next = |size: u64| {
        let run = scan.next_run(size.min(left))?.map(|run| {
            let length = run.len();
            left -= length;
            (run, length)
        });
        Ok::<_, Error>(run)
    };
    let progress = task("ideals");
    let mut began = progress.is_shown().then(Instant::now);
    Pace::run(next, start, visit, |sum, length| {
        progress.advance(length);
        if began.take_if(|began| began.elapsed() > LONG).is_some() {
            let count = within(COUNTING, || family.count()).ok().and_then(|count| count.to_u64());
            count.into_iter().chain(limit).min().into_iter().for_each(|total| progress.set_total(total));
        }
        consume(sum, length)
    })
}
