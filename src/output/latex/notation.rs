//! How each value is written in mathematical notation, piece by piece.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Signed};
use ssq_core::equations::Parametric;
use ssq_core::runtime::poll;
use ssq_core::{Ring, Series};

use super::super::symbols::stem_and_index;
use super::galley::{Font, Galley, LINE};
use super::text::width_of;
use crate::error::Result;
use crate::value::{Kind, Value, first_terms, parameter_powers, term_groups};

// Widths in points. Those of the signs include the spaces around them.
const DIGIT: f32 = 5.0;
const SMALL_DIGIT: f32 = 4.0;
const BRACKET: f32 = 4.5;
const COMMA: f32 = 4.5;
const SIGN: f32 = 13.0;

/// A fraction cannot be broken, so one with more digits than this above or below is written with a slash.
const FRACTION_DIGITS: usize = 60;

/// A longer number at the end of a name is part of the name, and no subscript.
const SUBSCRIPT_DIGITS: usize = 20;

pub(super) fn typeset(value: &Value) -> Result<Galley> {
    let mut galley = Galley::default();
    add_value(value, &mut galley)?;
    Ok(galley)
}

pub(super) fn brackets(value: &Value) -> [&'static str; 2] {
    if value.kind() == Some(Kind::Set) { ["\\{", "\\}"] } else { ["[", "]"] }
}

fn add_value(value: &Value, galley: &mut Galley) -> Result<()> {
    match value {
        Value::Nothing => Ok(()),
        Value::Function(_) => value.require_data(),
        Value::Boolean(truth) => galley.add_math(&format!("\\mathrm{{{truth}}}"), 4.0 * DIGIT),
        Value::Text(text) if text.contains('\n') => text.lines().try_for_each(|line| galley.add_verbatim_line(line)),
        Value::Text(text) => galley.add_text(text, Font::Roman),
        Value::Integer(_) | Value::Rational(_) | Value::Polynomial(_) => {
            add_sum(&mut value.to_polynomial()?.terms().rev(), "z", galley)
        }
        Value::Series(series) => add_series(series, galley),
        Value::Parametric(p) => add_parametric(p, galley),
        Value::Ring(ring) => {
            add_field(ring, galley)?;
            add_listed(["[", "]"], ring.variables(), galley, |name, galley| add_power(name, 1, galley))
        }
        Value::Monomial(u) => add_monomial(u.exponents(), u.ring(), galley),
        Value::Ideal(ideal) if ideal.is_zero() => galley.add_math("(0)", DIGIT + 2.0 * BRACKET),
        Value::Ideal(ideal) => {
            add_listed(["(", ")"], ideal.exponents(), galley, |u, galley| add_monomial(u, ideal.ring(), galley))
        }
        Value::Record(record) => {
            add_listed(["(", ")"], record.names.iter().zip(&record.values), galley, |(name, value), galley| {
                galley.add_text(name, Font::Roman)?;
                galley.add_math("=", SIGN)?;
                add_value(value, galley)
            })
        }
        Value::Betti(_) | Value::Collection(_) | Value::Lazy(_) => {
            add_listed(brackets(value), value.to_items()?.iter(), galley, add_value)
        }
    }
}

fn add_listed<T>(
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    galley: &mut Galley,
    add_item: impl Fn(T, &mut Galley) -> Result<()>,
) -> Result<()> {
    galley.add_math(open, BRACKET)?;
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            poll()?;
            galley.add_math(", ", COMMA)?;
            galley.allow_break();
        }
        add_item(item, galley)?;
    }
    galley.add_math(close, BRACKET)
}

fn add_field(ring: &Ring, galley: &mut Galley) -> Result<()> {
    let label = ring.field();
    let (letter, order) = match label {
        "QQ" | "RR" | "CC" | "ZZ" | "kk" => (&label[..1], ""),
        _ if ring.characteristic() > 0 => ("F", label.trim_matches(|c: char| !c.is_ascii_digit())),
        _ => return add_power(label, 1, galley),
    };
    let subscript = if order.is_empty() { String::new() } else { format!("_{{{order}}}") };
    galley.add_math(&format!("\\mathbf{{{letter}}}{subscript}"), 9.0 + SMALL_DIGIT * order.len() as f32)
}

/// Adds a power of a variable, with the number at the end of its name as a subscript.
fn add_power(name: &str, exponent: u64, galley: &mut Galley) -> Result<()> {
    let (mut stem, mut index) = stem_and_index(name);
    if index.len() > SUBSCRIPT_DIGITS {
        (stem, index) = (name, "");
    }
    let (mut source, mut width) = (String::new(), 0.5);
    match stem.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => {
            source.push_str(stem);
            width += width_of(char::from(*letter)).max(5.4) + 0.3;
        }
        _ => galley.add_text(stem, Font::Italic)?,
    }
    let exponent = if exponent == 1 { String::new() } else { exponent.to_string() };
    for (mark, script) in [("_", index), ("^", &exponent)] {
        if !script.is_empty() {
            source.extend([mark, "{", script, "}"]);
        }
    }
    galley.add_math(&source, width + SMALL_DIGIT * index.len().max(exponent.len()) as f32)
}

