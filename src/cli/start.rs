//! From the flags to an exit status.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use ssq::{ErrorKind, Session};

use super::arguments::{Arguments, Input};
use super::batch::{self, Outcome};
use super::console::Console;
use super::repl::Repl;

const INTERRUPTED: u8 = 130;

pub(crate) fn main() -> ExitCode {
    let mut arguments = Arguments::read();
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "ssq", &mut script);
        return status(
            io::stdout().write_all(&script).map_or_else(|error| Outcome::Failed(error.into()), |()| Outcome::Done),
            &Console::new(arguments.format, None),
        );
    }
    let prompts = arguments.interactive || (!arguments.has_scripts() && io::stdin().is_terminal());
    if !prompts && !arguments.has_scripts() {
        arguments.inputs.push(Input::Stdin);
    }
    batch::catch_interrupts();
    let (mut session, mut transcript) = (Session::with_limits(arguments.limits()), Vec::new());
    let console = Console::new(arguments.format, None);
    let status = status(
        batch::run(&mut session, arguments.inputs, "-e", &console, prompts.then_some(&mut transcript)),
        &console,
    );
    // After an error in a script, -i is the way to look at what it left.
    if prompts && (arguments.interactive || status == ExitCode::SUCCESS) {
        Repl::new(session, transcript, arguments.format).run()
    } else {
        status
    }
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
            ExitCode::from(INTERRUPTED)
        }
    }
}
