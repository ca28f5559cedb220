//! The figures of the section `weights`: the methods for tangent spaces beside each other, a compiled key over the
//! weights, and the weights beside Macaulay2's, which must be installed.

use crate::page::{Table, code, duration, ratio};
use crate::timing::Stopwatch;

const ONE_THREAD: &[&str] = &["--threads", "1"];
const KEY: &str = "count(filter(tangent_weights, dot(it, w) > 0))";

struct Row {
    family: &'static str,
    variables: usize,
    /// Whether `tangent_dim` has a quicker method here. A chain of one ideal then shows the general one.
    is_special: bool,
    /// The sums of `tangent_dim` and of the key over the family.
    sums: [&'static str; 2],
}

const ROWS: &[Row] = &[
    Row { family: "artinian(70, PP(1))", variables: 2, is_special: true, sums: ["4189780", "2094890"] },
    Row { family: "artinian(36, PP(2))", variables: 3, is_special: true, sums: ["3253184", "1572705"] },
    Row { family: "artinian(28, PP(4))", variables: 5, is_special: true, sums: ["6510668", "3441781"] },
    Row {
        family: "artinian(12, PP(3), kind = \"monomial\")",
        variables: 4,
        is_special: false,
        sums: ["843120", "421559"],
    },
    Row {
        family: "enumerate(5z - 2, PP(3), kind = \"monomial\")",
        variables: 4,
        is_special: false,
        sums: ["464256", "232128"],
    },
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    let header = ["family", "`tangent_dim`", "general method", "ratio", "key", "key / general", "key, all threads"];
    let mut table = Table::new("weights", &header);
    for &Row { family, variables, is_special, sums: [dimensions, positives] } in ROWS {
        let w = &[-97, 89, 13, -41, 29][..variables];
        let time =
            |flags, key: &str, sum| stopwatch.query(flags, &format!("w = {w:?}; sum({family}, {key})"), sum).seconds;
        let quickest = time(ONE_THREAD, "tangent_dim", dimensions);
        let general = if is_special { time(ONE_THREAD, "tangent_dim([it])", dimensions) } else { quickest };
        let key = time(ONE_THREAD, KEY, positives);
        table.row(&[
            code(family),
            duration(quickest),
            duration(general),
            ratio(general, quickest),
            duration(key),
            ratio(key, general),
            duration(time(&[], KEY, positives)),
        ]);
    }
    table.publish();
    beside_macaulay2(stopwatch);
}

/// Macaulay2 times only its loop over the ideals. The time of ssq includes its start and the search for them.
fn beside_macaulay2(stopwatch: &Stopwatch) {
    const FAMILY: &str = "artinian(20, QQ[x, y, z])";
    stopwatch.query(&[], &format!("save({FAMILY}, \"ideals.m2\"); count({FAMILY})"), "425");
    let script =
        "L = value get \"ideals.m2\"; S = QQ[x, y, z, Degrees => entries id_(ZZ^3)]; L = apply(L, I -> sub(I, S));
        timed = elapsedTiming apply(L, I -> sort last degrees basis Hom(I, S^1/I));
        print toString timed#0; print toString timed#1";
    stopwatch.write("peer.m2", script);
    let printed = stopwatch.once("M2", &["--script", "peer.m2"], 600).expect("Macaulay2").printed();
    let (seconds, weights) = printed.split_once('\n').expect("a time");
    let json = weights.replace('{', "[").replace('}', "]").replace(' ', "");
    let query = format!("map({FAMILY}, tangent_weights)");
    stopwatch.query(&["--format", "json"], &query, &json);
    let ours = stopwatch.query(ONE_THREAD, &format!("all_weights = list({query}); count(all_weights)"), "425").seconds;
    let theirs: f64 = seconds.parse().expect("seconds");
    let mut table = Table::new("weights-macaulay2", &["the weights of 425 ideals", "Macaulay2", "ssq", "ratio"]);
    table.row(&[code(&query), duration(theirs), duration(ours), ratio(theirs, ours)]);
    table.publish();
}
