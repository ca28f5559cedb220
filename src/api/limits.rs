//! What a session may use of the machine, and the handle that stops it.

use ssq_core::runtime::{Budget, Progress};

use super::allowance::Allowance;

/// Caps on threads and memory. The memory limit covers the whole heap once [`ssq_core::runtime::Meter`] is
/// the global allocator, and otherwise each large table or list alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    threads: Option<usize>,
    memory: Option<usize>,
}

impl Limits {
    /// At most this many threads. The default is the number of cores, or of the CPUs that Slurm grants to a task.
    /// Under `ulimit -v` or `ulimit -d` there are only as many as fit.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// At most this many bytes. The default is half of what is available to the process.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// The bytes that are available to the process now: the least of the free memory, `ulimit`, the control group's
    /// limits and Slurm's grant.
    pub fn available_memory() -> usize {
        Allowance::OF_THIS_PROCESS.memory()
    }

    pub(crate) fn budget(self) -> Budget {
        let threads = Allowance::OF_THIS_PROCESS.threads(self.threads, self.memory);
        Budget::with_defaults(threads, self.memory, || Self::available_memory() / 2)
    }
}

/// Watches and stops a session's work from another thread.
///
/// ```
/// let mut session = ssq::Session::new();
/// let handle = session.handle();
/// let worker = std::thread::spawn(move || session.eval("count(enumerate(1000, PP(6)))").map(drop));
/// while !worker.is_finished() {
///     std::thread::sleep(std::time::Duration::from_millis(10));
///     handle.cancel();
/// }
/// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ssq::ErrorKind::Interrupted);
/// ```
#[derive(Clone, Debug)]
pub struct Handle(pub(crate) Budget);

impl Handle {
    /// Makes the work now running end with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    /// The session keeps its bindings, and later work is not affected.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// How far the work now running has come, if it is long.
    pub fn progress(&self) -> Option<Progress> {
        self.0.progress()
    }

    /// For a host with no second thread to read the progress from: the work itself calls `listener` whenever it
    /// advances or ends. That may be many thousands of times a second.
    pub fn on_progress(&self, listener: fn(Option<Progress>)) {
        self.0.on_progress(listener);
    }

    /// For a process that is about to die, as of a signal: removes the temporary file of every `save` that is under
    /// way, in any session. No later `save` succeeds.
    pub fn discard_unfinished_saves() {
        crate::store::discard_unfinished();
    }
}
