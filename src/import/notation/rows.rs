//! Macaulay2's output in two dimensions, read column by column.
//!
//! ```text
//!              2    3
//! o2 = ideal (x x , x ,
//!              0 1   1
//!      -------------------
//!      x )
//!       2
//! ```
//!
//! A *strip* is a *baseline* with a row of exponents above it and a row of subscripts below it, either of which may be
//! missing. Long output is several strips with a rule between them. The digits of a row belong to the name that ends
//! just before their column, and the baseline is blank there. Such a blank with no digits is a *gap*: a row was lost.

use ssq_core::runtime::{poll, reserve_in};

use super::translation::Traced;
use crate::error::Result;
use crate::source::Source;
use crate::syntax::text::{is_number, open_brackets, skip_blanks, split_assignment, split_line, split_word};

pub(super) const TO_STRING: &str = "have Macaulay2 print it with toString, and paste that";

/// The label `o2` that a line starts with, and the text after the `sign` that follows it.
pub(super) fn split_label<'a>(line: &'a str, letter: char, sign: &str) -> Option<(&'a str, &'a str)> {
    let (label, rest) = split_word(line)?;
    let rest = rest.strip_prefix(sign)?;
    let is_label = is_number(label.strip_prefix(letter)?) && rest.starts_with([' ', '\u{a0}']);
    is_label.then_some((label, skip_blanks(rest)))
}

pub(super) fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

/// Whether a line holds digits, and nothing else but blanks and the commas of double subscripts. The `ZZ` above the
/// bar of `ZZ/p` is a row too.
pub(super) fn is_row(line: &str) -> bool {
    let is_digits = line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == ',');
    is_digits && line.contains(|c: char| c.is_ascii_digit()) || is_numerator_of_field(line)
}

fn is_numerator_of_field(line: &str) -> bool {
    line.trim() == "ZZ" && indentation(line) > 0
}

/// The text from its rule on, if it starts with one. Where other strips have subscripts, a blank row stands before it.
fn from_rule(text: &str) -> &str {
    let (line, after) = split_line(text);
    if line.trim().is_empty() && is_rule(split_line(after).0) { after } else { text }
}

fn is_rule(line: &str) -> bool {
    let dashes = line.trim();
    dashes.len() >= 10 && dashes.bytes().all(|byte| byte == b'-') && indentation(line) > 0
}

/// Macaulay2 puts a blank after these names, which are no variables.
pub(super) fn is_constructor(word: &str) -> bool {
    matches!(word, "ideal" | "monomialIdeal" | "set" | "matrix" | "GF")
}

/// Whether a text starts as Macaulay2 prints an ideal, a list, sequence or set of them, or a matrix.
pub(super) fn starts_with_ideal(text: &str) -> bool {
    if split_word(text).is_some_and(|(word, rest)| word == "matrix" && rest.starts_with("{{")) {
        return true;
    }
    let text = text.strip_prefix("set ").unwrap_or(text).trim_start_matches(['{', '(']);
    split_word(text).is_some_and(|(word, _)| matches!(word, "ideal" | "monomialIdeal"))
}

/// Whether a baseline has nothing that Macaulay2 would not print in a list of monomials, but for these other signs.
pub(super) fn is_printed(body: &str, signs: &str) -> bool {
    let is_keyword = |word: &str| matches!(word, "for" | "in" | "if" | "then" | "else" | "and" | "or" | "not" | "use");
    body.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || ",*(){}'".contains(c) || signs.contains(c))
        && !body.contains("( ")
        && !body.split_whitespace().any(is_keyword)
}

/// Whether a baseline is spelt just as Macaulay2 spells ideals in two dimensions.
pub(super) fn is_printed_ideal(body: &str) -> bool {
    // Macaulay2 puts a blank before the parenthesis if there are several generators.
    let is_typed_call = |after: &str| after.split(')').next().is_some_and(|inside| inside.contains(','));
    starts_with_ideal(body) && is_printed(body, "") && !body.split("deal(").skip(1).any(is_typed_call)
}

#[derive(Clone, Copy)]
pub(super) struct Strip<'a> {
    pub(super) above: Option<&'a str>,
    pub(super) baseline: &'a str,
    pub(super) below: Option<&'a str>,
    /// The number of columns before the value: those of the label, or the indentation of the rule.
    pub(super) margin: usize,
}

