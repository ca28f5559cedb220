//! Tables, as a run of `tabular`s that each fit on a page.
//!
//! A `tabular` breaks neither across pages nor within a cell, and what does not fit is silently lost beyond the edge of
//! the paper. So the lines are broken here. A cell of several lines takes as many rows of the `tabular`, which makes
//! every height known, and lets a cell go on over many pages. Columns that do not fit side by side are set in
//! *bands*, one after another, with the rows numbered.

use std::io::Write;

use super::super::rows::{KnownBetti, with_cells};
use super::galley::{Galley, LINE, Stretch, WIDEST_WORD};
use super::notation::{brackets, typeset};
use crate::error::Result;
use crate::value::{Flow, Gather, Names, Value};

/// The lines in one `tabular`, besides its header. Up to this many rows share their columns' widths.
pub(super) const PAGE: usize = 32;

/// A header of more lines than this is written once, and is not repeated on every page.
const TALLEST_HEADER: usize = 4;

/// The space around each column, in points.
const PADDING: f32 = 12.0;

/// No column is wrapped to less than this width.
const NARROWEST: f32 = 70.0;

struct TypesetCell {
    galley: Galley,
    is_integer: bool,
}

impl TypesetCell {
    fn of(value: &Value) -> Result<Self> {
        let is_integer = matches!(value, Value::Nothing) || value.number().is_some_and(|number| number.is_integer());
        Ok(Self { galley: typeset(value)?, is_integer })
    }

    fn widest(&self, stretches: &[Stretch]) -> f32 {
        stretches.iter().map(|stretch| self.galley.width(stretch)).fold(0.0, f32::max)
    }
}

/// Consecutive rows, each with the names of its columns.
#[derive(Default)]
struct TypesetRows {
    rows: Vec<(Names, Vec<TypesetCell>)>,
    known: KnownBetti,
}

impl Gather for TypesetRows {
    fn add(&mut self, value: Value) -> Result<()> {
        with_cells(value, &mut self.known, |names, values| {
            self.rows.push((names.clone(), values.iter().map(TypesetCell::of).collect::<Result<_>>()?));
            Ok(())
        })
    }
}

/// A column of the rows that wait to be written. Its first cell is its header.
struct TypesetColumn {
    cells: Vec<TypesetCell>,
    /// The width that it has with as many breaks as are bearable.
    least: f32,
    /// The width that it has with no break that can be avoided.
    natural: f32,
}

impl TypesetColumn {
    fn new(name: &str) -> Result<Self> {
        let mut column = Self { cells: Vec::new(), least: 0.0, natural: 0.0 };
        column.push(TypesetCell::of(&name.into())?);
        Ok(column)
    }

    fn push(&mut self, cell: TypesetCell) {
        let natural = cell.widest(&cell.galley.lines(WIDEST_WORD));
        self.least = self.least.max(natural.min(NARROWEST)).max(cell.widest(&cell.galley.words()));
        self.natural = self.natural.max(natural).max(self.least);
        self.cells.push(cell);
    }

    /// Its width if no column is to be wider than `cap`.
    fn width(&self, cap: f32) -> f32 {
        cap.clamp(self.least, self.natural)
    }
}

fn total_width(columns: &[&TypesetColumn], cap: f32) -> f32 {
    columns.iter().map(|column| column.width(cap) + PADDING).sum()
}

/// The source of each line of one row, whose cells are wrapped to `cap`.
fn row_lines(columns: &[&TypesetColumn], row: usize, cap: f32) -> Vec<String> {
    // Sums of widths are rounded, and a cell that set its column's width must not wrap for that.
    let wrap = |column: &&TypesetColumn| column.cells[row].galley.lines(column.width(cap) + 0.5);
    let wrapped: Vec<Vec<Stretch>> = columns.iter().map(wrap).collect();
    let height = wrapped.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let line = |number: usize| {
        let cell = |(column, lines): (&&TypesetColumn, &Vec<Stretch>)| match lines.get(number) {
            Some(line) => column.cells[row].galley.cell(line.clone()),
            None => String::new(),
        };
        columns.iter().zip(&wrapped).map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    (0..height).map(line).collect()
}

struct TableWriter<'a> {
    out: &'a mut dyn Write,
    names: Option<Names>,
    /// The rows that wait, by columns.
    columns: Vec<TypesetColumn>,
    rows_written: usize,
    has_written: bool,
}

