//! Cuts a text into passages, and parses each.
//!
//! A passage is what a reader would call one statement: one of ssq, a declaration of another system, or one of its
//! outputs with all of its lines. At the start of each, the translators in `notation` may claim the text. What none
//! of them claims is a statement of ssq.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use super::notation::{self, Notation, Translation};
use crate::error::{Error, Result};
use crate::source::{Source, Span};
use crate::syntax::ast::Statement;
use crate::syntax::lexer::Spanned;
use crate::syntax::{parser, scanner};

pub(crate) struct Passage {
    /// There is at least one, or else a warning. A printed ideal that names its ring has a `use` before it.
    pub(crate) statements: Vec<Statement>,
    /// The text as the user gave it, which does the same when it is run again.
    pub(crate) span: Span,
    pub(super) notation: Notation,
    pub(crate) warnings: Vec<Error>,
}

impl Passage {
    /// Whether it is a declaration or an output of Singular.
    pub(crate) fn is_singular(&self) -> bool {
        matches!(self.notation, Notation::Singular | Notation::SingularOutput)
    }
}

/// The tokens of the passage that `part` starts with. A comment or an empty line has none.
fn first(source: &Arc<Source>, part: Range<usize>) -> Result<Translation> {
    match notation::claim_lines(source, &source.text[part.clone()])? {
        Some(translation) => Ok(translation),
        None => notation::claim_statement(source, scanner::statement(source, part)?),
    }
}

fn statements(source: &Arc<Source>, tokens: Vec<Spanned>) -> Result<Vec<Statement>> {
    let tokens = parser::prepare(source, notation::respell(source, tokens)?)?;
    parser::statements(source, notation::rewrite_set_operators(source, notation::mark_variable_lists(tokens)?)?)
}

fn parsed(source: &Arc<Source>, translation: Translation) -> Result<Option<Passage>> {
    let Translation { tokens, range, notation, warnings, .. } = translation;
    if tokens.is_empty() && warnings.is_empty() {
        return Ok(None);
    }
    let span = Span::new(source, range);
    let statements = statements(source, tokens).map_err(|error| notation::advise(error, span.text()))?;
    Ok((!statements.is_empty() || !warnings.is_empty()).then_some(Passage { statements, span, notation, warnings }))
}

/// The passages in a part of a source, each parsed when it is asked for. They end at the first error.
pub(super) fn passages(source: &Arc<Source>, mut part: Range<usize>) -> impl Iterator<Item = Result<Passage>> {
    std::iter::from_fn(move || {
        while !part.is_empty() {
            let passage = first(source, part.clone()).and_then(|translation| {
                part.start = translation.next;
                parsed(source, translation)
            });
            match passage {
                Ok(None) => {}
                Ok(Some(passage)) => return Some(Ok(passage)),
                Err(error) => {
                    part.start = part.end;
                    return Some(Err(error));
                }
            }
        }
        None
    })
}

/// All the passages of a source.
pub(crate) fn parse(source: &Arc<Source>) -> Result<Vec<Passage>> {
    let mut all = Vec::new();
    for passage in passages(source, 0..source.text.len()) {
        reserve_in(&mut all, 1)?;
        all.push(passage?);
    }
    Ok(all)
}

/// Whether a further line may belong to the last passage of `text`.
pub(crate) fn is_unfinished(text: &str) -> bool {
    let source = Source::new("", text, PathBuf::new());
    let mut at = 0;
    while at < source.text.len() {
        if notation::awaits_rows(&source.text[at..]) {
            return true;
        }
        match first(&source, at..source.text.len()) {
            Ok(translation) if translation.is_open => return true,
            Ok(translation) => at = translation.next,
            Err(_) => return false,
        }
    }
    false
}
