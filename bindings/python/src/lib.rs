//! `ssq._native`: the embedding API, as far as the Python package needs it.
//!
//! Users see the classes in `ssq/`, which are written in Python on top of these. No call here works for long on
//! Python's thread. Source runs as a [`job::Job`] and a lazy value as [`elements::Elements`], each on a thread of
//! its own, and Python waits for them in short turns without the GIL. Between two turns it runs its signal
//! handlers, which is how Ctrl-C arrives. `ssq/_native.pyi` declares everything that is exported.

mod convert;
mod editing;
mod elements;
mod error;
mod job;
mod session;
#[cfg(unix)]
mod signals;
mod value;

use pyo3::prelude::*;

/// The memory limit covers all that ssq allocates in this process, and nothing that Python does.
#[global_allocator]
static ALLOCATOR: ssq::ssq_core::runtime::Meter = ssq::ssq_core::runtime::Meter;

/// Runs the `ssq` command, and ends the process with its status.
#[pyfunction]
fn command(arguments: Vec<std::ffi::OsString>) {
    std::process::exit(ssq::command(arguments).into())
}

/// An interpreter that ends, as after Ctrl-C, does not wait for the threads that would remove their temporary files.
#[allow(unsafe_code)]
fn discard_unfinished_saves_at_exit() {
    extern "C" fn discard() {
        ssq::Handle::discard_unfinished_saves();
    }
    // SAFETY: `discard` does not call Python. It runs after the functions of `atexit`, so those can still save.
    unsafe { pyo3::ffi::Py_AtExit(Some(discard)) };
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        convert::Converter,
        editing::{describe, function_names, is_name, is_unfinished},
        elements::Elements,
        job::Job,
        session::Session,
        value::Value,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        super::discard_unfinished_saves_at_exit();
        Ok(())
    }
}
