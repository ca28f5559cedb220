//! Gathers the double saturations that can share a table, and runs the tables that a question needs.

use std::sync::Arc;

use num_traits::Zero;

use super::regularity::Watch;
use super::sweep::count_chains;
use super::table::Table;
use super::universe::{Gathering, Universe};
use crate::error::Result;
use crate::family::blocks::levels::Blocks;
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Stability;
use crate::family::method::plain::PlainQuestion;
use crate::family::method::question::Tally;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::runtime::{Task, poll, task};

/// With `tells_apart`, the tables keep a row for each regularity, as a tally by regularity needs.
pub(crate) fn tally(question: &PlainQuestion, tells_apart: bool) -> Result<Tally> {
    if question.lowest > question.highest {
        return Ok(Tally::new());
    }
    let progress = task("slices");
    let mut tally = Tally::new();
    let mut blocks = blocks(question);
    let mut group: Option<Gathering> = None;
    // The blocks come from nested walks, so those with one base follow one another.
    while let Some(block) = blocks.next_block()? {
        poll()?;
        let end = SaturatedIdeal::assume(block.base.ideal().clone());
        let base = base_of(&end)?;
        if let Some(complete) = group.take_if(|group| *group.base() != base) {
            add_group(question, tells_apart, complete, &progress, &mut tally)?;
        }
        group.get_or_insert_with(|| Gathering::new(base)).add_end(&end, block.quota.size())?;
        progress.advance(1);
    }
    if let Some(last) = group {
        add_group(question, tells_apart, last, &progress, &mut tally)?;
    }
    tally.retain(|_, count| !count.is_zero());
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
    group: Gathering,
    progress: &Task,
    tally: &mut Tally,
) -> Result<()> {
    let stride = if question.stops_at_second_slice() { 2 } else { 1 };
    let universe = Universe::new(group, question.highest)?;
    let highest = question.highest.min(universe.highest_regularity());
    let run = |watch: Option<Watch>| count_chains(&Table { universe: &universe, question, stride, watch }, progress);
    let up_to = |bound: u32| {
        let binds = bound < universe.highest_regularity();
        run(binds.then(|| Watch::up_to(bound, &universe)).transpose()?)
    };
    let (wanted, unwanted) = if tells_apart {
        (run(Some(Watch::each_of(question.lowest..=highest, &universe)?))?, Tally::new())
    } else if question.lowest > 1 {
        (up_to(highest)?, up_to(question.lowest - 1)?)
    } else {
        (up_to(highest)?, Tally::new())
    };
    for (values, count) in wanted {
        *tally.entry(values).or_default() += count;
    }
    for (values, count) in unwanted {
        *tally.entry(values).or_default() -= count;
    }
    Ok(())
}
