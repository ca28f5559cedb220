//! Tallies and Pareto fronts over a diagram.
//!
//! A path is cut in two at the *horizon*, the degree after the last in which a Hilbert function is measured. What its
//! second part adds does not depend on the degree where that starts, so it is tabulated once for each node, from the
//! end upwards. Nodes hold no degree, so the first parts are followed from the root downwards, as [`Prefix`]es.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::graph::{DEAD, DONE, Diagram, Edge};
use super::sums::{NOTHING, Sums};
use crate::error::Result;
use crate::family::read::measure::{Direction, Measure};
use crate::number::Int;
use crate::runtime::{memory_error, poll, reserve_in};

/// The number of ideals with each list of values.
pub(crate) type Classes = BTreeMap<Vec<BigInt>, BigInt>;

/// The paths from a node to the end that add the same to the measures.
#[derive(Clone)]
pub(super) struct Suffix {
    sums: u32,
    /// One more than the degree of the last removal above the node's. It is 0 for a path that removes nothing, and
    /// unless the regularity is measured.
    height: u32,
    count: Int,
}

/// What a path from the root has come to at a node. The parts that cannot matter any more are left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Prefix {
    pub(super) sums: u32,
    /// The degree of the node.
    pub(super) degree: u32,
    /// One more than the degree of the last removal.
    pub(super) top: u32,
}

/// What the paths from each node add to some measures.
pub(crate) struct ClassTable<'a> {
    pub(super) diagram: &'a Diagram,
    measures: &'a [Measure],
    with_height: bool,
    is_free: bool,
    horizon: u32,
    sums: Sums<'a>,
    suffixes: Vec<Suffix>,
    /// Where each node's suffixes end.
    ends: Vec<usize>,
    base: Vec<Int>,
}

impl<'a> ClassTable<'a> {
    /// With a direction, only the suffixes that no other beats are kept. Every part of an unbeaten path
    /// is unbeaten, as long as the measures are sums.
    pub(crate) fn new(diagram: &'a Diagram, measures: &'a [Measure], front: Option<Direction>) -> Result<Self> {
        let columns = &diagram.legend.columns;
        let degrees = measures.iter().filter_map(|measure| measure.hilbert());
        let mut table = Self {
            diagram,
            measures,
            with_height: measures.contains(&Measure::Regularity),
            is_free: columns.base().setting().is_free,
            horizon: degrees.map(|(degree, _)| degree.saturating_add(1)).max().unwrap_or(0),
            sums: Sums::new(&diagram.legend, measures, diagram.nodes.len())?,
            suffixes: vec![Suffix { sums: NOTHING, height: 0, count: Int::ONE }],
            ends: vec![0, 1],
            base: Measure::of_base(measures, columns)?,
        };
        reserve_in(&mut table.ends, diagram.nodes.len())?;
        if table.has_suffix_measures() {
            table.tabulate(front)?;
        } else {
            reserve_in(&mut table.suffixes, diagram.nodes.len())?;
            let all_alike = |count: &Int| Suffix { sums: NOTHING, height: 0, count: count.clone() };
            table.suffixes.extend(diagram.counts[2..].iter().map(all_alike));
            table.ends.extend(2..diagram.nodes.len());
        }
        Ok(table)
    }

    /// Whether any measure depends on what happens past the horizon.
    pub(super) fn has_suffix_measures(&self) -> bool {
        self.measures.iter().any(|measure| measure.hilbert().is_none())
    }

    fn tabulate(&mut self, front: Option<Direction>) -> Result<()> {
        let mut merged: Vec<Suffix> = Vec::new();
        for (index, node) in self.diagram.nodes.iter().enumerate().skip(2) {
            if index % 256 == 0 {
                poll()?;
            }
            let births = self.sums.of_births(node.label)?;
            for (edge, added, least_height) in [(node.remove, births, self.with_height.into()), (node.keep, NOTHING, 0)]
            {
                for at in self.range(edge.to) {
                    let Suffix { sums, height, count } = self.suffixes[at].clone();
                    let height = if height == 0 { least_height } else { height + edge.rise };
                    merged.push(Suffix { sums: self.sums.add(sums, added)?, height, count });
                }
            }
            self.tidy(&mut merged, front);
            reserve_in(&mut self.suffixes, merged.len())?;
            self.suffixes.append(&mut merged);
            self.ends.push(self.suffixes.len());
        }
        Ok(())
    }

