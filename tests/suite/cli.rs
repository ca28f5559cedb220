//! Flags, exit statuses, pipes and signals.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::common::{BINARY, Folder};

#[test]
fn inputs_run_in_the_order_given_after_the_settings() {
    let folder = Folder::new();
    folder.write("a.ssq", "k + 1");
    let arguments = ["-e", "k = 10 * k", "a.ssq", "-", "-e", "-k; vars()", "--set", "k=2", "--set", "R = QQ[a, b]"];
    assert_eq!(folder.run(BINARY, &arguments, b"k + 2").ok(), "21\n22\n-20\n[a, b]\n");
    assert_eq!(folder.run(BINARY, &["--set", "k=2"], b"k").ok(), "2\n");
}

#[test]
fn the_exit_status_tells_what_went_wrong() {
    let folder = Folder::new();
    for wrong in [
        &["--bogus"][..],
        &["--format", "xml"],
        &["--threads", "0"],
        &["--memory", "lots"],
        &["--set", "k"],
        &["--set", "1=2"],
        &["-e"],
    ] {
        assert_eq!(folder.ssq(wrong).status, Some(2), "{wrong:?}");
    }
    assert!(folder.ssq(&["missing.ssq"]).refused().contains("missing.ssq"));
    assert!(folder.ssq(&["--set", "k=1/0", "-e", "k"]).refused().contains("division by zero"));
    let halfway = folder.ssq(&["-e", "1; 1/0; 2"]);
    assert_eq!((halfway.status, halfway.out.as_str()), (Some(1), "1\n"));
    assert!(!halfway.err.contains('\x1b'));
    assert_eq!(folder.ssq(&["-e", "1; )"]).out, "");
}

#[test]
fn it_knows_its_version_and_its_completions() {
    let folder = Folder::new();
    assert_eq!(folder.ssq(&["--version"]).ok(), format!("ssq {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["zsh", "fish"] {
        assert!(folder.ssq(&["--completions", shell]).ok().contains("singular"));
    }
    let complete =
        "eval \"$(ssq --completions bash)\"; COMP_WORDS=(ssq --thr); COMP_CWORD=1; _ssq ssq --thr ssq; echo $COMPREPLY";
    assert_eq!(folder.run("bash", &["-c", complete], b"").ok(), "--threads\n");
}

#[test]
fn a_closed_pipe_ends_a_vast_listing_quietly() {
    for format in ssq::Format::ALL {
        let pipeline = format!(
            "ssq --format {format} -e 'enumerate(200, PP(3))' | head -c 100000 | wc -c; exit ${{PIPESTATUS[0]}}"
        );
        let ran = Folder::new().run("bash", &["-c", &pipeline], b"");
        assert_eq!((ran.status, ran.out.trim(), ran.err.as_str()), (Some(0), "100000", ""), "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_an_error() {
    assert!(Folder::new().run("bash", &["-c", "ssq -e 1 > /dev/full"], b"").refused().contains("cannot write"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_status_130() {
    for work in [
        "count(enumerate(1000, PP(3)))",
        "f(k) = if k == 0 then 0 else f(k-1) + f(k-1); f(99)",
        "[7^2000000 / 3^2000000 for k in 1..99]",
    ] {
        let folder = Folder::new();
        let mut child = folder
            .command(BINARY, &["-e", "1", "-e", work])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        folder.run("bash", &["-c", &format!("kill -INT {}", child.id())], b"").ok();
        assert_eq!(child.wait().unwrap().code(), Some(130), "{work}");
    }
}
