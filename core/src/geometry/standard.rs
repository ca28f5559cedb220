//! The monomials outside a saturated strongly stable ideal, in x0..x(n-1), with their multiplication table.

use crate::error::Result;
use crate::exponents::max_index;
use crate::ideal::SaturatedIdeal;
use crate::runtime::{memory_error, poll, reserve_in};

/// Entries from here on stand for monomials in the ideal: `INSIDE + g` for one with generator g as its prefix.
pub(super) const INSIDE: u32 = 1 << 31;

/// The standard monomials up to some degree, numbered by ascending degree from the monomial 1.
pub(super) struct Standard {
    pub(super) variables: usize,
    /// For each monomial below the top degree, its product with each variable.
    products: Vec<u32>,
    /// As words, the monomials form a tree. This holds the parent and the last letter of each.
    tree: Vec<(u32, u32)>,
    /// Where each degree starts, and where the last ends.
    pub(super) starts: Vec<usize>,
}

impl Standard {
    /// `ideal` must not be the unit ideal.
    pub(super) fn new(ideal: &SaturatedIdeal, top: u64) -> Result<Self> {
        let variables = ideal.ring().width() - 1;
        let mut table = Self { variables, products: Vec::new(), tree: vec![(0, 0)], starts: vec![0, 1] };
        let mut generators = (0..).zip(ideal.exponents()).peekable();
        // The exponents of the monomials of the current degree, in descending lex order like the generators.
        let (mut level, mut next) = (vec![0; variables + 1], Vec::new());
        for degree in 0..top as usize {
            poll()?;
            let range = table.starts[degree]..table.starts[degree + 1];
            reserve_in(&mut table.products, range.len() * variables)?;
            table.products.resize(range.end * variables, 0);
            for (u, exponents) in range.clone().zip(level.chunks_exact_mut(variables + 1)) {
                for i in max_index(exponents)..variables {
                    exponents[i] += 1;
                    table.products[u * variables + i] = match generators.next_if(|(_, g)| *g == exponents) {
                        Some((g, _)) => INSIDE + g,
                        None => {
                            reserve_in(&mut table.tree, 1)?;
                            reserve_in(&mut next, exponents.len())?;
                            table.tree.push((u as u32, i as u32));
                            next.extend_from_slice(exponents);
                            i32::try_from(table.tree.len() - 1).map_err(|_| memory_error())? as u32
                        }
                    };
                    exponents[i] -= 1;
                }
            }
            // For i below the last letter l of u = v * xl, the product u * xi is (v * xi) * xl.
            for u in range {
                let (parent, last) = table.tree[u];
                for i in 0..last as usize {
                    table.products[u * variables + i] = table.times(table.times(parent, i), last as usize);
                }
            }
            table.starts.push(table.tree.len());
            level = std::mem::take(&mut next);
        }
        Ok(table)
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
    pub(super) fn find(&self, exponents: &[u32]) -> u32 {
        let letters =
            exponents.iter().enumerate().flat_map(|(variable, &power)| std::iter::repeat_n(variable, power as usize));
        letters.fold(0, |u, variable| self.times(u, variable))
    }

    /// Replaces `multiples` by the products of `u` with the first `count` monomials.
    pub(super) fn multiples(&self, u: u32, count: usize, multiples: &mut Vec<u32>) {
        multiples.clear();
        multiples.push(u);
        for &(parent, letter) in &self.tree[1..count] {
            multiples.push(self.times(multiples[parent as usize], letter as usize));
        }
    }
}
