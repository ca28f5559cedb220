//! The states of the search for all ideals of a block.
//!
//! A state is the number of removals to go, the column whose turn it is, and the set of columns still
//! *alive*: not yet passed over, and within reach of the removals to go. The degree matters only while
//! an alive column has not begun or a bound can still be felt. After that it is left out, which merges
//! the states that differ by a power of x(n-1).

use super::build::{Space, Step};
use super::fenced::Fenced;
use super::graph::{Label, Legend};
use crate::bits::{self, Sets};
use crate::error::Result;
use crate::family::blocks::block::Block;
use crate::family::columns::Columns;
use crate::family::columns::poset::Poset;
use crate::family::columns::quota::{Quota, Windows};
use crate::runtime::{memory_error, poll, reserve, reserve_in};

/// A state has 16 bits for a column. Diagrams that fit in memory have a few thousand at most.
const MOST_COLUMNS: usize = (1 << 16) - 1;

/// Columns by their place in the order of the walk, as bits.
type Set = Vec<u64>;

/// `None` if setting it up would cost more than `most` states do.
pub(super) fn space(block: &Block, most: usize) -> Result<Option<(impl Space + Clone + Send, Legend)>> {
    let mut columns = block.columns()?;
    let Some((listed, below)) = reachable(&mut columns, &block.quota, most.isqrt().saturating_mul(4))? else {
        return Ok(None);
    };
    let mut space = Borel::new(&columns, &listed, &below, &block.quota)?;
    if let Some(fences) = &block.fences {
        space.fenced = Some(Fenced::new(fences, &columns, &listed, space.words)?);
    }
    let labels = Label::for_single_columns(&columns, &listed)?;
    Ok(Some((space, Legend { columns, labels, listed })))
}

/// The columns whose lowest monomial can be removed, in the order of the walk, and for each the set of
/// those at or below it. `None` if there are more than `most`.
fn reachable(columns: &mut Columns, quota: &Quota, most: usize) -> Result<Option<(Vec<u32>, Vec<Set>)>> {
    let mut poset = Poset::new(columns)?;
    let mut queue = std::collections::VecDeque::from(poset.roots(columns));
    let (mut listed, mut below) = (Vec::new(), Vec::new());
    // For each column, how many of those it covers are listed, and what lies below them.
    let mut met: Vec<(u32, Set)> = Vec::new();
    while let Some(v) = queue.pop_front() {
        poll()?;
        let mut set = met.get_mut(v as usize).map(|met| std::mem::take(&mut met.1)).unwrap_or_default();
        let (i, degree) = (listed.len(), columns.get(v).degree);
        let cost: u64 = bits::elements(&set).map(|w| u64::from(degree - columns.get(listed[w]).degree + 1)).sum();
        let room = quota.from(degree).first().map_or(i64::MAX, |allowance| allowance.step.1);
        if cost >= quota.size().into() || i64::from(bits::common(&set, &set)) >= room || quota.is_over(degree) {
            continue;
        }
        if i >= most {
            return Ok(None);
        } else if i >= MOST_COLUMNS {
            return Err(memory_error());
        }
        set.resize(i / 64 + 1, 0);
        set[i / 64] |= 1 << (i % 64);
        poset.explore(columns, v)?;
        met.resize(columns.all().len(), (0, Vec::new()));
        for &above in poset.upper(v) {
            let (count, union) = &mut met[above as usize];
            union.resize(set.len(), 0);
            union.iter_mut().zip(&set).for_each(|(word, more)| *word |= more);
            *count += 1;
            if *count == poset.covers(above).lower {
                queue.push_back(above);
            }
        }
        listed.push(v);
        below.push(set);
    }
    Ok(Some((listed, below)))
}

/// The numbers in a state.
#[derive(Clone, Copy)]
struct Header {
    remaining: u32,
    column: usize,
    /// `None` once it no longer matters.
    degree: Option<u32>,
    /// The least and the most removals still to make in this degree.
    window: (u32, u32),
}

#[derive(Clone)]
struct Borel<'a> {
    quota: &'a Quota,
    fenced: Option<Fenced>,
    /// The words before the set of alive columns.
    head: usize,
    words: usize,
    degrees: Vec<u32>,
    below: Sets,
    above: Sets,
    /// By n: the columns with at most n columns at or below them.
    small: Sets,
    /// The columns that have begun before each degree, from `lowest` to two past the highest.
    begun: Sets,
    lowest: u32,
    span: usize,
    /// By degree and column: the monomials of higher degree to remove on the way to the column's lowest.
    later: Vec<u32>,
    pending: Vec<u64>,
    unchecked: Vec<u64>,
}

