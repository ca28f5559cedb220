//! Resolves fields and ring literals.
//!
//! Only `QQ[...]` and `ZZ/101[...]` are rings to the grammar. `k[x]` and `GF(2)[x]` parse as an index, and are rings if
//! what stands before the brackets cannot be indexed. Brackets with commas in them hold a ring literal with an empty
//! field, and are always rings.

use ssq_core::runtime::deeper;

use super::builtin::Builtin;
use super::literal::{self, DOTS, numbered};
use super::machine::evaluate;
use super::names::{Meaning, Resolver};
use super::scope::Callee;
use super::tree::{Expr, Node};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Argument, Kind};
use crate::syntax::operator::Operator;
use crate::value::Value;

/// The names that are taken for a field even if the brackets after them could be an index.
const FIELD_NAMES: [&str; 16] =
    ["k", "K", "kk", "KK", "F", "FF", "C", "CC", "RR", "Q", "QQ", "QQbar", "Z", "ZZ", "Fp", "F2"];

/// The functions without arguments by which Magma and Oscar name a ring of coefficients, and its label.
const CALLED_FIELDS: [(&str, &str); 7] = [
    ("Rationals", "QQ"),
    ("RationalField", "QQ"),
    ("rational_field", "QQ"),
    ("RealField", "RR"),
    ("ComplexField", "CC"),
    ("Integers", "ZZ"),
    ("IntegerRing", "ZZ"),
];

pub(crate) fn constant(value: impl Into<Value>, span: &Span) -> Expr {
    Expr::new(Node::Constant(value.into()), span)
}

/// The stem and the subscript in `x_(i)`, `x(i)` or `x[i]`.
pub(crate) fn subscripted(expr: &ast::Expr) -> Option<(&str, &ast::Expr)> {
    match &expr.kind {
        Kind::Call(head, arguments) if let [Argument { name: None, value }] = arguments.as_slice() => {
            Some((head.as_name()?.trim_end_matches('_'), value))
        }
        Kind::Index(parts) if !matches!(parts[1].kind, Kind::Ring { .. }) => Some((parts[0].as_name()?, &parts[1])),
        _ => None,
    }
}

pub(crate) fn two_subscripts(span: &Span) -> Error {
    Error::new("a variable has one subscript").with_help("number the variables in one row, as in x_1..x_4").at(span)
}

fn as_range(expr: &ast::Expr) -> Option<&[ast::Expr; 2]> {
    if let Kind::Binary(Operator::Range, ends) = &expr.kind { Some(ends) } else { None }
}

