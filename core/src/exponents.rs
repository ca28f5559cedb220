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
fn write(u: &[u32], ring: &Ring, out: &mut String) {
    let start = out.len();
    for (&e, name) in u.iter().zip(ring.variables()).filter(|(e, _)| **e > 0) {
        if out.len() > start {
            out.push('*');
        }
        out.push_str(name);
        if e > 1 {
            out.push('^');
            out.push_str(itoa::Buffer::new().format(e));
        }
    }
    if out.len() == start {
        out.push('1');
    }
}

/// Appends minimal generators with commas between them. Small powers are copied from a table, with no branch for
/// each variable.
pub(crate) fn write_all(flat: &[u32], ring: &Ring, out: &mut String) {
    const ROOM: usize = 1024;
    let monomials = flat.chunks_exact(ring.width());
    let small = flat.iter().fold(0, |all, e| all | e) < 32 && flat.iter().take(ring.width()).any(|&e| e > 0);
    let Some(factors) = ring.factors().filter(|_| small) else {
        return monomials.enumerate().for_each(|(i, u)| {
            out.push_str(if i > 0 { ", " } else { "" });
            write(u, ring, out);
        });
    };
    let (mut buffer, mut length, mut skip) = ([0; ROOM + 8], 0usize, ", ".len());
    let mut flush = |text: &[u8]| {
        out.push_str(str::from_utf8(&text[std::mem::take(&mut skip).min(text.len())..]).unwrap_or_default())
    };
    for u in monomials {
        if length > ROOM - 8 * 32 - 2 {
            flush(&buffer[..std::mem::take(&mut length)]);
        }
        let start = length;
        length += 1;
        for (powers, &e) in factors.iter().zip(u) {
            // The flush above keeps the length below the room, and the remainders tell the compiler so.
            let factor = &powers[e as usize % 32];
            buffer[length % ROOM..][..8].copy_from_slice(factor);
            length = length.wrapping_add(factor[7].into());
        }
        // The space takes the place of the first factor's star.
        buffer[start..start + 2].copy_from_slice(b", ");
    }
    flush(&buffer[..length]);
}

pub(crate) fn text(u: &[u32], ring: &Ring) -> String {
    let mut out = String::new();
    write(u, ring, &mut out);
    out
}
