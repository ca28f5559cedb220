//! Which shard a value was computed from, and how.
//!
//! `save` records this beside the value, and `load` joins parts only if they were computed alike. The account of
//! the computation is a digest that covers every operation and every value that went in, except the shard's index.

use std::sync::Arc;

use crate::error::Result;
use crate::value::{Digest, Fingerprint, Part, Value};

#[derive(Clone, Default)]
pub(crate) enum Provenance {
    /// No shard went into the value.
    #[default]
    None,
    One(Arc<Lineage>),
    /// Different shards did, so it is no longer one part of anything.
    Several,
}

/// The history of a value that was computed from part `index` of `of`.
#[derive(Clone)]
pub(crate) struct Lineage {
    pub(super) index: u64,
    pub(super) of: u64,
    /// The query in words, for messages.
    pub(super) query: String,
    /// What stands for the value in the digests of later operations.
    pub(super) exact: Fingerprint,
    /// What stands for it in a file. Here a record may hold labels, such as the number of its part.
    pub(super) as_saved: Fingerprint,
    /// Whether it sums the shard up, as a maximum does. Such a list is one value, and not a stretch of a longer list.
    pub(super) is_summary: bool,
}

impl Provenance {
    /// That of a lazy value, which knows its own shard.
    pub(crate) fn of_lazy(value: &Value) -> Result<Self> {
        let Value::Lazy(stream) = value else { return Ok(Self::None) };
        let Some(Part { index, of, query, digest, labels, context, .. }) = stream.part()? else {
            return Ok(Self::None);
        };
        let exact = Fingerprint { digest, labels, context };
        Ok(Self::One(Arc::new(Lineage { index, of, query, as_saved: exact.clone(), exact, is_summary: false })))
    }

    pub(super) fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// Takes note that `other` went into the same computation. Of two lineages from one shard, the first is kept.
    pub(super) fn join(&mut self, other: &Self) {
        match (&*self, other) {
            (_, Self::None) => {}
            (Self::None, _) => *self = other.clone(),
            (Self::One(own), Self::One(next)) if (own.index, own.of) == (next.index, next.of) => {}
            _ => *self = Self::Several,
        }
    }

    /// What a file says about `value`, which has this provenance.
    pub(super) fn part(&self, value: &Value) -> Result<Option<Part>> {
        let Self::One(lineage) = self else { return Ok(None) };
        let Lineage { index, of, is_summary, .. } = **lineage;
        let own = if let Value::Lazy(stream) = value { stream.part()? } else { None };
        let disjoint = own.is_some_and(|own| (own.index, own.of) == (index, of));
        let Fingerprint { digest, labels, context } = refreshed(&lineage.as_saved, value)?;
        Ok(Some(Part { index, of, query: lineage.query.clone(), digest, labels, context, disjoint, is_summary }))
    }
}

/// The fingerprint of a value that is being read. The keys of a lazy one run only now, and their files may have changed.
pub(super) fn refreshed(earlier: &Fingerprint, value: &Value) -> Result<Fingerprint> {
    let mut fingerprint = earlier.clone();
    if matches!(value, Value::Lazy(_)) && !earlier.context.is_empty() {
        let mut now = Digest::default();
        value.digest(&mut now)?;
        fingerprint.context.include(&now.context);
    }
    Ok(fingerprint)
}
