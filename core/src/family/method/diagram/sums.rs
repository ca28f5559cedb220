//! Lists of amounts to add to some measures. Each list gets a number, so that a fold handles words only.

use super::graph::Legend;
use super::interner::Interner;
use crate::error::Result;
use crate::family::read::measure::{Measure, hilbert_gain};
use crate::number::Int;
use crate::runtime::poll;

/// The number of the list of zeros.
pub(super) const NOTHING: u32 = 0;

/// The most additions that are remembered. They then fit in a processor's second cache.
const MOST_REMEMBERED: usize = 1 << 14;

pub(super) struct Sums<'a> {
    legend: &'a Legend,
    measures: &'a [Measure],
    lists: Interner<Int>,
    /// What each label adds to the Betti numbers, once it is needed.
    births: Vec<Option<u32>>,
    /// What a number of removals in a degree add to the Hilbert function, by that degree and number.
    removals: rustc_hash::FxHashMap<(u32, u32), u32>,
    /// Recent additions, as the two terms and their sum.
    remembered: Vec<[u32; 3]>,
    buffer: Vec<Int>,
}

impl<'a> Sums<'a> {
    /// For a fold over this many nodes.
    pub(super) fn new(legend: &'a Legend, measures: &'a [Measure], nodes: usize) -> Result<Self> {
        let (mut lists, buffer) = (Interner::new(measures.len()), vec![Int::ZERO; measures.len()]);
        lists.intern(&buffer)?;
        let remembered = vec![[NOTHING; 3]; nodes.next_power_of_two().min(MOST_REMEMBERED)];
        let births = vec![None; legend.labels.len()];
        Ok(Self { legend, measures, lists, births, removals: Default::default(), remembered, buffer })
    }

    #[inline]
    pub(super) fn list(&self, number: u32) -> &[Int] {
        self.lists.row(number)
    }

    /// What the removals of a label add to the Betti numbers.
    #[inline]
    pub(super) fn of_births(&mut self, label: u32) -> Result<u32> {
        if let Some(known) = self.births[label as usize] {
            return Ok(known);
        }
        poll()?;
        let legend = self.legend;
        let mut by_index = vec![0; legend.columns.raised() + 1];
        for column in legend.columns_of(label).iter().map(|&v| legend.columns.get(v)) {
            if legend.labels[label as usize].births == Some(column.degree) {
                by_index[column.max_index as usize + 1..].iter_mut().for_each(|count| *count += 1);
            }
        }
        let number = self.lists.intern(&Measure::of_generators(self.measures, &by_index))?.0;
        Ok(*self.births[label as usize].insert(number))
    }

    /// What the removals of a label add to the values of the Hilbert function, if they are made in `degree`.
    #[inline]
    pub(super) fn of_removals(&mut self, label: u32, degree: u32) -> Result<u32> {
        let count = self.legend.labels[label as usize].columns.len() as u32;
        if let Some(&known) = self.removals.get(&(degree, count)) {
            return Ok(known);
        }
        let hidden = self.legend.columns.base().setting().hidden();
        for (amount, measure) in self.buffer.iter_mut().zip(self.measures) {
            let gain =
                |(at, differences): (u32, usize)| hilbert_gain(degree..degree + 1, at.into(), differences + hidden);
            *amount = (measure.hilbert().map_or(0, gain) * i64::from(count)).into();
        }
        let number = self.lists.intern(&self.buffer)?.0;
        self.removals.insert((degree, count), number);
        Ok(number)
    }

    #[inline]
    pub(super) fn add(&mut self, a: u32, b: u32) -> Result<u32> {
        if a == NOTHING || b == NOTHING {
            return Ok(a + b);
        }
        let slot = a.wrapping_add(b.wrapping_mul(0x9e37_79b9) >> 12) as usize & (self.remembered.len() - 1);
        if let [first, second, sum] = self.remembered[slot]
            && (first, second) == (a, b)
        {
            return Ok(sum);
        }
        for (sum, (a, b)) in self.buffer.iter_mut().zip(self.lists.row(a).iter().zip(self.lists.row(b))) {
            *sum = a + b;
        }
        let sum = self.lists.intern(&self.buffer)?.0;
        self.remembered[slot] = [a, b, sum];
        Ok(sum)
    }
}
