//! Reads the scripts that `save` writes for Macaulay2 and Singular. `output::macaulay2` and `output::singular`
//! describe them. A script of any other form is left to the translators.

use std::collections::HashMap;
use std::sync::Arc;

use ssq_core::{Ideal, Monomial, Ring};

use super::nested::{Form, find, no_ideals, split_field};
use super::reader::IdealReader;
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::lexer::{canonical, is_name};
use crate::syntax::text::{items, split_outside, split_word};

fn enclosed<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The elements of `{a, b}`, or of a long list in pieces: `{a, b} | flatten {{c, d}, {e}}`.
fn macaulay2_list(list: &str) -> Option<Vec<&str>> {
    let mut halves = split_outside(enclosed(list, "(", ")").unwrap_or(list), '|');
    let mut pieces = vec![halves.next()?];
    if let Some(others) = halves.next() {
        pieces.extend(items(enclosed(others, "flatten {", "}")?));
    }
    let insides: Vec<&str> = pieces.into_iter().map(|piece| enclosed(piece, "{", "}")).collect::<Option<_>>()?;
    let elements = insides.into_iter().flat_map(items).filter(|element| !element.is_empty());
    halves.next().is_none().then(|| elements.collect())
}

fn macaulay2_shape(value: &str) -> Form<'_> {
    fn field(text: &str) -> Option<(&str, &str)> {
        let (name, value) = split_field(text, "=>")?;
        Some((name, enclosed(value, "(", ")")?))
    }
    let fields = value.strip_prefix("new HashTable from ").and_then(macaulay2_list);
    if let Some(fields) = fields.and_then(|fields| fields.into_iter().map(field).collect()) {
        Form::Record(fields)
    } else if let Some(elements) = macaulay2_list(value) {
        Form::List(elements)
    } else if value.contains("deal") && !value.starts_with('"') {
        Form::Ideal
    } else {
        Form::Other
    }
}

/// The ring `(QQ)(monoid[getSymbol "a", (getSymbol "x")_0])`.
fn unbound_ring(text: &str) -> Option<Ring> {
    let (field, variables) = enclosed(text, "(", "])")?.split_once(")(monoid[")?;
    let name = |variable: &str| {
        let (symbol, rest) = variable.split_once('"')?.1.split_once('"')?;
        Some(format!("{symbol}{}", rest.trim_start_matches([')', '_'])))
    };
    Ring::new(field, items(variables).map(name).collect::<Option<_>>()?).ok()
}

/// The name and the ring that a line of the head defines.
fn macaulay2_ring(line: &str) -> Option<(&str, Ring)> {
    let (symbols, definition) = line.strip_suffix(';')?.rsplit_once("; ").unwrap_or(("", &line[..line.len() - 1]));
    let (name, ring) = definition.split_once(" = ")?;
    if symbols.is_empty() {
        return Some((name, unbound_ring(ring)?));
    }
    let (field, variables) = ring.strip_suffix(']')?.split_once('[')?;
    let is_saved = symbols.split("; ").all(|symbol| symbol.contains(" = symbol "))
        && (field == "QQ" || field.strip_prefix("ZZ/").is_some_and(|prime| prime.parse::<u32>().is_ok()))
        && items(variables).all(|variable| is_name(&canonical(variable)));
    Some((name, Ring::new(field, items(variables).map(canonical).collect()).ok().filter(|_| is_saved)?))
}

/// The ideal `ideal(x_0^2*x_1, x_2)`, in which a variable may also be written by its index, as in `R1_0`.
fn macaulay2_ideal(text: &str, rings: &HashMap<&str, Ring>) -> Option<Result<Ideal>> {
    if let Some((inner, ring)) = enclosed(text, "(S -> ", ")").and_then(|inside| inside.rsplit_once(")((")) {
        return macaulay2_ideal(inner, &HashMap::from([("S", unbound_ring(&format!("({ring}"))?)]));
    }
    let inside = text.strip_prefix("ideal")?;
    let generators = macaulay2_list(inside).or_else(|| Some(items(enclosed(inside, "(", ")")?).collect()))?;
    let (stem, subscript) = generators.first()?.split(['*', '^']).next()?.split_once('_').unwrap_or_default();
    let own = if matches!(stem, "0" | "1") { subscript } else { stem };
    let (name, ring) = rings.get_key_value(own).or_else(|| rings.get_key_value("R"))?;
    let position = |variable: &str| match variable.strip_prefix(name).and_then(|rest| rest.strip_prefix('_')) {
        Some(index) => index.parse().ok(),
        None => {
            let variable = canonical(variable);
            ring.variables().iter().position(|other| *other == variable)
        }
    };
    let mut monomials = Vec::new();
    for generator in generators.into_iter().filter(|generator| !generator.starts_with("0_")) {
        let mut exponents = vec![0u32; ring.variables().len()];
        for factor in generator.split('*').filter(|factor| !factor.starts_with("1_")) {
            let (variable, power) = factor.split_once('^').unwrap_or((factor, "1"));
            let exponent = exponents.get_mut(position(variable)?)?;
            *exponent = exponent.checked_add(power.parse().ok()?)?;
        }
        monomials.push(Monomial::new(ring, &exponents));
    }
    let monomials: ssq_core::Result<Vec<Monomial>> = monomials.into_iter().collect();
    Some(monomials.and_then(|monomials| Ideal::new(ring, &monomials)).map_err(Error::from))
}

