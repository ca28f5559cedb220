//! Arithmetic on rationals that keeps to the limit on digits and can be cancelled.
//!
//! The operators of `num-rational` take a binary gcd after every step, even of integers, which is
//! quadratic in the number of bits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::int::Int;
use crate::error::{Result, domain};
use crate::limits::Limit;
use crate::runtime::poll;

pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u64(), b.to_u64()) {
            return Ok(a.gcd(&b).into());
        }
        poll()?;
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a)
}

/// `numerator / denominator` in lowest terms.
pub fn fraction(numerator: BigInt, denominator: BigInt) -> Result<BigRational> {
    Limit::check_bits(numerator.bits().max(denominator.bits()))?;
    if denominator.is_zero() {
        return domain("division by zero");
    }
    if denominator.is_one() {
        return Ok(BigRational::from_integer(numerator));
    }
    let common = gcd(&numerator, &denominator)? * denominator.signum();
    Ok(BigRational::new_raw(numerator / &common, denominator / common))
}

/// `a + b`.
pub fn add(a: &BigRational, b: &BigRational) -> Result<BigRational> {
    if a.denom() == b.denom() {
        return fraction(a.numer() + b.numer(), a.denom().clone());
    }
    fraction(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
}

/// `a * b`.
pub fn multiply(a: &BigRational, b: &BigRational) -> Result<BigRational> {
    fraction(a.numer() * b.numer(), a.denom() * b.denom())
}

/// `a / b`.
pub fn divide(a: &BigRational, b: &BigRational) -> Result<BigRational> {
    fraction(a.numer() * b.denom(), a.denom() * b.numer())
}

/// `base` to an integer power.
pub fn power(base: &BigRational, exponent: &BigInt) -> Result<BigRational> {
    let raise = |base: &BigInt| -> Result<BigInt> {
        if base.bits() <= 1 {
            return Ok(base.pow(if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) }));
        }
        let times = exponent.magnitude().to_u32().ok_or(Limit::Digits)?;
        let shift = base.bits().saturating_sub(52);
        let leading = (base.magnitude() >> shift).to_f64().unwrap_or(1.0);
        Limit::check_bits(((leading.log2() + shift as f64) * f64::from(times)) as u64)?;
        Ok(base.pow(times))
    };
    let (numerator, denominator) = (raise(base.numer())?, raise(base.denom())?);
    if !exponent.is_negative() {
        Ok(BigRational::new_raw(numerator, denominator))
    } else if numerator.is_zero() {
        domain("division by zero")
    } else {
        Ok(BigRational::new_raw(denominator * numerator.signum(), numerator.abs()))
    }
}

/// The binomial coefficient C(top, k), for any integer `top`; 0 when `k` is negative.
pub fn binomial(top: &BigInt, k: &BigInt) -> Result<BigInt> {
    Ok(super::binomial::binomial(&Int::from(top), &Int::from(k))?.to_big())
}
