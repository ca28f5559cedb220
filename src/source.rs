//! Source text, and places in it.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    /// Every line ends in `\n` alone.
    pub(crate) text: String,
    /// The folder that imports are relative to.
    pub(crate) folder: PathBuf,
}

impl Source {
    pub(crate) fn new(name: &str, text: &str, folder: PathBuf) -> Arc<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        Arc::new(Self { name: name.to_owned(), text, folder })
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
