//! Turns a search into a diagram, by remembering each state's result.
//!
//! Where it can, the search goes *layer* by layer: first through all states that have made no removal, then through
//! those that have made one, and so on. The table of one layer stays in the processor's cache, and is all that has to
//! be remembered. Each layer hands the states that its removals lead to over to the next, in batches, so the threads
//! can work on consecutive layers at once. Once the last layer is searched, the paths are counted from there backwards.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::graph::{DEAD, DONE, Diagram, Edge, Legend, Node};
use super::interner::Interner;
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{Task, each_mut, memory_error, poll, reserve_in, task, threads};

/// A layer with this many states takes about a millisecond, which pays for waking the other threads.
const LARGE_LAYER: usize = 1 << 13;

/// The states that are handed over at once, and that are searched between two looks at the budget.
const BATCH: usize = 1 << 10;

/// The numbers of nodes start after [`DEAD`] and [`DONE`].
const FIRST: u32 = 2;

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

/// A layer that has been searched. Its nodes may yet turn out to have no paths.
#[derive(Default)]
struct Layer {
    depth: usize,
    /// Each comes after those of this layer that it leads to. In a layered search, an edge that removes leads to an
    /// entry of the next layer.
    nodes: Vec<Node>,
    /// For each state that was handed to this layer, its node.
    entries: Vec<Edge>,
}

/// What the threads of one search share.
struct Shared {
    /// The first layer that no thread has taken, and where its states arrive.
    untaken: Mutex<(usize, Receiver<Vec<u64>>)>,
    states: AtomicUsize,
    most: usize,
    /// Otherwise the whole search is one layer.
    is_layered: bool,
    progress: OnceLock<Task>,
}

/// A state whose branches are being searched.
struct Frame {
    state: u32,
    /// Of the edge that led here.
    rise: u32,
    /// Known once the first branch is done.
    remove: Option<Edge>,
}

/// One thread's part of a search.
struct Searcher<'a, S> {
    space: &'a mut S,
    shared: &'a Shared,
    /// The states of the layer in hand, and the node of each.
    states: Interner<u64>,
    results: Vec<Edge>,
    stack: Vec<Frame>,
    /// The states for the next layer that are not yet sent, and the number of all so far.
    outgoing: Vec<u64>,
    handed_over: u32,
    layers: Vec<Layer>,
}

/// `None` if it takes more than `most` states.
pub(super) fn build(space: &mut impl Space, legend: &Arc<Legend>, most: usize) -> Result<Option<Diagram>> {
    let (shared, root) = Shared::start(space, most, false)?;
    let mut searcher = Searcher::new(space, &shared);
    searcher.take_layer()?;
    let layers = std::mem::take(&mut searcher.layers);
    drop(searcher);
    shared.diagram(layers, root, legend)
}

/// The same, faster and on all threads, if all paths to one state take equally many edges that remove.
pub(super) fn build_in_layers<S: Space + Clone + Send>(
    space: &mut S,
    legend: &Arc<Legend>,
    most: usize,
) -> Result<Option<Diagram>> {
    let (shared, root) = Shared::start(space, most, true)?;
    let mut copies;
    let mut searchers = vec![Searcher::new(space, &shared)];
    while searchers[0].take_layer()? {
        if searchers[0].states.len() >= LARGE_LAYER {
            copies = vec![searchers[0].space.clone(); threads() - 1];
            searchers.extend(copies.iter_mut().map(|space| Searcher::new(space, &shared)));
            each_mut(&mut searchers, |searcher| {
                while searcher.take_layer()? {}
                Ok(())
            })?;
            break;
        }
    }
    let mut layers: Vec<Layer> = searchers.into_iter().flat_map(|searcher| searcher.layers).collect();
    layers.sort_unstable_by_key(|layer| layer.depth);
    shared.diagram(layers, root, legend)
}

impl Shared {
    /// A search whose first layer waits for a thread, and the edge to the first entry of that layer.
    fn start(space: &mut impl Space, most: usize, is_layered: bool) -> Result<(Self, Edge)> {
        let (mut state, (sender, receiver)) = (vec![0; space.words()], channel());
        let root = match space.start(&mut state)? {
            Step::Dead => Edge::to(DEAD),
            Step::Done => Edge::to(DONE),
            Step::Rise(rise) => {
                send(&sender, state);
                Edge { to: FIRST, rise }
            }
        };
        let untaken = Mutex::new((0, receiver));
        Ok((Self { untaken, states: 0.into(), most, is_layered, progress: OnceLock::new() }, root))
    }

    fn diagram(&self, layers: Vec<Layer>, root: Edge, legend: &Arc<Legend>) -> Result<Option<Diagram>> {
        (self.states.load(Relaxed) <= self.most).then(|| count_paths(layers, self.is_layered, root, legend)).transpose()
    }
}

/// Nobody listens once the next layer has failed, and its error then ends the search.
fn send(sender: &Sender<Vec<u64>>, states: Vec<u64>) {
    drop(sender.send(states));
}

impl<'a, S: Space> Searcher<'a, S> {
    fn new(space: &'a mut S, shared: &'a Shared) -> Self {
        let (states, results, stack) = (Interner::new(space.words()), Vec::new(), Vec::new());
        Self { space, shared, states, results, stack, outgoing: Vec::new(), handed_over: 0, layers: Vec::new() }
    }

