//! Estimates of the CPU seconds that each method takes.
//!
//! They are curves fitted to timings in P^2 to P^1000, with and without bounds, and are seldom off by more than a factor
//! of ten. A wrong estimate can cost time, but cannot change an answer. All of them start from the *size* of a family:
//! the most monomials that a double saturation owes, which is the exponent a0 of the lexicographic ideal.
//!
//! To fit them again, run `cargo bench -p ssq-core --bench estimates`. It times each method alone on families of many
//! kinds, and prints the time over the estimate. Where that ratio drifts with the size, change the exponent in
//! `growth` for that space; where it is level, change the constant factor of the method.

use num_traits::ToPrimitive;

use super::plain::PlainQuestion;
use super::products::points;
use crate::hilbert::Polynomial;
use crate::number::binomial;

pub(crate) fn of_product(question: &PlainQuestion) -> f64 {
    if question.space() == 2 { of_plane_product(question) } else { of_space_product(question) }
}

pub(crate) fn of_slices(question: &PlainQuestion) -> f64 {
    // Each initial degree has a table of its own, though the low ones are small. A least one needs two.
    let tables = match question.initial_degrees.low {
        _ if question.reads_initial_degree() => 2.0 + size(question).powf(1.0 / question.space() as f64),
        Some(_) => 2.0,
        None => 1.0,
    };
    tables * of_table(question, tells_regularities_apart(question))
}

/// The blocks no longer share the slices that they have in common.
pub(crate) fn of_slices_by_block(question: &PlainQuestion) -> f64 {
    of_slices(question) * ends(question).sqrt()
}

/// Whether the table of slices should keep a row for each regularity. A tally by regularity must. Otherwise a lower
/// bound can also be met by subtracting one count from another, which is faster unless the bound is high.
pub(crate) fn tells_regularities_apart(question: &PlainQuestion) -> bool {
    question.reads_regularity() || question.lowest > 1 && of_table(question, true) < of_table(question, false)
}

/// Each factor is one addition of arrays. The numbers have about 2.6 sqrt(d) bits, and at most one for each factor.
fn of_plane_product(question: &PlainQuestion) -> f64 {
    let (points, factors) = (f64::from(question.gotzmann), f64::from(question.highest));
    let bits = factors.min(2.6 * points.sqrt());
    1e-5 + 1e-9 * factors * points * (1.0 + bits / 100.0)
}

/// Each coefficient is a sum over all the earlier ones, whose digits grow like the 2/3 power of their degree.
fn of_space_product(question: &PlainQuestion) -> f64 {
    let under_bound = |bound: u32| {
        let degree = points::degree_needed(question.gotzmann as usize, bound as usize).unwrap_or(0) as f64;
        3e-7 * degree + 1e-9 * degree * degree * (1.0 + degree.powf(2.0 / 3.0) / 130.0)
    };
    let bounds = if question.reads_regularity() { question.highest.saturating_sub(question.lowest) + 1 } else { 1 };
    1e-5 + f64::from(bounds) * under_bound(question.highest) + under_bound(question.lowest - 1)
}

fn of_table(question: &PlainQuestion, tells_apart: bool) -> f64 {
    let (space, size) = (question.space(), size(question));
    // An upper bound leaves only so many columns, and the slices stop multiplying before they fill half of those.
    let mut reach = spare_monomials(question).map_or(size, |spare| size.min(0.42 * (size + spare)));
    let mut narrowest = 0.0;
    if tells_apart {
        // A lower bound drops the wide slices. The narrowest ones still have a long row for each regularity.
        reach = reach.min(1.3 * free_monomials(question));
        narrowest = 3e-9 * size * f64::from(question.highest).min(size);
    }
    let mut growth = growth(space, reach);
    if space > 3 && !question.stops_at_second_slice() {
        growth *= 1.45 - 1.4 / space as f64;
    }
    let under_bound = if space == 2 { 2.0 + size / 20.0 } else { 2.0 };
    let rows = match space {
        2 if tells_apart => 1.0 + reach,
        3 if tells_apart => 1.0 + reach / 5.0,
        _ if tells_apart => 1.0 + reach / 15.0,
        _ => {
            let upper = if question.highest < question.gotzmann { under_bound } else { 1.0 };
            if question.lowest > 1 { upper + under_bound } else { upper }
        }
    };
    // The endless columns are numbered and ordered too, which a diagram never does.
    let endless = question.polynomial.macaulay().get(1).and_then(ToPrimitive::to_f64).unwrap_or(0.0);
    let setting_up = (5e-5 + 2e-6 * endless) * (1.0 + space as f64 / 300.0) + 3e-9 * endless * endless;
    setting_up + (narrowest + 1e-6 * growth.exp() * rows) * ends(question)
}

