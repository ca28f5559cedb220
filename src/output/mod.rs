//! Values as text: tables, plain text, JSON, CSV, Macaulay2, Singular, LaTeX and pictures.
//!
//! `format` picks the writer, and each format has a module of its name. Every writer streams: a list or a set is never
//! held whole, unless it stands inside another value. Formats with columns get their cells from `rows`, and the others
//! get their elements from `sequence`. Both render on all threads and write in order, so the text is the same on any
//! number of them. What another program could not hold is an error here, and never a damaged file.

mod columns;
mod csv;
mod format;
mod json;
mod latex;
mod macaulay2;
mod outline;
mod parameters;
pub(crate) mod picture;
mod plain;
mod preview;
pub(crate) mod rows;
mod sequence;
mod singular;
mod symbols;
mod table;

pub use format::Format;
pub(crate) use latex::{for_mathjax, write_document as write_latex_document};
pub(crate) use outline::{Outline, abridged};
pub(crate) use preview::Preview;
pub(crate) use sequence::write_sequence;
pub(crate) use table::Layout;
