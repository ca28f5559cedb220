//! Counts the families of other kinds, on one thread.

use crate::page::{Table, code, duration};
use crate::timing::Stopwatch;

const FLAGS: &[&str] = &["--threads", "1"];

/// A query with the answer that it must print.
type Case = (&'static str, &'static str);

const COUNTS: &[Case] = &[
    ("count(artinian(100, QQ[x,y,w], kind = \"monomial\"))", "59206066030052023"),
    ("count(artinian(20, QQ[a,b,c,d], kind = \"monomial\"))", "2930329"),
    ("count(artinian(60, QQ[x,y,w], kind = \"stable\"))", "9720037"),
    ("count(artinian(60, ZZ/2[x,y,w], kind = \"borel-fixed\"))", "13853544"),
    ("count(up_to_reg(6, PP(4)))", "161960219"),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    let mut table = Table::new("kinds-counts", &["query", "answer", "time"]);
    for &(query, answer) in COUNTS {
        table.row(&[code(query), answer.to_owned(), duration(stopwatch.query(FLAGS, query, answer).seconds)]);
    }
    table.publish();
}
