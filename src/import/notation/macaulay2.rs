//! Macaulay2: its prompts, its outputs with their labels, and the options of its rings.

use std::sync::Arc;

use ssq_core::runtime::reserve_in;

use super::rows::{self, Flat, Strip, TO_STRING, indentation, is_printed_ideal, is_row, split_label};
use super::translation::{Notation, Traced, Translation, weighted};
use crate::error::{Error, Result};
use crate::source::{Source, Span};
use crate::syntax::lexer::{Spanned, Token};
use crate::syntax::scanner::carries_on;
use crate::syntax::text::{
    after_phrase, are_all_ones, open_brackets, skip_blanks, split_assignment, split_line, split_word,
};

/// Drops the `i2 :` before an input.
pub(super) fn prompt(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    Ok(split_label(rest, 'i', ":").map(|(_, input)| Translation::claim(source, rest, input)))
}

/// Drops `x = symbol x`, which frees a name for a ring.
pub(super) fn symbol(source: &Arc<Source>, statement: &str) -> Result<Option<Translation>> {
    let frees_name =
        split_assignment(statement).is_some_and(|(name, value)| split_word(value) == Some(("symbol", name)));
    Ok(frees_name.then(|| Translation::of_statement(source, statement)))
}

/// A line such as `o2 : Ideal of R`.
struct TypeLine<'a> {
    label: &'a str,
    /// What the value is, such as `Ideal of R`, without the rows above and below.
    kind: &'a str,
    /// The ring on one line, if the value is an ideal and the rows line up.
    ring: Option<Traced>,
    after: &'a str,
}

impl<'a> TypeLine<'a> {
    fn read(source: &Source, text: &'a str) -> Result<Option<Self>> {
        let (strip, after) = Strip::first(text);
        let Some((label, kind)) = split_label(strip.baseline, 'o', ":") else { return Ok(None) };
        let ring = after_phrase(kind, "Ideal of").or_else(|| after_phrase(kind, "MonomialIdeal of"));
        let margin = strip.baseline.chars().count() - ring.map_or(0, |ring| ring.chars().count());
        let mut strips = vec![Strip { margin, ..strip }];
        let after = rows::add_wrapped(&mut strips, after)?;
        let flat = if ring.is_some() { rows::flatten(source, &strips)? } else { None };
        Ok(Some(Self { label, kind, ring: flat.filter(|flat| !flat.has_gap).map(|flat| flat.traced), after }))
    }
}

/// Reads the line that gives the type of an output. All that matters in it is the ring of an ideal.
pub(super) fn type_line(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    let Some(line) = TypeLine::read(source, rest)? else { return Ok(None) };
    let mut translation = Translation::claim(source, rest, line.after);
    if let Some(ring) = &line.ring {
        translation.insert_traced(ring)?;
        translation.notation = Notation::RingOf(line.label.to_owned());
    } else if line.kind.contains("Ideal") && line.kind.split_whitespace().any(|word| word == "of") {
        let warning =
            Error::warning("ssq cannot read this ring, and keeps the current one", &source.span_of(line.kind));
        translation.warnings.push(warning.with_help("paste the rows above and below it too, or declare it with `use`"));
    }
    Ok(Some(translation))
}

/// Reads an output that is in two dimensions, is wrapped, or has its ring spelt out in the line after it.
pub(super) fn output(source: &Arc<Source>, rest: &str) -> Result<Option<Translation>> {
    // The output may have been pasted under a line `I =`.
    let (line, after_line) = split_line(rest);
    let target = split_assignment(line).filter(|(_, value)| value.trim().is_empty()).map(|(name, _)| name);
    let text = if target.is_some() { after_line } else { rest };
    let (strip, _) = Strip::first(text);
    let label = split_label(strip.baseline, 'o', "=").map(|(label, _)| label);
    if label.is_none()
        && !strip.baseline.contains("deal")
        && !strip.baseline.contains("matrix")
        && strip.above.is_none()
    {
        return Ok(None);
    }
    let read = match in_rows(source, text)? {
        Some(read) => Some(read),
        None => wrapped_string(source, text)?,
    };
    let Some((traced, after)) = read.filter(|(_, after)| strip.has_rows() || !carries_on(after)) else {
        return Ok(None);
    };
    let mut translation = Translation::claim(source, rest, after);
    if let Some(label) = label
        && let Some(TypeLine { ring: Some(ring), label: same, .. }) = TypeLine::read(source, skip_empty_lines(after))?
        && same == label
        && ring.text.contains('[')
    {
        translation.insert("use", label)?;
        translation.insert_traced(&ring)?;
        translation.insert(";", label)?;
    } else if !strip.has_rows() && after.as_ptr() == split_line(text).1.as_ptr() {
        return Ok(None);
    }
    if let Some(name) = target.or(label) {
        translation.copy(name)?;
        translation.insert("=", name)?;
    }
    translation.insert_traced(&traced)?;
    Ok(Some(translation))
}

