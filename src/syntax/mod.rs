//! From bytes to a syntax tree: decoding, tokens, LaTeX, line ends, and the grammar.

pub(crate) mod ast;
mod encoding;
mod latex;
mod layout;
pub(crate) mod lexer;
pub(crate) mod operator;
mod parser;

pub(crate) use encoding::{decode, is_wide, read_bytes, read_text};
pub(crate) use layout::{Balance, MOST_BRACKETS, is_ideal};
pub(crate) use parser::parse;
