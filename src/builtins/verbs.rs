//! The verbs that take keys and conditions, and those that the planner answers without listing.

use std::sync::Arc;

use ssq_core::{Direction, Measure};

use crate::error::{Error, Result, fail};
use crate::eval::parameter::{COLUMNS, CONDITION, KEY, KEYS, OPTIONAL_KEY, named, value};
use crate::eval::{Builtin, Call, Role};
use crate::query::Primitive;
use crate::query::{Goal, Query, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Names, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "filter",
        &[value("S"), CONDITION],
        "The elements that pass: a set from a set, a list from a list.",
        ("enumerate(8) |> filter(reg <= 4) |> count", "5"),
        |call| step(call, |query| query.filter(&call.keys[0], true)),
    ).computes(Primitive::Filter)
    .lazy(),
    Builtin::new(
        "map",
        &[value("S"), KEY],
        "The list of the key's values, duplicates kept.",
        ("enumerate(3z + 1) |> map(reg)", "[2, 3, 4]"),
        |call| step(call, |query| query.map(&call.keys[0])),
    ).computes(Primitive::Map)
    .lazy()
    .shaped(|arguments| arguments.first().cloned()),
    Builtin::new(
        "select",
        &[value("S"), COLUMNS],
        "A table: one record for each element. A column without a name is named by its source text.",
        ("enumerate(2) |> select(reg, b = betti)", "[record(reg = 2, b = [3, 3, 1])]"),
        |call| step(call, |query| query.select(call.names.clone(), &call.keys)),
    )
    .lazy(),
    Builtin::new(
        "count",
        &[value("S")],
        "The number of elements. A family is counted without being listed.",
        ("count(enumerate(100))", "2861893491"),
        |call| Ok(call[0].count()?.into()),
    ).computes(Primitive::Count)
    .runs(|_| Some(Goal::Count))
    .shaped(|arguments| matches!(arguments, [Shape::Betti]).then_some(Shape::ProjectiveDimension)),
    Builtin::new(
        "sum",
        &[value("S"), OPTIONAL_KEY],
        "The sum of the elements or of the key's values; 0 if there are none.",
        ("sum(enumerate(3z + 1), ngens)", "10"),
        |call| Query::of(&call[0])?.sum(call.keys.first()),
    ).role(Role::Summarises).computes(Primitive::Sum)
    .runs(|keys| Some(Goal::Sum(keys.first())))
    .shaped(|arguments| matches!(arguments, [Shape::Betti]).then_some(Shape::Measure(Measure::BettiSum))),
    Builtin::new(
        "any",
        &[value("S"), CONDITION],
        "Whether some element passes. It stops at the first.",
        ("any(enumerate(1000), ngens > 100)", "true"),
        |call| Ok(Query::of(&call[0])?.exists(&call.keys[0], true)?.into()),
    ).computes(Primitive::Any)
    .runs(|keys| Some(Goal::Search("any", Some((&keys[0], true)))))
    .shaped(|arguments| Shape::of_keys(arguments, Operator::Or, false.into())),
    Builtin::new(
        "all",
        &[value("S"), CONDITION],
        "Whether every element passes. It stops at the first that does not.",
        ("all(enumerate(200), reg <= 200)", "true"),
        |call| Ok((!Query::of(&call[0])?.exists(&call.keys[0], false)?).into()),
    ).computes(Primitive::All)
    .runs(|keys| Some(Goal::Search("all", Some((&keys[0], false)))))
    .shaped(|arguments| Shape::of_keys(arguments, Operator::And, true.into())),
    Builtin::new(
        "max",
        &[value("S"), OPTIONAL_KEY],
        "The largest value; for vectors, componentwise. Two values go in a list: `max([a, b])`.",
        ("max(enumerate(31), betti)", "[17, 28, 12]"),
        |call| extreme(call, Direction::Up),
    ).role(Role::Summarises).computes(Primitive::Max)
    .runs(|keys| Some(Goal::Extreme(keys.first(), Direction::Up))),
    Builtin::new(
        "min",
        &[value("S"), OPTIONAL_KEY],
        "The smallest value; for vectors, componentwise.",
        ("min(enumerate(31), reg)", "5"),
        |call| extreme(call, Direction::Down),
    ).role(Role::Summarises).computes(Primitive::Min)
    .runs(|keys| Some(Goal::Extreme(keys.first(), Direction::Down))),
    Builtin::new(
        "maximize",
        &[value("S"), KEY],
        "Every element whose key no other's exceeds. For vectors, that is the Pareto front.",
        ("enumerate(3z + 1) |> maximize(betti)", "{ideal(x0^2, x0*x1, x0*x2, x1^3)}"),
        |call| step(call, |query| query.best(&call.keys[0], Direction::Up)),
    )
    .lazy(),
    Builtin::new(
        "minimize",
        &[value("S"), KEY],
        "Every element whose key no other's undercuts.",
        ("enumerate(3z + 1) |> minimize(reg)", "{ideal(x0^2, x0*x1, x1^2)}"),
        |call| step(call, |query| query.best(&call.keys[0], Direction::Down)),
    )
    .lazy(),
    Builtin::new(
        "tally",
        &[value("S"), COLUMNS],
        "A record for each value of the keys, with the `count` of its elements, sorted by key.",
        ("enumerate(3z + 1) |> tally(ngens)", "[record(ngens = 3, count = 2), record(ngens = 4, count = 1)]"),
        |call| table(&with_column(call.names, "count")?, Query::of(&call[0])?.tally(&call.keys)?),
    )
    .runs(|keys| Some(Goal::Tally(keys))),
    Builtin::new(
        "group",
        &[value("S"), COLUMNS],
        "A record for each value of the keys, with its `members`, sorted by key.",
        ("group([1, 2, 3], odd = it % 2)", "[record(odd = 0, members = [2]), record(odd = 1, members = [1, 3])]"),
        |call| table(&with_column(call.names, "members")?, Query::of(&call[0])?.group(&call.keys)?),
    ).runs(|keys| Some(Goal::Group(keys))),
    Builtin::new(
        "sort",
        &[value("S"), KEYS],
        "The list in ascending order of the keys, or of the elements. It is stable, and orders vectors \
         lexicographically.",
        ("enumerate(3z + 1) |> sort(-reg) |> map(reg)", "[4, 3, 2]"),
        |call| step(call, |query| query.sort(&call.keys)),
    )
    .lazy(),
    Builtin::new(
        "take",
        &[value("S"), value("k")],
        "The first k elements, or all if there are fewer: a set from a set, a list from a list.",
        ("enumerate(1000) |> take(3) |> map(degree)", "[1000, 1000, 1000]"),
        |call| {
            let count = call[1].to_size()?;
            step(call, |query| query.take(count))
        },
    )
    .lazy(),
    Builtin::new(
        "first",
        &[value("S")],
        "The first element.",
        ("first(enumerate(4))", "ideal(x0^2, x0*x1, x0*x2, x1^2, x1*x2, x2^2)"),
        |call| {
            let first =
                if call[0].items().is_some() { call[0].clone() } else { Query::of(&call[0])?.take(1).collect()? };
            first
                .items()
                .and_then(<[Value]>::first)
                .cloned()
                .map_or_else(|| fail("there is no first element: this is empty"), Ok)
        },
    ).computes(Primitive::First)
    .runs(|_| Some(Goal::Search("first", None))),
    Builtin::new(
        "sample",
        &[value("S"), value("k"), named("seed", "0")],
        "A list of k distinct elements, uniformly at random. One seed always gives the same list.",
        ("sample(enumerate(100), 2, seed = 1) |> map(degree)", "[100, 100]"),
        |call| {
            let seed = call.option("seed").map_or(Ok(0.into()), Value::to_integer)?;
            let seed = u64::try_from(&seed)
                .or_else(|_| i64::try_from(&seed).map(i64::cast_unsigned))
                .map_err(|_| Error::new("a seed must fit in 64 bits"))?;
            Query::of(&call[0])?.sample(call[1].to_size()?, seed)
        },
    )
    .runs(|_| Some(Goal::Sample)),
    Builtin::new(
        "shard",
        &[value("S"), value("k"), value("m")],
        "Part k of m, with k from 0. The parts are disjoint, make up S in its order, and are the same on every \
         machine.",
        ("[count(shard(enumerate(31), k, 3)) for k in 0..2]", "[2160, 2160, 2161]"),
        |call| match (call[1].to_size()?, call[2].to_size()?) {
            (_, u64::MAX) => Err(Error::limit(usize::MAX - 1, "shards")),
            (index, parts) if index < parts => Ok(Query::of(&call[0])?.shard(index, parts).into()),
            (index, parts) => {
                Err(Error::new(format!("there is no part {index} of {parts}")).with_help("parts count from 0 to m - 1"))
            }
        },
    ).role(Role::Shards)
    .lazy(),
    Builtin::new(
        "explain",
        &[value("query")],
        "The plan in words, without running it: what is pushed into the search, and what is tested ideal by \
         ideal.",
        (
            "explain(count(almost_lex(200)))",
            r#""source: almost_lex(200, QQ[x0..x3])\ncount: by the dynamic programme for almost lexsegment ideals; no ideal is listed\n  if that fails: by a slower search in little memory""#,
        ),
        |call| Ok(call.values.pop().unwrap_or_else(|| Value::report("no plan is needed: this reads no family"))),
    )
    .role(Role::Explains),
];

/// One more step of a query. On elements that are in memory, it runs at once.
fn step(call: &Call, add: impl FnOnce(Query) -> Query) -> Result<Value> {
    add(Query::of(&call[0])?).like(&call[0])
}

fn extreme(call: &Call, direction: Direction) -> Result<Value> {
    let query = Query::of(&call[0]).map_err(|error| error.with_help("several values go in a list: max([a, b])"))?;
    query.extreme(call.keys.first(), direction)
}

fn with_column(names: &Names, last: &str) -> Result<Names> {
    if names.iter().any(|name| **name == *last) {
        return Err(Error::new(format!("a key is named `{last}`, and so is the column that this adds"))
            .with_help(format!("name the key: n = {last}")));
    }
    Ok(names.iter().cloned().chain([Arc::from(last)]).collect())
}

fn table(names: &Names, rows: Vec<(Vec<Value>, Value)>) -> Result<Value> {
    let record =
        |(keys, last): (Vec<Value>, Value)| Value::record(names.clone(), keys.into_iter().chain([last]).collect());
    Value::list(rows.into_iter().map(record).collect::<Result<Vec<_>>>()?)
}
