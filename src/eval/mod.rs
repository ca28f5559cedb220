//! Name resolution and evaluation.
//!
//! Each statement is resolved once, just before it runs. Global names are replaced by their values then,
//! which is how functions and lazy sets keep the bindings and the ring of the place where they were written.

mod arguments;
mod braces;
mod builtin;
mod canonical;
mod comprehension;
mod explaining;
mod function_value;
mod functions;
mod hints;
mod invoke;
mod key;
mod literal;
mod machine;
mod names;
pub(crate) mod parameter;
mod programs;
mod provenance;
mod quotient;
mod resolve;
mod rings;
mod scope;
mod slips;
mod tracer;
mod tree;
mod unfold;

pub(crate) use braces::check_shown;
pub(crate) use builtin::{Builtin, Call, Effects, Role};
pub(crate) use functions::names_in;
pub(crate) use hints::advice;
pub(crate) use literal::{arguments as helper_arguments, helper, short_monomial};
pub(crate) use machine::evaluate;
pub(crate) use names::{Dialect, Meaning, Resolver};
pub(crate) use provenance::Provenance;
pub(crate) use quotient::require_in;
pub(crate) use rings::{constant, subscripted, two_subscripts};
pub(crate) use scope::{Binding, Callee, Library, Scope};
pub(crate) use tree::{Expr as Resolved, Function, LIBRARY_SOURCE};
