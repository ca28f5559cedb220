//! The rules by which the planner rewrites a query. Each file holds one, with its tests.

mod cheapest_first;
mod constants;
mod enforced;
mod leap;
mod pushdown;
mod rule;
mod split;
mod window;

pub(super) use rule::{Filter, Rule};

/// In the order in which they apply. The first five rewrite each filter as the planner meets it, since what they push
/// into the search narrows the family of the later steps. The others rewrite the whole plan.
pub(super) const RULES: &[&dyn Rule] = &[
    &split::SplitIntoConjuncts,
    &constants::DecideConstants,
    &enforced::DropWhatIsEnforced,
    &pushdown::PushIntoSearch,
    &cheapest_first::TestCheapestFirst,
    &window::CountWindowFromWhole,
    &leap::LeapOverFailures,
];
