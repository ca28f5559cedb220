//! No input panics or overflows the stack: not tokens at random, not damaged programs and files, and not
//! any function on any arguments.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use ssq::{Event, Format, Limits, Session, editing};

use crate::common::{Folder, files, project, seeded};

/// Runs the source and writes its values in every format. Long work is cancelled, and every error must
/// be one that can be reported.
fn survive(source: &str) {
    let mut session = Session::with_limits(Limits::default().threads(1).memory(8 << 20));
    let (handle, (done, waiting)) = (session.handle(), channel::<()>());
    std::thread::spawn(move || {
        while waiting.recv_timeout(Duration::from_millis(40)) == Err(RecvTimeoutError::Timeout) {
            handle.cancel();
        }
    });
    let outcome = session.run("fuzz", source, |event| match event {
        Event::Value(value) => Format::ALL.iter().try_for_each(|&format| value.write(format, &mut std::io::sink())),
        _ => Ok(()),
    });
    drop(done);
    if let Err(error) = outcome {
        assert!(
            error.report(false).starts_with("error: ") && !error.message().contains("internal"),
            "{source}: {error}"
        );
    }
    assert!(editing::classify(source).iter().all(|(range, _)| source.get(range.clone()).is_some()));
    editing::is_unfinished(source);
}

const TOKENS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ".",
    "..",
    "...",
    "=",
    "==",
    "<=",
    "|>",
    "+",
    "-",
    "*",
    "/",
    "%",
    "^",
    ";",
    "\n",
    " ",
    "#",
    "--",
    "-*",
    "\"",
    "\\",
    "“",
    "if ",
    " then ",
    " else ",
    " for ",
    " in ",
    " not ",
    " and ",
    "use ",
    "0",
    "1",
    "2.5",
    "17",
    "z",
    "t",
    "x0",
    "x_1",
    "x₂",
    "ab",
    "it",
    "QQ",
    "ZZ/",
    "PP",
    "ideal",
    "reg",
    "map",
    "f",
    "²",
    "⁻",
    "\\frac",
    "\\binom",
    "\\left",
    "\\{",
    "\\mathbb{P}",
    "⟨",
    "$",
    "_{",
    "é",
    "\u{fffd}",
    "\0",
    "->",
    "<",
    ">",
    "=>",
    "\\cap",
    "\\mathbb{F}",
    "\\mathbb{Z}",
    "k[",
    "GF",
    "x_",
    "_R",
    "o2 = ",
    "o2 : Ideal of ",
    "\n        2\n",
    "\n     ------------\n",
    "\t",
    "ring r = ",
    "ideal i = ",
    "_[1]=",
    "[1]:",
    "//",
    "::=",
    "R.<",
    "'",
    ") of Multivariate Polynomial Ring in ",
];

const ARGUMENTS: &[&str] = &[
    "0",
    "1",
    "2",
    "-1",
    "5",
    "3/2",
    "2^63",
    "-2^63",
    "10^30",
    "true",
    "\"gen\"",
    "\"a2,b\"",
    "z",
    "3z + 1",
    "0z",
    "z^2/2",
    "-z",
    "1/(1-t)^2",
    "series([1, 2], 0)",
    "(1 + 2t)/(1-t)^2",
    "series([], 0)",
    "PP(0)",
    "PP(1)",
    "PP(3)",
    "QQ[z, y]",
    "x0",
    "x3^2",
    "x0^0",
    "x2^9999999",
    "ideal(0)",
    "ideal(1)",
    "ideal(x0)",
    "(x0^2, x0x1, x1^2)",
    "(x1, x2x3)",
    "borel(x1x3)",
    "lexideal(4)",
    "lexideal(2, PP(1))",
    "lexideal(1, PP(0))",
    "ideal(vars(PP(0)))",
    "[]",
    "{}",
    "[1, 2]",
    "[3, 1, 0]",
    "[x0, 1]",
    "[1, \"a\"]",
    "[[1], [1, 2]]",
    "{x1}",
    "betti(borel(x1))",
    "record()",
    "record(ideal = 1, count = 2)",
    "enumerate(5)",
    "almost_lex(3z + 2) |> select(ideal, reg)",
    "borel_graph(4)",
    "it",
    "reg",
    "betti",
    "reg > 3",
    "[ngens, -reg]",
    "<x0, x1^2>",
    "PP(3)/(x0, x1)",
    "GF(4)",
    "I -> I",
    "(a, b) -> a + b",
    "(r = 2; r * r)",
    "[a for [a, b] in [[1, 2]]]",
];

