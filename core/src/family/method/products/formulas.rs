//! Counts of whole families that need no search through their blocks.
//!
//! The Artinian monomial ideals in two and in three variables are counted as [partitions](super::partitions). The ideals
//! of bounded regularity are counted by a product up to P^3, and beyond that all at once, as a single block.

use super::partitions::Partitions;
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::fences::Reach;
use crate::family::define::base::Base;
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::method::portion::Portion;
use crate::ideal::Ideal;
use crate::limits::Limit;
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::poll;

/// Whether [`count`] needs no diagram at all.
pub(crate) fn is_product(definition: &Definition) -> bool {
    let Definition { setting, bounds, .. } = definition;
    let is_small_and_free = setting.is_free && setting.search_ring.width() <= 4;
    bounds.is_regularity_alone() && (is_small_and_free || matches!(Partitions::of(definition), Ok(Some(_))))
}

/// The number of ideals, if a formula gives it.
pub(crate) fn count(definition: &Definition) -> Result<Option<Int>> {
    let Definition { setting, bounds, .. } = definition;
    if !bounds.is_regularity_alone() {
        return Ok(None);
    }
    let (ring, Interval { low, high }) = (&setting.search_ring, bounds.regularity);
    if setting.is_free {
        let high = high.unwrap_or(i64::MAX);
        let excluded = low.map_or(-1, |low| low.saturating_sub(1).min(high));
        return Ok(Some(&up_to_regularity(high, ring)? - &up_to_regularity(excluded, ring)?));
    }
    Partitions::of(definition)?.map(Partitions::count).transpose()
}

/// The number of nonzero saturated strongly stable ideals with regularity at most r.
///
/// Such an ideal is known by its standard monomials in x0..x(n-1) of degree up to r. Those are the removals that lead
/// to an ideal of points with regularity up to r + 1, and removing them all stands for the zero ideal.
fn up_to_regularity(r: i64, ring: &Ring) -> Result<Int> {
    if r < 0 {
        return Ok(Int::ZERO);
    }
    let with_zero = match ring.width() {
        1 => 2i64.into(),
        2 => (r + 2).into(),
        3 => {
            Limit::check_bits(r as u64)?;
            (num_bigint::BigInt::from(2) << r).into()
        }
        4 => symmetric_plane_partitions(r + 1)?,
        _ => {
            let points = Definition::free(r + 1, ring);
            let base = Base::new(Ideal::unit(ring), &points.setting);
            let reach = Reach { base: &base, raised: ring.width() - 2, size: u32::MAX / 4, end: r as u64 + 1 };
            let block = Block::new(&points.bounds, reach)?;
            block.map_or(Ok(Int::ZERO), |block| Portion::Block(block).count(true))?
        }
    };
    Ok(&with_zero - &Int::ONE)
}

/// The number of totally symmetric plane partitions in a cube of this side. Stembridge's product of
/// (i + j + k - 1) / (i + j + k - 2) over i <= j <= k telescopes in i.
fn symmetric_plane_partitions(side: i64) -> Result<Int> {
    Limit::check_bits((side * side / 5) as u64)?;
    let mut count = Int::ONE;
    for k in 1..=side {
        poll()?;
        let (mut numerator, mut denominator) = (Int::ONE, Int::ONE);
        for j in 1..=k {
            numerator = &numerator * &(2 * j + k - 1).into();
            denominator = &denominator * &(j + k - 1).into();
        }
        count = &(&count * &numerator) / &denominator;
    }
    Ok(count)
}
