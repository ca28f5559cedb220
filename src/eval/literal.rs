//! The values of number and ring literals.

use num_bigint::BigInt;
use ssq_core::{Limit, Ring, rational};

use crate::error::{Error, Result, fail};
use crate::syntax::ast::{Argument, Expr, Kind};
use crate::syntax::operator::Operator;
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

pub(super) fn ring(field: &str, items: &[Option<Expr>]) -> Result<Value> {
    let is_prime = |p: u32| p > 1 && (2..=p.isqrt()).all(|divisor| !p.is_multiple_of(divisor));
    let field = match field.strip_prefix("ZZ/").map(|p| p.parse().ok().filter(|&p| is_prime(p))) {
        Some(Some(p)) => format!("ZZ/{p}"),
        Some(None) => {
            return fail(format!("{field} is not a field that ssq knows: the modulus must be a prime below 2^32"));
        }
        None => field.to_owned(),
    };
    let mut names: Vec<String> = Vec::new();
    for (i, item) in items.iter().enumerate() {
        match (item, names.last(), items.get(i + 1)) {
            (Some(item), ..) => names.extend(variables(item).map_err(|error| error.at(&item.span))?),
            (None, Some(first), Some(Some(last))) if let Some(last) = last.as_name() => {
                let run = run(first, last)?;
                names.extend(run[1..].iter().take(run.len().saturating_sub(2)).cloned());
            }
            (None, ..) => return fail("dots stand between two variables, as in x0, ..., x4"),
        }
        Limit::Variables.check(names.len())?;
    }
    Ok(Ring::new(&field, names)?.into())
}

fn variables(item: &Expr) -> Result<Vec<String>> {
    match &item.kind {
        Kind::Name(name) => Ok(vec![name.clone()]),
        Kind::Binary(Operator::Range, ends) if let [Some(first), Some(last)] = ends.each_ref().map(Expr::as_name) => {
            run(first, last)
        }
        Kind::Parentheses(items) | Kind::Set(items) => items.iter().try_fold(Vec::new(), |mut names, item| {
            names.extend(variables(item)?);
            Ok(Limit::Variables.check(names.len()).map(|_| names)?)
        }),
        Kind::Call(callee, arguments)
            if callee.as_name() == Some("reverse")
                && let [Argument { name: None, value }] = arguments.as_slice() =>
        {
            Ok(variables(value)?.into_iter().rev().collect())
        }
        _ => fail("expected a variable, or a range such as x0..x4 or a..d"),
    }
}

/// The names from `first` to `last`, up or down: one stem with consecutive numbers, or consecutive letters.
fn run(first: &str, last: &str) -> Result<Vec<String>> {
    fn numbered(name: &str) -> Option<(&str, u64)> {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &name[stem.len()..];
        (!digits.is_empty()).then(|| (stem, digits.parse().unwrap_or(u64::MAX)))
    }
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
            .with_help("a range is x0..x4 or a..d; for x0..xn with a computed n, write PP(n)")),
    }
}
