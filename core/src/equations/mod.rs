//! The equations of a Hilbert scheme around a monomial ideal.
