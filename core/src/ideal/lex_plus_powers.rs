//! The ideal with a given Hilbert function that is the sum of a lexsegment ideal and of powers of the variables.
//!
//! Call a monomial *allowed* if none of the powers divides it. In each degree, the monomials outside the ideal are the
//! lex-least allowed ones. So an allowed monomial is known by its rank from that end, and only generators are ever
//! written down. By the theorem of Clements and Lindström, if this fails then no ideal with these powers will do.

use num_bigint::BigInt;
use num_traits::Signed;

use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{checked, max_index, times};
use crate::number::Int;
use crate::ring::Ring;
use crate::runtime::{poll, reserve_in};

impl Ideal {
    /// The sum of a lexsegment ideal and of the xi^`powers[i]`, whose Hilbert function has these values and is 0 from
    /// there on. The powers must ascend. The last variables may be left without one.
    pub fn lex_plus_powers(ring: &Ring, values: &[BigInt], powers: &[u64]) -> Result<Self> {
        let width = ring.width();
        if powers.len() > width {
            return domain(format!("there are {} powers, and {ring} has only {width} variables", powers.len()));
        } else if !powers.is_sorted() || powers.first() == Some(&0) {
            return domain("the powers must be at least 1, and in ascending order");
        } else if let Some(degree) = values.iter().position(Signed::is_negative) {
            return domain(format!("not a Hilbert function: its value in degree {degree} is negative"));
        }
        let mut allowed = Allowed::new(powers, width);
        // The largest monomial of the degree at hand that the generators of lower degrees may leave outside the ideal.
        let (mut highest, mut flat) = (Some(vec![0; width]), Vec::new());
        for (degree, value) in values.iter().map(Int::from).chain([Int::ZERO]).enumerate() {
            poll()?;
            allowed.add_degree()?;
            let room = highest.map_or(Int::ZERO, |u| allowed.count_up_to(&u, degree));
            if value > room {
                return domain(format!(
                    "no ideal of {ring} with these powers has this Hilbert function: its value in degree {degree} is \
                     {}, and those before it leave room for at most {}",
                    value.to_big(),
                    room.to_big()
                ));
            }
            let new = usize::try_from((&room - &value).clamped(0, i64::MAX)).unwrap_or(usize::MAX);
            reserve_in(&mut flat, new.saturating_add(powers.len()).saturating_mul(width))?;
            for offset in 0..new {
                poll()?;
                flat.extend(allowed.of_rank(&value + &offset.into(), degree)?);
            }
            highest = None;
            if !value.is_zero() {
                let outside = allowed.of_rank(&value - &Int::ONE, degree)?;
                // A power is a minimal generator if the power below it is outside the ideal.
                for variable in (0..powers.len()).filter(|&i| powers[i] == degree as u64 + 1) {
                    let below = times(&vec![0; width], variable, degree as u64)?;
                    if below <= outside {
                        flat.extend(times(&below, variable, 1)?);
                    }
                }
                // The largest divisor of a monomial is its quotient by its last variable.
                highest = Some(times(&outside, max_index(&outside), 1)?);
            }
        }
        Self::from_minimal(ring, &flat)
    }
}

/// Counts and ranks the allowed monomials of one degree, in ascending lex order.
struct Allowed {
    /// For each variable, the least exponent that is not allowed.
    powers: Vec<usize>,
    /// `below[i][d]` counts those in the variables from xi on that have a degree below d.
    below: Vec<Vec<Int>>,
}

impl Allowed {
    fn new(given: &[u64], width: usize) -> Self {
        let mut powers: Vec<usize> = given.iter().map(|&power| power.try_into().unwrap_or(usize::MAX)).collect();
        powers.resize(width, usize::MAX);
        Self { powers, below: vec![vec![Int::ZERO]; width + 1] }
    }

    /// Extends the counts by the next degree.
    fn add_degree(&mut self) -> Result<()> {
        let (width, degree) = (self.powers.len(), self.below[0].len() - 1);
        for variable in (0..=width).rev() {
            let total = match variable == width {
                true => Int::ONE,
                false => &self.below[variable][degree] + &self.count(variable, degree, usize::MAX),
            };
            reserve_in(&mut self.below[variable], 1)?;
            self.below[variable].push(total);
        }
        Ok(())
    }

    /// How many of this degree, in the variables from `variable` on, have an exponent below `limit` for that one.
    fn count(&self, variable: usize, degree: usize, limit: usize) -> Int {
        let (later, limit) = (&self.below[variable + 1], limit.min(self.powers[variable]));
        &later[degree + 1] - &later[(degree + 1).saturating_sub(limit)]
    }

    /// How many are at most `u`, which has this degree and need not be allowed.
    fn count_up_to(&self, u: &[u32], mut degree: usize) -> Int {
        let mut count = Int::ZERO;
        for (variable, exponent) in u.iter().map(|&e| e as usize).enumerate() {
            count += &self.count(variable, degree, exponent);
            if exponent >= self.powers[variable] {
                return count;
            }
            degree -= exponent;
        }
        &count + &Int::ONE
    }

    /// The one of this degree that has `rank` others below it.
    fn of_rank(&self, mut rank: Int, mut degree: usize) -> Result<Vec<u32>> {
        let mut u = Vec::with_capacity(self.powers.len());
        for later in &self.below[1..] {
            // The exponent is the largest e for which at most `rank` monomials have a smaller one.
            let least = &later[degree + 1] - &rank;
            let left = later[..=degree + 1].partition_point(|count| *count < least) - 1;
            rank = &later[left + 1] - &least;
            u.push(checked(degree - left)?);
            degree = left;
        }
        Ok(u)
    }
}
