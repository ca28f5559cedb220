//! A conjunct that comes out the same for every ideal is decided once. If it is false, nothing is listed.

use ssq_core::methods::Measures;

use super::rule::{Filter, Rule};
use crate::query::plan::Pass;
use crate::query::shape::{ClassFacts, Insight, Shape};

pub(super) struct DecideConstants;

impl Rule for DecideConstants {
    fn rewrite_filter(&self, filter: &mut Filter, pass: &mut Pass) {
        filter.conjuncts.retain(|conjunct| {
            let truth = truth_value(conjunct).filter(|_| filter.insight == Insight::Full);
            if truth == Some(false) {
                pass.contradiction = Some((filter.text)());
            }
            truth.is_none()
        });
    }
}

/// The truth value of a conjunct that reads nothing of the ideal. A Hilbert function in a negative degree is 0.
fn truth_value(conjunct: &Shape) -> Option<bool> {
    // Evaluation stops at the first invariant that it meets, but it must not begin on a costly constant.
    let is_deferred = conjunct.has(&|shape| matches!(shape, Shape::Deferred(_)));
    (!is_deferred && !conjunct.has(&|shape| matches!(shape, Shape::Betti | Shape::ProjectiveDimension)))
        .then(|| conjunct.holds(&mut ClassFacts(&Measures::default(), &[])))?
}

#[cfg(test)]
mod tests {
    use super::super::rule::applied;
    use super::*;
    use crate::query::examples::{at_most, opaque, regularity};

    #[test]
    fn only_what_reads_nothing_is_decided() {
        let decided = |shape, bound| {
            let (left, pass) = applied(&DecideConstants, vec![at_most(shape, bound)], Insight::Full);
            left.is_empty().then_some(pass.contradiction.is_none())
        };
        assert_eq!(decided(Shape::HilbertFunction(-1), -1), Some(false));
        assert_eq!(decided(Shape::HilbertFunction(-1), 0), Some(true));
        for varying in [regularity(), Shape::ProjectiveDimension, Shape::HilbertFunction(0), opaque()] {
            assert_eq!(decided(varying, 0), None);
        }
    }
}
