//! Line editing: completion, colours, and when Enter only starts a new line.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};
use ssq::editing::{Class, classify, is_unfinished};
use ssq::{Format, Session, reference};

use super::commands::{self, is_command};
use super::paths;

const KEYWORDS: [&str; 7] = ["use", "import", "then", "else", "true", "false", "not"];

/// Tells rustyline what it needs to know of the language and of the session.
pub(super) struct Assistant {
    functions: Vec<&'static str>,
    /// The user's names and the ring's variables.
    names: Vec<String>,
}

impl Assistant {
    pub(super) fn new() -> Self {
        Self { functions: reference().iter().map(|entry| entry.name).collect(), names: Vec::new() }
    }

    /// Whether the user has bound this name, or the ring has it as a variable.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }

    pub(super) fn follow(&mut self, session: &Session) {
        let variables = session.ring().into_iter().flat_map(|ring| ring.variables().iter().cloned());
        self.names = session.names().into_iter().map(str::to_owned).chain(variables).collect();
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..position];
        let (command, argument) = before.trim_start().split_once(' ').unwrap_or_default();
        let is = |name: &str| command.len() > 1 && name.starts_with(command);
        let path_start = if is(":load") || is(":save") {
            let argument = argument.trim_start();
            Some(position - argument.strip_prefix(['"', '\'']).unwrap_or(argument).len())
        } else {
            paths::open_string(before)
        };
        if let Some(start) = path_start {
            return Ok((start, paths::completions(&before[start..])?));
        }
        // Digits before a name are a factor, as in `2answer`.
        let mut start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        start = position - before[start..].trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let mut words: Vec<&str> = if before[..start].trim_start() == ":" {
            commands::NAMES.iter().map(|name| &name[1..]).collect()
        } else if is(":format") {
            Format::ALL.iter().map(|format| format.name()).collect()
        } else {
            self.functions.iter().copied().chain(self.names.iter().map(String::as_str)).chain(KEYWORDS).collect()
        };
        words.retain(|word| word.starts_with(&before[start..]));
        words.sort();
        words.dedup();
        Ok((
            start,
            words.into_iter().map(|word| Pair { display: word.to_owned(), replacement: word.to_owned() }).collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let (mut painted, mut done) = (String::new(), 0);
        for (range, class) in classify(line).into_iter().filter(|_| !is_command(line)) {
            let color = match class {
                Class::Keyword => "35",
                Class::Name if self.functions.contains(&&line[range.clone()]) => "36",
                Class::Number => "33",
                Class::String => "32",
                Class::Comment => "2",
                _ => continue,
            };
            painted += &format!("{}\x1b[{color}m{}\x1b[0m", &line[done..range.start], &line[range.clone()]);
            done = range.end;
        }
        (painted + &line[done..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    /// Two empty lines hand in even an unfinished input, so that its error shows.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        let goes_on = !is_command(input) && !input.ends_with("\n\n") && is_unfinished(input);
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
