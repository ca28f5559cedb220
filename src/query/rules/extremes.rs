//! Rule: the extreme regularity and the greatest Betti numbers follow from theorems, or from a search.
//!
//! The lexicographic ideal has the greatest regularity of its Hilbert polynomial (Gotzmann). For each Hilbert function
//! of a saturated ideal, the almost lexsegment ideal has the greatest graded Betti numbers (Moore and Nagel, from the
//! theorem of Bigatti, Hulett and Pardue). So those ideals attain every maximum, as long as only Hilbert data are bounded.

use ssq_core::{Condition, Direction, Family, Ideal, Measure};

use super::cut::is_sieved_by;
use crate::query::plan::{Engine, Fold, Method};
use crate::query::shape::Shape;

/// Whether a key is a measure, or a list of measures, with no arithmetic on them.
pub(in crate::query) fn is_plain_measures(key: &Shape) -> bool {
    let is_measure = |shape: &Shape| {
        matches!(shape, Shape::Measure(_) | Shape::HilbertFunction(_)) || shape.as_difference().is_some()
    };
    match key {
        Shape::List(parts) => parts.iter().all(is_measure),
        _ => is_measure(key) || matches!(key, Shape::Betti),
    }
}

/// The method for the extreme of a plain key on a searchable family, which is `family` itself if `is_exact`.
pub(in crate::query) fn extreme_by_theorem(
    family: &Family,
    is_exact: bool,
    pushed: &[(Condition, Shape)],
    (key, measures): (&Shape, Vec<Measure>),
    direction: Direction,
) -> Option<Method> {
    let is_regularity = matches!(key, Shape::Measure(Measure::Regularity));
    if direction == Direction::Down {
        return is_regularity.then_some(Method::RisingBounds);
    }
    if !is_exact || !family.is_saturated_strongly_stable() || !is_sieved_by(&measures) {
        return None;
    }
    if is_regularity && let Some(regularity) = regularity_of_lex_member(family) {
        return Some(Method::LexIdeal(regularity));
    }
    let bounds_hilbert_data = |(condition, _): &(Condition, Shape)| {
        use Condition::{AlmostLex, HilbertDifference, HilbertFunction, HilbertSeries, InitialDegree};
        matches!(
            condition,
            HilbertFunction(..) | HilbertDifference(..) | HilbertSeries(_) | InitialDegree(_) | AlmostLex
        )
    };
    let fold = Fold { measures, engine: Engine::AlmostLex, is_front: true, is_trial: false };
    pushed.iter().all(bounds_hilbert_data).then_some(Method::Fold(fold))
}

fn regularity_of_lex_member(family: &Family) -> Option<u64> {
    let lex = Ideal::from(family.polynomial().lex_ideal(family.ring()).ok()?);
    family.contains(&lex).ok()?.then(|| lex.regularity().ok())?
}