fn skip_empty_lines(mut text: &str) -> &str {
    while let Some(after) = skip_blanks(text).strip_prefix('\n') {
        text = after;
    }
    text
}

/// The value of an output in two dimensions without its label, and the text after it.
fn in_rows<'a>(source: &Arc<Source>, text: &'a str) -> Result<Option<(Traced, &'a str)>> {
    let (mut strip, mut after) = Strip::first(text);
    let span = source.span_of(strip.baseline);
    let refuse = |why: &str| {
        Err(Error::syntax(format!("cannot read this output of Macaulay2: {why}"), &span).with_help(TO_STRING))
    };
    let labelled = split_label(strip.baseline, 'o', "=").map(|(_, value)| value);
    let margin = labelled.map_or(0, |value| strip.baseline.chars().count() - value.chars().count());
    let is_ideal = is_printed_ideal(strip.body());
    let first_variable = strip.baseline.find("deal").unwrap_or(indentation(strip.baseline));
    let is_raised = strip.above.is_some_and(|row| indentation(row) > first_variable);
    let is_certain = labelled.is_some() || (is_ideal && (is_raised || strip.above.is_some_and(has_several_numbers)));
    if strip.above.is_some() && !is_raised && !is_certain {
        // Subscripts fill the blanks that would show the exponents to be missing.
        let has_subscripts =
            is_ideal && strip.below.is_some() && rows::flatten(source, &[Strip { above: None, ..strip }])?.is_some();
        return if has_subscripts { refuse("the row above it has lost its indent") } else { Ok(None) };
    }
    let is_polynomial = ["  +", "  -"].iter().any(|sign| strip.baseline.contains(sign));
    if !(is_ideal || is_raised && (labelled.is_some() || is_polynomial || strip.baseline.contains("deal"))) {
        let is_bar = labelled.is_some_and(|value| value.len() > 2 && value.trim_end().bytes().all(|byte| byte == b'-'));
        return if is_bar { refuse("it is a fraction") } else { Ok(None) };
    }
    strip.margin = margin;
    if let Some(below) = strip.below {
        // A row between two outputs may be the subscripts of the one, or the exponents of the other.
        let from_row = &text[source.range_of(below).start - source.range_of(text).start..];
        let (next, _) = Strip::first(from_row);
        if is_printed_ideal(next.body()) && rows::flatten(source, &[Strip { below: None, ..next }])?.is_some() {
            let alone = rows::flatten(source, &[Strip { below: None, ..strip }])?;
            match (rows::flatten(source, &[strip])?, alone) {
                (None, _) => (strip.below, after) = (None, from_row),
                (Some(_), Some(Flat { has_gap: false, .. })) => {
                    return refuse("the next row may be its subscripts, or the exponents of the ideal below");
                }
                (Some(_), _) => {}
            }
        }
    }
    let mut strips = vec![strip];
    let after = rows::add_wrapped(&mut strips, after)?;
    let has_rows = strips.iter().any(Strip::has_rows);
    match rows::flatten(source, &strips)? {
        Some(Flat { has_gap: true, .. }) if is_ideal && (labelled.is_some() || has_rows || strips.len() > 1) => {
            refuse("exponents or subscripts are missing")
        }
        Some(_) if !has_rows && strips.len() == 1 && open_brackets(strip.baseline) > 0 => Ok(None),
        Some(flat) => Ok(Some((flat.traced, after))),
        None if is_certain => refuse("the digits above or below it do not line up with its variables"),
        None => Ok(None),
    }
}

fn has_several_numbers(row: &str) -> bool {
    row.split_whitespace().nth(1).is_some()
}

