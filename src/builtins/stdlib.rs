//! The functions written in ssq. Each is compiled when a script first names it, so start-up pays nothing.
//!
//! A definition is a paragraph: `# signature`, lines of doc, `# > example`, `# result`, and the code. The comment
//! only documents: the parameters are those of the code, and a last one named `R` defaults to the current ring.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Result, fail};
use crate::eval::{Function, LIBRARY_SOURCE, Library, Resolver, Scope};
use crate::import::{OtherSystems, parse};
use crate::source::Source;
use crate::syntax::ast::Statement;

static COMPILED: Mutex<FxHashMap<&str, Arc<Function>>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

#[derive(Clone, Copy)]
pub(super) struct Definition(&'static str);

pub(super) fn definitions(source: &'static str) -> impl Iterator<Item = Definition> {
    source.split("\n\n").filter(|paragraph| paragraph.contains("\n# > ")).map(Definition)
}

impl Definition {
    fn comments(self) -> impl Iterator<Item = &'static str> {
        self.0.lines().filter_map(|line| line.strip_prefix("# "))
    }

    pub(super) fn signature(self) -> &'static str {
        self.comments().next().unwrap_or_default()
    }

    pub(super) fn name(self) -> &'static str {
        self.signature().split('(').next().unwrap_or_default()
    }

    pub(super) fn doc(self) -> String {
        self.comments().skip(1).take_while(|line| !line.starts_with("> ")).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn example(self) -> (&'static str, &'static str) {
        let mut lines = self.comments().skip_while(|line| !line.starts_with("> "));
        (lines.next().map_or("", |line| &line[2..]), lines.next().unwrap_or_default())
    }

    pub(super) fn compile(self, library: &'static dyn Library) -> Result<Arc<Function>> {
        let compiled = || COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(function) = compiled().get(self.name()) {
            return Ok(function.clone());
        }
        let source = Source::new(LIBRARY_SOURCE, self.0, PathBuf::new());
        let statements: Vec<_> = parse(&source)?.into_iter().flat_map(|passage| passage.statements).collect();
        let [Statement::Assignment { target, value }] = statements.as_slice() else {
            return fail(format!("internal error: {} is not one definition", self.name()));
        };
        let (_, mut function) = Resolver::new(&mut Scope::new(library, None), &OtherSystems).function(target, value)?;
        function.default_to_current_ring();
        Ok(compiled().entry(self.name()).or_insert(Arc::new(function)).clone())
    }
}
