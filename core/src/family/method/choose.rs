//! The one place that chooses between methods: it turns a question into a list of attempts.
//!
//! Every method gives the same answer, so a change here can alter the time and the memory that an answer takes, but
//! never the answer. The one exception is marked in [`offers`].

use std::time::Duration;

use super::plain::PlainQuestion;
use super::question::{Goal, Method, Question};
use super::strategy::{Allowance, Attempt, Strategy, visit_time};
use super::{estimates, extremes, products};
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

/// The attempts at a question, in order. `whole` defines the family, unless that is only a part of what it defines.
pub(crate) fn choose(whole: Option<&Definition>, question: Question) -> Strategy {
    let whole = whole.filter(|_| !question.is_about_a_part);
    let mut offers = whole.map_or_else(|| vec![(Method::Diagram, None)], |whole| offers(whole, &question));
    let first = offers[0].0;
    offers.retain(|&(method, seconds)| method == first || seconds.is_none_or(|seconds| seconds < LONGEST_FALLBACK));
    let has_diagram = offers.iter().any(|offer| offer.0 == Method::Diagram);
    let is_plain_count = question.goal == Goal::Count && question.measures.is_empty();
    if is_plain_count && has_diagram {
        offers.push((Method::Forgetful, None));
    }
    // A plain count or a rank runs no key that could fail, and goes as far without a visit as with one.
    let needs_no_key = is_plain_count && !question.is_filtered || matches!(question.goal, Goal::Rank | Goal::Draw);
    if !needs_no_key {
        offers.push((Method::Visit, None));
    }
    let attempt = |(method, seconds)| Attempt { method, seconds, allowance: allowance(method, &question) };
    Strategy { attempts: offers.into_iter().map(attempt).collect(), question }
}

/// The methods that need no visit, the quickest first, each with an estimate of its CPU seconds if there is one.
pub(crate) fn offers(definition: &Definition, question: &Question) -> Vec<(Method, Option<f64>)> {
    let Question { goal, measures, .. } = question;
    match goal {
        // This choice decides which ideals a seed draws, so it must never change.
        Goal::Draw if products::has_numbering(definition) => return vec![(Method::Product, None)],
        Goal::Select | Goal::Best(_) | Goal::Rank | Goal::Draw => return vec![(Method::Diagram, None)],
        _ if measures.is_empty() && products::can_count(definition) => return vec![(Method::Product, None)],
        Goal::Count | Goal::CountUpTo(_) | Goal::Skip(_) | Goal::Tally | Goal::Front(_) => {}
    }
    let is_regularity = **measures == [Measure::Regularity];
    let theorem = match goal {
        Goal::Front(Direction::Down) if is_regularity && definition.setting.rule.is_stable() => {
            Some(Method::RisingBounds)
        }
        Goal::Front(Direction::Up) if is_regularity && extremes::lex_regularity(definition).is_some() => {
            Some(Method::LexIdeal)
        }
        Goal::Front(Direction::Up) if extremes::almost_lex_attain(definition, measures) => Some(Method::AlmostLex),
        _ => None,
    };
    let mut offers = Vec::from_iter(theorem.map(|method| (method, None)));
    let Some(plain) = PlainQuestion::new(definition, measures) else {
        offers.push((Method::Diagram, None));
        return offers;
    };
    let by_diagram = match goal {
        Goal::Front(_) => COUNTS_FOR_A_FRONT * estimates::of_diagrams(&PlainQuestion { measures: &[], ..plain }),
        _ => estimates::of_diagrams(&plain),
    };
    let mut estimated = vec![(Method::Diagram, by_diagram)];
    estimated.extend(plain.has_product().then(|| (Method::Product, estimates::of_product(&plain))));
    estimated.push((Method::Slices, estimates::of_slices(&plain)));
    estimated.sort_by(|a, b| a.1.total_cmp(&b.1));
    offers.extend(estimated.into_iter().map(|(method, seconds)| (method, Some(seconds))));
    offers
}

fn allowance(method: Method, question: &Question) -> Allowance {
    let is_of_unknown_cost = question.is_filtered
        || question.goal == Goal::Select
        || matches!(question.goal, Goal::Tally) && question.measures.len() >= MEASURES_OF_UNKNOWN_COST;
    match (method, question.goal) {
        (Method::Visit, _) => Allowance::Unlimited,
        (_, Goal::CountUpTo(cap)) => Allowance::Time(visit_time(&cap.into()).unwrap_or(LONGEST_CAPPED_COUNT)),
        (_, Goal::Skip(count)) => visit_time(&count.into()).map_or(Allowance::Unlimited, Allowance::Time),
        (Method::Diagram, _) if is_of_unknown_cost => Allowance::AsLongAsAVisit,
        _ => Allowance::Unlimited,
    }
}
