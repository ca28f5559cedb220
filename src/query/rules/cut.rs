//! Rule: which conditions narrow a family before a shard is cut from it.
//!
//! This is the one rule that shows in results, since it decides which ideals fall into which part. Parts that were
//! computed with one release must fit those of another, so nothing in this file may change, its two numbers included.
//! A cut comes after the conditions that are pushed under [`Insight::Cut`], and after the *sieve*: the leading
//! conditions on the regularity and the Betti numbers. All others run on the part alone.

use ssq_core::{Family, Measure};

use super::conjuncts::split_conjunction;
use crate::query::element::PlannedKey;
use crate::query::plan::{Access, Barrier, Phase, Stage};
use crate::query::shape::{Insight, Shape, measures_of};
use crate::syntax::operator::Operator;

/// After `maximize` under conditions that are not pushed, cuts have a sieve only if the family had more ideals.
pub(in crate::query) const VAST: u64 = 100_000_000;
/// After `take`, a shard is a family that a second cut can sieve only if more ideals than this were taken.
pub(in crate::query) const LONG_PREFIX: u64 = 100_000_000;

/// Whether a sieve may read these measures.
pub(in crate::query) fn is_sieved_by(measures: &[Measure]) -> bool {
    measures.iter().all(|measure| matches!(measure, Measure::Regularity | Measure::Betti(_) | Measure::BettiSum))
}

/// The sieve, and the stages without it. `family` holds the input, if folds work on it.
pub(in crate::query) fn sieve_before_cut(stages: &[Stage], family: Option<&Family>) -> (Vec<Shape>, Vec<Stage>) {
    leading_conditions(stages, family, Shape::is_measured_by_resolution)
}

/// The conjuncts of one sort that come before anything else that can fail, and the stages without them.
pub(in crate::query) fn leading_conditions(
    stages: &[Stage],
    family: Option<&Family>,
    is_of_sort: fn(&Shape) -> bool,
) -> (Vec<Shape>, Vec<Stage>) {
    let belongs =
        |shape: &&Shape| is_of_sort(shape) && family.is_some_and(|family| measures_of(family, [*shape]).is_some());
    let (mut leading, mut rest, mut is_leading) = (Vec::new(), Vec::new(), true);
    for stage in stages {
        let (Stage::Filter(condition, wanted), true) = (stage, is_leading) else {
            is_leading &= !stage.must_run();
            rest.push(stage.clone());
            continue;
        };
        let mut conjuncts = split_conjunction(condition.shape.clone(), true, Insight::Cut);
        let others = conjuncts.split_off(conjuncts.iter().take_while(belongs).count());
        leading.extend(conjuncts);
        if let Some(shape) = Shape::chain(Operator::And, others) {
            is_leading = false;
            rest.push(Stage::Filter(PlannedKey::new(&condition.key, shape, family), *wanted));
        }
    }
    (leading, rest)
}

/// What can be done with a part that is cut from an input with this access, after these phases.
pub(in crate::query) fn access_after_cut(access: Access, phases: &[Phase]) -> Access {
    let taken = |phase: &Phase| if let Barrier::Take(count) = phase.barrier { Some(count) } else { None };
    let is_skip = |phase: &Phase| matches!(phase.barrier, Barrier::Skip(_));
    match access {
        Access::Prefix if phases.iter().any(is_skip) => Access::Values,
        Access::Prefix if phases.iter().rev().map_while(taken).any(|count| count <= LONG_PREFIX) => Access::Values,
        Access::Values => Access::Values,
        Access::Prefix | Access::Folds | Access::Search => Access::Folds,
    }
}
