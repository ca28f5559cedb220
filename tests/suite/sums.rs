//! Sums over the generators in the language.
