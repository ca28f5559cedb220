//! Source that runs on a thread of its own.
//!
//! The thread hands Python one message at a time, and waits until Python has dealt with it. So output keeps its
//! order, and a warning that Python turns into an exception stops the script at that statement. Python never waits
//! for the thread to end: one that is stopped inside a huge multiplication is left to finish it.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use ssq::notebook::{self, Shown};
use ssq::{Event, Handle, Session};

use crate::convert::require_room;
use crate::error::exception;
use crate::value::Value;

/// A table with more than twice this many rows shows this many.
const ROWS: usize = 10;

enum Message {
    Text(String),
    Warning(String),
    Picture(String),
    Shown(Shown),
    /// The source has ended, with the value of its last statement.
    End(ssq::Result<Option<ssq::Value>>),
}

#[pyclass(frozen, module = "ssq._native")]
pub(crate) struct Job {
    messages: Mutex<Receiver<Message>>,
    /// Lets the thread go on after a message. Once it is dropped, the thread waits no more.
    replies: Mutex<Option<Sender<()>>>,
    stop: Arc<AtomicBool>,
    handle: Handle,
    /// The session after the last statement that succeeded.
    reached: Arc<Mutex<Option<Session>>>,
}

/// The thread's side of a job.
struct Worker {
    messages: Sender<Message>,
    replies: Receiver<()>,
    reached: Arc<Mutex<Option<Session>>>,
    shows: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    pub(crate) fn start(mut session: Session, name: String, source: String, shows: bool) -> PyResult<Self> {
        if shows {
            session.draw_as_svg();
        }
        let (message_sender, messages) = channel();
        let (reply_sender, replies) = channel();
        let job = Self {
            messages: Mutex::new(messages),
            replies: Mutex::new(Some(reply_sender)),
            stop: Arc::default(),
            handle: session.handle(),
            reached: Arc::default(),
        };
        let mut worker = Worker { messages: message_sender, replies, reached: job.reached.clone(), shows };
        let (handle, stop) = (job.handle.clone(), job.stop.clone());
        #[cfg(unix)]
        let watch = crate::signals::Watch::start()?;
        thread::Builder::new().stack_size(8 << 20).spawn(move || {
            let outcome = handle.run_until(&stop, || worker.run(&mut session, &name, &source));
            #[cfg(unix)]
            drop(watch);
            // Nobody is listening to a job that was stopped.
            let _ = worker.messages.send(Message::End(outcome));
        })?;
        Ok(job)
    }

    /// Returns the session after the last statement that succeeded, if any did.
    pub(crate) fn stop(&self) -> Option<Session> {
        self.stop.store(true, Relaxed);
        locked(&self.replies).take();
        locked(&self.reached).take()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}

#[pymethods]
impl Job {
    /// Waits at most `seconds` for a message, and returns its kind and its content. An error of the source is raised.
    fn receive(&self, py: Python<'_>, seconds: f64) -> PyResult<(&'static str, Py<PyAny>)> {
        let message = py.detach(|| locked(&self.messages).recv_timeout(Duration::from_secs_f64(seconds)));
        Ok(match message {
            Err(RecvTimeoutError::Timeout) => {
                let progress = self.handle.progress().map(|now| (now.unit, now.done, now.total));
                ("progress", progress.into_py_any(py)?)
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the computation ended abnormally"));
            }
            Ok(Message::Text(text)) => ("text", text.into_py_any(py)?),
            Ok(Message::Warning(report)) => ("warning", report.into_py_any(py)?),
            Ok(Message::Picture(svg)) => ("picture", svg.into_py_any(py)?),
            Ok(Message::Shown(Shown { text, html, latex, note, .. })) => {
                ("shown", (text, html, latex, note).into_py_any(py)?)
            }
            Ok(Message::End(outcome)) => ("end", outcome.map_err(exception)?.map(Value).into_py_any(py)?),
        })
    }

    /// Lets the source go on after a message.
    fn resume(&self) {
        if let Some(replies) = &*locked(&self.replies) {
            // A thread that has ended is reported by `receive`.
            let _ = replies.send(());
        }
    }
}

impl Worker {
    fn run(&mut self, session: &mut Session, name: &str, source: &str) -> ssq::Result<Option<ssq::Value>> {
        let (mut pending, mut last) = (None, None);
        session.run(name, source, |event| {
            match event {
                Event::Value(value) if self.shows => self.tell(Message::Shown(notebook::show(&value, ROWS)?))?,
                Event::Value(value) => pending = Some(value),
                Event::Print(values) => notebook::print(&values, self)?,
                Event::Picture(svg) => self.tell(Message::Picture(svg))?,
                Event::Warning(warning) => self.tell(Message::Warning(warning.report(false)))?,
                Event::Done { session, .. } => {
                    *locked(&self.reached) = Some(session.clone());
                    last = pending.take();
                }
                _ => {}
            }
            Ok(())
        })?;
        if let Some(value) = &last {
            require_room(value, &mut 0)?;
        }
        Ok(last)
    }

    fn tell(&self, message: Message) -> io::Result<()> {
        let answered = self.messages.send(message).is_ok() && self.replies.recv().is_ok();
        if answered { Ok(()) } else { Err(io::Error::other("the job was stopped")) }
    }
}

/// ssq writes whole strings, and each is taken whole, so no character is ever split.
impl Write for Worker {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.tell(Message::Text(String::from_utf8_lossy(bytes).into_owned()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
