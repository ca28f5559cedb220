//! A Singular script that defines the ring `R` and the value `result`.
//!
//! Singular keeps a list in one ring: here the first ring of the value, or Q[z] if it has none. Whatever does not
//! belong to that ring is written as a string. A record is a list of pairs of a name and a value.
//!
//! For a stratum or a chart, or polynomials from one, `R` is the ring of the parameters. A whole one also defines the
//! ideal `equations`, the matrix `weights`, and the ideal `family` in the ring `RX` of variables and parameters.
//!
//! `import::scripts` reads these files back, so a change of layout needs a change there.

use std::io::Write;
use std::sync::Arc;

use ssq_core::equations::Parametric;
use ssq_core::{Polynomial, Ring};

use super::parameters::Parameters;
use super::sequence::{write_script, write_single};
use super::symbols::{Spelling, beyond, check_polynomial, export_alike, has_simple_names};
use crate::error::{Error, Result};
use crate::value::{Scheme, Value, first_terms, write_separated, write_terms};

const SYSTEM: &str = "Singular";

const LARGEST_CHARACTERISTIC: u64 = i32::MAX as u64;

const MOST_VARIABLES: usize = i16::MAX as usize;

/// The stack of Singular's parser has 200 places, and this many are left for the lists around a value.
const PARSER_STACK: u64 = 180;

/// The ring `R` of the script.
struct BaseRing {
    /// With neither of these, the ring is Q[z].
    ring: Option<Ring>,
    parameters: Option<Parameters>,
    characteristic: u64,
    spelling: Spelling,
}

impl BaseRing {
    fn of(value: &Value) -> Result<Self> {
        let mut rings = Vec::new();
        value.find_rings(&mut rings);
        let parameters =
            Scheme::of(value).map(|scheme| Parameters::of_scheme(&scheme)).or_else(|| Parameters::shared_in(value));
        // Singular has no ring without variables.
        let parameters = parameters.filter(|parameters| parameters.count > 0);
        let ring = parameters.as_ref().map(|parameters| parameters.ring.clone()).or(rings.into_iter().next());
        let characteristic = ring.as_ref().map_or(0, Ring::characteristic);
        if characteristic > LARGEST_CHARACTERISTIC {
            return Err(beyond(SYSTEM, &format!("the characteristic {characteristic}"), LARGEST_CHARACTERISTIC));
        }
        let variables = match &ring {
            Some(ring) if has_simple_names(ring) => ring.variables().to_vec(),
            Some(ring) => (0..ring.variables().len()).map(|i| format!("x({i})")).collect(),
            None => vec!["z".to_owned()],
        };
        if let Some(parameters) = parameters.as_ref().filter(|own| own.count > MOST_VARIABLES - variables.len()) {
            return Err(beyond(
                SYSTEM,
                &format!("{} variables", parameters.count.saturating_add(variables.len())),
                MOST_VARIABLES as u64,
            ));
        }
        Ok(Self { ring, parameters, characteristic, spelling: Spelling { system: SYSTEM, variables } })
    }

    /// Defines a ring with these variables, and after them the parameters.
    fn definition_with(&self, name: &str, variables: &[String]) -> String {
        let mut variables = variables.to_vec();
        if let Some(parameters) = &self.parameters {
            let stem = parameters.stem();
            variables.extend((0..parameters.count).map(|index| format!("{stem}{index}")));
        }
        // Without `L`, an exponent has only 16 bits.
        format!("ring {name} = {}, ({}), (dp, L(16777215));\n", self.characteristic, variables.join(", "))
    }

    fn definition(&self) -> String {
        self.definition_with("R", if self.parameters.is_some() { &[] } else { &self.spelling.variables })
    }

    fn is(&self, ring: &Ring) -> bool {
        self.parameters.is_none() && self.ring.as_ref().is_some_and(|own| export_alike(own, ring))
    }

    fn write_parametric(&self, p: &Parametric, out: &mut String) -> Result<()> {
        write_terms(&first_terms(p, usize::MAX)?, &p.stem(), &self.spelling.variables, out)
    }

    /// What a stratum or a chart defines before `R`, and what after `result`.
    fn definitions_around(&self, scheme: &Scheme) -> Result<[String; 2]> {
        let mut before = self.definition_with("RX", &self.spelling.variables) + "ideal family;\n";
        for (position, generator) in scheme.family.to_items()?.iter().enumerate() {
            let Value::Parametric(generator) = generator else {
                return Err(generator.mismatch("a generator of a family"));
            };
            before.push_str(&format!("family[{}] = ", position + 1));
            self.write_parametric(generator, &mut before)?;
            before.push_str(";\n");
        }
        let mut after = format!(";\nintmat weights[{}][{}];\n", scheme.weights.len(), self.spelling.variables.len());
        for (position, weight) in scheme.weights.iter().enumerate() {
            let row = format!("weights[{}, 1..{}] = ", position + 1, self.spelling.variables.len());
            write_separated(&mut after, [&row, ", ", ";\n"], weight.items().unwrap_or_default(), Value::write)?;
        }
        after.push_str(&match scheme.equations.len() {
            0 => "ideal equations;\n".to_owned(),
            count => format!("list listed = result[2][2];\nideal equations = listed[1..{count}];\nkill listed;\n"),
        });
        Ok([before, after])
    }

