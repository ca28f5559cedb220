//! The generators of one or more ideals, joined wherever the images of two of them must agree.
//!
//! A *part* of the graph is one ideal: a member of a chain, or the ideal on a chart, where one variable is inverted. Its
//! vertices are its minimal generators, and its edges are syzygies that generate all others. An edge between two parts
//! says that their maps agree.

use std::ops::Range;

use super::divisors::{Divisors, INFINITE, refill};
use crate::error::Result;
use crate::exponents::degree;
use crate::runtime::{poll, reserve_in};

/// A set of variables that may leave out some: it has no room for those past the 64th.
pub(super) type Variables = u64;

#[inline(always)]
pub(super) fn variables(members: impl DoubleEndedIterator<Item = bool>) -> Variables {
    members.rfold(0, |set, is_member| set << 1 | u64::from(is_member))
}

pub(super) struct Part {
    pub(super) vertices: Range<usize>,
    pub(super) inverted: Option<usize>,
}

pub(super) struct Vertex {
    /// That of the generator, before any variable was inverted.
    pub(super) degree: u64,
    /// The variables that multiply it to its lcm with an earlier neighbour in its part.
    pub(super) leading_back: Variables,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) to: usize,
    /// The two images are compared modulo the ideal of this part.
    pub(super) part: usize,
    /// The variables in the lcm of the two ends, divided by the near end.
    pub(super) cofactor: Variables,
}

#[derive(Default)]
pub(super) struct Graph {
    width: usize,
    pub(super) parts: Vec<Part>,
    /// The ideal of each part. There may be more, which are kept for their memory.
    pub(super) ideals: Vec<Divisors>,
    pub(super) vertices: Vec<Vertex>,
    /// The exponents of each vertex.
    rows: Vec<i64>,
    /// Each edge once: its later end, its earlier end and its part.
    pairs: Vec<[usize; 3]>,
    /// Each edge from both ends, and where those of each vertex start. Those to earlier vertices come first.
    edges: Vec<Edge>,
    starts: Vec<usize>,
    /// The ideal that the charts are made from.
    whole: Divisors,
    /// The earlier vertices whose syzygy with the one in hand is not yet known to follow from others.
    open: Vec<u64>,
}

impl Graph {
    /// The number of entries in its tables, roughly.
    pub(super) fn size(&self) -> usize {
        let of_ideals: usize = self.ideals.iter().map(Divisors::size).sum();
        of_ideals + self.whole.size() + self.rows.capacity() + self.edges.capacity()
    }

    #[inline(always)]
    pub(super) fn row(&self, vertex: usize) -> &[i64] {
        &self.rows[vertex.wrapping_mul(self.width)..][..self.width]
    }

    #[inline(always)]
    pub(super) fn edges(&self, vertex: usize) -> &[Edge] {
        &self.edges[self.starts[vertex]..self.starts[vertex.wrapping_add(1)]]
    }

