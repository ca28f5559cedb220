//! The choice of format.

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use super::table::Layout;
use super::{csv, json, latex, macaulay2, plain, singular, table};
use crate::error::{Error, Result, fail};
use crate::value::Value;

/// How values are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: ideals and records in columns.
    #[default]
    Table,
    /// What reads back as the value; a set or a table has one element to a line.
    Plain,
    /// One line of JSON.
    Json,
    /// For spreadsheets.
    Csv,
    /// A Macaulay2 script whose last expression is the value.
    M2,
    /// A Singular script that defines `result`.
    Singular,
    /// A formula or a `tabular` that needs no package.
    Latex,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Table, Self::Plain, Self::Json, Self::Csv, Self::M2, Self::Singular, Self::Latex];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Plain => "plain",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::M2 => "m2",
            Self::Singular => "singular",
            Self::Latex => "latex",
        }
    }

    pub(crate) fn write(self, value: &Value, layout: Layout, out: &mut dyn Write) -> Result<()> {
        match self {
            Self::Table => table::write(value, layout, out),
            Self::Plain => plain::write(value, out),
            Self::Json => json::write(value, out),
            Self::Csv => csv::write(value, out),
            Self::M2 => macaulay2::write(value, out),
            Self::Singular => singular::write(value, out),
            Self::Latex => latex::write(value, out),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = || Self::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ");
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
            .map_or_else(|| fail(format!("the formats are {}", names())), Ok)
    }
}
