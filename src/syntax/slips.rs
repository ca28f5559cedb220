//! Warnings about text that is valid, and seldom means what its writer thinks.

use std::sync::Arc;

use super::lexer::{Spanned, Token};
use crate::error::Error;
use crate::source::{Source, Span};

/// The warning that `token` deserves after `previous`, if any.
pub(super) fn check(previous: Option<&Spanned>, token: &Token, span: impl FnOnce() -> Span) -> Option<Error> {
    let (_, previous, previous_end) = previous?;
    match (previous, token) {
        (Token::Close, Token::Number(digits)) => {
            let help = format!("for a power, write `^{digits}`; for a product, write `*{digits}`");
            Some(
                Error::warning("a number after `)` multiplies, and may be a lost superscript", &span()).with_help(help),
            )
        }
        (Token::Comma, Token::Number(digits)) if digits.len() == 3 && digits.starts_with('0') => {
            let span = span();
            let message = "the comma before these digits parts two numbers";
            (span.range.start == *previous_end)
                .then(|| Error::warning(message, &span).with_help("write a large number without commas"))
        }
        (Token::Star | Token::Slash | Token::Caret, _) | (_, Token::Star | Token::Slash | Token::Caret)
            if *token != Token::Comment =>
        {
            let span = span();
            let skipped = &span.source.text[*previous_end..span.range.start];
            let message = "the marks around a formula of LaTeX are skipped, and group nothing";
            ["$", r"\(", r"\)", r"\[", r"\]"]
                .iter()
                .any(|mark| skipped.contains(mark))
                .then(|| Error::warning(message, &span).with_help("to group, write parentheses"))
        }
        (_, Token::Comment) => {
            let span = span();
            comment(previous, span.range.start == *previous_end, &span)
        }
        _ => None,
    }
}

/// Warns if `rest`, the text after the statement at `start`, begins with a minus that looks meant to carry that on.
pub(super) fn minus_on_next_line(source: &Arc<Source>, start: usize, rest: &str) -> Option<Error> {
    let line = rest.trim_start_matches([' ', '\t']);
    let operand = line.strip_prefix(['-', '−']).filter(|operand| !operand.starts_with(['-', '*']))?;
    let message = "this minus starts a new statement, and does not carry on the line before";
    let margin = start - source.text[..start].trim_end_matches([' ', '\t']).len();
    (operand.starts_with(' ') || rest.len() - line.len() > margin).then(|| {
        Error::warning(message, &source.span_of(&line[..line.len() - operand.len()]))
            .with_help("to carry a statement on, end its line with the minus")
    })
}

/// A comment that looks like an operator. `touches` says that no blank stands between it and `previous`.
fn comment(previous: &Token, touches: bool, span: &Span) -> Option<Error> {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    if let Some(rest) = span.text().strip_prefix("--") {
        // A longer word is prose.
        let letters = rest.chars().take_while(|c| c.is_alphabetic()).count();
        let is_operand = rest.starts_with('(') || starts_with_digit(rest.trim_start()) || matches!(letters, 1 | 2);
        let is_minus = previous.ends_operand() && (starts_with_digit(rest) || (touches && is_operand));
        let help = "for a double minus, write `- -`; for a comment, put a blank on both sides of `--`";
        return is_minus.then(|| Error::warning("`--` starts a comment, and is no double minus", span).with_help(help));
    }
    let rest = span.text().strip_prefix('#')?;
    let is_index = touches && matches!(previous, Token::Name(_) | Token::Close | Token::CloseList | Token::CloseSet);
    let is_operand = rest.starts_with(|c: char| c.is_alphanumeric() || c == '(');
    let help = "Macaulay2's L#0 is L[0], and its #L is count(L); for a comment, put a blank after `#`";
    let is_operator = is_operand && (is_index || *previous == Token::Assign);
    is_operator.then(|| Error::warning("`#` starts a comment", span).with_help(help))
}
