//! Times the families of all monomial points, on one thread.

use crate::page::{Table, code, duration};
use crate::timing::Stopwatch;

const FLAGS: &[&str] = &["--threads", "1"];

/// The Hilbert polynomial and the ring of a family, and its size.
type Case = (&'static str, &'static str);

const COUNTED: &[Case] = &[
    ("100, PP(3)", "4301017127092339840240827359"),
    ("8z - 10, PP(3)", "122979120"),
    ("20, PP(4)", "59698246921"),
    ("2z^2 + 2z + 1, PP(4)", "417700125"),
];

const LISTED: &[Case] =
    &[("14, PP(3)", "3066040"), ("6z - 3, PP(3)", "943972"), ("24, PP(2)", "1762462"), ("4z + 3, PP(4)", "2870790")];

fn family(arguments: &str) -> String {
    format!("enumerate({arguments}, kind = \"monomial\")")
}

pub(crate) fn run(stopwatch: &Stopwatch) {
    let mut table = Table::new("points-counts", &["monomial points of", "ideals", "`count`", "`sample` of 100"]);
    for &(arguments, size) in COUNTED {
        let family = family(arguments);
        let count = stopwatch.query(FLAGS, &format!("count({family})"), size);
        let members = format!("S = {family}; count(filter(set(sample(S, 100, seed = 1)), it in S))");
        let sample = stopwatch.query(FLAGS, &members, "100");
        table.row(&[code(arguments), size.to_owned(), duration(count.seconds), duration(sample.seconds)]);
    }
    table.publish();

    let mut table = Table::new("points-listing", &["monomial points of", "ideals", "visit", "an ideal"]);
    for &(arguments, size) in LISTED {
        // The condition holds for every ideal, and needs all its generators.
        let query = format!("count(filter({}, sum(gens, degree) > 0))", family(arguments));
        let seconds = stopwatch.query(FLAGS, &query, size).seconds;
        let each = format!("{:.2} µs", seconds * 1e6 / size.parse::<f64>().expect("a number"));
        table.row(&[code(arguments), size.to_owned(), duration(seconds), each]);
    }
    table.publish();
}
