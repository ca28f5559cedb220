//! Groebner strata and charts in the language.
