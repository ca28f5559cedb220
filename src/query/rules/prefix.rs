//! Rule: `count(take(S, k))` is the smaller of k and the count of S, wherever a fold can count S.

use crate::query::plan::{Access, Barrier, Pass, Phase, Stage, conditions, keep_all};
use crate::query::shape::measures_of;

/// Takes the final `take` off a plan that is only counted, and gives its number. `last` becomes the pass before it.
pub(in crate::query) fn cap_count(phases: &mut Vec<Phase>, last: &mut Pass) -> Option<u64> {
    let takes = phases.iter().rev().take_while(|phase| matches!(phase.barrier, Barrier::Take(_))).count();
    let first = phases.len() - takes;
    let is_plain = |pass: &Pass| keep_all(&pass.stages) && pass.contradiction.is_none();
    let only_takes = phases.iter().skip(first + 1).all(|phase| is_plain(&phase.pass)) && is_plain(last);
    let pass = &phases.get(first)?.pass;
    let is_foldable = pass.access >= Access::Folds
        && !pass.stages.iter().any(Stage::must_run)
        && measures_of(pass.family.as_ref()?, conditions(&pass.stages)).is_some();
    if !is_foldable || !only_takes {
        return None;
    }
    *last = pass.clone();
    let taken = |phase: Phase| if let Barrier::Take(count) = phase.barrier { Some(count) } else { None };
    phases.drain(first..).filter_map(taken).min()
}
