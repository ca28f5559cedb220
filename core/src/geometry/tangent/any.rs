//! The tangent dimension at any monomial ideal that is Artinian or saturated.
//!
//! For an Artinian ideal, each minimal generator may go to any standard monomial.
//!
//! For a saturated ideal of regularity r, the maps of degree 0 from the truncation at r to R/I are the maps between
//! their sheaves, since from degree r on R/I has all sections. Any ideal that is generated in degree r and has the
//! saturation I gives the same maps. The generators of I times powers of single variables make a small one.

use rustc_hash::FxHashMap;

use super::classes::Classes;
use crate::error::Result;
use crate::exponents::{degree, divides, times};
use crate::ideal::Ideal;
use crate::monomial::Monomial;
use crate::runtime::{poll, reserve, reserve_in, task};

pub(super) fn artinian(ideal: &Ideal) -> Result<u64> {
    let generators: Vec<Vec<u32>> = ideal.exponents().map(<[u32]>::to_vec).collect();
    count_maps(ideal, &generators, &ideal.standard_monomials(None)?)
}

pub(super) fn saturated(ideal: &Ideal) -> Result<u64> {
    let regularity = ideal.regularity()?;
    let mut generators = Vec::new();
    for g in ideal.exponents() {
        poll()?;
        let raised_by = if degree(g) < regularity { g.len() } else { 1 };
        reserve_in(&mut generators, raised_by)?;
        for variable in 0..raised_by {
            generators.push(times(g, variable, regularity - degree(g))?);
        }
    }
    generators.sort();
    generators.dedup();
    count_maps(ideal, &generators, &ideal.standard_monomials(Some(regularity))?)
}

/// The earlier generators whose syzygies with `g` imply those of the others: the least by their colon with it.
fn partners(generators: &[Vec<u32>], g: usize) -> Result<Vec<usize>> {
    let colon = |h: &Vec<u32>| h.iter().zip(&generators[g]).map(|(other, own)| other.saturating_sub(*own)).collect();
    let mut colons: Vec<(Vec<u32>, usize)> = generators[..g].iter().map(colon).zip(0..).collect();
    colons.sort_by_cached_key(|(colon, _)| degree(colon));
    let mut least: Vec<(Vec<u32>, usize)> = Vec::new();
    for (colon, h) in colons {
        poll()?;
        if !least.iter().any(|(other, _)| divides(other, &colon)) {
            least.push((colon, h));
        }
    }
    Ok(least.into_iter().map(|(_, h)| h).collect())
}

/// The dimension of the maps to R/I that send each of the `generators` to a sum of `targets`.
fn count_maps(ideal: &Ideal, generators: &[Vec<u32>], targets: &[Monomial]) -> Result<u64> {
    let mut classes = Classes::default();
    classes.reset(generators.len(), targets.len())?;
    reserve(2 * targets.len() * size_of::<(&[u32], usize)>())?;
    let columns: FxHashMap<&[u32], usize> = targets.iter().map(Monomial::exponents).zip(0..).collect();
    let width = ideal.ring().width();
    let (mut product, progress) = (vec![0; width], task("generators"));
    progress.set_total(generators.len() as u64);
    for g in 0..generators.len() {
        for (own, other) in partners(generators, g)?.into_iter().flat_map(|h| [(g, h), (h, g)]) {
            let (u, v) = (&generators[own], &generators[other]);
            for (column, target) in targets.iter().map(Monomial::exponents).enumerate() {
                if column % 256 == 0 {
                    poll()?;
                }
                // If u goes to the target, this is where lcm(u, v) goes.
                (0..width).for_each(|i| product[i] = target[i] + v[i].saturating_sub(u[i]));
                if ideal.holds(&product) {
                    continue;
                }
                let unknown = classes.unknown(own, column);
                if (0..width).any(|i| target[i] + v[i] < u[i]) {
                    classes.set_zero(unknown);
                } else if own == g {
                    (0..width).for_each(|i| product[i] = target[i] + v[i] - u[i]);
                    classes.equate(unknown, classes.unknown(other, columns[product.as_slice()]));
                }
            }
        }
        progress.advance(1);
    }
    Ok(classes.free())
}
