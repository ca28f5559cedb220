//! Why a computation has no answer.

use crate::limits::Limit;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument lies outside the function's domain. The text says why and names a witness.
    #[error("{0}")]
    Domain(String),
    /// A fixed limit would be passed.
    #[error("past the limit of {} {}", .0.value(), .0.unit())]
    Limit(Limit),
    /// The work would need more than this many bytes.
    #[error("this needs more than the memory limit of {}", size(*.0))]
    Memory(usize),
    /// The budget was cancelled.
    #[error("interrupted")]
    Cancelled,
}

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
