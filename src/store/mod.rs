//! Files: saving without ever damaging one, and ssq's own format with its shards.

mod atomic;
mod codec;
mod parts;
mod reader;
mod save;

pub(crate) use atomic::write_atomically;
pub(crate) use parts::{is_pattern, load_parts};
pub(crate) use reader::load;
pub(crate) use save::{save, save_picture};
