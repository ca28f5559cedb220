//! Reads `.jsonl` files. The header and the trailer are checked at once, and the elements as they are used.
//!
//! A small file becomes a value in memory. A large one becomes a lazy value, `Saved`, which opens the file again each
//! time it is read, and refuses if it has changed. One thread cuts the lines into batches, and all threads parse them.

use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use num_bigint::BigInt;
use ssq_core::Ring;
use ssq_core::runtime::{poll, reserve, task};

use super::codec::Reading;
use super::files::{Host, read_bytes};
use super::header::{FIRST_VERSION, FORMAT, FileHeader, FileKind, Stamp, StoredRing, Trailer, VERSION};
use crate::error::{Error, Result};
use crate::syntax::{decode, is_wide};
use crate::value::{Digest, Flow, Gather, Kind, Pace, Part, Stream, Value, quoted};

/// Files up to this size are read at once, so that the value does not depend on the file any more.
const SMALL: u64 = 1 << 20;

enum Content {
    /// With plain line ends, in UTF-8.
    Text(Arc<[u8]>),
    /// The length and the time tell whether the file is still the same.
    OnDisk(u64, Option<SystemTime>),
}

pub(super) struct SavedFile {
    files: Host,
    pub(super) path: PathBuf,
    content: Content,
    pub(super) kind: FileKind,
    rings: Vec<Ring>,
    pub(super) part: Option<Part>,
    count: u64,
}

/// The lines of elements in one file.
struct Lines<'a> {
    file: &'a SavedFile,
    input: Box<dyn BufRead>,
    /// How many lines have been read, and how many of them were elements.
    number: u64,
    elements: u64,
}

fn truncated(path: &Path) -> Error {
    Error::damaged(path, "is truncated: the trailer with the count is missing")
}

/// Bytes of a legacy code page stay as they are, so that the line that holds them is refused.
fn with_plain_line_ends(bytes: Vec<u8>) -> Vec<u8> {
    let mut bytes = if is_wide(&bytes) { decode(&bytes).into_bytes() } else { bytes };
    if !bytes.contains(&b'\n') {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    bytes
}

/// Appends the next line that is not blank, and returns how many lines that took; 0 at the end.
fn read_line(input: &mut dyn BufRead, path: &Path, buffer: &mut Vec<u8>) -> Result<u64> {
    let (start, mut lines) = (buffer.len(), 0);
    loop {
        let read = input.take(1 << 20).read_until(b'\n', buffer).map_err(|error| Error::file("read", path, &error))?;
        if read > 0 && !buffer.ends_with(b"\n") {
            reserve(buffer.len())?;
            continue;
        }
        lines += 1;
        if !buffer[start..].trim_ascii().is_empty() {
            return Ok(lines);
        }
        buffer.truncate(start);
        if read == 0 {
            return Ok(0);
        }
        poll()?;
    }
}

impl SavedFile {
    /// With `eager`, a small file is taken into memory.
    pub(super) fn open(files: &Host, path: &Path, eager: bool) -> Result<Self> {
        let failed = |error| Error::file("read", path, &error);
        let (stamp, mut start, mut end) = (files.stamp(path), Vec::new(), Vec::new());
        if let Some((length, _)) = stamp {
            let mut file = files.open(path).map_err(failed)?;
            file.by_ref().take(4096).read_to_end(&mut start).map_err(failed)?;
            file.seek(SeekFrom::Start(length.saturating_sub(4096)))
                .and_then(|_| file.read_to_end(&mut end))
                .map_err(failed)?;
        }
        let streams = !is_wide(&start) && (start.contains(&b'\n') || !start.contains(&b'\r'));
        let content = if let Some((length, modified)) = stamp
            && streams
            && (!eager || length > SMALL)
        {
            Content::OnDisk(length, modified)
        } else {
            end = with_plain_line_ends(read_bytes(files, path)?);
            Content::Text(end.as_slice().into())
        };
        let mut saved = Self {
            files: files.clone(),
            path: path.to_owned(),
            content,
            kind: FileKind::Value,
            rings: Vec::new(),
            part: None,
            count: 0,
        };
        let mut first = Vec::new();
        read_line(&mut saved.input()?, path, &mut first)?;
        let header = saved.header(first.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&first))?;
        let rings = header.rings.into_iter().map(StoredRing::into_ring).collect::<Result<_>>();
        saved.rings = rings.map_err(|error| Error::damaged(path, format!("has a damaged header: {error}")))?;
        let last = end.trim_ascii_end().rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        saved.count = serde_json::from_slice::<Trailer>(last).map_err(|_| truncated(path))?.count;
        let sound = header.part.as_ref().is_none_or(|part| part.index < part.of)
            && (header.kind != FileKind::Value || saved.count == 1);
        if sound {
            Ok(Self { kind: header.kind, part: header.part, ..saved })
        } else {
            Err(Error::damaged(path, "has a damaged header"))
        }
    }

    fn header(&self, line: &[u8]) -> Result<FileHeader> {
        let damaged = |why: String| Error::damaged(&self.path, why);
        match serde_json::from_slice::<Stamp>(line) {
            Ok(stamp) if stamp.format == FORMAT && stamp.version > VERSION => Err(damaged(format!(
                "has format version {}, from a newer ssq; this one reads up to version {VERSION}",
                stamp.version
            ))),
            Ok(stamp) if stamp.format == FORMAT && stamp.version >= FIRST_VERSION => {
                serde_json::from_slice(line).map_err(|error| damaged(format!("has a damaged header: {error}")))
            }
            Err(error) if error.is_eof() && !line.ends_with(b"\n") => {
                Err(damaged("is truncated: it has no whole header".to_owned()))
            }
            _ => Err(damaged("was not saved by ssq: its first line is no ssq header".to_owned())),
        }
    }

    fn input(&self) -> Result<Box<dyn BufRead>> {
        let (length, modified) = match &self.content {
            Content::Text(text) => return Ok(Box::new(Cursor::new(text.clone()))),
            Content::OnDisk(length, modified) => (*length, *modified),
        };
        let file = self.files.open(&self.path).map_err(|error| Error::file("read", &self.path, &error))?;
        if self.files.stamp(&self.path) != Some((length, modified)) {
            return Err(Error::damaged(&self.path, "has changed since it was loaded").with_help("load it again"));
        }
        Ok(Box::new(BufReader::with_capacity(1 << 16, file)))
    }

    fn lines(&self) -> Result<Lines<'_>> {
        let mut input = self.input()?;
        let number = read_line(&mut input, &self.path, &mut Vec::new())?;
        Ok(Lines { file: self, input, number, elements: 0 })
    }
}

