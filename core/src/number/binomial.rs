//! Binomial coefficients.

use super::int::Int;
use crate::error::Result;
use crate::limits::Limit;
use crate::runtime::poll;

/// C(top, 0), C(top, 1), ... for any integer `top`.
pub(crate) struct Binomials {
    top: Int,
    k: i64,
    value: Int,
}

impl Binomials {
    pub(crate) fn new(top: Int) -> Self {
        Self { top, k: 0, value: Int::ONE }
    }

    pub(crate) fn value(&self) -> &Int {
        &self.value
    }

    /// Moves on to the next coefficient and returns it.
    pub(crate) fn step(&mut self) -> Result<&Int> {
        if self.value.small().is_none() {
            Limit::check_bits(self.value.bits() + self.top.bits() - 64)?;
            poll()?;
        }
        let factor = &self.top - &Int::Small(self.k);
        self.k += 1;
        self.value = &(&self.value * &factor) / &Int::Small(self.k);
        Ok(&self.value)
    }
}

/// C(top, k), read as a polynomial in `top`, and 0 for negative `k`.
pub(crate) fn binomial(top: &Int, k: &Int) -> Result<Int> {
    let rest = top - k;
    if k.is_negative() || (rest.is_negative() && !top.is_negative()) {
        return Ok(Int::ZERO);
    }
    if top.is_negative() {
        let size = binomial(&(&-&rest - &Int::ONE), k)?;
        return Ok(if k.to_big().bit(0) { -&size } else { size });
    }
    let k = k.min(&rest).clamped(0, i64::MAX) as u64;
    // C(top, k) is at least (top / k)^k.
    let ratio_bits = (top / &Int::from(k.max(1))).to_big().bits();
    Limit::check_bits(k.saturating_mul(ratio_bits.saturating_sub(1)))?;
    let mut row = Binomials::new(top.clone());
    for _ in 0..k {
        row.step()?;
    }
    Ok(row.value)
}

/// C(top, k) if it fits a word, and 0 unless `0 <= k <= top`.
pub(crate) fn small_binomial(top: i64, k: i64) -> Option<i64> {
    if k < 0 || k > top {
        return Some(0);
    }
    (0..k.min(top - k)).try_fold(1i64, |value, i| Some(value.checked_mul(top - i)? / (i + 1)))
}
