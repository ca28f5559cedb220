//! The format for people: ideals and records in columns, and any other list on a line.
//!
//! A short table is laid out whole by comfy-table, which wraps its cells to the screen. A long one streams through
//! `columns`, under the widths of its first rows. At the prompt, a *preview* shows only the start of a long result.

use std::io::Write;

use comfy_table::{CellAlignment, ContentArrangement, LineStyle, Row, Table, TableStyle};
use ssq_core::runtime::poll;

use super::columns::FixedColumns;
use super::outline::Outline;
use super::preview::Preview;
use super::rows::{self, RowBatch, Rows};
use super::sequence::{write_sequence, write_single};
use crate::error::Result;
use crate::value::{Flow, Gather, Kind, Names, Value};

/// Up to this many rows are laid out together.
const PAGE: usize = 100;
/// comfy-table measures in 16 bits, so a table that is wider than this streams.
const WIDEST_PAGE: usize = 30_000;
/// A preview shows no more than this many bytes of a cell.
const PREVIEWED_BYTES: usize = 2000;

/// How a table is to fit a screen.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// The width of the terminal, which cells are wrapped to.
    pub(crate) width: Option<u16>,
    /// Anything with more than twice this many elements shows only this many.
    pub(crate) rows: Option<usize>,
}

fn write_cell(value: &Value, out: &mut String) -> Result<()> {
    if let Value::Text(text) = value {
        out.push_str(text);
    } else if let Value::Collection(members) = value
        && members.items.len() > 3
        && rows::is_row(&members.items[0])
    {
        // These are the members of a group, or a table within a table.
        out.push_str(&format!("({} elements)", members.items.len()));
    } else {
        value.write(out)?;
    }
    Ok(())
}

fn brackets(value: &Value) -> (&'static str, &'static str) {
    if value.kind() == Some(Kind::Set) { ("{", "}\n") } else { ("[", "]\n") }
}

/// Writes elements on one line.
fn write_inline(elements: &Value, open: &str, close: &str, out: &mut dyn Write) -> Result<()> {
    write_sequence(elements, (open, ", ", close), Value::write, out).map(drop)
}

pub(super) fn write(value: &Value, layout: Layout, out: &mut dyn Write) -> Result<()> {
    if value.kind().is_none() {
        if let Some(outline) = layout.rows.map(|rows| Outline::of_single(value, rows)).transpose()?.flatten() {
            writeln!(out, "{}", outline.text())?;
            return Ok(outline
                .note
                .map_or(Ok(()), |note| writeln!(out, "{note}; print(ans.equations) shows them all"))?);
        }
        return write_single(value, ("", "\n"), write_cell, out);
    }
    let mut printer = Printer { out, screen: layout.width, is_cut: false, table: None, has_written: false };
    if let Some(rows) = layout.rows {
        return preview(value, rows, printer);
    }
    let (open, close) = brackets(value);
    match rows::is_table(value) {
        Some(false) => write_inline(value, open, close, printer.out),
        Some(true) => {
            rows::for_each_batch(value, write_cell, &mut |batch| printer.add(batch))?;
            printer.finish(value)
        }
        None => write_by_first_element(value, printer),
    }
}

/// Writes a lazy value as a table if its first element is a row, and otherwise on one line.
fn write_by_first_element(value: &Value, mut printer: Printer) -> Result<()> {
    let (open, close) = brackets(value);
    let mut is_table = None;
    value.batches(&mut |values| {
        let Some(first) = values.first() else { return Ok(Flow::Continue(())) };
        let before = if is_table.is_none() { open } else { ", " };
        if *is_table.get_or_insert(rows::is_row(first)) {
            printer.add_values(values)?;
        } else {
            write_inline(&Value::list(values)?, before, "", printer.out)?;
        }
        Ok(Flow::Continue(()))
    })?;
    if is_table == Some(false) { Ok(printer.out.write_all(close.as_bytes())?) } else { printer.finish(value) }
}

/// Writes the first elements at once, and then the total if that is quick to get.
fn preview(value: &Value, rows: usize, mut printer: Printer) -> Result<()> {
    let preview = Preview::of(value, rows)?;
    printer.is_cut = preview.is_cut;
    let shown = Value::list(preview.first.clone())?;
    if let Some(outline) = Outline::of_elements(&preview.first)? {
        writeln!(printer.out, "{}", outline.text())?;
    } else if rows::is_table(&shown) == Some(true) {
        printer.add_values(preview.first.clone())?;
        printer.finish(value)?;
    } else {
        let (open, close) = brackets(value);
        let ellipsis = if printer.is_cut { ", ..." } else { "" };
        write_inline(&shown, open, &format!("{ellipsis}{close}"), printer.out)?;
    }
    printer.out.flush()?;
    if let Some(note) = preview.note(value) {
        writeln!(printer.out, "{note}; print(ans) shows them all")?;
    }
    Ok(())
}

