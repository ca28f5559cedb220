//! Tables, records, lists and single values as HTML.
//!
//! A user's text is escaped, and stands in `<code>` or `<pre>`, where MathJax leaves dollar signs and backslashes alone.

use ssq_core::Monomial;
use ssq_core::runtime::{poll, reserve};

use super::formula::{fraction_of, write_escaped, write_typeset};
use crate::error::Result;
use crate::output::Outline;
use crate::output::rows::{KnownBetti, is_row, with_cells};
use crate::value::{Kind, Names, Value};

const LEFT: &str = r#" style="text-align: left">"#;
const RIGHT: &str = r#" style="text-align: right">"#;

/// Lets a number that is longer than the line go on in the next.
const WRAPPING: &str = r#" style="overflow-wrap: anywhere">"#;

pub(super) fn brackets(value: &Value) -> [&'static str; 2] {
    if value.kind() == Some(Kind::Set) { ["{", "}"] } else { ["[", "]"] }
}

/// One element that is being written.
pub(super) struct Html {
    out: String,
    /// How many generators, elements or terms are shown of a value that stands inside another.
    most_parts: usize,
}

impl Html {
    pub(super) fn new(rows: usize) -> Self {
        Self { out: String::new(), most_parts: rows.saturating_mul(4) }
    }

    /// A table of ideals, or of records that have the same fields.
    pub(super) fn table(mut self, elements: &[Value]) -> Result<String> {
        let (mut header, mut rows, mut known) = (Names::default(), Vec::new(), KnownBetti::default());
        for element in elements {
            with_cells(element.clone(), &mut known, |names, cells| {
                header = names.clone();
                rows.push(cells.to_vec());
                Ok(poll()?)
            })?;
        }
        let is_numeric = |cell: &Value| matches!(cell, Value::Integer(_) | Value::Rational(_) | Value::Nothing);
        let alignment = |column: usize| if rows.iter().all(|row| is_numeric(&row[column])) { RIGHT } else { LEFT };
        let alignments: Vec<&str> = (0..header.len()).map(alignment).collect();

        self.out.push_str("<table class=\"ssq-table\">\n<thead><tr>");
        for (name, alignment) in header.iter().zip(&alignments) {
            self.heading(name, alignment);
        }
        self.out.push_str("</tr></thead>\n<tbody>\n");
        for row in &rows {
            self.out.push_str("<tr>");
            for (cell, alignment) in row.iter().zip(&alignments) {
                self.out.extend(["<td", alignment]);
                match cell.items() {
                    // The members of a group show only their number, as at the prompt.
                    Some(members @ [first, _, _, _, ..]) if is_row(first) => {
                        self.out.push_str(&format!("({} elements)", members.len()));
                    }
                    _ => self.inline(cell)?,
                }
                self.out.push_str("</td>");
            }
            self.out.push_str("</tr>\n");
        }
        Ok(self.out + "</tbody>\n</table>")
    }

    /// Elements that make no table, as a paragraph.
    pub(super) fn list(mut self, elements: &[Value], [opening, ending]: [&str; 2]) -> Result<String> {
        self.out.extend(["<p class=\"ssq-list\"", WRAPPING, opening]);
        self.separated(elements, Self::inline)?;
        Ok(self.out + ending + "</p>")
    }

    /// Polynomials in parameters, one to a line, under the sizes of their stratum or chart if there is one.
    pub(super) fn outline(mut self, outline: &Outline) -> String {
        self.out.extend(["<p class=\"ssq-list\"", WRAPPING]);
        self.out.extend(outline.heading.iter().flat_map(|heading| ["<b>", heading, "</b>"]));
        for (position, line) in outline.lines.iter().enumerate() {
            self.out.push_str(if position > 0 || outline.heading.is_some() { "<br>\n" } else { "" });
            if line.is_formula {
                write_typeset(&line.text, &mut self.out);
            } else {
                self.words(&line.text);
            }
            if !line.rest.is_empty() {
                self.out.extend(["<small class=\"ssq-more\">", &line.rest, "</small>"]);
            }
        }
        self.out + "</p>"
    }

    /// A value that stands alone. A formula is shown whole, and a record has a line for each field.
    pub(super) fn single(mut self, value: &Value) -> Result<String> {
        match value {
            Value::Record(record) => {
                self.out.push_str("<table class=\"ssq-record\">\n<tbody>\n");
                for (name, field) in record.names.iter().zip(&record.values) {
                    self.out.push_str("<tr>");
                    self.heading(name, LEFT);
                    self.out.extend(["<td", LEFT]);
                    self.inline(field)?;
                    self.out.push_str("</td></tr>\n");
                }
                self.out.push_str("</tbody>\n</table>");
            }
            Value::Text(text) => self.preformatted(text),
            Value::Function(function) => self.preformatted(&function.describe()),
            formula => {
                self.most_parts = usize::MAX;
                self.out.extend(["<p class=\"ssq-formula\"", WRAPPING]);
                self.inline(formula)?;
                self.out.push_str("</p>");
            }
        }
        Ok(self.out)
    }