impl TableWriter<'_> {
    fn rows_waiting(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len() - 1)
    }

    fn add(&mut self, names: Names, cells: Vec<TypesetCell>) -> Result<()> {
        if self.names.as_ref() != Some(&names) || self.rows_waiting() == PAGE {
            self.flush()?;
            self.columns = names.iter().map(|name| TypesetColumn::new(name)).collect::<Result<_>>()?;
            self.names = Some(names);
        }
        self.columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
        Ok(())
    }

    /// Writes the rows that wait, in as few bands as will do.
    fn flush(&mut self) -> Result<()> {
        let count = self.rows_waiting();
        let columns = std::mem::take(&mut self.columns);
        let mut bands: Vec<Vec<&TypesetColumn>> = Vec::new();
        for column in &columns {
            match bands.last_mut() {
                Some(band) if total_width(band, 0.0) + column.least <= WIDEST_WORD => band.push(column),
                _ => bands.push(vec![column]),
            }
        }
        let mut numbers = TypesetColumn::new("row")?;
        if bands.len() > 1 {
            for number in self.rows_written + 1..=self.rows_written + count {
                numbers.push(TypesetCell::of(&number.into())?);
            }
            bands.iter_mut().for_each(|band| band.insert(0, &numbers));
        }
        self.rows_written += count;
        bands.iter().try_for_each(|band| self.write_band(band, count))
    }

    fn write_band(&mut self, columns: &[&TypesetColumn], count: usize) -> Result<()> {
        let mut cap = LINE;
        while cap > 0.0 && total_width(columns, cap) > LINE {
            cap -= 2.0;
        }
        let mut header = row_lines(columns, 0, cap);
        let mut rows: Vec<Vec<String>> = (1..=count).map(|row| row_lines(columns, row, cap)).collect();
        if header.len() > TALLEST_HEADER {
            rows.insert(0, std::mem::take(&mut header));
        }
        let alignment =
            |column: &&TypesetColumn| if column.cells[1..].iter().all(|cell| cell.is_integer) { 'r' } else { 'l' };
        let mut opening =
            format!("\\begin{{tabular}}{{{}}}\n\\hline\n", columns.iter().map(alignment).collect::<String>());
        if !header.is_empty() {
            opening += &(header.concat() + "\\hline\n");
        }
        // Where a row can take several lines, rules show where each ends.
        let rule = if rows.iter().any(|lines| lines.len() > 1) { "\\hline\n" } else { "" };
        let (mut body, mut height) = (String::new(), 0);
        for lines in rows.iter().flat_map(|row| row.chunks(PAGE)) {
            if height + lines.len() > PAGE {
                self.write_tabular(&opening, &std::mem::take(&mut body))?;
                height = 0;
            } else if height > 0 {
                body.push_str(rule);
            }
            body.extend(lines.iter().map(String::as_str));
            height += lines.len();
        }
        self.write_tabular(&opening, &body)
    }

    fn write_tabular(&mut self, opening: &str, body: &str) -> Result<()> {
        let gap = if std::mem::replace(&mut self.has_written, true) { "\n" } else { "" };
        Ok(writeln!(self.out, "{gap}{opening}{body}\\hline\n\\end{{tabular}}")?)
    }
}

/// Streams a list or a set as a table.
pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let mut writer = TableWriter { out, names: None, columns: Vec::new(), rows_written: 0, has_written: false };
    value.fold(TypesetRows::default, |typeset| {
        typeset.rows.into_iter().try_for_each(|(names, cells)| writer.add(names, cells))?;
        Ok(Flow::Continue(()))
    })?;
    writer.flush()?;
    if !writer.has_written {
        let [open, close] = brackets(value);
        writeln!(writer.out, "${open}{close}$")?;
    }
    Ok(())
}
