//! The ideals of a diagram in order, from any rank on.

use super::graph::{DEAD, DONE, Diagram, Edge, Stride};
use crate::family::columns::Columns;
use crate::family::read::member::{Member, Removal, Scratch};
use crate::number::Int;

/// A node on a path, with its degree and the number of generators that the ideal has when the path gets there.
#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    degree: u32,
    generators: u64,
}

/// A position among the ideals of a diagram. Its frames are the nodes at which the path removes.
pub(crate) struct Path<'a> {
    diagram: &'a Diagram,
    strides: &'a [Stride],
    frames: Vec<Frame>,
    /// The node from which only one path goes on. It is not followed unless the ideal is built.
    tail: Frame,
    base_degree: u32,
    is_stable: bool,
    tops: Vec<u32>,
    /// The frames whose removals `tops` holds, and how many of them are still on the path.
    applied: Vec<Frame>,
    kept: usize,
}

impl<'a> Path<'a> {
    /// The ideal of this rank, which must be below the count.
    pub(crate) fn new(diagram: &'a Diagram, mut rank: Int) -> Self {
        let (columns, strides, mut frames) = (&diagram.legend.columns, diagram.strides(), Vec::new());
        let mut at = Frame { node: diagram.root.to, degree: diagram.root.rise, generators: columns.base_generators() };
        while strides[at.node as usize].tail.is_none() {
            let (edge, removes) = diagram.toward(at.node, &mut rank);
            frames.extend(removes.then_some(at));
            at = at.along(edge, if removes { strides[at.node as usize].gain } else { 0 });
        }
        let (base_degree, is_stable) = (columns.top_degree(), columns.base().setting().rule.is_stable());
        Self {
            diagram,
            strides,
            frames,
            tail: at,
            base_degree,
            is_stable,
            tops: Vec::new(),
            applied: Vec::new(),
            kept: 0,
        }
    }

    /// Moves to the next ideal, if there is one.
    #[inline]
    pub(crate) fn advance(&mut self) {
        let nodes = &self.diagram.nodes;
        while let Some(frame) = self.frames.pop() {
            let keep = nodes[frame.node as usize].keep;
            if keep.to != DEAD {
                self.kept = self.kept.min(self.frames.len());
                self.tail = frame.along(keep, 0);
                while let Stride { gain, tail: None } = self.strides[self.tail.node as usize] {
                    self.frames.push(self.tail);
                    self.tail = self.tail.along(nodes[self.tail.node as usize].remove, gain);
                }
                return;
            }
        }
    }

    #[inline]
    pub(crate) fn member<'m>(&'m mut self, scratch: &'m mut Scratch) -> Member<'m> {
        let Stride { gain, tail } = self.strides[self.tail.node as usize];
        let top = match self.tail.node {
            DONE => self.frames.last().map_or(0, |last| last.degree + 1),
            _ => self.tail.degree + tail.unwrap_or(0),
        };
        Member::new(self.base_degree.max(top), self.tail.generators + gain, self.is_stable, self, scratch)
    }
}

impl Frame {
    #[inline]
    fn along(self, edge: Edge, gain: u64) -> Self {
        Self { node: edge.to, degree: self.degree + edge.rise, generators: self.generators + gain }
    }
}

impl Removal for Path<'_> {
    fn knows_regularity(&self) -> bool {
        self.diagram.legend.columns.base().setting().knows_regularity()
    }

    /// Only the part of the path that has changed is redone.
    fn tops(&mut self) -> (&Columns, &[u32]) {
        let (legend, nodes) = (&*self.diagram.legend, &self.diagram.nodes);
        if self.tops.is_empty() {
            self.tops.extend(legend.columns.all().iter().map(|column| column.degree));
        }
        let Self { tops, applied, .. } = self;
        let mut set = |frame: Frame, top: u32| {
            for &v in legend.columns_of(nodes[frame.node as usize].label) {
                tops[v as usize] = top;
            }
        };
        for &frame in applied[self.kept..].iter().rev() {
            set(frame, frame.degree);
        }
        applied.truncate(self.kept);
        for &frame in &self.frames[self.kept..] {
            set(frame, frame.degree + 1);
            applied.push(frame);
        }
        let mut frame = self.tail;
        while frame.node != DONE {
            set(frame, frame.degree + 1);
            applied.push(frame);
            frame = frame.along(nodes[frame.node as usize].remove, 0);
        }
        self.kept = self.frames.len();
        (&legend.columns, &self.tops)
    }
}
