//! Cuts a shard: an even share of consecutive elements. `query::cut` says which conditions come before the cut.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use ssq_core::methods::{Goal, Question};

use super::classes::passing;
use super::require_exact;
use crate::error::Result;
use crate::query::cut::{LONG_PREFIX, VAST, positions};
use crate::query::plan::{Cut, Feed, Pipeline, Stage};
use crate::query::shape::{IdealFacts, Shape, measures_of};
use crate::value::Value;

impl Feed {
    pub(super) fn shard(self, cut: &Cut) -> Result<Self> {
        if cut.sieve.is_empty() {
            return self.part(cut);
        }
        let is_vast =
            cut.only_if_vast.as_ref().map(|family| family.count().map(|size| size > VAST.into())).transpose()?;
        // A lack of memory stays an error here: it must not move the cuts.
        if is_vast != Some(false)
            && let Some(sieved) = self.sieved(&cut.sieve)?
        {
            return sieved.part(cut);
        }
        // The next pass takes the sieve's conditions for met, so they are tested on the part.
        let stages = cut.unsieved.iter().cloned().chain([Stage::Restore]).collect();
        Ok(Self::Chain(vec![Pipeline::new(self.part(cut)?, stages)]))
    }

    /// The ideals that pass the conditions, or `None` if one of those raises an error.
    fn sieved(&self, conditions: &[Shape]) -> Result<Option<Self>> {
        let ideals = match self {
            Self::Family(family, None) => {
                let Some(measures) = measures_of(family, conditions) else { return Ok(None) };
                let passed = passing(family, &Question::new(Goal::Select, measures), conditions)?;
                return Ok(passed.map(|family| Self::Family(family, None)));
            }
            Self::Value(ideals) => ideals.to_items()?,
            Self::Family(_, Some(_)) | Self::Range(..) | Self::Chain(_) => return Ok(None),
        };
        let mut passed = Vec::new();
        for ideal in ideals.iter() {
            let and = |so_far: bool, condition: &Shape| Some(so_far && condition.holds(&mut IdealFacts(ideal))?);
            let Some(passes) = conditions.iter().try_fold(true, and) else { return Ok(None) };
            passed.extend(passes.then(|| ideal.clone()));
        }
        Ok(Some(Self::Value(Value::list(passed)?)))
    }

    fn part(self, cut: &Cut) -> Result<Self> {
        // The first few ideals of a family are cut by position: they are in reach even where its count is not.
        if let (Self::Family(family, limit), Some(ranks)) = (&self, &cut.ranks)
            && limit.is_none_or(|limit| limit > LONG_PREFIX)
        {
            let (mut count, ready) = ranks.prepare(family)?;
            if let Some(limit) = *limit {
                require_exact(limit, &count)?;
                count = count.min(limit.into());
            }
            let part = ready.as_ref().unwrap_or(family).slice(positions(&count, cut.index, cut.parts))?;
            return Ok(Self::Family(part, None));
        }
        let ranks = positions(&self.count()?, cut.index, cut.parts);
        let position = |rank: BigInt| rank.to_u64().unwrap_or(u64::MAX);
        let positions = position(ranks.start)..position(ranks.end);
        Ok(match &self {
            Self::Value(value) if let Some(items) = value.items() => {
                Self::Value(Value::list(items[positions.start as usize..positions.end as usize].to_vec())?)
            }
            _ => Self::Range(Box::new(Pipeline::of(self)), positions),
        })
    }
}
