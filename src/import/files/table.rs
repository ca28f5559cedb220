//! A column of ideals in a table, as ssq or a spreadsheet saves it.
//!
//! The cells may be parted by commas, semicolons or tabs, and titles may stand above the header. The column is the one
//! that is headed `ideal`, or else the only one whose cells look like ideals. Under that heading, a cell may also be a
//! bare list of generators. From the first ideal on, every row must have one, unless it is empty or a total. A
//! cell that is passed over and may be an ideal draws a warning.

use std::sync::Arc;

use csv::{ReaderBuilder, StringRecord, StringRecordsIntoIter, Trim};
use ssq_core::runtime::poll;

use super::nested::no_ideals;
use super::reader::IdealReader;
use crate::error::{Error, Result};
use crate::source::{Source, Span};
use crate::syntax::text::items;

/// The number of rows from which the layout is judged.
const SAMPLE: usize = 200;

fn rows(text: &str, delimiter: u8) -> StringRecordsIntoIter<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    builder.from_reader(text.as_bytes()).into_records()
}

/// A cell without the apostrophe that marks it as text, or the quotes that a blank before them has hidden.
fn content(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell).trim_matches('"').trim()
}

fn is_heading(cell: &str) -> bool {
    ["ideal", "ideals", "generators", "gens"].contains(&content(cell).to_lowercase().as_str())
}

/// Whether a row is one that a spreadsheet's user has added below the data.
fn is_summary(row: &StringRecord) -> bool {
    let label = row.iter().find(|cell| !cell.is_empty()).unwrap_or_default().trim_end_matches(':').to_lowercase();
    ["total", "totals", "sum", "count", "mean", "average"].contains(&label.as_str())
}

fn names_an_ideal(cell: &str) -> bool {
    ["ideal(", "ideal (", "Ideal(", "Ideal ("].iter().any(|start| cell.contains(start))
}

fn looks_like_ideal(cell: &str) -> bool {
    let cell = content(cell).trim_matches('$');
    let is_enclosed = |open: &[&str], close: &[&str]| {
        open.iter().any(|open| cell.starts_with(open)) && close.iter().any(|close| cell.ends_with(close))
    };
    let is_whole = cell.matches('(').count() == cell.matches(')').count() && items(cell).count() == 1;
    let is_call = is_enclosed(&["ideal", "Ideal", "monomialIdeal", "{", "["], &[")", "}", "]"]) && names_an_ideal(cell);
    let has_monomials = cell.contains(char::is_alphabetic) && cell.contains([',', '^']) && !cell.contains(['=', '+']);
    let is_bracketed =
        is_enclosed(&["<", "⟨", "\\langle"], &[">", "⟩", "\\rangle"]) && cell.contains(char::is_alphabetic);
    is_bracketed || is_whole && (is_call || has_monomials && is_enclosed(&["(", "\\left("], &[")"]))
}

/// The number of cells up to the last that is not empty.
fn width(row: &StringRecord) -> usize {
    row.len() - row.iter().rev().take_while(|cell| cell.is_empty()).count()
}

/// The first rows of a table, read with one delimiter.
struct Sample {
    delimiter: u8,
    rows: Vec<StringRecord>,
}

impl Sample {
    fn new(text: &str, delimiter: u8) -> Self {
        Self { delimiter, rows: rows(text, delimiter).take(SAMPLE).map_while(std::result::Result::ok).collect() }
    }

    /// The last of the first `count` rows that has a heading, and the column of that.
    fn heading(&self, count: usize) -> Option<(usize, usize)> {
        let find = |(number, row): (usize, &StringRecord)| Some((number, row.iter().position(is_heading)?));
        self.rows[..count].iter().enumerate().rev().find_map(find)
    }

    /// The right delimiter cuts out the most ideals, finds a heading, and makes no row wider than the header.
    fn score(&self) -> (usize, bool, bool) {
        let ideals = self.rows.iter().flatten().filter(|cell| looks_like_ideal(cell)).count();
        let header = self.heading(self.rows.len()).map(|(number, _)| number);
        let fits = |header: usize| self.rows[header..].iter().all(|row| width(row) <= self.rows[header].len());
        (ideals, header.is_some(), header.is_some_and(fits))
    }

