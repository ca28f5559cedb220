//! The one place that chooses between methods: it turns a question into a list of attempts.
//!
//! Every method gives the same answer, so a change here can alter the time and the memory that an answer takes, but
//! never the answer. The exception is [`Goal::Draw`], and is marked where it is chosen.

use std::time::Duration;

use super::plain::PlainQuestion;
use super::question::{Goal, Method, Question};
use super::strategy::{Allowance, Attempt, Strategy, visit_time};
use super::{estimates, extremes, products};
use crate::family::define::base::Setting;
use crate::family::define::definition::Definition;
use crate::family::read::measure::{Direction, Measure};

/// The classes multiply with each measure. From this many measures on, there may be about as many classes as ideals.
const MEASURES_OF_UNKNOWN_COST: usize = 3;

/// A front keeps few classes at each node of a diagram, so it costs about this many counts.
const COUNTS_FOR_A_FRONT: f64 = 3.0;

/// A method that is estimated to take a day is no fallback: the failure of the one before it is better news.
const LONGEST_FALLBACK: f64 = 1e5;

/// How long a family is counted for the sake of a cap that is too high to visit. After that, the first ideals are
/// counted block by block, which stops at the cap.
const LONGEST_CAPPED_COUNT: Duration = Duration::from_secs(10);

/// The attempts at a question, in order. `whole` is `None` for a family that came from `slice`, `best` or `select`.
pub(crate) fn choose(setting: &Setting, whole: Option<&Definition>, question: Question) -> Strategy {
    let whole = whole.filter(|_| !question.is_about_a_part);
    let mut attempts = match whole {
        _ if setting.is_by_charts() => vec![attempt(for_charts(whole, question.goal), None)],
        Some(whole) => offers(whole, &question),
        None => vec![attempt(Method::Diagram, None)],
    };
    let first = attempts[0].method;
    attempts.retain(|next| next.method == first || next.seconds.is_none_or(|seconds| seconds < LONGEST_FALLBACK));
    let is_bare_count = question.goal == Goal::Count && question.measures.is_empty();
    if is_bare_count && attempts.iter().any(|attempt| attempt.method == Method::Diagram) {
        attempts.push(attempt(Method::Forgetful, None));
    }
    // A bare count or a rank runs no code of the user that could fail, and goes as far without a visit as with one.
    let needs_no_key = is_bare_count && !question.is_filtered || matches!(question.goal, Goal::Rank | Goal::Draw);
    if !needs_no_key && first != Method::Visit {
        attempts.push(attempt(Method::Visit, None));
    }
    for attempt in &mut attempts {
        attempt.allowance = match (attempt.allowance, allowance(attempt.method, &question)) {
            (Allowance::Time(own), Allowance::Time(general)) => Allowance::Time(own.min(general)),
            (Allowance::Unlimited, general) => general,
            (own, _) => own,
        };
    }
    Strategy { attempts, question }
}

fn attempt(method: Method, seconds: Option<f64>) -> Attempt {
    Attempt { method, seconds, allowance: Allowance::Unlimited }
}

/// The methods that need no visit, the quickest first.
fn offers(definition: &Definition, question: &Question) -> Vec<Attempt> {
    let Question { goal, measures, .. } = question;
    let only = |method| vec![attempt(method, None)];
    let plain = PlainQuestion::new(definition, measures);
    match *goal {
        // This choice decides which ideals a seed draws, so it must never change.
        Goal::Draw if products::has_numbering(definition) => only(Method::Product),
        Goal::Rank | Goal::Draw => plain.map_or_else(|| only(Method::Diagram), |plain| for_ranks(&plain)),
        Goal::EachDoubleSaturation => plain.map_or_else(|| only(Method::Diagram), |plain| for_blocks(&plain)),
        Goal::EachHilbertFunction { is_counted: false } if extremes::holds_almost_lex(definition) => {
            only(Method::AlmostLexList)
        }
        Goal::EachHilbertFunction { .. } | Goal::Select | Goal::Best(_) => only(Method::Diagram),
        _ if measures.is_empty() && products::can_count(definition) => only(Method::Product),
        Goal::Count | Goal::CountUpTo(_) | Goal::Skip(_) | Goal::Tally | Goal::Front(_) => {
            let theorem = theorem(definition, question).map(only).unwrap_or_default();
            [theorem, plain.map_or_else(|| only(Method::Diagram), |plain| for_classes(&plain, *goal))].concat()
        }
    }
}

