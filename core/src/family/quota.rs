//! Bounds, restated for one block as how many monomials may be removed in each degree.
//!
//! Removing a monomial of degree e adds 1 to the Hilbert function from e on, and makes the regularity at
//! least e + 1. So every bound limits either the removals in one degree or their running total.

use super::bounds::{Bounds, Interval};
use crate::error::Result;
use crate::ideal::SaturatedIdeal;
use crate::number::Int;
use crate::runtime::reserve_in;

/// The least and the most monomials to remove in one degree.
pub(super) type Window = (u32, u32);

/// What a walk asks before it starts on a degree.
pub(super) trait Windows {
    /// The window for `degree`, with `remaining` removals to go and `depth` degrees begun before it.
    /// Nothing is removed in the degrees from `idle_from` up to it. `None` marks a dead end.
    fn window(&mut self, depth: usize, idle_from: u32, degree: u32, remaining: u32) -> Result<Option<Window>>;

    /// Whether no bound can be felt any more, in `degree` with `remaining` removals to go.
    fn is_past(&self, degree: u32, remaining: u32) -> bool;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// The removals in this degree.
    pub(super) step: (i64, i64),
    /// The removals up to and including this degree.
    pub(super) total: (i64, i64),
    /// The largest lower bound on a step from this degree on.
    pub(super) later_step: i64,
}

#[derive(Clone, Debug)]
pub(super) struct Quota {
    size: u32,
    /// By degree. Later degrees are free.
    allowances: Vec<Allowance>,
    /// From this degree on, only the deadline matters.
    horizon: u32,
    /// Everything is removed in degrees below this one.
    deadline: Option<u32>,
}

impl Quota {
    /// The quota for removing `size` monomials from `base`, or `None` if the bounds cannot be met.
    pub(super) fn new(bounds: &Bounds, base: &SaturatedIdeal, size: u32) -> Result<Option<Self>> {
        let mut quota = Self { size, allowances: Vec::new(), horizon: 0, deadline: None };
        let (top, size) = (base.top_degree() as i64, i64::from(size));
        // No monomial of this degree or higher can be removed, and no ideal has a larger regularity.
        let end = top + size;
        let Interval { low, high } = bounds.regularity;
        if high.is_some_and(|high| high < top) || low.is_some_and(|low| low > end) {
            return Ok(None);
        }
        if let Some(low) = low.filter(|&low| low > top.max(1)) {
            quota.at(low - 2)?.total.1 = size - 1;
        }
        for bound in &bounds.hilbert {
            let (value, degree) = (bound.value_for(base)?, i64::from(bound.degree));
            if degree < end {
                let allowance = quota.at(degree)?;
                narrow(
                    if bound.difference { &mut allowance.step } else { &mut allowance.total },
                    bound.interval,
                    &value,
                );
            } else if !bound.interval.holds(&(&value + &Int::from(if bound.difference { 0 } else { size }))) {
                return Ok(None);
            }
        }
        if let Some(series) = &bounds.series {
            if series.regular_from() > end as u64 {
                return Ok(None);
            }
            let mut wanted = series.values(0)?;
            for (degree, value) in (0..).zip(base.hilbert_values(top.max(series.regular_from() as i64) as usize + 1)?) {
                let removed = Some((&wanted.next_value() - &value).clamped(-1, size + 1));
                narrow(&mut quota.at(degree)?.total, Interval { low: removed, high: removed }, &Int::ZERO);
            }
        }
        quota.limit_growth(top)?;
        quota.horizon = quota.allowances.len() as u32;
        match high.filter(|&high| high < end) {
            Some(0) => return Ok(None),
            Some(high) => {
                let total = &mut quota.at(high - 1)?.total;
                total.0 = total.0.max(size);
                quota.deadline = Some(high as u32);
            }
            None => {}
        }
        Ok(quota.propagate().then_some(quota))
    }

    fn at(&mut self, degree: i64) -> Result<&mut Allowance> {
        let (degree, any) = (degree as usize, (0, i64::from(self.size)));
        if let Some(more) = (degree + 1).checked_sub(self.allowances.len()) {
            reserve_in(&mut self.allowances, more)?;
            self.allowances.resize(degree + 1, Allowance { step: any, total: any, later_step: 0 });
        }
        Ok(&mut self.allowances[degree])
    }

