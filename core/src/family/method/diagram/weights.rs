//! A diagram with an [`Amount`] on each edge.
//!
//! A node can be reached in several degrees, and what its edges add may depend on which. So a fold works on *states*:
//! a node with a degree. To keep those few, the gains of all edges are tabulated first. If they repeat with some period
//! from some degree on, then the degrees from there on that differ by the period share a state. A graded Betti number
//! thus needs the degree only up to its own, and a sum that is linear in the degree does not need it at all.

use std::ops::RangeInclusive;

use super::amounts::{Amount, Amounts, NOTHING, Slot, least_magnitude};
use super::gains::Gains;
use super::graph::{DEAD, DONE, Diagram, Edge};
use super::interner::Interner;
use crate::error::Result;
use crate::family::read::measure::{Combine, Measure, Measures};
use crate::number::Int;
use crate::runtime::{memory_error, poll, reserve_in};

/// A remainder is kept as a plain sum if its modulus is this many times the largest gain. Reducing it would then
/// hardly shorten the tables, and would put them out of order.
const RARELY_REDUCED: u64 = 4;

/// A node in a degree. Of the degrees that share a state, it has the lowest in which the node is reached.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) node: u32,
    pub(super) degree: u32,
}

/// The least and the greatest degree in which something happens.
#[derive(Clone, Copy)]
struct Span {
    low: u32,
    high: u32,
}

impl Span {
    const EMPTY: Self = Self { low: u32::MAX, high: 0 };

    #[inline]
    fn include(&mut self, other: Self, rise: u32) {
        *self = Self { low: self.low.min(other.low + rise), high: self.high.max(other.high + rise) };
    }
}

pub(super) struct Weights<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) amounts: Amounts,
    gains: Gains<'a>,
    base: Vec<Int>,
    /// The places of the regularity among the measures.
    regularities: Vec<usize>,
    /// What each degree that an edge rises adds to the regularity.
    rise: Amount,
    node_spans: Vec<Span>,
    /// For each event, its lowest degree, and where its amounts begin in `table`.
    rows: Vec<(u32, usize)>,
    table: Vec<Amount>,
    /// From this degree on, the amounts repeat with the period.
    pub(super) periodic_from: u32,
    period: u32,
    /// The number of the first state of each node, and last the number of all states.
    first_states: Vec<u32>,
    /// For each node, the most edges that remove on a path from it.
    pub(super) levels: Vec<u32>,
}

impl<'a> Weights<'a> {
    pub(super) fn new(diagram: &'a Diagram, measures: &'a Measures) -> Result<Self> {
        let mut gains = Gains::new(diagram, measures)?;
        let (node_spans, event_spans) = spans(diagram, &gains)?;
        let (mut lists, mut rows, mut numbers) = (Interner::new(measures.len()), Vec::new(), Vec::new());
        reserve_in(&mut rows, event_spans.len())?;
        for (event, span) in (0..).zip(&event_spans) {
            rows.push((span.low, numbers.len()));
            if span.low <= span.high {
                tabulate(&mut gains, event, *span, &mut lists, &mut numbers)?;
            }
        }
        let (levels, highest_degree) = (levels(diagram)?, event_spans.iter().map(|span| span.high).fold(1, u32::max));
        let (periodic_from, period) = periodicity(&rows, &numbers, highest_degree)?;
        let combines: Vec<Combine> = (0..measures.len()).map(|measure| gains.combine(measure)).collect();
        let regularities: Vec<usize> = (0..measures.len()).filter(|&i| measures[i] == Measure::Regularity).collect();
        let rising = regularities.first().copied().filter(|&measure| combines[measure] == Combine::Sum);
        let slot = |(measure, &combine): (usize, &Combine)| {
            let bound = if Some(measure) == rising {
                Some(highest_degree.into())
            } else {
                lane_bound(&lists, measure, combine, levels[diagram.root.to as usize])
            };
            Slot { combine, bound }
        };
        let slots: Vec<Slot> = combines.iter().enumerate().map(slot).collect();
        let mut amounts = Amounts::new(&slots, rising, diagram.nodes.len())?;
        let packed = (0..lists.len() as u32).map(|list| amounts.pack(lists.row(list))).collect::<Result<Vec<_>>>()?;
        let mut table = filled(numbers.len(), NOTHING)?;
        table.iter_mut().zip(numbers).for_each(|(amount, list)| *amount = packed[list as usize]);
        let mut weights = Self {
            diagram,
            amounts,
            base: gains.of_base()?,
            gains,
            regularities,
            // The first lane is the lowest digit.
            rise: rising.is_some().into(),
            node_spans,
            rows,
            table,
            periodic_from,
            period,
            first_states: Vec::new(),
            levels,
        };
        weights.number_states()?;
        Ok(weights)
    }

