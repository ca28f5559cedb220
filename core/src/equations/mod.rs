//! The equations of a Hilbert scheme around a monomial ideal I: Groebner strata, and the charts of marked schemes.
//!
//! Each generator of I gets a *tail*: a sum of standard monomials, those outside I, with unknown coefficients. The
//! generators with their tails must keep the standard monomials as a basis of the quotient ring, and so every syzygy
//! of I must reduce to zero. The coefficients of what is left are the equations. A stratum and a chart differ only in
//! which monomials a tail may hold, and in how far the unknowns can be eliminated.
//!
//! | file | job |
//! | --- | --- |
//! | `syzygies` | the syzygies that have to be reduced |
//! | `table` | the reduction of each monomial that they lead to, as relations between unknown coefficients |
//! | `redundancy` | leaves out relations of a stratum that follow from others |
//! | `forest` | chooses the parameters, and the relations that the equations or the family depend on |
//! | `solver` | solves the relations one by one, which leaves parameters and equations |
//! | `substitution` | drops more parameters of a chart |
//! | `division` | drops equations that are seen to follow from simpler ones |
//! | `sum`, `parametric` | polynomials in the parameters, for the work and for the result |
//!
//! ```
//! use ssq_core::equations::LocalScheme;
//! use ssq_core::{Ideal, Ring, TermOrder};
//!
//! // The stratum of (x0^2, x0*x1, x1^2) in P^3 is an affine space of dimension 12.
//! let ideal = Ideal::from_exponents(&Ring::projective(3)?, &[2, 0, 0, 0, 1, 1, 0, 0, 0, 2, 0, 0])?;
//! let stratum = LocalScheme::groebner_stratum(&ideal, &TermOrder::RevLex)?;
//! assert_eq!((stratum.parameters().len(), stratum.equations().len()), (12, 0));
//! # Ok::<(), ssq_core::Error>(())
//! ```

mod division;
mod forest;
mod parametric;
mod redundancy;
mod solver;
mod substitution;
mod sum;
mod syzygies;
mod table;

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::exponents::degree;
use crate::geometry::{Comparison, TermOrder};
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::monomial::Monomial;
use crate::runtime::{poll, reserve, reserve_in};
use forest::Forest;
pub use parametric::{Parametric, Term, parameter_stem};
use solver::{Effort, Solution, solve};
use sum::{Adder, Sum};
use table::{Cell, Table};

/// Eliminates all that can be eliminated.
const IN_FULL: Effort = Effort { longest: usize::MAX, products: u64::MAX };

/// The family of a stratum is worked out with its equations if that takes no more than about a millisecond.
const AT_ONCE: Effort = Effort { products: 1 << 14, ..IN_FULL };

/// The attempts at a chart, in order. Eliminating all that can be eliminated may take more terms than any memory
/// holds, so that is given about a tenth of a second. The second attempt never lengthens an equation.
const FOR_CHARTS: [Effort; 2] = [Effort { products: 1 << 19, ..IN_FULL }, Effort { longest: 1, ..IN_FULL }];

/// A family of ideals around a monomial one, which lies at the origin, over a closed subscheme of an affine space.
pub struct LocalScheme {
    table: Table,
    forest: Forest,
    /// The cells of the parameters, in ascending order.
    cells: Vec<Cell>,
    equations: Vec<Parametric>,
    family: OnceLock<Vec<Parametric>>,
}

impl LocalScheme {
    /// The scheme of the homogeneous ideals that have this initial ideal. No equation has a linear term. A monomial
    /// that ties with a generator is not in its tail.
    pub fn groebner_stratum(ideal: &Ideal, order: &TermOrder) -> Result<Self> {
        let table = Table::new(ideal, Some(&Comparison::new(order, ideal.ring().width())?))?;
        let forest = Forest::new(&table)?;
        let is_affine_space = syzygies::is_unobstructed(ideal, *order == TermOrder::RevLex)?;
        let relations = if is_affine_space { Vec::new() } else { forest.for_equations(&table)? };
        let mut solution = first_solution(&table, &forest, &relations, &[IN_FULL])?;
        let tails = solve(&table, &forest.roots, &forest.for_tails(&table)?, AT_ONCE)?;
        solution.tails = tails.map(|solution| solution.tails).unwrap_or_default();
        Self::new(table, forest, solution)
    }

    /// An open neighbourhood of the ideal in its Hilbert scheme: the marked scheme of its truncation at r - 1, where r
    /// is the largest degree of a generator that the last variable but one divides.
    pub fn hilbert_chart(ideal: &SaturatedIdeal) -> Result<Self> {
        let has_last_but_one = |u: &&[u32]| u.iter().nth_back(1).is_some_and(|&exponent| exponent > 0);
        let r = ideal.exponents().filter(has_last_but_one).map(degree).max();
        let table = Table::new(&ideal.truncation(r.map_or(0, |r| r - 1))?, None)?;
        let (forest, all) = (Forest::new(&table)?, Vec::from_iter(0..table.relations.len() as u32));
        let solution = first_solution(&table, &forest, &all, &FOR_CHARTS)?;
        let solution = substitution::drop_solved(solution, table.characteristic())?;
        Self::new(table, forest, solution)
    }