/// Consecutive lines of one file: their text, and each one's end and number.
struct LineBatch<'a> {
    file: &'a SavedFile,
    text: Vec<u8>,
    lines: Vec<(usize, u64)>,
}

impl<'a> Lines<'a> {
    /// Up to `size` elements, and none at the end. The trailer must come after just as many as it counts.
    fn batch(&mut self, size: u64) -> Result<LineBatch<'a>> {
        let mut batch = LineBatch { file: self.file, text: Vec::new(), lines: Vec::new() };
        let path = &self.file.path;
        let miscounted = || {
            Error::damaged(
                path,
                format!(
                    "is truncated or damaged: it does not hold the {} elements that its trailer counts",
                    self.file.count
                ),
            )
        };
        while (batch.lines.len() as u64) < size && batch.text.len() < 1 << 20 && self.elements <= self.file.count {
            let start = batch.text.len();
            let lines = read_line(&mut self.input, path, &mut batch.text)?;
            let is_trailer = batch.text[start..]
                .trim_ascii_start()
                .strip_prefix(b"{")
                .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\"count\""));
            if lines == 0
                || is_trailer != (self.elements == self.file.count)
                || (is_trailer && read_line(&mut self.input, path, &mut Vec::new())? > 0)
            {
                return Err(miscounted());
            }
            (self.number, self.elements) = (self.number + lines, self.elements + 1);
            batch.lines.extend((!is_trailer).then_some((batch.text.len(), self.number)));
        }
        poll()?;
        Ok(batch)
    }
}

/// The elements of some files, one file after another.
pub(super) struct Saved {
    name: String,
    files: Vec<SavedFile>,
}

impl Saved {
    pub(super) fn value(name: &Path, files: Vec<SavedFile>) -> Value {
        Value::Lazy(Arc::new(Self { name: name.display().to_string(), files }))
    }

    fn batches<'a>(&'a self) -> impl FnMut(u64) -> Result<Option<(LineBatch<'a>, u64)>> {
        let (mut files, mut current): (_, Option<Lines>) = (self.files.iter(), None);
        move |size| loop {
            if let Some(batch) =
                current.as_mut().map(|lines| lines.batch(size)).transpose()?.filter(|batch| !batch.lines.is_empty())
            {
                let length = batch.lines.len() as u64;
                return Ok(Some((batch, length)));
            }
            let Some(file) = files.next() else { return Ok(None) };
            current = Some(file.lines()?);
        }
    }
}

impl Stream for Saved {
    fn kind(&self) -> Kind {
        if self.files.iter().all(|file| file.kind == FileKind::Set) { Kind::Set } else { Kind::List }
    }

    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        let read = |batch: LineBatch, gather: &mut Box<dyn Gather>| {
            let mut from = 0;
            batch.lines.iter().try_for_each(|&(end, number)| {
                let value = Reading::read(&batch.text[std::mem::replace(&mut from, end)..end], &batch.file.rings)
                    .map_err(|error| {
                        let why = error.to_string();
                        poll().map_or_else(Error::from, |()| {
                            Error::damaged(
                                &batch.file.path,
                                format!(
                                    "cannot be read in line {number}: {}",
                                    why.split(" at line ").next().unwrap_or(&why)
                                ),
                            )
                        })
                    });
                gather.add(value?)
            })
        };
        let progress = task("elements");
        progress.set_total(self.files.iter().fold(0, |total, file| file.count.saturating_add(total)));
        Pace::run(self.batches(), start, read, |gather, length| {
            progress.advance(length);
            consume(gather)
        })
    }

    /// The lines are counted, since the trailer alone would not show that some were lost.
    fn count(&self) -> Result<BigInt> {
        let mut next = self.batches();
        std::iter::from_fn(|| next(u64::MAX).transpose()).map(|batch| Ok(BigInt::from(batch?.1))).sum()
    }

    fn rings(&self) -> Vec<Ring> {
        self.files.iter().take(1).flat_map(|file| file.rings.clone()).collect()
    }

    fn describe(&self) -> String {
        format!("load({})", quoted(&self.name))
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        let mut next = self.batches();
        while let Some((batch, _)) = next(u64::MAX)? {
            digest.add(&String::from_utf8_lossy(&batch.text));
        }
        Ok(())
    }
}

pub(crate) fn load(files: &Host, path: &Path) -> Result<Value> {
    let file = SavedFile::open(files, path, true)?;
    let (kind, in_memory) = (file.kind, matches!(file.content, Content::Text(ref text) if text.len() as u64 <= SMALL));
    let elements = Saved::value(path, vec![file]);
    match kind {
        FileKind::Value => elements.forced()?.index(&Value::Integer(0)),
        FileKind::Set if in_memory => Value::distinct(elements.to_items()?.into_owned()),
        _ if in_memory => elements.forced(),
        _ => Ok(elements),
    }
}
