//! Borel adjacency (Kambe and Lella), found from the ideal itself.
//!
//! In the Gotzmann degree, a neighbour J drops the set A of monomials of I below some a, and gains its translate B
//! below some b. Then b is a maximal monomial outside I, and A is the union of the intervals from the minimal monomials
//! g of I up to a. Each g moves to a monomial outside I that lies below b and below no other maximal one. So those
//! monomials, with a choice of g, give all candidates for a.
//!
//! The Hilbert polynomial tells how many monomials of that degree end in each variable, and no more. The monomials of A
//! and B that correspond end in one variable if a and b do; and if a and b do not, the earlier of their last variables
//! ends monomials of only one of the sets. So J keeps the Hilbert polynomial exactly when a and b end alike.

use std::ops::ControlFlow;

use super::corners::{Antichain, Corners, below};
use crate::error::{Result, domain};
use crate::hilbert::HilbertPolynomial;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::limits::Limit;
use crate::monomial::Monomial;
use crate::runtime::{poll, reserve_in};

/// The greatest monomials that an ideal loses and gains on the way to a neighbour, as running sums.
#[derive(Clone, Copy)]
pub(super) struct Exchange<'a> {
    pub(super) lost: &'a [i64],
    pub(super) gained: &'a [i64],
}

impl Exchange<'_> {
    /// The normal of its wall: the product with the gaps of some weights w is w.a - w.b.
    pub(super) fn normal(self) -> impl DoubleEndedIterator<Item = i64> {
        let gaps = self.lost.len() - 1;
        self.lost[..gaps].iter().zip(&self.gained[..gaps]).map(|(a, b)| a - b)
    }

    /// Of the two ends of an edge, exactly one loses the monomial that is greater in lex order.
    pub(super) fn descends_in_lex(self) -> bool {
        self.lost > self.gained
    }

    /// Writes the monomial that `g` moves to.
    fn translate(self, g: &[i64], moved: &mut [i64]) {
        for (i, sum) in moved.iter_mut().enumerate() {
            *sum = g[i] + self.gained[i] - self.lost[i];
        }
    }
}

impl SaturatedIdeal {
    /// The ideals that are Borel adjacent to this one, sorted.
    pub fn neighbors(&self) -> Result<Vec<Self>> {
        let corners = self.gotzmann_corners()?;
        let mut found: Vec<Ideal> = Vec::new();
        let _ = corners.each_exchange(&mut |exchange| {
            let generators: Vec<_> = corners.inside_after(exchange).iter().map(without_last_variable).collect();
            reserve_in(&mut found, 1)?;
            found.push(Ideal::borel_of_sums(self.ring(), &generators)?);
            Ok(ControlFlow::Continue(()))
        })?;
        found.sort();
        Ok(found.into_iter().map(Self::assume).collect())
    }

    /// Whether the two ideals, which must have one Hilbert polynomial, are Borel adjacent.
    pub fn is_adjacent(&self, other: &Self) -> Result<bool> {
        Ok(self.exchange(other)?.is_some())
    }

    /// The Borel-greatest monomials of the Gotzmann degree in this ideal alone and in the other alone, if the two are
    /// adjacent. They must have one Hilbert polynomial.
    pub fn exchange(&self, other: &Self) -> Result<Option<[Monomial; 2]>> {
        self.ring().require_same(other.ring())?;
        let (p, q) = (self.hilbert_series()?.polynomial()?, other.hilbert_series()?.polynomial()?);
        if p != q {
            return domain(format!(
                "only ideals with one Hilbert polynomial can be adjacent, and these have {p} and {q}"
            ));
        }
        let (corners, wanted) = (self.gotzmann_corners()?, other.gotzmann_corners()?.inside.key());
        let monomial = |sums: &[i64]| {
            let exponents: Vec<u32> = (0..sums.len()).map(|i| exponent(sums, i) as u32).collect();
            Monomial::of(self.ring(), &exponents)
        };
        let mut found = None;
        let _ = corners.each_exchange(&mut |exchange| {
            if corners.inside_after(exchange).key() != wanted {
                return Ok(ControlFlow::Continue(()));
            }
            found = Some([monomial(exchange.lost), monomial(exchange.gained)]);
            Ok(ControlFlow::Break(()))
        })?;
        Ok(found)
    }

    fn gotzmann_corners(&self) -> Result<Corners> {
        Corners::in_gotzmann_degree(self, &HilbertPolynomial::new(&self.hilbert_series()?.polynomial()?)?)
    }
}