impl<'a> Strip<'a> {
    /// The strip that `text` starts with, and the text after it.
    pub(super) fn first(text: &'a str) -> (Self, &'a str) {
        let (line, after) = split_line(text);
        let (above, (baseline, after)) =
            if is_row(line) { (Some(line), split_line(after)) } else { (None, (line, after)) };
        let (next, after_next) = split_line(after);
        let has_below = is_row(next) && indentation(next) > indentation(baseline);
        let strip = Self { above, baseline, below: has_below.then_some(next), margin: 0 };
        (strip, if has_below { after_next } else { after })
    }

    /// The baseline without the `name =` before it.
    pub(super) fn body(&self) -> &'a str {
        split_assignment(self.baseline).map_or(self.baseline, |(_, value)| value).trim()
    }

    pub(super) fn has_rows(&self) -> bool {
        self.above.is_some() || self.below.is_some()
    }
}

/// Adds the strips that follow rules at the start of `text`, and returns the text after them.
pub(super) fn add_wrapped<'a>(strips: &mut Vec<Strip<'a>>, mut text: &'a str) -> Result<&'a str> {
    let mut depth: isize = strips.iter().map(|strip| open_brackets(strip.baseline)).sum();
    loop {
        poll()?;
        let (rule, after) = split_line(from_rule(text));
        if !is_rule(rule) {
            return Ok(text);
        }
        let (line, after_line) = split_line(after);
        // A strip without exponents has an empty row in their place.
        let (strip, after) = Strip::first(if line.trim().is_empty() { after_line } else { after });
        let margin = indentation(rule);
        let goes_on = depth > 0 || strips.first().is_some_and(|first| first.margin == margin);
        if !goes_on || indentation(strip.baseline) < margin {
            return Ok(text);
        }
        depth += open_brackets(strip.baseline);
        reserve_in(strips, 1)?;
        strips.push(Strip { margin, ..strip });
        text = after;
    }
}

/// Whether `text`, as typed so far at a prompt, stops inside an output.
pub(in crate::import) fn is_incomplete(text: &str) -> bool {
    let (line, _) = split_line(text);
    if line.len() == text.len() && is_row(line) {
        // The shortest label, with a name after it, is six columns wide.
        return indentation(line) >= 6;
    }
    let (strip, rest) = Strip::first(text);
    let is_labelled = split_label(strip.baseline, 'o', "=").is_some();
    if let Some((_, kind)) = split_label(strip.baseline, 'o', ":") {
        let lacks_row = strip.above.is_some_and(is_numerator_of_field) || kind.contains(" ]") || kind.contains(" [");
        return lacks_row && strip.below.is_none() && rest.is_empty() && !text.ends_with('\n');
    }
    if !(is_labelled && strip.above.is_some() || is_printed_ideal(strip.body())) {
        return false;
    }
    let mut strips = vec![strip];
    let Ok(rest) = add_wrapped(&mut strips, rest) else { return false };
    let depth: isize = strips.iter().map(|strip| open_brackets(strip.baseline)).sum();
    let (next, after) = split_line(from_rule(rest));
    if depth > 0 && (rest.trim_matches(' ').is_empty() || is_rule(next)) {
        let (line, beyond) = split_line(after);
        return beyond.is_empty() && (line.trim().is_empty() || is_row(line));
    }
    let body = strip.body();
    let may_have_subscripts = strip.above.is_some() || body.contains(" )") || (is_labelled && !body.ends_with(')'));
    rest.is_empty() && !text.ends_with('\n') && (may_have_subscripts || strips.len() > 1 || body.contains(" }"))
}

#[derive(Clone, Copy)]
struct Column {
    above: char,
    base: char,
    below: char,
    origin: usize,
}

impl Column {
    fn has_digits(&self) -> bool {
        self.above != ' ' || self.below != ' '
    }
}

