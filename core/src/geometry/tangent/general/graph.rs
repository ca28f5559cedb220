//! The generators of one or more ideals, joined wherever the images of two of them must agree.
//!
//! A *part* of the graph is one ideal: a member of a chain, or the ideal on a chart, where one variable is inverted. Its
//! vertices are its minimal generators, and its edges are syzygies that generate all others. An edge between two parts
//! says that their maps agree.

use std::ops::Range;

use super::super::shared::refill;
use super::divisors::{Divisors, INFINITE};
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

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) to: usize,
    /// The two images are compared modulo the ideal of this part.
    pub(super) part: usize,
    /// The variables in the lcm of the two ends, divided by the near end.
    pub(super) cofactor: Variables,
    /// The same for the far end.
    pub(super) far_cofactor: Variables,
    /// Whether it stays in its part, and the lcm is the near end times the one variable of `cofactor`.
    pub(super) is_step: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    width: usize,
    pub(super) parts: Vec<Part>,
    /// The ideal of each part. There may be more, which are kept for their memory.
    pub(super) ideals: Vec<Divisors>,
    /// The degree of each vertex, before any variable was inverted.
    pub(super) degrees: Vec<u64>,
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
    pub(super) fn of_sheaf(&mut self, rows: &[u32], width: usize) -> Result<()> {
        self.clear(width);
        self.whole.build(&rows.iter().map(|&e| e.into()).collect::<Vec<_>>(), width)?;
        let meets_scheme = |&i: &usize| rows.chunks_exact(width).all(|g| g[i] == 0 || u64::from(g[i]) < degree(g));
        for (part, variable) in (0..width).rev().filter(meets_scheme).enumerate() {
            self.add_part(rows, Some(variable))?;
            self.add_syzygies(part)?;
            self.link(part, 0..part)?;
        }
        self.index_edges()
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
        self.degrees.clear();
        self.rows.clear();
        self.pairs.clear();
    }

    /// Adds the generators that stay minimal when a variable is inverted.
    fn add_part(&mut self, rows: &[u32], inverted: Option<usize>) -> Result<()> {
        let (first, width) = (self.degrees.len(), self.width);
        reserve_in(&mut self.rows, rows.len())?;
        reserve_in(&mut self.degrees, rows.len() / width)?;
        for g in rows.chunks_exact(width) {
            let row = g.iter().enumerate().map(|(i, &e)| if Some(i) == inverted { INFINITE } else { e.into() });
            let divisors = (0..self.whole.pages()).map(|page| self.whole.dividing(page, row.clone()).count_ones());
            if inverted.is_none() || divisors.sum::<u32>() == 1 {
                self.rows.extend(row);
                self.degrees.push(degree(g));
            }
        }
        if self.ideals.len() == self.parts.len() {
            self.ideals.push(Divisors::default());
        }
        self.ideals[self.parts.len()].build(&self.rows[first * width..], width)?;
        self.parts.push(Part { vertices: first..self.degrees.len(), inverted });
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
        refill(&mut self.starts, self.degrees.len() + 1, 0)?;
        for &[later, earlier, _] in &self.pairs {
            self.starts[later] += 1;
            self.starts[earlier] += 1;
        }
        for vertex in 1..self.starts.len() {
            self.starts[vertex] += self.starts[vertex - 1];
        }
        // Each start is now an end, and comes down as the edges are filled in from the last.
        for &[later, earlier, part] in self.pairs.iter().rev() {
            let (mut cofactors, mut excesses) = ([0; 2], [0i64; 2]);
            for (a, b) in self.row(later).iter().zip(self.row(earlier)).rev() {
                cofactors = [cofactors[0] << 1 | u64::from(b > a), cofactors[1] << 1 | u64::from(a > b)];
                excesses = [excesses[0] + (b - a).max(0), excesses[1] + (a - b).max(0)];
            }
            for (end, [from, to]) in [[later, earlier], [earlier, later]].into_iter().enumerate() {
                let (cofactor, far_cofactor) = (cofactors[end], cofactors[1 - end]);
                let is_step = excesses[end] == 1 && cofactor != 0 && self.parts[part].vertices.contains(&later);
                self.starts[from] -= 1;
                self.edges[self.starts[from]] = Edge { to, part, cofactor, far_cofactor, is_step };
            }
        }
        Ok(())
    }
}
