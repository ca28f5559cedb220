//! The values of number and ring literals.
//!
//! A field has no type of its own: its value is the string that labels it, such as `"ZZ/2"`. A ring literal is a field
//! and a list of names. The parts that a script computes, as in `GF(p)[x_0..x_(n-1)]`, become calls of the helpers
//! here, which no script can name.

use num_bigint::BigInt;
use ssq_core::{Limit, Ring, rational};

use super::builtin::{Builtin, Call};
use super::parameter::value;
use crate::error::{Error, Result, fail};
use crate::syntax::lexer::is_name;
use crate::value::Value;

/// A decimal is the exact fraction that it spells.
pub(super) fn number(text: &str) -> Result<Value> {
    if let Ok(small) = text.parse() {
        return Ok(Value::Integer(small));
    }
    Limit::Digits.check(text.len())?;
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let digits: BigInt = [whole, decimals].concat().parse().map_err(|_| Error::new("this is not a number"))?;
    Ok(rational::fraction(digits, BigInt::from(10).pow(decimals.len() as u32))?.into())
}

/// A function that only name resolution calls. Its arguments come as one list.
pub(crate) const fn helper(name: &'static str, run: fn(&mut Call) -> Result<Value>) -> Builtin {
    Builtin::new(name, const { &[value("arguments")] }, "", ("", ""), run)
}

/// The arguments of a [`helper`].
pub(crate) fn arguments<'a>(call: &'a Call) -> &'a [Value] {
    call[0].items().unwrap_or_default()
}

/// `ZZ/p`, from p.
pub(super) static PRIME_FIELD: Builtin =
    helper("ZZ/p", |call| Ok(field(&format!("ZZ/{}", arguments(call)[0].to_integer()?))?.into()));

/// `GF(q)`, from q.
pub(super) static FINITE_FIELD: Builtin =
    helper("GF(q)", |call| Ok(field(&format!("GF({})", arguments(call)[0].to_integer()?))?.into()));

/// The name of a variable, from its stem, its number, and the number at which its range has begun.
pub(super) static NAME: Builtin = helper("x_(n)", |call| {
    let [stem, number, least] = arguments(call) else { return fail("internal error: a name has three parts") };
    let (stem, number, least) = (stem.to_text()?, number.to_integer()?, least.to_integer()?);
    if number < least {
        return fail(format!("there are no variables from {stem}{least} up to the number {number}"));
    }
    Ok(format!("{stem}{number}").into())
});

/// What stands for `..` or `...` among the names of a ring.
pub(super) const DOTS: Value = Value::Boolean(true);

/// A ring, from its field and then its names, between which there may be [`DOTS`].
pub(super) static RING: Builtin = helper("k[x]", |call| {
    let [Value::Text(label), items @ ..] = arguments(call) else {
        return Err(arguments(call)[0]
            .mismatch("a field before these variables")
            .with_help("a ring is written QQ[x,y]; an index is one value, as in xs[1][2] or xs[[1, 2]]"));
    };
    let mut names: Vec<String> = Vec::new();
    let mut items = items.iter();
    while let Some(item) = items.next() {
        if let Value::Text(name) = item {
            names.push(name.to_string());
        } else if let (Some(first), Some(Value::Text(last))) = (names.pop(), items.next()) {
            names.extend(run(&first, last)?);
        } else {
            return fail("dots stand between two variables, as in x0, ..., x4");
        }
        Limit::Variables.check(names.len())?;
    }
    Ok(Ring::new(&field(label)?, names)?.into())
});

