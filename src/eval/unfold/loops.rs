//! Unfolds the loops inside a key. One over a list of known length is written out, and any other becomes an `Each`.

use std::sync::Arc;

use super::frame::Frame;
use super::{Unfolding, detail, new_name, runnable};
use crate::eval::tree::{BuiltinCall, Clause, Expr, Node};
use crate::query::{Evaluator, Insight, Primitive, Shape};
use crate::value::Value;

impl Unfolding {
    /// A built-in with one key, such as `sum(gens, degree)`.
    pub(super) fn verb(
        &mut self,
        expr: &Expr,
        call: &BuiltinCall,
        source: &Shape,
        key: &Arc<Expr>,
        frame: Frame,
    ) -> Option<Shape> {
        let (builtin, frame) = (call.builtin, Frame { is_conditional: true, ..frame });
        let primitive = builtin.primitive.filter(|_| self.insight == Insight::Full);
        if let Some(entries) = source.entries().filter(|_| source.cannot_fail() && primitive != Some(Primitive::Filter))
        {
            let fuel = self.fuel;
            let keys =
                entries.into_iter().map(|entry| self.with(entry, frame, |own, frame| Some(own.shape(key, frame))));
            match keys.collect::<Option<_>>().map(|keys| vec![Shape::List(keys)]) {
                Some(keys) => {
                    let as_detail = || Some(runnable(primitive?, keys.clone(), expr, Some(self.evaluator(call))));
                    return (builtin.shape)(&keys).or_else(as_detail);
                }
                // A list that is too long to write out may still be looped over.
                None if primitive.is_some() => self.fuel = fuel / 2,
                None => return None,
            }
        }
        let primitive = primitive?;
        let evaluator = (!frame.varies(key)).then(|| self.key_evaluator(key, primitive == Primitive::Filter, frame));
        let each = self.each(expr, source.clone(), evaluator, frame, |own, entry, frame| {
            let value = own.shape(key, frame);
            Some(if primitive == Primitive::Filter {
                only_if(value, Shape::List(vec![entry]))
            } else {
                Shape::List(vec![value])
            })
        })?;
        Some(if matches!(primitive, Primitive::Map | Primitive::Filter) {
            each
        } else {
            detail(primitive, vec![each], expr)
        })
    }

    /// Gives the list that one entry adds to a `map` with this key, or to a `filter`.
    fn key_evaluator(&self, key: &Arc<Expr>, is_filter: bool, frame: Frame) -> Arc<Evaluator> {
        let (evaluate, key) = (self.evaluation(frame), key.clone());
        Arc::new(move |entry| {
            let value = evaluate(&key, entry.clone()).ok()?;
            let items = if !is_filter {
                vec![value]
            } else if value.to_boolean().ok()? {
                entry
            } else {
                Vec::new()
            };
            Value::list(items).ok()
        })
    }

    /// Gives the list that one entry adds to a comprehension, if that reads nothing else that depends on the element.
    fn clause_evaluator(&self, body: &Arc<Expr>, later: &[Clause], frame: Frame) -> Option<Arc<Evaluator>> {
        if later.iter().map(Clause::expr).chain([&**body]).any(|expr| frame.varies(expr)) {
            return None;
        }
        let rest =
            Expr::new(Node::Comprehension { set: false, body: body.clone(), clauses: later.to_vec() }, &body.span);
        let evaluate = self.evaluation(frame);
        Some(Arc::new(move |entry| evaluate(&rest, entry).ok()))
    }

    pub(super) fn comprehension(
        &mut self,
        expr: &Expr,
        body: &Arc<Expr>,
        clauses: &[Clause],
        frame: Frame,
    ) -> Option<Shape> {
        let (mut entries, fuel) = (Vec::new(), self.fuel);
        if self.write_out(body, clauses, frame, &mut entries).is_some() {
            return Some(Shape::List(entries));
        } else if self.insight == Insight::Cut {
            return None;
        }
        self.fuel = self.fuel.max(fuel / 2);
        self.loop_over(expr, body, clauses, Frame { is_conditional: true, ..frame })
    }

