//! A Macaulay2 script that defines the rings and ends in the value, so that `value get "f.m2"` returns it.

use std::io::Write;

use ssq_core::Ring;

use super::sequence::{write_sequence, write_single};
use super::symbols::{has_simple_names, stem_and_index, write_monomial};
use crate::error::Result;
use crate::value::{Kind, Value, quoted, write_separated};

/// A ring as the script knows it. The first is `R`, and has its variables by name.
struct Named {
    ring: Ring,
    name: String,
    variables: Vec<String>,
}

impl Named {
    fn by_index(ring: &Ring, name: String) -> Self {
        Self {
            ring: ring.clone(),
            variables: (0..ring.variables().len()).map(|i| format!("{name}_{i}")).collect(),
            name,
        }
    }

    fn monomial(&self, exponents: &[u32], out: &mut String) {
        let one = if exponents.iter().all(|&e| e == 0) { format!("1_{}", self.name) } else { String::new() };
        write_monomial(exponents, &self.variables, &one, out);
    }
}

fn spelled(name: &str) -> String {
    match stem_and_index(name) {
        (stem, "") => stem.to_owned(),
        (stem, index) => format!("{stem}_{index}"),
    }
}

/// An expression for the ring that binds no variable.
fn unbound(ring: &Ring) -> String {
    let symbol = |name: &String| match stem_and_index(name) {
        (stem, index) if has_simple_names(ring) && !index.is_empty() => format!("(getSymbol {})_{index}", quoted(stem)),
        _ => format!("getSymbol {}", quoted(name)),
    };
    format!("({})(monoid[{}])", ring.field(), ring.variables().iter().map(symbol).collect::<Vec<_>>().join(", "))
}

fn has_polynomials(value: &Value) -> bool {
    match value {
        Value::Polynomial(_) | Value::Series(_) => true,
        Value::Record(record) => record.values.iter().any(has_polynomials),
        // The elements of a lazy set are ideals if they are rows.
        Value::Lazy(stream) => !(stream.kind() == Kind::Set && stream.holds_rows()),
        other => other.items().is_some_and(|items| items.iter().any(has_polynomials)),
    }
}

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let mut rings = Vec::new();
    value.find_rings(&mut rings);
    let mut named: Vec<Named> = (0..)
        .zip(&rings)
        .map(|(i, ring)| Named::by_index(ring, if i == 0 { "R".to_owned() } else { format!("R{i}") }))
        .collect();
    let mut head = String::from(if has_polynomials(value) { "QQz = QQ(monoid[getSymbol \"z\"]);\n" } else { "" });
    for (i, ring) in named.iter_mut().enumerate().rev() {
        if i > 0 || !has_simple_names(&ring.ring) {
            head += &format!("{} = {};\n", ring.name, unbound(&ring.ring));
            continue;
        }
        ring.variables = ring.ring.variables().iter().map(|name| spelled(name)).collect();
        let mut stems: Vec<&str> = ring.ring.variables().iter().map(|name| stem_and_index(name).0).collect();
        stems.dedup();
        head.extend(stems.iter().map(|stem| format!("{stem} = symbol {stem}; ")));
        head += &format!("R = {}[{}];\n", ring.ring.field(), ring.variables.join(", "));
    }
    let render = move |value: &Value, out: &mut String| render(value, &named, out);
    match value.kind() {
        Some(_) => write_sequence(value, (&format!("{head}{{"), ",\n ", "}\n"), render, out).map(drop),
        None => write_single(value, (&head, "\n"), render, out),
    }
}

fn render(value: &Value, rings: &[Named], out: &mut String) -> Result<()> {
    let own = match value {
        Value::Ring(ring) => Some(ring),
        Value::Monomial(u) => Some(u.ring()),
        Value::Ideal(ideal) => Some(ideal.ring()),
        _ => None,
    };
    match (value, own.map(|own| rings.iter().find(|known| known.ring == *own).ok_or(own))) {
        // A ring that only turned up while streaming is made on the spot.
        (_, Some(Err(ring))) => {
            out.push_str("(S -> ");
            render(value, &[Named::by_index(ring, "S".to_owned())], out)?;
            out.push_str(&format!(")({})", unbound(ring)));
        }
        (Value::Monomial(u), Some(Ok(ring))) => ring.monomial(u.exponents(), out),
        (Value::Ideal(ideal), Some(Ok(ring))) if ideal.is_zero() => out.push_str(&format!("ideal(0_{})", ring.name)),
        (Value::Ideal(ideal), Some(Ok(ring))) => {
            write_separated(out, ["ideal(", ", ", ")"], ideal.exponents(), |u, out| {
                ring.monomial(u, out);
                Ok(())
            })?
        }
        (_, Some(Ok(ring))) => out.push_str(&ring.name),
        (Value::Polynomial(p), _) => out.push_str(&format!("(z -> {p} + 0*z)(QQz_0)")),
        (Value::Series(series), _) => {
            let (numerator, power) = series.parts();
            out.push_str(&format!("(z -> ({numerator})/(1-z)^{power})(QQz_0)"));
        }
        (Value::Record(record), _) => {
            write_separated(
                out,
                ["new HashTable from {", ", ", "}"],
                record.names.iter().zip(&record.values),
                |(name, value), out| {
                    out.push_str(&format!("{} => (", quoted(name)));
                    render(value, rings, out).map(|()| out.push(')'))
                },
            )?;
        }
        _ if value.kind().is_some() => {
            write_separated(out, ["{", ", ", "}"], value.to_items()?.iter(), |item, out| render(item, rings, out))?
        }
        _ => value.write(out)?,
    }
    Ok(())
}
