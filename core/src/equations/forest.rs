//! The linear parts of the relations, which choose the parameters and tell which relations a result depends on.
//!
//! The linear part of a relation says that two cells are equal, or that one is zero. So the relations are the edges of
//! a graph on the cells and zero. Each component without zero is a tangent direction, and one of its cells is a *root*,
//! which becomes a parameter. In a spanning forest, each other cell is given by the edge to its parent. The edges
//! outside the forest close cycles, and are the equations.

use super::table::{Cell, Table};
use crate::error::Result;
use crate::runtime::{poll, reserve};

/// In place of the index of a relation.
const NONE: u32 = u32::MAX;

pub(super) struct Forest {
    pub(super) roots: Vec<Cell>,
    /// For each cell, the relation that joins it to its parent.
    parents: Vec<u32>,
}

impl Forest {
    pub(super) fn new(table: &Table) -> Result<Self> {
        // One more cell stands for zero. Each has a list of the ends of edges that meet it, linked through `next`.
        let zero = table.is_allowed.len();
        reserve(zero.saturating_add(table.relations.len()).saturating_mul(16))?;
        let ends = |edge: u32| {
            let relation = &table.relations[edge as usize];
            [relation.upper as usize, relation.lower.map_or(zero, |cell| cell as usize)]
        };
        let (mut first, mut next) = (vec![NONE; zero + 1], vec![[NONE; 2]; table.relations.len()]);
        for edge in (0..table.relations.len() as u32).rev() {
            next[edge as usize] = ends(edge).map(|cell| std::mem::replace(&mut first[cell], edge));
        }
        let (mut forest, mut is_reached) =
            (Self { roots: Vec::new(), parents: vec![NONE; zero] }, vec![false; zero + 1]);
        // Roots in the last generators give far shorter polynomials than roots in the first, by factors up to a hundred.
        let candidates = table.basic.iter().rev().map(|&cell| cell as usize).filter(|&cell| table.is_allowed[cell]);
        let mut queue = std::collections::VecDeque::new();
        for root in std::iter::once(zero).chain(candidates) {
            if !std::mem::replace(&mut is_reached[root], true) {
                forest.roots.extend((root != zero).then_some(root as Cell));
                queue.push_back(root);
            }
            while let Some(cell) = queue.pop_front() {
                poll()?;
                let mut edge = first[cell];
                while edge != NONE {
                    let side = usize::from(ends(edge)[1] == cell);
                    let other = ends(edge)[1 - side];
                    if !std::mem::replace(&mut is_reached[other], true) {
                        forest.parents[other] = edge;
                        queue.push_back(other);
                    }
                    edge = next[edge as usize][side];
                }
            }
        }
        Ok(forest)
    }

    /// Under a term order, the relations that give the equations.
    pub(super) fn for_equations(&self, table: &Table) -> Result<Vec<u32>> {
        let is_parent = |cell: Option<Cell>, edge: u32| cell.is_some_and(|cell| self.parents[cell as usize] == edge);
        let outside = (0..)
            .zip(&table.relations)
            .filter(|&(edge, relation)| !is_parent(Some(relation.upper), edge) && !is_parent(relation.lower, edge));
        self.with_all_they_need(table, outside.map(|(edge, _)| edge).collect())
    }

    /// Under a term order, the relations that give the tails.
    pub(super) fn for_tails(&self, table: &Table) -> Result<Vec<u32>> {
        let parents = self.parents[..table.tail_cells()].iter().copied();
        self.with_all_they_need(table, parents.filter(|&edge| edge != NONE).collect())
    }

    fn with_all_they_need(&self, table: &Table, mut edges: Vec<u32>) -> Result<Vec<u32>> {
        let mut is_taken = vec![false; table.relations.len()];
        edges.iter().for_each(|&edge| is_taken[edge as usize] = true);
        let mut done = 0;
        while let Some(&edge) = edges.get(done) {
            poll()?;
            let relation = &table.relations[edge as usize];
            let factors = table.products(relation, 0).filter(|[_, cell]| table.is_allowed[*cell as usize]).flatten();
            let parents = factors.chain([relation.upper]).chain(relation.lower).map(|cell| self.parents[cell as usize]);
            edges
                .extend(parents.filter(|&edge| edge != NONE && !std::mem::replace(&mut is_taken[edge as usize], true)));
            done += 1;
        }
        Ok(edges)
    }
}
