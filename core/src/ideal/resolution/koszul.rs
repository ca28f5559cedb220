//! The Betti numbers at one multidegree b.
//!
//! Each generator that divides b gives an *edge*: the variables of b in which it is as high as b. The sets of
//! variables of b that contain no edge are the *faces* of a simplicial complex, the Alexander dual of the upper Koszul
//! complex. If b has n variables, then the i-th Betti number at b is the dimension of the homology at the faces with
//! n - i - 1 elements.
//!
//! The complex is never listed. A [`Matching`] collapses it to a few critical faces, and a matrix is needed only
//! where two of those differ in size by one.

use super::matching::Matching;
use super::rank::Echelon;
use super::rows::{Row, RowLayout};
use crate::bits::FixedSet;
use crate::error::Result;
use crate::runtime::poll;

/// The tables for one multidegree after another.
pub(super) struct Koszul<'a, S> {
    layout: &'a RowLayout<'a>,
    edges: Vec<S>,
    matching: Matching<'a, S>,
    /// The dimension of the homology for each size of face.
    homology: Vec<u64>,
}

impl<'a, S: FixedSet> Koszul<'a, S> {
    pub(super) fn new(layout: &'a RowLayout<'a>) -> Self {
        Self { layout, edges: Vec::new(), matching: Matching::new(layout.allowance), homology: Vec::new() }
    }

    /// The nonzero Betti numbers at `b`, each after its index i. Some generator must divide `b`.
    pub(super) fn betti_numbers<R: Row<Variables = S>>(
        &mut self,
        generators: &[R],
        b: &R,
    ) -> Result<impl Iterator<Item = (usize, u64)>> {
        self.layout.spend_on_rows(generators.len())?;
        self.edges.clear();
        for some in generators.chunks(64) {
            let divisors = some.iter().rev().fold(0, |set, generator| set << 1 | u64::from(generator.divides(b)));
            divisors.elements().for_each(|g| self.add_edge(some[g].reaches(b, self.layout)));
        }
        self.find_homology(b.reaches(b, self.layout))?;
        Ok(self.homology.iter().rev().copied().enumerate().filter(|&(_, dimension)| dimension > 0))
    }

    /// Keeps only the minimal edges. Those of a squarefree ideal are all minimal.
    #[inline]
    fn add_edge(&mut self, edge: S) {
        if !self.layout.is_squarefree {
            if self.edges.iter().any(|other| other.is_subset(edge)) {
                return;
            }
            self.edges.retain(|&other| !edge.is_subset(other));
        }
        self.edges.push(edge);
    }

    fn find_homology(&mut self, variables: S) -> Result<()> {
        poll()?;
        self.homology.clear();
        self.homology.resize(variables.len(), 0);
        // An empty edge leaves no face at all.
        if self.edges.contains(&S::EMPTY) {
            return Ok(());
        }
        self.matching.rebuild(variables, &self.edges)?;
        for size in self.matching.critical_sizes() {
            self.homology[size] += 1;
        }
        for size in 1..self.homology.len() {
            // Boundaries are cycles, so the rank is at most what the map below has left.
            let most = self.homology[size - 1].min(self.homology[size]);
            if most > 0 {
                let rank = self.boundary_rank(size, most)?;
                self.homology[size - 1] -= rank;
                self.homology[size] -= rank;
            }
        }
        Ok(())
    }

    /// The rank of the boundary map on the critical faces of this size, which is known to be at most `most`.
    fn boundary_rank(&self, size: usize, most: u64) -> Result<u64> {
        let mut echelon = Echelon::new(self.layout.characteristic);
        for boundary in self.matching.boundaries(size) {
            echelon.insert(boundary?, self.layout.allowance)?;
            if echelon.rank() == most {
                break;
            }
        }
        Ok(echelon.rank())
    }
}
