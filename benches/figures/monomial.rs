//! Ideals that are not stable, side by side with Macaulay2 and Frobby. It needs `M2` and `frobby`.
//!
//! Against Frobby, whole processes are timed, with their output. Against Macaulay2, the ratio is that of the
//! computations alone, so that its start is not held against it, and the whole processes stand beside it.
//!
//! `--long` waits longer for the peers, and adds more seeds.
//! An answer that the peer does not reach is checked against another algorithm of ssq.

mod ideals;
mod printed;

use std::process::Command;
use std::time::Instant;

use self::ideals::{DEGREE_12, DEGREE_30, EDGES_16, EDGES_20, EDGES_50, GENERIC_8, GENERIC_10, GENERIC_12, Sample};
use self::printed::{exponent_vector, frobby_terms, integers, own_terms};
use crate::page::{Table, duration, ratio};
use crate::timing::{SSQ, Stopwatch, Timing};

const SEEDS: u64 = 3;

pub(crate) fn run(stopwatch: &Stopwatch) {
    for (peer, argument) in [("M2", "--version"), ("frobby", "help")] {
        assert!(Command::new(peer).arg(argument).output().is_ok(), "this section needs {peer}");
    }
    let long = std::env::args().any(|argument| argument == "--long");
    let (patience, seeds) = if long { (30, SEEDS) } else { (10, 1) };
    betti_tables(stopwatch, patience, seeds);
    components(stopwatch, seeds);
    hilbert_series(stopwatch, patience, seeds);
}

fn betti_tables(stopwatch: &Stopwatch, patience: u32, seeds: u64) {
    let mut table = Table::new("monomial-betti", &macaulay2_header("Betti table"));
    for kind in [EDGES_16, DEGREE_30, GENERIC_8, EDGES_20] {
        for sample in (1..=seeds).map(|seed| kind.sample(seed)) {
            let alternating = "1 - sum([(-1)^b.i * b.betti * z^b.j for b in graded_betti(I)])";
            assert_holds(stopwatch, &sample, &format!("{alternating} == hilbert_numerator(I)"));
            let own = whole_process(stopwatch, &sample, "graded_betti(I)");
            let numbers = integers(&own.printed());

            // The second method need not run for longer than the first one took.
            let (mut best, mut limit): (Option<Answer>, u32) = (None, patience);
            for method in ["betti res I", "minimalBetti ideal I"] {
                let triples = "flatten sort for p in pairs answer list if p#0#0 == 0 then continue \
                               else {p#0#0 - 1, p#0#2, p#1}";
                let Some(answer) = macaulay2(stopwatch, &sample, method, triples, limit) else { continue };
                assert_eq!(answer.integers, numbers, "{method} of {}", sample.label);
                limit = limit.min(answer.process as u32 + 1);
                best = best.filter(|best| best.computation < answer.computation).or(Some(answer));
            }
            table.row(&macaulay2_row(&sample, "graded_betti(I)", &own, best, patience));
        }
    }
    table.publish();

    let mut table = Table::new("monomial-codim", &macaulay2_header("codimension"));
    for sample in [GENERIC_12.sample(1), EDGES_50.sample(1)] {
        let own = whole_process(stopwatch, &sample, "codim(I)");
        let codimension = integers(&own.printed());
        let answer = macaulay2(stopwatch, &sample, "codim I", "answer", 60).expect("a codimension");
        assert_eq!(answer.integers, codimension, "the codimension of {}", sample.label);
        table.row(&macaulay2_row(&sample, "codim(I)", &own, Some(answer), 60));
    }
    table.publish();
}

fn components(stopwatch: &Stopwatch, seeds: u64) {
    let mut table = Table::new("monomial-components", &["irreducible components", "ssq", "Frobby", "ratio", "number"]);
    for kind in [EDGES_50, DEGREE_12, GENERIC_10] {
        for sample in (1..=seeds).map(|seed| kind.sample(seed)) {
            let own = whole_process(stopwatch, &sample, "irreducible_components(I)");
            let mut vectors: Vec<Vec<u64>> =
                own.printed().split("ideal(").skip(1).map(|powers| exponent_vector(powers, sample.variables)).collect();

            // One row of exponents for each component is the output that Frobby writes fastest.
            let peer = frobby(stopwatch, &sample, "irrdecom -encode", 120).expect("components");
            let matrix = integers(&peer.printed());
            let mut theirs: Vec<&[u64]> = matrix[2..].chunks(sample.variables).take(matrix[0] as usize).collect();
            vectors.sort_unstable();
            theirs.sort_unstable();
            assert!(vectors == theirs, "the components of {} differ", sample.label);

            let mut cells = compared(&sample.label, own.seconds, Some(peer.seconds), 120);
            cells.push(vectors.len().to_string());
            table.row(&cells);
        }
    }
    table.publish();
}

