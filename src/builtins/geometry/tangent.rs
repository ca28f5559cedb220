//! Reads the arguments of `tangent_dim` and `tangent_weights`.

use num_traits::{Signed, ToPrimitive};
use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{Ideal, TangentSpace};

use crate::error::{Error, Result};
use crate::eval::Call;
use crate::value::{Kind, Value};

pub(super) fn dimension(call: &mut Call) -> Result<Value> {
    Ok(space(call, &ideals(&call[0])?)?.dimension().map_err(|error| explained(error, call))?.into())
}

pub(super) fn weights(call: &mut Call) -> Result<Value> {
    let ideals = ideals(&call[0])?;
    let weights = space(call, &ideals)?.weights().map_err(|error| explained(error, call))?;
    let (rows, mut lists) = (weights.chunks_exact(ideals[0].ring().variables().len()), Vec::new());
    reserve_in(&mut lists, rows.len())?;
    // The copies of a weight share one list.
    let (mut previous, mut list): (&[i64], _) = (&[], Value::Nothing);
    for row in rows {
        if row != previous {
            poll()?;
            (previous, list) = (row, Value::list(row.iter().copied())?);
        }
        lists.push(list.clone());
    }
    Value::collection(Kind::List, lists)
}

/// A list that is no chain may have been meant as several ideals.
fn explained(error: ssq_core::Error, call: &Call) -> Error {
    match error {
        ssq_core::Error::Domain(_) if is_chain(&call[0]) => Error::from(error).with_help(
            "a list is one point of a nested Hilbert scheme; for each of its ideals alone, use map or select",
        ),
        other => other.into(),
    }
}

/// A set has no order, so it is a chain only as it was typed in braces.
fn is_chain(value: &Value) -> bool {
    value.kind() == Some(Kind::List) || value.is_typed_set()
}

/// One ideal, or those of a chain.
fn ideals(value: &Value) -> Result<Vec<Ideal>> {
    if !is_chain(value) {
        return Ok(vec![value.to_ideal()?.into_owned()]);
    }
    let member = |entry: &Value| match entry {
        Value::Monomial(_) => Err(entry
            .mismatch("an ideal of a chain")
            .with_help("for the ideal that a list generates, write ideal(...)")),
        _ => Ok(entry.to_ideal()?.into_owned()),
    };
    value.to_sequence()?.iter().map(member).collect()
}

fn space<'a>(call: &Call, ideals: &'a [Ideal]) -> Result<TangentSpace<'a>> {
    match (is_chain(&call[0]), call.values.get(1)) {
        (true, None) => Ok(TangentSpace::nested(ideals)),
        (true, Some(_)) => Err(Error::new("a chain takes no degree")
            .with_help("its weights of degree d are filter(tangent_weights(chain), sum(it) == d)")),
        (false, None) => Ok(TangentSpace::at(&ideals[0])),
        (false, Some(degree)) => {
            // A degree that outgrows a word is as far past every limit as the last that fits.
            let degree = degree.to_integer()?;
            let degree = degree.to_i64().unwrap_or(if degree.is_negative() { i64::MIN } else { i64::MAX });
            Ok(TangentSpace::in_degree(&ideals[0], degree))
        }
    }
}
