//! Rewrites the tokens of LaTeX and typeset text as those of plain ssq.

use std::collections::VecDeque;
use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use super::lexer::{Spanned, Token};
use crate::error::{Error, Result};
use crate::source::{Source, Span};

/// What an open brace is for.
#[derive(Clone, Copy)]
enum Brace {
    Set,
    Exponent,
    Numerator,
    Top,
    /// The last argument of a command, which closes the parenthesis around it too.
    Last,
}

pub(super) fn rewrite(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    let (mut rest, mut out, mut braces) = (VecDeque::from(tokens), Vec::<Spanned>::new(), Vec::new());
    let name = |name: &str| Token::Name(name.to_owned());
    while let Some((start, token, end)) = rest.pop_front() {
        let (plain, argument) = match token {
            Token::Caret if matches!(rest.front(), Some((_, Token::OpenSet, _))) => {
                (vec![Token::Caret, Token::OpenGroup], Some(Brace::Exponent))
            }
            Token::Fraction => (vec![Token::OpenGroup, Token::OpenGroup], Some(Brace::Numerator)),
            Token::Binomial => (vec![Token::OpenGroup, name("binomial"), Token::Open], Some(Brace::Top)),
            Token::Projective => match rest.pop_front() {
                Some((_, Token::Superscript(n), end)) if !n.starts_with('-') => {
                    out.extend(
                        [name("PP"), Token::Open, Token::Number(n), Token::Close].map(|token| (start, token, end)),
                    );
                    continue;
                }
                Some((_, Token::Caret, _)) => (vec![name("PP"), Token::Open], Some(Brace::Exponent)),
                _ => {
                    return Err(Error::syntax(
                        "a projective space needs its dimension",
                        &Span::new(source, start..end),
                    ));
                }
            },
            Token::Superscript(digits) => match digits.strip_prefix('-') {
                Some(size) => (vec![Token::Caret, Token::Minus, Token::Number(size.to_owned())], None),
                None => (vec![Token::Caret, Token::Number(digits)], None),
            },
            Token::NotIn => (vec![Token::Not, Token::In], None),
            Token::OpenIdeal => (vec![name("ideal"), Token::Open], None),
            Token::CloseSet => match braces.pop() {
                None | Some(Brace::Set) => (vec![Token::CloseSet], None),
                Some(Brace::Exponent) => (vec![Token::Close], None),
                Some(Brace::Numerator) => (vec![Token::Close, Token::Slash, Token::OpenGroup], Some(Brace::Last)),
                Some(Brace::Top) => (vec![Token::Comma], Some(Brace::Last)),
                Some(Brace::Last) => (vec![Token::Close, Token::Close], None),
            },
            other => {
                braces.extend((other == Token::OpenSet).then_some(Brace::Set));
                reserve_in(&mut out, 1)?;
                out.push((start, other, end));
                continue;
            }
        };
        reserve_in(&mut out, plain.len())?;
        out.extend(plain.into_iter().map(|token| (start, token, end)));
        if let Some(brace) = argument {
            open_argument(&mut rest)
                .ok_or_else(|| Error::syntax("this needs an argument in braces", &Span::new(source, start..end)))?;
            braces.push(brace);
        }
    }
    Ok(out)
}

/// Takes the brace that opens an argument. As in LaTeX, one digit or letter needs none.
fn open_argument(rest: &mut VecDeque<Spanned>) -> Option<()> {
    let (start, token, end) = rest.pop_front()?;
    let single = match token {
        Token::OpenSet => return Some(()),
        Token::Number(mut digits) if !digits.contains('.') => {
            let others = digits.split_off(1);
            if !others.is_empty() {
                rest.push_front((start, Token::Number(others), end));
            }
            Token::Number(digits)
        }
        Token::Name(name) if name.len() == 1 => Token::Name(name),
        _ => return None,
    };
    rest.push_front((start, Token::CloseSet, end));
    rest.push_front((start, single, end));
    Some(())
}
