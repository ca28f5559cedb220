//! The command line: flags, scripts, the prompt and progress. No other code touches the terminal.

mod arguments;
mod batch;
mod commands;
mod console;
mod editor;
mod help;
mod repl;
mod start;

pub(crate) use start::main;
