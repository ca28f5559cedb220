//! Uniform samples, whose elements are chosen by their ranks.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use ssq_core::Family;
use ssq_core::runtime::{poll, reserve};

use super::classes::attempt;
use crate::error::{Error, Result, fail};
use crate::query::compile::Scratch;
use crate::query::element::Element;
use crate::query::plan::{Feed, Method, Pipeline, maps};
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
    pub(in crate::query) fn sample(&self, size: u64, seed: u64, method: &Method) -> Result<Value> {
        if let Some((family, fold)) = self.foldable(method).filter(|_| self.is_filtered()) {
            let select = || self.classes_by(family, fold, &[])?.map(|all| all.select(&all.classes)).transpose();
            if let Some(passing) = attempt(family, fold, select)? {
                return Self { feed: Feed::Family(passing, None), stages: maps(&self.stages) }
                    .sample(size, seed, method);
            }
        }
        let count = self.count(&Method::Length)?;
        if count < size.into() {
            return fail(format!("cannot sample {size} distinct elements: there are only {count}"));
        }
        let ranks = draw(&count, size.to_usize().unwrap_or(usize::MAX), seed)?;
        Value::list(match self.whole_family().filter(|_| !self.is_filtered()) {
            Some(family) => self.pick_by_rank(family, ranks)?,
            None => self.pick_by_position(ranks)?,
        })
    }

    fn pick_by_rank(&self, family: &Family, ranks: Vec<(BigInt, usize)>) -> Result<Vec<Value>> {
        let mut sample = vec![Value::Nothing; ranks.len()];
        // Some families have a numbering of their own, where no diagram would fit.
        if let Some(ideals) = family.numbered(&ranks.iter().map(|(rank, _)| rank.clone()).collect::<Vec<_>>())? {
            for (ideal, (_, place)) in ideals.into_iter().map(Value::from).zip(ranks) {
                let mut element = Element::of_value(&ideal);
                self.admits(&mut element)?;
                sample[place] = element.take()?;
            }
            return Ok(sample);
        }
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
