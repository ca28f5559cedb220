//! The conjuncts that cost least are tested first. Should one raise an error, the key itself runs as it was written.

use super::rule::{Filter, Rule};
use crate::query::plan::Pass;
use crate::query::shape::{Primitive, Shape};

pub(super) struct TestCheapestFirst;

impl Rule for TestCheapestFirst {
    fn rewrite_filter(&self, filter: &mut Filter, _: &mut Pass) {
        let is_costly =
            |shape: &Shape| matches!(shape, Shape::Opaque(..) | Shape::Detail(Primitive::TangentDimension, ..));
        filter.conjuncts.sort_by_cached_key(|shape| {
            (!shape.is_measured_by_resolution(), !shape.is_measured(), !shape.is_transparent(), shape.has(&is_costly))
        });
    }
}

#[cfg(test)]
mod tests {
    use super::super::rule::applied;
    use super::*;
    use crate::query::examples::{at_most, opaque, regularity};
    use crate::query::shape::Insight;

    #[test]
    fn the_resolution_comes_before_the_hilbert_function_and_both_before_the_rest() {
        let conjuncts = vec![opaque(), at_most(Shape::HilbertFunction(2), 7), at_most(regularity(), 3)];
        let sorted = applied(&TestCheapestFirst, conjuncts, Insight::Full).0;
        assert_eq!(sorted, ["reg <= 3", "hilbert_function(it, 2) <= 7", "costly"]);
    }
}
