//! Gathers the ideals in the text of a file.
//!
//! The text sees none of the script's names, and can have no effects. It may declare rings and names of its own, in
//! any notation that a script may use. Every ideal that it assigns, or that stands as a statement, is gathered. Any
//! other value that it assigns and never uses draws a warning.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use ssq_core::Ring;
use ssq_core::runtime::reserve_in;

use super::skipped::lists_monomials;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Binding, Library, Provenance, Resolver, Scope, evaluate};
use crate::import::names::{OtherSystems, admit};
use crate::import::passage::passages;
use crate::source::{Remarks, Source, Span};
use crate::store::Host;
use crate::syntax::ast::{Expr, Statement};
use crate::value::Value;

/// The name of the source of a text that was decoded from a cell or a string.
const DECODED: &str = "<decoded>";

/// A file of a thousand ideals may deserve one warning a thousand times.
const MOST_WARNINGS: usize = 5;

const WRITE_AN_IDEAL: &str = "if it is an ideal, write it as ideal(x^2, y)";

pub(super) struct IdealReader {
    scope: Scope,
    ideals: Vec<Value>,
    /// The positions of those that were named or printed by their name. A session shows one ideal in both ways.
    named: Vec<Range<usize>>,
    /// How many ideals were merged with others in braces.
    merged: usize,
    /// The names of the values that are no ideals and have not been used so far, each with its type and place.
    unused: FxHashMap<String, (&'static str, Span)>,
    remarks: Arc<Remarks>,
    warnings: Vec<Error>,
}

impl IdealReader {
    /// `ring` is current until the text declares another.
    pub(super) fn new(library: &'static dyn Library, ring: Option<Ring>, files: Host) -> Self {
        let mut scope = Scope::new(library, ring);
        scope.files = files;
        let (ideals, named, unused, remarks, warnings) = Default::default();
        Self { scope, ideals, named, merged: 0, unused, remarks, warnings }
    }

    pub(super) fn source(&self, name: &str, text: &str) -> Arc<Source> {
        self.remarks.source(name, text, PathBuf::new())
    }

    pub(super) fn ring(&self) -> Option<&Ring> {
        self.scope.ring()
    }

    pub(super) fn set_ring(&mut self, ring: Ring) {
        self.scope.set_ring(Some(ring));
        self.scope.forget_hidden();
    }

    /// Whether a text that does not say so may still be the generators of an ideal.
    pub(super) fn may_be_ideal(&self, text: &str) -> bool {
        lists_monomials(text, self.ring())
    }

    /// Warns that what stands at `place` is passed over, and why.
    pub(super) fn skip(&mut self, why: &str, place: &Span) -> Result<()> {
        reserve_in(&mut self.warnings, 1)?;
        self.warnings.push(Error::warning(format!("load skips this: {why}"), place).with_help(WRITE_AN_IDEAL));
        Ok(())
    }

    /// Runs a part of a source, a passage at a time, so that the syntax tree of a long file is never whole in memory.
    pub(super) fn read(&mut self, source: &Arc<Source>, part: Range<usize>) -> Result<()> {
        for passage in passages(source, part) {
            let mut passage = passage?;
            self.warnings.append(&mut passage.warnings);
            if admit(&passage, &mut self.scope, &mut self.warnings)? {
                for statement in &passage.statements {
                    self.statement(statement, passage.is_singular()).map_err(|error| error.at(&passage.span))?;
                }
            }
        }
        self.warnings.extend(
            self.remarks
                .take()
                .into_iter()
                .map(|remark| Error::warning(remark.message, &remark.place).with_help(remark.help)),
        );
        Ok(())
    }

    /// Reads a text that stands, in quotes or with escapes, at `place`.
    pub(super) fn read_decoded(&mut self, text: &str, place: &Span) -> Result<()> {
        let (source, known) = (self.source(DECODED, text), self.warnings.len());
        self.read(&source, 0..source.text.len()).map_err(|error| error.outside(DECODED).at(place))?;
        let warnings = self.warnings.split_off(known);
        self.warnings.extend(warnings.into_iter().map(|warning| warning.outside(DECODED).at(place)));
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, is_singular: bool) -> Result<()> {
        let known = self.ideals.len();
        match statement {
            Statement::Expression(expr) => match self.evaluate(expr, is_singular)? {
                Value::Ring(ring) => self.set_ring(ring),
                value => self.add(&value).map_err(|error| error.at(&expr.span))?,
            },
            Statement::Use { ring, .. } => {
                let ring = self.evaluate(ring, is_singular)?.to_ring()?;
                self.set_ring(ring);
            }
            Statement::Assignment { target, value } if let Some(name) = target.as_name() => {
                let value = self.evaluate(value, is_singular)?;
                if let Some((kind, place)) = self.unused.remove(name) {
                    self.skip_unused(kind, &place)?;
                }
                match &value {
                    Value::Ring(ring) => self.set_ring(ring.clone()),
                    value if holds_ideals(value) => self.add(value)?,
                    value => drop(self.unused.insert(name.to_owned(), (value.type_name(), statement.span()))),
                }
                Scope::require_free(name, self.scope.ring())?;
                self.scope.respell(target.span.text());
                self.scope.bind(name, Binding::Value(value), Provenance::None);
            }
            _ => return Err(Error::syntax("expected a ring, an ideal, or a list of ideals", &statement.span())),
        }
        if !matches!(statement, Statement::Expression(expr) if expr.as_name().is_none()) {
            reserve_in(&mut self.named, 1)?;
            self.named.push(known..self.ideals.len());
        }
        Ok(())
    }

