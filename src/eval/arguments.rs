//! Matches the arguments of a call to the function's parameters.

use std::sync::Arc;

use super::braces::{Reading, excuse_order};
use super::builtin::Role;
use super::functions::may_be_function;
use super::names::{Local, Resolver};
use super::parameter::{Parameter, Purpose, Signature};
use super::scope::Callee;
use super::tree::{BuiltinCall, Expr, Node};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Argument, Kind};
use crate::value::require_ring;

/// The arguments of a call, sorted by what they are for.
#[derive(Default)]
struct Matched {
    values: Vec<Expr>,
    options: Vec<(Arc<str>, Expr)>,
    keys: Vec<Arc<Expr>>,
    /// The names of the columns or fields.
    names: Vec<Arc<str>>,
}

impl Resolver<'_> {
    /// With no callee, it is the function that is being defined. `first` comes before the arguments.
    pub(super) fn call(
        &mut self,
        callee: Option<Callee>,
        first: Option<Expr>,
        arguments: &[Argument],
        span: &Span,
    ) -> Result<Expr> {
        let own = self.defining.clone().unwrap_or_default();
        let signature = &callee.as_ref().map_or_else(|| Signature::written(&own.0, &own.1), Callee::signature);
        signature.require(usize::from(first.is_some()) + arguments.len()).map_err(|error| error.at(span))?;
        if first.is_some() && signature.parameters[0].purpose == Purpose::Field {
            return Err(unnamed_field(span));
        }
        let is_builtin = matches!(callee, Some(Callee::Builtin(_)));
        let mut matched = Matched { values: Vec::from_iter(first), ..Matched::default() };
        for (position, argument) in (matched.values.len()..).zip(arguments) {
            self.argument((signature, is_builtin), position, argument, &mut matched)?;
        }
        let Matched { mut values, options, keys, names } = matched;
        if callee.is_some() {
            self.admit_quotient(signature.name, values.first_mut())?;
        }
        self.scope.add_fields(&names);
        let ring = self.scope.ring().cloned();
        let lacks_ring = signature.parameter(values.len()).is_some_and(|next| next.purpose == Purpose::Ring);
        let function = match callee {
            Some(Callee::Builtin(builtin)) => {
                if builtin.role == Role::Loads {
                    self.scope.open_fields();
                }
                for (position, value) in values.iter().enumerate() {
                    self.check_braces(value, || Reading::of(builtin.name, position));
                    excuse_order(builtin.name, value);
                }
                let (options, settings): (Vec<_>, Vec<_>) = options.into_iter().unzip();
                values.extend(settings);
                let call = BuiltinCall {
                    builtin,
                    values,
                    options,
                    keys,
                    names: names.into(),
                    ring,
                    files: self.scope.files.clone(),
                };
                return Ok(Expr::new(Node::Builtin(Box::new(call)), span));
            }
            Some(Callee::Function(function)) => Some(function),
            None => None,
        };
        if lacks_ring {
            let current = require_ring(ring.as_ref());
            values.push(Expr::new(current.map_or_else(Node::Fail, |ring| Node::Constant(ring.clone().into())), span));
        }
        Ok(Expr::new(Node::Function(function, values), span))
    }

    fn argument(
        &mut self,
        (signature, is_builtin): (&Signature, bool),
        position: usize,
        argument: &Argument,
        all: &mut Matched,
    ) -> Result<()> {
        let (label, span) = (label(argument), &argument.value.span);
        let is_its_option = |parameter: &&Parameter| {
            matches!(parameter.purpose, Purpose::Option(_))
                && argument.name.is_some()
                && label.as_deref() == Some(parameter.name)
        };
        let by_name = signature.parameters.iter().find(is_its_option);
        let Some(parameter) = by_name.or(signature.parameter(position)) else { return Ok(()) };
        let is_early = by_name.is_some() && signature.parameter(position).is_some_and(|due| due.is_required);
        match (parameter.purpose, &argument.name, label) {
            (Purpose::Field, None, _) => return Err(unnamed_field(span)),
            (Purpose::Column | Purpose::Field, _, Some(label)) => {
                if all.names.iter().any(|other| **other == label) {
                    let error = Error::new(format!("two columns are named `{label}`"));
                    return Err(error.with_help("name one of them: other = ...").at(span));
                }
                all.names.push(label.into());
            }
            (_, Some(name), _) if by_name.is_none() || is_early => {
                return Err(unknown_option(signature, parameter, &name.span.to(span)));
            }
            _ => {}
        }
        if let Purpose::Option(_) = parameter.purpose {
            if all.options.iter().any(|(name, _)| **name == *parameter.name) {
                return Err(Error::syntax(format!("`{}` is given twice", parameter.name), span));
            }
            all.options.push((Arc::from(parameter.name), self.expression(&argument.value)?));
        } else if !all.options.is_empty() {
            return Err(Error::syntax("named arguments come last", span).with_help(format!("write {signature}")));
        } else if parameter.is_key() {
            all.keys.push(self.key(&argument.value)?);
        } else if parameter.purpose == Purpose::Function {
            all.values.push(self.function_or_value(&argument.value, true)?);
        } else if !is_builtin || parameter.purpose == Purpose::Field {
            all.values.push(self.passed(&argument.value)?);
        } else {
            all.values.push(self.expression(&argument.value)?);
        }
        Ok(())
    }

    fn key(&mut self, expr: &ast::Expr) -> Result<Arc<Expr>> {
        let mut key = match &expr.kind {
            // The parameter of an arrow is the element itself, under a name.
            Kind::Arrow(parameters, body) if let [parameter] = parameters.as_slice() => {
                self.with_patterns(&[parameter], |own| own.passed(body))?
            }
            _ => self.key_on_it(expr)?,
        };
        key.span = expr.span.clone();
        Ok(Arc::new(key))
    }

    fn key_on_it(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let slot = self.locals.len();
        self.locals.push(Local::Element(false));
        let key = self.expression(expr)?;
        let is_read = matches!(self.locals.pop(), Some(Local::Element(true)));
        if may_be_function(&key) && !needs_element(&key, slot) {
            return Ok(Expr::new(Node::KeyFunction(slot, Box::new(key)), &expr.span));
        }
        if !is_read && !matches!(expr.kind, Kind::Number(_) | Kind::Boolean(_) | Kind::Text(_)) {
            let help = "the element is `it`, and a function named without a call is applied to it";
            self.warn("this key never reads its element".to_owned(), help, &expr.span);
        }
        Ok(key)
    }
}