/// Functions that write files are left out: the tests share a working directory.
fn writes(source: &str) -> bool {
    source.contains("save") || source.contains("draw")
}

fn damaged(mut bytes: Vec<u8>, edits: Vec<(Index, Index, &str, u8)>) -> Vec<u8> {
    for (at, other, token, kind) in edits {
        let (at, other) = (at.index(bytes.len() + 1), other.index(bytes.len() + 1));
        let end = (at + other % 9).min(bytes.len());
        match kind % 4 {
            0 => drop(bytes.splice(at..at, token.bytes())),
            1 => drop(bytes.splice(at..end, [])),
            2 => drop(bytes.splice(at..end, [kind])),
            _ => drop(bytes.splice(other..other, bytes[at..end].to_vec())),
        }
    }
    bytes
}

fn edits() -> impl Strategy<Value = Vec<(Index, Index, &'static str, u8)>> {
    prop::collection::vec((any::<Index>(), any::<Index>(), select(TOKENS), any::<u8>()), 1..4)
}

/// What other systems print and save, with the name of each file.
fn samples() -> impl Iterator<Item = (String, String)> {
    let mut paths: Vec<_> =
        std::fs::read_dir(project("tests/data/notation")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), std::fs::read_to_string(path).unwrap()))
}

/// Small files of every kind that `load` reads.
fn loadable_files() -> Vec<(String, Vec<u8>)> {
    let folder = Folder::new();
    let saved = ["saved.m2", "saved.sing", "saved.csv", "saved.json", "saved.txt"].map(|name| {
        folder.plain(&format!("save(enumerate(3) |> select(ideal, betti, hilbert_series), {name:?})")).ok();
        (name.to_owned(), folder.read(name))
    });
    let own = ("file.jsonl".to_owned(), std::fs::read_to_string(project("tests/data/version-1.jsonl")).unwrap());
    samples().chain(saved).chain([own]).map(|(name, text)| (name, text.into_bytes())).collect()
}

fn programs() -> Vec<String> {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let examples = ssq::reference().into_iter().map(|entry| format!("use PP(3); {}", entry.example));
    let faulty: Vec<String> = read(project("tests/data/errors.txt")).split("\n\n").map(str::to_owned).collect();
    examples
        .chain(faulty)
        .chain(samples().map(|(_, text)| text))
        .chain(files("examples", "ssq").into_iter().map(read))
        .filter(|source| !writes(source))
        .collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn tokens_at_random(tokens in prop::collection::vec(select(TOKENS), 0..14)) {
        survive(&format!("use PP(3); {}", tokens.concat()));
    }

    #[test]
    fn damaged_programs(program in select(programs()), edits in edits()) {
        survive(&editing::decode(&damaged(program.into_bytes(), edits)));
    }

    #[test]
    fn damaged_notation((_, text) in select(samples().collect::<Vec<_>>()), edits in edits(), cut: Index) {
        let text = editing::decode(&damaged(text.into_bytes(), edits));
        survive(&text);
        survive(&text[..text.floor_char_boundary(cut.index(text.len() + 1))]);
    }

    #[test]
    fn damaged_files((name, bytes) in select(loadable_files()), edits in edits()) {
        let folder = Folder::new();
        folder.write(&name, damaged(bytes, edits));
        survive(&format!("use PP(3); load({:?})", folder.path(&name)));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_function_on_any_arguments(entry in select(ssq::reference()), arguments in prop::collection::vec(select(ARGUMENTS), 3), fewer: bool) {
        let most = (entry.signature.matches(',').count() + 1).min(3);
        let most = if entry.name == "draw" { 1 } else { most - usize::from(fewer && entry.signature.contains(['?', '.'])) };
        prop_assume!(entry.name != "save");
        survive(&format!("use PP(3); {}({})", entry.name, arguments[..most].join(", ")));
    }

    #[test]
    fn any_operator_on_any_operands(a in select(ARGUMENTS), b in select(ARGUMENTS), operator in select(&["+", "-", "*", "/", "%", "^", "..", "==", "<", "in", ""][..])) {
        survive(&format!("use PP(3); a = [{a}]; b = [{b}]; (a[0]) {operator} (b[0]); sort([a, b]); a[0][b[0]]"));
    }
}
