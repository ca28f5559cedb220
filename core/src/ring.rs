//! Polynomial rings, known by the names of their variables.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::error::{Result, domain};
use crate::limits::Limit;

/// K[x0..xn]. The first variable is the largest. The field is a label: it plays no part in equality.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Names>);

#[derive(Debug)]
struct Names {
    field: String,
    variables: Vec<String>,
}

impl Ring {
    /// The ring over `field`, such as `"QQ"`, with these variables.
    pub fn new(field: &str, variables: Vec<String>) -> Result<Self> {
        Limit::Variables.check(variables.len())?;
        let mut seen = HashSet::new();
        if let Some(twice) = variables.iter().find(|name| !seen.insert(*name)) {
            return domain(format!("the variable {twice} appears twice in the ring"));
        }
        if variables.is_empty() {
            return domain("a ring needs at least one variable");
        }
        Ok(Self(Arc::new(Names { field: field.to_owned(), variables })))
    }

    /// The coordinate ring of P^n: QQ[x0..xn].
    pub fn projective(n: usize) -> Result<Self> {
        Limit::Variables.check(n.saturating_add(1))?;
        Self::new("QQ", (0..=n).map(|i| format!("x{i}")).collect())
    }

    /// The field's label.
    pub fn field(&self) -> &str {
        &self.0.field
    }

    /// The variables' names, largest first.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    pub(crate) fn width(&self) -> usize {
        self.0.variables.len()
    }

    /// The ring of the first `width` variables.
    pub(crate) fn first(&self, width: usize) -> Result<Self> {
        Self::new(self.field(), self.variables()[..width].to_vec())
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<()> {
        if self == other { Ok(()) } else { domain(format!("these belong to different rings: {self} and {other}")) }
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.variables() == other.variables()
    }
}

impl Eq for Ring {}

impl fmt::Display for Ring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.variables();
        let stem = names[0].strip_suffix('0').filter(|stem| !stem.ends_with(|c: char| c.is_ascii_digit()));
        let numbered = stem.is_some_and(|stem| names.iter().enumerate().all(|(i, name)| *name == format!("{stem}{i}")));
        match names {
            [first, _, .., last] if numbered => write!(out, "{}[{first}..{last}]", self.field()),
            _ => write!(out, "{}[{}]", self.field(), names.join(",")),
        }
    }
}
