//! The tangent space at a stable ideal that is saturated or Artinian, several times faster than by the general method.
//!
//! For a saturated ideal of regularity r this is Hom(I truncated at r, R/I) in degree 0. Set xn = 1, which loses
//! nothing because it is no zero divisor. Such a map then sends each minimal generator to a sum of *targets*, the
//! standard monomials of degree at most r, and must keep every element of degree at most r within that degree. For an
//! Artinian ideal every standard monomial is a target, and the second condition is empty.
//!
//! The Eliahou-Kervaire syzygies xi * g = y * h mostly make unknowns zero. Those are recorded first, for 64 targets at
//! a time, and then few of the equalities are left to join two classes.

mod classes;
mod relations;
mod standard;

use self::classes::{Classes, insert};
use self::relations::Relations;
use self::standard::{INSIDE, Standard};
use super::shared::{Basis, refill};
use crate::error::Result;
use crate::runtime::{poll, reserve_in};

/// With more targets than this, the work for one syzygy is long enough to poll.
const FEW_TARGETS: usize = 256;

#[derive(Default)]
pub(super) struct Stable {
    standard: Standard,
    relations: Relations,
    classes: Classes,
    /// For each syzygy, g, h and the number of its relation.
    syzygies: Vec<[usize; 3]>,
    /// The targets that have a standard multiple of degree r + 1.
    endless: Vec<u64>,
    /// The exponents of the targets, if the weights are wanted.
    exponents: Vec<u32>,
}

impl Stable {
    /// The number of entries in its tables, roughly.
    pub(super) fn size(&self) -> usize {
        self.standard.size() + self.classes.size()
    }

    /// `variables` is `width` for an Artinian ideal, and one less for a saturated one.
    pub(super) fn solve(&mut self, rows: &[u32], width: usize, variables: usize, basis: &mut Basis) -> Result<()> {
        poll()?;
        self.standard.build(rows, width, variables)?;
        let targets = self.standard.starts[self.standard.starts.len() - 2];
        let poll_if_large = || if targets > FEW_TARGETS { poll() } else { Ok(()) };
        self.classes.reset(self.standard.generators.len(), targets)?;
        self.relations.reset(&self.standard, targets, variables)?;
        self.keep_degrees(targets, variables)?;
        self.syzygies.clear();
        let row = |g: usize| &rows[g * width..][..variables];
        for (g, &word) in self.standard.generators.iter().enumerate() {
            reserve_in(&mut self.syzygies, variables)?;
            for i in 0..word.last as usize {
                poll_if_large()?;
                let h = (self.standard.with_earlier_letter(word, i) - INSIDE) as usize;
                let exponents = row(g).iter().zip(row(h)).enumerate();
                let y = self.standard.find(exponents.map(|(j, (own, prefix))| own + u32::from(j == i) - prefix));
                let number = self.relations.find(i, y, &self.standard)?;
                let relation = self.relations.get(number);
                self.classes.set_zeros(g, relation.zero_in_g);
                self.classes.set_zeros(h, relation.zero_in_h);
                self.syzygies.push([g, h, number]);
            }
        }
        for &[g, h, number] in &self.syzygies {
            poll_if_large()?;
            for &[of_g, of_h] in self.relations.get(number).equal {
                self.classes.equate(self.classes.unknown(g, of_g as usize), self.classes.unknown(h, of_h as usize));
            }
        }
        basis.dimension = self.classes.free();
        let Some(weights) = &mut basis.weights else { return Ok(()) };
        reserve_in(weights, (basis.dimension as usize).saturating_mul(width))?;
        self.list_exponents(targets, variables)?;
        for g in 0..self.standard.generators.len() {
            poll_if_large()?;
            for target in self.classes.free_in(g, targets) {
                let (start, image) = (weights.len(), &self.exponents[target * variables..][..variables]);
                weights.extend(image.iter().zip(row(g)).map(|(&to, &from)| i64::from(to) - i64::from(from)));
                if variables < width {
                    weights.push(-weights[start..].iter().sum::<i64>());
                }
            }
        }
        Ok(())
    }

    fn list_exponents(&mut self, targets: usize, variables: usize) -> Result<()> {
        refill(&mut self.exponents, targets * variables, 0)?;
        for (target, word) in self.standard.monomials[..targets].iter().enumerate().skip(1) {
            let stem = word.stem as usize * variables;
            self.exponents.copy_within(stem..stem + variables, target * variables);
            self.exponents[target * variables + word.last as usize] += 1;
        }
        Ok(())
    }

    /// Forbids each generator the endless targets of higher degree. The degrees ascend, so the set only shrinks.
    fn keep_degrees(&mut self, targets: usize, variables: usize) -> Result<()> {
        refill(&mut self.endless, targets.div_ceil(64), 0)?;
        // If a target is endless, then so are its multiples by the last variable, up to degree r + 1.
        for top in targets..self.standard.monomials.len() {
            let mut monomial = top;
            while let Some(quotient) = self.relations.quotient(monomial, variables - 1) {
                insert(&mut self.endless, quotient);
                monomial = quotient;
            }
        }
        for &(degree, g) in &self.standard.by_degree {
            let higher = self.standard.starts[degree + 1];
            if higher < targets {
                self.endless[..higher / 64].fill(0);
                self.endless[higher / 64] &= u64::MAX << (higher % 64);
                self.classes.set_zeros(g, &self.endless);
            }
        }
        Ok(())
    }
}
