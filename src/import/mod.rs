//! Everything that reads the rings and ideals of papers, of other systems and of their files.
//!
//! | place | job |
//! | --- | --- |
//! | `passage` | cuts a text into passages, offers each to the translators, and parses it. Every script comes this way |
//! | `notation/` | one translator for each system, from its text to the tokens of ssq |
//! | `names` | the notation whose meaning depends on the names in force, such as `x(1)` and `x2y`. Name resolution asks for it through [`Dialect`](crate::eval::Dialect) |
//! | `files/` | `load`: one reader for each layout of a file, which finds the text of each ideal and reads it as passages |
//!
//! All of them keep one rule: what was typed is read in full, or draws a warning, or is refused.
//! docs/reference/forgiving.md lists each case.

mod files;
mod names;
mod notation;
mod passage;

pub(crate) use files::load;
pub(crate) use names::{OtherSystems, admit};
pub(crate) use passage::{Passage, is_unfinished, parse};
