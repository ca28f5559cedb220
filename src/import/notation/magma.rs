//! Magma: the declarations of rings, and the ideals that it prints.
//!
//! Its `ideal<R | x^2, y>` is a matter of brackets, which the scanner settles.

use std::sync::Arc;

use super::translation::{Translation, described_field, weighted};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::text::{after_phrase, are_all_ones, between, items, skip_blanks, split_line, split_word, unquoted};

const DECLARATION: &str = "write R<x,y> := PolynomialRing(Rationals(), 2)";

/// Reads `R<x,y> := PolynomialRing(Rationals(), 2, "grevlex")`. With `R<[x]>` or a bare `R`, the variables are numbered.
pub(super) fn ring(source: &Arc<Source>, statement: &str) -> Result<Option<Translation>> {
    let Some((name, rest)) = split_word(statement) else { return Ok(None) };
    let (names, rest) = match rest.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
        Some((names, rest)) => (Some(names.trim()), skip_blanks(rest)),
        None => (None, rest),
    };
    let Some(value) = rest.strip_prefix(":=").map(str::trim) else { return Ok(None) };
    let refuse = |message: &str, text: &str| Error::syntax(message, &source.span_of(text)).with_help(DECLARATION);
    let arguments = match split_word(value) {
        Some(("PolynomialRing" | "PolynomialAlgebra", call)) if let Some(inside) = between(call, '(', ')') => inside,
        Some(("quo", rest)) if rest.starts_with('<') => return Err(Error::quotient_ring().at(&source.span_of(value))),
        _ if names.is_some() => return Err(refuse("expected a polynomial ring over a field", value)),
        _ => return Ok(None),
    };
    let mut arguments = items(arguments);
    let field = arguments.next().unwrap_or(value);
    let (rank, place) = match arguments.next() {
        None => ("1".to_owned(), value),
        Some(weights) if weights.starts_with('[') && are_all_ones(weights) => {
            (between(weights, '[', ']').map_or(0, |inside| items(inside).count()).to_string(), weights)
        }
        Some(weights) if weights.starts_with('[') => return Err(weighted(&source.span_of(weights))),
        // With its names in quotes, this is Sage's function.
        Some(rank) if rank.contains(['\'', '"']) && names.is_none() => return Ok(None),
        Some(rank) => (rank.to_owned(), rank),
    };
    // Whatever follows the name of an order belongs to that order.
    if let Some(order) = arguments.next().filter(|order| unquoted(order).is_none() && !order.starts_with('<')) {
        return Err(refuse("expected the name of an order, such as \"grevlex\"", order));
    }
    let mut translation = Translation::of_statement(source, statement);
    translation.copy(name)?;
    translation.insert("=", name)?;
    let stem = names.map_or(Some("x"), |names| between(names, '[', ']'));
    if let Some(stem) = stem {
        translation.copy(field)?;
        translation.insert(&format!("[{stem}[1..({rank})],]"), place)?;
        return Ok(Some(translation));
    }
    let names = names.unwrap_or_default();
    let count = items(names).count();
    let mismatch = format!("this ring has {count} names of variables, and another rank");
    let is_computed = match rank.parse::<usize>() {
        Ok(rank) if rank != count => return Err(refuse(&mismatch, place)),
        rank => rank.is_err(),
    };
    if is_computed {
        translation.insert(&format!("if ({rank}) != {count} then error(\"{mismatch}\") else"), place)?;
    }
    translation.copy(field)?;
    translation.insert("[", names)?;
    translation.copy_item(names)?;
    translation.insert("]", value)?;
    Ok(Some(translation))
}

/// Reads a printed ideal, and makes its ring current:
///
/// ```text
/// Ideal of Polynomial ring of rank 2 over Rational Field
/// Order: Lexicographical
/// Variables: x, y
/// Homogeneous
/// Basis:
/// [
///     x^2,
///     y
/// ]
/// ```
pub(super) fn output(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let (line, after) = split_line(rest);
    let heads = ["Ideal of Polynomial ring of rank", "Ideal of Graded Polynomial ring of rank"];
    let Some(ring) = heads.iter().find_map(|head| after_phrase(line, head)) else { return Ok(None) };
    let refuse = |why: &str| Error::syntax(format!("cannot read this ideal of Magma: {why}"), &source.span_of(line));
    let description = ring.split_whitespace().collect::<Vec<_>>().join(" ");
    let (rank, field) = description.split_once(" over ").ok_or_else(|| refuse("it has no field"))?;
    let field = described_field(field).ok_or_else(|| refuse("its field is unknown"))?;
    let Some((facts, generators, end)) = split_basis(after) else {
        if after.contains("\n\n") || rest.ends_with('\n') {
            return Err(refuse("its basis is missing"));
        }
        // At a prompt, the rest may still be typed.
        let mut translation = Translation::claim(source, rest, &rest[rest.len()..]);
        translation.insert("(", line)?;
        return Ok(Some(Translation { is_open: true, ..translation }));
    };
    let variables = entry(facts, "Variables:").ok_or_else(|| refuse("its variables are missing"))?;
    if rank.parse() != Ok(items(variables).count()) || variables.contains('$') {
        return Err(refuse("some of its variables have no names"));
    }
    let are_ones = |weights: &str| weights.split_whitespace().all(are_all_ones);
    if let Some(weights) = entry(facts, "weights:").filter(|weights| !are_ones(weights)) {
        return Err(weighted(&source.span_of(weights)));
    }
    let mut translation = Translation::claim(source, rest, end);
    translation.insert(&format!("use {field}["), ring)?;
    translation.copy_item(variables)?;
    translation.insert("]; ideal(", variables)?;
    translation.copy(generators)?;
    translation.insert(")", &generators[generators.len()..])?;
    Ok(Some(translation))
}

/// The lines before `Basis:` or `Groebner basis:`, what stands in the brackets below that, and the text after them.
fn split_basis(text: &str) -> Option<(&str, &str, &str)> {
    let (facts, rest) = text.split_once("asis:")?;
    let inside = rest.trim_start().strip_prefix('[').filter(|_| !facts.contains("Ideal") && !facts.contains("\n\n"))?;
    let mut depth = 1;
    let is_closer = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0
    };
    let (generators, after) = inside.split_once(is_closer)?;
    Some((facts, generators, after))
}

/// The text after a label, which goes on in the next line after a comma.
fn entry<'a>(facts: &'a str, label: &str) -> Option<&'a str> {
    let (_, text) = facts.split_once(label)?;
    let end = text.match_indices('\n').map(|(at, _)| at).find(|&at| !text[..at].trim_end().ends_with(','))?;
    Some(text[..end].trim())
}
