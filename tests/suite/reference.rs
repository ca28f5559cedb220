//! The table of functions: every example runs, and docs/reference/functions.md is made from it.

use std::fmt::Write;

use crate::common::{Folder, assert_file, project};

#[test]
fn every_example_gives_its_result() {
    let mut wrong = Vec::new();
    for entry in ssq::reference() {
        assert!(entry.example.contains(entry.name) && entry.doc.ends_with('.'), "{entry:?}");
        // In a list, any value prints on one line.
        let shown = if entry.result.is_empty() { "" } else { "; print(\"\", [ans])" };
        let out = Folder::new().plain(&format!("{}{shown}", entry.example)).ok();
        if !entry.result.is_empty() && !out.ends_with(&format!(" [{}]\n", entry.result)) {
            wrong.push((entry.example, entry.result, out));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn no_name_comes_twice() {
    let names: std::collections::BTreeSet<_> = ssq::reference().iter().map(|entry| entry.name).collect();
    assert_eq!(names.len(), ssq::reference().len());
}

#[test]
fn the_page_is_up_to_date() {
    let mut page = "# Functions\n\n\
        <!-- Made from the table of functions by `SSQ_BLESS=1 cargo test reference`. -->\n\n\
        `x?` may be left out, and `R?` defaults to the current ring. A `key` or `cond` is evaluated for each element; see\n\
        [the language](language.md#keys). Hilbert data, `dim`, `depth` and `pdim` are those of R/I, and `betti` and `reg` those\n\
        of I. The examples run in `PP(3)`. At the prompt, `?NAME` shows an entry.\n"
        .to_owned();
    for entries in ssq::reference().chunk_by(|a, b| a.topic == b.topic) {
        writeln!(page, "\n## {}\n\n| function | meaning | example |\n| --- | --- | --- |", entries[0].topic).unwrap();
        for entry in entries {
            let result = if entry.result.is_empty() { String::new() } else { format!(" is `{}`", entry.result) };
            let cells = [
                format!("`{}`", entry.signature),
                entry.doc.replace(" * ", " \\* "),
                format!("`{}`{result}", entry.example),
            ];
            writeln!(page, "| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")).unwrap();
        }
    }
    assert_file(&project("docs/reference/functions.md"), &page);
}
