//! Streams the elements of a list or set as text, formatting them on all threads.

use std::io::Write;
use std::sync::Arc;

use crate::error::Result;
use crate::value::{Flow, Gather, Value};

type Render = dyn Fn(&Value, &mut String) -> Result<()> + Send + Sync;

/// The texts of consecutive elements, each after a separator.
pub(super) struct Texts {
    render: Arc<Render>,
    separator: &'static str,
    pub(super) text: String,
    count: u64,
    pub(super) starts_with_record: bool,
}

impl Gather for Texts {
    fn add(&mut self, value: Value) -> Result<()> {
        self.starts_with_record |= self.count == 0 && matches!(value, Value::Record(_));
        let length = self.text.len();
        self.text.push_str(self.separator);
        self.count += 1;
        (self.render)(&value, &mut self.text).inspect_err(|_| self.text.truncate(length))
    }
}

/// Shows `consume` each stretch that is not empty, and whether it is the first. Returns the number of elements.
pub(super) fn stream(
    value: &Value,
    separator: &'static str,
    render: impl Fn(&Value, &mut String) -> Result<()> + Send + Sync + 'static,
    mut consume: impl FnMut(&Texts, bool) -> Result<()>,
) -> Result<u64> {
    let (render, mut count): (Arc<Render>, _) = (Arc::new(render), 0);
    let start =
        || Texts { render: render.clone(), separator, text: String::new(), count: 0, starts_with_record: false };
    value.fold(start, |texts| {
        if !texts.text.is_empty() {
            consume(&texts, count == 0)?;
        }
        count += texts.count;
        Ok(Flow::Continue(()))
    })?;
    Ok(count)
}

/// Writes the elements between `open` and `close`, and returns their number. Nothing is written before
/// the first element is known, so a query that fails at once leaves no stray bracket.
pub(crate) fn write_sequence(
    value: &Value,
    (open, separator, close): (&str, &'static str, &str),
    render: impl Fn(&Value, &mut String) -> Result<()> + Send + Sync + 'static,
    out: &mut dyn Write,
) -> Result<u64> {
    let count = stream(value, separator, render, |texts, first| {
        if first {
            out.write_all(open.as_bytes())?;
        }
        Ok(out.write_all(&texts.text.as_bytes()[if first { separator.len() } else { 0 }..])?)
    })?;
    write!(out, "{}{close}", if count == 0 { open } else { "" })?;
    Ok(count)
}

/// Writes one value that `render` turns into text, between `open` and `close`.
pub(super) fn write_single(
    value: &Value,
    (open, close): (&str, &str),
    render: impl Fn(&Value, &mut String) -> Result<()>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut text = open.to_owned();
    render(value, &mut text)?;
    text.push_str(close);
    Ok(out.write_all(text.as_bytes())?)
}
