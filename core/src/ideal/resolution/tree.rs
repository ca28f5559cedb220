//! One step down the Mayer-Vietoris tree.
//!
//! A walk keeps its rows on one stack: the generators, then the children of the generator in hand, then those of the
//! child in hand, and so on. Siblings are sorted by [`Row::order`]. All children of a row then agree with it in the
//! last column where its siblings differ, so the tree is no deeper than there are variables.

use super::rows::{Row, RowLayout};
use crate::error::Result;
use crate::runtime::{poll, reserve_in};

/// Pushes the children of `stack[parent]`, whose earlier siblings begin at `first`.
#[inline]
pub(super) fn push_children<R: Row>(stack: &mut Vec<R>, first: usize, parent: usize, layout: &RowLayout) -> Result<()> {
    let start = stack.len();
    reserve_in(stack, parent - first)?;
    if parent - first > 64 {
        poll()?;
    }
    let row = stack[parent].clone();
    // The nearest siblings have the smallest lcms, so few children are pushed only to be dropped again.
    for sibling in (first..parent).rev() {
        let child = stack[sibling].lcm(&row);
        if stack[start..].iter().any(|kept| kept.divides(&child)) {
            continue;
        }
        let mut end = start;
        for i in start..stack.len() {
            let stays = !child.divides(&stack[i]);
            stack.swap(end, i);
            end += usize::from(stays);
        }
        stack.truncate(end);
        stack.push(child);
    }
    // Each sibling was compared with some of the children.
    layout.spend_on_rows((parent - first + 1) * (1 + (stack.len() - start) / 4))?;
    stack[start..].reverse();
    stack[start..].sort_by(R::order);
    Ok(())
}
