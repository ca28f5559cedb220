//! Singular: the declarations of rings, ideals, monomials and integers, its comments, and the ideals that it prints.

use std::sync::Arc;

use ssq_core::runtime::poll;

use super::translation::{Notation, Translation, weighted};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::text::{after_phrase, are_all_ones, between, is_number, items, open_brackets, skip_blanks};
use crate::syntax::text::{split_assignment, split_line, split_word};

/// The types whose declarations belong to programs, and are not read.
const OTHER_TYPES: [&str; 12] = [
    "resolution",
    "list",
    "matrix",
    "module",
    "vector",
    "intvec",
    "intmat",
    "bigint",
    "number",
    "string",
    "map",
    "def",
];

/// Drops a comment, which CoCoA writes in the same ways, or the `>` before an input.
///
/// Only here, between statements, does `//` start a comment: in Macaulay2 and Sage it divides.
pub(super) fn comment_or_prompt(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let text = skip_blanks(rest);
    let after = if text.starts_with("//") {
        split_line(text).1
    } else if let Some(inside) = text.strip_prefix("/*") {
        let unclosed = || Error::syntax("this comment has no closing */", &source.span_of(&text[..2]));
        inside.split_once("*/").ok_or_else(unclosed)?.1
    } else if let Some(input) = after_phrase(text, ">")
        && (split_line(input).0.trim_end().ends_with(';') || split_declaration(input).is_some())
    {
        input
    } else {
        return Ok(None);
    };
    Ok(Some(Translation::claim(source, rest, after)))
}

/// The type, the name and the text after the `=` of a declaration.
fn split_declaration(text: &str) -> Option<(&str, &str, &str)> {
    let (kind, rest) = split_word(text)?;
    if !matches!(kind, "ring" | "qring" | "ideal" | "poly" | "int") && !OTHER_TYPES.contains(&kind) {
        return None;
    }
    let (name, value) = split_assignment(rest)?;
    Some((kind, name, value))
}

/// The value of a declaration, line by line without comments, and the text after it.
///
/// It ends at a `;`. Without one, it ends with the first line that nothing carries on.
fn split_value(mut text: &str) -> Result<(Vec<&str>, Option<&str>)> {
    let (mut lines, mut depth, mut wants_operand) = (Vec::new(), 0, true);
    loop {
        poll()?;
        let stop = text.find([';', '\n']).unwrap_or(text.len());
        let code = text[..stop].split("//").next().unwrap_or(text);
        lines.push(code);
        if code.len() == stop && text[stop..].starts_with(';') {
            return Ok((lines, Some(&text[stop + 1..])));
        }
        if !text[stop..].contains('\n') {
            return Ok((lines, None));
        }
        depth += open_brackets(code);
        if !code.trim().is_empty() {
            wants_operand = code.trim_end().ends_with([',', '+', '-', '*', '^']);
        }
        text = split_line(text).1;
        let next = skip_blanks(text);
        let is_carried_on = next.starts_with([',', ';', '+', '-', '*', '^']) && !next.starts_with("--");
        if depth <= 0 && !wants_operand && !is_carried_on {
            return Ok((lines, Some(text)));
        }
    }
}

/// Reads `ring r = 0,(x,y,z),dp;` or `ideal i = x2y,z3;`.
pub(super) fn declaration(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let Some((kind, name, value)) = split_declaration(rest) else { return Ok(None) };
    if OTHER_TYPES.contains(&kind) {
        let help = if kind == "resolution" {
            "in ssq this is betti_table(I)".to_owned()
        } else {
            format!("write {name} = ...")
        };
        return Err(
            Error::syntax(format!("ssq has no declarations of a {kind}"), &source.span_of(kind)).with_help(help)
        );
    }
    let (lines, after) = split_value(value)?;
    let mut translation = Translation::claim(source, kind, after.unwrap_or(&rest[rest.len()..]));
    translation.is_open = after.is_none();
    translation.notation = Notation::Singular;
    let last = lines.last().copied().unwrap_or(value);
    let whole = source.text[source.range_of(value).start..source.range_of(last).end].trim();
    let refuse = |message: &str| Error::syntax(message, &source.span_of(whole));
    translation.copy(name)?;
    translation.insert("=", name)?;
    match kind {
        // The rest of the declaration may still be typed.
        "ring" if translation.is_open && (whole.ends_with(',') || open_brackets(whole) > 0) => {
            translation.copy(whole)?
        }
        "ring" => ring(source, whole, &mut translation)?,
        "qring" => return Err(Error::quotient_ring().at(&source.span_of(kind))),
        "int" if whole.contains('/') => {
            return Err(refuse("Singular rounds this quotient, and ssq does not").with_help("write n = floor(a/b)"));
        }
        _ if whole.is_empty() && !translation.is_open => return Err(refuse("expected a value")),
        _ => {
            translation.insert(if kind == "ideal" { "ideal(" } else { "(" }, &whole[..0])?;
            for line in lines {
                translation.copy(line)?;
                translation.insert("\n", &line[line.len()..])?;
            }
            translation.insert(")", &whole[whole.len()..])?;
        }
    }
    Ok(Some(translation))
}

