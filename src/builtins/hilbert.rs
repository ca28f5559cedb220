//! Hilbert data of ideals and of series, and the ideals that have given data.

use std::borrow::Cow;

use num_rational::BigRational;
use num_traits::One;
use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{Ideal, Polynomial, Series, is_hilbert_function, macaulay_bound, macaulay_representation, rational};

use super::polynomials::holds;
use crate::error::{Error, Result, fail};
use crate::eval::parameter::{RING, value};
use crate::eval::{Builtin, Call, Role};
use crate::query::{Primitive, Reads, Shape};
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "hilbert_function",
        &[value("I"), value("d")],
        "The dimension of R/I in degree d, or the coefficient of t^d in a series. For a list of degrees, a list.",
        ("[hilbert_function(borel(x1^2), 5), hilbert_function(borel(x1^2), 0..3)]", "[16, [1, 4, 7, 10]]"),
        hilbert_function,
    )
    .reads(Reads::HilbertSeries)
    .computes(Primitive::HilbertFunction)
    .shaped(|arguments| {
        let value_in = |degree: &Shape| match degree {
            Shape::Constant(Value::Integer(degree)) => Some(Shape::HilbertFunction(*degree)),
            _ => None,
        };
        let [Shape::Ideal(_), degrees] = arguments else { return None };
        match degrees.entries() {
            Some(degrees) => degrees.iter().map(value_in).collect::<Option<_>>().map(Shape::List),
            None => value_in(degrees),
        }
    }),
    Builtin::new(
        "hilbert_polynomial",
        &[value("I")],
        "The Hilbert polynomial of R/I, or of a series.",
        ("hilbert_polynomial(borel(x1^2))", "3*z + 1"),
        |call| Ok(series(call)?.polynomial()?.into()),
    )
    .reads(Reads::HilbertSeries)
    .role(Role::Common),
    Builtin::new(
        "hilbert_series",
        &[value("I")],
        "The Hilbert series of R/I. It prints in lowest terms.",
        ("hilbert_series(borel(x1^2))", "(1 + 2*t)/(1-t)^2"),
        |call| Ok(series(call)?.into_owned().into()),
    )
    .reads(Reads::HilbertSeries)
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::HilbertSeries)),
    Builtin::new(
        "hilbert_numerator",
        &[value("I")],
        "The numerator of the Hilbert series of R/I over (1-t)^(n+1).",
        ("hilbert_numerator(borel(x1^2))", "2*z^3 - 3*z^2 + 1"),
        |call| Ok(call[0].to_ideal()?.hilbert_series()?.parts().0.clone().into()),
    )
    .reads(Reads::HilbertSeries),
    Builtin::new(
        "h_vector",
        &[value("I")],
        "The coefficients of the numerator of the Hilbert series of R/I, or of a series, in lowest terms.",
        ("h_vector((x0^2, x1^2))", "[1, 2, 1]"),
        h_vector,
    )
    .reads(Reads::HilbertSeries),
    Builtin::new(
        "dim",
        &[value("I")],
        "The Krull dimension of R/I; -1 for the unit ideal.",
        ("dim(borel(x1^2))", "2"),
        |call| match &call[0] {
            Value::Series(series) => Ok(series.dimension_and_degree()?.0.map_or(-1, |order| order.max(0)).into()),
            other => Ok(other.to_ideal()?.dimension()?.map_or(Value::Integer(-1), Value::from)),
        },
    )
    .reads(Reads::HilbertSeries)
    .role(Role::Common),
    Builtin::new(
        "degree",
        &[value("x")],
        "The multiplicity of R/I or of a series, or the degree of a monomial or a polynomial.",
        ("[degree(borel(x1^2)), degree(x0^2*x1), degree(3z + 1)]", "[3, 3, 1]"),
        degree,
    )
    .reads(Reads::HilbertSeries)
    .computes(Primitive::Degree)
    .role(Role::Common),
    Builtin::new(
        "genus",
        &[value("I")],
        "The arithmetic genus (-1)^d (p(0) - 1), where the Hilbert polynomial p has degree d.",
        ("genus(lexideal(4z))", "1"),
        |call| {
            let p = series(call)?.polynomial()?;
            let Some(d) = p.degree() else {
                return fail("the Hilbert polynomial is zero: the empty scheme has no genus");
            };
            let constant = p.compose(&Polynomial::default())?.as_constant().unwrap_or_default();
            let genus = rational::add(&constant, &-BigRational::one())?;
            Ok(if d % 2 == 0 { genus } else { -genus }.into())
        },
    )
    .reads(Reads::HilbertSeries)
    .role(Role::Common),
    Builtin::new(
        "series",
        &[value("values"), value("p")],
        "The series with these first coefficients, and from there on the values of p.",
        ("series([1, 3], 3z + 1)", "(1 + t + 2*t^2 - t^3)/(1-t)^2"),
        |call| Ok(Series::from_values(&numbers(&call[0])?, &*call[1].to_polynomial()?)?.into()),
    ),
    Builtin::new(
        "lexideal",
        &[value("p"), RING],
        "The lexicographic ideal of a Hilbert polynomial. Given a series, an ideal, or a list of values that goes on \
         with zeros, the lexsegment ideal with that Hilbert function, which need not be saturated.",
        ("[lexideal(3z + 1), lexideal([1, 2, 1], PP(1))]", "[ideal(x0, x1^4, x1^3*x2), ideal(x0^2, x0*x1, x1^3)]"),
        lexideal,
    )
    .reads(Reads::HilbertSeries),
    Builtin::new(
        "almost_lexideal",
        &[value("H"), RING],
        "The almost lexsegment ideal with the Hilbert series H.",
        ("almost_lexideal((1 + 2t)/(1-t)^2)", "ideal(x0^2, x0*x1, x0*x2, x1^3)"),
        |call| {
            let Value::Series(series) = &call[0] else { return Err(call[0].mismatch("a series")) };
            Ok(series.almost_lex_ideal(&call.ring(1)?)?.into())
        },
    ),
    Builtin::new(
        "lex_plus_powers",
        &[value("values"), value("powers"), RING],
        "The sum of a lexsegment ideal and of the xi^powers[i], with a Hilbert function that has these values and \
         goes on with zeros. The powers ascend, and there may be fewer than variables.",
        ("lex_plus_powers([1, 2, 2], [2, 3], PP(1))", "ideal(x0^2, x0*x1^2, x1^3)"),
        |call| {
            let values = call[0].to_sequence()?.iter().map(Value::to_integer).collect::<Result<Vec<_>>>()?;
            let powers = call[1].to_sequence()?.iter().map(Value::to_size).collect::<Result<Vec<_>>>()?;
            Ok(Ideal::lex_plus_powers(&call.ring(2)?, &values, &powers)?.into())
        },
    ),
    Builtin::new(
        "is_hilbert_function",
        &[value("values")],
        "Whether some standard graded algebra has these first values, by Macaulay's theorem.",
        ("is_hilbert_function([1, 3, 5, 8])", "false"),
        |call| {
            if let Value::Series(series) = &call[0] {
                return holds(series.require_hilbert());
            }
            let values = numbers(&call[0])?;
            let integers: Vec<_> =
                values.iter().filter(|value| value.is_integer()).map(|value| value.numer().clone()).collect();
            Ok((integers.len() == values.len() && is_hilbert_function(&integers)?).into())
        },
    ),
    Builtin::new(
        "macaulay_bound",
        &[value("h"), value("d")],
        "The largest value in degree d + 1 of a Hilbert function with the value h in degree d.",
        ("macaulay_bound(5, 2)", "7"),
        |call| Ok(macaulay_bound(&call[0].to_integer()?, &call[1].to_integer()?)?.into()),
    ),
    Builtin::new(
        "macaulay_representation",
        &[value("h"), value("d")],
        "The pairs [k, i] for which h is the sum of binomial(k, i), with i = d, d - 1, ..., k falling and k >= i >= 1.",
        ("macaulay_representation(7, 2)", "[[4, 2], [1, 1]]"),
        |call| {
            let pairs = macaulay_representation(&call[0].to_integer()?, &call[1].to_integer()?)?;
            let mut rows = Vec::new();
            reserve_in(&mut rows, pairs.len())?;
            for (k, i) in pairs {
                poll()?;
                rows.push(Value::list([k, i])?);
            }
            Value::list(rows)
        },
    ),
];

