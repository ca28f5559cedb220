//! Finds the generators of an ideal that divide a monomial, for 64 generators at a time.

use super::super::shared::refill;
use crate::error::Result;
use crate::runtime::memory_error;

/// The exponent of a variable that has been inverted. No weight brings it near a true exponent.
pub(super) const INFINITE: i64 = 1 << 48;

/// Where the sets of one variable lie in a page.
#[derive(Clone, Copy, Default)]
struct Column {
    start: u64,
    /// The greatest exponent that a generator has.
    top: u64,
}

impl Column {
    /// The exponent must not be negative.
    #[inline(always)]
    fn place(self, exponent: i64) -> usize {
        self.start.wrapping_add(self.top.min(exponent.cast_unsigned())) as usize
    }
}

/// What becomes of a monomial outside the ideal when it is multiplied by one variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    pub(super) enters_at_once: bool,
    pub(super) enters_in_the_end: bool,
}

/// For each variable and exponent, the set of generators that have at most that exponent. The divisors of a monomial
/// are then an intersection of one set for each variable. A *page* holds the sets of 64 generators, as words.
#[derive(Default)]
pub(super) struct Divisors {
    columns: Vec<Column>,
    sets: Vec<u64>,
    pages: usize,
    page_length: usize,
}

impl Divisors {
    /// The number of entries in its tables.
    pub(super) fn size(&self) -> usize {
        self.sets.capacity() + self.columns.capacity()
    }

    /// Starts again with these generators. An infinite exponent counts as 0, since its variable is a unit.
    pub(super) fn build(&mut self, rows: &[i64], width: usize) -> Result<()> {
        let finite = |exponent: i64| if exponent == INFINITE { 0 } else { exponent };
        refill(&mut self.columns, width, Column::default())?;
        for row in rows.chunks_exact(width) {
            self.columns.iter_mut().zip(row).for_each(|(column, &e)| column.top = column.top.max(finite(e) as u64));
        }
        let mut length = 0;
        for column in &mut self.columns {
            column.start = length;
            length += column.top + 1;
        }
        self.page_length = length.try_into().map_err(|_| memory_error())?;
        self.pages = rows.len().div_ceil(64 * width);
        refill(&mut self.sets, self.pages.saturating_mul(self.page_length), 0)?;
        for (sets, rows) in self.sets.chunks_exact_mut(self.page_length).zip(rows.chunks(64 * width)) {
            for (bit, row) in rows.chunks_exact(width).enumerate() {
                self.columns.iter().zip(row).for_each(|(column, &e)| sets[column.place(finite(e))] |= 1 << bit);
            }
            for column in &self.columns {
                let mut so_far = 0;
                for set in &mut sets[column.place(0)..=column.place(INFINITE)] {
                    so_far |= *set;
                    *set = so_far;
                }
            }
        }
        Ok(())
    }

    pub(super) fn pages(&self) -> usize {
        self.pages
    }

    #[inline(always)]
    fn page(&self, page: usize) -> &[u64] {
        &self.sets[page.wrapping_mul(self.page_length)..]
    }

    /// The generators on a page that divide the monomial with these exponents.
    #[inline(always)]
    pub(super) fn dividing(&self, page: usize, exponents: impl Iterator<Item = i64>) -> u64 {
        let sets = self.page(page);
        self.columns.iter().zip(exponents).fold(u64::MAX, |found, (column, e)| found & sets[column.place(e)])
    }

    /// The generators on a page that the monomial with these exponents does not divide.
    #[inline(always)]
    pub(super) fn not_divided_by(&self, page: usize, exponents: impl Iterator<Item = i64>) -> u64 {
        let (sets, columns) = (self.page(page), self.columns.iter().zip(exponents));
        columns.fold(0, |found, (column, e)| found | if e > 0 { sets[column.place(e - 1)] } else { 0 })
    }

    /// The first generator that divides a monomial. `None` if that lies outside the ideal.
    #[inline(always)]
    pub(super) fn first(&self, exponents: impl Iterator<Item = i64> + Clone) -> Option<usize> {
        (0..self.pages).find_map(|page| {
            let found = self.dividing(page, exponents.clone());
            (found != 0).then(|| 64 * page + found.trailing_zeros() as usize)
        })
    }

    /// Gives the outlook for each variable of a monomial outside the ideal. Its powers lead into the ideal if some
    /// generator exceeds the monomial in that variable alone.
    #[inline]
    pub(super) fn look_around(&self, monomial: &[u32], outlooks: &mut [Outlook]) {
        outlooks.fill(Outlook::default());
        for page in 0..self.pages {
            let (sets, columns) = (self.page(page), self.columns.iter().zip(monomial));
            let (mut exceed_once, mut exceed_twice) = (0, 0);
            for (column, &e) in columns.clone() {
                let exceed = !sets[column.place(e.into())];
                exceed_twice |= exceed_once & exceed;
                exceed_once |= exceed;
            }
            for ((column, &e), outlook) in columns.zip(&mut *outlooks) {
                let exceed_only_here = !(sets[column.place(e.into())] | exceed_twice);
                outlook.enters_in_the_end |= exceed_only_here != 0;
                outlook.enters_at_once |= exceed_only_here & sets[column.place(i64::from(e) + 1)] != 0;
            }
        }
    }
}
