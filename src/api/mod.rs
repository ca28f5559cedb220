//! What an embedding program holds besides a session: values, limits, a handle to cancel with, help for editors, and
//! results as HTML.

mod allowance;
pub mod editing;
mod elements;
mod limits;
pub mod notebook;
mod stopping;
mod value;

pub use elements::Elements;
pub use limits::{Handle, Limits};
pub use value::{Style, Value};
