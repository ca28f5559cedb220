//! The layers of docs/internals/architecture.md: nothing imports what stands above it, and no imports run in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::common::project;

const LANGUAGE: &[&str] =
    &["source", "error", "syntax", "value", "output", "store", "query", "eval", "import", "builtins", "api", "session"];
const CORE: &[&str] = &[
    "limits",
    "error",
    "runtime",
    "bits",
    "number",
    "ring",
    "exponents",
    "monomial",
    "hilbert",
    "ideal",
    "family",
    "geometry",
    "equations",
];

fn sources(folder: &Path, found: &mut BTreeMap<PathBuf, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            sources(&path, found);
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            let text = text.split("#[cfg(test)]\nmod tests").next().unwrap();
            found.insert(
                path.with_extension(""),
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"),
            );
        }
    }
}

fn named_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

#[test]
fn imports_run_one_way() {
    for (root, layers) in [("src", LANGUAGE), ("core/src", CORE)] {
        let (root, mut files) = (project(root), BTreeMap::new());
        sources(&root, &mut files);
        for (path, text) in &files {
            let own = path.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
            let height = |layer: &str| layers.iter().position(|known| *known == layer);
            for used in named_after(text, "crate::").filter(|_| !matches!(own, "lib" | "main" | "cli")) {
                assert!(height(used).is_some() && height(used) <= height(own), "{} imports {used}", path.display());
            }
        }
    }
}

/// The paths that follow `crate::` or `super::` in a text, with braces multiplied out.
fn paths(text: &str) -> Vec<Vec<String>> {
    let mut found = Vec::new();
    for (start, _) in text.match_indices("crate::").chain(text.match_indices("super::")) {
        if text[..start].ends_with("::") || text[..start].ends_with("(in ") {
            continue;
        }
        let (mut path, mut open) = (vec![String::new()], Vec::new());
        for c in text[start..].split(';').next().unwrap().replace("::", "/").chars().chain([';']) {
            match c {
                '/' => path.push(String::new()),
                '{' if path.last().is_some_and(String::is_empty) => open.push(path.clone()),
                _ if c.is_alphanumeric() || c == '_' => path.last_mut().unwrap().push(c),
                ',' | '}' if !open.is_empty() => {
                    found.push(std::mem::replace(&mut path, open.last().unwrap().clone()));
                    if c == '}' && open.pop().is_some() && open.is_empty() {
                        break;
                    }
                }
                _ if open.is_empty() => {
                    found.push(path);
                    break;
                }
                _ => {}
            }
        }
    }
    found
}

/// A circle through the last module of `trail`, if there is one.
fn circle(
    imports: &BTreeMap<PathBuf, BTreeSet<PathBuf>>,
    trail: &mut Vec<PathBuf>,
    seen: &mut BTreeSet<PathBuf>,
) -> bool {
    imports.get(trail.last().unwrap()).into_iter().flatten().any(|next| {
        trail.push(next.clone());
        let found = *next == trail[0] || seen.insert(next.clone()) && circle(imports, trail, seen);
        if !found {
            trail.pop();
        }
        found
    })
}

/// Each import counts for the two modules, files or folders, that lie side by side above its ends.
#[test]
fn no_imports_run_in_a_circle() {
    let mut imports: BTreeMap<PathBuf, BTreeSet<PathBuf>> = BTreeMap::new();
    for root in ["src", "core/src"].map(project) {
        let mut files = BTreeMap::new();
        sources(&root, &mut files);
        for (file, text) in &files {
            let own = if file.ends_with("mod") { file.parent().unwrap() } else { file };
            for path in paths(text) {
                let mut used = own.to_owned();
                for name in path {
                    match name.as_str() {
                        "crate" => used.clone_from(&root),
                        "super" => drop(used.pop()),
                        _ => used.push(name),
                    }
                }
                let shared = own.iter().zip(&used).take_while(|(a, b)| a == b).count();
                if shared < own.iter().count().min(used.iter().count()) {
                    let [from, to] = [own, &used].map(|path| path.iter().take(shared + 1).collect());
                    imports.entry(from).or_default().insert(to);
                }
            }
        }
    }
    assert!(imports[&project("src/query/planner")].contains(&project("src/query/rules")));
    let through = |module: &PathBuf| {
        let mut trail = vec![module.clone()];
        circle(&imports, &mut trail, &mut BTreeSet::new()).then_some(trail)
    };
    let circles: Vec<_> = imports.keys().filter_map(through).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn only_the_command_line_touches_the_terminal() {
    let mut files = BTreeMap::new();
    sources(&project("src"), &mut files);
    sources(&project("core/src"), &mut files);
    for (path, text) in files.iter().filter(|(path, _)| !path.starts_with(project("src/cli"))) {
        assert!(
            !["println!", "print!", "stdout()", "stderr()", "stdin()"].iter().any(|word| text.contains(word)),
            "{}",
            path.display()
        );
    }
}

/// The command line lies inside the library, so the compiler would let it reach the private modules.
#[test]
fn the_command_line_uses_only_the_public_api() {
    let mut files = BTreeMap::new();
    sources(&project("src/cli"), &mut files);
    for (path, text) in &files {
        for used in ["crate::", "ssq::", "super::super::"].into_iter().flat_map(|prefix| named_after(text, prefix)) {
            assert!(!LANGUAGE.contains(&used), "{} imports {used}", path.display());
        }
    }
}
