//! The columns of a block, numbered as a search meets them, and the ideal that removals leave.
//!
//! A column is named by its lowest monomial. The first columns, the *seeds*, are the generators of the
//! double saturation. Any other is a *child* v * xi of a column v, with i at least the max index of v.

use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::ideal::{Ideal, Prefixes, SaturatedIdeal};
use crate::runtime::{reserve, reserve_in};

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub(super) degree: u32,
    pub(super) max_index: u32,
    /// The child by the variable before the raised one; its siblings follow by falling index.
    first_child: u32,
    next_sibling: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    base: SaturatedIdeal,
    /// The variable whose powers make a column: x(n-1) in the last level.
    raised: usize,
    width: usize,
    exponents: Vec<u32>,
    list: Vec<Column>,
}

/// Reused between ideals.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    /// Column, variable and power of each generator, in ascending lex order.
    generators: Vec<(u32, u32, u32)>,
    order: Vec<u64>,
    stack: Vec<(u32, u32, u32)>,
    flat: Vec<u32>,
}

impl Columns {
    /// The seeds are numbered in ascending lex order.
    pub(super) fn new(base: &SaturatedIdeal, raised: usize) -> Result<Self> {
        let width = base.ring().width();
        let mut columns = Self { base: base.clone(), raised, width, exponents: Vec::new(), list: Vec::new() };
        for seed in Prefixes::new(base).generators().iter().rev() {
            columns.push(seed)?;
        }
        Ok(columns)
    }

    pub(super) fn base(&self) -> &SaturatedIdeal {
        &self.base
    }

    pub(super) fn raised(&self) -> usize {
        self.raised
    }

    pub(super) fn seeds(&self) -> std::ops::Range<u32> {
        0..self.base.exponents().len() as u32
    }

    #[inline]
    pub(super) fn all(&self) -> &[Column] {
        &self.list
    }

    #[inline]
    pub(super) fn get(&self, v: u32) -> Column {
        self.list[v as usize]
    }

    #[inline]
    pub(super) fn monomial(&self, v: u32) -> &[u32] {
        &self.exponents[v as usize * self.width..][..self.width]
    }

    /// How many generators the ideal gains when the lowest monomial of `v` goes.
    #[inline]
    pub(super) fn gain(&self, v: u32) -> u64 {
        self.raised as u64 - u64::from(self.get(v).max_index)
    }

    pub(super) fn push(&mut self, u: &[u32]) -> Result<u32> {
        reserve_in(&mut self.exponents, u.len())?;
        reserve_in(&mut self.list, 1)?;
        self.exponents.extend_from_slice(u);
        self.list.push(Column {
            degree: degree(u) as u32,
            max_index: max_index(u) as u32,
            first_child: NONE,
            next_sibling: NONE,
        });
        Ok(self.list.len() as u32 - 1)
    }

    /// Records `child` as the next child of `parent`.
    pub(super) fn adopt(&mut self, parent: u32, child: u32) {
        let first = self.get(parent).first_child;
        let siblings = std::iter::successors(Some(first), |&v| (v != NONE).then(|| self.get(v).next_sibling));
        match siblings.take_while(|&v| v != NONE).last() {
            Some(youngest) => self.list[youngest as usize].next_sibling = child,
            None => self.list[parent as usize].first_child = child,
        }
    }

    /// The next degree's part of a row in ascending lex order: `v`, and its children if the monomial
    /// removed in `degree` was its lowest. It stops when `row` has `length` columns.
    pub(super) fn continue_row(&mut self, v: u32, degree: u32, row: &mut Vec<u32>, length: usize) -> Result<()> {
        let column = self.get(v);
        reserve_in(row, self.raised + 1)?;
        row.push(v);
        let mut child = column.first_child;
        for variable in (column.max_index as usize..self.raised).rev() {
            if column.degree != degree || row.len() >= length {
                break;
            }
            if child == NONE {
                let mut u = self.monomial(v).to_vec();
                u[variable] += 1;
                child = self.push(&u)?;
                self.adopt(v, child);
            }
            row.push(child);
            child = self.get(child).next_sibling;
        }
        Ok(())
    }

    /// The ideal in which column v is removed in the degrees below `tops[v]`.
    ///
    /// A walk down the tree of children meets the generators in lex order, so only their degrees are sorted.
    pub(super) fn ideal(&self, tops: &[u32], scratch: &mut Scratch) -> Result<SaturatedIdeal> {
        let Scratch { generators, order, stack, flat } = scratch;
        generators.clear();
        order.clear();
        let raised = self.raised as u32;
        let mut emit = |v: u32, variable: u32, power: u32| {
            reserve_in(generators, 1)?;
            order.push(u64::from(self.get(v).degree + power) << 32 | u64::from(NONE - generators.len() as u32));
            generators.push((v, variable, power));
            Ok::<_, crate::error::Error>(())
        };
        let height = |v: u32| tops.get(v as usize).map_or(0, |top| top - self.get(v).degree);
        for seed in self.seeds() {
            emit(seed, raised, height(seed))?;
            stack.clear();
            stack.extend((height(seed) > 0).then(|| (seed, raised, self.get(seed).first_child)));
            while let Some((v, above, child)) = stack.pop() {
                if height(child) > 0 {
                    emit(child, raised, height(child))?;
                    stack.push((v, above - 1, self.get(child).next_sibling));
                    stack.push((child, raised, self.get(child).first_child));
                } else {
                    // The later siblings are left shifts of this one, so they are still there too.
                    (self.get(v).max_index..above).rev().try_for_each(|variable| emit(v, variable, 1))?;
                }
            }
        }
        order.sort_unstable();
        flat.clear();
        reserve_in(flat, order.len() * self.width)?;
        if order.len() * self.width > 1 << 16 {
            reserve(order.len() * self.width * size_of::<u32>())?;
        }
        for key in order.iter() {
            let (v, variable, power) = generators[(NONE - *key as u32) as usize];
            let start = flat.len();
            flat.extend_from_slice(self.monomial(v));
            flat[start + variable as usize] += power;
        }
        Ok(SaturatedIdeal::assume(Ideal::certified(self.base.ring(), flat.as_slice().into())))
    }
}
