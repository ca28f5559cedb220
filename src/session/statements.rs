//! Runs files, passages and statements in a session, and tells the host what they do.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ssq_core::Ring;
use ssq_core::runtime::{Budget, deeper, poll};

use super::{Event, Session};
use crate::api::Value;
use crate::error::{Error, Result, fail};
use crate::eval::{Binding, Effects, Provenance, Resolved, Resolver, Scope, check_shown, evaluate, names_in};
use crate::import::{OtherSystems, Passage, admit, parse};
use crate::output::picture::{self, Medium};
use crate::source::{Remark, Source, Span};
use crate::store::read_text;
use crate::syntax::ast::{Expr, Kind, Statement};
use crate::value::{Value as Inner, quoted};

const MOST_IMPORTS: usize = 100;

type Observer<'a> = &'a mut (dyn FnMut(Event) -> Result<()> + Send);

/// Where in a nest of imports a statement stands.
#[derive(Clone, Default)]
pub(super) struct Nest {
    /// The files that are being run, outermost first.
    files: Vec<PathBuf>,
    imported: bool,
    /// The names that the importer had bound.
    outer_names: Vec<String>,
}

impl Session {
    pub(super) fn file(&mut self, path: &Path, mut nest: Nest, observe: Observer) -> Result<()> {
        let source = self.remarks.source(
            &path.display().to_string(),
            &read_text(&self.scope.files, path)?,
            path.parent().map(Path::to_owned).unwrap_or_default(),
        );
        let identity = self.scope.files.identity(path);
        if nest.files.contains(&identity) {
            return fail(format!("the imports form a cycle: {} imports itself", path.display()));
        } else if nest.files.len() > MOST_IMPORTS {
            return Err(Error::limit(MOST_IMPORTS, "nested imports"));
        }
        nest.files.push(identity);
        deeper(|| self.script(&source, &nest, observe))
    }

    pub(super) fn script(&mut self, source: &Arc<Source>, nest: &Nest, observe: Observer) -> Result<()> {
        let passages = parse(source)?;
        for (position, passage) in passages.iter().enumerate() {
            let span = &passage.span;
            let replay = self.passage(passage, nest, observe).map_err(|error| {
                let rest = passages.get(position + 1).map_or("", |next| &source.text[next.span.range.start..]);
                // The statement's own error is the one to report.
                let _ = observe(Event::Stopped { source: span.text(), rest });
                error.at(span)
            })?;
            if !nest.imported {
                observe(Event::Done { source: replay.as_deref().unwrap_or(span.text()), session: self })?;
            }
        }
        Ok(())
    }

    /// Returns the source to replay it with, if that is not its own.
    fn passage(&mut self, passage: &Passage, nest: &Nest, observe: Observer) -> Result<Option<String>> {
        let mut warnings = passage.warnings.clone();
        let is_admitted = admit(passage, &mut self.scope, &mut warnings);
        warnings.into_iter().try_for_each(|warning| observe(Event::Warning(warning)))?;
        if !is_admitted? {
            return Ok(None);
        }
        // A passage of several statements succeeds or fails as a whole.
        let before = (passage.statements.len() > 1).then(|| self.scope.clone());
        let run = |_, statement| self.statement(statement, passage.is_singular(), nest, observe);
        let outcome = passage.statements.iter().try_fold(None, run);
        if let (Err(_), Some(before)) = (&outcome, before) {
            self.scope = before;
        }
        let reported = self.report_remarks(observe);
        outcome.and_then(|replay| reported.map(|()| replay))
    }

    /// Reports the warnings that have come up while code ran.
    fn report_remarks(&self, observe: Observer) -> Result<()> {
        let warning = |remark: Remark| Error::warning(remark.message, &remark.place).with_help(remark.help);
        self.remarks.take().into_iter().try_for_each(|remark| observe(Event::Warning(warning(remark))))
    }

