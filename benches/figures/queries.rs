//! Times everyday queries. Their outputs are long, so they are checked only against the program that `--compare` names.

use crate::page::{Table, code, duration};
use crate::timing::Stopwatch;

const PLAIN: &[&str] = &["--format", "plain"];

const QUERIES: &[(&str, &[&str])] = &[
    ("1", &[]),
    ("count(enumerate(200, PP(3)))", &[]),
    ("enumerate(150, PP(3)) |> shard(1, 4) |> tally(reg)", &[]),
    ("enumerate(150, PP(3)) |> sort(-ngens) |> take(3)", &[]),
    ("sample(enumerate(170, PP(3)), 1000)", &[]),
    ("max_betti(1000, PP(4))", &[]),
    ("max_betti(3z^2 - 6z + 175, PP(5))", &[]),
    ("enumerate(1000, PP(3)) |> take(3)", &[]),
    ("enumerate(36, PP(6))", PLAIN),
    ("enumerate(36, PP(6))", &[]),
    ("save(enumerate(34, PP(6)), \"f.jsonl\"); sum(load(\"f.jsonl\"), ngens)", &[]),
    ("f(n) = if n < 2 then n else f(n - 1) + f(n - 2); f(30)", &[]),
    ("hilbert_polynomial(ideal(sample(monomials(12, PP(9)), 1000)))", &[]),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    let mut table = Table::new("queries", &["query", "time", "memory"]);
    for (query, flags) in QUERIES {
        let timing = stopwatch.any_answer(flags, query);
        let query = format!("{} {}", code(query), flags.join(" ")).trim_end().to_owned();
        table.row(&[query, duration(timing.seconds), format!("{} MB", timing.megabytes)]);
    }
    table.publish();
}