    #[inline]
    fn range(&self, node: u32) -> std::ops::Range<usize> {
        self.ends[(node as usize).saturating_sub(1)]..self.ends[node as usize]
    }

    /// Merges equal suffixes, and drops the beaten ones.
    fn tidy(&self, suffixes: &mut Vec<Suffix>, front: Option<Direction>) {
        suffixes.sort_by_key(|suffix| u64::from(suffix.sums) << 32 | u64::from(suffix.height));
        suffixes.dedup_by(|later, first| {
            let equal = (later.sums, later.height) == (first.sums, first.height);
            if equal {
                first.count += &later.count;
            }
            equal
        });
        let Some(direction) = front else { return };
        let mut i = 0;
        while let Some(suffix) = suffixes.get(i) {
            let beats = |other: &Suffix| {
                direction.covers(&[other.height], &[suffix.height])
                    && direction.covers(self.sums.list(other.sums), self.sums.list(suffix.sums))
            };
            if suffixes.iter().enumerate().any(|(j, other)| j != i && beats(other)) {
                suffixes.swap_remove(i);
            } else {
                i += 1;
            }
        }
    }

    /// The node that all paths start at, and their prefix there.
    pub(super) fn root(&self) -> (u32, Prefix) {
        self.along(self.diagram.root, Prefix { sums: NOTHING, degree: 0, top: 0 })
    }

    /// Where a path goes from the node `at`.
    #[inline]
    pub(super) fn step(&mut self, at: u32, mut prefix: Prefix, remove: bool) -> Result<(u32, Prefix)> {
        let node = self.diagram.nodes[at as usize];
        if !remove {
            return Ok(self.along(node.keep, prefix));
        }
        let births = self.sums.of_births(node.label)?;
        prefix.sums = self.sums.add(prefix.sums, births)?;
        if prefix.degree < self.horizon {
            let removals = self.sums.of_removals(node.label, prefix.degree)?;
            prefix.sums = self.sums.add(prefix.sums, removals)?;
        }
        prefix.top = prefix.degree + 1;
        Ok(self.along(node.remove, prefix))
    }

    #[inline]
    fn along(&self, edge: Edge, Prefix { sums, degree, top }: Prefix) -> (u32, Prefix) {
        let degree = degree + edge.rise;
        if !self.with_height {
            return (edge.to, Prefix { sums, degree: degree.min(self.horizon), top: 0 });
        }
        // Unless the block is free, every path from a node removes something more.
        let top = if edge.to == DONE || self.is_free { top } else { 0 };
        (edge.to, Prefix { sums, degree, top })
    }

    /// Whether the suffixes of `node` tell all that the paths with this prefix go on to add.
    #[inline]
    pub(super) fn is_settled(&self, node: u32, prefix: Prefix) -> bool {
        node == DONE || prefix.degree >= self.horizon
    }

    pub(super) fn suffixes(&self, node: u32) -> &[Suffix] {
        &self.suffixes[self.range(node)]
    }

    #[inline]
    fn regularity(&self, prefix: Prefix, height: u32) -> u32 {
        let top = if height == 0 { prefix.top } else { prefix.degree + height };
        top.max(self.diagram.legend.columns.top_degree())
    }

    /// The measures of the ideals with a settled prefix and this suffix.
    pub(super) fn values(&self, prefix: Prefix, suffix: &Suffix) -> impl Iterator<Item = Int> {
        self.values_of([prefix.sums, suffix.sums], self.regularity(prefix, suffix.height))
    }

