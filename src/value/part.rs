//! Which part of which query a value came from.

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

/// It is saved with a shard, so that the parts can be checked when they are joined.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Part {
    /// From 0.
    pub(crate) index: u64,
    pub(crate) of: u64,
    /// For people to read.
    pub(crate) query: String,
    /// Equal for the parts of one query, and only for them.
    pub(crate) digest: String,
    /// Whether no two parts can share an element, should they be sets.
    pub(crate) disjoint: bool,
}

/// A hash of everything that a query's result depends on.
#[derive(Default)]
pub(crate) struct Digest(Sha256);

impl Digest {
    pub(crate) fn add(&mut self, text: &str) {
        self.0.update((text.len() as u64).to_le_bytes());
        self.0.update(text);
    }

    pub(crate) fn finish(self) -> String {
        self.0.finalize()[..16].iter().fold(String::new(), |mut hex, byte| {
            let _ = write!(hex, "{byte:02x}");
            hex
        })
    }
}
