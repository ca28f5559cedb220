//! The first and the last line of a `.jsonl` file.
//!
//! The header says what the file holds, and lists the rings, so that an element can name its ring by an index. The
//! trailer counts the elements. It is written last, so a file that has it is whole.

use serde::{Deserialize, Serialize};
use ssq_core::Ring;

use crate::error::{Result, fail};
use crate::syntax::lexer::is_name;
use crate::value::Part;

pub(super) const FORMAT: &str = "ssq";

/// A file has the first version unless it holds a polynomial in parameters, which came with the second.
pub(super) const FIRST_VERSION: u64 = 1;
pub(super) const VERSION: u64 = 2;

/// What every version's header has.
#[derive(Deserialize)]
pub(super) struct Stamp {
    pub(super) format: String,
    pub(super) version: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct FileHeader {
    pub(super) format: String,
    pub(super) version: u64,
    pub(super) kind: FileKind,
    pub(super) rings: Vec<StoredRing>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) part: Option<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FileKind {
    Set,
    List,
    /// Anything else, as the only element.
    Value,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Trailer {
    pub(super) count: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredRing {
    field: String,
    variables: Vec<String>,
}

impl StoredRing {
    pub(super) fn of(ring: &Ring) -> Self {
        Self { field: ring.field().to_owned(), variables: ring.variables().to_vec() }
    }

    /// The names go into scripts for other systems, so they must be names.
    pub(super) fn into_ring(self) -> Result<Ring> {
        let order = self.field.strip_prefix("ZZ/").or_else(|| self.field.strip_prefix("GF(")?.strip_suffix(')'));
        let is_field = order.map_or_else(|| is_name(&self.field), |order| order.parse::<u64>().is_ok());
        if !is_field || !self.variables.iter().all(|name| is_name(name)) {
            return fail("a ring has a field or a variable that ssq does not know");
        }
        Ok(Ring::new(&self.field, self.variables)?)
    }
}
