//! The ideals of a diagram in order, from any rank on.

use super::super::columns::{Columns, Scratch};
use super::super::member::{Member, Removal};
use super::graph::{DEAD, DONE, Diagram};
use crate::number::Int;

/// A node whose monomials are removed, with the degree there and the generators before it.
#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    degree: u32,
    generators: u64,
}

pub(in crate::family) struct Path<'a> {
    diagram: &'a Diagram,
    frames: Vec<Frame>,
    generators: u64,
    base_regularity: u64,
    tops: Vec<u32>,
    tops_are_current: bool,
}

impl<'a> Path<'a> {
    /// The ideal of this rank, which must be below the count.
    pub(in crate::family) fn new(diagram: &'a Diagram, mut rank: Int) -> Self {
        let columns = &diagram.legend.columns;
        let (mut frames, mut generators) = (Vec::new(), columns.seeds().len() as u64);
        let (mut at, mut degree) = (diagram.root.to, diagram.root.rise);
        while at > DONE {
            let node = diagram.nodes[at as usize];
            let before = &diagram.counts[node.remove.to as usize];
            let edge = if rank < *before {
                frames.push(Frame { node: at, degree, generators });
                generators += diagram.legend.labels[node.label as usize].gain;
                node.remove
            } else {
                rank -= before;
                node.keep
            };
            (at, degree) = (edge.to, degree + edge.rise);
        }
        Self {
            diagram,
            frames,
            generators,
            base_regularity: columns.base().top_degree(),
            tops: Vec::new(),
            tops_are_current: false,
        }
    }

    /// Moves to the next ideal, if there is one.
    #[inline]
    pub(in crate::family) fn advance(&mut self) {
        let (nodes, labels) = (&self.diagram.nodes, &self.diagram.legend.labels);
        self.tops_are_current = false;
        while let Some(Frame { node, mut degree, mut generators }) = self.frames.pop() {
            let mut edge = nodes[node as usize].keep;
            if edge.to != DEAD {
                while edge.to != DONE {
                    let node = &nodes[edge.to as usize];
                    degree += edge.rise;
                    self.frames.push(Frame { node: edge.to, degree, generators });
                    generators += labels[node.label as usize].gain;
                    edge = node.remove;
                }
                self.generators = generators;
                return;
            }
        }
    }

    #[inline]
    pub(in crate::family) fn member<'m>(&'m mut self, scratch: &'m mut Scratch) -> Member<'m> {
        let regularity = self.base_regularity.max(self.frames.last().map_or(0, |frame| u64::from(frame.degree) + 1));
        Member::new(regularity, self.generators, self, scratch)
    }
}

impl Removal for Path<'_> {
    fn tops(&mut self) -> (&Columns, &[u32]) {
        let legend = &*self.diagram.legend;
        if !std::mem::replace(&mut self.tops_are_current, true) {
            self.tops.clear();
            self.tops.extend(legend.columns.all().iter().map(|column| column.degree));
            for frame in &self.frames {
                let removed = legend.columns_of(self.diagram.nodes[frame.node as usize].label);
                removed.iter().for_each(|&v| self.tops[v as usize] = frame.degree + 1);
            }
        }
        (&legend.columns, &self.tops)
    }
}