/// Reads the file if `save` wrote it for Macaulay2, and tells whether it did.
pub(super) fn read_macaulay2(source: &Arc<Source>, reader: &mut IdealReader) -> Result<bool> {
    let (mut rings, mut rest) = (HashMap::new(), source.text.trim());
    while let Some((line, after)) = rest.split_once('\n') {
        match macaulay2_ring(line.trim()) {
            Some((name, ring)) => drop(rings.insert(name, ring)),
            None if line.starts_with("QQz = QQ(monoid[") => {}
            None => break,
        }
        rest = after.trim_start();
    }
    let is_one_value = rest
        .trim_end_matches(';')
        .lines()
        .rev()
        .skip(1)
        .all(|line| line.trim_end().ends_with(',') || line.trim().is_empty());
    let is_assignment = split_word(rest).is_some_and(|(_, after)| after.starts_with('='));
    if rest.len() == source.text.trim().len() || !is_one_value || is_assignment {
        return Ok(false);
    }
    rings.get("R").into_iter().for_each(|ring| reader.set_ring(ring.clone()));
    let found = find(source, rest, macaulay2_shape, reader)?;
    if found.is_empty() && rest != "{}" {
        return Err(no_ideals(source));
    }
    for text in found {
        match macaulay2_ideal(text, &rings) {
            Some(ideal) => reader.add(&ideal.map_err(|error| error.at(&source.span_of(text)))?.into())?,
            // Someone has edited the file.
            None => reader.read(source, source.range_of(text))?,
        }
    }
    Ok(true)
}

fn singular_shape(value: &str) -> Form<'_> {
    fn field(pair: &str) -> Option<(&str, &str)> {
        split_field(enclosed(pair, "list(", ")")?, ",").filter(|(_, value)| items(value).count() == 1)
    }
    match enclosed(value, "list(", ")") {
        Some(inside) => match items(inside).map(field).collect::<Option<Vec<_>>>() {
            // A list of pairs may also be a list of lists that start with strings.
            Some(fields) if fields.iter().any(|(name, _)| *name == "\"ideal\"") => Form::Record(fields),
            _ => Form::List(items(inside).collect()),
        },
        None if value.trim_start_matches('"').starts_with("ideal(") => Form::Ideal,
        None => Form::Other,
    }
}

/// The value in a line `result[1] = ...;` or `ideal result = ...;`.
fn singular_result(line: &str) -> Option<&str> {
    let (target, value) = line.strip_suffix(';')?.split_once(" = ")?;
    (target.starts_with("result[") || target.ends_with(" result")).then_some(value)
}

/// Reads the file if `save` wrote it for Singular, and tells whether it did.
pub(super) fn read_singular(source: &Arc<Source>, reader: &mut IdealReader) -> Result<bool> {
    let mut lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty() && *line != "list result;");
    let Some(ring) = lines.next().filter(|line| line.starts_with("ring R = ") && line.ends_with("L(16777215));"))
    else {
        return Ok(false);
    };
    let Some(values) = lines.map(singular_result).collect::<Option<Vec<_>>>() else { return Ok(false) };
    reader.read(source, source.range_of(ring))?;
    let mut is_accounted_for = values.is_empty();
    for value in values {
        for text in find(source, value, singular_shape, reader)? {
            if text.starts_with('"') {
                let error =
                    Error::syntax("this ideal lies in a ring that the file does not describe", &source.span_of(text));
                return Err(error.with_help("a .jsonl or .m2 file can hold ideals of several rings"));
            }
            reader.read(source, source.range_of(text))?;
            is_accounted_for = true;
        }
    }
    if is_accounted_for { Ok(true) } else { Err(no_ideals(source)) }
}