    /// Builds the graph of a chain, from the rows of minimal generators of each ideal. Each ideal must lie in the one
    /// before it, and none may be zero.
    pub(super) fn of_chain<'a>(&mut self, ideals: impl Iterator<Item = &'a [u32]>, width: usize) -> Result<()> {
        self.clear(width);
        for (part, rows) in ideals.enumerate() {
            self.add_part(rows, None)?;
            self.add_syzygies(part)?;
            self.link(part, part.saturating_sub(1)..part)?;
        }
        self.index_edges()
    }

    /// Builds the graph of the sheaf of a proper nonzero ideal, with a part for each chart that meets its scheme.
    /// Returns how many of the first parts determine a map.
    pub(super) fn of_sheaf(&mut self, rows: &[u32], width: usize) -> Result<usize> {
        self.clear(width);
        let generators = rows.chunks_exact(width);
        // A variable in no generator is no zero divisor, so its chart determines a map. All that is left to ask of the
        // other charts is that the map has no pole there.
        let unused = (0..width).rev().find(|&i| generators.clone().all(|g| g[i] == 0));
        let meets_scheme = |i: usize| generators.clone().all(|g| g[i] == 0 || u64::from(g[i]) < degree(g));
        let others = (0..width).rev().filter(|&i| Some(i) != unused && meets_scheme(i));
        for (part, variable) in unused.into_iter().chain(others).enumerate() {
            if part == usize::from(unused.is_some()) {
                let exponents: Vec<i64> = rows.iter().map(|&e| e.into()).collect();
                self.whole.build(&exponents, width)?;
            }
            self.add_part(rows, Some(variable))?;
            if part == 0 || unused.is_none() {
                self.add_syzygies(part)?;
                self.link(part, 0..part)?;
            } else {
                self.link(part, 0..1)?;
            }
        }
        self.index_edges()?;
        Ok(if unused.is_some() { 1 } else { self.parts.len() })
    }

    /// Whether the ideal of a part has a power of each variable that is not inverted.
    pub(super) fn is_artinian(&self, part: usize) -> bool {
        let is_power = |&vertex: &usize| self.row(vertex).iter().filter(|e| (1..INFINITE).contains(e)).count() == 1;
        let Part { vertices, inverted } = &self.parts[part];
        vertices.clone().filter(is_power).count() + usize::from(inverted.is_some()) == self.width
    }

    fn clear(&mut self, width: usize) {
        self.width = width;
        self.parts.clear();
        self.vertices.clear();
        self.rows.clear();
        self.pairs.clear();
    }

    /// Adds the generators that stay minimal when a variable is inverted.
    fn add_part(&mut self, rows: &[u32], inverted: Option<usize>) -> Result<()> {
        let (first, width) = (self.vertices.len(), self.width);
        reserve_in(&mut self.rows, rows.len())?;
        reserve_in(&mut self.vertices, rows.len() / width)?;
        let is_unchanged = inverted.is_none_or(|i| rows.chunks_exact(width).all(|g| g[i] == 0));
        for g in rows.chunks_exact(width) {
            let row = g.iter().enumerate().map(|(i, &e)| if Some(i) == inverted { INFINITE } else { e.into() });
            let divisors = (0..self.whole.pages()).map(|page| self.whole.dividing(page, row.clone()).count_ones());
            if is_unchanged || divisors.sum::<u32>() == 1 {
                self.rows.extend(row);
                self.vertices.push(Vertex { degree: degree(g), leading_back: 0 });
            }
        }
        if self.ideals.len() == self.parts.len() {
            self.ideals.push(Divisors::default());
        }
        self.ideals[self.parts.len()].build(&self.rows[first * width..], width)?;
        self.parts.push(Part { vertices: first..self.vertices.len(), inverted });
        poll()
    }

    /// Joins each generator g to the earlier ones h for which lcm(g, h) is minimal. The other syzygies of g follow from
    /// those. Coprime generators are left out, since their syzygy holds for any images in R/I.
    fn add_syzygies(&mut self, part: usize) -> Result<()> {
        let (ideal, vertices, width) = (&self.ideals[part], self.parts[part].vertices.clone(), self.width);
        let rows = &self.rows[vertices.start * width..];
        let row = |g: usize| &rows[g * width..][..width];
        for g in 1..vertices.len() {
            if g >= 64 {
                poll()?;
            }
            let pairs_with = |h: usize| row(g).iter().zip(row(h));
            let cofactor_degree = |h: usize| pairs_with(h).fold(0, |sum: i64, (a, b)| sum.wrapping_add(*a.max(b) - a));
            let coprime = row(g).iter().map(|&e| if e > 0 { 0 } else { INFINITE });
            self.open.clear();
            self.open.extend((0..=g / 64).map(|page| !ideal.dividing(page, coprime.clone())));
            self.open[g / 64] &= (1 << (g % 64)) - 1;
            while let Some(last_page) = self.open.iter().rposition(|&open| open != 0) {
                let last = 64 * last_page + self.open[last_page].ilog2() as usize;
                let mut nearest = (cofactor_degree(last), last);
                for page in 0..=last_page {
                    let lcm = pairs_with(last).map(|(a, b)| *a.max(b));
                    let mut closer = if nearest.0 > 1 { self.open[page] & ideal.dividing(page, lcm) } else { 0 };
                    while closer != 0 && nearest.0 > 1 {
                        let h = 64 * page + closer.trailing_zeros() as usize;
                        nearest = nearest.min((cofactor_degree(h), h));
                        closer &= closer - 1;
                    }
                }
                let excess = pairs_with(nearest.1).map(|(own, &other)| if other > *own { other } else { 0 });
                for (page, open) in self.open[..=last_page].iter_mut().enumerate() {
                    *open &= ideal.not_divided_by(page, excess.clone());
                }
                if nearest.0 == 1 {
                    self.vertices[vertices.start + g].leading_back |= variables(excess.map(|e| e > 0));
                }
                reserve_in(&mut self.pairs, 1)?;
                self.pairs.push([vertices.start + g, vertices.start + nearest.1, part]);
            }
        }
        Ok(())
    }

    /// Joins each vertex of a part to one divisor in each of some earlier parts.
    fn link(&mut self, part: usize, earlier: Range<usize>) -> Result<()> {
        for vertex in self.parts[part].vertices.clone().filter(|_| !earlier.is_empty()) {
            poll()?;
            reserve_in(&mut self.pairs, earlier.len())?;
            for other in earlier.clone() {
                let divisor = self.ideals[other].first(self.row(vertex).iter().copied());
                let divisor = divisor.expect("an ideal lies in the earlier one, where both are defined");
                self.pairs.push([vertex, self.parts[other].vertices.start + divisor, other]);
            }
        }
        Ok(())
    }

    /// Sorts the edges by their near ends.
    fn index_edges(&mut self) -> Result<()> {
        refill(&mut self.edges, 2 * self.pairs.len(), Edge::default())?;
        refill(&mut self.starts, self.vertices.len() + 1, 0)?;
        for &[later, earlier, _] in &self.pairs {
            self.starts[later] += 1;
            self.starts[earlier] += 1;
        }
        for vertex in 1..self.starts.len() {
            self.starts[vertex] += self.starts[vertex - 1];
        }
        // Each start is now an end, and comes down as the edges are filled in from the last.
        for &[later, earlier, part] in self.pairs.iter().rev() {
            for (from, to) in [(later, earlier), (earlier, later)] {
                let cofactor = variables(self.row(from).iter().zip(self.row(to)).map(|(near, far)| far > near));
                self.starts[from] -= 1;
                self.edges[self.starts[from]] = Edge { to, part, cofactor };
            }
        }
        Ok(())
    }
}
