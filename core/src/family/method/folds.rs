//! The questions that a family answers without listing its ideals. Each is asked of every portion in turn.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::cost::BLOCKS_PER_BATCH;
use super::diagram::{ClassTable, Classes, Diagram};
use super::portion::Portion;
use crate::error::{Error, Result, domain};
use crate::family::define::bounds::{Condition, Interval};
use crate::family::method::products::formulas;
use crate::family::read::measure::{Direction, Measure};
use crate::family::set::Family;
use crate::number::Int;
use crate::runtime::{in_order, task};

impl Family {
    /// The number of ideals.
    pub fn count(&self) -> Result<BigInt> {
        if let Some(count) = self.count.get() {
            return Ok(count.clone());
        }
        let mut total = Int::ZERO;
        match self.definition().map_or(Ok(None), formulas::count)? {
            Some(count) => total = count,
            None => self.each_portion(Portion::count, |count| total += &count)?,
        }
        Ok(self.count.get_or_init(|| total.to_big()).clone())
    }

    /// Whether [`Family::count`] evaluates a product formula in place of building diagrams.
    pub fn is_counted_by_product(&self) -> bool {
        self.definition().is_some_and(formulas::is_product)
    }

    /// The number of ideals for each list of values of `measures`.
    ///
    /// This and the other folds fail for a measure that the family does not [support](Family::supports).
    pub fn tally(&self, measures: &[Measure]) -> Result<BTreeMap<Vec<BigInt>, BigInt>> {
        self.classes(measures, None)
    }

    /// The lists of values of `measures` that no other beats in every place.
    pub fn front(&self, measures: &[Measure], direction: Direction) -> Result<Vec<Vec<BigInt>>> {
        Ok(unbeaten(self.classes(measures, Some(direction))?.into_keys(), direction))
    }

    fn classes(&self, measures: &[Measure], front: Option<Direction>) -> Result<Classes> {
        self.require_support(measures)?;
        let mut all = Classes::new();
        self.each_portion(
            |portion, may_slow| portion.classes(measures, front, may_slow),
            |classes| classes.into_iter().for_each(|(values, count)| *all.entry(values).or_default() += count),
        )?;
        Ok(all)
    }

    /// The ideals whose values of `measures` no other's beat.
    pub fn best(&self, measures: &[Measure], direction: Direction) -> Result<Self> {
        self.require_support(measures)?;
        if measures.contains(&Measure::Regularity) {
            // A path of the highest regularity need not have the highest in each of its parts.
            let front = self.front(measures, direction)?;
            if let [values] = front.as_slice()
                && let [regularity] = values.as_slice()
                && let end = regularity.try_into().ok()
                && let Some(family) = self.restricted(Condition::Regularity(Interval { low: end, high: end }))
            {
                return Ok(family);
            }
            return self.with_values(measures, &front);
        }
        let mut front: Vec<Vec<BigInt>> = Vec::new();
        let mut kept: Vec<(Vec<Vec<BigInt>>, Diagram)> = Vec::new();
        let local = |portion: &Portion, _| {
            let diagram = portion.diagram()?;
            let mut table = ClassTable::new(&diagram, measures, Some(direction))?;
            let own = unbeaten(table.classes()?.into_keys(), direction);
            table.select(&own).map(|best| (own, best))
        };
        self.each_portion(local, |(own, best)| {
            front = unbeaten(front.drain(..).chain(own.iter().cloned()), direction);
            kept.push((own, best));
            kept.retain(|(own, _)| own.iter().any(|values| front.contains(values)));
        })?;
        let cut = |(_, best): &(_, Diagram)| ClassTable::new(best, measures, Some(direction))?.select(&front);
        Ok(self.of_diagrams(kept.iter().map(|kept| cut(kept).map(Arc::new)).collect::<Result<_>>()?))
    }

    /// The ideals whose values of `measures` are among `wanted`.
    pub fn select(&self, measures: &[Measure], wanted: &BTreeSet<Vec<BigInt>>) -> Result<Self> {
        self.require_support(measures)?;
        self.with_values(measures, &wanted.iter().cloned().collect::<Vec<_>>())
    }

    fn with_values(&self, measures: &[Measure], wanted: &[Vec<BigInt>]) -> Result<Self> {
        let mut kept = Vec::new();
        self.each_portion(
            |portion, _| ClassTable::new(&*portion.diagram()?, measures, None)?.select(wanted),
            |diagram| kept.extend((!diagram.count().is_zero()).then(|| Arc::new(diagram))),
        )?;
        Ok(self.of_diagrams(kept.into()))
    }

    fn require_support(&self, measures: &[Measure]) -> Result<()> {
        if measures.iter().all(|&measure| self.supports(measure)) {
            return Ok(());
        }
        domain("only a family of stable ideals can be folded by the regularity or the Betti numbers")
    }

    /// Works on the portions in parallel. One that runs out of memory is tried again on the calling thread,
    /// and only then may it settle for a slower way.
    fn each_portion<T: Send>(
        &self,
        work: impl Fn(&Portion, bool) -> Result<T> + Sync,
        mut consume: impl FnMut(T),
    ) -> Result<()> {
        let mut portions = self.portions();
        let Some(first) = portions.next_portion()? else { return Ok(()) };
        let Some(second) = portions.next_portion()? else { return work(&first, true).map(consume) };
        let (mut ahead, progress) = (vec![second, first], task("double saturations"));
        let next_batch = || {
            let mut batch = Vec::new();
            while batch.len() < BLOCKS_PER_BATCH && batch.last().is_none_or(Portion::is_small) {
                let next = if ahead.is_empty() { portions.next_portion()? } else { ahead.pop() };
                let Some(portion) = next else { break };
                batch.push(portion);
            }
            Ok((!batch.is_empty()).then_some(batch))
        };
        let run_batch =
            |batch: Vec<Portion>| batch.into_iter().map(|portion| (work(&portion, false), portion)).collect::<Vec<_>>();
        in_order(next_batch, run_batch, |results| {
            progress.advance(results.len() as u64);
            for (result, portion) in results {
                consume(if matches!(result, Err(Error::Memory(_))) { work(&portion, true) } else { result }?);
            }
            Ok(ControlFlow::Continue(()))
        })
    }
}

fn unbeaten(all: impl Iterator<Item = Vec<BigInt>>, direction: Direction) -> Vec<Vec<BigInt>> {
    let mut front: Vec<Vec<BigInt>> = Vec::new();
    for values in all {
        if !front.iter().any(|other| direction.covers(other, &values)) {
            front.retain(|other| !direction.covers(&values, other));
            front.push(values);
        }
    }
    front
}
