//! Tallies and Pareto fronts over a diagram.
//!
//! Each [state](super::weights) gets a table of what its paths to the end add to the measures, with the number of
//! paths for each amount. The tables are made from the end upwards, and dropped once no later one needs them.
//!
//! Values of the Hilbert function are the exception. The ways to reach a state give far fewer of them than the ways to
//! go on from it. So up to the last degree in which one is measured, the tables are made from the root downwards.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::amounts::{Amount, Amounts, NOTHING};
use super::graph::{DONE, Diagram, Node};
use super::tables::{Paths, Table, Tables, drop_beaten, merge, shifted, sort_and_join};
use super::weights::{State, Weights, filled};
use crate::error::Result;
use crate::family::method::question::Tally;
use crate::family::read::aggregate::failure;
use crate::family::read::measure::{Aggregate, Combine, Direction, Measure, Measures};
use crate::number::Int;
use crate::runtime::{poll, reserve, reserve_in};

/// The nodes whose tables share a page.
const NODES_PER_PAGE: usize = 128;

/// What a fold is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Classes,
    /// Every table is kept, and so is every part of a path that is unbeaten as a whole.
    Selection,
}

/// A diagram that is ready to be folded by some measures.
pub(crate) struct ClassTable<'a> {
    pub(super) weights: Weights<'a>,
    pub(super) front: Option<Direction>,
    /// The states below this degree are gone through from the root downwards.
    downward_below: u32,
    /// The tables of a front, if they can also serve to select its ideals.
    pub(super) for_selection: Option<Tables<()>>,
}

impl<'a> ClassTable<'a> {
    /// With a direction, only the classes that no other beats are wanted. It fails if the function of an aggregate
    /// fails at a generator of some ideal.
    pub(crate) fn new(diagram: &'a Diagram, measures: &'a Measures, front: Option<Direction>) -> Result<Self> {
        let weights = Weights::new(diagram, measures)?;
        if weights.has_failed() && fails_at_a_generator(diagram, measures)? {
            return Err(failure());
        }
        let measured = measures.iter().filter_map(|measure| Some(measure.hilbert()?.0.saturating_add(1)));
        let downward_below = measured.max().unwrap_or(0).min(weights.periodic_from);
        Ok(Self { weights, front, downward_below, for_selection: None })
    }

    /// All classes, or with a direction at least the unbeaten ones, whose counts then mean nothing.
    pub(crate) fn classes(&mut self) -> Result<Tally> {
        match self.weights.diagram.count() {
            count if count.is_zero() => Ok(Tally::new()),
            _ if self.front.is_some() && self.ranked(Purpose::Classes) == self.ranked(Purpose::Selection) => {
                let tables = self.upward(Purpose::Selection)?;
                let classes = self.classes_in(&tables);
                self.for_selection = Some(tables);
                classes
            }
            _ if self.front.is_some() => {
                self.upward::<()>(Purpose::Classes).and_then(|tables| self.classes_in(&tables))
            }
            Int::Small(_) => self.upward::<u64>(Purpose::Classes).and_then(|tables| self.classes_in(&tables)),
            Int::Big(_) => self.upward::<Int>(Purpose::Classes).and_then(|tables| self.classes_in(&tables)),
        }
    }

    fn classes_in<P: Paths>(&mut self, tables: &Tables<P>) -> Result<Tally> {
        let mut classes = Tally::new();
        for (amount, paths) in self.totals(tables)? {
            poll()?;
            *classes.entry(self.weights.values(amount).iter().map(Int::to_big).collect()).or_default() +=
                paths.to_big();
        }
        Ok(classes)
    }

    /// Whether [`Self::upward`] makes a table for the state.
    #[inline]
    pub(super) fn has_table(&self, state: State) -> bool {
        state.node == DONE || state.degree >= self.downward_below
    }

