//! Removes the temporary file of an unfinished `save` when a signal ends the process.
//!
//! Python leaves SIGTERM and its like at their default action, which ends the process at once. A handler written in
//! Python would run only on the main thread, and only when that gets to it. So these signals get a handler here, unless
//! the program has its own or ignores them. The process dies of the signal either way.
//!
//! A handler may not take locks, so it only notes the signal, and a thread that watches beside each job removes the
//! files. With no job under way, the handler ends the process itself.

use std::sync::atomic::{AtomicI32, AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;
use std::{io, process, ptr, thread};

use libc::{SIG_DFL, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, c_int, sighandler_t};

/// Those of a terminal, of `kill`, of a timer, and of a batch system whose time is running out.
const FATAL: [c_int; 8] = [SIGINT, SIGQUIT, SIGHUP, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

/// How often a watcher looks for a signal.
const GLANCE: Duration = Duration::from_millis(10);

/// The signal that has come, or 0.
static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// The number of watchers in the low half, and their process in the high half: a forked child has none of them.
static WATCHERS: AtomicU64 = AtomicU64::new(0);

/// What `WATCHERS` holds when this process has no watcher.
fn no_watchers() -> u64 {
    u64::from(process::id()) << 32
}

/// The number of this process's watchers, by a value of `WATCHERS`.
fn own(watchers: u64) -> u64 {
    if watchers >> 32 == no_watchers() >> 32 { watchers - no_watchers() } else { 0 }
}

/// Signals are watched for as long as this lives.
pub(crate) struct Watch {
    _ends_the_watcher: Sender<()>,
}

impl Watch {
    pub(crate) fn start() -> io::Result<Self> {
        let (sender, ended) = channel();
        thread::Builder::new().stack_size(128 << 10).spawn(move || {
            while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
                die_if_signalled();
            }
        })?;
        WATCHERS.update(SeqCst, SeqCst, |watchers| no_watchers() + own(watchers) + 1);
        // The first process of a container survives signals that it has no handler for, and is to go on doing so.
        if process::id() != 1 {
            FATAL.into_iter().for_each(catch_if_fatal);
        }
        Ok(Self { _ends_the_watcher: sender })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        WATCHERS.fetch_sub(1, SeqCst);
        die_if_signalled();
    }
}

fn die_if_signalled() {
    let signal = CAUGHT.load(SeqCst);
    if signal != 0 {
        ssq::Handle::discard_unfinished_saves();
        die_of(signal);
    }
}

extern "C" fn on_signal(signal: c_int) {
    // In this order, the last watcher either sees the signal or is seen to have left.
    CAUGHT.store(signal, SeqCst);
    if own(WATCHERS.load(SeqCst)) == 0 {
        die_of(signal);
    }
}

#[allow(unsafe_code)]
fn catch_if_fatal(signal: c_int) {
    // SAFETY: zeros are a valid `sigaction`, and `on_signal` calls nothing that is forbidden in a handler.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == SIG_DFL {
            action.sa_sigaction = on_signal as extern "C" fn(c_int) as sighandler_t;
            action.sa_flags = libc::SA_RESTART;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

#[allow(unsafe_code)]
fn die_of(signal: c_int) {
    // SAFETY: these calls install no function, and are allowed in a handler.
    unsafe {
        libc::signal(signal, SIG_DFL);
        libc::kill(libc::getpid(), signal);
    }
}
