//! Runs a key on the shape of an element, to show the planner what it computes.
//!
//! Functions are unfolded, and whatever does not depend on the element is evaluated.

use std::sync::Arc;

use ssq_core::Measure;

use super::tree::{Expr, FieldName, Function, Node};
use crate::error::Result;
use crate::query::Shape;
use crate::value::Value;

/// The most nodes unfolded for one key. It also ends recursion.
const FUEL: usize = 400;

/// Evaluates an expression in a frame, inside a function.
pub(super) type Evaluate<'a> = &'a dyn Fn(&Expr, Vec<Value>, Option<&Arc<Function>>) -> Result<Value>;

struct Unfolding<'a> {
    evaluate: Evaluate<'a>,
    fuel: usize,
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    slots: &'a [Shape],
    function: Option<&'a Arc<Function>>,
}

pub(super) fn shape(key: &Expr, slots: &[Shape], function: Option<&Arc<Function>>, evaluate: Evaluate) -> Shape {
    Unfolding { evaluate, fuel: FUEL }.shape(key, Frame { slots, function })
}

/// What looking for a field in an element of some shape finds.
enum Search {
    Found(Shape),
    Absent,
    Unknown,
}

fn search(element: &Shape, name: &str) -> Search {
    let found = match element {
        Shape::Record(names, parts) => names.iter().position(|other| **other == *name).map(|i| parts[i].clone()),
        Shape::Constant(Value::Record(record)) => record.get(name).cloned().map(Shape::Constant),
        Shape::Opaque(_) | Shape::If(_) => return Search::Unknown,
        _ => None,
    };
    found.map_or(Search::Absent, Search::Found)
}

impl Frame<'_> {
    fn search(self, field: &FieldName) -> Search {
        let elements = field.elements.iter().filter_map(|&slot| self.slots.get(slot));
        elements
            .map(|element| search(element, &field.name))
            .find(|found| !matches!(found, Search::Absent))
            .unwrap_or(Search::Absent)
    }

    /// The slots past the frame's belong to keys and loops inside `expr`.
    fn varies(self, expr: &Expr) -> bool {
        let varies = |slot: &usize| self.slots.get(*slot).is_some_and(|shape| !matches!(shape, Shape::Constant(_)));
        expr.nodes().any(|expr| match &expr.node {
            Node::Local(slot) | Node::Subject(slot) => varies(slot),
            Node::FieldOr(field, _) | Node::SplitPower(field, _) => field
                .elements
                .iter()
                .any(|slot| varies(slot) && !matches!(search(&self.slots[*slot], &field.name), Search::Absent)),
            _ => false,
        })
    }
}

impl Unfolding<'_> {
    fn shape(&mut self, expr: &Expr, frame: Frame) -> Shape {
        let shape = self.unfold(expr, frame).filter(|shape| !matches!(shape, Shape::Opaque(_)));
        shape.unwrap_or_else(|| Shape::Opaque(expr.span.one_line().into()))
    }

    fn all(&mut self, exprs: &[Expr], frame: Frame) -> Vec<Shape> {
        exprs.iter().map(|expr| self.shape(expr, frame)).collect()
    }

    /// A shape that is used again counts again.
    fn copied(&mut self, shape: Shape) -> Option<Shape> {
        self.fuel = self.fuel.checked_sub(shape.size())?;
        Some(shape)
    }

    fn unfold(&mut self, expr: &Expr, frame: Frame) -> Option<Shape> {
        self.fuel = self.fuel.checked_sub(1)?;
        if !frame.varies(expr) {
            let known = frame
                .slots
                .iter()
                .map(|shape| if let Shape::Constant(value) = shape { value.clone() } else { Value::Nothing });
            return (self.evaluate)(expr, known.collect(), frame.function).ok().map(Shape::Constant);
        }
        Some(match &expr.node {
            Node::Local(slot) => self.copied(frame.slots[*slot].clone())?,
            Node::Subject(slot) => match search(&frame.slots[*slot], "ideal") {
                Search::Found(ideal) => self.copied(ideal)?,
                Search::Absent => self.copied(frame.slots[*slot].clone())?,
                Search::Unknown => return None,
            },
            Node::FieldOr(field, otherwise) => match frame.search(field) {
                Search::Found(shape) => self.copied(shape)?,
                Search::Absent => self.shape(otherwise, frame),
                Search::Unknown => return None,
            },
            Node::Field(record, name) => {
                let Search::Found(shape) = search(&self.shape(record, frame), name) else { return None };
                shape
            }
            Node::Builtin(call) if call.keys.is_empty() => (call.builtin.shape)(&self.all(&call.values, frame))?,
            Node::Function(function, arguments) => {
                let (function, slots) = (function.as_ref().or(frame.function)?, self.all(arguments, frame));
                let shape = self.shape(&function.body, Frame { slots: &slots, function: Some(function) });
                // An argument that can fail must be evaluated even if the body never reads it.
                if !slots.iter().all(Shape::cannot_fail) {
                    return None;
                }
                shape
            }
            Node::Index(parts) => match (self.shape(&parts[0], frame), self.shape(&parts[1], frame)) {
                (Shape::Betti, Shape::Constant(Value::Integer(j))) => {
                    Shape::Measure(Measure::Betti(j.try_into().ok()?))
                }
                _ => return None,
            },
            Node::Minus(inner) => Shape::Minus(Box::new(self.shape(inner, frame))),
            Node::Not(inner) => Shape::Not(Box::new(self.shape(inner, frame))),
            Node::Binary(operator, parts) => {
                Shape::binary(*operator, self.shape(&parts[0], frame), self.shape(&parts[1], frame))
            }
            Node::If(parts) => match self.shape(&parts[0], frame) {
                Shape::Constant(Value::Boolean(holds)) => self.shape(&parts[if holds { 1 } else { 2 }], frame),
                condition => {
                    Shape::If(Box::new([condition, self.shape(&parts[1], frame), self.shape(&parts[2], frame)]))
                }
            },
            Node::List(items) => Shape::List(self.all(items, frame)),
            _ => return None,
        })
    }
}
