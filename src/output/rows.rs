//! Elements as rows of cells, which the table, CSV and LaTeX formats share.
//!
//! A record has its fields for cells, and an ideal has its regularity and its Betti numbers beside it. Anything else is
//! one cell under the header `value`. Rows are turned into text on all threads, in *batches* that share a header.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use ssq_core::Error::Domain;
use ssq_core::Ideal;

use crate::error::Result;
use crate::value::{Flow, Gather, Names, Value};

/// Appends the text of a value's cell.
pub(super) type WriteCell = fn(&Value, &mut String) -> Result<()>;

static IDEAL_HEADER: LazyLock<Names> = LazyLock::new(|| ["ideal", "reg", "betti"].map(Arc::from).into());
static VALUE_HEADER: LazyLock<Names> = LazyLock::new(|| [Arc::from("value")].into());

/// The steps that the Betti numbers of one row may take, which is some hundredths of a second. They were not asked
/// for, so they must not hold up the listing; and a bound on time would print differently on each machine.
const BETTI_STEPS: u64 = 4_000_000;

/// The Betti vectors of a stretch of rows. Neighbours in a family share few, and finding one beats building it.
pub(crate) type KnownBetti = FxHashMap<Vec<u64>, Value>;

/// The cells `reg` and `betti`. They stay empty where the numbers are too hard to get.
fn regularity_and_betti(ideal: &Ideal, known: &mut KnownBetti) -> Result<[Value; 2]> {
    if ideal.is_stable()? {
        let stable = ideal.to_stable()?;
        let betti = match stable.small_betti() {
            Some(numbers) => known.entry(numbers).or_insert_with_key(|numbers| Value::small_betti(numbers)).clone(),
            None => Value::betti_of(&stable),
        };
        return Ok([stable.regularity().map_or(Value::Nothing, Value::from), betti]);
    }
    match ideal.betti_table_within(BETTI_STEPS) {
        Ok(Some(table)) => Ok([table.regularity().map_or(Value::Nothing, Value::from), Value::betti(table.totals())]),
        Ok(None) | Err(Domain(_) | ssq_core::Error::Limit(_)) => Ok([Value::Nothing, Value::Nothing]),
        Err(error) => Err(error.into()),
    }
}

/// Shows `take` the header and the cells of an element's row.
pub(crate) fn with_cells(
    value: Value,
    known: &mut KnownBetti,
    take: impl FnOnce(&Names, &[Value]) -> Result<()>,
) -> Result<()> {
    if let Value::Ideal(ideal) = &value {
        let [regularity, betti] = regularity_and_betti(ideal, known)?;
        take(&IDEAL_HEADER, &[value, regularity, betti])
    } else if let Value::Record(record) = &value
        && !record.names.is_empty()
    {
        take(&record.names, &record.values)
    } else {
        take(&VALUE_HEADER, &[value])
    }
}

/// Consecutive rows under one header, as text.
pub(super) struct RowBatch {
    pub(super) names: Names,
    /// For each column, whether it has held nothing but numbers.
    pub(super) numeric: Vec<bool>,
    /// The cells of all rows, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
}

impl RowBatch {
    fn new(names: &Names) -> Self {
        Self { names: names.clone(), numeric: vec![true; names.len()], text: String::new(), ends: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len() / self.names.len()
    }

    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = row * self.names.len()..(row + 1) * self.names.len();
        cells.map(|cell| {
            let start = if cell == 0 { 0 } else { self.ends[cell - 1] };
            &self.text[start..self.ends[cell]]
        })
    }

    pub(super) fn has_line_breaks(&self) -> bool {
        self.text.contains('\n')
    }

    /// Whether every cell is one line of ASCII. It reads on to the end, since that loop runs on vector instructions.
    pub(super) fn is_plain(&self) -> bool {
        self.text.bytes().fold(true, |is_plain, byte| is_plain & byte.is_ascii() & (byte != b'\n'))
    }

    pub(super) fn append(&mut self, other: &Self) {
        let offset = self.text.len();
        self.ends.extend(other.ends.iter().map(|end| end + offset));
        self.text.push_str(&other.text);
        self.numeric.iter_mut().zip(&other.numeric).for_each(|(numeric, other)| *numeric &= other);
    }

    /// Adds a whole row, or else nothing.
    fn push(&mut self, values: &[Value], write_cell: WriteCell) -> Result<()> {
        let (bytes, cells) = (self.text.len(), self.ends.len());
        for (value, numeric) in values.iter().zip(&mut self.numeric) {
            if let Err(error) = write_cell(value, &mut self.text) {
                self.text.truncate(bytes);
                self.ends.truncate(cells);
                return Err(error);
            }
            self.ends.push(self.text.len());
            *numeric &= matches!(value, Value::Integer(_) | Value::Rational(_) | Value::Nothing);
        }
        Ok(())
    }
}

/// Gathers a stretch of elements into batches.
pub(super) struct Rows {
    write_cell: WriteCell,
    batches: Vec<RowBatch>,
    known: KnownBetti,
}

impl Rows {
    pub(super) fn new(write_cell: WriteCell) -> Self {
        Self { write_cell, batches: Vec::new(), known: KnownBetti::default() }
    }

    pub(super) fn hand_to(self, consume: &mut dyn FnMut(RowBatch) -> Result<()>) -> Result<()> {
        self.batches.into_iter().try_for_each(consume)
    }
}

impl Gather for Rows {
    fn add(&mut self, value: Value) -> Result<()> {
        with_cells(value, &mut self.known, |names, values| match self.batches.last_mut() {
            Some(batch) if Arc::ptr_eq(&batch.names, names) || batch.names == *names => {
                batch.push(values, self.write_cell)
            }
            _ => {
                let mut batch = RowBatch::new(names);
                batch.push(values, self.write_cell)?;
                self.batches.push(batch);
                Ok(())
            }
        })
    }
}

/// Whether the element has columns of its own.
pub(crate) fn is_row(value: &Value) -> bool {
    matches!(value, Value::Ideal(_)) || matches!(value, Value::Record(record) if !record.names.is_empty())
}

/// Whether the elements make a table. `None` for a lazy value that only its elements can tell about.
pub(crate) fn is_table(value: &Value) -> Option<bool> {
    if let Value::Lazy(stream) = value {
        return stream.holds_rows().then_some(true);
    }
    let Some([first, rest @ ..]) = value.items() else { return Some(false) };
    let has_same_header = |other: &Value| match (first, other) {
        (Value::Record(a), Value::Record(b)) => a.names == b.names,
        pair => matches!(pair, (Value::Ideal(_), Value::Ideal(_))),
    };
    Some(is_row(first) && rest.iter().all(has_same_header))
}

/// Streams the rows of a list or set.
pub(super) fn for_each_batch(
    value: &Value,
    write_cell: WriteCell,
    consume: &mut dyn FnMut(RowBatch) -> Result<()>,
) -> Result<()> {
    value.fold(|| Rows::new(write_cell), |rows| rows.hand_to(consume).map(Flow::Continue))
}
