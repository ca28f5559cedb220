//! What the methods share: the basis that they find, and tables that they use again.

use crate::error::Result;
use crate::runtime::reserve_in;

pub(super) struct Basis<'a> {
    pub(super) dimension: u64,
    /// The weight of each map is appended here, if the weights are wanted.
    pub(super) weights: Option<&'a mut Vec<i64>>,
}

/// Makes `table` hold `length` copies of `value`, within the memory limit.
pub(super) fn refill<T: Clone>(table: &mut Vec<T>, length: usize, value: T) -> Result<()> {
    table.clear();
    reserve_in(table, length)?;
    table.resize(length, value);
    Ok(())
}
