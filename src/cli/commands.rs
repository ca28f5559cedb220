//! The commands of the prompt.

use ssq::Format;

pub(super) const NAMES: [&str; 7] = [":help", ":vars", ":time", ":format", ":load", ":save", ":quit"];

pub(super) enum Command<'a> {
    Help(&'a str),
    Vars,
    /// With source, times that alone; without, turns timing on or off.
    Time(&'a str),
    Format(Option<Format>),
    Load(&'a str),
    Save(&'a str),
    Quit,
}

pub(super) fn is_command(line: &str) -> bool {
    line.trim_start().starts_with([':', '?'])
}

impl<'a> Command<'a> {
    /// A command may be cut short, as far as it stays the only one. The error is a message.
    pub(super) fn read(line: &'a str) -> Result<Self, String> {
        let line = line.trim();
        if let Some(name) = line.strip_prefix('?') {
            return Ok(Self::Help(name.trim()));
        }
        let (word, rest) = line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let path = |name: &str| {
            Some(rest.trim_matches('"')).filter(|path| !path.is_empty()).ok_or(format!("{name} needs a file name"))
        };
        match NAMES.iter().filter(|name| name.starts_with(word)).collect::<Vec<_>>()[..] {
            [&":help"] => Ok(Self::Help(rest)),
            [&":vars"] => Ok(Self::Vars),
            [&":time"] => Ok(Self::Time(rest)),
            [&":format"] if rest.is_empty() => Ok(Self::Format(None)),
            [&":format"] => {
                rest.parse().map(|format| Self::Format(Some(format))).map_err(|error: ssq::Error| error.to_string())
            }
            [&":load"] => path(":load").map(Self::Load),
            [&":save"] => path(":save").map(Self::Save),
            [&":quit"] => Ok(Self::Quit),
            _ => Err(format!("unknown command {word}; there are {}", NAMES.join(", "))),
        }
    }
}
