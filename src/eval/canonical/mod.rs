//! The canonical form of code, for the digest of a shard.
//!
//! It holds the structure of an expression, the values that it reads and the bodies of the functions that it calls.
//! It leaves out all that cannot change a result: spacing, caches, and names. A name inside a key counts, since it may be
//! that of a field. The files and the current ring that the code reads go into the digest's context.

mod survey;

use std::sync::Arc;

use ssq_core::Ring;

use self::survey::survey;
use super::builtin::Role;
use super::parameter::Purpose;
use super::provenance::{Provenance, refreshed};
use super::tree::{BuiltinCall, Clause, Expr, FieldName, Function, Node};
use crate::error::Result;
use crate::value::{Digest, Value};

/// The local values that an expression may read, and the function that it stands in.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings<'a> {
    pub(super) frame: &'a [Value],
    /// That of the first values of the frame. The others come from no shard.
    pub(super) provenance: &'a [Provenance],
    pub(super) function: Option<&'a Arc<Function>>,
}

/// Writes code and values into a digest, and notes which shards they read.
pub(super) struct Canonical<'d> {
    pub(super) digest: &'d mut Digest,
    pub(super) read: Provenance,
    /// Whether the code cuts a shard of its own.
    pub(super) cuts_shards: bool,
}

impl<'d> Canonical<'d> {
    pub(super) fn new(digest: &'d mut Digest) -> Self {
        Self { digest, read: Provenance::None, cuts_shards: false }
    }

    /// A value that comes from a shard differs from part to part, so its history stands in for it.
    pub(super) fn value(&mut self, value: &Value, provenance: &Provenance) -> Result<()> {
        self.read.join(provenance);
        match provenance {
            Provenance::One(lineage) => self.digest.include(&refreshed(&lineage.exact, value)?),
            Provenance::None | Provenance::Several => value.digest(self.digest)?,
        }
        Ok(())
    }

    /// In a label, integers may count up with the part, and strings may be anything.
    fn leaf(&mut self, value: &Value, provenance: &Provenance, is_label: bool) -> Result<()> {
        match (value, is_label && provenance.is_none()) {
            (Value::Integer(number), true) => self.digest.add_label(*number),
            (Value::Text(_), true) => self.digest.add("any string"),
            _ => self.value(value, provenance)?,
        }
        Ok(())
    }

    pub(super) fn code(&mut self, expr: &Expr, surroundings: Surroundings, is_label: bool) -> Result<()> {
        if !is_label {
            let is_common = |slot: usize| surroundings.provenance.get(slot).is_none_or(Provenance::is_none);
            let slots =
                surroundings.frame.iter().enumerate().map(|(slot, value)| is_common(slot).then(|| value.clone()));
            survey(expr, slots.collect(), surroundings.function, self.digest)?;
        }
        let mut functions: Vec<&Arc<Function>> = Vec::new();
        let mut pending = vec![(expr, surroundings, is_label)];
        while let Some((expr, surroundings, is_label)) = pending.pop() {
            let children = expr.children();
            self.digest.add(&format!("{} of {}", operation(&expr.node), children.len()));
            self.digest.context.add_ring(current_ring(&expr.node).filter(|_| !is_label));
            match &expr.node {
                Node::Constant(value) => self.leaf(value, &Provenance::None, is_label)?,
                Node::Derived(value, provenance) => self.value(value, provenance)?,
                Node::Local(slot) | Node::Subject(slot) | Node::KeyFunction(slot, _) => {
                    self.slot(*slot, surroundings, is_label)?
                }
                Node::FieldOr(field, _) | Node::SplitPower(field, _) => self.field(field, surroundings)?,
                _ => {}
            }
            let called = match &expr.node {
                Node::Function(Some(function), _) => Some(function),
                Node::Function(None, _) | Node::OwnFunction => surroundings.function,
                _ => None,
            };
            if let Some(called) = called {
                let known = functions.iter().position(|known| Arc::ptr_eq(known, called));
                self.digest.add(&known.unwrap_or(functions.len()).to_string());
                if known.is_none() {
                    functions.push(called);
                    pending.push((&called.body, Surroundings { function: Some(called), ..Default::default() }, false));
                }
            }
            self.cuts_shards |= matches!(&expr.node, Node::Builtin(call) if call.builtin.role == Role::Shards);
            for (position, child) in children.into_iter().enumerate() {
                pending.push((child, surroundings, is_label || is_shard_index(&expr.node, position, MOST_CALLS)));
            }
        }
        Ok(())
    }

