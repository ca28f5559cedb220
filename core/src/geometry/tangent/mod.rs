//! The tangent space to a Hilbert scheme at a monomial point, with the weights of the torus on it.
//!
//! A tangent vector is a map from I to R/I. One of *weight* a sends each generator g to a multiple of g x^a, which is
//! zero unless that is a *standard* monomial, one outside I. A syzygy between two generators says that their two
//! coefficients are equal, or that one is zero. So a basis is a set of connected components, whatever the field.
//!
//! | place | job |
//! | --- | --- |
//! | `graph` | the generators and syzygies of an ideal, of a chain, or of the charts of a projective scheme |
//! | `targets` | the standard monomials |
//! | `components` | the search that gives dimensions and weights alike |
//! | `divisors` | the test whether a monomial is standard, which those three share |
//! | `points`, `boxes` | the dimension alone, much faster, for a point that spans at most three dimensions |

mod boxes;
mod components;
mod divisors;
mod graph;
mod points;
mod targets;

use std::cell::Cell;

use crate::error::{Result, domain};
use crate::exponents::{degree, max_index, text};
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::runtime::{Task, poll, reserve_in, task};
use components::{Basis, Search};
use graph::Graph;
use points::Points;
use targets::Targets;

/// The tangent space to a Hilbert scheme at a point that the torus fixes. It does not depend on the field.
#[derive(Clone, Copy, Debug)]
pub struct TangentSpace<'a>(Space<'a>);

