//! The Borel-minimal monomials inside a strongly stable ideal, and the Borel-maximal ones outside.
//!
//! A monomial is written by the running sums of its exponents. The Borel order is then the componentwise one.

use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::ideal::Ideal;
use crate::runtime::poll;

pub(super) type Sums = Vec<u64>;

#[inline]
pub(super) fn below(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The sums of `u` raised to degree `d` by the variable `from`, past which `u` has nothing.
pub(super) fn padded(u: &[u32], from: usize, d: u64) -> Sums {
    let mut sum = 0;
    let running = u.iter().enumerate().map(|(i, &e)| {
        sum += u64::from(e);
        if i < from { sum } else { d }
    });
    running.collect()
}

/// The monomials that no other is `beyond`, each once.
fn extreme(all: impl Iterator<Item = Sums>, beyond: impl Fn(&[u64], &[u64]) -> bool) -> Result<Vec<Sums>> {
    let mut kept: Vec<Sums> = Vec::new();
    for u in all {
        poll()?;
        if !kept.iter().any(|other| beyond(other, &u)) {
            kept.retain(|other| !beyond(&u, other));
            kept.push(u);
        }
    }
    Ok(kept)
}

/// The Borel-minimal monomials of degree `d` that are generators of degree `from` or more times a power of xn.
pub(super) fn least_inside(ideal: &Ideal, from: u64, d: u64) -> Result<Vec<Sums>> {
    let generators = ideal.exponents().rev().filter(|g| (from..=d).contains(&degree(g)));
    extreme(generators.map(|g| padded(g, g.len() - 1, d)), below)
}

/// The Borel-maximal monomials of degree `d` outside the ideal, which must have some of that degree.
///
/// Shifting the last letter of such a monomial to the left leads into the ideal. So it is a generator
/// with one of its last two variables shifted right, raised to degree `d` by the variable shifted to.
pub(super) fn greatest_outside(ideal: &Ideal, d: u64) -> Result<Vec<Sums>> {
    let inside = least_inside(ideal, 0, d)?;
    let candidates = ideal.exponents().filter(|g| degree(g) <= d).flat_map(|g| {
        let last = max_index(g);
        let shiftable = (last.saturating_sub(1)..=last).filter(|&from| g[from] > 0 && from + 1 < g.len());
        shiftable.map(move |from| {
            let mut sums = padded(g, from + 1, d);
            sums[from] -= 1;
            sums
        })
    });
    extreme(candidates.filter(|u| !inside.iter().any(|g| below(g, u))), |a, b| below(b, a))
}
