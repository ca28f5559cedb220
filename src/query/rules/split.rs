//! A condition is split into conjuncts that must all hold, so that the later rules can deal with each on its own.

use super::rule::{Filter, Rule};
use crate::query::conjuncts::split_conjunction;
use crate::query::plan::Pass;

pub(super) struct SplitIntoConjuncts;

impl Rule for SplitIntoConjuncts {
    fn rewrite_filter(&self, filter: &mut Filter, _: &mut Pass) {
        let whole = std::mem::take(&mut filter.conjuncts).into_iter();
        filter.conjuncts = whole.flat_map(|shape| split_conjunction(shape, true, filter.insight)).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::super::rule::applied;
    use super::*;
    use crate::query::examples::{at_most, integer, opaque, regularity};
    use crate::query::shape::{Insight, Primitive, Shape};
    use crate::syntax::operator::Operator;

    fn split(shape: Shape) -> Vec<String> {
        applied(&SplitIntoConjuncts, vec![shape], Insight::Full).0
    }

    #[test]
    fn a_negated_disjunction_and_a_comparison_of_lists_split() {
        let either = Shape::binary(Operator::Or, opaque(), at_most(regularity(), 3));
        assert_eq!(split(Shape::Not(Box::new(either))), ["not costly", "not reg <= 3"]);

        let lists = [vec![regularity(), Shape::HilbertFunction(2)], vec![integer(4), integer(7)]].map(Shape::List);
        let comparison = Shape::Binary(Operator::AtMost, Box::new(lists));
        assert_eq!(split(comparison), ["reg <= 4", "hilbert_function(it, 2) <= 7"]);
    }

    #[test]
    fn a_conjunct_that_does_not_read_a_name_leaves_its_block() {
        let name = Shape::Detail(Primitive::Named(0), Vec::new(), "n".into());
        let body = Shape::binary(Operator::And, at_most(name, 9), at_most(regularity(), 3));
        assert_eq!(split(Shape::Detail(Primitive::Bind(0), vec![opaque(), body], "".into())), ["reg <= 3", "n <= 9"]);
    }
}
