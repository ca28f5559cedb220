//! Runs inputs on a worker thread, while this one draws progress and waits for Ctrl-C.

use std::io::{self, IsTerminal, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use ssq::ssq_core::runtime::reserve;
use ssq::{Error, ErrorKind, Event, Result, Session, editing};

use super::arguments::Input;
use super::console::Console;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How long cancelled work has to end by itself. One huge multiplication cannot, and is left behind.
const GRACE: Duration = Duration::from_millis(120);
const GLANCE: Duration = Duration::from_millis(10);

/// Standard input longer than this is no script.
const LONGEST_SCRIPT: u64 = 1 << 30;

pub(super) fn catch_interrupts() {
    // Without the handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed));
}

/// Forgets a Ctrl-C that came while nothing ran.
pub(super) fn clear_interrupt() {
    INTERRUPTED.store(false, Relaxed);
}

pub(super) enum Outcome {
    Done,
    Failed(Error),
    Interrupted,
}

enum Message {
    /// A statement has succeeded, and left this session.
    Done(String, Box<Session>),
    End(Result<()>),
}

/// With a `transcript`, each statement that succeeds is added to it and leaves its mark on `session`,
/// however the work ends. `name` is what errors call an input that has no file.
pub(super) fn run(
    session: &mut Session,
    inputs: Vec<Input>,
    name: &'static str,
    console: &Console,
    mut transcript: Option<&mut Vec<String>>,
) -> Outcome {
    let (sender, receiver) = mpsc::channel();
    let (mut own, mut output, records, handle) =
        (session.clone(), console.clone(), transcript.is_some(), session.handle());
    let work = move || {
        let mut observe = |event: Event| match event {
            Event::Done { source, session } if records => {
                Ok(drop(sender.send(Message::Done(source.to_owned(), Box::new(session.clone())))))
            }
            other => output.show(other),
        };
        let outcome = inputs.iter().try_for_each(|input| match input {
            Input::Setting(assignment) => own.run("--set", assignment, &mut observe),
            Input::Source(source) => own.run(name, source, &mut observe),
            Input::File(path) => own.run_file(path, &mut observe),
            Input::Stdin => own.run("<stdin>", &standard_input()?, &mut observe),
        });
        // The watcher may have given up.
        let _ = sender.send(Message::End(outcome));
    };
    if let Err(error) = thread::Builder::new().stack_size(16 << 20).spawn(work) {
        return Outcome::Failed(error.into());
    }
    let (shows_progress, mut cancelled, mut drawn) = (io::stderr().is_terminal(), None, Instant::now());
    let outcome = loop {
        match receiver.recv_timeout(GLANCE) {
            Ok(Message::Done(source, after)) => {
                *session = *after;
                transcript.iter_mut().for_each(|transcript| transcript.push(source.clone()));
            }
            Ok(Message::End(Ok(()))) => break Outcome::Done,
            Ok(Message::End(Err(error))) if cancelled.is_some() || error.kind() == ErrorKind::Interrupted => {
                break Outcome::Interrupted;
            }
            Ok(Message::End(Err(error))) => break Outcome::Failed(error),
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
        } else if shows_progress && drawn.elapsed() > Duration::from_millis(100) {
            console.tick(handle.progress());
            drawn = Instant::now();
        }
    };
    console.close();
    outcome
}

fn standard_input() -> Result<String> {
    let mut bytes = Vec::new();
    io::stdin().take(LONGEST_SCRIPT).read_to_end(&mut bytes)?;
    reserve(if bytes.len() as u64 == LONGEST_SCRIPT { usize::MAX } else { 0 })?;
    Ok(editing::decode(&bytes))
}
