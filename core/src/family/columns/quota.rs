//! Bounds, restated for one block as how many monomials may be removed in each degree.
//!
//! Removing a monomial of degree e adds 1 to the Hilbert function from e on, and makes the regularity at
//! least e + 1. So every bound limits either the removals in one degree or their running total.
//!
//! A block removes exactly `size` monomials. Where any Hilbert polynomial will do, the block is *free*: it removes any
//! number below some degree, and its `size` is more than it can ever remove.

use super::fences::{Fences, Reach};
use crate::error::Result;
use crate::exponents::degree;
use crate::family::define::base::Base;
use crate::family::define::bounds::{Bounds, Interval};
use crate::number::{Int, binomial};
use crate::runtime::reserve_in;

/// [`Quota::can_be_met`] follows the bounds degree by degree if they end within this many degrees, and otherwise only for
/// the first few. It is asked for each state of a diagram, so following them all would take quadratic time in a family
/// with a single ideal of a high regularity.
const MOST_DEGREES_FOLLOWED: usize = 256;
const FIRST_DEGREES_FOLLOWED: usize = 8;

/// The least and the most monomials to remove in one degree.
pub(crate) type Window = (u32, u32);

/// The bounds on the number of removals in each degree, as a walk consults them.
pub(crate) trait Windows {
    /// The window for `degree`, with `remaining` removals to go and `depth` degrees begun before it.
    /// Nothing is removed in the degrees from `idle_from` up to it. `None` marks a dead end.
    fn window(&mut self, depth: usize, idle_from: u32, degree: u32, remaining: u32) -> Result<Option<Window>>;

    /// Whether every way to make the `remaining` removals from `degree` on meets the bounds.
    fn is_past(&self, degree: u32, remaining: u32) -> bool;

    /// Whether a free search may remove nothing from `degree` on.
    fn may_end(&self, degree: u32, remaining: u32) -> bool;
}

/// The bounds in one degree. A pair is the least and the greatest number allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DegreeBounds {
    /// The removals in this degree.
    pub(crate) step: (i64, i64),
    /// The removals up to and including this degree.
    pub(crate) total: (i64, i64),
    /// The largest lower bound on a step from this degree on.
    pub(crate) later_step: i64,
    /// The first degree from this one on in which something must be removed, or `u32::MAX`.
    next_required: u32,
}

/// How many monomials a block may remove in each degree.
#[derive(Clone, Debug)]
pub(crate) struct Quota {
    size: u32,
    /// The degrees past its end have no bounds.
    by_degree: Vec<DegreeBounds>,
    /// From this degree on, only `end_degree` matters.
    unbounded_from: u32,
    /// Everything is removed in degrees below this one.
    end_degree: Option<u32>,
    is_free: bool,
}

impl Quota {
    /// The quota for the removals within `reach`, or `None` if the bounds cannot be met.
    pub(crate) fn new(bounds: &Bounds, fences: &Fences, reach: Reach) -> Result<Option<Self>> {
        let Reach { base, size, .. } = reach;
        let is_free = base.setting().is_free && size > 0;
        let mut quota = Self { size, by_degree: Vec::new(), unbounded_from: 0, end_degree: None, is_free };
        let (top, size) = (base.top_degree() as i64, i64::from(size));
        // No monomial of this degree or higher can be removed, and no ideal has a larger regularity.
        let end = if is_free { reach.end as i64 } else { top + size };
        let Interval { low, high } = bounds.regularity;
        if high.is_some_and(|high| high < top) || low.is_some_and(|low| low > end) {
            return Ok(None);
        }
        match low {
            Some(low) if is_free && low > top => quota.require(low - 1, 1)?,
            Some(low) if low > top.max(1) => quota.at(low - 2)?.total.1 = size - 1,
            _ => {}
        }
        if !quota.bound_hilbert_function(bounds, base, end)? {
            return Ok(None);
        }
        for (degree, forced) in (0..).zip(fences.forced_by_degree()) {
            quota.require(degree, forced.into())?;
        }
        if bounds.almost_lex {
            quota.bound_segments(fences, reach)?;
        }
        if !is_free {
            quota.limit_growth(top)?;
        }
        quota.unbounded_from = quota.by_degree.len() as u32;
        match high.filter(|&high| high < end) {
            _ if is_free => quota.end_degree = Some(end as u32),
            Some(0) => return Ok(None),
            Some(high) => {
                let total = &mut quota.at(high - 1)?.total;
                total.0 = total.0.max(size);
                quota.end_degree = Some(high as u32);
            }
            None => {}
        }
        Ok(quota.propagate().then_some(quota))
    }

