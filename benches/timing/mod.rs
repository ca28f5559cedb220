//! Times whole processes.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub(crate) const SSQ: &str = env!("CARGO_BIN_EXE_ssq");

/// The seconds from start to exit, with standard output going to a new file.
pub(crate) fn once(program: &str, arguments: &[&str], output: &Path) -> f64 {
    let file = File::create(output).expect("a writable folder");
    let began = Instant::now();
    let status = Command::new(program)
        .args(arguments)
        .stdout(file)
        .status()
        .unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let seconds = began.elapsed().as_secs_f64();
    assert!(status.success(), "{program} {arguments:?} failed");
    seconds
}

/// The median time of ssq, over as many runs as fit in about two seconds, and what it printed.
pub(crate) fn median(arguments: &[&str], output: &Path) -> (f64, String) {
    let mut times = vec![once(SSQ, arguments, output)];
    while times.len() < 101 && times.iter().sum::<f64>() < 2.0 || times.len() < 3 && times[0] < 8.0 {
        times.push(once(SSQ, arguments, output));
    }
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2], fs::read_to_string(output).expect("text"))
}

/// Whether an option was given after `--`.
pub(crate) fn wants(option: &str) -> bool {
    std::env::args().any(|argument| argument == option)
}
