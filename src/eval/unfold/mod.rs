//! Runs a key on the shape of an element, to show the planner what it computes.
//!
//! This is the machine's work again, with shapes in the frame in place of values. Functions and blocks are unfolded,
//! and whatever does not depend on the element is handed to the machine. `calls` unfolds calls and names, and `loops`
//! the keys and comprehensions inside a key.

mod calls;
mod frame;
mod loops;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use ssq_core::Measure;
use ssq_core::runtime::{deeper, poll, within};

use self::frame::{Frame, Search, search};
use super::machine::Machine;
use super::tree::{Arrow, Expr, Function, Node};
use crate::error::{ErrorKind, Result};
use crate::query::{
    CONSTANT_TRIAL, DEEPEST_SHAPE, Deferred, Evaluator, Insight, LARGEST_SHAPE, Primitive, Reads, Shape, Source,
};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary};

struct Unfolding {
    insight: Insight,
    /// How many calls were under way where the key was written.
    calls: usize,
    /// The nodes that may still be unfolded, and how far they may still nest. These also end recursion.
    fuel: usize,
    room: usize,
    /// The functions that the key has made from its element.
    arrows: Vec<OpenArrow>,
}

#[derive(Clone)]
struct OpenArrow {
    /// The number by which a shape refers to it.
    name: usize,
    arrow: Arc<Arrow>,
    slots: Vec<Shape>,
    inside: Option<Arc<Function>>,
}

/// The shape of a key whose element is the last of `slots`.
pub(super) fn shape(
    key: &Expr,
    slots: &[Shape],
    function: Option<&Arc<Function>>,
    calls: usize,
    insight: Insight,
) -> Shape {
    let mut unfolding = Unfolding { insight, calls, fuel: LARGEST_SHAPE, room: DEEPEST_SHAPE, arrows: Vec::new() };
    unfolding.shape(key, Frame { slots, function, is_guarded: false, is_conditional: false })
}

/// A number that no other variable has. The shapes of successive keys are put inside one another.
fn new_name() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Relaxed)
}

fn detail(primitive: Primitive, parts: Vec<Shape>, expr: &Expr) -> Shape {
    Shape::Detail(primitive, parts, Source::new(&expr.span.one_line(), None))
}

/// A detail that the planner can run by itself.
fn runnable(primitive: Primitive, parts: Vec<Shape>, expr: &Expr, evaluator: Option<Arc<Evaluator>>) -> Shape {
    Shape::Detail(primitive, parts, Source::new(&expr.span.one_line(), evaluator))
}

/// A function of these shapes, of which no more is known.
fn opaque<'s>(parts: impl IntoIterator<Item = &'s Shape>) -> Shape {
    Shape::Opaque("".into(), parts.into_iter().map(Shape::reads).fold(Reads::Nothing, Reads::and))
}

