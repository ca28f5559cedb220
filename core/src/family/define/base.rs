//! The ideal that a search removes monomials from, and the setting that all such ideals of a family share.
//!
//! The search knows only saturated ideals. The ideals of a ring R that need not be saturated are the saturated ones of
//! R with one more variable, which no generator uses. That variable is *hidden* from whoever reads the family, and
//! each Hilbert function in R is the difference of the one that the search sees.

use std::sync::{Arc, OnceLock};

use super::kind::Rule;
use super::pommaret::Pommaret;
use crate::error::Result;
use crate::hilbert::Series;
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::{poll, reserve, reserve_in};

/// What does not change within a family, whatever conditions are added to it.
#[derive(Debug)]
pub(crate) struct Setting {
    pub(crate) rule: Rule,
    /// The ring of the members.
    pub(crate) ring: Ring,
    /// The ring in which they are saturated: `ring`, or that with the hidden variable.
    pub(crate) search_ring: Ring,
    /// Whether the members have any Hilbert polynomial, so that a block removes any number of monomials.
    pub(crate) is_free: bool,
    /// Whether the members are the ideals of finitely many points in the search ring, and so Artinian if that has a
    /// hidden variable. It is not set for a [search by charts](Self::is_by_charts).
    pub(crate) is_of_points: bool,
}

impl Setting {
    /// The number of hidden variables, which is 0 or 1.
    pub(crate) fn hidden(&self) -> usize {
        self.search_ring.width() - self.ring.width()
    }

    /// Whether the Borel order alone tells which removals are possible. Otherwise the search follows the more general
    /// [links](crate::family::columns) between the columns.
    pub(crate) fn is_borel(&self) -> bool {
        self.rule == Rule::StronglyStable && !self.is_free
    }

    /// Whether the members are all saturated monomial ideals. The [search by charts](crate::family::blocks::charts)
    /// finds those by itself, so their family has no blocks of columns, and no bounds but a Hilbert series.
    pub(crate) fn is_by_charts(&self) -> bool {
        self.rule == Rule::Monomial && self.hidden() == 0
    }

    /// Whether the regularity of a member is the top degree of its base, or one more than the degree of its last
    /// removal. For points, that is the first degree in which the Hilbert function stops growing.
    pub(crate) fn knows_regularity(&self) -> bool {
        self.rule.is_stable() || self.is_of_points
    }

    /// Whether the members are saturated and strongly stable.
    pub(crate) fn is_certified(&self) -> bool {
        self.rule == Rule::StronglyStable && self.hidden() == 0
    }

    /// The ideal of `ring`, which is one of the setting's two, with these minimal generators in their order.
    pub(crate) fn ideal(&self, ring: &Ring, rows: &[u32]) -> Result<Ideal> {
        if rows.len() > 1 << 16 {
            reserve(size_of_val(rows))?;
        }
        if self.rule == Rule::StronglyStable && ring.width() == self.search_ring.width() {
            Ok(Ideal::certified(ring, rows.into()))
        } else {
            Ok(Ideal::from_listed(ring, rows.into()))
        }
    }

    /// The exponents in the search ring of a monomial of the members' ring.
    pub(crate) fn lifted(&self, monomial: &[u32]) -> Vec<u32> {
        let mut lifted = monomial.to_vec();
        lifted.resize(self.search_ring.width(), 0);
        lifted
    }
}

/// The ideal that a search removes monomials from. It is saturated in the search ring, and of the family's kind, except
/// that the base of stable ideals need only be quasi-stable. Clones share it.
#[derive(Clone, Debug)]
pub(crate) struct Base(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    setting: Arc<Setting>,
    form: Form,
    pommaret: OnceLock<Pommaret>,
}

#[derive(Debug)]
enum Form {
    /// Its Hilbert function is read off its generators.
    StronglyStable(SaturatedIdeal),
    /// Its Hilbert series is worked out when it is first needed.
    Other(Ideal, OnceLock<Series>),
}

impl Base {
    pub(crate) fn new(ideal: Ideal, setting: &Arc<Setting>) -> Self {
        let form = match setting.rule {
            Rule::StronglyStable => Form::StronglyStable(SaturatedIdeal::assume(ideal)),
            Rule::Stable | Rule::QuasiStable | Rule::Pardue(_) | Rule::Monomial => Form::Other(ideal, OnceLock::new()),
        };
        Self(Arc::new(Shared { setting: setting.clone(), form, pommaret: OnceLock::new() }))
    }

