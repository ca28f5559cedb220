//! Solves the relations of a table for as many cells as it can.
//!
//! The values spread from the parameters. Once the products of a relation are known, and one of its two cells, it gives
//! the other. If that is known as well, the relation is an equation. Of the relations that are ready, the one that
//! multiplies the fewest terms goes first.
//!
//! Under a term order this reaches every cell, since the factors of a product lower a monomial by less than the
//! product does. So a stratum needs no parameters but the roots, and the linear terms cancel in each equation. In a chart
//! the cells can wait for each other. Then the one that most relations wait for becomes a parameter too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::sum::{Adder, Sum};
use super::table::{Cell, Relation, Table};
use crate::error::Result;
use crate::number::Int;
use crate::runtime::{poll, reserve, reserve_in, task};

/// How far to go in eliminating parameters.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// A coefficient of a tail that would have more terms than this stays a parameter.
    pub(super) longest: usize,
    /// The attempt is given up if it takes more products of two terms than this.
    pub(super) products: u64,
}

/// Each parameter is known by its cell.
pub(super) struct Solution {
    pub(super) parameters: Vec<Cell>,
    /// The values of the generators' cells, or none at all if the relations did not reach them all.
    pub(super) tails: Vec<Arc<Sum>>,
    /// None is zero.
    pub(super) equations: Vec<Sum>,
}

/// Solves the relations with these indices, from the cells that are parameters. `None` if the effort does not suffice.
pub(super) fn solve(table: &Table, roots: &[Cell], relations: &[u32], effort: Effort) -> Result<Option<Solution>> {
    let (tail_cells, progress) = (table.tail_cells(), task("coefficients"));
    progress.set_total(relations.len() as u64);
    let mut solver = Solver::new(table, roots, relations)?;
    let (mut spent, mut equations) = (0_u64, Vec::new());
    for _ in relations {
        let Reverse((cost, index)) = solver.next_ready()?;
        spent = spent.saturating_add(cost);
        if spent > effort.products {
            return Ok(None);
        }
        let (unknown, value) = solver.evaluate(&table.relations[index as usize])?;
        let equation = match unknown {
            None => Arc::unwrap_or_clone(value),
            Some(cell) if (cell as usize) < tail_cells && value.len() > effort.longest => {
                solver.make_parameter(cell)?;
                let mut equation = Arc::unwrap_or_clone(value);
                equation.push(Int::Small(-1), [cell])?;
                equation
            }
            Some(cell) => solver.set(cell, value).map(|()| Sum::default())?,
        };
        reserve_in(&mut equations, 1)?;
        equations.extend(Some(equation).filter(|equation| !equation.is_zero()));
        progress.advance(1);
    }
    let tails = solver.values.into_iter().take(tail_cells).collect::<Option<_>>().unwrap_or_default();
    Ok(Some(Solution { parameters: solver.parameters, tails, equations }))
}

/// The stage of a relation that waits for nothing.
const READY: u32 = u32::MAX;

