//! The classes that a monomial ideal may belong to, and the errors that name a witness when it does not.
//!
//! A *shift* of a monomial trades a factor xj for an earlier variable xi. Each class from lexsegment to quasi-stable
//! is closed under certain shifts, and in each case it is enough to shift the generators.

use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{degree, divides, lex_step, max_index, text};
use crate::ring::Ring;
use crate::runtime::poll;

/// The generators in descending lex order, for membership in a stable ideal by binary search.
///
/// Write monomials as sorted words in the variables. Each element of a stable ideal has exactly one
/// generator as a prefix (Eliahou and Kervaire), and no generator lies between the two in lex order.
pub(crate) struct Prefixes<'a>(Vec<&'a [u32]>);

impl<'a> Prefixes<'a> {
    pub(crate) fn new(ideal: &'a Ideal) -> Self {
        let mut generators: Vec<_> = ideal.exponents().collect();
        generators.sort_unstable_by(|u, v| v.cmp(u));
        Self(generators)
    }

    pub(crate) fn generators(&self) -> &[&'a [u32]] {
        &self.0
    }

    /// Exact for a stable ideal. For any other, it may miss an element.
    pub(crate) fn hold(&self, u: &[u32]) -> bool {
        self.0.get(self.0.partition_point(|g| *g > u)).is_some_and(|g| divides(g, u))
    }
}

/// A monomial that an ideal has, and one that it should therefore have and lacks.
type Witness = (Vec<u32>, Vec<u32>);

impl Ideal {
    /// Whether u * xi / x(max u) is in the ideal for each generator u and i < max u.
    pub fn is_stable(&self) -> Result<bool> {
        Ok(self.missing_shift(false)?.is_none())
    }

    /// Whether u * xi / xj is in the ideal for each generator u, xj dividing u and i < j.
    pub fn is_strongly_stable(&self) -> Result<bool> {
        Ok(self.missing_shift(true)?.is_none())
    }

    /// Whether I : xj^infinity = I : (x0, ..., xj)^infinity for every j.
    pub fn is_quasi_stable(&self) -> Result<bool> {
        if self.is_artinian() || self.is_stable()? {
            return Ok(true);
        }
        // The condition says that each I : xj^infinity lies in the one before it.
        for u in self.exponents() {
            let mut v = u.to_vec();
            for j in (1..u.len()).filter(|&j| u[j] > 0) {
                poll()?;
                (v[j - 1], v[j]) = (u32::MAX, 0);
                if !self.holds(&v) {
                    return Ok(false);
                }
                (v[j - 1], v[j]) = (u[j - 1], u[j]);
            }
        }
        Ok(true)
    }

    /// Whether the Borel group fixes the ideal, in the characteristic of its ring. In characteristic 0 this is to be
    /// strongly stable.
    pub fn is_borel_fixed(&self) -> Result<bool> {
        let p = self.ring().characteristic();
        if self.is_strongly_stable()? {
            return Ok(true);
        } else if p < 2 {
            return Ok(false);
        }
        // Pardue's shifts are all made of these: from xj to x(j-1), by a power of p whose digit in the exponent of xj
        // is not zero.
        for u in self.exponents() {
            let mut v = u.to_vec();
            for j in 1..u.len() {
                let exponent = u64::from(u[j]);
                let powers = std::iter::successors(Some(1), |s| Some(s * p)).take_while(|&s| s <= exponent);
                for s in powers.filter(|s| !(exponent / s).is_multiple_of(p)) {
                    poll()?;
                    (v[j - 1], v[j]) = (u[j - 1] + s as u32, u[j] - s as u32);
                    if !self.holds(&v) {
                        return Ok(false);
                    }
                }
                (v[j - 1], v[j]) = (u[j - 1], u[j]);
            }
        }
        Ok(true)
    }

    /// Whether R/I has finite length: the ideal holds a power of every variable. The unit ideal does.
    pub fn is_artinian(&self) -> bool {
        self.is_unit() || self.pure_powers() == self.ring().width()
    }

