//! The Hilbert series of any monomial ideal, by Bigatti's pivot algorithm.
//!
//! For a monomial p, the numerators satisfy N(I) = N(I + p) + t^deg(p) N(I : p). The pivot is a power of
//! the commonest variable, and ideals in disjoint sets of variables multiply. Few generators
//! in few variables go to `sweep`.

use num_bigint::BigInt;

use super::generators::Ideal;
use super::stable::StableIdeal;
use super::sweep::{self, LANES};
use super::terms::Terms;
use crate::error::Result;
use crate::exponents::{degree, divides};
use crate::hilbert::{Polynomial, Series};
use crate::number::Int;
use crate::runtime::{deeper, poll};

impl Ideal {
    /// The Hilbert series of R/I, over (1-t)^(n+1).
    pub fn hilbert_series(&self) -> Result<Series> {
        let width = self.ring().width();
        let numerator = if self.is_stable()? {
            StableIdeal(self.clone()).numerator()?
        } else {
            Polynomial::from_integers(numerator(self.flat().to_vec(), width)?)
        };
        Series::new(numerator, width)
    }

    /// The Hilbert function of R/I in one degree.
    pub fn hilbert_function(&self, degree: &BigInt) -> Result<BigInt> {
        if self.is_stable()? {
            return Ok(StableIdeal(self.clone()).hilbert_value(&degree.into())?.to_big());
        }
        Ok(self.hilbert_series()?.coefficient(degree)?.to_integer())
    }
}

/// Above this many generators a power of a variable is the better pivot.
const MANY: usize = 1_000;

/// The nonzero terms, by ascending exponent.
fn numerator(flat: Vec<u32>, width: usize) -> Result<Vec<(u64, Int)>> {
    let top: u64 = (0..width).map(|i| flat.chunks_exact(width).map(|u| u64::from(u[i])).max().unwrap_or(0)).sum();
    let count = flat.len() / width;
    let mut terms = Terms::new((top as usize + 1).min(count.saturating_pow(3)).min(1 << 18));
    add_numerator(flat, width, 0, &mut terms)?;
    Ok(terms.finish())
}

fn add_numerator(flat: Vec<u32>, width: usize, shift: u64, terms: &mut Terms) -> Result<()> {
    poll()?;
    let mut uses = vec![0usize; width];
    flat.chunks_exact(width).for_each(|u| uses.iter_mut().zip(u).for_each(|(n, &e)| *n += usize::from(e > 0)));
    let (count, most) = (flat.len() / width, uses.iter().copied().max().unwrap_or(0));
    let mut variables: Vec<usize> = (0..width).filter(|&i| uses[i] > 0).collect();
    if count == 1 {
        return terms.add_sign(shift, 1).and_then(|()| terms.add_sign(shift + degree(&flat), -1));
    } else if let Some(parts) = independent_parts(&flat, width, most) {
        let mut product = vec![(shift, Int::ONE)];
        for part in parts {
            let (factor, mut sum) = (deeper(|| numerator(part, width))?, Terms::default());
            factor.iter().try_for_each(|(f, b)| product.iter().try_for_each(|(e, a)| sum.add(e + f, a * b)))?;
            product = sum.finish();
        }
        return product.into_iter().try_for_each(|(exponent, c)| terms.add(exponent, c));
    } else if count <= MANY && variables.len() <= LANES {
        variables.sort_by_key(|&i| uses[i]);
        return sweep::add_numerator(&flat, width, &variables, shift, terms);
    }
    // The middle one of the tied variables cuts a path or a cycle in halves.
    variables.retain(|&i| uses[i] == most);
    let variable = variables[variables.len() / 2];
    let mut powers: Vec<u32> = flat.chunks_exact(width).map(|u| u[variable]).filter(|&e| e > 0).collect();
    // The lower median is below the exponent of a pure power, so the pivot is not in the ideal.
    let power = *powers.select_nth_unstable((most - 1) / 2).1;
    let (sum, colon) = (with_pivot(&flat, width, variable, power), colon(&flat, width, variable, power));
    drop(flat);
    deeper(|| {
        add_numerator(sum, width, shift, terms)
            .and_then(|()| add_numerator(colon, width, shift + u64::from(power), terms))
    })
}

/// The generators in groups that share no variable, if there are two groups or more.
fn independent_parts(flat: &[u32], width: usize, most_uses: usize) -> Option<Vec<Vec<u32>>> {
    fn root(parent: &mut [usize], mut i: usize) -> usize {
        while parent[i] != i {
            parent[i] = parent[parent[i]];
            i = parent[i];
        }
        i
    }
    if most_uses * width == flat.len() {
        return None;
    }
    let first = |u: &[u32]| u.iter().position(|&e| e > 0).unwrap_or(0);
    let mut parent: Vec<usize> = (0..width).collect();
    for u in flat.chunks_exact(width) {
        let group = root(&mut parent, first(u));
        for i in (0..width).filter(|&i| u[i] > 0) {
            let other = root(&mut parent, i);
            parent[other] = group;
        }
    }
    let one = root(&mut parent, first(&flat[..width]));
    if flat.chunks_exact(width).all(|u| root(&mut parent, first(u)) == one) {
        return None;
    }
    let mut parts = vec![Vec::new(); width];
    flat.chunks_exact(width).for_each(|u| parts[root(&mut parent, first(u))].extend(u));
    parts.retain(|part| !part.is_empty());
    Some(parts)
}

fn with_pivot(flat: &[u32], width: usize, variable: usize, power: u32) -> Vec<u32> {
    let mut sum = Vec::with_capacity(flat.len());
    sum.resize(width, 0);
    sum[variable] = power;
    flat.chunks_exact(width).filter(|u| u[variable] < power).for_each(|u| sum.extend_from_slice(u));
    sum
}

/// Only a generator that loses the variable altogether can come to divide another, and only one that
/// had less of it.
fn colon(flat: &[u32], width: usize, variable: usize, power: u32) -> Vec<u32> {
    let mut losing: Vec<&[u32]> = flat.chunks_exact(width).filter(|u| u[variable] <= power).collect();
    losing.sort_unstable_by_key(|u| std::cmp::Reverse(u[variable]));
    let mut colon: Vec<u32> = Vec::with_capacity(flat.len());
    for equal in losing.chunk_by(|u, v| u[variable] == v[variable]) {
        let earlier = colon.len();
        for u in equal {
            if !colon[..earlier].chunks_exact(width).any(|g| divides(g, u)) {
                colon.extend_from_slice(u);
                let at = colon.len() - width + variable;
                colon[at] = 0;
            }
        }
    }
    for u in flat.chunks_exact(width).filter(|u| u[variable] > power) {
        colon.extend_from_slice(u);
        let at = colon.len() - width + variable;
        colon[at] -= power;
    }
    colon
}
