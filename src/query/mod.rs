//! Queries over families and other collections. A query passes through four forms.
//!
//! 1. A [`Query`] is the logical plan: an origin and the steps that the user wrote. Making one runs nothing.
//! 2. Each *key*, an expression that a verb evaluates for each element, is unfolded into a [`Shape`]. That says what it
//!    computes from an ideal of the family.
//! 3. The `planner` goes through the steps once. The `rules` rewrite what it finds, `ways` asks the core for the methods
//!    to try, and `compile` turns the keys into programs on machine words. The outcome is a `Plan`.
//! 4. `execute` runs the plan, or `explain` prints it. Neither makes a choice that the plan does not state.
//!
//! Everything rests on one invariant: a plan may change how long a query takes, and never what it gives. Where a
//! shape, a program or a method cannot answer, the key itself is run on the ideal. Two decisions do show in results, and so never
//! change: where a shard is cut, which `cut` holds, and how the core numbers a family for a sample.

mod compile;
mod conjuncts;
mod cut;
mod cutoffs;
mod element;
#[cfg(test)]
mod examples;
mod execute;
mod explain;
mod forced;
mod key;
mod lazy;
mod logical;
mod memo;
mod plan;
mod planner;
mod rules;
mod series_set;
mod shape;
mod verbs;
mod ways;

pub(crate) use cutoffs::CONSTANT_TRIAL;
pub use forced::{Forced, with_forced};
pub(crate) use key::{Key, Keys};
pub(crate) use logical::{Goal, Query};
pub(crate) use shape::{DEEPEST_SHAPE, Deferred, Evaluator, Insight, LARGEST_SHAPE, Primitive, Reads, Shape, Source};
