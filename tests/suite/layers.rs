//! The layers of docs/internals/architecture.md: nothing imports what stands above it, and no two files import each other.

use std::collections::BTreeMap;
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
            let name = path.file_name().unwrap().to_str().unwrap();
            for sibling in named_after(text, "use super::").filter_map(|used| files.get(&path.with_file_name(used))) {
                assert!(
                    !named_after(sibling, "use super::").any(|used| used == name),
                    "{} is in a cycle",
                    path.display()
                );
            }
        }
    }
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
