//! Runs a pipeline element by element, on all threads, with the outcome of a plain loop.
//!
//! The elements are cut into stretches. Each stretch is added to a new accumulator on some thread, and the
//! accumulators are consumed in order. They travel as `dyn Any`, so that the machinery is compiled only once.

use std::any::Any;

use num_traits::ToPrimitive;
use ssq_core::runtime::{poll, reserve_in, task, within};
use ssq_core::{Family, Run};
use web_time::Instant;

use super::leap::LeapWatch;
use crate::error::{Error, Result};
use crate::query::compile::Scratch;
use crate::query::cutoffs::{PROGRESS_COUNTING, PROGRESS_DELAY};
use crate::query::element::Element;
use crate::query::plan::{Feed, Pipeline, Stage};
use crate::value::{Flow, Kind, Pace, Value, fold_slice};

type Start<'a, A> = &'a (dyn Fn() -> A + Sync);
type Add<'a, A> = &'a (dyn Fn(&mut A, &mut Element) -> Result<()> + Sync);
type Consume<'a, A> = &'a mut dyn FnMut(A) -> Result<Flow>;
type Accumulator = Box<dyn Any + Send>;

fn changed_type() -> Error {
    Error::new("internal error: an accumulator changed its type")
}

impl Pipeline {
    /// Gives each stretch of elements to `add` with a new accumulator, and the accumulators to `consume` in order.
    pub(in crate::query) fn run<A: Any + Send>(&self, start: Start<A>, add: Add<A>, consume: Consume<A>) -> Result<()> {
        self.run_any(
            &|| Box::new(start()),
            &|sum, element| add(sum.downcast_mut().ok_or_else(changed_type)?, element),
            &mut |sum| consume(*sum.downcast().map_err(|_| changed_type())?),
        )
    }

    /// Runs to the end, merging the accumulators into one.
    pub(super) fn reduce<A: Any + Send>(
        &self,
        start: Start<A>,
        add: Add<A>,
        merge: &dyn Fn(&mut A, A) -> Result<()>,
    ) -> Result<A> {
        let mut all = start();
        self.run(start, add, &mut |part| merge(&mut all, part).map(Flow::Continue))?;
        Ok(all)
    }

    fn run_any(&self, start: Start<Accumulator>, add: Add<Accumulator>, consume: Consume<Accumulator>) -> Result<()> {
        if let Feed::Family(family, limit) = &self.feed {
            let rest = self.scan(family, *limit, start, add, consume)?;
            return rest.map_or(Ok(()), |rest| rest.run_any(start, add, consume));
        }
        let step = |sum: &mut Accumulator, value: &Value| {
            let mut element = Element::of_value(value);
            if self.admits(&mut element)? { add(sum, &mut element) } else { Ok(()) }
        };
        self.feed.batches(&mut |values| {
            let mut flow = Flow::Continue(());
            fold_slice(values, start, step, |sum| consume(sum).inspect(|next| flow = *next))?;
            Ok(flow)
        })
    }

    /// Visits a family. After a leap it stops, and gives the pipeline of the ideals that are left and will pass.
    fn scan(
        &self,
        family: &Family,
        limit: Option<u64>,
        start: Start<Accumulator>,
        add: Add<Accumulator>,
        consume: Consume<Accumulator>,
    ) -> Result<Option<Self>> {
        let (mut scan, mut left) = (family.scan(), limit.unwrap_or(u64::MAX));
        let next = |size: u64| {
            let Some(run) = scan.next_run(size.min(left))? else { return Ok(None) };
            let length = run.len();
            left -= length;
            Ok(Some((run, length)))
        };
        let visit = |run: Run, (sum, passed): &mut (Accumulator, u64)| {
            let mut scratch = Scratch::default();
            let visited = run.visit(|member| {
                let mut element = Element::of_member(member, &mut scratch);
                if self.admits(&mut element)? {
                    *passed += 1;
                    add(sum, &mut element)?;
                }
                Ok(Flow::Continue(()))
            });
            visited.map(drop)
        };
        let (mut watch, mut rest, progress) = (LeapWatch::new(), None, task("ideals"));
        let mut began = progress.is_shown().then(Instant::now);
        Pace::run(
            next,
            || (start(), 0),
            visit,
            |(sum, passed), length| {
                progress.advance(length);
                if began.take_if(|began| began.elapsed() > PROGRESS_DELAY).is_some() {
                    let count = within(PROGRESS_COUNTING, || family.count()).ok().and_then(|count| count.to_u64());
                    count.into_iter().chain(limit).min().into_iter().for_each(|total| progress.set_total(total));
                }
                if consume(sum)?.is_break() {
                    return Ok(Flow::Break(()));
                }
                rest = watch.rest(self, length, passed)?;
                Ok(if rest.is_some() { Flow::Break(()) } else { Flow::Continue(()) })
            },
        )?;
        Ok(rest)
    }

    /// Takes an element through the stages, and tells whether it comes out.
    #[inline]
    pub(super) fn admits(&self, element: &mut Element) -> Result<bool> {
        for stage in &self.stages {
            let value = match stage {
                Stage::Filter(key, wanted) if key.passes(element, *wanted)? => continue,
                Stage::Filter(..) => return Ok(false),
                Stage::Map(key) => key.value(element)?,
                Stage::Select(names, keys) => {
                    let mut fields = Vec::with_capacity(keys.len());
                    for key in keys {
                        fields.push(key.value(element)?);
                    }
                    Value::record(names.clone(), fields)?
                }
                Stage::Restore => element.original()?,
            };
            element.replace(value);
        }
        Ok(true)
    }

    /// The elements, a stretch at a time.
    pub(super) fn batches(&self, consume: Consume<Vec<Value>>) -> Result<()> {
        self.run(&Vec::new, &|values, element| element.take().map(|value| values.push(value)), consume)
    }

    pub(in crate::query) fn collect(&self, kind: Kind) -> Result<Value> {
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
                None => value.batches(&mut |values| consume(&values)),
            },
            Self::Range(_, range) if range.is_empty() => Ok(()),
            Self::Range(inner, range) => {
                let mut passed = 0;
                inner.batches(&mut |values| {
                    let place = |position: u64| position.saturating_sub(passed).min(values.len() as u64) as usize;
                    let flow = consume(&values[place(range.start)..place(range.end)])?;
                    passed += values.len() as u64;
                    Ok(if passed >= range.end { Flow::Break(()) } else { flow })
                })
            }
            Self::Chain(pipelines) => {
                let mut flow = Flow::Continue(());
                for pipeline in pipelines {
                    pipeline.batches(&mut |values| consume(&values).inspect(|next| flow = *next))?;
                    if flow.is_break() {
                        break;
                    }
                }
                Ok(())
            }
            Self::Family(..) => Pipeline::of(self.clone()).batches(&mut |values| consume(&values)),
        }
    }
}
