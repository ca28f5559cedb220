//! Resolves what gives names to values: definitions of functions, arrows, blocks and patterns.

use std::sync::Arc;

use super::function_value::FunctionValue;
use super::names::{Local, Meaning, Resolver};
use super::provenance::Provenance;
use super::scope::Callee;
use super::tree::{Arrow, Expr, Function, Node};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Kind, Statement};
use crate::syntax::lexer::split_subscript;
use crate::value::Value;

/// The lists that a pattern takes apart, in order: the slot of each, and its length.
pub(super) type Unpackings = Vec<(usize, usize, Span)>;

fn not_a_target(span: &Span) -> Error {
    Error::syntax("only a name, a list of names, or a function with its parameters can stand left of `=`", span)
        .with_help("to compare, write `==`")
}

/// The names in a pattern such as `[a, [b, c]]`, from left to right. No name may come twice.
pub(crate) fn names_in<'p>(patterns: &[&'p ast::Expr]) -> Result<Vec<&'p str>> {
    let (mut names, mut pending) = (Vec::new(), patterns.iter().copied().rev().collect::<Vec<_>>());
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            Kind::Name(name) if names.contains(&name.as_str()) => {
                return Err(Error::syntax(format!("the parameter `{name}` comes twice"), &pattern.span));
            }
            Kind::Name(name) => names.push(name.as_str()),
            Kind::List(entries) => pending.extend(entries.iter().rev()),
            _ => return Err(not_a_target(&pattern.span)),
        }
    }
    Ok(names)
}

/// The name and the parameters on the left of a definition.
fn head_of(head: &ast::Expr) -> Result<(&str, Vec<&ast::Expr>)> {
    let Kind::Call(callee, parameters) = &head.kind else { return Err(not_a_target(&head.span)) };
    if let Some(named) = parameters.iter().find(|parameter| parameter.name.is_some()) {
        return Err(not_a_target(&named.value.span));
    }
    let name = callee.as_name().ok_or_else(|| not_a_target(&head.span))?;
    Ok((name, parameters.iter().map(|parameter| &parameter.value).collect()))
}

fn texts(patterns: &[&ast::Expr]) -> Vec<String> {
    patterns.iter().map(|pattern| pattern.as_name().map_or_else(|| pattern.span.one_line(), str::to_owned)).collect()
}

/// `body`, once the lists have been taken apart.
fn after_unpacking(unpackings: Unpackings, body: Expr) -> Expr {
    unpackings.into_iter().rev().fold(body, |body, (slot, length, span)| {
        let whole = body.span.clone();
        Expr::new(Node::Unpack(length, Box::new([Expr::new(Node::Local(slot), &span), body])), &whole)
    })
}

