//! A conjunct that a family's search can enforce by itself is pushed into the search.

use num_integer::{div_ceil, div_floor};
use num_traits::ToPrimitive;
use ssq_core::{Condition, Interval, Measure, Ring, Series};

use super::rule::{Filter, Rule};
use crate::query::cut;
use crate::query::plan::{Access, Pass};
use crate::query::shape::{Insight, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary};

pub(super) struct PushIntoSearch;

impl Rule for PushIntoSearch {
    fn rewrite_filter(&self, filter: &mut Filter, pass: &mut Pass) {
        filter.conjuncts.retain(|conjunct| {
            if let Some(family) = pass.family.as_ref().filter(|_| pass.access == Access::Search)
                && let Some(condition) = search_condition(conjunct, family.ring())
                && (filter.insight == Insight::Full || cut::may_push(family, &condition))
                && let Some(narrowed) = family.restricted(condition.clone())
            {
                pass.family = Some(narrowed);
                pass.pushed.push((condition, conjunct.clone()));
                return false;
            }
            true
        });
    }
}

/// The condition that says exactly what `conjunct` does, if there is one.
fn search_condition(conjunct: &Shape, ring: &Ring) -> Option<Condition> {
    let (comparison, holds) = if let Shape::Not(inner) = conjunct { (&**inner, false) } else { (conjunct, true) };
    if let Some(condition) = membership(comparison, holds, ring) {
        return Some(condition);
    }
    let (operator, quantity, constant) = match (comparison, comparison.parts()) {
        (Shape::IsAlmostLex, _) if holds => return Some(Condition::AlmostLex),
        (Shape::Binary(operator, _), [quantity, Shape::Constant(constant)]) => (*operator, quantity, constant),
        (Shape::Binary(operator, _), [Shape::Constant(constant), quantity]) => {
            (mirrored(*operator)?, quantity, constant)
        }
        _ => return None,
    };
    match (if holds { operator } else { opposite(operator)? }, quantity, constant) {
        (Operator::Equal, Shape::IsAlmostLex, Value::Boolean(true)) => Some(Condition::AlmostLex),
        (Operator::Equal, Shape::DoubleSaturation, Value::Ideal(ideal)) if ideal.ring() == ring => {
            Some(Condition::DoubleSaturation(ideal.clone()))
        }
        (Operator::Equal, Shape::HilbertSeries, Value::Series(series)) => {
            Some(Condition::HilbertSeries(Series::clone(series)))
        }
        (operator, ..) => bound(quantity, interval(operator, constant)?),
    }
}

/// `m in it`, `m not in it`, and `it` inside an ideal. An ideal inside `it` has been split into its generators.
fn membership(shape: &Shape, holds: bool, ring: &Ring) -> Option<Condition> {
    match (shape, shape.parts()) {
        (Shape::Binary(operator @ (Operator::In | Operator::NotIn), _), [Shape::Constant(value), Shape::Ideal(_)]) => {
            let monomial = value.to_monomial(Some(ring)).ok().filter(|monomial| monomial.ring() == ring)?;
            let is_in = (*operator == Operator::In) == holds;
            Some(if is_in { Condition::Contains(monomial) } else { Condition::Lacks(monomial) })
        }
        (
            Shape::Detail(Primitive::IsSubset, ..),
            [Shape::Ideal(_), Shape::Constant(outer @ (Value::Ideal(_) | Value::Monomial(_)))],
        )
        | (Shape::Binary(Operator::AtMost, _), [Shape::Ideal(_), Shape::Constant(outer @ Value::Ideal(_))])
        | (Shape::Binary(Operator::AtLeast, _), [Shape::Constant(outer @ Value::Ideal(_)), Shape::Ideal(_)])
            if holds =>
        {
            let outer = outer.to_ideal().ok().filter(|outer| outer.ring() == ring)?;
            Some(Condition::Inside(outer.into_owned()))
        }
        _ => None,
    }
}

fn mirrored(operator: Operator) -> Option<Operator> {
    match operator {
        Operator::Less => Some(Operator::Greater),
        Operator::AtMost => Some(Operator::AtLeast),
        Operator::Greater => Some(Operator::Less),
        Operator::AtLeast => Some(Operator::AtMost),
        Operator::Equal | Operator::Unequal => Some(operator),
        _ => None,
    }
}

/// On numbers, which are totally ordered.
fn opposite(operator: Operator) -> Option<Operator> {
    match operator {
        Operator::Less => Some(Operator::AtLeast),
        Operator::AtMost => Some(Operator::Greater),
        Operator::Greater => Some(Operator::AtMost),
        Operator::AtLeast => Some(Operator::Less),
        Operator::Unequal => Some(Operator::Equal),
        Operator::NotIn => Some(Operator::In),
        _ => None,
    }
}

