//! The Hilbert series of any monomial ideal, by Bigatti's pivot algorithm.
//!
//! For a monomial p, the numerators satisfy N(I) = N(I + p) + t^deg(p) N(I : p). The pivot is a power of
//! the commonest variable, and ideals in disjoint sets of variables multiply.

use num_bigint::BigInt;

use super::generators::Ideal;
use super::stable::StableIdeal;
use crate::error::Result;
use crate::exponents::{degree, divides};
use crate::hilbert::{Polynomial, Series};
use crate::number::Int;
use crate::runtime::{deeper, poll, reserve_in};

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

/// Nonzero terms by ascending exponent.
type Terms = Vec<(u64, Int)>;

/// Up to this many generators, inclusion-exclusion is faster than another pivot.
const FEW: usize = 4;

fn numerator(flat: Vec<u32>, width: usize) -> Result<Terms> {
    if flat.len() <= FEW * width {
        let mut terms = Vec::with_capacity(1 << FEW);
        subsets(&flat, width, &mut vec![0; width * (FEW + 1)], 1, &mut terms);
        return Ok(collected(terms));
    }
    poll()?;
    let mut uses = vec![0usize; width];
    flat.chunks_exact(width).for_each(|u| uses.iter_mut().zip(u).for_each(|(n, &e)| *n += usize::from(e > 0)));
    let most = uses.iter().copied().max().unwrap_or(0);
    if let Some(parts) = independent_parts(&flat, width, most) {
        return parts
            .into_iter()
            .try_fold(vec![(0, Int::ONE)], |product, part| multiplied(&product, &deeper(|| numerator(part, width))?));
    }
    // The middle one of the tied variables cuts a path or a cycle in halves.
    let tied = uses.iter().filter(|&&n| n == most).count();
    let variable = (0..width).filter(|&i| uses[i] == most).nth(tied / 2).unwrap_or(0);
    let mut powers: Vec<u32> = flat.chunks_exact(width).map(|u| u[variable]).filter(|&e| e > 0).collect();
    // The lower median is below the exponent of a pure power, so the pivot is not in the ideal.
    let power = *powers.select_nth_unstable((most - 1) / 2).1;
    let (sum, colon) = (with_pivot(&flat, width, variable, power), colon(&flat, width, variable, power));
    drop(flat);
    deeper(|| {
        let mut terms = numerator(sum, width)?;
        terms.extend(numerator(colon, width)?.into_iter().map(|(e, c)| (e + u64::from(power), c)));
        Ok(collected(terms))
    })
}

/// Adds a signed term for the lcm of each subset of `flat` with the first row of `lcms`.
fn subsets(flat: &[u32], width: usize, lcms: &mut [u32], sign: i64, terms: &mut Terms) {
    let (lcm, deeper) = lcms.split_at_mut(width);
    terms.push((degree(lcm), sign.into()));
    for (i, u) in flat.chunks_exact(width).enumerate() {
        deeper.iter_mut().zip(lcm.iter().zip(u)).for_each(|(next, (&a, &b))| *next = a.max(b));
        subsets(&flat[(i + 1) * width..], width, deeper, -sign, terms);
    }
}

fn collected(mut terms: Terms) -> Terms {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        if later.0 == first.0 {
            first.1 += &later.1;
        }
        later.0 == first.0
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

fn multiplied(left: &Terms, right: &Terms) -> Result<Terms> {
    let (mut terms, mut tidy_at) = (Vec::new(), 1 << 16);
    for (f, b) in right {
        reserve_in(&mut terms, left.len())?;
        terms.extend(left.iter().map(|(e, a)| (e + f, a * b)));
        if terms.len() > tidy_at {
            poll()?;
            terms = collected(terms);
            tidy_at = tidy_at.max(2 * terms.len());
        }
    }
    Ok(collected(terms))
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
