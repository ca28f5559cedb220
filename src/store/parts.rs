//! Joins saved shards, and refuses unless they are all the parts of one query, each once.
//!
//! A shard's header says which part of how many it is, and has a digest of its query. The parts of one query are those
//! with one digest, one context and one number of parts. The error for a refusal names every fault at once.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use ssq_core::runtime::poll;

use super::files::Host;
use super::header::FileKind;
use super::reader::{Saved, SavedFile, load};
use crate::error::{ESCAPE_IN_PATH, Error, ErrorKind, Result, has_control_character};
use crate::value::{Digest, Part, Value};

/// How many missing parts a message names.
const MOST_NAMED: usize = 30;

pub(crate) fn load_parts(host: &Host, pattern: &str, paths: &[PathBuf]) -> Result<Value> {
    if paths.is_empty() {
        let message = format!("no file matches {pattern}: all parts are missing");
        let error = Error::of(ErrorKind::Io(io::ErrorKind::NotFound), message);
        return Err(if has_control_character(Path::new(pattern)) { error.with_help(ESCAPE_IN_PATH) } else { error });
    }
    let (mut files, mut faults) = (Vec::new(), Vec::new());
    for path in paths {
        match SavedFile::open(host, path, false) {
            Ok(file) => match file.part.clone() {
                Some(part) => files.push((part, file)),
                None if paths.len() == 1 => return load(host, path),
                None => faults.push(format!("{} is not a saved shard", path.display())),
            },
            Err(error) if matches!(error.kind(), ErrorKind::Io(_)) => faults.push(error.to_string()),
            Err(error) => return Err(error),
        }
    }
    files.sort_by_key(|(part, _)| part.index);
    faults.extend(mismatches(&files));
    if !faults.is_empty() {
        return Err(Error::damaged(Path::new(pattern), format!("cannot be joined: {}", faults.join("; "))));
    }
    // The first release saved a list that sums a shard up, such as a maximum of lists, as a stretch of elements.
    let is_summary =
        |part: &Part| ["max", "min", "sum"].iter().any(|verb| part.query.ends_with(&format!(" |> {verb}")));
    if files.iter().all(|(part, file)| file.kind == FileKind::List && is_summary(part)) {
        return Value::list(
            files.iter().map(|(_, file)| load(host, &file.path)?.forced()).collect::<Result<Vec<_>>>()?,
        );
    }
    let overlapping = files.iter().any(|(part, file)| file.kind == FileKind::Set && !part.disjoint);
    let joined = Saved::value(Path::new(pattern), files.into_iter().map(|(_, file)| file).collect());
    if overlapping { joined.to_set() } else { Ok(joined) }
}

/// The files are in the order of their indices. The query that most of them come from is taken to be the one meant.
fn mismatches(files: &[(Part, SavedFile)]) -> Vec<String> {
    let mut votes: FxHashMap<(&str, u64), usize> = FxHashMap::default();
    files.iter().for_each(|(part, _)| *votes.entry((&part.digest, part.of)).or_default() += 1);
    let weight = |part: &Part| (votes[&(part.digest.as_str(), part.of)], !part.context.is_empty());
    let Some((meant, example)) = files.iter().rev().max_by_key(|(part, _)| weight(part)) else { return Vec::new() };
    let (mut faults, mut found) = (Vec::new(), Vec::<(u64, Vec<String>)>::new());
    for (part, file) in files {
        let name = file.path.display().to_string();
        let difference = part.context.difference(&meant.context);
        if part.belongs_with(meant) && difference.is_none() {
            match found.last_mut() {
                Some((index, names)) if *index == part.index => names.push(name),
                _ => found.push((part.index, vec![name])),
            }
            continue;
        }
        let how = match part.query == meant.query {
            _ if let Some(what) = difference.filter(|_| part.belongs_with(meant)) => format!("{what} was not the same"),
            true => "it reads the same, but its values, its functions or the release that saved it differ".to_owned(),
            false => format!("`{}`, not `{}`", part.query, meant.query),
        };
        faults.push(format!("{name} is from another query than {} ({how})", example.path.display()));
    }
    let doubled = found.iter().filter(|(_, names)| names.len() > 1);
    faults.extend(doubled.map(|(index, names)| format!("part {index} is doubled, in {}", names.join(" and "))));
    let missing: Vec<String> = (0..meant.of)
        .filter(|index| found.binary_search_by_key(index, |(index, _)| *index).is_err())
        .take(MOST_NAMED)
        .map(|index| index.to_string())
        .collect();
    match meant.of - found.len() as u64 {
        0 => {}
        1 => faults.push(format!("part {} of {} is missing", missing[0], meant.of)),
        count => {
            let more = if count > MOST_NAMED as u64 {
                format!(" and {} more", count - MOST_NAMED as u64)
            } else {
                String::new()
            };
            faults.push(format!("parts {}{more} of {} are missing", missing.join(", "), meant.of));
        }
    }
    faults
}

/// A hash of the files that `load` would read for this path or pattern. A pipe or a device has none, since reading it
/// here would use it up. A file that cannot be read counts as such: the error is left to `load`, which may never run.
pub(crate) fn hash_of_files(host: &Host, pattern: &str) -> Result<Option<String>> {
    let paths = host.matching(pattern).ok().flatten().unwrap_or_else(|| vec![host.resolve(Path::new(pattern))]);
    let (mut digest, mut buffer) = (Digest::default(), vec![0; 1 << 16]);
    for path in paths {
        if host.stamp(&path).is_none() && path.metadata().is_ok_and(|found| !found.is_file()) {
            return Ok(None);
        }
        let mut file = host.open(&path);
        while let Ok(length @ 1..) = file.as_mut().map_or(Ok(0), |file| file.read(&mut buffer)) {
            poll()?;
            digest.add_bytes(&buffer[..length]);
        }
        digest.add(if file.is_ok() { "end" } else { "unreadable" });
    }
    poll()?;
    Ok(Some(digest.finish().digest))
}