/// The integers n with `n operator constant`, if they are an interval.
fn interval(operator: Operator, constant: &Value) -> Option<Interval> {
    if operator == Operator::In {
        let items = constant.items()?;
        let (Value::Integer(low), Value::Integer(high)) = (items.first()?, items.last()?) else { return None };
        let next = |value: &Value| binary(Operator::Add, value.clone(), &Value::Integer(1)).ok();
        let consecutive = items
            .windows(2)
            .all(|pair| matches!(pair[1], Value::Integer(_)) && next(&pair[0]).as_ref() == Some(&pair[1]));
        return consecutive.then_some(Interval { low: Some(*low), high: Some(*high) });
    }
    let number = constant.number()?;
    let (floor, ceiling) = (number.floor().numer().to_i64()?, number.ceil().numer().to_i64()?);
    let (low, high) = match operator {
        Operator::Equal => (Some(ceiling), Some(floor)),
        Operator::Less => (None, Some(ceiling.checked_sub(1)?)),
        Operator::AtMost => (None, Some(floor)),
        Operator::Greater => (Some(floor.checked_add(1)?), None),
        Operator::AtLeast => (Some(ceiling), None),
        _ => return None,
    };
    Some(Interval { low, high })
}

fn bound(quantity: &Shape, interval: Interval) -> Option<Condition> {
    let moved = |by: i64| {
        let end = |end: Option<i64>| end.map_or(Some(None), |end| end.checked_add(by).map(Some));
        Some(Interval { low: end(interval.low)?, high: end(interval.high)? })
    };
    let negated = |interval: Interval| {
        let end = |end: Option<i64>| end.map_or(Some(None), |end| end.checked_neg().map(Some));
        Some(Interval { low: end(interval.high)?, high: end(interval.low)? })
    };
    match (quantity, quantity.parts()) {
        _ if quantity.is_initial_degree() => Some(Condition::InitialDegree(interval)),
        (Shape::Measure(Measure::Regularity), _) => Some(Condition::Regularity(interval)),
        (Shape::HilbertFunction(degree), _) => Some(Condition::HilbertFunction((*degree).try_into().ok()?, interval)),
        (
            Shape::Binary(Operator::Add, _),
            [inner, Shape::Constant(Value::Integer(c))] | [Shape::Constant(Value::Integer(c)), inner],
        ) => bound(inner, moved(c.checked_neg()?)?),
        (Shape::Binary(Operator::Subtract, _), [inner, Shape::Constant(Value::Integer(c))]) => bound(inner, moved(*c)?),
        (Shape::Binary(Operator::Subtract, _), [Shape::Constant(Value::Integer(c)), inner]) => {
            bound(inner, negated(moved(c.checked_neg()?)?)?)
        }
        (Shape::Minus(inner), _) => bound(inner, negated(interval)?),
        (
            Shape::Binary(Operator::Multiply, _),
            [inner, Shape::Constant(Value::Integer(c @ 1..))] | [Shape::Constant(Value::Integer(c @ 1..)), inner],
        ) => {
            let Interval { low, high } = interval;
            bound(inner, Interval { low: low.map(|low| div_ceil(low, *c)), high: high.map(|high| div_floor(high, *c)) })
        }
        _ => Some(Condition::HilbertDifference(quantity.as_difference()?.try_into().ok()?, interval)),
    }
}

#[cfg(test)]
mod tests {
    use super::super::rule::applied;
    use super::*;
    use crate::query::examples::{family, integer, regularity};

    fn pushed(shape: &Shape, insight: Insight) -> Option<Condition> {
        let (left, mut pass) = applied(&PushIntoSearch, vec![shape.clone()], insight);
        assert_eq!(left.len() + pass.pushed.len(), 1);
        pass.pushed.pop().map(|(condition, _)| condition)
    }

    #[test]
    fn a_bound_is_solved_for_the_invariant() {
        let twice = Shape::binary(Operator::Multiply, integer(2), regularity());
        let shape = Shape::binary(Operator::Less, Shape::binary(Operator::Subtract, integer(12), twice), integer(3));
        assert_eq!(pushed(&shape, Insight::Full), Some(Condition::Regularity(Interval { low: Some(5), high: None })));
        assert_eq!(pushed(&Shape::binary(Operator::Unequal, regularity(), integer(3)), Insight::Full), None);
    }

    #[test]
    fn membership_is_pushed_unless_a_cut_follows() {
        let monomial = ssq_core::Monomial::new(family().ring(), &[1, 2, 0, 0]).unwrap();
        let ideal = Shape::Ideal(Box::new(family()));
        let shape = Shape::binary(Operator::NotIn, Shape::Constant(monomial.clone().into()), ideal);
        assert_eq!(pushed(&shape, Insight::Full), Some(Condition::Lacks(monomial.clone())));
        assert_eq!(pushed(&Shape::Not(Box::new(shape.clone())), Insight::Full), Some(Condition::Contains(monomial)));
        assert_eq!(pushed(&shape, Insight::Cut), None);
    }
}
