//! Macaulay's theorem: how fast a Hilbert function can grow.
//!
//! The value in degree d bounds that in degree d + 1, and a sequence that starts with 1 and keeps these bounds is a
//! Hilbert function. A series needs only finitely many checks, since past its Gotzmann number it grows as fast as it may.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::macaulay::HilbertPolynomial;
use super::series::Series;
use crate::error::{Error, Result, domain};
use crate::limits::Limit;
use crate::number::{Int, binomial};
use crate::runtime::{poll, reserve_in};

/// The largest value in degree d + 1 of a Hilbert function with value `h` in degree d >= 1.
pub fn macaulay_bound(h: &BigInt, d: &BigInt) -> Result<BigInt> {
    if h.is_negative() || !d.is_positive() {
        return domain("Macaulay's bound needs a value of at least 0 and a degree of at least 1");
    }
    Ok(bound(h.into(), d.into())?.to_big())
}

/// The pairs (k, i) for which `h` is the sum of the C(k, i), with i = d, d - 1, ... and k falling, k >= i >= 1.
pub fn macaulay_representation(h: &BigInt, d: &BigInt) -> Result<Vec<(BigInt, BigInt)>> {
    if h.is_negative() || !d.is_positive() {
        return domain("Macaulay's representation needs a value of at least 0 and a degree of at least 1");
    }
    let mut pairs = Vec::new();
    for_each_run(h.into(), d.into(), |c, top, end| {
        let length = usize::try_from((top - end).clamped(0, i64::MAX)).unwrap_or(usize::MAX);
        reserve_in(&mut pairs, length)?;
        for i in (0..length).map(|step| top - &step.into()) {
            poll()?;
            pairs.push(((&i + c).to_big(), i.to_big()));
        }
        Ok(())
    })?;
    Ok(pairs)
}

/// C(i + c, c).
fn choose(i: &Int, c: &Int) -> Result<Int> {
    binomial(&(i + c), c)
}

/// Writes h as a sum of C(i + c, c) for i = d, d - 1, ... with c never rising. The terms of one c are a *run*, and
/// `visit` gets that c, the first i of the run, and the first i past it.
fn for_each_run(mut h: Int, mut d: Int, mut visit: impl FnMut(&Int, &Int, &Int) -> Result<()>) -> Result<()> {
    while h > d && !d.is_zero() {
        let c = last_passing(|c| Ok(choose(&d, c)? <= h))?;
        let above = &c + &Int::ONE;
        let whole = choose(&d, &above)?;
        let run = last_passing(|run| Ok(*run <= d && &whole - &choose(&(&d - run), &above)? <= h))?;
        let below = &d - &run;
        h -= &(&whole - &choose(&below, &above)?);
        visit(&c, &d, &below)?;
        d = below;
    }
    visit(&Int::ZERO, &d, &(&d - &h))
}

/// Raises i by 1 in each term of the representation.
fn bound(h: Int, d: Int) -> Result<Int> {
    let mut result = Int::ZERO;
    for_each_run(h, d, |c, top, end| {
        let sum_to = |i: &Int| if c.is_zero() { Ok(i.clone()) } else { choose(&(i + &Int::ONE), &(c + &Int::ONE)) };
        result += &(&sum_to(top)? - &sum_to(end)?);
        Ok(())
    })?;
    Ok(result)
}

/// The largest n >= 0 that passes a test which holds at 0 and, once failed, stays failed.
fn last_passing(mut test: impl FnMut(&Int) -> Result<bool>) -> Result<Int> {
    let (mut low, mut high) = (Int::ZERO, Int::ONE);
    while test(&high)? {
        poll()?;
        (low, high) = (high.clone(), &high + &high);
    }
    while &high - &low > Int::ONE {
        poll()?;
        let middle = &(&low + &high) / &Int::Small(2);
        if test(&middle)? { low = middle } else { high = middle }
    }
    Ok(low)
}

/// Why `value` cannot follow `previous` in `degree`, if it cannot. The zero function is allowed.
fn objection(previous: &Int, value: &Int, degree: u64) -> Result<Option<String>> {
    poll()?;
    let most = match degree {
        _ if value.is_negative() => return Ok(Some(format!("its value in degree {degree} is negative"))),
        0 => Int::ONE,
        _ if value <= previous => return Ok(None),
        1 if !previous.is_zero() => return Ok(None),
        _ => bound(previous.clone(), (degree - 1).into())?,
    };
    let (value, most) = (value.to_big(), most.to_big());
    Ok((value > most).then(|| format!("its value in degree {degree} is {value}, past Macaulay's bound of {most}")))
}

/// Whether some standard graded algebra has these first values.
pub fn is_hilbert_function(values: &[BigInt]) -> Result<bool> {
    let mut previous = Int::ZERO;
    for (degree, value) in (0..).zip(values.iter().map(Int::from)) {
        if objection(&previous, &value, degree)?.is_some() {
            return Ok(false);
        }
        previous = value;
    }
    Ok(true)
}

impl Series {
    /// Checks that this is the Hilbert series of some standard graded algebra, and returns its polynomial.
    pub fn require_hilbert(&self) -> Result<HilbertPolynomial> {
        let refuse = |why: String| domain(format!("{self} is not a Hilbert series: {why}"));
        if !self.is_integral() {
            return refuse("its coefficients are not all integers".to_owned());
        }
        let p = match HilbertPolynomial::new(&self.polynomial()?) {
            Err(Error::Domain(why)) => return refuse(why),
            other => other?,
        };
        // The sums of a Hilbert function are one too, and differences have far smaller Gotzmann numbers.
        for differences in (1..=p.macaulay().len()).rev() {
            if self.first_objection(&p, differences)?.is_none() {
                return Ok(p);
            }
        }
        self.first_objection(&p, 0)?.map_or(Ok(p), refuse)
    }

    /// The degree past which the iterated difference grows as fast as it may, and so needs no generators.
    pub(crate) fn settled_degree(&self, p: &HilbertPolynomial, differences: usize) -> u64 {
        let gotzmann = p.macaulay().get(differences).map_or(0, |b| b.to_u64().unwrap_or(u64::MAX));
        gotzmann.max(self.regular_from() + differences as u64)
    }

    /// Why an iterated difference of the coefficients is no Hilbert function, if it is none.
    pub(crate) fn first_objection(&self, p: &HilbertPolynomial, differences: usize) -> Result<Option<String>> {
        let last = self.settled_degree(p, differences);
        let in_reach = Limit::Expansions.check(last);
        let (mut values, mut previous) = (self.values(differences)?, Int::ZERO);
        for degree in 0..=in_reach.unwrap_or(1000) {
            let value = values.next_value();
            if let Some(why) = objection(&previous, &value, degree)? {
                return Ok(Some(why));
            }
            previous = value;
        }
        Ok(in_reach.map(|_| None)?)
    }
}
