//! Results as a notebook or a web page shows them.
//!
//! ```
//! let mut session = ssq::Session::new();
//! let family = session.eval("enumerate(12, PP(3))")?.expect("a value");
//! let shown = ssq::notebook::show(&family, 10)?;
//! assert!(shown.html.starts_with("<table"));
//! assert_eq!(shown.note.as_deref(), Some("the first 10 of 44"));
//! # Ok::<(), ssq::Error>(())
//! ```

mod formula;
mod html;

use std::io::Write;

use self::html::{Html, brackets};
use super::value::Value;
use crate::error::Result;
use crate::output::rows::is_table;
use crate::output::{Format, Layout, Outline, Preview, for_mathjax};
use crate::value::{Value as Inner, write_separated};

/// A browser takes seconds to typeset a formula of more bytes than this.
const LONGEST_FORMULA: usize = 5000;

/// MathJax cannot break a number, and one with more digits than this may not fit on a line.
const LONGEST_NUMBER: usize = 70;

/// A value in the forms that a host chooses from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shown {
    /// One element, which needs no script and no style sheet. Its class is `ssq-table`, `ssq-record`, `ssq-list`,
    /// `ssq-formula` or `ssq-text`. Strings stay text: they are escaped, and stand where MathJax leaves them alone.
    pub html: String,
    /// Plain text, as at the prompt.
    pub text: String,
    /// What [`latex`] gives, if the value is one formula of moderate size.
    pub latex: Option<String>,
    /// Words such as "the first 10 of 44", if elements are left out. A call with more rows shows more.
    pub note: Option<String>,
}

/// Works out as much of a value as is to be shown, under the limits of the session that it came from.
///
/// A table with more than twice `rows` rows is cut to that many, and any other list to ten times as many. Inside a
/// cell or a record, an ideal, a list or a sum shows four times as many of its parts, and a lazy value is only named.
pub fn show(value: &Value, rows: usize) -> Result<Shown> {
    let rows = rows.max(1);
    value.budget().run(|| match &value.inner {
        single @ Inner::Betti(_) => show_single(single, rows),
        elements if elements.kind().is_some() => show_elements(elements, rows),
        single => show_single(single, rows),
    })
}

/// A number, ring, monomial, ideal, polynomial, series or Betti vector as LaTeX that MathJax can typeset. A long one
/// is several formulas, so that it can wrap. Each stands between dollar signs, and a space separates them.
pub fn latex(value: &Value) -> Result<String> {
    value.budget().run(|| for_mathjax(&value.inner))
}

/// Writes the text of an [`Event::Print`](crate::Event::Print): one value alone in full, and several on one line.
pub fn print(values: &[Value], out: &mut dyn Write) -> Result<()> {
    if let [only] = values {
        return only.write(Format::Table, out);
    }
    let words = values.iter().map(|value| value.budget().run(|| value.inner.shown()));
    Ok(out.write_all((words.collect::<Result<Vec<_>>>()?.join(" ") + "\n").as_bytes())?)
}

fn show_single(value: &Inner, rows: usize) -> Result<Shown> {
    if let Some(outline) = Outline::of_single(value, rows)? {
        return Ok(Shown {
            html: Html::new(rows).outline(&outline),
            text: outline.text(),
            latex: None,
            note: outline.note,
        });
    }
    let text = text_of(value, Layout { rows: Some(rows), width: None })?;
    let is_words = matches!(value, Inner::Boolean(_) | Inner::Text(_) | Inner::Record(_) | Inner::Function(_));
    let has_long_number = text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > LONGEST_NUMBER);
    let is_typeset = !is_words && !has_long_number && text.len() <= LONGEST_FORMULA;
    let latex = is_typeset.then(|| for_mathjax(value)).transpose()?.filter(|latex| latex.len() <= LONGEST_FORMULA);
    Ok(Shown { html: Html::new(rows).single(value)?, text, latex, note: None })
}

fn show_elements(value: &Inner, rows: usize) -> Result<Shown> {
    let preview = Preview::of(value, rows)?;
    let first = Inner::list(preview.first.iter().cloned())?;
    let (html, text) = if let Some(outline) = Outline::of_elements(&preview.first)? {
        (Html::new(rows).outline(&outline), outline.text())
    } else if is_table(&first) == Some(true) {
        (Html::new(rows).table(&preview.first)?, text_of(&first, Layout::default())?)
    } else {
        let [open, close] = brackets(value);
        let ending = format!("{}{close}", if preview.is_cut { ", ..." } else { "" });
        let mut text = String::new();
        write_separated(&mut text, [open, ", ", &ending], &preview.first, write_described)?;
        (Html::new(rows).list(&preview.first, [open, &ending])?, text)
    };
    Ok(Shown { html, text, latex: None, note: preview.note(value) })
}

/// Whether it holds no function, which has no printed form, and nothing lazy, which would be listed whole.
fn is_printable(value: &Inner) -> bool {
    !value.holds_lazy() && value.require_data().is_ok()
}

fn text_of(value: &Inner, layout: Layout) -> Result<String> {
    let mut text = String::new();
    if is_printable(value) {
        let mut bytes = Vec::new();
        Format::Table.write(value, layout, &mut bytes)?;
        text.push_str(&String::from_utf8_lossy(bytes.strip_suffix(b"\n").unwrap_or(&bytes)));
    } else {
        write_described(value, &mut text)?;
    }
    Ok(text)
}

/// Appends the printed form, with functions and lazy values as they were written.
fn write_described(value: &Inner, out: &mut String) -> Result<()> {
    match value {
        _ if is_printable(value) => value.write(out)?,
        Inner::Lazy(stream) => out.push_str(&stream.describe()),
        Inner::Function(function) => out.push_str(&function.describe()),
        Inner::Record(record) => {
            write_separated(out, ["record(", ", ", ")"], record.names.iter().zip(&record.values), |field, out| {
                out.extend([field.0, " = "]);
                write_described(field.1, out)
            })?;
        }
        _ => {
            let [open, close] = brackets(value);
            write_separated(out, [open, ", ", close], value.items().unwrap_or_default(), write_described)?;
        }
    }
    Ok(())
}