impl Corners {
    /// `p` must be the Hilbert polynomial of the ideal.
    pub(super) fn in_gotzmann_degree(ideal: &SaturatedIdeal, p: &HilbertPolynomial) -> Result<Self> {
        Self::new(ideal, Limit::Expansions.check(p.gotzmann_number())?)
    }

    /// Shows `visit` the exchange that leads to each neighbour, once, until it breaks.
    pub(super) fn each_exchange(
        &self,
        visit: &mut dyn FnMut(Exchange) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let Some(width) = self.outside.iter().next().map(<[i64]>::len) else { return Ok(ControlFlow::Continue(())) };
        let (mut moved, mut lost, mut spare) = (vec![0; width], vec![0; width], vec![0; width]);
        // The monomials still to try, one after another, and for each the first of its sums that may yet be lowered.
        let (mut pending, mut first_free) = (Vec::new(), Vec::new());
        for gained in self.outside.iter() {
            pending.extend_from_slice(gained);
            first_free.push(0);
            while let Some(from) = first_free.pop() {
                poll()?;
                moved.copy_from_slice(&pending[pending.len() - width..]);
                pending.truncate(pending.len() - width);
                for (place, g) in self.inside.iter().enumerate() {
                    lost.iter_mut().enumerate().for_each(|(i, sum)| *sum = g[i] + gained[i] - moved[i]);
                    let exchange = Exchange { lost: &lost, gained };
                    if self.allows(exchange, place, &mut spare) && visit(exchange)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                // Lowering the sums from first to last reaches each monomial below b once.
                for i in from..width - 1 {
                    moved[i] -= 1;
                    if exponent(&moved, i) >= 0 && self.only_below(&moved, gained) {
                        reserve_in(&mut pending, width)?;
                        pending.extend_from_slice(&moved);
                        first_free.push(i);
                    }
                    moved[i] += 1;
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn only_below(&self, u: &[i64], corner: &[i64]) -> bool {
        self.outside.iter().all(|other| !below(u, other) || std::ptr::eq(other, corner))
    }

    /// Whether this leads to a neighbour, and the inner corner at `first` is the first that it loses.
    fn allows(&self, exchange: Exchange, first: usize, moved: &mut [i64]) -> bool {
        let Exchange { lost, gained } = exchange;
        let degree = gained[gained.len() - 1];
        let end_alike = lost.iter().zip(gained).all(|(&a, &b)| (a == degree) == (b == degree));
        if !end_alike || !lost.is_sorted() {
            return false;
        }
        self.inside.iter().enumerate().filter(|(_, g)| below(g, lost)).all(|(place, g)| {
            exchange.translate(g, moved);
            place >= first
                && moved[0] >= 0
                && moved.is_sorted()
                && !below(moved, lost)
                && translates(g, lost, gained)
                && translates(moved, gained, lost)
                && self.only_below(moved, gained)
        })
    }

    /// The inner corners of the neighbour that an exchange leads to.
    pub(super) fn inside_after(&self, exchange: Exchange) -> Antichain {
        let (lost, width) = (exchange.lost, exchange.lost.len());
        let (mut corners, mut sums) = (Antichain::new(width), vec![0; width]);
        for g in self.inside.iter() {
            if !below(g, lost) {
                corners.keep_least(g);
                continue;
            }
            exchange.translate(g, &mut sums);
            corners.keep_least(&sums);
            // The least monomials above g that are not below a stay.
            for i in (0..width).filter(|&i| lost[i] < lost[width - 1]) {
                sums.copy_from_slice(g);
                sums[i..].iter_mut().for_each(|sum| *sum = (*sum).max(lost[i] + 1));
                corners.keep_least(&sums);
            }
        }
        corners
    }
}

#[inline]
fn exponent(sums: &[i64], variable: usize) -> i64 {
    if variable == 0 { sums[0] } else { sums[variable] - sums[variable - 1] }
}

fn without_last_variable(sums: &[i64]) -> Vec<u64> {
    let degree = sums[sums.len() - 2];
    sums.iter().map(|&sum| sum.min(degree) as u64).collect()
}

/// Whether each monomial from `low` up to `top`, times `to / top`, is a monomial.
fn translates(low: &[i64], top: &[i64], to: &[i64]) -> bool {
    (0..top.len()).all(|i| {
        let least_exponent = if i == 0 { low[0] } else { (low[i] - top[i - 1]).max(0) };
        least_exponent + exponent(to, i) >= exponent(top, i)
    })
}