struct Solver<'a> {
    table: &'a Table,
    adder: Adder,
    zero: Arc<Sum>,
    values: Vec<Option<Arc<Sum>>>,
    parameters: Vec<Cell>,
    /// For each relation, how many of its products are known, or `READY`. A product with a factor zero is known.
    stages: Vec<u32>,
    /// For each unknown cell, the relations that came to wait for it, each with the stage that it was at.
    waiting: Vec<Vec<(u32, u32)>>,
    /// The relations that can be evaluated, each after the number of products of terms that this takes.
    ready: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<'a> Solver<'a> {
    fn new(table: &'a Table, roots: &[Cell], relations: &[u32]) -> Result<Self> {
        let (cells, zero) = (table.is_allowed.len(), Arc::new(Sum::default()));
        reserve(cells.saturating_mul(32).saturating_add(table.relations.len() * 4))?;
        let mut solver = Self {
            table,
            adder: Adder::new(table.characteristic()),
            values: table.is_allowed.iter().map(|is_allowed| (!is_allowed).then(|| zero.clone())).collect(),
            zero,
            parameters: Vec::new(),
            stages: vec![0; table.relations.len()],
            waiting: vec![Vec::new(); cells],
            ready: BinaryHeap::new(),
        };
        roots.iter().try_for_each(|&cell| solver.make_parameter(cell))?;
        for &index in relations {
            poll()?;
            solver.advance(index, true);
        }
        Ok(solver)
    }

    /// The number of terms of a cell, if it is known. No cell at all is zero.
    fn length(&self, cell: Option<Cell>) -> Option<u64> {
        cell.map_or(Some(0), |cell| self.values[cell as usize].as_ref().map(|value| value.len() as u64))
    }

    /// The number of products of terms in a product of cells, if that is known.
    fn cost(&self, factors: [Cell; 2]) -> Option<u64> {
        match factors.map(|cell| self.length(Some(cell))) {
            [Some(0), _] | [_, Some(0)] => Some(0),
            [a, b] => Some(a? * b?),
        }
    }

    /// Moves a relation past what is known, and has it wait for the next thing that it needs.
    fn advance(&mut self, index: u32, mut is_new_stage: bool) {
        let (table, mut stage) = (self.table, self.stages[index as usize]);
        let (relation, mut awaited) = (&table.relations[index as usize], None);
        for factors in table.products(relation, stage) {
            if self.cost(factors).is_none() {
                awaited = Some(factors.map(Some));
                break;
            }
            (stage, is_new_stage) = (stage + 1, true);
        }
        let sides = [Some(relation.upper), relation.lower];
        let known_sides = sides.iter().filter_map(|&side| self.length(side)).reduce(u64::saturating_add);
        if let (None, Some(length)) = (awaited, known_sides) {
            let cost = table.products(relation, 0).filter_map(|factors| self.cost(factors));
            self.ready.push(Reverse((cost.fold(length, u64::saturating_add), index)));
            stage = READY;
        } else if is_new_stage {
            let unknown =
                awaited.unwrap_or(sides).into_iter().flatten().filter(|&cell| self.values[cell as usize].is_none());
            unknown.for_each(|cell| self.waiting[cell as usize].push((index, stage)));
        }
        self.stages[index as usize] = stage;
    }

    fn set(&mut self, cell: Cell, value: Arc<Sum>) -> Result<()> {
        self.values[cell as usize] = Some(value);
        for (index, stage) in std::mem::take(&mut self.waiting[cell as usize]) {
            if self.stages[index as usize] == stage {
                self.advance(index, false);
            }
        }
        poll()
    }

    fn make_parameter(&mut self, cell: Cell) -> Result<()> {
        self.parameters.push(cell);
        self.set(cell, Arc::new(Sum::parameter(cell)))
    }

    /// The cheapest relation that is ready. While there is none, cells become parameters.
    fn next_ready(&mut self) -> Result<Reverse<(u64, u32)>> {
        loop {
            if let Some(next) = self.ready.pop() {
                return Ok(next);
            }
            let is_current = |&&(index, stage): &&(u32, u32)| self.stages[index as usize] == stage;
            let unknown = self.table.basic.iter().copied().filter(|&cell| self.values[cell as usize].is_none());
            let awaited = unknown.max_by_key(|&cell| self.waiting[cell as usize].iter().filter(is_current).count());
            self.make_parameter(awaited.expect("the basic cells determine the others"))?;
        }
    }

    /// The cell that a ready relation gives, with its value; or else no cell, and the polynomial that must vanish.
    fn evaluate(&mut self, relation: &Relation) -> Result<(Option<Cell>, Arc<Sum>)> {
        let value = |cell: Cell| self.values[cell as usize].as_ref();
        let (upper, lower) = (value(relation.upper), relation.lower.map_or(Some(&self.zero), value));
        let (unknown, known, sign) = match (upper, lower) {
            (None, _) => (Some(relation.upper), lower, -1),
            (_, None) => (relation.lower, upper, 1),
            _ => (None, upper, 1),
        };
        let (known, mut is_copy) = (known.expect("a ready relation has a known side"), unknown.is_some());
        for [a, b] in self.table.products(relation, 0) {
            if let Some((a, b)) = value(a).zip(value(b)).filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
                self.adder.add_product(&Int::Small(sign), a, b)?;
                is_copy = false;
            }
        }
        if is_copy {
            return Ok((unknown, known.clone()));
        }
        self.adder.add_multiple(&Int::ONE, &[], known)?;
        if let Some(lower) = lower.filter(|_| unknown.is_none()) {
            self.adder.add_multiple(&Int::Small(-1), &[], lower)?;
        }
        Ok((unknown, Arc::new(self.adder.take()?)))
    }
}
