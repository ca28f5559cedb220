//! From the flags to an exit status.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use ssq::{Error, ErrorKind, Session};

use super::arguments::{Arguments, Input};
use super::batch::{self, INTERRUPTED_STATUS, Outcome};
use super::console::Console;
use super::repl::Repl;

pub(crate) fn main() -> ExitCode {
    let mut arguments = Arguments::read();
    let console = Console::new(arguments.format, None);
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "ssq", &mut script);
        return status(io::stdout().write_all(&script).map_err(Error::from).into(), &console);
    }
    let prompts = arguments.interactive || (!arguments.has_scripts() && io::stdin().is_terminal());
    let mut session = Session::with_limits(arguments.limits());
    batch::catch_interrupts(session.handle(), prompts);
    if prompts {
        let mut transcript = Vec::new();
        // After an error in a script, the prompt is the way to look at what it left.
        status(batch::run_aside(&mut session, arguments.inputs, &console, &mut transcript), &console);
        return Repl::new(session, transcript, arguments.format).run();
    }
    if !arguments.has_scripts() {
        arguments.inputs.push(Input::Stdin);
    }
    let outcome = batch::run(&mut session, &arguments.inputs, &console);
    // The system takes back a large session's memory far sooner than dropping it would.
    std::mem::forget(session);
    status(outcome, &console)
}

fn status(outcome: Outcome, console: &Console) -> ExitCode {
    match outcome {
        Outcome::Done => ExitCode::SUCCESS,
        Outcome::Failed(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Outcome::Failed(error) => {
            console.report(&error);
            ExitCode::FAILURE
        }
        Outcome::Interrupted => {
            let _ = writeln!(io::stderr(), "interrupted");
            ExitCode::from(INTERRUPTED_STATUS)
        }
    }
}
