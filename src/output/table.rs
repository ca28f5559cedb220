//! Tables for people. A short one is laid out whole; a long one streams under the widths of its first rows.

use std::io::Write;
use std::time::Duration;

use comfy_table::{CellAlignment, ContentArrangement, LineStyle, Row, Table, TableStyle};
use ssq_core::runtime::within;

use super::rows::{self, Block, Rows};
use super::sequence::{write_sequence, write_single};
use crate::error::Result;
use crate::value::{Flow, Gather, Kind, Value};

/// Up to this many rows are laid out together.
const PAGE: usize = 100;
/// How long the total of a table that is cut short may take to count.
const COUNTING: Duration = Duration::from_millis(350);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// The terminal's, to wrap cells to.
    pub(crate) width: Option<u16>,
    /// Anything with more than twice this many elements shows only this many.
    pub(crate) rows: Option<usize>,
}

fn cell(value: &Value, out: &mut String) -> Result<()> {
    match value {
        Value::Text(text) => out.push_str(text),
        // The members of a group.
        Value::Collection(members) if members.items.len() > 3 && rows::is_row(&members.items[0]) => {
            out.push_str(&format!("({} elements)", members.items.len()));
        }
        other => other.write(out)?,
    }
    Ok(())
}

fn brackets(value: &Value) -> (&'static str, &'static str) {
    if value.kind() == Some(Kind::Set) { ("{", "}\n") } else { ("[", "]\n") }
}

pub(super) fn write(value: &Value, layout: Layout, out: &mut dyn Write) -> Result<()> {
    let (open, close) = brackets(value);
    let mut printer = Printer { out, width: layout.width, cut: false, held: None, widths: Vec::new(), written: false };
    match (value.kind(), layout.rows, rows::is_table(value)) {
        (None, ..) => write_single(value, ("", "\n"), cell, printer.out),
        (_, Some(rows), _) => preview(value, rows, printer),
        (_, _, Some(false)) => write_sequence(value, (open, ", ", close), Value::write, printer.out).map(drop),
        (_, _, Some(true)) => {
            rows::blocks(value, cell, |block| printer.add(block))?;
            printer.finish(value)
        }
        (_, _, None) => {
            let mut table = None;
            value.fold(Vec::new, |values| {
                let Some(first) = values.first() else { return Ok(Flow::Continue(())) };
                let before = if table.is_none() { open } else { ", " };
                if *table.get_or_insert(rows::is_row(first)) {
                    printer.add_values(values)
                } else {
                    write_sequence(&Value::list(values)?, (before, ", ", ""), Value::write, printer.out)
                        .map(|_| Flow::Continue(()))
                }
            })?;
            if table == Some(false) { Ok(printer.out.write_all(close.as_bytes())?) } else { printer.finish(value) }
        }
    }
}

/// The first elements at once, and then the total if that is quick to get.
fn preview(value: &Value, rows: usize, mut printer: Printer) -> Result<()> {
    let (mut first, mut most) = (Vec::new(), rows);
    value.for_each(|item| {
        // Small things share a line, so more of them fit.
        most = if first.is_empty() && !rows::is_row(&item) { 10 * rows } else { most };
        first.push(item);
        Ok(if first.len() > 2 * most { Flow::Break(()) } else { Flow::Continue(()) })
    })?;
    printer.cut = first.len() > 2 * most;
    first.truncate(if printer.cut { most } else { 2 * most });
    let (shown, (open, close)) = (Value::list(first.clone())?, brackets(value));
    if rows::is_table(&shown) == Some(true) {
        printer.add_values(first).map(drop)?;
        printer.finish(value)?;
    } else {
        write_sequence(
            &shown,
            (open, ", ", &format!("{}{close}", if printer.cut { ", ..." } else { "" })),
            Value::write,
            printer.out,
        )?;
    }
    if printer.cut {
        printer.out.flush()?;
        let total = within(COUNTING, || value.count()).map_or_else(|_| "more".to_owned(), |count| count.to_string());
        writeln!(printer.out, "the first {most} of {total}; print(ans) shows them all")?;
    }
    Ok(())
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    width: Option<u16>,
    /// Whether this is a preview, in which long cells are cut too.
    cut: bool,
    /// Rows that wait for their page to fill. Once rows stream, it only keeps their header.
    held: Option<Block>,
    /// Those of the columns, once rows stream.
    widths: Vec<usize>,
    written: bool,
}