    /// Past the base's regularity `top`, nothing is removed after a degree with no removal, and by
    /// Macaulay's theorem up to d - top removals in degree d allow no more than that in the next.
    fn limit_growth(&mut self, top: i64) -> Result<()> {
        let size = i64::from(self.size);
        if let Some(unfinished) = self.allowances.iter().rposition(|allowance| allowance.total.1 < size)
            && unfinished as i64 + 1 >= top
        {
            let step = &mut self.at(unfinished as i64 + 1)?.step;
            step.0 = step.0.max(1);
        }
        for degree in (top as usize + 1..self.allowances.len()).rev() {
            let least = self.allowances[degree].step.0.min(degree as i64 - top);
            self.allowances[degree - 1].step.0 = self.allowances[degree - 1].step.0.max(least);
        }
        Ok(())
    }

    /// Tightens each degree by its neighbours, and tells whether all still have room.
    fn propagate(&mut self) -> bool {
        let mut before = (0, 0);
        for Allowance { step, total, .. } in &mut self.allowances {
            *total = (total.0.max(before.0 + step.0), total.1.min(before.1 + step.1));
            *step = (step.0.max(total.0 - before.1), step.1.min(total.1 - before.0));
            if total.0 > total.1 || step.0 > step.1 {
                return false;
            }
            before = *total;
        }
        let (mut after, mut later_step) = ((0, i64::from(self.size)), 0);
        for allowance in self.allowances.iter_mut().rev() {
            let Allowance { step, total, .. } = *allowance;
            allowance.total = (total.0.max(after.0), total.1.min(after.1));
            later_step = later_step.max(step.0);
            allowance.later_step = later_step;
            after = (allowance.total.0 - step.1, allowance.total.1 - step.0);
        }
        true
    }

    pub(super) fn size(&self) -> u32 {
        self.size
    }

    pub(super) fn from(&self, degree: u32) -> &[Allowance] {
        self.allowances.get(degree as usize..).unwrap_or_default()
    }

    /// Whether any bound holds at all.
    pub(super) fn binds(&self) -> bool {
        !self.allowances.is_empty()
    }

    /// Whether everything must be removed before `degree`.
    pub(super) fn is_over(&self, degree: u32) -> bool {
        self.allowances.last().is_some_and(|last| last.total.0 == self.size.into()) && self.from(degree).is_empty()
    }

    #[inline]
    pub(super) fn window_after(&self, idle_from: u32, degree: u32, remaining: u32) -> Option<Window> {
        if idle_from as usize >= self.allowances.len() {
            return Some((0, remaining));
        }
        let used = i64::from(self.size - remaining);
        let window = |allowance: &Allowance| {
            (allowance.step.0.max(allowance.total.0 - used), allowance.step.1.min(allowance.total.1 - used))
        };
        if self
            .from(idle_from)
            .iter()
            .take((degree - idle_from) as usize)
            .map(window)
            .any(|(low, high)| low > 0 || high < 0)
        {
            return None;
        }
        let (low, high) = self.from(degree).first().map_or((0, remaining.into()), window);
        (low <= high).then_some((low as u32, high as u32))
    }
}

impl Windows for Quota {
    #[inline]
    fn window(&mut self, _: usize, idle_from: u32, degree: u32, remaining: u32) -> Result<Option<Window>> {
        Ok(self.window_after(idle_from, degree, remaining))
    }

    #[inline]
    fn is_past(&self, degree: u32, remaining: u32) -> bool {
        degree >= self.horizon && self.deadline.is_none_or(|deadline| degree + remaining < deadline)
    }
}

/// Narrows `range` to the amounts that bring `base` into `interval`.
fn narrow(range: &mut (i64, i64), interval: Interval, base: &Int) {
    let amount = |end: i64| (&Int::from(end) - base).clamped(-1, u32::MAX.into());
    range.0 = interval.low.map_or(range.0, |low| range.0.max(amount(low)));
    range.1 = interval.high.map_or(range.1, |high| range.1.min(amount(high)));
}
