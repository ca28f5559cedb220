//! A family as a set: how one is made and narrowed, what it contains, and how it is gone through.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use crate::error::{Result, domain};
use crate::family::define::base::Setting;
use crate::family::define::bounds::{Condition, lifted_series};
use crate::family::define::definition::Definition;
use crate::family::define::kind::Stability;
use crate::family::method::portion::{Contents, Portion, Portions};
use crate::family::method::scan::Scan;
use crate::family::read::measure::Measure;
use crate::family::read::member::Member;
use crate::hilbert::{HilbertPolynomial, Series};
use crate::ideal::{Ideal, SaturatedIdeal};
use crate::limits::Limit;
use crate::number::Int;
use crate::ring::Ring;

/// A set of monomial ideals, in an order that depends on nothing but the set's definition. They are saturated and
/// strongly stable, unless the constructor says otherwise.
///
/// Making one costs nothing.
#[derive(Clone, Debug)]
pub struct Family {
    /// What every member satisfies. After `slice`, `best` or `select`, the family holds only some of those ideals.
    definition: Arc<Definition>,
    /// The Hilbert polynomial in the ring of the members.
    polynomial: HilbertPolynomial,
    contents: Contents,
    /// The ranks that it keeps of `contents`, unless it keeps all.
    ranks: Option<Range<Int>>,
    /// The number of ideals, once the family or a clone of it has been counted.
    pub(super) count: Arc<OnceLock<BigInt>>,
}

impl Family {
    /// The ideals I of `ring` such that R/I has the Hilbert polynomial `p`.
    pub fn with_polynomial(p: &HilbertPolynomial, ring: &Ring) -> Self {
        Self::saturated(p, ring, Stability::StronglyStable)
    }

    /// The ideals I of `ring` such that R/I has this Hilbert series. It must be that of some algebra.
    pub fn with_series(series: &Series, ring: &Ring) -> Result<Self> {
        Self::saturated_with_series(series, ring, Stability::StronglyStable)
    }

    /// The saturated ideals I of this kind such that R/I has the Hilbert polynomial `p`.
    pub fn saturated(p: &HilbertPolynomial, ring: &Ring, kind: Stability) -> Self {
        Self::defined(Definition::new(p.clone(), ring, ring.clone(), kind), p.clone())
    }

    /// The saturated ideals I of this kind such that R/I has this Hilbert series. It must be that of some algebra.
    pub fn saturated_with_series(series: &Series, ring: &Ring, kind: Stability) -> Result<Self> {
        let p = series.require_hilbert()?;
        let mut definition = Definition::new(p.clone(), ring, ring.clone(), kind);
        definition.bounds.series = Some(series.clone());
        Ok(Self::defined(definition, p))
    }

    /// All ideals I of this kind, saturated or not, such that R/I has this Hilbert series. It must be that of some
    /// algebra.
    pub fn all_with_series(series: &Series, ring: &Ring, kind: Stability) -> Result<Self> {
        let (p, lifted) = (series.require_hilbert()?, lifted_series(series, 1)?);
        let mut definition = Definition::new(lifted.require_hilbert()?, ring, with_hidden_variable(ring)?, kind);
        definition.bounds.series = Some(lifted);
        Ok(Self::defined(definition, p))
    }

    /// The ideals I of this kind such that R/I has the dimension `colength` as a vector space.
    pub fn artinian(colength: &BigInt, ring: &Ring, kind: Stability) -> Result<Self> {
        let zero = HilbertPolynomial::from_macaulay(&[])?;
        let points = match colength.sign() {
            num_bigint::Sign::Minus => return domain(format!("a colength is at least 0, not {colength}")),
            num_bigint::Sign::NoSign => zero.clone(),
            num_bigint::Sign::Plus => HilbertPolynomial::from_macaulay(std::slice::from_ref(colength))?,
        };
        Ok(Self::defined(Definition::new(points, ring, with_hidden_variable(ring)?, kind), zero))
    }

