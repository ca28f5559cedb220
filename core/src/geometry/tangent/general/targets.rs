//! The monomials outside an ideal that its generators may be sent to.

use super::super::shared::refill;
use super::divisors::{Divisors, Outlook};
use super::graph::{Variables, variables};
use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::monomial::Monomial;
use crate::runtime::{Task, poll, reserve_in, task};

/// The search for targets polls after each stretch of this many, and from then on shows its progress.
const STRETCH: usize = 1 << 10;

#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The variables whose product with it lies in the ideal.
    pub(super) killed_by: Variables,
    /// The variables that divide it.
    pub(super) support: Variables,
    /// No generator of a lower degree is sent to it.
    pub(super) least_degree: u64,
}

#[derive(Default)]
pub(super) struct Targets {
    pub(super) all: Vec<Target>,
    /// The exponents of each target.
    pub(super) rows: Vec<u32>,
    outlooks: Vec<Outlook>,
}

impl Targets {
    /// The number of entries in its tables, roughly.
    pub(super) fn size(&self) -> usize {
        self.rows.capacity()
    }

    fn clear(&mut self, width: usize) -> Result<()> {
        self.all.clear();
        self.rows.clear();
        refill(&mut self.outlooks, width, Outlook::default())
    }

    /// Takes these standard monomials.
    pub(super) fn take(&mut self, ideal: &Divisors, monomials: &[Monomial], width: usize) -> Result<()> {
        self.clear(width)?;
        reserve_in(&mut self.all, monomials.len())?;
        reserve_in(&mut self.rows, monomials.len() * width)?;
        for monomial in monomials {
            poll()?;
            ideal.look_around(monomial.exponents(), &mut self.outlooks);
            self.rows.extend_from_slice(monomial.exponents());
            self.all.push(self.target(monomial.exponents(), 0));
        }
        Ok(())
    }

    /// Finds the standard monomials of degree at most `highest` that lack the inverted variable.
    ///
    /// On a chart, a generator that goes to a target of higher degree has a pole in the inverted variable. That is
    /// allowed only if the target vanishes on all other charts.
    pub(super) fn find(&mut self, ideal: &Divisors, width: usize, inverted: Option<usize>, highest: u64) -> Result<()> {
        self.clear(width)?;
        if ideal.first(std::iter::repeat(0)).is_none() {
            self.rows.resize(width, 0);
        }
        let (mut start, mut progress) = (0, None::<Task>);
        while let Some(monomial) = self.rows.get(start..start + width) {
            if self.all.len() % STRETCH == STRETCH - 1 {
                poll()?;
                progress.get_or_insert_with(|| task("monomials")).advance(STRETCH as u64);
            }
            ideal.look_around(monomial, &mut self.outlooks);
            let (degree, last) = (degree(monomial), max_index(monomial));
            let vanishes = |(i, outlook): (usize, &Outlook)| outlook.enters_in_the_end || Some(i) == inverted;
            let least_degree = if self.outlooks.iter().enumerate().all(vanishes) { 0 } else { degree };
            reserve_in(&mut self.all, 1)?;
            self.all.push(self.target(monomial, least_degree));
            for (i, outlook) in self.outlooks.iter().enumerate().skip(last) {
                if !outlook.enters_at_once && Some(i) != inverted && degree < highest {
                    reserve_in(&mut self.rows, width)?;
                    let product = self.rows.len();
                    self.rows.extend_from_within(start..start + width);
                    self.rows[product + i] += 1;
                }
            }
            start += width;
        }
        Ok(())
    }

    /// The target whose outlooks are in hand.
    fn target(&self, monomial: &[u32], least_degree: u64) -> Target {
        let killed_by = variables(self.outlooks.iter().map(|outlook| outlook.enters_at_once));
        let support = variables(monomial.iter().map(|&e| e > 0));
        Target { killed_by, support, least_degree }
    }
}
