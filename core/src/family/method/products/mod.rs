//! Families that a product formula counts.

pub(super) mod formulas;
pub(super) mod partitions;
