//! Collapses a simplicial complex that is given by its minimal non-faces, the *edges*.
//!
//! A decision tree asks of one vertex after another whether a face has it. It stops at a leaf where some undecided
//! vertex lies in no remaining edge: that *apex* pairs off all the faces of the leaf. A leaf with no undecided vertex
//! holds one face, which is *critical*. The pairs are an acyclic matching, so by discrete Morse theory the critical
//! faces span a chain complex with the same homology, over the integers and so over every field.
//!
//! Leaves are numbered with the answer "no" before "yes". Taking a decided vertex out of a face therefore leads to an
//! earlier leaf, which is why boundaries can be pushed down to critical faces in one sweep.

use std::collections::BinaryHeap;

use super::rank::SparseRow;
use crate::bits::FixedSet;
use crate::error::Result;
use crate::ideal::allowance::Allowance;
use crate::number::Int;
use crate::runtime::{deeper, poll, reserve, reserve_in};

#[derive(Clone, Copy)]
enum Node<S> {
    /// The faces without the vertex go on at the next node, and those with it at the node `with`.
    Question {
        vertex: usize,
        with: usize,
    },
    /// `chosen` holds the vertices that the questions on the way here found in the face.
    Paired {
        apex: usize,
        chosen: S,
    },
    Critical(S),
}

pub(super) struct Matching<'a, S> {
    allowance: &'a Allowance,
    nodes: Vec<Node<S>>,
    /// The edges at each node on the way to the one being built, one list after another.
    edges: Vec<S>,
    /// The number of edges at each vertex.
    degrees: Vec<u32>,
}

impl<'a, S: FixedSet> Matching<'a, S> {
    pub(super) fn new(allowance: &'a Allowance) -> Self {
        Self { allowance, nodes: Vec::new(), edges: Vec::new(), degrees: vec![0; 8 * size_of::<S>()] }
    }

    /// No edge may be empty or contain another.
    pub(super) fn rebuild(&mut self, vertices: S, edges: &[S]) -> Result<()> {
        self.nodes.clear();
        self.edges.clear();
        reserve_in(&mut self.edges, edges.len())?;
        // A vertex that is an edge by itself is in no face.
        let mut undecided = vertices;
        for &edge in edges {
            if edge.is_single() {
                undecided = undecided.difference(edge);
            } else {
                self.edges.push(edge);
            }
        }
        self.grow(undecided, S::EMPTY, 0)
    }

    /// Builds the tree for the edges from `first` on, which it uses up. Each has at least two vertices.
    fn grow(&mut self, undecided: S, chosen: S, first: usize) -> Result<()> {
        reserve_in(&mut self.nodes, 1)?;
        let (node, end) = (self.nodes.len(), self.edges.len());
        self.allowance.spend((end - first + 1) * size_of::<S>() / 8)?;
        let covered = self.edges[first..].iter().fold(S::EMPTY, |covered, &edge| covered.union(edge));
        if let Some(apex) = undecided.difference(covered).pop() {
            self.nodes.push(Node::Paired { apex, chosen });
            return Ok(());
        } else if undecided.is_empty() {
            self.nodes.push(Node::Critical(chosen));
            return Ok(());
        } else if node % 64 == 63 {
            poll()?;
        }
        let vertex = self.best_question(undecided, first);
        let (asked, rest) = (S::single(vertex), undecided.difference(S::single(vertex)));
        self.nodes.push(Node::Question { vertex, with: 0 });

        // The edges at the vertex go to the front, and the others are copied for the answer "no".
        reserve_in(&mut self.edges, end - first)?;
        let mut others = first;
        for i in first..end {
            let at_vertex = self.edges[i].contains(vertex);
            self.edges.swap(others, i);
            others += usize::from(at_vertex);
        }
        self.edges.extend_from_within(others..end);
        deeper(|| self.grow(rest, chosen, end))?;
        self.edges.truncate(end);

        self.nodes[node] = Node::Question { vertex, with: self.nodes.len() };
        let excluded = self.link(asked, first, others);
        deeper(|| self.grow(rest.difference(excluded), chosen.union(asked), first))
    }

    /// A neighbour of a vertex that lies in few edges, so that this vertex soon becomes an apex.
    fn best_question(&mut self, undecided: S, first: usize) -> usize {
        let (edges, degrees) = (&self.edges[first..], &mut self.degrees);
        undecided.elements().for_each(|vertex| degrees[vertex] = 0);
        edges.iter().for_each(|edge| edge.elements().for_each(|vertex| degrees[vertex] += 1));
        let rarest = undecided.elements().min_by_key(|&vertex| degrees[vertex]).unwrap_or(0);
        let (mut in_some, mut in_all) = (S::EMPTY, undecided);
        for edge in edges.iter().filter(|edge| edge.contains(rarest)) {
            let neighbours = edge.difference(S::single(rarest));
            (in_some, in_all) = (in_some.union(neighbours), in_all.intersection(neighbours));
        }
        let candidates = if in_all.is_empty() { in_some } else { in_all };
        candidates.elements().max_by_key(|&vertex| degrees[vertex]).unwrap_or(rarest)
    }

