//! How a family splits into blocks, and the depth-first searches that list the blocks and the ideals in each.
//!
//! | place | job |
//! | --- | --- |
//! | `block` | the ideals that share a double saturation |
//! | `walk/` | the search over the ways to remove a number of monomials from one ideal |
//! | `levels` | lists the double saturations, by that search in rings with fewer variables |
//! | `lookahead`, `minimal` | tell early that a partial double saturation leads to no ideal |
//! | `charts/` | the search for saturated ideals that need not be quasi-stable |

pub(super) mod block;
pub(super) mod charts;
pub(super) mod levels;
pub(super) mod lookahead;
pub(super) mod minimal;
pub(super) mod walk;
