//! Conditions as conjuncts that must all hold.

use ssq_core::{Family, Measure};

use super::element::PlannedKey;
use super::plan::Stage;
use super::shape::{Insight, Primitive, Shape, measures_of};
use crate::syntax::operator::Operator;
use crate::value::Value;

/// The conjuncts of "`shape` is `wanted`".
pub(super) fn split_conjunction(shape: Shape, wanted: bool, insight: Insight) -> Vec<Shape> {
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

/// The conjuncts that come before anything else that can fail, and the stages without them. They are those that
/// measures of the family determine, and that `accepts` with these measures.
pub(super) fn leading_conditions(
    stages: &[Stage],
    family: Option<&Family>,
    accepts: &dyn Fn(&Family, &Shape, &[Measure]) -> bool,
) -> (Vec<Shape>, Vec<Stage>) {
    let belongs = |shape: &&Shape| {
        family.is_some_and(|family| measures_of(family, [*shape]).is_some_and(|read| accepts(family, shape, &read)))
    };
    let (mut leading, mut rest, mut is_leading) = (Vec::new(), Vec::new(), true);
    for stage in stages {
        let (Stage::Filter(condition, wanted), true) = (stage, is_leading) else {
            is_leading &= !stage.must_run();
            rest.push(stage.clone());
            continue;
        };
        let mut conjuncts = split_conjunction(condition.shape.clone(), true, Insight::Cut);
        let others = conjuncts.split_off(conjuncts.iter().take_while(belongs).count());
        leading.extend(conjuncts);
        if let Some(shape) = Shape::chain(Operator::And, others) {
            is_leading = false;
            rest.push(Stage::Filter(PlannedKey::new(&condition.key, shape, family), *wanted));
        }
    }
    (leading, rest)
}
