//! Streams the elements of a list or set as text.
//!
//! The elements are rendered in stretches, on all threads, and the stretches are written in order. Nothing is
//! written before the first element is known, so a query that fails at once leaves no stray bracket.

use std::io::Write;
use std::sync::Arc;

use crate::error::{Result, fail};
use crate::value::{Flow, Gather, Value};

type Render = dyn Fn(&Value, &mut String) -> Result<()> + Send + Sync;

/// The texts of consecutive elements, each after a separator.
pub(super) struct Texts {
    render: Arc<Render>,
    separator: &'static str,
    pub(super) text: String,
    /// Where each element's text ends.
    ends: Vec<usize>,
    pub(super) starts_with_record: bool,
    starts_with_parametric: bool,
}

impl Texts {
    /// Writes what `place` makes of each text and its position, which counts on from `position`.
    fn write_placed(
        &self,
        position: &mut u64,
        place: &mut dyn FnMut(u64, &str, &mut String),
        out: &mut dyn Write,
    ) -> Result<()> {
        let (mut placed, mut start) = (String::new(), 0);
        for &end in &self.ends {
            place(*position, &self.text[start..end], &mut placed);
            *position += 1;
            start = end;
        }
        Ok(out.write_all(placed.as_bytes())?)
    }
}

impl Gather for Texts {
    fn add(&mut self, value: Value) -> Result<()> {
        self.starts_with_record |= self.ends.is_empty() && matches!(value, Value::Record(_));
        self.starts_with_parametric |= self.ends.is_empty() && matches!(value, Value::Parametric(_));
        let length = self.text.len();
        self.text.push_str(self.separator);
        (self.render)(&value, &mut self.text).inspect_err(|_| self.text.truncate(length))?;
        self.ends.push(self.text.len());
        Ok(())
    }
}

/// Shows `consume` each stretch that is not empty, and whether it is the first. Returns the number of elements.
pub(super) fn stream(
    value: &Value,
    separator: &'static str,
    render: Arc<Render>,
    consume: &mut dyn FnMut(&Texts, bool) -> Result<()>,
) -> Result<u64> {
    let mut count = 0;
    let start = || Texts {
        render: render.clone(),
        separator,
        text: String::new(),
        ends: Vec::new(),
        starts_with_record: false,
        starts_with_parametric: false,
    };
    value.fold(start, |texts| {
        if !texts.ends.is_empty() {
            consume(&texts, count == 0)?;
        }
        count += texts.ends.len() as u64;
        Ok(Flow::Continue(()))
    })?;
    Ok(count)
}

/// Writes the elements between `open` and `close`, and returns their number.
pub(crate) fn write_sequence(
    value: &Value,
    (open, separator, close): (&str, &'static str, &str),
    render: impl Fn(&Value, &mut String) -> Result<()> + Send + Sync + 'static,
    out: &mut dyn Write,
) -> Result<u64> {
    let count = stream(value, separator, Arc::new(render), &mut |texts, first| {
        let mut text = texts.text.as_str();
        if first {
            out.write_all(open.as_bytes())?;
            text = &text[separator.len()..];
        }
        Ok(out.write_all(text.as_bytes())?)
    })?;
    write!(out, "{}{close}", if count == 0 { open } else { "" })?;
    Ok(count)
}

/// Writes elements whose surroundings depend on their position, and returns their number.
///
/// `place` gets each position, from 0, with the text that `render` made, and appends what is to be written.
pub(super) fn write_numbered(
    value: &Value,
    render: Arc<Render>,
    place: &mut dyn FnMut(u64, &str, &mut String),
    out: &mut dyn Write,
) -> Result<u64> {
    let mut position = 0;
    stream(value, "", render, &mut |texts, _| texts.write_placed(&mut position, place, out))
}

/// Like [`write_numbered`] for a script, which must define the parameters of a list of polynomials before the list.
/// If a lazy value turns out to be such a list, nothing is written, and the result is `None`.
pub(super) fn write_script(
    value: &Value,
    render: Arc<Render>,
    place: &mut dyn FnMut(u64, &str, &mut String),
    out: &mut dyn Write,
) -> Result<Option<u64>> {
    let (mut position, mut must_be_listed) = (0, false);
    let count = stream(value, "", render, &mut |texts, is_first| {
        must_be_listed = is_first && texts.starts_with_parametric && matches!(value, Value::Lazy(_));
        if must_be_listed {
            fail("the elements must be listed first")
        } else {
            texts.write_placed(&mut position, place, out)
        }
    });
    if must_be_listed { Ok(None) } else { count.map(Some) }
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
