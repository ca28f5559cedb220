//! What the prompt and a notebook show of polynomials in parameters, which can have millions of terms.

use super::rows::is_row;
use crate::error::Result;
use crate::value::{Scheme, Value, write_parametric, write_separated};

/// The terms that are shown of a polynomial that stands alone, and of one among others.
const TERMS_ALONE: usize = 100;
const TERMS_AMONG_OTHERS: usize = 8;

/// A few lines that stand for a value.
pub(crate) struct Outline {
    /// The sizes of a stratum or a chart.
    pub(crate) heading: Option<String>,
    pub(crate) lines: Vec<Line>,
    /// Says how many equations are left out, if any are.
    pub(crate) note: Option<String>,
}

pub(crate) struct Line {
    pub(crate) text: String,
    /// Whether the text is a polynomial, or the start of one.
    pub(crate) is_formula: bool,
    /// What follows the start of a polynomial, such as ` + ... (40 terms)`.
    pub(crate) rest: String,
}

fn counted(count: &Value, noun: &str) -> Result<String> {
    Ok(format!("{} {noun}{}", count.printed()?, if *count == Value::Integer(1) { "" } else { "s" }))
}

fn sizes(scheme: &Scheme) -> Result<String> {
    let parameters = counted(&scheme.weights.len().into(), "parameter")?;
    let equations = counted(&scheme.equations.len().into(), "equation")?;
    Ok(format!("{parameters}, {equations}, a family of {}", counted(&scheme.family.count()?.into(), "generator")?))
}

impl Line {
    fn of(value: &Value, most_terms: usize) -> Result<Self> {
        let mut line =
            Self { text: String::new(), is_formula: matches!(value, Value::Parametric(_)), rest: String::new() };
        match value {
            Value::Parametric(p) => {
                write_parametric(p, most_terms, &mut line.text)?;
                if p.term_count() > most_terms {
                    line.rest = format!(" + ... ({} terms)", p.term_count());
                }
            }
            _ if !value.holds_parametric() => value.write(&mut line.text)?,
            _ if let Some(scheme) = Scheme::of(value) => line.text = format!("({})", sizes(&scheme)?),
            Value::Record(record) => {
                let fields = record.names.iter().zip(&record.values);
                write_separated(&mut line.text, ["record(", ", ", ")"], fields, |(name, field), out| {
                    out.extend([&**name, " = ", &abridged(field)?]);
                    Ok(())
                })?;
            }
            _ => line.text = format!("({})", counted(&value.count()?.into(), "element")?),
        }
        Ok(line)
    }
}

/// The value on one short line: a polynomial by its first terms, and a list of them by its length.
pub(crate) fn abridged(value: &Value) -> Result<String> {
    Line::of(value, TERMS_AMONG_OTHERS).map(|line| line.text + &line.rest)
}

/// A row of a table, with text in place of the cells that hold polynomials in parameters.
pub(super) fn abridged_row(row: Value) -> Result<Value> {
    let Value::Record(record) = &row else { return Ok(row) };
    let cell = |cell: &Value| if cell.holds_parametric() { abridged(cell).map(Value::from) } else { Ok(cell.clone()) };
    Value::record(record.names.clone(), record.values.iter().map(cell).collect::<Result<_>>()?)
}

impl Outline {
    /// That of a value that is no list or set, if it holds polynomials in parameters. A stratum or a chart shows its
    /// sizes, and `rows` of its equations if it has more than twice as many.
    pub(crate) fn of_single(value: &Value, rows: usize) -> Result<Option<Self>> {
        if let Some(scheme) = Scheme::of(value) {
            let total = scheme.equations.len();
            let shown = if total > rows.saturating_mul(2) { rows } else { total };
            let note = (shown < total).then(|| format!("the first {shown} of {total} equations"));
            return Ok(Some(Self { heading: Some(sizes(&scheme)?), lines: lines(&scheme.equations[..shown])?, note }));
        }
        let line = value.holds_parametric().then(|| Line::of(value, TERMS_ALONE)).transpose()?;
        Ok(line.map(|line| Self { heading: None, lines: vec![line], note: None }))
    }

    /// That of the first elements of a list or set, one to a line, if they hold such polynomials.
    pub(crate) fn of_elements(elements: &[Value]) -> Result<Option<Self>> {
        let is_outlined = elements.iter().any(|element| element.holds_parametric() && !is_row(element));
        Ok(is_outlined.then(|| lines(elements)).transpose()?.map(|lines| Self { heading: None, lines, note: None }))
    }

    /// The heading and the lines, with no line end after the last.
    pub(crate) fn text(&self) -> String {
        let lines = self.lines.iter().map(|line| line.text.clone() + &line.rest);
        self.heading.iter().cloned().chain(lines).collect::<Vec<_>>().join("\n")
    }
}

fn lines(values: &[Value]) -> Result<Vec<Line>> {
    values.iter().map(|value| Line::of(value, TERMS_AMONG_OTHERS)).collect()
}
