//! The files of the page, which lie in memory: those that were dropped on it, and those that were saved.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use glob::Pattern;
use ssq::ssq_core::runtime::{reserve, reserve_in};
use ssq::{Contents, Files, Result};

use crate::host;

/// Clones share the files.
#[derive(Clone, Default)]
pub(crate) struct PageFiles(Arc<Mutex<BTreeMap<PathBuf, File>>>);

struct File {
    bytes: Arc<[u8]>,
    /// How often it has been replaced. This stands in for the time of its last change.
    version: u64,
}

impl PageFiles {
    fn all(&self) -> MutexGuard<'_, BTreeMap<PathBuf, File>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn insert(&self, path: &Path, bytes: &[u8]) {
        let (mut all, path) = (self.all(), plain(path));
        let version = all.get(&path).map_or(0, |old| old.version + 1);
        all.insert(path, File { bytes: bytes.into(), version });
    }
}

fn plain(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).to_owned()
}

impl Files for PageFiles {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Contents>> {
        match self.all().get(&plain(path)) {
            Some(file) => Ok(Box::new(Cursor::new(file.bytes.clone()))),
            None => Err(io::Error::new(io::ErrorKind::NotFound, "no file of this name was dropped on the page")),
        }
    }

    fn replace(&self, path: &Path, write: &mut dyn FnMut(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut buffer = Buffer::default();
        let written = write(&mut buffer);
        buffer.failure.map_or(written, |error| Err(error.into()))?;
        reserve(buffer.bytes.len())?;
        self.insert(path, &buffer.bytes);
        host::save(&plain(path).to_string_lossy(), &buffer.bytes);
        Ok(())
    }

    fn stamp(&self, path: &Path) -> Option<(u64, Option<SystemTime>)> {
        let all = self.all();
        let file = all.get(&plain(path))?;
        Some((file.bytes.len() as u64, SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(file.version))))
    }

    /// As on a disk, a name that exists is no pattern.
    fn matching(&self, pattern: &str) -> Result<Option<Vec<PathBuf>>> {
        let (all, path) = (self.all(), plain(Path::new(pattern)));
        let is_pattern = pattern.contains(['*', '?', '[']) && !all.contains_key(&path);
        let pattern = Pattern::new(&path.to_string_lossy()).ok().filter(|_| is_pattern);
        let options = glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
        Ok(pattern.map(|pattern| all.keys().filter(|name| pattern.matches_path_with(name, options)).cloned().collect()))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        plain(path)
    }
}

/// A file that is being written. It grows within the memory limit, and keeps the error if it cannot.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    failure: Option<ssq::ssq_core::Error>,
}

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(error) = reserve_in(&mut self.bytes, bytes.len()) {
            self.failure = Some(error);
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
