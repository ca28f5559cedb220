//! What a path in a script stands for: a leading `~` is the home folder, and a pattern stands for many files.
//!
//! A part of a path that names something as it is written is never read as a pattern. So the folder `run[1]`
//! is that folder, and `part-[01].jsonl` is two files unless one file has that very name.

use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use ssq_core::runtime::poll;

use crate::error::{ESCAPE_IN_PATH, Error, Result, has_control_character};

/// The path with the home folder in place of a leading `~/`.
pub(super) fn expand_home(path: &Path) -> PathBuf {
    if let Ok(rest) = path.strip_prefix("~")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    path.to_owned()
}

/// Refuses to make a file that nobody meant: in `"results\new.csv"`, the backslash and the n are a line end.
pub(super) fn require_writable_name(path: &Path) -> Result<()> {
    if has_control_character(path) {
        let error = Error::new(format!("the path {path:?} holds a line end, a tab or another control character"));
        return Err(error.with_help(ESCAPE_IN_PATH));
    }
    Ok(())
}

fn has_wildcards(component: Component) -> bool {
    matches!(component, Component::Normal(name) if name.to_string_lossy().contains(['*', '?', '[']))
}

/// Whether some part of the path has a wildcard and names nothing as it is written.
pub(super) fn is_pattern(path: &str) -> bool {
    let mut so_far = PathBuf::new();
    expand_home(Path::new(path)).components().any(|component| {
        so_far.push(component);
        has_wildcards(component) && !so_far.exists()
    })
}

/// The files that a pattern matches, sorted. As in a shell, a wildcard matches no leading dot.
pub(super) fn matching_files(pattern: &str) -> Result<Vec<PathBuf>> {
    let mut found = vec![PathBuf::new()];
    for component in expand_home(Path::new(pattern)).components() {
        for folder in std::mem::take(&mut found) {
            poll()?;
            let literal = folder.join(component);
            if !has_wildcards(component) || literal.exists() {
                found.push(literal);
                continue;
            }
            found.extend(matches_in(&folder, component, pattern)?);
            if component.as_os_str() == "**" {
                // Any number of folders includes none.
                found.push(folder);
            }
        }
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    found.sort();
    found.dedup();
    Ok(found)
}

/// What one part of `pattern` matches in a folder.
fn matches_in(folder: &Path, component: Component, pattern: &str) -> Result<Vec<PathBuf>> {
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let inside = PathBuf::from(Pattern::escape(&folder.to_string_lossy())).join(component);
    let matches = glob::glob_with(&inside.to_string_lossy(), options)
        .map_err(|error| Error::new(format!("{pattern} is no pattern of file names: {}", error.msg)))?;
    matches.map(|path| path.map_err(|error| Error::file("read", error.path(), error.error()))).collect()
}
