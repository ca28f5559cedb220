//! LaTeX that needs no package: a formula, or `tabular`s for a table.
//!
//! What does not fit on a page is no error to TeX: it just lies outside the paper. The promise here is that
//! every part of a value is on the paper, however large the value is.
//!
//! `notation` turns a value into a `galley`: small pieces of source, each with its width. Then `paragraph` sets a
//! galley in running text, or `tabular` sets it in a cell. `text` knows the characters.

mod galley;
mod notation;
mod paragraph;
mod tabular;
mod text;

use std::io::Write;

pub(crate) use text::escaped;

use super::rows;
use crate::error::Result;
use crate::value::Value;

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    if value.kind().is_none() {
        paragraph::write_single(value, out)
    } else if rows::is_table(value) == Some(false) {
        paragraph::write_elements(value, out)
    } else {
        tabular::write(value, out)
    }
}

/// Appends the value for math mode, with no breaks but those of a text that has several lines.
pub(crate) fn formula(value: &Value, out: &mut String) -> Result<()> {
    let galley = notation::typeset(value)?;
    let lines = galley.lines(f32::INFINITY);
    let is_stacked = lines.len() > 1;
    if is_stacked {
        out.push_str("\\begin{array}[t]{l}");
    }
    for (number, line) in lines.into_iter().enumerate() {
        if number > 0 {
            out.push_str("\\\\ ");
        }
        galley.write(line, true, out);
    }
    if is_stacked {
        out.push_str("\\end{array}");
    }
    Ok(())
}

/// A value without strings as formulas for MathJax, each between dollar signs. MathJax has none of TeX's commands
/// for breaking a line, and breaks one only between two formulas.
pub(crate) fn for_mathjax(value: &Value) -> Result<String> {
    let galley = notation::typeset(value)?;
    let mut source = String::from("$");
    for line in galley.lines(galley::LINE) {
        if line.start > 0 && galley.joint_before(&line) != galley::Joint::Tight {
            // The empty group keeps the spaces around a sign that follows it.
            source.push_str("$ ${}");
        }
        galley.write(line, true, &mut source);
    }
    // It has no text commands inside a box, either.
    Ok(source.replace("%\n", "").replace("\\mbox{\\textit{", "{\\mathit{").replace("\\ensuremath", "") + "$")
}

/// Writes a file that compiles as it is, and can also be `\input` into a paper.
pub(crate) fn write_document(
    preamble: &str,
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    writeln!(out, "% Compile this file as it is, or \\input it into a document.")?;
    writeln!(out, "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\ssqend{{}}\\else")?;
    writeln!(out, "\\documentclass{{article}}{preamble}\\def\\ssqend{{\\end{{document}}}}\\begin{{document}}\\fi")?;
    body(out)?;
    Ok(writeln!(out, "\\ssqend")?)
}
