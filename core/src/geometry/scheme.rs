//! A Hilbert scheme as its strongly stable points, and the Borel graph on them.

use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashMap;

use super::adjacency::Exchange;
use super::corners::Corners;
use crate::error::{Error, Result, domain};
use crate::family::{Family, Run};
use crate::hilbert::HilbertPolynomial;
use crate::ideal::SaturatedIdeal;
use crate::ring::Ring;
use crate::runtime::{in_order, reserve, reserve_in, task};

/// The ideals in one job: a millisecond or two of work.
const JOB: usize = 128;

/// The Hilbert scheme of one Hilbert polynomial in one projective space. Making one costs nothing.
#[derive(Clone, Debug)]
pub struct HilbertScheme {
    family: Family,
}

impl HilbertScheme {
    /// The scheme of the saturated ideals I of `ring` such that R/I has the Hilbert polynomial `p`.
    pub fn new(p: &HilbertPolynomial, ring: &Ring) -> Self {
        Self { family: Family::with_polynomial(p, ring) }
    }

    /// Its strongly stable points. Their ranks in this family number the vertices of its graphs.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The pairs of adjacent ideals, each ascending, in sorted order.
    pub fn borel_edges(&self) -> Result<Vec<[usize; 2]>> {
        let [edges, _] = self.sort_edges(&|_, [own, other]| (0, [own.min(other), own.max(other)]))?;
        Ok(edges)
    }

    /// Goes through the ideals on all threads. Each job gathers into its own `T`, and `consume` gets those in order.
    pub(super) fn survey<T: Default + Send>(
        &self,
        gather: &(dyn Fn(&mut T, SaturatedIdeal, Corners) -> Result<()> + Sync),
        consume: &mut dyn FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let (mut scan, progress) = (self.family.scan(), task("ideals"));
        let work = |run: Run| {
            let (mut gathered, length) = (T::default(), run.len());
            let _ = run.visit(|member| {
                let ideal = member.ideal()?;
                let corners = Corners::in_gotzmann_degree(&ideal, self.family.polynomial())?;
                gather(&mut gathered, ideal, corners).map(ControlFlow::Continue)
            })?;
            progress.advance(length);
            Ok::<_, Error>(gathered)
        };
        in_order(|| scan.next_run(JOB as u64), work, |gathered| consume(gathered?).map(ControlFlow::Continue))
    }

    /// Finds each edge once, as an exchange with the ranks of the ideals before and after it. `file` says in which of
    /// two lists it belongs, and as which pair. The lists come back sorted.
    pub(super) fn sort_edges(&self, file: &Filing<'_>) -> Result<[Vec<[usize; 2]>; 2]> {
        let (vertices, ranks) = self.vertices()?;
        let progress = task("ideals");
        progress.set_total(vertices.len() as u64);
        let mut jobs = (0..vertices.len()).step_by(JOB).map(|start| start..vertices.len().min(start + JOB));
        let work = |job: Range<usize>| {
            let mut found = Vec::new();
            for own in job.clone() {
                let _ = vertices[own].each_exchange(&mut |exchange| {
                    if exchange.descends_in_lex() {
                        let Some(&other) = ranks.get(&vertices[own].inside_after(exchange).key()) else {
                            return domain("internal error: a neighbour is not in the family");
                        };
                        found.push(file(exchange, [own, other]));
                    }
                    Ok(ControlFlow::Continue(()))
                })?;
            }
            progress.advance(job.len() as u64);
            Ok::<_, Error>(found)
        };
        let mut lists = [Vec::new(), Vec::new()];
        let consume = |found: Result<Vec<(usize, [usize; 2])>>| {
            for (list, pair) in found? {
                reserve_in(&mut lists[list], 1)?;
                lists[list].push(pair);
            }
            Ok::<_, Error>(ControlFlow::Continue(()))
        };
        in_order(|| Ok(jobs.next()), work, consume)?;
        lists.iter_mut().for_each(|list| list.sort());
        Ok(lists)
    }

    /// The corners of each ideal, and the rank of each by the key of its inner corners.
    fn vertices(&self) -> Result<(Vec<Corners>, Ranks)> {
        let mut vertices = Vec::new();
        let gather = |gathered: &mut Vec<Corners>, _, corners| {
            gathered.push(corners);
            Ok(())
        };
        let mut ranks = Ranks::default();
        self.survey(&gather, &mut |gathered| {
            reserve_in(&mut vertices, gathered.len())?;
            if ranks.capacity() < ranks.len() + gathered.len() {
                reserve(3 * ranks.len() * size_of::<(Vec<i64>, usize)>())?;
            }
            for corners in gathered {
                ranks.insert(corners.inside.key(), vertices.len());
                vertices.push(corners);
            }
            Ok(())
        })?;
        Ok((vertices, ranks))
    }
}

type Ranks = FxHashMap<Vec<i64>, usize>;
type Filing<'a> = dyn Fn(Exchange, [usize; 2]) -> (usize, [usize; 2]) + Sync + 'a;
