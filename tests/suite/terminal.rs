//! The prompt, through a real pseudo-terminal of 80 columns.

use rexpect::session::{PtySession, spawn_command};

use crate::common::Folder;

/// rustyline asks for bracketed paste each time it starts to read a line.
const READY: &str = "\x1b[?2004h";

struct Prompt(PtySession);

/// The text without its escape sequences.
fn visible(text: &str) -> String {
    let mut pieces = text.split('\x1b');
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    std::iter::once(first).chain(rest).collect::<String>().replace('\r', "")
}

impl Prompt {
    fn start(folder: &Folder, variables: &str, arguments: &str) -> Self {
        let line = format!(
            "stty cols 80 rows 24; unset NO_COLOR; TERM=xterm SSQ_HISTORY=history {variables} exec ssq {arguments}"
        );
        let mut prompt = Self(spawn_command(folder.command("bash", &["-c", &line]), Some(120_000)).unwrap());
        prompt.until(READY);
        prompt
    }

    fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// The driver reads bytes as Latin-1.
    fn until(&mut self, text: &str) -> String {
        let bytes: Vec<u8> = self.0.exp_string(text).unwrap().chars().map(|c| c as u8).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Types a line, and returns what is printed before the next prompt.
    fn enter(&mut self, keys: &str) -> String {
        self.keys(&format!("{keys}\r"));
        self.until("\x1b[?2004l");
        let printed = self.until(READY);
        // A progress bar is drawn and erased within one line.
        let lines = printed.split_inclusive('\n').map(|line| visible(line.rsplit("\x1b[2K").next().unwrap_or(line)));
        lines.collect::<String>().trim_start_matches('\n').to_owned()
    }

    fn quit(mut self) {
        self.leave_by(":quit");
    }

    fn leave_by(&mut self, line: &str) {
        self.keys(&format!("{line}\r"));
        self.0.exp_eof().unwrap();
        assert!(format!("{:?}", self.0.process().wait().unwrap()).ends_with(", 0)"));
    }
}

#[test]
fn results_go_on_from_ans_and_the_prompt_shows_the_ring() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "");
    prompt.until("ssq> ");
    assert_eq!(prompt.enter("use PP(3)"), "");
    prompt.until("QQ[x0..x3]> ");
    assert!(prompt.enter("enumerate(3z + 1)").contains("ideal(x0, x1^4, x1^3*x2)"));
    assert_eq!(prompt.enter("|> map(reg)"), "[2, 3, 4]\n");
    assert!(prompt.enter("regularity(ans)").contains("in ssq this is reg(I)"));
    assert_eq!(prompt.enter("sum(ans)"), "9\n");
    assert_eq!(prompt.enter("[1,\r2] +\r[3, 4]"), "[4, 6]\n");
    assert_eq!(prompt.enter("\x1b[200~S = enumerate(8)\r  |> filter(reg <= 4)\rcount(S)\x1b[201~"), "5\n");
    prompt.quit();
}

#[test]
fn a_vast_family_shows_its_first_rows_within_the_width() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "-i -e 'use PP(3)'");
    for (source, footer) in [
        ("enumerate(31)", "the first 10 of 6481"),
        ("enumerate(1000, PP(4))", "the first 10 of more"),
        (":help", "Ctrl-C"),
        (":help functions", "draw"),
    ] {
        let shown = prompt.enter(source);
        assert!(shown.contains(footer) && shown.lines().all(|line| line.chars().count() <= 80), "{shown}");
        assert!(shown.lines().count() < 24 || source == ":help functions", "{shown}");
    }
    prompt.quit();
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_every_binding() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "-i --set R='PP(3)'");
    for (k, work, bar) in [
        (1, "sample(enumerate(1000), 1)", " states, "),
        (2, "count(enumerate(1000, PP(6)))", "/s"),
        (3, "sum(enumerate(80), tangent_dim)", " left"),
        (4, "[7^2000000 / 3^2000000 for k in 1..99]", "working"),
    ] {
        prompt.keys(&format!("a = {k}; {work}\r"));
        prompt.until(bar);
        prompt.keys("\x03");
        assert!(prompt.until(READY).contains("interrupted"));
        assert_eq!(prompt.enter("a + count(enumerate(4))"), format!("{}\n", k + 3));
    }
    prompt.keys("half a line\x03");
    prompt.until(READY);
    assert_eq!(prompt.enter("a"), "4\n");
    prompt.quit();
}

#[test]
fn tab_completes_names_commands_and_paths() {
    let folder = Folder::new();
    folder.write("definitions.ssq", "answer = 42");
    let mut prompt = Prompt::start(&folder, "", "");
    assert_eq!(prompt.enter("gotzmann_n\t(4z)"), "6\n");
    assert_eq!(prompt.enter(":lo\t defi\t"), "");
    assert_eq!(prompt.enter("2answ\t"), "84\n");
    assert_eq!(prompt.enter(":format js\t"), "the format is json\n");
    assert_eq!(prompt.enter("import \"defi\t\"; [3/2]"), "[\"3/2\"]\n");
    prompt.quit();
}

