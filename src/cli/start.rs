//! From the flags to an exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};

use ssq::{Error, Handle, Session};

use super::arguments::{Arguments, Input, flags};
use super::batch::{self, Outcome};
use super::closed_pipe::Skipped;
use super::console::Console;
use super::repl::Repl;
use super::signals;

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
/// What a shell reports for a program that died of SIGINT.
const INTERRUPTED: u8 = 130;
/// What a shell reports for a program that died of SIGPIPE.
const CUT_SHORT: u8 = 141;

/// Runs the `ssq` command with these arguments, the first of which is the program's name, and returns its exit
/// status. It takes over the terminal and the signals, and may end the process, so it is a program's last act.
pub fn command(arguments: Vec<OsString>) -> u8 {
    let status = run(Arguments::read(arguments));
    let _ = io::stdout().flush();
    // Work that an interrupt left behind may still have a temporary file.
    Handle::discard_unfinished_saves();
    signals::die_if_signalled();
    status
}

fn run(mut arguments: Arguments) -> u8 {
    let console = Console::new(arguments.format, None);
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut flags(), "ssq", &mut script);
        let written = io::stdout().write_all(&script).map_err(Error::from);
        return conclude(Outcome::of(written, Skipped::OnlyOutput), &console);
    }
    let awaits_typing = !arguments.has_scripts() && arguments.result.is_none() && io::stdin().is_terminal();
    let prompts = arguments.interactive || awaits_typing;
    let mut session = Session::with_limits(arguments.limits);
    signals::watch(session.handle(), prompts);
    if prompts {
        let mut transcript = Vec::new();
        // After an error in a script, the prompt is the way to look at what it left.
        conclude(batch::run_aside(&mut session, arguments.inputs, &console, &mut transcript), &console);
        let Err(error) = Repl::new(session, transcript, arguments.format).run() else { return SUCCESS };
        let _ = writeln!(io::stderr(), "error: cannot read from the terminal: {error}");
        return FAILURE;
    }
    if !arguments.has_scripts() {
        arguments.inputs.push(Input::Stdin);
    }
    let outcome = batch::run(&mut session, &arguments.inputs, arguments.result.as_deref(), &console);
    // The system takes back a large session's memory far sooner than dropping it would.
    std::mem::forget(session);
    conclude(outcome, &console)
}

/// Says what went wrong, if anything did, and returns the exit status.
fn conclude(outcome: Outcome, console: &Console) -> u8 {
    signals::die_if_signalled();
    match outcome {
        Outcome::Done | Outcome::PipeClosed(Skipped::OnlyOutput) => SUCCESS,
        Outcome::PipeClosed(Skipped::Statements) => CUT_SHORT,
        Outcome::PipeClosed(Skipped::Actions) => {
            let _ = writeln!(io::stderr(), "error: the output was closed, so the rest of the script did not run");
            FAILURE
        }
        Outcome::Failed(error) => {
            console.report(&error);
            FAILURE
        }
        Outcome::Interrupted => {
            let _ = writeln!(io::stderr(), "interrupted");
            INTERRUPTED
        }
    }
}
