//! The conditions that a search can use to leave ideals out without meeting them.
//!
//! This module states them in the [search ring](super::base). For each block, those on the regularity and the Hilbert
//! function become [numbers of removals](crate::family::columns::quota), and those on monomials become
//! [limits for single columns](crate::family::columns::fences).

use super::base::{Base, Setting};
use super::kind::Rule;
use super::shared_list::SharedList;
use crate::error::{Error, Result};
use crate::hilbert::{HilbertPolynomial, Polynomial, Series};
use crate::ideal::Ideal;
use crate::limits::Limit;
use crate::monomial::Monomial;
use crate::number::{Int, small_binomial};

/// The integers between two ends, both included. A missing end is unbounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    /// The least value allowed.
    pub low: Option<i64>,
    /// The greatest value allowed.
    pub high: Option<i64>,
}

impl Interval {
    const EMPTY: Self = Self { low: Some(0), high: Some(-1) };

    pub(crate) fn holds(self, value: &Int) -> bool {
        self.low.is_none_or(|low| *value >= low.into()) && self.high.is_none_or(|high| *value <= high.into())
    }

    fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.into_iter().chain(other.high).min() }
    }
}

/// A condition that a [`Family`](crate::Family) builds into its search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// The regularity lies in the interval. The zero ideal counts as having regularity 0.
    Regularity(Interval),
    /// The Hilbert function in this degree lies in the interval.
    HilbertFunction(u32, Interval),
    /// h(d) - h(d-1) in this degree lies in the interval.
    HilbertDifference(u32, Interval),
    /// The quotient has this Hilbert series.
    HilbertSeries(Series),
    /// The ideal is almost lexsegment.
    AlmostLex,
    /// The ideal has this double saturation.
    DoubleSaturation(Ideal),
    /// The ideal contains this monomial.
    Contains(Monomial),
    /// The ideal does not contain this monomial.
    Lacks(Monomial),
    /// The ideal is a subset of this one.
    Inside(Ideal),
    /// The least degree of a generator lies in the interval. That of the zero ideal counts as infinite.
    InitialDegree(Interval),
}

/// A bound on the Hilbert function or its difference in one degree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HilbertBound {
    pub(crate) degree: u32,
    pub(crate) difference: bool,
    pub(crate) interval: Interval,
}

impl HilbertBound {
    pub(crate) fn value_for(self, ideal: &Base) -> Result<Int> {
        ideal.hilbert_value(self.degree.into(), self.difference.into())
    }
}

/// All the conditions on a family beyond its Hilbert polynomial, as they read in the search ring.
///
/// A saturated ideal has a monomial exactly when it has that monomial without the last variable, so the monomials here
/// are free of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds {
    /// The regularities allowed. Unless the setting [knows the regularity](Setting::knows_regularity), that is all of
    /// them, or none to mark an empty family.
    pub(crate) regularity: Interval,
    pub(crate) hilbert: SharedList<HilbertBound>,
    pub(crate) series: Option<Series>,
    pub(crate) almost_lex: bool,
    pub(crate) double_saturations: Vec<Ideal>,
    pub(crate) contained: SharedList<Vec<u32>>,
    pub(crate) lacked: SharedList<Vec<u32>>,
    /// The generators of each ideal that the members lie inside.
    pub(crate) enclosing: SharedList<Vec<Vec<u32>>>,
}

/// The series of an ideal in the search ring, given its series in the ring of the members.
pub(crate) fn lifted_series(series: &Series, hidden: usize) -> Result<Series> {
    series.times(&Series::new(Polynomial::from_coefficients(&[1]), hidden)?)
}

impl Bounds {
    /// Adds a condition on the members, which have the Hilbert polynomial `p` in the search ring if they share one.
    /// It returns `None` if the search cannot enforce the condition exactly.
    pub(crate) fn add(&mut self, condition: Condition, setting: &Setting, p: Option<&HilbertPolynomial>) -> Option<()> {
        let is_hidden = setting.hidden() > 0;
        match condition {
            _ if setting.is_by_charts() => return None,
            Condition::Regularity(_) if !setting.knows_regularity() => return None,
            Condition::Regularity(interval) => self.regularity = self.regularity.meet(interval),
            Condition::HilbertFunction(degree, interval) => {
                self.hilbert.push(HilbertBound { degree, difference: is_hidden, interval })
            }
            Condition::HilbertDifference(..) if is_hidden => return None,
            Condition::HilbertDifference(degree, interval) => {
                self.hilbert.push(HilbertBound { degree, difference: true, interval })
            }
            Condition::HilbertSeries(series) => self.add_series(lifted_series(&series, setting.hidden()).ok()?, p?)?,
            Condition::AlmostLex | Condition::DoubleSaturation(_) if is_hidden || !setting.is_borel() => return None,
            Condition::AlmostLex => self.almost_lex = true,
            Condition::DoubleSaturation(ideal) => self.double_saturations.push(ideal),
            Condition::Contains(monomial) => self.contained.push(saturated_monomial(&monomial, setting)?),
            Condition::Lacks(monomial) => self.lacked.push(saturated_monomial(&monomial, setting)?),
            Condition::Inside(ideal) if *ideal.ring() != setting.ring => return None,
            Condition::Inside(ideal) => {
                let generators = ideal.exponents().map(|generator| setting.lifted(generator));
                self.enclosing.push(generators.filter(|generator| generator.last() == Some(&0)).collect());
            }
            Condition::InitialDegree(interval) => self.add_initial_degree(interval, setting)?,
        }
        Some(())
    }

