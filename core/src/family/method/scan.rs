//! Goes through a family in order, and hands it out in *runs*: stretches of ideals that any thread can visit.
//!
//! A block is walked at first, which costs nothing to set up. A run then holds a copy of the walk, which repeats the
//! steps. If the block turns out to be large, or to have many dead ends, its diagram is tried with an effort in
//! proportion to the work so far. From a diagram a run is only a range of ranks, so handing it out takes no time and
//! skipping takes none either. A search by charts is always walked, and skips by counting its charts.

use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::cutoffs::{
    LONGEST_SKIP, LONGEST_SKIP_WITHOUT_JUMP, MOST_STATES_WHILE_PRODUCTIVE, STEPS_BEFORE_DIAGRAM, STEPS_PER_IDEAL,
};
use super::diagram::{Diagram, Path};
use super::portion::{Portion, Portions, trial_steps};
use super::products::charts::Charts;
use crate::error::{Error, Result};
use crate::family::blocks::charts::ChartWalk;
use crate::family::blocks::walk::{Stop, Walk};
use crate::family::columns::quota::Quota;
use crate::family::read::member::{Member, Scratch};
use crate::number::Int;
use crate::runtime::{memory_error, poll};

/// What the ideals of a portion are read from.
#[derive(Clone)]
enum Source {
    Walk(Box<Walk<Quota>>),
    Diagram(Arc<Diagram>),
    Charts(Box<ChartWalk>),
}

/// The portion that a scan is in.
struct Current {
    portion: Portion,
    source: Source,
    /// The ideals of this portion that have been passed.
    rank: Int,
    /// The steps walked so far, and after how many a diagram is tried next. `u64::MAX` stands for never.
    steps: u64,
    next_try: u64,
    /// The counts by which a search by charts skips ideals, once it has done so.
    charts: Option<Charts>,
}

/// Consecutive ideals of one portion.
struct Piece {
    source: Source,
    rank: Int,
    length: u64,
}

/// Some ideals of a family. Those that a scan hands out are consecutive.
#[derive(Default)]
pub struct Run {
    pieces: Vec<Piece>,
    length: u64,
}

/// A position in a family.
pub struct Scan {
    portions: Portions,
    current: Option<Current>,
    /// The ideals to pass over before the next run.
    skip: Int,
    /// The ideals still wanted, if not all are.
    left: Option<Int>,
    walk_only: bool,
    /// An error that has to wait until the ideals before it are handed out.
    failure: Option<Error>,
}

impl Scan {
    pub(crate) fn new(portions: Portions, skip: Int, left: Option<Int>) -> Self {
        Self { portions, current: None, skip, left, walk_only: false, failure: None }
    }

    /// Keeps the scan from building diagrams to go faster. It is for tests and benchmarks of the walk.
    #[must_use]
    pub fn walking(self) -> Self {
        Self { walk_only: true, ..self }
    }

    /// Passes over this many ideals, without meeting them where a diagram fits in memory.
    pub fn skip(&mut self, count: &BigInt) {
        let count = Int::from(count).max(Int::ZERO);
        self.left = self.left.take().map(|left| (&left - &count).max(Int::ZERO));
        self.skip += &count;
    }

    /// Up to `size` more ideals. It takes a bounded time, so a run may be short or empty before the end.
    pub fn next_run(&mut self, size: u64) -> Result<Option<Run>> {
        let size = size.min(self.left.as_ref().map_or(u64::MAX, |left| left.clamped(0, i64::MAX) as u64));
        let (mut run, mut fuel) = (Run::default(), size.clamp(1 << 10, 1 << 18) * 4);
        while run.length < size && fuel > 0 && run.pieces.len() < 64 {
            poll()?;
            let mut current =
                match self.current.take().map_or_else(|| self.begin_portion(), |current| Ok(Some(current))) {
                    Ok(Some(current)) => current,
                    Ok(None) => break,
                    Err(error) if run.is_empty() => return Err(error),
                    Err(error) => {
                        self.failure = Some(error);
                        break;
                    }
                };
            let more = if self.skip.is_zero() {
                current.consider_diagram(self.walk_only)?;
                let (source, rank) = (current.source.clone(), current.rank.clone());
                let (length, more) = current.pass(&(size - run.length).into(), &mut fuel)?;
                let length = length.clamped(0, i64::MAX) as u64;
                run.length += length;
                run.pieces.extend((length > 0).then_some(Piece { source, rank, length }));
                more
            } else {
                let (length, more) = current.skip(&self.skip, &mut fuel)?;
                self.skip -= &length;
                more
            };
            fuel = fuel.saturating_sub(64);
            self.current = more.then_some(current);
        }
        self.left = self.left.take().map(|left| &left - &run.length.into());
        Ok((run.length > 0 || (fuel == 0 && size > 0)).then_some(run))
    }

    fn begin_portion(&mut self) -> Result<Option<Current>> {
        self.failure.take().map_or(Ok(()), Err)?;
        let portion = loop {
            let Some(portion) = self.portions.next_portion()? else { return Ok(None) };
            let Some(count) = portion.known_count().filter(|&count| *count <= self.skip) else { break portion };
            self.skip -= count;
        };
        let (source, next_try) = match &portion {
            Portion::Block(block) => {
                (Source::Walk(Box::new(block.walk()?)), STEPS_BEFORE_DIAGRAM.max(trial_steps(block)))
            }
            Portion::Diagram(diagram) => (Source::Diagram(diagram.clone()), u64::MAX),
            Portion::Charts(definition) => (Source::Charts(Box::new(ChartWalk::new(definition)?)), u64::MAX),
        };
        Ok(Some(Current { portion, source, rank: Int::ZERO, steps: 0, next_try, charts: None }))
    }
}

