//! The diagram of the ideals whose ranks lie in a range.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::build::{Space, Step, build};
use super::graph::{DEAD, DONE, Diagram, Edge};
use crate::error::Result;
use crate::number::Int;
use crate::runtime::memory_error;

impl Diagram {
    /// `ranks` must not be empty, and must end at the count or before.
    pub(crate) fn between(&self, ranks: Range<Int>) -> Result<Self> {
        let ends = [self.decisions(ranks.start), self.decisions(&ranks.end - &Int::ONE)];
        build(&mut Between { diagram: self, ends }, &self.legend, usize::MAX)?.ok_or_else(memory_error)
    }

    /// The nodes on the path of a rank, each with whether the path removes there.
    fn decisions(&self, mut rank: Int) -> FxHashMap<u32, bool> {
        let (mut at, mut decisions) = (self.root.to, FxHashMap::default());
        while at != DONE {
            let (edge, removes) = self.toward(at, &mut rank);
            decisions.insert(at, removes);
            at = edge.to;
        }
        decisions
    }
}

/// The search for the paths between a first and a last one. A state is a node with two flags, which say whether the
/// way to it has so far followed the first path, and the last.
struct Between<'a> {
    diagram: &'a Diagram,
    ends: [FxHashMap<u32, bool>; 2],
}

const FOLLOWS: [u64; 2] = [1 << 32, 1 << 33];

fn follow(edge: Edge, flags: u64, state: &mut [u64]) -> Step {
    state[0] = u64::from(edge.to) | flags;
    match edge.to {
        DEAD => Step::Dead,
        DONE => Step::Done,
        _ => Step::Rise(edge.rise),
    }
}

impl Space for Between<'_> {
    fn words(&self) -> usize {
        1
    }

    fn start(&mut self, state: &mut [u64]) -> Result<Step> {
        Ok(follow(self.diagram.root, FOLLOWS[0] | FOLLOWS[1], state))
    }

    fn label(&self, state: &[u64]) -> u32 {
        self.diagram.nodes[state[0] as u32 as usize].label
    }

    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step> {
        let (at, mut flags) = (state[0] as u32, 0);
        // Paths that remove come before those that keep. So to remove where the first path keeps leaves the range, and
        // so does keeping where the last path removes.
        for ((decisions, flag), outward) in self.ends.iter().zip(FOLLOWS).zip([true, false]) {
            match decisions.get(&at).filter(|_| state[0] & flag != 0) {
                Some(&decision) if decision == remove => flags |= flag,
                Some(_) if remove == outward => return Ok(Step::Dead),
                _ => {}
            }
        }
        let node = self.diagram.nodes[at as usize];
        Ok(follow(if remove { node.remove } else { node.keep }, flags, state))
    }
}
