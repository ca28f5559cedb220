//! Follows a shard through a statement, so that `save` knows how its argument was computed.
//!
//! The machine reports each expression that it evaluates. The values of the children are its *operands*. If one of
//! them comes from a shard, the result gets a new lineage: a digest of the operation and of all its operands.
//!
//! Where a shard decides what is evaluated next, as in `if count(P) > 0 then ...` or `[... for I in P]`, the parts
//! take different ways. The expression is then *steered*, and its code is digested in place of its later operands.

use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use super::builtin::Role;
use super::canonical::{Canonical, Surroundings, current_ring, operation};
use super::provenance::{Lineage, Provenance, refreshed};
use super::tree::{BuiltinCall, Expr, Function, Node};
use crate::error::Result;
use crate::value::{Digest, Fingerprint, Value};

/// A query in words stops growing at this length.
const LONGEST_QUERY: usize = 500;

struct Operand {
    value: Value,
    provenance: Provenance,
}

/// An expression whose evaluation has begun.
#[derive(Default)]
pub(super) struct Open {
    operands: Vec<Operand>,
    /// The shards of all its operands, the forgotten ones too.
    read: Provenance,
    is_steered: bool,
}

#[derive(Default)]
pub(super) struct Tracer {
    current: Open,
    /// The provenance of each local value of the machine.
    locals: Vec<Provenance>,
}

impl Tracer {
    /// Begins an expression, and returns the one around it.
    pub(super) fn open(&mut self) -> Open {
        std::mem::take(&mut self.current)
    }

    /// Returns to the `outer` expression, and gives the one that has just ended.
    pub(super) fn close(&mut self, outer: Open) -> Open {
        std::mem::replace(&mut self.current, outer)
    }

    /// Makes the value of an expression that has ended the next operand. The frame starts at the local `base`.
    pub(super) fn record(
        &mut self,
        (expr, ended, value): (&Expr, Open, &Value),
        (locals, base, function): (&[Value], usize, Option<&Arc<Function>>),
    ) -> Result<()> {
        let provenance = self.locals.get(base..locals.len()).unwrap_or_default();
        let mut provenance =
            ended.provenance(expr, value, Surroundings { frame: &locals[base..], provenance, function })?;
        if !matches!(provenance, Provenance::One(_))
            && let known @ Provenance::One(_) = Provenance::of_lazy(value)?
        {
            provenance = known;
        }
        let Open { operands, read, is_steered } = &mut self.current;
        read.join(&provenance);
        // A long loop needs no memory for operands that will not be digested.
        if operands.len() > 1
            && (*is_steered || operands.last().is_some_and(|last| matches!(last.value, Value::Nothing)))
        {
            operands.pop();
        }
        reserve_in(operands, 1)?;
        operands.push(Operand { value: value.clone(), provenance });
        Ok(())
    }

    /// The provenance of the operand that was evaluated `back` before the last.
    pub(super) fn recent(&self, back: usize) -> Provenance {
        self.current.operands.iter().nth_back(back).map(|operand| operand.provenance.clone()).unwrap_or_default()
    }

    /// Takes note that the last operand decides what is evaluated next.
    pub(super) fn branch(&mut self) {
        self.current.is_steered |= !self.recent(0).is_none();
    }

    /// Takes note that the rest of the expression runs out of the tracer's sight.
    pub(super) fn steer(&mut self) {
        self.current.is_steered = true;
    }

    pub(super) fn bind(&mut self, local: usize, provenance: Provenance) {
        self.locals.resize(local, Provenance::None);
        self.locals.push(provenance);
    }
}

/// The provenance of one entry of a list that is unpacked.
pub(super) fn of_entry(list: &Provenance, position: usize) -> Provenance {
    let Provenance::One(lineage) = list else { return list.clone() };
    let mut digest = Digest::default();
    digest.include(&lineage.exact);
    digest.add(&format!("entry {position}"));
    let exact = digest.finish();
    Provenance::One(Arc::new(Lineage { as_saved: exact.clone(), exact, ..Lineage::clone(lineage) }))
}

impl Open {
    fn provenance(&self, expr: &Expr, value: &Value, surroundings: Surroundings) -> Result<Provenance> {
        let last = || self.operands.last().map(|last| last.provenance.clone()).unwrap_or_default();
        let first = self.operands.first();
        let is_plain_call =
            first.is_some_and(|callee| matches!(callee.value, Value::Function(_)) && callee.provenance.is_none());
        match &expr.node {
            _ if matches!(value, Value::Nothing) => Ok(Provenance::None),
            Node::Constant(_) => Ok(Provenance::None),
            Node::Derived(_, provenance) => Ok(provenance.clone()),
            Node::Local(slot) => Ok(surroundings.provenance.get(*slot).cloned().unwrap_or_default()),
            Node::Function(..) | Node::Let(_) | Node::Unpack(..) | Node::Then(_) => Ok(last()),
            Node::If(_) if !self.is_steered => Ok(last()),
            Node::Apply(_) if is_plain_call && !self.is_steered => Ok(last()),
            Node::Builtin(call) if call.builtin.role == Role::Shards => self.cut(value),
            _ => self.derived(expr, value, surroundings),
        }
    }