    fn number_states(&mut self) -> Result<()> {
        let mut first_states = filled(self.node_spans.len() + 1, 0u32)?;
        for node in 0..self.node_spans.len() {
            let states = self.degrees(node as u32).size_hint().0 as u32;
            first_states[node + 1] = first_states[node].checked_add(states).ok_or_else(memory_error)?;
        }
        self.first_states = first_states;
        Ok(())
    }

    /// Whether some function has failed at a monomial, which need not be a generator of any ideal.
    pub(super) fn has_failed(&self) -> bool {
        self.gains.has_failed()
    }

    pub(super) fn has_aggregates(&self) -> bool {
        self.gains.has_aggregates()
    }

    /// The degrees of the states of a node.
    #[inline]
    pub(super) fn degrees(&self, node: u32) -> RangeInclusive<u32> {
        let Span { low, high } = self.node_spans[node as usize];
        low..=high.min(low.max(self.periodic_from).saturating_add(self.period - 1))
    }

    pub(super) fn state_count(&self) -> usize {
        self.first_states[self.node_spans.len()] as usize
    }

    #[inline]
    pub(super) fn number(&self, State { node, degree }: State) -> usize {
        (self.first_states[node as usize] + (degree - self.node_spans[node as usize].low)) as usize
    }

    /// The state at which all paths start. The diagram must not be empty.
    pub(super) fn root(&self) -> State {
        self.state(self.diagram.root, 0)
    }

    /// The state at the end of an edge from a node in this degree.
    #[inline]
    fn state(&self, Edge { to: node, rise }: Edge, degree: u32) -> State {
        if node == DONE {
            return State { node, degree: 0 };
        }
        let (degree, start) = (degree + rise, self.node_spans[node as usize].low.max(self.periodic_from));
        let degree = match degree.checked_sub(start) {
            Some(_) if self.period == 1 => start,
            Some(past) => start + past % self.period,
            None => degree,
        };
        State { node, degree }
    }

    /// Where removing or keeping leads, and what it adds. `None` if no ideal lies that way.
    #[inline]
    pub(super) fn step(&self, from: State, remove: bool) -> Option<(State, Amount)> {
        let node = &self.diagram.nodes[from.node as usize];
        let edge = if remove { node.remove } else { node.keep };
        if edge.to == DEAD {
            return None;
        }
        let (lowest, start) = self.rows[self.gains.event(from.node, node.label, remove) as usize];
        let amount = self.table[start + (from.degree - lowest) as usize] + self.rise * i64::from(edge.rise);
        Some((self.state(edge, from.degree), amount))
    }

    /// The measures of the ideals whose whole paths add this amount.
    pub(super) fn values(&self, amount: Amount) -> Vec<Int> {
        let mut values = self.amounts.unpack(amount);
        for ((value, base), combine) in values.iter_mut().zip(&self.base).zip(self.amounts.combines()) {
            *value = combine.of(value, base);
        }
        if let Some(&first) = self.regularities.first() {
            let root = self.diagram.root;
            let before_root = if self.rise == 0 || root.to == DONE { 0 } else { root.rise + 1 };
            let regularity =
                (&values[first] + &before_root.into()).max(self.diagram.legend.columns.top_degree().into());
            self.regularities.iter().for_each(|&measure| values[measure] = regularity.clone());
        }
        values
    }

    pub(super) fn is_regularity(&self, measure: usize) -> bool {
        self.regularities.contains(&measure)
    }
}

