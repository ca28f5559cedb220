//! Decision diagrams: the search tree of a block, with equal subtrees stored once.
//!
//! Each node either removes some monomials or keeps them, and each path to the end is one ideal.

mod bits;
mod borel;
mod build;
mod fold;
mod graph;
mod interner;
mod lex;
mod path;

pub(super) use build::Effort;
pub(super) use fold::{Classes, Table};
pub(super) use graph::Diagram;
pub(super) use path::Path;

use super::block::Block;
use crate::error::Result;

/// The diagram of a block, or `None` if it takes more than the effort allowed.
pub(super) fn of_block(block: &Block, effort: &mut Effort) -> Result<Option<Diagram>> {
    if block.almost_lex || block.quota.size() == 0 {
        lex::diagram(block, effort)
    } else {
        borel::diagram(block, effort)
    }
}
