//! What a prompt or an editor needs to know about a text, without running it.

use std::ops::Range;
use std::path::Path;

use logos::Logos;

use crate::builtins::{Entry, LIBRARY, entry};
use crate::error::{Error, Result};
use crate::eval::{Library, advice};
use crate::store::write_atomically;
use crate::syntax::lexer::Token;

/// What a stretch of source is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// `if`, `for`, `use`, `|>` and the like.
    Keyword,
    /// A name.
    Name,
    /// A number.
    Number,
    /// A string.
    String,
    /// A comment.
    Comment,
}

/// The stretches of `text` that have a class, in order, as ranges of bytes.
pub fn classify(text: &str) -> Vec<(Range<usize>, Class)> {
    use Token::{And, Else, False, For, If, Import, In, Not, Or, Pipe, Then, True, Use};
    let class = |token: Token| match token {
        Token::Name(_) => Some(Class::Name),
        Token::Number(_) => Some(Class::Number),
        Token::Text(_) => Some(Class::String),
        Token::Comment => Some(Class::Comment),
        If | Then | Else | For | In | Not | And | Or | Use | Import | True | False | Pipe => Some(Class::Keyword),
        _ => None,
    };
    Token::lexer(text).spanned().filter_map(|(token, range)| Some((range, class(token.ok()?)?))).collect()
}

/// Whether the last statement goes on after a line end: a bracket is open, an operand is due, or another
/// system's output may have a further line.
pub fn is_unfinished(text: &str) -> bool {
    crate::import::is_unfinished(text)
}

/// The documentation of a function. The error suggests the name that was probably meant.
pub fn help(name: &str) -> Result<Entry> {
    entry(name).ok_or_else(|| {
        let error = Error::new(format!("there is no function `{name}`"));
        advice(name, LIBRARY.names()).into_iter().fold(error, Error::with_help)
    })
}

/// The text of a script's bytes, whether they are UTF-8 or UTF-16, with a byte-order mark or without.
pub fn decode(bytes: &[u8]) -> String {
    crate::syntax::decode(bytes)
}

/// Saves statements as a script, one to a line. An existing file is replaced only by a whole new one.
pub fn write_script(path: &Path, statements: &[String]) -> Result<()> {
    write_atomically(path, |out| Ok(statements.iter().try_for_each(|statement| writeln!(out, "{statement}"))?))
}
