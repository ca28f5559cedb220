//! What a name means at the place where it is written.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashSet;
use ssq_core::{Monomial, Polynomial};

use super::hints::{advice, subscript_advice};
use super::literal::short_monomial;
use super::provenance::Provenance;
use super::scope::{Binding, Callee, Scope};
use super::tree::{Expr, FieldName};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::ast;
use crate::syntax::lexer::split_subscript;
use crate::value::Value;

/// A slot of the frame.
pub(super) enum Local {
    Named(String),
    /// The element of a key, and whether the key reads it.
    Element(bool),
}

pub(crate) enum Meaning {
    Local(usize),
    /// Bound by the user.
    Value(Value, Provenance),
    /// A variable of the ring, or the indeterminate.
    Symbol(Value),
    /// Variables written without a sign between them: the product of all but the last, and the last.
    Product(Monomial, Monomial),
    Callee(Callee),
    /// The function that is being defined.
    Recursion,
    Unknown,
}

/// The notation of other systems that depends on what names mean. Where a method gives `None`, ssq's own meaning holds.
pub(crate) trait Dialect: Sync {
    /// The meaning of anything but a name or a call.
    fn expression(&self, resolver: &mut Resolver, expr: &ast::Expr) -> Result<Option<Expr>>;

    /// The meaning of a name that has none in ssq.
    fn name(&self, resolver: &mut Resolver, name: &str, span: &Span) -> Result<Option<Expr>>;

    /// The meaning of something that is written as a call.
    fn call(&self, resolver: &mut Resolver, expr: &ast::Expr) -> Result<Option<Expr>>;

    /// The meaning of `base^exponent`.
    fn power(&self, resolver: &mut Resolver, parts: &[ast::Expr; 2], span: &Span) -> Result<Option<Expr>>;
}

