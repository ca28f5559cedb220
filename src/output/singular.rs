//! A Singular script that defines the ring `R` and the value `result`.
//!
//! Singular keeps a list in one ring. Whatever does not belong to that ring is written as a string.

use std::io::Write;

use ssq_core::Ring;

use super::sequence::{stream, write_single};
use super::symbols::{characteristic, has_simple_names, write_monomial};
use crate::error::Result;
use crate::value::{Value, write_separated};

struct Base {
    /// With none, the ring is Q[z].
    ring: Option<Ring>,
    variables: Vec<String>,
}

impl Base {
    fn characteristic(&self) -> &str {
        self.ring.as_ref().map_or("0", characteristic)
    }

    /// The type that `render` gives the value.
    fn type_of(&self, value: &Value) -> &'static str {
        match value {
            Value::Boolean(_) => "int",
            Value::Ideal(ideal) if Some(ideal.ring()) == self.ring.as_ref() => "ideal",
            Value::Monomial(u) if Some(u.ring()) == self.ring.as_ref() => "poly",
            _ if value.number().is_some_and(|number| number.is_integer()) => "bigint",
            _ if value.number().is_some() && self.characteristic() == "0" => "number",
            Value::Polynomial(_) if self.ring.is_none() => "poly",
            _ if value.kind().is_some() || matches!(value, Value::Record(_)) => "list",
            _ => "string",
        }
    }

    fn render(&self, value: &Value, out: &mut String) -> Result<()> {
        match (self.type_of(value), value) {
            (_, Value::Boolean(value)) => out.push(if *value { '1' } else { '0' }),
            ("ideal", Value::Ideal(ideal)) => {
                let brackets = [if ideal.is_zero() { "ideal(0" } else { "ideal(" }, ", ", ")"];
                write_separated(out, brackets, ideal.exponents(), |u, out| {
                    write_monomial(u, &self.variables, "1", out);
                    Ok(())
                })?;
            }
            ("poly", Value::Monomial(u)) => write_monomial(u.exponents(), &self.variables, "poly(1)", out),
            ("poly", Value::Polynomial(p)) => {
                write_separated(out, ["", " + ", ""], p.terms().rev(), |(power, c), out| {
                    out.push_str(&format!("(number({})/{})*z^{power}", c.numer(), c.denom()));
                    Ok(())
                })?
            }
            ("number", _) => {
                value.to_number().map(|c| out.push_str(&format!("number({})/{}", c.numer(), c.denom())))?
            }
            ("bigint", _) => value.write(out)?,
            (_, Value::Record(record)) => write_separated(
                out,
                ["list(", ", ", ")"],
                record.names.iter().zip(&record.values),
                |(name, value), out| {
                    out.push_str(&format!("list({}, ", string(name)));
                    self.render(value, out).map(|()| out.push(')'))
                },
            )?,
            ("list", _) => write_separated(out, ["list(", ", ", ")"], value.to_items()?.iter(), |item, out| {
                self.render(item, out)
            })?,
            _ => out.push_str(&string(&value.shown()?)),
        }
        Ok(())
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\" + newline + \""))
}

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let mut rings = Vec::new();
    value.find_rings(&mut rings);
    let variables = match rings.first() {
        Some(ring) if has_simple_names(ring) => ring.variables().to_vec(),
        Some(ring) => (0..ring.variables().len()).map(|i| format!("x({i})")).collect(),
        None => vec!["z".to_owned()],
    };
    let base = Base { ring: rings.into_iter().next(), variables };
    // Exponents of 16 bits are Singular's default.
    let head = format!("ring R = {}, ({}), (dp, L(16777215));\n", base.characteristic(), base.variables.join(", "));
    if value.kind().is_none() {
        return write_single(
            value,
            (&format!("{head}{} result = ", base.type_of(value)), ";\n"),
            |value, out| base.render(value, out),
            out,
        );
    }
    // One assignment for each element: Singular's parser is quadratic in the length of a call.
    let mut position = 0u64;
    let render = move |value: &Value, out: &mut String| base.render(value, out);
    let count = stream(value, "\n", render, |texts, first| {
        let mut text = if first { format!("{head}list result;\n") } else { String::new() };
        for element in texts.text[1..].split('\n') {
            position += 1;
            text += &format!("result[{position}] = {element};\n");
        }
        Ok(out.write_all(text.as_bytes())?)
    })?;
    if count == 0 { Ok(writeln!(out, "{head}list result;")?) } else { Ok(()) }
}
