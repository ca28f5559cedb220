//! The syzygies whose reduction gives all the equations.
//!
//! A monomial u of the ideal that is no generator is reduced by way of u / xj, for the last variable xj that leaves a
//! monomial of the ideal. For a stable ideal, that leads down to the generator of Eliahou and Kervaire. A syzygy is
//! another way to reach u, from some u / xi, and it asks that both ways agree.
//!
//! Most syzygies of a truncation follow from the others. Let I be J truncated at m, where the last variable divides no
//! generator of J, and set that variable to 1. Then the generators of I are all the monomials of J up to degree m, and
//! its later generators. It is enough to ask that each is reduced as it would be in J, and that the syzygies of J
//! hold: the generators of J with their tails are then a marked basis, and every other syzygy holds in its quotient.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::exponents::{degree, divides, shifted, times};
use crate::ideal::Ideal;
use crate::runtime::{poll, reserve_in, task};

/// A monomial of the ideal, and a variable to multiply it by.
pub(super) struct Syzygy {
    pub(super) monomial: Vec<u32>,
    pub(super) variable: usize,
    /// For a minimal syzygy of J, the places of two generators of J that it lies between.
    pub(super) between: Option<[usize; 2]>,
}

pub(super) struct Syzygies {
    /// J, if the ideal is a truncation that the last variable occurs in.
    pub(super) untruncated: Option<Ideal>,
    /// Those of J, or else of the ideal itself, come first, by ascending degree.
    pub(super) needed: Vec<Syzygy>,
    /// For each generator, whether it comes from one of J. The tails of those determine all others.
    pub(super) is_basic: Vec<bool>,
}

impl Syzygies {
    pub(super) fn new(ideal: &Ideal, has_term_order: bool) -> Result<Self> {
        let last = ideal.ring().width() - 1;
        let Some(m) = truncated_at(ideal)? else {
            let is_basic = vec![true; ideal.exponents().len()];
            return Ok(Self { untruncated: None, needed: minimal(ideal, has_term_order)?, is_basic });
        };
        let untruncated = ideal.with_ones(last..last + 1)?;
        let (mut needed, mut is_basic) = (minimal(&untruncated, has_term_order)?, Vec::new());
        for Syzygy { monomial, .. } in &mut needed {
            *monomial = times(monomial, last, m.saturating_sub(degree(monomial)))?;
        }
        for generator in ideal.exponents() {
            poll()?;
            let mut lowered = (0..last).rev().filter(|&j| generator[j] > 0).map(|j| (shifted(generator, j, last), j));
            let before = lowered.find(|(u, _)| untruncated.holds(u));
            is_basic.push(before.is_none());
            reserve_in(&mut needed, 1)?;
            needed.extend(before.map(|(monomial, variable)| Syzygy { monomial, variable, between: None }));
        }
        Ok(Self { untruncated: Some(untruncated), needed, is_basic })
    }
}

/// Whether the stratum is sure to be an affine space, because the syzygies of the generators that are no variables are
/// free. By the theorem of Hilbert and Burch, every deformation of such an ideal comes from its matrix of syzygies and
/// a common factor, so it is a smooth point of the graded Hilbert scheme. In revlex order, truncating changes no stratum.
pub(super) fn is_unobstructed(ideal: &Ideal, is_revlex: bool) -> Result<bool> {
    let width = ideal.ring().width();
    let ones = if is_revlex && truncated_at(ideal)?.is_some() { width - 1..width } else { 0..0 };
    let others: Vec<u32> = ideal.with_ones(ones)?.exponents().filter(|u| degree(u) > 1).flatten().copied().collect();
    let others = Ideal::from_listed(ideal.ring(), others.into());
    Ok(minimal(&others, false)?.len() < others.exponents().len().max(1))
}

/// The degree m, if the last variable occurs and the ideal is the truncation at m of one in which it does not.
fn truncated_at(ideal: &Ideal) -> Result<Option<u64>> {
    let (last, generators) = (ideal.ring().width() - 1, ideal.exponents().collect::<FxHashSet<_>>());
    let (least, mut occurs) = (ideal.exponents().next().map_or(0, degree), false);
    for u in ideal.exponents().filter(|u| u[last] > 0) {
        poll()?;
        if degree(u) > least || !(0..last).all(|i| generators.contains(&shifted(u, last, i)[..])) {
            return Ok(None);
        }
        occurs = true;
    }
    Ok(occurs.then_some(least))
}

/// Minimal generators of the syzygies. Under a term order, those between coprime generators always reduce to zero,
/// and are left out.
fn minimal(ideal: &Ideal, has_term_order: bool) -> Result<Vec<Syzygy>> {
    let (generators, progress) = (ideal.exponents().collect::<Vec<_>>(), task("generators"));
    progress.set_total(generators.len() as u64);
    let (mut syzygies, mut seen) = (Vec::new(), FxHashSet::default());
    for (position, generator) in generators.iter().enumerate() {
        // The syzygies with earlier generators come from the generators of their quotient by this one.
        let earlier = generators[..position].iter().flat_map(|other| other.iter().zip(*generator));
        let quotients: Vec<u32> = earlier.map(|(a, b)| a.saturating_sub(*b)).collect();
        for quotient in Ideal::generated(ideal.ring(), &quotients)?.exponents() {
            poll()?;
            let multiple: Vec<u32> = quotient.iter().zip(*generator).map(|(a, b)| a + b).collect();
            if seen.insert(multiple.clone()) {
                let mut ways = unconnected(&multiple, &generators, has_term_order);
                let usual = ways.pop().map_or(0, |(_, generator)| generator);
                for (variable, generator) in ways {
                    let mut monomial = multiple.clone();
                    monomial[variable] -= 1;
                    reserve_in(&mut syzygies, 1)?;
                    syzygies.push(Syzygy { monomial, variable, between: Some([generator, usual]) });
                }
            }
        }
        progress.advance(1);
    }
    syzygies.sort_by_key(|syzygy| degree(&syzygy.monomial));
    Ok(syzygies)
}

/// The ways to reach `u` from u / xi and from u / xj agree, by the syzygies of its divisors, if u / (xi xj) is in the
/// ideal. That joins the variables into classes. This gives the last variable xi of each class, in ascending order,
/// with the place of a generator that divides u / xi.
fn unconnected(u: &[u32], generators: &[&[u32]], joins_coprime: bool) -> Vec<(usize, usize)> {
    let divisors: Vec<&[u32]> = generators.iter().copied().filter(|generator| divides(generator, u)).collect();
    // Each variable that leads to u, with the last variable of its class.
    let mut classes: Vec<Option<usize>> = vec![None; u.len()];
    for divisor in &divisors {
        let is_coprime_rest =
            |other: &&[u32]| (0..u.len()).all(|i| other[i] + divisor[i] == u[i] && other[i].min(divisor[i]) == 0);
        let joins_all = joins_coprime && divisors.iter().any(is_coprime_rest);
        let joined: Vec<usize> = (0..u.len()).filter(|&i| u[i] > if joins_all { 0 } else { divisor[i] }).collect();
        let old: Vec<usize> = joined.iter().map(|&i| *classes[i].get_or_insert(i)).collect();
        let new = old.iter().max().copied();
        classes
            .iter_mut()
            .filter(|class| class.is_some_and(|class| old.contains(&class)))
            .for_each(|class| *class = new);
    }
    let generator = |i: usize| generators.iter().position(|generator| generator[i] < u[i] && divides(generator, u));
    (0..u.len()).filter(|&i| classes[i] == Some(i)).filter_map(|i| Some((i, generator(i)?))).collect()
}