    /// The nonzero saturated strongly stable ideals whose regularity is at most `highest`, whatever their Hilbert
    /// polynomials. The unit ideal, of regularity 0, is one of them.
    pub fn up_to_regularity(highest: i64, ring: &Ring) -> Result<Self> {
        Limit::Expansions.check(highest.max(0))?;
        Ok(Self::defined(Definition::free(highest, ring), HilbertPolynomial::from_macaulay(&[])?))
    }

    pub(super) fn defined(definition: Definition, polynomial: HilbertPolynomial) -> Self {
        let definition = Arc::new(definition);
        let contents = Contents::Defined(definition.clone());
        Self { definition, polynomial, contents, ranks: None, count: Arc::default() }
    }

    /// The part of this family that these portions hold.
    pub(super) fn of_portions(&self, portions: Arc<[Portion]>) -> Self {
        Self { contents: Contents::Listed(portions), ranks: None, count: Arc::default(), ..self.clone() }
    }

    /// The definition, unless the family holds only some of the ideals that satisfy it.
    pub(super) fn definition(&self) -> Option<&Definition> {
        match &self.contents {
            Contents::Defined(definition) if self.ranks.is_none() => Some(definition),
            Contents::Defined(_) | Contents::Listed(_) => None,
        }
    }

    pub(super) fn setting(&self) -> &Setting {
        &self.definition.setting
    }

    /// The ring of its ideals.
    pub fn ring(&self) -> &Ring {
        &self.setting().ring
    }

    /// The Hilbert polynomial of their quotients. For [`Family::up_to_regularity`], whose ideals share none, it is 0.
    pub fn polynomial(&self) -> &HilbertPolynomial {
        &self.polynomial
    }

    /// Whether the family can be tallied and optimised by this measure. The regularity and the Betti numbers come from
    /// the formulas of Eliahou and Kervaire, which hold only for stable ideals. For Artinian ideals and for quasi-stable
    /// ideals of points, the Hilbert function gives the regularity. The saturated ideals of the kind
    /// [`Stability::Monomial`] support no measure.
    pub fn supports(&self, measure: Measure) -> bool {
        match measure {
            Measure::HilbertFunction(_) | Measure::HilbertDifference(_) => !self.setting().is_by_charts(),
            Measure::Regularity => self.setting().knows_regularity(),
            _ => self.setting().rule.is_stable(),
        }
    }

    /// Whether all its ideals are saturated and strongly stable, and share a Hilbert polynomial.
    pub fn is_saturated_strongly_stable(&self) -> bool {
        self.setting().is_certified() && !self.setting().is_free
    }

    /// Whether it is bounded to almost lexsegment ideals, whose tallies take polynomial time.
    pub fn is_almost_lex(&self) -> bool {
        self.definition.bounds.almost_lex
    }

    /// Whether the zero ideal or the unit ideal can be among its ideals.
    pub fn may_hold_improper(&self) -> bool {
        let is_improper = |p: &HilbertPolynomial| p.macaulay().is_empty() || p.fills(&self.setting().search_ring);
        self.definition.polynomial.as_ref().is_none_or(is_improper)
    }

    /// An ideal of the ring with the Hilbert polynomial, the dimension and the degree that all members share. It need
    /// not be a member. It is `None` if they share none, or if no such ideal is within the limits.
    pub fn representative(&self) -> Option<Ideal> {
        let lex = self.definition.polynomial.as_ref()?.lex_ideal(&self.setting().search_ring).ok()?;
        if self.setting().hidden() == 0 { Some(lex.into()) } else { lex.restricted_to(self.ring()).ok() }
    }

    /// The ideals that also meet `condition`. It is `None` if the search cannot enforce that exactly:
    /// - for a family that came from `slice`, `best` or `select`;
    /// - for the saturated ideals of the kind [`Stability::Monomial`];
    /// - for a monomial or an enclosing ideal of another ring, and a series that cannot be checked within the limits;
    /// - for the regularity, where that is not [supported](Family::supports);
    /// - for `AlmostLex` and `DoubleSaturation`, unless [`Family::is_saturated_strongly_stable`] holds;
    /// - for `HilbertDifference` where the ideals need not be saturated, and `HilbertSeries` where they share no
    ///   Hilbert polynomial.
    pub fn restricted(&self, condition: Condition) -> Option<Self> {
        Some(Self::defined(self.definition()?.restricted(condition)?, self.polynomial.clone()))
    }

