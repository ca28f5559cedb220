//! Reads the generators and the invariants of an ideal from the columns, without building the ideal.

pub(super) mod aggregate;
pub(super) mod generators;
pub(super) mod measure;
pub(super) mod member;
pub(super) mod values;
