//! What a syzygy xi * g = y * h says about the images of g and h. That depends only on xi and y, which many syzygies
//! share, so it is worked out once for each such pair.
//!
//! Compare the coefficients of each standard monomial in xi * image(g) and y * image(h). One that is a multiple of
//! both xi and y makes two unknowns equal. One that is a multiple of only one of them makes an unknown zero.

use std::ops::Range;

use super::super::shared::refill;
use super::classes::insert;
use super::standard::{INSIDE, Standard};
use crate::error::Result;
use crate::runtime::reserve_in;

const NONE: u32 = u32::MAX;

/// The conditions on the images of g and h, in terms of the targets.
pub(super) struct Relation<'a> {
    pub(super) zero_in_g: &'a [u64],
    pub(super) zero_in_h: &'a [u64],
    pub(super) equal: &'a [[u32; 2]],
}

#[derive(Default)]
pub(super) struct Relations {
    variables: usize,
    targets: usize,
    /// The words in a set of targets.
    words: usize,
    /// For each standard monomial and variable, their quotient or `NONE`.
    quotients: Vec<u32>,
    /// For each variable, the set of targets whose product with it is standard.
    survivors: Vec<u64>,
    /// For each y and xi, the number of their relation or `NONE`. All y in the ideal count as one, after the targets.
    numbers: Vec<u32>,
    /// For each relation, its two sets of zeros.
    zeros: Vec<u64>,
    /// The pairs of all relations, and where those of each start and those of the last end.
    equal: Vec<[u32; 2]>,
    starts: Vec<usize>,
    multiples: Multiples,
}

impl Relations {
    /// Forgets all relations, and prepares for those of another ideal.
    pub(super) fn reset(&mut self, standard: &Standard, targets: usize, variables: usize) -> Result<()> {
        (self.variables, self.targets, self.words) = (variables, targets, targets.div_ceil(64));
        self.zeros.clear();
        self.equal.clear();
        refill(&mut self.starts, 1, 0)?;
        refill(&mut self.numbers, (targets + 1) * variables, NONE)?;
        refill(&mut self.quotients, standard.monomials.len() * variables, NONE)?;
        refill(&mut self.survivors, variables * self.words, 0)?;
        for (i, survivors) in self.survivors.chunks_exact_mut(self.words).enumerate() {
            for target in 0..targets {
                let product = standard.times(target as u32, i);
                if product < INSIDE {
                    self.quotients[product as usize * variables + i] = target as u32;
                    insert(survivors, target);
                }
            }
        }
        self.multiples.reset(targets)
    }

    /// A standard monomial divided by a variable, if it is a multiple of it.
    #[inline]
    pub(super) fn quotient(&self, monomial: usize, variable: usize) -> Option<usize> {
        let quotient = self.quotients[monomial * self.variables + variable];
        (quotient != NONE).then_some(quotient as usize)
    }

    /// The number of the relation for the variable `i` and the entry `y` of the table.
    #[inline]
    pub(super) fn find(&mut self, i: usize, y: u32, standard: &Standard) -> Result<usize> {
        let place = self.targets.min(y as usize) * self.variables + i;
        if self.numbers[place] == NONE {
            self.numbers[place] = (self.starts.len() - 1) as u32;
            self.add(i, y, standard)?;
        }
        Ok(self.numbers[place] as usize)
    }

    fn add(&mut self, i: usize, y: u32, standard: &Standard) -> Result<()> {
        let (start, multiples) = (self.zeros.len(), self.multiples.of(y, standard)?);
        reserve_in(&mut self.equal, multiples.len())?;
        reserve_in(&mut self.zeros, 2 * self.words)?;
        self.zeros.extend_from_slice(&self.survivors[i * self.words..][..self.words]);
        self.zeros.resize(start + 2 * self.words, 0);
        let (zero_in_g, zero_in_h) = self.zeros[start..].split_at_mut(self.words);
        for &(of_h, multiple) in multiples {
            match self.quotients[multiple as usize * self.variables + i] {
                NONE => insert(zero_in_h, of_h as usize),
                of_g => {
                    zero_in_g[of_g as usize / 64] &= !(1 << (of_g % 64));
                    self.equal.push([of_g, of_h]);
                }
            }
        }
        self.starts.push(self.equal.len());
        Ok(())
    }

    #[inline]
    pub(super) fn get(&self, number: usize) -> Relation<'_> {
        let (zero_in_g, zero_in_h) = self.zeros[2 * number * self.words..][..2 * self.words].split_at(self.words);
        Relation { zero_in_g, zero_in_h, equal: &self.equal[self.starts[number]..self.starts[number + 1]] }
    }
}

/// The standard multiples of the monomials y that have come up so far.
#[derive(Default)]
struct Multiples {
    /// For each target y, where its multiples stand in `pairs`. It is empty until they are needed.
    spans: Vec<Range<usize>>,
    /// A target, and its product with y.
    pairs: Vec<(u32, u32)>,
    products: Vec<u32>,
}

impl Multiples {
    fn reset(&mut self, targets: usize) -> Result<()> {
        self.pairs.clear();
        refill(&mut self.spans, targets, 0..0)?;
        refill(&mut self.products, targets, 0)
    }

    #[inline]
    fn of(&mut self, y: u32, standard: &Standard) -> Result<&[(u32, u32)]> {
        let Some(span) = self.spans.get_mut(y as usize) else { return Ok(&[]) };
        if span.start == span.end {
            span.start = self.pairs.len();
            reserve_in(&mut self.pairs, self.products.len())?;
            self.products[0] = y;
            self.pairs.push((0, y));
            for target in 1..self.products.len() {
                let word = standard.monomials[target];
                let product = standard.times(self.products[word.stem as usize], word.last as usize);
                self.products[target] = product;
                if product < INSIDE {
                    self.pairs.push((target as u32, product));
                }
            }
            span.end = self.pairs.len();
        }
        Ok(&self.pairs[span.clone()])
    }
}
