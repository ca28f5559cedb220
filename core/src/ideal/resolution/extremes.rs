//! The last row or the last column of the Betti table, without the rest of it.
//!
//! The search keeps the best value that homology has confirmed, and leaves out each branch of the tree that cannot
//! beat it. A child that is its parent times a variable is a *step*. No other child raises that variable, so the rows
//! below the parent are those that the other children give, times any choice of steps. Steps are therefore set aside,
//! and chosen among only where a row could beat the best.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::koszul::Koszul;
use super::rows::{Row, RowLayout};
use super::tree::push_children;
use crate::bits::FixedSet;
use crate::error::Result;
use crate::ideal::pace::Pace;
use crate::runtime::{deeper, in_order, task};

/// What is maximised over the i-th syzygies of degree j.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// j - i.
    Row,
    /// i.
    Column,
}

impl Goal {
    fn value(self, i: usize, j: u64) -> u64 {
        match self {
            Self::Row => j - i as u64,
            Self::Column => i as u64,
        }
    }
}

/// The greatest value of the goal over the ideal's nonzero Betti numbers.
pub(super) fn greatest<R: Row>(layout: &RowLayout, goal: Goal) -> Result<u64> {
    let generators: Vec<R> = layout.generators();
    let best = AtomicU64::new(generators.iter().map(|u| goal.value(0, u.degree(layout))).max().unwrap_or(0));
    let longest = generators.len().min(layout.ranked.columns()) as u64 - 1;
    let progress = task("multidegrees");
    let mut parents = (1..generators.len()).rev().take_while(|_| goal == Goal::Row || best.load(Relaxed) < longest);
    let search_below = |parent| {
        let (stack, koszul, pace) = (generators.clone(), Koszul::new(layout), Pace::new(&progress));
        let mut search =
            Search { layout, goal, best: &best, generators: &generators, stack, steps: Vec::new(), koszul, pace };
        search.visit(0, parent, 0)
    };
    in_order(|| Ok(parents.next()), search_below, |done| done.map(ControlFlow::Continue))?;
    Ok(best.load(Relaxed))
}

struct Search<'a, R: Row> {
    layout: &'a RowLayout<'a>,
    goal: Goal,
    /// All threads raise it, and only to values that are attained. So the result does not depend on their timing.
    best: &'a AtomicU64,
    generators: &'a [R],
    stack: Vec<R>,
    /// The steps of the row in hand and of its ancestors.
    steps: Vec<R>,
    koszul: Koszul<'a, R::Variables>,
    pace: Pace<'a>,
}

impl<R: Row> Search<'_, R> {
    /// Searches `stack[parent]`, whose earlier siblings begin at `first`, and all below it.
    fn visit(&mut self, first: usize, parent: usize, level: usize) -> Result<()> {
        self.pace.step()?;
        let row = self.stack[parent].clone();
        let degree = row.degree(self.layout);
        let (start, earlier_steps) = (self.stack.len(), self.steps.len());
        push_children(&mut self.stack, first, parent, self.layout)?;
        self.steps.extend(self.stack.extract_if(start.., |child| child.degree(self.layout) == degree + 1));

        let bound = self.bound(&row, degree, level, &self.stack[start..]);
        for child in (start..self.stack.len()).rev() {
            if bound <= self.best.load(Relaxed) {
                break;
            }
            deeper(|| self.visit(start, child, level + 1))?;
        }
        self.confirm(row, degree, level, self.steps.len())?;
        self.stack.truncate(start);
        self.steps.truncate(earlier_steps);
        Ok(())
    }

    /// A value that nothing below `row` exceeds. The children are those that are not steps.
    fn bound(&self, row: &R, degree: u64, level: usize, children: &[R]) -> u64 {
        let reach = children.iter().fold(row.clone(), |reach, child| reach.lcm(child));
        match self.goal {
            Goal::Column => {
                let raised = reach.reaches(&reach, self.layout).difference(row.reaches(&reach, self.layout));
                (level + self.steps.len() + children.len().min(raised.len())) as u64
            }
            Goal::Row => {
                // Each level adds at most the largest rise to the degree, and all of them at most the total rise.
                let total = reach.degree(self.layout) - degree;
                let largest = children.iter().map(|child| child.degree(self.layout) - degree).max().unwrap_or(1);
                degree - level as u64 + total - total.div_ceil(largest)
            }
        }
    }

    /// Takes homology at `row` times each choice among the first `open` steps, where that could beat the best.
    fn confirm(&mut self, row: R, degree: u64, level: usize, open: usize) -> Result<()> {
        if self.goal.value(level + open, degree + open as u64) <= self.best.load(Relaxed) {
            return Ok(());
        }
        self.pace.step()?;
        let Some(step) = open.checked_sub(1) else {
            for (i, _) in self.koszul.betti_numbers(self.generators, &row)? {
                self.best.fetch_max(self.goal.value(i, degree), Relaxed);
            }
            return Ok(());
        };
        let stepped = row.lcm(&self.steps[step]);
        deeper(|| match self.goal {
            // Without the step the complex is smaller, and the row of the table is the same.
            Goal::Row => {
                self.confirm(row, degree, level, step)?;
                self.confirm(stepped, degree + 1, level + 1, step)
            }
            Goal::Column => {
                self.confirm(stepped, degree + 1, level + 1, step)?;
                self.confirm(row, degree, level, step)
            }
        })
    }
}
