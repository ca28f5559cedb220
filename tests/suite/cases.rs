//! The reference cases in tests/cases. A case is a title (`##`), source (`>`) and one expectation: the
//! last line of JSON (`=`), the same in any order (`~`), or words of an error (`!`).

use crate::common::{Folder, project};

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

fn check(name: &str) {
    let text = std::fs::read_to_string(project(&format!("tests/cases/{name}.cases"))).unwrap();
    let cases: Vec<&str> = text.split("\n## ").skip(1).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let source: Vec<&str> = case.lines().filter_map(|line| line.strip_prefix('>')).collect();
        let (kind, wanted) = case.lines().skip(1).find(|line| line.starts_with(['=', '~', '!'])).unwrap().split_at(2);
        let ran = Folder::new().ssq(&["--format", "json", "-e", &source.join("\n")]);
        if kind == "! " {
            let message = ran.refused().to_lowercase();
            assert!(wanted.to_lowercase().split(' ').all(|word| message.contains(word)), "{case}\n{message}");
        } else {
            assert_eq!(
                canonical(ran.ok().lines().last().unwrap(), kind == "~ "),
                canonical(wanted, kind == "~ "),
                "{case}"
            );
        }
    }
}

macro_rules! files {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name));
        }
    )*};
}
files!(algebra, bounds, families, geometry, input, language, large, paper, table1);
