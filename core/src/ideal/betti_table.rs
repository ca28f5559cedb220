//! The graded Betti numbers of an ideal.

use num_bigint::BigInt;

use crate::error::Result;
use crate::number::Int;
use crate::runtime::{poll, reserve_in};

/// The graded Betti numbers of an ideal. The generators are its 0th syzygies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BettiTable {
    /// Sorted by i and then j, with no zero among them.
    numbers: Vec<BettiNumber>,
}

/// The number of i-th syzygies of total degree j.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BettiNumber {
    /// The homological degree: the column of the table.
    pub i: usize,
    /// The total degree. The row of the table is j - i.
    pub j: u64,
    count: Int,
}

impl BettiNumber {
    /// The number itself.
    pub fn count(&self) -> BigInt {
        self.count.to_big()
    }

    /// The same, if it fits a word.
    pub fn small_count(&self) -> Option<i64> {
        self.count.small()
    }

    /// The row of the table that it stands in.
    pub fn row(&self) -> u64 {
        self.j - self.i as u64
    }
}

impl BettiTable {
    /// The numbers that are not zero, sorted by i and then j.
    pub fn numbers(&self) -> &[BettiNumber] {
        &self.numbers
    }

    /// The total Betti numbers, without trailing zeros.
    pub fn totals(&self) -> Vec<BigInt> {
        let columns = self.numbers.chunk_by(|a, b| a.i == b.i);
        columns.map(|column| column.iter().fold(Int::ZERO, |total, number| &total + &number.count).to_big()).collect()
    }

    /// The last row with a number in it. The zero ideal has none.
    pub fn regularity(&self) -> Option<u64> {
        self.numbers.iter().map(BettiNumber::row).max()
    }

    /// The numbers with no other one both in or after their column and in or after their row, sorted by i.
    pub fn extremal(&self) -> Vec<&BettiNumber> {
        let mut corners: Vec<&BettiNumber> = Vec::new();
        for number in self.numbers.iter().rev() {
            if corners.last().is_none_or(|corner| number.row() > corner.row()) {
                corners.push(number);
            }
        }
        corners.reverse();
        corners
    }

    pub(super) fn get(&self, i: usize, j: u64) -> Option<&Int> {
        let place = self.numbers.binary_search_by_key(&(i, j), |number| (number.i, number.j)).ok()?;
        Some(&self.numbers[place].count)
    }

    /// From positive counts after their i and j, each place once.
    pub(super) fn from_terms(terms: Vec<(usize, u64, Int)>) -> Self {
        let mut table = Self { numbers: terms.into_iter().map(|(i, j, count)| BettiNumber { i, j, count }).collect() };
        table.tidy();
        table
    }

    /// The table of an ideal with linear quotients. Each generator comes as its degree and the number of variables in
    /// its colon ideal, by ascending degree. One with k variables adds C(k, i) to column i of its row.
    pub(super) fn from_linear_quotients(generators: impl Iterator<Item = (u64, usize)>) -> Result<Self> {
        let (mut generators, mut table) = (generators.peekable(), Self::default());
        let mut row: Vec<Int> = Vec::new();
        while let Some((degree, variables)) = generators.next() {
            if row.len() <= variables {
                row.resize(variables + 1, Int::ZERO);
            }
            row[variables] += &Int::ONE;
            if generators.peek().is_none_or(|next| next.0 != degree) {
                spread_binomially(&mut row);
                if row.len() > 32 {
                    poll()?;
                }
                reserve_in(&mut table.numbers, row.len())?;
                let numbers = row.drain(..).enumerate();
                table.numbers.extend(numbers.map(|(i, count)| BettiNumber { i, j: degree + i as u64, count }));
            }
        }
        table.numbers.sort_by_key(|number| (number.i, number.j));
        Ok(table)
    }

    /// The table of the sum of two ideals that share no variable. The quotient is the tensor product of theirs.
    pub(super) fn of_independent_sum(self, other: Self) -> Result<Self> {
        if self.numbers.is_empty() {
            return Ok(other);
        }
        let mut sum = Self { numbers: [&self.numbers[..], &other.numbers[..]].concat() };
        let mut tidy_at = 1 << 16;
        for b in &other.numbers {
            poll()?;
            reserve_in(&mut sum.numbers, self.numbers.len())?;
            let product = |a: &BettiNumber| BettiNumber { i: a.i + b.i + 1, j: a.j + b.j, count: &a.count * &b.count };
            sum.numbers.extend(self.numbers.iter().map(product));
            if sum.numbers.len() > tidy_at {
                sum.tidy();
                tidy_at = tidy_at.max(2 * sum.numbers.len());
            }
        }
        sum.tidy();
        Ok(sum)
    }

    /// Sorts the numbers, and adds up those at one place.
    fn tidy(&mut self) {
        self.numbers.sort_unstable_by_key(|number| (number.i, number.j));
        self.numbers.dedup_by(|later, first| {
            let same_place = (later.i, later.j) == (first.i, first.j);
            if same_place {
                first.count += &later.count;
            }
            same_place
        });
    }
}

/// Replaces the coefficients of a polynomial f(s) by those of f(1 + s).
pub(super) fn spread_binomially(coefficients: &mut [Int]) {
    for low in 1..coefficients.len() {
        for k in (low..coefficients.len()).rev() {
            coefficients[k - 1] = &coefficients[k - 1] + &coefficients[k];
        }
    }
}
