//! Values as text: tables, plain text, JSON, CSV, Macaulay2, Singular, LaTeX and pictures. All lists stream.

mod csv;
mod format;
mod json;
mod latex;
mod macaulay2;
pub(crate) mod picture;
mod plain;
mod rows;
mod sequence;
mod singular;
mod symbols;
mod table;

pub use format::Format;
pub(crate) use latex::write_document as write_latex_document;
pub(crate) use sequence::write_sequence;
pub(crate) use table::Layout;
