//! The minimal generators of an ideal that loses one monomial of a chart after another, and can take the losses back.

use std::cmp::Ordering;

use crate::error::Result;
use crate::runtime::reserve_in;

/// In the mask of a chart, the entry of a variable that is set to 1. The entries of the others are 0.
pub(super) const ONE: u32 = u32::MAX;

/// A stored monomial, by the offset of its degree. Its exponents follow that.
pub(super) type Row = usize;

/// The lengths to go back to, to undo one removal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// The rows from here on were made by the removal.
    pub(super) rows: Row,
    lost: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Shrinking {
    width: usize,
    /// All monomials that are generators or have been.
    rows: Vec<u32>,
    /// The minimal generators, in no particular order.
    generators: Vec<Row>,
    /// The generators that were removed, each with the place that it had among the others.
    lost: Vec<(Row, usize)>,
    /// Buffers of [`Self::remove`].
    removed: Vec<u32>,
    neighbours: Vec<(usize, Row)>,
}

impl Shrinking {
    /// The unit ideal.
    pub(super) fn new(width: usize) -> Self {
        let rows = vec![0; width + 1];
        Self { width, rows, generators: vec![0], lost: Vec::new(), removed: vec![0; width], neighbours: Vec::new() }
    }

    #[inline]
    pub(super) fn generators(&self) -> &[Row] {
        &self.generators
    }

    #[inline]
    pub(super) fn degree(&self, row: Row) -> u32 {
        self.rows[row]
    }

    #[inline]
    pub(super) fn exponents(&self, row: Row) -> &[u32] {
        &self.rows[row + 1..][..self.width]
    }

    /// The exponents of a monomial in a chart, with 0 for the variables that are set to 1.
    #[inline]
    pub(super) fn in_chart<'a>(&'a self, row: Row, mask: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        self.exponents(row).iter().zip(mask).map(|(exponent, one)| exponent & !one)
    }

    /// The lex order of two monomials in a chart.
    #[inline]
    pub(super) fn compare_in_chart(&self, a: Row, b: Row, mask: &[u32]) -> Ordering {
        self.in_chart(a, mask).cmp(self.in_chart(b, mask))
    }

    pub(super) fn top_degree(&self) -> u32 {
        self.generators.iter().map(|&row| self.degree(row)).max().unwrap_or(0)
    }

    /// The generators that were lost since `mark`.
    pub(super) fn lost_since(&self, mark: Mark) -> impl ExactSizeIterator<Item = Row> + Clone {
        self.lost[mark.lost..].iter().map(|&(row, _)| row)
    }

    /// Removes all monomials that become the same as `row` in the chart. There it must be a minimal generator.
    /// `gained` gets a new row for each generator that the ideal gains in the chart.
    #[inline]
    pub(super) fn remove(&mut self, row: Row, mask: &[u32], gained: &mut Vec<Row>) -> Result<Mark> {
        let Self { width, rows, generators, lost, removed, neighbours } = self;
        let (width, mark) = (*width, Mark { rows: rows.len(), lost: lost.len() });
        for ((removed, exponent), one) in removed.iter_mut().zip(&rows[row + 1..]).zip(mask) {
            *removed = exponent | one;
        }
        // A neighbour is a generator that, in the chart, divides the removed monomial times one variable.
        neighbours.clear();
        reserve_in(lost, generators.len())?;
        let mut place = 0;
        while let Some(&other) = generators.get(place) {
            let excess = rows[other + 1..][..width].iter().zip(&*removed).map(|(a, b)| a.saturating_sub(*b));
            // The sum is at most a degree, so it cannot wrap.
            match excess.clone().fold(0, u32::wrapping_add) {
                0 => {
                    lost.push((generators.swap_remove(place), place));
                    continue;
                }
                1 => neighbours.push((excess.take_while(|&excess| excess == 0).count(), other)),
                _ => {}
            }
            place += 1;
        }
        for (nth, &(generator, _)) in lost[mark.lost..].iter().enumerate() {
            reserve_in(rows, width * (width + 1))?;
            reserve_in(generators, width)?;
            for variable in (0..width).filter(|&variable| mask[variable] != ONE) {
                let (mut is_generator, mut is_gained) = (true, nth == 0);
                for &(_, other) in neighbours.iter().filter(|neighbour| neighbour.0 == variable) {
                    let other = rows[other + 1..][..width].iter().zip(mask);
                    is_generator &= other.clone().zip(&rows[generator + 1..]).any(|((a, one), b)| a & one > *b);
                    // A neighbour that equals the multiple in the chart was no minimal generator there until now.
                    is_gained &= other.zip(&*removed).all(|((a, one), b)| a | one >= *b);
                }
                if is_generator || is_gained {
                    let multiple = rows.len();
                    rows.extend_from_within(generator..=generator + width);
                    rows[multiple] += 1;
                    rows[multiple + 1 + variable] += 1;
                    generators.extend(is_generator.then_some(multiple));
                    gained.extend(is_gained.then_some(multiple));
                }
            }
        }
        Ok(mark)
    }

    /// Takes back the last removal.
    #[inline]
    pub(super) fn undo(&mut self, mark: Mark) {
        while self.generators.pop_if(|row| *row >= mark.rows).is_some() {}
        self.rows.truncate(mark.rows);
        for (row, place) in self.lost.drain(mark.lost..).rev() {
            let last = self.generators.len();
            self.generators.push(row);
            self.generators.swap(place, last);
        }
    }

    /// Writes the generators times `factor`, in the order in which an [`Ideal`](crate::Ideal) holds them.
    pub(super) fn write(&self, factor: &[u32], sorted: &mut Vec<(u64, Row)>, flat: &mut Vec<u32>) {
        // The degree and the first exponent decide nearly every comparison.
        let key = |row: Row| u64::from(self.degree(row)) << 32 | u64::from(!self.rows[row + 1]);
        sorted.clear();
        sorted.extend(self.generators.iter().map(|&row| (key(row), row)));
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| self.exponents(b.1).cmp(self.exponents(a.1))));
        flat.clear();
        for &(_, row) in sorted.iter() {
            flat.extend(self.exponents(row).iter().zip(factor).map(|(a, b)| a + b));
        }
    }
}