    /// The nodes, each after those that it leads to. Where tables may be long, the nodes go by level, so that few tables
    /// are needed at a time. Otherwise they keep their own order, which is kinder to the processor's cache.
    fn order(&self) -> Result<Vec<u32>> {
        let levels = &self.weights.levels;
        let mut order = filled(levels.len() - 2, 0)?;
        if self.front.is_some() || !self.weights.has_aggregates() {
            order.iter_mut().zip(2..).for_each(|(place, node)| *place = node);
            return Ok(order);
        }
        let mut starts = filled(levels.iter().max().map_or(0, |&highest| highest as usize) + 2, 0)?;
        levels[2..].iter().for_each(|&level| starts[level as usize + 1] += 1);
        (1..starts.len()).for_each(|level| starts[level] += starts[level - 1]);
        for (node, &level) in (0..).zip(levels).skip(2) {
            order[starts[level as usize]] = node;
            starts[level as usize] += 1;
        }
        Ok(order)
    }

    /// The measures in which a part of a path can be beaten. For a selection, being better in one must make the whole
    /// path better, which is not so for a maximum: the rest of the path may exceed both values.
    fn ranked(&self, purpose: Purpose) -> Vec<bool> {
        let is_ranked = |(measure, combine): (usize, &Combine)| match (combine, purpose) {
            (Combine::Modulo(_), _) => false,
            (_, Purpose::Classes) => true,
            (_, Purpose::Selection) => *combine == Combine::Sum && !self.weights.is_regularity(measure),
        };
        self.weights.amounts.combines().iter().enumerate().map(is_ranked).collect()
    }

    /// What the paths from each state to the end add.
    pub(super) fn upward<P: Paths>(&mut self, purpose: Purpose) -> Result<Tables<P>> {
        let (nodes, order, ranked) = (&self.weights.diagram.nodes, self.order()?, self.ranked(purpose));
        let mut tables = Tables::new(self.weights.state_count())?;
        tables.set(self.weights.number(State { node: DONE, degree: 0 }), &mut vec![(NOTHING, P::ONE)])?;
        // Page 0 is for the two ends. Each page is read once for each edge into one of its nodes.
        let (mut pages, mut reads) = (filled(nodes.len(), 0u32)?, filled(order.len() / NODES_PER_PAGE + 2, 0usize)?);
        (0..).zip(&order).for_each(|(place, &node)| pages[node as usize] = 1 + place / NODES_PER_PAGE as u32);
        let read_by = |node: &Node| [node.keep.to, node.remove.to].map(|next| pages[next as usize] as usize);
        nodes[2..].iter().flat_map(read_by).for_each(|page| reads[page] += 1);
        reads[pages[self.weights.diagram.root.to as usize] as usize] += 1;
        let (mut reordered, mut merged) = ([Vec::new(), Vec::new()], Vec::new());
        for of_page in order.chunks(NODES_PER_PAGE) {
            tables.turn_page()?;
            for &node in of_page {
                let degrees = self.weights.degrees(node);
                for degree in (*degrees.start()).max(self.downward_below)..=*degrees.end() {
                    let state = State { node, degree };
                    self.merge_branches(state, &tables, &mut reordered, &mut merged)?;
                    if let Some(direction) = self.front.filter(|_| merged.len() > 1) {
                        drop_beaten(&mut merged, |a, b| self.weights.amounts.covers(a, b, direction, &ranked))?;
                    }
                    tables.set(self.weights.number(state), &mut merged)?;
                }
            }
            // A node with a state that is gone through downwards reads its branches later.
            let is_done = |&&node: &&u32| *self.weights.degrees(node).start() >= self.downward_below;
            for &node in of_page.iter().filter(|_| purpose == Purpose::Classes).filter(is_done) {
                for page in read_by(&nodes[node as usize]) {
                    reads[page] -= 1;
                    if reads[page] == 0 {
                        tables.drop_page(page);
                    }
                }
            }
        }
        Ok(tables)
    }