    /// Appends the value, and returns its type in Singular. The lists around it take `depth` places of the stack.
    fn render(&self, value: &Value, depth: u64, out: &mut String) -> Result<&'static str> {
        match value {
            Value::Function(_) => value.require_data().map(|()| "none"),
            Value::Boolean(truth) => {
                out.push(if *truth { '1' } else { '0' });
                Ok("int")
            }
            Value::Ideal(ideal) if self.is(ideal.ring()) => {
                let open = if ideal.is_zero() { "ideal(0" } else { "ideal(" };
                let write_generator = |u, out: &mut String| self.spelling.write_monomial(u, "1", out);
                write_separated(out, [open, ", ", ")"], ideal.exponents(), write_generator)?;
                Ok("ideal")
            }
            Value::Monomial(u) if self.is(u.ring()) => {
                self.spelling.write_monomial(u.exponents(), "poly(1)", out)?;
                Ok("poly")
            }
            Value::Parametric(p)
                if self.parameters.as_ref().is_some_and(|parameters| parameters.hold(p))
                    && p.terms().all(|term| term.exponents().iter().all(|&exponent| exponent == 0)) =>
            {
                self.write_parametric(p, out).map(|()| "poly")
            }
            Value::Parametric(p) => self.render_foreign(value, p.ring(), out),
            Value::Ideal(ideal) => self.render_foreign(value, ideal.ring(), out),
            Value::Monomial(u) => self.render_foreign(value, u.ring(), out),
            Value::Polynomial(p) if self.ring.is_none() && value.number().is_none() => render_polynomial(p, out),
            Value::Integer(_) | Value::Rational(_) | Value::Polynomial(_) | Value::Series(_) => {
                self.render_scalar(value, out)
            }
            Value::Nothing | Value::Text(_) | Value::Ring(_) => Ok(render_string(&value.shown()?, out)),
            Value::Record(record) => {
                let fields = record.names.iter().zip(&record.values).enumerate();
                write_separated(out, ["list(", ", ", ")"], fields, |(position, (name, value)), out| {
                    out.push_str("list(");
                    render_string(name, out);
                    out.push_str(", ");
                    self.render(value, depth_in_list(depth_in_list(depth, position)?, 1)?, out)?;
                    out.push(')');
                    Ok(())
                })?;
                Ok("list")
            }
            Value::Betti(_) | Value::Collection(_) | Value::Lazy(_) => {
                let items = value.to_items()?;
                write_separated(out, ["list(", ", ", ")"], items.iter().enumerate(), |(position, item), out| {
                    self.render(item, depth_in_list(depth, position)?, out).map(drop)
                })?;
                Ok("list")
            }
        }
    }

    /// An ideal or a monomial of another ring is a string, which names that ring if its field is not that of `R`.
    fn render_foreign(&self, value: &Value, ring: &Ring, out: &mut String) -> Result<&'static str> {
        let mut text = value.printed()?;
        if ring.characteristic() != self.characteristic {
            text += &format!(" in {ring}");
        }
        Ok(render_string(&text, out))
    }

    /// An integer is never reduced modulo the characteristic. A fraction would be, so there it is a string.
    fn render_scalar(&self, value: &Value, out: &mut String) -> Result<&'static str> {
        match value.number() {
            Some(number) if number.is_integer() => {
                out.push_str(&number.to_string());
                Ok("bigint")
            }
            Some(number) if self.characteristic == 0 => {
                out.push_str(&format!("number({})/{}", number.numer(), number.denom()));
                Ok("number")
            }
            _ => Ok(render_string(&value.printed()?, out)),
        }
    }
}

/// `list(` takes two places of the parser's stack, and the elements before this one with their comma take two more.
fn depth_in_list(outside: u64, position: usize) -> Result<u64> {
    let depth = outside + if position == 0 { 2 } else { 4 };
    if depth > PARSER_STACK {
        let error = Error::new("Singular cannot hold lists and records that are nested so deeply");
        return Err(error.with_help("a .jsonl file can hold them"));
    }
    Ok(depth)
}

fn render_polynomial(p: &Polynomial, out: &mut String) -> Result<&'static str> {
    check_polynomial(p, SYSTEM)?;
    write_separated(out, ["", " + ", ""], p.terms().rev(), |(power, coefficient), out| {
        out.push_str(&format!("(number({})/{})*z^{power}", coefficient.numer(), coefficient.denom()));
        Ok(())
    })?;
    Ok("poly")
}

fn render_string(text: &str, out: &mut String) -> &'static str {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\" + newline + \"");
    out.push_str(&format!("\"{escaped}\""));
    "string"
}

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let base = BaseRing::of(value)?;
    let mut head = base.definition();
    if value.kind().is_none() {
        let assign = |value: &Value, text: &mut String| {
            let mut expression = String::new();
            let type_name = base.render(value, 0, &mut expression)?;
            text.push_str(&format!("{type_name} result = {expression}"));
            Ok(())
        };
        let [before, after] = match Scheme::of(value).filter(|_| base.parameters.is_some()) {
            Some(scheme) => base.definitions_around(&scheme)?,
            None => [String::new(), ";\n".to_owned()],
        };
        return write_single(value, (&(before + &head), &after), assign, out);
    }
    // Each element has an assignment of its own, since Singular's parser is quadratic in the length of a call.
    head.push_str("list result;\n");
    let render = move |value: &Value, out: &mut String| base.render(value, 0, out).map(drop);
    let mut place = |position: u64, element: &str, text: &mut String| {
        text.push_str(&std::mem::take(&mut head));
        text.push_str(&format!("result[{}] = {element};\n", position + 1));
    };
    if write_script(value, Arc::new(render), &mut place, out)?.is_none() {
        return write(&value.clone().forced()?, out);
    }
    Ok(out.write_all(head.as_bytes())?)
}
