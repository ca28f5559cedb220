//! The general method: the tangent space at any monomial ideal, in one degree, or at a chain.
//!
//! | place | job |
//! | --- | --- |
//! | `graph` | the generators and syzygies of an ideal, of a chain, or of the charts of a projective scheme |
//! | `targets` | the standard monomials |
//! | `components` | the search for a basis |
//! | `divisors` | the test whether a monomial is standard, which those three share |

mod components;
mod divisors;
mod graph;
mod targets;

use self::components::Search;
use self::graph::Graph;
use self::targets::Targets;
use super::shared::Basis;
use crate::error::Result;
use crate::exponents::degree;
use crate::ideal::Ideal;
use crate::runtime::{Task, poll, task};

/// With this many pairs of a generator and a target, a search shows its progress.
const LONG_SEARCH: usize = 1 << 20;

#[derive(Default)]
pub(super) struct General {
    graph: Graph,
    targets: Targets,
    search: Search,
}

impl General {
    /// The number of entries in its tables, roughly.
    pub(super) fn size(&self) -> usize {
        self.graph.size() + self.targets.size()
    }

    /// The ideals must be Artinian, and each must lie in the next.
    pub(super) fn of_chain(&mut self, chain: &[Ideal], basis: &mut Basis) -> Result<()> {
        let width = chain[0].ring().width();
        self.graph.of_chain(chain.iter().rev().map(Ideal::flat), width)?;
        self.search_all_parts(width, u64::MAX, basis)
    }

    /// The ideal must be saturated, proper and not zero.
    ///
    /// The maps of degree 0 from the truncation at the regularity are the maps between the sheaves, since from that
    /// degree on R/I has all sections. So they can be put together from the charts, and no target has a higher degree.
    pub(super) fn of_sheaf(&mut self, ideal: &Ideal, basis: &mut Basis) -> Result<()> {
        let width = ideal.ring().width();
        self.graph.of_sheaf(ideal.flat(), width)?;
        let is_finite = (0..self.graph.parts.len()).all(|part| self.graph.is_artinian(part));
        self.search_all_parts(width, if is_finite { u64::MAX } else { ideal.regularity()? }, basis)
    }

    /// The ideal must not be zero.
    pub(super) fn in_degree(&mut self, ideal: &Ideal, shift: i64, basis: &mut Basis) -> Result<()> {
        let width = ideal.ring().width();
        self.graph.of_chain([ideal.flat()].into_iter(), width)?;
        self.search.reset(&self.graph, width)?;
        let mut degrees: Vec<u64> = ideal.exponents().map(degree).collect();
        degrees.dedup();
        for degree in degrees {
            let Some(image) = degree.checked_add_signed(shift) else { continue };
            self.targets.take(&self.graph.ideals[0], &ideal.standard_monomials(Some(image))?, width)?;
            self.search_part(0, Some(degree), basis)?;
        }
        Ok(())
    }

    fn search_all_parts(&mut self, width: usize, highest_target: u64, basis: &mut Basis) -> Result<()> {
        self.search.reset(&self.graph, width)?;
        (0..self.graph.parts.len()).try_for_each(|part| {
            self.targets.find(&self.graph.ideals[part], width, self.graph.parts[part].inverted, highest_target)?;
            self.search_part(part, None, basis)
        })
    }

    /// Searches from the vertices of a part, or from those of one degree, to the targets in hand.
    fn search_part(&mut self, part: usize, degree: Option<u64>, basis: &mut Basis) -> Result<()> {
        let (graph, part) = (&self.graph, &self.graph.parts[part]);
        let is_long = part.vertices.len().saturating_mul(self.targets.all.len()) >= LONG_SEARCH;
        let progress = if is_long { task("generators") } else { Task::default() };
        progress.set_total(part.vertices.len() as u64);
        for start in part.vertices.clone() {
            if is_long {
                poll()?;
                progress.advance(1);
            }
            if degree.is_none_or(|degree| degree == graph.degrees[start]) {
                self.search.collect(graph, start, part.inverted, &self.targets, basis)?;
            }
        }
        poll()
    }
}