/// Resolves one statement.
pub(crate) struct Resolver<'a> {
    pub(crate) scope: &'a mut Scope,
    pub(super) dialect: &'static dyn Dialect,
    pub(super) locals: Vec<Local>,
    /// The name and the parameters of the function that is being defined.
    pub(super) defining: Option<(String, Vec<String>)>,
    /// Whether the statement was translated from a declaration or an output of Singular.
    pub(crate) is_singular: bool,
    /// The local names that were bound with a subscript, as `I_1` is.
    pub(super) subscripted_locals: Vec<String>,
    /// Where the last tower of powers ends that drew a warning.
    pub(super) towers_end: usize,
    /// The global names whose values the statement reads.
    pub(crate) globals_read: FxHashSet<String>,
    pub(crate) warnings: Vec<Error>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(scope: &'a mut Scope, dialect: &'static dyn Dialect) -> Self {
        Self {
            scope,
            dialect,
            locals: Vec::new(),
            defining: None,
            is_singular: false,
            subscripted_locals: Vec::new(),
            towers_end: 0,
            globals_read: FxHashSet::default(),
            warnings: Vec::new(),
        }
    }

    /// The same resolver, for a statement that may have been translated from Singular.
    pub(crate) fn reading(self, is_singular: bool) -> Self {
        Self { is_singular, ..self }
    }

    /// The meaning of `name` where it is not a field of an element.
    pub(crate) fn own_meaning(&mut self, name: &str) -> Result<Meaning> {
        Ok(self.meaning(name)?.0)
    }

    /// The meaning of `name`, and the elements of the keys between here and where it was bound.
    pub(super) fn meaning(&mut self, name: &str) -> Result<(Meaning, FieldName)> {
        let (meaning, field) = self.meaning_when_called(name)?;
        if self.is_newer_function(name, &meaning)
            && let Ok(product @ Meaning::Product(..)) = self.split(name)
        {
            return Ok((product, field));
        }
        Ok((meaning, field))
    }

    /// Whether the name means a function that older scripts do not know.
    pub(super) fn is_newer_function(&self, name: &str, meaning: &Meaning) -> bool {
        matches!(meaning, Meaning::Callee(_)) && self.scope.get(name).is_none() && self.scope.library.gives_way(name)
    }

    /// The same for a name that parentheses follow.
    pub(super) fn meaning_when_called(&mut self, name: &str) -> Result<(Meaning, FieldName)> {
        let mut field = FieldName { name: Arc::from(name), elements: Vec::new() };
        for (slot, local) in self.locals.iter_mut().enumerate().rev() {
            match local {
                Local::Named(other) if other == name => return Ok((Meaning::Local(slot), field)),
                Local::Named(_) => {}
                Local::Element(read) if name == "it" => {
                    *read = true;
                    return Ok((Meaning::Local(slot), field));
                }
                Local::Element(_) => field.elements.push(slot),
            }
        }
        let meaning = if self.defining.as_ref().is_some_and(|(own, _)| own == name) {
            Meaning::Recursion
        } else if let Some(variable) = self.scope.variable(name) {
            Meaning::Symbol(variable.into())
        } else if let Some((binding, provenance)) = self.scope.get(name) {
            match binding {
                Binding::Value(value) => {
                    self.globals_read.insert(name.to_owned());
                    Meaning::Value(value.clone(), provenance.clone())
                }
                Binding::Function(function) => Meaning::Callee(Callee::Function(function.clone())),
            }
        } else if let Some(callee) =
            self.scope.library.find(if matches!(name, "monomialIdeal" | "Ideal") { "ideal" } else { name })?
        {
            Meaning::Callee(callee)
        } else if matches!(name, "z" | "t") {
            Meaning::Symbol(Polynomial::term(BigRational::one(), 1).into())
        } else {
            self.split(name)?
        };
        Ok((meaning, field))
    }

    /// Reads `name` as a product of the ring's variables, if there is just one way to.
    fn split(&self, name: &str) -> Result<Meaning> {
        let Some(ring) = self.scope.ring() else { return Ok(Meaning::Unknown) };
        let starting = |at: usize| {
            ring.variables()
                .iter()
                .enumerate()
                .filter(move |(_, variable)| name.as_bytes()[at..].starts_with(variable.as_bytes()))
        };
        // The number of ways to read the rest from each place on, counted up to two.
        let mut ways = vec![0u8; name.len() + 1];
        ways[name.len()] = 1;
        for at in (0..name.len()).rev() {
            ways[at] = starting(at).fold(0, |sum, (_, variable)| (sum + ways[at + variable.len()]).min(2));
        }
        match ways[0] {
            0 => return Ok(Meaning::Unknown),
            1 => {}
            _ => {
                return Err(Error::new(format!(
                    "`{name}` is ambiguous: it splits into variables of the ring in two ways"
                ))
                .with_help("write `*` between them"));
            }
        }
        let (mut front, mut last, mut at) = (vec![0; ring.variables().len()], vec![0; ring.variables().len()], 0);
        while let Some((i, variable)) = starting(at).find(|(_, variable)| ways[at + variable.len()] > 0) {
            at += variable.len();
            (if at == name.len() { &mut last } else { &mut front })[i] += 1;
        }
        Ok(Meaning::Product(Monomial::new(ring, &front)?, Monomial::new(ring, &last)?))
    }

    pub(super) fn mark_read(&mut self, elements: &[usize]) {
        elements.iter().for_each(|&slot| self.locals[slot] = Local::Element(true));
    }

    pub(crate) fn warn(&mut self, message: String, help: &str, span: &Span) {
        self.warnings.push(Error::warning(message, span).with_help(help));
    }

    /// The advice for an unknown name that is written as Macaulay2 writes a part of a value: `I_1`.
    fn advice_on_subscript(&self, written: &str) -> Option<String> {
        let (stem, number) = split_subscript(written)?;
        let (Binding::Value(value), _) = self.scope.get(stem)? else { return None };
        subscript_advice(stem, &number, value)
    }

    pub(super) fn unknown(&self, name: &str, written: &str, in_key: bool) -> Error {
        let locals = self
            .locals
            .iter()
            .filter_map(|local| if let Local::Named(name) = local { Some(name.as_str()) } else { None });
        let known = locals.chain(self.scope.names()).chain(self.scope.fields().filter(|_| in_key));
        let is_short_monomial = self.scope.ring().is_some_and(|ring| short_monomial(name, ring).is_some());
        let looks_like_variables = name.chars().count() == 1
            || is_short_monomial
            || name.starts_with(char::is_alphabetic) && name.ends_with(|c: char| c.is_ascii_digit());
        let about_the_ring = || match self.scope.ring() {
            Some(ring) if is_short_monomial => {
                format!("the current ring is {ring}; a power needs `^`, unless the ring is declared as in Singular")
            }
            Some(ring) => format!("the current ring is {ring}"),
            None => {
                "there is no current ring; if this is a variable, write `use PP(3)` or `R = QQ[a..d]` first".to_owned()
            }
        };
        let error = Error::new(format!(
            "unknown name `{name}`{}",
            if in_key { ": it is not bound, and the element has no such field" } else { "" }
        ));
        match self
            .advice_on_subscript(written)
            .or_else(|| advice(name, known.chain(self.scope.library.names())))
            .or_else(|| looks_like_variables.then(about_the_ring))
        {
            Some(help) => error.with_help(help),
            None => error,
        }
    }
}