    fn slot(&mut self, slot: usize, surroundings: Surroundings, is_label: bool) -> Result<()> {
        match surroundings.frame.get(slot) {
            Some(value) => {
                self.leaf(value, surroundings.provenance.get(slot).unwrap_or(&Provenance::None), is_label)?
            }
            None => self.digest.add(&format!("slot {}", slot - surroundings.frame.len())),
        }
        Ok(())
    }

    /// The field may belong to the element of an outer key, which is in the frame by now.
    fn field(&mut self, field: &FieldName, surroundings: Surroundings) -> Result<()> {
        self.digest.add(&field.name);
        field.elements.iter().try_for_each(|&slot| self.slot(slot, surroundings, false))
    }
}

/// The position of k in `shard(S, k, m)`.
const SHARD_INDEX: usize = 1;

/// Through how many nested calls the index of a shard is followed.
const MOST_CALLS: usize = 3;

/// Whether the child at `position` serves only as the index of shards, here or up to `calls` calls further down.
fn is_shard_index(node: &Node, position: usize, calls: usize) -> bool {
    match node {
        Node::Builtin(call) => call.builtin.role == Role::Shards && position == SHARD_INDEX,
        Node::Function(Some(function), _) if function.conduct.reads_shards && calls > 0 => {
            let is_read = |child: &Expr| matches!(child.node, Node::Local(slot) if slot == position);
            let mut uses = function.body.nodes().flat_map(|parent| {
                let children = parent.children().into_iter().enumerate();
                children.filter(|(_, child)| is_read(child)).map(|(at, _)| is_shard_index(&parent.node, at, calls - 1))
            });
            uses.next() == Some(true) && uses.all(|is_index| is_index)
        }
        _ => false,
    }
}

/// The built-ins that take the current ring when their arguments are numbers, although they have no parameter for it.
const RING_READERS: &[&str] = &["ideal", "borel", "exponents", "x(i)"];

/// The current ring, if the value of the node may depend on it.
pub(super) fn current_ring(node: &Node) -> Option<&Ring> {
    match node {
        Node::Builtin(call) if RING_READERS.contains(&call.builtin.name) => call.ring.as_ref(),
        Node::Ideal(_, ring) => ring.as_ref(),
        _ => None,
    }
}

/// What a node does, apart from its children and the values that it holds.
pub(super) fn operation(node: &Node) -> String {
    let word = match node {
        Node::Builtin(call) => return builtin(call),
        Node::Binary(operator, _) => operator.symbol(),
        Node::Field(_, name) => return format!("field {name}"),
        Node::Arrow(arrow) => return format!("arrow {} {}", arrow.parameters.len(), arrow.is_recursive),
        Node::Unpack(length, _) => return format!("unpack {length}"),
        Node::Comprehension { set, clauses, .. } => {
            let clause = |clause: &Clause| match clause {
                Clause::For(_) => "for".to_owned(),
                Clause::If(_) => "if".to_owned(),
                Clause::Unpack(length, _) => length.to_string(),
            };
            return format!("comprehension {set} {}", clauses.iter().map(clause).collect::<Vec<_>>().join(" "));
        }
        Node::Constant(_) | Node::Derived(..) | Node::Local(_) => "value",
        Node::Dropped | Node::Fail(_) => "failure",
        Node::FieldOr(..) => "field or",
        Node::SplitPower(..) => "split power",
        Node::Subject(_) => "subject",
        Node::Function(..) => "call",
        Node::OwnFunction => "own function",
        Node::Apply(_) => "apply",
        Node::KeyFunction(..) => "key function",
        Node::Let(_) => "let",
        Node::Then(_) => "then",
        Node::Index(_) => "index",
        Node::Minus(_) => "minus",
        Node::Not(_) => "not",
        Node::If(_) => "if",
        Node::List(_) => "list",
        Node::Set(_) => "set",
        Node::Ideal(..) => "ideal",
    };
    word.to_owned()
}

/// The current ring counts where a ring is left out, and where no argument can bring one along.
fn builtin(call: &BuiltinCall) -> String {
    let given = call.values.len() - call.options.len();
    let lacks_ring = call.builtin.signature().parameter(given).is_some_and(|next| next.purpose == Purpose::Ring);
    let is_bare = |value: &Expr| matches!(&value.node, Node::Constant(Value::Integer(_) | Value::Text(_)));
    let ring = call.ring.as_ref().filter(|_| lacks_ring || call.values.iter().all(is_bare));
    let ring = ring.map(ToString::to_string).unwrap_or_default();
    let names = call.options.iter().chain(call.names.iter()).map(|name| format!(" {}:{name}", name.len()));
    format!("{} {given} {ring}{}", call.builtin.name, names.collect::<String>())
}
