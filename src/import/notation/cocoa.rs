//! CoCoA: the declarations of rings. Its `I := ideal(x[1]^2);` needs no translation.

use std::sync::Arc;

use super::translation::{Translation, weighted};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::text::{are_all_ones, items, split_word};

/// Reads `Use R ::= QQ[x,y,z], Lex`, which may lack the `Use`, the name, or everything after the name.
pub(super) fn ring(source: &Arc<Source>, statement: &str) -> Result<Option<Translation>> {
    let (keyword, rest) = match split_word(statement) {
        Some((keyword @ ("Use" | "use"), rest)) => (Some(keyword), rest),
        _ => (None, statement),
    };
    let mut translation = Translation::of_statement(source, statement);
    let value = match (split_word(rest), keyword) {
        (Some((name, after)), _) if let Some(value) = after.strip_prefix("::=") => {
            translation.copy(name)?;
            translation.insert("=", name)?;
            value
        }
        (Some((word, _)), Some(keyword @ "Use")) if !matches!(word, "in" | "not" | "and" | "or") => {
            translation.insert("use", keyword)?;
            rest
        }
        _ => return Ok(None),
    };
    let mut parts = items(value);
    let literal = parts.next().unwrap_or(value);
    // CoCoA 4 writes the integers as Z.
    match literal.strip_prefix("Z/") {
        Some(modulus) => translation.insert("ZZ/", &literal[..2]).and_then(|()| translation.copy(modulus))?,
        None => translation.copy(literal)?,
    }
    for option in parts {
        match split_word(option) {
            Some(("Weights", weights)) if !are_all_ones(weights) => return Err(weighted(&source.span_of(option))),
            Some((word, _)) if is_order(&word.to_lowercase()) => {}
            _ => return Err(Error::syntax("expected an order of CoCoA, such as DegRevLex", &source.span_of(option))),
        }
    }
    Ok(Some(translation))
}

fn is_order(word: &str) -> bool {
    matches!(word, "lex" | "xel" | "deglex" | "degrevlex" | "elim" | "ord" | "topos" | "posto" | "weights")
}
