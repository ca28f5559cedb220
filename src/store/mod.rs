//! Files: saving without ever damaging one, and ssq's own format with its shards.
//!
//! `save` picks a format by the extension, and writes through `atomic`, which replaces the target in one step by a
//! file from `temporary`. ssq's own format is `.jsonl`: a `header`, one element to a line, and a trailer with their
//! number. `codec` turns elements into lines and back, `reader` streams one file, and `parts` joins the files of a
//! query's shards. `paths` says what `~` and wildcards stand for.
//!
//! All of this goes through `files`, the interface by which a host supplies them. `disk` is the one for this machine.
//!
//! Two promises hold throughout: a file is either the old one or the whole new one, and a file that is cut short
//! is refused.

mod atomic;
mod codec;
mod disk;
mod files;
mod header;
mod parts;
mod paths;
mod reader;
mod save;
mod temporary;

pub(crate) use atomic::write_atomically;
pub(crate) use disk::Disk;
pub use files::{Contents, Files};
pub(crate) use files::{Host, read_text};
pub(crate) use parts::{hash_of_files, load_parts};
pub(crate) use reader::load;
pub(crate) use save::{save, save_picture};
pub(crate) use temporary::discard_unfinished;
