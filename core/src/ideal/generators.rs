//! A monomial ideal as the list of its minimal generators.
//!
//! The generators are rows of exponents in one shared slice, which the code calls *flat*. Their order is fixed, so
//! two ideals of a ring are equal exactly when their slices are.

use std::cmp::Ordering;
use std::fmt;
use std::slice::ChunksExact;
use std::sync::Arc;

use crate::error::{Result, domain};
use crate::exponents::{self, degree, divides};
use crate::limits::Limit;
use crate::monomial::Monomial;
use crate::ring::Ring;
use crate::runtime::{poll, reserve, reserve_in};

/// A monomial ideal, held by its minimal generators: by ascending degree, then descending lex order.
#[derive(Clone, Debug)]
pub struct Ideal {
    ring: Ring,
    exponents: Arc<[u32]>,
    /// Known to be saturated and strongly stable, so that the check need not be made.
    pub(super) certified: bool,
}

impl Ideal {
    /// The ideal of `ring` that these monomials generate.
    pub fn new(ring: &Ring, monomials: &[Monomial]) -> Result<Self> {
        Self::generated(ring, &flatten(ring, monomials)?)
    }

    /// The same, for monomials given as one exponent vector after another.
    pub fn from_exponents(ring: &Ring, exponents: &[u32]) -> Result<Self> {
        if !exponents.len().is_multiple_of(ring.width()) {
            return domain(format!("a monomial of {ring} has {} exponents", ring.width()));
        }
        Limit::Exponent.check(exponents.iter().copied().max().unwrap_or(0))?;
        Self::generated(ring, exponents)
    }

    /// The zero ideal.
    pub fn zero(ring: &Ring) -> Self {
        Self::certified(ring, [].into())
    }

    /// The whole ring.
    pub fn unit(ring: &Ring) -> Self {
        Self::certified(ring, vec![0; ring.width()].into())
    }

    /// From the minimal generators, in order, of a saturated strongly stable ideal.
    pub(crate) fn certified(ring: &Ring, exponents: Arc<[u32]>) -> Self {
        Self { ring: ring.clone(), exponents, certified: true }
    }

    /// From minimal generators that are in order.
    pub(crate) fn from_listed(ring: &Ring, exponents: Arc<[u32]>) -> Self {
        Self { ring: ring.clone(), exponents, certified: false }
    }

    /// From minimal generators in any order.
    pub(crate) fn from_minimal(ring: &Ring, flat: &[u32]) -> Result<Self> {
        let rows = sorted_rows(flat, ring.width())?;
        Ok(Self::from_listed(ring, rows.iter().flat_map(|(_, u)| *u).copied().collect()))
    }

    /// From any generators, one exponent vector after another.
    pub(crate) fn generated(ring: &Ring, flat: &[u32]) -> Result<Self> {
        let rows = sorted_rows(flat, ring.width())?;
        let mut kept: Vec<(u64, &[u32])> = Vec::new();
        for same_degree in rows.chunk_by(|a, b| a.0 == b.0) {
            let lower = kept.len();
            for &(_, u) in same_degree {
                poll()?;
                let mask = support(u);
                if !kept[..lower].iter().any(|(needs, g)| needs & !mask == 0 && divides(g, u)) {
                    kept.push((mask, u));
                }
            }
        }
        let mut listed = Vec::with_capacity(kept.len() * ring.width());
        kept.iter().for_each(|(_, u)| listed.extend_from_slice(u));
        Ok(Self::from_listed(ring, listed.into()))
    }

    /// The ring it belongs to.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The exponent vectors of the minimal generators.
    pub fn exponents(&self) -> ChunksExact<'_, u32> {
        self.exponents.chunks_exact(self.ring.width())
    }

    /// The minimal generators.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = Monomial> {
        self.exponents().map(|u| Monomial::of(&self.ring, u))
    }

    /// Whether it has no generators.
    pub fn is_zero(&self) -> bool {
        self.exponents.is_empty()
    }

    /// Whether it is the whole ring.
    pub fn is_unit(&self) -> bool {
        self.exponents().next().is_some_and(|u| degree(u) == 0)
    }

    /// Whether the monomial lies in the ideal.
    pub fn contains(&self, monomial: &Monomial) -> Result<bool> {
        self.ring.require_same(monomial.ring())?;
        Ok(self.holds(monomial.exponents()))
    }

    pub(crate) fn holds(&self, u: &[u32]) -> bool {
        self.exponents().any(|g| divides(g, u))
    }

    pub(crate) fn flat(&self) -> &[u32] {
        &self.exponents
    }

    /// The number of generators that are powers of one variable.
    pub(super) fn pure_powers(&self) -> usize {
        self.exponents().filter(|u| u.iter().filter(|&&e| e > 0).count() == 1).count()
    }

    /// Whether some variable divides no generator. The irrelevant ideal is then not an associated prime.
    pub(super) fn lacks_a_variable(&self) -> bool {
        (0..self.ring.width()).rev().any(|i| self.exponents().all(|u| u[i] == 0))
    }

    pub(crate) fn top_degree(&self) -> u64 {
        self.exponents().next_back().map_or(0, degree)
    }

    /// Appends the printed form, as `Display` gives it but faster.
    pub fn write_to(&self, out: &mut String) {
        out.push_str(if self.is_zero() { "ideal(0" } else { "ideal(" });
        exponents::write_all(&self.exponents, &self.ring, out);
        out.push(')');
    }
}

pub(super) fn flatten(ring: &Ring, monomials: &[Monomial]) -> Result<Vec<u32>> {
    let mut flat = Vec::new();
    reserve_in(&mut flat, monomials.len() * ring.width())?;
    for monomial in monomials {
        ring.require_same(monomial.ring())?;
        flat.extend(monomial.exponents());
    }
    Ok(flat)
}

/// The distinct monomials with their degrees, in the order of generators.
fn sorted_rows(flat: &[u32], width: usize) -> Result<Vec<(u64, &[u32])>> {
    reserve(size_of_val(flat) * 2 + flat.len() / width * 48)?;
    let mut rows: Vec<_> = flat.chunks_exact(width).map(|u| (degree(u), u)).collect();
    rows.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(a.1)));
    rows.dedup();
    Ok(rows)
}

/// The variables of `u`, folded into a word: a divisor's bits are among them.
pub(super) fn support(u: &[u32]) -> u64 {
    u.iter().enumerate().fold(0, |mask, (i, &e)| mask | u64::from(e > 0) << (i % 64))
}

impl PartialEq for Ideal {
    fn eq(&self, other: &Self) -> bool {
        self.exponents == other.exponents && self.ring == other.ring
    }
}

impl Eq for Ideal {}

/// Ideals of one ring sort by their lists of generators.
impl Ord for Ideal {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.ring != other.ring {
            return self.ring.variables().cmp(other.ring.variables());
        }
        let differing = self.exponents().zip(other.exponents()).find(|(u, v)| u != v);
        differing.map_or_else(|| self.flat().len().cmp(&other.flat().len()), |(u, v)| exponents::listing_order(u, v))
    }
}

impl PartialOrd for Ideal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Ideal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_to(&mut text);
        out.write_str(&text)
    }
}
