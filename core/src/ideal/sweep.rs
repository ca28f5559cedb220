//! The numerator of the Hilbert series in few variables, with the generators as pivots.
//!
//! N(J + m) = N(J) - t^deg(m) N(J : m). Add the generators in ascending order of one variable, and each
//! colon ideal lacks that variable. So the recursion is no deeper than there are variables, and its cost
//! does not depend on the size of the exponents.

use std::ops::{ControlFlow, Sub};

use super::terms::Terms;
use crate::error::Result;
use crate::runtime::{in_order, poll, reserve_in};

/// Rows of a fixed length are compared in a few vector instructions.
trait Lane: Copy + Ord + Default + Into<i32> + TryFrom<u32> + Sub<Output = Self> + Sync {}
impl Lane for i16 {}
impl Lane for i32 {}

pub(super) const LANES: usize = 16;

/// From this many generators on, their colon ideals are shared out among the threads.
const SHARED: usize = 128;

type Row<T> = [T; LANES];

#[inline]
fn divides<T: Lane>(u: &Row<T>, v: &Row<T>) -> bool {
    (0..LANES).fold(true, |all, i| all & (u[i] <= v[i]))
}

#[inline]
fn colon<T: Lane>(u: &Row<T>, v: &Row<T>) -> Row<T> {
    let mut quotient = *u;
    for i in 0..LANES {
        quotient[i] = u[i].max(v[i]) - v[i];
    }
    quotient
}

/// Exponents are within their limit, so sixteen of them add up in 31 bits.
#[inline]
fn degree<T: Lane>(u: &Row<T>) -> u64 {
    u.iter().fold(0i32, |sum, &e| sum.wrapping_add(e.into())) as u64
}

/// Adds t^shift times the numerator of the ideal whose generators use only `variables`.
pub(super) fn add_numerator(
    flat: &[u32],
    width: usize,
    variables: &[usize],
    shift: u64,
    terms: &mut Terms,
) -> Result<()> {
    if flat.iter().all(|&e| i16::try_from(e).is_ok()) {
        with_lanes::<i16>(flat, width, variables, shift, terms)
    } else {
        with_lanes::<i32>(flat, width, variables, shift, terms)
    }
}

fn with_lanes<T: Lane>(flat: &[u32], width: usize, variables: &[usize], shift: u64, terms: &mut Terms) -> Result<()> {
    let row =
        |u: &[u32]| std::array::from_fn(|i| variables.get(i).and_then(|&v| T::try_from(u[v]).ok()).unwrap_or_default());
    let mut rows: Vec<Row<T>> = flat.chunks_exact(width).map(row).collect();
    if rows.len() < SHARED {
        return sweep(&mut rows, 0, variables.len(), shift, 1, terms);
    }
    rows.sort_by_key(|u| u[variables.len() - 1]);
    let (mut firsts, empty) = ((0..rows.len()).step_by(8), terms.emptied());
    let work = |first: usize| {
        let (mut rows, mut own) = (rows[..rows.len().min(first + 8)].to_vec(), empty.emptied());
        add_pivots(&mut rows, 0, first, variables.len(), shift, 1, &mut own).map(|()| own.finish())
    };
    terms.add_sign(shift, 1)?;
    in_order(
        || Ok(firsts.next()),
        work,
        |own| own?.into_iter().try_for_each(|(e, c)| terms.add(e, c)).map(ControlFlow::Continue),
    )
}

/// The generators are `rows[start..]`, in the first `lanes` variables. The colon ideals go after them.
fn sweep<T: Lane>(
    rows: &mut Vec<Row<T>>,
    start: usize,
    lanes: usize,
    shift: u64,
    sign: i64,
    terms: &mut Terms,
) -> Result<()> {
    terms.add_sign(shift, sign)?;
    let end = rows.len();
    if let [u, v] = &rows[start..] {
        terms.add_sign(shift + degree(u), -sign)?;
        terms.add_sign(shift + degree(v), -sign)?;
        return terms.add_sign(shift + degree(v) + degree(&colon(u, v)), sign);
    } else if end - start > 2 {
        rows[start..].sort_by_key(|u| u[lanes - 1]);
    }
    if end - start > 8 {
        poll()?;
    }
    add_pivots(rows, start, start, lanes, shift, sign, terms)
}

/// What the generators from `first` on add to the ideal of those before them.
#[inline]
fn add_pivots<T: Lane>(
    rows: &mut Vec<Row<T>>,
    start: usize,
    first: usize,
    lanes: usize,
    shift: u64,
    sign: i64,
    terms: &mut Terms,
) -> Result<()> {
    let end = rows.len();
    reserve_in(rows, end - start)?;
    for pivot in first..end {
        let pivot_row = rows[pivot];
        for earlier in (start..pivot).rev() {
            let u = colon(&rows[earlier], &pivot_row);
            if !rows[end..].iter().any(|kept| divides(kept, &u)) {
                let mut length = end;
                for i in end..rows.len() {
                    rows[length] = rows[i];
                    length += usize::from(!divides(&u, &rows[i]));
                }
                rows.truncate(length);
                rows.push(u);
            }
        }
        sweep(rows, end, lanes.saturating_sub(1), shift + degree(&pivot_row), -sign, terms)?;
        rows.truncate(end);
    }
    Ok(())
}
