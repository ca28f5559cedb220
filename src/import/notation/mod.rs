//! Other systems' notation, translated into the tokens of ssq before the grammar sees it.
//!
//! There is one translator for each system. Each reads declarations and ideals, never programs, and claims only text
//! that is not valid ssq. The one exception is Macaulay2's output in two dimensions, read in `rows`, whose row of
//! exponents would be a statement of its own. Every token keeps its place in the user's text, so errors point there.
//! For a line of another system's program, `advice` has the form that ssq wants.

mod advice;
mod cocoa;
mod macaulay2;
mod magma;
mod oscar;
mod papers;
mod rows;
mod sage;
mod singular;
mod translation;

use std::sync::Arc;

pub(super) use advice::advise;
pub(super) use macaulay2::respell;
pub(super) use papers::{mark_variable_lists, rewrite_set_operators};
pub(super) use rows::is_incomplete as awaits_rows;
pub(super) use translation::{Notation, Translation};

use crate::error::Result;
use crate::source::Source;
use crate::syntax::scanner::Scanned;

/// Claims the start of a text, or gives `None` if that is not in its notation.
type Translator = fn(&Arc<Source>, &str) -> Result<Option<Translation>>;

/// The translators of prompts and outputs, which start a line.
const OF_LINES: [Translator; 8] = [
    macaulay2::prompt,
    macaulay2::type_line,
    macaulay2::output,
    singular::output,
    sage::prompt,
    oscar::prompt,
    oscar::output,
    magma::output,
];

/// The translators of declarations that end as the statements of ssq do.
const OF_STATEMENTS: [Translator; 5] = [cocoa::ring, sage::ring, oscar::ring, magma::ring, macaulay2::symbol];

/// Offers the start of `rest`, a part of the source, to the translators whose passages do not end as those of ssq do.
pub(super) fn claim_lines(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let before = &source.text[..source.range_of(rest).start];
    if before.is_empty() || before.ends_with('\n') {
        for translator in OF_LINES {
            if let Some(translation) = translator(source, rest)? {
                return Ok(Some(translation));
            }
        }
    }
    match singular::comment_or_prompt(source, rest)? {
        Some(translation) => Ok(Some(translation)),
        None => singular::declaration(source, rest),
    }
}

/// Offers a statement to the other translators, and keeps its tokens if none claims it.
pub(super) fn claim_statement(source: &Arc<Source>, scanned: Scanned) -> Result<Translation> {
    let mut plain = Translation::plain(source, scanned);
    if plain.is_open {
        return Ok(plain);
    }
    let statement = &source.text[plain.range.clone()];
    for translator in OF_STATEMENTS {
        if let Some(translation) = translator(source, statement)? {
            return Ok(Translation { next: plain.next, ..translation });
        }
    }
    plain.warnings.extend(macaulay2::lost_exponents(source, statement)?);
    sage::printed_ideals(source, plain)
}
