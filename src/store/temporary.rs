//! The temporary files of the saves that are under way.
//!
//! Each is removed when its save fails. A process that dies of a signal drops nothing, so the files are also kept
//! in one list, and [`discard_unfinished`] removes them from whichever thread learns of the signal.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Temporary files, each with the process that made it: a forked child inherits its parent's list.
type Unfinished = Vec<(PathBuf, u32)>;

/// All temporary files, or `None` once the process is about to end.
static UNFINISHED: Mutex<Option<Unfinished>> = Mutex::new(Some(Vec::new()));

fn unfinished() -> MutexGuard<'static, Option<Unfinished>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary file of every save that is under way, and makes every later save fail.
pub(crate) fn discard_unfinished() {
    for (path, maker) in unfinished().take().unwrap_or_default() {
        if maker == std::process::id() {
            let _ = fs::remove_file(path);
        }
    }
}

/// A new file that is removed unless it is renamed.
pub(super) struct Temporary {
    /// The file is closed first, since some systems cannot remove an open one.
    file: File,
    registration: Registration,
}

/// A path's place in the list of unfinished files. The file is never on the disk without being in the list.
struct Registration(PathBuf);

impl Drop for Registration {
    fn drop(&mut self) {
        // After a rename there is nothing left to remove.
        let _ = fs::remove_file(&self.0);
        if let Some(paths) = unfinished().as_mut() {
            paths.retain(|(path, _)| *path != self.0);
        }
    }
}

impl Temporary {
    pub(super) fn new_in(folder: &Path) -> io::Result<Self> {
        let mut unfinished = unfinished();
        let paths = unfinished.as_mut().ok_or_else(|| io::Error::other("the program is ending"))?;
        // The name is random, since jobs on many machines may share the folder.
        let path = std::path::absolute(folder.join(format!(".ssq-{:016x}.tmp", RandomState::new().hash_one(0))))?;
        let file = OpenOptions::new().write(true).create_new(true).open(&path)?;
        paths.push((path.clone(), std::process::id()));
        Ok(Self { file, registration: Registration(path) })
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn rename_to(self, target: &Path) -> io::Result<()> {
        fs::rename(&self.registration.0, target)
    }
}