fn width_of(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

impl Printer<'_> {
    fn add_values(&mut self, values: Vec<Value>) -> Result<Flow> {
        let mut rows = Rows::new(cell);
        values.into_iter().try_for_each(|value| rows.add(value))?;
        rows::consume_all(rows, &mut |block| self.add(block))
    }

    fn add(&mut self, block: Block) -> Result<Flow> {
        match &mut self.held {
            Some(held) if held.names == block.names && !self.widths.is_empty() => {
                return self.stream(&block).map(Flow::Continue);
            }
            Some(held) if held.names == block.names => held.append(&block),
            _ => {
                self.release()?;
                self.held = Some(block);
            }
        }
        // Whole pages alone are looked at, so that the text does not depend on how the rows arrive.
        if let Some(held) = self.held.take_if(|held| held.len() > PAGE) {
            self.start_streaming(&held)?;
            self.stream(&held)?;
            self.held = Some(held);
        }
        Ok(Flow::Continue(()))
    }

    fn widest(block: &Block, rows: usize) -> Vec<usize> {
        let header: Vec<usize> = block.names.iter().map(|name| width_of(name)).collect();
        (0..rows).fold(header, |widths, row| {
            widths.iter().zip(block.row(row)).map(|(&width, text)| width.max(width_of(text))).collect()
        })
    }

    fn start_streaming(&mut self, block: &Block) -> Result<()> {
        self.widths = Self::widest(block, PAGE.min(block.len()));
        if let Some(room) = self.width.map(usize::from) {
            // No cell is padded so far that its neighbours leave the screen.
            let total: usize = self.widths.iter().map(|width| width + 2).sum();
            self.widths
                .iter_mut()
                .max()
                .into_iter()
                .for_each(|widest| *widest -= total.saturating_sub(room).min(*widest - 1));
        }
        let mut text = String::from(if std::mem::replace(&mut self.written, true) { "\n" } else { "" });
        self.line(block.names.iter().map(|name| &**name), &mut text);
        text.extend(std::iter::repeat_n('─', self.widths.iter().map(|width| width + 2).sum()).chain(['\n']));
        Ok(self.out.write_all(text.as_bytes())?)
    }

    fn stream(&mut self, block: &Block) -> Result<()> {
        let mut text = String::with_capacity(block.len() * (self.widths.iter().sum::<usize>() + 16));
        (0..block.len()).for_each(|row| self.line(block.row(row), &mut text));
        Ok(self.out.write_all(text.as_bytes())?)
    }

    fn line<'t>(&self, cells: impl Iterator<Item = &'t str>, out: &mut String) {
        const SPACES: &str = "                                                                ";
        let mut gap = 1;
        for (text, width) in cells.zip(&self.widths) {
            while gap > 0 {
                out.push_str(&SPACES[..gap.min(SPACES.len())]);
                gap = gap.saturating_sub(SPACES.len());
            }
            out.push_str(text);
            gap = width.saturating_sub(width_of(text)) + 2;
        }
        out.push('\n');
    }

    /// Writes the rows that are held, if they never came to stream.
    fn release(&mut self) -> Result<()> {
        let streamed = !std::mem::take(&mut self.widths).is_empty();
        let Some(block) = self.held.take().filter(|_| !streamed) else { return Ok(()) };
        // comfy-table measures in 16 bits.
        if self.width.is_none()
            && !block.has_line_breaks()
            && Self::widest(&block, block.len()).iter().sum::<usize>() > 30_000
        {
            self.start_streaming(&block)?;
            return self.stream(&block).map(|()| self.widths.clear());
        }
        let mut table = Table::new();
        table
            .load_style(TableStyle::new().header_separator(LineStyle::none().fill('─')))
            .set_header(block.names.iter());
        if let Some(width) = self.width {
            table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        }
        for row in 0..block.len() {
            let mut row = Row::from(
                block.row(row).map(|text| if self.cut { &text[..text.floor_char_boundary(2000)] } else { text }),
            );
            if self.cut && !block.has_line_breaks() {
                row.max_height(2);
            }
            table.add_row(row);
        }
        for (column, _) in table.column_iter_mut().zip(&block.numeric).filter(|(_, numeric)| **numeric) {
            column.set_cell_alignment(CellAlignment::Right);
        }
        let before = if std::mem::replace(&mut self.written, true) { "\n" } else { "" };
        Ok(writeln!(self.out, "{before}{}", table.trim_fmt())?)
    }

    fn finish(&mut self, value: &Value) -> Result<()> {
        self.release()?;
        let (open, close) = brackets(value);
        if self.written { Ok(()) } else { Ok(write!(self.out, "{open}{close}")?) }
    }
}
