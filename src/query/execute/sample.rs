//! The verbs that choose elements by their ranks: uniform samples, and the last element.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use ssq_core::Family;
use ssq_core::runtime::{poll, reserve};

use crate::error::{Error, Result, fail};
use crate::query::compile::Scratch;
use crate::query::element::Element;
use crate::query::plan::{Feed, Finish, Pipeline, Way, maps};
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

/// The first `size` steps of a Fisher-Yates shuffle of 0..count, as ascending ranks with their places in the draw.
fn draw(count: &BigInt, size: usize, seed: u64) -> Result<Vec<(BigInt, usize)>> {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    let (mut random, mut swapped, mut drawn) = (ChaCha8Rng::from_seed(key), FxHashMap::default(), Vec::new());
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
        drawn.push((rank, place));
    }
    drawn.sort();
    Ok(drawn)
}

impl Pipeline {
    /// `size` distinct elements. The ranks are drawn from the seed and the count alone, whatever the plan.
    pub(in crate::query) fn sample(self, size: u64, seed: u64, finish: &Finish) -> Result<Value> {
        let passing = self.passing(&finish.way)?;
        let ranks = |count: BigInt| {
            if count < size.into() {
                return fail(format!("cannot sample {size} distinct elements: there are only {count}"));
            }
            draw(&count, size.to_usize().unwrap_or(usize::MAX), seed)
        };
        Value::list(match passing.whole_family().filter(|_| !passing.is_filtered()).zip(finish.ranks.as_ref()) {
            Some((family, way)) => match way.prepare(family)? {
                (count, Some(ready)) => passing.pick_by_rank(&ready, ranks(count)?)?,
                (count, None) => passing.pick_by_number(family, ranks(count)?)?,
            },
            None => passing.pick_by_position(ranks(passing.count(&Way::Length)?)?)?,
        })
    }

    /// The last element. In a family it is found from its rank.
    pub(in crate::query) fn last(self, finish: &Finish) -> Result<Option<Value>> {
        let mut passing = self.passing(&finish.way)?;
        if let Some((family, way)) =
            passing.whole_family().filter(|_| !passing.is_filtered()).zip(finish.ranks.as_ref())
        {
            let (count, ready) = way.prepare(family)?;
            passing.feed = Feed::Family(ready.as_ref().unwrap_or(family).slice(&count - 1..count)?, None);
        }
        let mut last = None;
        passing.batches(&mut |mut values| {
            last = values.pop().or(last.take());
            Ok(Flow::Continue(()))
        })?;
        Ok(last)
    }

    /// The same elements, from a family that needs no filter if `way` finds one.
    fn passing(self, way: &Way) -> Result<Self> {
        let passed = self.with_classes(&[], way, &mut |all| all.select(&all.classes))?;
        Ok(match passed {
            Some(family) => Self::new(Feed::Family(family, None), maps(&self.stages)),
            None => self,
        })
    }

    /// For a family with a numbering of its own, where no diagram would fit.
    fn pick_by_number(&self, family: &Family, numbers: Vec<(BigInt, usize)>) -> Result<Vec<Value>> {
        let mut sample = vec![Value::Nothing; numbers.len()];
        let ideals = family.numbered(&numbers.iter().map(|(number, _)| number.clone()).collect::<Vec<_>>())?;
        let ideals = ideals.ok_or_else(|| Error::new("internal error: the family has no numbering"))?;
        for (ideal, (_, place)) in ideals.into_iter().map(Value::from).zip(numbers) {
            let mut element = Element::of_value(&ideal);
            self.admits(&mut element)?;
            sample[place] = element.take()?;
        }
        Ok(sample)
    }

    fn pick_by_rank(&self, family: &Family, ranks: Vec<(BigInt, usize)>) -> Result<Vec<Value>> {
        let mut sample = vec![Value::Nothing; ranks.len()];
        let (mut scan, mut passed, mut scratch) = (family.scan(), BigInt::ZERO, Scratch::default());
        for (rank, place) in ranks {
            scan.skip(&(&rank - passed));
            passed = rank + 1;
            let mut runs = std::iter::from_fn(|| scan.next_run(1).transpose());
            let run = runs.find(|run| !run.as_ref().is_ok_and(|run| run.is_empty())).transpose()?;
            let visited = run.unwrap_or_default().visit(|member| {
                let mut element = Element::of_member(member, &mut scratch);
                self.admits(&mut element)?;
                sample[place] = element.take()?;
                Ok::<_, Error>(Flow::Continue(()))
            });
            visited.map(drop)?;
        }
        Ok(sample)
    }

    fn pick_by_position(&self, ranks: Vec<(BigInt, usize)>) -> Result<Vec<Value>> {
        let mut sample = vec![Value::Nothing; ranks.len()];
        let (mut ranks, mut passed) = (ranks.into_iter().peekable(), BigInt::ZERO);
        self.batches(&mut |values| {
            let end = &passed + values.len();
            while let Some((rank, place)) = ranks.next_if(|(rank, _)| *rank < end) {
                sample[place] = values[(rank - &passed).to_usize().unwrap_or(0)].clone();
            }
            passed = end;
            Ok(if ranks.peek().is_some() { Flow::Continue(()) } else { Flow::Break(()) })
        })?;
        Ok(sample)
    }
}
