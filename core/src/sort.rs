//! Stable sorting that is compiled once.
//!
//! The standard library's sorts are some ten kilobytes of code for each type of item and each comparison, and a call
//! of them in every module would make up a sixth of the core. These methods sort a short slice by insertion, as the library
//! does. For a long one they sort the positions, in code that all callers share, and then move the items. That takes
//! about twice as long, so a loop whose time goes into sorting long slices keeps the library's own methods.

use std::cmp::Ordering;

/// Up to this many items are sorted by insertion.
const SHORT: usize = 20;

/// Sorts of a slice that leave equal items in their order.
pub trait SharedSort<T> {
    /// Sorts by a total order.
    fn shared_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering);

    /// Sorts by a key that is costly to work out, and so asks for it once for each item.
    fn shared_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// Sorts by a key.
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.shared_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Sorts in ascending order.
    fn shared_sort(&mut self)
    where
        T: Ord,
    {
        self.shared_sort_by(T::cmp);
    }
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, order: impl Fn(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let sources = sorted_positions(self.len(), &|i, j| order(&self[i], &self[j]));
            return rearrange(sources, &mut |i, j| self.swap(i, j));
        }
        for newcomer in 1..self.len() {
            let mut at = newcomer;
            while at > 0 && order(&self[at], &self[at - 1]).is_lt() {
                self.swap(at, at - 1);
                at -= 1;
            }
        }
    }

    fn shared_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let sources = sorted_positions(keys.len(), &|i, j| keys[i].cmp(&keys[j]));
        rearrange(sources, &mut |i, j| self.swap(i, j));
    }
}

#[inline(never)]
fn sorted_positions(length: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..length).collect();
    positions.sort_by(|&i, &j| order(i, j));
    positions
}

/// Brings the item from `sources[i]` to each position i, one cycle of the permutation at a time.
#[inline(never)]
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            // A position that is done becomes its own source.
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}
