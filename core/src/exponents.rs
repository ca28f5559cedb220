//! Monomials as bare exponent vectors, as ideals store them.

use std::cmp::Ordering;

use crate::error::Result;
use crate::limits::Limit;
use crate::ring::Ring;

#[inline]
pub(crate) fn degree(u: &[u32]) -> u64 {
    u.iter().map(|&e| u64::from(e)).sum()
}

/// The index of the last variable in `u`, and 0 for the monomial 1.
#[inline]
pub(crate) fn max_index(u: &[u32]) -> usize {
    u.iter().rposition(|&e| e > 0).unwrap_or(0)
}

#[inline]
pub(crate) fn divides(u: &[u32], v: &[u32]) -> bool {
    u.iter().zip(v).all(|(a, b)| a <= b)
}

/// The order of generators: ascending degree, then descending lex.
pub(crate) fn listing_order(u: &[u32], v: &[u32]) -> Ordering {
    degree(u).cmp(&degree(v)).then_with(|| v.cmp(u))
}

/// `u` with one factor `x_from` replaced by `x_to`.
pub(crate) fn shifted(u: &[u32], from: usize, to: usize) -> Vec<u32> {
    let mut v = u.to_vec();
    v[from] -= 1;
    v[to] += 1;
    v
}

/// `u * x_variable^power`.
pub(crate) fn times(u: &[u32], variable: usize, power: u64) -> Result<Vec<u32>> {
    let mut v = u.to_vec();
    v[variable] = checked(u64::from(u[variable]).saturating_add(power))?;
    Ok(v)
}

pub(crate) fn checked(exponent: impl TryInto<u64>) -> Result<u32> {
    Ok(Limit::Exponent.check(exponent)? as u32)
}

/// Moves `u` to the next monomial of its degree in descending lex order; false if it is the last.
pub(crate) fn lex_step(u: &mut [u32]) -> bool {
    let Some((last, front)) = u.split_last_mut() else { return false };
    let Some(i) = front.iter().rposition(|&e| e > 0) else { return false };
    let moved = std::mem::take(last) + 1;
    u[i] -= 1;
    u[i + 1] = moved;
    true
}

/// Appends `u` as it prints: `x0^2*x1`, or `1`.
pub(crate) fn write(u: &[u32], ring: &Ring, out: &mut String) {
    let start = out.len();
    for (&e, name) in u.iter().zip(ring.variables()).filter(|(e, _)| **e > 0) {
        if out.len() > start {
            out.push('*');
        }
        out.push_str(name);
        if e > 1 {
            out.push('^');
            match char::from_digit(e, 10) {
                Some(digit) => out.push(digit),
                None => out.push_str(itoa::Buffer::new().format(e)),
            }
        }
    }
    if out.len() == start {
        out.push('1');
    }
}

pub(crate) fn text(u: &[u32], ring: &Ring) -> String {
    let mut out = String::new();
    write(u, ring, &mut out);
    out
}