pub(crate) fn of_diagrams(question: &PlainQuestion) -> f64 {
    let (space, size) = (question.space(), size(question));
    let without_bounds = |size: f64| match space {
        2 => 7e-9 * size.powf(2.5),
        _ => 1e-6 * growth(space, size).exp() * (size / 10.0).powi(2),
    };
    // Under an upper bound, a diagram is as small when few monomials can stay as when few must go.
    let reach = spare_monomials(question).map_or(size, |spare| 1.8 * spare * size / (1.8 * spare + size).max(1.0));
    let mut seconds = without_bounds(reach) + 1e-7 * size * reach;
    // Under a lower bound, all but a few monomials go into one column, in which every degree has its own states.
    let (free, lowest) = (free_monomials(question), f64::from(question.lowest));
    if free < size {
        let column = lowest.min(size);
        seconds =
            seconds.min(without_bounds(free) * (1.0 + column / 4.0) + 1.5e-8 * column * column.min(128.0).powf(1.4));
    }
    if question.reads_regularity() {
        seconds *= 1.0 + reach.min(free) / 20.0;
    }
    if question.reads_betti_numbers() {
        seconds *= 2.0;
    }
    1e-5 + seconds * ends(question)
}

fn size(question: &PlainQuestion) -> f64 {
    let next = question.polynomial.macaulay().get(1).and_then(ToPrimitive::to_f64).unwrap_or(0.0);
    f64::from(question.gotzmann) - next
}

/// How many monomials an ideal can spend without raising its regularity, and still meet the lower bound.
fn free_monomials(question: &PlainQuestion) -> f64 {
    f64::from(question.gotzmann + 1 - question.lowest)
}

/// The logarithm of the microseconds that the table of slices takes to count `points` points in P^`space`.
fn growth(space: usize, points: f64) -> f64 {
    let growth = match space {
        2 => (1.0 + 1e-4 * points * points).ln(),
        3 => 0.42 * points.powf(0.55),
        4 => 0.385 * points.powf(2.0 / 3.0),
        _ => (0.44 - 0.125 * (5.0 / space as f64).powf(2.3)) * points.powf(0.75),
    };
    // Beyond this no method ends, and the estimates stay finite.
    growth.min(300.0)
}

/// How many times more work a family is than as many points as its size, on account of its double saturations.
fn ends(question: &PlainQuestion) -> f64 {
    let size = size(question);
    // The top level has no choice if it is a hypersurface.
    let levels = question.polynomial.lex_exponents().into_iter().skip(1).take(question.space() - 2);
    let choices = levels.map(|exponent| 1.0 + exponent.to_f64().unwrap_or(size).min(size / 3.0));
    choices.product::<f64>().min((1.0 + size).powi(2))
}

/// Under an upper bound r on the regularity, the monomials of degree r - 1 in each ideal. They are those that could
/// have been standard, and are not.
fn spare_monomials(question: &PlainQuestion) -> Option<f64> {
    if question.highest >= question.gotzmann {
        return None;
    }
    let (degree, space) = (i64::from(question.highest) - 1, question.space() as i64);
    let monomials = binomial(&(degree + space).into(), &space.into()).ok()?.to_big();
    let value = question.polynomial.polynomial().compose(&Polynomial::from_coefficients(&[degree])).ok()?;
    let standard = value.as_constant()?.to_integer();
    Some((monomials - standard).to_f64()?.clamp(0.0, 1e100))
}
