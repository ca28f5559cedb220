//! The diagram of the ideals in chosen classes.
//!
//! It is built by a search whose states are the nodes of the whole diagram, each with a [`Prefix`]. Past the horizon,
//! the table of suffixes tells at once whether a state leads to a chosen class.

use num_bigint::BigInt;

use super::build::{Space, Step, build};
use super::fold::{ClassTable, Prefix};
use super::graph::{DEAD, DONE, Diagram, Edge};
use crate::error::Result;
use crate::number::Int;
use crate::runtime::memory_error;

/// In place of the sums of a prefix, this marks a state from which every path is wanted.
const ALL_WANTED: u32 = u32::MAX;

impl ClassTable<'_> {
    /// The diagram of the ideals whose measures are among `wanted`. If the table has a direction, those must be
    /// unbeaten in it.
    pub(crate) fn select(self, wanted: &[Vec<BigInt>]) -> Result<Diagram> {
        let legend = self.diagram.legend.clone();
        let mut wanted: Vec<Vec<Int>> = wanted.iter().map(|values| values.iter().map(Int::from).collect()).collect();
        wanted.sort();
        let mut selection = Selection { table: self, wanted, values: Vec::new() };
        build(&mut selection, &legend, usize::MAX)?.ok_or_else(memory_error)
    }
}

struct Selection<'a> {
    table: ClassTable<'a>,
    /// In ascending order.
    wanted: Vec<Vec<Int>>,
    values: Vec<Int>,
}

impl Selection<'_> {
    /// Writes the state at the end of `edge`, unless it is known to lead to nothing wanted.
    fn follow(&mut self, edge: Edge, mut prefix: Prefix, state: &mut [u64]) -> Step {
        if edge.to == DEAD {
            return Step::Dead;
        }
        if prefix.sums != ALL_WANTED && self.table.is_settled(edge.to, prefix) {
            let is_wanted = |suffix| {
                self.values.clear();
                self.values.extend(self.table.values(prefix, suffix));
                self.wanted.binary_search(&self.values).is_ok()
            };
            if !self.table.suffixes(edge.to).iter().any(is_wanted) {
                return Step::Dead;
            } else if !self.table.has_suffix_measures() {
                prefix = Prefix { sums: ALL_WANTED, degree: 0, top: 0 };
            }
        }
        state[0] = u64::from(edge.to) | u64::from(prefix.sums) << 32;
        state[1] = u64::from(prefix.degree) | u64::from(prefix.top) << 32;
        if edge.to == DONE { Step::Done } else { Step::Rise(edge.rise) }
    }
}

impl Space for Selection<'_> {
    fn words(&self) -> usize {
        2
    }

    fn start(&mut self, state: &mut [u64]) -> Result<Step> {
        Ok(self.follow(self.table.diagram.root, self.table.root().1, state))
    }

    fn label(&self, state: &[u64]) -> u32 {
        self.table.diagram.nodes[state[0] as u32 as usize].label
    }

    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step> {
        let at = state[0] as u32;
        let mut prefix =
            Prefix { sums: (state[0] >> 32) as u32, degree: state[1] as u32, top: (state[1] >> 32) as u32 };
        if prefix.sums != ALL_WANTED {
            prefix = self.table.step(at, prefix, remove)?.1;
        }
        let node = self.table.diagram.nodes[at as usize];
        Ok(self.follow(if remove { node.remove } else { node.keep }, prefix, state))
    }
}
