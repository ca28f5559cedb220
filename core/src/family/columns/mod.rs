//! The monomials that a block can remove, and which must go before which.
//!
//! One variable is the *raised* one. A *column* is a monomial without it, together with its multiples by all powers of
//! it, and is named by that lowest monomial. A *cell* is one monomial of a column. The *top* of a column is the degree
//! of its lowest cell that is still in the ideal, so the tops of all columns determine the ideal.
//!
//! There are infinitely many columns, so they are numbered only when a search meets them. The first ones, the *seeds*,
//! are the generators of the base. Any other is a *child* v * xi of a column v. For strongly stable ideals, i is at
//! least the max index of v, and each column points to its first child. The other kinds keep the children in `links`.
//!
//! | file | job |
//! | --- | --- |
//! | `poset` | the Borel order on the columns, for strongly stable ideals |
//! | `links` | the dependencies between the cells, for any kind of ideal |
//! | `quota` | bounds on the regularity and the Hilbert function, as numbers of removals in each degree |
//! | `fences` | conditions on single monomials, as the least and the greatest top of each column |

pub(super) mod fences;
mod links;
pub(super) mod poset;
pub(super) mod quota;

use self::links::Links;
use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::family::define::base::Base;
use crate::ideal::Prefixes;
use crate::runtime::reserve_in;

/// The number of no column.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) degree: u32,
    pub(crate) max_index: u32,
    /// The child by the variable before the raised one; its siblings follow by falling index.
    pub(crate) first_child: u32,
    pub(crate) next_sibling: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Columns {
    base: Base,
    /// The variable whose powers make a column: x(n-1) in the last level.
    raised: usize,
    width: usize,
    seeds: u32,
    top_degree: u32,
    /// The max indices of the rest of the [Pommaret basis](crate::family::define::pommaret), beside the seeds.
    extra_indices: Vec<u32>,
    exponents: Vec<u32>,
    list: Vec<Column>,
    is_linked: bool,
    links: Links,
}

impl Columns {
    /// The seeds are numbered in ascending lex order.
    pub(crate) fn new(base: &Base, raised: usize) -> Result<Self> {
        let prefixes = Prefixes::new(base.ideal());
        let seeds = prefixes.generators();
        let extra = base.pommaret(raised)?.map_or(&[][..], |basis| &basis.extra);
        let mut columns = Self {
            base: base.clone(),
            raised,
            width: base.ideal().ring().width(),
            seeds: seeds.len() as u32,
            top_degree: base.top_degree() as u32,
            extra_indices: extra.iter().map(|element| max_index(element) as u32).collect(),
            exponents: Vec::new(),
            list: Vec::new(),
            is_linked: !base.setting().is_borel(),
            links: Links::default(),
        };
        for seed in seeds.iter().rev() {
            columns.push(seed)?;
        }
        if columns.is_linked {
            columns.link_seeds()?;
        }
        Ok(columns)
    }

    /// No columns at all, for an ideal that is read as it is.
    pub(crate) fn none(base: Base) -> Self {
        let width = base.ideal().ring().width();
        Self {
            raised: width - 1,
            width,
            seeds: 0,
            top_degree: base.top_degree() as u32,
            extra_indices: Vec::new(),
            exponents: Vec::new(),
            list: Vec::new(),
            is_linked: true,
            links: Links::default(),
            base,
        }
    }

    /// Whether each column is a single monomial. That is so where the raised variable is the hidden one.
    #[inline]
    pub(crate) fn are_single(&self) -> bool {
        self.raised + 1 == self.width && self.width > 1
    }

    #[inline]
    pub(crate) fn base(&self) -> &Base {
        &self.base
    }

    /// The size of the Pommaret basis of the base. Adding the [gain](Self::gain) of each removal gives the number of
    /// generators of a stable ideal.
    pub(crate) fn base_generators(&self) -> u64 {
        u64::from(self.seeds) + self.extra_indices.len() as u64
    }

    /// Adds those generators to `counts`, by their max index.
    #[inline]
    pub(crate) fn count_base_generators(&self, counts: &mut [u64]) {
        self.seeds().for_each(|seed| counts[self.get(seed).max_index as usize] += 1);
        self.extra_indices.iter().for_each(|&index| counts[index as usize] += 1);
    }

    /// The highest degree of a seed.
    #[inline]
    pub(crate) fn top_degree(&self) -> u32 {
        self.top_degree
    }

    /// Whether the search follows the [links], and not the Borel order.
    #[inline]
    pub(crate) fn is_linked(&self) -> bool {
        self.is_linked
    }

    #[inline]
    pub(crate) fn raised(&self) -> usize {
        self.raised
    }

    pub(crate) fn seeds(&self) -> std::ops::Range<u32> {
        0..self.seeds
    }

    #[inline]
    pub(crate) fn all(&self) -> &[Column] {
        &self.list
    }

    #[inline]
    pub(crate) fn get(&self, v: u32) -> Column {
        self.list[v as usize]
    }

    #[inline]
    pub(crate) fn monomial(&self, v: u32) -> &[u32] {
        &self.exponents[v as usize * self.width..][..self.width]
    }

    /// The exponents of `v`, followed by those of all later columns.
    #[inline]
    pub(crate) fn exponents_from(&self, v: u32) -> &[u32] {
        &self.exponents[v as usize * self.width..]
    }

    /// How many generators a stable ideal gains when the lowest monomial of `v` goes.
    #[inline]
    pub(crate) fn gain(&self, v: u32) -> u64 {
        self.raised as u64 - u64::from(self.get(v).max_index)
    }

    pub(crate) fn push(&mut self, u: &[u32]) -> Result<u32> {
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
    pub(crate) fn adopt(&mut self, parent: u32, child: u32) {
        let first = self.get(parent).first_child;
        let siblings = std::iter::successors(Some(first), |&v| (v != NONE).then(|| self.get(v).next_sibling));
        match siblings.take_while(|&v| v != NONE).last() {
            Some(youngest) => self.list[youngest as usize].next_sibling = child,
            None => self.list[parent as usize].first_child = child,
        }
    }

    /// Appends to `row` the columns whose next monomial may go now that `v` has lost that of `degree`, in ascending lex
    /// order: `v`, and its children if that monomial was its lowest. It stops when `row` has `length` columns.
    pub(crate) fn continue_row(&mut self, v: u32, degree: u32, row: &mut Vec<u32>, length: usize) -> Result<()> {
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
}
