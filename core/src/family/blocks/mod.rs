//! How a family splits into blocks, and the depth-first walk that lists the blocks and the ideals in each.

pub(super) mod block;
pub(super) mod charts;
pub(super) mod levels;
pub(super) mod lookahead;
pub(super) mod minimal;
pub(super) mod walk;
