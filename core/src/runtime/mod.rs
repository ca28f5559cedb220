//! What long computations run under: cancellation, a memory limit, threads and progress.
//!
//! A [`Budget`] applies to everything called inside [`Budget::run`]. Outside one, work runs on the
//! calling thread and nothing stops it.

mod budget;
mod meter;
mod pipeline;
mod progress;
mod stack;

pub(crate) use budget::memory_error;
pub use budget::{Budget, poll, reserve, reserve_in, task, within};
pub use meter::Meter;
pub use pipeline::in_order;
pub use progress::{Progress, Task};
pub use stack::{deeper, drop_nested};
