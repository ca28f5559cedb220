//! Finds the irreducible components by adding one generator at a time.
//!
//! An irreducible ideal *covers* a generator through each variable whose power divides it. It is a component exactly
//! when it covers every generator, and each of its powers has a *witness*: a generator with just that exponent, which
//! no other power covers.
//!
//! Take a component of the generators before g that does not cover g. Lowering one of its powers to that in g gives a
//! component with g, provided that every other power keeps a witness. Each new component arises so in one way only.
//! The components of all the initial runs of generators therefore form a tree, whose nodes are never compared with
//! each other, and whose branches go to different threads. Sets of generators are bits, so a node takes a few word
//! operations for each variable.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use crate::bits;
use crate::error::Result;
use crate::ideal::generators::Ideal;
use crate::ideal::pace::Pace;
use crate::ideal::ranks::Ranked;
use crate::runtime::{Task, in_order, poll, reserve_in, task};

/// With this many generators, the tree is cut into about `BRANCHES` jobs.
const SHARED: usize = 32;
const BRANCHES: usize = 1024;

/// The components' vectors of exponents, one after another.
pub(super) fn components(ideal: &Ideal) -> Result<Vec<u32>> {
    let width = ideal.ring().width();
    if ideal.is_unit() {
        return Ok(Vec::new());
    } else if ideal.is_zero() {
        return Ok(vec![0; width]);
    }
    let powers = Powers::new(Ranked::new(ideal.flat(), width)?, width)?;
    let progress = task("candidate components");

    let mut trunk = Search::new(&powers, &progress);
    let mut branches = VecDeque::from([powers.root()]);
    let wanted = if powers.generators < SHARED { 1 } else { BRANCHES };
    while branches.len() < wanted
        && let Some(node) = branches.pop_front()
    {
        trunk.expand(&node)?;
        branches.extend(trunk.pending.chunks_exact(node.len()).map(<[u32]>::to_vec));
        trunk.pending.clear();
    }
    let mut found = trunk.found;
    in_order(
        || Ok(branches.pop_front()),
        |node| Search::new(&powers, &progress).finish(node),
        |more| {
            let more = more?;
            reserve_in(&mut found, more.len())?;
            found.extend(more);
            Result::Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(found)
}

/// The powers that a component may have, numbered column by column and rank by rank. After the last rank of a column
/// comes one more number, for the lack of that variable.
struct Powers {
    ranked: Ranked,
    width: usize,
    generators: usize,
    /// The number of rank 0 in each column.
    bases: Vec<u32>,
    /// The exponent of each power, and 0 for the lack of one.
    exponents: Vec<u32>,
    /// For each word of generators, and in it for each power, the generators that the power divides.
    covered: Vec<u64>,
}

impl Powers {
    fn new(ranked: Ranked, width: usize) -> Result<Self> {
        let (mut bases, mut exponents) = (Vec::new(), Vec::new());
        for column in &ranked.exponents {
            bases.push(exponents.len() as u32);
            exponents.extend(column.iter().chain([&0]));
        }
        let generators = ranked.rows().len();
        let mut covered = Vec::new();
        reserve_in(&mut covered, generators.div_ceil(64) * exponents.len())?;
        covered.resize(generators.div_ceil(64) * exponents.len(), 0);
        for (g, ranks) in ranked.rows().enumerate() {
            let word = &mut covered[g / 64 * exponents.len()..];
            ranks.iter().zip(&bases).for_each(|(rank, base)| word[(base + rank) as usize] |= 1 << (g % 64));
        }
        for word in covered.chunks_exact_mut(exponents.len()) {
            poll()?;
            for (base, top) in bases.iter().zip(ranked.top_ranks()) {
                (*base as usize..(base + top) as usize).rev().for_each(|power| word[power] |= word[power + 1]);
            }
        }
        Ok(Self { ranked, width, generators, bases, exponents, covered })
    }

    /// The zero ideal. A node is one power for each column, and then the first generator that it may not cover.
    fn root(&self) -> Vec<u32> {
        self.bases.iter().zip(self.ranked.top_ranks()).map(|(base, top)| base + top + 1).chain([0]).collect()
    }

    #[inline]
    fn word(&self, word: usize) -> &[u64] {
        &self.covered[word * self.exponents.len()..][..self.exponents.len()]
    }

    /// The first generator from `start` on that none of the powers covers.
    fn first_uncovered(&self, powers: &[u32], start: usize) -> Option<usize> {
        for word in start / 64..self.generators.div_ceil(64) {
            let covered = self.word(word);
            let all = powers.iter().fold(0, |all, &power| all | covered[power as usize]);
            if all != u64::MAX {
                return Some(64 * word + all.trailing_ones() as usize).filter(|&g| g < self.generators);
            }
        }
        None
    }
}

/// One thread's walk over a branch.
struct Search<'a> {
    powers: &'a Powers,
    pace: Pace<'a>,
    /// The nodes that are yet to be expanded, one after another.
    pending: Vec<u32>,
    found: Vec<u32>,
    /// For each word, the generators before the uncovered one that only one power covers.
    covered_once: Vec<u64>,
    /// The witnesses of one power, as words with their places.
    witnesses: Vec<(usize, u64)>,
    /// The columns that may still be lowered, each with its new power.
    moves: Vec<(usize, u32)>,
}

impl<'a> Search<'a> {
    fn new(powers: &'a Powers, progress: &'a Task) -> Self {
        Self {
            powers,
            pace: Pace::new(progress),
            pending: Vec::new(),
            found: Vec::new(),
            covered_once: Vec::new(),
            witnesses: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// The components at the leaves below a node.
    fn finish(mut self, mut node: Vec<u32>) -> Result<Vec<u32>> {
        loop {
            self.expand(&node)?;
            let Some(last) = self.pending.len().checked_sub(node.len()) else { return Ok(self.found) };
            node.copy_from_slice(&self.pending[last..]);
            self.pending.truncate(last);
        }
    }

    /// Adds a leaf to what is found, and the children of any other node to what is pending.
    fn expand(&mut self, node: &[u32]) -> Result<()> {
        self.pace.step()?;
        let table = self.powers;
        let (powers, start) = (&node[..node.len() - 1], node[node.len() - 1] as usize);
        let Some(uncovered) = table.first_uncovered(powers, start) else {
            reserve_in(&mut self.found, table.width)?;
            let start = self.found.len();
            self.found.resize(start + table.width, 0);
            for (&variable, &power) in table.ranked.variables.iter().zip(powers) {
                self.found[start + variable] = table.exponents[power as usize];
            }
            return Ok(());
        };
        self.find_moves(powers, uncovered);
        reserve_in(&mut self.pending, self.moves.len() * node.len())?;
        for &(column, power) in &self.moves {
            let child = self.pending.len();
            self.pending.extend_from_slice(node);
            self.pending[child + column] = power;
            self.pending[child + powers.len()] = uncovered as u32 + 1;
        }
        Ok(())
    }

    /// Finds the powers in the uncovered generator that leave a witness to each power of another variable.
    fn find_moves(&mut self, powers: &[u32], uncovered: usize) {
        let table = self.powers;
        self.covered_once.clear();
        for word in 0..uncovered.div_ceil(64) {
            let covered = table.word(word);
            let (mut once, mut twice) = (0, 0);
            for &power in powers {
                twice |= once & covered[power as usize];
                once |= covered[power as usize];
            }
            let earlier = !bits::from(uncovered, word);
            self.covered_once.push(earlier & !twice);
        }

        self.moves.clear();
        let ranks = table.ranked.rows().nth(uncovered).unwrap_or_default();
        for (column, (&rank, base)) in ranks.iter().zip(&table.bases).enumerate() {
            if rank > 0 {
                self.moves.push((column, base + rank));
            }
        }
        for (column, &power) in powers.iter().enumerate() {
            if table.exponents[power as usize] == 0 {
                continue;
            }
            self.witnesses.clear();
            for (word, once) in self.covered_once.iter().enumerate() {
                let covered = table.word(word);
                let witnesses = once & covered[power as usize] & !covered[power as usize + 1];
                if witnesses != 0 {
                    self.witnesses.push((word * covered.len(), witnesses));
                }
            }
            let mut kept = 0;
            for i in 0..self.moves.len() {
                let (lowered, new) = self.moves[i];
                let spared =
                    |all, &(place, witnesses): &(usize, u64)| all | witnesses & !table.covered[place + new as usize];
                self.moves[kept] = (lowered, new);
                kept += usize::from((lowered == column) | (self.witnesses.iter().fold(0u64, spared) != 0));
            }
            self.moves.truncate(kept);
            if kept == 0 {
                return;
            }
        }
    }
}
