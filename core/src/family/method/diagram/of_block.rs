//! Chooses the states for a block: lex-last segments for almost lexsegment ideals, columns in the Borel order for
//! strongly stable ones, and single cells for all others.

use std::sync::Arc;

use super::build::{build, build_in_layers};
use super::forgetful::{self, Count};
use super::graph::Diagram;
use super::{borel, lex, linked};
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::runtime::memory_error;

/// Whether the search by segments serves the block. It also does for one that removes nothing, and has one ideal.
fn has_segments(block: &Block) -> bool {
    block.almost_lex || block.quota.size() == 0
}

/// The diagram of a block, or `None` if it takes more than `most` states.
pub(crate) fn of_block(block: &Block, most: usize) -> Result<Option<Diagram>> {
    if has_segments(block) {
        let Some((mut space, legend)) = lex::space(block, most)? else { return Ok(None) };
        build(&mut space, &Arc::new(legend), most)
    } else if !block.base.setting().is_borel() {
        let Some((mut space, legend)) = linked::space(block, most)? else { return Ok(None) };
        // The states of a free block forget how many removals they have made.
        let build = if block.quota.is_free() { build } else { build_in_layers };
        build(&mut space, &Arc::new(legend), most)
    } else {
        let Some((mut space, legend)) = borel::space(block, most)? else { return Ok(None) };
        build_in_layers(&mut space, &Arc::new(legend), most)
    }
}

/// Counts a block whose diagram does not fit in memory.
pub(crate) fn count_forgetfully(block: &Block) -> Result<Count> {
    if has_segments(block) {
        forgetful::count(&mut lex::space(block, usize::MAX)?.ok_or_else(memory_error)?.0)
    } else if !block.base.setting().is_borel() {
        forgetful::count(&mut linked::space(block, usize::MAX)?.ok_or_else(memory_error)?.0)
    } else {
        forgetful::count(&mut borel::space(block, usize::MAX)?.ok_or_else(memory_error)?.0)
    }
}