/// Translates `0,(x,y,z),dp`.
fn ring(source: &Arc<Source>, value: &str, translation: &mut Translation) -> Result<()> {
    let parts: Vec<&str> = items(value).collect();
    let (field, variables, order) = match parts[..] {
        [field, variables, order] => (field, variables, order),
        [literal] if literal.ends_with(']') => return translation.copy(literal),
        _ => {
            let message = "a ring of Singular has a characteristic, variables and an order";
            return Err(Error::syntax(message, &source.span_of(value)).with_help("write ring r = 0,(x,y,z),dp;"));
        }
    };
    for block in items(between(order, '(', ')').unwrap_or(order)) {
        match split_word(block) {
            Some(("wp" | "Wp" | "ws" | "Ws" | "a" | "aa", weights)) if !are_all_ones(weights) => {
                return Err(weighted(&source.span_of(block)));
            }
            Some(("wp" | "Wp" | "ws" | "Ws" | "a" | "aa" | "M" | "L" | "c" | "C", _)) => {}
            Some(("lp" | "rp" | "ip" | "dp" | "Dp" | "ls" | "rs" | "is" | "ds" | "Ds", _)) => {}
            _ => return Err(Error::syntax("expected an order of Singular, such as dp or lp", &source.span_of(block))),
        }
    }
    match between(field, '(', ')').unwrap_or(field).trim() {
        "0" | "QQ" => translation.insert("QQ", field)?,
        "real" => translation.insert("RR", field)?,
        "complex" => translation.insert("CC", field)?,
        "integer" | "ZZ" => translation.insert("ZZ", field)?,
        extension if extension.contains(',') => {
            return Err(Error::syntax("ssq has no fields with parameters", &source.span_of(field))
                .with_help("only the characteristic matters for a monomial ideal, so give that alone"));
        }
        characteristic => {
            translation.insert("ZZ/", field)?;
            translation.copy(characteristic.strip_prefix("ZZ/").unwrap_or(characteristic))?;
        }
    }
    translation.insert("[", variables)?;
    translation.copy(between(variables, '(', ')').unwrap_or(variables))?;
    translation.insert(",]", &value[value.len()..])
}

/// The name, the number and the generator in a line such as `_[1]=x2y`.
fn split_generator(line: &str) -> Option<(&str, usize, &str)> {
    let (name, rest) = split_word(line)?;
    let (number, generator) = rest.strip_prefix('[')?.split_once("]=")?;
    let generator = generator.trim_end();
    let is_printed = !generator.is_empty() && !generator.contains([' ', '=', ';', ',']);
    Some((name, number.parse().ok().filter(|_| is_printed)?, generator))
}

/// Whether a line is the `[1]:` above an element of a list.
fn is_list_header(line: &str) -> bool {
    line.trim().strip_suffix(':').and_then(|index| between(index, '[', ']')).is_some_and(is_number)
}

/// Translates the lines of one ideal, and returns the text after them.
fn generators<'a>(mut text: &'a str, name: &str, translation: &mut Translation) -> Result<&'a str> {
    translation.insert("ideal(", &text[..0])?;
    let (mut count, mut last) = (0, text);
    while let (line, after) = split_line(text)
        && let Some((own, number, generator)) = split_generator(line)
        && (own, number) == (name, count + 1)
    {
        translation.copy(generator)?;
        last = &generator[generator.len()..];
        translation.insert(",", last)?;
        (count, text) = (number, after);
    }
    translation.insert(")", last)?;
    Ok(text)
}

/// Reads the lines `i[1]=x2y`, `i[2]=z3` as an assignment, and a printed list of ideals as a list.
/// What Singular calls `_` is bound to that name, and is the value of the passage too.
pub(super) fn output(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let (line, _) = split_line(rest);
    let mut translation = Translation::claim(source, rest, rest);
    let mut text = rest;
    match split_generator(line) {
        Some((name, 1, _)) => {
            translation.copy(name)?;
            translation.insert("=", name)?;
            text = generators(rest, name, &mut translation)?;
            translation.insert(if name == "_" { "; _" } else { "" }, name)?;
        }
        Some(("_", ..)) => {
            return Err(Error::syntax("the generator before this one is missing", &source.span_of(line.trim())));
        }
        None if is_list_header(line) => {
            translation.insert("[", line)?;
            while let (header, after) = split_line(text)
                && is_list_header(header)
            {
                // At a prompt, the generators may still be typed.
                if after.is_empty() {
                    translation.insert("(", header)?;
                    text = after;
                    break;
                } else if !matches!(split_generator(split_line(after).0), Some(("_", 1, _))) {
                    return Err(Error::syntax(
                        "this element of a list is not an ideal",
                        &source.span_of(header.trim()),
                    ));
                }
                text = generators(after, "_", &mut translation)?;
                translation.insert(",", &text[..0])?;
            }
            translation.insert("]", &text[..0])?;
        }
        _ => return Ok(None),
    }
    let next = source.range_of(text).start;
    let is_open = text.is_empty() && !rest.ends_with('\n');
    Ok(Some(Translation {
        range: translation.range.start..next,
        next,
        is_open,
        notation: Notation::SingularOutput,
        ..translation
    }))
}
