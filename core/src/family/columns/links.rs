//! How the columns of a block depend on each other, for any kind of ideal.
//!
//! A cell is *open* once its divisors are removed, or were never in the base: those are the cell under it in its
//! column, and the cells one degree lower in the columns that divide its own. An open cell can be removed when its
//! [`Need`]s are met. The open cells of a degree are taken by ascending degree of their columns and then in ascending
//! lex order, which puts each after those that it needs.
//!
//! A search gives the state of the columns as `tops`: for each, the degree of its lowest cell still in the ideal.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Columns;
use crate::error::Result;
use crate::family::define::kind::When;
use crate::runtime::{poll, reserve_in};

/// A column whose cell must go before another's cell of the same degree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Need {
    pub(crate) column: u32,
    pub(crate) when: When,
}

/// Where the lists of one column are stored. They are empty while the column is known only as one that another needs.
#[derive(Clone, Debug, Default)]
struct Lists {
    divisors: Range<usize>,
    needs: Range<usize>,
    /// `None` until its children are listed.
    children: Option<Range<usize>>,
}

/// The links between the columns met so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    lists: Vec<Lists>,
    /// All lists of divisors and of children.
    columns: Vec<u32>,
    needs: Vec<Need>,
    index: HashTable<u32>,
}

impl Columns {
    /// Finds the columns that each seed depends on. It must come before any other use of the links.
    pub(super) fn link_seeds(&mut self) -> Result<()> {
        self.seeds().try_for_each(|seed| self.register(seed))?;
        self.seeds().try_for_each(|seed| self.link(seed))
    }

    /// The columns of the base that divide `v` and have one degree less.
    #[inline]
    pub(crate) fn divisors(&self, v: u32) -> &[u32] {
        &self.links.columns[self.links.lists[v as usize].divisors.clone()]
    }

    #[inline]
    pub(crate) fn needs(&self, v: u32) -> &[Need] {
        &self.links.needs[self.links.lists[v as usize].needs.clone()]
    }

    /// The columns whose last divisor is `v`, in ascending lex order. It is empty until they are listed.
    #[inline]
    pub(crate) fn children(&self, v: u32) -> &[u32] {
        &self.links.columns[self.links.lists[v as usize].children.clone().unwrap_or_default()]
    }

    #[inline]
    pub(crate) fn has_children_listed(&self, v: u32) -> bool {
        self.links.lists[v as usize].children.is_some()
    }

    /// Numbers the children of `v`, and finds the columns that each depends on.
    pub(crate) fn list_children(&mut self, v: u32) -> Result<()> {
        let (mut child, mut children) = (self.monomial(v).to_vec(), Vec::new());
        for variable in (0..self.raised()).rev() {
            poll()?;
            child[variable] += 1;
            if !(variable + 1..self.raised()).any(|later| self.base_has_quotient(&mut child, later)) {
                let w = self.number(&child)?;
                self.link(w)?;
                children.push(w);
            }
            child[variable] -= 1;
        }
        self.links.lists[v as usize].children = Some(self.links.store(&children)?);
        Ok(())
    }

    /// Appends the open cells of the first degree from `from` on that has any, and returns that degree. The cells of
    /// the degree before `from` that were open lie at `previous` in `cells`.
    #[inline]
    pub(crate) fn open_cells(
        &self,
        tops: &[u32],
        cells: &mut Vec<u32>,
        previous: Range<usize>,
        from: u32,
    ) -> Result<Option<u32>> {
        let is_open = |v: u32| self.divisors(v).iter().all(|&u| tops[u as usize] >= from);
        let start = cells.len();
        reserve_in(cells, previous.len())?;
        let mut with_children = previous.end..previous.end;
        for place in previous {
            let v = cells[place];
            if tops[v as usize] == from {
                if self.get(v).degree + 1 == from {
                    with_children.start = with_children.start.min(place);
                }
                if !self.are_single() && is_open(v) {
                    cells.push(v);
                }
            }
        }
        let first_new = cells.len();
        for place in with_children {
            let v = cells[place];
            if tops[v as usize] == from {
                reserve_in(cells, self.raised())?;
                cells.extend(self.children(v).iter().filter(|&&child| is_open(child)));
            }
        }
        let mut degree = from;
        if from <= self.top_degree() {
            if cells.len() == start {
                let later = self.seeds().map(|seed| self.get(seed).degree).filter(|&degree| degree >= from);
                degree = later.min().unwrap_or(from);
            }
            reserve_in(cells, self.seeds().len())?;
            cells.extend(self.seeds().filter(|&seed| self.get(seed).degree == degree));
        }
        cells[first_new..].sort_by(|&v, &w| self.monomial(v).cmp(self.monomial(w)));
        Ok((cells.len() > start).then_some(degree))
    }

    /// Whether the cell of `v` in `degree` has all that it needs of that degree removed.
    #[inline(always)]
    pub(crate) fn needs_are_met(&self, tops: &[u32], v: u32, degree: u32) -> bool {
        let power = degree - self.get(v).degree;
        self.needs(v).iter().all(|need| tops[need.column as usize] > degree || !need.when.applies(power))
    }

    /// Whether `u` divided by a variable lies in the base. It leaves `u` as it was.
    fn base_has_quotient(&self, u: &mut [u32], variable: usize) -> bool {
        if u[variable] == 0 {
            return false;
        }
        u[variable] -= 1;
        let holds = self.base().ideal().holds(u);
        u[variable] += 1;
        holds
    }

    fn link(&mut self, v: u32) -> Result<()> {
        let (mut u, mut divisors) = (self.monomial(v).to_vec(), Vec::new());
        for variable in 0..self.raised() {
            if self.base_has_quotient(&mut u, variable) {
                u[variable] -= 1;
                divisors.push(self.number(&u)?);
                u[variable] += 1;
            }
        }
        let (rule, start) = (self.base().rule(self.raised()), self.links.needs.len());
        rule.needs(&u, self.raised(), &mut |needed, when| {
            if self.base().ideal().holds(needed) {
                let column = self.number(needed)?;
                reserve_in(&mut self.links.needs, 1)?;
                self.links.needs.push(Need { column, when });
            }
            Ok(())
        })?;
        self.links.lists[v as usize].divisors = self.links.store(&divisors)?;
        self.links.lists[v as usize].needs = start..self.links.needs.len();
        Ok(())
    }

    /// The number of the column of `u`, which gets one if it has none.
    fn number(&mut self, u: &[u32]) -> Result<u32> {
        if let Some(&known) = self.links.index.find(FxBuildHasher.hash_one(u), |&v| self.monomial(v) == u) {
            return Ok(known);
        }
        let v = self.push(u)?;
        self.register(v)?;
        Ok(v)
    }

    fn register(&mut self, v: u32) -> Result<()> {
        reserve_in(&mut self.links.lists, 1)?;
        self.links.lists.push(Lists::default());
        let mut index = std::mem::take(&mut self.links.index);
        let hash = |&v: &u32| FxBuildHasher.hash_one(self.monomial(v));
        index.insert_unique(hash(&v), v, hash);
        self.links.index = index;
        Ok(())
    }
}

impl Links {
    fn store(&mut self, list: &[u32]) -> Result<Range<usize>> {
        reserve_in(&mut self.columns, list.len())?;
        self.columns.extend_from_slice(list);
        Ok(self.columns.len() - list.len()..self.columns.len())
    }
}
