//! Pruning for the upper [levels](super::levels), which list the double saturations.
//!
//! Each removal at an upper level changes the number of removals that are missing at all lower ones. Of all ways to
//! finish a level, removing one monomial in each degree from the top on leaves the smallest Hilbert function, here and
//! at every level below. So a partial choice leads to an ideal exactly when that greedy completion needs a negative
//! number of removals nowhere, and without bounds the walk has no dead end.
//!
//! A bound on the regularity rules out the greedy completion, and the [minimal functions](super::minimal) take over.

use std::sync::Arc;

use super::minimal::{LevelBounds, MinimalFunctions};
use crate::error::Result;
use crate::family::columns::fences::Reach;
use crate::family::columns::quota::{Window, Windows};
use crate::family::define::base::Base;
use crate::family::define::bounds::Bounds;
use crate::hilbert::{add_run, running_sums, taylor_term};
use crate::number::Int;
use crate::runtime::poll;

/// The state at the start of a degree.
struct DegreeStart {
    degree: u32,
    remaining: u32,
    /// The removals missing at each level up to this one.
    missing: Vec<Int>,
    /// The iterated running sums of the numbers of removals in the lower degrees. The last is what those add to the
    /// Hilbert function in this degree, and the one before it is what they add to its difference.
    sums: Vec<Int>,
}

pub(crate) struct Lookahead {
    level: usize,
    /// The regularity of the ideal that this level starts from.
    top: u32,
    /// The bound on the regularity. Nothing is removed in this degree or a higher one.
    end_degree: Option<i64>,
    size: u32,
    /// The removals missing at each level when this one began. It is empty if any Hilbert polynomial will do.
    missing: Vec<Int>,
    level_bounds: Option<LevelBounds>,
    /// By degree, how much may yet be added to the Hilbert function and to its difference.
    slack: Vec<[Option<Int>; 2]>,
    starts: Vec<DegreeStart>,
}

impl Lookahead {
    /// For the removals within `reach` at `level`, when so many are `missing` at each level up to that one.
    pub(crate) fn new(
        bounds: &Bounds,
        reach: Reach,
        level: usize,
        missing: Vec<Int>,
        minimal: Option<&Arc<MinimalFunctions>>,
    ) -> Result<Self> {
        let Reach { base, size, end, .. } = reach;
        Ok(Self {
            level,
            top: base.top_degree() as u32,
            end_degree: bounds.regularity.high,
            size,
            missing,
            level_bounds: minimal.map(|minimal| LevelBounds::new(minimal, base, level)).transpose()?,
            slack: slack(bounds, base, end.max(1) as usize)?,
            starts: Vec::new(),
        })
    }

    fn after(&self, start: &DegreeStart, removed: u32) -> Result<Vec<Int>> {
        let mut missing = start.missing.clone();
        taylor_term(&mut missing, self.level, start.degree.into(), &(-i64::from(removed)).into())?;
        Ok(missing)
    }

    /// Whether the search can come to an ideal after this many removals in the degree of `start`.
    fn can_finish(&mut self, start: &DegreeStart, removed: u32) -> Result<bool> {
        if self.missing.is_empty() {
            return Ok(true);
        }
        if let Some(level_bounds) = &mut self.level_bounds {
            let totals = self.starts.iter().chain([start]).map(|start| (start.degree, self.size - start.remaining));
            if !level_bounds.allows(totals, removed) {
                return Ok(false);
            }
        }
        let mut missing = self.after(start, removed)?;
        let mut reached = Int::from(self.top.max(start.degree + 1));
        for level in (1..=self.level).rev() {
            let end = &reached + &missing[level];
            add_run(&mut missing, level, &end, &reached)?;
            if missing[level - 1].is_negative() {
                return Ok(false);
            }
            reached = end;
        }
        Ok(true)
    }

    fn start(&self, degree: u32, remaining: u32) -> Result<DegreeStart> {
        let tracked = (degree as usize) < self.slack.len();
        let Some(last) = self.starts.last() else {
            let sums = vec![Int::ZERO; if tracked { self.level + 1 } else { 0 }];
            return Ok(DegreeStart { degree, remaining, missing: self.missing.clone(), sums });
        };
        let removed = last.remaining - remaining;
        let mut sums = Vec::new();
        if tracked {
            sums.extend(last.sums.iter().map(|sum| sum + &removed.into()));
            (last.degree..degree).for_each(|_| running_sums(&mut sums));
        }
        Ok(DegreeStart { degree, remaining, missing: self.after(last, removed)?, sums })
    }
}

impl Windows for Lookahead {
    fn window(&mut self, depth: usize, _: u32, degree: u32, remaining: u32) -> Result<Option<Window>> {
        poll()?;
        if self.end_degree.is_some_and(|end_degree| i64::from(degree) >= end_degree) {
            return Ok(None);
        }
        self.starts.truncate(depth);
        let start = self.start(degree, remaining)?;
        let mut most = i64::from(remaining);
        for (slack, added) in self.slack.get(degree as usize).into_iter().flatten().zip(start.sums.iter().rev()) {
            most = slack.as_ref().map_or(most, |slack| (slack - added).clamped(-1, most));
        }
        let Ok(mut most) = u32::try_from(most) else { return Ok(None) };
        let least = self
            .level_bounds
            .as_ref()
            .map_or(Some(0), |level_bounds| level_bounds.least(degree, self.size - remaining));
        let Some(least) = least.filter(|&least| least <= most) else { return Ok(None) };
        if self.level_bounds.is_some() && !self.can_finish(&start, least)? {
            return Ok(None);
        }
        // More removals in a low degree leave fewer for the lower levels, so the feasible counts are the first few.
        let mut feasible = least;
        while feasible < most {
            let trial = (2 * feasible + 1).min((feasible + most).div_ceil(2));
            if self.can_finish(&start, trial)? { feasible = trial } else { most = trial - 1 }
        }
        self.starts.push(start);
        Ok(Some((least, feasible)))
    }

    fn is_past(&self, degree: u32, remaining: u32) -> bool {
        degree as usize >= self.slack.len()
            && self.end_degree.is_none_or(|end_degree| i64::from(degree + remaining) <= end_degree)
    }

    fn may_end(&self, _: u32, _: u32) -> bool {
        true
    }
}

/// Upper bounds less the base's own values, in the degrees below `end`. What an upper level adds never
/// falls with the degree, so a bound also holds in all degrees before its own.
fn slack(bounds: &Bounds, base: &Base, end: usize) -> Result<Vec<[Option<Int>; 2]>> {
    fn lower(slot: &mut Option<Int>, value: Option<Int>) {
        *slot = slot.take().into_iter().chain(value).min();
    }
    let mut slack = Vec::new();
    if let Some(series) = &bounds.series {
        let (mut wanted, mut before) = (series.values(0)?, Int::ZERO);
        for value in base.hilbert_values(end, 0)? {
            let spare = &wanted.next_value() - &value;
            slack.push([Some(spare.clone()), Some(&spare - &before)]);
            before = spare;
        }
    }
    for bound in bounds.hilbert.iter() {
        let Some(high) = bound.interval.high else { continue };
        let degree = (bound.degree as usize).min(end - 1);
        slack.resize(slack.len().max(degree + 1), [None, None]);
        lower(&mut slack[degree][usize::from(bound.difference)], Some(&Int::from(high) - &bound.value_for(base)?));
    }
    for degree in (1..slack.len()).rev() {
        for (kind, later) in slack[degree].clone().into_iter().enumerate() {
            lower(&mut slack[degree - 1][kind], later);
        }
    }
    Ok(slack)
}
