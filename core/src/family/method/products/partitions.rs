//! The Artinian monomial ideals in two and in three variables, as partitions and plane partitions.
//!
//! Their diagrams grow exponentially, since any set of monomials of one degree can be removed. But by the products of
//! Euler and MacMahon they correspond to multisets of *parts*: a part of size k comes in one colour for partitions, and
//! in k colours for plane partitions. That counts them, and draws them uniformly, though not in the family's order.

use num_bigint::BigInt;

use crate::error::{Result, domain};
use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Rule;
use crate::ideal::Ideal;
use crate::limits::Limit;
use crate::number::{Int, binomial};
use crate::ring::Ring;
use crate::runtime::{poll, reserve_in, task};

/// Up to these sizes, a diagram takes a fraction of a second, and draws follow the family's order. They decide which
/// ideals a seed draws, so they must never change.
const LARGEST_ORDERED_PARTITION: usize = 60;
const LARGEST_ORDERED_PLANE_PARTITION: usize = 30;

/// All partitions, or all plane partitions, of one size.
#[derive(Clone, Copy)]
pub(crate) struct Partitions {
    size: usize,
    is_plane: bool,
}

impl Partitions {
    /// The monomial ideals of colength `size`, if the number of variables is 2 or 3.
    pub(super) fn new(variables: usize, size: usize) -> Option<Self> {
        matches!(variables, 2 | 3).then_some(Self { size, is_plane: variables == 3 })
    }

    /// Whether there are so many that samples are drawn by their numbers, and not by their ranks.
    pub(crate) fn is_numbered(self) -> bool {
        self.size > if self.is_plane { LARGEST_ORDERED_PLANE_PARTITION } else { LARGEST_ORDERED_PARTITION }
    }

    /// The ideals with these numbers, which run from 0 up to the count.
    pub(crate) fn ideals(self, numbers: &[BigInt], ring: &Ring) -> Result<Vec<Ideal>> {
        let table = self.table()?;
        numbers.iter().map(|number| self.ideal(&table, number, ring)).collect()
    }

    /// The partitions that a family consists of, if it does.
    pub(crate) fn of(definition: &Definition) -> Result<Option<Self>> {
        let Definition { setting, polynomial, bounds } = definition;
        let is_unbounded = bounds.is_regularity_alone() && bounds.regularity == Interval::default();
        let width = setting.search_ring.width();
        match polynomial.as_ref().map(|p| p.coordinates()) {
            Some([colength]) if setting.rule == Rule::QuasiStable && is_unbounded && width <= 4 => {
                let size = Limit::Expansions.check(colength.clamped(0, i64::MAX))? as usize;
                Ok(Some(Self { size, is_plane: width == 4 }))
            }
            _ => Ok(None),
        }
    }

    fn colours(self, part: usize) -> usize {
        if self.is_plane { part } else { 1 }
    }

    pub(crate) fn count(self) -> Result<Int> {
        Ok(self.counts()?.swap_remove(self.size))
    }

    /// The counts c(n) for all sizes n up to its own. The logarithmic derivative of the product gives n c(n) as the sum
    /// of s(k) c(n - k), where s(k) adds up the sizes of all coloured parts that divide k.
    pub(super) fn counts(self) -> Result<Vec<Int>> {
        let (mut divisor_sums, mut counts) = (Vec::new(), vec![Int::ONE]);
        reserve_in(&mut divisor_sums, self.size + 1)?;
        divisor_sums.resize(self.size + 1, 0);
        for part in 1..=self.size {
            divisor_sums[part..].iter_mut().step_by(part).for_each(|sum| *sum += part * self.colours(part));
        }
        let progress = task("colengths");
        for n in 1..=self.size {
            poll()?;
            let mut sum = Int::ZERO;
            for (count, &divisor_sum) in counts.iter().rev().zip(&divisor_sums[1..]) {
                sum += &(count * &divisor_sum.into());
            }
            counts.push(&sum / &n.into());
            progress.advance(1);
        }
        Ok(counts)
    }

    /// Entry n of row k is the number of multisets of total size n with no part larger than k.
    pub(super) fn table(self) -> Result<Vec<Vec<Int>>> {
        let mut table = vec![vec![Int::ZERO; self.size + 1]];
        table[0][0] = Int::ONE;
        let progress = task("colengths");
        for part in 1..=self.size {
            let (smaller, mut row) = (&table[part - 1], Vec::new());
            reserve_in(&mut row, self.size + 1)?;
            row.extend_from_slice(smaller);
            for copies in 1..=self.size / part {
                poll()?;
                let colourings = multisets(self.colours(part), copies)?;
                for (count, rest) in row[copies * part..].iter_mut().zip(smaller) {
                    *count += &(&colourings * rest);
                }
            }
            table.push(row);
            progress.advance(1);
        }
        Ok(table)
    }

