//! CSV: a header, and one row for each element.

use std::io::{self, Write};

use super::rows::{self, Block};
use crate::error::{Error, Result, fail};
use crate::value::{Flow, Names, Value};

/// A spreadsheet takes a cell that starts with one of these for a formula; an apostrophe keeps it text.
fn as_text(text: &str, out: &mut String) {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        out.push('\'');
    }
    out.push_str(text);
}

fn cell(value: &Value, out: &mut String) -> Result<()> {
    match value {
        Value::Ideal(_) | Value::Betti(_) => value.write(out),
        _ if value.number().is_some_and(|number| number.is_integer()) => value.write(out),
        _ => value.shown().map(|text| as_text(&text, out)),
    }
}

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let mut header: Option<Names> = None;
    let mut write_block = |block: Block| {
        match &header {
            Some(names) if *names != block.names => {
                return fail("a CSV file has one header, and these elements have different fields");
            }
            Some(_) => {}
            None => {
                let guarded = block.names.iter().map(|name| {
                    let mut text = String::new();
                    as_text(name, &mut text);
                    text
                });
                writer.write_record(guarded).map_err(failed)?;
                header = Some(block.names.clone());
            }
        }
        (0..block.len()).try_for_each(|row| writer.write_record(block.row(row))).map_err(failed)?;
        Ok(Flow::Continue(writer.flush()?))
    };
    let single = || Value::list([value.clone()]);
    rows::blocks(&if value.kind().is_some() { value.clone() } else { single()? }, cell, &mut write_block)
}

fn failed(error: csv::Error) -> Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        other => io::Error::other(format!("{other:?}")).into(),
    }
}
