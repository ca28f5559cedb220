//! Ctrl-C, and the other signals that ask ssq to end.
//!
//! At the prompt, Ctrl-C only stops the work in hand. In every other case the work is cancelled, temporary files
//! are removed, and the process dies *of that signal*. A shell tells the difference: after a program that merely
//! exits with status 130, a loop goes on. A signal that was ignored when ssq started, as under `nohup`, stays so.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};
use std::thread;
use std::time::{Duration, Instant};

use ssq::Handle;

/// How long cancelled work has to end by itself. One huge multiplication cannot, and is left behind.
pub(super) const GRACE: Duration = Duration::from_millis(120);

/// How often a thread that waits for work looks for a signal, and cancels the work again.
pub(super) const GLANCE: Duration = Duration::from_millis(10);

/// The number of SIGINT, which is the same on every system.
const CTRL_C: i32 = 2;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The number of the signal that the process is to die of, or 0.
static FATAL: AtomicI32 = AtomicI32::new(0);

/// Whether the work in hand is to stop.
pub(super) fn is_interrupted() -> bool {
    INTERRUPTED.load(SeqCst) || FATAL.load(SeqCst) != 0
}

/// Forgets a Ctrl-C that was meant for earlier work.
pub(super) fn forget_interrupt() {
    INTERRUPTED.store(false, SeqCst);
}

/// Starts to catch signals. It must be called before any other thread is started.
pub(super) fn watch(handle: Handle, prompts: bool) {
    system::on_signal(move |signal| {
        if prompts && signal == CTRL_C {
            INTERRUPTED.store(true, SeqCst);
            return;
        }
        FATAL.store(signal, SeqCst);
        // The main thread usually gets to die first, with the progress bar taken off the screen.
        let began = Instant::now();
        while began.elapsed() < GRACE {
            handle.cancel();
            thread::sleep(GLANCE);
        }
        die(signal, "\ninterrupted");
    });
}

/// Returns only if no signal has asked the process to end.
pub(super) fn die_if_signalled() {
    match FATAL.load(SeqCst) {
        0 => {}
        signal => die(signal, "interrupted"),
    }
}

fn die(signal: i32, words_for_ctrl_c: &str) -> ! {
    Handle::discard_unfinished_saves();
    // Standard error stays locked, so that the other thread does not say it again.
    let _held = (signal == CTRL_C).then(|| {
        let mut errors = io::stderr().lock();
        let _ = writeln!(errors, "{words_for_ctrl_c}");
        errors
    });
    system::raise(signal);
    // The first process of a container survives its own signals.
    std::process::exit(128 + signal)
}

#[cfg(unix)]
mod system {
    use nix::sys::signal::{self, SigHandler, SigSet, Signal};

    /// The named signals that end a process and come from outside it: from a terminal, `kill`, a timer, or a batch
    /// system whose time is running out. `abort` unblocks its signal, so it still ends the process at once.
    const CAUGHT: &[Signal] = &[
        Signal::SIGINT,
        Signal::SIGQUIT,
        Signal::SIGHUP,
        Signal::SIGTERM,
        Signal::SIGABRT,
        Signal::SIGUSR1,
        Signal::SIGUSR2,
        Signal::SIGALRM,
        Signal::SIGVTALRM,
        Signal::SIGPROF,
        Signal::SIGXCPU,
        #[cfg(target_os = "linux")]
        Signal::SIGIO,
        #[cfg(target_os = "linux")]
        Signal::SIGPWR,
    ];

    /// Gives a blocked signal its default action, unless it is ignored. Returns whether it is.
    #[allow(unsafe_code)]
    fn is_ignored(which: Signal) -> bool {
        // SAFETY: neither call installs a function, and the function that was installed before is never called.
        unsafe {
            let was_ignored = matches!(signal::signal(which, SigHandler::SigDfl), Ok(SigHandler::SigIgn));
            was_ignored && signal::signal(which, SigHandler::SigIgn).is_ok()
        }
    }

    /// Blocks the signals in this thread and so in all later ones, and starts a thread that waits for them.
    pub(super) fn on_signal(react: impl Fn(i32) + Send + Sync + 'static) {
        // With this one blocked, a write past `ulimit -f` fails like a write to a full disk.
        let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
        let _ = SigSet::from_iter(CAUGHT.iter().copied()).thread_block();
        let (ignored, awaited): (Vec<Signal>, Vec<Signal>) = CAUGHT.iter().partition(|&&which| is_ignored(which));
        let _ = SigSet::from_iter(ignored).thread_unblock();
        let awaited = SigSet::from_iter(awaited);
        let wait = move || {
            while let Ok(which) = awaited.wait() {
                react(which as i32);
            }
        };
        if std::thread::Builder::new().stack_size(128 << 10).spawn(wait).is_err() {
            // With nobody to wait for them, the signals must still end the process.
            let _ = awaited.thread_unblock();
        }
    }

    pub(super) fn raise(number: i32) {
        if let Ok(which) = Signal::try_from(number) {
            let _ = SigSet::from(which).thread_unblock();
            let _ = signal::raise(which);
        }
    }
}

#[cfg(windows)]
#[allow(unsafe_code)]
mod system {
    use std::sync::OnceLock;

    use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
    use windows_sys::core::BOOL;

    /// The number of SIGHUP, which stands for a console that is closed, a logout and a shutdown.
    const HANG_UP: i32 = 1;

    static REACT: OnceLock<Box<dyn Fn(i32) + Send + Sync>> = OnceLock::new();

    /// Windows calls this on a new thread. If the console is closing, the process ends as soon as the call returns,
    /// so the temporary files have to be removed here and not by another thread.
    extern "system" fn on_event(event: u32) -> BOOL {
        let signal = if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) { super::CTRL_C } else { HANG_UP };
        REACT.get().map(|react| react(signal)).is_some().into()
    }

    pub(super) fn on_signal(react: impl Fn(i32) + Send + Sync + 'static) {
        if REACT.set(Box::new(react)).is_ok() {
            // SAFETY: the handler may run on any thread at any time. If the call fails, Ctrl-C still ends the process.
            unsafe { SetConsoleCtrlHandler(Some(on_event), true.into()) };
        }
    }

    /// There is no dying of a signal here, so the exit status alone tells.
    pub(super) fn raise(_: i32) {}
}
