//! The polynomials of a result: its equations, and the generators of its family.

use std::cmp::{Ordering, Reverse};
use std::sync::Arc;

use num_bigint::BigInt;

use super::sum::{Adder, Sum};
use crate::error::{Result, domain};
use crate::monomial::Monomial;
use crate::number::Int;
use crate::ring::Ring;

/// A nonzero polynomial in numbered parameters and in the variables of a ring, over that ring's prime field. It has no
/// arithmetic. Equality and order look at its terms and at the names of the variables.
#[derive(Clone, Debug)]
pub struct Parametric(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    ring: Ring,
    parameters: usize,
    /// Distinct monomials with their sorted, nonzero coefficients. Those whose coefficient has a constant term come
    /// first, so that a generator leads its tail. Otherwise they descend in lex order.
    parts: Vec<(Monomial, Arc<Sum>)>,
}

/// One term of a [`Parametric`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    coefficient: &'a Int,
    factors: &'a [u32],
    monomial: &'a Monomial,
}

impl<'a> Term<'a> {
    /// The coefficient, which is not zero. Modulo a prime it is the residue nearest to zero.
    pub fn coefficient(&self) -> BigInt {
        self.coefficient.to_big()
    }

    /// The indices of its parameters, ascending and with repeats: `[0, 0, 3]` for c0^2 c3.
    pub fn factors(&self) -> &'a [u32] {
        self.factors
    }

    /// One exponent for each variable of the ring.
    pub fn exponents(&self) -> &'a [u32] {
        self.monomial.exponents()
    }
}

/// What stands before the index in the name of a parameter: `c`, repeated until no variable has such a name.
pub fn parameter_stem(ring: &Ring) -> String {
    let is_index = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    let mut stem = "c".to_owned();
    while ring.variables().iter().any(|name| name.strip_prefix(&stem).is_some_and(is_index)) {
        stem.push('c');
    }
    stem
}

impl Parametric {
    /// The sum of these terms, each a coefficient, factors and exponents as a [`Term`] gives them.
    pub fn new(ring: &Ring, parameters: usize, mut terms: Vec<(BigInt, Vec<u32>, Vec<u32>)>) -> Result<Self> {
        let (mut adder, mut parts, one) = (Adder::new(ring.characteristic()), Vec::new(), Sum::one());
        terms.sort_by(|a, b| b.2.cmp(&a.2));
        for alike in terms.chunk_by_mut(|a, b| a.2 == b.2) {
            for (coefficient, factors, _) in &mut *alike {
                factors.sort_unstable();
                if let Some(last) = factors.last().filter(|&&last| last as usize >= parameters || last == u32::MAX) {
                    return domain(format!(
                        "there are {parameters} parameters, and a term has the one at index {last}"
                    ));
                }
                adder.add_multiple(&Int::from(&*coefficient), factors, &one)?;
            }
            let (monomial, sum) = (Monomial::new(ring, &alike[0].2)?, adder.take()?.sorted(|factor| factor)?);
            parts.extend((!sum.is_zero()).then(|| (monomial, Arc::new(sum))));
        }
        if parts.is_empty() {
            return domain("a polynomial in parameters cannot be zero");
        }
        parts.sort_by_key(|(_, sum)| Reverse(sum.terms().next().is_some_and(|(_, factors)| factors.is_empty())));
        Ok(Self::of_parts(ring, parameters, parts))
    }

    pub(super) fn of_parts(ring: &Ring, parameters: usize, parts: Vec<(Monomial, Arc<Sum>)>) -> Self {
        Self(Arc::new(Parts { ring: ring.clone(), parameters, parts }))
    }

    /// The ring of the variables, whose field gives the coefficients.
    pub fn ring(&self) -> &Ring {
        &self.0.ring
    }

    /// The number of parameters of the scheme that it comes from, whether or not they occur in it.
    pub fn parameter_count(&self) -> usize {
        self.0.parameters
    }

    /// The [`parameter_stem`] of its ring.
    pub fn stem(&self) -> String {
        parameter_stem(self.ring())
    }

    /// The degree in the variables if any occurs, as in a generator of a family, and otherwise in the parameters.
    pub fn degree(&self) -> u64 {
        let in_variables = self.0.parts.iter().map(|(monomial, _)| monomial.degree()).max();
        in_variables.filter(|&degree| degree > 0).unwrap_or_else(|| self.0.parts[0].1.degree() as u64)
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.0.parts.iter().map(|(_, sum)| sum.len()).sum()
    }

    /// The terms as they print. Those with the same exponents come together, by ascending degree in the parameters.
    pub fn terms(&self) -> impl Iterator<Item = Term<'_>> {
        self.0.parts.iter().flat_map(|(monomial, sum)| {
            sum.terms().map(move |(coefficient, factors)| Term { coefficient, factors, monomial })
        })
    }

    fn keys(&self) -> impl Iterator<Item = (u64, &[u32], &Sum)> {
        self.0.parts.iter().map(|(monomial, sum)| (monomial.degree(), monomial.exponents(), &**sum))
    }
}

impl Ord for Parametric {
    fn cmp(&self, other: &Self) -> Ordering {
        self.keys().cmp(other.keys()).then_with(|| self.ring().variables().cmp(other.ring().variables()))
    }
}

impl PartialOrd for Parametric {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Parametric {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Parametric {}