impl Unfolding {
    fn shape(&mut self, expr: &Expr, frame: Frame) -> Shape {
        let is_full = self.insight == Insight::Full;
        let reads = match self.nested(|own| own.unfold(expr, frame)) {
            Some(Shape::Opaque(_, reads)) => reads,
            Some(shape) if (is_full || !matches!(shape, Shape::Detail(..))) && shape.depth() <= DEEPEST_SHAPE => {
                return shape;
            }
            Some(shape) => shape.reads(),
            None => frame.reads(expr),
        };
        Shape::Opaque(expr.span.one_line().into(), reads)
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
            return self.constant(expr, frame);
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
            Node::SplitPower(field, parts)
                if matches!(frame.search(field), Search::Absent) && self.insight == Insight::Full =>
            {
                let power = Shape::binary(Operator::Power, self.shape(&parts[1], frame), self.shape(&parts[2], frame));
                Shape::binary(Operator::Multiply, self.shape(&parts[0], frame), power)
            }
            Node::Field(record, name) => {
                let record = self.shape(record, frame);
                if let Search::Found(shape) = search(&record, name) { shape } else { opaque([&record]) }
            }
            Node::Builtin(call) if call.builtin.role.is_pure() => self.builtin(expr, call, frame)?,
            Node::Comprehension { set: false, body, clauses } => self.comprehension(expr, body, clauses, frame)?,
            Node::Function(..) | Node::Apply(_) | Node::KeyFunction(..) | Node::Arrow(_) => self.call(expr, frame)?,
            Node::Let(parts) => {
                let value = self.shape(&parts[0], frame);
                self.enter(vec![value], frame, &parts[1])?
            }
            Node::Unpack(length, parts) => {
                let list = self.shape(&parts[0], frame);
                match list.entries() {
                    Some(entries) if entries.len() == *length => self.enter(entries, frame, &parts[1])?,
                    Some(_) => return None,
                    None => self.unpack(expr, list, *length, frame, |own, frame| Some(own.shape(&parts[1], frame)))?,
                }
            }
            Node::Index(parts) => self.index(expr, parts, frame),
            Node::Minus(inner) => Shape::Minus(Box::new(self.shape(inner, frame))),
            Node::Not(inner) => Shape::Not(Box::new(self.shape(inner, frame))),
            Node::Binary(operator, parts) => self.operator(*operator, parts, frame)?,
            Node::If(parts) => match self.shape(&parts[0], frame) {
                Shape::Constant(Value::Boolean(holds)) => self.shape(&parts[if holds { 1 } else { 2 }], frame),
                condition => {
                    let frame = frame.guarded();
                    Shape::If(Box::new([condition, self.shape(&parts[1], frame), self.shape(&parts[2], frame)]))
                }
            },
            Node::List(items) => Shape::List(self.all(items, frame)),
            _ => return None,
        })
    }

    fn index(&mut self, expr: &Expr, parts: &[Expr; 2], frame: Frame) -> Shape {
        let (list, index) = (self.shape(&parts[0], frame), self.shape(&parts[1], frame));
        let position = if let Shape::Constant(Value::Integer(i)) = index { usize::try_from(i).ok() } else { None };
        match (&list, position) {
            (Shape::Betti, Some(j)) => Shape::Measure(Measure::Betti(j)),
            (Shape::List(entries), Some(i))
                if self.insight == Insight::Full && i < entries.len() && list.cannot_fail() =>
            {
                entries[i].clone()
            }
            _ => {
                let entry = |operands: Vec<Value>| operands[0].index(&operands[1]).ok();
                runnable(Primitive::Index, vec![list, index], expr, Some(Arc::new(entry)))
            }
        }
    }

    fn operator(&mut self, operator: Operator, parts: &[Expr; 2], frame: Frame) -> Option<Shape> {
        let left = self.shape(&parts[0], frame);
        let settled_by = match operator {
            Operator::And => Some(false),
            Operator::Or => Some(true),
            _ => None,
        };
        if self.insight == Insight::Full
            && matches!(left, Shape::Constant(Value::Boolean(truth)) if Some(truth) == settled_by)
        {
            return Some(left);
        }
        Some(match (left, self.shape(&parts[1], if settled_by.is_some() { frame.guarded() } else { frame })) {
            // The machine may read a power with a minus sign as a series.
            (Shape::Constant(Value::Polynomial(_)), _)
                if operator == Operator::Power && matches!(parts[1].node, Node::Minus(_)) =>
            {
                return None;
            }
            (Shape::Constant(a), Shape::Constant(b)) => Shape::Constant(binary(operator, a, &b).ok()?),
            (a, b) => Shape::binary(operator, a, b),
        })
    }

    /// Evaluates expressions that read only the constants of `frame`, and some values in the slots after it.
    fn evaluation(&self, frame: Frame) -> impl Fn(&Expr, Vec<Value>) -> Result<Value> + Send + Sync + use<> {
        let known = |shape: &Shape| if let Shape::Constant(value) = shape { value.clone() } else { Value::Nothing };
        let constants: Vec<Value> = frame.slots.iter().map(known).collect();
        let (function, calls) = (frame.function.cloned(), self.calls);
        move |expr, more| {
            let locals = constants.iter().cloned().chain(more).collect();
            Machine { locals, function: function.clone(), calls, ..Machine::default() }.value(expr)
        }
    }

    /// An expression that is the same for every element.
    fn constant(&mut self, expr: &Expr, frame: Frame) -> Option<Shape> {
        let evaluate = self.evaluation(frame);
        let evaluate = move |expr: &Expr| evaluate(expr, Vec::new());
        // The expression is copied if it has to wait, so a very large one does not.
        let may_wait = || expr.nodes().nth(DEEPEST_SHAPE).is_none();
        let outcome = self.on_trial(frame, &mut || evaluate(expr));
        match outcome {
            Some(value) => value.ok().map(Shape::Constant),
            None if may_wait() => {
                let (text, expr) = (expr.span.one_line(), expr.clone());
                let compute = Box::new(move || evaluate(&expr).ok());
                Some(Shape::Deferred(Arc::new(Deferred { text, compute, value: OnceLock::new() })))
            }
            None => None,
        }
    }

    /// Works out a constant. `None` if it proves costly, in a branch that no element may take.
    fn on_trial(&self, frame: Frame, work: &mut dyn FnMut() -> Result<Value>) -> Option<Result<Value>> {
        if !frame.is_conditional || self.insight == Insight::Cut {
            return Some(work());
        }
        let outcome = within(CONSTANT_TRIAL, work);
        let ran_out = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) && poll().is_ok();
        (!ran_out).then_some(outcome)
    }

    fn nested<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> Option<T> + Send) -> Option<T> {
        self.room = self.room.checked_sub(1)?;
        let done = deeper(|| Ok::<_, ssq_core::Error>(work(self)));
        self.room += 1;
        done.ok()?
    }
}