/// Whether a key has no value without its element. A name that is bound outside may still be a field, but need not be.
fn needs_element(key: &Expr, slot: usize) -> bool {
    key.nodes().any(|expr| match &expr.node {
        Node::Local(read) | Node::Subject(read) => *read == slot,
        Node::FieldOr(field, otherwise) => field.elements.contains(&slot) && matches!(otherwise.node, Node::Fail(_)),
        _ => false,
    })
}

/// The name given to an argument, or else its source text. `None` if what stands left of `=` is no name.
fn label(argument: &Argument) -> Option<String> {
    match argument.name.as_ref().map(|name| &name.kind) {
        Some(Kind::Name(name) | Kind::Text(name)) => Some(name.clone()),
        Some(_) => None,
        None => Some(argument.value.as_name().map_or_else(|| argument.value.span.one_line(), str::to_owned)),
    }
}

fn unknown_option(signature: &Signature, parameter: &Parameter, span: &Span) -> Error {
    let help = if parameter.is_key() || signature.name == "assert" {
        "to compare, write `==`".to_owned()
    } else {
        format!("write {signature}; to compare, write `==`")
    };
    Error::syntax(format!("{} takes no such named argument", signature.name), span).with_help(help)
}

fn unnamed_field(span: &Span) -> Error {
    Error::new("each field of a record needs a name").with_help("write record(reg = 3)").at(span)
}