    /// The number of the first row of data, and the column of the ideals.
    fn layout(&self, source: &Arc<Source>) -> Result<(usize, usize)> {
        let Some(first) = self.rows.iter().position(|row| row.iter().any(looks_like_ideal)) else {
            let first_heading = (1..=self.rows.len()).find_map(|count| self.heading(count));
            let (title, _) = first_heading.ok_or_else(|| no_ideals(source))?;
            // A title may read `Ideals` too, and the header then follows it.
            let (header, column) = self.heading(self.rows.len().min(title + 4)).ok_or_else(|| no_ideals(source))?;
            return Ok((header + 1, column));
        };
        let row = &self.rows[first];
        let columns: Vec<usize> = (0..row.len()).filter(|&column| looks_like_ideal(&row[column])).collect();
        match (self.heading(first), &columns[..]) {
            (Some((header, column)), _) if width(&self.rows[header]) > 1 => Ok((header + 1, column)),
            (_, &[column]) => {
                // An ideal that is damaged must not pass for a title.
                let is_damaged = |cell: &str| names_an_ideal(cell) || cell.starts_with(['(', '<']) || is_product(cell);
                let above = self.rows[..first].iter().position(|row| row.get(column).is_some_and(is_damaged));
                Ok((above.unwrap_or(first), column))
            }
            _ => Err(Error::syntax("several columns hold ideals", &line_of(source, &source.text, row))
                .with_help("head the one to load `ideal`")),
        }
    }
}

/// Whether a cell has a power or a product, and none of the longer words of a title.
fn is_product(cell: &str) -> bool {
    cell.contains(['^', '*']) && cell.split(|c: char| !c.is_alphabetic()).all(|word| word.chars().count() <= 3)
}

/// The line on which a row of `text` starts.
fn line_of(source: &Arc<Source>, text: &str, row: &StringRecord) -> Span {
    let start = row.position().map_or(0, |position| position.byte() as usize);
    let rest = text[text.floor_char_boundary(start)..].trim_start_matches('\n');
    source.span_of(rest.lines().next().unwrap_or(rest))
}

/// A table names no ring, so the ideals lie in the current one.
pub(super) fn read(source: &Arc<Source>, reader: &mut IdealReader) -> Result<()> {
    let text = &source.text;
    if text.trim().is_empty() {
        return Ok(());
    }
    // Of equal scores the last wins.
    let samples = [b'|', b'\t', b';', b','].map(|delimiter| Sample::new(text, delimiter));
    let sample = samples.iter().max_by_key(|sample| sample.score()).unwrap_or(&samples[3]);
    let (first, column) = sample.layout(source)?;
    let header = first.checked_sub(1).map(|header| &sample.rows[header]);
    // Without a header, the first row that is sure to be data shows how many cells a row has.
    let model = header.or_else(|| sample.rows.iter().find(|row| row.get(column).is_some_and(looks_like_ideal)));
    let mut is_under_heading = false;
    for (number, row) in rows(text, sample.delimiter).enumerate() {
        poll()?;
        let row = row.map_err(|error| Error::new(format!("cannot read {}: {error}", source.name)))?;
        let cell = content(row.get(column).unwrap_or_default());
        // Tables that were joined end to end repeat their header.
        if width(&row) == 0 || is_heading(cell) {
            is_under_heading |= is_heading(cell);
            continue;
        }
        let line = line_of(source, text, &row);
        let place_of = |cell: &str| {
            line.text().find(cell).map_or(line.clone(), |at| source.span_of(&line.text()[at..at + cell.len()]))
        };
        let is_title =
            number < first && !(is_under_heading && (reader.may_be_ideal(cell) || matches!(cell, "0" | "1")));
        if is_title || (!looks_like_ideal(cell) && is_summary(&row)) {
            if reader.may_be_ideal(cell) || looks_like_ideal(cell) {
                reader
                    .skip(if is_title { "it is taken for a title" } else { "its row is a total" }, &place_of(cell))?;
            }
            continue;
        }
        let is_wider = model.is_some_and(|model| width(&row) > model.len());
        if looks_like_ideal(cell) {
            reader.read_decoded(cell, &place_of(cell))?;
        } else if cell.is_empty() {
            return Err(Error::syntax(format!("this row has no ideal in column {}", column + 1), &line));
        } else if is_wider && header.is_some() {
            let error = Error::syntax("this row has more cells than the header", &line);
            return Err(error.with_help("put a list of generators in quotes"));
        } else {
            reader.read_decoded(&format!("ideal({cell}\n)"), &place_of(cell))?;
        }
        for (other, cell) in row.iter().map(content).enumerate().filter(|(other, _)| *other != column) {
            let has_heading = header.and_then(|header| header.get(other)).is_some_and(|heading| !heading.is_empty());
            if !has_heading && (looks_like_ideal(cell) || is_wider && reader.may_be_ideal(cell)) {
                reader.skip(&format!("the ideals are read from column {}", column + 1), &place_of(cell))?;
            }
        }
    }
    Ok(())
}