    /// Searches the first layer that no thread has taken, and tells whether there may be more.
    fn take_layer(&mut self) -> Result<bool> {
        let (sender, receiver) = channel();
        let (depth, incoming) = {
            let mut untaken = self.shared.untaken.lock().unwrap_or_else(PoisonError::into_inner);
            let following = (untaken.0 + 1, receiver);
            std::mem::replace(&mut *untaken, following)
        };
        let (mut layer, words) = (Layer { depth, ..Layer::default() }, self.space.words());
        self.states.clear();
        self.results.clear();
        self.handed_over = 0;
        for mut batch in incoming {
            reserve_in(&mut layer.entries, batch.len() / words)?;
            for state in batch.chunks_exact_mut(words) {
                let Some(entry) = self.search(state, &mut layer.nodes)? else { return Ok(false) };
                layer.entries.push(entry);
                if self.outgoing.len() >= BATCH * words {
                    send(&sender, std::mem::replace(&mut self.outgoing, Vec::with_capacity((BATCH + 64) * words)));
                }
            }
        }
        send(&sender, std::mem::take(&mut self.outgoing));
        reserve_in(&mut self.layers, 1)?;
        self.layers.push(layer);
        Ok(self.report(self.states.len() % BATCH)? && self.handed_over > 0)
    }

    /// Counts new states, and tells whether the search may go on.
    fn report(&self, states: usize) -> Result<bool> {
        let total = self.shared.states.fetch_add(states, Relaxed) + states;
        if total >= BATCH {
            poll()?;
            self.shared.progress.get_or_init(|| task("states")).advance(states as u64);
        }
        Ok(total <= self.shared.most)
    }

    /// The node of a state, after a depth-first search of all that it leads to in its layer. `None` if there are too
    /// many states.
    #[inline]
    fn search(&mut self, state: &mut [u64], nodes: &mut Vec<Node>) -> Result<Option<Edge>> {
        let mut step = Step::Rise(0);
        loop {
            let mut edge = match step {
                Step::Dead => Edge::to(DEAD),
                Step::Done => Edge::to(DONE),
                Step::Rise(rise) => match self.states.intern(state)? {
                    (id, false) => raised(self.results[id as usize], rise),
                    (id, true) => {
                        if self.states.len().is_multiple_of(BATCH) && !self.report(BATCH)? {
                            return Ok(None);
                        }
                        reserve_in(&mut self.results, 1)?;
                        self.results.push(Edge::to(DEAD));
                        reserve_in(&mut self.stack, 1)?;
                        self.stack.push(Frame { state: id, rise, remove: None });
                        step = self.space.decide(state, true)?;
                        let (Step::Rise(rise), true) = (step, self.shared.is_layered) else { continue };
                        self.outgoing.extend_from_slice(state);
                        self.handed_over += 1;
                        Edge { to: FIRST + self.handed_over - 1, rise }
                    }
                },
            };
            step = loop {
                let Some(frame) = self.stack.last_mut() else { return Ok(Some(edge)) };
                let Some(remove) = frame.remove else {
                    frame.remove = Some(edge);
                    state.copy_from_slice(self.states.row(frame.state));
                    break self.space.decide(state, false)?;
                };
                if remove.to != DEAD {
                    reserve_in(nodes, 1)?;
                    nodes.push(Node { remove, keep: edge, label: self.space.label(self.states.row(frame.state)) });
                    edge = Edge::to(FIRST + nodes.len() as u32 - 1);
                }
                self.results[frame.state as usize] = edge;
                edge = raised(edge, frame.rise);
                self.stack.pop();
            };
        }
    }
}

/// Joins the layers from the last one backwards, and leaves out the nodes whose removal leads to no ideal.
fn count_paths(mut layers: Vec<Layer>, is_layered: bool, root: Edge, legend: &Arc<Legend>) -> Result<Diagram> {
    let end = Node { remove: Edge::to(DEAD), keep: Edge::to(DEAD), label: 0 };
    let (mut nodes, mut counts) = (vec![end; 2], vec![Int::ZERO, Int::ONE]);
    // What has become of the nodes of this layer, and of the entries of the one after it.
    let (mut own, mut entries): (Vec<Edge>, Vec<Edge>) = (Vec::new(), Vec::new());
    let resolved = |edge: Edge, known: &[Edge]| match edge.to.checked_sub(FIRST) {
        Some(place) => raised(known[place as usize], edge.rise),
        None => edge,
    };
    while let Some(layer) = layers.pop() {
        own.clear();
        i32::try_from(nodes.len() + layer.nodes.len()).map_err(|_| memory_error())?;
        reserve_in(&mut own, layer.nodes.len())?;
        reserve_in(&mut nodes, layer.nodes.len())?;
        reserve_in(&mut counts, layer.nodes.len())?;
        for node in &layer.nodes {
            let remove = resolved(node.remove, if is_layered { &entries } else { &own });
            let keep = resolved(node.keep, &own);
            if remove.to == DEAD {
                own.push(keep);
                continue;
            }
            if nodes.len().is_multiple_of(BATCH) {
                poll()?;
            }
            own.push(Edge::to(nodes.len() as u32));
            counts.push(&counts[remove.to as usize] + &counts[keep.to as usize]);
            nodes.push(Node { remove, keep, label: node.label });
        }
        entries = layer.entries;
        entries.iter_mut().for_each(|entry| *entry = resolved(*entry, &own));
    }
    Ok(Diagram { legend: legend.clone(), nodes, counts, root: resolved(root, &entries), strides: OnceLock::new() })
}

/// An edge to the end never rises, so a path that takes it stays in the degree of its last decision.
#[inline]
fn raised(edge: Edge, rise: u32) -> Edge {
    Edge { to: edge.to, rise: if edge.to == DONE { 0 } else { edge.rise + rise } }
}
