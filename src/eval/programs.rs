//! The errors for other systems' ways to call a function: `betti res I` and `I.dimension()`.

use super::hints::{foreign_advice, is_resolution, resolution_advice};
use super::names::{Meaning, Resolver};
use crate::error::{Error, Result};
use crate::syntax::ast::{Argument, Expr, Kind};
use crate::syntax::is_ideal;
use crate::syntax::text::split_word;
use crate::value::Value;

/// No one writes more functions than this in a row.
const LONGEST_CHAIN: usize = 6;

impl Resolver<'_> {
    /// Refuses Macaulay2's `f g x`, in which each function applies to all that follows it.
    pub(super) fn refuse_applications(&mut self, expr: &Expr) -> Result<()> {
        let (mut head, mut operands) = (expr, Vec::new());
        while let Kind::Juxtaposition(parts) = &head.kind
            && operands.len() < LONGEST_CHAIN
        {
            operands.insert(0, &parts[1]);
            head = &parts[0];
        }
        let (Some(function), Some((last, inner))) = (head.as_name(), operands.split_last()) else { return Ok(()) };
        let (meaning, field) = self.meaning(function)?;
        if !matches!(meaning, Meaning::Callee(_)) || !field.elements.is_empty() || is_ideal(function) {
            return Ok(());
        }
        let error = Error::new(format!("`{function}` is a function, and needs parentheses")).at(&expr.span);
        if function == "ring" && last.as_name().map_or(Ok(false), |name| self.is_unbound(name))? {
            return Err(error.with_help(format!("declare the ring in full: ring {} = 0,(x,y,z),dp;", last.span.text())));
        }
        let mut call = last.span.one_line();
        // In `dim R/I`, the whole quotient is meant.
        let after = &last.span.source.text[last.span.range.end..];
        if let Some((ideal, _)) = after.strip_prefix('/').and_then(split_word) {
            call = format!("{call}/{ideal}");
        }
        if let Kind::Call(callee, arguments) = &last.kind
            && let (Some(name), [only]) = (callee.as_name(), arguments.as_slice())
            && function == "betti"
            && is_resolution(name)
        {
            return Err(error.with_help(resolution_advice(&only.value.span.one_line())));
        }
        if function == "betti" && inner.iter().filter_map(|operand| operand.as_name()).any(is_resolution) {
            return Err(error.with_help(resolution_advice(&call)));
        }
        for operand in inner.iter().rev() {
            match operand.as_name().map(|name| self.meaning(name)).transpose()? {
                Some((Meaning::Callee(_), _)) => call = format!("{}({call})", operand.span.text()),
                Some((Meaning::Unknown, _)) => {
                    return Err(self.unknown(operand.span.text(), "", false).at(&operand.span));
                }
                _ => call = operand.span.to(&last.span).one_line(),
            }
        }
        Err(error.with_help(format!("write {function}({call})")))
    }

    /// The error for Sage's `object.method(arguments)`.
    pub(super) fn no_methods(&mut self, object: &Expr, method: &str, arguments: &[Argument]) -> Error {
        let meaning = object.as_name().map(|name| self.meaning(name));
        let is_ring = matches!(meaning, Some(Ok((Meaning::Value(Value::Ring(_), _), _))));
        let texts = [object].into_iter().chain(arguments.iter().map(|argument| &argument.value));
        let texts = texts.map(|expr| expr.span.one_line()).collect::<Vec<_>>().join(", ");
        let help = match method {
            "quo" | "quotient" | "quotient_ring" if is_ring => return Error::quotient_ring(),
            "gens" if is_ring => Some(format!("write vars({texts})")),
            "ngens" if is_ring => Some(format!("write count(vars({texts}))")),
            _ if self.scope.library.names().contains(&method) => Some(format!("write {method}({texts})")),
            _ => foreign_advice(method),
        };
        let error = Error::new(format!("ssq has functions and no methods, so `.{method}` cannot be called"));
        help.into_iter().fold(error, Error::with_help)
    }
}
