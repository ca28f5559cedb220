//! Finds the ideals in files that are not ssq's own `.jsonl`.
//!
//! Each reader knows the layout of one kind of file. It hands the text of each ideal, or the ideal itself, to an
//! `IdealReader`, which also reads any file that none of them claims. Nothing that might be an ideal is passed over
//! in silence: it is an error or a warning at its place in the file.
//!
//! | file | reads |
//! | --- | --- |
//! | `load` | tells the kinds of files apart |
//! | `reader` | free text, and the text of each ideal that the others find |
//! | `table` | CSV and TSV |
//! | `nested` | JSON, and any other lists and records |
//! | `scripts` | what `save` writes for Macaulay2 and Singular |
//! | `frobby` | the matrices and lists of 4ti2 and Frobby |

mod frobby;
mod load;
mod nested;
mod reader;
mod scripts;
mod skipped;
mod table;

pub(crate) use load::load;
