//! Times the counts of vast families. `--long` adds ever larger ones, up to those that take most of a minute.

use crate::page::{Table, code, duration, ratio};
use crate::timing::{SSQ, Stopwatch, Timing};

/// A Hilbert polynomial, the n of P^n, and the count or the first 40 digits of a longer one.
const ROWS: &[(&str, u32, &str)] = &[
    ("10000", 3, "6936259113991006479771706579184537613202"),
    ("24z + 2", 3, "2347831462964824056709"),
    ("170", 4, "458415167376459620"),
    ("150", 6, "19235273443163493565"),
    ("14z - 7", 7, "16048124038885"),
    ("3z^2 + 2z + 1", 4, "61720061931"),
];

/// Three polynomials whose constant terms are evenly spaced, the space, and the count for the first as in [`ROWS`].
const LADDERS: &[([&str; 3], u32, &str)] = &[
    (["10000", "45000", "80000"], 3, "6936259113991006479771706579184537613202"),
    (["170", "240", "310"], 4, "458415167376459620"),
    (["150", "168", "186"], 6, "19235273443163493565"),
    (["40z - 360", "40z - 230", "40z - 100"], 3, "5644615498691368325245787659"),
    (["3z^2 + 2z + 63", "3z^2 + 2z + 94", "3z^2 + 2z + 125"], 4, "1370327997882487219"),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    counts(stopwatch);
    tallies(stopwatch);
    if std::env::args().any(|argument| argument == "--long") {
        largest(stopwatch);
    }
}

fn counts(stopwatch: &Stopwatch) {
    let mut table = Table::new("counting", &["family", "ideals", "time", "memory"]);
    for &(polynomial, space, digits) in ROWS {
        let family = family(polynomial, space);
        let timing = stopwatch.any_answer(&[], &format!("count({family})"));
        let count = timing.printed();
        assert_eq!(leading_digits(&count), digits, "{family}");
        table.row(&measured(&family, &count, &timing));
    }
    table.publish();
}

/// Each tally must add up to the count.
fn tallies(stopwatch: &Stopwatch) {
    let mut table = Table::new("counting-tallies", &["tally", "time", "memory", "times its count"]);
    let tallies = [
        (family("30z - 100", 3), "betti", "1121621228198528215526124"),
        (family("20z + 1", 3), "reg", "28687577896367621"),
        (family("95", 6), "betti", "15995623151408"),
        (family("95", 6), "reg", "15995623151408"),
    ];
    for (family, key, count) in tallies {
        let tally = format!("tally({family}, {key})");
        let counted = stopwatch.query(&[], &format!("count({family})"), count);
        let tallied = stopwatch.query(&[], &format!("sum({tally}, count)"), count);
        let memory = format!("{} MB", tallied.megabytes);
        table.row(&[code(&tally), duration(tallied.seconds), memory, ratio(tallied.seconds, counted.seconds)]);
    }
    table.publish();
}

/// No other method reaches the upper rungs. They are checked only for growing as such counts do: by a factor whose
/// logarithm falls slowly.
fn largest(stopwatch: &Stopwatch) {
    let mut table = Table::new("counting-largest", &["family", "ideals", "time", "memory"]);
    for &(polynomials, space, first_count) in LADDERS {
        let (mut logarithms, mut last) = (Vec::new(), Vec::new());
        for polynomial in polynomials {
            let family = family(polynomial, space);
            let Some(timing) = stopwatch.once(SSQ, &["-e", &format!("count({family})")], 60) else {
                assert!(!logarithms.is_empty(), "{family} is not counted");
                break;
            };
            let count = timing.printed();
            assert!(!logarithms.is_empty() || leading_digits(&count) == first_count, "{family} has {count} ideals");
            logarithms.push(logarithm(&count));
            last = measured(&family, &count, &timing);
        }
        table.row(&last);
        assert!(logarithms.is_sorted(), "the counts of {polynomials:?} fall");
        if let [first, second, third] = logarithms[..] {
            assert!((0.6..1.0).contains(&((third - second) / (second - first))), "{polynomials:?}: {logarithms:?}");
        }
    }
    table.publish();
}

fn family(polynomial: &str, space: u32) -> String {
    format!("enumerate({polynomial}, PP({space}))")
}

fn leading_digits(count: &str) -> &str {
    &count[..count.len().min(40)]
}

/// The decimal logarithm of a number of any length.
fn logarithm(count: &str) -> f64 {
    let fraction: f64 = format!("0.{count}").parse().expect("a number");
    count.len() as f64 + fraction.log10()
}

fn measured(family: &str, count: &str, timing: &Timing) -> Vec<String> {
    let ideals = format!("{}.{} × 10^{}", &count[..1], &count[1..2], count.len() - 1);
    vec![code(family), ideals, duration(timing.seconds), format!("{} MB", timing.megabytes)]
}
