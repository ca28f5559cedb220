//! The Hilbert scheme at and between its monomial points.
//!
//! At one point there is the *tangent space*. Between two saturated strongly stable ideals there may be an
//! *exchange*: in the Gotzmann degree, one ideal loses the monomials below some a in the Borel order and gains their
//! translates below some b. The exchanges are the edges of the *Borel graph*. Weights w on the variables direct each
//! edge from the heavier of a and b to the lighter, and the *walls* w.a = w.b cut the cone of all descending weights
//! into the *Groebner fan*.
//!
//! Except in `tangent`, a monomial is written by the running sums of its exponents, and weights by the *gaps*
//! wi - w(i+1). Then the Borel order is the componentwise one, the descending weights are the positive orthant, and
//! w.a - w.b is the product of the gaps with the difference of the sums.

mod adjacency;
mod cone;
mod corners;
mod degeneration;
mod fan;
mod paths;
mod scheme;
mod segment;
mod simplex;
mod tangent;

pub(crate) use degeneration::Comparison;
pub use degeneration::{DegenerationGraph, Orientation, TermOrder};
pub use fan::{Fan, FanCone, SegmentCone};
pub use paths::Paths;
pub use scheme::HilbertScheme;
pub use segment::Segment;
pub use tangent::{TangentSpace, tangent_dimension_of_rows};
