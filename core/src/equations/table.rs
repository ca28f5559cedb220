//! The reduction of the syzygies, written down as relations between unknowns before any polynomial is multiplied.
//!
//! The table has a *row* for each monomial u of the ideal that the reduction meets. Its *cells* T(u, s), one for each
//! standard monomial s of that degree, are such that u + the sum of T(u, s) s lies in the general ideal. So the row of
//! a generator is its tail. Multiplying a row by a variable x, and reducing the terms that enter the ideal, gives one
//! *relation* for each s:
//!
//! ```text
//! T(x u, s) = T(u, s / x) - the sum of T(u, t) T(x t, s) over the standard t with x t in the ideal.
//! ```
//!
//! Every row but a generator's is such a multiple of another, and each syzygy makes some row a multiple in one more
//! way. This is never circular, even without a term order, as long as the ideal is stable: x t is its generator times
//! variables that come after x.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::redundancy::Redundancy;
use super::syzygies::{Syzygies, Syzygy};
use crate::error::Result;
use crate::exponents::{degree, times};
use crate::geometry::Comparison;
use crate::ideal::Ideal;
use crate::monomial::Monomial;
use crate::runtime::{memory_error, poll, reserve, reserve_in, task};

/// The index of a cell. Those of the generators come first, in their order.
pub(super) type Cell = u32;

/// The standard monomials of one degree, in descending lex order.
type Layer = Arc<[Monomial]>;

fn position(layer: &[Monomial], u: &[u32]) -> Option<usize> {
    layer.binary_search_by(|other| u.cmp(other.exponents())).ok()
}

/// How multiplication by one variable takes one layer to the next.
struct Step {
    /// For each monomial of the upper layer, the position of its quotient by the variable.
    quotients: Vec<Option<u32>>,
    /// The positions in the lower layer whose multiples lie in the ideal, with those multiples.
    entering: Vec<(u32, Vec<u32>)>,
}

/// The cell `upper` is `lower`, or zero if there is none, minus a sum of products of two cells.
pub(super) struct Relation {
    pub(super) upper: Cell,
    pub(super) lower: Option<Cell>,
    /// The position of s in its layer, and the place in `Table::products` of the terms of the sum.
    column: u32,
    products: Range<u32>,
}

pub(super) struct Table {
    ideal: Ideal,
    generators: Vec<(Monomial, Layer)>,
    /// The cells of the generators whose tails determine those of the others.
    pub(super) basic: Vec<Cell>,
    /// For each cell, whether the term order lets it be other than zero.
    pub(super) is_allowed: Vec<bool>,
    pub(super) relations: Vec<Relation>,
    /// Each cell T(u, t), with the first cell of the row of x t.
    products: Vec<(Cell, Cell)>,
}

impl Table {
    /// Without a term order, tails hold all standard monomials, and the ideal must be stable.
    pub(super) fn new(ideal: &Ideal, order: Option<&Comparison>) -> Result<Self> {
        let Syzygies { untruncated, needed, is_basic } = Syzygies::new(ideal, order.is_some())?;
        let (generators, basic, is_allowed, relations, products) = Default::default();
        let table = Self { ideal: ideal.clone(), generators, basic, is_allowed, relations, products };
        let (layers, steps, rows, unreduced) = Default::default();
        let (mut builder, progress) = (Builder { table, order, layers, steps, rows, unreduced }, task("monomials"));
        for (generator, is_basic) in ideal.generators().zip(is_basic) {
            let (first, layer) = (builder.row(generator.exponents())?, builder.layer(generator.degree())?);
            if is_basic {
                reserve_in(&mut builder.table.basic, layer.len())?;
                builder.table.basic.extend((first..).take(layer.len()));
            }
            builder.table.generators.push((generator, layer));
        }
        builder.unreduced.clear();
        let mut redundancy = order.and_then(|_| Redundancy::new(untruncated.as_ref().unwrap_or(ideal)));
        for Syzygy { monomial, variable, between } in needed {
            let multiple = times(&monomial, variable, 1)?;
            builder.multiply(&monomial, variable, &mut |s| {
                let Some((redundancy, pair)) = redundancy.as_mut().zip(between) else { return Ok(true) };
                let mut weight: Vec<i64> =
                    s.iter().zip(&multiple).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect();
                if untruncated.is_some() {
                    // The last variable is set to 1.
                    weight[s.len() - 1] = 0;
                }
                redundancy.is_new(pair, weight)
            })?;
            while let Some(u) = builder.unreduced.pop() {
                builder.reduce(u)?;
                progress.advance(1);
            }
        }
        Ok(builder.table)
    }

    pub(super) fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    pub(super) fn characteristic(&self) -> u64 {
        self.ideal.ring().characteristic()
    }

    /// Each generator, with the monomials of its cells.
    pub(super) fn generators(&self) -> impl Iterator<Item = (&Monomial, &[Monomial])> {
        self.generators.iter().map(|(generator, layer)| (generator, &**layer))
    }

    /// The number of cells that belong to generators.
    pub(super) fn tail_cells(&self) -> usize {
        self.generators.iter().map(|(_, layer)| layer.len()).sum()
    }

