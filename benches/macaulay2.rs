//! ssq and Macaulay2's StronglyStableIdeals side by side: checks that they agree, and prints the ratios.
//!
//! `cargo bench --bench macaulay2` needs Debian's `macaulay2` and `gfan`, and takes some five minutes.
//! With `-- --quick` it leaves out the largest family.

mod timing;

use std::fs;
use std::path::Path;

use timing::{median, once, wants};

/// Runs a script with `S` as the ring of P^n. Returns the seconds of the whole process.
fn macaulay2(n: usize, script: &str, output: &Path) -> f64 {
    let path = output.with_extension("m2");
    fs::write(&path, format!("needsPackage \"StronglyStableIdeals\"; QQ[z]; S = QQ[x_0..x_{n}];\n{script}\n"))
        .expect("a writable folder");
    once("M2", &["--script", &path.to_string_lossy()], output)
}

fn listing(p: &str, n: usize, folder: &Path) {
    let (theirs, ours, query) =
        (folder.join("theirs.txt"), folder.join("ours.txt"), format!("enumerate({p}, PP({n}))"));
    let slow = macaulay2(n, &format!("for I in stronglyStableIdeals({p}, S) do print toString I"), &theirs);
    let ((plain, listed), (table, _)) =
        (median(&["--format", "plain", "-e", &query], &ours), median(&["-e", &query], &ours));
    let count = listed.lines().count();
    assert_eq!(fs::read_to_string(&theirs).expect("text").lines().count(), count);
    assert_eq!(median(&["-e", &format!("use PP({n}); load({theirs:?}) == {query}")], &ours).1, "true\n");
    let (plain_ratio, table_ratio) = (slow / plain, slow / table);
    println!(
        "| `{query}` | {count} | {slow:.1} s | {:.1} ms | {plain_ratio:.0} | {:.1} ms | {table_ratio:.0} |",
        plain * 1e3,
        table * 1e3
    );
}

/// Macaulay2 times its own loop. ssq goes over the ideals often enough on one thread for its start to vanish.
fn per_ideal(function: &str, theirs: &str, folder: &Path) {
    const ROUNDS: usize = 500;
    let output = folder.join("values.txt");
    let script = format!(
        "L = stronglyStableIdeals(14, S); T = QQ[x_0..x_2]; f = {theirs}; f L#0;
         timed = elapsedTiming apply(L, f); print toString timed#0;
         for i to #L - 1 do print(toString L#i | \" |> {function} |> agrees(\" | toString timed#1#i | \")\")"
    );
    macaulay2(3, &script, &output);
    let printed = fs::read_to_string(&output).expect("text");
    let (seconds, checks) = printed.split_once('\n').expect("a time");
    let checks = format!("use PP(3); agrees(ours, theirs) = assert(ours == theirs)\n{checks}");
    median(&["-e", &checks], &output);
    let query = format!(
        "L = list(enumerate(14, PP(3))); assert(count(L) == 80)
         [I for k in 1..{ROUNDS} for I in L] |> map({function}) |> count"
    );
    let (slow, fast) = (
        seconds.parse::<f64>().expect("seconds") / 80.0,
        median(&["--threads", "1", "-e", &query], &output).0 / (80 * ROUNDS) as f64,
    );
    println!("| `{function}` | {:.1} ms | {:.1} µs | {:.0} |", slow * 1e3, fast * 1e6, slow / fast);
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    println!(
        "| family | ideals | Macaulay2 | ssq, plain | ratio | ssq, table | ratio |\n\
         | --- | --: | --: | --: | --: | --: | --: |"
    );
    for (p, n) in
        [("2*z^2+4*z-8", 6), ("4*z+10", 6), ("4*z+14", 6)].into_iter().take(if wants("--quick") { 2 } else { 3 })
    {
        listing(p, n, folder.path());
    }
    println!(
        "\n| for each of the 80 ideals of 14 points in P^3 | Macaulay2 | ssq | ratio |\n| --- | --: | --: | --: |"
    );
    per_ideal("tangent_dim", "I -> (J := sub(I, T); degree Hom(J, T^1/J))", folder.path());
    per_ideal("is_gen_segment", "I -> first isGenSegment I", folder.path());
}
