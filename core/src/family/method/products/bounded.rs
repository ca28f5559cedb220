//! Counts the nonzero saturated strongly stable ideals of bounded regularity, without going through their blocks.
//!
//! Those of regularity at most r are known by their standard monomials in x0..x(n-1) of degree up to r. These are the
//! removals that lead to an ideal of points with regularity up to r + 1, and removing them all stands for the zero
//! ideal. Up to P^3 a product counts them, and beyond that they are counted as a single block.

use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::fences::Reach;
use crate::family::define::base::Base;
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::ideal::Ideal;
use crate::limits::Limit;
use crate::number::Int;
use crate::runtime::poll;

/// Whether the family is that of a bound on the regularity, with no other condition.
pub(crate) fn is_one_block(definition: &Definition) -> bool {
    definition.setting.is_free && definition.bounds.is_regularity_alone()
}

pub(super) fn has_product(definition: &Definition) -> bool {
    is_one_block(definition) && definition.setting.search_ring.width() <= 4
}

pub(super) fn by_product(definition: &Definition) -> Result<Int> {
    between_bounds(definition, &|r| match definition.setting.search_ring.width() {
        1 => Ok(2i64.into()),
        2 => Ok((r + 2).into()),
        3 => {
            Limit::check_bits(r as u64)?;
            Ok((num_bigint::BigInt::from(2) << r).into())
        }
        _ => symmetric_plane_partitions(r + 1),
    })
}

/// The size of the family, from the single block, which `count` counts.
pub(crate) fn as_one_block(definition: &Definition, count: &dyn Fn(Block) -> Result<Int>) -> Result<Int> {
    let ring = &definition.setting.search_ring;
    if ring.width() < 2 {
        return by_product(definition);
    }
    between_bounds(definition, &|r| {
        let points = Definition::free(r + 1, ring);
        let base = Base::new(Ideal::unit(ring), &points.setting);
        let reach = Reach { base: &base, raised: ring.width() - 2, size: u32::MAX / 4, end: r as u64 + 1 };
        Block::new(&points.bounds, reach)?.map_or(Ok(Int::ZERO), count)
    })
}

/// The size of the family, given the number of ideals up to each regularity with the zero ideal among them.
fn between_bounds(definition: &Definition, with_zero: &dyn Fn(i64) -> Result<Int>) -> Result<Int> {
    let Interval { low, high } = definition.bounds.regularity;
    let high = high.unwrap_or(i64::MAX);
    let up_to = |r: i64| if r < 0 { Ok(Int::ONE) } else { with_zero(r) };
    Ok(&up_to(high)? - &up_to(low.map_or(-1, |low| low.saturating_sub(1).min(high)))?)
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
