//! What an ideal J still lacks of the wanted Hilbert polynomial and series, and whether it can make that up.
//!
//! For the wanted ideal I inside J, the deficit is the Hilbert polynomial of the module J/I. That module is generated
//! in degrees up to the top degree t of J, so its polynomial in z + t is a sum of Hilbert polynomials of algebras, and
//! such a sum has a Macaulay expansion. A J for which it has none is a dead end.

use super::shrinking::{Mark, Shrinking};
use crate::error::Result;
use crate::exponents::degree;
use crate::hilbert::{Series, add_run, running_sums, taylor_term};
use crate::ideal::Ideal;
use crate::limits::Limit;
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::reserve_in;

#[derive(Clone, Debug)]
pub(super) struct Deficit {
    /// The number of coordinates of the polynomial.
    levels: usize,
    /// The coordinates of the deficit before each removal of a component, and last of all the present ones.
    coordinates: Vec<Int>,
    /// The degree of the monomial that the ideals are multiplied by.
    shift: u64,
    series: Option<SeriesDeficit>,
    /// The numerators, over (1-t)^(level+1), of what each removal has added to the Hilbert series.
    terms: Vec<(u64, Int)>,
    /// Where the terms of each removal begin.
    starts: Vec<usize>,
    buffer: Vec<Int>,
}

#[derive(Clone, Debug)]
struct SeriesDeficit {
    /// The wanted series less that of the ideal is this numerator over (1-t)^(level+1).
    numerator: Vec<Int>,
    level: usize,
    /// Whether the ideals must have the series itself. Otherwise they are the saturations of those that have it.
    is_exact: bool,
}

impl Deficit {
    /// That of the unit ideal. The series has `hidden` more factors 1/(1-t) than the polynomial.
    pub(super) fn new(coordinates: &[Int], series: Option<&Series>, hidden: usize) -> Result<Self> {
        let levels = coordinates.len();
        let of_series = |series: &Series| -> Result<_> {
            let length = Limit::Expansions.check(series.regular_from())? as usize + levels + hidden + 1;
            let (mut values, mut numerator) = (series.values(levels + hidden)?, Vec::new());
            reserve_in(&mut numerator, length)?;
            numerator.resize_with(length, || values.next_value());
            Ok(SeriesDeficit { numerator, level: levels - 1, is_exact: hidden == 0 })
        };
        let (coordinates, series) = (coordinates.to_vec(), series.map(of_series).transpose()?);
        Ok(Self { levels, coordinates, shift: 0, series, terms: Vec::new(), starts: Vec::new(), buffer: Vec::new() })
    }

    /// The number of components that are still needed at each level.
    #[inline]
    pub(super) fn needed(&self) -> &[Int] {
        &self.coordinates[self.coordinates.len() - self.levels..]
    }

    #[inline]
    pub(super) fn has_series(&self) -> bool {
        self.series.is_some()
    }

    /// Accounts for a common factor of this degree, which takes up the whole top level. It must come first.
    pub(super) fn set_factor(&mut self, degree: u32) -> Result<()> {
        self.shift = degree.into();
        if let Some(series) = &mut self.series {
            (0..self.shift).try_for_each(|degree| series.add(degree, &-&Int::ONE))?;
        }
        add_run(&mut self.coordinates, self.levels - 1, &degree.into(), &Int::ZERO)
    }

    /// Whether the series allows the ideal as it is, when all levels above this one are done.
    pub(super) fn is_within_series(&mut self, level: usize) -> Result<bool> {
        let Some(series) = &mut self.series else { return Ok(true) };
        series.move_to(level);
        self.buffer.clear();
        reserve_in(&mut self.buffer, series.numerator.len())?;
        self.buffer.extend_from_slice(&series.numerator);
        // For a saturated I, the module J/I has positive depth, so even the differences of its values are not negative.
        (0..level + usize::from(!series.is_exact)).for_each(|_| running_sums(&mut self.buffer));
        Ok(!self.buffer.iter().any(Int::is_negative))
    }

    /// Accounts for the removal at `level` that `ideal` has made since `mark`, and tells whether it may lead anywhere.
    /// [`Self::undo`] takes it back in either case.
    pub(super) fn add(&mut self, ideal: &Shrinking, mark: Mark, level: usize, ring: &Ring) -> Result<bool> {
        let (start, present) = (self.terms.len(), self.coordinates.len());
        reserve_in(&mut self.starts, 1)?;
        self.starts.push(start);
        self.push_terms(ideal, mark, level, ring)?;
        reserve_in(&mut self.coordinates, self.levels)?;
        self.coordinates.extend_from_within(present - self.levels..);
        for (degree, coefficient) in &self.terms[start..] {
            let taken = -coefficient;
            taylor_term(&mut self.coordinates[present..], level, *degree, &taken)?;
            if let Some(series) = &mut self.series {
                series.move_to(level);
                series.add(*degree, &taken)?;
            }
        }
        if level == 0
            && let Some(series) = self.series.as_ref().filter(|series| series.is_exact)
        {
            return Ok(!series.numerator[self.terms[start].0 as usize].is_negative());
        }
        Ok(self.has_macaulay_expansion(level, u64::from(ideal.top_degree()) + self.shift)?
            && self.is_within_series(level)?)
    }

