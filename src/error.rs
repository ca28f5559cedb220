//! Errors and warnings: a cause, a place, and often a fix.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic, Label, Severity};
use codespan_reporting::files::{self, Files, SimpleFile};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use crate::source::Span;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The advice for an ideal that is not monomial.
pub(crate) const NOT_MONOMIAL: &str = "ssq has monomial ideals only: for any other, paste what Macaulay2 prints for its \
                                       initial ideal, toString ideal leadTerm I, or the generic one, toString gin I";

/// The advice for a path that has a control character, which a backslash has most likely made.
pub(crate) const ESCAPE_IN_PATH: &str =
    "in a string, \\n, \\r and \\t stand for such characters: put / between folders, which works on Windows too";

pub(crate) fn has_control_character(path: &Path) -> bool {
    path.to_string_lossy().contains(char::is_control)
}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not ssq.
    Syntax,
    /// An unknown name, a wrong type, an argument outside a function's domain, a failed assertion.
    Evaluation,
    /// A fixed limit would be passed.
    Limit,
    /// The memory limit would be passed.
    Memory,
    /// The work was cancelled.
    Interrupted,
    /// Reading or writing failed, or a file is damaged.
    Io(io::ErrorKind),
    /// Not a failure: the script goes on.
    Warning,
}

/// Why a script stopped, or a warning about it.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    span: Option<Span>,
}

/// Where in a script something went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The script's name.
    pub name: String,
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// The text at fault.
    pub text: String,
}

impl Error {
    pub(crate) fn of(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), help: None, span: None }))
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of(ErrorKind::Evaluation, message)
    }

    pub(crate) fn syntax(message: impl Into<String>, span: &Span) -> Self {
        Self::of(ErrorKind::Syntax, message).at(span)
    }

    pub(crate) fn warning(message: impl Into<String>, span: &Span) -> Self {
        Self::of(ErrorKind::Warning, message).at(span)
    }

    pub(crate) fn quotient_ring() -> Self {
        Self::new("ssq has no quotient rings as values").with_help(
            "R/I can stand inside dim, degree, depth, hilbert_series and the like. reg and betti read the ideal: \
             for R/I, take reg(I) - 1, and 1 followed by betti(I)",
        )
    }

    pub(crate) fn limit(value: usize, unit: &str) -> Self {
        Self::of(ErrorKind::Limit, format!("past the limit of {value} {unit}"))
    }

    pub(crate) fn file(action: &str, path: &Path, error: &io::Error) -> Self {
        // A closed pipe ends the program quietly only if it is standard output.
        let kind = Some(error.kind()).filter(|&kind| kind != io::ErrorKind::BrokenPipe).unwrap_or(io::ErrorKind::Other);
        if has_control_character(path) {
            return Self::of(ErrorKind::Io(kind), format!("cannot {action} {path:?}: {error}"))
                .with_help(ESCAPE_IN_PATH);
        }
        Self::of(ErrorKind::Io(kind), format!("cannot {action} {}: {error}", path.display()))
    }

    pub(crate) fn damaged(path: &Path, why: impl Display) -> Self {
        Self::of(ErrorKind::Io(io::ErrorKind::InvalidData), format!("{} {why}", path.display()))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Places the error, unless it has a more exact place already.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Moves the error out of the source named `name`.
    pub(crate) fn outside(mut self, name: &str) -> Self {
        self.0.span.take_if(|span| span.source.name == name);
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// A likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place in the script.
    pub fn location(&self) -> Option<Location> {
        let span = self.0.span.as_ref()?;
        let (line, column) = span.position();
        Some(Location { name: span.source.name.clone(), line, column, text: span.text().to_owned() })
    }

    /// The report that the command line prints: cause, source excerpt and fix.
    pub fn report(&self, color: bool) -> String {
        let severity = if self.kind() == ErrorKind::Warning { Severity::Warning } else { Severity::Error };
        let mut diagnostic = Diagnostic::new(severity).with_message(shortened(self.message()));
        diagnostic.notes.extend(self.help().map(|help| format!("help: {}", shortened(help))));
        let (excerpt, range) = self.0.span.as_ref().map_or_else(|| (Excerpt::default(), 0..0), Excerpt::of);
        diagnostic.labels.extend(self.0.span.as_ref().map(|_| Label::primary((), range)));
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &Config::default(), &excerpt, &diagnostic) {
            Ok(()) => format!("{}\n", String::from_utf8_lossy(buffer.as_slice()).trim_end()),
            Err(_) => format!("error: {self}\n"),
        }
    }
}

