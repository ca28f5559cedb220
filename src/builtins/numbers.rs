//! Numbers: rounding, factorials, common divisors and multiples, dot products, and partitions.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use ssq_core::runtime::poll;
use ssq_core::{Limit, Monomial, rational};

use super::partitions::Partitions;
use crate::error::{Result, fail};
use crate::eval::parameter::{several, value};
use crate::eval::{Builtin, Call};
use crate::query::{Primitive, Query};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new("abs", &[value("x")], "The absolute value of a number.", ("abs(-3/2)", "3/2"), |call| {
        Ok(call[0].to_number()?.abs().into())
    })
    .computes(Primitive::Abs),
    Builtin::new("floor", &[value("x")], "The greatest integer that is at most x.", ("floor(-7/2)", "-4"), |call| {
        let (numerator, denominator) = call[0].to_number()?.into_raw();
        Ok(numerator.div_floor(&denominator).into())
    })
    .computes(Primitive::Floor),
    Builtin::new("ceil", &[value("x")], "The least integer that is at least x.", ("ceil(7/2)", "4"), |call| {
        let (numerator, denominator) = call[0].to_number()?.into_raw();
        Ok(numerator.div_ceil(&denominator).into())
    })
    .computes(Primitive::Ceil),
    Builtin::new(
        "factorial",
        &[value("n")],
        "The product of the integers from 1 to n.",
        ("factorial(5)", "120"),
        |call| {
            let n = call[0].to_size()?;
            // n! is at least (n/e)^n, so a number far past the limit is refused before any work.
            Limit::Digits.check((n as f64 * (n as f64 / std::f64::consts::E).log10()).max(0.0) as u64)?;
            Ok(rational::fraction(product_between(1, n + 1)?, BigInt::one())?.into())
        },
    ),
    Builtin::new(
        "gcd",
        &[value("x"), several("more")],
        "The greatest common divisor of integers or of monomials, or of one list of them.",
        ("[gcd(12, 18), gcd(gens(borel(x0*x2)))]", "[6, x0]"),
        |call| common(call, Common::Divisor),
    )
    .computes(Primitive::Gcd),
    Builtin::new(
        "lcm",
        &[value("x"), several("more")],
        "The least common multiple of integers or of monomials, or of one list of them.",
        ("[lcm(4, 6), lcm(x0^2*x1, x1^3)]", "[12, x0^2*x1^3]"),
        |call| common(call, Common::Multiple),
    )
    .computes(Primitive::Lcm),
    Builtin::new(
        "dot",
        &[value("u"), value("v")],
        "The sum of the products of the entries of two lists of one length.",
        ("dot([1, 2, 3], [4, 0, -1])", "1"),
        dot,
    )
    .computes(Primitive::Dot),
    Builtin::new(
        "partitions",
        &[value("n")],
        "The lazy set of the partitions of n, each a descending list.",
        ("partitions(4)", "{[4], [3, 1], [2, 2], [2, 1, 1], [1, 1, 1, 1]}"),
        |call| Ok(Query::of(&Value::Lazy(Arc::new(Partitions::of(call[0].to_size()?)?)))?.into()),
    ),
];

/// The product of the integers from `low` up to `end`, without `end`. Halving keeps the factors of like size.
fn product_between(low: u64, end: u64) -> Result<BigInt> {
    if end - low <= 16 {
        return Ok((low..end).product());
    }
    poll()?;
    let middle = low.midpoint(end);
    Ok(product_between(low, middle)? * product_between(middle, end)?)
}

fn dot(call: &mut Call) -> Result<Value> {
    let (u, v) = (call[0].to_sequence()?, call[1].to_sequence()?);
    if u.len() != v.len() {
        return fail(format!("dot needs lists of one length, and these have the lengths {} and {}", u.len(), v.len()));
    }
    let mut products = u.iter().zip(v.iter()).map(|(a, b)| binary(Operator::Multiply, a.clone(), b));
    let first = products.next().unwrap_or(Ok(Value::Integer(0)))?;
    products.try_fold(first, |sum, product| {
        poll()?;
        binary(Operator::Add, sum, &product?)
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Common {
    Divisor,
    Multiple,
}

fn common(call: &Call, wanted: Common) -> Result<Value> {
    let values = match call.values.as_slice() {
        [list] if list.kind().is_some() => list.to_items()?,
        values => values.into(),
    };
    if let Some(Value::Monomial(first)) = values.iter().find(|value| matches!(value, Value::Monomial(_))) {
        return common_monomial(first, &values, wanted);
    }
    let mut so_far = if wanted == Common::Divisor { BigInt::zero() } else { BigInt::one() };
    for value in values.iter() {
        let next = value.to_integer()?.abs();
        let divisor = euclid(so_far.clone(), next.clone())?;
        so_far = match wanted {
            Common::Multiple if !divisor.is_zero() => {
                rational::fraction(so_far / divisor * next, BigInt::one())?.into_raw().0
            }
            Common::Multiple | Common::Divisor => divisor,
        };
    }
    Ok(so_far.into())
}

/// The greatest common divisor, in steps between which the work can be interrupted.
fn euclid(mut a: BigInt, mut b: BigInt) -> Result<BigInt> {
    while !b.is_zero() {
        poll()?;
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

fn common_monomial(first: &Monomial, values: &[Value], wanted: Common) -> Result<Value> {
    let (ring, mut exponents) = (first.ring(), first.exponents().to_vec());
    for value in values {
        let next = value.to_monomial(Some(ring))?;
        if next.ring() != ring {
            return fail(format!("these belong to different rings: {ring} and {}", next.ring()));
        }
        for (own, &other) in exponents.iter_mut().zip(next.exponents()) {
            *own = if wanted == Common::Divisor { other.min(*own) } else { other.max(*own) };
        }
    }
    Ok(Monomial::new(ring, &exponents)?.into())
}