/// What `toString` gives for ideals, without its label, and the text after it.
///
/// Macaulay2 indents the further lines of a long string, and breaks them anywhere, even inside `x_0`.
fn wrapped_string<'a>(source: &Source, text: &'a str) -> Result<Option<(Traced, &'a str)>> {
    /// A line that is shorter than this was not broken inside a word.
    const LONG_LINE: usize = 60;
    let (mut line, mut after) = split_line(text);
    let labelled = split_label(line, 'o', "=").map(|(_, value)| value);
    if is_row(line) || !rows::starts_with_ideal(split_assignment(line).map_or(line, |(_, value)| value).trim_start()) {
        return Ok(None);
    }
    if labelled.is_none() && open_brackets(line) == 0 {
        return Ok(None);
    }
    // Without a label, only a break at an underscore shows that the text was printed.
    let mut is_printed_string = labelled.is_some();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_call = |word: &str| word.ends_with([',', '=']) || rows::is_constructor(word.trim_start_matches(['{', '(']));
    let (mut traced, mut part, mut depth) = (Traced::default(), labelled.unwrap_or(line).trim(), 0);
    loop {
        // Anything else, such as a comment or a comprehension, was typed.
        let value = split_assignment(part).map_or(part, |(_, value)| value);
        let is_printed = value.chars().all(|c| is_word(c) || " \u{a0}^*,(){}'".contains(c));
        if !is_printed || !value.split_whitespace().rev().skip(1).all(is_call) {
            return Ok(None);
        }
        let start = source.range_of(part).start;
        part.char_indices().try_for_each(|(offset, c)| traced.push(c, start + offset))?;
        depth += open_brackets(part);
        if depth <= 0 {
            return Ok((is_printed_string && depth == 0 && !part.ends_with([',', '*', '^'])).then_some((traced, after)));
        }
        let (next, after_next) = split_line(after);
        let next_part = next.trim();
        if next_part.is_empty() || indentation(next) == 0 {
            return Ok(None);
        }
        let last_word = &part[part.trim_end_matches(is_word).len()..];
        if rows::is_constructor(last_word) {
            traced.push(' ', start)?;
        } else if !last_word.is_empty() && next_part.starts_with(|c| is_word(c) || c == '(') {
            let is_at_underscore = last_word.ends_with('_') || next_part.starts_with('_');
            if !is_at_underscore && (labelled.is_none() || line.len() < LONG_LINE) {
                return Ok(None);
            }
            is_printed_string = true;
        } else if part.ends_with(')') && next_part.starts_with(|c| is_word(c) || c == '(') {
            return Ok(None);
        }
        (line, part, after) = (next, next_part, after_next);
    }
}

/// Warns of a statement such as `I = ideal (x y, y )`, whose blanks once had digits above or below them. If those have
/// only lost their indent, they have been run as a statement of their own.
pub(super) fn lost_exponents(source: &Arc<Source>, statement: &str) -> Result<Option<Error>> {
    let body = skip_blanks(split_assignment(statement).map_or(statement, |(_, value)| value));
    if body.contains('\n') || !body.contains(char::is_alphabetic) || !rows::is_printed(body, "+-") {
        return Ok(None);
    }
    let before = source.text[..source.range_of(statement).start].trim_end_matches(' ').strip_suffix('\n');
    let is_under_row = before.and_then(|before| before.rsplit('\n').next()).is_some_and(is_row);
    let is_labelled = split_label(statement, 'o', "=").is_some();
    // `ideal(x y)` is a way to type a product too.
    let is_spaced_as_printed = is_printed_ideal(body) && (!body.contains("deal(") || body.contains(" )"));
    // An exponent at the very end leaves no blank.
    let may_end_in_power = (is_labelled || is_printed_ideal(body)) && body.ends_with(char::is_alphabetic);
    let strip = Strip { above: None, baseline: body, below: None, margin: 0 };
    let is_lost = is_under_row && may_end_in_power
        || (is_under_row || is_labelled && !body.contains("deal(") || is_spaced_as_printed)
            && rows::flatten(source, &[strip])?.is_some_and(|flat| flat.has_gap);
    let message = "this looks like output of Macaulay2 that has lost its exponents";
    Ok(is_lost.then(|| Error::warning(message, &source.span_of(body)).with_help(TO_STRING)))
}

