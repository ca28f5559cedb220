//! Monomial ideals, and the types that hold only stable and only saturated strongly stable ones.
//!
//! An [`Ideal`] is its list of minimal generators, in one fixed order, and a ring that keeps its field. Nothing is
//! cached in it, so equal ideals over different fields can never share a result. Each invariant has a formula for
//! stable ideals, and a search for all others.
//!
//! | place | job |
//! | --- | --- |
//! | `generators`, `arithmetic`, `classes` | the type, its operations, and the classes that an ideal may belong to |
//! | `stable` | Eliahou and Kervaire's formulas |
//! | `expansion`, `lex`, `closure` | ways to make strongly stable ideals |
//! | `lex_plus_powers` | lexsegment ideals modulo powers of the variables |
//! | `numerator`, with `sweep`, `terms` and `memo` | the Hilbert series of any ideal |
//! | `resolution`, `betti_table` | the Betti numbers of any ideal |
//! | `decomposition`, `standard` | components, primes and dimension, and the monomials outside an ideal |
//! | `ranks`, `twins`, `incidence`, `pace`, `allowance` | what those searches share |

mod allowance;
mod arithmetic;
mod betti_table;
mod classes;
mod closure;
mod decomposition;
mod expansion;
mod generators;
mod incidence;
mod lex;
mod lex_plus_powers;
mod memo;
mod numerator;
mod pace;
mod ranks;
mod resolution;
mod stable;
mod standard;
mod sweep;
mod terms;
mod twins;

pub use betti_table::{BettiNumber, BettiTable};
pub(crate) use classes::Prefixes;
pub use expansion::{Expansion, SaturatedIdeal};
pub use generators::Ideal;
pub use stable::StableIdeal;
pub(crate) use stable::{betti_numbers, small_betti_numbers};
