//! What defines a family, and the test of an ideal against that definition.

use std::sync::Arc;

use super::base::{Base, Setting};
use super::bounds::{Bounds, Condition};
use super::kind::{Rule, Stability};
use crate::error::Result;
use crate::hilbert::HilbertPolynomial;
use crate::ideal::Ideal;
use crate::ring::Ring;

/// The saturated ideals of one kind in the search ring that meet some bounds.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) setting: Arc<Setting>,
    /// Their Hilbert polynomial in the search ring. It is `None` where any will do, and the regularity is bounded
    /// instead.
    pub(crate) polynomial: Option<HilbertPolynomial>,
    pub(crate) bounds: Bounds,
}

impl Definition {
    /// The ideals of `ring` that are saturated in `search_ring` and have the Hilbert polynomial `p` there.
    pub(crate) fn new(p: HilbertPolynomial, ring: &Ring, search_ring: Ring, kind: Stability) -> Self {
        // By Gotzmann's theorem, no generator has a higher degree.
        let highest = p.gotzmann_number().try_into().unwrap_or(u64::MAX);
        // The zero ideal and the Artinian ideals are quasi-stable, and that kind can enforce more conditions.
        let is_artinian = p.macaulay().len() + ring.width() <= search_ring.width();
        let is_quasi_stable = kind == Stability::Monomial && (is_artinian || p.fills(&search_ring));
        let rule = Rule::new(if is_quasi_stable { Stability::QuasiStable } else { kind }, &search_ring, highest);
        let is_of_points = p.macaulay().len() <= 1 && rule != Rule::Monomial;
        let setting = Setting { rule, ring: ring.clone(), search_ring, is_free: false, is_of_points };
        Self { setting: Arc::new(setting), polynomial: Some(p), bounds: Bounds::default() }
    }

    /// The nonzero saturated strongly stable ideals of `ring` whose regularity is at most `highest`.
    pub(crate) fn free(highest: i64, ring: &Ring) -> Self {
        let setting = Setting {
            rule: Rule::StronglyStable,
            ring: ring.clone(),
            search_ring: ring.clone(),
            is_free: true,
            is_of_points: false,
        };
        let mut bounds = Bounds::default();
        bounds.regularity.high = Some(highest);
        Self { setting: Arc::new(setting), polynomial: None, bounds }
    }

    /// This definition with one more condition, if the search can enforce it.
    pub(crate) fn restricted(&self, condition: Condition) -> Option<Self> {
        let mut restricted = self.clone();
        restricted.bounds.add(condition, &self.setting, self.polynomial.as_ref())?;
        Some(restricted)
    }

    /// Whether an ideal with the variables of the members' ring belongs.
    pub(crate) fn contains(&self, ideal: &Ideal) -> Result<bool> {
        let Setting { rule, search_ring, .. } = &*self.setting;
        // The lifted ideal has the family's field, which decides whether it is Borel-fixed.
        let ideal = if *rule == Rule::StronglyStable && self.setting.hidden() == 0 {
            ideal.clone()
        } else {
            let lifted: Vec<u32> = ideal.exponents().flat_map(|generator| self.setting.lifted(generator)).collect();
            Ideal::from_listed(search_ring, lifted.into())
        };
        // A quasi-stable ideal is saturated exactly when no generator has the last variable.
        let is_saturated = ideal.exponents().all(|generator| generator.last() == Some(&0))
            || self.setting.is_by_charts() && ideal.saturation()? == ideal;
        if !is_saturated || !rule.admits(&ideal)? {
            return Ok(false);
        }
        let candidate = Base::new(ideal, &self.setting);
        let has_polynomial = match (&self.polynomial, candidate.strongly_stable()) {
            (None, _) => !candidate.ideal().is_zero(),
            (Some(p), Some(ideal)) => {
                let mut coordinates = ideal.coordinates(search_ring.width())?;
                while coordinates.pop_if(|last| last.is_zero()).is_some() {}
                coordinates == p.coordinates()
            }
            (Some(p), None) => candidate.ideal().hilbert_series()?.polynomial()? == *p.polynomial(),
        };
        Ok(has_polynomial && self.bounds.admit(&candidate)?)
    }
}