    /// Warns where a target such as `I_1` is about to replace the value of `I1`, or the other way round.
    fn warn_of_respelling(&mut self, target: &Expr, observe: Observer) -> Result<()> {
        match &target.kind {
            Kind::List(targets) => targets.iter().try_for_each(|target| self.warn_of_respelling(target, observe)),
            Kind::Name(name) if self.scope.respell(target.span.text()) => {
                let message = format!("`{name}` is one name with or without a subscript, so this replaces its value");
                observe(Event::Warning(Error::warning(message, &target.span).with_help("spell the name in one way")))
            }
            _ => Ok(()),
        }
    }

    fn statement(
        &mut self,
        statement: &Statement,
        is_singular: bool,
        nest: &Nest,
        observe: Observer,
    ) -> Result<Option<String>> {
        poll()?;
        match statement {
            Statement::Expression(expr) => {
                let (value, provenance) = self.evaluate(expr, is_singular, observe)?;
                if !matches!(value, Inner::Nothing) {
                    // A warning that is waiting already has most likely told of the same braces.
                    if self.remarks.is_empty() {
                        check_shown(&value, &expr.span);
                    }
                    self.report_remarks(observe)?;
                    observe(Event::Value(Value::new(value.clone(), &self.budget)))?;
                    if let Inner::Ring(ring) = &value
                        && Resolver::new(&mut self.scope, &OtherSystems).is_ring_literal(expr)?
                    {
                        self.warn_of_replaced_names(ring, &expr.span, nest, observe)?;
                        self.use_ring(ring.clone(), nest);
                    }
                    self.scope.bind("ans", Binding::Value(value), provenance);
                }
            }
            Statement::Use { ring, span } => {
                let ring = self.evaluate(ring, is_singular, observe)?.0.to_ring()?;
                self.warn_of_replaced_names(&ring, span, nest, observe)?;
                self.use_ring(ring, nest);
            }
            Statement::Assignment { target, value } if let Some(name) = target.as_name() => {
                let (value, provenance) =
                    self.evaluate_with(is_singular, observe, |resolver| resolver.passed(value))?;
                if let Inner::Ring(ring) = &value {
                    self.warn_of_replaced_names(ring, &statement.span(), nest, observe)?;
                }
                self.warn_of_respelling(target, observe)?;
                self.assign(name, value, provenance, nest).map_err(|error| error.at(&target.span))?;
            }
            Statement::Assignment { target, value } if matches!(target.kind, Kind::List(_)) => {
                self.unpack(target, value, is_singular, nest, observe)?;
            }
            Statement::Assignment { target, value } => {
                let mut resolver = Resolver::new(&mut self.scope, &OtherSystems);
                let (name, function) = resolver.function(target, value)?;
                let warnings = resolver.warnings;
                Scope::require_free(&name, self.scope.ring()).map_err(|error| error.at(&target.span))?;
                warnings.into_iter().try_for_each(|warning| observe(Event::Warning(warning)))?;
                self.scope.bind(&name, Binding::Function(Arc::new(function)), Provenance::None);
            }
            Statement::Import { path, span } => {
                let (path, ring) =
                    (span.source.folder.join(self.scope.files.resolve(Path::new(path))), self.scope.ring().cloned());
                let outer_names = self.names().into_iter().map(str::to_owned).collect();
                let outcome =
                    self.file(&path, Nest { files: nest.files.clone(), imported: true, outer_names }, observe);
                self.scope.set_ring(ring);
                return outcome
                    .map(|()| Some(format!("import {}", quoted(&self.scope.files.identity(&path).to_string_lossy()))));
            }
        }
        Ok(None)
    }

    fn evaluate(&mut self, expr: &Expr, is_singular: bool, observe: Observer) -> Result<(Inner, Provenance)> {
        self.evaluate_with(is_singular, observe, |resolver| resolver.expression(expr))
    }