    /// The pairs of cells whose products a relation subtracts, from the one at position `from` on.
    pub(super) fn products(&self, relation: &Relation, from: u32) -> impl Iterator<Item = [Cell; 2]> {
        let (places, column) =
            ((relation.products.start + from) as usize..relation.products.end as usize, relation.column);
        self.products[places].iter().map(move |&(cell, row)| [cell, row + column])
    }
}

struct Builder<'a> {
    table: Table,
    order: Option<&'a Comparison>,
    /// By degree, and by the lower degree and the variable.
    layers: FxHashMap<u64, Layer>,
    steps: FxHashMap<(u64, usize), Rc<Step>>,
    /// The first cell of each row.
    rows: FxHashMap<Vec<u32>, Cell>,
    /// The rows that have not yet been written as multiples.
    unreduced: Vec<Vec<u32>>,
}

/// A size as an index. A table too large for that would not fit in memory.
fn index(size: usize) -> Result<u32> {
    u32::try_from(size).ok().filter(|&size| size < u32::MAX).ok_or_else(memory_error)
}

impl Builder<'_> {
    fn layer(&mut self, degree: u64) -> Result<Layer> {
        Ok(match self.layers.entry(degree) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(self.table.ideal.standard_monomials(Some(degree))?.into()).clone(),
        })
    }

    fn step(&mut self, degree: u64, variable: usize) -> Result<Rc<Step>> {
        if let Some(known) = self.steps.get(&(degree, variable)) {
            return Ok(known.clone());
        }
        let (lower, upper) = (self.layer(degree)?, self.layer(degree + 1)?);
        reserve(upper.len() * size_of::<Option<u32>>())?;
        let mut step = Step { quotients: vec![None; upper.len()], entering: Vec::new() };
        for (place, monomial) in (0..index(lower.len())?).zip(&*lower) {
            poll()?;
            let multiple = times(monomial.exponents(), variable, 1)?;
            match position(&upper, &multiple) {
                Some(above) => step.quotients[above] = Some(place),
                None => step.entering.push((place, multiple)),
            }
        }
        Ok(self.steps.entry((degree, variable)).or_insert(Rc::new(step)).clone())
    }

    /// The first cell of the row of `u`, which is added if it is new.
    fn row(&mut self, u: &[u32]) -> Result<Cell> {
        if let Some(&first) = self.rows.get(u) {
            return Ok(first);
        }
        poll()?;
        let (layer, cells) = (self.layer(degree(u))?, &mut self.table.is_allowed);
        let first = index(cells.len() + layer.len()).and(index(cells.len()))?;
        reserve_in(cells, layer.len())?;
        let mut sums = Vec::new();
        cells.extend(layer.iter().map(|s| {
            self.order.is_none_or(|order| {
                sums.clear();
                sums.extend(u.iter().zip(s.exponents()).scan(0, |sum, (&a, &b)| {
                    *sum += i64::from(a) - i64::from(b);
                    Some(*sum)
                }));
                order.of_normal(sums.iter().copied()).is_gt()
            })
        }));
        self.rows.insert(u.to_vec(), first);
        self.unreduced.push(u.to_vec());
        Ok(first)
    }

    /// Writes the row of `u`, which is no generator, as the multiple of that of u / xj for the last possible xj.
    fn reduce(&mut self, mut u: Vec<u32>) -> Result<()> {
        let below = self.layer(degree(&u) - 1)?;
        for variable in (0..u.len()).rev() {
            if u[variable] > 0 {
                u[variable] -= 1;
                if position(&below, &u).is_none() {
                    return self.multiply(&u, variable, &mut |_| Ok(true));
                }
                u[variable] += 1;
            }
        }
        unreachable!("a monomial of the ideal is a generator or a multiple of another")
    }

    /// Adds the relations between the row of `u` and that of its multiple, for the standard monomials that are wanted.
    fn multiply(
        &mut self,
        u: &[u32],
        variable: usize,
        is_wanted: &mut dyn FnMut(&[u32]) -> Result<bool>,
    ) -> Result<()> {
        let (lower, upper) = (self.row(u)?, self.row(&times(u, variable, 1)?)?);
        let (step, start) = (self.step(degree(u), variable)?, index(self.table.products.len())?);
        for (place, multiple) in &step.entering {
            if self.table.is_allowed[(lower + place) as usize] {
                let row = self.row(multiple)?;
                reserve_in(&mut self.table.products, 1)?;
                self.table.products.push((lower + place, row));
            }
        }
        let layer = self.layer(degree(u) + 1)?;
        let Table { is_allowed, relations, products, .. } = &mut self.table;
        let products = start..index(products.len())?;
        index(relations.len() + layer.len())?;
        reserve_in(relations, layer.len())?;
        for ((column, quotient), s) in (0..).zip(&step.quotients).zip(&*layer) {
            if is_allowed[(upper + column) as usize] && is_wanted(s.exponents())? {
                let lower = quotient.map(|place| lower + place);
                relations.push(Relation { upper: upper + column, lower, column, products: products.clone() });
            }
        }
        Ok(())
    }
}