impl<'a> Borel<'a> {
    fn new(columns: &Columns, listed: &[u32], sets: &[Set], quota: &'a Quota) -> Result<Self> {
        let (count, words) = (listed.len(), listed.len().div_ceil(64).max(1));
        let degrees: Vec<u32> = listed.iter().map(|&v| columns.get(v).degree).collect();
        let lowest = degrees.iter().copied().min().unwrap_or(0);
        let span = (degrees.iter().copied().max().unwrap_or(0) - lowest) as usize + 3;
        reserve(3 * count * words * size_of::<u64>())?;
        let (mut below, mut above) = (Sets::new(count, words)?, Sets::new(count, words)?);
        let (mut small, mut begun) = (Sets::new(count + 1, words)?, Sets::new(span, words)?);
        for (v, set) in sets.iter().enumerate() {
            poll()?;
            for w in bits::elements(set) {
                below.insert(v, w);
                above.insert(w, v);
            }
            small.insert(bits::common(set, set) as usize, v);
            begun.insert((degrees[v] - lowest) as usize + 1, v);
        }
        (1..=count).for_each(|n| small.absorb(n, n - 1));
        (1..span).for_each(|d| begun.absorb(d, d - 1));
        let mut later = Vec::new();
        reserve_in(&mut later, span * count)?;
        later.resize(span * count, 0);
        for v in 0..count {
            poll()?;
            for d in (0..(degrees[v] - lowest) as usize).rev() {
                later[d * count + v] = later[(d + 1) * count + v] + bits::common(below.get(v), begun.get(d + 2));
            }
        }
        let (head, pending, unchecked) = (1 + usize::from(quota.binds()), vec![0; words], vec![0; words]);
        Ok(Self {
            quota,
            fenced: None,
            head,
            words,
            degrees,
            below,
            above,
            small,
            begun,
            lowest,
            span,
            later,
            pending,
            unchecked,
        })
    }

    /// The index of a degree in the tables. All degrees past the highest column's are alike.
    #[inline]
    fn tier(&self, degree: Option<u32>) -> usize {
        degree.map_or(usize::MAX, |degree| (degree - self.lowest) as usize).min(self.span - 2)
    }

    /// Degrees and sizes stay below the limit on expansions, so 24 bits hold them.
    #[inline]
    fn read(&self, state: &[u64]) -> Header {
        let remaining = (state[0] & 0xff_ffff) as u32;
        let window = if self.head == 2 { (state[1] as u32, (state[1] >> 32) as u32) } else { (0, remaining) };
        Header {
            remaining,
            column: (state[0] >> 24 & 0xffff) as usize,
            degree: ((state[0] >> 40) as u32).checked_sub(1),
            window,
        }
    }

    #[inline]
    fn write(&self, header: Header, state: &mut [u64]) {
        let degree = header.degree.map_or(0, |degree| u64::from(degree) + 1);
        state[0] = u64::from(header.remaining) | (header.column as u64) << 24 | degree << 40;
        if self.head == 2 {
            state[1] = u64::from(header.window.0) | u64::from(header.window.1) << 32;
        }
    }

    /// Finds the next decision at or after `header.column`, and writes its state.
    #[inline]
    fn settle(&mut self, mut header: Header, state: &mut [u64]) -> Step {
        let mut rise = 0;
        loop {
            let alive = &mut state[self.head..];
            self.trim(header, alive);
            if self
                .fenced
                .as_ref()
                .is_some_and(|fenced| !fenced.are_pending(header.degree, header.column, &self.pending))
            {
                return Step::Dead;
            }
            if self.head == 2 && !self.has_room(header, alive) {
                return Step::Dead;
            }
            if let Some(column) = bits::first(&self.pending) {
                header.column = column;
                header.degree = header.degree.filter(|&degree| self.depends_on(degree, header.remaining, alive));
                self.write(header, state);
                return Step::Rise(rise);
            }
            let Some(first) = bits::first(alive) else { return Step::Dead };
            let Some(degree) = header.degree else {
                (header.column, rise) = (first, rise + 1);
                continue;
            };
            let next = if bits::meet(alive, self.begun.get(self.tier(Some(degree)) + 1)) {
                degree + 1
            } else {
                bits::elements(alive).map(|v| self.degrees[v]).min().unwrap_or(degree + 1)
            };
            let Some(window) = self.quota.window_after(degree + 1, next, header.remaining) else { return Step::Dead };
            header = Header { column: 0, degree: Some(next), window, ..header };
            rise += next - degree;
            if let Some(fenced) = &self.fenced {
                fenced.apply_caps(next, &self.above, alive);
            }
        }
    }

