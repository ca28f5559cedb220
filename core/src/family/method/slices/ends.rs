//! Gathers the double saturations that can share a table, and runs the tables that a question needs.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Zero;

use super::regularity::Watch;
use super::sweep::count_chains;
use super::table::Table;
use super::universe::{Gathering, Universe};
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::blocks::levels::Blocks;
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Stability;
use crate::family::method::plain::PlainQuestion;
use crate::family::method::question::Tally;
use crate::family::read::measure::Measure;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::number::Int;
use crate::runtime::{Task, poll, task};

type NextBlock<'a> = Box<dyn FnMut() -> Result<Option<Block>> + 'a>;

/// With `tells_apart`, the tables keep a row for each regularity, as a tally by regularity needs.
pub(crate) fn tally(question: &PlainQuestion, tells_apart: bool) -> Result<Tally> {
    let all_blocks = || {
        let mut blocks = blocks(question);
        Box::new(move || blocks.next_block()) as NextBlock
    };
    let run = if question.reads_initial_degree() { by_initial_degree } else { within_initial_degrees };
    let mut tally = run(question, tells_apart, &all_blocks)?;
    tally.retain(|_, count| !count.is_zero());
    Ok(tally)
}

/// The number of ideals in one block of the family.
pub(crate) fn count_block(question: &PlainQuestion, tells_apart: bool, block: &Block) -> Result<Int> {
    let tally = within_initial_degrees(question, tells_apart, &|| {
        let mut only = Some(block.clone());
        Box::new(move || Ok(only.take()))
    })?;
    Ok((&tally.into_values().sum::<BigInt>()).into())
}

/// A table can bound the initial degree from above. A range is the difference of two such bounds.
fn within_initial_degrees<'a>(
    question: &PlainQuestion,
    tells_apart: bool,
    blocks: &dyn Fn() -> NextBlock<'a>,
) -> Result<Tally> {
    let Interval { low, high } = question.initial_degrees;
    if low.zip(high).is_some_and(|(low, high)| low > high) {
        return Ok(Tally::new());
    }
    let mut tally = up_to_initial_degree(question, tells_apart, high, blocks())?;
    if let Some(low) = low {
        subtract(&mut tally, up_to_initial_degree(question, tells_apart, Some(low - 1), blocks())?);
    }
    Ok(tally)
}

/// The same, with one more table for each initial degree, until all the ideals are accounted for.
fn by_initial_degree<'a>(
    question: &PlainQuestion,
    tells_apart: bool,
    blocks: &dyn Fn() -> NextBlock<'a>,
) -> Result<Tally> {
    let up_to = |degree| up_to_initial_degree(question, tells_apart, degree, blocks());
    let Interval { low, high } = question.initial_degrees;
    let total: BigInt = up_to(high)?.into_values().sum();
    let mut degree = low.unwrap_or(1) - 1;
    let (mut tally, mut below) = (Tally::new(), up_to(Some(degree))?);
    while below.values().sum::<BigInt>() < total {
        degree += 1;
        let mut exactly = up_to(Some(degree))?;
        let lower = std::mem::replace(&mut below, exactly.clone());
        subtract(&mut exactly, lower);
        for (mut values, count) in exactly {
            let places = values.iter_mut().zip(question.measures);
            places
                .filter(|(_, measure)| **measure == Measure::InitialDegree)
                .for_each(|(value, _)| *value = degree.into());
            tally.insert(values, count);
        }
    }
    Ok(tally)
}

fn subtract(tally: &mut Tally, unwanted: Tally) {
    unwanted.into_iter().for_each(|(values, count)| *tally.entry(values).or_default() -= count);
}

/// The ideals that contain x0^`degree`.
fn up_to_initial_degree(
    question: &PlainQuestion,
    tells_apart: bool,
    degree: Option<i64>,
    mut next_block: NextBlock,
) -> Result<Tally> {
    if question.lowest > question.highest {
        return Ok(Tally::new());
    }
    let power = degree.map(|degree| {
        let mut exponents = vec![0; question.ring.width()];
        exponents[0] = degree as u32;
        exponents
    });
    let (progress, mut tally) = (task("slices"), Tally::new());
    let mut add = |group| {
        let universe = Universe::new(group, question.highest, power.as_deref())?;
        add_group(question, tells_apart, &universe, &progress, &mut tally)
    };
    let mut group: Option<Gathering> = None;
    // The blocks come from nested walks, so those with one base follow one another.
    while let Some(block) = next_block()? {
        poll()?;
        let end = SaturatedIdeal::assume(block.base.ideal().clone());
        if power.as_ref().is_some_and(|power| !end.holds(power)) {
            continue;
        }
        let base = base_of(&end)?;
        group.take_if(|group| *group.base() != base).map_or(Ok(()), &mut add)?;
        group.get_or_insert_with(|| Gathering::new(base)).add_end(&end, block.quota.size())?;
        progress.advance(1);
    }
    group.map_or(Ok(()), add)?;
    Ok(tally)
}

/// The double saturations, less those that the bounds on the regularity rule out at a glance.
fn blocks(question: &PlainQuestion) -> Blocks {
    let low = (question.lowest > 1).then_some(question.lowest.into());
    let high = (question.highest < question.gotzmann).then_some(question.highest.into());
    let PlainQuestion { polynomial, ring, .. } = *question;
    let mut definition = Definition::new(polynomial.clone(), ring, ring.clone(), Stability::StronglyStable);
    definition.bounds.regularity = Interval { low, high };
    Blocks::new(Arc::new(definition))
}

/// The saturation of a double saturation by x(n-2). The columns outside it are in every slice.
fn base_of(end: &SaturatedIdeal) -> Result<SaturatedIdeal> {
    let width = end.ring().width();
    let mut exponents = end.flat().to_vec();
    exponents.chunks_exact_mut(width).for_each(|generator| generator[width - 3] = 0);
    Ok(SaturatedIdeal::assume(Ideal::generated(end.ring(), &exponents)?))
}

/// Adds the ideals of one group of ends to the tally.
fn add_group(
    question: &PlainQuestion,
    tells_apart: bool,
    universe: &Universe,
    progress: &Task,
    tally: &mut Tally,
) -> Result<()> {
    let price = if question.stops_at_second_slice() { 2 } else { 1 };
    let highest = question.highest.min(universe.highest_regularity());
    let run = |watch: Option<Watch>| count_chains(&Table { universe, question, price, watch }, progress);
    let up_to = |bound: u32| {
        let binds = bound < universe.highest_regularity();
        run(binds.then(|| Watch::up_to(bound, universe)).transpose()?)
    };
    let (wanted, unwanted) = if tells_apart {
        (run(Some(Watch::each_of(question.lowest..=highest, universe)?))?, Tally::new())
    } else if question.lowest > 1 {
        (up_to(highest)?, up_to(question.lowest - 1)?)
    } else {
        (up_to(highest)?, Tally::new())
    };
    for (values, count) in wanted {
        *tally.entry(values).or_default() += count;
    }
    subtract(tally, unwanted);
    Ok(())
}