fn series<'a>(call: &'a Call) -> Result<Cow<'a, Series>> {
    match &call[0] {
        Value::Series(series) => Ok(Cow::Borrowed(series)),
        other => Ok(Cow::Owned(other.to_ideal()?.hilbert_series()?)),
    }
}

/// A list of numbers, in the order in which they were written.
fn numbers(list: &Value) -> Result<Vec<BigRational>> {
    list.to_sequence()?.iter().map(Value::to_number).collect()
}

fn hilbert_function(call: &mut Call) -> Result<Value> {
    if call[1].kind().is_none() {
        return match &call[0] {
            Value::Series(series) => Ok(series.coefficient(&call[1].to_integer()?)?.into()),
            other => Ok(other.to_ideal()?.hilbert_function(&call[1].to_integer()?)?.into()),
        };
    }
    let (series, degrees) = (series(call)?, call[1].to_sequence()?);
    let mut values: Vec<Value> = Vec::new();
    reserve_in(&mut values, degrees.len())?;
    for degree in degrees.iter() {
        poll()?;
        values.push(series.coefficient(&degree.to_integer()?)?.into());
    }
    Value::list(values)
}

fn h_vector(call: &mut Call) -> Result<Value> {
    let series = series(call)?;
    let dimension = series.dimension_and_degree()?.0.unwrap_or(0).max(0) as usize;
    let numerator = series.numerator_over(dimension)?.unwrap_or_default();
    let length = numerator.degree().map_or(0, |degree| usize::try_from(degree + 1).unwrap_or(usize::MAX));
    let mut coefficients = Vec::new();
    reserve_in(&mut coefficients, length)?;
    coefficients.resize(length, Value::Integer(0));
    numerator.terms().for_each(|(e, c)| coefficients[e as usize] = c.clone().into());
    Value::list(coefficients)
}

