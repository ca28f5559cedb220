//! Ways to run ssq.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus};
use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};
use ssq::{Error, Session};
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_ssq");

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files with an extension in a folder of the project, sorted. There must be some.
pub(crate) fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = entries.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} in {folder}");
    paths
}

/// `SSQ_ROUNDS` multiplies the cases, for a longer hunt. CI sets it.
pub(crate) fn seeded(cases: u32) -> Config {
    let rounds = std::env::var("SSQ_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    Config {
        cases: cases * rounds,
        max_global_rejects: cases * rounds,
        rng_seed: RngSeed::Fixed(2011),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Compares a file of the project with what it should hold, or with `SSQ_BLESS` rewrites it.
pub(crate) fn assert_file(path: &Path, expected: &str) {
    if std::env::var_os("SSQ_BLESS").is_some() {
        std::fs::write(path, expected).unwrap();
    }
    let found = std::fs::read_to_string(path).unwrap_or_default();
    let difference = found.lines().zip(expected.lines()).find(|(found, expected)| found != expected);
    assert!(found == expected, "{} is out of date (SSQ_BLESS=1 rewrites it): {difference:#?}", path.display());
}

/// Compares output with the copy of this name in tests/data/printed.
pub(crate) fn assert_printed(name: &str, output: &str) {
    assert_file(&project(&format!("tests/data/printed/{name}.txt")), output);
}

pub(crate) fn try_printed(session: &mut Session, source: &str) -> Result<String, Error> {
    session.eval(source)?.map_or(Ok(String::new()), |value| value.to_source())
}

/// The printed value of `source` in `PP(3)`.
pub(crate) fn printed(source: &str) -> String {
    try_printed(&mut Session::new(), &format!("use PP(3)\n{source}"))
        .unwrap_or_else(|error| panic!("{}", error.report(false)))
}

pub(crate) fn failure(source: &str) -> Error {
    match try_printed(&mut Session::new(), &format!("use PP(3)\n{source}")) {
        Ok(value) => panic!("`{source:.200}` gave {value:.200}"),
        Err(error) => error,
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.out
    }

    /// Standard error, after exit status 1.
    #[track_caller]
    pub(crate) fn refused(self) -> String {
        assert_eq!(self.status, Some(1), "{self:?}");
        self.err
    }
}

/// An empty folder to run programs in, with this build of ssq first on the path.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn names(&self) -> Vec<OsString> {
        let mut names: Vec<_> =
            std::fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, program: &str, arguments: &[&str]) -> std::process::Command {
        #[cfg(unix)]
        keep_ignored_signals_from_children();
        let path = std::env::var_os("PATH").unwrap_or_default();
        let folders = Path::new(BINARY).parent().map(Path::to_owned).into_iter().chain(std::env::split_paths(&path));
        let mut command = std::process::Command::new(program);
        command.args(arguments).current_dir(self.0.path()).env("PATH", std::env::join_paths(folders).unwrap());
        command
    }

    /// The time limit only keeps a hang from holding up the other tests.
    pub(crate) fn run(&self, program: &str, arguments: &[&str], input: &[u8]) -> Ran {
        let mut command = assert_cmd::Command::from_std(self.command(program, arguments));
        let output = command
            .write_stdin(input)
            .timeout(Duration::from_secs(600))
            .output()
            .unwrap_or_else(|error| panic!("{program}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    pub(crate) fn ssq(&self, arguments: &[&str]) -> Ran {
        self.run(BINARY, arguments, b"")
    }

    /// Runs `source` in `PP(3)`.
    pub(crate) fn in_format(&self, format: &str, source: &str) -> Ran {
        self.ssq(&["--format", format, "-e", "use PP(3)", "-e", source])
    }

    pub(crate) fn plain(&self, source: &str) -> Ran {
        self.in_format("plain", source)
    }
}

/// Whether a condition comes to hold within about a minute.
fn holds_in_time(mut holds: impl FnMut() -> bool) -> bool {
    for _ in 0..30_000 {
        if holds() {
            return true;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    false
}

/// Waits for something that another process brings about.
pub(crate) fn wait_until(what: &str, holds: impl FnMut() -> bool) {
    assert!(holds_in_time(holds), "gave up waiting until {what}");
}

/// Waits for a program that was told to end. One that goes on is killed, before its output can fill the disk.
pub(crate) fn wait_for_end(child: &mut Child) -> ExitStatus {
    if !holds_in_time(|| child.try_wait().unwrap().is_some()) {
        child.kill().unwrap();
        panic!("the program went on until it was killed: {:?}", child.wait());
    }
    child.wait().unwrap()
}

/// In a background job or under `nohup`, the tests start with some signals ignored, and ssq would inherit that.
/// A handler that does nothing has the same effect on this process, but a child gets the default action.
#[cfg(unix)]
#[allow(unsafe_code)]
fn keep_ignored_signals_from_children() {
    use nix::sys::signal::{SigHandler, Signal, signal};
    extern "C" fn do_nothing(_: i32) {}
    static DONE: std::sync::Once = std::sync::Once::new();
    DONE.call_once(|| {
        for which in [Signal::SIGINT, Signal::SIGQUIT, Signal::SIGHUP] {
            // SAFETY: the handler does nothing, and any earlier action but ignoring is put back as it was.
            unsafe {
                let earlier = signal(which, SigHandler::Handler(do_nothing)).unwrap();
                if !matches!(earlier, SigHandler::SigIgn) {
                    signal(which, earlier).unwrap();
                }
            }
        }
    });
}