    fn evaluate_with(
        &mut self,
        is_singular: bool,
        observe: Observer,
        resolve: impl FnOnce(&mut Resolver) -> Result<Resolved>,
    ) -> Result<(Inner, Provenance)> {
        let mut resolver = Resolver::new(&mut self.scope, &OtherSystems).reading(is_singular);
        let resolved = resolve(&mut resolver)?;
        resolver.warnings.into_iter().try_for_each(|warning| observe(Event::Warning(warning)))?;
        evaluate(&resolved, Some(&mut Reporter { observe, budget: &self.budget, draws_svg: self.draws_svg }))
    }

    /// `[a, b] = list`. It binds all the names or none.
    fn unpack(&mut self, pattern: &Expr, list: &Expr, is_singular: bool, nest: &Nest, observe: Observer) -> Result<()> {
        let names = names_in(&[pattern])?;
        let list = self.evaluate(list, is_singular, observe)?;
        let mut after = self.clone();
        after.warn_of_respelling(pattern, observe)?;
        for name in names {
            let (value, provenance) =
                self.evaluate_with(is_singular, observe, |resolver| resolver.entry_of(pattern, list.clone(), name))?;
            if let Inner::Ring(ring) = &value {
                after.warn_of_replaced_names(ring, &pattern.span, nest, observe)?;
            }
            after.assign(name, value, provenance, nest).map_err(|error| error.at(&pattern.span))?;
        }
        *self = after;
        Ok(())
    }

    pub(super) fn assign(&mut self, name: &str, value: Inner, provenance: Provenance, nest: &Nest) -> Result<()> {
        Scope::require_free(name, self.scope.ring())?;
        match &value {
            Inner::Nothing => {
                return fail(format!("there is no value to give `{name}`: print, assert, save and draw only act"));
            }
            Inner::Ring(ring) => Scope::require_free(name, Some(ring)).map(|()| self.use_ring(ring.clone(), nest))?,
            _ => {}
        }
        self.scope.bind(name, Binding::Value(value), provenance);
        Ok(())
    }

    /// Warns if the variables of a ring that is about to become current take the place of the user's names.
    fn warn_of_replaced_names(&self, ring: &Ring, span: &Span, nest: &Nest, observe: Observer) -> Result<()> {
        let is_replaced = |name: &&String| self.scope.get(name).is_some() && !nest.outer_names.contains(name);
        let names: Vec<String> = ring.variables().iter().filter(is_replaced).map(|name| format!("`{name}`")).collect();
        let message = match names.as_slice() {
            [] => return Ok(()),
            [name] => format!("your {name} is replaced by the variable of {ring}"),
            _ => format!("your {} are replaced by the variables of {ring}", names.join(", ")),
        };
        observe(Event::Warning(Error::warning(message, span).with_help("to keep a value, give it another name")))
    }

    /// An imported file's ring lasts only as long as the file, so it takes over none of the importer's names.
    fn use_ring(&mut self, ring: Ring, nest: &Nest) {
        self.scope.set_ring(Some(ring));
        if !nest.imported {
            self.scope.forget_hidden();
        }
    }
}

/// Hands what a statement prints, draws and warns of to the host.
struct Reporter<'a> {
    observe: Observer<'a>,
    budget: &'a Budget,
    draws_svg: bool,
}

impl Effects for Reporter<'_> {
    fn print(&mut self, values: Vec<Inner>) -> Result<()> {
        (self.observe)(Event::Print(values.into_iter().map(|value| Value::new(value, self.budget)).collect()))
    }

    fn draw(&mut self, value: &Inner) -> Result<()> {
        if self.draws_svg {
            return (self.observe)(Event::Picture(picture::draw(value, Medium::Svg)?));
        }
        self.print(vec![picture::draw(value, Medium::Terminal)?.into()])
    }

    fn warn(&mut self, warning: Error) -> Result<()> {
        (self.observe)(Event::Warning(warning))
    }
}
