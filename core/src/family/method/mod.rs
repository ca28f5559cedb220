//! The ways to answer a question about a family.

pub(super) mod cost;
pub(super) mod diagram;
pub(super) mod folds;
pub(super) mod portion;
pub(super) mod products;
pub(super) mod scan;
pub(super) mod slices;