    /// Whether no generator is divisible by a square.
    pub fn is_squarefree(&self) -> bool {
        self.flat().iter().all(|&e| e <= 1)
    }

    /// Whether each graded piece is spanned by the first monomials in lex order.
    pub fn is_lex(&self) -> bool {
        self.missing_in_segment(self.ring().width()).is_none()
    }

    /// Whether it is saturated, and lexsegment in all variables but the last.
    pub fn is_almost_lex(&self) -> bool {
        self.with_last_variable().is_none() && self.missing_in_segment(self.ring().width() - 1).is_none()
    }

    pub(super) fn require_stable(&self) -> Result<()> {
        self.require_shifts("stable", false)
    }

    pub(crate) fn require_strongly_stable(&self) -> Result<()> {
        self.require_shifts("strongly stable", true)
    }

    pub(super) fn require_almost_lex(&self) -> Result<()> {
        match self.missing_in_segment(self.ring().width() - 1) {
            Some(witness) => domain(self.refusal("almost lexsegment", &witness)),
            None => Ok(()),
        }
    }

    /// Some authors take the last variable as the largest, so the error tells when that order would do.
    fn require_shifts(&self, class: &str, strongly: bool) -> Result<()> {
        let Some(witness) = self.missing_shift(strongly)? else { return Ok(()) };
        let refusal = self.refusal(class, &witness);
        let reversed = self.with_variables_reversed()?;
        if reversed.missing_shift(strongly)?.is_some() {
            return domain(refusal);
        }
        let ring = reversed.ring();
        domain(format!("{refusal}; it is {class} in the opposite order of the variables, so write the ring as {ring}"))
    }

    fn refusal(&self, class: &str, (has, lacks): &Witness) -> String {
        format!("not {class}: contains {} but not {}", text(has, self.ring()), text(lacks, self.ring()))
    }

    /// The same ideal in the ring that lists the variables from the last to the first.
    fn with_variables_reversed(&self) -> Result<Self> {
        let ring = Ring::new(self.ring().field(), self.ring().variables().iter().rev().cloned().collect())?;
        let flat: Vec<u32> = self.flat().iter().rev().copied().collect();
        Self::from_minimal(&ring, &flat)
    }

    pub(super) fn with_last_variable(&self) -> Option<&[u32]> {
        self.exponents().find(|u| u[u.len() - 1] > 0)
    }

    fn missing_shift(&self, strongly: bool) -> Result<Option<Witness>> {
        if self.certified {
            return Ok(None);
        }
        let (prefixes, mut v) = (Prefixes::new(self), vec![0; self.ring().width()]);
        for u in self.exponents() {
            poll()?;
            let last = max_index(u);
            v.copy_from_slice(u);
            for to in 0..last {
                let from = if strongly { to + 1 } else { last };
                if u[from] > 0 {
                    (v[from], v[to]) = (u[from] - 1, u[to] + 1);
                    if !prefixes.hold(&v) && !self.holds(&v) {
                        return Ok(Some((u.to_vec(), v)));
                    }
                    (v[from], v[to]) = (u[from], u[to]);
                }
            }
        }
        Ok(None)
    }

    /// In a lexsegment ideal of the first `width` variables, each generator is the lex successor of
    /// the one before, once that is raised to its degree by the last variable.
    fn missing_in_segment(&self, width: usize) -> Option<Witness> {
        let mut previous: Option<&[u32]> = None;
        for u in self.exponents().filter(|_| width > 0) {
            let mut expected = previous.map_or_else(|| vec![0; u.len()], <[u32]>::to_vec);
            let rise = u32::try_from(degree(u) - degree(&expected)).unwrap_or(u32::MAX).min(u32::MAX / 2);
            expected[if previous.is_some() { width - 1 } else { 0 }] += rise;
            if previous.is_some() {
                lex_step(&mut expected[..width]);
            }
            if expected != u {
                return Some((u.to_vec(), expected));
            }
            previous = Some(u);
        }
        None
    }
}
