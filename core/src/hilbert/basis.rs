//! Coordinates of a polynomial in the basis C(z + j, j), whose generating series are 1/(1-t)^(j+1).
//!
//! A polynomial takes integer values exactly when its coordinates are integers. Index j is a *level*:
//! expanding a monomial of degree e in the ring with j variables fewer adds t^e/(1-t)^(j+1) to the
//! Hilbert series.

use num_bigint::BigInt;

use super::polynomial::Polynomial;
use crate::error::Result;
use crate::limits::Limit;
use crate::number::{Binomials, Int};
use crate::runtime::poll;

/// The coordinates of `scale * p`, and the integer `scale`.
pub(super) fn coordinates(p: &Polynomial) -> Result<(Vec<Int>, BigInt)> {
    let length = p.degree().map_or(Ok(0), |degree| Limit::Dimension.check(degree).map(|d| d as usize + 1))?;
    let (terms, scale) = p.cleared()?;
    let mut dense = vec![Int::ZERO; length];
    for (exponent, c) in terms {
        dense[exponent as usize] = c;
    }
    // Dividing by z + 1, z + 2, ... in turn leaves the coefficients of (z+1)...(z+j) as remainders.
    let mut factorial = Int::ONE;
    for j in 0..length {
        poll()?;
        for i in (j..length - 1).rev() {
            dense[i] = &dense[i] - &(&dense[i + 1] * &Int::from(j + 1));
        }
        dense[j] = &dense[j] * &factorial;
        factorial = &factorial * &Int::from(j + 1);
    }
    Ok((dense, scale))
}

/// The polynomial with these coordinates, divided by `scale`.
pub(super) fn polynomial(coordinates: &[Int], scale: &BigInt) -> Result<Polynomial> {
    let mut dense: Vec<Int> = Vec::new();
    let mut factorial = Int::ONE;
    for (j, coordinate) in coordinates.iter().enumerate().rev() {
        poll()?;
        dense.insert(0, coordinate * &factorial);
        for i in 1..dense.len() {
            dense[i - 1] = &dense[i - 1] + &(&dense[i] * &Int::from(j + 1));
        }
        factorial = &factorial * &Int::from(j.max(1));
    }
    Polynomial::from_integers((0..).zip(dense)).over(&(factorial.to_big() * scale))
}

/// Adds the polynomial part of `c * t^exponent / (1-t)^(level+1)`.
pub(crate) fn taylor_term(coordinates: &mut [Int], level: usize, exponent: u64, c: &Int) -> Result<()> {
    let mut row = Binomials::new(exponent.into());
    for s in 0..=level.min(exponent.try_into().unwrap_or(usize::MAX)) {
        if let Some(coordinate) = coordinates.get_mut(level - s) {
            add_signed(coordinate, s, &(row.value() * c));
        }
        row.step()?;
    }
    Ok(())
}

/// Adds one expansion at `level` in each degree from `start` up to `end`, which is left out.
/// With the two ends swapped, it takes them away.
pub(crate) fn add_run(coordinates: &mut [Int], level: usize, start: &Int, end: &Int) -> Result<()> {
    if start == end {
        return Ok(());
    }
    let (mut low, mut high) = (Binomials::new(start.clone()), Binomials::new(end.clone()));
    for s in 0..=level {
        add_signed(&mut coordinates[level - s], s, &(high.step()? - low.step()?));
    }
    Ok(())
}

fn add_signed(coordinate: &mut Int, s: usize, amount: &Int) {
    if s.is_multiple_of(2) { *coordinate += amount } else { *coordinate -= amount }
}
