//! Finds a basis of the maps, one connected component of the graph at a time.
//!
//! In the weight a, a vertex g is *present* if g x^a is a monomial outside its ideal, and an edge is *active* if the
//! lcm of its ends times x^a is outside the ideal of the edge. An active edge makes the coefficients at its two ends
//! equal, or makes one zero if the other end is absent. So the components that reach no absent vertex are a basis.
//!
//! Each is counted at its first vertex. A search starts from every generator and target, and gives up when it meets an
//! earlier or an absent vertex. Most end at once, on a look at the variables that divide or kill the target.

use super::super::shared::{Basis, refill};
use super::graph::{Edge, Graph, Variables};
use super::targets::Targets;
use crate::error::Result;
use crate::runtime::{poll, reserve_in};

#[derive(Default)]
pub(super) struct Search {
    weight: Vec<i64>,
    /// For each vertex, the number of the last search that reached it.
    reached: Vec<u64>,
    searches: u64,
    pending: Vec<usize>,
}

impl Search {
    /// Gets ready for another graph.
    pub(super) fn reset(&mut self, graph: &Graph, width: usize) -> Result<()> {
        refill(&mut self.weight, width, 0)?;
        refill(&mut self.reached, graph.degrees.len(), 0)
    }

    /// Adds the components whose first vertex is `start`, and is sent to one of the targets.
    pub(super) fn collect(
        &mut self,
        graph: &Graph,
        start: usize,
        inverted: Option<usize>,
        targets: &Targets,
        basis: &mut Basis,
    ) -> Result<()> {
        let (degree, edges, width) = (graph.degrees[start], graph.edges(start), self.weight.len());
        for (number, target) in targets.all.iter().enumerate() {
            let mut maybe_active = edges.iter().filter(|edge| edge.cofactor & target.killed_by == 0).peekable();
            let is_alone = maybe_active.peek().is_none();
            let is_fatal = |edge: &Edge| edge.is_step && (edge.to < start || edge.far_cofactor & !target.support != 0);
            if degree < target.least_degree || maybe_active.any(is_fatal) {
                continue;
            }
            if !is_alone || basis.weights.is_some() {
                self.set_weight(graph.row(start), &targets.rows[number * width..][..width], inverted);
            }
            if is_alone || self.is_first(graph, start, target.killed_by)? {
                basis.dimension += 1;
                if let Some(weights) = &mut basis.weights {
                    reserve_in(weights, width)?;
                    weights.extend_from_slice(&self.weight);
                }
            }
        }
        Ok(())
    }

    /// On a chart, the weight has degree 0.
    #[inline(always)]
    fn set_weight(&mut self, generator: &[i64], target: &[u32], inverted: Option<usize>) {
        let mut degree = 0i64;
        for ((weight, &from), &to) in self.weight.iter_mut().zip(generator).zip(target) {
            *weight = i64::from(to).wrapping_sub(from);
            degree = degree.wrapping_add(*weight);
        }
        if let Some(inverted) = inverted {
            self.weight[inverted] -= degree;
        }
    }

    /// Whether the component of `start` has no earlier and no absent vertex.
    fn is_first(&mut self, graph: &Graph, start: usize, mut killed_by: Variables) -> Result<bool> {
        self.searches += 1;
        if self.searches.is_multiple_of(256) {
            poll()?;
        }
        self.reached[start] = self.searches;
        self.pending.clear();
        let mut vertex = start;
        loop {
            let near = graph.row(vertex);
            for edge in graph.edges(vertex) {
                if edge.cofactor & killed_by != 0 || self.reached[edge.to] == self.searches {
                    continue;
                }
                // No sum here overflows, and unchecked ones are much faster.
                let far = graph.row(edge.to).iter().zip(&self.weight);
                let lcm = far.clone().zip(near).map(|((far, weight), near)| far.max(near).wrapping_add(*weight));
                if graph.ideals[edge.part].first(lcm).is_some() {
                    continue;
                }
                if edge.to < start || far.fold(0, |signs, (far, weight)| signs | far.wrapping_add(*weight)) < 0 {
                    return Ok(false);
                }
                self.reached[edge.to] = self.searches;
                self.pending.push(edge.to);
            }
            let Some(next) = self.pending.pop() else { return Ok(true) };
            (vertex, killed_by) = (next, 0);
        }
    }
}
