//! All monomial points of a Hilbert scheme in the language.
