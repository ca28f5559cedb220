//! Reads tokens up to the end of a statement.
//!
//! A statement ends at a `;` or a line end outside all brackets. It goes on over a line end if an operand is due, or
//! if the next line starts with `|>`, `then` or `else`. The scanner also tells the two uses of `<` apart: where an
//! operand is due it opens an ideal, as in `<x^2, y>`, and elsewhere it compares. Magma's `ideal<R | x^2, y>` gets
//! the tokens of `ideal(R, x^2, y)`.
//!
//! What cannot be read becomes [`Token::Unreadable`], since a translator may still drop it.

use std::ops::Range;
use std::sync::Arc;

use logos::Logos;
use ssq_core::runtime::{poll, reserve_in};

use super::lexer::{Spanned, Token};
use super::slips;
use super::text::split_word;
use crate::error::{Error, Result};
use crate::source::{Source, Span};

/// The tokens of a stretch of text, without its comments.
#[derive(Default)]
pub(crate) struct Scanned {
    pub(crate) tokens: Vec<Spanned>,
    pub(crate) warnings: Vec<Error>,
    /// Where the text after them starts.
    pub(crate) end: usize,
    /// Whether the text ran out in the middle of a statement.
    pub(crate) is_open: bool,
}

/// What the tokens so far leave open.
#[derive(Default)]
struct Balance {
    /// For each open bracket, whether it is a `<`.
    brackets: Vec<bool>,
    /// The number of conditions that have no `else` yet.
    conditions: usize,
    /// The last token, unless it ends an operand.
    awaiting: Option<Token>,
    is_started: bool,
    /// No further line can mend the statement, so the parser should get to report it.
    is_broken: bool,
}

impl Balance {
    fn wants_operand(&self) -> bool {
        self.awaiting.is_some() || !self.is_started
    }

    fn add(&mut self, token: &Token, text: &str) {
        if token.closer().is_some() {
            self.brackets.push(text == "<");
        } else if token.closes() && self.brackets.pop().is_none() {
            self.is_broken = true;
        }
        match token {
            Token::If if self.brackets.is_empty() => self.conditions += 1,
            Token::Else if self.brackets.is_empty() => self.conditions = self.conditions.saturating_sub(1),
            // Translators read the colons in CoCoA's `::=` and in Macaulay2's `Degrees => {3:1}`.
            Token::Unreadable if text != ":" => self.is_broken = true,
            _ => {}
        }
        self.awaiting = (!token.ends_operand() && *token != Token::Unreadable).then(|| token.clone());
        self.is_started = true;
    }

    fn is_open(&self) -> bool {
        !self.is_broken && (!self.brackets.is_empty() || self.conditions > 0 || self.awaiting.is_some())
    }

    /// Whether a `<` before the text `after` opens an ideal. In `a =< b` it is a misspelt comparison.
    fn opens_ideal(&self, after: &str) -> bool {
        self.wants_operand() && !(self.awaiting == Some(Token::Assign) && after.starts_with(' ') && !has_closer(after))
    }
}

fn has_closer(text: &str) -> bool {
    text.chars().find(|c| matches!(c, '>' | '<' | '\n')) == Some('>')
}

/// Whether a `<` between these tokens and the text `after` is that of Magma's `ideal<R | x^2, y>`.
fn opens_magma_ideal(before: &[Spanned], after: &str) -> bool {
    matches!(before.last(), Some((_, Token::Name(name), _)) if name == "ideal")
        && split_word(after).is_some_and(|(_, rest)| rest.starts_with('|') && !rest.starts_with("|>"))
}

fn follows_magma_ring(before: &[Spanned], text: &str) -> bool {
    matches!(before, [.., (start, Token::Open, _), (_, Token::Name(_), _)] if text[*start..].starts_with('<'))
}

/// Whether the first token of `text` carries on the statement of the line before.
pub(crate) fn carries_on(text: &str) -> bool {
    let first = Token::lexer(text).find(|token| !matches!(token, Ok(Token::Comment | Token::Newline)));
    matches!(first, Some(Ok(Token::Pipe | Token::Then | Token::Else)))
}

/// The first statement in `part`. It has no tokens if `part` starts with a comment, a line end or a `;`.
pub(crate) fn statement(source: &Arc<Source>, part: Range<usize>) -> Result<Scanned> {
    scan(source, part, true)
}

/// All of `part`.
pub(crate) fn whole(source: &Arc<Source>, part: Range<usize>) -> Result<Scanned> {
    scan(source, part, false)
}

fn scan(source: &Arc<Source>, part: Range<usize>, stops: bool) -> Result<Scanned> {
    let text = &source.text[..part.end];
    let (mut scanned, mut balance) = (Scanned::default(), Balance::default());
    let (mut lexer, mut base) = (Token::lexer(&text[part.start..]), part.start);
    // Whether the line ends before the next token are known not to end the statement.
    let mut is_carried = false;
    while let Some(token) = lexer.next() {
        poll()?;
        let (start, mut end) = (base + lexer.span().start, text.ceil_char_boundary(base + lexer.span().end));
        let token = match token {
            Ok(Token::Less) if balance.opens_ideal(&text[end..]) => Token::OpenIdeal,
            Ok(Token::Less) if opens_magma_ideal(&scanned.tokens, &text[end..]) => Token::Open,
            Err(()) if &text[start..end] == "|" && follows_magma_ring(&scanned.tokens, text) => Token::Comma,
            Ok(Token::Number(ref digits))
                if let Some(number) = digits.strip_prefix('.')
                    && balance.brackets.contains(&true)
                    && matches!(scanned.tokens.last(), Some((_, Token::Name(_), last)) if *last == start) =>
            {
                // Magma's `R.1` is read as a field with a number for its name.
                scanned.tokens.push((start, Token::Dot, start + 1));
                Token::Name(number.to_owned())
            }
            Ok(Token::Greater | Token::AtLeast)
                if balance.brackets.last() == Some(&true) && text[start..].starts_with('>') =>
            {
                // In `<x, y>== J`, the `=` belongs to the next token.
                end = start + 1;
                (lexer, base) = (Token::lexer(&text[end..]), end);
                Token::Close
            }
            Ok(Token::UnknownCommand) | Err(()) => Token::Unreadable,
            Ok(token) => token,
        };
        scanned.warnings.extend(slips::check(scanned.tokens.last(), &token, || Span::new(source, start..end)));
        let is_last = match token {
            Token::Comment | Token::Newline if !balance.is_started => true,
            Token::Newline if balance.brackets.is_empty() && balance.awaiting.is_none() && !is_carried => {
                is_carried = carries_on(&text[end..]);
                !is_carried
            }
            Token::Newline => balance.is_broken && balance.brackets.is_empty(),
            Token::End => balance.brackets.is_empty(),
            _ => false,
        };
        if is_last && stops {
            if token == Token::Newline && scanned.tokens.iter().any(|token| token.1 == Token::Assign) {
                scanned.warnings.extend(slips::minus_on_next_line(source, scanned.tokens[0].0, &text[end..]));
            }
            return Ok(Scanned { end, ..scanned });
        }
        if token == Token::Comment {
            continue;
        }
        if token != Token::Newline {
            balance.add(&token, &text[start..end]);
            is_carried = false;
        }
        reserve_in(&mut scanned.tokens, 1)?;
        scanned.tokens.push((start, token, end));
    }
    Ok(Scanned { end: part.end, is_open: balance.is_open(), ..scanned })
}
