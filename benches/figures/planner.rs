//! Times the questions that need no visit against a count of the same family, and the keys that do need one.

use crate::page::{Table, code, duration, ratio};
use crate::timing::Stopwatch;

/// Queries on the family `S` of 130 points in P^3, each with its answer.
const CONDITIONS: &[(&str, &str)] = &[
    ("count(filter(S, x0*x1^3*x2^4 in it and x1^4*x2^5 not in it))", "156878044066"),
    ("count(filter(S, is_subset(it, ideal(x0, x1, x2)^4)))", "229771413581"),
    ("count(tally(S, hilbert_function(it, 4)))", "31"),
    ("count(list(filter(S, ngens == 4)))", "64"),
];

const WITHOUT_VISIT: &[(&str, &str)] = &[
    ("min(enumerate(5z^2, PP(4)), reg)", "6"),
    ("max(enumerate(5z^2, PP(4)), betti)", "[268, 727, 663, 203]"),
    ("sum(tally(enumerate(20z + 1, PP(3)), sat2), count)", "28687577896367621"),
    ("sum(tally(enumerate(24z + 2, PP(3)), min(gens, degree)), count)", "2347831462964824056709"),
    ("count(set(map(enumerate(300, PP(3)), hilbert_series)))", "6669229997453543"),
    ("count(tally(enumerate(70, PP(3)), hilbert_series))", "1487739"),
    ("map(sample(enumerate(24z + 2, PP(3)), 1), reg)", "[45]"),
    ("map(sample(enumerate(300, PP(3)), 3), reg)", "[35, 43, 28]"),
];

const VISITS: &[(&str, &str)] = &[
    ("count(filter(enumerate(36, PP(6)), product(gens, degree % 3 + 1) % 7 == 3))", "116881"),
    ("count(tally(enumerate(44, PP(3)), betti_table))", "49200"),
    ("count(filter(enumerate(40, PP(3)), is_gen_segment))", "32972"),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    conditions(stopwatch);
    let mut table = Table::new("without-visit", &["query", "time", "memory"]);
    for (query, answer) in WITHOUT_VISIT {
        let timing = stopwatch.query(&[], query, answer);
        table.row(&[code(query), duration(timing.seconds), format!("{} MB", timing.megabytes)]);
    }
    table.publish();

    let mut table = Table::new("visits", &["query", "one thread", "two threads"]);
    for (query, answer) in VISITS {
        let time = |threads| duration(stopwatch.query(&["--threads", threads], query, answer).seconds);
        table.row(&[code(query), time("1"), time("2")]);
    }
    table.publish();
}

/// The plain count has a formula, so the yardstick is a count by the diagram, which any further bound forces.
fn conditions(stopwatch: &Stopwatch) {
    let time =
        |query: &str, answer| stopwatch.query(&[], &format!("use PP(3); S = enumerate(130); {query}"), answer).seconds;
    let by_diagram = time("count(filter(S, hilbert_function(it, 0) == 1))", "291037325451");
    let mut table = Table::new("conditions", &["query", "time", "times a count by the diagram"]);
    for (query, answer) in CONDITIONS {
        let seconds = time(query, answer);
        table.row(&[code(query), duration(seconds), ratio(seconds, by_diagram)]);
    }
    table.publish();
}
