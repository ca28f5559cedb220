//! The dimension of the tangent space to the Hilbert scheme: Hom(I truncated at r = reg I, R/I) in degree 0.
//!
//! Set xn = 1, which loses nothing because it is no zero divisor. Such a map then sends each minimal
//! generator g of I to a sum of standard monomials o of degree at most r, with unknown coefficients
//! c(g, o), and must keep every element of degree at most r within that degree. Each Eliahou-Kervaire
//! syzygy xi * g = y * h says that two unknowns are equal or that one is zero. So the dimension is the
//! number of classes of equal unknowns that hold no zero.

use super::standard::{INSIDE, Standard};
use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::ideal::SaturatedIdeal;
use crate::runtime::{memory_error, poll, reserve_in};

/// Classes of unknowns. Unknown 0 is the constant zero.
struct Classes {
    parents: Vec<u32>,
    free: u64,
}

impl Classes {
    #[inline]
    fn root(&mut self, mut i: u32) -> u32 {
        while self.parents[i as usize] != i {
            self.parents[i as usize] = self.parents[self.parents[i as usize] as usize];
            i = self.parents[i as usize];
        }
        i
    }

    #[inline]
    fn equate(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents[a.max(b) as usize] = a.min(b);
            self.free -= 1;
        }
    }
}

impl SaturatedIdeal {
    /// The dimension of the tangent space to the Hilbert scheme at this ideal.
    pub fn tangent_dimension(&self) -> Result<u64> {
        if self.is_unit() || self.is_zero() {
            return Ok(0);
        }
        let r = self.top_degree() as usize;
        let standard = Standard::new(self, r as u64 + 1)?;
        let generators: Vec<&[u32]> = self.exponents().collect();
        let targets = standard.starts[r + 1];
        let unknowns = u32::try_from(generators.len() * targets + 1).map_err(|_| memory_error())?;
        let mut classes = Classes { parents: Vec::new(), free: u64::from(unknowns) - 1 };
        reserve_in(&mut classes.parents, unknowns as usize)?;
        classes.parents.extend(0..unknowns);
        let unknown = |g: usize, o: usize| (1 + g * targets + o) as u32;

        // If o has a standard multiple of degree r + 1, then so has its product with a power of x(n-1).
        let mut endless = vec![true; standard.starts[r + 2]];
        for o in (0..targets).rev() {
            let above = standard.times(o as u32, standard.variables - 1);
            endless[o] = above < INSIDE && endless[above as usize];
        }
        let mut partners = vec![0; endless.len()];
        let (mut product, mut multiples) = (Vec::new(), Vec::new());
        for (g, u) in generators.iter().enumerate() {
            for o in (standard.starts[degree(u) as usize + 1]..targets).filter(|&o| endless[o]) {
                classes.equate(0, unknown(g, o));
            }
            for i in 0..max_index(u) {
                poll()?;
                product.clear();
                product.extend_from_slice(u);
                product[i] += 1;
                let h = (standard.find(&product) - INSIDE) as usize;
                product.iter_mut().zip(generators[h]).for_each(|(e, prefix)| *e -= prefix);
                standard.multiples(standard.find(&product), targets, &mut multiples);
                // Compare the coefficients of each standard monomial in xi * image(g) and y * image(h).
                for o in 0..targets {
                    partners
                        .get_mut(standard.times(o as u32, i) as usize)
                        .into_iter()
                        .for_each(|partner| *partner = unknown(g, o));
                }
                for (o, &multiple) in multiples.iter().enumerate() {
                    if let Some(partner) = partners.get_mut(multiple as usize) {
                        classes.equate(std::mem::take(partner), unknown(h, o));
                    }
                }
                partners
                    .iter_mut()
                    .filter(|partner| **partner != 0)
                    .for_each(|partner| classes.equate(0, std::mem::take(partner)));
            }
        }
        Ok(classes.free)
    }
}
