//! Tallies and Pareto fronts over a diagram.
//!
//! Each [state](super::weights) gets a table of what its paths to the end add to the measures, with the number of
//! paths for each amount. The tables are made from the end upwards, and dropped once no later one needs them.
//!
//! Some measures take far fewer values on the ways to reach a state than on the ways to go on from it: the Hilbert
//! function, and a sum whose gains never stop changing with the degree. As far as those need the degree, the tables are
//! made from the root downwards instead.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::amounts::{Amount, Amounts, NOTHING};
use super::graph::{DEAD, DONE, Diagram};
use super::weights::{State, Weights, filled};
use crate::error::Result;
use crate::family::method::question::Tally;
use crate::family::read::aggregate::failure;
use crate::family::read::measure::{Aggregate, Combine, Direction, Measure, Measures};
use crate::number::Int;
use crate::runtime::{poll, reserve, reserve_in};

/// The entries that are handled between two looks at the budget.
const ENTRIES_PER_POLL: usize = 1 << 14;

/// A number of paths. It is `u64` where the whole diagram's count fits that, and `()` where the numbers do not matter.
pub(super) trait Paths: Clone {
    const ONE: Self;
    fn add(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;
    fn to_big(&self) -> BigInt;
}

impl Paths for () {
    const ONE: Self = ();
    fn add(&mut self, (): &Self) {}
    fn times(&self, (): &Self) -> Self {}
    fn to_big(&self) -> BigInt {
        1.into()
    }
}

impl Paths for u64 {
    const ONE: Self = 1;
    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_big(&self) -> BigInt {
        (*self).into()
    }
}

impl Paths for Int {
    const ONE: Self = Self::Small(1);
    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn to_big(&self) -> BigInt {
        Self::to_big(self)
    }
}

/// Distinct amounts in ascending order, each with the number of paths that add it.
pub(super) type Table<P> = Box<[(Amount, P)]>;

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
    /// Whether the nodes are taken by level, so that few tables are needed at a time. Their own order is kinder to the
    /// processor's cache, and serves where the tables are short or must all be kept.
    is_by_level: bool,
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
        Ok(Self { weights, front, downward_below, is_by_level: false })
    }

    /// All classes, or with a direction at least the unbeaten ones, whose counts then mean nothing.
    pub(crate) fn classes(&mut self) -> Result<Tally> {
        if self.front.is_none() && self.weights.has_aggregates() {
            self.is_by_level = true;
            if self.weights.periodic_from > self.weights.highest_degree / 2 {
                self.downward_below = self.weights.periodic_from;
            }
        }
        match self.weights.diagram.count() {
            count if count.is_zero() => Ok(Tally::new()),
            _ if self.front.is_some() => self.classes_with::<()>(),
            Int::Small(_) => self.classes_with::<u64>(),
            Int::Big(_) => self.classes_with::<Int>(),
        }
    }

    fn classes_with<P: Paths>(&mut self) -> Result<Tally> {
        let (tables, mut classes) = (self.upward::<P>(Purpose::Classes)?, Tally::new());
        for (amount, paths) in self.totals(&tables)? {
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

    /// The nodes, each after those that it leads to.
    fn order(&self) -> Result<Vec<u32>> {
        let levels = &self.weights.levels;
        let mut order = filled(levels.len() - 2, 0)?;
        if !self.is_by_level {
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

    /// What the paths from each state to the end add, by the number of the state.
    pub(super) fn upward<P: Paths>(&mut self, purpose: Purpose) -> Result<Vec<Table<P>>> {
        let (nodes, ranked) = (&self.weights.diagram.nodes, self.ranked(purpose));
        let mut tables: Vec<Table<P>> = filled(self.weights.state_count(), Table::default())?;
        tables[self.weights.number(State { node: DONE, degree: 0 })] = Box::new([(NOTHING, P::ONE)]);
        let mut readers = filled(nodes.len(), 0u32)?;
        nodes[2..].iter().flat_map(|node| [node.keep, node.remove]).for_each(|edge| readers[edge.to as usize] += 1);
        let (mut reordered, mut merged, mut work) = ([Vec::new(), Vec::new()], Vec::new(), 0);
        for node in self.order()? {
            let degrees = self.weights.degrees(node);
            for degree in (*degrees.start()).max(self.downward_below)..=*degrees.end() {
                let state = State { node, degree };
                let mut branches = [(&[][..], NOTHING); 2];
                for ((branch, buffer), remove) in branches.iter_mut().zip(&mut reordered).zip([false, true]) {
                    if let Some((next, amount)) = self.weights.step(state, remove) {
                        let table = &tables[self.weights.number(next)];
                        *branch = shifted(table, amount, &mut self.weights.amounts, buffer)?;
                    }
                }
                merge(branches, &mut merged)?;
                work += merged.len();
                if let Some(direction) = self.front {
                    drop_beaten(&mut merged, |a, b| self.weights.amounts.covers(a, b, direction, &ranked))?;
                }
                if work >= ENTRIES_PER_POLL {
                    reserve(size_of_val(&merged[..]))?;
                    work = 0;
                }
                tables[self.weights.number(state)] = merged.drain(..).collect();
            }
            // A node with a state that is gone through downwards reads its branches later.
            if purpose == Purpose::Classes && *degrees.start() >= self.downward_below {
                for next in [nodes[node as usize].keep.to, nodes[node as usize].remove.to] {
                    readers[next as usize] -= 1;
                    if readers[next as usize] == 0 && next != DEAD {
                        for degree in self.weights.degrees(next) {
                            tables[self.weights.number(State { node: next, degree })] = Table::default();
                        }
                    }
                }
            }
        }
        Ok(tables)
    }

    /// What the whole paths add. They are followed from the root until they reach a state with a table.
    pub(super) fn totals<P: Paths>(&mut self, tables: &[Table<P>]) -> Result<Vec<(Amount, P)>> {
        let root = self.weights.root();
        if self.has_table(root) {
            return Ok(tables[self.weights.number(root)].to_vec());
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
                    multiply(&arrived, &tables[number], &mut self.weights.amounts, &mut totals)?;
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

/// A table with an amount added to each entry, as a sorted table and a word that is yet to be added to its entries.
#[inline]
fn shifted<'t, P: Paths>(
    table: &'t [(Amount, P)],
    added: Amount,
    amounts: &mut Amounts,
    buffer: &'t mut Vec<(Amount, P)>,
) -> Result<(&'t [(Amount, P)], Amount)> {
    if amounts.is_in_lanes(added) {
        return Ok((table, added));
    }
    buffer.clear();
    reserve_in(buffer, table.len())?;
    for (amount, paths) in table {
        buffer.push((amounts.add(*amount, added)?, paths.clone()));
    }
    sort_and_join(buffer);
    Ok((buffer, NOTHING))
}

/// Replaces `merged` by the union of two sorted tables, each with a word added to its entries.
#[inline]
fn merge<P: Paths>(branches: [(&[(Amount, P)], Amount); 2], merged: &mut Vec<(Amount, P)>) -> Result<()> {
    let [(mut first, first_added), (mut second, second_added)] = branches;
    merged.clear();
    reserve_in(merged, first.len() + second.len())?;
    while let ([(a, own), first_rest @ ..], [(b, other), second_rest @ ..]) = (first, second) {
        let (a, b) = (a + first_added, b + second_added);
        if a == b {
            let mut paths = own.clone();
            paths.add(other);
            merged.push((a, paths));
            (first, second) = (first_rest, second_rest);
        } else if a < b {
            merged.push((a, own.clone()));
            first = first_rest;
        } else {
            merged.push((b, other.clone()));
            second = second_rest;
        }
    }
    for (rest, added) in [(first, first_added), (second, second_added)] {
        merged.extend(rest.iter().map(|(amount, paths)| (amount + added, paths.clone())));
    }
    Ok(())
}

fn sort_and_join<P: Paths>(entries: &mut Vec<(Amount, P)>) {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|later, first| {
        if later.0 == first.0 {
            first.1.add(&later.1);
        }
        later.0 == first.0
    });
}

/// Keeps the entries that no other covers, in their order.
fn drop_beaten<P>(entries: &mut Vec<(Amount, P)>, covers: impl Fn(Amount, Amount) -> bool) -> Result<()> {
    let mut kept = 0;
    for i in 0..entries.len() {
        if i % 1024 == 1023 {
            poll()?;
        }
        let amount = entries[i].0;
        if !entries[..kept].iter().chain(&entries[i + 1..]).any(|other| covers(other.0, amount)) {
            entries.swap(kept, i);
            kept += 1;
        }
    }
    entries.truncate(kept);
    Ok(())
}

/// Adds to `totals` the paths that begin with one of `before` and go on with one of `after`.
fn multiply<P: Paths>(
    before: &[(Amount, P)],
    after: &[(Amount, P)],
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
