//! Released names for choosing a method by hand. [`Family::count`] and [`Family::tally`] now choose the quickest.
#![allow(deprecated)]

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::method::plain::PlainQuestion;
use super::method::question::{Goal, Method, Question};
use super::method::{estimates, products};
use super::read::measure::Measure;
use super::set::Family;
use crate::error::{Result, domain};

/// A way to count or tally a [`Family`] without its decision diagrams.
#[deprecated = "`Family::count` and `Family::tally` choose the quickest method"]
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
        self.method().description()
    }

    fn method(self) -> Method {
        match self {
            Self::Product => Method::Product,
            Self::Slices => Method::Slices,
        }
    }
}

impl Family {
    /// The shortcuts that can tally this family by `measures`, each with a rough estimate of its CPU seconds. With no
    /// measures, they are those that can count it.
    #[deprecated = "`Family::tally` chooses the quickest method"]
    pub fn shortcuts(&self, measures: &[Measure]) -> Vec<(Shortcut, f64)> {
        let Some(plain) = self.plain(measures) else { return Vec::new() };
        let product = plain.has_product().then(|| (Shortcut::Product, estimates::of_product(&plain)));
        product.into_iter().chain([(Shortcut::Slices, estimates::of_slices(&plain))]).collect()
    }

    /// The CPU seconds that the diagrams take, wherever there are [`shortcuts`](Self::shortcuts) to compare them with.
    #[deprecated = "`Family::tally` chooses the quickest method"]
    pub fn diagram_seconds(&self, measures: &[Measure]) -> Option<f64> {
        self.plain(measures).map(|plain| estimates::of_diagrams(&plain))
    }

    /// What [`tally`](Self::tally) returns, by one of the family's [`shortcuts`](Self::shortcuts).
    #[deprecated = "`Family::tally` chooses the quickest method"]
    pub fn tally_by(&self, shortcut: Shortcut, measures: &[Measure]) -> Result<BTreeMap<Vec<BigInt>, BigInt>> {
        if !self.shortcuts(measures).iter().any(|offer| offer.0 == shortcut) {
            return domain(format!("{} cannot tally this family by these invariants", shortcut.description()));
        }
        self.answer(shortcut.method(), &Question::new(Goal::Tally, measures.into()))
    }

    /// Whether the family has a product formula that is not among its [`shortcuts`](Self::shortcuts).
    #[deprecated = "`Family::count` chooses the quickest method"]
    pub fn is_counted_by_product(&self) -> bool {
        self.definition().is_some_and(products::can_count)
    }

    fn plain<'a>(&'a self, measures: &'a [Measure]) -> Option<PlainQuestion<'a>> {
        PlainQuestion::new(self.definition().filter(|definition| definition.bounds.is_regularity_alone())?, measures)
    }
}
