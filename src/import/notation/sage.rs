//! Sage: its prompt, the declarations of rings, and the ideals that it prints.

use std::ops::Range;
use std::sync::Arc;

use super::translation::{Translation, described_field, weighted};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::lexer::Token;
use crate::syntax::text::{
    after_phrase, are_all_ones, between, items, skip_blanks, split_assignment, split_word, unquoted,
};

/// Drops the `sage:` before an input.
pub(super) fn prompt(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    Ok(after_phrase(rest, "sage:").map(|input| Translation::claim(source, rest, input)))
}

/// What the arguments of `PolynomialRing` say of its variables.
#[derive(Default)]
struct Variables<'a> {
    /// Names with commas between them, or a stem.
    names: Vec<&'a str>,
    count: Option<&'a str>,
}

impl<'a> Variables<'a> {
    fn add_argument(&mut self, source: &Arc<Source>, argument: &'a str) -> Result<()> {
        let (keyword, value) = split_assignment(argument).map_or(("", argument), |(name, value)| (name, value.trim()));
        let listed = between(value, '[', ']').or_else(|| between(value, '(', ')')).unwrap_or(value);
        let names: Option<Vec<&str>> = items(listed).filter(|item| !item.is_empty()).map(unquoted).collect();
        match (keyword, names) {
            ("order", _) if has_weights(value) => return Err(weighted(&source.span_of(argument))),
            ("order" | "sparse" | "implementation", _) => {}
            ("" | "names" | "name", Some(names)) => self.names.extend(names),
            ("" | "n", None) if self.count.is_none() => self.count = Some(value),
            _ => {
                return Err(Error::syntax(
                    "ssq cannot read this argument of PolynomialRing",
                    &source.span_of(argument),
                )
                .with_help("write R = QQ[x,y,z], or R = QQ[x_0..x_(n-1)]"));
            }
        }
        Ok(())
    }

    /// Warns if the names in angle brackets take the place of others. A stem of them all says nothing more.
    fn replaced_by(&self, source: &Arc<Source>, generators: &str) -> Option<Error> {
        let names: Vec<&str> = self.names.iter().flat_map(|names| items(names)).collect();
        let is_same = match names[..] {
            [stem] if items(generators).all(|generator| generator.starts_with(stem)) => true,
            _ => names.concat() == items(generators).collect::<String>(),
        };
        let message = "these names are dropped: the variables are those in the angle brackets";
        let first = self.names.first().filter(|_| !is_same)?;
        Some(Error::warning(message, &source.span_of(first)).with_help("name the variables once"))
    }

    /// Appends the variables as the inside of a ring literal.
    fn translate(&self, source: &Arc<Source>, translation: &mut Translation) -> Result<()> {
        let names: Vec<&str> = self.names.iter().flat_map(|names| items(names)).collect();
        let number = self.count.and_then(|count| count.parse::<usize>().ok());
        match (&names[..], self.count) {
            ([letters], _)
                if number == Some(letters.len()) && letters.bytes().all(|byte| byte.is_ascii_alphabetic()) =>
            {
                (0..letters.len()).try_for_each(|i| translation.insert(&format!("{},", &letters[i..=i]), letters))
            }
            ([stem], Some(count)) if number != Some(1) => {
                translation.insert(&format!("{stem}[0..("), stem)?;
                translation.copy(count)?;
                translation.insert(") - 1],", count)
            }
            (_, Some(count)) if number.is_some_and(|number| number != names.len()) => {
                Err(Error::syntax(format!("this ring has {} names of variables", names.len()), &source.span_of(count)))
            }
            _ => names.iter().try_for_each(|name| translation.copy_item(name)),
        }
    }
}

/// Whether an order is like `TermOrder('wdegrevlex', (1, 2))`.
fn has_weights(order: &str) -> bool {
    order.contains("wdeg") && order.split_once(',').is_none_or(|(_, weights)| !are_all_ones(weights))
}