/// The table that rows are being added to.
enum OpenTable {
    /// Its rows wait for their page to fill.
    Held(RowBatch),
    /// It has outgrown a page, and its rows are written as they come.
    Streaming(Names, FixedColumns),
}

/// Writes rows as tables, with a new table wherever the header changes.
struct Printer<'a> {
    out: &'a mut dyn Write,
    screen: Option<u16>,
    /// Whether this is a preview that leaves out rows, in which long cells are cut too.
    is_cut: bool,
    table: Option<OpenTable>,
    has_written: bool,
}

impl Printer<'_> {
    fn add_values(&mut self, values: Vec<Value>) -> Result<()> {
        let mut rows = Rows::new(write_cell);
        for value in values {
            poll()?;
            rows.add(value)?;
        }
        rows.hand_to(&mut |batch| self.add(batch))
    }

    fn add(&mut self, batch: RowBatch) -> Result<()> {
        match &mut self.table {
            Some(OpenTable::Streaming(names, columns)) if *names == batch.names => {
                return Ok(self.out.write_all(columns.body(&batch).as_bytes())?);
            }
            Some(OpenTable::Held(held)) if held.names == batch.names => held.append(&batch),
            _ => {
                self.close_table()?;
                self.table = Some(OpenTable::Held(batch));
            }
        }
        // Just one page sets the widths, so that the text does not depend on how the rows arrive.
        let is_full = |table: &mut OpenTable| matches!(table, OpenTable::Held(held) if held.len() > PAGE);
        if let Some(OpenTable::Held(held)) = self.table.take_if(is_full) {
            let columns = self.start_streaming(&held)?;
            self.table = Some(OpenTable::Streaming(held.names, columns));
        }
        Ok(())
    }

    /// Writes the start of a table, with a blank line after any earlier one.
    fn begin_table(&mut self, text: &str) -> Result<()> {
        let gap = if std::mem::replace(&mut self.has_written, true) { "\n" } else { "" };
        Ok(write!(self.out, "{gap}{text}")?)
    }

    fn start_streaming(&mut self, batch: &RowBatch) -> Result<FixedColumns> {
        let mut columns = FixedColumns::fitting(batch, PAGE);
        if let Some(screen) = self.screen {
            columns.narrow_to(screen.into());
        }
        self.begin_table(&columns.header(batch))?;
        self.out.write_all(columns.body(batch).as_bytes())?;
        Ok(columns)
    }

    /// Writes the rows that are held, if there are any.
    fn close_table(&mut self) -> Result<()> {
        let Some(OpenTable::Held(batch)) = self.table.take() else { return Ok(()) };
        if self.screen.is_none() && FixedColumns::fitting(&batch, PAGE).total_width() > WIDEST_PAGE {
            return self.start_streaming(&batch).map(drop);
        }
        self.begin_table(&self.laid_out(&batch))
    }

    fn laid_out(&self, batch: &RowBatch) -> String {
        let mut table = Table::new();
        table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('─')));
        table.set_header(batch.names.iter());
        if let Some(screen) = self.screen {
            table.set_content_arrangement(ContentArrangement::Dynamic).set_width(screen);
        }
        let most_bytes = if self.is_cut { PREVIEWED_BYTES } else { usize::MAX };
        for row in 0..batch.len() {
            let mut row = Row::from(batch.row(row).map(|cell| &cell[..cell.floor_char_boundary(most_bytes)]));
            if self.is_cut && !batch.has_line_breaks() {
                row.max_height(2);
            }
            table.add_row(row);
        }
        for (column, _) in table.column_iter_mut().zip(&batch.numeric).filter(|(_, numeric)| **numeric) {
            column.set_cell_alignment(CellAlignment::Right);
        }
        table.trim_fmt() + "\n"
    }

    /// Ends the output for `value`, which is a pair of brackets if it had no rows.
    fn finish(&mut self, value: &Value) -> Result<()> {
        self.close_table()?;
        let (open, close) = brackets(value);
        if self.has_written { Ok(()) } else { Ok(write!(self.out, "{open}{close}")?) }
    }
}
