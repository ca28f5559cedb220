//! From bytes to a syntax tree.
//!
//! `encoding` decodes the bytes, and the `scanner` reads the tokens of one statement, with warnings from `slips`. The
//! `parser` takes those through `latex` and `layout` to the grammar. Other systems' declarations and outputs are
//! turned into tokens a layer above, in `import`.

pub(crate) mod ast;
mod encoding;
mod latex;
mod layout;
pub(crate) mod lexer;
pub(crate) mod operator;
pub(crate) mod parser;
pub(crate) mod scanner;
mod slips;
pub(crate) mod text;

pub(crate) use encoding::{decode, is_wide};
pub(crate) use layout::{MOST_BRACKETS, is_ideal};