    fn heading(&mut self, name: &str, alignment: &str) {
        self.out.extend(["<th", alignment]);
        self.words(name);
        self.out.push_str("</th>");
    }

    fn preformatted(&mut self, text: &str) {
        // A browser drops a line end that directly follows the tag.
        let guard = if text.starts_with('\n') { "\n" } else { "" };
        self.out.extend([r#"<pre class="ssq-text" style="margin: 0">"#, guard]);
        write_escaped(text, &mut self.out);
        self.out.push_str("</pre>");
    }

    /// Text inside a cell or a paragraph. One of several lines, such as a Betti table, keeps its columns.
    fn words(&mut self, text: &str) {
        self.out.push_str(if text.contains('\n') {
            r#"<code style="white-space: pre; background: none; display: inline-block; vertical-align: top">"#
        } else {
            r#"<code style="white-space: pre-wrap; background: none; font: inherit">"#
        });
        write_escaped(text, &mut self.out);
        self.out.push_str("</code>");
    }

    fn inline(&mut self, value: &Value) -> Result<()> {
        // Lists that share their parts can be far larger as text than they are.
        reserve(self.out.len())?;
        match value {
            Value::Nothing => {}
            Value::Text(text) => self.words(text),
            Value::Lazy(stream) => self.words(&stream.describe()),
            Value::Function(function) => self.words(&function.describe()),
            Value::Boolean(_) | Value::Ring(_) => self.words(&value.printed()?),
            Value::Series(series) => self.series(fraction_of(series)?),
            Value::Ideal(ideal) if ideal.is_zero() => self.out.push_str("(0)"),
            Value::Ideal(ideal) => self.shortened(["(", ")"], ideal.exponents(), "generators", |html, exponents| {
                write_typeset(&Monomial::new(ideal.ring(), exponents)?.to_string(), &mut html.out);
                Ok(())
            })?,
            Value::Record(record) => {
                self.out.push('(');
                self.separated(record.names.iter().zip(&record.values), |html, (name, field)| {
                    html.words(name);
                    html.out.push_str(" = ");
                    html.inline(field)
                })?;
                self.out.push(')');
            }
            _ => match value.items() {
                Some(items) => self.shortened(brackets(value), items.iter(), "elements", Self::inline)?,
                None => self.sum(&value.printed()?),
            },
        }
        Ok(())
    }

    fn separated<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        for (position, part) in parts.into_iter().enumerate() {
            poll()?;
            self.out.push_str(if position > 0 { ", " } else { "" });
            write(self, part)?;
        }
        Ok(())
    }

    /// The first parts between brackets, and the number of all if some are left out.
    fn shortened<T>(
        &mut self,
        [open, close]: [&str; 2],
        parts: impl ExactSizeIterator<Item = T>,
        unit: &str,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let count = parts.len();
        self.out.push_str(open);
        self.separated(parts.take(self.most_parts), write)?;
        if count > self.most_parts {
            self.out.push_str(", ");
            self.total(count, unit);
        }
        self.out.push_str(close);
        Ok(())
    }

    fn total(&mut self, count: usize, unit: &str) {
        self.out.push_str(&format!("<small class=\"ssq-more\">… {count} {unit} in all</small>"));
    }

    /// The first terms of a printed sum, in which only the signs between terms have spaces around them.
    fn sum(&mut self, printed: &str) {
        let mut term_ends = printed.match_indices(' ').step_by(2).map(|(position, _)| position);
        match term_ends.nth(self.most_parts - 1) {
            None => write_typeset(printed, &mut self.out),
            Some(end) => {
                write_typeset(&printed[..end + " + ".len()], &mut self.out);
                self.total(self.most_parts + 1 + term_ends.count(), "terms");
            }
        }
    }

    fn series(&mut self, (numerator, power): (String, usize)) {
        if power == 0 {
            return self.sum(&numerator);
        }
        self.out.push_str(concat!(
            r#"<span class="ssq-fraction" style="display: inline-grid; vertical-align: middle; text-align: center">"#,
            r#"<span style="border-bottom: 1px solid; padding: 0 0.2em">"#,
        ));
        self.sum(&numerator);
        self.out.push_str("</span><span>");
        write_typeset(&if power == 1 { "1 - t".to_owned() } else { format!("(1 - t)^{power}") }, &mut self.out);
        self.out.push_str("</span></span>");
    }
}
