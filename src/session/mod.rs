//! A session: the bindings, the current ring and the limits that a host's source runs under.

mod statements;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ssq_core::Ring;
use ssq_core::runtime::Budget;

use self::statements::Nest;
use crate::api::{Handle, Limits, Value};
use crate::builtins::LIBRARY;
use crate::error::{Error, Result, fail};
use crate::eval::{Binding, Provenance, Scope};
use crate::source::Remarks;
use crate::store::Files;
use crate::syntax::lexer::{canonical, is_name};
use crate::value::Value as Inner;

/// What a script does, for the embedding program to show as it likes.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// An expression stood as a statement, and has this value. A lazy one has not been worked out yet.
    Value(Value),
    /// `print` was called with these values, or `draw` made this picture as a string.
    Print(Vec<Value>),
    /// `draw` made this SVG document. It comes in place of a `Print` after [`Session::draw_as_svg`].
    Picture(String),
    /// Something is probably not what was meant. The script goes on.
    Warning(Error),
    /// A statement has succeeded. Its source, run after those before it, does the same again.
    Done {
        /// The statement.
        source: &'a str,
        /// The session after it.
        session: &'a Session,
    },
    /// A statement has failed, so the script ends. An imported file reports before its importer.
    Stopped {
        /// The statement.
        source: &'a str,
        /// The text of the statements after it, which are not run. It is empty if there are none.
        rest: &'a str,
    },
}

/// Evaluates ssq source. A statement that fails or is cancelled changes no binding.
///
/// A clone has its own bindings, and shares the limits and the [`Handle`].
///
/// ```
/// use ssq::{ErrorKind, Session};
///
/// let mut session = Session::new();
/// session.eval("p = 3z + 1")?;
/// assert_eq!(session.get("p").expect("bound").to_source()?, "3*z + 1");
///
/// let error = session.eval("count(enumerat(p))").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Evaluation);
/// assert_eq!(error.help(), Some("did you mean `enumerate`?"));
/// assert_eq!(error.location().map(|place| place.column), Some(7));
/// # Ok::<(), ssq::Error>(())
/// ```
#[derive(Clone)]
pub struct Session {
    scope: Scope,
    budget: Budget,
    remarks: Arc<Remarks>,
    draws_svg: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Session").field("names", &self.names()).finish_non_exhaustive()
    }
}

impl Session {
    /// A session with no bindings and no current ring, on all cores and half the available memory.
    pub fn new() -> Self {
        Self::with_limits(Limits::default())
    }

    /// The same, under these limits.
    pub fn with_limits(limits: Limits) -> Self {
        Self { scope: Scope::new(&LIBRARY, None), budget: limits.budget(), remarks: Arc::default(), draws_svg: false }
    }

    /// Puts later work under these limits, with threads and a [`Handle`] that no clone shares.
    pub fn set_limits(&mut self, limits: Limits) {
        self.budget = limits.budget();
    }

    /// Makes later statements read and write these files in place of the machine's own.
    pub fn set_files(&mut self, files: impl Files + 'static) {
        self.scope.files = Arc::new(files);
    }

    /// Makes `draw(x)` give an [`Event::Picture`], for a host that can show one.
    pub fn draw_as_svg(&mut self) {
        self.draws_svg = true;
    }

    /// The handle that cancels this session's work and reads its progress.
    pub fn handle(&self) -> Handle {
        Handle(self.budget.clone())
    }

    /// Runs `source`, and returns the value of its last statement if that has one. Other events are dropped.
    pub fn eval(&mut self, source: &str) -> Result<Option<Value>> {
        let (mut pending, mut last) = (None, None);
        self.run("<input>", source, |event| {
            match event {
                Event::Value(value) => pending = Some(value),
                Event::Done { .. } => last = pending.take(),
                _ => {}
            }
            Ok(())
        })?;
        Ok(last)
    }

    /// Runs `source`, which errors will call `name`. An error from `observe` stops it too.
    pub fn run(&mut self, name: &str, source: &str, mut observe: impl FnMut(Event) -> Result<()> + Send) -> Result<()> {
        let source = self.remarks.source(name, source, PathBuf::new());
        self.budget.clone().run(|| self.script(&source, &Nest::default(), &mut observe))
    }

    /// Runs a script from a file. Its imports are relative to it.
    pub fn run_file(
        &mut self,
        path: impl AsRef<Path>,
        mut observe: impl FnMut(Event) -> Result<()> + Send,
    ) -> Result<()> {
        self.budget.clone().run(|| self.file(&self.scope.files.resolve(path.as_ref()), Nest::default(), &mut observe))
    }

    /// Binds a name, as an assignment does: a ring becomes the current one.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        self.scope.respell(name);
        let name = canonical(name);
        if !is_name(&name) {
            return fail(format!("`{name}` is not a name"));
        }
        let value = value.into().inner;
        if value.kind().is_some() || matches!(value, Inner::Record(_)) {
            self.scope.open_fields();
        }
        let provenance = self.budget.run(|| Provenance::of_lazy(&value))?;
        self.assign(&name, value, provenance, &Nest::default())
    }

    /// The value of a bound name or of a variable of the current ring. A function has none.
    pub fn get(&self, name: &str) -> Option<Value> {
        let name = canonical(name);
        match (self.scope.variable(&name), self.scope.get(&name)) {
            (Some(variable), _) => Some(Value::new(variable.into(), &self.budget)),
            (None, Some((Binding::Value(value), _))) => Some(Value::new(value.clone(), &self.budget)),
            _ => None,
        }
    }

    /// The names that are bound to values or functions, sorted.
    pub fn names(&self) -> Vec<&str> {
        self.scope.names()
    }

    /// The current ring.
    pub fn ring(&self) -> Option<&Ring> {
        self.scope.ring()
    }
}
