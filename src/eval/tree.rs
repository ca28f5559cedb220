//! The resolved tree: every name has become a value, a slot in the frame, or a function.
//!
//! A *frame* is the row of local values in force: a function's arguments, and after them the elements of keys, the
//! variables of comprehensions and the names of blocks, in the order in which they nest.

use std::sync::Arc;

use ssq_core::Ring;
use ssq_core::runtime::drop_nested;

use super::builtin::{Builtin, Role};
use super::parameter::{RING, Signature};
use super::provenance::Provenance;
use crate::error::Error;
use crate::source::Span;
use crate::store::Host;
use crate::syntax::operator::Operator;
use crate::value::{Conduct, Names, Value};

/// The name of the standard library's source. Errors inside it are reported at the user's call.
pub(crate) const LIBRARY_SOURCE: &str = "<stdlib>";

#[derive(Clone)]
pub(crate) struct Expr {
    pub(super) node: Node,
    pub(super) span: Span,
}

/// A function that a statement defines.
pub(crate) struct Function {
    pub(crate) name: String,
    pub(super) parameters: Vec<String>,
    /// Whether its last parameter defaults to the current ring.
    pub(super) takes_ring: bool,
    pub(super) body: Expr,
    pub(super) conduct: Conduct,
}

/// A function that an expression makes. Its frame is the one that it was made in, followed by its arguments.
pub(super) struct Arrow {
    pub(super) parameters: Vec<String>,
    /// Whether the function itself takes a slot before its arguments, so that it can call itself.
    pub(super) is_recursive: bool,
    pub(super) body: Expr,
}

/// A name inside keys, which is first looked up as a field of their elements.
#[derive(Clone)]
pub(super) struct FieldName {
    pub(super) name: Arc<str>,
    /// The slots of the elements, innermost first.
    pub(super) elements: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct BuiltinCall {
    pub(super) builtin: &'static Builtin,
    /// The arguments that are no keys. The options come last.
    pub(super) values: Vec<Expr>,
    /// The names of the options.
    pub(super) options: Vec<Arc<str>>,
    /// Each has its element in the slot after those in scope.
    pub(super) keys: Vec<Arc<Expr>>,
    pub(super) names: Names,
    pub(super) ring: Option<Ring>,
    pub(super) files: Host,
}

#[derive(Clone)]
pub(super) enum Clause {
    /// Its variable takes the next slot.
    For(Expr),
    If(Arc<Expr>),
    /// The entries of a list of this length take the next slots.
    Unpack(usize, Expr),
}

#[derive(Clone, Default)]
pub(super) enum Node {
    /// What is left of a node that is being dropped.
    #[default]
    Dropped,
    Constant(Value),
    /// The value of a global name that was computed from a shard.
    Derived(Value, Provenance),
    Local(usize),
    /// The field, or else the expression.
    FieldOr(FieldName, Box<Expr>),
    /// `ab^e`: the field to that power, or else the first expression times the second to that power.
    SplitPower(FieldName, Box<[Expr; 3]>),
    /// What a function without a call is applied to: the element, or a record's `ideal`.
    Subject(usize),
    /// An error that counts only if evaluation gets here.
    Fail(Error),
    Builtin(Box<BuiltinCall>),
    /// A call. With no function, it calls the one that is being defined.
    Function(Option<Arc<Function>>, Vec<Expr>),
    /// The function that is being defined, as a value.
    OwnFunction,
    Arrow(Arc<Arrow>),
    /// A function value or a polynomial, followed by its arguments.
    Apply(Vec<Expr>),
    /// A key that does not read its element. If its value is a function, that is applied to the element in the slot.
    KeyFunction(usize, Box<Expr>),
    /// The first value takes the next slot while the second is evaluated.
    Let(Box<[Expr; 2]>),
    /// The same for the entries of a list of this length.
    Unpack(usize, Box<[Expr; 2]>),
    /// The first expression is evaluated for its effect.
    Then(Box<[Expr; 2]>),
    Index(Box<[Expr; 2]>),
    Field(Box<Expr>, String),
    Minus(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    List(Vec<Expr>),
    Set(Vec<Expr>),
    Ideal(Vec<Expr>, Option<Ring>),
    Comprehension {
        set: bool,
        body: Arc<Expr>,
        clauses: Vec<Clause>,
    },
}

impl Function {
    pub(crate) fn signature(&self) -> Signature<'_> {
        let mut signature = Signature::written(&self.name, &self.parameters);
        if let Some(last) = signature.parameters.last_mut().filter(|_| self.takes_ring) {
            *last = RING;
        }
        signature
    }