#[test]
fn whatever_tab_completes_is_the_file_that_it_names() {
    let folder = Folder::new();
    folder.write("home/my notes/$1 (a) \"b\".ssq", "answer = 42");
    folder.write("home/my notes/ideals `x`.txt", "ideal(x0)");
    let mut prompt = Prompt::start(&folder, "HOME=$PWD/home", "-i -e 'use PP(3)'");
    for line in [":load ~/my\t$\t", ":load \"~/my\t$\t\"", ":l ~/my\\ n\t$\t", "import \"~/my\t$\t\""] {
        prompt.enter("answer = 0");
        assert_eq!(prompt.enter(line), "", "{line}");
        assert_eq!(prompt.enter("answer"), "42\n", "{line}");
    }
    assert_eq!(prompt.enter("count(load(\"~/my\tid\t\"))"), "1\n");
    assert_eq!(prompt.enter("save(7, \"~/my\tn.jsonl\")"), "");
    assert_eq!(prompt.enter("load(\"~/my\tn.j\t\"); load(\"~/my\tn.*\")"), "7\n7\n");
    assert_eq!(prompt.enter("draw((x0, x1^2), \"~/my\ti.svg\")"), "");
    assert!(prompt.enter(":save ~/my\tall.ssq").starts_with("saved"));
    prompt.quit();
    assert!(["i.svg", "all.ssq"].iter().all(|name| folder.path(&format!("home/my notes/{name}")).exists()));
}

#[test]
fn lines_that_are_typed_ahead_all_run_unless_ctrl_c_comes_first() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "-i -e 'n = 0'");
    // These are more than rustyline reads at once.
    prompt.keys(&format!("{}n * 1001\r", "n = n + 1\r".repeat(150)));
    prompt.until("150150");
    prompt.until(READY);

    // Reading a named pipe keeps ssq busy until the lines have been typed.
    folder.run("mkfifo", &["pipe.ssq"], b"").ok();
    prompt.keys(":load pipe.ssq\r");
    prompt.until("\x1b[?2004l");
    prompt.keys("n = 2 * n\rn = n + 1\rn * 1001\r");
    folder.write("pipe.ssq", "n = 1");
    prompt.until("3003");
    prompt.until(READY);

    prompt.keys("count(enumerate(1000, PP(6)))\rn = 0\r");
    prompt.until("/s");
    prompt.keys("\x03");
    prompt.until(READY);
    assert_eq!(prompt.enter("n"), "3\n");
    assert_eq!(prompt.enter("\x1b[A\x1b[A\x1b[A"), "3003\n");
    prompt.quit();
}

#[test]
fn exit_quit_and_help_work_unless_they_are_names_of_the_user() {
    let folder = Folder::new();
    for word in ["exit", "quit", "exit()", " quit; "] {
        let mut prompt = Prompt::start(&folder, "", "");
        prompt.leave_by(word);
    }
    let mut prompt = Prompt::start(&folder, "", "");
    assert_eq!(prompt.enter("help"), prompt.enter(":help"));
    for line in ["help reg", "help(reg)", "help(\"reg\")"] {
        assert_eq!(prompt.enter(line), prompt.enter("?reg"), "{line}");
    }
    assert_eq!(prompt.enter("exit = 3; help(k) = k + 1"), "");
    assert_eq!([prompt.enter("exit"), prompt.enter("help(exit)")], ["3\n", "4\n"]);
    prompt.quit();
}

#[test]
fn commands_and_a_saved_session_that_replays() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "");
    for line in ["use PP(3); S = enumerate(8); 1/0", "f(I) = reg(I) + 1", "nonsense", "S |> map(f)", "|> max"] {
        prompt.enter(line);
    }
    assert_eq!(prompt.enter(":vars"), "S = enumerate(8, QQ[x0..x3])\nans = 9\nf(I) = reg(I) + 1\n");
    assert!(
        prompt.enter("?betti").starts_with("betti(I, i?, j?)\n  The total")
            && prompt.enter(":help depth").contains("> depth(")
    );
    assert!(prompt.enter("?regularity").contains("reg(I)") && prompt.enter(":bogus").contains("unknown command"));
    assert_eq!(prompt.enter(":save session.ssq"), "saved 5 statements to session.ssq\n");
    assert!(prompt.enter(":time 1 + 1").starts_with("2\ntime: "));
    assert_eq!(prompt.enter(":time"), "timing is on\n");
    assert!(prompt.enter("3").starts_with("3\ntime: "));
    prompt.quit();
    assert!(folder.ssq(&["session.ssq"]).ok().ends_with("]\n9\n"));
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Folder::new();
    let mut prompt = Prompt::start(&folder, "", "");
    prompt.enter("6 * 7");
    prompt.keys("\x04");
    prompt.0.exp_eof().unwrap();
    let mut prompt = Prompt::start(&folder, "", "");
    assert_eq!(prompt.enter("\x1b[A"), "42\n");
    prompt.quit();
}

#[test]
fn colour_follows_no_color() {
    for (variables, colored) in [("", true), ("NO_COLOR=1", false)] {
        let folder = Folder::new();
        let mut prompt = Prompt::start(&folder, variables, "");
        prompt.keys("count(1)\r");
        let (typed, error) = (prompt.until("\x1b[?2004l"), prompt.until(READY));
        assert_eq!([typed.contains("\x1b[36mcount"), error.contains("\x1b[0m")], [colored; 2], "{typed:?} {error:?}");
        prompt.quit();
    }
}