    /// Takes back the last removal, which was at `level`.
    pub(super) fn undo(&mut self, level: usize) {
        self.coordinates.truncate(self.coordinates.len() - self.levels);
        for (degree, coefficient) in self.terms.drain(self.starts.pop().unwrap_or(0)..) {
            if let Some(series) = &mut self.series {
                series.move_to(level);
                series.numerator[degree as usize] += &coefficient;
            }
        }
    }

    /// The sum of the values that the Hilbert function lacks, once the Hilbert polynomial is the wanted one.
    pub(super) fn missing_monomials(&mut self) -> Int {
        let Some(series) = &mut self.series else { return Int::ZERO };
        series.move_to(0);
        let (mut value, mut sum) = (Int::ZERO, Int::ZERO);
        for difference in &series.numerator {
            value += difference;
            sum += &value;
        }
        sum
    }

    /// The monomials that a removal takes are the multiples of the lost generators by the variables that are set to 1.
    /// So they have the same numerator as the ideal of those generators.
    fn push_terms(&mut self, ideal: &Shrinking, mark: Mark, level: usize, ring: &Ring) -> Result<()> {
        let mut lost = ideal.lost_since(mark);
        reserve_in(&mut self.terms, 2 * lost.len())?;
        if lost.len() == 1 {
            self.terms.extend(lost.next().map(|row| (u64::from(ideal.degree(row)) + self.shift, Int::ONE)));
            return Ok(());
        }
        let mut lost: Vec<&[u32]> = lost.map(|row| ideal.exponents(row)).collect();
        if level == 1 || lost.len() == 2 {
            // In two variables, and for two generators, the syzygies are those between neighbours in lex order.
            lost.sort_unstable();
            let lcm_degree =
                |pair: &[&[u32]]| pair[0].iter().zip(pair[1]).map(|(a, b)| u64::from(*a.max(b))).sum::<u64>();
            self.terms.extend(lost.iter().map(|generator| (degree(generator) + self.shift, Int::ONE)));
            self.terms.extend(lost.windows(2).map(|pair| (lcm_degree(pair) + self.shift, -&Int::ONE)));
            return Ok(());
        }
        let quotient = Ideal::from_minimal(ring, &lost.concat())?.hilbert_series()?;
        let (terms, _) = quotient.numerator_over(ring.width())?.unwrap_or_default().cleared()?;
        self.terms.extend(terms.iter().filter(|term| term.0 > 0).map(|(degree, c)| (degree + self.shift, -c)));
        Ok(())
    }

    fn has_macaulay_expansion(&mut self, level: usize, top_degree: u64) -> Result<bool> {
        self.buffer.clear();
        self.buffer.extend_from_slice(&self.coordinates[self.coordinates.len() - self.levels..]);
        let mut reached = Int::from(top_degree);
        for level in (1..=level).rev() {
            let end = &reached + &self.buffer[level];
            add_run(&mut self.buffer, level, &end, &reached)?;
            if self.buffer[level - 1].is_negative() {
                return Ok(false);
            }
            reached = end;
        }
        Ok(true)
    }
}

impl SeriesDeficit {
    fn add(&mut self, degree: u64, amount: &Int) -> Result<()> {
        let degree = degree as usize;
        if let Some(more) = (degree + 1).checked_sub(self.numerator.len()) {
            reserve_in(&mut self.numerator, more)?;
            self.numerator.resize(degree + 1, Int::ZERO);
        }
        self.numerator[degree] += amount;
        Ok(())
    }

    /// Rewrites the fraction for another level. The levels that it goes down from must be done, so 1 - t divides the
    /// numerator, and the quotient ends in a zero that leaves room for going up again.
    #[inline]
    fn move_to(&mut self, level: usize) {
        (level..self.level).for_each(|_| running_sums(&mut self.numerator));
        for _ in self.level..level {
            for degree in (1..self.numerator.len()).rev() {
                self.numerator[degree] = &self.numerator[degree] - &self.numerator[degree - 1];
            }
        }
        self.level = level;
    }
}