    /// Applies the bounds on the Hilbert function and series. It returns false if they plainly cannot be met.
    fn bound_hilbert_function(&mut self, bounds: &Bounds, base: &Base, end: i64) -> Result<bool> {
        let size = i64::from(self.size);
        for bound in bounds.hilbert.iter() {
            let (value, degree) = (bound.value_for(base)?, i64::from(bound.degree));
            if bound.difference && degree < end {
                narrow(&mut self.at(degree)?.step, bound.interval, &value);
            } else if !bound.difference && (degree < end || self.is_free) {
                narrow(&mut self.at(degree.min(end - 1))?.total, bound.interval, &value);
            } else if !bound.interval.holds(&(&value + &Int::from(if bound.difference { 0 } else { size }))) {
                return Ok(false);
            }
        }
        let Some(series) = &bounds.series else { return Ok(true) };
        let (settled, regular) = (base.settled_degree()?, series.regular_from());
        if regular > settled.max(end as u64) {
            return Ok(false);
        }
        let mut wanted = series.values(0)?;
        for (degree, value) in (0..).zip(base.hilbert_values(settled.max(regular) as usize + 1, 0)?) {
            let removed = Some((&wanted.next_value() - &value).clamped(-1, size + 1));
            narrow(&mut self.at(degree)?.total, Interval { low: removed, high: removed }, &Int::ZERO);
        }
        Ok(true)
    }

    /// An almost lexsegment ideal loses a lex-last segment in each degree, so its fences are bounds on their lengths.
    fn bound_segments(&mut self, fences: &Fences, reach: Reach) -> Result<()> {
        let size = i64::from(self.size);
        let cells_after = |column: &[u32], degree: u32| -> Result<i64> {
            let outside = reach.base.hilbert_value(degree.into(), 1)?;
            Ok((&lex_rank(&column[..reach.raised], degree)? - &outside).clamped(0, size))
        };
        for (column, fence) in fences.all() {
            for degree in degree(column) as u32..fence.floor {
                self.require(degree.into(), cells_after(column, degree)? + 1)?;
            }
            if u64::from(fence.cap) < reach.end {
                let step = &mut self.at(fence.cap.into())?.step;
                step.1 = step.1.min(cells_after(column, fence.cap)?);
            }
        }
        Ok(())
    }

    /// Requires at least this many removals in `degree`.
    fn require(&mut self, degree: i64, least: i64) -> Result<()> {
        let step = &mut self.at(degree)?.step;
        step.0 = step.0.max(least);
        Ok(())
    }

    fn at(&mut self, degree: i64) -> Result<&mut DegreeBounds> {
        let (degree, any) = (degree as usize, (0, i64::from(self.size)));
        if let Some(more) = (degree + 1).checked_sub(self.by_degree.len()) {
            reserve_in(&mut self.by_degree, more)?;
            self.by_degree
                .resize(degree + 1, DegreeBounds { step: any, total: any, later_step: 0, next_required: u32::MAX });
        }
        Ok(&mut self.by_degree[degree])
    }

    /// Past the base's regularity `top`, nothing is removed after a degree with no removal, and by
    /// Macaulay's theorem up to d - top removals in degree d allow no more than that in the next.
    fn limit_growth(&mut self, top: i64) -> Result<()> {
        let size = i64::from(self.size);
        if let Some(unfinished) = self.by_degree.iter().rposition(|bounds| bounds.total.1 < size)
            && unfinished as i64 + 1 >= top
        {
            self.require(unfinished as i64 + 1, 1)?;
        }
        for degree in (top as usize + 1..self.by_degree.len()).rev() {
            let least = self.by_degree[degree].step.0.min(degree as i64 - top);
            self.by_degree[degree - 1].step.0 = self.by_degree[degree - 1].step.0.max(least);
        }
        Ok(())
    }

    /// Tightens the bounds of each degree by those of its neighbours, and tells whether they can still be met.
    fn propagate(&mut self) -> bool {
        let mut before = (0, 0);
        for DegreeBounds { step, total, .. } in &mut self.by_degree {
            *total = (total.0.max(before.0 + step.0), total.1.min(before.1 + step.1));
            *step = (step.0.max(total.0 - before.1), step.1.min(total.1 - before.0));
            if total.0 > total.1 || step.0 > step.1 {
                return false;
            }
            before = *total;
        }
        let (mut after, mut later_step, mut next_required) = ((0, i64::from(self.size)), 0, u32::MAX);
        for (degree, bounds) in self.by_degree.iter_mut().enumerate().rev() {
            let DegreeBounds { step, total, .. } = *bounds;
            bounds.total = (total.0.max(after.0), total.1.min(after.1));
            later_step = later_step.max(step.0);
            next_required = if step.0 > 0 { degree as u32 } else { next_required };
            (bounds.later_step, bounds.next_required) = (later_step, next_required);
            after = (bounds.total.0 - step.1, bounds.total.1 - step.0);
        }
        true
    }

    pub(crate) fn size(&self) -> u32 {
        self.size
    }

    pub(crate) fn is_free(&self) -> bool {
        self.is_free
    }

    /// The bounds of each degree from this one on.
    pub(crate) fn from(&self, degree: u32) -> &[DegreeBounds] {
        self.by_degree.get(degree as usize..).unwrap_or_default()
    }

    /// Whether any bound holds at all.
    pub(crate) fn binds(&self) -> bool {
        !self.by_degree.is_empty()
    }

