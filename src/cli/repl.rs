//! The prompt.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use rustyline::Editor;
use rustyline::config::{ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use ssq::{Format, Session, editing};

use super::arguments::Input;
use super::batch::{self, Outcome};
use super::commands::{Command, is_command};
use super::console::{self, Console, has_color};
use super::editor::Assistant;
use super::help;

/// The rows shown of a long result.
const PREVIEW: u16 = 10;

pub(super) struct Repl {
    session: Session,
    /// The statements that have succeeded.
    transcript: Vec<String>,
    format: Format,
    timing: bool,
}

/// `SSQ_HISTORY`, or else a file among the user's state files.
fn history_path() -> Option<PathBuf> {
    let named = |variable: &str| std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = || named("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    named("SSQ_HISTORY").or_else(|| Some(state()?.join("ssq/history")))
}

/// A prompt goes on even if its output cannot be written.
fn say(text: &str) {
    let _ = io::stdout().write_all(text.as_bytes());
}

fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "error: {message}");
}

impl Repl {
    pub(super) fn new(session: Session, transcript: Vec<String>, format: Format) -> Self {
        Self { session, transcript, format, timing: false }
    }

    pub(super) fn run(mut self) -> ExitCode {
        match self.converse() {
            Ok(()) | Err(ReadlineError::Eof) => ExitCode::SUCCESS,
            Err(error) => {
                complain(&format!("cannot read from the terminal: {error}"));
                ExitCode::FAILURE
            }
        }
    }

    fn converse(&mut self) -> rustyline::Result<()> {
        let colors = if has_color(&io::stdout()) { ColorMode::Enabled } else { ColorMode::Disabled };
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(colors)
            .max_history_size(10_000)?
            .build();
        let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config)?;
        editor.set_helper(Some(Assistant::new()));
        let history = history_path().filter(|_| io::stdin().is_terminal());
        // There may be no history yet, and no place to keep one.
        let _ = history.as_ref().map(|path| (path.parent().map(std::fs::create_dir_all), editor.load_history(path)));
        if io::stdin().is_terminal() {
            say(&format!("ssq {}. Type :help for a tour, :quit to leave.\n", env!("CARGO_PKG_VERSION")));
        }
        loop {
            editor.helper_mut().into_iter().for_each(|assistant| assistant.follow(&self.session));
            let prompt = self.prompt();
            let line = match editor.readline(&(prompt.as_str(), format!("\x1b[1m{prompt}\x1b[0m"))) {
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    complain("that input is not UTF-8");
                    continue;
                }
                other => other?,
            };
            if !line.trim().is_empty() && editor.add_history_entry(line.trim_end())? {
                let _ = history.as_ref().map(|path| editor.append_history(path));
            }
            if !is_command(&line) {
                self.evaluate(Input::Source(self.continued(&line)), self.timing);
            } else if !self.obey(&line) {
                return Ok(());
            }
        }
    }

    fn prompt(&self) -> String {
        let Some(ring) = self.session.ring() else { return "ssq> ".to_owned() };
        match (ring.to_string(), ring.variables()) {
            (whole, [first, .., last]) if whole.len() > 30 => format!("{}[{first},...,{last}]> ", ring.field()),
            (whole, _) => format!("{whole}> "),
        }
    }

    fn continued(&self, line: &str) -> String {
        if line.trim_start().starts_with("|>") { format!("ans {}", line.trim_start()) } else { line.to_owned() }
    }

    fn evaluate(&mut self, input: Input, timed: bool) {
        let (console, began) =
            (Console::new(self.format, io::stdout().is_terminal().then_some(PREVIEW)), Instant::now());
        match batch::run_aside(&mut self.session, vec![input], &console, &mut self.transcript) {
            Outcome::Done => {}
            Outcome::Failed(error) => console.report(&error),
            Outcome::Interrupted => drop(writeln!(io::stderr(), "\rinterrupted")),
        }
        if timed {
            say(&format!("time: {:.3} s\n", began.elapsed().as_secs_f64()));
        }
    }

    /// Returns whether to go on.
    fn obey(&mut self, line: &str) -> bool {
        let width = console::width().map_or(80, usize::from);
        match Command::read(line) {
            Err(message) => complain(&message),
            Ok(Command::Quit) => return false,
            Ok(Command::Help(name)) if self.session.names().contains(&name) && editing::help(name).is_err() => {
                say(&self.described(name, width))
            }
            Ok(Command::Help(topic)) => help::text(topic, width)
                .map_or_else(|error| Console::new(self.format, None).report(&error), |text| say(&text)),
            Ok(Command::Vars) if self.session.names().is_empty() => say("no names are bound\n"),
            Ok(Command::Vars) => self.session.names().into_iter().for_each(|name| say(&self.described(name, width))),
            Ok(Command::Time(switch @ ("" | "on" | "off"))) => {
                self.timing = if switch.is_empty() { !self.timing } else { switch == "on" };
                say(if self.timing { "timing is on\n" } else { "timing is off\n" });
            }
            Ok(Command::Time(source)) => self.evaluate(Input::Source(self.continued(source)), true),
            Ok(Command::Format(format)) => {
                self.format = format.unwrap_or(self.format);
                say(&format!("the format is {}\n", self.format));
            }
            Ok(Command::Load(path)) => self.evaluate(Input::File(expanded(path)), self.timing),
            Ok(Command::Save(path)) => match editing::write_script(&expanded(path), &self.transcript) {
                Ok(()) => say(&format!("saved {} statements to {path}\n", self.transcript.len())),
                Err(error) => Console::new(self.format, None).report(&error),
            },
        }
        true
    }

    /// One line about a name of the user's.
    fn described(&self, name: &str, width: usize) -> String {
        let is_definition = |statement: &&String| {
            statement.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with('(') && rest.contains('='))
        };
        let line = match (self.session.get(name), self.transcript.iter().rfind(is_definition)) {
            (Some(value), _) => format!("{name} = {}", value.summary()),
            (None, Some(definition)) => definition.split_whitespace().collect::<Vec<_>>().join(" "),
            (None, None) => format!("{name}: a function"),
        };
        if line.chars().count() <= width {
            line + "\n"
        } else {
            line.chars().take(width.saturating_sub(3)).chain("...\n".chars()).collect()
        }
    }
}

/// A leading `~/` is the home folder, as the completion of paths has it.
fn expanded(path: &str) -> PathBuf {
    path.strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
        .unwrap_or_else(|| Path::new(path).to_owned())
}
