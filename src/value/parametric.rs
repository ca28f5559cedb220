//! Polynomials in parameters: how they are written, and the record of a stratum or a chart that holds them.

use std::fmt::Write;

use num_bigint::Sign;
use num_traits::One;
use ssq_core::Ring;
use ssq_core::equations::{Parametric, Term, parameter_stem};
use ssq_core::runtime::{reserve, reserve_in};

use super::types::Value;
use crate::error::Result;

/// The fields of a stratum or a chart.
pub(crate) const SCHEME_FIELDS: [&str; 3] = ["parameters", "equations", "family"];

/// The first terms of a polynomial, or all of them.
pub(crate) fn first_terms(p: &Parametric, most: usize) -> Result<Vec<Term<'_>>> {
    let mut terms = Vec::new();
    reserve_in(&mut terms, p.term_count().min(most))?;
    terms.extend(p.terms().take(most));
    Ok(terms)
}

/// The runs of terms that share a monomial in the variables, each with whether it stands in parentheses before that.
pub(crate) fn term_groups<'a, 't>(terms: &'a [Term<'t>]) -> impl Iterator<Item = (&'a [Term<'t>], bool)> {
    let groups = terms.chunk_by(|a, b| a.exponents() == b.exponents());
    groups.map(|group| (group, group.len() > 1 && group[0].exponents().iter().any(|&exponent| exponent > 0)))
}

/// The parameters of a term, each as its index and its exponent.
pub(crate) fn parameter_powers<'a>(term: &Term<'a>) -> impl Iterator<Item = (u32, usize)> + use<'a> {
    term.factors().chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
}

/// Appends a sum such as `x^2 - 2*c0*x*y + (c1 - c0^2)*y^2`, with `stem` before the index of each parameter.
pub(crate) fn write_terms(terms: &[Term], stem: &str, variables: &[String], out: &mut String) -> Result<()> {
    // Each factor is written with a star after it, and the last star is taken back.
    let write_power = |name: &str, index: Option<u32>, exponent: usize, out: &mut String| {
        out.push_str(name);
        out.push_str(index.map(|index| index.to_string()).as_deref().unwrap_or_default());
        if exponent > 1 {
            out.extend(["^", itoa::Buffer::new().format(exponent)]);
        }
        out.push('*');
    };
    let write_monomial = |term: &Term, out: &mut String| {
        let powers = variables.iter().zip(term.exponents()).filter(|(_, exponent)| **exponent > 0);
        powers.for_each(|(name, &exponent)| write_power(name, None, exponent as usize, out));
    };
    for (position, (group, is_bracketed)) in term_groups(terms).enumerate() {
        if is_bracketed {
            out.push_str(if position > 0 { " + (" } else { "(" });
        }
        for (place, term) in group.iter().enumerate() {
            reserve(if out.capacity() - out.len() < 1 << 12 { out.len() } else { 0 })?;
            let (sign, magnitude) = term.coefficient().into_parts();
            let signs = if place == 0 && (is_bracketed || position == 0) { ["", "-"] } else { [" + ", " - "] };
            out.push_str(signs[usize::from(sign == Sign::Minus)]);
            let start = out.len();
            if !magnitude.is_one() {
                // Writing to a string cannot fail.
                let _ = write!(out, "{magnitude}*");
            }
            parameter_powers(term).for_each(|(index, exponent)| write_power(stem, Some(index), exponent, out));
            if !is_bracketed {
                write_monomial(term, out);
            }
            if out.len() == start {
                out.push_str("1*");
            }
            out.pop();
        }
        if is_bracketed {
            out.push_str(")*");
            write_monomial(&group[0], out);
            out.pop();
        }
    }
    Ok(())
}

/// Appends the printed form, as far as the first `most` terms.
pub(crate) fn write_parametric(p: &Parametric, most: usize, out: &mut String) -> Result<()> {
    write_terms(&first_terms(p, most)?, &p.stem(), p.ring().variables(), out)
}

/// Whether the polynomial is this number or monomial.
pub(super) fn equals_term(p: &Parametric, other: &Value) -> bool {
    let Some(term) = p.terms().next().filter(|term| p.term_count() == 1 && term.factors().is_empty()) else {
        return false;
    };
    match other {
        Value::Monomial(u) if u.degree() > 0 => term.coefficient().is_one() && term.exponents() == u.exponents(),
        _ => p.degree() == 0 && other.to_integer().is_ok_and(|number| number == term.coefficient()),
    }
}

/// A record that is a stratum or a chart, whether it was computed or loaded.
pub(crate) struct Scheme<'a> {
    pub(crate) ring: Ring,
    /// One list of integers for each parameter.
    pub(crate) weights: Vec<&'a Value>,
    pub(crate) equations: &'a [Value],
    /// A list, which may be lazy.
    pub(crate) family: &'a Value,
}

impl<'a> Scheme<'a> {
    pub(crate) fn of(value: &'a Value) -> Option<Self> {
        let Value::Record(record) = value else { return None };
        if !value.holds_parametric() || !record.names.iter().map(|name| &**name).eq(SCHEME_FIELDS) {
            return None;
        }
        let (parameters, equations, family) = (record.values[0].items()?, record.values[1].items()?, &record.values[2]);
        let mut rings = Vec::new();
        family.kind().map(|_| family.find_rings(&mut rings))?;
        let ring = rings.into_iter().next()?;
        let (stem, width) = (parameter_stem(&ring), ring.variables().len());
        let weight = |(index, parameter): (usize, &'a Value)| {
            let Value::Record(fields) = parameter else { return None };
            let (name, weight) = (fields.get("name")?.to_text().ok()?, fields.get("weight")?);
            let entries = weight.items().filter(|entries| entries.len() == width)?;
            let is_integral = entries.iter().all(|entry| matches!(entry, Value::Integer(_)));
            (is_integral && name == format!("{stem}{index}")).then_some(weight)
        };
        let weights: Vec<&Value> = parameters.iter().enumerate().map(weight).collect::<Option<_>>()?;
        let belongs = |value: &Value| matches!(value, Value::Parametric(p) if p.parameter_count() == weights.len() && p.ring().is_identical(&ring));
        let is_sound = equations.iter().chain(family.items().unwrap_or_default()).all(belongs);
        is_sound.then_some(Self { ring, weights, equations, family })
    }
}
