//! Groebner strata and charts against what is known of them.
