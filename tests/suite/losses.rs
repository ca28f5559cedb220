//! Nothing that is typed is dropped in silence.
