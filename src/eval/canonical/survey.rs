//! Finds out, without running some code, which files it loads and which shards it cuts.
//!
//! The header of a saved shard is written before its keys run, so the survey goes by the text of the code. It follows
//! strings and integers from constants through arithmetic, blocks and calls. Any other value is unknown to it.

use std::sync::Arc;

use ssq_core::runtime::{deeper, poll};

use crate::error::Result;
use crate::eval::builtin::Role;
use crate::eval::tree::{BuiltinCall, Clause, Expr, Function, Node};
use crate::store::hash_of_files;
use crate::syntax::operator::Operator;
use crate::value::{Digest, Value, binary};

/// Past this many calls, functions are surveyed once each, with unknown arguments.
const MOST_CALLS: usize = 200;

/// The local values, as far as they are known.
#[derive(Clone)]
struct Frame<'a> {
    slots: Vec<Option<Value>>,
    /// Whether these are all the slots, so that the next name to be bound takes the one after them.
    is_whole: bool,
    function: Option<&'a Arc<Function>>,
}

impl Frame<'_> {
    fn with(&self, values: impl IntoIterator<Item = Option<Value>>) -> Self {
        let mut frame = self.clone();
        frame.slots.extend(values.into_iter().filter(|_| self.is_whole));
        frame
    }

    fn with_unknown(&self, count: usize) -> Self {
        self.with(vec![None; count])
    }
}

struct Survey<'a, 'd> {
    digest: &'d mut Digest,
    /// The functions that are being surveyed, and those that have been with unknown arguments.
    open: Vec<&'a Arc<Function>>,
    done: Vec<&'a Arc<Function>>,
    calls: usize,
    /// The paths whose files are in the digest.
    paths: Vec<String>,
}

/// Adds to `digest` what `expr` loads and cuts. It stands in `function`, whose first local values are `slots`.
pub(super) fn survey(
    expr: &Expr,
    slots: Vec<Option<Value>>,
    function: Option<&Arc<Function>>,
    digest: &mut Digest,
) -> Result<()> {
    let mut survey = Survey { digest, open: Vec::new(), done: Vec::new(), calls: 0, paths: Vec::new() };
    survey.visit(expr, &Frame { slots, is_whole: false, function }).map(drop)
}

