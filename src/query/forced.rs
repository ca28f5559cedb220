//! Lets tests impose a method on small families, where the estimates would not choose it.

use std::cell::Cell;

use ssq_core::methods::{Allowance, Attempt, Goal, Method, Strategy};

/// A method that tests can impose.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forced {
    /// Every ideal is visited, with compiled keys.
    Visit,
    /// Every ideal is visited, with no program and no memo.
    Interpret,
    /// The diagram answers, however long that takes.
    Diagram,
    /// The method at this place answers, among those that are neither the diagram nor a visit, counted round.
    Shortcut(usize),
    /// A visit changes to a diagram after its first few ideals.
    Sieve,
    /// No method but a visit fits in memory.
    OutOfMemory,
}

thread_local! {
    static FORCED: Cell<Option<Forced>> = const { Cell::new(None) };
}

/// Runs `work`, and imposes a method on the queries that this thread plans meanwhile.
#[doc(hidden)]
pub fn with_forced<T>(forced: Option<Forced>, work: impl FnOnce() -> T) -> T {
    let outer = FORCED.replace(forced);
    let outcome = work();
    FORCED.set(outer);
    outcome
}

pub(super) fn is_forced(method: Forced) -> bool {
    FORCED.get() == Some(method)
}

pub(super) fn is_visit_forced() -> bool {
    matches!(FORCED.get(), Some(Forced::Visit | Forced::Interpret | Forced::Sieve))
}

/// Puts the imposed method first, and takes away its time limit.
pub(super) fn impose(strategy: &mut Strategy) {
    let unlimited = |method| Attempt { method, seconds: None, allowance: Allowance::Unlimited };
    let mut others = strategy.attempts.iter().map(|attempt| attempt.method).collect::<Vec<_>>();
    let has_diagram = others.contains(&Method::Diagram);
    others.retain(|method| !matches!(method, Method::Diagram | Method::Visit));
    let first = match FORCED.get() {
        Some(Forced::Shortcut(place)) if !others.is_empty() => others[place % others.len()],
        Some(Forced::Shortcut(_) | Forced::Diagram) if has_diagram => Method::Diagram,
        Some(Forced::OutOfMemory) if !matches!(strategy.question.goal, Goal::Rank | Goal::Draw) => {
            return strategy.attempts.push(unlimited(Method::Visit));
        }
        _ => return,
    };
    strategy.attempts.insert(0, unlimited(first));
}
