//! The operators on values.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use ssq_core::runtime::reserve;
use ssq_core::{Ideal, Limit, Polynomial, Series, rational};

use super::compare::{at_most, equal, facing};
use super::letter::common_letter;
use super::range::range;
use super::types::{Kind, Value};
use super::univariate::Univariate;
use crate::error::{Error, NOT_MONOMIAL, Result, fail};
use crate::syntax::operator::Operator;

/// The result on words, if it is an integer that fits one.
#[inline]
pub(crate) fn small(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => (a.checked_rem(b)? == 0).then(|| a / b),
        Operator::Remainder => match (u32::try_from(a), u32::try_from(b)) {
            (Ok(a), Ok(b)) => a.checked_rem(b).map(i64::from),
            _ => a.checked_rem_euclid(b),
        },
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

#[inline]
pub(crate) fn small_comparison(operator: Operator, a: i64, b: i64) -> Option<bool> {
    match operator {
        Operator::Equal => Some(a == b),
        Operator::Unequal => Some(a != b),
        Operator::Less => Some(a < b),
        Operator::AtMost => Some(a <= b),
        Operator::Greater => Some(a > b),
        Operator::AtLeast => Some(a >= b),
        _ => None,
    }
}

/// The value of an operator on two words, if it is a word or a truth value.
#[inline]
pub(crate) fn on_words(operator: Operator, a: i64, b: i64) -> Option<Value> {
    small(operator, a, b).map(Value::Integer).or_else(|| small_comparison(operator, a, b).map(Value::Boolean))
}

pub(crate) fn negate(value: Value) -> Result<Value> {
    match &value {
        Value::Series(series) => Ok(Value::from(series.negated()).in_variable_of(&value)),
        _ if value.series().is_some() => binary(Operator::Subtract, Value::Integer(0), &value),
        _ if value.kind() == Some(Kind::List) => {
            Value::list(value.to_items()?.iter().cloned().map(negate).collect::<Result<Vec<_>>>()?)
        }
        _ => fail(format!("cannot negate {}", value.described())),
    }
}

pub(crate) fn binary(operator: Operator, a: Value, b: &Value) -> Result<Value> {
    if let (Value::Integer(a), Value::Integer(b)) = (&a, b)
        && let Some(result) = on_words(operator, *a, *b)
    {
        return Ok(result);
    }
    Ok(match operator {
        Operator::Or => a.to_boolean()? || b.to_boolean()?,
        Operator::And => a.to_boolean()? && b.to_boolean()?,
        Operator::Equal => equal(&a, b)?,
        Operator::Unequal => !equal(&a, b)?,
        Operator::Less => at_most(&a, b)? && !equal(&a, b)?,
        Operator::AtMost => at_most(&a, b)?,
        Operator::Greater => at_most(b, &a)? && !equal(&a, b)?,
        Operator::AtLeast => at_most(b, &a)?,
        Operator::In => b.contains(&a)?,
        Operator::NotIn => !b.contains(&a)?,
        Operator::Range => return range(&a, b),
        Operator::Remainder => return remainder(&a.to_integer()?, &b.to_integer()?),
        Operator::Power => return Ok(power(&a, b)?.in_variable_of(&a)),
        _ => return combine(operator, a, b),
    }
    .into())
}

/// It is never negative, as in Macaulay2.
fn remainder(a: &BigInt, b: &BigInt) -> Result<Value> {
    if b.is_zero() { fail("division by zero") } else { Ok(a.mod_floor(&b.abs()).into()) }
}

fn power(base: &Value, exponent: &Value) -> Result<Value> {
    let k = exponent.to_integer()?;
    match base {
        Value::Integer(_) | Value::Rational(_) => Ok(rational::power(&base.to_number()?, &k)?.into()),
        Value::Polynomial(_) if k.is_negative() => {
            combine(Operator::Divide, Value::Integer(1), &power(base, &(-k).into())?)
        }
        Value::Polynomial(p) if k.is_zero() && p.degree() == Some(1) && reciprocal(p)?.is_some() => {
            let one = Univariate::from(Polynomial::from_coefficients(&[1]));
            Ok(Value::Polynomial(Arc::new(Univariate { is_denominator: true, ..one })))
        }
        Value::Polynomial(p) => Ok(match p.as_constant() {
            Some(c) => Polynomial::term(rational::power(&c, &k)?, 0),
            None => p.power(exponent.to_size()?)?,
        }
        .into()),
        Value::Monomial(u) => Ok(u.power(exponent.to_size()?)?.into()),
        Value::Ideal(ideal) => Ok(ideal.power(exponent.to_size()?)?.into()),
        Value::Series(series) => {
            let (k, (numerator, power)) = (exponent.to_size()?, series.parts());
            let power = Limit::Dimension.check((power as u64).saturating_mul(k))?;
            Ok(Series::new(numerator.power(k)?, power as usize)?.into())
        }
        other => fail(format!("cannot raise {} to a power", other.described())),
    }
}

/// `+`, `-`, `*` and `/`.
fn combine(operator: Operator, a: Value, b: &Value) -> Result<Value> {
    use Operator::{Add, Divide, Multiply, Subtract};
    use Value::{Ideal as I, Integer as N, Monomial as M, Rational as Q, Text as T};
    let result = match (operator, &a, b) {
        (_, N(_) | Q(_), N(_) | Q(_)) => numbers(operator, &a.to_number()?, &b.to_number()?)?.into(),
        (Multiply, M(u), M(v)) => u.multiply(v)?.into(),
        (Divide, M(u), M(v)) => u.divide(v)?.into(),
        (Multiply | Divide, M(_), N(1)) => a,
        (Multiply, N(1), M(_)) => b.clone(),
        (_, M(u), _) if u.degree() == 0 && b.number().is_some() => combine(operator, N(1), b)?,
        (_, _, M(v)) if v.degree() == 0 && a.number().is_some() => combine(operator, a, &N(1))?,
        (Add, I(_), I(_) | M(_)) | (Add, M(_), I(_)) => a.to_ideal()?.sum(&*b.to_ideal()?)?.into(),
        (Multiply, I(_), I(_) | M(_)) | (Multiply, M(_), I(_)) => {
            Ideal::product(&*a.to_ideal()?, &*b.to_ideal()?)?.into()
        }
        (Add, T(_), _) | (Add, _, T(_)) if a.kind().is_none() && b.kind().is_none() => {
            let parts = [a.shown()?, b.shown()?];
            reserve(2 * (parts[0].len() + parts[1].len()))?;
            parts.concat().into()
        }
        (Add | Subtract, ..) if a.kind() == Some(Kind::List) && b.kind() == Some(Kind::List) => {
            vectors(operator, &a, b)?
        }
        (Multiply, _, N(_) | Q(_)) if a.kind() == Some(Kind::List) => scaled(&a, b)?,
        (Multiply, N(_) | Q(_), _) if b.kind() == Some(Kind::List) => scaled(b, &a)?,
        _ if a.is_univariate() && b.is_univariate() => {
            let letter = common_letter(&a, b)?;
            univariate(operator, a, b)?.with_letter(letter)
        }
        _ => return Err(unsupported(operator, &a, b)),
    };
    Ok(result)
}

/// Arithmetic on numbers, polynomials and series, of which at least one is no number.
fn univariate(operator: Operator, a: Value, b: &Value) -> Result<Value> {
    let is_denominator = matches!(b, Value::Polynomial(q) if q.is_denominator) && operator == Operator::Divide;
    let is_series = is_denominator || matches!(a, Value::Series(_)) || matches!(b, Value::Series(_));
    if is_series && let Some((a, b)) = a.series().zip(b.series()) {
        return Ok(series(operator, &a, &b)?.into());
    }
    let p = match a {
        Value::Polynomial(p) => Arc::unwrap_or_clone(p).value,
        other => other.to_polynomial().map(Cow::into_owned)?,
    };
    polynomials(operator, p, &*b.to_polynomial()?)
}

/// `base^-k`. A power of 1 - t makes a series in this way even where k is 0.
pub(crate) fn inverse_power(base: Value, exponent: &Value) -> Result<Value> {
    match binary(Operator::Power, base, exponent)? {
        Value::Polynomial(one) if one.is_denominator => {
            combine(Operator::Divide, Value::Integer(1), &Value::Polynomial(one))
        }
        power => Ok(power),
    }
}

fn unsupported(operator: Operator, a: &Value, b: &Value) -> Error {
    let error = Error::new(format!("cannot apply `{}` to {} and {}", operator.symbol(), a.described(), b.described()));
    match (a, b) {
        (Value::Ring(_), _) if operator == Operator::Divide => Error::quotient_ring(),
        (Value::Ring(_), _) | (_, Value::Ring(_)) if operator == Operator::Multiply => {
            error.with_help("an ideal knows its ring: write ideal(x^2, y)")
        }
        (Value::Parametric(_), _) | (_, Value::Parametric(_)) => {
            error.with_help("these polynomials have no arithmetic here: save them as .m2 or .sing, and go on there")
        }
        (Value::Monomial(_), _) | (_, Value::Monomial(_)) => error.with_help(NOT_MONOMIAL),
        _ if a.kind() == Some(Kind::Set) => error.with_help("on sets, use union, intersect and difference"),
        _ => error,
    }
}

fn numbers(operator: Operator, a: &BigRational, b: &BigRational) -> ssq_core::Result<BigRational> {
    match operator {
        Operator::Add => rational::add(a, b),
        Operator::Subtract => rational::add(a, &-b),
        Operator::Multiply => rational::multiply(a, b),
        _ => rational::divide(a, b),
    }
}

/// Componentwise, as in Macaulay2.
fn vectors(operator: Operator, a: &Value, b: &Value) -> Result<Value> {
    let pairs = facing(a, b)?.ok_or_else(|| {
        Error::new(format!("`{}` is componentwise, and these lists differ in length", operator.symbol()))
    })?;
    let entries = pairs.into_iter().map(|(a, b)| binary(operator, a, &b)).collect::<Result<Vec<_>>>()?;
    if matches!((a, b), (Value::Betti(_), Value::Betti(_))) { Ok(Value::betti(entries)) } else { Value::list(entries) }
}

fn scaled(vector: &Value, factor: &Value) -> Result<Value> {
    let entries = vector
        .to_items()?
        .iter()
        .map(|entry| binary(Operator::Multiply, entry.clone(), factor))
        .collect::<Result<Vec<_>>>()?;
    if matches!(vector, Value::Betti(_)) { Ok(Value::betti(entries)) } else { Value::list(entries) }
}

fn polynomials(operator: Operator, p: Polynomial, q: &Polynomial) -> Result<Value> {
    Ok(match operator {
        Operator::Add => p.plus(q)?,
        Operator::Subtract => p.plus(&q.negated())?,
        Operator::Multiply => p.times(q)?,
        _ => match reciprocal(q)? {
            Some((scale, 0)) => p.times(&scale)?,
            Some((scale, power)) => return Ok(Series::new(p.times(&scale)?, power)?.into()),
            None => p.divided(q)?.ok_or_else(not_a_denominator)?,
        },
    }
    .into())
}

fn series(operator: Operator, a: &Series, b: &Series) -> Result<Series> {
    Ok(match operator {
        Operator::Add => a.plus(b)?,
        Operator::Subtract => a.plus(&b.negated())?,
        Operator::Multiply => a.times(b)?,
        _ => {
            let (scale, power) = reciprocal(b.parts().0)?.ok_or_else(not_a_denominator)?;
            a.times(&Series::new(scale.times(&one_minus_t(b.parts().1 as u64)?)?, power)?)?
        }
    })
}

fn one_minus_t(power: u64) -> ssq_core::Result<Polynomial> {
    Polynomial::from_coefficients(&[1, -1]).power(power)
}

/// For q = c (1-t)^k, the constant 1/c and k.
fn reciprocal(q: &Polynomial) -> Result<Option<(Polynomial, usize)>> {
    let (Some((0, c)), Some(k)) = (q.terms().next(), q.degree()) else {
        return if q.degree().is_none() { fail("division by zero") } else { Ok(None) };
    };
    let scale = Polynomial::term(rational::divide(&BigRational::one(), c)?, 0);
    Ok((q.terms().len() as u64 == k + 1 && q.times(&scale)? == one_minus_t(k)?).then_some((scale, k as usize)))
}

fn not_a_denominator() -> Error {
    Error::new("this division leaves a remainder, and the divisor is no power of 1 - t")
}
