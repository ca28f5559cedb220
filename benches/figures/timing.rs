//! Times whole processes. It needs GNU `time` and `timeout`.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub(crate) const SSQ: &str = env!("CARGO_BIN_EXE_ssq");
/// How long two programs take turns.
const TURNS: Duration = Duration::from_secs(6);
/// The seconds that the program of another commit is given.
const PATIENCE: u32 = 30;

/// One run of a program.
pub(crate) struct Timing {
    pub(crate) seconds: f64,
    /// The peak resident size.
    pub(crate) megabytes: u64,
    output: PathBuf,
}

impl Timing {
    /// Standard output, without the last line end. The next run replaces it.
    pub(crate) fn printed(&self) -> String {
        fs::read_to_string(&self.output).expect("text").trim_end().to_owned()
    }
}

/// Runs programs in a temporary folder, with their output going to a file.
pub(crate) struct Stopwatch {
    folder: TempDir,
    /// The program that `--compare` names.
    other: Option<PathBuf>,
}

impl Stopwatch {
    pub(crate) fn new() -> Self {
        let other = std::env::args().find_map(|argument| argument.strip_prefix("--compare=").map(program_of));
        Self { folder: tempfile::tempdir().expect("a temporary folder"), other }
    }

    /// Writes a file into the folder that the programs run in.
    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).expect("a writable folder");
    }

    /// One run. `None` if the program fails, or takes more than `limit` seconds.
    pub(crate) fn once(&self, program: impl AsRef<OsStr>, arguments: &[&str], limit: u32) -> Option<Timing> {
        let (output, peak) = (self.folder.path().join("output"), self.folder.path().join("peak"));
        let mut command = Command::new("timeout");
        command.args([&limit.to_string(), "time", "-f", "%M", "-o"]).arg(&peak).arg(program).args(arguments);
        command.current_dir(self.folder.path()).stdout(File::create(&output).expect("a writable folder"));
        let began = Instant::now();
        let status = command.status().expect("GNU timeout");
        let seconds = began.elapsed().as_secs_f64();
        let kibibytes: u64 = fs::read_to_string(peak).ok()?.trim().parse().ok()?;
        status.success().then_some(Timing { seconds, megabytes: kibibytes * 1024 / 1_000_000, output })
    }

    /// The median of as many runs as fit in about a second.
    pub(crate) fn median(&self, program: impl AsRef<OsStr>, arguments: &[&str], limit: u32) -> Option<Timing> {
        let mut runs = vec![self.once(&program, arguments, limit)?];
        while runs.len() < 51 && runs.iter().map(|run| run.seconds).sum::<f64>() < 1.0 {
            runs.push(self.once(&program, arguments, limit)?);
        }
        Some(middle(runs))
    }

    /// The median time of a query in this build, which must print exactly `expected`.
    pub(crate) fn query(&self, flags: &[&str], query: &str, expected: &str) -> Timing {
        let timing = self.any_answer(flags, query);
        assert_eq!(timing.printed(), expected, "{query}");
        timing
    }

    /// The same for any output. With `--compare`, the other program must print that too, and the ratio is shown.
    pub(crate) fn any_answer(&self, flags: &[&str], query: &str) -> Timing {
        let arguments = [flags, &["-e", query]].concat();
        if let Some(other) = &self.other {
            let outcome = self.time_over_that_of(other, &arguments);
            let outcome = outcome.map_or_else(|| "it gives no answer".to_owned(), |ratio| format!("{ratio:.3}"));
            println!("time over that of the other program: {outcome}");
        }
        self.median(SSQ, &arguments, 600).unwrap_or_else(|| panic!("{query} fails"))
    }

    /// The two programs take turns, so that a slow spell of the machine hits both.
    fn time_over_that_of(&self, other: &Path, arguments: &[&str]) -> Option<f64> {
        let (began, mut ours, mut theirs) = (Instant::now(), Vec::new(), Vec::new());
        while ours.len() < 3 || ours.len() < 201 && began.elapsed() < TURNS {
            let run = self.once(other, arguments, PATIENCE)?;
            let answer = run.printed();
            theirs.push(run);
            let run = self.once(SSQ, arguments, 600).unwrap_or_else(|| panic!("{arguments:?} fails"));
            assert!(run.printed() == answer, "the other program has another answer to {arguments:?}");
            ours.push(run);
        }
        Some(middle(ours).seconds / middle(theirs).seconds)
    }
}

/// The run with the median time.
fn middle(mut runs: Vec<Timing>) -> Timing {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

/// The program at a path, or else one that is built from a commit.
fn program_of(name: &str) -> PathBuf {
    if let Ok(program) = fs::canonicalize(name) {
        return program;
    }
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let repository = format!("file://{}", env!("CARGO_MANIFEST_DIR"));
    let mut install = Command::new(env!("CARGO"));
    install.args(["install", "--locked", "--git", &repository, "--rev", name, "ssq-lang", "--root"]);
    assert!(install.arg(&root).status().expect("cargo").success(), "cannot build {name}");
    root.join("bin/ssq")
}