    fn exclude_all(&mut self) {
        self.regularity = self.regularity.meet(Interval::EMPTY);
    }

    fn add_series(&mut self, series: Series, p: &HilbertPolynomial) -> Option<()> {
        // Checking a series goes through all its degrees, which one with another polynomial is spared.
        if series.polynomial().is_ok_and(|own| own != *p.polynomial()) {
            self.exclude_all();
            return Some(());
        }
        match series.require_hilbert() {
            Ok(own) if own == *p && self.series.as_ref().is_none_or(|other| *other == series) => {
                self.series = Some(series)
            }
            Ok(_) | Err(Error::Domain(_)) => self.exclude_all(),
            Err(_) => return None,
        }
        Some(())
    }

    fn add_initial_degree(&mut self, interval: Interval, setting: &Setting) -> Option<()> {
        if interval.high.is_some_and(|high| high < 0) {
            self.exclude_all();
            return Some(());
        }
        let last_empty = interval.low.filter(|&low| low > 0).map(|low| low - 1);
        for (degree, is_empty) in [(last_empty, true), (interval.high, false)] {
            // No generator of a member has a degree above this limit, so higher bounds all mean the same.
            let Some(degree) = degree.map(|degree| degree.min(Limit::Exponent.value() as i64)) else { continue };
            if matches!(setting.rule, Rule::QuasiStable | Rule::Monomial) {
                let variables = setting.search_ring.width() as i64 - 1;
                let all = small_binomial(degree + variables - 1, degree)?;
                let interval = Interval { low: is_empty.then_some(all), high: (!is_empty).then_some(all - 1) };
                self.hilbert.push(HilbertBound { degree: degree as u32, difference: true, interval });
            } else {
                // In the other kinds, an ideal with any monomial of a degree has the power of x0.
                let mut power = vec![0; setting.search_ring.width()];
                power[0] = if power.len() > 1 { degree as u32 } else { 0 };
                if is_empty { self.lacked.push(power) } else { self.contained.push(power) }
            }
        }
        Some(())
    }

    /// The initial degrees that the conditions on powers of x0 allow a strongly stable ideal, and all other bounds.
    /// Such an ideal has a power of x0 exactly when it has any monomial of that degree.
    pub(crate) fn split_off_initial_degrees(&self) -> (Interval, Self) {
        let mut others = self.clone();
        let exponents = |monomials: &mut SharedList<Vec<u32>>| {
            let all = std::mem::take(monomials);
            let is_power = |monomial: &&Vec<u32>| monomial[1..].iter().all(|&exponent| exponent == 0);
            monomials.extend(all.iter().filter(|monomial| !is_power(monomial)).cloned());
            Vec::from_iter(all.iter().filter(is_power).map(|power| i64::from(power[0])))
        };
        let low = exponents(&mut others.lacked).into_iter().max().map(|degree| degree + 1);
        (Interval { low, high: exponents(&mut others.contained).into_iter().min() }, others)
    }

    /// Whether nothing is bounded except, perhaps, the regularity.
    pub(crate) fn is_regularity_alone(&self) -> bool {
        let Self { regularity: _, hilbert, series, almost_lex, double_saturations, contained, lacked, enclosing } =
            self;
        let has_monomials = !(contained.is_empty() && lacked.is_empty() && enclosing.is_empty());
        hilbert.is_empty() && series.is_none() && !almost_lex && double_saturations.is_empty() && !has_monomials
    }

    /// Whether an ideal of the family's kind meets all the conditions.
    pub(crate) fn admit(&self, candidate: &Base) -> Result<bool> {
        let ideal = candidate.ideal();
        for bound in self.hilbert.iter() {
            if !bound.interval.holds(&bound.value_for(candidate)?) {
                return Ok(false);
            }
        }
        if let Some(series) = &self.series
            && *series != ideal.hilbert_series()?
        {
            return Ok(false);
        }
        for wanted in &self.double_saturations {
            if *wanted != ideal.double_saturation()?.into() {
                return Ok(false);
            }
        }
        let is_inside = |generators: &Vec<Vec<u32>>| {
            ideal.exponents().all(|u| generators.iter().any(|generator| crate::exponents::divides(generator, u)))
        };
        let regularity = match candidate.setting() {
            setting if setting.is_of_points && !setting.rule.is_stable() && !ideal.is_unit() => {
                ideal.hilbert_series()?.regular_from() + 1
            }
            _ => ideal.top_degree(),
        };
        Ok(self.regularity.holds(&regularity.into())
            && (!self.almost_lex || ideal.is_almost_lex())
            && self.contained.iter().all(|monomial| ideal.holds(monomial))
            && !self.lacked.iter().any(|monomial| ideal.holds(monomial))
            && self.enclosing.iter().all(is_inside))
    }
}

/// The exponents in the search ring, with the last variable set to 1. It is `None` for a monomial of another ring.
fn saturated_monomial(monomial: &Monomial, setting: &Setting) -> Option<Vec<u32>> {
    let mut exponents = setting.lifted(monomial.exponents());
    *exponents.last_mut()? = 0;
    (*monomial.ring() == setting.ring).then_some(exponents)
}
