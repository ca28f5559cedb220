//! Source text, and places in it.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rustc_hash::FxHashSet;

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    /// Every line ends in `\n` alone.
    pub(crate) text: String,
    /// The folder that imports are relative to.
    pub(crate) folder: PathBuf,
    /// Where the remarks on this text go, if anyone reads them.
    remarks: Weak<Remarks>,
    /// The remarks that are not to be made again, each with its place.
    settled: Mutex<FxHashSet<(Range<usize>, &'static str)>>,
}

/// A warning that comes up while code runs. That may be on any thread, and long after the statement that it stands in.
#[derive(Debug)]
pub(crate) struct Remark {
    pub(crate) place: Span,
    pub(crate) message: &'static str,
    pub(crate) help: &'static str,
}

/// The remarks that wait to be reported.
#[derive(Debug, Default)]
pub(crate) struct Remarks(Mutex<Vec<Remark>>);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Remarks {
    /// A source whose remarks come here.
    pub(crate) fn source(self: &Arc<Self>, name: &str, text: &str, folder: PathBuf) -> Arc<Source> {
        Source::with_remarks(name, text, folder, Arc::downgrade(self))
    }

    pub(crate) fn is_empty(&self) -> bool {
        locked(&self.0).is_empty()
    }

    /// Takes them all, in the order of their places, which does not depend on the threads.
    pub(crate) fn take(&self) -> Vec<Remark> {
        let mut remarks = std::mem::take(&mut *locked(&self.0));
        remarks.sort_by_key(|remark| (remark.place.range.start, remark.message));
        remarks
    }
}

impl Source {
    pub(crate) fn new(name: &str, text: &str, folder: PathBuf) -> Arc<Self> {
        Self::with_remarks(name, text, folder, Weak::new())
    }

    fn with_remarks(name: &str, text: &str, folder: PathBuf, remarks: Weak<Remarks>) -> Arc<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        Arc::new(Self { name: name.to_owned(), text, folder, remarks, settled: Mutex::default() })
    }

    /// Where a slice of the text lies in it.
    pub(crate) fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        debug_assert!(start <= self.text.len(), "{part:?} is no slice of the source");
        start.min(self.text.len())..start.saturating_add(part.len()).min(self.text.len())
    }

    /// The place of a slice of the text.
    pub(crate) fn span_of(self: &Arc<Self>, part: &str) -> Span {
        Span::new(self, self.range_of(part))
    }
}

#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) source: Arc<Source>,
    pub(crate) range: Range<usize>,
}

impl Span {
    /// A translator may reorder tokens, so a range that runs backwards is taken to be empty.
    pub(crate) fn new(source: &Arc<Source>, range: Range<usize>) -> Self {
        Self { source: source.clone(), range: range.start..range.end.max(range.start) }
    }

    /// From the start of this span to the end of the other.
    pub(crate) fn to(&self, other: &Self) -> Self {
        Self::new(&self.source, self.range.start..other.range.end)
    }

    pub(crate) fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// Warns of this place, once however often its code runs.
    #[cold]
    pub(crate) fn remark(&self, message: &'static str, help: &'static str) {
        if locked(&self.source.settled).insert((self.range.clone(), message))
            && let Some(remarks) = self.source.remarks.upgrade()
        {
            locked(&remarks.0).push(Remark { place: self.clone(), message, help });
        }
    }

    /// Takes back such a warning if it is still waiting, and prevents it in future.
    pub(crate) fn withdraw(&self, message: &'static str) {
        if !locked(&self.source.settled).insert((self.range.clone(), message))
            && let Some(remarks) = self.source.remarks.upgrade()
        {
            let is_here = |place: &Self| Arc::ptr_eq(&place.source, &self.source) && place.range == self.range;
            locked(&remarks.0).retain(|remark| remark.message != message || !is_here(&remark.place));
        }
    }

    /// The text on one line.
    pub(crate) fn one_line(&self) -> String {
        self.text().lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// The line and column of the start, from 1.
    pub(crate) fn position(&self) -> (usize, usize) {
        let before = &self.source.text[..self.range.start];
        (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.position();
        write!(out, "{}:{line}:{column}", self.source.name)
    }
}
