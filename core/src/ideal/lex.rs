//! The lexsegment ideals of a Hilbert polynomial and of a Hilbert series.
//!
//! For a polynomial, the generators follow from its Macaulay coefficients. For a series, each degree needs as many new
//! generators as its value falls short of Macaulay's bound, and they are the next monomials in lex order.

use num_bigint::BigInt;
use num_traits::One;

use super::expansion::SaturatedIdeal;
use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{checked, lex_step};
use crate::hilbert::{HilbertPolynomial, Series, macaulay_bound};
use crate::limits::Limit;
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::{poll, reserve_in};

impl HilbertPolynomial {
    /// Whether it is the Hilbert polynomial of the ring itself.
    pub(crate) fn fills(&self, ring: &Ring) -> bool {
        self.macaulay().len() == ring.width() && self.gotzmann_number().is_one()
    }

    /// The lexicographic ideal: the one saturated lexsegment ideal with this Hilbert polynomial.
    pub fn lex_ideal(&self, ring: &Ring) -> Result<SaturatedIdeal> {
        if self.fills(ring) {
            return Ok(SaturatedIdeal::assume(Ideal::zero(ring)));
        }
        if self.macaulay().len() >= ring.width() {
            return domain(format!("no ideal of the ring {ring} has the Hilbert polynomial {}", self.polynomial()));
        }
        lex_ideal(&self.lex_exponents(), ring)
    }

    /// The double saturation of the lexicographic ideal, in a ring that has one.
    pub(crate) fn lex_double_saturation(&self, ring: &Ring) -> Result<SaturatedIdeal> {
        let mut exponents = self.lex_exponents();
        exponents.iter_mut().take(1).for_each(|a| *a = BigInt::ZERO);
        lex_ideal(&exponents, ring)
    }
}

/// The lex-last generator is the product of x(n-1-i)^ai.
fn lex_ideal(exponents: &[BigInt], ring: &Ring) -> Result<SaturatedIdeal> {
    let n = ring.width() - 1;
    let (mut u, mut flat) = (vec![0; n + 1], Vec::new());
    for variable in 0..n {
        let a = exponents.get(n - 1 - variable).map_or(Ok(0), checked)?;
        u[variable] = a + 1;
        flat.extend(&u);
        u[variable] = a;
    }
    flat.extend(&u);
    let ideal = Ideal::generated(ring, &flat)?;
    Limit::Exponent.check(ideal.flat().iter().copied().max().unwrap_or(0))?;
    Ok(SaturatedIdeal::assume(ideal))
}

impl Series {
    /// The lexsegment ideal with this Hilbert series. It need not be saturated.
    pub fn lex_ideal(&self, ring: &Ring) -> Result<Ideal> {
        self.segment_ideal(ring, 0)
    }

    /// The almost lexsegment ideal with this Hilbert series.
    pub fn almost_lex_ideal(&self, ring: &Ring) -> Result<SaturatedIdeal> {
        self.segment_ideal(ring, 1).map(SaturatedIdeal::assume)
    }

    /// The lexsegment ideal in all but the last `dropped` variables, which are then nonzero divisors.
    fn segment_ideal(&self, ring: &Ring, dropped: usize) -> Result<Ideal> {
        let p = self.require_hilbert()?;
        let width = ring.width() - dropped;
        let kind = if dropped == 0 { "ideal" } else { "saturated ideal" };
        let (mut values, mut previous) = (self.values(dropped)?, Int::ZERO);
        let (mut last, mut flat): (Option<Vec<u32>>, _) = (None, Vec::new());
        for degree in 0..=Limit::Expansions.check(self.settled_degree(&p, dropped))?.max(1) {
            poll()?;
            let room = match degree {
                0 => Int::ONE,
                1 => &previous * &Int::from(width),
                _ => macaulay_bound(&previous.to_big(), &(degree - 1).into())?.into(),
            };
            previous = values.next_value();
            if previous.is_negative() || previous > room {
                return domain(format!("no {kind} of the ring {ring} has the Hilbert series {self}"));
            }
            if let Some(u) = &mut last {
                u[width.max(1) - 1] += 1;
            }
            let new = (&room - &previous).clamped(0, isize::MAX as i64) as usize;
            reserve_in(&mut flat, new.saturating_mul(ring.width()))?;
            for _ in 0..new {
                match &mut last {
                    Some(u) => drop(lex_step(&mut u[..width])),
                    None => last.insert(vec![0; ring.width()])[0] = degree as u32,
                }
                flat.extend(last.iter().flatten());
            }
        }
        Ideal::from_minimal(ring, &flat)
    }
}
