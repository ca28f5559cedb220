//! The figures of the section `degenerations`: tangent spaces, graphs and fans.

use crate::page::{Table, code, duration};
use crate::timing::Stopwatch;

/// Queries with their answers.
const QUERIES: &[(&str, &str)] = &[
    ("max(enumerate(42, PP(3)), tangent_dim)", "356"),
    ("max(enumerate(32, PP(5)), tangent_dim)", "767"),
    ("max(enumerate(9z - 7, PP(4)), tangent_dim)", "350"),
    ("count(borel_graph(42, PP(3)).edges)", "1965897"),
    ("count(sources(degeneration_graph(42, [9, 7, 4, 1], PP(3))))", "1"),
    ("diameter(borel_graph(36, PP(3)))", "10"),
    ("count(groebner_fan(18, PP(4)).cones)", "79495"),
];

pub(crate) fn run(stopwatch: &Stopwatch) {
    let mut table = Table::new("degenerations", &["query", "time", "memory"]);
    for (query, answer) in QUERIES {
        let timing = stopwatch.query(&[], query, answer);
        table.row(&[code(query), duration(timing.seconds), format!("{} MB", timing.megabytes)]);
    }
    table.publish();
}
