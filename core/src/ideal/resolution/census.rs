//! The whole Betti table: every row of the tree is counted, and the multidegrees in doubt are decided.
//!
//! The work is cut into *slabs*: the multidegrees with given ranks in the last few columns. Equal multidegrees share
//! a slab, so each slab is finished by one thread, with a table of its own that stays small.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::koszul::Koszul;
use super::rows::{Row, RowLayout};
use super::tree::push_children;
use crate::error::Result;
use crate::ideal::betti_table::BettiTable;
use crate::ideal::pace::Pace;
use crate::number::Int;
use crate::runtime::{Task, deeper, in_order, poll, reserve, task};

/// Fewer generators than this make one slab.
const FEW: usize = 14;
const MOST_SLABS: u64 = 1 << 12;

/// Betti numbers by i and j. Each unit was a row of the tree, so the counts fit a word.
type Counts = FxHashMap<(usize, u64), u64>;

pub(super) fn betti_table<R: Row>(layout: &RowLayout) -> Result<BettiTable> {
    let generators: Vec<R> = layout.generators();
    if let Some(table) = from_linear_quotients(&generators, layout)? {
        return Ok(table);
    }
    let progress = task("multidegrees");
    let (mut slabs, mut counts) = (slabs(layout), Counts::default());
    in_order(
        || Ok(slabs.next()),
        |(floor, ceiling)| {
            count_slab(&generators, R::pack(&floor, layout), &R::pack(&ceiling, layout), layout, &progress)
        },
        |slab| {
            let slab = slab?;
            make_room(&mut counts, slab.len())?;
            slab.into_iter().for_each(|(place, count)| *counts.entry(place).or_default() += count);
            Result::Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(BettiTable::from_terms(counts.into_iter().map(|((i, j), count)| (i, j, Int::from(count))).collect()))
}

/// The table if every child of a generator is that generator times a variable. Nothing cancels then, and a
/// generator with k children has C(k, i) rows at level i, which need not be walked.
fn from_linear_quotients<R: Row>(generators: &[R], layout: &RowLayout) -> Result<Option<BettiTable>> {
    let (mut stack, mut shapes) = (generators.to_vec(), Vec::new());
    for (parent, generator) in generators.iter().enumerate() {
        push_children(&mut stack, 0, parent, layout)?;
        let (degree, children) = (generator.degree(layout), &stack[generators.len()..]);
        if children.iter().any(|child| child.degree(layout) != degree + 1) {
            return Ok(None);
        }
        shapes.push((degree, children.len()));
        stack.truncate(generators.len());
    }
    shapes.sort();
    BettiTable::from_linear_quotients(shapes.into_iter()).map(Some)
}

/// The least and the greatest multidegree of each slab, as ranks. The slabs that tend to be largest come first.
fn slabs(layout: &RowLayout) -> impl Iterator<Item = (Vec<u32>, Vec<u32>)> {
    let tops: Vec<u32> = layout.ranked.top_ranks().collect();
    let generators = layout.ranked.rows().len();
    // In a squarefree ideal, this leaves about a thousand multidegrees to a slab.
    let wanted = MOST_SLABS.min(1 << generators.min(tops.len()).saturating_sub(10).min(63));
    let (mut free, mut count) = (tops.len(), 1);
    while generators >= FEW && free > 0 && (count == 1 || count * u64::from(tops[free - 1] + 1) <= wanted) {
        free -= 1;
        count *= u64::from(tops[free] + 1);
    }
    (0..count).rev().map(move |mut number| {
        let (mut floor, mut ceiling) = (vec![0; tops.len()], tops.clone());
        for column in free..tops.len() {
            let choices = u64::from(tops[column] + 1);
            floor[column] = (number % choices) as u32;
            ceiling[column] = floor[column];
            number /= choices;
        }
        (floor, ceiling)
    })
}

fn count_slab<R: Row>(generators: &[R], floor: R, ceiling: &R, layout: &RowLayout, progress: &Task) -> Result<Counts> {
    poll()?;
    layout.spend_on_rows(generators.len())?;
    let stack = generators.iter().filter(|generator| generator.divides(ceiling)).cloned().collect();
    let mut walk = Walk { layout, stack, floor, seen: FxHashMap::default(), pace: Pace::new(progress) };
    walk.visit_siblings(0, 0)?;

    let (mut counts, mut koszul) = (Counts::default(), Koszul::new(layout));
    for (row, seen) in &walk.seen {
        let degree = row.degree(layout);
        make_room(&mut counts, 1)?;
        match *seen {
            Seen::AtOneLevel { level, times } => *counts.entry((level.into(), degree)).or_default() += times,
            Seen::InDoubt => {
                for (i, count) in koszul.betti_numbers(&walk.stack, row)? {
                    *counts.entry((i, degree)).or_default() += count;
                }
            }
        }
    }
    Ok(counts)
}

/// How a multidegree has come in the tree.
enum Seen {
    AtOneLevel { level: u16, times: u64 },
    InDoubt,
}

/// A walk over the rows of one slab.
struct Walk<'a, R> {
    layout: &'a RowLayout<'a>,
    stack: Vec<R>,
    /// A row belongs to the slab if this divides it.
    floor: R,
    seen: FxHashMap<R, Seen>,
    pace: Pace<'a>,
}

impl<R: Row> Walk<'_, R> {
    /// Visits the rows from `first` to the top of the stack, and all below them in the tree.
    fn visit_siblings(&mut self, first: usize, level: u16) -> Result<()> {
        let end = self.stack.len();
        let Some(mut reach) = self.stack.get(first).cloned() else { return Ok(()) };
        for parent in first..end {
            // All that descends from a row divides its lcm with the siblings before it.
            reach = reach.lcm(&self.stack[parent]);
            if !self.floor.divides(&reach) {
                continue;
            }
            self.note(self.stack[parent].clone(), level)?;
            if parent == first + 1 {
                self.note(reach.clone(), level + 1)?;
            } else if parent > first {
                push_children(&mut self.stack, first, parent, self.layout)?;
                deeper(|| self.visit_siblings(end, level + 1))?;
                self.stack.truncate(end);
            }
        }
        Ok(())
    }

    #[inline]
    fn note(&mut self, row: R, row_level: u16) -> Result<()> {
        self.pace.step()?;
        self.layout.spend_on_rows(4)?;
        if self.floor.divides(&row) {
            make_room(&mut self.seen, 1)?;
            match self.seen.entry(row).or_insert(Seen::AtOneLevel { level: row_level, times: 0 }) {
                Seen::AtOneLevel { level, times } if *level == row_level => *times += 1,
                seen => *seen = Seen::InDoubt,
            }
        }
        Ok(())
    }
}

/// Makes room in a table for `more` entries, within the memory limit.
#[inline]
fn make_room<K: Eq + std::hash::Hash, V>(table: &mut FxHashMap<K, V>, more: usize) -> Result<()> {
    if table.capacity() - table.len() < more {
        let more = more.max(table.len()).max(64);
        reserve((table.len() + more) * (size_of::<(K, V)>() + 1) * 2)?;
        table.reserve(more);
    }
    Ok(())
}
