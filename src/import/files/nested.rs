//! Finds the ideals in a saved value of nested lists and records, and reads JSON that way.
//!
//! A record stands for its field `ideal`, as it does in ssq, or else for the one field that holds ideals.

use std::sync::Arc;

use serde::de::IgnoredAny;
use ssq_core::runtime::{deeper, poll, reserve_in};

use super::reader::IdealReader;
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::MOST_BRACKETS;
use crate::syntax::text::items;

/// What the text of a value is, with the texts of its parts.
pub(super) enum Form<'a> {
    Ideal,
    List(Vec<&'a str>),
    /// The names are in quotes.
    Record(Vec<(&'a str, &'a str)>),
    Other,
}

/// The text of each ideal in a value, given how its format writes values. `reader` is told of what may be another.
pub(super) fn find<'a>(
    source: &Arc<Source>,
    value: &'a str,
    shape: fn(&str) -> Form,
    reader: &mut IdealReader,
) -> Result<Vec<&'a str>> {
    let mut search = Search { source, shape, reader, found: Vec::new() };
    search.look_in(value, 0)?;
    Ok(search.found)
}

struct Search<'a, 'b> {
    source: &'b Arc<Source>,
    shape: fn(&str) -> Form,
    reader: &'b mut IdealReader,
    found: Vec<&'a str>,
}

impl<'a> Search<'a, '_> {
    /// Adds the ideals in a value, and tells whether there are any.
    fn look_in(&mut self, value: &'a str, depth: usize) -> Result<bool> {
        poll()?;
        if depth > MOST_BRACKETS {
            return Err(Error::limit(MOST_BRACKETS, "nested brackets").at(&self.source.span_of(value)));
        }
        match (self.shape)(value) {
            Form::Other if self.reader.may_be_ideal(value) && !matches!(value, "true" | "false" | "null") => {
                self.reader.skip("it is not written as an ideal", &self.source.span_of(value)).map(|()| false)
            }
            Form::Other => Ok(false),
            Form::Ideal => {
                reserve_in(&mut self.found, 1)?;
                self.found.push(value);
                Ok(true)
            }
            Form::List(parts) => deeper(|| self.look_in_list(parts, depth)),
            Form::Record(fields) => deeper(|| self.look_in_record(fields, depth)),
        }
    }

    fn look_in_list(&mut self, parts: Vec<&'a str>, depth: usize) -> Result<bool> {
        let (mut has_ideals, mut lacking) = (false, None);
        for part in parts {
            if self.look_in(part, depth + 1)? {
                has_ideals = true;
            } else if lacking.is_none() && should_hold_an_ideal(part, self.shape, depth) {
                lacking = Some(self.source.span_of(part));
            }
        }
        match lacking.filter(|_| has_ideals) {
            Some(place) => Err(Error::syntax("this element has no ideal, and those beside it do", &place)),
            None => Ok(has_ideals),
        }
    }

    fn look_in_record(&mut self, fields: Vec<(&'a str, &'a str)>, depth: usize) -> Result<bool> {
        let mut own = fields.iter().filter(|(name, _)| *name == "\"ideal\"");
        if let Some((_, value)) = own.next() {
            own.try_for_each(|(name, _)| self.reader.skip("the field is given twice", &self.source.span_of(name)))?;
            return self.look_in(value, depth + 1);
        }
        let mut holder = None;
        for (name, part) in fields {
            if self.look_in(part, depth + 1)?
                && let Some(other) = holder.replace(name)
            {
                let message = format!("the fields {other} and {name} both hold ideals");
                return Err(
                    Error::syntax(message, &self.source.span_of(name)).with_help("name the one to load `ideal`")
                );
            }
        }
        Ok(holder.is_some())
    }
}

/// Whether an element beside ideals is likely to be a damaged one: a row of a table that has no empty list either, or
/// a string or null in the outermost list.
fn should_hold_an_ideal(element: &str, shape: fn(&str) -> Form, depth: usize) -> bool {
    let is_empty_list = |value: &str| matches!(shape(value), Form::List(parts) if parts.concat().is_empty());
    match shape(element) {
        Form::Record(fields) => !fields.iter().any(|(_, value)| is_empty_list(value)),
        Form::Other => depth == 0 && (element.starts_with('"') || element == "null"),
        Form::Ideal | Form::List(_) => false,
    }
}

/// The error for a file that has values, none of which is an ideal.
pub(super) fn no_ideals(source: &Source) -> Error {
    Error::new(format!("{} holds no ideals", source.name)).with_help("only a .jsonl file gives back other values")
}

/// The name in quotes that a field starts with, and what follows the `sign` after it.
pub(super) fn split_field<'a>(field: &'a str, sign: &str) -> Option<(&'a str, &'a str)> {
    let mut strings = serde_json::Deserializer::from_str(field).into_iter::<String>();
    strings.next()?.ok()?;
    let (name, rest) = field.split_at(strings.byte_offset());
    Some((name, rest.trim_start().strip_prefix(sign)?.trim()))
}

fn json_shape(value: &str) -> Form<'_> {
    let inside = |open: char, close: char| value.strip_prefix(open)?.strip_suffix(close);
    if let Some(elements) = inside('[', ']') {
        Form::List(items(elements).collect())
    } else if let Some(fields) = inside('{', '}') {
        Form::Record(items(fields).filter_map(|field| split_field(field, ":")).collect())
    } else if ["\"ideal(", "\"ideal (", "\"monomialIdeal"].iter().any(|start| value.starts_with(start)) {
        Form::Ideal
    } else {
        Form::Other
    }
}

/// Reads one JSON value, or several after one another. JSON names no ring, so the ideals lie in the current one.
pub(super) fn read_json(source: &Arc<Source>, reader: &mut IdealReader) -> Result<()> {
    let damaged = |error: serde_json::Error| Error::new(format!("{} is not JSON: {error}", source.name));
    let mut values = serde_json::Deserializer::from_str(&source.text).into_iter::<IgnoredAny>();
    let (mut start, mut is_accounted_for) = (0, false);
    while let Some(value) = values.next() {
        value.map_err(damaged)?;
        let value = source.text[std::mem::replace(&mut start, values.byte_offset())..start].trim();
        is_accounted_for |= value.split_whitespace().flat_map(str::chars).eq(['[', ']']);
        for string in find(source, value, json_shape, reader)? {
            reader.read_decoded(&serde_json::from_str::<String>(string).map_err(damaged)?, &source.span_of(string))?;
            is_accounted_for = true;
        }
    }
    if is_accounted_for { Ok(()) } else { Err(no_ideals(source)) }
}
