//! What long computations run under: cancellation, a memory limit, threads and progress.
//!
//! A [`Budget`] applies to everything called inside [`Budget::run`]. Outside one, work runs on the
//! calling thread and nothing stops it.
//!
//! Work keeps its side of the bargain by calling [`poll`] in every long loop, growing tables through [`reserve_in`],
//! recursing through [`deeper`], announcing itself as a [`task`], and spreading over threads only by [`in_order`] or,
//! in phases, by `each_mut`.

mod budget;
#[cfg(target_family = "wasm")]
mod call_stack;
mod fork;
mod meter;
mod pipeline;
mod progress;
mod stack;

pub(crate) use budget::memory_error;
pub use budget::{Budget, poll, reserve, reserve_in, task, within, within_polls};
#[cfg(target_family = "wasm")]
pub use call_stack::switch_call_stacks_with;
pub(crate) use fork::{each_mut, threads};
pub use meter::Meter;
pub use pipeline::in_order;
pub use progress::{Progress, Task};
pub use stack::{deeper, drop_nested};
