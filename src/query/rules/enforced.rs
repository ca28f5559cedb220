//! A conjunct that was enforced before a shard's cut is not tested again on the part.

use super::rule::{Filter, Rule};
use crate::query::plan::Pass;

pub(super) struct DropWhatIsEnforced;

impl Rule for DropWhatIsEnforced {
    fn rewrite_filter(&self, filter: &mut Filter, _: &mut Pass) {
        filter.conjuncts.retain(|conjunct| !filter.enforced.iter().any(|known| known.is_same(conjunct)));
    }
}

#[cfg(test)]
mod tests {
    use super::super::rule::applied;
    use super::*;
    use crate::query::examples::{at_most, regularity};
    use crate::query::shape::Insight;

    #[test]
    fn only_the_very_same_condition_is_dropped() {
        let bounds = [6, 7].map(|bound| at_most(regularity(), bound)).to_vec();
        assert_eq!(applied(&DropWhatIsEnforced, bounds, Insight::Full).0, ["reg <= 6"]);
    }
}