/// The label of the field that is written so. One that is only named has characteristic 0, so a name that may stand
/// for another characteristic is refused.
pub(super) fn field(written: &str) -> Result<String> {
    let modulus = written.strip_prefix("ZZ/");
    let order = written.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'));
    let stem = written.trim_end_matches(|c: char| c.is_ascii_digit());
    let subscript = (matches!(stem, "F" | "FF" | "GF") && stem != written).then(|| &written[stem.len()..]);
    if let Some(digits) = modulus.or(order).or(subscript) {
        return match (digits.parse().ok().and_then(prime_power), modulus) {
            (Some((prime, 1)), _) => Ok(format!("ZZ/{prime}")),
            (Some((prime, exponent)), None) => Ok(format!("GF({})", prime.pow(exponent))),
            (_, Some(_)) => {
                fail(format!("{written} is not a field that ssq knows: the modulus must be a prime below 2^32"))
            }
            (_, None) => fail(format!(
                "{written} is not a field that ssq knows: its size must be a power of a prime, below 2^32"
            )),
        };
    }
    let help = "a field is QQ, ZZ/p or GF(q), or only a name such as k, which has characteristic 0";
    let may_be_finite = written.starts_with('Z') || written.starts_with("GF") || matches!(written, "Fp" | "Fq" | "FFp");
    match written {
        "Q" => Ok("QQ".to_owned()),
        // Macaulay2's `CC_53` has a precision, which means nothing here.
        _ if matches!(stem, "CC" | "RR") => Ok(stem.to_owned()),
        "Z" | "ZZ" => {
            Err(Error::new("the coefficients of a ring must be a field, and the integers are none").with_help(help))
        }
        _ if may_be_finite || !is_name(written) || !written.chars().all(char::is_alphabetic) => {
            Err(Error::new(format!("there is no telling which field `{written}` is")).with_help(help))
        }
        _ => Ok(written.to_owned()),
    }
}

/// The prime of which `n` is a power, and the exponent.
fn prime_power(n: u32) -> Option<(u32, u32)> {
    let prime = (2..=n.isqrt()).find(|&divisor| n.is_multiple_of(divisor)).unwrap_or(n);
    let exponent = n.checked_ilog(prime)?;
    (prime.pow(exponent) == n).then_some((prime, exponent))
}

/// The stem of a name, and the number at its end.
pub(super) fn numbered(name: &str) -> Option<(&str, u64)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[stem.len()..];
    (!digits.is_empty()).then(|| (stem, digits.parse().unwrap_or(u64::MAX)))
}

/// The names from `first` to `last`, up or down: one stem with consecutive numbers, or consecutive letters.
fn run(first: &str, last: &str) -> Result<Vec<String>> {
    let between = |from: u64, to: u64| {
        Limit::Variables.check(from.abs_diff(to).saturating_add(1))?;
        Ok::<Vec<u64>, Error>(if from <= to { (from..=to).collect() } else { (to..=from).rev().collect() })
    };
    match (numbered(first).zip(numbered(last)), first.as_bytes(), last.as_bytes()) {
        (Some(((stem, from), (other, to))), ..) if stem == other => {
            Ok(between(from, to)?.iter().map(|i| format!("{stem}{i}")).collect())
        }
        (_, &[from], &[to])
            if from.is_ascii_alphabetic()
                && to.is_ascii_alphabetic()
                && from.is_ascii_lowercase() == to.is_ascii_lowercase() =>
        {
            Ok(between(from.into(), to.into())?.iter().map(|&letter| char::from(letter as u8).to_string()).collect())
        }
        _ => Err(Error::new(format!("no run of variables leads from {first} to {last}"))
            .with_help("a range is x0..x4 or a..d; for x_0..x_n, give n a value first")),
    }
}

/// The exponents of Singular's `x2y`, which it writes if every variable is one letter.
pub(crate) fn short_monomial(name: &str, ring: &Ring) -> Option<Vec<u32>> {
    let variables = ring.variables();
    if variables.iter().any(|variable| variable.len() != 1) {
        return None;
    }
    let (mut exponents, mut rest) = (vec![0u32; variables.len()], name);
    while !rest.is_empty() {
        let position = variables.iter().position(|variable| rest.starts_with(variable.as_str()))?;
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &rest[1..rest.len() - after.len()];
        let exponent = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(u32::MAX) };
        exponents[position] = exponents[position].saturating_add(exponent);
        rest = after;
    }
    Some(exponents)
}
