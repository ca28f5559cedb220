//! Unfolds calls, and the names that calls and blocks give to values.

use std::sync::Arc;

use super::frame::Frame;
use super::{OpenArrow, Unfolding, detail, new_name, runnable};
use crate::error::Result;
use crate::eval::builtin::{Call, Role};
use crate::eval::function_value::FunctionValue;
use crate::eval::parameter::Purpose;
use crate::eval::tree::{BuiltinCall, Expr, Function, Node};
use crate::query::{Evaluator, Insight, Primitive, Reads, Shape};
use crate::value::Value;

impl Unfolding {
    /// The shape of `body` with `values` in the next slots.
    ///
    /// A value that cannot fail is simply put in wherever it is read. One that can must be evaluated even if the body
    /// never reads it, so it is bound first. If it works on the generators, it is also worked out only once.
    pub(super) fn enter(&mut self, values: Vec<Shape>, frame: Frame, body: &Expr) -> Option<Shape> {
        let (mut slots, mut bound) = (frame.slots.to_vec(), Vec::new());
        self.fuel = self.fuel.checked_sub(slots.len())?;
        for value in values {
            if value.cannot_fail() {
                slots.push(value);
                continue;
            }
            let name = new_name();
            let variable = || Shape::Detail(Primitive::Named(name), Vec::new(), value.to_string().as_str().into());
            slots.push(if value.has_details() { variable() } else { value.clone() });
            bound.push((name, value));
        }
        let shape = self.shape(body, Frame { slots: &slots, ..frame });
        Some(
            bound
                .into_iter()
                .rev()
                .fold(shape, |shape, (name, value)| detail(Primitive::Bind(name), vec![value, shape], body)),
        )
    }

    fn function(&mut self, function: &Arc<Function>, arguments: Vec<Shape>, frame: Frame) -> Option<Shape> {
        let fits = arguments.len() == function.parameters.len();
        fits.then(|| self.enter(arguments, Frame { slots: &[], function: Some(function), ..frame }, &function.body))?
    }

    /// A call of a defined function or of a function value, or the making of one.
    pub(super) fn call(&mut self, expr: &Expr, frame: Frame) -> Option<Shape> {
        match &expr.node {
            // Only the element can end such a recursion, and unfolding it would work out calls that are never made.
            Node::Function(None, _) if frame.is_guarded => None,
            Node::Function(function, arguments) => {
                let arguments = self.all(arguments, frame);
                self.function(function.as_ref().or(frame.function)?, arguments, frame)
            }
            Node::Apply(parts) => {
                let (callee, arguments) = (self.shape(&parts[0], frame), self.all(&parts[1..], frame));
                self.apply(expr, &callee, arguments, frame)
            }
            Node::KeyFunction(slot, key) => match self.shape(key, frame) {
                callee @ (Shape::Constant(Value::Function(_)) | Shape::Detail(Primitive::Arrow(_), ..)) => {
                    self.apply(expr, &callee, vec![frame.slots.get(*slot)?.clone()], frame)
                }
                value @ Shape::Constant(_) => Some(value),
                value => (!value.has(&|part| {
                    matches!(part, Shape::Opaque(..) | Shape::Detail(..) | Shape::If(_) | Shape::Deferred(_))
                }))
                .then_some(value),
            },
            Node::Arrow(arrow) => {
                let (name, inside) = (new_name(), frame.function.cloned());
                self.arrows.push(OpenArrow { name, arrow: arrow.clone(), slots: frame.slots.to_vec(), inside });
                Some(detail(Primitive::Arrow(name), Vec::new(), expr))
            }
            _ => None,
        }
    }

    fn apply(&mut self, expr: &Expr, callee: &Shape, arguments: Vec<Shape>, frame: Frame) -> Option<Shape> {
        let function = match callee {
            Shape::Detail(Primitive::Arrow(name), ..) => {
                let open = self.arrows.iter().find(|open| open.name == *name)?.clone();
                return self.arrow(open, arguments, frame);
            }
            Shape::Constant(value) => FunctionValue::of(value)?,
            _ => return None,
        };
        match function {
            FunctionValue::Arrow { arrow, frame: kept, inside, .. } => {
                let slots = kept.iter().cloned().map(Shape::Constant).collect();
                self.arrow(OpenArrow { name: 0, arrow: arrow.clone(), slots, inside: inside.clone() }, arguments, frame)
            }
            FunctionValue::Defined(function, _) if !frame.is_guarded || !is_same(function, frame) => {
                self.function(function, arguments, frame)
            }
            FunctionValue::Builtin(builtin, ring, files) if builtin.role.is_pure() => {
                let signature = builtin.signature();
                let is_value =
                    |position| signature.parameter(position).is_some_and(|own| own.purpose == Purpose::Value);
                let is_plain = signature.takes(arguments.len()) && (0..arguments.len()).all(is_value);
                let (values, options, keys) = (Vec::new(), Vec::new(), Vec::new());
                let call = BuiltinCall {
                    builtin,
                    values,
                    options,
                    keys,
                    names: [].into(),
                    ring: ring.clone(),
                    files: files.clone(),
                };
                is_plain.then(|| self.on_arguments(expr, &call, arguments, frame))?
            }
            FunctionValue::Builtin(..) | FunctionValue::Defined(..) => None,
        }
    }

