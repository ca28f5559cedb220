//! The saturated monomial ideals with one Hilbert polynomial, by a depth-first search over their primary components.
//!
//! A *chart* of level k sets k + 1 variables to 1. It sees the components of dimension above k, and the one of
//! dimension k whose prime the other variables generate. The search starts from the unit ideal and goes down the
//! levels. At each, the Hilbert polynomial tells how many monomials must be removed. The search gives each chart a
//! *share* of that number, and removes so many minimal generators there, one after another. A removal in one chart does
//! not show in the other charts of its level, so every ideal comes exactly once.
//!
//! The components of codimension 1 amount to a common *factor* of all generators, and any monomial of the right degree
//! serves. So the search leaves them out, and each ideal that it finds is multiplied by all those monomials in turn.
//!
//! | file | job |
//! | --- | --- |
//! | `shrinking` | the generators of the ideal, under removals that can be undone |
//! | `deficit` | what is still missing of the Hilbert polynomial or series, which prunes the search |
//! | `found` | the ideal just found, as its readers see it |
//! | `jump` | moves to any ideal of a block without passing those before it |
//!
//! # The order
//!
//! The charts of a level come in lex order of the variables that they keep. A chart takes the largest share first. Its
//! removals ascend by degree and then in lex order, and their lists are compared lexicographically, as in the
//! [walk](super::walk) of a block. The factor changes fastest, in descending lex order.
//!
//! Here a *block* is a stretch of ideals that differ only in the factor and in the removals at level 0, which are its
//! *points*. The charts of that level can be [counted one by one](crate::family::method::products::charts). A Hilbert
//! series ties them together, so under a series each choice of the points makes a block of its own.

mod deficit;
mod found;
mod jump;
mod shrinking;

use std::sync::Arc;

use self::deficit::Deficit;
use self::shrinking::{Mark, ONE, Row, Shrinking};
use super::walk::Stop;
use crate::error::Result;
use crate::exponents::lex_step;
use crate::family::columns::Columns;
use crate::family::define::base::Setting;
use crate::family::define::definition::Definition;
use crate::limits::Limit;
use crate::number::Int;
use crate::runtime::{poll, reserve_in};

/// The search polls once in this many removals.
const REMOVALS_PER_POLL: u32 = 32;

/// A minimal generator of the ideal in a chart: its degree there, and a monomial of the ideal that it comes from.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    degree: u32,
    row: Row,
}

/// A level that the search has begun.
#[derive(Clone, Debug)]
struct Level {
    dimension: usize,
    /// The generators of the ideal when the level began.
    generators: Vec<Row>,
    /// The first candidates of the charts that have been met, and where those of each end. Only level 0 keeps them.
    candidates: Vec<Candidate>,
    ends: Vec<usize>,
}

/// A chart that the search has begun.
#[derive(Clone, Copy, Debug)]
struct Chart {
    /// How many charts of its level come before it. It stops counting at `usize::MAX`.
    ordinal: usize,
    /// Whether no earlier chart of its level has a share.
    is_first_begun: bool,
    is_last_of_level: bool,
    share: u32,
    /// The removals for this chart and all later ones of its level.
    available: u32,
    /// Where its candidates begin in the queue, and its removals among the steps.
    first_candidate: usize,
    first_step: usize,
}

/// A removal made.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The place of its candidate in the queue.
    position: usize,
    mark: Mark,
}

/// What the search does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    /// Removes the candidate at this place in the queue.
    Remove(usize),
    /// Goes on to another chart or level, since the present chart has had its share.
    Proceed,
    /// Begins on the points of the block that it has just found.
    EnterBlock,
    /// Stops at the ideal that it has jumped to.
    Arrive,
    /// Multiplies the ideal that it has just found by the next factor.
    Multiply,
    /// Undoes the last choice.
    Back,
}

#[derive(Clone, Debug)]
pub(crate) struct ChartWalk {
    setting: Arc<Setting>,
    ideal: Shrinking,
    deficit: Deficit,
    factor: Vec<u32>,
    factor_degree: u32,
    levels: Vec<Level>,
    charts: Vec<Chart>,
    /// For each chart begun, an entry for each variable: [`ONE`] if it is set to 1, and otherwise 0.
    masks: Vec<u32>,
    /// For each chart begun, its candidates by ascending degree and then in ascending lex order.
    queue: Vec<Candidate>,
    steps: Vec<Step>,
    /// The place in the queue of the last point of the ideal just found, as long as it is not removed. A walk that only
    /// passes ideals saves nearly half its removals in this way.
    postponed: Option<usize>,
    next: Next,
    /// The ideals of the present block that have been passed. It is `None` between blocks.
    passed: Option<Int>,
    /// Counts the removals, so that the search can poll now and then.
    removals: u32,
    /// Buffers that serve one ideal after another.
    gained: Vec<Row>,
    sorted: Vec<(u64, Row)>,
    flat: Vec<u32>,
    /// The ideal just found, once it has been read.
    found: Option<Columns>,
}

