//! ssq: a query language for strongly stable monomial ideals, ready to embed.
//!
//! A [`Session`] evaluates source and holds its bindings. It prints nothing of its own.
//!
//! ```
//! use ssq::Session;
//!
//! let mut session = Session::new();
//! session.set("d", 31)?;
//! session.eval("use PP(3); S = enumerate(d)")?;
//!
//! let count = session.eval("count(S)")?.and_then(|value| value.as_i64());
//! assert_eq!(count, Some(6481));
//!
//! // A family is lazy: this lists just three of its ideals.
//! let vast = session.eval("enumerate(1000)")?.expect("an expression has a value");
//! for ideal in vast.iter().take(3) {
//!     assert!(ideal?.as_ideal().is_some_and(|ideal| ideal.exponents().len() > 100));
//! }
//! # Ok::<(), ssq::Error>(())
//! ```
//!
//! The mathematics is in [`ssq_core`], which can be used alone.

// The command line is written against the public API, as any other client is.
#[cfg(feature = "terminal")]
extern crate self as ssq;

mod api;
mod builtins;
#[cfg(feature = "terminal")]
mod cli;
mod error;
mod eval;
mod import;
mod output;
mod query;
mod session;
mod source;
mod store;
mod syntax;
mod value;

pub use api::{Elements, Handle, Limits, Style, Value, editing, notebook};
pub use builtins::{Entry, reference};
#[cfg(feature = "terminal")]
pub use cli::command;
pub use error::{Error, ErrorKind, Location, Result};
pub use output::Format;
#[doc(hidden)]
pub use query::{Forced, with_forced};
pub use session::{Event, Session};
pub use ssq_core;
pub use store::{Contents, Files};
