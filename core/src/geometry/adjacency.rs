//! Borel adjacency (Kambe and Lella), found from the ideal itself.
//!
//! In the Gotzmann degree, a neighbour J drops the set A of monomials of I below some a, and gains its
//! translate B below some b. Then b is a maximal monomial outside I, and A is the union of the intervals
//! from the minimal monomials g of I up to a. Each g moves to a monomial outside I that lies below b
//! and below no other maximal one. So those monomials, with a choice of g, give all candidates for a.

use std::collections::BTreeSet;

use super::corners::{Sums, below, greatest_outside, least_inside};
use crate::error::{Result, domain};
use crate::hilbert::HilbertPolynomial;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::limits::Limit;
use crate::runtime::{poll, reserve_in};

struct Corners {
    inside: Vec<Sums>,
    outside: Vec<Sums>,
}

impl SaturatedIdeal {
    /// The ideals that are Borel adjacent to this one, sorted.
    pub fn neighbors(&self) -> Result<Vec<Self>> {
        let p = HilbertPolynomial::new(&self.hilbert_series()?.polynomial()?)?;
        let r = Limit::Expansions.check(p.gotzmann_number())?;
        let corners = Corners { inside: least_inside(self, 0, r)?, outside: greatest_outside(self, r)? };
        let width = self.ring().width();
        let own = self.coordinates(width)?;
        let mut found: BTreeSet<Ideal> = BTreeSet::new();
        for b in &corners.outside {
            let mut stack = vec![(b.clone(), 0)];
            // Lowering the sums from first to last reaches each monomial below b once.
            while let Some((moved, from)) = stack.pop() {
                poll()?;
                for g in &corners.inside {
                    let a: Sums = (0..width).map(|i| g[i] + b[i] - moved[i]).collect();
                    if a.is_sorted()
                        && corners.inside.iter().find(|other| below(other, &a)) == Some(g)
                        && let Some(generators) = corners.exchange(&a, b)
                    {
                        let neighbor = Self::assume(Ideal::borel_of_sums(self.ring(), &generators)?);
                        if neighbor.coordinates(width)? == own {
                            found.insert(neighbor.into());
                        }
                    }
                }
                for i in (from..width - 1).filter(|&i| moved[i] > if i == 0 { 0 } else { moved[i - 1] }) {
                    let mut lower = moved.clone();
                    lower[i] -= 1;
                    if corners.only_below(&lower, b) {
                        reserve_in(&mut stack, 1)?;
                        stack.push((lower, i));
                    }
                }
            }
        }
        Ok(found.into_iter().map(Self::assume).collect())
    }

    /// Whether the two ideals, which must have one Hilbert polynomial, are Borel adjacent.
    pub fn is_adjacent(&self, other: &Self) -> Result<bool> {
        self.ring().require_same(other.ring())?;
        let (p, q) = (self.hilbert_series()?.polynomial()?, other.hilbert_series()?.polynomial()?);
        if p != q {
            return domain(format!(
                "only ideals with one Hilbert polynomial can be adjacent, and these have {p} and {q}"
            ));
        }
        Ok(self.neighbors()?.contains(other))
    }
}

impl Corners {
    fn only_below(&self, u: &[u64], b: &Sums) -> bool {
        self.outside.iter().all(|other| other == b || !below(u, other))
    }

    /// Borel generators of the saturated ideal that exchanging a for b leaves, if that is an exchange.
    fn exchange(&self, a: &Sums, b: &Sums) -> Option<Vec<Sums>> {
        let n = a.len() - 1;
        let mut generators = Vec::new();
        for g in &self.inside {
            if !below(g, a) {
                generators.push(g.clone());
                continue;
            }
            let moved = (0..=n).map(|i| (g[i] + b[i]).checked_sub(a[i])).collect::<Option<Sums>>()?;
            if !moved.is_sorted()
                || !self.only_below(&moved, b)
                || below(&moved, a)
                || !translates(g, a, b)
                || !translates(&moved, b, a)
            {
                return None;
            }
            generators.push(moved);
            // The least monomials above g that are not below a stay.
            generators.extend(
                (0..n)
                    .filter(|&i| a[i] < a[n])
                    .map(|i| (0..=n).map(|j| if j < i { g[j] } else { g[j].max(a[i] + 1) }).collect()),
            );
        }
        generators.iter_mut().for_each(|g| g[n] = g[n - 1]);
        Some(generators)
    }
}

/// Whether each monomial from `low` up to `top`, times `to / top`, is a monomial.
fn translates(low: &[u64], top: &[u64], to: &[u64]) -> bool {
    let before = |u: &[u64], i: usize| if i == 0 { 0 } else { u[i - 1] };
    (0..top.len()).all(|i| low[i].saturating_sub(before(top, i)) + (to[i] - before(to, i)) >= top[i] - before(top, i))
}