impl ChartWalk {
    /// A position before the first ideal. If the members of the family need not be saturated, the walk finds the
    /// saturated ideals whose Hilbert functions are nowhere larger than theirs.
    pub(crate) fn new(definition: &Definition) -> Result<Self> {
        let Definition { setting, polynomial, bounds } = definition;
        let (width, hidden) = (setting.ring.width(), setting.hidden());
        let coordinates = polynomial.as_ref().map_or(&[][..], |p| &p.coordinates()[hidden..]);
        let mut deficit = Deficit::new(coordinates, bounds.series.as_ref(), hidden)?;
        let (mut factor, mut level) = (vec![0; width], coordinates.len() - 1);
        if coordinates.len() + 1 == width {
            factor[0] = Limit::Expansions.check(coordinates[level].clamped(0, i64::MAX))? as u32;
            deficit.set_factor(factor[0])?;
            level = level.saturating_sub(1);
        }
        let has_ideals = coordinates.len() < width && deficit.is_within_series(level)?;
        Ok(Self {
            setting: setting.clone(),
            ideal: Shrinking::new(width),
            deficit,
            factor_degree: factor[0],
            factor,
            levels: Vec::new(),
            charts: Vec::new(),
            masks: Vec::new(),
            queue: Vec::new(),
            steps: Vec::new(),
            next: if has_ideals { Next::Proceed } else { Next::Back },
            postponed: None,
            passed: None,
            removals: 0,
            gained: Vec::new(),
            sorted: Vec::new(),
            flat: Vec::new(),
            found: None,
        })
    }

    /// Moves to the next ideal. Each choice that is undone costs one unit of `fuel`.
    #[inline]
    pub(crate) fn advance(&mut self, fuel: &mut u64) -> Result<Stop> {
        self.search(fuel, false)
    }

    /// Leaves the present block, and stops before the first ideal of the next.
    pub(crate) fn next_block(&mut self, fuel: &mut u64) -> Result<Stop> {
        self.leave_block();
        self.search(fuel, true)
    }

    /// Passes over the rest of the present block, if there is one.
    pub(crate) fn leave_block(&mut self) {
        if self.passed.take().is_some() {
            self.put_points_back();
            self.reset_factor();
            self.next = Next::Back;
        }
    }

    fn search(&mut self, fuel: &mut u64, stops_at_block: bool) -> Result<Stop> {
        self.found = None;
        loop {
            match self.next {
                Next::Remove(position) if position >= self.queue.len() => self.next = Next::Back,
                Next::Remove(position) if self.lacks_one_point() => {
                    self.postponed = Some(position);
                    break;
                }
                Next::Remove(position) => self.next = self.remove(position)?,
                Next::Proceed if self.charts.last().is_some_and(|chart| chart.available > chart.share) => {
                    self.next = self.begin_following_chart()?;
                }
                Next::Proceed if self.is_among_points() => break,
                Next::Proceed => {
                    self.next = self.begin_lower_level()?;
                    if stops_at_block && self.next == Next::EnterBlock {
                        return Ok(Stop::Found);
                    }
                }
                Next::EnterBlock => match self.points()? {
                    0 => break,
                    points => self.next = self.begin_level(0, points)?,
                },
                Next::Arrive => break,
                Next::Multiply | Next::Back if *fuel == 0 => return Ok(Stop::OutOfFuel),
                Next::Multiply => {
                    *fuel -= 1;
                    if self.factor_degree > 0 && lex_step(&mut self.factor) {
                        break;
                    }
                    self.reset_factor();
                    self.next = Next::Back;
                }
                Next::Back => {
                    *fuel -= 1;
                    let Some(next) = self.back()? else { return Ok(Stop::Finished) };
                    self.next = next;
                }
            }
        }
        self.next = Next::Multiply;
        self.passed.iter_mut().for_each(|passed| *passed += &Int::ONE);
        Ok(Stop::Found)
    }

    /// Whether the present chart is one of those that hold the points of a block.
    #[inline]
    fn is_among_points(&self) -> bool {
        !self.deficit.has_series() && self.levels.last().is_some_and(|level| level.dimension == 0)
    }

