//! Shortcuts: ways to count and tally a family that give no ranks, and so need not follow its order.
//!
//! In P^n, a *column* is a monomial in x0..x(n-2) together with its multiples by powers of x(n-1). The *slice* S(j) of
//! an ideal is the set of columns that have at least j standard monomials. Each slice is a down-set in the Borel order,
//! and the slices shrink until only the endless columns are left. That last slice, the *end*, is the double saturation.
//! A chain of slices belongs to a strongly stable ideal exactly when no step loses both a column and its multiple by
//! x(n-2). The *width* of a slice is the number of its columns outside the end, and the widths of a chain add up to
//! the number of monomials that the end *owes* to the Hilbert polynomial.
//!
//! What can follow a slice depends on the monomials still owed, and not on the end that the chain began with. So one
//! table serves all the double saturations that have the same saturation by x(n-2), which for points and curves is
//! all of them. `ends` gathers those, `universe` numbers their columns, `sweep` counts the chains, and `classes` turns
//! the counts into a tally. Points in P^2 and P^3 also have product formulas, in `product`.

mod classes;
mod cost;
mod counts;
mod ends;
mod first_slice;
mod numbers;
mod post;
mod product;
mod regularity;
mod sweep;
mod table;
mod universe;
mod vector;
mod worker;

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::error::{Result, domain};
use crate::family::{Family, Measure};
use crate::hilbert::HilbertPolynomial;
use crate::limits::Limit;
use crate::ring::Ring;

type Tally = BTreeMap<Vec<BigInt>, BigInt>;

/// A way to count or tally a [`Family`] without its decision diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortcut {
    /// A coefficient of a product of power series, for points in P^2 and P^3.
    Product,
    /// One table of slices that the double saturations share.
    Slices,
}

impl Shortcut {
    /// The method in a few words.
    pub fn description(self) -> &'static str {
        match self {
            Self::Product => "a product formula",
            Self::Slices => "one table of slices",
        }
    }
}

impl Family {
    /// The shortcuts that can tally this family by `measures`, each with a rough estimate of its CPU seconds. With no
    /// measures, they are those that can count it.
    pub fn shortcuts(&self, measures: &[Measure]) -> Vec<(Shortcut, f64)> {
        let Some(question) = Question::new(self, measures) else { return Vec::new() };
        let offered = [Shortcut::Product, Shortcut::Slices].into_iter().filter(|&shortcut| question.admits(shortcut));
        offered.map(|shortcut| (shortcut, cost::of_shortcut(&question, shortcut))).collect()
    }

    /// The CPU seconds of [`tally`](Self::tally), or with no measures of [`count`](Self::count), on the scale of
    /// [`shortcuts`](Self::shortcuts). There is an estimate wherever there is a shortcut to compare it with.
    pub fn diagram_seconds(&self, measures: &[Measure]) -> Option<f64> {
        Question::new(self, measures).map(|question| cost::of_diagrams(&question))
    }

    /// What [`tally`](Self::tally) returns, by one of the family's [`shortcuts`](Self::shortcuts). With no measures the
    /// count stands under the empty list, unless it is 0.
    pub fn tally_by(&self, shortcut: Shortcut, measures: &[Measure]) -> Result<BTreeMap<Vec<BigInt>, BigInt>> {
        let Some(question) = Question::new(self, measures).filter(|question| question.admits(shortcut)) else {
            return domain(format!("{} cannot tally this family by these invariants", shortcut.description()));
        };
        if question.lowest > question.highest {
            return Ok(Tally::new());
        }
        match shortcut {
            Shortcut::Product => product::tally(&question),
            Shortcut::Slices => ends::tally(&question),
        }
    }
}

/// A tally of all the saturated strongly stable ideals with one Hilbert polynomial and a range of regularities.
struct Question<'a> {
    polynomial: &'a HilbertPolynomial,
    ring: &'a Ring,
    measures: &'a [Measure],
    /// The Gotzmann number, which no regularity exceeds.
    gotzmann: u32,
    /// The least regularity allowed, which is at least 1.
    lowest: u32,
    /// The greatest regularity allowed, which is at most the Gotzmann number.
    highest: u32,
}

impl<'a> Question<'a> {
    /// `None` for other families and measures, and for the trivial cases: P^0, P^1, the empty scheme and the whole space.
    fn new(family: &'a Family, measures: &'a [Measure]) -> Option<Self> {
        let (polynomial, ring, regularity) = family.plain_definition()?;
        let is_served =
            |measure: &Measure| matches!(measure, Measure::Regularity | Measure::Betti(_) | Measure::BettiSum);
        let gotzmann = polynomial.gotzmann_number().to_i64().filter(|&number| number > 0)?;
        Limit::Expansions.check(gotzmann).ok()?;
        if ring.width() < 3 || polynomial.macaulay().len() >= ring.width() || !measures.iter().all(is_served) {
            return None;
        }
        let lowest = regularity.low.unwrap_or(1).clamp(1, gotzmann + 1) as u32;
        let highest = regularity.high.unwrap_or(gotzmann).clamp(0, gotzmann) as u32;
        Some(Self { polynomial, ring, measures, gotzmann: gotzmann as u32, lowest, highest })
    }

    /// The n of P^n.
    fn space(&self) -> usize {
        self.ring.width() - 1
    }

    /// The dimension of the subschemes: 0 for points.
    fn dimension(&self) -> usize {
        self.polynomial.macaulay().len() - 1
    }

    fn reads_regularity(&self) -> bool {
        self.measures.contains(&Measure::Regularity)
    }

    fn reads_betti_numbers(&self) -> bool {
        self.measures.iter().any(|&measure| measure != Measure::Regularity)
    }

    /// Whether the table of slices stops at S(2), and counts the choices of S(1) by a product. That product does not
    /// tell Betti numbers apart, and below P^4 it costs more than it saves.
    fn stops_at_second_slice(&self) -> bool {
        self.space() > 3 && !self.reads_betti_numbers()
    }

    fn admits(&self, shortcut: Shortcut) -> bool {
        match shortcut {
            Shortcut::Product => self.dimension() == 0 && self.space() <= 3 && !self.reads_betti_numbers(),
            Shortcut::Slices => true,
        }
    }
}