#[derive(Clone, Copy, Debug)]
enum Space<'a> {
    Whole(&'a Ideal),
    InDegree(&'a Ideal, i64),
    Nested(&'a [Ideal]),
}

impl<'a> TangentSpace<'a> {
    /// For a saturated ideal, Hom(I, R/I) in degree 0 with I truncated at its regularity. For an Artinian one,
    /// Hom(I, R/I) in all degrees. Any other has neither a dimension nor weights.
    pub fn at(ideal: &'a Ideal) -> Self {
        Self(Space::Whole(ideal))
    }

    /// Hom(I, R/I) in one degree, not truncated, for any ideal.
    pub fn in_degree(ideal: &'a Ideal, degree: i64) -> Self {
        Self(Space::InDegree(ideal, degree))
    }

    /// That of the nested Hilbert scheme. The ideals must be Artinian, and each must lie in the next.
    pub fn nested(chain: &'a [Ideal]) -> Self {
        Self(Space::Nested(chain))
    }

    /// The dimension.
    pub fn dimension(self) -> Result<u64> {
        if let Space::Whole(ideal) = self.0
            && let Some(dimension) = dimension_at_small_point(ideal.flat(), ideal.ring().width())?
        {
            return Ok(dimension);
        }
        self.search(None)
    }

    /// The weights of a basis in ascending lexicographic order, one after another, with an entry for each variable.
    /// A map has the weight a if it sends each generator g to a multiple of g x^a.
    pub fn weights(self) -> Result<Vec<i64>> {
        let (mut found, mut rows, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
        let dimension = self.search(Some(&mut found))? as usize;
        reserve_in(&mut rows, dimension)?;
        rows.extend(found.chunks_exact(found.len().checked_div(dimension).unwrap_or(1)));
        rows.sort_unstable();
        reserve_in(&mut sorted, found.len())?;
        rows.into_iter().for_each(|row| sorted.extend_from_slice(row));
        Ok(sorted)
    }

    /// Appends the weights in no particular order, which is quicker.
    pub fn append_weights(self, weights: &mut Vec<i64>) -> Result<()> {
        self.search(Some(weights)).map(drop)
    }

    fn search(self, weights: Option<&mut Vec<i64>>) -> Result<u64> {
        let mut basis = Basis { dimension: 0, weights };
        with_workspace(|workspace| match self.0 {
            Space::Whole(ideal) | Space::InDegree(ideal, _) if ideal.is_zero() || ideal.is_unit() => Ok(()),
            Space::Whole(ideal) if ideal.is_artinian() => workspace.of_chain(std::slice::from_ref(ideal), &mut basis),
            Space::Whole(ideal) => {
                require_saturated(ideal)?;
                workspace.of_sheaf(ideal.flat(), ideal.ring().width(), &|| ideal.regularity(), &mut basis)
            }
            Space::InDegree(ideal, degree) => workspace.in_degree(ideal, degree, &mut basis),
            Space::Nested(chain) => require_chain(chain).and_then(|()| workspace.of_chain(chain, &mut basis)),
        })?;
        Ok(basis.dimension)
    }
}

fn require_saturated(ideal: &Ideal) -> Result<()> {
    let saturation = ideal.saturation()?;
    if saturation.flat() == ideal.flat() {
        return Ok(());
    }
    let missing = saturation.exponents().find(|u| !ideal.holds(u)).map(|u| text(u, ideal.ring())).unwrap_or_default();
    domain(format!("not saturated and not Artinian: the saturation contains {missing}, and it does not"))
}

fn require_chain(chain: &[Ideal]) -> Result<()> {
    let Some(first) = chain.first() else { return domain("a chain needs at least one ideal") };
    for (index, ideal) in chain.iter().enumerate() {
        let ring = ideal.ring();
        if ring != first.ring() {
            return domain(format!("the ideal at index {index} of the chain is in {ring}, not in {}", first.ring()));
        }
        let has_power = |i: usize| ideal.exponents().any(|u| max_index(u) == i && u64::from(u[i]) == degree(u));
        if let Some(free) = (0..ring.width()).find(|&i| !ideal.is_artinian() && !has_power(i)) {
            let name = &ring.variables()[free];
            return domain(format!("not Artinian: the ideal at index {index} of the chain has no power of {name}"));
        }
    }
    for (index, [inner, outer]) in chain.array_windows().enumerate() {
        for u in inner.exponents() {
            poll()?;
            if !outer.holds(u) {
                let (u, next) = (text(u, inner.ring()), index + 1);
                return domain(format!(
                    "not nested: each ideal must lie in the next, and {u} is in the ideal at index {index} of the \
                     chain but not in that at index {next}"
                ));
            }
        }
    }
    Ok(())
}

/// Tables that last from one ideal to the next, so that a visit of a family seldom allocates.
#[derive(Default)]
struct Workspace {
    points: Points,
    graph: Graph,
    targets: Targets,
    search: Search,
}

/// A thread keeps its tables while they hold at most this many entries.
const MOST_KEPT: usize = 1 << 16;

/// With this many pairs of a generator and a target, a search shows its progress.
const LONG_SEARCH: usize = 1 << 20;

fn with_workspace<T>(work: impl FnOnce(&mut Workspace) -> Result<T>) -> Result<T> {
    thread_local! {
        static KEPT: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
    }
    let mut workspace = KEPT.take().unwrap_or_default();
    let result = work(&mut workspace)?;
    if workspace.points.size() + workspace.graph.size() + workspace.targets.size() <= MOST_KEPT {
        KEPT.set(Some(workspace));
    }
    Ok(result)
}

impl Workspace {
    fn of_chain(&mut self, chain: &[Ideal], basis: &mut Basis) -> Result<()> {
        let width = chain[0].ring().width();
        self.graph.of_chain(chain.iter().rev().map(Ideal::flat), width)?;
        self.search.reset(&self.graph, width)?;
        (0..chain.len()).try_for_each(|part| {
            self.targets.find(&self.graph.ideals[part], width, None, u64::MAX)?;
            self.collect(part, None, basis)
        })
    }

    /// The maps of degree 0 from the truncation at the regularity are the maps between the sheaves, since from that
    /// degree on R/I has all sections. So they can be put together from the charts, and no target has a higher degree.
    fn of_sheaf(
        &mut self,
        rows: &[u32],
        width: usize,
        regularity: &dyn Fn() -> Result<u64>,
        basis: &mut Basis,
    ) -> Result<()> {
        let parts = 0..self.graph.of_sheaf(rows, width)?;
        let highest = if parts.clone().all(|part| self.graph.is_artinian(part)) { u64::MAX } else { regularity()? };
        self.search.reset(&self.graph, width)?;
        parts.into_iter().try_for_each(|part| {
            self.targets.find(&self.graph.ideals[part], width, self.graph.parts[part].inverted, highest)?;
            self.collect(part, None, basis)
        })
    }

    fn in_degree(&mut self, ideal: &Ideal, shift: i64, basis: &mut Basis) -> Result<()> {
        let width = ideal.ring().width();
        self.graph.of_chain([ideal.flat()].into_iter(), width)?;
        self.search.reset(&self.graph, width)?;
        let mut degrees: Vec<u64> = ideal.exponents().map(degree).collect();
        degrees.dedup();
        for degree in degrees {
            let Some(image) = degree.checked_add_signed(shift) else { continue };
            self.targets.take(&self.graph.ideals[0], &ideal.standard_monomials(Some(image))?, width)?;
            self.collect(0, Some(degree), basis)?;
        }
        Ok(())
    }

    /// Searches from the vertices of a part, or from those of one degree, to the targets in hand.
    fn collect(&mut self, part: usize, degree: Option<u64>, basis: &mut Basis) -> Result<()> {
        let (graph, part) = (&self.graph, &self.graph.parts[part]);
        let is_long = part.vertices.len().saturating_mul(self.targets.all.len()) >= LONG_SEARCH;
        let progress = if is_long { task("generators") } else { Task::default() };
        progress.set_total(part.vertices.len() as u64);
        for start in part.vertices.clone() {
            if is_long {
                poll()?;
                progress.advance(1);
            }
            if degree.is_none_or(|degree| degree == graph.vertices[start].degree) {
                self.search.collect(graph, start, part.inverted, &self.targets, basis)?;
            }
        }
        poll()
    }
}

/// The dimension, if these minimal generators are those of a point that spans at most three dimensions.
fn dimension_at_small_point(rows: &[u32], width: usize) -> Result<Option<u64>> {
    let is_zero_or_unit = rows.iter().all(|&exponent| exponent == 0);
    if is_zero_or_unit { Ok(Some(0)) } else { with_workspace(|workspace| workspace.points.dimension(rows, width)) }
}

/// [`SaturatedIdeal::tangent_dimension`] for an ideal that was never built. `rows` holds the exponents of its minimal
/// generators, `width` for each, in any order.
///
/// # Panics
///
/// Nothing checks that the rows are those of a saturated strongly stable ideal. Others may panic, or give any number.
pub fn tangent_dimension_of_rows(rows: &[u32], width: usize) -> Result<u64> {
    if let Some(dimension) = dimension_at_small_point(rows, width)? {
        return Ok(dimension);
    }
    let regularity = || Ok(rows.chunks_exact(width).map(degree).max().unwrap_or(0));
    let mut basis = Basis { dimension: 0, weights: None };
    with_workspace(|workspace| workspace.of_sheaf(rows, width, &regularity, &mut basis))?;
    Ok(basis.dimension)
}

impl Ideal {
    /// The dimension of the tangent space to the Hilbert scheme: for a saturated ideal, that of Hom(I, R/I) in degree 0
    /// with I truncated at its regularity, and for an Artinian one, that of Hom(I, R/I) in all degrees.
    pub fn tangent_dimension(&self) -> Result<u64> {
        TangentSpace::at(self).dimension()
    }
}

impl SaturatedIdeal {
    /// The dimension of the tangent space to the Hilbert scheme at this ideal.
    pub fn tangent_dimension(&self) -> Result<u64> {
        tangent_dimension_of_rows(self.flat(), self.ring().width())
    }
}
