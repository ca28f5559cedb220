//! Torus weights in the language.