    /// Lets a last parameter named `R` default to the current ring, as it does in the standard library.
    pub(crate) fn default_to_current_ring(&mut self) {
        self.takes_ring = self.parameters.last().is_some_and(|last| last == "R");
    }
}

impl BuiltinCall {
    /// Takes the options off the end of the evaluated arguments.
    pub(super) fn take_options(&self, values: &mut Vec<Value>) -> Vec<(Arc<str>, Value)> {
        let settings = values.drain(values.len() - self.options.len()..);
        self.options.iter().cloned().zip(settings).collect()
    }
}

impl Builtin {
    pub(super) fn conduct(&self) -> Conduct {
        Conduct { has_effects: !self.role.is_pure(), reads_shards: self.role == Role::Shards }
    }
}

impl Node {
    /// The value of a global name.
    pub(super) fn global(value: Value, provenance: Provenance) -> Self {
        if provenance.is_none() { Self::Constant(value) } else { Self::Derived(value, provenance) }
    }
}

impl Clause {
    pub(super) fn expr(&self) -> &Expr {
        match self {
            Self::For(expr) | Self::Unpack(_, expr) => expr,
            Self::If(expr) => expr,
        }
    }
}

impl Expr {
    pub(super) fn new(node: Node, span: &Span) -> Self {
        Self { node, span: span.clone() }
    }

    pub(crate) fn list(items: Vec<Self>, span: &Span) -> Self {
        Self::new(Node::List(items), span)
    }

    /// The same expression, as written at `span`.
    pub(crate) fn placed(mut self, span: &Span) -> Self {
        self.span = span.clone();
        self
    }

    pub(crate) fn as_constant(&self) -> Option<&Value> {
        if let Node::Constant(value) = &self.node { Some(value) } else { None }
    }

    pub(crate) fn binary(operator: Operator, a: Self, b: Self) -> Self {
        let span = a.span.to(&b.span);
        Self { node: Node::Binary(operator, Box::new([a, b])), span }
    }

    /// What it may do when it is evaluated in `frame`, inside the function `own`.
    pub(super) fn conduct(&self, frame: &[Value], own: Option<&Arc<Function>>) -> Conduct {
        let of_function = |function: Option<&Arc<Function>>| function.map(|known| known.conduct).unwrap_or_default();
        let of_node = |expr: &Self| match &expr.node {
            Node::Builtin(call) => call.builtin.conduct(),
            Node::Function(function, _) => of_function(function.as_ref().or(own)),
            Node::OwnFunction => of_function(own),
            Node::Constant(value) => value.conduct(),
            Node::Derived(value, _) => Conduct { reads_shards: true, ..value.conduct() },
            Node::Local(slot) => frame.get(*slot).map(Value::conduct).unwrap_or_default(),
            _ => Conduct::default(),
        };
        self.nodes().map(of_node).fold(Conduct::default(), Conduct::or)
    }

    /// The expressions directly below this one, keys included, in the order in which they are written.
    pub(super) fn children(&self) -> Vec<&Self> {
        let mut children = Vec::new();
        self.push_children(&mut children);
        children
    }

    fn push_children<'a>(&'a self, all: &mut Vec<&'a Self>) {
        match &self.node {
            Node::Dropped | Node::Constant(_) | Node::Derived(..) | Node::Fail(_) => {}
            Node::Local(_) | Node::Subject(_) | Node::OwnFunction => {}
            Node::FieldOr(_, inner) | Node::Field(inner, _) | Node::KeyFunction(_, inner) => all.push(inner),
            Node::Minus(inner) | Node::Not(inner) => all.push(inner),
            Node::Arrow(arrow) => all.push(&arrow.body),
            Node::Index(parts) | Node::Binary(_, parts) => all.extend(parts.iter()),
            Node::Let(parts) | Node::Unpack(_, parts) | Node::Then(parts) => all.extend(parts.iter()),
            Node::SplitPower(_, parts) | Node::If(parts) => all.extend(parts.iter()),
            Node::Function(_, parts) | Node::Apply(parts) => all.extend(parts),
            Node::List(parts) | Node::Set(parts) | Node::Ideal(parts, _) => all.extend(parts),
            Node::Builtin(call) => all.extend(call.values.iter().chain(call.keys.iter().map(|key| &**key))),
            Node::Comprehension { body, clauses, .. } => all.extend(clauses.iter().map(Clause::expr).chain([&**body])),
        }
    }

    /// This node and all below it, each before its children. The bodies of the functions it calls are left out.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let expr = stack.pop()?;
            expr.push_children(&mut stack);
            Some(expr)
        })
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        drop_nested(&mut self.node);
    }
}