    #[inline]
    fn lacks_one_point(&self) -> bool {
        let is_last = |chart: &Chart| self.steps.len() + 1 == chart.first_step + chart.available as usize;
        self.charts.last().is_some_and(is_last) && self.is_among_points()
    }

    #[inline]
    fn mask_start(&self) -> usize {
        self.masks.len() - self.factor.len()
    }

    fn reset_factor(&mut self) {
        if self.factor_degree > 0 {
            self.factor.fill(0);
            self.factor[0] = self.factor_degree;
        }
    }

    /// A number of removals, within the limit. Each raises the top degree by 1 at most, so the degrees are within it
    /// too.
    fn checked(&self, removals: &Int) -> Result<u32> {
        let removals = Limit::Expansions.check(removals.clamped(0, i64::MAX))?;
        Limit::Expansions.check(removals + u64::from(self.ideal.top_degree() + self.factor_degree))?;
        Ok(removals as u32)
    }

    /// Goes down to the next level at which there is anything to remove, or to the start of a block.
    fn begin_lower_level(&mut self) -> Result<Next> {
        let needed = self.deficit.needed();
        let below = self.levels.last().map_or(needed.len(), |level| level.dimension);
        match needed[..below].iter().rposition(|needed| !needed.is_zero()) {
            Some(level) if level > 0 || self.deficit.has_series() => {
                self.begin_level(level, self.checked(&needed[level])?)
            }
            _ => {
                self.passed = Some(Int::ZERO);
                Ok(Next::EnterBlock)
            }
        }
    }

    fn begin_level(&mut self, dimension: usize, available: u32) -> Result<Next> {
        let (generators, width) = (self.ideal.generators().to_vec(), self.factor.len());
        self.levels.push(Level { dimension, generators, candidates: Vec::new(), ends: Vec::new() });
        self.masks.extend((0..width).map(|variable| if variable + dimension + 1 < width { 0 } else { ONE }));
        self.begin_chart(0, true, available)
    }

    /// Gives what the present chart has left of its level's removals to the charts after it.
    #[inline]
    fn begin_following_chart(&mut self) -> Result<Next> {
        let (chart, start) = (self.charts[self.charts.len() - 1], self.mask_start());
        reserve_in(&mut self.masks, self.factor.len())?;
        self.masks.extend_from_within(start..);
        next_permutation(&mut self.masks[start + self.factor.len()..]);
        self.begin_chart(chart.ordinal.saturating_add(1), false, chart.available - chart.share)
    }

    /// Replaces the present chart, which has made no removal, by the one after it.
    #[inline]
    fn pass_chart(&mut self, chart: Chart) -> Result<Next> {
        let start = self.mask_start();
        next_permutation(&mut self.masks[start..]);
        self.queue.truncate(chart.first_candidate);
        self.charts.pop();
        self.begin_chart(chart.ordinal.saturating_add(1), chart.is_first_begun, chart.available)
    }

    /// Begins the chart whose mask is the last.
    #[inline]
    fn begin_chart(&mut self, ordinal: usize, is_first_begun: bool, available: u32) -> Result<Next> {
        let (mask, first_candidate) = (&self.masks[self.masks.len() - self.factor.len()..], self.queue.len());
        let last = self.levels.len() - 1;
        let level = &mut self.levels[last];
        reserve_in(&mut self.queue, level.generators.len())?;
        if let Some(&end) = level.ends.get(ordinal) {
            let start = ordinal.checked_sub(1).map_or(0, |before| level.ends[before]);
            self.queue.extend_from_slice(&level.candidates[start..end]);
        } else {
            poll()?;
            list_candidates(&self.ideal, &level.generators, mask, &mut self.queue);
            if level.dimension == 0 {
                level.candidates.extend_from_slice(&self.queue[first_candidate..]);
                level.ends.push(level.candidates.len());
            }
        }
        let is_last_of_level = mask[..=level.dimension].iter().all(|&entry| entry == ONE);
        let (share, first_step) = (available, self.steps.len());
        self.charts.push(Chart {
            ordinal,
            is_first_begun,
            is_last_of_level,
            share,
            available,
            first_candidate,
            first_step,
        });
        Ok(Next::Remove(first_candidate))
    }

