//! Families of monomial ideals: saturated and strongly stable, or of one of the kinds around those.
//!
//! | place | job |
//! | --- | --- |
//! | `set`, `answers` | [`Family`] itself: how one is made and gone through, and the questions that it answers |
//! | `method/` | the ways to answer a question, and the one function that chooses between them |
//! | `read/` | one member as a visitor sees it, and the *measures*: the invariants that need no visit |
//! | `blocks/` | how a family splits into blocks, and the walk through one |
//! | `columns/` | the monomials that a block can remove, and which must go before which |
//! | `define/` | what a family is: its kind, its Hilbert data and its bounds |
//! | `deprecated` | released names that are no longer needed |
//!
//! # Words
//!
//! A family splits into *blocks*, one for each double saturation J, which is the block's *base*. The ideals of a block
//! come from *removing* a fixed number of monomials of J in x0..x(n-1). Those monomials stand in *columns*: the
//! multiples of one monomial by powers of x(n-1). An ideal is known by how far each column is removed.
//!
//! A block is either *walked*, one ideal after another, or stored as a decision *diagram*, whose paths are its ideals.
//! The *rank* of an ideal is its position in the family, from 0. Inside the engine, a *slice* is a set of columns, and
//! has nothing to do with [`Family::slice`].
//!
//! # One order
//!
//! The walk and the diagram give the ideals in the same order: list the removed monomials by degree, and within a
//! degree in the order in which a breadth-first search of the columns meets them; then compare the lists
//! lexicographically. Bounds only leave ideals out, so no choice of method can change a result.
//!
//! The other families keep all of this. A [kind](define::kind) decides which monomials must go before which, and orders
//! each degree by its [links](columns). Ideals that need not be saturated are saturated in a ring with a [hidden
//! variable](define::base). Where any Hilbert polynomial will do, a block is *free* to remove any number of monomials,
//! and a list comes after the longer ones that begin with it. Only the family of all saturated monomial ideals has no
//! columns: it goes by [charts](blocks::charts), in an order of its own.

mod answers;
mod blocks;
mod columns;
mod define;
mod deprecated;
mod method;
mod read;
mod set;

pub use define::bounds::{Condition, Interval};
pub use define::kind::Stability;
#[allow(deprecated)]
pub use deprecated::Shortcut;
pub use method::scan::{Run, Scan};
pub use read::measure::{Direction, Measure};
pub use read::member::Member;
pub use set::Family;

/// What the query planner of `ssq-lang` needs of the engine. It is not part of the public API, and may change in any
/// release.
#[doc(hidden)]
pub mod methods {
    pub use super::method::question::{Goal, Method, Question, Tally};
    pub use super::method::representatives::Representatives;
    pub use super::method::strategy::{Allowance, Attempt, Failure, Strategy};
    pub use super::read::measure::*;
}
