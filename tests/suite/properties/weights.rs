//! Torus weights against a plain definition.
