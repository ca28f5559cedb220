//! Warnings about expressions that are valid, and mean something else in the systems that users come from.

use super::braces::{self, Reading};
use super::hints::subscript_advice;
use super::machine::evaluate;
use super::names::{Meaning, Resolver};
use super::tree::{Expr, Node};
use crate::source::Span;
use crate::syntax::ast::{self, Kind};
use crate::syntax::lexer::{canonical, split_subscript};
use crate::syntax::operator::Operator;

impl Resolver<'_> {
    /// Checks braces that are known before they are evaluated. The planner may unroll a loop over those inside a key, and
    /// the interpreter then never sees them. Code with no local names is no key.
    pub(super) fn check_braces(&self, expr: &Expr, reading: impl FnOnce() -> Reading) {
        let value = match &expr.node {
            _ if self.locals.is_empty() => None,
            Node::Constant(value) => Some(value.clone()),
            Node::Set(items) if items.iter().all(|item| item.as_constant().is_some()) => {
                evaluate(expr, None).ok().map(|(value, _)| value)
            }
            _ => None,
        };
        if let Some(value) = value {
            braces::check(&value, reading(), &expr.span);
        }
    }

    /// Warns of `x^2^3`, given the exponent of `x`.
    pub(super) fn warn_of_tower(&mut self, mut exponent: &ast::Expr, span: &Span) {
        while let Kind::Minus(inner) = &exponent.kind {
            exponent = inner;
        }
        let is_warned = self.towers_end == span.range.end;
        if matches!(exponent.kind, Kind::Binary(Operator::Power, _)) && !is_warned {
            self.towers_end = span.range.end;
            let message = "the last power applies to the exponent before it, and not to the base";
            self.warn(message.to_owned(), "write x^(2^3), or for Macaulay2's and Singular's x^2^3 write (x^2)^3", span);
        }
    }

    /// Warns if `I_1` stands for a variable, or for a value that was bound as `I1`, while `I` has entries of its own.
    pub(super) fn warn_of_subscript(&mut self, name: &str, meaning: &Meaning, span: &Span) {
        let is_plain = match meaning {
            Meaning::Local(_) => !self.subscripted_locals.iter().any(|local| local == name),
            Meaning::Value(..) => !self.scope.has_subscript(name),
            Meaning::Symbol(_) => true,
            _ => false,
        };
        let written = span.text();
        let Some((stem, number)) = split_subscript(written).filter(|_| is_plain && canonical(written) == name) else {
            return;
        };
        let advice = match self.own_meaning(stem) {
            Ok(Meaning::Value(value, _)) => subscript_advice(stem, &number, &value),
            Ok(Meaning::Local(_)) if !matches!(meaning, Meaning::Symbol(_)) => {
                Some(format!("for an entry of a list, write {stem}[{number}]"))
            }
            _ => None,
        };
        if let Some(advice) = advice {
            let message = format!("`{written}` is the name `{name}`, and no part of `{stem}`");
            self.warn(message, &format!("write {name} if that is meant; {advice}"), span);
        }
    }

    /// Warns of a statement in a block that neither names a value nor does anything, as in `(x^2; y)`.
    pub(super) fn warn_of_unused(&mut self, statement: &Expr) {
        let may_act = |expr: &Expr| match &expr.node {
            Node::Builtin(call) => !call.builtin.role.is_pure() || call.builtin.name == "error",
            node => matches!(node, Node::Function(..) | Node::Apply(_)),
        };
        if !statement.nodes().any(may_act) {
            let help = "a block has the value of its last statement; between generators, write a comma";
            self.warn("this value is not used".to_owned(), help, &statement.span);
        }
    }
}
