//! Small shapes and passes for the unit tests of the planner.

use ssq_core::{Family, HilbertPolynomial, Measure, Polynomial, Ring};

use super::element::PlannedKey;
use super::key::or_itself;
use super::plan::{Access, Pass, Stage};
use super::shape::{Reads, Shape};
use crate::syntax::operator::Operator;

/// The ideals of 8 points in P^3.
pub(super) fn family() -> Family {
    let points = HilbertPolynomial::new(&Polynomial::from_coefficients(&[8])).unwrap();
    Family::with_polynomial(&points, &Ring::projective(3).unwrap())
}

pub(super) fn pass(access: Access, conditions: Vec<Shape>) -> Pass {
    let filter = |shape| Stage::Filter(PlannedKey::new(&or_itself(None), shape, None), true);
    Pass::new(access, Some(family()), conditions.into_iter().map(filter).collect())
}

pub(super) fn integer(value: i64) -> Shape {
    Shape::Constant(value.into())
}

pub(super) fn regularity() -> Shape {
    Shape::Measure(Measure::Regularity)
}

pub(super) fn at_most(shape: Shape, bound: i64) -> Shape {
    Shape::binary(Operator::AtMost, shape, integer(bound))
}

pub(super) fn opaque() -> Shape {
    Shape::Opaque("costly".into(), Reads::Generators)
}

pub(super) fn texts(shapes: &[Shape]) -> Vec<String> {
    shapes.iter().map(Shape::to_string).collect()
}
