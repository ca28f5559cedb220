//! The questions that can be answered without following a family's order: by the table of slices, or by a product.
//!
//! An Artinian family is served too, in the ring with one more variable in which its ideals are saturated. Its
//! regularities and Betti numbers are the same there.

use num_traits::ToPrimitive;

use crate::family::define::bounds::Interval;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Rule;
use crate::family::read::measure::Measure;
use crate::hilbert::HilbertPolynomial;
use crate::limits::Limit;
use crate::ring::Ring;

/// A tally of all the saturated strongly stable ideals with one Hilbert polynomial, and ranges of regularities and of
/// initial degrees.
#[derive(Clone, Copy)]
pub(crate) struct PlainQuestion<'a> {
    pub(crate) polynomial: &'a HilbertPolynomial,
    pub(crate) ring: &'a Ring,
    pub(crate) measures: &'a [Measure],
    /// The Gotzmann number, which no regularity exceeds.
    pub(crate) gotzmann: u32,
    /// The least regularity allowed, which is at least 1.
    pub(crate) lowest: u32,
    /// The greatest regularity allowed, which is at most the Gotzmann number.
    pub(crate) highest: u32,
    pub(crate) initial_degrees: Interval,
}

impl<'a> PlainQuestion<'a> {
    /// `None` for other families and measures, and for the trivial cases: P^0, P^1, the empty scheme and the whole space.
    pub(crate) fn new(definition: &'a Definition, measures: &'a [Measure]) -> Option<Self> {
        let Definition { setting, polynomial, bounds } = definition;
        let (initial_degrees, others) = bounds.split_off_initial_degrees();
        let is_plain = setting.rule == Rule::StronglyStable && others.is_regularity_alone();
        let (polynomial, ring, regularity) =
            (polynomial.as_ref().filter(|_| is_plain)?, &setting.search_ring, bounds.regularity);
        let is_served =
            |measure: &Measure| measure.is_betti() || matches!(measure, Measure::Regularity | Measure::InitialDegree);
        let gotzmann = polynomial.gotzmann_number().to_i64().filter(|&number| number > 0)?;
        Limit::Expansions.check(gotzmann).ok()?;
        if ring.width() < 3 || polynomial.macaulay().len() >= ring.width() || !measures.iter().all(is_served) {
            return None;
        }
        let lowest = regularity.low.unwrap_or(1).clamp(1, gotzmann + 1) as u32;
        let highest = regularity.high.unwrap_or(gotzmann).clamp(0, gotzmann) as u32;
        Some(Self { polynomial, ring, measures, gotzmann: gotzmann as u32, lowest, highest, initial_degrees })
    }

    /// The n of P^n.
    pub(crate) fn space(&self) -> usize {
        self.ring.width() - 1
    }

    /// The dimension of the subschemes: 0 for points.
    pub(crate) fn dimension(&self) -> usize {
        self.polynomial.macaulay().len() - 1
    }

    pub(crate) fn reads_regularity(&self) -> bool {
        self.measures.contains(&Measure::Regularity)
    }

    pub(crate) fn reads_betti_numbers(&self) -> bool {
        self.measures.iter().any(|measure| measure.is_betti())
    }

    pub(crate) fn reads_initial_degree(&self) -> bool {
        self.measures.contains(&Measure::InitialDegree)
    }

    /// Whether the table of slices stops at S(2), and counts the choices of S(1) by a product. That product does not
    /// tell Betti numbers apart, and below P^4 it costs more than it saves.
    pub(crate) fn stops_at_second_slice(&self) -> bool {
        self.space() > 3 && !self.reads_betti_numbers()
    }

    /// Whether a product formula answers it.
    pub(crate) fn has_product(&self) -> bool {
        self.dimension() == 0
            && self.space() <= 3
            && !self.reads_betti_numbers()
            && !self.reads_initial_degree()
            && self.initial_degrees == Interval::default()
    }
}