    #[inline]
    pub(crate) fn setting(&self) -> &Arc<Setting> {
        &self.0.setting
    }

    #[inline]
    pub(crate) fn ideal(&self) -> &Ideal {
        match &self.0.form {
            Form::StronglyStable(ideal) => ideal,
            Form::Other(ideal, _) => ideal,
        }
    }

    pub(crate) fn strongly_stable(&self) -> Option<&SaturatedIdeal> {
        match &self.0.form {
            Form::StronglyStable(ideal) => Some(ideal),
            Form::Other(..) => None,
        }
    }

    /// The rule for removals from the columns of this raised variable. The upper levels find double saturations, and
    /// those of stable ideals are only quasi-stable.
    pub(crate) fn rule(&self, raised: usize) -> Rule {
        let is_upper_level = raised + 2 < self.ideal().ring().width();
        match self.setting().rule {
            Rule::Stable if is_upper_level => Rule::QuasiStable,
            rule => rule,
        }
    }

    /// Its Pommaret basis, if the removals with this raised variable go by the stable rule.
    pub(crate) fn pommaret(&self, raised: usize) -> Result<Option<&Pommaret>> {
        if self.rule(raised) == Rule::Stable && self.0.pommaret.get().is_none() {
            let basis = Pommaret::new(self.ideal())?;
            self.0.pommaret.get_or_init(|| basis);
        }
        Ok(self.0.pommaret.get())
    }

    /// Whether the two are clones of one base.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The highest degree of a generator. For a stable ideal this is the regularity.
    pub(crate) fn top_degree(&self) -> u64 {
        self.ideal().top_degree()
    }

    /// A degree, no lower than the top degree, from which on the Hilbert function is a polynomial. That also holds in
    /// the ring of the members, where the function is a difference and can settle one degree later.
    pub(crate) fn settled_degree(&self) -> Result<u64> {
        match &self.0.form {
            Form::Other(ideal, series) => {
                Ok((series_of(ideal, series)?.regular_from() + self.setting().hidden() as u64).max(self.top_degree()))
            }
            Form::StronglyStable(_) => Ok(self.top_degree()),
        }
    }

    /// The Hilbert function in one degree, after taking its difference this many times.
    pub(crate) fn hilbert_value(&self, degree: i64, differences: usize) -> Result<Int> {
        if degree < 0 {
            return Ok(Int::ZERO);
        }
        if let Some(fewer) = differences.checked_sub(1) {
            return Ok(&self.hilbert_value(degree, fewer)? - &self.hilbert_value(degree - 1, fewer)?);
        }
        match &self.0.form {
            Form::StronglyStable(ideal) => match ideal.small_hilbert_value(degree) {
                Some(value) => Ok(value.into()),
                None => ideal.hilbert_value(&degree.into()),
            },
            Form::Other(ideal, series) => {
                Ok(series_of(ideal, series)?.coefficient(&degree.into())?.to_integer().into())
            }
        }
    }

    /// The values of [`Self::hilbert_value`] in all degrees below `length`.
    pub(crate) fn hilbert_values(&self, length: usize, differences: usize) -> Result<Vec<Int>> {
        let mut values = match &self.0.form {
            Form::StronglyStable(ideal) => ideal.hilbert_values(length)?,
            Form::Other(ideal, series) => {
                let (mut coefficients, mut values) = (series_of(ideal, series)?.values(0)?, Vec::new());
                reserve_in(&mut values, length)?;
                values.resize_with(length, || coefficients.next_value());
                values
            }
        };
        for _ in 0..differences {
            poll()?;
            for degree in (1..length).rev() {
                values[degree] = &values[degree] - &values[degree - 1];
            }
        }
        Ok(values)
    }
}

fn series_of<'a>(ideal: &Ideal, known: &'a OnceLock<Series>) -> Result<&'a Series> {
    if let Some(series) = known.get() {
        return Ok(series);
    }
    let series = ideal.hilbert_series()?;
    Ok(known.get_or_init(|| series))
}
