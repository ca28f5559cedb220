//! ssq's own format, and that saving never damages a file.

use crate::common::{Folder, project};
use crate::input::encodings;

/// What tests/data/version-1.jsonl holds. That file must never change.
const SAMPLE: &str = r#"[true, -7, 2^70, 3/2, "é\n", ZZ/101[a, b], x0^2*x3, x0^0, 3/2 z^2 - 1, 7 + 0z, (1 + 2t)/(1-t)^2, ideal(0), ideal(1),
    (x0, x1^12*x2), lexideal(2, QQ[u, v, w]), betti(borel(x1^2)), {2, 1}, record(reg = 3, "betti[0]" = [])]"#;

#[test]
fn a_file_of_version_1_opens_with_its_types() {
    let folder = Folder::new();
    for bytes in encodings(&std::fs::read_to_string(project("tests/data/version-1.jsonl")).unwrap()) {
        folder.write("old.jsonl", bytes);
        let checks =
            format!("L = load(\"old.jsonl\"); c = L[9]; [L == {SAMPLE}, c(5), L[15][9], ring(L[7]), ring(L[14])]");
        assert_eq!(folder.plain(&checks).ok(), "[true, 7, 0, QQ[x0..x3], QQ[u,v,w]]\n");
    }
}

#[test]
fn a_string_in_a_legacy_code_page_is_refused() {
    let (folder, text) = (Folder::new(), std::fs::read_to_string(project("tests/data/version-1.jsonl")).unwrap());
    folder.write("latin1.jsonl", text.chars().map(|c| c as u8).collect::<Vec<_>>());
    assert!(folder.plain("load(\"latin1.jsonl\")").refused().contains("line 6: invalid unicode"));
}

#[test]
fn a_damaged_or_newer_file_says_what_is_wrong() {
    let folder = Folder::new();
    // The larger file is read lazily, and the smaller at once.
    for points in [8, 36] {
        folder.plain(&format!("save(enumerate({points}), \"whole.jsonl\")")).ok();
        let whole = folder.read("whole.jsonl");
        let lines: Vec<&str> = whole.split_inclusive('\n').collect();
        for (text, cause) in [
            (String::new(), "truncated"),
            (whole[..20].to_owned(), "truncated"),
            (whole[..whole.len() / 2].to_owned(), "truncated"),
            (lines[..lines.len() - 1].concat(), "truncated"),
            ([&lines[..3], &lines[4..]].concat().concat(), "truncated or damaged"),
            ([&lines[..4], &lines[3..]].concat().concat(), "truncated or damaged"),
            (whole.repeat(2), "truncated or damaged"),
            (whole.replacen("\"version\":1", "\"version\":3", 1), "newer"),
            (whole.replacen("x0^", "x9^", 1), "line 2"),
            ("[1, 2]\n".to_owned(), "not saved by ssq"),
        ] {
            folder.write("bad.jsonl", &text);
            let message = folder.plain("S = load(\"bad.jsonl\"); count(S); max(S, reg)").refused();
            assert!(message.contains("bad.jsonl") && message.contains(cause), "{points} {text:.200}: {message}");
        }
    }
}

#[test]
#[ignore = "it is slow"]
fn slow_a_large_file_streams_in_little_memory() {
    let folder = Folder::new();
    let source = "S = enumerate(50); save(S, \"s.jsonl\"); T = load(\"s.jsonl\"); [T == S, first(T) == first(S), tally(T, reg) == tally(S, reg)]";
    assert_eq!(
        folder.ssq(&["--threads", "2", "--memory", "24M", "--set", "R=PP(3)", "-e", source]).ok(),
        "[true, true, true]\n"
    );
    assert!(folder.path("s.jsonl").metadata().unwrap().len() > 48 << 20);
    let replaced =
        folder.plain("T = load(\"s.jsonl\"); save(take(T, 3), \"s.jsonl\"); count(load(\"s.jsonl\")); count(T)");
    assert_eq!(replaced.out, "3\n");
    assert!(replaced.refused().contains("has changed"));
}