    /// Takes the asked vertex out of `edges[first..others]`, and drops the later edges that then contain one of
    /// those. Returns the vertices that are left alone in an edge, and drops those edges too.
    fn link(&mut self, asked: S, first: usize, others: usize) -> S {
        let (mut excluded, mut shrunk) = (S::EMPTY, first);
        for i in first..others {
            let edge = self.edges[i].difference(asked);
            if edge.is_single() {
                excluded = excluded.union(edge);
            } else {
                self.edges[shrunk] = edge;
                shrunk += 1;
            }
        }
        let mut end = shrunk;
        for i in others..self.edges.len() {
            let edge = self.edges[i];
            let is_minimal = edge.intersection(excluded).is_empty()
                & !self.edges[first..shrunk].iter().any(|smaller| smaller.is_subset(edge));
            self.edges[end] = edge;
            end += usize::from(is_minimal);
        }
        self.edges.truncate(end);
        excluded
    }

    /// The critical faces, each after the number of its leaf.
    fn critical(&self) -> impl DoubleEndedIterator<Item = (usize, S)> {
        self.nodes.iter().enumerate().filter_map(|(leaf, node)| match *node {
            Node::Critical(face) => Some((leaf, face)),
            Node::Question { .. } | Node::Paired { .. } => None,
        })
    }

    pub(super) fn critical_sizes(&self) -> impl Iterator<Item = usize> {
        self.critical().map(|(_, face)| face.len())
    }

    /// The boundary of each critical face of this size, over the leaves of the critical faces that are one smaller.
    pub(super) fn boundaries(&self, size: usize) -> impl Iterator<Item = Result<SparseRow>> {
        let first_target =
            self.critical().find(|(_, face)| face.len() + 1 == size).map_or(usize::MAX, |(leaf, _)| leaf);
        let sources = self.critical().filter(move |&(leaf, face)| face.len() == size && leaf > first_target);
        sources.map(move |(_, face)| self.boundary(face, first_target))
    }

    /// Follows the boundary of a critical face through the pairs, as far down as the leaf `first_target`.
    fn boundary(&self, critical: S, first_target: usize) -> Result<SparseRow> {
        let (mut chain, mut boundary) = (BinaryHeap::new(), SparseRow::new());
        self.add_facets(&mut chain, critical, critical, &Int::ONE, first_target);
        while let Some((leaf, face, mut coefficient)) = chain.pop() {
            while chain.peek().is_some_and(|next| (next.0, next.1) == (leaf, face)) {
                coefficient += &chain.pop().map_or(Int::ZERO, |next| next.2);
            }
            if coefficient.is_zero() {
                continue;
            }
            self.allowance.spend(4 * face.len())?;
            reserve(size_of_val(chain.as_slice()))?;
            if let Node::Paired { apex, chosen } = self.nodes[leaf] {
                // Subtracting a multiple of the boundary of the face's partner takes the face out of the chain.
                let partner = face.union(S::single(apex));
                let multiple = if is_odd_facet(partner, apex) { coefficient } else { -&coefficient };
                self.add_facets(&mut chain, partner, chosen, &multiple, first_target);
            } else {
                boundary.push((leaf, coefficient));
            }
        }
        Ok(boundary)
    }

    /// Adds the terms of `multiple` times the boundary of `face` that lack one of `removable`. A term that is the
    /// larger of a pair leads to no critical face, and is left out.
    fn add_facets(&self, chain: &mut Chain<S>, face: S, removable: S, multiple: &Int, first_target: usize) {
        for vertex in removable.elements() {
            let facet = face.difference(S::single(vertex));
            let leaf = self.leaf_of(facet);
            if leaf >= first_target && !matches!(self.nodes[leaf], Node::Paired { apex, .. } if facet.contains(apex)) {
                chain.push((leaf, facet, if is_odd_facet(face, vertex) { -multiple } else { multiple.clone() }));
            }
        }
    }

    fn leaf_of(&self, face: S) -> usize {
        let mut node = 0;
        while let Node::Question { vertex, with } = self.nodes[node] {
            node = if face.contains(vertex) { with } else { node + 1 };
        }
        node
    }
}

/// Faces with their leaves and coefficients, the latest leaf first. A face may come more than once.
type Chain<S> = BinaryHeap<(usize, S, Int)>;

/// Whether the facet without `vertex` has the sign -1 in the boundary of `face`.
fn is_odd_facet<S: FixedSet>(face: S, vertex: usize) -> bool {
    face.elements().take_while(|&other| other < vertex).count() % 2 == 1
}
