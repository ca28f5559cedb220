//! Elements as rows of cells: a record has its fields, and an ideal has its regularity and Betti numbers beside it.

use std::sync::{Arc, LazyLock};

use ssq_core::Error::Domain;

use crate::error::Result;
use crate::value::{Flow, Gather, Names, Value};

/// Turns a value into the text of its cell.
pub(super) type Cell = fn(&Value, &mut String) -> Result<()>;

static IDEAL: LazyLock<Names> = LazyLock::new(|| ["ideal", "reg", "betti"].map(Arc::from).into());
static VALUE: LazyLock<Names> = LazyLock::new(|| [Arc::from("value")].into());

/// Consecutive rows under one header.
pub(super) struct Block {
    pub(super) names: Names,
    /// For each column, whether it has held nothing but numbers.
    pub(super) numeric: Vec<bool>,
    text: String,
    ends: Vec<usize>,
}

impl Block {
    pub(super) fn len(&self) -> usize {
        self.ends.len() / self.names.len()
    }

    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = row * self.names.len()..(row + 1) * self.names.len();
        cells.map(|i| &self.text[if i == 0 { 0 } else { self.ends[i - 1] }..self.ends[i]])
    }

    pub(super) fn has_line_breaks(&self) -> bool {
        self.text.contains('\n')
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.ends.extend(other.ends.iter().map(|end| end + self.text.len()));
        self.text.push_str(&other.text);
        self.numeric.iter_mut().zip(&other.numeric).for_each(|(numeric, other)| *numeric &= other);
    }
}

pub(super) struct Rows {
    cell: Cell,
    pub(super) blocks: Vec<Block>,
}

impl Rows {
    pub(super) fn new(cell: Cell) -> Self {
        Self { cell, blocks: Vec::new() }
    }

    fn push(&mut self, names: &Names, values: &[Value]) -> Result<()> {
        if !self.blocks.last().is_some_and(|block| Arc::ptr_eq(&block.names, names) || block.names == *names) {
            self.blocks.push(Block {
                names: names.clone(),
                numeric: vec![true; names.len()],
                text: String::new(),
                ends: Vec::new(),
            });
        }
        let last = self.blocks.len() - 1;
        let block = &mut self.blocks[last];
        for (value, numeric) in values.iter().zip(&mut block.numeric) {
            (self.cell)(value, &mut block.text)?;
            block.ends.push(block.text.len());
            *numeric &= matches!(value, Value::Integer(_) | Value::Rational(_) | Value::Nothing);
        }
        Ok(())
    }
}

impl Gather for Rows {
    fn add(&mut self, value: Value) -> Result<()> {
        match &value {
            Value::Record(record) if !record.names.is_empty() => self.push(&record.names, &record.values),
            Value::Ideal(ideal) => match ideal.to_stable() {
                Ok(stable) => {
                    let betti = Value::betti_of(&stable);
                    self.push(&IDEAL, &[value, stable.regularity().map_or(Value::Nothing, Value::from), betti])
                }
                // No formula holds, so the cells stay empty.
                Err(Domain(_)) => self.push(&IDEAL, &[value, Value::Nothing, Value::Nothing]),
                Err(error) => Err(error.into()),
            },
            _ => self.push(&VALUE, &[value]),
        }
    }
}

pub(super) fn is_row(value: &Value) -> bool {
    matches!(value, Value::Ideal(_)) || matches!(value, Value::Record(record) if !record.names.is_empty())
}

/// Whether the elements make a table. `None` for a lazy value that only its elements can tell about.
pub(super) fn is_table(value: &Value) -> Option<bool> {
    match (value, value.items()) {
        (Value::Lazy(stream), _) => stream.holds_rows().then_some(true),
        (_, Some([first, rest @ ..])) => {
            let alike = |other: &Value| match (first, other) {
                (Value::Record(a), Value::Record(b)) => a.names == b.names,
                _ => matches!((first, other), (Value::Ideal(_), Value::Ideal(_))),
            };
            Some(is_row(first) && rest.iter().all(alike))
        }
        _ => Some(false),
    }
}

/// Streams the rows of a list or set.
pub(super) fn blocks(value: &Value, cell: Cell, mut consume: impl FnMut(Block) -> Result<Flow>) -> Result<()> {
    value.fold(|| Rows::new(cell), |rows| consume_all(rows, &mut consume))
}

pub(super) fn consume_all(rows: Rows, consume: &mut impl FnMut(Block) -> Result<Flow>) -> Result<Flow> {
    for block in rows.blocks {
        if consume(block)?.is_break() {
            return Ok(Flow::Break(()));
        }
    }
    Ok(Flow::Continue(()))
}
