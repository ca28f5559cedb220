//! Elements chosen by their ranks: uniform samples, and shards.

use std::collections::BTreeMap;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use ssq_core::runtime::{poll, reserve};

use super::classes::VAST;
use super::key::Element;
use super::plan::{Feed, Plan};
use crate::error::{Error, Result, fail};
use crate::value::{Flow, Value};

/// Uniform below `bound`, by rejection. Seeds must keep giving the same samples, so the way in which the
/// generator's bytes are used is fixed here, and not left to a library's next version.
fn below(bound: &BigInt, random: &mut ChaCha8Rng) -> BigInt {
    let bits = bound.bits();
    let mut bytes = vec![0; bits.div_ceil(64) as usize * 8];
    loop {
        random.fill_bytes(&mut bytes);
        let candidate = BigInt::from_bytes_le(Sign::Plus, &bytes) >> (bytes.len() as u64 * 8 - bits);
        if candidate < *bound {
            return candidate;
        }
    }
}

/// The first `size` steps of a Fisher-Yates shuffle of 0..count, as each rank with its place in the draw.
fn draw(count: &BigInt, size: usize, seed: u64) -> Result<BTreeMap<BigInt, usize>> {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    let (mut random, mut swapped, mut drawn) = (ChaCha8Rng::from_seed(key), BTreeMap::new(), BTreeMap::new());
    reserve(size.saturating_mul(256))?;
    for place in 0..size {
        poll()?;
        let chosen = below(&(count - place), &mut random) + place;
        let displaced = swapped.remove(&place.into()).unwrap_or_else(|| BigInt::from(place));
        let rank = if chosen == place.into() {
            displaced
        } else {
            swapped.insert(chosen.clone(), displaced).unwrap_or(chosen)
        };
        drawn.insert(rank, place);
    }
    Ok(drawn)
}

impl Feed {
    /// The first few ideals of a family are cut by position: they are in reach even where its count is not.
    pub(super) fn is_cut_by_rank(&self) -> bool {
        matches!(self, Self::Family(_, limit) if limit.is_none_or(|limit| limit > VAST))
    }
}

impl Plan {
    /// `size` distinct elements. The ranks are drawn from the seed and the count alone, whatever the plan.
    pub(super) fn sample(&self, size: u64, seed: u64) -> Result<Value> {
        if self.filters().next().is_some()
            && self.measures(&[]).is_some()
            && self.is_vast()?
            && let Some(sieved) = self.or_visit(self.sieved())?
        {
            return sieved.sample(size, seed);
        }
        let count = self.count()?;
        if count < size.into() {
            return fail(format!("cannot sample {size} distinct elements: there are only {count}"));
        }
        let ranks = draw(&count, size.to_usize().unwrap_or(usize::MAX), seed)?;
        let mut sample = vec![Value::Nothing; ranks.len()];
        let (mut ranks, mut passed) = (ranks.into_iter().peekable(), BigInt::ZERO);
        if let Some(family) = self.whole_family().filter(|_| self.filters().next().is_none()) {
            let mut scan = family.scan();
            for (rank, place) in ranks {
                scan.skip(&(&rank - passed));
                passed = rank + 1;
                let run = std::iter::from_fn(|| scan.next_run(1).transpose())
                    .find(|run| !run.as_ref().is_ok_and(|run| run.is_empty()));
                run.transpose()?
                    .unwrap_or_default()
                    .visit(|member| {
                        let mut element = Element::of_member(member);
                        self.admits(&mut element)?;
                        sample[place] = element.take()?;
                        Ok::<_, Error>(Flow::Continue(()))
                    })
                    .map(drop)?;
            }
        } else {
            self.batches(&mut |values| {
                let end = &passed + values.len();
                while let Some((rank, place)) = ranks.next_if(|(rank, _)| *rank < end) {
                    sample[place] = values[(rank - &passed).to_usize().unwrap_or(0)].clone();
                }
                passed = end;
                Ok(if ranks.peek().is_some() { Flow::Continue(()) } else { Flow::Break(()) })
            })?;
        }
        Value::list(sample)
    }

    /// Part `index` of `parts`: an even share of the consecutive elements of the feed that pass the sieve. The
    /// other stages run on that share alone, so a costly filter is divided too.
    pub(super) fn shard(self, index: u64, parts: u64) -> Result<Self> {
        // A lack of memory stays an error: it must not move the cuts.
        let mut plan = self.sieved()?.unwrap_or(self);
        let count = Self::new(plan.feed.clone()).count()?;
        let ranks = &count * index / parts..&count * (index + 1) / parts;
        plan.feed = match &plan.feed {
            Feed::Family(family, _) if plan.feed.is_cut_by_rank() => Feed::Family(family.slice(ranks)?, None),
            feed => {
                let position = |rank: BigInt| rank.to_u64().unwrap_or(u64::MAX);
                Feed::Range(Box::new(Self::new(feed.clone())), position(ranks.start)..position(ranks.end))
            }
        };
        Ok(plan)
    }
}
