//! Sorts the paths of a diagram by their numbers of removals in each degree, which settle the Hilbert function.
//!
//! The paths that agree up to some degree are followed together, as the list of the nodes that they have reached. So the
//! work is in proportion to the number of Hilbert functions, and not to that of the ideals. On top of that, the paths through
//! one degree are listed once for each node that is reached.

use std::ops::Range;
use std::sync::Arc;

use super::graph::{DEAD, DONE, Diagram, Edge};
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{poll, reserve_in};

/// The paths that have reached one node in one degree.
#[derive(Clone)]
struct Bundle {
    /// Their removals in the degree that they have just left.
    removed: u32,
    /// From degree 0, or in a list of exits from the degree of the node that is left.
    edge: Edge,
    paths: Int,
    /// The rank of the first ideal that begins with one of them.
    rank: Int,
}

pub(crate) struct HilbertClasses {
    diagram: Arc<Diagram>,
    /// Groups of bundles that agree so far, each of which starts at a place in `starts`. The last is next.
    waiting: Vec<Bundle>,
    starts: Vec<usize>,
    /// For the nodes met so far, the ways to leave their degree.
    exits: Vec<Bundle>,
    exits_of: Vec<Option<Range<usize>>>,
    moved: Vec<Bundle>,
}

impl HilbertClasses {
    pub(crate) fn new(diagram: Arc<Diagram>) -> Result<Self> {
        let mut exits_of = Vec::new();
        reserve_in(&mut exits_of, diagram.nodes.len())?;
        exits_of.resize(diagram.nodes.len(), None);
        let waiting = vec![Bundle { removed: 0, edge: diagram.root, paths: Int::ONE, rank: Int::ZERO }];
        let starts = Vec::from_iter((diagram.root.to != DEAD).then_some(0));
        Ok(Self { diagram, waiting, starts, exits: Vec::new(), exits_of, moved: Vec::new() })
    }

    pub(crate) fn diagram(&self) -> &Arc<Diagram> {
        &self.diagram
    }

    /// The rank of an ideal, and the number of ideals that it stands for. All those have its Hilbert function.
    pub(crate) fn next_class(&mut self) -> Result<Option<(Int, Int)>> {
        while let Some(start) = self.starts.pop() {
            if let [only] = &self.waiting[start..]
                && self.diagram.counts[only.edge.to as usize] == Int::ONE
            {
                return Ok(self.waiting.pop().map(|only| (only.rank, only.paths)));
            }
            self.leave_degree(start)?;
        }
        Ok(None)
    }

    /// Replaces the last group by one for each number of removals in its lowest degree.
    fn leave_degree(&mut self, start: usize) -> Result<()> {
        poll()?;
        let degree = self.waiting[start..].iter().map(|bundle| bundle.edge.rise).min();
        while self.waiting.len() > start
            && let Some(bundle) = self.waiting.pop()
        {
            if Some(bundle.edge.rise) != degree {
                self.moved.push(Bundle { removed: 0, ..bundle });
                continue;
            }
            let exits = self.exits(bundle.edge.to)?;
            reserve_in(&mut self.moved, exits.len())?;
            self.moved.extend(self.exits[exits].iter().map(|exit| Bundle {
                removed: exit.removed,
                edge: if exit.edge.to == DONE {
                    exit.edge
                } else {
                    Edge { rise: bundle.edge.rise + exit.edge.rise, ..exit.edge }
                },
                paths: &bundle.paths * &exit.paths,
                rank: &bundle.rank + &exit.rank,
            }));
        }
        merge(&mut self.moved);
        reserve_in(&mut self.waiting, self.moved.len())?;
        let mut last = None;
        for bundle in self.moved.drain(..) {
            // Paths that have ended are a group of their own.
            let group = Some((bundle.removed, bundle.edge.to == DONE));
            if std::mem::replace(&mut last, group) != group {
                self.starts.push(self.waiting.len());
            }
            self.waiting.push(bundle);
        }
        Ok(())
    }

    /// Where the ways stand by which paths from a node leave its degree, or end.
    fn exits(&mut self, from: u32) -> Result<Range<usize>> {
        if let Some(known) = &self.exits_of[from as usize] {
            return Ok(known.clone());
        }
        let Diagram { nodes, counts, legend, .. } = &*self.diagram;
        let (mut found, mut pending) = (Vec::new(), vec![(Edge::to(from), 0, Int::ZERO)]);
        while let Some((edge, removed, rank)) = pending.pop() {
            if edge.to == DEAD {
                continue;
            } else if edge.to == DONE || edge.rise > 0 {
                reserve_in(&mut found, 1)?;
                found.push(Bundle { removed, edge, paths: Int::ONE, rank });
                continue;
            }
            poll()?;
            let node = nodes[edge.to as usize];
            pending.push((node.keep, removed, &rank + &counts[node.remove.to as usize]));
            pending.push((node.remove, removed + legend.columns_of(node.label).len() as u32, rank));
        }
        merge(&mut found);
        let place = self.exits.len()..self.exits.len() + found.len();
        reserve_in(&mut self.exits, found.len())?;
        self.exits.append(&mut found);
        Ok(self.exits_of[from as usize].insert(place).clone())
    }
}

/// Sorts the bundles by their removals, and joins those that differ only in their past.
fn merge(bundles: &mut Vec<Bundle>) {
    let key = |bundle: &Bundle| (bundle.removed, bundle.edge.to, bundle.edge.rise);
    bundles.sort_unstable_by_key(key);
    bundles.dedup_by(|later, first| {
        let is_same = key(later) == key(first);
        if is_same {
            first.paths += &later.paths;
        }
        is_same
    });
}