    fn new(table: Table, forest: Forest, Solution { mut parameters, tails, equations }: Solution) -> Result<Self> {
        parameters.sort_unstable();
        let mut scheme = Self { table, forest, cells: parameters, equations: Vec::new(), family: OnceLock::new() };
        let (ring, places, mut adder) =
            (scheme.ideal().ring(), scheme.places(), Adder::new(scheme.table.characteristic()));
        let mut sums = Vec::new();
        reserve_in(&mut sums, equations.len())?;
        for equation in equations {
            sums.push(adder.primitive(equation.sorted(|cell| places[cell as usize])?)?);
        }
        let sums = division::thinned(sums, &mut adder)?;
        let one = Monomial::of(ring, &vec![0; ring.width()]);
        let equation = |sum| Parametric::of_parts(ring, scheme.cells.len(), vec![(one.clone(), Arc::new(sum))]);
        scheme.equations = sums.into_iter().map(equation).collect();
        if tails.len() == scheme.table.tail_cells() {
            scheme.family = scheme.family_of(tails)?.into();
        }
        Ok(scheme)
    }

    /// The ideal at the origin. For a chart it is the truncation.
    pub fn ideal(&self) -> &Ideal {
        self.table.ideal()
    }

    /// The coordinates of the affine space, each as a generator and the monomial of its tail that it multiplies. Its
    /// weight is the exponents of that monomial minus those of the generator.
    pub fn parameters(&self) -> Vec<(&Monomial, &Monomial)> {
        let cells = self.table.generators().flat_map(|(generator, layer)| layer.iter().map(move |s| (generator, s)));
        cells.zip(0..).filter(|(_, cell)| self.cells.binary_search(cell).is_ok()).map(|(pair, _)| pair).collect()
    }

    /// Distinct nonzero polynomials in the parameters, by ascending degree. Each is homogeneous for their weights.
    pub fn equations(&self) -> &[Parametric] {
        &self.equations
    }

    /// The generators of the general ideal: each generator of [`ideal`](Self::ideal) plus its tail. Those of a stratum
    /// can be far longer than its equations, so the first call may have to work them out.
    pub fn family(&self) -> Result<&[Parametric]> {
        if let Some(family) = self.family.get() {
            return Ok(family);
        }
        let solution = first_solution(&self.table, &self.forest, &self.forest.for_tails(&self.table)?, &[IN_FULL])?;
        let family = self.family_of(solution.tails)?;
        Ok(self.family.get_or_init(|| family))
    }

    /// Whether [`family`](Self::family) has no work left to do.
    pub fn knows_family(&self) -> bool {
        self.family.get().is_some()
    }

    /// For each cell of a generator that is a parameter, its place among those.
    fn places(&self) -> Vec<u32> {
        let mut places = vec![0; self.table.tail_cells()];
        (0..).zip(&self.cells).for_each(|(place, &cell)| places[cell as usize] = place);
        places
    }

    fn family_of(&self, tails: Vec<Arc<Sum>>) -> Result<Vec<Parametric>> {
        let (mut tails, places, one) = (tails.into_iter(), self.places(), Arc::new(Sum::one()));
        // Many coefficients are one and the same polynomial, and stay so. Each is let go once it has been sorted.
        let (mut shared, mut family) = (FxHashMap::<*const Sum, Arc<Sum>>::default(), Vec::new());
        for (generator, monomials) in self.table.generators() {
            reserve(size_of_val(monomials))?;
            let mut parts = vec![(generator.clone(), one.clone())];
            for (monomial, sum) in monomials.iter().zip(&mut tails).filter(|(_, sum)| !sum.is_zero()) {
                poll()?;
                let known = shared.get(&Arc::as_ptr(&sum)).cloned();
                let sorted = known.map_or_else(|| sum.sorted(|cell| places[cell as usize]).map(Arc::new), Ok)?;
                if Arc::strong_count(&sum) > 1 {
                    shared.insert(Arc::as_ptr(&sum), sorted.clone());
                }
                parts.push((monomial.clone(), sorted));
            }
            family.push(Parametric::of_parts(self.ideal().ring(), self.cells.len(), parts));
        }
        Ok(family)
    }
}

impl fmt::Debug for LocalScheme {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("LocalScheme").field("ideal", self.ideal()).finish_non_exhaustive()
    }
}

/// The solution that the first of these efforts to suffice gives. The last must have no bound on products.
fn first_solution(table: &Table, forest: &Forest, relations: &[u32], efforts: &[Effort]) -> Result<Solution> {
    let mut attempts = efforts.iter().map(|&effort| solve(table, &forest.roots, relations, effort));
    attempts.find_map(Result::transpose).expect("the last effort has no bound")
}
