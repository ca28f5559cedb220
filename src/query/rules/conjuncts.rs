//! Rule: a condition is split into conjuncts that must all hold, so that each can be dealt with on its own.

use crate::query::shape::{Insight, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::Value;

/// The conjuncts of "`shape` is `wanted`".
pub(in crate::query) fn split_conjunction(shape: Shape, wanted: bool, insight: Insight) -> Vec<Shape> {
    match (shape, wanted) {
        (Shape::Not(inner), _) => split_conjunction(*inner, !wanted, insight),
        (Shape::Binary(Operator::And, parts), true) | (Shape::Binary(Operator::Or, parts), false) => {
            parts.into_iter().flat_map(|part| split_conjunction(part, wanted, insight)).collect()
        }
        (Shape::Constant(Value::Boolean(value)), _) if value == wanted => Vec::new(),
        (Shape::Detail(bind @ Primitive::Bind(name), mut parts, text), _) => {
            let body = parts.remove(1);
            // What does not read the name moves out of the block. The named value is still evaluated, as it may fail.
            let reads_name =
                |conjunct: &Shape| conjunct.has(&|part| part.operands_of(Primitive::Named(name)).is_some());
            let (inside, mut outside): (Vec<_>, Vec<_>) =
                split_conjunction(body, wanted, insight).into_iter().partition(reads_name);
            parts.push(Shape::chain(Operator::And, inside).unwrap_or(Shape::Constant(true.into())));
            outside.push(Shape::Detail(bind, parts, text));
            outside
        }
        (shape, _) if let Some(members) = generators_inside(&shape).filter(|_| insight == Insight::Full) => {
            match (wanted, Shape::chain(Operator::And, members.clone())) {
                (true, _) => members,
                (false, all) => vec![Shape::Not(Box::new(all.unwrap_or(Shape::Constant(true.into()))))],
            }
        }
        (shape, true) => componentwise(&shape).unwrap_or_else(|| vec![shape]),
        (shape, false) => vec![Shape::Not(Box::new(shape))],
    }
}

/// For a given ideal that is to lie inside `it`, the condition `m in it` for each of its generators.
fn generators_inside(shape: &Shape) -> Option<Vec<Shape>> {
    let (inner, family) = match (shape, shape.parts()) {
        (
            Shape::Detail(Primitive::IsSubset, ..),
            [Shape::Constant(inner @ (Value::Ideal(_) | Value::Monomial(_))), Shape::Ideal(family)],
        )
        | (Shape::Binary(Operator::AtMost, _), [Shape::Constant(inner @ Value::Ideal(_)), Shape::Ideal(family)])
        | (Shape::Binary(Operator::AtLeast, _), [Shape::Ideal(family), Shape::Constant(inner @ Value::Ideal(_))]) => {
            (inner, family)
        }
        _ => return None,
    };
    let inner = inner.to_ideal().ok().filter(|inner| inner.ring() == family.ring())?;
    let is_member = |m| Shape::binary(Operator::In, Shape::Constant(Value::Monomial(m)), Shape::Ideal(family.clone()));
    Some(inner.generators().map(is_member).collect())
}

/// A comparison of two lists of integers that holds exactly if it does in each place.
fn componentwise(shape: &Shape) -> Option<Vec<Shape>> {
    let Shape::Binary(operator @ (Operator::Equal | Operator::AtMost | Operator::AtLeast), parts) = shape else {
        return None;
    };
    let (left, right) = (parts[0].entries()?, parts[1].entries()?);
    (left.len() == right.len() && left.iter().chain(&right).all(Shape::is_integer))
        .then(|| left.into_iter().zip(right).map(|(a, b)| Shape::binary(*operator, a, b)).collect())
}

/// Puts the conjuncts that cost least to test first. Should one fail, the key itself runs as it was written.
pub(in crate::query) fn cheapest_first(conjuncts: &mut [Shape]) {
    let is_costly = |shape: &Shape| matches!(shape, Shape::Opaque(..) | Shape::Detail(Primitive::TangentDimension, ..));
    conjuncts.sort_by_cached_key(|shape| {
        (!shape.is_measured_by_resolution(), !shape.is_measured(), !shape.is_transparent(), shape.has(&is_costly))
    });
}
