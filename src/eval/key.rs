//! A key as the planner gets it: an expression with the frame in which it was written.

use std::sync::{Arc, OnceLock};

use ssq_core::runtime::{drop_nested, poll};

use super::braces::check_key;
use super::canonical::{Canonical, Surroundings};
use super::machine::Machine;
use super::tree::{Expr, Function, LIBRARY_SOURCE};
use super::unfold;
use crate::error::Result;
use crate::query::{Insight, Key, Shape};
use crate::value::{Digest, Value};

struct WrittenKey {
    expr: Arc<Expr>,
    frame: Vec<Value>,
    function: Option<Arc<Function>>,
    calls: usize,
    /// Its shape under each insight. Unfolding evaluates constants, which a lazy value should not do at every use.
    shapes: [OnceLock<Shape>; 2],
}

impl Machine<'_> {
    /// An expression as a key, whose element takes the next slot.
    pub(super) fn key(&self, expr: &Arc<Expr>) -> Arc<dyn Key> {
        let (frame, function) = (self.frame().to_vec(), self.function.clone());
        Arc::new(WrittenKey { expr: expr.clone(), frame, function, calls: self.calls, shapes: Default::default() })
    }
}

impl Key for WrittenKey {
    fn value(&self, element: &Value) -> Result<Value> {
        poll()?;
        let mut locals = Vec::with_capacity(self.frame.len() + 1);
        for value in &self.frame {
            locals.push(value.clone());
        }
        locals.push(element.clone());
        let mut machine = Machine { locals, function: self.function.clone(), calls: self.calls, ..Machine::default() };
        let value = machine.value(&self.expr).map_err(|error| error.outside(LIBRARY_SOURCE));
        value.inspect(|value| check_key(value, &self.expr.span))
    }

    fn test(&self, element: &Value) -> Result<bool> {
        self.value(element)?.to_boolean().map_err(|error| error.at(&self.expr.span))
    }

    fn shape(&self, element: &Shape, insight: Insight) -> Result<Shape> {
        let known = &self.shapes[insight as usize];
        if let Some(shape) = known.get() {
            return Ok(shape.clone());
        }
        let slots: Vec<Shape> = self.frame.iter().cloned().map(Shape::Constant).chain([element.clone()]).collect();
        let shape = unfold::shape(&self.expr, &slots, self.function.as_ref(), self.calls, insight);
        // An unfolding that was interrupted has seen too little to be kept.
        poll()?;
        Ok(known.get_or_init(|| shape).clone())
    }

    fn text(&self) -> String {
        self.expr.span.one_line()
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        let surroundings = Surroundings { frame: &self.frame, provenance: &[], function: self.function.as_ref() };
        Canonical::new(digest).code(&self.expr, surroundings, false)
    }
}

impl Drop for WrittenKey {
    fn drop(&mut self) {
        drop_nested(&mut self.frame);
    }
}
