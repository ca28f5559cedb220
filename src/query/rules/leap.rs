//! A visit whose first conditions read only measures may leap to the ideals that pass them, if hardly any do.

use std::sync::Arc;

use ssq_core::methods::{Goal, Question};

use super::rule::Rule;
use crate::query::conjuncts::leading_conditions;
use crate::query::forced::{Forced, is_forced};
use crate::query::plan::{Leap, Pass, Plan};
use crate::query::shape::measures_of;

pub(super) struct LeapOverFailures;

impl Rule for LeapOverFailures {
    fn rewrite_plan(&self, plan: &mut Plan) {
        for pass in plan.phases.iter_mut().map(|phase| &mut phase.pass).chain([&mut plan.last]) {
            pass.leap = leap(pass).map(Arc::new);
        }
    }
}

fn leap(pass: &Pass) -> Option<Leap> {
    let may_leap = pass.is_filtered() && !is_forced(Forced::Visit) && !is_forced(Forced::Interpret);
    let family = pass.family.as_ref().filter(|_| may_leap)?;
    let (conditions, stages) = leading_conditions(&pass.stages, Some(family), &|_, _, _| true);
    let measures = measures_of(family, &conditions).filter(|_| !conditions.is_empty())?;
    Some(Leap { question: Question::new(Goal::Select, measures), conditions, stages })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::examples::{at_most, opaque, pass, regularity, texts};
    use crate::query::plan::Access;

    #[test]
    fn a_leap_never_passes_a_condition_that_may_raise_an_error() {
        let leading = leap(&pass(Access::Search, vec![at_most(regularity(), 5), opaque()])).unwrap();
        assert_eq!((texts(&leading.conditions), leading.stages.len()), (vec!["reg <= 5".to_owned()], 1));
        assert!(leap(&pass(Access::Search, vec![opaque(), at_most(regularity(), 5)])).is_none());
    }
}
