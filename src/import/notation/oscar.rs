//! Oscar: its prompt, the declarations of rings, and the rings and ideals that it prints.
//!
//! Its `ideal(R, [x^2, y])` needs no translation, and is read in `names`.

use std::sync::Arc;

use ssq_core::Limit;
use ssq_core::runtime::poll;

use super::rows::indentation;
use super::translation::{Notation, Translation, described_field, weighted};
use crate::error::{Error, Result};
use crate::source::Source;
use crate::syntax::lexer::canonical;
use crate::syntax::text::{after_phrase, are_all_ones, between, items, split_assignment, split_line};
use crate::syntax::text::{split_outside, split_word, unquoted};

/// Drops the `julia>` before an input.
pub(super) fn prompt(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    Ok(after_phrase(rest, "julia>").map(|input| Translation::claim(source, rest, input)))
}

/// The variables that one argument of `polynomial_ring` gives.
enum Group<'a> {
    Named(Vec<&'a str>),
    /// `:x => 0:3`, or a number of variables, which are numbered from 1.
    Numbered {
        stem: &'a str,
        first: Option<&'a str>,
        last: &'a str,
    },
}

/// The name in `:x`, `"x"` or `'x'`.
fn symbol(text: &str) -> Option<&str> {
    text.strip_prefix(':').filter(|name| matches!(split_word(name), Some((_, "")))).or_else(|| unquoted(text))
}

fn listed(text: &str) -> Option<Vec<&str>> {
    let inside = between(text, '[', ']').or_else(|| between(text, '(', ')'))?;
    Some(items(inside).filter(|item| !item.is_empty()).collect())
}

impl<'a> Group<'a> {
    fn read(argument: &'a str) -> Option<Self> {
        if let Some((stem, range)) = argument.split_once("=>") {
            let range = range.trim();
            let range = between(range, '(', ')').filter(|inside| !inside.contains('(')).unwrap_or(range);
            let (first, last) = range.trim_end_matches(',').split_once(':')?;
            let stem = symbol(stem.trim())?.trim_end_matches('#');
            return (!last.contains([':', ','])).then_some(Self::Numbered { stem, first: Some(first), last });
        }
        let names = listed(argument).unwrap_or_else(|| vec![argument]);
        names.into_iter().map(symbol).collect::<Option<_>>().map(Self::Named)
    }

    /// The names as ssq spells them, unless a bound is computed.
    fn names(&self) -> Option<Vec<String>> {
        match self {
            Self::Named(names) => Some(names.iter().map(|name| canonical(&name.replace(['[', ']'], ""))).collect()),
            Self::Numbered { stem, first, last } => {
                let (first, last): (u32, u32) = (first.unwrap_or("1").trim().parse().ok()?, last.trim().parse().ok()?);
                Limit::Variables.check(last.saturating_sub(first)).ok()?;
                Some((first..=last).map(|number| canonical(&format!("{stem}{number}"))).collect())
            }
        }
    }

    /// Compares the variables with what Julia binds them to: a tuple of names, or one name for their vector.
    fn bind(&mut self, source: &Arc<Source>, target: &'a str) -> Result<Option<Error>> {
        let (names, place) = (self.names().unwrap_or_default(), source.span_of(target));
        let Some(own) = listed(target) else {
            let is_vector = match self {
                Self::Numbered { stem, first, .. } => *stem == target && first.is_none_or(|first| first.trim() == "1"),
                Self::Named(_) => names.iter().zip(1..).all(|(name, number)| *name == format!("{target}{number}")),
            };
            let warning = Error::warning(format!("`{target}[1]` will not be read as the first variable"), &place)
                .with_help("write each variable by its name, as Oscar prints it");
            return Ok((target != "_" && !is_vector && names != [canonical(target)]).then_some(warning));
        };
        if own.len() <= names.len() && own.iter().zip(&names).all(|(own, name)| *own == "_" || canonical(own) == *name)
        {
            return Ok(None);
        } else if own.len() != names.len() {
            return Err(Error::syntax("these names do not match the variables of the ring", &place)
                .with_help("write R, (x, y) = polynomial_ring(QQ, [:x, :y])"));
        }
        *self = Self::Named(own);
        let message = format!("the variables get these names, though Oscar prints them as {}", names.join(", "));
        Ok(Some(Error::warning(message, &place).with_help("use the same names on both sides")))
    }

    /// Appends the variables as part of a ring literal.
    fn translate(&self, translation: &mut Translation) -> Result<()> {
        match self {
            Self::Named(names) => names.iter().try_for_each(|name| translation.copy_item(name)),
            Self::Numbered { stem, first, last } => {
                translation.insert(&format!("{stem}[{}..(", first.unwrap_or("1")), last)?;
                translation.copy(last)?;
                translation.insert(")],", last)
            }
        }
    }
}

