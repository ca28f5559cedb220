//! The `ssq` command: one client of the embedding API.

mod cli;

#[global_allocator]
static ALLOCATOR: ssq::ssq_core::runtime::Meter = ssq::ssq_core::runtime::Meter;

fn main() -> std::process::ExitCode {
    cli::main()
}
