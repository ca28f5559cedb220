//! Why a computation has no answer.

use std::fmt;

use crate::limits::Limit;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument lies outside the function's domain. The text says why and names a witness.
    Domain(String),
    /// A fixed limit would be passed.
    Limit(Limit),
    /// The work would need more than this many bytes.
    Memory(usize),
    /// The budget was cancelled.
    Cancelled,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Domain(why) => out.write_str(why),
            Self::Limit(limit) => write!(out, "past the limit of {} {}", limit.value(), limit.unit()),
            Self::Memory(bytes) => write!(out, "this needs more than the memory limit of {}", size(*bytes)),
            Self::Cancelled => out.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

fn size(bytes: usize) -> String {
    match bytes {
        0..0x10_0000 => format!("{bytes} bytes"),
        0x10_0000..0x4000_0000 => format!("{} MiB", bytes >> 20),
        _ => format!("{:.1} GiB", (bytes >> 20) as f64 / 1024.0),
    }
}

pub(crate) fn domain<T>(why: impl Into<String>) -> Result<T> {
    Err(Error::Domain(why.into()))
}