/// A vector of equal entries, if it fits in the memory limit.
pub(super) fn filled<T: Clone>(length: usize, entry: T) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    reserve_in(&mut vector, length)?;
    vector.resize(length, entry);
    Ok(vector)
}

/// The degrees in which each node is reached, and those in which each event happens.
fn spans(diagram: &Diagram, gains: &Gains) -> Result<(Vec<Span>, Vec<Span>)> {
    let mut of_nodes = filled(diagram.nodes.len(), Span::EMPTY)?;
    let mut of_events = filled(gains.event_count(), Span::EMPTY)?;
    of_nodes[diagram.root.to as usize] = Span { low: diagram.root.rise, high: diagram.root.rise };
    for (index, node) in diagram.nodes.iter().enumerate().skip(2).rev() {
        let span = of_nodes[index];
        for (remove, edge) in [(false, node.keep), (true, node.remove)] {
            if edge.to != DEAD && span.low <= span.high {
                of_nodes[edge.to as usize].include(span, edge.rise);
                of_events[gains.event(index as u32, node.label, remove) as usize].include(span, 0);
            }
        }
    }
    // Nothing is added after the end, so it has a single state.
    of_nodes[DONE as usize] = Span { low: 0, high: 0 };
    Ok((of_nodes, of_events))
}

/// Appends the number of the list of an event's gains, for each of its degrees.
fn tabulate(
    gains: &mut Gains,
    event: u32,
    span: Span,
    lists: &mut Interner<Int>,
    numbers: &mut Vec<u32>,
) -> Result<()> {
    poll()?;
    let (mut list, length) = (gains.of_births(event), (span.high - span.low) as usize + 1);
    reserve_in(numbers, length)?;
    if !gains.read_degree() {
        numbers.extend(std::iter::repeat_n(lists.intern(&list)?.0, length));
        return Ok(());
    }
    for degree in span.low..=span.high {
        gains.in_degree(event, degree, &mut list)?;
        numbers.push(lists.intern(&list)?.0);
    }
    Ok(())
}

/// A degree and a period with which every row repeats from that degree on. Their sum, which bounds the number of
/// states of a node, is as small as can be.
fn periodicity(rows: &[(u32, usize)], numbers: &[u32], highest_degree: u32) -> Result<(u32, u32)> {
    let ends = rows.iter().skip(1).map(|row| row.1).chain([numbers.len()]);
    let rows = rows.iter().zip(ends).map(|(&(lowest, start), end)| (lowest, &numbers[start..end]));
    let (mut best, mut period) = ((u32::MAX / 2, 1), 1);
    // Rows that are shorter than a period repeat with it, but that saves no states.
    while period < best.0 + best.1 && period <= highest_degree.div_ceil(2) {
        poll()?;
        let mut from = 0;
        for (lowest, row) in rows.clone() {
            let repeated = row.get(period as usize..).unwrap_or_default();
            if let Some(place) = row.iter().zip(repeated).rposition(|(own, later)| own != later) {
                from = from.max(lowest + place as u32 + 1);
            }
            if from + period >= best.0 + best.1 {
                break;
            }
        }
        if from + period < best.0 + best.1 {
            best = (from, period);
        }
        period += 1;
    }
    Ok(best)
}

fn levels(diagram: &Diagram) -> Result<Vec<u32>> {
    let mut levels = filled(diagram.nodes.len(), 0)?;
    for (index, node) in diagram.nodes.iter().enumerate().skip(2) {
        levels[index] = levels[node.keep.to as usize].max(levels[node.remove.to as usize] + 1);
    }
    Ok(levels)
}

/// The most that a path with so many removing edges adds to a measure, if that should have a lane.
fn lane_bound(lists: &Interner<Int>, measure: usize, combine: Combine, removals: u32) -> Option<u64> {
    if !combine.can_subtract() {
        return None;
    }
    let size = |list: u32| least_magnitude(&lists.row(list)[measure], combine).small().map(i64::unsigned_abs);
    let largest = (0..lists.len() as u32).try_fold(0, |largest, list| Some(size(list)?.max(largest)))?;
    match combine {
        Combine::Modulo(modulus) if u64::from(modulus) <= RARELY_REDUCED * largest => None,
        _ => largest.checked_mul(removals.into()),
    }
}
