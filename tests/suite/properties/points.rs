//! All monomial points against brute force.
