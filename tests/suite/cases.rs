//! The reference cases in tests/cases. A case is a title (`##`), source (`>`) and one expectation: the
//! last line of JSON (`=`), the same in any order (`~`), that or any error (`?`), that or any error or warning
//! (`%`), or words of an error (`!`).

use std::path::Path;

use crate::common::{Folder, files};

fn canonical(json: &str, any_order: bool) -> Vec<String> {
    // As strings, long integers keep every digit.
    let mut quoted = String::new();
    let (mut in_string, mut in_number, mut escaped) = (false, false, false);
    for c in json.chars().chain([' ']) {
        let digit = !in_string && (c.is_ascii_digit() || c == '-');
        if digit != std::mem::replace(&mut in_number, digit) {
            quoted.push_str(if digit { "\"#" } else { "\"" });
        }
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        quoted.push(c);
    }
    match serde_json::from_str(&quoted).unwrap_or_else(|error| panic!("{error}: {json}")) {
        serde_json::Value::Array(items) if any_order => {
            let mut items: Vec<String> = items.iter().map(ToString::to_string).collect();
            items.sort();
            items
        }
        other => vec![other.to_string()],
    }
}

fn check(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    let cases: Vec<&str> = text.split("\n## ").skip(1).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let source: Vec<&str> = case.lines().filter_map(|line| line.strip_prefix('>')).collect();
        let (kind, wanted) =
            case.lines().skip(1).find(|line| line.starts_with(['=', '~', '?', '%', '!'])).unwrap().split_at(2);
        let ran = Folder::new().ssq(&["--format", "json", "-e", &source.join("\n")]);
        let is_refused = matches!(kind, "? " | "% ") && ran.status == Some(1);
        let is_warned = kind == "% " && ran.status == Some(0) && ran.err.contains("warning");
        if kind == "! " {
            let message = ran.refused().to_lowercase();
            assert!(wanted.to_lowercase().split(' ').all(|word| message.contains(word)), "{case}\n{message}");
        } else if !is_refused && !is_warned {
            assert_eq!(
                canonical(ran.ok().lines().last().unwrap(), kind == "~ "),
                canonical(wanted, kind == "~ "),
                "{case}"
            );
        }
    }
}

/// Each file has a thread of its own, so that a failure in one does not hide those in the others.
fn check_folder(folder: &str) {
    std::thread::scope(|threads| {
        for path in files(folder, "cases") {
            threads.spawn(move || check(&path));
        }
    });
}

#[test]
fn the_reference_cases_pass() {
    check_folder("tests/cases");
}

#[test]
#[ignore = "it is slow"]
fn slow_the_vast_cases_pass() {
    check_folder("tests/cases/vast");
}