    /// A shard begins a lineage. If it is cut from another, that one's index is now part of the query.
    fn cut(&self, value: &Value) -> Result<Provenance> {
        let (Provenance::One(own), [whole, _, parts]) = (Provenance::of_lazy(value)?, self.operands.as_slice()) else {
            return Ok(Provenance::Several);
        };
        let mut digest = Digest::default();
        digest.add("shard");
        Canonical::new(&mut digest).value(&whole.value, &whole.provenance)?;
        if let Provenance::One(outer) = &whole.provenance {
            digest.add(&outer.index.to_string());
        }
        parts.value.digest(&mut digest)?;

        let exact = digest.finish();
        Ok(Provenance::One(Arc::new(Lineage { as_saved: exact.clone(), exact, ..Lineage::clone(&own) })))
    }

    /// The code whose evaluation the tracer has not followed.
    fn unseen<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        match &expr.node {
            Node::Builtin(call) => call.keys.iter().map(|key| &**key).collect(),
            Node::Arrow(_) => expr.children(),
            _ if self.is_steered => expr.children().split_off(1),
            _ => Vec::new(),
        }
    }

    fn derived(&self, expr: &Expr, value: &Value, surroundings: Surroundings) -> Result<Provenance> {
        let unseen = self.unseen(expr);
        let may_read = |code: &&Expr| code.conduct(surroundings.frame, surroundings.function).reads_shards;
        let sees_shard = !unseen.is_empty() && !surroundings.provenance.iter().all(Provenance::is_none);
        if self.read.is_none() && !sees_shard && !unseen.iter().any(may_read) {
            return Ok(Provenance::None);
        }
        let mut digest = Digest::default();
        let mut canonical = Canonical::new(&mut digest);
        canonical.digest.add(&operation(&expr.node));
        canonical.digest.context.add_ring(current_ring(&expr.node));
        canonical.read = self.read.clone();
        let followed = match &expr.node {
            _ if self.is_steered => 1,
            Node::Apply(parts) => parts.len(),
            _ => usize::MAX,
        };
        for operand in self.operands.iter().take(followed) {
            canonical.value(&operand.value, &operand.provenance)?;
        }
        unseen.iter().try_for_each(|code| canonical.code(code, surroundings, false))?;
        let only_cut = canonical.digest.cuts.first().copied().flatten().filter(|_| canonical.digest.cuts.len() == 1);
        let (index, of, earlier) = match (canonical.read, only_cut) {
            (Provenance::One(parent), _) => (parent.index, parent.of, parent.query.clone()),
            // Making a function does not run it.
            (Provenance::None, _) if matches!(expr.node, Node::Arrow(_)) => return Ok(Provenance::None),
            (Provenance::None, Some((index, of))) => (index, of, format!("shard(k, {of}) for each element")),
            (Provenance::None, _) if canonical.cuts_shards => return Ok(Provenance::Several),
            (other, _) => return Ok(other),
        };
        let exact = digest.finish();
        let as_saved = self.labelled(expr, surroundings)?.unwrap_or_else(|| exact.clone());
        let (query, is_summary) = (words(earlier, expr, value)?, self.is_summary(expr));
        Ok(Provenance::One(Arc::new(Lineage { index, of, query, exact, as_saved, is_summary })))
    }

    /// For a list or a record that is written out, the digest in which the entries from no shard are labels.
    fn labelled(&self, expr: &Expr, surroundings: Surroundings) -> Result<Option<Fingerprint>> {
        let entries = match &expr.node {
            Node::List(entries) => entries,
            Node::Builtin(call) if is_record(call) => &call.values,
            _ => return Ok(None),
        };
        let mut digest = Digest::default();
        digest.add(&operation(&expr.node));
        for (entry, operand) in entries.iter().zip(&self.operands) {
            match &operand.provenance {
                Provenance::One(lineage) => digest.include(&refreshed(&lineage.as_saved, &operand.value)?),
                Provenance::None | Provenance::Several => {
                    Canonical::new(&mut digest).code(entry, surroundings, true)?
                }
            }
        }
        Ok(Some(digest.finish()))
    }

    fn is_summary(&self, expr: &Expr) -> bool {
        let is_summary = |operand: &Operand| matches!(&operand.provenance, Provenance::One(own) if own.is_summary);
        match &expr.node {
            Node::Builtin(call) => call.builtin.role == Role::Summarises,
            Node::Binary(..) | Node::Minus(_) | Node::Field(..) => self.operands.iter().any(is_summary),
            // The part that takes the other branch must be saved alike, so the code decides.
            Node::If(parts) => parts[1..].iter().any(summarises),
            _ => false,
        }
    }
}

fn summarises(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Builtin(call) if call.builtin.role == Role::Summarises => return true,
            Node::Derived(_, Provenance::One(lineage)) if lineage.is_summary => return true,
            Node::If(parts) => pending.extend(&parts[1..]),
            Node::Let(parts) | Node::Unpack(_, parts) | Node::Then(parts) => pending.push(&parts[1]),
            Node::Binary(_, parts) => pending.extend(parts.iter()),
            Node::Function(Some(function), _) => pending.push(&function.body),
            _ => {}
        }
    }
    false
}

fn is_record(call: &BuiltinCall) -> bool {
    call.keys.is_empty() && !call.names.is_empty()
}

/// The query in words, after one more operation.
fn words(earlier: String, expr: &Expr, value: &Value) -> Result<String> {
    if let Value::Lazy(stream) = value
        && let Some(part) = stream.part()?
    {
        return Ok(part.query);
    }
    let step = match &expr.node {
        _ if earlier.len() > LONGEST_QUERY => return Ok(earlier),
        Node::Builtin(call) => call.builtin.name,
        Node::Comprehension { .. } => "a comprehension",
        _ => "an expression",
    };
    Ok(format!("{earlier} |> {step}"))
}
