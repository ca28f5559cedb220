//! Measures the figures of docs/reference/performance.md, checks every answer, and writes the page's tables.
//!
//! `cargo bench --bench figures` runs every section, and `cargo bench --bench figures -- NAME...` some of them. With
//! `--compare=COMMIT` or `--compare=PROGRAM`, each query also runs in that ssq, and the ratio is printed above its row.

mod counting;
mod degenerations;
mod equations;
mod kinds;
mod macaulay2;
mod monomial;
mod page;
mod planner;
mod points;
mod queries;
mod sums;
mod timing;
mod weights;

use timing::Stopwatch;

type Section = (&'static str, fn(&Stopwatch));

const SECTIONS: &[Section] = &[
    ("queries", queries::run),
    ("planner", planner::run),
    ("counting", counting::run),
    ("monomial", monomial::run),
    ("kinds", kinds::run),
    ("degenerations", degenerations::run),
    ("sums", sums::run),
    ("weights", weights::run),
    ("points", points::run),
    ("equations", equations::run),
    ("macaulay2", macaulay2::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    for name in &wanted {
        assert!(SECTIONS.iter().any(|section| section.0 == name), "there is no section {name}");
    }
    let stopwatch = Stopwatch::new();
    for (name, run) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run(&stopwatch);
        }
    }
}
