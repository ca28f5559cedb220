//! The figures of the section `equations`: Groebner strata and charts, beside Macaulay2's GroebnerStrata.

use crate::page::{Table, code, duration, ratio};
use crate::timing::Stopwatch;

/// The ideal of 12 points in P^3 that both programs truncate at 4.
const POINTS: &str = "x0^3, x0^2*x1, x0^2*x2, x0*x1^2, x0*x1*x2, x0*x2^2, x1^3, x1^2*x2, x1*x2^3, x2^4";

/// Whether a stratum has a parameter for each tangent weight that lowers in revlex order, and a chart has at least one
/// for each tangent direction.
const CHECKS: &str = "use PP(3)
    lowers(a) = last(filter(a, e -> e != 0)) > 0
    is_sound(I, G) = count(G.parameters) == count(filter(tangent_weights(I, 0), lowers))
    stratum(I) = is_sound(I, groebner_stratum(I))
    with_family(I, G) = is_sound(I, G) and count(set(G.family)) == ngens(I)
    stratum_and_family(I) = with_family(I, groebner_stratum(I))
    chart(I) = count(hilbert_chart(I).parameters) >= tangent_dim(I)\n";

/// What is computed, for which Hilbert polynomial, the condition that checks it, and the number of ideals.
const FAMILIES: &[(&str, &str, &str, &str)] = &[
    ("strata and charts", "6z - 3", "stratum(it) and chart(it)", "31"),
    ("strata, truncated at `reg`", "6z - 3", "stratum(truncate(it, reg))", "31"),
    ("the same with their families", "5z - 2", "stratum_and_family(truncate(it, reg))", "7"),
    ("strata, truncated at `reg`", "12", "stratum(truncate(it, reg))", "44"),
    ("strata, truncated at `reg`", "15", "stratum(truncate(it, reg))", "107"),
    ("charts", "12", "chart(it)", "44"),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    beside_groebner_strata(stopwatch);
    let mut table = Table::new("equations", &["in P^3", "Hilbert polynomial", "ideals", "time", "memory"]);
    for &(what, p, condition, count) in FAMILIES {
        let timing = stopwatch.query(&[], &format!("{CHECKS}enumerate({p}) |> filter({condition}) |> count"), count);
        table.row(&[
            what.to_owned(),
            code(p),
            count.to_owned(),
            duration(timing.seconds),
            format!("{} MB", timing.megabytes),
        ]);
    }
    table.publish();
}

/// Macaulay2 times its own work, and ssq is timed as a whole process. They must agree on the
/// dimension of the tangent space.
fn beside_groebner_strata(stopwatch: &Stopwatch) {
    let script = format!(
        "needsPackage \"GroebnerStrata\"; needsPackage \"Truncations\";
         R = QQ[x0, x1, x2, x3]; I = ideal mingens truncate(4, ideal({POINTS}));
         timed = elapsedTiming groebnerStratum groebnerFamily I; J = timed#1; A = ring J; print toString timed#0;
         print(numgens A - rank sub(jacobian J, map(QQ^1, QQ^(numgens A), 0)))"
    );
    stopwatch.write("strata.m2", &script);
    let printed = stopwatch.once("M2", &["--script", "strata.m2"], 600).expect("Macaulay2").printed();
    let (seconds, parameters) = printed.split_once('\n').expect("a time");
    let theirs = seconds.parse().expect("seconds");
    let mut table =
        Table::new("groebner-strata", &["12 points in P^3, truncated at 4", "GroebnerStrata", "ssq", "ratio"]);
    // GroebnerStrata eliminates nothing, so its family is short. That of the least embedding has millions of terms.
    for (what, reading) in [("the equations", ""), ("with the family", "assert(count(set(G.family)) == 23);")] {
        let query = format!("use PP(3); G = groebner_stratum(truncate(({POINTS}), 4)); {reading} count(G.parameters)");
        let ours = stopwatch.query(&["--threads", "1"], &query, parameters).seconds;
        table.row(&[what.to_owned(), duration(theirs), duration(ours), ratio(theirs, ours)]);
    }
    table.publish();
}
