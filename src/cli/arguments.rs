//! The flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, ValueHint};
use clap_complete::Shell;
use ssq::editing::{Class, classify};
use ssq::{Format, Limits};

/// A query language for strongly stable monomial ideals.
#[derive(Parser)]
#[command(
    name = "ssq",
    version,
    after_help = "With no script, ssq opens a prompt on a terminal, and otherwise runs standard input.\n\n\
                  Example:\n  ssq -e 'enumerate(3z + 1, PP(3))'\n\n\
                  Exit status: 0, 1 for an error in a script or its files, 2 for a wrong call, 130 when interrupted."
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

    /// Bind a name before the scripts start; repeatable
    #[arg(long = "set", value_name = "NAME=EXPR", value_parser = setting)]
    settings: Vec<String>,

    /// Use at most this many threads [default: the cores]
    #[arg(long, value_name = "N", overrides_with = "threads", value_parser = clap::value_parser!(u32).range(1..))]
    threads: Option<u32>,

    /// Use at most this much memory, such as 500M or 8G [default: half of what is available]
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
    pub(super) fn read() -> Self {
        let matches = Self::command().get_matches();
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
        placed.sort_by_key(|(place, _)| *place);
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

/// K, M, G and T are powers of 1024, with or without a B.
fn size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 500M or 8G";
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let unit = unit.trim().to_ascii_uppercase();
    let letter =
        unit.strip_suffix("IB").filter(|letter| !letter.is_empty()).or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == letter).ok_or(EXPECTED)?;
    let bytes = number.parse::<f64>().map_err(|_| EXPECTED)? * 1024f64.powi(power as i32);
    if bytes >= 1.0 { Ok(bytes as usize) } else { Err(EXPECTED) }
}
