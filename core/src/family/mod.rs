//! Families of monomial ideals: saturated and strongly stable, or of one of the kinds around those.
//!
//! A family splits into *blocks*, one for each double saturation J. The ideals of a block come from
//! removing a fixed number of monomials of J in x0..x(n-1). Those monomials stand in *columns*: the
//! multiples of one monomial by powers of x(n-1). An ideal is known by how far each column is removed.
//!
//! A block is either walked, one ideal after another, or folded into a decision diagram. Both give its
//! ideals in one order: list the removed monomials by degree, and within a degree in the order in which
//! a breadth-first search of the columns meets them; then compare the lists lexicographically. Bounds
//! only leave ideals out, so no choice of method can change a result.
//!
//! The other families keep all of this. A [kind](define::kind) decides which monomials must go before which, and orders each
//! degree by its [links](columns). Ideals that need not be saturated are saturated in a ring with a [hidden
//! variable](define::base). Where any Hilbert polynomial will do, a block is *free* to remove any number of monomials, and a
//! list comes after the longer ones that begin with it.

mod blocks;
mod columns;
mod define;
mod method;
mod read;
mod set;

pub use define::bounds::{Condition, Interval};
pub use define::kind::Stability;
pub use method::scan::{Run, Scan};
pub use method::slices::Shortcut;
pub use read::measure::{Direction, Measure, Measures};
pub use read::member::Member;
pub use set::Family;
