//! The mathematics of strongly stable monomial ideals, after Moore and Nagel, *Algorithms for strongly
//! stable ideals*: Hilbert data, Betti numbers, and families that are counted without being listed.
//!
//! ```
//! use ssq_core::{Family, HilbertPolynomial, Polynomial, Ring};
//!
//! // The Hilbert polynomial 3z + 1 of the twisted cubic, in P^3.
//! let ring = Ring::projective(3)?;
//! let p = HilbertPolynomial::new(&Polynomial::from_coefficients(&[1, 3]))?;
//! let mut dimensions = Vec::new();
//! for ideal in Family::with_polynomial(&p, &ring).ideals() {
//!     dimensions.push(ideal?.tangent_dimension()?);
//! }
//! dimensions.sort();
//! assert_eq!(dimensions, [12, 15, 16]);
//!
//! // 100 points in P^3: too many to list.
//! let points = HilbertPolynomial::new(&Polynomial::from_coefficients(&[100]))?;
//! assert_eq!(Family::with_polynomial(&points, &ring).count()?, 2_861_893_491_u64.into());
//! # Ok::<(), ssq_core::Error>(())
//! ```

mod bits;
pub mod equations;
mod error;
mod exponents;
mod family;
mod geometry;
mod hilbert;
mod ideal;
mod limits;
mod monomial;
mod number;
mod ring;
pub mod runtime;

pub use error::{Error, Result};
#[allow(deprecated)]
pub use family::Shortcut;
pub use family::{Condition, Direction, Family, Interval, Measure, Member, Run, Scan, Stability, methods};
pub use geometry::*;
pub use hilbert::*;
pub use ideal::{BettiNumber, BettiTable, Expansion, Ideal, SaturatedIdeal, StableIdeal};
pub use limits::Limit;
pub use monomial::Monomial;
pub use number::rational;
pub use ring::Ring;