    /// The multiset with this number, as a size and a colour for each part, the largest first.
    fn parts(self, table: &[Vec<Int>], mut number: Int) -> Result<Vec<(usize, usize)>> {
        let (mut parts, mut left) = (Vec::new(), self.size);
        for part in (1..=self.size).rev() {
            poll()?;
            let mut copies = 0;
            loop {
                let with_so_many = &multisets(self.colours(part), copies)? * &table[part - 1][left];
                if number < with_so_many {
                    break;
                }
                number -= &with_so_many;
                (copies, left) = (copies + 1, left - part);
            }
            let mut colouring = &number / &table[part - 1][left];
            number -= &(&colouring * &table[part - 1][left]);
            let mut colour = 0;
            while copies > 0 {
                let with_this_colour = multisets(self.colours(part) - colour, copies - 1)?;
                if colouring < with_this_colour {
                    parts.push((part, colour));
                    copies -= 1;
                } else {
                    colouring -= &with_this_colour;
                    colour += 1;
                }
            }
        }
        Ok(parts)
    }

    /// The ideal with this number. The table may be that of a larger size.
    pub(super) fn ideal(self, table: &[Vec<Int>], number: &BigInt, ring: &Ring) -> Result<Ideal> {
        let position = Int::from(number);
        if position.is_negative() || position >= table[self.size][self.size] {
            return domain(format!("the family has no ideal with the number {number}"));
        }
        let parts = self.parts(table, position)?;
        let mut generators = Vec::new();
        let mut add = |exponents: &[usize]| {
            generators.extend(exponents.iter().map(|&exponent| exponent as u32));
            generators.resize(generators.len().next_multiple_of(ring.width()), 0);
        };
        if self.is_plane {
            for (i, row) in plane_partition(&parts)?.iter().enumerate() {
                row.iter().enumerate().for_each(|(j, &height)| add(&[i, j, height]));
            }
        } else {
            parts.iter().enumerate().for_each(|(i, &(part, _))| add(&[i, part]));
            add(&[parts.len(), 0]);
        }
        Ideal::generated(ring, &generators)
    }
}

/// The number of ways to colour this many equal parts.
fn multisets(colours: usize, copies: usize) -> Result<Int> {
    binomial(&(colours + copies - 1).into(), &copies.into())
}

/// The heights of the plane partition of these coloured parts, in a rectangle whose last row and column are 0.
///
/// A part of size i + j + 1 and colour i is a unit in entry (i, j) of a matrix. The Robinson-Schensted-Knuth
/// correspondence takes in the entries from the far corner on, and each reflects the heights on its diagonal within the
/// room that their neighbours leave.
fn plane_partition(parts: &[(usize, usize)]) -> Result<Vec<Vec<usize>>> {
    let entries = || parts.iter().map(|&(part, colour)| (colour, part - 1 - colour));
    let (rows, columns) = entries().fold((0, 0), |(rows, columns), (i, j)| (rows.max(i + 1), columns.max(j + 1)));
    let mut heights = vec![vec![0; columns + 1]; rows + 1];
    entries().for_each(|(i, j)| heights[i][j] += 1);
    for row in (0..rows).rev() {
        poll()?;
        for column in (0..columns).rev() {
            heights[row][column] += heights[row + 1][column].max(heights[row][column + 1]);
            for (i, j) in (row + 1..rows).zip(column + 1..columns) {
                let least = heights[i + 1][j].max(heights[i][j + 1]);
                let most = heights[i - 1][j].min(heights[i][j - 1]);
                heights[i][j] = least + most - heights[i][j];
            }
        }
    }
    Ok(heights)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of monomials outside an ideal, among those whose exponents are at most `top`.
    fn colength(ideal: &Ideal, top: u32) -> usize {
        let (width, choices) = (ideal.ring().width() as u32, top + 1);
        let monomial = |code: u32| (0..width).map(|i| code / choices.pow(i) % choices).collect::<Vec<_>>();
        (0..choices.pow(width)).filter(|&code| !ideal.holds(&monomial(code))).count()
    }

    /// The counts are those of the partitions and of the plane partitions: A000041 and A000219 in the OEIS.
    #[test]
    fn the_numbering_meets_each_ideal_of_the_colength_once() -> Result<()> {
        for (variables, size, count) in [(2, 1, 1), (2, 17, 297), (3, 1, 1), (3, 6, 48), (3, 12, 1479_usize)] {
            let ring = Ring::projective(variables - 1)?;
            let partitions = Partitions { size, is_plane: variables == 3 };
            assert_eq!(partitions.count()?, count.into());
            let (table, mut met) = (partitions.table()?, Vec::new());
            for number in 0..count {
                let ideal = partitions.ideal(&table, &number.into(), &ring)?;
                assert_eq!(colength(&ideal, size as u32), size);
                assert!(!met.contains(&ideal));
                met.push(ideal);
            }
            assert!(partitions.ideal(&table, &count.into(), &ring).is_err());
        }
        Ok(())
    }
}
