//! What a rule can rewrite.

use crate::query::plan::{Pass, Plan};
use crate::query::shape::{Insight, Shape};

/// A rewrite that leaves the result of a query as it is.
pub(in crate::query) trait Rule {
    /// Rewrites a filter that is about to join the end of `pass`.
    fn rewrite_filter(&self, _filter: &mut Filter, _pass: &mut Pass) {}

    /// Rewrites a plan whose verb has no method yet.
    fn rewrite_plan(&self, _plan: &mut Plan) {}
}

/// A filter while it is being planned.
pub(in crate::query) struct Filter<'a> {
    /// What is still to be tested. An element passes if all of these hold.
    pub(in crate::query) conjuncts: Vec<Shape>,
    /// The condition as it was written.
    pub(in crate::query) text: &'a dyn Fn() -> String,
    /// The conditions that every element is known to meet.
    pub(in crate::query) enforced: &'a [Shape],
    pub(in crate::query) insight: Insight,
}

/// The conjuncts that a rule leaves, as text, and what it has made of the pass.
#[cfg(test)]
pub(super) fn applied(rule: &dyn Rule, conjuncts: Vec<Shape>, insight: Insight) -> (Vec<String>, Pass) {
    use crate::query::examples::{at_most, pass, regularity, texts};

    let mut filter = Filter { conjuncts, text: &|| "key".to_owned(), enforced: &[at_most(regularity(), 7)], insight };
    let mut pass = pass(crate::query::plan::Access::Search, Vec::new());
    rule.rewrite_filter(&mut filter, &mut pass);
    (texts(&filter.conjuncts), pass)
}