    /// Puts the table of a state into `merged`. `reordered` is room to work in.
    #[inline]
    fn merge_branches<P: Paths>(
        &mut self,
        state: State,
        tables: &Tables<P>,
        reordered: &mut [Vec<(Amount, P)>; 2],
        merged: &mut Vec<(Amount, P)>,
    ) -> Result<()> {
        let mut branches = [(&[][..], NOTHING); 2];
        for ((branch, buffer), remove) in branches.iter_mut().zip(reordered).zip([false, true]) {
            if let Some((next, amount)) = self.weights.step(state, remove) {
                *branch = shifted(tables.get(self.weights.number(next)), amount, &mut self.weights.amounts, buffer)?;
            }
        }
        merge(branches, merged)
    }

    /// What the whole paths add. They are followed from the root until they reach a state with a table.
    pub(super) fn totals<P: Paths>(&mut self, tables: &Tables<P>) -> Result<Vec<(Amount, P)>> {
        let root = self.weights.root();
        if self.has_table(root) {
            return Ok(tables.get(self.weights.number(root)).to_vec());
        }
        let mut arrivals: Vec<Vec<(Amount, P)>> = filled(self.weights.state_count(), Vec::new())?;
        arrivals[self.weights.number(root)].push((NOTHING, P::ONE));
        let mut totals: FxHashMap<Amount, P> = FxHashMap::default();
        for node in self.order()?.into_iter().rev().chain([DONE]) {
            for degree in self.weights.degrees(node) {
                let (state, number) = (State { node, degree }, self.weights.number(State { node, degree }));
                let mut arrived = std::mem::take(&mut arrivals[number]);
                if arrived.is_empty() {
                    continue;
                }
                poll()?;
                sort_and_join(&mut arrived);
                if self.has_table(state) {
                    multiply(&arrived, tables.get(number), &mut self.weights.amounts, &mut totals)?;
                    continue;
                }
                for (next, added) in [false, true].map(|remove| self.weights.step(state, remove)).into_iter().flatten()
                {
                    let waiting = &mut arrivals[self.weights.number(next)];
                    // Joining equal amounts before the list grows keeps it within a few times their number.
                    if waiting.len() + arrived.len() > waiting.capacity() {
                        sort_and_join(waiting);
                        reserve_in(waiting, waiting.len() + arrived.len())?;
                    }
                    for (amount, paths) in &arrived {
                        waiting.push((self.weights.amounts.add(*amount, added)?, paths.clone()));
                    }
                }
            }
        }
        Ok(totals.into_iter().collect())
    }
}

/// Whether some ideal of the diagram has a generator at which the function of an aggregate fails.
fn fails_at_a_generator(diagram: &Diagram, measures: &Measures) -> Result<bool> {
    let measures = measures.clone();
    let fails = move |monomial: &[u32]| {
        let mut fails = false;
        for &measure in measures.iter() {
            if let Some(aggregate) = measures.aggregate(measure).ok()? {
                fails |= aggregate.at(monomial).ok()?.is_none();
            }
        }
        Some(fails.into())
    };
    let failures = Measures::new(vec![Measure::Aggregate(0)], vec![Arc::new(Aggregate::new(Combine::Sum, fails))]);
    let most = ClassTable::new(diagram, &failures, Some(Direction::Up))?.classes()?;
    Ok(most.keys().any(|failures| failures[0] != BigInt::ZERO))
}

/// Adds to `totals` the paths that begin with one of `before` and go on with one of `after`.
fn multiply<P: Paths>(
    before: &Table<P>,
    after: &Table<P>,
    amounts: &mut Amounts,
    totals: &mut FxHashMap<Amount, P>,
) -> Result<()> {
    for (first, own) in before {
        if after.len() > totals.capacity() - totals.len() {
            reserve(3 * (totals.len() + after.len()) * size_of::<(Amount, P)>())?;
        }
        for (second, other) in after {
            let paths = own.times(other);
            totals.entry(amounts.add(*first, *second)?).and_modify(|total| total.add(&paths)).or_insert(paths);
        }
    }
    Ok(())
}
