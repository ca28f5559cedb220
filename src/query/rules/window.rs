//! The count of what `take` and `drop` leave follows from the count of their input, where that needs no visit.

use super::rule::Rule;
use crate::query::plan::{Barrier, Pass, Plan, Window, keep_all};

pub(super) struct CountWindowFromWhole;

impl Rule for CountWindowFromWhole {
    fn rewrite_plan(&self, plan: &mut Plan) {
        let is_plain = |pass: &Pass| keep_all(&pass.stages) && pass.contradiction.is_none();
        if plan.finish.window.is_none() || !is_plain(&plan.last) {
            return;
        }
        // From the last step backwards, as long as nothing is tested in between.
        let mut first = plan.phases.len();
        while first > 0
            && matches!(plan.phases[first - 1].barrier, Barrier::Take(_) | Barrier::Skip(..))
            && plan.phases.get(first).is_none_or(|phase| is_plain(&phase.pass))
        {
            first -= 1;
        }
        let narrow = |window: Window, barrier: &Barrier| match *barrier {
            Barrier::Take(count) => window.take(count),
            Barrier::Skip(count, _) => window.skip(count),
            _ => None,
        };
        if let Some(input) = plan.phases.get(first).map(|phase| &phase.pass).filter(|pass| pass.measures(&[]).is_some())
            && let Some(window) = plan.phases[first..].iter().map(|phase| &phase.barrier).try_fold(Window::ALL, narrow)
        {
            (plan.last, plan.finish.window) = (input.clone(), Some(window));
            plan.phases.truncate(first);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::examples::{at_most, family, opaque, pass, regularity};
    use crate::query::plan::{Access, Finish, Phase, Producer, Way};
    use crate::query::shape::Shape;

    /// The window of `filter(before) |> take(9) |> drop(2) |> take(5) |> filter(after) |> count`, if the rule applies.
    fn window(before: Vec<Shape>, after: Vec<Shape>) -> Option<Window> {
        let phase = |pass, barrier| Phase { pass, barrier, text: String::new() };
        let phases = vec![
            phase(pass(Access::Search, before), Barrier::Take(9)),
            phase(pass(Access::Prefix, Vec::new()), Barrier::Skip(2, Way::Visit)),
            phase(pass(Access::Prefix, Vec::new()), Barrier::Take(5)),
        ];
        let finish =
            Finish { verb: "count", keys: Vec::new(), way: Way::Visit, ranks: None, window: Some(Window::ALL) };
        let source = Producer::Family(family(), "S".into());
        let mut plan = Plan { source, phases, last: pass(Access::Prefix, after), finish };
        CountWindowFromWhole.rewrite_plan(&mut plan);
        plan.finish.window.filter(|_| plan.phases.is_empty())
    }

    #[test]
    fn only_a_count_that_needs_no_visit_is_narrowed() {
        let measured = || vec![at_most(regularity(), 5)];
        assert_eq!(window(measured(), Vec::new()), Some(Window { start: 2, end: Some(7) }));
        assert_eq!(window(vec![opaque()], Vec::new()), None);
        assert_eq!(window(Vec::new(), measured()), None);
    }
}
