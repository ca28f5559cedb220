//! A frame of shapes, and what an expression reads of it.

use std::sync::Arc;

use crate::eval::tree::{Expr, FieldName, Function, Node};
use crate::query::{Primitive, Reads, Shape};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) slots: &'a [Shape],
    pub(super) function: Option<&'a Arc<Function>>,
    /// Whether this part stands behind an `if`, `and` or `or` that depends on the element.
    pub(super) is_guarded: bool,
    /// Whether it may go unevaluated for any reason, such as a loop that ends early.
    pub(super) is_conditional: bool,
}

/// What looking for a field in an element of some shape finds.
pub(super) enum Search {
    Found(Shape),
    Absent,
    Unknown,
}

pub(super) fn search(element: &Shape, name: &str) -> Search {
    let found = match element {
        Shape::Record(names, parts) => names.iter().position(|other| **other == *name).map(|i| parts[i].clone()),
        Shape::Constant(Value::Record(record)) => record.get(name).cloned().map(Shape::Constant),
        Shape::Opaque(..) | Shape::Deferred(_) | Shape::If(_) => return Search::Unknown,
        Shape::Detail(Primitive::Index | Primitive::First | Primitive::Last, parts, _) if parts[0].is_generators() => {
            None
        }
        Shape::Detail(
            Primitive::Named(_) | Primitive::Bind(_) | Primitive::Index | Primitive::First | Primitive::Last,
            ..,
        )
        | Shape::Detail(Primitive::Unpack(_), ..)
        | Shape::Detail(Primitive::Max | Primitive::Min | Primitive::Sum | Primitive::Product, ..) => {
            return Search::Unknown;
        }
        // A loop over records is never compiled, so nothing rests on what its entry is taken for.
        _ => None,
    };
    found.map_or(Search::Absent, Search::Found)
}

impl<'a> Frame<'a> {
    pub(super) fn guarded(self) -> Self {
        Self { is_guarded: true, is_conditional: true, ..self }
    }

    pub(super) fn search(self, field: &FieldName) -> Search {
        let mut found =
            field.elements.iter().filter_map(|&slot| self.slots.get(slot)).map(|element| search(element, &field.name));
        found.find(|found| !matches!(found, Search::Absent)).unwrap_or(Search::Absent)
    }

    /// The shapes in the frame that a node reads by itself. Slots past the frame belong to loops inside the expression.
    fn read_by(self, node: &Node) -> Vec<&'a Shape> {
        match node {
            Node::Local(slot) | Node::Subject(slot) | Node::KeyFunction(slot, _) => {
                Vec::from_iter(self.slots.get(*slot))
            }
            Node::FieldOr(field, _) | Node::SplitPower(field, _) => {
                let elements = field.elements.iter().filter_map(|&slot| self.slots.get(slot));
                elements.filter(|element| !matches!(search(element, &field.name), Search::Absent)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether the value of `expr` may depend on the element.
    pub(super) fn varies(self, expr: &Expr) -> bool {
        expr.nodes().flat_map(|expr| self.read_by(&expr.node)).any(|shape| !matches!(shape, Shape::Constant(_)))
    }

    /// How much of the ideal `expr` can read, by the functions that it hands the ideal to.
    pub(super) fn reads(self, expr: &Expr) -> Reads {
        let (mut most, mut pending) = (Reads::Nothing, vec![expr]);
        while let Some(expr) = pending.pop() {
            let mut children = expr.children();
            if let Node::Builtin(call) = &expr.node
                && let Some(Node::Local(slot) | Node::Subject(slot)) = call.values.first().map(|first| &first.node)
                && let Some(Shape::Ideal(_)) = self.slots.get(*slot)
            {
                most = most.and(call.builtin.reads);
                children.remove(0);
            }
            most = self.read_by(&expr.node).into_iter().map(Shape::reads).fold(most, Reads::and);
            pending.extend(children);
        }
        most
    }
}
