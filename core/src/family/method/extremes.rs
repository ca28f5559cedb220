//! The extreme regularity and the greatest Betti numbers, from theorems or from a few searches.
//!
//! The lexicographic ideal has the greatest regularity of its Hilbert polynomial (Gotzmann). For each Hilbert function
//! of a saturated ideal, the almost lexsegment ideal has the greatest graded Betti numbers (Moore and Nagel, from the
//! theorem of Bigatti, Hulett and Pardue). So those ideals attain every maximum, as long as only Hilbert data are bounded.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::cutoffs::SINGLE_STEPS;
use super::portion::Contents;
use super::scan::Scan;
use crate::error::{Error, Result};
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::read::measure::Measure;
use crate::ideal::Ideal;
use crate::number::Int;

/// The regularity of the lexicographic ideal, if that is a member of a family of saturated strongly stable ideals.
pub(crate) fn lex_regularity(definition: &Definition) -> Option<u64> {
    let polynomial = definition.polynomial.as_ref().filter(|_| definition.setting.is_certified())?;
    let lex = Ideal::from(polynomial.lex_ideal(&definition.setting.ring).ok()?);
    definition.contains(&lex).ok()?.then(|| lex.regularity().ok())?
}

/// Whether the family holds the almost lexsegment ideal of each Hilbert function that occurs in it.
pub(crate) fn holds_almost_lex(definition: &Definition) -> bool {
    let Definition { setting, bounds, .. } = definition;
    let others = bounds.split_off_initial_degrees().1;
    let bounds_only_hilbert_data = bounds.regularity == Interval::default()
        && bounds.double_saturations.is_empty()
        && bounds.enclosing.is_empty()
        && others.contained.is_empty()
        && others.lacked.is_empty();
    setting.is_certified() && !setting.is_free && bounds_only_hilbert_data
}

/// Whether the family's almost lexsegment ideals have all its greatest values of these measures.
pub(crate) fn almost_lex_attain(definition: &Definition, measures: &[Measure]) -> bool {
    let is_of_resolution =
        |measure: &Measure| matches!(measure, Measure::Regularity | Measure::Betti(_) | Measure::BettiSum);
    holds_almost_lex(definition) && measures.iter().all(is_of_resolution)
}

/// The least regularity in a family that knows regularities, unless it is empty.
pub(crate) fn least_regularity(definition: &Definition) -> Result<Option<u64>> {
    // No ideal has a regularity below `least`, and one has `found`.
    let Some(mut found) = first_regularity(definition.clone())? else { return Ok(None) };
    let mut least = 0;
    while least < found {
        let bound = if least < SINGLE_STEPS { least } else { (2 * least).min(least.midpoint(found)) };
        let mut bounded = definition.clone();
        bounded.bounds.regularity.high = Some(bound as i64);
        match first_regularity(bounded)? {
            Some(regularity) => found = regularity,
            None => least = bound + 1,
        }
    }
    Ok(Some(found))
}

/// The regularity of the first ideal of a family.
fn first_regularity(definition: Definition) -> Result<Option<u64>> {
    let (mut scan, mut found) = (Scan::new(Contents::Defined(Arc::new(definition)).portions(), Int::ZERO, None), None);
    while found.is_none()
        && let Some(run) = scan.next_run(1)?
    {
        let visited = run.visit(|member| {
            found = Some(member.regularity());
            Ok::<_, Error>(ControlFlow::Continue(()))
        });
        visited.map(drop)?;
    }
    Ok(found)
}
