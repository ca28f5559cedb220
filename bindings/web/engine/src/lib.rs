//! ssq's public API, as far as the web page needs it.
//!
//! The page makes two instances of this module. One is in a worker, where a [`run::Run`] evaluates the source and tells
//! the `host` what it shows. The other is beside the editor, and only answers the quick questions of `editing`.

mod editing;
mod files;
mod host;
mod run;
mod stack;

#[global_allocator]
static ALLOCATOR: ssq::ssq_core::runtime::Meter = ssq::ssq_core::runtime::Meter;
