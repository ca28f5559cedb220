//! The flags, and the inputs that they name in the order given.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, ValueHint};
use clap_complete::Shell;
use ssq::editing::{Class, classify};
use ssq::{Format, Limits};
use ssq_core::SharedSort;

/// A query language for strongly stable monomial ideals.
#[derive(Parser)]
#[command(
    name = "ssq",
    bin_name = "ssq",
    version,
    after_help = "With no script, ssq opens a prompt on a terminal, and otherwise runs standard input.\n\n\
                  Example:\n  ssq -e 'enumerate(3z + 1, PP(3))'\n\n\
                  Exit status: 0, 1 for an error in a script or its files, 2 for a wrong call, 130 when interrupted, \
                  141 when a closed pipe skips statements."
)]
pub(super) struct Arguments {
    /// Scripts to run, in order with any -e; - is standard input
    #[arg(value_name = "SCRIPT", value_hint = ValueHint::FilePath)]
    scripts: Vec<PathBuf>,

    /// Run this source; repeatable
    #[arg(short = 'e', long = "eval", value_name = "SOURCE", allow_hyphen_values = true)]
    sources: Vec<String>,

    /// Open the prompt after the scripts
    #[arg(short, long)]
    pub(super) interactive: bool,

    /// How results print
    #[arg(long, default_value = "table", overrides_with = "format", value_parser = format())]
    pub(super) format: Format,

    /// Save the last statement's value in this file, as save does, and print only what print and draw show
    #[arg(long, value_name = "FILE", conflicts_with = "interactive", value_hint = ValueHint::FilePath)]
    pub(super) result: Option<PathBuf>,

    /// Bind a name before the scripts start; repeatable
    #[arg(long = "set", value_name = "NAME=EXPR", value_parser = setting)]
    settings: Vec<String>,

    /// Use at most this many threads [default: the cores, or Slurm's --cpus-per-task]
    #[arg(long, value_name = "N", overrides_with = "threads", value_parser = clap::value_parser!(u32).range(1..))]
    threads: Option<u32>,

    /// Use at most this much memory, such as 500M or 8G, or a share of what is available, such as 1/8 or 80% [default: 1/2]
    #[arg(long, value_name = "SIZE", overrides_with = "memory", value_parser = size)]
    memory: Option<usize>,

    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub(super) completions: Option<Shell>,

    #[arg(skip)]
    pub(super) inputs: Vec<Input>,
}

#[derive(Clone)]
pub(super) enum Input {
    /// An assignment from `--set`.
    Setting(String),
    Source(String),
    File(PathBuf),
    Stdin,
}

impl Arguments {
    /// Exits with status 2 on a wrong call.
    pub(super) fn read(words: Vec<OsString>) -> Self {
        let matches = Self::command().get_matches_from(words);
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        arguments.inputs = arguments.inputs_in_order(&matches);
        arguments
    }

    fn inputs_in_order(&self, matches: &ArgMatches) -> Vec<Input> {
        let places = |id: &str| matches.indices_of(id).into_iter().flatten();
        let scripts = self
            .scripts
            .iter()
            .map(|path| if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path.clone()) });
        let sources = self.sources.iter().cloned().map(Input::Source);
        let mut placed: Vec<(usize, Input)> =
            places("scripts").zip(scripts).chain(places("sources").zip(sources)).collect();
        placed.shared_sort_by_key(|(place, _)| *place);
        self.settings.iter().cloned().map(Input::Setting).chain(placed.into_iter().map(|(_, input)| input)).collect()
    }

    pub(super) fn has_scripts(&self) -> bool {
        !self.scripts.is_empty() || !self.sources.is_empty()
    }

    pub(super) fn limits(&self) -> Limits {
        let limits = self.threads.map_or(Limits::default(), |threads| Limits::default().threads(threads as usize));
        self.memory.map_or(limits, |bytes| limits.memory(bytes))
    }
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