impl<'a> Survey<'a, '_> {
    /// Gives the value of the expression, if that is known.
    fn visit(&mut self, expr: &'a Expr, frame: &Frame<'a>) -> Result<Option<Value>> {
        poll()?;
        let value = deeper(|| self.node(expr, frame))?;
        // Nothing tells what `load` will be applied to, once it is passed on as a value.
        if matches!(&value, Some(Value::Function(function)) if function.describe().starts_with("load(")) {
            self.digest.context.misses_files = true;
        }
        Ok(value)
    }

    fn all(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, frame: &Frame<'a>) -> Result<Vec<Option<Value>>> {
        exprs.into_iter().map(|expr| self.visit(expr, frame)).collect()
    }

    fn node(&mut self, expr: &'a Expr, frame: &Frame<'a>) -> Result<Option<Value>> {
        match &expr.node {
            Node::Constant(value) => return Ok(Some(value.clone())),
            Node::Local(slot) => return Ok(frame.slots.get(*slot).cloned().flatten()),
            Node::FieldOr(_, otherwise) => return self.visit(otherwise, frame),
            Node::Binary(operator, parts) => {
                let operands = self.visit(&parts[0], frame)?.zip(self.visit(&parts[1], frame)?);
                return Ok(operands.and_then(|(a, b)| worked_out(*operator, a, &b)));
            }
            Node::Field(record, name) => {
                return Ok(self.visit(record, frame)?.and_then(|known| known.field(name).ok()));
            }
            Node::Index(parts) => {
                let operands = self.visit(&parts[0], frame)?.zip(self.visit(&parts[1], frame)?);
                return Ok(operands
                    .filter(|(list, _)| list.items().is_some())
                    .and_then(|(list, i)| list.index(&i).ok()));
            }
            Node::Let(parts) => {
                let value = self.visit(&parts[0], frame)?;
                return self.visit(&parts[1], &frame.with([value]));
            }
            Node::Unpack(length, parts) => {
                self.visit(&parts[0], frame)?;
                return self.visit(&parts[1], &frame.with_unknown(*length));
            }
            Node::Function(function, arguments) => {
                let arguments = self.all(arguments, frame)?;
                return self.call(function.as_ref().or(frame.function), Some(arguments));
            }
            Node::OwnFunction => drop(self.call(frame.function, None)?),
            Node::Arrow(arrow) => {
                self.visit(&arrow.body, &frame.with_unknown(arrow.parameters.len() + usize::from(arrow.is_recursive)))?;
            }
            Node::Builtin(call) => self.builtin(call, frame)?,
            Node::Comprehension { body, clauses, .. } => {
                let mut frame = frame.clone();
                for clause in clauses {
                    self.visit(clause.expr(), &frame)?;
                    frame = frame.with_unknown(match clause {
                        Clause::For(_) => 1,
                        Clause::If(_) => 0,
                        Clause::Unpack(length, _) => *length,
                    });
                }
                self.visit(body, &frame)?;
            }
            _ => drop(self.all(expr.children(), frame)?),
        }
        Ok(None)
    }

    fn call(
        &mut self,
        function: Option<&'a Arc<Function>>,
        arguments: Option<Vec<Option<Value>>>,
    ) -> Result<Option<Value>> {
        let Some(function) = function else { return Ok(None) };
        let is_among = |functions: &[&Arc<Function>]| functions.iter().any(|other| Arc::ptr_eq(other, function));
        self.calls += 1;
        let slots = match arguments {
            Some(arguments) if self.calls <= MOST_CALLS && !is_among(&self.open) => arguments,
            _ if is_among(&self.done) => return Ok(None),
            _ => {
                self.done.push(function);
                vec![None; function.parameters.len()]
            }
        };
        self.open.push(function);
        let value = self.visit(&function.body, &Frame { slots, is_whole: true, function: Some(function) });
        self.open.pop();
        value
    }

    fn builtin(&mut self, call: &'a BuiltinCall, frame: &Frame<'a>) -> Result<()> {
        let values = self.all(&call.values, frame)?;
        self.all(call.keys.iter().map(|key| &**key), &frame.with_unknown(1))?;
        let size = |position: usize| values.get(position)?.as_ref()?.to_size().ok();
        match (call.builtin.role, values.first()) {
            (Role::Shards, _) => drop(self.digest.cuts.insert(size(1).zip(size(2)).filter(|(k, m)| k < m))),
            (Role::Loads, Some(Some(Value::Text(path)))) => self.load(call, path)?,
            (Role::Loads, _) => self.digest.context.misses_files = true,
            _ => {}
        }
        Ok(())
    }

    fn load(&mut self, call: &BuiltinCall, path: &str) -> Result<()> {
        // Only ssq's own format is sure to name its ring.
        if !path.ends_with(".jsonl") {
            self.digest.context.add_ring(call.ring.as_ref());
        }
        if !self.paths.iter().any(|other| other == path) {
            self.paths.push(path.to_owned());
            self.digest.context.add_file(path, hash_of_files(&call.files, path)?);
        }
        Ok(())
    }
}

/// The result of an operator that is cheap, and that may go into a path or the number of a part.
fn worked_out(operator: Operator, a: Value, b: &Value) -> Option<Value> {
    use Operator::{Add, Divide, Multiply, Remainder, Subtract};
    let is_small = |value: &Value| match value {
        Value::Text(text) => text.len() < 5000,
        other => matches!(other, Value::Integer(_)),
    };
    let is_cheap = matches!(operator, Add | Subtract | Multiply | Divide | Remainder) && is_small(&a) && is_small(b);
    is_cheap.then(|| binary(operator, a, b).ok()).flatten()
}
