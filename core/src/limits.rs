//! The fixed limits on sizes. They keep every fixed-width index in range.

/// A fixed limit on the size of something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Variables in a ring.
    Variables,
    /// An exponent in a monomial.
    Exponent,
    /// Expansions that lead to one ideal of a family.
    Expansions,
    /// Nonzero terms of a polynomial.
    Terms,
    /// The degree of a polynomial.
    Degree,
    /// The degree of a Hilbert polynomial.
    Dimension,
    /// Decimal digits of a number.
    Digits,
    /// Bytes of stack taken by nested work.
    Stack,
}

impl Limit {
    /// The largest size allowed.
    pub const fn value(self) -> u64 {
        match self {
            Self::Variables | Self::Dimension => 2_000,
            Self::Exponent => 10_000_000,
            Self::Expansions => 5_000_000,
            Self::Terms => 50_000,
            Self::Degree => 100_000_000_000,
            Self::Digits => 2_000_000,
            Self::Stack => 1 << 30,
        }
    }

    pub(crate) const fn unit(self) -> &'static str {
        match self {
            Self::Variables => "variables in a ring",
            Self::Exponent => "for an exponent",
            Self::Expansions => "expansions in a family",
            Self::Terms => "nonzero terms in a polynomial",
            Self::Degree => "for the degree of a polynomial",
            Self::Dimension => "for the degree of a Hilbert polynomial",
            Self::Digits => "digits in a number",
            Self::Stack => "bytes of stack for nested work",
        }
    }

    /// Returns `size` if it is within the limit.
    pub fn check(self, size: impl TryInto<u64>) -> Result<u64, Self> {
        size.try_into().ok().filter(|&size| size <= self.value()).ok_or(self)
    }

    /// Checks a number of this many bits against the limit on digits.
    pub(crate) fn check_bits(bits: u64) -> Result<(), Self> {
        Self::Digits.check(bits.saturating_mul(30_102) / 100_000).map(drop)
    }
}
