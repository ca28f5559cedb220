//! The *corners* of a strongly stable ideal in one degree: the Borel-minimal monomials inside, and the Borel-maximal
//! ones outside. They settle every question about that degree, and their number does not grow with it.

use std::slice::ChunksExact;

use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::ideal::Ideal;
use crate::runtime::poll;

/// Whether the monomial with the running sums `a` is at most `b` in the Borel order.
#[inline]
pub(super) fn below(a: &[i64], b: &[i64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Monomials of one degree, none below another, as their running sums.
pub(super) struct Antichain {
    width: usize,
    sums: Vec<i64>,
}

impl Antichain {
    pub(super) fn new(width: usize) -> Self {
        Self { width, sums: Vec::new() }
    }

    pub(super) fn iter(&self) -> ChunksExact<'_, i64> {
        self.sums.chunks_exact(self.width)
    }

    /// The monomials in sorted order, one after another. Equal sets have equal keys.
    pub(super) fn key(&self) -> Vec<i64> {
        let mut monomials: Vec<&[i64]> = self.iter().collect();
        monomials.sort();
        monomials.concat()
    }

    /// Adds `u`, and keeps the minimal monomials.
    pub(super) fn keep_least(&mut self, u: &[i64]) {
        self.add(u, below);
    }

    fn keep_greatest(&mut self, u: &[i64]) {
        self.add(u, |a, b| below(b, a));
    }

    fn add(&mut self, u: &[i64], beats: impl Fn(&[i64], &[i64]) -> bool) {
        if self.iter().any(|other| beats(other, u)) {
            return;
        }
        let mut kept = 0;
        for start in (0..self.sums.len()).step_by(self.width) {
            let other = start..start + self.width;
            if !beats(u, &self.sums[other.clone()]) {
                if kept < start {
                    self.sums.copy_within(other, kept);
                }
                kept += self.width;
            }
        }
        self.sums.truncate(kept);
        self.sums.extend_from_slice(u);
    }
}

/// Writes the sums of `u` raised to degree `d` by the variable `from`, past which `u` has nothing.
fn pad(u: &[u32], from: usize, d: u64, sums: &mut [i64]) {
    let mut sum = 0;
    for (i, &exponent) in u.iter().enumerate() {
        sum += i64::from(exponent);
        sums[i] = if i < from { sum } else { d as i64 };
    }
}

/// The Borel-minimal monomials of degree `d` that are generators of degree `from` or more times a power of xn.
pub(super) fn least_inside(ideal: &Ideal, from: u64, d: u64) -> Result<Antichain> {
    let width = ideal.ring().width();
    let (mut least, mut sums) = (Antichain::new(width), vec![0; width]);
    for g in ideal.exponents().rev().filter(|g| (from..=d).contains(&degree(g))) {
        poll()?;
        pad(g, width - 1, d, &mut sums);
        least.keep_least(&sums);
    }
    Ok(least)
}

pub(super) struct Corners {
    pub(super) inside: Antichain,
    pub(super) outside: Antichain,
}

impl Corners {
    /// The ideal must have some monomials of degree `d`, or else be zero.
    ///
    /// Shifting the last letter of a maximal outsider to the left leads into the ideal. So it is a generator with one
    /// of its last two variables shifted right, raised to degree `d` by the variable shifted to.
    pub(super) fn new(ideal: &Ideal, d: u64) -> Result<Self> {
        let width = ideal.ring().width();
        let inside = least_inside(ideal, 0, d)?;
        let (mut outside, mut sums) = (Antichain::new(width), vec![0; width]);
        for g in ideal.exponents().filter(|g| degree(g) <= d) {
            poll()?;
            let last = max_index(g);
            for from in (last.saturating_sub(1)..=last).filter(|&from| g[from] > 0 && from + 1 < width) {
                pad(g, from + 1, d, &mut sums);
                sums[from] -= 1;
                if !inside.iter().any(|least| below(least, &sums)) {
                    outside.keep_greatest(&sums);
                }
            }
        }
        Ok(Self { inside, outside })
    }
}