/// The columns of all strips, side by side. `None` if digits stand in a margin, or a tab hides the columns.
fn columns(source: &Source, strips: &[Strip]) -> Result<Option<Vec<Column>>> {
    let mut columns: Vec<Column> = Vec::new();
    let plain = |c: Option<char>| c.filter(|c| !c.is_whitespace()).unwrap_or(' ');
    for strip in strips {
        let rows = [strip.above.unwrap_or(""), strip.baseline, strip.below.unwrap_or("")].map(str::trim_end);
        let is_in_margin = |row: &str| !row.is_empty() && indentation(row) < strip.margin;
        if is_in_margin(rows[0]) || is_in_margin(rows[2]) || (strip.has_rows() && rows.concat().contains('\t')) {
            return Ok(None);
        }
        let mut origin = source.range_of(strip.baseline).start;
        if is_constructor(&last_word(&columns)) {
            columns.push(Column { above: ' ', base: ' ', below: ' ', origin });
        }
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        reserve_in(&mut columns, width)?;
        let (start, mut above, mut base, mut below) =
            (origin, rows[0].chars(), rows[1].char_indices(), rows[2].chars());
        for position in 0..width {
            let cell = base.next();
            origin = cell.map_or(origin, |(offset, _)| start + offset);
            let column = Column {
                above: plain(above.next()),
                base: plain(cell.map(|cell| cell.1)),
                below: plain(below.next()),
                origin,
            };
            if position >= strip.margin {
                columns.push(column);
            }
        }
    }
    Ok(Some(columns))
}

/// The name that the baseline ends with, which may be empty.
fn last_word(columns: &[Column]) -> String {
    let length = columns.iter().rev().take_while(|column| column.base.is_alphanumeric() || column.base == '\'').count();
    let word = columns[columns.len() - length..].iter().map(|column| column.base);
    word.skip_while(char::is_ascii_digit).collect()
}

/// The digits at the start of a row of columns.
fn digits(columns: &[Column], row: fn(&Column) -> char) -> String {
    columns.iter().take_while(|column| column.base == ' ').map(row).take_while(char::is_ascii_digit).collect()
}

/// The output on one line.
pub(super) struct Flat {
    pub(super) traced: Traced,
    pub(super) has_gap: bool,
}

/// Reads the strips. `None` if some digits belong to nothing.
pub(super) fn flatten(source: &Source, strips: &[Strip]) -> Result<Option<Flat>> {
    let Some(columns) = columns(source, strips)? else { return Ok(None) };
    let (mut flat, mut at) = (Flat { traced: Traced::default(), has_gap: false }, 0);
    while let Some(column) = columns.get(at) {
        poll()?;
        let (before, ahead) = columns.split_at(at);
        let follows_variable = || {
            let word = last_word(before);
            !word.is_empty() && !is_constructor(&word)
        };
        let bar = || &ahead[..ahead.iter().take_while(|column| column.base == '-').count()];
        let starts_bar = column.base == '-' && before.last().is_none_or(|last| last.base != '-');
        let read = if starts_bar && bar().iter().any(Column::has_digits) {
            fraction(bar())
        } else if !column.has_digits() {
            let is_operator = |next: &Column| "+-=".contains(next.base);
            flat.has_gap |= column.base == ' ' && !ahead.get(1).is_some_and(is_operator) && follows_variable();
            flat.traced.push(column.base, column.origin)?;
            at += 1;
            continue;
        } else if follows_variable() || (column.below == ' ' && before.last().is_some_and(|last| last.base == ')')) {
            scripts(ahead)
        } else {
            None
        };
        let Some((text, width)) = read else { return Ok(None) };
        flat.traced.push_text(&text, column.origin)?;
        at += width;
        if columns.get(at).is_some_and(|next| next.base.is_alphabetic() || next.base == '(') {
            flat.traced.push('*', column.origin)?;
        }
    }
    Ok(Some(flat))
}

/// The subscript and the exponent that the columns start with, and their width.
fn scripts(columns: &[Column]) -> Option<(String, usize)> {
    let (subscript, exponent) = (digits(columns, |column| column.below), digits(columns, |column| column.above));
    let width = subscript.len().max(exponent.len());
    let is_rest_blank = columns[exponent.len()..width].iter().all(|column| column.above == ' ')
        && columns[subscript.len()..width].iter().all(|column| column.below == ' ');
    let marked = |mark: &str, digits: &str| if digits.is_empty() { String::new() } else { format!("{mark}{digits}") };
    (width > 0 && is_rest_blank).then(|| (marked("_", &subscript) + &marked("^", &exponent), width))
}

/// The fraction with this bar, and its width.
fn fraction(bar: &[Column]) -> Option<(String, usize)> {
    let numerator: String = bar.iter().map(|column| column.above).collect();
    let denominator: String = bar.iter().map(|column| column.below).collect();
    let (numerator, denominator) = (numerator.trim(), denominator.trim());
    let is_fraction = (is_number(numerator) || numerator == "ZZ") && is_number(denominator);
    is_fraction.then(|| (format!("({numerator}/{denominator})"), bar.len()))
}
