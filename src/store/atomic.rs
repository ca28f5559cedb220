//! Replaces a file in one step, so that a full disk, an interrupt or a kill leaves the old one whole.
//!
//! The new contents go into a temporary file in the target's folder. That file takes over the old one's owner, group
//! and permissions, is synced, and is renamed to the target. Then the folder is synced, so that the new name
//! survives a crash too. A symbolic link stays a link, and the file that it points to is replaced or made.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use ssq_core::runtime::poll;

use super::paths::expand_home;
use super::temporary::Temporary;
use crate::error::{Error, Result};

/// Linux follows no more symbolic links than this in one path.
const MOST_LINKS: usize = 40;

/// A file that keeps its first failure, so that it can be told from an error of the query that is being written.
struct Watched<'a> {
    file: &'a File,
    failure: &'a mut Option<io::Error>,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => self.failure.get_or_insert(error).kind().into(),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Makes `path` hold what `write` writes. If anything fails, the file stays as it was.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let failed = |error: io::Error| Error::file("write", path, &error);
    let fill = |file: &File| {
        let mut failure = None;
        let mut out = BufWriter::with_capacity(1 << 16, Watched { file, failure: &mut failure });
        let written = write(&mut out).and_then(|()| Ok(out.flush()?));
        drop(out);
        failure.map_or(written, |error| Err(failed(error)))
    };
    let named = expand_home(path);
    let existing = fs::metadata(&named).ok();
    if let Some(existing) = &existing {
        // Renaming would replace even a file that may not be written, and would remove a pipe or a device.
        let file = OpenOptions::new().write(true).open(&named).map_err(failed)?;
        if !existing.is_file() {
            return fill(&file);
        }
    }
    let target = behind_links(named).map_err(failed)?;
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = Temporary::new_in(folder).map_err(failed)?;
    if let Some(existing) = &existing {
        copy_access(existing, temporary.file()).map_err(failed)?;
    }
    fill(temporary.file())?;
    sync(temporary.file()).map_err(failed)?;
    poll()?;
    temporary.rename_to(&target).map_err(failed)?;
    sync_folder(folder).map_err(failed)
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn behind_links(mut path: PathBuf) -> io::Result<PathBuf> {
    for _ in 0..=MOST_LINKS {
        let Ok(destination) = fs::read_link(&path) else { return Ok(path) };
        // A relative link starts from its own folder.
        path.pop();
        path.push(destination);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

#[cfg(unix)]
fn copy_access(old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    // Only root may give a file away, and only a member of a group may choose that group.
    if fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
        let _ = fchown(new, None, Some(old.gid()));
    }
    let mut mode = old.mode();
    if new.metadata()?.gid() != old.gid() {
        // The rights of the old group must not pass to another, which gets those of everyone else.
        mode = (mode & !0o070) | ((mode & 0o007) << 3);
    }
    new.set_permissions(PermissionsExt::from_mode(mode))
}

#[cfg(not(unix))]
fn copy_access(old: &Metadata, new: &File) -> io::Result<()> {
    new.set_permissions(old.permissions())
}

/// Whether the file system does not offer the call at all, as opposed to having failed to write.
fn is_refusal(error: &io::Error) -> bool {
    #[cfg(target_os = "macos")]
    if let Some(rustix::io::Errno::NOTSUP | rustix::io::Errno::NOTTY) = rustix::io::Errno::from_io_error(error) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
}

/// Waits until a file is on the disk, as far as its file system can promise that.
fn sync(file: &File) -> io::Result<()> {
    let outcome = file.sync_all();
    // On macOS, `sync_all` also empties the drive's own cache. Network shares refuse that, and accept a plain `fsync`.
    #[cfg(target_os = "macos")]
    let outcome = match outcome {
        Err(error) if is_refusal(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        outcome => outcome,
    };
    outcome.or_else(|error| if is_refusal(&error) { Ok(()) } else { Err(error) })
}

/// A folder that may not be opened or synced is left to the system.
fn sync_folder(folder: &Path) -> io::Result<()> {
    let Ok(folder) = File::open(folder) else { return Ok(()) };
    match sync(&folder) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(()),
        outcome => outcome,
    }
}
