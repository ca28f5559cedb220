//! The notation of papers that needs whole operands: `I \cap J`, and the list of variables in `k[x,y]`.
//!
//! Both passes run on tokens whose brackets are known to match. What single tokens can say is in `syntax::latex`.

use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use crate::error::{Error, Result};
use crate::source::{Source, Span};
use crate::syntax::MOST_BRACKETS;
use crate::syntax::lexer::{Spanned, Token};

/// Rewrites `k[x, y]` as `k[ [x, y] ]`, where the inner brackets are a ring literal with an empty field.
///
/// An index has no commas, so these brackets hold variables. Name resolution finds the field before them.
pub(in crate::import) fn mark_variable_lists(tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    // The positions of the brackets that are open, and of those that are to be doubled.
    let (mut open, mut doubled) = (Vec::<(usize, bool)>::new(), Vec::new());
    for (position, (_, token, _)) in tokens.iter().enumerate() {
        if token.closer().is_some() {
            open.push((position, false));
        } else if token.closes() {
            if let Some((opener, true)) = open.pop() {
                doubled.extend([opener, position]);
            }
        } else if let (Token::Comma, Some((opener, is_list))) = (token, open.last_mut()) {
            *is_list = tokens[*opener].1 == Token::OpenIndex && !matches!(tokens[*opener - 1].1, Token::Field(_));
        }
    }
    if doubled.is_empty() {
        return Ok(tokens);
    }
    doubled.sort();
    let mut out = Vec::new();
    reserve_in(&mut out, tokens.len() + 2 * doubled.len())?;
    for (position, (start, token, end)) in tokens.into_iter().enumerate() {
        if doubled.binary_search(&position).is_ok() {
            out.push((start, token.clone(), end));
            out.extend((token == Token::OpenIndex).then(|| (start, Token::Field(String::new()), end)));
        }
        out.push((start, token, end));
    }
    Ok(out)
}

/// A run of products with `\cap` or `\cup` between them, inside one pair of brackets.
#[derive(Default)]
struct Chain {
    /// The position of its first token in the output.
    start: usize,
    /// Its function and the place of the last sign, once it has one.
    operator: Option<(String, Span)>,
    length: usize,
    follows_sum: bool,
}

fn binds_tighter(token: &Token) -> bool {
    let is_sign = matches!(token, Token::Star | Token::Slash | Token::Percent | Token::Caret | Token::Dot);
    is_sign || token.ends_operand() || matches!(token, Token::Field(_))
}

fn mixed(span: &Span) -> Error {
    Error::syntax(format!("it is not clear how far this `{}` reaches", span.text()), span).with_help("add parentheses")
}

impl Chain {
    /// Closes the last call, and opens all of them before the first operand.
    fn finish(&self, out: &mut Vec<Spanned>) -> Result<()> {
        let Some((name, span)) = &self.operator else { return Ok(()) };
        let start = out.get(self.start).map_or(span.range.start, |first| first.0);
        let end = out.last().map_or(span.range.end, |last| last.2);
        reserve_in(out, 2 * self.length + 1)?;
        out.push((end, Token::Close, end));
        let call = [(start, Token::Name(name.clone()), start), (start, Token::OpenCall, start)];
        out.splice(self.start..self.start, call.iter().cycle().take(2 * self.length).cloned());
        Ok(())
    }
}

/// Rewrites `I \cap J` as `intersect(I, J)`, and `S \cup T` as `union(S, T)`.
///
/// Products and powers bind more tightly. Papers differ on sums, so a sum next to either sign is refused.
pub(in crate::import) fn rewrite_set_operators(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    if !tokens.iter().any(|token| matches!(token.1, Token::SetOperator(_))) {
        return Ok(tokens);
    }
    let (mut out, mut outer, mut chain) = (Vec::<Spanned>::new(), Vec::new(), Chain::default());
    for (start, token, end) in tokens {
        reserve_in(&mut out, 2)?;
        if let Token::SetOperator(name) = token {
            let span = Span::new(source, start..end);
            if chain.follows_sum || chain.operator.as_ref().is_some_and(|(other, _)| *other != name) {
                return Err(mixed(&span));
            } else if !out.last().is_some_and(|last| last.1.ends_operand()) {
                return Err(Error::syntax(format!("expected a value before `{}`", span.text()), &span));
            } else if chain.length == MOST_BRACKETS {
                return Err(Error::limit(MOST_BRACKETS, "nested brackets").at(&span));
            }
            out.extend((chain.length > 0).then_some((start, Token::Close, start)));
            out.push((start, Token::Comma, end));
            chain = Chain { operator: Some((name, span)), length: chain.length + 1, ..chain };
            continue;
        }
        if token.closer().is_some() {
            outer.push(std::mem::replace(&mut chain, Chain { start: out.len() + 1, ..Chain::default() }));
        } else if token.closes() {
            chain.finish(&mut out)?;
            chain = outer.pop().unwrap_or_default();
        } else if !binds_tighter(&token) {
            let is_sum = matches!(token, Token::Plus | Token::Minus);
            if let Some((_, span)) = chain.operator.as_ref().filter(|_| is_sum) {
                return Err(mixed(span));
            }
            chain.finish(&mut out)?;
            chain = Chain { start: out.len() + 1, follows_sum: is_sum, ..Chain::default() };
        }
        out.push((start, token, end));
    }
    chain.finish(&mut out)?;
    Ok(out)
}
