//! The ideals of a family that share a double saturation.

use std::sync::Arc;

use super::walk::Walk;
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::columns::fences::{Fences, Reach};
use crate::family::columns::quota::Quota;
use crate::family::define::base::Base;
use crate::family::define::bounds::Bounds;
use crate::family::define::kind::Rule;
use crate::number::Int;

/// The ideals that are left of one base when a given number of its monomials are removed, within the bounds.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) base: Base,
    pub(crate) quota: Quota,
    /// The limits for single columns. It is `None` if there are none, or if the quota enforces them,
    /// as it does for almost lexsegment ideals.
    pub(crate) fences: Option<Arc<Fences>>,
    pub(crate) almost_lex: bool,
    /// The number of ideals, if it was worked out beforehand.
    pub(crate) count: Option<Int>,
}

impl Block {
    /// The ideals within `reach` that meet the bounds, unless there plainly are none.
    pub(crate) fn new(bounds: &Bounds, reach: Reach) -> Result<Option<Self>> {
        let Some(fences) = Fences::new(bounds, reach)? else { return Ok(None) };
        let Some(quota) = Quota::new(bounds, &fences, reach)? else { return Ok(None) };
        let is_fenced = !fences.is_empty() && !bounds.almost_lex && reach.size > 0;
        let fences = is_fenced.then(|| Arc::new(fences));
        Ok(Some(Self { base: reach.base.clone(), quota, fences, almost_lex: bounds.almost_lex, count: None }))
    }

    /// The monomial ideals inside `base` that lack `size` of its monomials and meet the bounds, unless there plainly
    /// are none. The setting must have [`Rule::Monomial`] and a hidden variable.
    pub(crate) fn of_colength(bounds: &Bounds, base: &Base, size: u32) -> Result<Option<Self>> {
        let raised = base.setting().ring.width();
        Self::new(bounds, Reach { base, raised, size, end: base.top_degree() + u64::from(size) })
    }

    pub(crate) fn columns(&self) -> Result<Columns> {
        let setting = self.base.setting();
        let raised = match setting.rule {
            Rule::Monomial => setting.ring.width(),
            _ => setting.search_ring.width().saturating_sub(2),
        };
        Columns::new(&self.base, raised)
    }

    pub(crate) fn walk(&self) -> Result<Walk<Quota>> {
        Walk::new(self.columns()?, self.almost_lex, self.quota.size(), self.quota.clone(), self.fences.as_ref())
    }
}
