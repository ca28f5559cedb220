//! Whether an ideal is stable, strongly stable or lexsegment, with a witness when it is not.

use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{degree, divides, lex_step, max_index, text};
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
type Witness = Option<(Vec<u32>, Vec<u32>)>;

impl Ideal {
    /// Whether u * xi / x(max u) is in the ideal for each generator u and i < max u.
    pub fn is_stable(&self) -> Result<bool> {
        Ok(self.missing_shift(false)?.is_none())
    }

    /// Whether u * xi / xj is in the ideal for each generator u, xj dividing u and i < j.
    pub fn is_strongly_stable(&self) -> Result<bool> {
        Ok(self.missing_shift(true)?.is_none())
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
        self.refuse("stable", self.missing_shift(false)?)
    }

    pub(crate) fn require_strongly_stable(&self) -> Result<()> {
        self.refuse("strongly stable", self.missing_shift(true)?)
    }

    pub(super) fn require_almost_lex(&self) -> Result<()> {
        self.refuse("almost lexsegment", self.missing_in_segment(self.ring().width() - 1))
    }

    fn refuse(&self, class: &str, witness: Witness) -> Result<()> {
        let Some((has, lacks)) = witness else { return Ok(()) };
        domain(format!("not {class}: contains {} but not {}", text(&has, self.ring()), text(&lacks, self.ring())))
    }

    pub(super) fn with_last_variable(&self) -> Option<&[u32]> {
        self.exponents().find(|u| u[u.len() - 1] > 0)
    }

    fn missing_shift(&self, strongly: bool) -> Result<Witness> {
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
    fn missing_in_segment(&self, width: usize) -> Witness {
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
