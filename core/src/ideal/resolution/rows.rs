//! Multidegrees as rows of ranks, packed so that an lcm or a test of divisibility takes a few instructions.
//!
//! | type | holds |
//! | --- | --- |
//! | `u64` | each rank r as r bits in a field of its own, where all fields fit: any squarefree ideal in 64 variables |
//! | [`Lanes`] | each rank as a number in 8 or 16 bits of a few words |
//! | `Box<[u32]>` | anything else |

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::bits::{FixedSet, WideSet, lowest};
use crate::error::Result;
use crate::ideal::allowance::Allowance;
use crate::ideal::ranks::Ranked;
use crate::ideal::twins;

/// An ideal to be resolved, and what its packed rows mean.
pub(super) struct RowLayout<'a> {
    pub(super) ranked: Ranked,
    pub(super) characteristic: u64,
    pub(super) allowance: &'a Allowance,
    /// Whether no rank is above 1.
    pub(super) is_squarefree: bool,
    /// What each bit of a `u64` row adds to the degree. It is empty if the ideal does not fit such rows.
    bit_degrees: Vec<u32>,
    /// The bits of a `u64` row that are not the last of their field.
    inner_bits: u64,
    steps_per_row: usize,
}

/// The row types, from the smallest.
pub(super) enum Packing {
    Bits,
    EightBytes,
    SixteenBytes,
    SixteenPairs,
    SixtyFourBytes,
    Unpacked,
}

impl<'a> RowLayout<'a> {
    pub(super) fn new(flat: &[u32], width: usize, characteristic: u64, allowance: &'a Allowance) -> Result<Self> {
        allowance.spend(flat.len())?;
        let ranked = Ranked::new(&twins::merged(flat, width)?, width)?;
        let (mut bit_degrees, mut inner_bits) = (Vec::new(), 0);
        if ranked.top_ranks().map(u64::from).sum::<u64>() <= 64 {
            for exponents in &ranked.exponents {
                inner_bits |= lowest(exponents.len() - 2) << bit_degrees.len();
                bit_degrees.extend(exponents.windows(2).map(|pair| pair[1] - pair[0]));
            }
        }
        let is_squarefree = ranked.top_ranks().all(|top| top == 1);
        let steps_per_row = if bit_degrees.is_empty() { ranked.columns().div_ceil(16).pow(2) } else { 1 };
        Ok(Self { ranked, characteristic, allowance, is_squarefree, bit_degrees, inner_bits, steps_per_row })
    }

    pub(super) fn packing(&self) -> Packing {
        match (self.ranked.columns(), self.ranked.top_ranks().max().unwrap_or(0)) {
            _ if !self.bit_degrees.is_empty() => Packing::Bits,
            (..=8, ..=0x7f) => Packing::EightBytes,
            (..=16, ..=0x7f) => Packing::SixteenBytes,
            (..=16, ..=0x7fff) => Packing::SixteenPairs,
            (..=64, ..=0x7f) => Packing::SixtyFourBytes,
            _ => Packing::Unpacked,
        }
    }

    /// The generators, in the order of [`Row::order`].
    pub(super) fn generators<R: Row>(&self) -> Vec<R> {
        self.ranked.rows().map(|ranks| R::pack(ranks, self)).collect()
    }

    /// Counts the work of reading this many packed rows. Wide rows cost far more than narrow ones.
    #[inline]
    pub(super) fn spend_on_rows(&self, rows: usize) -> Result<()> {
        self.allowance.spend(rows * self.steps_per_row)
    }

    fn degree(&self, ranks: impl Iterator<Item = usize>) -> u64 {
        self.ranked.exponents.iter().zip(ranks).map(|(exponents, rank)| u64::from(exponents[rank])).sum()
    }
}

/// Calls a function that is generic over [`Row`] with the smallest type that holds the layout's rows.
macro_rules! with_row_type {
    ($layout:ident, $module:ident::$function:ident($($argument:expr),*)) => {
        match $layout.packing() {
            rows::Packing::Bits => $module::$function::<u64>($($argument),*),
            rows::Packing::EightBytes => $module::$function::<rows::Lanes<8, 1>>($($argument),*),
            rows::Packing::SixteenBytes => $module::$function::<rows::Lanes<8, 2>>($($argument),*),
            rows::Packing::SixteenPairs => $module::$function::<rows::Lanes<16, 4>>($($argument),*),
            rows::Packing::SixtyFourBytes => $module::$function::<rows::Lanes<8, 8>>($($argument),*),
            rows::Packing::Unpacked => $module::$function::<Box<[u32]>>($($argument),*),
        }
    };
}
pub(super) use with_row_type;

/// A multidegree.
pub(super) trait Row: Clone + Eq + Hash + Send + Sync {
    type Variables: FixedSet;

    fn pack(ranks: &[u32], layout: &RowLayout) -> Self;
    fn divides(&self, other: &Self) -> bool;
    fn lcm(&self, other: &Self) -> Self;

    /// Compares by the last column, then by the one before it, and so on.
    fn order(&self, other: &Self) -> Ordering;

