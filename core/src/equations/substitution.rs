//! Drops the parameters of a chart that an equation still solves for, as long as the result stays small.
//!
//! An equation solves for a parameter that occurs in it just once, as a term with the coefficient 1 or -1. Putting the
//! rest of the equation in its place gives an isomorphic scheme. The shortest such equation is used first.

use std::sync::Arc;

use super::solver::Solution;
use super::sum::{Adder, Sum};
use super::table::Cell;
use crate::error::Result;
use crate::number::Int;
use crate::runtime::poll;

/// The terms that all substitutions together may read or multiply, which takes some hundredths of a second.
const STEPS: usize = 1 << 19;

/// A chart of up to this many terms is small, however few it had at first.
const SMALL: usize = 2_000;

/// Goes on until no equation solves for a parameter. If the steps run out before that, the result is the last stage
/// that was small, or no more than twice as long as the start.
pub(super) fn drop_solved(mut solution: Solution, characteristic: u64) -> Result<Solution> {
    let mut substitution = Substitution { adder: Adder::new(characteristic), steps_left: STEPS };
    let (longest, mut fallback) = (SMALL.max(2 * size(&solution)), None);
    while substitution.spend(size(&solution)) {
        poll()?;
        let solving = solution.equations.iter().filter_map(|equation| Some((equation, solved_for(equation)?)));
        let Some((equation, (cell, sign))) = solving.min_by_key(|(equation, _)| equation.len()) else {
            return Ok(solution);
        };
        substitution.adder.add_multiple(&-sign, &[], equation)?;
        substitution.adder.add_multiple(&Int::ONE, &[cell], &Sum::one())?;
        let value = substitution.adder.take()?;
        let Some(next) = substitution.in_solution(&solution, cell, &value)? else { break };
        let before = std::mem::replace(&mut solution, next);
        fallback = if size(&solution) <= longest { None } else { fallback.or(Some(before)) };
    }
    Ok(fallback.unwrap_or(solution))
}

fn size(solution: &Solution) -> usize {
    solution.equations.iter().chain(solution.tails.iter().map(|tail| &**tail)).map(|sum| sum.len().max(1)).sum()
}

/// A parameter that the equation solves for, with its coefficient.
fn solved_for(equation: &Sum) -> Option<(Cell, &Int)> {
    let occurs_once = |cell: Cell| equation.all_factors().iter().filter(|&&other| other == cell).count() == 1;
    equation.terms().find_map(|term| match term {
        (sign @ Int::Small(1 | -1), &[cell]) if occurs_once(cell) => Some((cell, sign)),
        _ => None,
    })
}

struct Substitution {
    adder: Adder,
    steps_left: usize,
}

impl Substitution {
    /// Takes this many steps, if they are left.
    fn spend(&mut self, steps: usize) -> bool {
        self.steps_left.checked_sub(steps).map(|left| self.steps_left = left).is_some()
    }

    /// The solution with `value` in place of a parameter. `None` if the steps run out.
    fn in_solution(&mut self, solution: &Solution, cell: Cell, value: &Sum) -> Result<Option<Solution>> {
        let parameters = solution.parameters.iter().copied().filter(|&other| other != cell).collect();
        let mut next = Solution { parameters, tails: solution.tails.clone(), equations: Vec::new() };
        for equation in &solution.equations {
            let Some(equation) = self.in_sum(equation, cell, value)? else { return Ok(None) };
            next.equations.extend(Some(equation).filter(|equation| !equation.is_zero()));
        }
        for tail in next.tails.iter_mut().filter(|tail| tail.all_factors().contains(&cell)) {
            let Some(sum) = self.in_sum(tail, cell, value)? else { return Ok(None) };
            *tail = Arc::new(sum);
        }
        Ok(Some(next))
    }

    /// By Horner's rule, from the coefficient of the highest power of the parameter down.
    fn in_sum(&mut self, sum: &Sum, cell: Cell, value: &Sum) -> Result<Option<Sum>> {
        if !sum.all_factors().contains(&cell) {
            return Ok(Some(sum.clone()));
        }
        let mut by_power: Vec<Sum> = Vec::new();
        for (coefficient, factors) in sum.terms() {
            let power = factors.iter().filter(|&&factor| factor == cell).count();
            by_power.resize_with(by_power.len().max(power + 1), Sum::default);
            by_power[power].push(coefficient.clone(), factors.iter().copied().filter(|&factor| factor != cell))?;
        }
        let mut result = by_power.pop().unwrap_or_default();
        while let Some(lower) = by_power.pop() {
            if !self.spend(result.len().saturating_mul(value.len())) {
                return Ok(None);
            }
            self.adder.add_product(&Int::ONE, &result, value)?;
            self.adder.add_multiple(&Int::ONE, &[], &lower)?;
            result = self.adder.take()?;
        }
        Ok(Some(result))
    }
}
