//! Formulas set with `<i>`, `<sub>` and `<sup>`, which wrap in a narrow cell and need no MathJax.

use ssq_core::{Polynomial, Series};

use crate::error::Result;

/// Appends text so that it is read as text, between tags or in an attribute.
pub(super) fn write_escaped(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            other => out.push(other),
        }
    }
}

/// Splits `text` before its first character that is not `wanted`.
fn split_run(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

/// Typesets the printed form of a number, a monomial or a sum of terms, such as `1/2*x0^2 - y`.
pub(super) fn write_typeset(mut printed: &str, out: &mut String) {
    let mut in_fraction = false;
    while let Some(first) = printed.chars().next() {
        let (mark, mut rest) = printed.split_at(first.len_utf8());
        match first {
            '^' => {
                let exponent;
                (exponent, rest) = split_run(rest, |c| c.is_ascii_digit());
                out.extend(["<sup>", exponent, "</sup>"]);
            }
            // A full space keeps the variable out of the denominator.
            '*' => out.push(if std::mem::take(&mut in_fraction) { '\u{a0}' } else { '\u{200a}' }),
            '-' => out.push('−'),
            _ if first.is_alphabetic() || first == '_' => {
                let name;
                (name, rest) = split_run(printed, |c| c.is_alphanumeric() || matches!(c, '_' | '\''));
                let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
                out.extend(["<i>", stem, "</i>"]);
                if !index.is_empty() {
                    out.extend(["<sub>", index, "</sub>"]);
                }
            }
            _ => {
                in_fraction = first == '/' || (in_fraction && first.is_ascii_digit());
                write_escaped(mark, out);
            }
        }
        printed = rest;
    }
}

/// The numerator of a series in lowest terms, printed by ascending powers of t, and the power of 1 - t below it.
pub(super) fn fraction_of(series: &Series) -> Result<(String, usize)> {
    let reduced = series.reduced()?;
    let (numerator, power) = reduced.as_ref().unwrap_or(series).parts();
    let terms = numerator.terms().map(|(exponent, c)| Polynomial::term(c.clone(), exponent).to_string());
    let sum = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ").replace('z', "t");
    Ok((if sum.is_empty() { "0".to_owned() } else { sum }, power))
}