fn add_monomial(exponents: &[u32], ring: &Ring, galley: &mut Galley) -> Result<()> {
    if exponents.iter().all(|&exponent| exponent == 0) {
        return galley.add_math("1", DIGIT);
    }
    let mut factors = exponents.iter().zip(ring.variables()).filter(|(exponent, _)| **exponent > 0);
    factors.try_for_each(|(&exponent, name)| add_power(name, exponent.into(), galley))
}

/// Adds digits in pieces, so that a number can be longer than a line.
fn add_digits(mut digits: &str, galley: &mut Galley) -> Result<()> {
    while !digits.is_empty() {
        let (piece, rest) = digits.split_at(digits.len().min(10));
        galley.add_math(piece, DIGIT * piece.len() as f32)?;
        digits = rest;
    }
    Ok(())
}

fn add_magnitude(numerator: &BigUint, denominator: &BigUint, is_factor: bool, galley: &mut Galley) -> Result<()> {
    if denominator.is_one() {
        return if is_factor && numerator.is_one() { Ok(()) } else { add_digits(&numerator.to_string(), galley) };
    }
    let (above, below) = (numerator.to_string(), denominator.to_string());
    let digits = above.len().max(below.len());
    if digits <= FRACTION_DIGITS {
        return galley.add_math(&format!("\\frac{{{above}}}{{{below}}}"), SMALL_DIGIT * digits as f32 + 2.5);
    }
    galley.add_math(if is_factor { "(" } else { "" }, BRACKET)?;
    add_digits(&above, galley)?;
    galley.add_math("/", DIGIT)?;
    galley.allow_break();
    add_digits(&below, galley)?;
    galley.add_math(if is_factor { ")" } else { "" }, BRACKET)
}

/// Adds what stands before a term of a sum.
fn add_sign(is_negative: bool, is_first: bool, galley: &mut Galley) -> Result<()> {
    if !is_first {
        galley.allow_break();
    }
    if is_negative || !is_first { galley.add_math(if is_negative { "-" } else { "+" }, SIGN) } else { Ok(()) }
}

fn add_parametric(p: &Parametric, galley: &mut Galley) -> Result<()> {
    let stem = p.stem();
    for (position, (group, is_bracketed)) in term_groups(&first_terms(p, usize::MAX)?).enumerate() {
        let has_variables = group[0].exponents().iter().any(|&exponent| exponent > 0);
        if is_bracketed {
            add_sign(false, position == 0, galley)?;
            galley.add_math("(", BRACKET)?;
        }
        for (place, term) in group.iter().enumerate() {
            poll()?;
            let (coefficient, is_factor) =
                (term.coefficient(), !term.factors().is_empty() || (has_variables && !is_bracketed));
            add_sign(coefficient.is_negative(), place == 0 && (is_bracketed || position == 0), galley)?;
            add_magnitude(coefficient.magnitude(), &BigUint::one(), is_factor, galley)?;
            for (index, exponent) in parameter_powers(term) {
                add_power(&format!("{stem}{index}"), exponent as u64, galley)?;
            }
        }
        if is_bracketed {
            galley.add_math(")", BRACKET)?;
        }
        if has_variables {
            add_monomial(group[0].exponents(), p.ring(), galley)?;
        }
    }
    Ok(())
}

fn add_sum(terms: &mut dyn Iterator<Item = (u64, &BigRational)>, letter: &str, galley: &mut Galley) -> Result<()> {
    let mut is_first = true;
    for (exponent, coefficient) in terms {
        poll()?;
        add_sign(coefficient.is_negative(), is_first, galley)?;
        add_magnitude(coefficient.numer().magnitude(), coefficient.denom().magnitude(), exponent > 0, galley)?;
        if exponent > 0 {
            add_power(letter, exponent, galley)?;
        }
        is_first = false;
    }
    if is_first { galley.add_math("0", DIGIT) } else { Ok(()) }
}

fn add_series(series: &Series, galley: &mut Galley) -> Result<()> {
    let reduced = series.reduced()?;
    let (numerator, power) = reduced.as_ref().unwrap_or(series).parts();
    if power == 0 {
        return add_sum(&mut numerator.terms(), "t", galley);
    }
    let below = if power == 1 { "(1-t)".to_owned() } else { format!("(1-t)^{{{power}}}") };
    let below_width = 45.0;
    let mut above = Galley::default();
    add_sum(&mut numerator.terms(), "t", &mut above)?;
    // A fraction in running text is set in smaller type.
    let above_width = 0.8 * above.width(&above.whole());
    if above_width <= LINE {
        let mut source = String::new();
        above.write(above.whole(), true, &mut source);
        return galley.add_math(&format!("\\frac{{{source}}}{{{below}}}"), above_width.max(below_width));
    }
    galley.add_math("(", BRACKET)?;
    add_sum(&mut numerator.terms(), "t", galley)?;
    galley.add_math(&format!(")/{below}"), below_width + DIGIT + BRACKET)
}