/// A number, and a power of a variable `z` or `t`, stand for a polynomial here, and any other monomial for an ideal.
fn lexideal(call: &mut Call) -> Result<Value> {
    let given = &call[0];
    if let Value::Series(series) = given {
        Ok(series.lex_ideal(&call.ring(1)?)?.into())
    } else if given.kind().is_some() {
        let series = Series::from_values(&numbers(given)?, &Polynomial::default())?;
        Ok(series.lex_ideal(&call.ring(1)?)?.into())
    } else if given.polynomial().is_none() && matches!(given, Value::Ideal(_) | Value::Monomial(_) | Value::Record(_)) {
        let ideal = given.to_ideal()?;
        let ring = call.values.get(1).map_or_else(|| Ok(ideal.ring().clone()), Value::to_ring)?;
        Ok(ideal.hilbert_series()?.lex_ideal(&ring)?.into())
    } else {
        Ok(given.to_hilbert_polynomial()?.lex_ideal(&call.ring(1)?)?.into())
    }
}

fn degree(call: &mut Call) -> Result<Value> {
    match &call[0] {
        Value::Monomial(u) => Ok(u.degree().into()),
        Value::Parametric(p) => Ok(p.degree().into()),
        other if let Some(p) = other.polynomial() => {
            p.degree().map(Value::from).ok_or_else(|| Error::new("zero has no degree"))
        }
        _ => Ok(series(call)?.dimension_and_degree()?.1.into()),
    }
}
