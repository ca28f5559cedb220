//! Hilbert data of ideals and of series, and the ideals that have given data.

use std::borrow::Cow;

use num_rational::BigRational;
use num_traits::One;
use ssq_core::{Polynomial, Series, is_hilbert_function, macaulay_bound, rational};

use super::polynomials::holds;
use crate::error::{Error, Result, fail};
use crate::eval::{Builtin, Call, Role};
use crate::query::Shape;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "hilbert_function(I, d)",
        "The dimension of R/I in degree d, or the coefficient of t^d in a series.",
        ("[hilbert_function(borel(x1^2), d) for d in 0..3]", "[1, 4, 7, 10]"),
        |call| match &call[0] {
            Value::Series(series) => Ok(series.coefficient(&call[1].to_integer()?)?.into()),
            other => Ok(other.to_ideal()?.hilbert_function(&call[1].to_integer()?)?.into()),
        },
    )
    .shaped(|arguments| match arguments {
        [Shape::Ideal(_), Shape::Constant(Value::Integer(degree))] => Some(Shape::HilbertFunction(*degree)),
        _ => None,
    }),
    Builtin::new(
        "hilbert_polynomial(I)",
        "The Hilbert polynomial of R/I, or of a series.",
        ("hilbert_polynomial(borel(x1^2))", "3*z + 1"),
        |call| Ok(series(call)?.polynomial()?.into()),
    )
    .role(Role::Common),
    Builtin::new(
        "hilbert_series(I)",
        "The Hilbert series of R/I. It prints in lowest terms.",
        ("hilbert_series(borel(x1^2))", "(1 + 2*t)/(1-t)^2"),
        |call| Ok(series(call)?.into_owned().into()),
    )
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::HilbertSeries)),
    Builtin::new(
        "hilbert_numerator(I)",
        "The numerator of the Hilbert series of R/I over (1-t)^(n+1).",
        ("hilbert_numerator(borel(x1^2))", "2*z^3 - 3*z^2 + 1"),
        |call| Ok(call[0].to_ideal()?.hilbert_series()?.parts().0.clone().into()),
    ),
    Builtin::new("dim(I)", "The Krull dimension of R/I; -1 for the unit ideal.", ("dim(borel(x1^2))", "2"), |call| {
        Ok(series(call)?.dimension_and_degree()?.0.map_or(-1, |dimension| dimension.max(0)).into())
    })
    .role(Role::Common),
    Builtin::new(
        "degree(x)",
        "The multiplicity of R/I or of a series, or the degree of a monomial or a polynomial.",
        ("[degree(borel(x1^2)), degree(x0^2*x1), degree(3z + 1)]", "[3, 3, 1]"),
        degree,
    )
    .role(Role::Common),
    Builtin::new(
        "genus(I)",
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
    .role(Role::Common),
    Builtin::new(
        "series(values, p)",
        "The series with these first coefficients, and from there on the values of p.",
        ("series([1, 3], 3z + 1)", "(1 + t + 2*t^2 - t^3)/(1-t)^2"),
        |call| {
            Ok(Series::from_values(
                &call[0].to_items()?.iter().map(Value::to_number).collect::<Result<Vec<_>>>()?,
                &*call[1].to_polynomial()?,
            )?
            .into())
        },
    ),
    Builtin::new(
        "lexideal(p, R?)",
        "The lexicographic ideal of a Hilbert polynomial. Given a series, the lexsegment ideal with that Hilbert \
         series, which need not be saturated.",
        ("lexideal(3z + 1)", "ideal(x0, x1^4, x1^3*x2)"),
        |call| match &call[0] {
            Value::Series(series) => Ok(series.lex_ideal(&call.ring(1)?)?.into()),
            other => Ok(other.to_hilbert_polynomial()?.lex_ideal(&call.ring(1)?)?.into()),
        },
    ),
    Builtin::new(
        "almost_lexideal(H, R?)",
        "The almost lexsegment ideal with the Hilbert series H.",
        ("almost_lexideal((1 + 2t)/(1-t)^2)", "ideal(x0^2, x0*x1, x0*x2, x1^3)"),
        |call| {
            let Value::Series(series) = &call[0] else { return Err(call[0].mismatch("a series")) };
            Ok(series.almost_lex_ideal(&call.ring(1)?)?.into())
        },
    ),
    Builtin::new(
        "is_hilbert_function(values)",
        "Whether some standard graded algebra has these first values, by Macaulay's theorem.",
        ("is_hilbert_function([1, 3, 5, 8])", "false"),
        |call| {
            if let Value::Series(series) = &call[0] {
                return holds(series.require_hilbert());
            }
            let values = call[0].to_items()?.iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
            let integers: Vec<_> =
                values.iter().filter(|value| value.is_integer()).map(|value| value.numer().clone()).collect();
            Ok((integers.len() == values.len() && is_hilbert_function(&integers)?).into())
        },
    ),
    Builtin::new(
        "macaulay_bound(h, d)",
        "The largest value in degree d + 1 of a Hilbert function with the value h in degree d.",
        ("macaulay_bound(5, 2)", "7"),
        |call| Ok(macaulay_bound(&call[0].to_integer()?, &call[1].to_integer()?)?.into()),
    ),
];

fn series<'a>(call: &'a Call) -> Result<Cow<'a, Series>> {
    match &call[0] {
        Value::Series(series) => Ok(Cow::Borrowed(series)),
        other => Ok(Cow::Owned(other.to_ideal()?.hilbert_series()?)),
    }
}

fn degree(call: &mut Call) -> Result<Value> {
    match &call[0] {
        Value::Monomial(u) => Ok(u.degree().into()),
        other if let Some(p) = other.polynomial() => {
            p.degree().map(Value::from).ok_or_else(|| Error::new("zero has no degree"))
        }
        _ => Ok(series(call)?.dimension_and_degree()?.1.into()),
    }
}