/// The field and the variables in the arguments of `polynomial_ring`.
fn arguments<'a>(source: &Arc<Source>, text: &'a str) -> Result<(&'a str, Vec<Group<'a>>)> {
    let mut arguments = split_outside(text, ';').flat_map(items).filter(|argument| !argument.is_empty());
    let (field, mut groups) = (arguments.next().unwrap_or(text), Vec::new());
    for argument in arguments {
        let (keyword, value) = split_assignment(argument).map_or(("", argument), |(name, value)| (name, value.trim()));
        let is_weights = keyword == "weights" || value.starts_with('[') && !groups.is_empty();
        match (keyword, Group::read(value), groups.as_mut_slice()) {
            ("cached" | "internal_ordering" | "ordering", ..) => {}
            ("", _, [Group::Numbered { stem, first: None, .. }]) if let Some(name) = symbol(value) => *stem = name,
            ("", Some(group), _) => groups.push(group),
            ("", None, []) if !value.contains([':', '[']) => {
                groups.push(Group::Numbered { stem: "x", first: None, last: value });
            }
            _ if is_weights && are_all_ones(value) && value.matches('[').count() == 1 => {}
            _ if is_weights => return Err(weighted(&source.span_of(argument))),
            _ => {
                return Err(Error::syntax(
                    "ssq cannot read this argument of polynomial_ring",
                    &source.span_of(argument),
                )
                .with_help("write the variables as [:x, :y] or :x => 1:n"));
            }
        }
    }
    Ok((field, groups))
}

/// Reads `R, (x, y) = polynomial_ring(QQ, [:x, :y])`, `R, x = polynomial_ring(QQ, :x => 1:3)` and `R, _ = QQ[:x, :y]`.
pub(super) fn ring(source: &Arc<Source>, statement: &str) -> Result<Option<Translation>> {
    let Some((name, after)) = split_word(statement).filter(|(_, after)| after.starts_with(',')) else {
        return Ok(None);
    };
    let Some((targets, value)) = after[1..].split_once('=') else { return Ok(None) };
    let value = value.trim();
    let (field, mut groups) = match split_word(value) {
        Some(("polynomial_ring" | "graded_polynomial_ring" | "PolynomialRing" | "GradedPolynomialRing", call))
            if let Some(inside) = between(call, '(', ')') =>
        {
            arguments(source, inside)?
        }
        Some(("quo", _)) => return Err(Error::quotient_ring().at(&source.span_of(value))),
        _ => match value.find('[').and_then(|at| Some((&value[..at], Group::read(&value[at..])?))) {
            Some((field, group)) => (field, vec![group]),
            None => return Ok(None),
        },
    };
    let mut translation = Translation::of_statement(source, statement);
    if items(targets).count() > groups.len() {
        return Err(Error::syntax(
            "there are more names here than lists of variables",
            &source.span_of(targets.trim()),
        )
        .with_help("write R, (x, y) = polynomial_ring(QQ, [:x, :y])"));
    }
    for (group, target) in groups.iter_mut().zip(items(targets)) {
        translation.warnings.extend(group.bind(source, target)?);
    }
    translation.copy(name)?;
    translation.insert("=", name)?;
    translation.copy(field)?;
    translation.insert("[", value)?;
    groups.iter().try_for_each(|group| group.translate(&mut translation))?;
    translation.insert("]", value)?;
    Ok(Some(translation))
}

/// Reads the lines under `Ideal generated by`, and the ring that is printed after a declaration, which is only checked.
pub(super) fn output(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let (line, mut after) = split_line(rest);
    let (name, value) = split_assignment(line).map_or((None, line), |(name, value)| (Some(name), value));
    if after_phrase(value, "Ideal generated by") != Some("") {
        return printed_ring(source, line, after);
    }
    let mut generators = Vec::new();
    while let (next, beyond) = split_line(after)
        && !next.trim().is_empty()
        && indentation(next) > indentation(line)
    {
        poll()?;
        generators.push(next.trim());
        after = beyond;
    }
    let mut translation = Translation::claim(source, rest, after);
    translation.is_open = after.is_empty() && !rest.ends_with('\n');
    if let Some(name) = name {
        translation.copy(name)?;
        translation.insert("=", name)?;
    }
    translation.insert("ideal(", line)?;
    generators.iter().try_for_each(|generator| translation.copy_item(generator))?;
    match generators.last() {
        Some(last) => translation.insert(")", last)?,
        // At a prompt, the generators may still be typed.
        None if translation.is_open => {}
        None => return Err(Error::syntax("expected the generators below, indented", &source.span_of(line.trim()))),
    }
    Ok(Some(translation))
}

/// Reads `(Multivariate polynomial ring in 2 variables over QQ, QQMPolyRingElem[x, y])`.
fn printed_ring(source: &Arc<Source>, line: &str, after: &str) -> Result<Option<Translation>> {
    let kinds =
        ["(Multivariate polynomial ring", "(Graded multivariate polynomial ring", "(Multivariate Polynomial Ring"];
    let Some(description) = kinds.iter().find_map(|kind| after_phrase(line, kind)) else { return Ok(None) };
    let description = description.split_whitespace().collect::<Vec<_>>().join(" ");
    let Some((_, rest)) = description.strip_suffix(')').and_then(|inside| inside.split_once(" over ")) else {
        return Ok(None);
    };
    let mut parts = items(rest);
    let field = parts.next().and_then(described_field);
    let lists: Option<Vec<&str>> = parts.map(|vector| vector.split_once('[')?.1.strip_suffix(']')).collect();
    let (field, lists) = field.zip(lists).ok_or_else(|| {
        Error::syntax("ssq cannot read this ring of Oscar", &source.span_of(line.trim()))
            .with_help("paste its declaration, and leave this line out")
    })?;
    let mut translation = Translation::claim(source, line, after);
    translation.insert(&format!("{field}[{},]", lists.join(",")), line.trim())?;
    translation.notation = Notation::RingOf(String::new());
    Ok(Some(translation))
}