impl Current {
    /// Changes to a diagram if one can be had for a share of the work done so far.
    fn consider_diagram(&mut self, walk_only: bool) -> Result<()> {
        if walk_only || self.steps < self.next_try {
            return Ok(());
        }
        let productive = Int::from(self.steps / STEPS_PER_IDEAL) < self.rank;
        let states = if productive { self.steps.min(MOST_STATES_WHILE_PRODUCTIVE) } else { self.steps / 2 };
        self.next_try = if productive && states == MOST_STATES_WHILE_PRODUCTIVE {
            self.steps.saturating_mul(1 << 10)
        } else {
            self.steps.saturating_mul(4)
        };
        self.try_diagram(states as usize)
    }

    /// Like [`Self::pass`], for ideals that will not be visited.
    fn skip(&mut self, count: &Int, fuel: &mut u64) -> Result<(Int, bool)> {
        if let (Source::Charts(walk), Portion::Charts(definition)) = (&mut self.source, &self.portion)
            && *count > LONGEST_SKIP_WITHOUT_JUMP.into()
        {
            let charts = match &mut self.charts {
                Some(charts) => charts,
                none => none.insert(Charts::new(definition)?),
            };
            return charts.skip(walk, count, fuel);
        }
        if *count <= STEPS_BEFORE_DIAGRAM.into() {
            self.consider_diagram(false)?;
            return self.pass(count, fuel);
        }
        if matches!(self.source, Source::Walk(_)) && self.next_try != u64::MAX && !self.portion.is_walked()? {
            self.next_try = u64::MAX;
            self.try_diagram(usize::MAX)?;
            if matches!(self.source, Source::Walk(_)) && *count > LONGEST_SKIP.into() {
                return Err(memory_error());
            }
        }
        self.pass(count, fuel)
    }

    fn try_diagram(&mut self, states: usize) -> Result<()> {
        match self.portion.diagram_within(states) {
            Ok(Some(diagram)) => (self.source, self.next_try) = (Source::Diagram(diagram), u64::MAX),
            Ok(None) => {}
            Err(Error::Memory(_)) => self.next_try = u64::MAX,
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Passes up to `most` ideals. Returns how many, and whether the portion may have more.
    fn pass(&mut self, most: &Int, fuel: &mut u64) -> Result<(Int, bool)> {
        let before = *fuel;
        let (length, more) = match &mut self.source {
            Source::Diagram(diagram) => {
                let rest = diagram.count() - &self.rank;
                (most.min(&rest).clone(), *most < rest)
            }
            Source::Walk(walk) => walk_past(most, || walk.advance(fuel))?,
            Source::Charts(walk) => walk_past(most, || walk.advance(fuel))?,
        };
        self.steps += before - *fuel;
        self.rank += &length;
        Ok((length, more))
    }
}

/// Advances a walk past up to `most` ideals. Returns how many, and whether it may have more.
#[inline]
fn walk_past(most: &Int, mut advance: impl FnMut() -> Result<Stop>) -> Result<(Int, bool)> {
    let (most, mut length, mut stop) = (most.clamped(0, i64::MAX), 0, Stop::Found);
    while length < most && stop == Stop::Found {
        stop = advance()?;
        length += i64::from(stop == Stop::Found);
    }
    Ok((length.into(), stop != Stop::Finished))
}

impl Run {
    /// Adds the ideal of one rank in a diagram.
    pub(crate) fn push(&mut self, diagram: &Arc<Diagram>, rank: Int) {
        self.pieces.push(Piece { source: Source::Diagram(diagram.clone()), rank, length: 1 });
        self.length += 1;
    }

    /// The number of ideals.
    pub fn len(&self) -> u64 {
        self.length
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Shows each ideal to `visit`, until that breaks or fails.
    pub fn visit<E: From<Error>>(
        self,
        mut visit: impl FnMut(&mut Member) -> std::result::Result<ControlFlow<()>, E>,
    ) -> std::result::Result<ControlFlow<()>, E> {
        let mut scratch = Scratch::default();
        for Piece { source, rank, length } in self.pieces {
            let mut show = |i: u64, mut member: Member| {
                if i.is_multiple_of(1024) {
                    poll()?;
                }
                visit(&mut member)
            };
            match source {
                Source::Walk(mut walk) => {
                    let mut fuel = u64::MAX;
                    for i in 0..length {
                        walk.advance(&mut fuel)?;
                        if show(i, walk.member(&mut scratch))?.is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                }
                Source::Charts(mut walk) => {
                    let mut fuel = u64::MAX;
                    for i in 0..length {
                        walk.advance(&mut fuel)?;
                        if show(i, walk.member(&mut scratch)?)?.is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                }
                Source::Diagram(diagram) => {
                    let mut path = Path::new(&diagram, rank);
                    for i in 0..length {
                        if show(i, path.member(&mut scratch))?.is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                        path.advance();
                    }
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
