//! The rules by which the planner rewrites a query. Each file holds one, and tests/suite/rules.rs tests each.

mod conjuncts;
mod constants;
mod cut;
mod extremes;
mod prefix;
mod pushdown;

pub(super) use conjuncts::{cheapest_first, split_conjunction};
pub(super) use constants::decide_constant;
pub(super) use cut::{LONG_PREFIX, VAST, access_after_cut, is_sieved_by, leading_conditions, sieve_before_cut};
pub(super) use extremes::{extreme_by_theorem, is_plain_measures};
pub(super) use prefix::cap_count;
pub(super) use pushdown::search_condition;