fn hilbert_series(stopwatch: &Stopwatch, patience: u32, seeds: u64) {
    let mut table = Table::new("monomial-series", &["Hilbert series", "ssq", "Frobby", "ratio"]);
    for kind in [EDGES_50, DEGREE_12, GENERIC_10] {
        for sample in (1..=seeds).map(|seed| kind.sample(seed)) {
            let own = whole_process(stopwatch, &sample, "hilbert_numerator(I)");
            let numerator = own_terms(&own.printed());
            let peer = frobby(stopwatch, &sample, "hilbert -univariate", patience);
            match &peer {
                Some(peer) => assert!(frobby_terms(&peer.printed()) == numerator, "{} differs", sample.label),
                None => assert_holds(stopwatch, &sample, "dim(hilbert_series(I)) == dim(I)"),
            }
            table.row(&compared(&sample.label, own.seconds, peer.map(|peer| peer.seconds), patience));
        }
    }
    table.publish();
}

/// A row of a table. A peer without a time ran past `limit` seconds.
fn compared(label: &str, own: f64, peer: Option<f64>, limit: u32) -> Vec<String> {
    let (time, factor) = match peer {
        Some(peer) => (duration(peer), ratio(peer, own)),
        None => (format!("over {limit} s"), format!("over {}", ratio(limit.into(), own))),
    };
    vec![label.to_owned(), duration(own), time, factor]
}

fn whole_process(stopwatch: &Stopwatch, sample: &Sample, query: &str) -> Timing {
    stopwatch.write("ideal.ssq", &(sample.script() + query));
    let timing = stopwatch.median(SSQ, &["--format", "plain", "ideal.ssq"], 120);
    timing.unwrap_or_else(|| panic!("{query} fails for {}", sample.label))
}

fn assert_holds(stopwatch: &Stopwatch, sample: &Sample, claim: &str) {
    stopwatch.write("claim.ssq", &format!("{}assert({claim})", sample.script()));
    assert!(stopwatch.once(SSQ, &["claim.ssq"], 120).is_some(), "{claim} fails for {}", sample.label);
}

/// What Macaulay2 printed, and its times in seconds.
struct Answer {
    integers: Vec<u64>,
    computation: f64,
    process: f64,
}

fn macaulay2_header(work: &str) -> [&str; 6] {
    [work, "ssq", "Macaulay2", "ratio", "ssq, whole process", "Macaulay2, whole process"]
}

fn macaulay2_row(sample: &Sample, query: &str, own: &Timing, peer: Option<Answer>, limit: u32) -> Vec<String> {
    let mut cells =
        compared(&sample.label, computation(sample, query), peer.as_ref().map(|peer| peer.computation), limit);
    cells.push(duration(own.seconds));
    cells.push(peer.map_or_else(|| format!("over {limit} s"), |peer| duration(peer.process)));
    cells
}

/// The median time of a query alone, each time in a new session that has read the ideal.
fn computation(sample: &Sample, query: &str) -> f64 {
    let mut times = [0.0; 5];
    for time in &mut times {
        let mut session = ssq::Session::new();
        session.eval(&sample.script()).expect("an ideal");
        let began = Instant::now();
        session.eval(query).expect("an answer");
        *time = began.elapsed().as_secs_f64();
    }
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Has Macaulay2 set `answer` to `work`, and print `shown`. `None` past the limit.
fn macaulay2(stopwatch: &Stopwatch, sample: &Sample, work: &str, shown: &str, limit: u32) -> Option<Answer> {
    let timed = format!("timed = elapsedTiming ({work});\nanswer = timed#1;\nprint round(10^6 * timed#0);\n");
    stopwatch.write("ideal.m2", &format!("{}{timed}print toString({shown});\n", sample.script()));
    let timing = within_limit(stopwatch, "M2", &["--script", "ideal.m2"], limit)?;
    let mut integers = integers(&timing.printed());
    let microseconds = integers.remove(0);
    Some(Answer { integers, computation: microseconds as f64 / 1e6, process: timing.seconds })
}

fn frobby(stopwatch: &Stopwatch, sample: &Sample, action: &str, limit: u32) -> Option<Timing> {
    stopwatch.write("ideal.mat", &sample.matrix());
    let command = format!("exec frobby {action} -iformat 4ti2 -oformat 4ti2 < ideal.mat 2> notes");
    within_limit(stopwatch, "sh", &["-c", &command], limit)
}

/// One run of a peer, or `None` past the limit. A peer that fails sooner must not pass for a slow one.
fn within_limit(stopwatch: &Stopwatch, program: &str, arguments: &[&str], limit: u32) -> Option<Timing> {
    let began = Instant::now();
    let timing = stopwatch.once(program, arguments, limit);
    assert!(timing.is_some() || began.elapsed().as_secs() >= limit.into(), "{program} {arguments:?} fails");
    timing
}