/// Rewrites each `matrix {{x^2, y}}` or `matrix({{x^2, y}})` as the ideal that its one row generates.
fn respell_matrices(source: &Arc<Source>, tokens: &mut [Spanned]) -> Result<()> {
    if !tokens.iter().any(|token| matches!(&token.1, Token::Name(name) if name == "matrix")) {
        return Ok(());
    }
    // For each open bracket, whether it begins the rows of a matrix.
    let mut open = Vec::new();
    for at in 0..tokens.len() {
        let (before, rest) = tokens.split_at_mut(at);
        let is_nested = rest.get(1).is_some_and(|next| next.1 == Token::OpenSet);
        let (start, token, end) = &mut rest[0];
        let is_in_matrix = open.last() == Some(&true);
        match (before, &*token) {
            (
                [.., (_, Token::Name(name), _)] | [.., (_, Token::Name(name), _), (_, Token::Open, _)],
                Token::OpenSet,
            ) if name == "matrix" && is_nested => {
                *name = "ideal".to_owned();
                *token = Token::Open;
                open.push(true);
            }
            (_, Token::Comma) if is_in_matrix => {
                return Err(Error::syntax("ssq reads only a matrix of one row", &Span::new(source, *start..*end))
                    .with_help("have Macaulay2 print toString ideal M, and paste that"));
            }
            (_, Token::CloseSet) if is_in_matrix => {
                *token = Token::Close;
                open.pop();
            }
            (_, other) if other.closer().is_some() => open.push(false),
            (_, other) if other.closes() => drop(open.pop()),
            _ => {}
        }
    }
    Ok(())
}

/// Drops the options of rings, as in `QQ[x,y, MonomialOrder => Lex]`, and respells `GF 4`, `new Set from` and matrices.
pub(in crate::import) fn respell(source: &Arc<Source>, mut tokens: Vec<Spanned>) -> Result<Vec<Spanned>> {
    respell_matrices(source, &mut tokens)?;
    let is_named = |token: &Spanned, wanted: &str| matches!(&token.1, Token::Name(name) if name == wanted);
    let mut out: Vec<Spanned> = Vec::new();
    reserve_in(&mut out, tokens.len())?;
    // For each open bracket, whether it may be that of a ring.
    let mut brackets = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match (out.as_slice(), &token.1) {
            ([.., (start, Token::Name(name), _), (_, Token::Assign, sign_end)], Token::Greater)
                if brackets.last() == Some(&true) && *sign_end == token.0 =>
            {
                let (mut depth, mut end) = (0usize, token.2);
                while let Some(next) = tokens.next_if(|next| depth > 0 || !(next.1 == Token::Comma || next.1.closes()))
                {
                    depth = depth + usize::from(next.1.closer().is_some()) - usize::from(next.1.closes());
                    end = next.2;
                }
                let value = source.text.get(token.2..end).unwrap_or_default().trim();
                check_option(name, value, &Span::new(source, *start..end))?;
                tokens.next_if(|next| next.1 == Token::Comma);
                out.truncate(out.len() - 2);
            }
            ([.., field], Token::Number(_)) if is_named(field, "GF") => {
                let (start, end) = (token.0, token.2);
                out.extend([(start, Token::Open, end), token, (start, Token::Close, end)]);
            }
            ([.., new, set], _) if is_named(new, "new") && is_named(set, "Set") && is_named(&token, "from") => {
                let start = new.0;
                out.truncate(out.len() - 2);
                out.push((start, Token::Name("set".to_owned()), token.2));
            }
            (before, next) => {
                if next.closer().is_some() {
                    brackets.push(*next == Token::OpenList && before.last().is_some_and(|last| last.1.ends_operand()));
                } else if next.closes() {
                    brackets.pop();
                }
                out.push(token);
            }
        }
    }
    Ok(out)
}

/// Refuses an option that makes the ring anything but a polynomial ring with the standard grading.
fn check_option(name: &str, value: &str, span: &Span) -> Result<()> {
    match name {
        // `Weights` only orders the monomials.
        "MonomialOrder" | "MonomialSize" | "Weights" | "Heft" | "Global" | "Join" | "Constants" => Ok(()),
        "Degrees" | "DegreeRank" if are_all_ones(value) && !is_multigraded(value) => Ok(()),
        "Degrees" | "DegreeRank" => Err(weighted(span)),
        "SkewCommutative" | "WeylAlgebra" | "Inverses" | "Local" if matches!(value, "false" | "{}") => Ok(()),
        "Variables" => Err(Error::syntax("a ring needs the names of its variables", span)
            .with_help("PP(n) has the n + 1 variables x0..xn")),
        _ => Err(Error::syntax(format!("ssq has no rings with the option {name}"), span)
            .with_help("its rings are commutative polynomial rings with the standard grading")),
    }
}

/// Whether degrees such as `{{1,1}, {1,1}}` have several components.
fn is_multigraded(degrees: &str) -> bool {
    degrees.split('{').skip(2).any(|inner| inner.split('}').next().is_some_and(|degree| degree.contains([',', ':'])))
}
