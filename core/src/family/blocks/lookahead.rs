//! Pruning for the upper levels, which list the double saturations.
//!
//! Each removal at an upper level changes the number of expansions owed at all lower ones. Of all ways
//! to finish a level, removing one monomial in each degree from the top on leaves the smallest Hilbert
//! function, here and at every level below. So a partial choice leads to an ideal exactly when that
//! greedy completion owes no negative number anywhere, and without bounds the walk has no dead end.
//!
//! A bound on the regularity rules out the greedy completion, and the [minimal functions](super::minimal) take over.

use std::sync::Arc;

use super::minimal::{MinimalFunctions, Prospect};
use crate::error::Result;
use crate::family::columns::fences::Reach;
use crate::family::columns::quota::{Window, Windows};
use crate::family::define::base::Base;
use crate::family::define::bounds::Bounds;
use crate::hilbert::{add_run, running_sums, taylor_term};
use crate::number::Int;
use crate::runtime::poll;

/// The state at the start of a degree.
struct Mark {
    degree: u32,
    remaining: u32,
    /// Expansions owed at each level up to this one.
    owed: Vec<Int>,
    /// Iterated sums of the removals by degree, had this degree none. The last is what this level has
    /// added to the Hilbert function, and the one before it to the difference.
    sums: Vec<Int>,
}

pub(crate) struct Lookahead {
    level: usize,
    /// The regularity of the ideal that this level starts from.
    top: u32,
    deadline: Option<i64>,
    size: u32,
    /// Empty in a free setting, where nothing is owed.
    owed: Vec<Int>,
    prospect: Option<Prospect>,
    /// By degree, how much may yet be added to the Hilbert function and to its difference.
    slack: Vec<[Option<Int>; 2]>,
    marks: Vec<Mark>,
}

impl Lookahead {
    /// For the removals within `reach` at `level`, where the base owes `owed` up to that level.
    pub(crate) fn new(
        bounds: &Bounds,
        reach: Reach,
        level: usize,
        owed: Vec<Int>,
        minimal: Option<&Arc<MinimalFunctions>>,
    ) -> Result<Self> {
        let Reach { base, size, end, .. } = reach;
        Ok(Self {
            level,
            top: base.top_degree() as u32,
            deadline: bounds.regularity.high,
            size,
            owed,
            prospect: minimal.map(|minimal| Prospect::new(minimal, base, level)).transpose()?,
            slack: slack(bounds, base, end.max(1) as usize)?,
            marks: Vec::new(),
        })
    }

    fn after(&self, mark: &Mark, removed: u32) -> Result<Vec<Int>> {
        let mut owed = mark.owed.clone();
        taylor_term(&mut owed, self.level, mark.degree.into(), &(-i64::from(removed)).into())?;
        Ok(owed)
    }

    /// Whether the search can come to an ideal after this many removals in the degree of `mark`.
    fn can_finish(&mut self, mark: &Mark, removed: u32) -> Result<bool> {
        if self.owed.is_empty() {
            return Ok(true);
        }
        if let Some(prospect) = &mut self.prospect {
            let totals = self.marks.iter().chain([mark]).map(|mark| (mark.degree, self.size - mark.remaining));
            if !prospect.allows(totals, removed) {
                return Ok(false);
            }
        }
        let mut owed = self.after(mark, removed)?;
        let mut reached = Int::from(self.top.max(mark.degree + 1));
        for level in (1..=self.level).rev() {
            let end = &reached + &owed[level];
            add_run(&mut owed, level, &end, &reached)?;
            if owed[level - 1].is_negative() {
                return Ok(false);
            }
            reached = end;
        }
        Ok(true)
    }

    fn mark(&self, degree: u32, remaining: u32) -> Result<Mark> {
        let tracked = (degree as usize) < self.slack.len();
        let Some(last) = self.marks.last() else {
            let sums = vec![Int::ZERO; if tracked { self.level + 1 } else { 0 }];
            return Ok(Mark { degree, remaining, owed: self.owed.clone(), sums });
        };
        let removed = last.remaining - remaining;
        let mut sums = Vec::new();
        if tracked {
            sums.extend(last.sums.iter().map(|sum| sum + &removed.into()));
            (last.degree..degree).for_each(|_| running_sums(&mut sums));
        }
        Ok(Mark { degree, remaining, owed: self.after(last, removed)?, sums })
    }
}

impl Windows for Lookahead {
    fn window(&mut self, depth: usize, _: u32, degree: u32, remaining: u32) -> Result<Option<Window>> {
        poll()?;
        if self.deadline.is_some_and(|deadline| i64::from(degree) >= deadline) {
            return Ok(None);
        }
        self.marks.truncate(depth);
        let mark = self.mark(degree, remaining)?;
        let mut most = i64::from(remaining);
        for (slack, added) in self.slack.get(degree as usize).into_iter().flatten().zip(mark.sums.iter().rev()) {
            most = slack.as_ref().map_or(most, |slack| (slack - added).clamped(-1, most));
        }
        let Ok(mut most) = u32::try_from(most) else { return Ok(None) };
        let least = self.prospect.as_ref().map_or(Some(0), |prospect| prospect.least(degree, self.size - remaining));
        let Some(least) = least.filter(|&least| least <= most) else { return Ok(None) };
        if self.prospect.is_some() && !self.can_finish(&mark, least)? {
            return Ok(None);
        }
        // More removals in a low degree leave less owed below, so the feasible counts start at the least.
        let mut feasible = least;
        while feasible < most {
            let trial = (2 * feasible + 1).min((feasible + most).div_ceil(2));
            if self.can_finish(&mark, trial)? { feasible = trial } else { most = trial - 1 }
        }
        self.marks.push(mark);
        Ok(Some((least, feasible)))
    }

    fn is_past(&self, degree: u32, remaining: u32) -> bool {
        degree as usize >= self.slack.len()
            && self.deadline.is_none_or(|deadline| i64::from(degree + remaining) <= deadline)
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
