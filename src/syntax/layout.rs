//! The token filter that makes the grammar LR(1).
//!
//! It decides which line ends end a statement, marks `(` as a call and `[` as an index, finds the fields
//! of ring literals, and matches brackets.

use std::collections::VecDeque;
use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use super::lexer::{Spanned, Token};
use crate::error::{Error, Result};
use crate::source::{Source, Span};

pub(crate) const MOST_BRACKETS: usize = 2_000;

impl Token {
    pub(crate) fn ends_operand(&self) -> bool {
        use Token::{Close, CloseList, CloseSet, False, Name, Number, Superscript, Text, True};
        matches!(self, Number(_) | Text(_) | Name(_) | True | False | Close | CloseList | CloseSet | Superscript(_))
            || matches!(self, Self::Blackboard(_))
    }

    fn starts_operand(&self) -> bool {
        use Token::{False, Field, Name, Number, Text, True};
        matches!(self, Number(_) | Text(_) | Name(_) | Field(_) | True | False) || self.closer().is_some()
    }

    pub(crate) fn closer(&self) -> Option<Self> {
        match self {
            Self::Open | Self::OpenCall | Self::OpenGroup | Self::OpenIdeal => Some(Self::Close),
            Self::OpenList | Self::OpenIndex => Some(Self::CloseList),
            Self::OpenSet => Some(Self::CloseSet),
            _ => None,
        }
    }

    pub(crate) fn closes(&self) -> bool {
        matches!(self, Self::Close | Self::CloseList | Self::CloseSet)
    }
}

pub(super) fn filter(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    let (mut rest, mut out, mut open) = (VecDeque::from(tokens), Vec::<Spanned>::new(), Vec::<Spanned>::new());
    let (mut line_ended, mut callable) = (false, false);
    while let Some((start, mut token, mut end)) = rest.pop_front() {
        if token == Token::Newline {
            line_ended = true;
            continue;
        }
        let span = |end| Span::new(source, start..end);
        if let Some((field, length)) = field(&token, &rest) {
            end = rest.drain(..length).next_back().map_or(end, |last| last.2);
            token = Token::Field(field);
        }
        reserve_in(&mut out, 2)?;
        let (last, last_end) = out.last().map_or((&Token::End, start), |last| (&last.1, last.2));
        let same_line = !std::mem::take(&mut line_ended);
        match (&token, last) {
            (Token::Pipe | Token::Then | Token::Else, _) if !same_line => {}
            (_, last) if !same_line && last.ends_operand() && open.is_empty() => {
                out.push((last_end, Token::End, last_end))
            }
            (next, last) if !same_line && last.ends_operand() && next.starts_operand() => {
                return Err(unfinished_line(open.last(), &span(end)));
            }
            (Token::If, last)
                if !same_line && last.ends_operand() && open.last().is_some_and(|opener| opener.1 == Token::Open) =>
            {
                return Err(unfinished_line(open.last(), &span(end)));
            }
            (Token::Open, _) if callable => token = Token::OpenCall,
            (Token::OpenList, last) if last.ends_operand() || matches!(last, Token::Field(_)) => {
                let after_ideal = matches!(last, Token::Name(name) if is_ideal(name));
                token = if after_ideal { Token::OpenList } else { Token::OpenIndex };
            }
            (Token::Number(_), Token::Number(_)) => return Err(stray_number(&span(end))),
            (Token::Number(_), Token::Name(name)) if !is_ideal(name) => return Err(stray_number(&span(end))),
            _ => {}
        }
        callable = matches!(token, Token::Name(_));
        if token.closer().is_some() {
            if open.len() == MOST_BRACKETS {
                return Err(Error::limit(MOST_BRACKETS, "nested brackets").at(&span(end)));
            }
            open.push((start, token.clone(), end));
        } else if token.closes() {
            let Some((from, opener, to)) = open.pop() else {
                return Err(Error::syntax(format!("this `{}` closes nothing", span(end).text()), &span(end)));
            };
            if opener.closer().as_ref() != Some(&token) {
                let message =
                    format!("this `{}` does not match the `{}` before it", span(end).text(), &source.text[from..to]);
                return Err(Error::syntax(message, &span(end)));
            }
            callable = matches!(opener, Token::OpenCall | Token::OpenIndex);
        }
        out.push((start, if token == Token::OpenGroup { Token::Open } else { token }, end));
    }
    match open.pop() {
        Some((start, _, end)) => Err(Error::syntax("this bracket is never closed", &Span::new(source, start..end))),
        None => Ok(out),
    }
}

/// The names that Macaulay2 applies without parentheses in its output: `ideal 0`, `monomialIdeal {...}`.
pub(crate) fn is_ideal(name: &str) -> bool {
    matches!(name, "ideal" | "monomialIdeal")
}

/// The error for an operand at the start of a line, after another and inside the bracket `opener`.
fn unfinished_line(opener: Option<&Spanned>, span: &Span) -> Error {
    if opener.is_some_and(|opener| opener.1 == Token::Open) {
        return Error::syntax("a `;`, a comma or an operator is missing at the end of the line before", span)
            .with_help("the statements of a block end in `;`, and a product that goes on in the next line needs `*`");
    }
    Error::syntax("a comma or an operator is missing at the end of the line before", span)
        .with_help("a product that goes on in the next line needs `*`")
}

fn stray_number(span: &Span) -> Error {
    Error::syntax("a comma or an operator is missing before this number", span).with_help(
        "write a number first in a product, as in 2z, and without spaces; a power needs ^, a call parentheses",
    )
}

/// The field that begins a ring literal here, and how many further tokens spell it.
fn field(token: &Token, rest: &VecDeque<Spanned>) -> Option<(String, usize)> {
    let Token::Name(name) = token else { return None };
    let ahead = |i: usize| rest.get(i).map(|next| &next.1);
    match (name.as_str(), ahead(0)?, ahead(1), ahead(2)) {
        ("QQ", Token::OpenList, ..) => Some((name.clone(), 0)),
        ("ZZ", Token::Slash, Some(Token::Number(p)), Some(Token::OpenList)) => Some((format!("ZZ/{p}"), 2)),
        _ => None,
    }
}