    fn arrow(&mut self, open: OpenArrow, arguments: Vec<Shape>, frame: Frame) -> Option<Shape> {
        let OpenArrow { arrow, mut slots, inside, .. } = open;
        if arrow.is_recursive {
            // A call of itself is not followed.
            slots.push(Shape::Opaque("".into(), Reads::Generators));
        }
        let frame = Frame { slots: &slots, function: inside.as_ref(), ..frame };
        (arguments.len() == arrow.parameters.len()).then(|| self.enter(arguments, frame, &arrow.body))?
    }

    pub(super) fn builtin(&mut self, expr: &Expr, call: &BuiltinCall, frame: Frame) -> Option<Shape> {
        let arguments = self.all(&call.values, frame);
        match (arguments.as_slice(), call.keys.as_slice()) {
            (_, []) => self.on_arguments(expr, call, arguments, frame),
            ([source], [key]) if let Some(shape) = self.verb(expr, call, source, key, frame) => Some(shape),
            _ => {
                let of_keys = call.keys.iter().map(|key| frame.reads(key));
                Some(Shape::Opaque("".into(), arguments.iter().map(Shape::reads).chain(of_keys).reduce(Reads::and)?))
            }
        }
    }

    /// A built-in without keys.
    fn on_arguments(
        &mut self,
        expr: &Expr,
        call: &BuiltinCall,
        mut arguments: Vec<Shape>,
        frame: Frame,
    ) -> Option<Shape> {
        let builtin = call.builtin;
        if let ([Shape::Ideal(family)], Role::Common) = (arguments.as_slice(), builtin.role)
            && let Some(ideal) = family.representative()
        {
            arguments = vec![Shape::Constant(ideal.into())];
        }
        let known = |shape: &Shape| if let Shape::Constant(value) = shape { Some(value.clone()) } else { None };
        if let Some(values) = arguments.iter().map(known).collect::<Option<Vec<_>>>() {
            return self.on_trial(frame, &mut || run(call, values.clone(), self.calls))?.ok().map(Shape::Constant);
        }
        if let Some(shape) = (builtin.shape)(&arguments) {
            return Some(shape);
        }
        let reads_ideal = matches!(arguments.first(), Some(Shape::Ideal(_)));
        let others = arguments.iter().skip(usize::from(reads_ideal)).map(Shape::reads);
        let reads = others.fold(if reads_ideal { builtin.reads } else { Reads::Nothing }, Reads::and);
        // `degree(it)` is no degree of a monomial, though it is the same built-in.
        let primitive = builtin
            .primitive
            .filter(|_| self.insight == Insight::Full && !(reads_ideal && builtin.role == Role::Common));
        let as_detail = |primitive| runnable(primitive, arguments, expr, Some(self.evaluator(call)));
        Some(primitive.map_or(Shape::Opaque("".into(), reads), as_detail))
    }

    /// Runs the built-in of a call on other arguments, and without its keys.
    pub(super) fn evaluator(&self, call: &BuiltinCall) -> Arc<Evaluator> {
        let (options, names, ring, files) =
            (call.options.clone(), call.names.clone(), call.ring.clone(), call.files.clone());
        let call =
            BuiltinCall { builtin: call.builtin, values: Vec::new(), options, keys: Vec::new(), names, ring, files };
        let calls = self.calls;
        Arc::new(move |values| run(&call, values, calls).ok())
    }
}

fn run(call: &BuiltinCall, mut values: Vec<Value>, calls: usize) -> Result<Value> {
    let (options, names, current) = (call.take_options(&mut values), &call.names, call.ring.as_ref());
    let (keys, files) = (Vec::new(), &call.files);
    (call.builtin.run)(&mut Call { values, options, keys, names, current, files, part: None, effects: None, calls })
}

fn is_same(function: &Arc<Function>, frame: Frame) -> bool {
    frame.function.is_some_and(|own| Arc::ptr_eq(own, function))
}
