//! Plain text: the printed form, with one element to a line for a set or a table.

use std::io::Write;

use super::sequence::{stream, write_single};
use crate::error::Result;
use crate::value::{Kind, Value};

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    if let Value::Text(text) = value
        && text.is_report
    {
        return Ok(writeln!(out, "{}", &**text)?);
    }
    let Some(kind) = value.kind() else { return write_single(value, ("", "\n"), Value::write, out) };
    let all_records = value.items().is_none_or(|items| items.iter().all(|item| matches!(item, Value::Record(_))));
    let mut by_lines = kind == Kind::Set;
    let count = stream(value, "\n", Value::write, |texts, first| {
        by_lines |= first && all_records && texts.starts_with_record;
        let text = &texts.text[1..];
        if by_lines {
            out.write_all(text.as_bytes())?;
            Ok(out.write_all(b"\n")?)
        } else {
            Ok(write!(out, "{}{}", if first { "[" } else { ", " }, text.replace('\n', ", "))?)
        }
    })?;
    match (by_lines, count) {
        (true, _) => Ok(()),
        (false, 0) => Ok(writeln!(out, "[]")?),
        (false, _) => Ok(writeln!(out, "]")?),
    }
}
