//! The ideals of a family that share a double saturation.

use super::bounds::Bounds;
use super::columns::Columns;
use super::quota::Quota;
use super::walk::Walk;
use crate::error::Result;
use crate::ideal::SaturatedIdeal;
use crate::limits::Limit;
use crate::number::Int;

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) base: SaturatedIdeal,
    pub(super) quota: Quota,
    pub(super) almost_lex: bool,
}

impl Block {
    /// The ideals that `owed` expansions of `base` lead to, unless none of them can meet the bounds.
    pub(super) fn new(base: SaturatedIdeal, owed: &Int, bounds: &Bounds) -> Result<Option<Self>> {
        let Some(size) = size(&base, owed, bounds)? else { return Ok(None) };
        Ok(Quota::new(bounds, &base, size)?.map(|quota| Self { base, quota, almost_lex: bounds.almost_lex }))
    }

    pub(super) fn columns(&self) -> Result<Columns> {
        Columns::new(&self.base, self.base.ring().width().saturating_sub(2))
    }

    pub(super) fn walk(&self) -> Result<Walk<Quota>> {
        Walk::new(self.columns()?, self.almost_lex, self.quota.size(), self.quota.clone())
    }
}

/// The number of expansions owed, within the limit; `None` if no ideal lies this way.
pub(super) fn size(base: &SaturatedIdeal, owed: &Int, bounds: &Bounds) -> Result<Option<u32>> {
    if owed.is_negative() || bounds.regularity.high.is_some_and(|high| high < base.top_degree() as i64) {
        return Ok(None);
    }
    if owed.is_zero() {
        return Ok(Some(0));
    }
    // Each expansion raises the regularity by 1 at most, so this bounds the degrees too.
    let size = Limit::Expansions.check(owed.clamped(0, i64::MAX))?;
    Limit::Expansions.check(size + base.top_degree())?;
    Ok(Some(size as u32))
}
