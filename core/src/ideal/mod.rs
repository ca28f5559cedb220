//! Monomial ideals, and the types that hold only stable and only saturated strongly stable ones.

mod arithmetic;
mod classes;
mod closure;
mod expansion;
mod generators;
mod incidence;
mod lex;
mod memo;
mod numerator;
mod stable;
mod sweep;
mod terms;

pub(crate) use classes::Prefixes;
pub use expansion::{Expansion, SaturatedIdeal};
pub use generators::Ideal;
pub use stable::StableIdeal;
pub(crate) use stable::{betti_numbers, small_betti_numbers};
