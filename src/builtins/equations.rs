//! The equations of a Hilbert scheme around a monomial ideal.

use crate::eval::Builtin;

pub(super) const FUNCTIONS: &[Builtin] = &[];
