//! Questions that are asked of each portion of a family in turn, on all threads.

use std::ops::ControlFlow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::cutoffs::BLOCKS_PER_BATCH;
use super::diagram::{ClassTable, Diagram};
use super::portion::{Portion, Portions};
use super::question::{Method, Tally};
use crate::error::{Error, Result};
use crate::family::blocks::block::Block;
use crate::family::read::measure::{Direction, Measures};
use crate::number::Int;
use crate::runtime::{in_order, task};

/// The number of ideals.
pub(crate) fn count(portions: Portions, method: Method) -> Result<Int> {
    let mut total = Int::ZERO;
    each_portion(portions, &|portion| portion.count(method), &mut |count| total += &count)?;
    Ok(total)
}

/// The portions that are not empty, each knowing its count. `count` works out that of a large block.
pub(crate) fn counted(portions: Portions, count: &(dyn Fn(&Block) -> Result<Int> + Sync)) -> Result<Arc<[Portion]>> {
    let with_count = |portion: &Portion| {
        let Portion::Block(block) = portion else { return Ok(portion.clone()) };
        let count = if portion.is_small() { portion.count(Method::Visit) } else { count(block) }?;
        Ok(Portion::Block(Block { count: Some(count), ..block.clone() }))
    };
    let mut all = Vec::new();
    each_portion(portions, &with_count, &mut |portion| all.push(portion))?;
    all.retain(|portion| portion.known_count() != Some(&Int::ZERO));
    Ok(all.into())
}

/// All classes, or with a direction at least the unbeaten ones.
pub(crate) fn classes(
    portions: Portions,
    method: Method,
    measures: &Measures,
    front: Option<Direction>,
) -> Result<Tally> {
    let mut all = Tally::new();
    each_portion(portions, &|portion| portion.classes(method, measures, front), &mut |classes| {
        classes.into_iter().for_each(|(values, count)| *all.entry(values).or_default() += count);
    })?;
    Ok(all)
}

/// The diagrams of the ideals that no other beats. Every measure must be a sum.
pub(crate) fn best(portions: Portions, measures: &Measures, direction: Direction) -> Result<Arc<[Portion]>> {
    let mut front: Vec<Vec<BigInt>> = Vec::new();
    let mut kept: Vec<(Vec<Vec<BigInt>>, Diagram)> = Vec::new();
    let best_of_portion = |portion: &Portion| {
        let diagram = portion.diagram()?;
        let mut table = ClassTable::new(&diagram, measures, Some(direction))?;
        let own = unbeaten(table.classes()?.into_keys(), direction);
        table.select(&own).map(|best| (own, best))
    };
    each_portion(portions, &best_of_portion, &mut |(own, best)| {
        front = unbeaten(front.drain(..).chain(own.iter().cloned()), direction);
        kept.push((own, best));
        kept.retain(|(own, _)| own.iter().any(|values| front.contains(values)));
    })?;
    let cut = |(_, best): &(_, Diagram)| ClassTable::new(best, measures, Some(direction))?.select(&front);
    kept.iter().map(|kept| cut(kept).map(|best| Portion::Diagram(Arc::new(best)))).collect()
}

/// The diagrams of the ideals whose values are among `wanted`.
pub(crate) fn select(portions: Portions, measures: &Measures, wanted: &[Vec<BigInt>]) -> Result<Arc<[Portion]>> {
    let mut kept = Vec::new();
    each_portion(
        portions,
        &|portion| ClassTable::new(&*portion.diagram()?, measures, None)?.select(wanted),
        &mut |diagram| kept.extend((!diagram.count().is_zero()).then(|| Portion::Diagram(Arc::new(diagram)))),
    )?;
    Ok(kept.into())
}

/// Works on the portions in parallel, and consumes the results in order. A portion that runs out of memory is tried
/// once more on the calling thread, since other portions may have held the memory.
fn each_portion<T: Send>(
    mut portions: Portions,
    work: &(dyn Fn(&Portion) -> Result<T> + Sync),
    consume: &mut dyn FnMut(T),
) -> Result<()> {
    let Some(first) = portions.next_portion()? else { return Ok(()) };
    let Some(second) = portions.next_portion()? else { return work(&first).map(consume) };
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
        |batch: Vec<Portion>| batch.into_iter().map(|portion| (work(&portion), portion)).collect::<Vec<_>>();
    in_order(next_batch, run_batch, |results| {
        progress.advance(results.len() as u64);
        for (result, portion) in results {
            consume(if matches!(result, Err(Error::Memory(_))) { work(&portion) } else { result }?);
        }
        Ok(ControlFlow::Continue(()))
    })
}

/// The lists that no other is at least as good as in every place, each once.
pub(crate) fn unbeaten(all: impl Iterator<Item = Vec<BigInt>>, direction: Direction) -> Vec<Vec<BigInt>> {
    let mut front: Vec<Vec<BigInt>> = Vec::new();
    for values in all {
        if !front.iter().any(|other| direction.covers(other, &values)) {
            front.retain(|other| !direction.covers(&values, other));
            front.push(values);
        }
    }
    front
}
