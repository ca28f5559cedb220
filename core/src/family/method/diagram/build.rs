//! Folds a search into a diagram, by remembering each state's result.

use std::sync::{Arc, OnceLock};

use super::graph::{DEAD, DONE, Diagram, Edge, Legend, Node};
use super::interner::Interner;
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{poll, reserve_in, task};

/// Where a decision leads.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Dead,
    Done,
    /// To the state that was written, this many degrees higher.
    Rise(u32),
}

/// A search whose states are rows of words. Equal states must have the same completions.
pub(super) trait Space {
    fn words(&self) -> usize;
    /// Writes the first state.
    fn start(&mut self, state: &mut [u64]) -> Result<Step>;
    /// What a state decides on.
    fn label(&self, state: &[u64]) -> u32;
    /// Turns `state` into the one after removing, or after keeping.
    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step>;
}

struct Frame {
    state: u32,
    /// Of the edge that led here.
    rise: u32,
    /// Known once the first branch is done.
    remove: Option<Edge>,
}

/// `None` if it takes more than `most` states.
pub(super) fn build(space: &mut impl Space, legend: &Arc<Legend>, most: usize) -> Result<Option<Diagram>> {
    let end = Node { remove: Edge::to(DEAD), keep: Edge::to(DEAD), label: 0 };
    let (mut nodes, mut counts) = (vec![end; 2], vec![Int::ZERO, Int::ONE]);
    let mut states = Interner::new(space.words());
    let mut results: Vec<Edge> = Vec::new();
    let mut stack: Vec<Frame> = Vec::new();
    let mut state = vec![0; space.words()];
    let mut progress = None;
    let mut step = space.start(&mut state)?;
    loop {
        let mut edge = match step {
            Step::Dead => Edge::to(DEAD),
            Step::Done => Edge::to(DONE),
            Step::Rise(rise) => match states.intern(&state)? {
                (id, false) => raised(results[id as usize], rise),
                (id, true) => {
                    if states.len() > most {
                        return Ok(None);
                    }
                    if id % 4096 == 4095 {
                        poll()?;
                        progress.get_or_insert_with(|| task("states")).advance(4096);
                    }
                    reserve_in(&mut results, 1)?;
                    results.push(Edge::to(DEAD));
                    reserve_in(&mut stack, 1)?;
                    stack.push(Frame { state: id, rise, remove: None });
                    step = space.decide(&mut state, true)?;
                    continue;
                }
            },
        };
        step = loop {
            let Some(frame) = stack.last_mut() else {
                return Ok(Some(Diagram {
                    legend: legend.clone(),
                    nodes,
                    counts,
                    root: edge,
                    strides: OnceLock::new(),
                }));
            };
            let Some(remove) = frame.remove else {
                frame.remove = Some(edge);
                state.copy_from_slice(states.row(frame.state));
                break space.decide(&mut state, false)?;
            };
            if remove.to != DEAD {
                let count = &counts[remove.to as usize] + &counts[edge.to as usize];
                reserve_in(&mut nodes, 1)?;
                reserve_in(&mut counts, 1)?;
                nodes.push(Node { remove, keep: edge, label: space.label(states.row(frame.state)) });
                counts.push(count);
                edge = Edge::to(nodes.len() as u32 - 1);
            }
            results[frame.state as usize] = edge;
            edge = raised(edge, frame.rise);
            stack.pop();
        };
    }
}

/// An edge to the end never rises, so a path that takes it stays in the degree of its last decision.
fn raised(edge: Edge, rise: u32) -> Edge {
    Edge { to: edge.to, rise: if edge.to == DONE { 0 } else { edge.rise + rise } }
}