    /// Whether everything must be removed before `degree`.
    pub(crate) fn is_over(&self, degree: u32) -> bool {
        if self.is_free {
            return self.end_degree.is_some_and(|end_degree| degree >= end_degree);
        }
        self.by_degree.last().is_some_and(|last| last.total.0 == self.size.into()) && self.from(degree).is_empty()
    }

    /// Whether the lower bounds from `degree` on may still be met after `total` removals, if no degree has more
    /// monomials to remove than `available` says. That number must not fall as the degree rises.
    #[inline]
    pub(crate) fn can_be_met(&self, degree: u32, mut total: i64, available: impl Fn(u32) -> u32) -> bool {
        let (later, size) = (self.from(degree), i64::from(self.size));
        let followed = if later.len() <= MOST_DEGREES_FOLLOWED { later.len() } else { FIRST_DEGREES_FOLLOWED };
        let (near, far) = later.split_at(followed);
        for (degree, bounds) in (degree..).zip(near) {
            let step = i64::from(available(degree));
            total = bounds.total.1.min(total + step.min(bounds.step.1));
            if step < bounds.step.0 || total < bounds.total.0 {
                return false;
            } else if total == size && step >= bounds.later_step {
                return true;
            }
        }
        let (Some(first), Some(last)) = (far.first(), far.last()) else { return true };
        let step = i64::from(available(self.by_degree.len() as u32 - 1));
        step >= first.later_step && total + step * far.len() as i64 >= last.total.0
    }

    /// The window for `degree`, if nothing is removed in the degrees from `idle_from` up to it.
    #[inline]
    pub(crate) fn window_after(&self, idle_from: u32, degree: u32, remaining: u32) -> Option<Window> {
        if idle_from as usize >= self.by_degree.len() {
            return Some((0, remaining));
        }
        let used = i64::from(self.size - remaining);
        let window = |bounds: &DegreeBounds| {
            (bounds.step.0.max(bounds.total.0 - used), bounds.step.1.min(bounds.total.1 - used))
        };
        if degree > idle_from {
            // Both bounds on the total rise with the degree, so the two ends of the idle degrees decide.
            let first = &self.by_degree[idle_from as usize];
            let last = &self.by_degree[(degree as usize).min(self.by_degree.len()) - 1];
            if first.next_required < degree || used < last.total.0 || used > first.total.1 {
                return None;
            }
        }
        let (low, high) = self.from(degree).first().map_or((0, remaining.into()), window);
        (low <= high).then_some((low as u32, high as u32))
    }
}

impl Windows for Quota {
    #[inline(always)]
    fn window(&mut self, _: usize, idle_from: u32, degree: u32, remaining: u32) -> Result<Option<Window>> {
        if self.is_free && self.is_over(degree) {
            return Ok(None);
        }
        Ok(self.window_after(idle_from, degree, remaining))
    }

    #[inline]
    fn is_past(&self, degree: u32, remaining: u32) -> bool {
        degree >= self.unbounded_from && self.end_degree.is_none_or(|end_degree| degree + remaining < end_degree)
    }

    fn may_end(&self, degree: u32, remaining: u32) -> bool {
        self.window_after(degree, degree.max(self.by_degree.len() as u32), remaining).is_some()
    }
}

/// Narrows `range` to the amounts that bring `base` into `interval`.
fn narrow(range: &mut (i64, i64), interval: Interval, base: &Int) {
    let amount = |end: i64| (&Int::from(end) - base).clamped(-1, u32::MAX.into());
    range.0 = interval.low.map_or(range.0, |low| range.0.max(amount(low)));
    range.1 = interval.high.map_or(range.1, |high| range.1.min(amount(high)));
}

/// The number of monomials of `degree`, in the variables of `column` and one more, that are lex-smaller than the one in
/// that column.
fn lex_rank(column: &[u32], degree: u32) -> Result<Int> {
    let monomials = |degree: u32, later: usize| binomial(&Int::from(degree as usize + later), &later.into());
    let (mut rank, mut rest) = (Int::ZERO, degree);
    for (variable, &exponent) in column.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
        // These agree with the monomial in the earlier variables, and have less of this one.
        let later = column.len() - variable;
        rank += &(&monomials(rest, later)? - &monomials(rest - exponent, later)?);
        rest -= exponent;
    }
    Ok(rank)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// The quota of `size` removals that must all be made below the degree `end`.
    fn ending(size: u32, end: i64) -> Result<Quota> {
        let mut quota = Quota { size, by_degree: Vec::new(), unbounded_from: 0, end_degree: None, is_free: false };
        quota.at(end - 1)?.total.0 = size.into();
        assert!(quota.propagate());
        Ok(quota)
    }

    #[test]
    fn a_distant_bound_is_felt_without_going_through_every_degree() -> Result<()> {
        let looks = Cell::new(0);
        let one = |_| {
            looks.set(looks.get() + 1);
            1
        };
        assert!(ending(70_000, 70_000)?.can_be_met(5, 5, one));
        assert!(!ending(70_000, 70_000)?.can_be_met(5, 4, one));
        assert!(looks.get() <= 2 * (FIRST_DEGREES_FOLLOWED + 1));
        Ok(())
    }
}
