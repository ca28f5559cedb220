//! The flags, and the inputs that they name in the order given.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;
use ssq::editing::{Class, classify};
use ssq::{Format, Limits};

pub(super) struct Arguments {
    pub(super) inputs: Vec<Input>,
    pub(super) interactive: bool,
    pub(super) format: Format,
    pub(super) result: Option<PathBuf>,
    pub(super) limits: Limits,
    pub(super) completions: Option<Shell>,
}

#[derive(Clone)]
pub(super) enum Input {
    /// An assignment from `--set`.
    Setting(String),
    Source(String),
    File(PathBuf),
    Stdin,
}

/// The flags with their help.
pub(super) fn flags() -> Command {
    let option = |name: &'static str, value: &'static str| Arg::new(name).long(name).value_name(value);
    let path = |arg: Arg| arg.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath);
    Command::new("ssq")
        .bin_name("ssq")
        .version(env!("CARGO_PKG_VERSION"))
        .about("A query language for strongly stable monomial ideals")
        .after_help(
            "With no script, ssq opens a prompt on a terminal, and otherwise runs standard input.\n\n\
             Example:\n  ssq -e 'enumerate(3z + 1, PP(3))'\n\n\
             Exit status: 0, 1 for an error in a script or its files, 2 for a wrong call, 130 when interrupted, \
             141 when a closed pipe skips statements.",
        )
        .arg(
            path(Arg::new("scripts").value_name("SCRIPT"))
                .num_args(1..)
                .action(ArgAction::Append)
                .help("Scripts to run, in order with any -e; - is standard input"),
        )
        .arg(
            option("eval", "SOURCE")
                .short('e')
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
                .help("Run this source; repeatable"),
        )
        .arg(
            Arg::new("interactive")
                .short('i')
                .long("interactive")
                .action(ArgAction::SetTrue)
                .help("Open the prompt after the scripts"),
        )
        .arg(
            option("format", "FORMAT")
                .default_value("table")
                .overrides_with("format")
                .value_parser(format())
                .help("How results print"),
        )
        .arg(path(option("result", "FILE")).conflicts_with("interactive").help(
            "Save the last statement's value in this file, as save does, and print only what print and draw show",
        ))
        .arg(
            option("set", "NAME=EXPR")
                .action(ArgAction::Append)
                .value_parser(setting)
                .help("Bind a name before the scripts start; repeatable"),
        )
        .arg(
            option("threads", "N")
                .overrides_with("threads")
                .value_parser(value_parser!(u32).range(1..))
                .help("Use at most this many threads [default: the cores, or Slurm's --cpus-per-task]"),
        )
        .arg(option("memory", "SIZE").overrides_with("memory").value_parser(size).help(
            "Use at most this much memory, such as 500M or 8G, or a share of what is available, such as 1/8 or 80% \
             [default: 1/2]",
        ))
        .arg(
            option("completions", "SHELL")
                .exclusive(true)
                .value_parser(value_parser!(Shell))
                .help("Print the completion script for a shell"),
        )
}

impl Arguments {
    /// Exits with status 2 on a wrong call.
    pub(super) fn read(words: Vec<OsString>) -> Self {
        let matches = flags().get_matches_from(words);
        let mut limits = Limits::default();
        if let Some(&threads) = matches.get_one::<u32>("threads") {
            limits = limits.threads(threads as usize);
        }
        if let Some(&bytes) = matches.get_one("memory") {
            limits = limits.memory(bytes);
        }
        Self {
            inputs: inputs_in_order(&matches),
            interactive: matches.get_flag("interactive"),
            format: *matches.get_one("format").expect("the format has a default"),
            result: matches.get_one("result").cloned(),
            limits,
            completions: matches.get_one("completions").copied(),
        }
    }

    pub(super) fn has_scripts(&self) -> bool {
        self.inputs.iter().any(|input| !matches!(input, Input::Setting(_)))
    }
}

/// The settings, and then the scripts and sources in the order given.
fn inputs_in_order(matches: &ArgMatches) -> Vec<Input> {
    let places = |id: &str| matches.indices_of(id).unwrap_or_default();
    let texts = |id: &str| matches.get_many::<String>(id).unwrap_or_default();
    let mut placed = Vec::new();
    for assignment in texts("set") {
        placed.push((0, Input::Setting(assignment.clone())));
    }
    for (place, source) in places("eval").zip(texts("eval")) {
        placed.push((place, Input::Source(source.clone())));
    }
    for (place, path) in places("scripts").zip(matches.get_many::<PathBuf>("scripts").unwrap_or_default()) {
        placed.push((place, if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path.clone()) }));
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, input)| input).collect()
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

fn setting(text: &str) -> Result<String, &'static str> {
    let (name, value) = text.split_once('=').map(|(name, value)| (name.trim(), value.trim())).unwrap_or_default();
    let sound = classify(name) == [(0..name.len(), Class::Name)] && !value.is_empty() && !value.starts_with('=');
    if sound { Ok(format!("{name} = {value}")) } else { Err("expected NAME=EXPR, such as k=3") }
}

fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = match share(text) {
        Some(share) => Some(share * Limits::available_memory() as f64),
        None => with_unit(text),
    };
    match bytes {
        Some(bytes) if bytes >= 1.0 => Ok(bytes as usize),
        _ => Err("expected a size such as 500M or 8G, or a share such as 1/8 or 80%"),
    }
}

/// A fraction or a percentage that is at most the whole.
fn share(text: &str) -> Option<f64> {
    let (part, whole) = text.strip_suffix('%').map(|part| (part, "100")).or_else(|| text.split_once('/'))?;
    let share = part.parse::<f64>().ok()? / whole.parse::<f64>().ok()?;
    (share <= 1.0).then_some(share)
}

/// K, M, G and T are powers of 1024, with or without a B.
fn with_unit(text: &str) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let power = match unit.trim().to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 1,
        "M" | "MB" | "MIB" => 2,
        "G" | "GB" | "GIB" => 3,
        "T" | "TB" | "TIB" => 4,
        _ => return None,
    };
    Some(number.parse::<f64>().ok()? * 1024f64.powi(power))
}