#[cfg(unix)]
#[test]
fn a_save_that_fails_or_is_stopped_leaves_the_old_file() {
    use crate::common::{BINARY, wait_for_end, wait_until};
    let folder = Folder::new();
    folder.write("s.csv", "old");
    assert!(
        folder.plain("save(enumerate(30) |> map(1 / (reg - 29)), \"s.csv\")").refused().contains("division by zero")
    );
    // A limit on the size of files stands in for a full disk.
    let full = "ulimit -f 8; ssq -e 'save(enumerate(30, PP(3)), \"s.csv\")'";
    assert!(folder.run("bash", &["-c", full], b"").refused().contains("cannot write s.csv"));
    assert_eq!(folder.names(), ["s.csv"]);
    for signal in ["INT", "KILL"] {
        let mut child = folder.command(BINARY, &["-e", "save(enumerate(100, PP(3)), \"s.csv\")"]).spawn().unwrap();
        wait_until("the temporary file is there", || folder.names().len() == 2);
        folder.run("bash", &["-c", &format!("kill -{signal} {}", child.id())], b"").ok();
        assert!(!wait_for_end(&mut child).success());
        assert_eq!(folder.read("s.csv"), "old");
    }
}

#[cfg(unix)]
#[test]
fn a_save_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("real.txt", "old");
    std::fs::set_permissions(folder.path("real.txt"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.txt", folder.path("link.txt")).unwrap();
    folder.plain("save(3, \"link.txt\")").ok();
    assert_eq!(
        (folder.read("real.txt"), folder.path("real.txt").metadata().unwrap().permissions().mode() & 0o777),
        ("3\n".to_owned(), 0o640)
    );
    assert!(folder.path("link.txt").is_symlink());
}

#[test]
fn rings_with_the_same_variables_keep_their_own_fields() {
    let folder = Folder::new();
    let rings = "[ZZ/2[a,b], QQ[a,b], GF(4)[a,b], kk[a,b], k[a,b], CC[a,b], ZZ/3[a,b]]";
    // The rings of the last list are not known until its elements are written.
    for (made, read) in [
        (rings.to_owned(), "it"),
        (format!("[ideal(vars(R)) for R in {rings}]"), "ring"),
        (format!("0..6 |> map(vars({rings}[it])[0])"), "ring"),
    ] {
        let source = format!("save({made}, \"f.jsonl\"); load(\"f.jsonl\") |> map({read})");
        assert_eq!(folder.plain(&source).ok().trim_end(), rings, "{made}");
    }
}

#[test]
fn brackets_in_a_name_that_exists_are_no_pattern() {
    let folder = Folder::new();
    for name in ["run[1]/.keep", "run1/.keep", "all/[x/.keep"] {
        folder.write(name, "");
    }
    let save = |place: &str, points: u32| {
        folder
            .plain(&format!("[save(shard(enumerate({points}), k, 2), \"{place}/p\" + k + \".jsonl\") for k in 0..1]"))
            .ok()
    };
    save("run[1]", 8);
    save("run1", 4);
    save("all/[x", 6);
    for (pattern, count) in [
        ("run[1]/p*.jsonl", "12\n"),
        ("run[1]/p[01].jsonl", "12\n"),
        ("run[0-9]/p?.jsonl", "3\n"),
        ("a*/[x/p*.jsonl", "6\n"),
        ("all/**/p*.jsonl", "6\n"),
        ("run1/**/p*.jsonl", "3\n"),
    ] {
        assert_eq!(folder.plain(&format!("count(load(\"{pattern}\"))")).ok(), count, "{pattern}");
    }
    assert!(folder.plain("load(\"run[1]/p7.jsonl\")").refused().contains("cannot read run[1]/p7.jsonl"));
}

#[test]
fn a_backslash_that_makes_a_control_character_makes_no_file() {
    let folder = Folder::new();
    for path in [r"results\new", r"results\table", r"C:\run"] {
        for statement in [
            format!("save(1, \"{path}.csv\")"),
            format!("draw(borel(x1^2, x0) |> restrict |> restrict, \"{path}.svg\")"),
            format!("load(\"{path}.jsonl\")"),
            format!("load(\"{path}-*.jsonl\")"),
            format!("import \"{path}.ssq\""),
        ] {
            assert!(folder.plain(&statement).refused().contains("put / between folders"), "{statement}");
        }
    }
    assert!(folder.names().is_empty());
}

/// Many threads keep many jobs waiting, as a busy machine makes the jobs large.
#[test]
fn jobs_are_cut_to_fit_a_small_memory() {
    let source = "save(enumerate(38, PP(3)), \"s.jsonl\"); T = load(\"s.jsonl\"); sum([1 for I in T if ngens(I) > 0]) > 0 and T == enumerate(38, PP(3))";
    assert_eq!(Folder::new().ssq(&["--threads", "32", "--memory", "6M", "-e", source]).ok(), "true\n");
}
