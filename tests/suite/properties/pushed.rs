//! Every condition that a search enforces, on every kind of family.
