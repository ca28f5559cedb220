//! Where a shard is cut from its input.
//!
//! This decision of the planner shows in results, since it says which ideals fall into which part. Parts
//! that were computed with one release must fit those of another, so **nothing in this file may change**, its two numbers
//! included. tests/data/cuts.txt pins the outcome.
//!
//! A cut comes after the conditions that [`may_push`] allows, and after the *sieve*: the leading conditions on the
//! regularity and the total Betti numbers. All other conditions run on the part alone. Before a cut, keys are unfolded
//! only as far as [`Insight::Cut`] allows, so that a planner which learns to understand more of them moves no cut.

use std::ops::Range;

use num_bigint::BigInt;
use ssq_core::{Condition, Family, Measure};

use super::conjuncts::leading_conditions;
use super::logical::{Query, Step};
use super::plan::{Access, Barrier, Phase, Stage};
use super::shape::{Insight, Shape};

/// After `maximize` or `minimize` under conditions that are not pushed, a cut has a sieve only if the family that went into
/// that step has more than this many ideals.
pub(super) const VAST: u64 = 100_000_000;
/// After `take`, a shard is a family that a second cut can sieve only if more ideals than this were taken.
pub(super) const LONG_PREFIX: u64 = 100_000_000;

impl Query {
    /// What `maximize` leaves is cut before any condition that follows it.
    pub(crate) fn shard(mut self, index: u64, parts: u64) -> Self {
        let is_barrier = |step: &Step| !matches!(step, Step::Filter(..) | Step::Map(_) | Step::Select(..));
        let best = self.steps.iter().rposition(is_barrier).filter(|&last| matches!(self.steps[last], Step::Best(..)));
        self.steps.insert(best.map_or(self.steps.len(), |best| best + 1), Step::Shard { index, parts });
        self
    }
}

/// How far the keys are unfolded in a step that has these steps after it.
pub(super) fn insight_before(steps: &[Step]) -> Insight {
    if steps.iter().any(|step| matches!(step, Step::Shard { .. })) { Insight::Cut } else { Insight::Full }
}

/// The positions of part `index` among `count` elements.
pub(super) fn positions(count: &BigInt, index: u64, parts: u64) -> Range<BigInt> {
    count * index / parts..count * (index + 1) / parts
}

fn is_stable(family: &Family) -> bool {
    family.supports(Measure::BettiSum)
}

/// Whether a condition may go into the search of a family before a cut.
pub(super) fn may_push(family: &Family, condition: &Condition) -> bool {
    use Condition::{AlmostLex, DoubleSaturation, HilbertDifference, HilbertFunction, HilbertSeries, Regularity};
    matches!(
        condition,
        HilbertFunction(..) | HilbertDifference(..) | HilbertSeries(_) | AlmostLex | DoubleSaturation(_)
    ) || matches!(condition, Regularity(_)) && is_stable(family)
}

/// Whether a sieve may read these measures, and whether `maximize` by them leaves a family that can be sieved.
pub(super) fn may_read(family: &Family, measures: &[Measure]) -> bool {
    let is_of_resolution =
        |measure: &Measure| matches!(measure, Measure::Regularity | Measure::Betti(_) | Measure::BettiSum);
    measures.iter().all(|measure| is_of_resolution(measure) && is_stable(family))
}

/// The sieve, and the stages without it. `family` holds the input, if it can be asked questions.
pub(super) fn sieve(stages: &[Stage], family: Option<&Family>) -> (Vec<Shape>, Vec<Stage>) {
    leading_conditions(stages, family, &|family, shape, measures| {
        shape.is_measured_by_resolution() && may_read(family, measures)
    })
}

/// What can be done with a part that is cut from an input with this access, after these phases.
pub(super) fn access_after(access: Access, phases: &[Phase]) -> Access {
    let taken = |phase: &Phase| if let Barrier::Take(count) = phase.barrier { Some(count) } else { None };
    let is_skip = |phase: &Phase| matches!(phase.barrier, Barrier::Skip(..));
    match access {
        Access::Prefix if phases.iter().any(is_skip) => Access::Values,
        Access::Prefix if phases.iter().rev().map_while(taken).any(|count| count <= LONG_PREFIX) => Access::Values,
        Access::Values => Access::Values,
        Access::Prefix | Access::Questions | Access::Search => Access::Questions,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::examples::{at_most, family, opaque, pass, regularity, texts};
    use crate::syntax::operator::Operator;

    #[test]
    fn the_sieve_ends_at_the_first_other_condition() {
        let generators = || at_most(Shape::Measure(Measure::Betti(0)), 6);
        let mixed = Shape::binary(Operator::And, at_most(regularity(), 5), at_most(Shape::HilbertFunction(2), 7));
        let stages = pass(Access::Search, vec![generators(), mixed, at_most(regularity(), 4)]).stages;
        let (leading, rest) = sieve(&stages, Some(&family()));
        assert_eq!(texts(&leading), ["ngens <= 6", "reg <= 5"]);
        assert_eq!(rest.len(), 2);
        assert!(sieve(&stages, None).0.is_empty());
        assert!(sieve(&pass(Access::Search, vec![opaque(), generators()]).stages, Some(&family())).0.is_empty());
    }
}