    fn skip_unused(&mut self, kind: &str, place: &Span) -> Result<()> {
        self.skip(&format!("it is {kind}, and no ideal uses it"), place)
    }

    fn evaluate(&mut self, expr: &Expr, is_singular: bool) -> Result<Value> {
        let mut resolver = Resolver::new(&mut self.scope, &OtherSystems).reading(is_singular);
        let resolved = resolver.expression(expr)?;
        self.warnings.append(&mut resolver.warnings);
        for name in resolver.globals_read {
            self.unused.remove(&name);
        }
        Ok(evaluate(&resolved, None)?.0)
    }

    /// Adds an ideal, that of a record, or all those of a list or set.
    pub(super) fn add(&mut self, value: &Value) -> Result<()> {
        if let Some(items) = value.items() {
            self.merged += value.literal_entries().map_or(0, |typed| typed.len() - items.len());
            return items.iter().try_for_each(|item| self.add(item));
        } else if !holds_ideals(value) {
            return Err(value.mismatch("an ideal").with_help(WRITE_AN_IDEAL));
        }
        reserve_in(&mut self.ideals, 1)?;
        self.ideals.push(value.to_ideal()?.into_owned().into());
        Ok(())
    }

    /// How many of the ideals without a name repeat an earlier one.
    fn repeats(&self) -> Result<usize> {
        let is_named = |position: usize| {
            let next = self.named.partition_point(|range| range.end <= position);
            self.named.get(next).is_some_and(|range| range.contains(&position))
        };
        let listed = self.ideals.iter().enumerate().filter(|(position, _)| !is_named(*position));
        let listed: Vec<Value> = listed.map(|(_, ideal)| ideal.clone()).collect();
        Ok(listed.len() - Value::distinct(listed)?.items().map_or(0, <[Value]>::len))
    }

    /// The set of the ideals, and the warnings about the file `name`. Ideals of several rings make a list.
    pub(super) fn finish(mut self, name: &str) -> Result<(Value, Vec<Error>)> {
        let mut unused: Vec<_> = std::mem::take(&mut self.unused).into_values().collect();
        unused.sort_by_key(|(_, place)| place.range.start);
        unused.iter().try_for_each(|(kind, place)| self.skip_unused(kind, place))?;
        let warning = |message: String| Error::of(ErrorKind::Warning, message);
        if let more @ 1.. = self.warnings.len().saturating_sub(MOST_WARNINGS) {
            self.warnings.truncate(MOST_WARNINGS);
            self.warnings.push(warning(format!("the warnings about {name} go on, with {more} more")));
        }
        let share_a_ring =
            |pair: &[Value]| matches!(pair, [Value::Ideal(a), Value::Ideal(b)] if a.ring().is_identical(b.ring()));
        if !self.ideals.windows(2).all(share_a_ring) {
            return Ok((Value::list(self.ideals)?, self.warnings));
        }
        let set = Value::distinct(self.ideals.clone())?;
        let is_smaller = set.items().is_some_and(|items| items.len() < self.ideals.len());
        if let repeats @ 1.. = self.merged + if is_smaller { self.repeats()? } else { 0 } {
            let message = format!("load gives a set, and leaves out the repeated ideals of {name}: {repeats} of them");
            self.warnings.push(warning(message).with_help("a .jsonl file keeps a list as it is"));
        }
        Ok((set, self.warnings))
    }
}

fn holds_ideals(value: &Value) -> bool {
    if let Value::Record(record) = value {
        return matches!(record.get("ideal"), Some(Value::Ideal(_)));
    }
    matches!(value, Value::Ideal(_)) || value.items().is_some_and(|items| items.iter().any(holds_ideals))
}