/// All saturated monomial ideals have no diagram as a whole, and no measures. Only their charts have diagrams, for ranks.
fn for_charts(whole: Option<&Definition>, goal: Goal) -> Method {
    match goal {
        // This choice decides which ideals a seed draws, so it must never change.
        Goal::Draw if whole.is_some_and(products::has_numbering) => Method::Product,
        Goal::Rank | Goal::Draw => Method::Diagram,
        Goal::Count | Goal::CountUpTo(_) | Goal::Skip(_) if whole.is_none_or(products::can_count) => Method::Product,
        _ => Method::Visit,
    }
}

fn theorem(definition: &Definition, Question { goal, measures, .. }: &Question) -> Option<Method> {
    let is_regularity = **measures == [Measure::Regularity];
    match goal {
        Goal::Front(Direction::Down) if is_regularity && definition.setting.knows_regularity() => {
            Some(Method::RisingBounds)
        }
        Goal::Front(Direction::Up) if is_regularity && extremes::lex_regularity(definition).is_some() => {
            Some(Method::LexIdeal)
        }
        Goal::Front(Direction::Up) if extremes::almost_lex_attain(definition, measures) => Some(Method::AlmostLex),
        _ => None,
    }
}

fn for_classes(plain: &PlainQuestion, goal: Goal) -> Vec<Attempt> {
    let by_diagram = match goal {
        Goal::Front(_) => COUNTS_FOR_A_FRONT * estimates::of_diagrams(&PlainQuestion { measures: &[], ..*plain }),
        _ => estimates::of_diagrams(plain),
    };
    by_estimates(plain, by_diagram, (Method::Slices, estimates::of_slices(plain)))
}

fn for_blocks(plain: &PlainQuestion) -> Vec<Attempt> {
    by_estimates(plain, estimates::of_diagrams(plain), (Method::SlicesByBlock, estimates::of_slices_by_block(plain)))
}

/// A rank needs the diagram of its own block in any case. Knowing the sizes of the blocks spares those of the others.
fn for_ranks(plain: &PlainQuestion) -> Vec<Attempt> {
    let (by_block, by_diagram) = (estimates::of_slices_by_block(plain), estimates::of_diagrams(plain));
    let is_worth_it = plain.dimension() > 0 && by_block < by_diagram;
    let first = is_worth_it.then(|| attempt(Method::SlicesByBlock, Some(by_block)));
    first.into_iter().chain([attempt(Method::Diagram, Some(by_diagram))]).collect()
}

/// The diagram, a table of slices and perhaps a product, in the order of their estimates.
fn by_estimates(plain: &PlainQuestion, by_diagram: f64, by_slices: (Method, f64)) -> Vec<Attempt> {
    let mut estimated = vec![(Method::Diagram, by_diagram)];
    estimated.extend(plain.has_product().then(|| (Method::Product, estimates::of_product(plain))));
    estimated.push(by_slices);
    estimated.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut attempts = Vec::from_iter(estimated.iter().map(|&(method, seconds)| attempt(method, Some(seconds))));
    // A least initial degree shrinks a diagram by an amount that no estimate knows, and does not shrink a table.
    if plain.initial_degrees.low.is_some() && attempts[0].method != Method::Diagram {
        let time = Duration::try_from_secs_f64(by_slices.1).ok().filter(|_| by_slices.1 < LONGEST_FALLBACK);
        let allowance = time.map_or(Allowance::Unlimited, Allowance::Time);
        attempts.insert(0, Attempt { allowance, ..attempt(Method::Diagram, None) });
    }
    attempts
}

fn allowance(method: Method, question: &Question) -> Allowance {
    // A function of the generators may take about as many values as there are ideals.
    let is_of_unknown_cost = question.is_filtered
        || question.reads_generators()
        || question.goal == Goal::Select
        || matches!(question.goal, Goal::Tally) && question.measures.len() >= MEASURES_OF_UNKNOWN_COST;
    match (method, question.goal) {
        (Method::Visit, _) | (_, Goal::EachDoubleSaturation | Goal::EachHilbertFunction { .. }) => Allowance::Unlimited,
        (_, Goal::CountUpTo(cap)) => Allowance::Time(visit_time(&cap.into()).unwrap_or(LONGEST_CAPPED_COUNT)),
        (_, Goal::Skip(count)) => visit_time(&count.into()).map_or(Allowance::Unlimited, Allowance::Time),
        (Method::Diagram, _) if is_of_unknown_cost => Allowance::AsLongAsAVisit,
        _ => Allowance::Unlimited,
    }
}