impl Resolver<'_> {
    /// The function that `head = body` defines, with its name.
    pub(crate) fn function(&mut self, head: &ast::Expr, body: &ast::Expr) -> Result<(String, Function)> {
        let (name, patterns) = head_of(head)?;
        let (name, parameters) = (name.to_owned(), texts(&patterns));
        self.defining = Some((name.clone(), parameters.clone()));
        let body = self.with_patterns(&patterns, |own| own.passed(body))?;
        Ok((name.clone(), Function { name, parameters, takes_ring: false, conduct: body.conduct(&[], None), body }))
    }

    /// Gives each pattern the next slot, and the entries of those that are lists the slots after them.
    pub(super) fn push_patterns(&mut self, patterns: &[&ast::Expr]) -> Result<Unpackings> {
        names_in(patterns)?;
        let (mut unpackings, mut slotted, first) = (Vec::new(), patterns.to_vec(), self.locals.len());
        let mut next = 0;
        while let Some(pattern) = slotted.get(next) {
            self.locals.push(Local::Named(pattern.as_name().unwrap_or_default().to_owned()));
            if split_subscript(pattern.span.text()).is_some() {
                self.subscripted_locals.extend(pattern.as_name().map(str::to_owned));
            }
            if let Kind::List(entries) = &pattern.kind {
                unpackings.push((first + next, entries.len(), pattern.span.clone()));
                slotted.extend(entries);
            }
            next += 1;
        }
        Ok(unpackings)
    }

    /// What `body` resolves while the patterns name the next slots.
    pub(super) fn with_patterns(
        &mut self,
        patterns: &[&ast::Expr],
        body: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let outer = self.locals.len();
        let unpackings = self.push_patterns(patterns)?;
        let body = body(self)?;
        self.locals.truncate(outer);
        Ok(after_unpacking(unpackings, body))
    }

    /// `patterns -> body`. With a name, the function can call itself by it.
    pub(super) fn arrow(
        &mut self,
        name: Option<&str>,
        patterns: &[&ast::Expr],
        body: &ast::Expr,
        span: &Span,
    ) -> Result<Expr> {
        let outer = self.locals.len();
        self.locals.extend(name.map(|name| Local::Named(name.to_owned())));
        let body = self.with_patterns(patterns, |own| own.passed(body))?;
        self.locals.truncate(outer);
        let arrow = Arrow { parameters: texts(patterns), is_recursive: name.is_some(), body };
        Ok(Expr::new(Node::Arrow(Arc::new(arrow)), span))
    }

    /// `(statement; ...; value)`.
    pub(super) fn block(&mut self, statements: &[Statement], value: &ast::Expr, span: &Span) -> Result<Expr> {
        let (outer, mut steps) = (self.locals.len(), Vec::new());
        for statement in statements {
            steps.push(match statement {
                Statement::Expression(effect) => {
                    let effect = self.expression(effect)?;
                    self.warn_of_unused(&effect);
                    (effect, None)
                }
                Statement::Assignment { target, value } if let Kind::Call(..) = target.kind => {
                    let (name, patterns) = head_of(target)?;
                    let function = self.arrow(Some(name), &patterns, value, &statement.span())?;
                    self.locals.push(Local::Named(name.to_owned()));
                    (function, Some(Vec::new()))
                }
                Statement::Assignment { target, value } => (self.passed(value)?, Some(self.push_patterns(&[target])?)),
                other => return Err(Error::syntax("this cannot stand in a block", &other.span())),
            });
        }
        let mut rest = self.passed(value)?;
        self.locals.truncate(outer);
        for (first, unpackings) in steps.into_iter().rev() {
            let node = match unpackings {
                None => Node::Then(Box::new([first, rest])),
                Some(unpackings) => Node::Let(Box::new([first, after_unpacking(unpackings, rest)])),
            };
            rest = Expr::new(node, span);
        }
        Ok(rest)
    }

    /// For a statement `pattern = ...` whose value is known, the value of one name in the pattern.
    pub(crate) fn entry_of(
        &mut self,
        pattern: &ast::Expr,
        (value, provenance): (Value, Provenance),
        name: &str,
    ) -> Result<Expr> {
        let whole = Expr::new(Node::global(value, provenance), &pattern.span);
        let entry = self.with_patterns(&[pattern], |own| own.name(name, &pattern.span))?;
        Ok(Expr::new(Node::Let(Box::new([whole, entry])), &pattern.span))
    }

    /// An expression in a place where the name of a function stands for that function.
    pub(crate) fn passed(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let in_key = self.locals.iter().any(|local| matches!(local, Local::Element(_)));
        self.function_or_value(expr, !in_key)
    }

    /// The same. Inside a key, a function that has a definition is passed on only if `is_function_due`.
    pub(super) fn function_or_value(&mut self, expr: &ast::Expr, is_function_due: bool) -> Result<Expr> {
        let Some(name) = expr.as_name() else { return self.expression(expr) };
        let ring = self.scope.ring().cloned();
        let node = match self.meaning(name).map_err(|error| error.at(&expr.span))?.0 {
            Meaning::Callee(Callee::Builtin(builtin)) if is_function_due => {
                Node::Constant(FunctionValue::Builtin(builtin, ring, self.scope.files.clone()).into())
            }
            Meaning::Callee(Callee::Function(function)) if is_function_due => {
                Node::Constant(FunctionValue::Defined(function, ring).into())
            }
            Meaning::Recursion if is_function_due => Node::OwnFunction,
            Meaning::Value(function @ Value::Function(_), provenance)
                if is_function_due || !self.scope.may_be_field(name) =>
            {
                Node::global(function, provenance)
            }
            _ => return self.expression(expr),
        };
        Ok(Expr::new(node, &expr.span))
    }
}

/// Whether the value of `expr` may be a function.
pub(super) fn may_be_function(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match &expr.node {
            Node::Local(_) | Node::Arrow(_) | Node::Apply(_) | Node::OwnFunction => return true,
            Node::Constant(value) | Node::Derived(value, _) if value.require_data().is_err() => return true,
            Node::Function(Some(function), _) => pending.push(&function.body),
            Node::FieldOr(_, inner) | Node::Field(inner, _) => pending.push(inner),
            Node::Index(parts) => pending.push(&parts[0]),
            Node::Let(parts) | Node::Unpack(_, parts) | Node::Then(parts) => pending.push(&parts[1]),
            Node::If(parts) => pending.extend(&parts[1..]),
            Node::Builtin(call) if call.builtin.may_give_function() => return true,
            _ => {}
        }
    }
    false
}
