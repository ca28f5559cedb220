//! Lists, sets and records.

use crate::error::Result;
use crate::eval::parameter::{FIELDS, several, value};
use crate::eval::{Builtin, Call};
use crate::query::{Goal, Primitive, Query};
use crate::value::{Kind, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "list",
        &[value("S")],
        "The elements as a list, in their order.",
        ("list({3, 1, 2})", "[1, 2, 3]"),
        |call| Query::of(&call[0])?.listed().collect(),
    ),
    Builtin::new("set", &[value("S")], "The set of the elements.", ("set([3, 1, 3])", "{1, 3}"), |call| {
        as_set(&call[0])
    })
    .runs(|_| Some(Goal::Distinct)),
    Builtin::new(
        "reverse",
        &[value("S")],
        "The list of the elements, last first.",
        ("reverse(1..3)", "[3, 2, 1]"),
        |call| Value::list(call[0].to_items()?.into_owned().into_iter().rev()),
    ),
    Builtin::new(
        "union",
        &[value("S"), value("T"), several("more")],
        "The elements of any of the sets.",
        ("union({1, 2}, {2, 3}, {5})", "{1, 2, 3, 5}"),
        |call| call.values[1..].iter().try_fold(call[0].clone(), |so_far, next| union(&so_far, next)),
    )
    .lazy(),
    Builtin::new(
        "intersect",
        &[value("S"), value("T"), several("more")],
        "The elements of all the sets, or the intersection of ideals.",
        ("intersect(ideal(x0), (x1, x2))", "ideal(x0*x1, x0*x2)"),
        |call| {
            let of_ideals = are_ideals(call);
            call.values[1..].iter().try_fold(call[0].clone(), |so_far, next| match (so_far.items(), next.items()) {
                _ if of_ideals => Ok(so_far.to_ideal()?.intersection(&*next.to_ideal()?)?.into()),
                // Only one of the two is gone through, so it had better be the one in memory.
                (None, Some(_)) => among(next, &so_far, true),
                _ => among(&so_far, next, true),
            })
        },
    )
    .lazy(),
    Builtin::new(
        "difference",
        &[value("S"), value("T")],
        "The elements of S that are not in T.",
        ("difference(enumerate(3z + 1), almost_lex(3z + 1))", "{ideal(x0^2, x0*x1, x1^2)}"),
        |call| among(&call[0], &call[1], false),
    )
    .lazy(),
    Builtin::new(
        "is_subset",
        &[value("S"), value("T")],
        "Whether one set, or one ideal, lies in another.",
        ("is_subset(almost_lex(8), enumerate(8))", "true"),
        |call| {
            Ok(if are_ideals(call) {
                call[0].to_ideal()?.is_subset(&*call[1].to_ideal()?)?
            } else {
                call[0].is_subset(&call[1])?
            }
            .into())
        },
    )
    .computes(Primitive::IsSubset),
    Builtin::new(
        "record",
        &[FIELDS],
        "A record with these fields. A list of records prints as a table.",
        ("record(reg = 3).reg", "3"),
        |call| Value::record(call.names.clone(), std::mem::take(&mut call.values)),
    )
    .lazy(),
];

fn are_ideals(call: &Call) -> bool {
    call.values.iter().any(|value| matches!(value, Value::Ideal(_) | Value::Monomial(_)))
}

fn as_set(value: &Value) -> Result<Value> {
    match value {
        _ if value.kind() == Some(Kind::Set) => Ok(value.clone()),
        Value::Lazy(_) => Query::of(value)?.distinct(),
        _ => value.to_set(),
    }
}

fn union(first: &Value, second: &Value) -> Result<Value> {
    let (s, t) = (as_set(first)?, as_set(second)?);
    match s.items().zip(t.items()) {
        Some((s, t)) => Value::set([s, t].concat()),
        None => Ok(Query::union([(Query::of(&s)?, s), (Query::of(&t)?, t)])?.into()),
    }
}

/// The elements of `first` that are in `second`, or with `wanted` false, those that are not.
fn among(first: &Value, second: &Value, wanted: bool) -> Result<Value> {
    let set = as_set(first)?;
    Query::of(&set)?.among((Query::of(second)?, second.clone()), wanted)?.like(&set)
}
