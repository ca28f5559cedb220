//! The codimension of a squarefree ideal: the fewest variables that meet every generator, a least *cover*.
//!
//! The search takes a variable into the cover, or leaves it out, and gives up a branch that cannot beat the best
//! cover so far. Generators that share no variable are covered apart, and such parts are remembered, since a sparse
//! ideal falls into the same ones again and again.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::ideal::incidence::{from_end_to_end, independent_parts, uses, variables_of};
use crate::ideal::memo::{Key, key};
use crate::ideal::numerator::colon;
use crate::ideal::twins;
use crate::runtime::{Task, deeper, poll, reserve, task};

/// The memory for parts is emptied when it reaches this size.
const MOST_BYTES: usize = 256 << 20;

/// The generators must be the minimal ones of a squarefree ideal other than the whole ring.
pub(super) fn codimension(flat: &[u32], width: usize) -> Result<usize> {
    let mut search = Search { width, known: FxHashMap::default(), bytes: 0, progress: task("partial covers") };
    search.least(twins::merged(flat, width)?.iter().map(|&e| e.min(1)).collect(), width + 1)
}

/// What a search has shown of the least cover of a part.
#[derive(Clone, Copy)]
enum Known {
    Exactly(usize),
    AtLeast(usize),
}

struct Search {
    width: usize,
    known: FxHashMap<Key, Known>,
    bytes: usize,
    progress: Task,
}

impl Search {
    /// The size of a least cover, or `limit` if that is smaller.
    fn least(&mut self, mut flat: Vec<u32>, limit: usize) -> Result<usize> {
        reserve(2 * size_of_val(&flat[..]))?;
        self.progress.advance(1);
        let mut size = self.take_forced(&mut flat)?;
        if flat.is_empty() || size >= limit {
            return Ok(size.min(limit));
        }
        let parts = independent_parts(&flat, self.width).unwrap_or_else(|| vec![flat]);
        let bounds: Vec<usize> = parts.iter().map(|part| self.disjoint_generators(part)).collect();
        size += bounds.iter().sum::<usize>();
        for (part, bound) in parts.into_iter().zip(bounds) {
            if size >= limit {
                break;
            }
            size -= bound;
            size += deeper(|| self.least_connected(part, bound, limit - size))?;
        }
        Ok(size.min(limit))
    }

    /// The same for a part that does not split, and whose covers have at least `bound` variables.
    fn least_connected(&mut self, flat: Vec<u32>, bound: usize, limit: usize) -> Result<usize> {
        let key = key(&flat, self.width);
        match self.known.get(&key) {
            Some(&Known::Exactly(size)) => return Ok(size.min(limit)),
            Some(&Known::AtLeast(size)) if size >= limit => return Ok(limit),
            _ => {}
        }
        let variable = self.pivot(&flat);
        let unmet = flat.chunks_exact(self.width).filter(|u| u[variable] == 0).flatten().copied().collect();
        let mut best = 1 + self.least(unmet, limit - 1)?;
        if best > bound {
            best = self.least(colon(&flat, self.width, variable, 1), best)?;
        }
        self.bytes += 64 + size_of_val(&key[..]);
        if self.bytes > MOST_BYTES || reserve(self.bytes).is_err() {
            (self.known, self.bytes) = (FxHashMap::default(), 0);
        }
        self.known.insert(key, if best < limit { Known::Exactly(best) } else { Known::AtLeast(limit) });
        Ok(best)
    }

    /// Drops the generators that variables of some least cover are sure to meet, and counts those variables.
    ///
    /// If all variables of a generator but one are in no other generator, that one is as good as any of them.
    fn take_forced(&self, flat: &mut Vec<u32>) -> Result<usize> {
        let mut uses = uses(flat, self.width);
        let mut open: Vec<Vec<usize>> = flat.chunks_exact(self.width).map(variables_of).collect();
        let mut taken = vec![false; self.width];
        let mut count = 0;
        loop {
            poll()?;
            let before = open.len();
            open.retain(|variables| {
                if !variables.iter().any(|&i| taken[i]) {
                    let mut shared = variables.iter().filter(|&&i| uses[i] > 1);
                    let forced = *shared.next().unwrap_or(&variables[0]);
                    if shared.next().is_some() {
                        return true;
                    }
                    taken[forced] = true;
                    count += 1;
                }
                variables.iter().for_each(|&i| uses[i] -= 1);
                false
            });
            if open.len() == before {
                break;
            }
        }
        flat.clear();
        flat.resize(open.len() * self.width, 0);
        for (u, variables) in flat.chunks_exact_mut(self.width).zip(open) {
            variables.into_iter().for_each(|i| u[i] = 1);
        }
        Ok(count)
    }

    /// The size of a set of generators that share no variable. A cover needs a variable for each of them.
    fn disjoint_generators(&self, flat: &[u32]) -> usize {
        let uses = uses(flat, self.width);
        let mut supports: Vec<Vec<usize>> = flat.chunks_exact(self.width).map(variables_of).collect();
        supports.sort_by_cached_key(|variables| variables.iter().map(|&i| uses[i]).sum::<usize>());
        let (mut used, mut count) = (vec![false; self.width], 0);
        for variables in supports {
            if !variables.iter().any(|&i| used[i]) {
                variables.into_iter().for_each(|i| used[i] = true);
                count += 1;
            }
        }
        count
    }

    /// The commonest variable. Of many such, the middle one cuts a long ideal in halves.
    fn pivot(&self, flat: &[u32]) -> usize {
        let uses = uses(flat, self.width);
        let most = uses.iter().copied().max().unwrap_or(0);
        let mut tied: Vec<usize> = (0..self.width).filter(|&i| uses[i] == most).collect();
        if tied.len() > 2 {
            tied = from_end_to_end(flat, self.width, tied[0]);
            tied.retain(|&i| uses[i] == most);
        }
        tied[tied.len() / 2]
    }
}