    /// Writes out a comprehension whose loops and conditions do not depend on the element.
    fn write_out(&mut self, body: &Expr, clauses: &[Clause], frame: Frame, entries: &mut Vec<Shape>) -> Option<()> {
        let Some((clause, rest)) = clauses.split_first() else {
            entries.push(self.shape(body, frame));
            return Some(());
        };
        match (clause, self.shape(clause.expr(), frame)) {
            (Clause::If(_), Shape::Constant(Value::Boolean(false))) => Some(()),
            (Clause::If(_), Shape::Constant(Value::Boolean(true))) => {
                self.nested(|own| own.write_out(body, rest, frame, entries))
            }
            (Clause::For(_), source) if source.cannot_fail() => source
                .entries()?
                .into_iter()
                .try_for_each(|entry| self.with(entry, frame, |own, frame| own.write_out(body, rest, frame, entries))),
            (Clause::Unpack(length, _), list) if list.cannot_fail() => {
                let slots = [frame.slots, &list.entries().filter(|all| all.len() == *length)?].concat();
                self.nested(|own| own.write_out(body, rest, Frame { slots: &slots, ..frame }, entries))
            }
            _ => None,
        }
    }

    fn loop_over(&mut self, expr: &Expr, body: &Arc<Expr>, clauses: &[Clause], frame: Frame) -> Option<Shape> {
        match clauses {
            [] => Some(Shape::List(vec![self.shape(body, frame)])),
            [Clause::For(source), rest @ ..] => {
                let (source, evaluator) = (self.shape(source, frame), self.clause_evaluator(body, rest, frame));
                self.each(expr, source, evaluator, frame, |own, _, frame| own.loop_over(expr, body, rest, frame))
            }
            [Clause::If(condition), rest @ ..] => {
                let condition = self.shape(condition, frame);
                Some(only_if(condition, self.nested(|own| own.loop_over(expr, body, rest, frame.guarded()))?))
            }
            [Clause::Unpack(length, list), rest @ ..] => {
                let list = self.shape(list, frame);
                self.unpack(expr, list, *length, frame, |own, frame| own.loop_over(expr, body, rest, frame))
            }
        }
    }

    /// Goes on with the parts of a loop's entry in the next slots, as in `for [a, b] in tangent_weights(it)`.
    pub(super) fn unpack(
        &mut self,
        expr: &Expr,
        list: Shape,
        length: usize,
        frame: Frame,
        body: impl FnOnce(&mut Self, Frame) -> Option<Shape> + Send,
    ) -> Option<Shape> {
        let Shape::Detail(Primitive::Entry(_), ..) = list else { return None };
        self.fuel = self.fuel.checked_sub(length)?;
        let part = |i: usize| detail(Primitive::Index, vec![list.clone(), Shape::Constant(i.into())], expr);
        let slots: Vec<Shape> = frame.slots.iter().cloned().chain((0..length).map(part)).collect();
        let body = self.nested(|own| body(own, Frame { slots: &slots, ..frame }))?;
        Some(detail(Primitive::Unpack(length), vec![list, body], expr))
    }

    /// The loop over `source`. `lists` gives the shape of the list that one entry adds, and `evaluator` its value.
    fn each(
        &mut self,
        expr: &Expr,
        source: Shape,
        evaluator: Option<Arc<Evaluator>>,
        frame: Frame,
        lists: impl FnOnce(&mut Self, Shape, Frame) -> Option<Shape> + Send,
    ) -> Option<Shape> {
        let name = new_name();
        let entry = Shape::Detail(Primitive::Entry(name), Vec::new(), "it".into());
        // The source may be empty, which is all that ends some recursions.
        let body = self.with(entry.clone(), frame.guarded(), |own, frame| lists(own, entry, frame))?;
        Some(runnable(Primitive::Each(name), vec![source, body], expr, evaluator))
    }

    /// Goes on with `entry` in the next slot.
    fn with<T: Send>(
        &mut self,
        entry: Shape,
        frame: Frame,
        work: impl FnOnce(&mut Self, Frame) -> Option<T> + Send,
    ) -> Option<T> {
        let slots =
            frame.slots.iter().cloned().chain([entry]).map(|slot| self.copied(slot)).collect::<Option<Vec<_>>>()?;
        self.nested(|own| work(own, Frame { slots: &slots, ..frame }))
    }
}

fn only_if(condition: Shape, list: Shape) -> Shape {
    Shape::If(Box::new([condition, list, Shape::List(Vec::new())]))
}
