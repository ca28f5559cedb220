//! Writes the tables of docs/reference/performance.md.

use std::fs;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/performance.md");

/// A table whose first column is text, and whose others are figures.
pub(crate) struct Table {
    name: &'static str,
    text: String,
}

impl Table {
    /// On the page, the table stands under the line `<!-- NAME -->`.
    pub(crate) fn new(name: &'static str, header: &[&str]) -> Self {
        let text = format!("| {} |\n| --- |{}\n", header.join(" | "), " --: |".repeat(header.len() - 1));
        print!("\n{text}");
        Self { name, text }
    }

    pub(crate) fn row(&mut self, cells: &[String]) {
        let line = format!("| {} |\n", cells.join(" | "));
        print!("{line}");
        self.text += &line;
    }

    /// With `--write`, replaces the table on the page.
    pub(crate) fn publish(self) {
        if !std::env::args().any(|argument| argument == "--write") {
            return;
        }
        let (page, marker) = (fs::read_to_string(PAGE).expect("the page"), format!("<!-- {} -->\n", self.name));
        let (before, after) = page.split_once(&marker).unwrap_or_else(|| panic!("the page lacks {marker}"));
        let rest: String = after.split_inclusive('\n').skip_while(|line| line.starts_with('|')).collect();
        fs::write(PAGE, [before, &marker, &self.text, &rest].concat()).expect("a writable page");
    }
}

/// Source as a cell.
pub(crate) fn code(source: &str) -> String {
    format!("`{}`", source.replace('|', "\\|"))
}

/// A time with two or three digits.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..100.0 => format!("{seconds:.1} s"),
        _ => format!("{seconds:.0} s"),
    }
}

/// How many times `slow` is `fast`.
pub(crate) fn ratio(slow: f64, fast: f64) -> String {
    let ratio = slow / fast;
    if ratio < 10.0 { format!("{ratio:.1}") } else { format!("{ratio:.0}") }
}
