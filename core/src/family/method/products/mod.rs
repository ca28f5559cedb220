//! Families that a product formula counts.
//!
//! | file | the ideals |
//! | --- | --- |
//! | `points` | strongly stable, of points in P^2 and P^3, by their regularity |
//! | `bounded` | strongly stable, of bounded regularity and with any Hilbert polynomial |
//! | `partitions` | Artinian, in two or three variables |
//! | `charts` | all saturated ones of a Hilbert polynomial |

pub(crate) mod bounded;
pub(crate) mod charts;
mod partitions;
pub(crate) mod points;

use num_bigint::BigInt;

use self::partitions::Partitions;
use crate::error::Result;
use crate::family::define::definition::Definition;
use crate::ideal::Ideal;
use crate::number::Int;

/// Whether [`count`] has a formula for the family. That leaves out the formulas of `points`: they compete with other
/// methods, so they are chosen by their estimated time.
pub(crate) fn can_count(definition: &Definition) -> bool {
    let has_independent_charts = definition.setting.is_by_charts() && definition.bounds.series.is_none();
    has_independent_charts || bounded::has_product(definition) || matches!(Partitions::of(definition), Ok(Some(_)))
}

/// The number of ideals, if a formula gives it.
pub(crate) fn count(definition: &Definition) -> Result<Option<Int>> {
    if bounded::has_product(definition) {
        return bounded::by_product(definition).map(Some);
    } else if definition.setting.is_by_charts() {
        return charts::count(definition).map(Some);
    }
    Partitions::of(definition)?.map(Partitions::count).transpose()
}

/// Whether samples of the family are drawn by [`numbered`], and not by their ranks in its order.
pub(crate) fn has_numbering(definition: &Definition) -> bool {
    definition.setting.is_by_charts() && charts::has_numbering(definition)
        || matches!(Partitions::of(definition), Ok(Some(partitions)) if partitions.is_numbered())
}

/// The ideals with these numbers, if the family has a numbering of its own.
pub(crate) fn numbered(definition: &Definition, numbers: &[BigInt]) -> Result<Option<Vec<Ideal>>> {
    if definition.setting.is_by_charts() {
        return charts::has_numbering(definition).then(|| charts::numbered(definition, numbers)).transpose();
    }
    let partitions = Partitions::of(definition)?.filter(|partitions| partitions.is_numbered());
    partitions.map(|partitions| partitions.ideals(numbers, &definition.setting.ring)).transpose()
}
