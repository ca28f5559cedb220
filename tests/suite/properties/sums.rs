//! Sums over the generators against a plain list.
