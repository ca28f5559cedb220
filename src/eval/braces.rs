//! Warnings for braces that were probably meant as a list.
//!
//! `{4, 2, 2}` is a set, but in Macaulay2 it is a list. So such a set remembers its entries as they were typed, and
//! whatever reads it is checked: if the list would have given another result, there is a warning. The check is made at
//! the use and not at the braces, since `series({1, 3, 3}, 0)` and `2 in {3, 2}` lose nothing.

use super::tree::{Clause, Expr, Node};
use crate::source::Span;
use crate::value::Value;

/// What of a list matters to something that reads it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// It takes the entries as they were typed, so nothing is lost.
    AsTyped,
    /// Which elements there are.
    Elements,
    /// How often each is there.
    Repeats,
    /// The same, in the value and in all that it holds.
    Shown,
    Order,
}

const AS_TYPED: &str = "artinian borel concat degeneration_graph dot flatten from_gotzmann from_macaulay \
    groebner_stratum hilbert_function ideal is_hilbert_function lex_plus_powers lexideal monomial record series \
    tangent_dim tangent_weights unique zip";
const ELEMENTS: &str = "all any difference gcd intersect is_subset lcm max maximize min minimize set union";
const REPEATS: &str = "count filter group product sample shard sort sum tally";

/// The functions that keep the order of their first argument.
const KEEP_ORDER: &str = "filter group list map maximize minimize sample select shard";

const LOST_ENTRY: &str = "braces make a set, so an entry that is typed twice counts once";
const MERGED_SETS: &str = "braces make sets, so entries that differ only in their order or repeats count as one";
const SORTED: &str = "braces make a set, so its elements are read sorted, and not as they were typed";
const HELP: &str = "for a list, write square brackets; for a set, write set({...})";

/// No more values than this are searched for braces in a result.
const MOST_SEARCHED: usize = 10_000;

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|other| other == name)
}

impl Reading {
    /// How a built-in function reads an argument. One that is not listed here is taken to read everything.
    pub(super) fn of(function: &str, position: usize) -> Self {
        match function {
            _ if is_among(function, AS_TYPED) => Self::AsTyped,
            _ if is_among(function, ELEMENTS) => Self::Elements,
            "print" | "save" => Self::Shown,
            _ if is_among(function, REPEATS) || position > 0 => Self::Repeats,
            _ => Self::Order,
        }
    }
}

/// Whether the value is a set in braces whose elements do not stand as they were typed.
fn is_rearranged(value: &Value) -> bool {
    value.literal_entries().is_some_and(|typed| Some(typed) != value.items())
}

/// Warns at `place` if `value` is a set in braces, and has lost something that matters to this reading.
#[inline]
pub(super) fn check(value: &Value, reading: Reading, place: &Span) {
    if let Some(typed) = value.literal_entries() {
        check_entries(typed, value.items().unwrap_or_default(), reading, place);
    }
}

pub(super) fn check_entries(typed: &[Value], elements: &[Value], reading: Reading, place: &Span) {
    let is_shorter = elements.len() < typed.len();
    let message = match reading {
        Reading::AsTyped => return,
        _ if is_shorter && typed.iter().any(is_rearranged) => MERGED_SETS,
        Reading::Elements => return,
        _ if is_shorter => LOST_ENTRY,
        Reading::Order if typed != elements => SORTED,
        _ => return,
    };
    place.remark(message, HELP);
}

/// Checks a result that the user gets to see. Its order is there to be seen, but an entry that is gone is not.
pub(crate) fn check_shown(value: &Value, place: &Span) {
    let (mut pending, mut room) = (vec![value], MOST_SEARCHED);
    while let Some(value) = pending.pop() {
        check(value, Reading::Shown, place);
        let inside = match value {
            Value::Record(record) => &record.values[..],
            other => other.literal_entries().or(other.items()).unwrap_or_default(),
        };
        let searched = &inside[..inside.len().min(room)];
        room -= searched.len();
        pending.extend(searched);
    }
}

/// Checks the value of a key. Numbers such as `{reg, ngens}` are likely a vector, whose order tells which is which.
#[inline]
pub(super) fn check_key(value: &Value, place: &Span) {
    if let Some(typed) = value.literal_entries() {
        let is_vector = typed.iter().all(|entry| entry.number().is_some());
        check(value, if is_vector { Reading::Order } else { Reading::Repeats }, place);
    }
}

/// Silences the warning about order for the braces that `argument` is made from, if `function` undoes that order, as in
/// `sum([f(k) for k in {3, 1}])`.
pub(super) fn excuse_order(function: &str, mut argument: &Expr) {
    let ignores_order = [ELEMENTS, REPEATS, "borel ideal"].iter().any(|names| is_among(function, names));
    if !ignores_order || is_among(function, KEEP_ORDER) {
        return;
    }
    while let Node::Builtin(call) = &argument.node
        && is_among(call.builtin.name, "filter list map select")
    {
        argument = &call.values[0];
        argument.span.withdraw(SORTED);
    }
    if let Node::Comprehension { clauses, .. } = &argument.node {
        let sources = clauses.iter().filter(|clause| matches!(clause, Clause::For(_)));
        sources.for_each(|source| source.expr().span.withdraw(SORTED));
    }
}
