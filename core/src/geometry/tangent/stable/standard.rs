//! The monomials outside a stable ideal, with their multiplication table.
//!
//! Write a monomial as a sorted word in the variables. The standard monomials then form a tree, and each monomial of
//! the ideal has exactly one generator as a prefix (Eliahou and Kervaire).

use super::super::shared::refill;
use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::runtime::{memory_error, poll, reserve_in};

/// Entries from here on stand for monomials in the ideal: `INSIDE + g` for one with generator g as its prefix.
pub(super) const INSIDE: u32 = 1 << 31;

/// A word as the standard monomial before its last letter, and that letter.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) stem: u32,
    pub(super) last: u32,
}

/// The standard monomials up to one degree past the regularity, numbered by ascending degree from the monomial 1.
#[derive(Default)]
pub(super) struct Standard {
    variables: usize,
    /// For each monomial below the top degree, its product with each variable.
    products: Vec<u32>,
    pub(super) monomials: Vec<Word>,
    pub(super) generators: Vec<Word>,
    /// Where each degree starts, and where the last ends.
    pub(super) starts: Vec<usize>,
    /// The degree and the index of each generator, sorted.
    pub(super) by_degree: Vec<(usize, usize)>,
}

impl Standard {
    pub(super) fn size(&self) -> usize {
        self.products.len() + self.starts.len()
    }

    /// Builds the table in the first `variables` variables. The ideal must be neither zero nor the unit ideal.
    pub(super) fn build(&mut self, rows: &[u32], width: usize, variables: usize) -> Result<()> {
        self.variables = variables;
        self.products.clear();
        refill(&mut self.monomials, 1, Word::default())?;
        refill(&mut self.generators, rows.len() / width, Word::default())?;
        self.starts.clear();
        self.starts.extend([0, 1]);
        self.by_degree.clear();
        self.by_degree.extend(rows.chunks_exact(width).map(|u| degree(u) as usize).zip(0..));
        self.by_degree.sort();
        let regularity = self.by_degree.last().map_or(0, |&(degree, _)| degree);
        let mut placed = 0;
        for degree in 0..=regularity {
            let end = self.starts[degree + 1] * variables;
            if end >= 1 << 12 {
                poll()?;
            }
            let more = end - self.products.len();
            reserve_in(&mut self.products, more)?;
            self.products.resize(end, 0);
            while let Some(&(_, g)) = self.by_degree.get(placed).filter(|next| next.0 == degree + 1) {
                self.place_generator(g, &rows[g * width..][..variables]);
                placed += 1;
            }
            self.multiply_degree(degree)?;
        }
        Ok(())
    }

    fn place_generator(&mut self, g: usize, exponents: &[u32]) {
        let last = max_index(exponents);
        let stem = self.find(exponents.iter().enumerate().map(|(i, &exponent)| exponent - u32::from(i == last)));
        self.generators[g] = Word { stem, last: last as u32 };
        self.products[stem as usize * self.variables + last] = INSIDE + g as u32;
    }

    /// Fills in the products of the monomials of one degree, and so finds those of the next.
    fn multiply_degree(&mut self, degree: usize) -> Result<()> {
        let range = self.starts[degree]..self.starts[degree + 1];
        for u in range.clone() {
            reserve_in(&mut self.monomials, self.variables)?;
            for letter in self.monomials[u].last as usize..self.variables {
                let product = &mut self.products[u * self.variables + letter];
                if *product < INSIDE {
                    *product = i32::try_from(self.monomials.len()).map_err(|_| memory_error())? as u32;
                    self.monomials.push(Word { stem: u as u32, last: letter as u32 });
                }
            }
        }
        for u in range {
            let word = self.monomials[u];
            for letter in 0..word.last as usize {
                self.products[u * self.variables + letter] = self.with_earlier_letter(word, letter);
            }
        }
        reserve_in(&mut self.starts, 1)?;
        self.starts.push(self.monomials.len());
        Ok(())
    }

    /// The product of a word with a variable before its last letter.
    #[inline]
    pub(super) fn with_earlier_letter(&self, word: Word, letter: usize) -> u32 {
        self.times(self.times(word.stem, letter), word.last as usize)
    }

    /// `u * x_variable`. A monomial in the ideal stays as it is; one of the top degree gives `u32::MAX`.
    #[inline]
    pub(super) fn times(&self, u: u32, variable: usize) -> u32 {
        if u >= INSIDE {
            u
        } else {
            self.products.get(u as usize * self.variables + variable).copied().unwrap_or(u32::MAX)
        }
    }

    /// The entry for the monomial with these exponents.
    #[inline]
    pub(super) fn find(&self, exponents: impl Iterator<Item = u32>) -> u32 {
        let mut u = 0;
        for (variable, exponent) in exponents.enumerate() {
            for _ in 0..exponent {
                u = self.times(u, variable);
            }
        }
        u
    }
}