    /// Drops the columns out of reach, and leaves in `pending` those yet to be decided in this degree.
    #[inline]
    fn trim(&mut self, header: Header, alive: &mut [u64]) {
        let (tier, count) = (self.tier(header.degree), self.degrees.len());
        let (begun, small) = (self.begun.get(tier + 1), self.small.get(count.min(header.remaining as usize)));
        let (pending, unchecked) = (&mut self.pending[..], &mut self.unchecked[..]);
        for w in 0..self.words {
            let done = begun[w] & !bits::from(header.column, w);
            alive[w] &= !done | small[w];
            unchecked[w] = alive[w] & !done;
            pending[w] = unchecked[w] & begun[w];
        }
        // If a column is within reach, so is everything below it: only the outermost need a test.
        let later = &self.later[tier * count..][..count];
        while let Some(v) = bits::last(unchecked) {
            let now = bits::common(self.below.get(v), pending);
            if now <= header.window.1 && now + later[v] <= header.remaining {
                bits::subtract(unchecked, self.below.get(v));
            } else {
                bits::subtract(alive, self.above.get(v));
                unchecked[v / 64] &= !(1 << (v % 64));
            }
        }
        pending.iter_mut().zip(&*alive).for_each(|(pending, alive)| *pending &= alive);
    }

    #[inline]
    fn depends_on(&self, degree: u32, remaining: u32, alive: &[u64]) -> bool {
        let tier = self.tier(Some(degree));
        let (before, now) = (self.begun.get(tier), self.begun.get(tier + 1));
        (0..self.words).any(|w| alive[w] & !now[w] | self.pending[w] & !before[w] != 0)
            || !self.quota.is_past(degree, remaining)
            || self.fenced.as_ref().is_some_and(|fenced| fenced.can_be_felt(degree, remaining, alive))
    }

    /// Whether the alive columns hold enough monomials for every lower bound.
    fn has_room(&self, header: Header, alive: &[u64]) -> bool {
        let Some(degree) = header.degree else { return true };
        let here = bits::common(&self.pending, &self.pending);
        let total = i64::from(self.quota.size() - header.remaining + here.min(header.window.1));
        let available = |degree| bits::common(alive, self.begun.get(self.tier(Some(degree)) + 1));
        here >= header.window.0 && self.quota.can_be_met(degree + 1, total, available)
    }
}

impl Space for Borel<'_> {
    fn words(&self) -> usize {
        self.head + self.words
    }

    fn start(&mut self, state: &mut [u64]) -> Result<Step> {
        let remaining = self.quota.size();
        let Some(window) = self.quota.window_after(0, self.lowest, remaining) else { return Ok(Step::Dead) };
        state[self.head..].copy_from_slice(self.begun.get(self.span - 1));
        if let Some(fenced) = &self.fenced {
            if !fenced.has_all_forced {
                return Ok(Step::Dead);
            }
            fenced.apply_caps(self.lowest, &self.above, &mut state[self.head..]);
        }
        Ok(match self.settle(Header { remaining, column: 0, degree: Some(self.lowest), window }, state) {
            Step::Rise(rise) => Step::Rise(self.lowest + rise),
            end => end,
        })
    }

    #[inline]
    fn label(&self, state: &[u64]) -> u32 {
        let Header { column, degree, .. } = self.read(state);
        2 * column as u32 + u32::from(degree == Some(self.degrees[column]))
    }

    #[inline]
    fn decide(&mut self, state: &mut [u64], remove: bool) -> Result<Step> {
        let mut header = self.read(state);
        if self
            .fenced
            .as_ref()
            .is_some_and(|fenced| !fenced.allows(header.degree, header.column, remove, header.window.1))
        {
            return Ok(Step::Dead);
        }
        if remove {
            header.remaining -= 1;
            header.window = (header.window.0.saturating_sub(1), header.window.1 - 1);
            if header.remaining == 0 {
                return Ok(Step::Done);
            }
        } else {
            bits::subtract(&mut state[self.head..], self.above.get(header.column));
        }
        header.column += 1;
        Ok(self.settle(header, state))
    }
}