    /// The total degree of the monomial that it stands for.
    fn degree(&self, layout: &RowLayout) -> u64;

    /// The variables of `multiple` in which this row is as high. Sets can be compared only for one `multiple`.
    fn reaches(&self, multiple: &Self, layout: &RowLayout) -> Self::Variables;
}

impl Row for u64 {
    type Variables = u64;

    fn pack(ranks: &[u32], layout: &RowLayout) -> Self {
        let (mut row, mut field) = (0, 0);
        for (&rank, top) in ranks.iter().zip(layout.ranked.top_ranks()) {
            row |= lowest(rank as usize) << field;
            field += top;
        }
        row
    }

    #[inline]
    fn divides(&self, other: &Self) -> bool {
        self & !other == 0
    }

    #[inline]
    fn lcm(&self, other: &Self) -> Self {
        self | other
    }

    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }

    #[inline]
    fn degree(&self, layout: &RowLayout) -> u64 {
        self.elements().map(|bit| u64::from(layout.bit_degrees[bit])).sum()
    }

    /// The highest bit that `multiple` has in a field stands for that variable.
    #[inline]
    fn reaches(&self, multiple: &Self, layout: &RowLayout) -> u64 {
        self & !(multiple >> 1 & layout.inner_bits)
    }
}

/// Ranks in lanes of `BITS` bits. The top bit of each lane stays clear: set as a guard, it lets one subtraction
/// compare all the lanes of a word.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Lanes<const BITS: usize, const WORDS: usize>([u64; WORDS]);

impl<const BITS: usize, const WORDS: usize> Lanes<BITS, WORDS> {
    const PER_WORD: usize = 64 / BITS;
    const LANE: u64 = (1 << BITS) - 1;
    const ONES: u64 = u64::MAX / Self::LANE;
    const GUARDS: u64 = Self::ONES << (BITS - 1);

    /// The guards of the lanes in which `a` is at least `b`.
    #[inline]
    fn at_least(a: u64, b: u64) -> u64 {
        (a | Self::GUARDS).wrapping_sub(b) & Self::GUARDS
    }
}

impl<const BITS: usize, const WORDS: usize> Hash for Lanes<BITS, WORDS> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|&word| hasher.write_u64(word));
    }
}

impl<const BITS: usize, const WORDS: usize> Row for Lanes<BITS, WORDS> {
    type Variables = u64;

    fn pack(ranks: &[u32], _: &RowLayout) -> Self {
        let mut words = [0; WORDS];
        for (column, &rank) in ranks.iter().enumerate() {
            words[column / Self::PER_WORD] |= u64::from(rank) << (column % Self::PER_WORD * BITS);
        }
        Self(words)
    }

    #[inline]
    fn divides(&self, other: &Self) -> bool {
        (0..WORDS).fold(Self::GUARDS, |all, i| all & Self::at_least(other.0[i], self.0[i])) == Self::GUARDS
    }

    #[inline]
    fn lcm(&self, other: &Self) -> Self {
        let mut lcm = self.0;
        for (own, &theirs) in lcm.iter_mut().zip(&other.0) {
            let guards = Self::at_least(*own, theirs);
            let kept = guards.wrapping_sub(guards >> (BITS - 1));
            *own = *own & kept | theirs & !kept;
        }
        Self(lcm)
    }

    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        from_the_last(&self.0, &other.0)
    }

    #[inline]
    fn degree(&self, layout: &RowLayout) -> u64 {
        let rank = |column: usize| self.0[column / Self::PER_WORD] >> (column % Self::PER_WORD * BITS) & Self::LANE;
        layout.degree((0..WORDS * Self::PER_WORD).map(|column| rank(column) as usize))
    }

    /// The guards of each word are moved down by its index, so that all of them share one word.
    #[inline]
    fn reaches(&self, multiple: &Self, _: &RowLayout) -> u64 {
        let reached = |i: usize| Self::at_least(self.0[i], multiple.0[i]) & Self::at_least(multiple.0[i], Self::ONES);
        (0..WORDS).fold(0, |set, i| set | reached(i) >> i)
    }
}

#[inline]
fn from_the_last<T: Ord>(u: &[T], v: &[T]) -> Ordering {
    u.iter().rev().cmp(v.iter().rev())
}

impl Row for Box<[u32]> {
    type Variables = WideSet;

    fn pack(ranks: &[u32], _: &RowLayout) -> Self {
        ranks.into()
    }

    fn divides(&self, other: &Self) -> bool {
        crate::exponents::divides(self, other)
    }

    fn lcm(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| *a.max(b)).collect()
    }

    fn order(&self, other: &Self) -> Ordering {
        from_the_last(self, other)
    }

    fn degree(&self, layout: &RowLayout) -> u64 {
        layout.degree(self.iter().map(|&rank| rank as usize))
    }

    fn reaches(&self, multiple: &Self, _: &RowLayout) -> WideSet {
        let reached = (0..self.len()).filter(|&i| self[i] > 0 && self[i] == multiple[i]);
        reached.fold(WideSet::EMPTY, |set, i| set.union(WideSet::single(i)))
    }
}
