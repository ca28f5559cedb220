//! Stable ideals, whose minimal free resolutions are known.

use num_bigint::BigInt;
use num_traits::Zero;
use ssq_core::runtime::reserve;
use ssq_core::{Measure, StableIdeal};

use crate::error::{Error, Result};
use crate::eval::{Builtin, Call};
use crate::query::Shape;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "betti(I, i?, j?)",
        "The total Betti numbers of the ideal I, a vector that reads 0 past its end. With i and j, the number of \
         i-th syzygies of total degree j.",
        ("[betti(borel(x1^2)), betti(borel(x1^2), 1, 3)]", "[[3, 2], 2]"),
        betti,
    )
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::Betti)),
    Builtin::new(
        "betti_table(I)",
        "The graded Betti numbers as a string, laid out as Macaulay2 prints `betti res module I`.",
        ("betti_table(borel(x1^2))", r#""       0 1\ntotal: 3 2\n    2: 3 2""#),
        |call| table(&call[0].to_stable()?),
    ),
    Builtin::new(
        "reg(I)",
        "The Castelnuovo-Mumford regularity of I: the largest degree of a generator.",
        ("reg(lexideal(3z + 1))", "4"),
        |call| Ok(call[0].to_stable()?.regularity()?.into()),
    )
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::Measure(Measure::Regularity))),
    Builtin::new("pdim(I)", "The projective dimension of R/I.", ("pdim(borel(x1^2))", "2"), |call| {
        Ok(call[0].to_stable()?.projective_dimension()?.into())
    })
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::ProjectiveDimension)),
];

fn betti(call: &mut Call) -> Result<Value> {
    let ideal = call[0].to_stable()?;
    match &call.values[1..] {
        [] => Ok(Value::betti_of(&ideal)),
        [i, j] => {
            let (i, j, rows) = (i.to_integer()?, j.to_integer()?, ideal.betti_rows()?);
            let entry = || rows.get(&u64::try_from(j - &i).ok()?)?.get(usize::try_from(&i).ok()?).cloned();
            Ok(entry().unwrap_or_default().into())
        }
        _ => Err(Error::new("betti takes an ideal alone, or an ideal with both i and j")
            .with_help("one total Betti number is betti(I)[i]")),
    }
}

fn table(ideal: &StableIdeal) -> Result<Value> {
    let (rows, totals) = (ideal.betti_rows()?, ideal.betti());
    let widths: Vec<usize> =
        (0..).zip(&totals).map(|(i, total): (usize, _)| i.to_string().len().max(total.to_string().len())).collect();
    let degrees = rows.keys().next().zip(rows.keys().next_back()).map_or(0..0, |(first, last)| *first..last + 1);
    let margin = format!("{}:", degrees.end.saturating_sub(1)).len().max("total:".len());
    reserve(
        ((degrees.end - degrees.start) as usize)
            .saturating_mul(3 * (32 + margin + widths.len() + widths.iter().sum::<usize>())),
    )?;
    let line = |label: &str, cell: &dyn Fn(usize) -> String| {
        widths
            .iter()
            .enumerate()
            .fold(format!("{label:>margin$}"), |line, (i, width)| line + &format!(" {:>width$}", cell(i)))
    };
    let entry = |row: Option<&Vec<BigInt>>, i: usize| {
        row.and_then(|row| row.get(i)).filter(|b| !b.is_zero()).map_or_else(|| ".".to_owned(), BigInt::to_string)
    };
    let mut lines = vec![line("", &|i| i.to_string()), line("total:", &|i| totals[i].to_string())];
    lines.extend(degrees.map(|d| line(&format!("{d}:"), &|i| entry(rows.get(&d), i))));
    Ok(Value::report(&lines.join("\n")))
}
