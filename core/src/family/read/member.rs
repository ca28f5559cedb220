//! One ideal of a family, whose invariants are read without building it.
//!
//! A walk or a path through a diagram keeps the regularity and the number of generators up to date. All else is worked
//! out on demand from the tops of the columns, in buffers that serve one ideal after another.

use super::generators::Generators;
use super::measure::hilbert_gain;
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::define::base::Base;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::number::Int;
use crate::runtime::reserve_in;

/// The highest degree in which a scan tabulates the Hilbert function of a base. A value above it is worked out each
/// time that it is read, which costs less than a table that a small block would hardly use.
const HIGHEST_TABULATED_DEGREE: i64 = 128;

/// How far each column is removed.
pub(crate) trait Removal {
    /// The columns, and for each the degree of its lowest monomial still in the ideal.
    fn tops(&mut self) -> (&Columns, &[u32]);

    /// Whether the top degree of each ideal is its regularity.
    fn knows_regularity(&self) -> bool;
}

/// What is reused between ideals.
#[derive(Default)]
pub(crate) struct Scratch {
    generators: Generators,
    pub(super) by_index: Vec<u64>,
    hilbert_values: Vec<i64>,
    table: Option<BaseTable>,
}

/// The first values of the Hilbert function of a base, in the ring of the members.
struct BaseTable {
    base: Base,
    settled_degree: usize,
    /// They end early if one does not fit a word.
    values: Vec<i64>,
    length: usize,
}

impl BaseTable {
    /// The table of `base` in at least `length` degrees, and through its settled degree. It is kept in `slot`.
    #[inline]
    fn of<'t>(slot: &'t mut Option<Self>, base: &Base, length: usize) -> Option<&'t Self> {
        if !slot.as_ref().is_some_and(|table| table.base.is_same(base) && length <= table.length) {
            *slot = Self::new(base, length).ok();
        }
        slot.as_ref()
    }

    #[cold]
    fn new(base: &Base, length: usize) -> Result<Self> {
        let settled_degree = base.settled_degree()? as usize;
        let length = (2 * length).max(settled_degree + 1);
        let values = base.hilbert_values(length, base.setting().hidden())?.iter().map_while(Int::small).collect();
        Ok(Self { base: base.clone(), settled_degree, values, length })
    }
}

/// An ideal as a search meets it.
pub struct Member<'a> {
    /// The highest degree of a generator of the base, or one more than that of a removal. For a stable or an
    /// Artinian ideal this is the regularity.
    pub(super) top_degree: u32,
    /// The number of generators, if the ideal is stable.
    pub(super) generators: u64,
    pub(super) is_stable: bool,
    pub(super) removal: &'a mut dyn Removal,
    pub(super) scratch: &'a mut Scratch,
}

impl<'a> Member<'a> {
    #[inline]
    pub(crate) fn new(
        top_degree: u32,
        generators: u64,
        is_stable: bool,
        removal: &'a mut dyn Removal,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self { top_degree, generators, is_stable, removal, scratch }
    }

    /// The regularity; 0 for the zero ideal.
    ///
    /// # Panics
    /// If the family does not [support](crate::Family::supports) [`Regularity`](crate::Measure::Regularity).
    #[inline]
    pub fn regularity(&self) -> u64 {
        assert!(self.knows_regularity(), "this family does not know the regularity of its ideals");
        self.top_degree.into()
    }

    #[inline]
    pub(super) fn knows_regularity(&self) -> bool {
        self.is_stable || self.removal.knows_regularity()
    }

    /// The number of minimal generators.
    ///
    /// # Panics
    /// If the family does not [support](crate::Family::supports) [`Betti`](crate::Measure::Betti).
    #[inline]
    pub fn generators(&self) -> u64 {
        assert!(self.is_stable, "only a family of stable ideals knows their number of generators");
        self.generators
    }

