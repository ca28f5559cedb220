//! What a built-in function is, and what it is given.

use std::sync::Arc;

use ssq_core::Ring;

use super::parameter::{Parameter, Purpose, Signature};
use crate::error::{Error, ErrorKind, Result};
use crate::query::{Goal, Key, Keys, Primitive, Reads, Shape};
use crate::store::Host;
use crate::value::{Names, Part, Value, require_ring};

/// The world outside a computation. Keys have none: they may run on any thread, late, or never.
pub(crate) trait Effects: Send {
    fn print(&mut self, values: Vec<Value>) -> Result<()>;

    /// Shows the picture of a value, in the medium that the host has asked for.
    fn draw(&mut self, value: &Value) -> Result<()>;

    fn warn(&mut self, warning: Error) -> Result<()>;
}

/// One entry of the table that calls, errors, help, completion and the reference page are made from.
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    parameters: &'static [Parameter<'static>],
    pub(crate) doc: &'static str,
    /// Source that runs in `PP(3)`, and how its value prints.
    pub(crate) example: (&'static str, &'static str),
    pub(super) run: fn(&mut Call) -> Result<Value>,
    /// What it gives for arguments of these shapes, if the planner should know. A verb with a key is shown the list
    /// of the key's values.
    pub(super) shape: fn(&[Shape]) -> Option<Shape>,
    /// What it does with a lazy argument: `None` if it runs nothing.
    pub(super) goal: fn(&Keys) -> Option<Goal<'_>>,
    /// The operation that it becomes in a compiled key, if any.
    pub(super) primitive: Option<Primitive>,
    /// How much it reads of an ideal that is its first argument.
    pub(super) reads: Reads,
    pub(super) role: Role,
}

/// What the evaluator has to know about a function beyond its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Pure,
    /// It is pure, and reads only the ring and the Hilbert polynomial of an ideal: what a family has in common.
    Common,
    /// It is pure, and its value sums up all the elements. The values of several shards are not to be joined end to end.
    Summarises,
    /// It is pure, and cuts a shard.
    Shards,
    /// It has an effect and no value, so it must run in order, on the script's own thread.
    Acts,
    /// It acts, and is told which shard its argument came from.
    Saves,
    /// It brings in records whose fields no script has named.
    Loads,
    /// Its argument stops short of running a query, and leaves that query's plan for it.
    Explains,
}

impl Role {
    pub(super) fn is_pure(self) -> bool {
        matches!(self, Self::Pure | Self::Common | Self::Summarises | Self::Shards)
    }
}

impl Builtin {
    pub(crate) const fn new(
        name: &'static str,
        parameters: &'static [Parameter<'static>],
        doc: &'static str,
        example: (&'static str, &'static str),
        run: fn(&mut Call) -> Result<Value>,
    ) -> Self {
        Self {
            name,
            parameters,
            doc,
            example,
            run,
            shape: |_| None,
            goal: |_| Some(Goal::List),
            primitive: None,
            reads: Reads::Generators,
            role: Role::Pure,
        }
    }

    pub(crate) const fn shaped(self, shape: fn(&[Shape]) -> Option<Shape>) -> Self {
        Self { shape, ..self }
    }

    pub(crate) const fn runs(self, goal: fn(&Keys) -> Option<Goal<'_>>) -> Self {
        Self { goal, ..self }
    }

    pub(crate) const fn computes(self, primitive: Primitive) -> Self {
        Self { primitive: Some(primitive), ..self }
    }

    pub(crate) const fn reads(self, reads: Reads) -> Self {
        Self { reads, ..self }
    }

    /// Whether its value may be a function that it was given.
    pub(super) fn may_give_function(&self) -> bool {
        let takes_function = self.parameters.iter().any(|parameter| parameter.purpose == Purpose::Function);
        takes_function || matches!(self.primitive, Some(Primitive::First | Primitive::Last))
    }

    pub(crate) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(crate) const fn lazy(self) -> Self {
        self.runs(|_| None)
    }

    pub(crate) fn signature(&self) -> Signature<'static> {
        Signature { name: self.name, parameters: self.parameters.to_vec() }
    }
}

/// The arguments of one call. Their number has been checked against the signature.
pub(crate) struct Call<'a> {
    pub(crate) values: Vec<Value>,
    pub(super) options: Vec<(Arc<str>, Value)>,
    pub(crate) keys: Vec<Arc<dyn Key>>,
    /// Those of the keys, or of a record's fields.
    pub(crate) names: &'a Names,
    /// The ring that was current where the call was written.
    pub(crate) current: Option<&'a Ring>,
    pub(crate) files: &'a Host,
    /// The shard that the arguments were computed from, if just one.
    pub(crate) part: Option<Part>,
    pub(super) effects: Option<&'a mut dyn Effects>,
    /// How many calls are under way around this one.
    pub(super) calls: usize,
}

impl Call<'_> {
    /// The ring argument at `position`, or the current ring.
    pub(crate) fn ring(&self, position: usize) -> Result<Ring> {
        self.values.get(position).map_or_else(|| require_ring(self.current).cloned(), Value::to_ring)
    }

    /// The argument for a parameter that was declared as `named`, if the call gave one.
    pub(crate) fn option(&self, name: &str) -> Option<&Value> {
        self.options.iter().find(|(own, _)| **own == *name).map(|(_, value)| value)
    }

    /// Tells the user something without stopping the script. Inside a key it says nothing.
    pub(crate) fn warn(&mut self, message: &str, help: &str) -> Result<()> {
        let warning = Error::of(ErrorKind::Warning, message).with_help(help);
        self.effects.as_mut().map_or(Ok(()), |effects| effects.warn(warning))
    }

    pub(crate) fn effects(&mut self) -> Result<&mut dyn Effects> {
        match &mut self.effects {
            Some(effects) => Ok(&mut **effects),
            None => Err(Error::new("this acts outside the script, and so cannot be part of a key")
                .with_help("to do it for each element, write [f(x) for x in S]")),
        }
    }
}

impl std::ops::Index<usize> for Call<'_> {
    type Output = Value;

    fn index(&self, position: usize) -> &Value {
        &self.values[position]
    }
}
