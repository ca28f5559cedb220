//! JSON, one result to a line.
//!
//! Whatever equals an integer is a number, with every digit. Lists, sets and Betti vectors are arrays, and records are
//! objects. Anything else is a string that holds its printed form.

use std::io::Write;

use super::sequence::{write_sequence, write_single};
use crate::error::Result;
use crate::value::{Value, write_separated};

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    match value.kind() {
        Some(_) => write_sequence(value, ("[", ",", "]\n"), render, out).map(drop),
        None => write_single(value, ("", "\n"), render, out),
    }
}

fn string(text: &str, out: &mut String) {
    out.push_str(&serde_json::Value::from(text).to_string());
}

fn render(value: &Value, out: &mut String) -> Result<()> {
    match value {
        Value::Boolean(_) | Value::Integer(_) => value.write(out),
        Value::Function(_) => value.require_data(),
        Value::Record(record) => {
            write_separated(out, ["{", ",", "}"], record.names.iter().zip(&record.values), |(name, value), out| {
                string(name, out);
                out.push(':');
                render(value, out)
            })
        }
        Value::Betti(_) | Value::Collection(_) | Value::Lazy(_) => {
            write_separated(out, ["[", ",", "]"], value.to_items()?.iter(), render)
        }
        Value::Rational(_) | Value::Monomial(_) | Value::Polynomial(_)
            if value.number().is_some_and(|number| number.is_integer()) =>
        {
            value.write(out)
        }
        Value::Nothing
        | Value::Rational(_)
        | Value::Text(_)
        | Value::Ring(_)
        | Value::Monomial(_)
        | Value::Polynomial(_)
        | Value::Series(_)
        | Value::Parametric(_)
        | Value::Ideal(_) => value.shown().map(|text| string(&text, out)),
    }
}