    /// Removes the candidate at this place in the queue.
    #[inline]
    fn remove(&mut self, position: usize) -> Result<Next> {
        let Candidate { degree, row } = self.queue[position];
        self.removals = self.removals.wrapping_add(1);
        if self.removals.is_multiple_of(REMOVALS_PER_POLL) {
            poll()?;
        }
        let (chart, mask) = (self.charts[self.charts.len() - 1], &self.masks[self.mask_start()..]);
        self.gained.clear();
        let mark = self.ideal.remove(row, mask, &mut self.gained)?;
        reserve_in(&mut self.steps, 1)?;
        self.steps.push(Step { position, mark });
        if !self.is_among_points() {
            let level = self.levels[self.levels.len() - 1].dimension;
            if !self.deficit.add(&self.ideal, mark, level, &self.setting.ring)? {
                return Ok(Next::Back);
            }
        }
        if self.steps.len() - chart.first_step == chart.share as usize {
            return Ok(Next::Proceed);
        }
        reserve_in(&mut self.queue, self.gained.len())?;
        for &row in &self.gained {
            let is_earlier = |other: &Candidate| {
                other.degree.cmp(&(degree + 1)).then_with(|| self.ideal.compare_in_chart(other.row, row, mask)).is_lt()
            };
            let place = position + 1 + self.queue[position + 1..].partition_point(is_earlier);
            self.queue.insert(place, Candidate { degree: degree + 1, row });
        }
        Ok(Next::Remove(position + 1))
    }

    /// Undoes the last choice, and gives the next alternative to it. It is `None` if no choice is left.
    #[inline]
    fn back(&mut self) -> Result<Option<Next>> {
        if let Some(position) = self.postponed.take() {
            return Ok(Some(Next::Remove(position + 1)));
        } else if !self.is_among_points() {
            self.passed = None;
        }
        let Some(chart) = self.charts.last_mut() else { return Ok(None) };
        let (first_step, first_candidate) = (chart.first_step, chart.first_candidate);
        Ok(Some(if self.steps.len() > first_step {
            Next::Remove(self.undo_step() + 1)
        } else if chart.is_last_of_level {
            self.end_chart();
            Next::Back
        } else if chart.share > 1 {
            chart.share -= 1;
            Next::Remove(first_candidate)
        } else {
            let chart = *chart;
            self.pass_chart(chart)?
        }))
    }

    /// Takes back the last removal, and returns its place in the queue.
    #[inline]
    fn undo_step(&mut self) -> usize {
        let Step { position, mark } = self.steps[self.steps.len() - 1];
        self.steps.pop();
        self.ideal.undo(mark);
        if !self.is_among_points() {
            self.deficit.undo(self.levels[self.levels.len() - 1].dimension);
        }
        let mut kept = position + 1;
        for place in position + 1..self.queue.len() {
            self.queue[kept] = self.queue[place];
            kept += usize::from(self.queue[place].row < mark.rows);
        }
        self.queue.truncate(kept);
        position
    }

    /// Drops the present chart, which has made no removal, and its level if no other chart of that is begun.
    #[inline]
    fn end_chart(&mut self) {
        let Some(chart) = self.charts.pop() else { return };
        self.masks.truncate(self.mask_start());
        self.queue.truncate(chart.first_candidate);
        if chart.is_first_begun {
            self.levels.pop();
        }
    }

    fn put_points_back(&mut self) {
        self.postponed = None;
        while self.is_among_points() {
            while self.charts.last().is_some_and(|chart| self.steps.len() > chart.first_step) {
                self.undo_step();
            }
            self.end_chart();
        }
    }
}

/// Appends to `queue` the minimal generators in a chart of the ideal with these generators, in the order of removal.
fn list_candidates(ideal: &Shrinking, generators: &[Row], mask: &[u32], queue: &mut Vec<Candidate>) {
    let start = queue.len();
    queue.extend(generators.iter().map(|&row| Candidate { degree: ideal.in_chart(row, mask).sum(), row }));
    let order =
        |a: &Candidate, b: &Candidate| a.degree.cmp(&b.degree).then_with(|| ideal.compare_in_chart(a.row, b.row, mask));
    queue[start..].sort_unstable_by(order);
    let mut end = start;
    for place in start..queue.len() {
        let candidate = queue[place];
        let divides = |other: &Candidate| {
            ideal.in_chart(other.row, mask).zip(ideal.exponents(candidate.row)).all(|(a, &b)| a <= b)
        };
        if !queue[start..end].iter().any(divides) {
            queue[end] = candidate;
            end += 1;
        }
    }
    queue.truncate(end);
}

/// Moves to the next arrangement of the same entries in lex order. It must not be the last.
#[inline]
fn next_permutation(mask: &mut [u32]) {
    let Some(pivot) = mask.windows(2).rposition(|pair| pair[0] < pair[1]) else { return };
    let larger = mask.iter().rposition(|&entry| entry > mask[pivot]).unwrap_or(pivot);
    mask.swap(pivot, larger);
    mask[pivot + 1..].reverse();
}
