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
    /// Where each degree starts, and where the last ends.
    pub(super) starts: Vec<usize>,
}

impl Standard {
    /// `ideal` must not be the unit ideal.
    pub(super) fn new(ideal: &SaturatedIdeal, top: u64) -> Result<Self> {
        let variables = ideal.ring().width() - 1;
        let mut table = Self { variables, products: Vec::new(), starts: vec![0, 1] };
        let mut generators = (0..).zip(ideal.exponents()).peekable();
        // As words, the monomials form a tree. This holds the parent and last letter of each.
        let mut tree: Vec<(u32, u32)> = vec![(0, 0)];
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
                            reserve_in(&mut tree, 1)?;
                            reserve_in(&mut next, exponents.len())?;
                            tree.push((u as u32, i as u32));
                            next.extend_from_slice(exponents);
                            i32::try_from(tree.len() - 1).map_err(|_| memory_error())? as u32
                        }
                    };
                    exponents[i] -= 1;
                }
            }
            // For i below the last letter l of u = v * xl, the product u * xi is (v * xi) * xl.
            for u in range {
                let (parent, last) = tree[u];
                for i in 0..last as usize {
                    table.products[u * variables + i] = table.times(table.times(parent, i), last as usize);
                }
            }
            table.starts.push(tree.len());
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

    /// `u` times the monomial with these nonzero powers.
    #[inline]
    pub(super) fn times_all(&self, mut u: u32, powers: &[(usize, u32)]) -> u32 {
        for &(variable, power) in powers {
            for _ in 0..power {
                if u >= INSIDE {
                    return u;
                }
                u = self.times(u, variable);
            }
        }
        u
    }
}
