//! What an edge or a path adds to all the measures of a question, in one machine word.
//!
//! The low bits of the word are divided into *lanes*. Each holds one sum that is known to stay small, so that adding
//! two words adds all lanes at once, and keeps a sorted table sorted. The high bits hold the number of a list with the
//! other measures: maxima, remainders, and sums that are too large for a lane.

use super::interner::Interner;
use crate::error::Result;
use crate::family::read::measure::{Combine, Direction};
use crate::number::Int;

/// What is added to each measure. Its lanes and the number of its list are signed digits.
pub(super) type Amount = i64;

/// The amount that changes no measure.
pub(super) const NOTHING: Amount = 0;

/// The bits that the lanes have if they hold every measure, and if they share the word with the number of a list.
const ALL_BITS: u32 = 62;
const SHARED_BITS: u32 = 32;

/// The most additions of lists that are remembered. They then fit in a processor's second cache.
const MOST_REMEMBERED: usize = 1 << 14;

/// One measure, as far as its amounts are concerned.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) combine: Combine,
    /// If it is to have a lane: no part of a path adds or takes away more than this.
    pub(super) bound: Option<u64>,
}

struct Lane {
    measure: usize,
    shift: u32,
    bits: u32,
}

impl Lane {
    /// A negative digit borrows from those above it. Rounding to the nearest undoes that.
    #[inline]
    fn digit(&self, amount: Amount) -> i64 {
        rounded_shift(amount, self.shift) << (64 - self.bits) >> (64 - self.bits)
    }
}

#[inline]
fn rounded_shift(amount: Amount, shift: u32) -> i64 {
    (amount + ((1 << shift) >> 1)) >> shift
}

/// The layout of the amounts of one fold, and their arithmetic.
pub(super) struct Amounts {
    combines: Vec<Combine>,
    lanes: Vec<Lane>,
    /// Where the number of the list begins.
    list_shift: u32,
    /// A measure with a lane has its neutral value in every list.
    lists: Interner<Int>,
    /// Recent additions of lists, as the numbers of the two terms and of their sum.
    remembered: Vec<[u32; 3]>,
    buffer: Vec<Int>,
}

impl Amounts {
    /// For a fold over this many nodes. The measure `first` gets its lane before all others.
    pub(super) fn new(slots: &[Slot], first: Option<usize>, nodes: usize) -> Result<Self> {
        let bits_of = |slot: &Slot| slot.bound.map(|bound| if bound == 0 { 0 } else { bound.ilog2() + 2 });
        let total = slots.iter().map(bits_of).sum::<Option<u32>>();
        let list_shift = if total.is_some_and(|total| total <= ALL_BITS) { ALL_BITS } else { SHARED_BITS };
        let (mut lanes, mut shift) = (Vec::new(), 0);
        for measure in first.into_iter().chain((0..slots.len()).filter(|&measure| Some(measure) != first)) {
            if let Some(bits) = bits_of(&slots[measure]).filter(|&bits| bits > 0 && shift + bits <= list_shift) {
                lanes.push(Lane { measure, shift, bits });
                shift += bits;
            }
        }
        let combines: Vec<Combine> = slots.iter().map(|slot| slot.combine).collect();
        let buffer: Vec<Int> = combines.iter().map(|combine| combine.neutral().into()).collect();
        let mut lists = Interner::new(slots.len());
        lists.intern(&buffer)?;
        let remembered = vec![[0; 3]; nodes.next_power_of_two().min(MOST_REMEMBERED)];
        Ok(Self { combines, lanes, list_shift, lists, remembered, buffer })
    }

    /// The amount that adds these values to the measures.
    pub(super) fn pack(&mut self, values: &[Int]) -> Result<Amount> {
        self.buffer.clone_from_slice(values);
        let mut amount = NOTHING;
        for lane in &self.lanes {
            let value = std::mem::replace(&mut self.buffer[lane.measure], Int::ZERO);
            amount += least_magnitude(&value, self.combines[lane.measure]).clamped(i64::MIN, i64::MAX) << lane.shift;
        }
        Ok(amount + (i64::from(self.lists.intern(&self.buffer)?.0) << self.list_shift))
    }

    /// What an amount adds to each measure.
    pub(super) fn unpack(&self, amount: Amount) -> Vec<Int> {
        let mut values = self.lists.row(self.list(amount)).to_vec();
        self.lanes.iter().for_each(|lane| values[lane.measure] = lane.digit(amount).into());
        values
    }

    pub(super) fn combines(&self) -> &[Combine] {
        &self.combines
    }

    #[inline]
    fn list(&self, amount: Amount) -> u32 {
        rounded_shift(amount, self.list_shift) as u32
    }

    /// Whether adding this amount to any other is the plain addition of words.
    #[inline]
    pub(super) fn is_in_lanes(&self, amount: Amount) -> bool {
        self.list(amount) == 0
    }

    #[inline]
    pub(super) fn add(&mut self, a: Amount, b: Amount) -> Result<Amount> {
        let (first, second) = (self.list(a), self.list(b));
        if first == 0 || second == 0 {
            return Ok(a + b);
        }
        let shift = self.list_shift;
        let lanes = (a - (i64::from(first) << shift)) + (b - (i64::from(second) << shift));
        Ok(lanes + (i64::from(self.add_lists(first, second)?) << shift))
    }

    #[inline]
    fn add_lists(&mut self, a: u32, b: u32) -> Result<u32> {
        let slot = a.wrapping_add(b.wrapping_mul(0x9e37_79b9) >> 12) as usize & (self.remembered.len() - 1);
        if let [first, second, sum] = self.remembered[slot]
            && (first, second) == (a, b)
        {
            return Ok(sum);
        }
        let terms = self.lists.row(a).iter().zip(self.lists.row(b));
        for ((sum, combine), (a, b)) in self.buffer.iter_mut().zip(&self.combines).zip(terms) {
            *sum = combine.of(a, b);
        }
        let sum = self.lists.intern(&self.buffer)?.0;
        self.remembered[slot] = [a, b, sum];
        Ok(sum)
    }

    /// Whether `a` is at least as good as `b` in each measure that is marked in `ranked`, and equals it in the others.
    #[inline]
    pub(super) fn covers(&self, a: Amount, b: Amount, direction: Direction, ranked: &[bool]) -> bool {
        let (a, b) = if direction == Direction::Up { (a, b) } else { (b, a) };
        let allows = |measure: usize, order: std::cmp::Ordering| order.is_eq() || order.is_gt() && ranked[measure];
        let (first, second) = (self.list(a), self.list(b));
        let pairs = || self.lists.row(first).iter().zip(self.lists.row(second)).enumerate();
        self.lanes.iter().all(|lane| allows(lane.measure, lane.digit(a).cmp(&lane.digit(b))))
            && (first == second || pairs().all(|(measure, (a, b))| allows(measure, a.cmp(b))))
    }
}

/// A remainder as the congruent number that is nearest to 0, and any other value as it is.
pub(super) fn least_magnitude(value: &Int, combine: Combine) -> Int {
    match combine {
        Combine::Modulo(modulus) if *value > (modulus / 2).into() => value - &Int::from(modulus),
        _ => value.clone(),
    }
}
