//! Runs the grammar, and puts its complaints into words.

use std::sync::Arc;

use lalrpop_util::ParseError;
use ssq_core::runtime::poll;

use super::ast::Statement;
use super::lexer::{self, Spanned, Token};
use super::{latex, layout};
use crate::error::{Error, Result};
use crate::source::{Source, Span};

#[allow(clippy::all, unreachable_pub)]
mod grammar {
    include!("../../grammar/generated.rs");
}

/// The tokens as the grammar wants them: without LaTeX, with the brackets matched, and with calls and indices marked.
pub(crate) fn prepare(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    if let Some((start, _, end)) = tokens.iter().find(|token| token.1 == Token::Unreadable) {
        return Err(lexer::unreadable(&Span::new(source, *start..*end)));
    }
    layout::filter(source, latex::rewrite(source, tokens)?)
}

/// The statements that prepared tokens spell.
pub(crate) fn statements(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Statement>> {
    let last = tokens.last().map_or(0..0, |last| last.0..last.2);
    let tokens = tokens.into_iter().map(|token| Ok(poll().map(|()| token)?));
    grammar::ScriptParser::new().parse(source, tokens).map_err(|error| match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            unexpected(&token, &expected, &Span::new(source, start..end))
        }
        ParseError::UnrecognizedEof { expected, .. } => {
            unexpected(&Token::Newline, &expected, &Span::new(source, last))
        }
        ParseError::InvalidToken { location } | ParseError::ExtraToken { token: (location, ..) } => {
            Error::syntax("unexpected input", &Span::new(source, location..location))
        }
    })
}

fn unexpected(token: &Token, expected: &[String], span: &Span) -> Error {
    let expects = |name: &str| expected.iter().any(|terminal| terminal.trim_matches('"') == name);
    let found = match token {
        Token::Newline if span.source.text[span.range.end..].trim().is_empty() => "the end of the input".to_owned(),
        Token::Newline => "the end of the statement".to_owned(),
        Token::End if span.text().is_empty() => "the end of the line".to_owned(),
        _ => format!("`{}`", span.text()),
    };
    let error = |wanted: &str| Error::syntax(format!("expected {wanted}, found {found}"), span);
    let unplaced = || Error::syntax(format!("did not expect {found} here"), span);
    match token {
        Token::Assign if expects("End") => {
            unplaced().with_help("to compare, write `==`; between two statements, write `;`")
        }
        Token::Assign if expects("==") => unplaced().with_help("to compare, write `==`"),
        Token::Assign => unplaced().with_help("the comparisons are ==, !=, <=, >=, < and >"),
        Token::Greater if span.source.text[..span.range.start].ends_with('=') => {
            unplaced().with_help("write `>=` to compare, and `name = value` for a named argument")
        }
        Token::Slash if span.source.text[..span.range.start].ends_with('/') => {
            unplaced().with_help("for a rounded quotient, write floor(a/b); a comment starts with `#`")
        }
        Token::Less if span.source.text[..span.range.start].ends_with('=') => unplaced().with_help("write `<=`"),
        Token::Dots => unplaced().with_help("outside a ring, write a range: ideal(x_1..x_4), or 1..n"),

        Token::Pipe => error("a value before the pipe"),
        Token::If if expects("(") => unplaced().with_help("put the whole `if ... then ... else ...` in parentheses"),
        _ if expects("then") && expects("+") && !expects("End") => error("`then`"),
        _ if expects("else") && expects("+") && !expects("End") => error("`else`"),
        Token::For => unplaced().with_help("a loop is a comprehension: [f(x) for x in xs]"),
        _ if expects("+") => unplaced(),
        _ if expects("Number") => error("a value"),
        _ if expects("Name") => error("a name"),
        _ if expects("Text") => error("a file name in quotes"),
        _ if expects("in") => error("`in`"),
        _ => unplaced(),
    }
}