    /// Whether the ideal belongs. Nothing is listed, unless the family came from `slice`, `best` or `select`.
    pub fn contains(&self, ideal: &Ideal) -> Result<bool> {
        self.ring().require_same(ideal.ring())?;
        let is_defined_member = self.definition.contains(ideal)?;
        if !is_defined_member || self.definition().is_some() {
            return Ok(is_defined_member);
        }
        for other in self.monomial_ideals() {
            if other? == *ideal {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The ideals whose ranks, from 0, lie in `ranks`. Unless that is empty, the family is counted.
    pub fn slice(&self, ranks: Range<BigInt>) -> Result<Self> {
        let count = if ranks.is_empty() { BigInt::ZERO } else { self.count()? };
        let [start, end] = [ranks.start, ranks.end].map(|rank| rank.clamp(BigInt::ZERO, count.clone()));
        let offset = |rank: &BigInt| &Int::from(rank) + self.ranks.as_ref().map_or(&Int::ZERO, |kept| &kept.start);
        let ranks = Some(offset(&start)..offset(&end));
        Ok(Self { ranks, count: Arc::new((end - start).into()), ..self.clone() })
    }

    /// Its portions, in order.
    pub(super) fn portions(&self) -> Portions {
        match &self.ranks {
            Some(ranks) => Portions::Between(Box::new(self.contents.portions()), ranks.clone()),
            None => self.contents.portions(),
        }
    }

    /// A position at the first ideal.
    pub fn scan(&self) -> Scan {
        let skip = self.ranks.as_ref().map_or(Int::ZERO, |kept| kept.start.clone());
        Scan::new(self.contents.portions(), skip, self.ranks.as_ref().map(|kept| &kept.end - &kept.start))
    }

    /// The ideals, one by one. The iterator ends after an error, and gives one for an ideal that is not saturated and
    /// strongly stable.
    pub fn ideals(&self) -> impl Iterator<Item = Result<SaturatedIdeal>> + Send + use<> {
        listed(self.scan(), |member| member.ideal())
    }

    /// The ideals of a family of any kind, one by one. The iterator ends after an error.
    pub fn monomial_ideals(&self) -> impl Iterator<Item = Result<Ideal>> + Send + use<> {
        listed(self.scan(), |member| member.to_ideal())
    }
}

/// What `read` makes of each member, in batches that start small so that the first comes at once.
fn listed<T: Send>(scan: Scan, read: fn(&mut Member) -> Result<T>) -> impl Iterator<Item = Result<T>> + Send {
    let (mut scan, mut size) = (Some(scan), 1);
    let batches = std::iter::from_fn(move || {
        let mut batch = Vec::new();
        let visited = scan.as_mut()?.next_run(size).transpose()?.and_then(|run| {
            run.visit(|member| read(member).map(|ideal| batch.push(Ok(ideal))).map(ControlFlow::Continue))
        });
        size = (size * 2).min(256);
        if let Err(error) = visited {
            batch.push(Err(error));
            scan = None;
        }
        Some(batch)
    });
    batches.flatten()
}

/// The ring with one more variable, over the same field. Its variables' names are never shown.
fn with_hidden_variable(ring: &Ring) -> Result<Ring> {
    Ring::new(ring.field(), (0..=ring.width()).map(|index| format!("x{index}")).collect())
}

impl Series {
    /// Whether some ideal of `ring` has this Hilbert series, but no saturated one.
    pub fn has_only_unsaturated_ideals(&self, ring: &Ring) -> Result<bool> {
        let p = self.require_hilbert()?;
        let variables = self.coefficient(&1.into())?.to_integer();
        // The series of a saturated ideal is one whose difference is a Hilbert series, in one variable fewer.
        Ok(variables <= ring.width().into() && self.first_objection(&p, 1)?.is_some())
    }
}