/// Reads `R.<x,y> = PolynomialRing(QQ)`, `R.<x,y> = QQ[]`, `R = PolynomialRing(QQ, 3, 'x')` and `R = QQ['x,y']`.
pub(super) fn ring(source: &Arc<Source>, statement: &str) -> Result<Option<Translation>> {
    let Some((name, rest)) = split_word(statement) else { return Ok(None) };
    let (generators, rest) = match rest.strip_prefix(".<").and_then(|rest| rest.split_once('>')) {
        Some((generators, rest)) => (Some(generators), skip_blanks(rest)),
        None => (None, rest),
    };
    let Some(value) = rest.strip_prefix('=').map(str::trim) else { return Ok(None) };
    let call = value.strip_prefix("PolynomialRing").and_then(|call| between(call.trim_start(), '(', ')'));
    let index = value.strip_suffix(']').and_then(|value| value.split_once('['));
    let is_quoted = |field: &str, inside: &str| inside.starts_with('\'') || (field == "QQ" && inside.starts_with('"'));
    let mut variables = Variables::default();
    let field = match (call, index) {
        _ if generators.is_some() && [".quo(", ".quotient", "QuotientRing"].iter().any(|word| value.contains(word)) => {
            return Err(Error::quotient_ring().at(&source.span_of(value)));
        }
        (Some(arguments), _) if generators.is_some() || arguments.contains(['\'', '"']) => {
            let mut arguments = items(arguments).filter(|argument| !argument.is_empty());
            let field = arguments.next().unwrap_or(value);
            arguments.try_for_each(|argument| variables.add_argument(source, argument))?;
            field
        }
        (_, Some((field, inside))) if generators.is_some() || is_quoted(field, inside) => {
            if inside.contains('[') {
                return Err(Error::syntax("the coefficients of a ring must be a field", &source.span_of(value))
                    .with_help("put all the variables in one ring, as in R = QQ[t,x,y]"));
            }
            let names = items(inside).filter(|name| !name.is_empty());
            variables.names.extend(names.map(|name| unquoted(name).unwrap_or(name)));
            field
        }
        _ if generators.is_some() => {
            return Err(Error::syntax("expected a polynomial ring over a field", &source.span_of(value))
                .with_help("write R.<x,y> = PolynomialRing(QQ), or R = QQ[x,y]"));
        }
        _ => return Ok(None),
    };
    let mut translation = Translation::of_statement(source, statement);
    if let Some(generators) = generators {
        translation.warnings.extend(variables.replaced_by(source, generators));
        // The names in angle brackets are all there are, and no stem.
        let count = items(generators).count();
        variables.count = variables.count.filter(|given| given.parse().is_ok_and(|given: usize| given != count));
        if let Some(given) = variables.count {
            return Err(Error::syntax(format!("this ring has {count} names of variables"), &source.span_of(given)));
        }
        variables.names = vec![generators];
    }
    translation.copy(name)?;
    translation.insert("=", name)?;
    match field.split_once(',') {
        // The name in `GF(4, 'a')` is that of a generator of the field.
        Some((order, _)) => translation.copy(order).and_then(|()| translation.insert(")", field))?,
        None => translation.copy(field)?,
    }
    translation.insert("[", value)?;
    variables.translate(source, &mut translation)?;
    translation.insert("]", value)?;
    Ok(Some(translation))
}

/// The ring literal for the text after `Ideal (x^2, y) of`, and the length of its description.
fn described_ring(text: &str) -> Option<(String, usize)> {
    let (_, rest) = text.split_once("variate Polynomial Ring in ")?;
    let (variables, rest) = rest.split_once(" over ")?;
    let field = &rest[..rest.find([',', ')', ']', '}', '\n', '=', '|']).unwrap_or(rest.len())];
    let label = described_field(field)?;
    Some((format!("{label}[{variables},]"), text.len() - rest.len() + field.len()))
}

/// Drops the `of Multivariate Polynomial Ring ...` after each ideal of a statement, and makes that ring current first.
pub(super) fn printed_ideals(source: &Arc<Source>, mut statement: Translation) -> Result<Translation> {
    let mut ring: Option<(String, &str)> = None;
    let mut dropped: Vec<Range<usize>> = Vec::new();
    for window in statement.tokens.windows(3) {
        match [&window[0].1, &window[1].1, &window[2].1] {
            [Token::Name(first), Token::Name(second), Token::Open] if first == "Principal" && second == "ideal" => {
                dropped.push(window[0].0..window[0].2);
            }
            [Token::Close, Token::Name(of), Token::Name(kind)] if of == "of" => {
                let text = &source.text[window[1].0..statement.range.end];
                let refuse = |message: &str| Error::syntax(message, &source.span_of(text));
                match kind.as_str() {
                    "Quotient" => return Err(Error::quotient_ring().at(&source.span_of(text))),
                    "Multivariate" | "Univariate" => {}
                    _ => continue,
                }
                let (literal, length) =
                    described_ring(text).ok_or_else(|| refuse("ssq cannot read this ring of Sage"))?;
                if ring.as_ref().is_some_and(|(other, _)| *other != literal) {
                    return Err(refuse("the ideals of this statement lie in different rings"));
                }
                ring = Some((literal, &text[..length]));
                dropped.push(window[1].0..window[1].0 + length);
            }
            _ => {}
        }
    }
    let Some((literal, description)) = ring else { return Ok(statement) };
    let mut tokens = std::mem::take(&mut statement.tokens);
    tokens.retain(|(start, ..)| {
        let next = dropped.partition_point(|range| range.end <= *start);
        !dropped.get(next).is_some_and(|range| range.contains(start))
    });
    statement.insert(&format!("use {literal};"), description)?;
    statement.tokens.extend(tokens);
    Ok(statement)
}
