//! The tangent space to a Hilbert scheme at a monomial point, with the weights of the torus on it.
//!
//! A tangent vector is a map from I to R/I. One of *weight* a sends each generator g to a multiple of g x^a, which is
//! zero unless that is a *standard* monomial, one outside I. A syzygy between two generators says that their two
//! coefficients are equal, or that one is zero. So a basis is a set of connected components, whatever the field.
//!
//! | method | gives | for |
//! | --- | --- | --- |
//! | `general` | dimensions and weights | any ideal, one degree, or a chain |
//! | `stable` | the same, from a multiplication table | a stable ideal |
//! | `points`, with `boxes` | the dimension alone, for many weights at once | a point that spans at most three dimensions |
//!
//! The last two are there only for speed. The section `weights` of the benchmarks sets them beside the first.

mod boxes;
mod general;
mod points;
mod shared;
mod stable;

use std::cell::Cell;

use crate::error::{Result, domain};
use crate::exponents::{degree, max_index, text};
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::runtime::{poll, reserve_in};
use general::General;
use points::Points;
use shared::Basis;
use stable::Stable;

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
        self.solve(None)
    }

    /// The weights of a basis in ascending lexicographic order, one after another, with an entry for each variable.
    /// A map has the weight a if it sends each generator g to a multiple of g x^a.
    pub fn weights(self) -> Result<Vec<i64>> {
        let (mut found, mut rows, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
        let dimension = self.solve(Some(&mut found))? as usize;
        reserve_in(&mut rows, dimension)?;
        rows.extend(found.chunks_exact(found.len().checked_div(dimension).unwrap_or(1)));
        rows.sort_unstable();
        reserve_in(&mut sorted, found.len())?;
        rows.into_iter().for_each(|row| sorted.extend_from_slice(row));
        Ok(sorted)
    }

    /// Appends the weights in no particular order, which is quicker.
    pub fn append_weights(self, weights: &mut Vec<i64>) -> Result<()> {
        self.solve(Some(weights)).map(drop)
    }

    fn solve(self, weights: Option<&mut Vec<i64>>) -> Result<u64> {
        let mut basis = Basis { dimension: 0, weights };
        with_workspace(|workspace| match self.0 {
            Space::Whole(ideal) | Space::InDegree(ideal, _) if ideal.is_zero() || ideal.is_unit() => Ok(()),
            Space::Whole(ideal) => workspace.solve(ideal, &mut basis),
            Space::InDegree(ideal, degree) => workspace.general.in_degree(ideal, degree, &mut basis),
            Space::Nested(chain) => require_chain(chain).and_then(|()| workspace.general.of_chain(chain, &mut basis)),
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
        if !ideal.is_artinian()
            && let Some(free) = (0..ring.width()).find(|&i| !has_power(i))
        {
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
    stable: Stable,
    general: General,
}

impl Workspace {
    /// Chooses the method for an ideal that is proper and not zero.
    fn solve(&mut self, ideal: &Ideal, basis: &mut Basis) -> Result<()> {
        let width = ideal.ring().width();
        let is_unused = |variable: usize| ideal.exponents().all(|u| u[variable] == 0);
        let is_artinian = !is_unused(width - 1) && ideal.is_artinian();
        if (is_artinian || is_unused(width - 1)) && ideal.is_stable()? {
            self.stable.solve(ideal.flat(), width, if is_artinian { width } else { width - 1 }, basis)
        } else if is_artinian {
            self.general.of_chain(std::slice::from_ref(ideal), basis)
        } else if (0..width).filter(|&variable| is_unused(variable)).count() >= 2 {
            // R/I has depth 2 or more, and so all sections in every degree. That spares the many charts of a wide ring.
            self.general.in_degree(ideal, 0, basis)
        } else {
            require_saturated(ideal)?;
            self.general.of_sheaf(ideal, basis)
        }
    }
}

/// A thread keeps its tables while they hold at most this many entries.
const MOST_KEPT: usize = 1 << 16;

fn with_workspace<T>(work: impl FnOnce(&mut Workspace) -> Result<T>) -> Result<T> {
    thread_local! {
        static KEPT: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
    }
    let mut workspace = KEPT.take().unwrap_or_default();
    let result = work(&mut workspace)?;
    if workspace.points.size() + workspace.stable.size() + workspace.general.size() <= MOST_KEPT {
        KEPT.set(Some(workspace));
    }
    Ok(result)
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
    let mut basis = Basis { dimension: 0, weights: None };
    with_workspace(|workspace| workspace.stable.solve(rows, width, width - 1, &mut basis))?;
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
