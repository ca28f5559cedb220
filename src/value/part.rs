//! Which part of which query a value came from.

use std::collections::BTreeSet;
use std::fmt::Write;

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use ssq_core::Ring;

use crate::error::Result;

/// It is saved with a shard, so that the parts can be checked when they are joined.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Part {
    /// The number of the part, from 0.
    pub(crate) index: u64,
    pub(crate) of: u64,
    /// The query in words, for people to read.
    pub(crate) query: String,
    /// It is equal for the parts of one query.
    pub(crate) digest: String,
    /// The integers that the digest leaves out. Each must be the same in all parts, or count up with the index.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) labels: Vec<i64>,
    #[serde(default, skip_serializing_if = "Context::is_empty")]
    pub(crate) context: Context,
    /// Whether no two parts can share an element, should they be sets.
    pub(crate) disjoint: bool,
    /// Whether the value is to be saved as one element, even if it is a list.
    #[serde(skip)]
    pub(crate) is_summary: bool,
}

impl Part {
    /// The part of a lazy query. No other part has any of its elements.
    pub(crate) fn of_query(index: u64, of: u64, query: String, digest: Digest) -> Self {
        let Fingerprint { digest, labels, context } = digest.finish();
        Self { index, of, query, digest, labels, context, disjoint: true, is_summary: false }
    }

    /// Whether both come from one query, cut into the same number of parts.
    pub(crate) fn belongs_with(&self, other: &Self) -> bool {
        let step = i128::from(self.index) - i128::from(other.index);
        let agree = |(&own, &theirs): (&i64, &i64)| own == theirs || i128::from(own) - i128::from(theirs) == step;
        (&self.digest, self.of, self.labels.len()) == (&other.digest, other.of, other.labels.len())
            && self.labels.iter().zip(&other.labels).all(agree)
    }
}

/// What the code of a query reads besides its values: files, and the current ring.
///
/// It stands beside the digest, so that parts which were saved without it still join with those that have it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Context {
    /// Pairs of what is read, in words, and what it was.
    entries: BTreeSet<(String, String)>,
    /// Whether the code loads files that are not among the entries.
    #[serde(skip)]
    pub(crate) misses_files: bool,
}

impl Context {
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn add_ring(&mut self, ring: Option<&Ring>) {
        self.entries.extend(ring.map(|ring| ("the current ring".to_owned(), ring.to_string())));
    }

    /// With no hash, the file is one that cannot be read twice.
    pub(crate) fn add_file(&mut self, path: &str, hash: Option<String>) {
        self.misses_files |= hash.is_none();
        self.entries.extend(hash.map(|hash| (format!("the file {path}"), hash)));
    }

    pub(crate) fn include(&mut self, other: &Self) {
        self.entries.extend(other.entries.iter().cloned());
        self.misses_files |= other.misses_files;
    }

    /// The first thing that the two read differently, unless either records nothing.
    pub(crate) fn difference<'a>(&'a self, other: &'a Self) -> Option<&'a str> {
        let first = self.entries.symmetric_difference(&other.entries).next();
        first.filter(|_| !self.is_empty() && !other.is_empty()).map(|(what, _)| what.as_str())
    }
}

/// A finished digest.
#[derive(Clone)]
pub(crate) struct Fingerprint {
    pub(crate) digest: String,
    pub(crate) labels: Vec<i64>,
    pub(crate) context: Context,
}

/// A hash of everything that a query's result depends on.
#[derive(Default)]
pub(crate) struct Digest {
    hash: Sha256,
    labels: Vec<i64>,
    pub(crate) context: Context,
    /// The index and the number of parts of each shard that the code cuts, where they are known.
    pub(crate) cuts: BTreeSet<Option<(u64, u64)>>,
    /// The buffer that values are printed in.
    printed: String,
    /// The last ring that was met, with the words that follow each of its ideals.
    ring: Option<(Ring, String)>,
}

/// Past this many labels, integers are hashed like any other value, so that a header stays short.
const MOST_LABELS: usize = 200;

impl Digest {
    pub(crate) fn add(&mut self, text: &str) {
        self.hash.update((text.len() as u64).to_le_bytes());
        self.hash.update(text);
    }

    /// Adds a piece of a longer text. Where that is cut into pieces makes no difference.
    pub(crate) fn add_bytes(&mut self, bytes: &[u8]) {
        self.hash.update(bytes);
    }

    /// Adds the text that `write` gives, followed by the ring if there is one.
    pub(super) fn add_written(&mut self, write: &dyn Fn(&mut String) -> Result<()>, ring: Option<&Ring>) -> Result<()> {
        let mut text = std::mem::take(&mut self.printed);
        text.clear();
        write(&mut text)?;
        if let Some(ring) = ring {
            self.ring.take_if(|(known, _)| known.field() != ring.field() || known != ring);
            text.push_str(&self.ring.get_or_insert_with(|| (ring.clone(), format!(" in {ring}"))).1);
        }
        self.add(&text);
        self.printed = text;
        Ok(())
    }

    /// Adds an integer that may be the number of the part.
    pub(crate) fn add_label(&mut self, label: i64) {
        if self.labels.len() < MOST_LABELS {
            self.add("label");
            self.labels.push(label);
        } else {
            self.add(&label.to_string());
        }
    }

    pub(crate) fn include(&mut self, earlier: &Fingerprint) {
        self.add(&earlier.digest);
        self.context.include(&earlier.context);
        earlier.labels.iter().for_each(|&label| self.add_label(label));
    }

    pub(crate) fn finish(self) -> Fingerprint {
        let mut digest = String::new();
        for byte in &self.hash.finalize()[..16] {
            // Writing to a string cannot fail.
            let _ = write!(digest, "{byte:02x}");
        }
        Fingerprint { digest, labels: self.labels, context: self.context }
    }
}
