//! The figures of docs/performance.md that are ssq's alone: whole processes, with their peak memory.
//!
//! `cargo bench --bench targets` needs GNU time, 4 GB of disk and a few minutes. With `-- --growth` it
//! counts ever larger families instead, until one takes a minute or passes the memory limit.

mod timing;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use timing::{SSQ, median, once, wants};

const VISIT: &str = "enumerate(48, PP(6)) |> filter(reg * ngens % 7 == 3) |> count";

/// The seconds and the peak of resident megabytes of one run, unless it fails or takes too long.
fn footprint(arguments: &[&str], seconds: u32, output: Stdio) -> Option<(f64, u64, String)> {
    let began = Instant::now();
    let mut command = Command::new("time");
    let ran = command
        .args(["-f", "%M", "timeout", &seconds.to_string(), SSQ])
        .args(arguments)
        .stdout(output)
        .output()
        .expect("GNU time");
    let kibibytes: u64 = String::from_utf8_lossy(&ran.stderr).trim().parse().ok().filter(|_| ran.status.success())?;
    Some((
        began.elapsed().as_secs_f64(),
        kibibytes * 1024 / 1_000_000,
        String::from_utf8_lossy(&ran.stdout).trim().to_owned(),
    ))
}

fn row(query: &str, flags: &[&str], seconds: f64, megabytes: u64) {
    println!("| `{}` {} | {seconds:.3} s | {megabytes} MB |", query.replace('|', "\\|"), flags.join(" "));
}

fn targets(folder: &Path) {
    println!("| query | time | memory |\n| --- | --: | --: |");
    for (query, expected) in [
        ("1", "1"),
        ("count(enumerate(150, PP(3)))", "5220137052374"),
        ("count(enumerate(200, PP(3)))", "4299370536401743"),
        ("count(enumerate(80, PP(6)))", "271398229361"),
        (VISIT, "3041269"),
        ("max_betti(300, PP(3))", "[79, 145, 67]"),
        ("max_betti(3z^2 - 6z + 175, PP(5))", "[151, 510, 662, 389, 87]"),
        ("max_betti(1000, PP(4))", "[361, 995, 920, 285]"),
        ("enumerate(150, PP(3)) |> shard(1, 4) |> tally(reg)", "count"),
        ("enumerate(150, PP(3)) |> sort(-ngens) |> take(3)", "[49, "),
        ("enumerate(1000, PP(3)) |> take(3)", "[171, 323, 153]"),
        ("enumerate(40, PP(3)) |> maximize(tangent_dim)", "ideal("),
        ("hilbert_polynomial(ideal(sample(monomials(12, PP(9)), 1000)))", "z"),
        ("hilbert_polynomial(ideal(sample(monomials(16, PP(9)), 1000)))", "z"),
    ] {
        let arguments = ["-e", query];
        let (seconds, printed) = median(&arguments, &folder.join("out.txt"));
        assert!(printed.contains(expected), "{query}: {printed}");
        row(query, &[], seconds, footprint(&arguments, 60, Stdio::null()).expect("a second run").1);
    }
    std::env::set_current_dir(folder).expect("the temporary folder");
    for (query, flags) in [
        ("enumerate(48, PP(6))", &["--format", "plain"][..]),
        ("save(enumerate(48, PP(6)) |> take(10^7), \"many.jsonl\")", &[]),
        ("assert(sum(load(\"many.jsonl\"), 1) == 10^7)", &[]),
    ] {
        let (seconds, megabytes, _) = footprint(&[flags, &["-e", query]].concat(), 600, Stdio::null()).expect("a run");
        row(query, flags, seconds, megabytes);
    }
}

/// One and two threads take turns, so that a slow spell of the machine hits both.
fn speed_up(output: &Path) {
    let time = |threads| once(SSQ, &["--threads", threads, "-e", VISIT], output);
    let mut ratios: Vec<f64> = (0..9).map(|_| time("1") / time("2")).collect();
    ratios.sort_by(f64::total_cmp);
    println!(
        "\nThe filter that must visit is {:.2} times as fast on two threads as on one: the median of 9 pairs of runs.",
        ratios[4]
    );
}

fn growth() {
    println!("| family | ideals | time | memory |\n| --- | --: | --: | --: |");
    for (family, n, first, step) in [("enumerate", 3, 100, 50), ("enumerate", 6, 60, 20), ("almost_lex", 4, 1000, 1000)]
    {
        for points in (first..).step_by(step) {
            let family = format!("{family}({points}, PP({n}))");
            let Some((seconds, megabytes, count)) = footprint(&["-e", &format!("count({family})")], 60, Stdio::piped())
            else {
                break;
            };
            println!(
                "| `{family}` | {}.{} × 10^{} | {seconds:.2} s | {megabytes} MB |",
                &count[..1],
                &count[1..2],
                count.len() - 1
            );
        }
    }
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    if wants("--growth") {
        growth()
    } else {
        targets(folder.path());
        speed_up(&folder.path().join("out.txt"));
    }
}