/// Keeps both ends of a text that quotes a huge value.
fn shortened(text: &str) -> String {
    if text.len() <= 1500 {
        return text.to_owned();
    }
    format!("{} ... {}", &text[..text.floor_char_boundary(600)], &text[text.ceil_char_boundary(text.len() - 600)..])
}

/// The lines of a span, without the far ends of very long ones.
struct Excerpt {
    file: SimpleFile<String, String>,
    /// The line and column that the text starts at.
    start: (usize, usize),
}

impl Default for Excerpt {
    fn default() -> Self {
        Self { file: SimpleFile::new(String::new(), String::new()), start: (1, 1) }
    }
}

impl Excerpt {
    fn of(span: &Span) -> (Self, std::ops::Range<usize>) {
        let (text, from) = (&span.source.text, span.range.start);
        let to = text.floor_char_boundary(span.range.end.min(from + 400));
        let start =
            text[..from].rfind('\n').map_or(0, |i| i + 1).max(text.ceil_char_boundary(from.saturating_sub(200)));
        let end = text[to..].find('\n').map_or(text.len(), |i| to + i).min(text.floor_char_boundary(to + 200));
        let shown: String = text[start..end]
            .chars()
            .map(|c| if c.is_ascii_control() && !matches!(c, '\n' | '\t') { ' ' } else { c })
            .collect();
        let file = SimpleFile::new(span.source.name.clone(), shown);
        (Self { file, start: Span::new(&span.source, start..start).position() }, from - start..to - start)
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> std::result::Result<&'a str, files::Error> {
        Ok(self.file.name())
    }

    fn source(&'a self, (): ()) -> std::result::Result<&'a str, files::Error> {
        Ok(self.file.source())
    }

    fn line_index(&'a self, (): (), byte: usize) -> std::result::Result<usize, files::Error> {
        self.file.line_index((), byte)
    }

    fn line_range(&'a self, (): (), line: usize) -> std::result::Result<std::ops::Range<usize>, files::Error> {
        self.file.line_range((), line)
    }

    fn line_number(&'a self, (): (), line: usize) -> std::result::Result<usize, files::Error> {
        Ok(self.start.0 + line)
    }

    fn column_number(&'a self, (): (), line: usize, byte: usize) -> std::result::Result<usize, files::Error> {
        Ok(self.file.column_number((), line, byte)? + if line == 0 { self.start.1 - 1 } else { 0 })
    }
}

impl From<ssq_core::Error> for Error {
    fn from(error: ssq_core::Error) -> Self {
        match error {
            ssq_core::Error::Limit(_) => Self::of(ErrorKind::Limit, error.to_string()),
            ssq_core::Error::Memory(_) => {
                Self::of(ErrorKind::Memory, error.to_string()).with_help("--memory sets the limit")
            }
            ssq_core::Error::Cancelled => Self::of(ErrorKind::Interrupted, error.to_string()),
            _ => Self::new(error.to_string()),
        }
    }
}

impl From<ssq_core::Limit> for Error {
    fn from(limit: ssq_core::Limit) -> Self {
        ssq_core::Error::from(limit).into()
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::of(ErrorKind::Io(error.kind()), format!("cannot write the output: {error}"))
    }
}

/// An evaluation error.
pub(crate) fn fail<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::new(message))
}
