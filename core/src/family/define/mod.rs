//! What a family is: the kind of its ideals, their Hilbert polynomial, and the conditions on them.

pub(super) mod base;
pub(super) mod bounds;
pub(super) mod definition;
pub(super) mod kind;
pub(super) mod pommaret;
mod shared_list;
