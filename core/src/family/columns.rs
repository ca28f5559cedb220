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

/// A column's lowest monomial times a power of a variable.
#[derive(Clone, Copy, Debug)]
struct Generator {
    degree: u32,
    column: u32,
    variable: u32,
    power: u32,
}

const SPARE: usize = 8;

/// Reused between ideals.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch {
    generators: Vec<Generator>,
    /// Each column on the way down, and its child that is being gone through.
    stack: Vec<u32>,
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
        let Scratch { generators, stack, flat } = scratch;
        generators.clear();
        let raised = self.raised as u32;
        let height = |v: u32| tops.get(v as usize).map_or(0, |top| top - self.get(v).degree);
        for seed in self.seeds() {
            let (mut v, mut above) = (seed, raised);
            stack.clear();
            loop {
                // Here v has just been reached, or its children by the variables from `above` on are done.
                reserve_in(generators, self.width)?;
                let column = self.get(v);
                let mut child = column.first_child;
                if above == raised {
                    generators.push(Generator {
                        degree: column.degree + height(v),
                        column: v,
                        variable: raised,
                        power: height(v),
                    });
                } else {
                    child = stack.pop().map_or(NONE, |done| self.get(done).next_sibling);
                }
                if height(child) > 0 {
                    stack.extend([v, child]);
                    (v, above) = (child, raised);
                    continue;
                } else if height(v) > 0 {
                    // The later siblings are left shifts of this child, so they are still there too.
                    let left = (column.max_index..above).rev();
                    generators.extend(left.map(|variable| Generator {
                        degree: column.degree + 1,
                        column: v,
                        variable,
                        power: 1,
                    }));
                }
                let Some(parent) = stack.len().checked_sub(2).map(|at| stack.remove(at)) else { break };
                (v, above) = (parent, column.max_index);
            }
        }
        generators.reverse();
        generators.sort_by_key(|generator| generator.degree);
        let length = generators.len() * self.width;
        if flat.len() < length + SPARE {
            reserve_in(flat, length + SPARE - flat.len())?;
            flat.resize(length + SPARE, 0);
        }
        for (i, generator) in generators.iter().enumerate() {
            let (from, to) = (&self.exponents[generator.column as usize * self.width..], &mut flat[i * self.width..]);
            // A copy of fixed length needs no call. What it writes too much, the next one overwrites.
            match from.first_chunk::<SPARE>().filter(|_| self.width <= SPARE) {
                Some(chunk) => to[..SPARE].copy_from_slice(chunk),
                None => to[..self.width].copy_from_slice(&from[..self.width]),
            }
            to[generator.variable as usize] += generator.power;
        }
        if length > 1 << 16 {
            reserve(length * size_of::<u32>())?;
        }
        Ok(SaturatedIdeal::assume(Ideal::certified(self.base.ring(), flat[..length].into())))
    }
}
