//! What a family is: the kind of its ideals, their Hilbert polynomial, and the conditions on them.
//!
//! | file | job |
//! | --- | --- |
//! | `definition` | all three together, and the test of whether an ideal belongs |
//! | `kind` | strongly stable, stable and the other kinds, as rules for which monomial must be removed before which |
//! | `bounds` | the conditions that a search can enforce, such as a bound on the regularity |
//! | `base` | the ring that a search works in, and the ideal that it removes monomials from |
//! | `pommaret` | the Pommaret basis, which the stable kind needs where that ideal is not stable |
//! | `shared_list` | the list in which the bounds are kept |

pub(super) mod base;
pub(super) mod bounds;
pub(super) mod definition;
pub(super) mod kind;
pub(super) mod pommaret;
mod shared_list;
