//! Runs inputs, with a progress bar, until they end or Ctrl-C stops them.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use ssq::ssq_core::runtime::reserve;
use ssq::{Error, ErrorKind, Event, Handle, Result, Session, editing};

use super::arguments::Input;
use super::console::Console;

pub(super) const INTERRUPTED_STATUS: u8 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How long cancelled work has to end by itself. One huge multiplication cannot, and is left behind.
const GRACE: Duration = Duration::from_millis(120);
const GLANCE: Duration = Duration::from_millis(10);
const REDRAW: Duration = Duration::from_millis(100);

/// Standard input longer than this is no script.
const LONGEST_SCRIPT: u64 = 1 << 30;

pub(super) enum Outcome {
    Done,
    Failed(Error),
    Interrupted,
}

impl From<Result<()>> for Outcome {
    fn from(result: Result<()>) -> Self {
        match result {
            Err(error) if error.kind() == ErrorKind::Interrupted || INTERRUPTED.load(Relaxed) => Self::Interrupted,
            Err(error) => Self::Failed(error),
            Ok(()) => Self::Done,
        }
    }
}

/// Without a prompt to come back to, work that outlasts its grace ends with the process.
pub(super) fn catch_interrupts(handle: Handle, prompts: bool) {
    // Without the handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Relaxed);
        if !prompts {
            let began = Instant::now();
            while began.elapsed() < GRACE {
                handle.cancel();
                thread::sleep(GLANCE);
            }
            let _ = writeln!(io::stderr(), "\ninterrupted");
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    });
}

/// `name` is what errors call an input that has no file.
fn execute(
    session: &mut Session,
    inputs: &[Input],
    name: &str,
    mut observe: impl FnMut(Event) -> Result<()> + Send,
) -> Result<()> {
    inputs.iter().try_for_each(|input| match input {
        Input::Setting(assignment) => session.run("--set", assignment, &mut observe),
        Input::Source(source) => session.run(name, source, &mut observe),
        Input::File(path) => session.run_file(path, &mut observe),
        Input::Stdin => session.run("<stdin>", &standard_input()?, &mut observe),
    })
}

fn standard_input() -> Result<String> {
    let mut bytes = Vec::new();
    io::stdin().take(LONGEST_SCRIPT).read_to_end(&mut bytes)?;
    reserve(if bytes.len() as u64 == LONGEST_SCRIPT { usize::MAX } else { 0 })?;
    Ok(editing::decode(&bytes))
}

/// Runs scripts on this thread, which is the quickest way to start.
pub(super) fn run(session: &mut Session, inputs: &[Input], console: &Console) -> Outcome {
    if io::stderr().is_terminal() {
        let (console, handle) = (console.clone(), session.handle());
        // No thread, no bar.
        let _ = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(REDRAW);
                console.tick(handle.progress());
            }
        });
    }
    let mut output = console.clone();
    let result = execute(session, inputs, "-e", |event| output.show(event));
    console.close();
    result.into()
}

enum Message {
    /// A statement has succeeded, and left this session.
    Done(String, Box<Session>),
    End(Result<()>),
}

/// Runs inputs for the prompt, on a thread that can be left behind. Each statement that succeeds is added
/// to `transcript` and leaves its mark on `session`, however the work ends.
pub(super) fn run_aside(
    session: &mut Session,
    inputs: Vec<Input>,
    console: &Console,
    transcript: &mut Vec<String>,
) -> Outcome {
    INTERRUPTED.store(false, Relaxed);
    let (sender, receiver) = mpsc::channel();
    let (mut own, mut output, handle) = (session.clone(), console.clone(), session.handle());
    // A message is lost only if this thread has been left behind.
    let work = move || {
        let result = execute(&mut own, &inputs, "input", |event| {
            if let Event::Done { source, session } = event {
                let _ = sender.send(Message::Done(source.to_owned(), Box::new(session.clone())));
            }
            output.show(event)
        });
        let _ = sender.send(Message::End(result));
    };
    if let Err(error) = thread::Builder::new().stack_size(8 << 20).spawn(work) {
        return Outcome::Failed(error.into());
    }
    let (shows_progress, mut cancelled, mut drawn) = (io::stderr().is_terminal(), None, Instant::now());
    let outcome = loop {
        match receiver.recv_timeout(GLANCE) {
            Ok(Message::Done(source, after)) => {
                *session = *after;
                transcript.push(source);
            }
            Ok(Message::End(result)) => break result.into(),
            Err(RecvTimeoutError::Disconnected) => {
                break Outcome::Failed(io::Error::other("the computation ended abnormally").into());
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if INTERRUPTED.load(Relaxed) {
            handle.cancel();
            if cancelled.get_or_insert_with(Instant::now).elapsed() > GRACE {
                break Outcome::Interrupted;
            }
        } else if shows_progress && drawn.elapsed() > REDRAW {
            console.tick(handle.progress());
            drawn = Instant::now();
        }
    };
    console.close();
    outcome
}