impl Resolver<'_> {
    /// A call of a helper, which is made at once if its arguments are constant.
    pub(crate) fn helper(&mut self, helper: &'static Builtin, arguments: Vec<Expr>, span: &Span) -> Result<Expr> {
        let is_literal = arguments.iter().all(|argument| matches!(argument.node, Node::Constant(_)));
        let is_arithmetic = |expr: &Expr| matches!(expr.node, Node::Constant(_) | Node::Binary(..) | Node::Minus(_));
        let is_constant = arguments.iter().flat_map(Expr::nodes).all(is_arithmetic);
        let call = self.call(Some(Callee::Builtin(helper)), Some(Expr::new(Node::List(arguments), span)), &[], span)?;
        match is_constant.then(|| evaluate(&call, None)) {
            Some(Ok((value, _))) => Ok(constant(value, span)),
            Some(Err(error)) if is_literal => Err(error),
            // Any other error counts only if evaluation gets there.
            _ => Ok(call),
        }
    }

    /// Resolves something with the variables of `ring` in force, if that is a constant ring.
    pub(crate) fn within<T>(&mut self, ring: &Expr, resolve: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let Node::Constant(Value::Ring(ring)) = &ring.node else { return resolve(self) };
        let outer = self.scope.set_ring(Some(ring.clone()));
        let resolved = resolve(self);
        self.scope.set_ring(outer);
        resolved
    }

    /// Whether the name means nothing here, and is not likely to be a field of an element either.
    pub(crate) fn is_unbound(&mut self, name: &str) -> Result<bool> {
        let (meaning, field) = self.meaning(name)?;
        Ok(matches!(meaning, Meaning::Unknown) && (field.elements.is_empty() || !self.scope.may_be_field(name)))
    }

    /// Whether the name is a local one, or is bound to a number.
    pub(crate) fn may_be_number(&mut self, name: &str) -> Result<bool> {
        Ok(match self.meaning(name)?.0 {
            Meaning::Local(_) => true,
            Meaning::Value(value, _) => value.number().is_some(),
            _ => false,
        })
    }

    /// The p of `ZZ/p`, which may still have the brackets of the ring after it.
    fn modulus<'e>(&mut self, expr: &'e ast::Expr) -> Result<Option<&'e ast::Expr>> {
        match &expr.kind {
            Kind::Binary(Operator::Divide, parts) if parts[0].as_name() == Some("ZZ") => {
                Ok(matches!(self.meaning("ZZ")?.0, Meaning::Unknown | Meaning::Product(..)).then_some(&parts[1]))
            }
            _ => Ok(None),
        }
    }

    /// The helper that makes the field `GF(q)` or `Zmod(p)`, if this is one, and its arguments.
    fn field_call<'e>(&mut self, expr: &'e ast::Expr) -> Result<Option<(&'static Builtin, &'e [Argument])>> {
        let Kind::Call(head, arguments) = &expr.kind else { return Ok(None) };
        let (name, helper) = match head.as_name() {
            Some(name @ ("GF" | "FiniteField" | "GaloisField")) => (name, &literal::FINITE_FIELD),
            Some(name @ ("Zmod" | "Integers")) => (name, &literal::PRIME_FIELD),
            _ => return Ok(None),
        };
        Ok(matches!(self.meaning(name)?.0, Meaning::Unknown).then_some((helper, arguments)))
    }

    /// The field that a call makes, if it makes one: `GF(q)`, `GF(p, n)`, or Magma's `Rationals()`.
    pub(super) fn called_field(&mut self, expr: &ast::Expr) -> Result<Option<Expr>> {
        if let Kind::Call(head, arguments) = &expr.kind
            && let Some(&(name, label)) = CALLED_FIELDS.iter().find(|(name, _)| head.as_name() == Some(name))
            && arguments.is_empty()
            && self.is_unbound(name)?
        {
            return Ok(Some(constant(label, &expr.span)));
        }
        let order = match self.field_call(expr)? {
            None => return Ok(None),
            Some((helper, [order])) => (helper, self.expression(&order.value)?),
            Some((helper, [prime, Argument { name: None, value: exponent }])) => {
                (helper, Expr::binary(Operator::Power, self.expression(&prime.value)?, self.expression(exponent)?))
            }
            Some(_) => return Err(Error::new("a finite field is given by its size").with_help("write GF(4)")),
        };
        self.helper(order.0, vec![order.1], &expr.span).map(Some)
    }

    /// Whether `head[index]` is a ring.
    fn is_ring(&mut self, [head, index]: &[ast::Expr; 2]) -> Result<bool> {
        if matches!(&index.kind, Kind::Ring { field, .. } if field.is_empty()) {
            return Ok(true);
        }
        let name = match &head.kind {
            Kind::Name(name) => name,
            Kind::Parentheses(inside) if let [only] = inside.as_slice() => return Ok(self.modulus(only)?.is_some()),
            _ => return Ok(self.field_call(head)?.is_some()),
        };
        let (meaning, field) = self.meaning(name)?;
        let is_usual = FIELD_NAMES.contains(&name.as_str()) || matches!(numbered(name), Some(("CC" | "RR", _)));
        let is_field = match meaning {
            Meaning::Value(Value::Text(label), _) => literal::field(&label).is_ok(),
            // A ring over a ring gets the error that names the field.
            Meaning::Value(Value::Ring(_), _) => true,
            Meaning::Value(value, _) => is_usual && value.number().is_some(),
            Meaning::Unknown | Meaning::Symbol(_) | Meaning::Product(..) => is_usual,
            _ => false,
        };
        if !is_field || is_computed(index) {
            return Ok(false);
        }
        let first = as_range(index).map_or(index, |ends| &ends[0]);
        let is_number = first.as_name().map_or(Ok(false), |name| self.may_be_number(name))?;
        Ok(!is_number && (field.elements.is_empty() || !self.scope.may_be_field(name)))
    }

    /// Whether the expression spells out a ring, which then becomes current if it stands alone.
    pub(crate) fn is_ring_literal(&mut self, expr: &ast::Expr) -> Result<bool> {
        match &expr.kind {
            Kind::Ring { .. } => Ok(true),
            Kind::Call(callee, _) => Ok(callee.as_name() == Some("PP")),
            Kind::Index(parts) => self.is_ring(parts),
            _ => Ok(self.modulus(expr)?.is_some()),
        }
    }

    /// The ring or the field `ZZ/p` that the expression spells, if it spells one.
    pub(super) fn ring_or_field(&mut self, expr: &ast::Expr) -> Result<Option<Expr>> {
        let span = &expr.span;
        let (field, variables) = match (&expr.kind, self.modulus(expr)?) {
            (Kind::Ring { field, .. }, _) => (constant(field.as_str(), span), expr),
            (Kind::Index(parts), _) if self.is_ring(parts)? => (self.field(&parts[0])?, &parts[1]),
            (_, Some(ast::Expr { kind: Kind::Index(parts), .. })) => (self.prime_field(&parts[0], span)?, &parts[1]),
            (_, Some(modulus)) => return self.prime_field(modulus, span).map(Some),
            _ => return Ok(None),
        };
        let items = match &variables.kind {
            Kind::Ring { variables, .. } => variables.iter().map(Option::as_ref).collect(),
            _ => vec![Some(variables)],
        };
        if matches!(&field.node, Node::Constant(value) if value.kind().is_some()) {
            return Err(Error::new("an index is one value").with_help("write xs[i][j], or xs[[i, j]] for two elements"));
        }
        let mut arguments = vec![field];
        for (position, item) in items.iter().enumerate() {
            match (item, &items[..position]) {
                (None, _) => arguments.push(constant(DOTS, span)),
                (Some(last), [.., Some(first), None]) => arguments.push(self.end_of_run(last, Some(first))?),
                (Some(first), _) if matches!(items.get(position + 1), Some(None)) && as_range(first).is_none() => {
                    arguments.push(self.end_of_run(first, None)?);
                }
                (Some(item), _) => arguments.extend(self.variables(item)?),
            }
        }
        self.helper(&literal::RING, arguments, span).map(Some)
    }

    fn prime_field(&mut self, modulus: &ast::Expr, span: &Span) -> Result<Expr> {
        let modulus = self.expression(modulus)?;
        self.helper(&literal::PRIME_FIELD, vec![modulus], span)
    }

    /// What stands before the variables of a ring.
    fn field(&mut self, head: &ast::Expr) -> Result<Expr> {
        let Some(name) = head.as_name() else { return self.expression(head) };
        match self.meaning(name)?.0 {
            Meaning::Unknown if self.has_numbered_variables(name) => Err(two_subscripts(&head.span)),
            Meaning::Unknown | Meaning::Symbol(_) | Meaning::Product(..) => Ok(constant(name, &head.span)),
            // The user's k may well be a number in other lines.
            Meaning::Value(value, _) if value.number().is_some() && matches!(name, "k" | "K") => {
                Ok(constant(name, &head.span))
            }
            _ => self.expression(head),
        }
    }

    /// Whether the current ring has variables such as `x0` for the stem `x`.
    pub(crate) fn has_numbered_variables(&self, stem: &str) -> bool {
        let variables = self.scope.ring().map_or(&[][..], |ring| ring.variables());
        variables.iter().any(|name| numbered(name).is_some_and(|(own, _)| own == stem))
    }

    /// The names that one item of a ring literal gives, with dots between the ends of each run.
    fn variables(&mut self, item: &ast::Expr) -> Result<Vec<Expr>> {
        let dots = || constant(DOTS, &item.span);
        match (&item.kind, subscripted(item)) {
            (Kind::Name(name), _) => Ok(vec![constant(name.as_str(), &item.span)]),
            (Kind::Binary(Operator::Range, ends), _) => {
                Ok(vec![self.end_of_run(&ends[0], None)?, dots(), self.end_of_run(&ends[1], Some(&ends[0]))?])
            }
            (Kind::Parentheses(items) | Kind::Set(items), _) => {
                let groups = items.iter().map(|item| deeper(|| self.variables(item)));
                Ok(groups.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
            }
            (_, Some(("reverse", inner))) => Ok(deeper(|| self.variables(inner))?.into_iter().rev().collect()),
            (_, Some(("vars", numbers))) => {
                let letter = |end: &ast::Expr| {
                    let letter = ('a'..='z').nth(literal_number(end)?.try_into().ok()?)?;
                    Some(constant(letter.to_string(), &end.span))
                };
                match as_range(numbers).map(|ends| ends.each_ref().map(letter)) {
                    Some([Some(first), Some(last)]) => Ok(vec![first, dots(), last]),
                    _ => Err(Error::new("name the variables").with_help("write a..d, or x_0..x_(n-1)").at(&item.span)),
                }
            }
            (_, Some((stem, numbers))) if let Some([first, last]) = as_range(numbers) => {
                let least = literal_number(first).filter(|_| literal_number(last).is_none());
                let (first, last) = (self.expression(first)?, self.expression(last)?);
                Ok(vec![self.numbered_name(stem, first, None)?, dots(), self.numbered_name(stem, last, least)?])
            }
            _ => Ok(vec![self.end_of_run(item, None)?]),
        }
    }

    /// The name of one variable, whose number may be computed. A computed end may not lie below a literal `start`.
    fn end_of_run(&mut self, end: &ast::Expr, start: Option<&ast::Expr>) -> Result<Expr> {
        let start = start.and_then(ast::Expr::as_name).and_then(numbered);
        let least = start.map(|(_, number)| number);
        if let Some((stem, number)) = subscripted(end) {
            let least = least.filter(|_| literal_number(number).is_none());
            let number = self.expression(number)?;
            return self.numbered_name(stem, number, least);
        }
        let Some(name) = end.as_name() else {
            return Err(match &end.kind {
                Kind::Call(..) | Kind::Index(_) => two_subscripts(&end.span),
                _ => Error::new("expected a variable, or a range such as x0..x4 or a..d").at(&end.span),
            });
        };
        let after_stem = || start.and_then(|(stem, _)| Some((stem, name.strip_prefix(stem)?)));
        match name.split_once('_').or_else(after_stem) {
            Some((stem, number)) if self.may_be_number(number)? => {
                let number = self.name(number, &end.span)?;
                self.numbered_name(stem, number, least)
            }
            _ => Ok(constant(name, &end.span)),
        }
    }

    fn numbered_name(&mut self, stem: &str, number: Expr, least: Option<u64>) -> Result<Expr> {
        let span = number.span.clone();
        self.helper(&literal::NAME, vec![constant(stem, &span), number, constant(least.unwrap_or(0), &span)], &span)
    }
}

fn literal_number(expr: &ast::Expr) -> Option<u64> {
    if let Kind::Number(digits) = &expr.kind { digits.parse().ok() } else { None }
}

/// Whether what stands in brackets starts as no variable does.
fn is_computed(index: &ast::Expr) -> bool {
    let first = as_range(index).map_or(index, |ends| &ends[0]);
    first.as_name().is_none() && subscripted(first).is_none()
}