    fn values_of(&self, sums: [u32; 2], regularity: u32) -> impl Iterator<Item = Int> {
        let [before, after] = sums.map(|number| self.sums.list(number));
        self.measures.iter().enumerate().map(move |(i, &measure)| {
            if measure == Measure::Regularity { regularity.into() } else { &(&self.base[i] + &before[i]) + &after[i] }
        })
    }

    /// All classes, or for a table with a direction at least the unbeaten ones, whose counts then mean nothing.
    pub(crate) fn classes(&mut self) -> Result<Classes> {
        let (root, prefix) = self.root();
        let mut waiting = Waiting::new(if self.is_settled(root, prefix) { 0 } else { root as usize + 1 })?;
        let mut arrivals = vec![(prefix, Int::ONE)];
        let mut totals: FxHashMap<(u32, u32), Int> = FxHashMap::default();
        for node in (DONE..=root).rev() {
            if node % 256 == 0 {
                poll()?;
            }
            waiting.take(node, &mut arrivals);
            for (prefix, paths) in arrivals.drain(..) {
                if self.is_settled(node, prefix) {
                    for at in self.range(node) {
                        let sums = self.sums.add(prefix.sums, self.suffixes[at].sums)?;
                        let Suffix { height, count, .. } = &self.suffixes[at];
                        *totals.entry((sums, self.regularity(prefix, *height))).or_insert(Int::ZERO) +=
                            &(&paths * count);
                    }
                } else {
                    waiting.add(self.step(node, prefix, true)?, paths.clone())?;
                    waiting.add(self.step(node, prefix, false)?, paths)?;
                }
            }
            if waiting.is_empty() {
                break;
            }
        }
        let mut classes = Classes::new();
        for ((sums, regularity), count) in totals {
            let values = self.values_of([sums, NOTHING], regularity).map(|value| value.to_big()).collect();
            *classes.entry(values).or_default() += count.to_big();
        }
        Ok(classes)
    }
}

/// The prefixes that have reached nodes whose turn is yet to come, as a linked list for each node.
struct Waiting {
    heads: Vec<u32>,
    /// A prefix, the number of paths with it, and the next link of its list.
    links: Vec<(Prefix, Int, u32)>,
    /// The links that can be used again.
    spare: Vec<u32>,
}

impl Waiting {
    const END: u32 = u32::MAX;

    fn new(nodes: usize) -> Result<Self> {
        let mut heads = Vec::new();
        reserve_in(&mut heads, nodes)?;
        heads.resize(nodes, Self::END);
        Ok(Self { heads, links: Vec::new(), spare: Vec::new() })
    }

    fn is_empty(&self) -> bool {
        self.spare.len() == self.links.len()
    }

    #[inline]
    fn add(&mut self, (node, prefix): (u32, Prefix), paths: Int) -> Result<()> {
        if node == DEAD {
            return Ok(());
        }
        let head = &mut self.heads[node as usize];
        if let Some((first, known, _)) = self.links.get_mut(*head as usize)
            && *first == prefix
        {
            *known += &paths;
        } else if let Some(free) = self.spare.pop() {
            self.links[free as usize] = (prefix, paths, std::mem::replace(head, free));
        } else {
            let new = i32::try_from(self.links.len()).map_err(|_| memory_error())? as u32;
            reserve_in(&mut self.links, 1)?;
            self.links.push((prefix, paths, std::mem::replace(head, new)));
        }
        Ok(())
    }

    /// Moves the list of `node` to `arrivals`, with equal prefixes merged.
    #[inline]
    fn take(&mut self, node: u32, arrivals: &mut Vec<(Prefix, Int)>) {
        let mut at = self.heads.get(node as usize).copied().unwrap_or(Self::END);
        while let Some((prefix, paths, next)) = self.links.get_mut(at as usize) {
            arrivals.push((*prefix, std::mem::replace(paths, Int::ZERO)));
            self.spare.push(std::mem::replace(&mut at, *next));
        }
        arrivals.sort_unstable_by_key(|(prefix, _)| *prefix);
        arrivals.dedup_by(|(later, paths), (first, total)| {
            if later == first {
                *total += paths;
            }
            later == first
        });
    }
}
