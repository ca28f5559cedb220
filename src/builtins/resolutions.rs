//! Minimal free resolutions of monomial ideals, in the characteristic of each ideal's own ring.

use std::borrow::Cow;

use num_traits::ToPrimitive;
use ssq_core::runtime::{poll, reserve};
use ssq_core::{BettiNumber, BettiTable, Measure};

use crate::error::{Error, Result};
use crate::eval::parameter::{optional, value};
use crate::eval::{Builtin, Call};
use crate::query::{Primitive, Reads, Shape};
use crate::value::{Names, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "betti",
        &[value("I"), optional("i"), optional("j")],
        "The total Betti numbers of the ideal I, a vector that reads 0 past its end. With i and j, the number of \
         i-th syzygies of total degree j.",
        ("[betti(borel(x1^2)), betti(borel(x1^2), 1, 3)]", "[[3, 2], 2]"),
        betti,
    )
    .reads(Reads::GradedBetti)
    .computes(Primitive::GradedBetti)
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::Betti)),
    Builtin::new(
        "betti_table",
        &[value("I")],
        "The graded Betti numbers as a string, laid out as Macaulay2 prints `betti res module I`.",
        ("betti_table(borel(x1^2))", r#""       0 1\ntotal: 3 2\n    2: 3 2""#),
        |call| laid_out(&call[0].to_ideal()?.betti_table()?),
    )
    .reads(Reads::GradedBetti),
    Builtin::new(
        "graded_betti",
        &[value("I")],
        "The graded Betti numbers that are not zero, as records of `i`, `j` and `betti`, sorted by i and then j.",
        ("[[b.i, b.j, b.betti] for b in graded_betti((x0^2, x1^3))]", "[[0, 2, 1], [0, 3, 1], [1, 5, 1]]"),
        |call| records(call[0].to_ideal()?.betti_table()?.numbers().iter()),
    )
    .reads(Reads::GradedBetti),
    Builtin::new(
        "extremal_betti",
        &[value("I")],
        "The records of `graded_betti` at the corners of the table: those with no other at i' >= i and \
         j' - i' >= j - i.",
        ("[[b.i, b.j, b.betti] for b in extremal_betti((x0^2, x0*x1, x0*x2, x1^3))]", "[[1, 4, 1], [2, 4, 1]]"),
        |call| records(call[0].to_ideal()?.betti_table()?.extremal().into_iter()),
    )
    .reads(Reads::GradedBetti),
    Builtin::new(
        "reg",
        &[value("I")],
        "The Castelnuovo-Mumford regularity of I. For a stable ideal it is the largest degree of a generator.",
        ("[reg(lexideal(3z + 1)), reg((x0^2, x1^3))]", "[4, 4]"),
        |call| Ok(call[0].to_ideal()?.regularity()?.into()),
    )
    .reads(Reads::GradedBetti)
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::Measure(Measure::Regularity))),
    Builtin::new("pdim", &[value("I")], "The projective dimension of R/I.", ("pdim(borel(x1^2))", "2"), |call| {
        Ok(call[0].to_ideal()?.projective_dimension()?.into())
    })
    .reads(Reads::GradedBetti)
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::ProjectiveDimension)),
];

fn betti(call: &mut Call) -> Result<Value> {
    let ideal = call[0].to_ideal()?;
    match &call.values[1..] {
        [] if ideal.is_stable()? => Ok(Value::betti_of(&ideal.to_stable()?)),
        [] => Ok(Value::betti(ideal.betti_table()?.totals())),
        [i, j] => match (index(i)?.and_then(|i| i.to_usize()), index(j)?) {
            (Some(i), Some(j)) => Ok(ideal.betti_number(i, j)?.into()),
            _ => Ok(Value::Integer(0)),
        },
        _ => Err(Error::new("betti takes an ideal alone, or an ideal with both i and j")
            .with_help("one total Betti number is betti(I)[i]")),
    }
}

/// An index into a Betti table, or `None` for an integer that lies outside every table.
fn index(value: &Value) -> Result<Option<u64>> {
    if let Value::Integer(small) = value { Ok(small.to_u64()) } else { Ok(value.to_integer()?.to_u64()) }
}

fn records<'a>(numbers: impl ExactSizeIterator<Item = &'a BettiNumber>) -> Result<Value> {
    // Each thread has names of its own, so that threads do not contend for one count of references.
    thread_local! {
        static NAMES: Names = ["i", "j", "betti"].into_iter().map(Into::into).collect();
    }
    reserve(numbers.len().saturating_mul(8 * size_of::<Value>()))?;
    let record = |number: &BettiNumber| {
        let count = number.small_count().map_or_else(|| number.count().into(), Value::Integer);
        Value::record(NAMES.with(Names::clone), vec![number.i.into(), number.j.into(), count])
    };
    Value::list(numbers.map(record).collect::<Result<Vec<_>>>()?)
}

fn laid_out(table: &BettiTable) -> Result<Value> {
    let totals: Vec<String> = table.totals().iter().map(ToString::to_string).collect();
    let headings: Vec<String> = (0..totals.len()).map(|i| i.to_string()).collect();
    let widths: Vec<usize> = headings.iter().zip(&totals).map(|(i, total)| i.len().max(total.len())).collect();
    let first_row = table.numbers().iter().map(BettiNumber::row).min().unwrap_or(0);
    let rows = first_row..table.regularity().map_or(0, |last| last + 1);

    let mut digits = itoa::Buffer::new();
    let margin = digits.format(rows.end.saturating_sub(1)).len().max("total".len());
    let line_length = margin + ":\n".len() + widths.len() + widths.iter().sum::<usize>();
    let length = usize::try_from(rows.end - rows.start + 2).unwrap_or(usize::MAX).saturating_mul(line_length);
    reserve(length.saturating_mul(2))?;
    let mut text = String::with_capacity(length);
    push_right_aligned(&mut text, "", margin + ":".len());
    headings.iter().zip(&widths).for_each(|(heading, width)| push_right_aligned(&mut text, heading, width + 1));
    text.push('\n');
    push_right_aligned(&mut text, "total:", margin + ":".len());
    totals.iter().zip(&widths).for_each(|(total, width)| push_right_aligned(&mut text, total, width + 1));

    // Each column holds the numbers that are yet to be written, from the top down.
    let mut columns: Vec<_> = table.numbers().chunk_by(|a, b| a.i == b.i).map(|own| own.iter().peekable()).collect();
    for row in rows {
        poll()?;
        text.push('\n');
        push_right_aligned(&mut text, digits.format(row), margin);
        text.push(':');
        for (column, width) in columns.iter_mut().zip(&widths) {
            let cell: Cow<str> = match column.next_if(|number| number.row() == row) {
                None => ".".into(),
                Some(number) if let Some(small) = number.small_count() => digits.format(small).into(),
                Some(number) => number.count().to_string().into(),
            };
            push_right_aligned(&mut text, &cell, width + 1);
        }
    }
    Ok(Value::report(&text))
}

fn push_right_aligned(text: &mut String, cell: &str, width: usize) {
    text.extend(std::iter::repeat_n(' ', width - cell.len()));
    text.push_str(cell);
}
