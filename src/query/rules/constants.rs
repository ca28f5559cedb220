//! Rule: a conjunct that comes out the same for every ideal is decided once. If it is false, nothing is listed.

use crate::query::shape::{ClassFacts, Shape};

/// The truth value of a conjunct that reads nothing of the ideal. A Hilbert function in a negative degree is 0.
pub(in crate::query) fn decide_constant(conjunct: &Shape) -> Option<bool> {
    // Evaluation stops at the first invariant that it meets, but it must not begin on a costly constant.
    let is_deferred = conjunct.has(&|shape| matches!(shape, Shape::Deferred(_)));
    (!is_deferred && !conjunct.has(&|shape| matches!(shape, Shape::Betti | Shape::ProjectiveDimension)))
        .then(|| conjunct.holds(&mut ClassFacts(&[], &[])))?
}
