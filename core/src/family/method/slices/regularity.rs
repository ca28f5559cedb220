//! How a table follows the regularity.
//!
//! A table builds each chain from its end outwards, so the newest slice is S(1) for the time being. A column of degree e
//! that joins it makes the regularity at least e + 1, and each further slice raises all the finite columns, and so the
//! regularity, by 1. The regularity of the double saturation does not rise; `worker` takes it into account at the close.

use std::ops::RangeInclusive;

use super::universe::Universe;
use crate::error::Result;
use crate::runtime::reserve_in;

/// The regularities that a table tells apart.
#[derive(Debug)]
pub(super) struct Watch {
    /// The regularities wanted. Ideals with others are left out.
    pub(super) wanted: RangeInclusive<u32>,
    /// All regularities up to this one are alike: either all are wanted and not told apart, or none is wanted.
    floor: u32,
    /// No column and no double saturation makes the regularity higher than this by itself.
    top: u32,
    /// By the regularity so far: the most monomials that the newest slice and all later ones can hold together.
    room: Vec<usize>,
}

impl Watch {
    /// Keeps the ideals of regularity at most `highest`, without telling their regularities apart.
    pub(super) fn up_to(highest: u32, universe: &Universe) -> Result<Self> {
        Self::new(0..=highest, highest, universe)
    }

    /// Tells apart all the regularities in a range, which starts at 1 or higher.
    pub(super) fn each_of(wanted: RangeInclusive<u32>, universe: &Universe) -> Result<Self> {
        let floor = wanted.start() - 1;
        Self::new(wanted, floor, universe)
    }

    fn new(wanted: RangeInclusive<u32>, floor: u32, universe: &Universe) -> Result<Self> {
        let ceiling = *wanted.end();
        let mut room = Vec::new();
        reserve_in(&mut room, ceiling as usize + 1)?;
        room.resize(ceiling as usize + 1, 0);
        let mut total = 0;
        for regularity in (0..=ceiling).rev() {
            total += universe.columns_below(regularity);
            room[regularity as usize] = total;
        }
        let above_columns = universe.columns.last().map_or(0, |column| column.degree + 1);
        Ok(Self { wanted, floor, top: above_columns.max(universe.base.top_degree() as u32), room })
    }

    /// The highest regularity wanted.
    #[inline]
    pub(super) fn ceiling(&self) -> u32 {
        *self.wanted.end()
    }

    /// Whether `steps` more slices can take a row as far as the wanted regularities.
    #[inline]
    pub(super) fn can_rise_enough(&self, regularity: u32, steps: usize) -> bool {
        regularity.max(self.top) as usize + steps >= *self.wanted.start() as usize
    }

    /// The row that stands for all the regularities that `steps` more slices cannot take past the floor.
    #[inline]
    pub(super) fn lowest_row(&self, steps: usize) -> u32 {
        (self.floor as usize).saturating_sub(steps) as u32
    }

    /// How many places of a row can still lead to an ideal, once `paid` monomials of the room are taken.
    #[inline]
    pub(super) fn useful_places(&self, regularity: u32, paid: usize) -> usize {
        self.room.get(regularity as usize).map_or(0, |room| (room + 1).saturating_sub(paid))
    }
}