    /// The Hilbert function in one degree, if it fits a word.
    pub fn hilbert_function(&mut self, degree: i64) -> Option<i64> {
        let (columns, tops) = self.removal.tops();
        let base = columns.base();
        let is_tabulated = (0..=HIGHEST_TABULATED_DEGREE).contains(&degree)
            && i64::from(columns.top_degree()) <= HIGHEST_TABULATED_DEGREE;
        let of_base = if is_tabulated {
            *BaseTable::of(&mut self.scratch.table, base, degree as usize + 1)?.values.get(degree as usize)?
        } else {
            base.hilbert_value(degree, base.setting().hidden()).ok()?.small()?
        };
        of_base.checked_add(gained(columns, tops, degree, 0))
    }

    /// The values h(0), h(1), ... of the Hilbert function, if they fit words. The last of them and all later ones are
    /// values of the Hilbert polynomial. For a stable ideal, the last is in the degree of the regularity.
    pub fn hilbert_values(&mut self) -> Option<&[i64]> {
        let (columns, tops) = self.removal.tops();
        let table = BaseTable::of(&mut self.scratch.table, columns.base(), self.top_degree as usize + 1)?;
        let of_base = table.values.get(..=table.settled_degree.max(self.top_degree as usize))?;
        let values = &mut self.scratch.hilbert_values;
        values.clear();
        reserve_in(values, of_base.len()).ok()?;
        values.resize(of_base.len(), 0);
        // A column adds one removal to each degree from its own up to its top, so it is marked at those two.
        for (column, &top) in columns.all().iter().zip(tops).filter(|(column, top)| **top > column.degree) {
            values[column.degree as usize] += 1;
            values[top as usize] -= 1;
        }
        let is_saturated = columns.base().setting().hidden() == 0;
        let (mut removed, mut total) = (0, 0);
        for (value, of_base) in values.iter_mut().zip(of_base) {
            removed += *value;
            total += removed;
            *value = of_base.checked_add(if is_saturated { total } else { removed })?;
        }
        Some(values)
    }

    /// The double saturation.
    ///
    /// # Panics
    /// Unless the ideals of the family are saturated and strongly stable.
    pub fn double_saturation(&mut self) -> &SaturatedIdeal {
        let base = self.removal.tops().0.base();
        let saturation = base.strongly_stable().filter(|_| base.setting().is_certified());
        saturation.expect("only a family of saturated strongly stable ideals knows their double saturations")
    }

    /// The ideal itself. It is an error if that is not saturated and strongly stable; see [`Member::to_ideal`].
    pub fn ideal(&mut self) -> Result<SaturatedIdeal> {
        let (columns, tops) = self.removal.tops();
        let setting = columns.base().setting();
        let rows = self.scratch.generators.rows(columns, tops, setting.ring.width())?;
        let ideal = setting.ideal(&setting.ring, rows)?;
        if setting.is_certified() { Ok(SaturatedIdeal::assume(ideal)) } else { ideal.to_saturated() }
    }

    /// The ideal itself, in a family of any kind.
    pub fn to_ideal(&mut self) -> Result<Ideal> {
        let (columns, tops) = self.removal.tops();
        let setting = columns.base().setting();
        setting.ideal(&setting.ring, self.scratch.generators.rows(columns, tops, setting.ring.width())?)
    }

    /// The exponents of the minimal generators, one generator after another, in the order of [`Ideal::exponents`].
    pub fn generator_rows(&mut self) -> Result<&[u32]> {
        let (columns, tops) = self.removal.tops();
        self.scratch.generators.rows(columns, tops, columns.base().setting().ring.width())
    }

    /// The degree and the max index of each minimal generator, in no particular order.
    pub fn graded_generators(&mut self) -> Result<&[(u32, u32)]> {
        let (columns, tops) = self.removal.tops();
        self.scratch.generators.graded(columns, tops)
    }
}

/// What the removals add to the members' Hilbert function in `degree`, after its difference is taken this many times.
#[inline]
pub(super) fn gained(columns: &Columns, tops: &[u32], degree: i64, differences: usize) -> i64 {
    let differences = differences + columns.base().setting().hidden();
    columns.all().iter().zip(tops).map(|(column, &top)| hilbert_gain(column.degree..top, degree, differences)).sum()
}
