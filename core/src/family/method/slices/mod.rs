//! The table of slices: it counts and tallies a family without giving ranks, and so need not follow its order.
//!
//! In P^n, a *column* is a monomial in x0..x(n-2) together with its multiples by powers of x(n-1). The *slice* S(j) of
//! an ideal is the set of columns that have at least j standard monomials. Each slice is a down-set in the Borel order,
//! and the slices shrink until only the endless columns are left. That last slice, the *end*, is the double saturation.
//! A chain of slices belongs to a strongly stable ideal exactly when no step loses both a column and its multiple by
//! x(n-2). The *width* of a slice is the number of its columns outside the end, and the widths of a chain add up to
//! the number of monomials that the end *owes* to the Hilbert polynomial.
//!
//! What can follow a slice depends on the monomials still owed, and not on the end that the chain began with. So one
//! table serves all the double saturations that have the same saturation by x(n-2), which for points and curves is
//! all of them. `ends` gathers those, `universe` numbers their columns, `sweep` counts the chains, and `totals` turns
//! the counts into a tally.

mod counts;
mod ends;
mod first_slice;
pub(super) mod numbers;
mod post;
mod regularity;
mod sweep;
mod table;
mod totals;
mod universe;
mod vector;
mod worker;

pub(crate) use ends::{count_block, tally};
