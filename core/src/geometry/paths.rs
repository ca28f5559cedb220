//! Shortest paths in an undirected graph.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::ControlFlow;

use crate::error::{Error, Result, domain};
use crate::runtime::{in_order, poll, reserve_in, task};

/// An undirected graph on the vertices 0, 1, ..., arranged for breadth-first search.
#[derive(Clone, Debug)]
pub struct Paths {
    /// Where the neighbours of each vertex start, and where the last end.
    starts: Vec<usize>,
    neighbors: Vec<usize>,
}

impl Paths {
    /// Every edge must end at vertices below `vertices`.
    pub fn new(vertices: usize, edges: &[[usize; 2]]) -> Result<Self> {
        let mut starts = Vec::new();
        reserve_in(&mut starts, vertices.saturating_add(1))?;
        starts.resize(vertices + 1, 0);
        for &end in edges.as_flattened() {
            if end >= vertices {
                return domain(format!("an edge ends at {end}, and there are only {vertices} vertices"));
            }
            starts[end] += 1;
        }
        (0..vertices).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut neighbors = Vec::new();
        reserve_in(&mut neighbors, 2 * edges.len())?;
        neighbors.resize(2 * edges.len(), 0);
        for &[a, b] in edges {
            for (own, other) in [(a, b), (b, a)] {
                starts[own] -= 1;
                neighbors[starts[own]] = other;
            }
        }
        Ok(Self { starts, neighbors })
    }

    fn vertices(&self) -> usize {
        self.starts.len() - 1
    }

    fn neighbors(&self, vertex: usize) -> &[usize] {
        &self.neighbors[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// The number of edges on a shortest path from one vertex to each, where there is a path.
    pub fn distances(&self, from: usize) -> Result<Vec<Option<usize>>> {
        let mut distances = vec![None; self.vertices()];
        let Some(own) = distances.get_mut(from) else { return domain(format!("there is no vertex {from}")) };
        *own = Some(0);
        let (mut ring, mut distance) = (vec![from], 0);
        while !ring.is_empty() {
            poll()?;
            distance += 1;
            for vertex in std::mem::take(&mut ring) {
                for &other in self.neighbors(vertex) {
                    if distances[other].is_none() {
                        distances[other] = Some(distance);
                        ring.push(other);
                    }
                }
            }
        }
        Ok(distances)
    }

    /// The greatest distance between two vertices. The graph must be connected.
    ///
    /// Two vertices within k of a centre are within 2k of each other. So the searches start from the vertices that
    /// are farthest from it, and stop once no pair of the others can be farther apart than one already found.
    pub fn diameter(&self) -> Result<usize> {
        let (from_centre, known) = self.centre()?;
        let mut order: Vec<usize> = (0..self.vertices()).collect();
        order.sort_by_key(|&vertex| Reverse(from_centre[vertex]));
        let (diameter, progress) = (Cell::new(known), task("vertices"));
        let mut batches = order.chunks(u64::BITS as usize);
        in_order(
            || Ok(batches.next().filter(|batch| 2 * from_centre[batch[0]] > diameter.get())),
            |batch| self.farthest_from(batch).inspect(|_| progress.advance(batch.len() as u64)),
            |farthest| {
                diameter.set(diameter.get().max(farthest?));
                Ok::<_, Error>(ControlFlow::Continue(()))
            },
        )?;
        Ok(diameter.get())
    }

    /// The distances from a vertex near the middle, and the greatest distance met on the way to it.
    fn centre(&self) -> Result<(Vec<usize>, usize)> {
        const ROUNDS: usize = 4;
        if self.vertices() == 0 {
            return domain("a graph without vertices has no diameter");
        }
        let search = |from: usize| match self.distances(from)?.into_iter().collect::<Option<Vec<usize>>>() {
            Some(distances) => Ok(distances),
            None => domain("the graph is not connected, so its diameter is infinite"),
        };
        let mut from_centre = search(0)?;
        // For each vertex, the greatest distance to one of the remote vertices tried so far.
        let mut reach = vec![0; self.vertices()];
        for _ in 0..ROUNDS {
            let remote = (0..self.vertices()).max_by_key(|&vertex| from_centre[vertex]).unwrap_or(0);
            reach.iter_mut().zip(search(remote)?).for_each(|(reach, distance)| *reach = distance.max(*reach));
            from_centre = search((0..self.vertices()).min_by_key(|&vertex| reach[vertex]).unwrap_or(0))?;
        }
        Ok((from_centre, reach.into_iter().max().unwrap_or(0)))
    }

    /// The greatest distance from any of up to 64 vertices. Their searches run together, with one bit each.
    fn farthest_from(&self, sources: &[usize]) -> Result<usize> {
        let everyone = u64::MAX >> (u64::BITS as usize - sources.len());
        let mut reached = vec![0u64; self.vertices()];
        sources.iter().enumerate().for_each(|(bit, &source)| reached[source] = 1 << bit);
        let (mut before, mut steps) = (reached.clone(), 0);
        while reached.iter().any(|&searches| searches != everyone) {
            poll()?;
            before.copy_from_slice(&reached);
            for (vertex, searches) in reached.iter_mut().enumerate().filter(|(_, searches)| **searches != everyone) {
                *searches = self.neighbors(vertex).iter().fold(*searches, |all, &other| all | before[other]);
            }
            steps += 1;
        }
        Ok(steps)
    }
}
