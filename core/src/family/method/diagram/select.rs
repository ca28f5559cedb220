//! The diagram of the ideals in chosen classes.
//!
//! It is built by a search through the [states](super::weights) of the whole diagram, each with the amount that the
//! path so far has added. The table of a state tells at once whether any way on from there ends in a chosen class.

use num_bigint::BigInt;

use super::amounts::{Amount, NOTHING};
use super::build::{Space, Step, build};
use super::fold::{ClassTable, Purpose};
use super::graph::{DEAD, DONE, Diagram, Edge};
use super::tables::Tables;
use super::weights::State;
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{memory_error, poll};

/// In place of a degree, this marks a node from which every path is wanted.
const ALL_WANTED: u32 = u32::MAX;

impl ClassTable<'_> {
    /// The diagram of the ideals whose measures are among `wanted`. If the table has a direction, those must be
    /// unbeaten in it.
    pub(crate) fn select(mut self, wanted: &[Vec<BigInt>]) -> Result<Diagram> {
        let diagram = self.weights.diagram;
        let mut classes: Vec<Vec<Int>> = wanted.iter().map(|values| values.iter().map(Int::from).collect()).collect();
        classes.sort();
        let (mut tables, mut wanted) = (Tables::new(0)?, Vec::new());
        if diagram.root.to != DEAD {
            tables = self.for_selection.take().map_or_else(|| self.upward(Purpose::Selection), Ok)?;
            for (amount, ()) in self.totals(&tables)? {
                poll()?;
                wanted.extend(classes.binary_search(&self.weights.values(amount)).is_ok().then_some(amount));
            }
        }
        wanted.sort_unstable();
        build(&mut Selection { fold: self, tables, wanted }, &diagram.legend, usize::MAX)?.ok_or_else(memory_error)
    }
}

struct Selection<'a> {
    fold: ClassTable<'a>,
    tables: Tables<()>,
    /// What the wanted paths add, in ascending order.
    wanted: Vec<Amount>,
}

/// How many of the ways on from a state are wanted.
enum Share {
    None,
    Some,
    All,
}

impl Selection<'_> {
    fn share(&mut self, state: State, so_far: Amount) -> Result<Share> {
        if !self.fold.has_table(state) {
            return Ok(Share::Some);
        }
        let table = self.tables.get(self.fold.weights.number(state));
        let amounts = &mut self.fold.weights.amounts;
        if self.wanted.len() < table.len() && amounts.is_in_lanes(so_far) {
            let is_in_table = |total: &Amount| table.binary_search_by_key(&(total - so_far), |entry| entry.0).is_ok();
            return Ok(if self.wanted.iter().any(is_in_table) { Share::Some } else { Share::None });
        }
        // The tables of a front leave out the beaten paths.
        let (mut has_wanted, mut has_unwanted) = (false, self.fold.front.is_some());
        for (rest, ()) in table {
            let is_wanted = self.wanted.binary_search(&amounts.add(so_far, *rest)?).is_ok();
            (has_wanted, has_unwanted) = (has_wanted || is_wanted, has_unwanted || !is_wanted);
            if has_wanted && has_unwanted {
                return Ok(Share::Some);
            }
        }
        Ok(if has_wanted { Share::All } else { Share::None })
    }

    /// Writes the state that an edge with this rise leads to, unless nothing is wanted from there.
    fn enter(&mut self, state: State, so_far: Amount, rise: u32, words: &mut [u64]) -> Result<Step> {
        Ok(match self.share(state, so_far)? {
            Share::None => Step::Dead,
            Share::Some => write(Edge { to: state.node, rise }, state.degree, so_far, words),
            Share::All => write(Edge { to: state.node, rise }, ALL_WANTED, NOTHING, words),
        })
    }
}

fn write(edge: Edge, degree: u32, so_far: Amount, words: &mut [u64]) -> Step {
    (words[0], words[1]) = (u64::from(edge.to) | u64::from(degree) << 32, so_far.cast_unsigned());
    match edge.to {
        DEAD => Step::Dead,
        DONE => Step::Done,
        _ => Step::Rise(edge.rise),
    }
}

impl Space for Selection<'_> {
    fn words(&self) -> usize {
        2
    }

    fn start(&mut self, words: &mut [u64]) -> Result<Step> {
        if self.wanted.is_empty() {
            return Ok(Step::Dead);
        }
        self.enter(self.fold.weights.root(), NOTHING, self.fold.weights.diagram.root.rise, words)
    }

    fn label(&self, words: &[u64]) -> u32 {
        self.fold.weights.diagram.nodes[words[0] as u32 as usize].label
    }

    fn decide(&mut self, words: &mut [u64], remove: bool) -> Result<Step> {
        let state = State { node: words[0] as u32, degree: (words[0] >> 32) as u32 };
        let node = self.fold.weights.diagram.nodes[state.node as usize];
        let edge = if remove { node.remove } else { node.keep };
        if state.degree == ALL_WANTED {
            return Ok(write(edge, ALL_WANTED, NOTHING, words));
        }
        let Some((next, added)) = self.fold.weights.step(state, remove) else { return Ok(Step::Dead) };
        let so_far = self.fold.weights.amounts.add(words[1].cast_signed(), added)?;
        self.enter(next, so_far, edge.rise, words)
    }
}
