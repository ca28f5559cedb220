//! A function's parameters, read from the signature that its documentation shows.
//!
//! `key` and `cond` are evaluated for each element, `x?` may be left out, `R?` defaults to the current
//! ring, `x = default` may be given by name, and `...` repeats the last parameter.

#[derive(Clone, Copy)]
pub(super) struct Parameter<'a> {
    pub(super) name: &'a str,
    pub(super) optional: bool,
    pub(super) named: bool,
}

impl Parameter<'_> {
    pub(super) fn is_key(self) -> bool {
        matches!(self.name, "key" | "cond")
    }

    pub(super) fn is_ring(self) -> bool {
        self.optional && self.name == "R"
    }

    /// Whether its arguments are the columns of a record, under any names.
    pub(super) fn is_column(self) -> bool {
        self.named && self.name == "name"
    }
}

pub(super) struct Signature<'a> {
    pub(super) parameters: Vec<Parameter<'a>>,
    pub(super) repeats: bool,
    /// Whether keys may be given as `name = key`.
    pub(super) named_keys: bool,
}

impl<'a> Signature<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let inside = text.split_once('(').map_or("", |(_, rest)| rest.trim_end_matches(')'));
        let parameter = |part: &'a str| {
            let name = part.split(['?', ' ', '.']).next().unwrap_or(part);
            Parameter { name, optional: name != part, named: part.contains('=') }
        };
        let parts = inside.split(", ").filter(|part| !matches!(*part, "" | "..." | "name = key"));
        Self {
            parameters: parts.map(parameter).collect(),
            repeats: inside.ends_with("..."),
            named_keys: inside.contains("name = key"),
        }
    }

    pub(super) fn parameter(&self, position: usize) -> Option<Parameter<'a>> {
        self.parameters.get(position).or(self.parameters.last().filter(|_| self.repeats)).copied()
    }

    pub(super) fn required(&self) -> usize {
        self.parameters.iter().filter(|parameter| !parameter.optional).count()
    }

    /// How many arguments it takes, in words.
    pub(super) fn arity(&self) -> String {
        let (least, most) = (self.required(), self.parameters.len());
        let plural = |count: usize| format!("{count} argument{}", if count == 1 { "" } else { "s" });
        match most - least {
            _ if self.repeats => format!("at least {}", plural(least)),
            0 => plural(most),
            1 => format!("{least} or {}", plural(most)),
            _ => format!("{least} to {}", plural(most)),
        }
    }
}
