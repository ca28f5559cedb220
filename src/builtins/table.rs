//! The one table of functions, which calls, help, completion and the reference page are made from.

use std::sync::LazyLock;

use super::{
    collections, effects, equations, expansions, families, geometry, hilbert, ideals, lists, numbers, polynomials,
    released, resolutions, rings, stdlib, verbs,
};
use crate::error::Result;
use crate::eval::{Builtin, Callee, Library};

/// Each topic has a title, built-in functions, and the source of those written in ssq.
const TOPICS: &[(&str, &[Builtin], &str)] = &[
    ("Families", families::FUNCTIONS, include_str!("../../stdlib/families.ssq")),
    ("Queries", verbs::FUNCTIONS, ""),
    ("Lists, sets and records", collections::FUNCTIONS, ""),
    ("Lists from lists", lists::FUNCTIONS, ""),
    ("Numbers", numbers::FUNCTIONS, ""),
    ("Rings and monomials", rings::FUNCTIONS, ""),
    ("Monomial ideals", ideals::FUNCTIONS, include_str!("../../stdlib/ideals.ssq")),
    ("Hilbert data", hilbert::FUNCTIONS, include_str!("../../stdlib/hilbert.ssq")),
    ("Resolutions", resolutions::FUNCTIONS, include_str!("../../stdlib/resolutions.ssq")),
    ("Expansions and contractions", expansions::FUNCTIONS, ""),
    ("Polynomials", polynomials::FUNCTIONS, include_str!("../../stdlib/polynomials.ssq")),
    ("The Hilbert scheme", geometry::FUNCTIONS, include_str!("../../stdlib/geometry.ssq")),
    ("Equations", equations::FUNCTIONS, ""),
    ("Effects", effects::FUNCTIONS, ""),
];

/// The documentation of one function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The heading that it stands under.
    pub topic: &'static str,
    /// Its name.
    pub name: &'static str,
    /// How it is called. `x?` may be left out, and `R?` defaults to the current ring.
    pub signature: &'static str,
    /// What it does.
    pub doc: String,
    /// Source that runs with `PP(3)` as the current ring.
    pub example: &'static str,
    /// The example's value as it prints; empty if it has none.
    pub result: &'static str,
}

/// Every function, topic by topic.
pub fn reference() -> Vec<Entry> {
    static SIGNATURES: LazyLock<Vec<String>> =
        LazyLock::new(|| builtins().map(|builtin| builtin.signature().to_string()).collect());
    let (mut entries, mut signatures) = (Vec::new(), SIGNATURES.iter());
    for &(topic, builtins, source) in TOPICS {
        for (builtin, signature) in builtins.iter().zip(&mut signatures) {
            let (example, result) = builtin.example;
            entries.push(Entry { topic, name: builtin.name, signature, doc: builtin.doc.to_owned(), example, result });
        }
        for definition in stdlib::definitions(source) {
            let (name, signature, (example, result)) =
                (definition.name(), definition.signature(), definition.example());
            entries.push(Entry { topic, name, signature, doc: definition.doc(), example, result });
        }
    }
    entries
}

fn builtins() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.1)
}

pub(crate) fn entry(name: &str) -> Option<Entry> {
    reference().into_iter().find(|entry| entry.name == name)
}

pub(crate) struct Builtins;

pub(crate) static LIBRARY: Builtins = Builtins;

impl Library for Builtins {
    fn find(&self, name: &str) -> Result<Option<Callee>> {
        if let Some(builtin) = builtins().find(|builtin| builtin.name == name) {
            return Ok(Some(Callee::Builtin(builtin)));
        }
        let written =
            TOPICS.iter().flat_map(|topic| stdlib::definitions(topic.2)).find(|definition| definition.name() == name);
        written.map(|definition| definition.compile(&LIBRARY).map(Callee::Function)).transpose()
    }

    fn gives_way(&self, name: &str) -> bool {
        !released::is_first_name(name)
    }

    fn names(&self) -> Vec<&'static str> {
        reference().into_iter().map(|entry| entry.name).collect()
    }
}
