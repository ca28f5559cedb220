//! Replaces a file in one step, so that a full disk, an interrupt or a kill leaves the old one whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use ssq_core::runtime::poll;

use crate::error::{Error, Result};

/// Keeps the first failure, so that it can be told from an error of the query that is being written.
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

pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let failed = |error: io::Error| Error::file("write", path, &error);
    let fill = |file: &File| {
        let mut failure = None;
        let mut out = BufWriter::with_capacity(1 << 16, Watched { file, failure: &mut failure });
        let written = write(&mut out).and_then(|()| Ok(out.flush()?));
        drop(out);
        failure.map_or(written, |error| Err(failed(error)))
    };
    // A link stays a link, and its target is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    if let Some(existing) = &existing {
        // Renaming would replace even a file that may not be written, and would remove a pipe or a device.
        let file = OpenOptions::new().write(true).open(&target).map_err(failed)?;
        if !existing.is_file() {
            return fill(&file);
        }
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().prefix(".ssq-").suffix(".tmp").make_in(folder, create).map_err(failed)?;
    existing.map_or(Ok(()), |existing| temporary.as_file().set_permissions(existing.permissions())).map_err(failed)?;
    fill(temporary.as_file())?;
    temporary.as_file().sync_all().map_err(failed)?;
    poll()?;
    temporary.persist(&target).map(drop).map_err(|error| failed(error.error))
}
