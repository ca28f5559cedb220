//! The generators that each edge of a diagram settles.
//!
//! A maximum over the generators cannot take a value out again, so it may count a monomial only once that is sure to
//! stay a generator. This happens on the edge after which no path removes anything more from the monomial's column.
//! A node's paths tell all that is needed: which columns can still lose a monomial, and where their tops are.

use rustc_hash::FxHashMap;

use super::graph::{DEAD, Diagram};
use super::interner::Interner;
use crate::bits;
use crate::error::Result;
use crate::family::columns::Columns;
use crate::runtime::{poll, reserve_in};

/// A monomial of a block, named by a column.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// The column's monomial of this degree.
    InColumn(u32, u32),
    /// The column's lowest monomial times this variable, which comes before the raised one.
    Child(u32, usize),
}

/// An *event* is what happens on an edge: a label is removed or not, and some generators are settled.
pub(super) struct Settled<'a> {
    diagram: &'a Diagram,
    words: usize,
    /// The number of the column of each monomial that has one.
    numbers: FxHashMap<&'a [u32], u32>,
    /// For each column, the columns of its children by ascending variable. Some children have none.
    children: Vec<Vec<Option<u32>>>,
    /// Each is 0, or one more than the label removed; then three sets of columns. Their generators are their lowest
    /// monomials, those in the degree of the node, and those one degree higher.
    events: Interner<u64>,
    /// For each node, the events of keeping and of removing.
    of_edges: Vec<[u32; 2]>,
    /// The columns from which any path removes something.
    touched: Vec<u64>,
}

impl<'a> Settled<'a> {
    pub(super) fn new(diagram: &'a Diagram) -> Result<Self> {
        let columns = &diagram.legend.columns;
        let (count, words) = (columns.all().len() as u32, columns.all().len().div_ceil(64));
        let numbers: FxHashMap<_, _> = (0..count).map(|v| (columns.monomial(v), v)).collect();
        let children = (0..count).map(|v| poll().map(|()| children_of(v, columns, &numbers))).collect::<Result<_>>()?;
        let events = Interner::new(1 + 3 * words);
        let mut settled = Self { diagram, words, numbers, children, events, of_edges: Vec::new(), touched: Vec::new() };
        settled.find_events()?;
        Ok(settled)
    }

    fn find_events(&mut self) -> Result<()> {
        let (Diagram { legend, nodes, root, .. }, words) = (self.diagram, self.words);
        let mut parents = vec![None; self.children.len()];
        for (parent, children) in self.children.iter().enumerate() {
            children.iter().flatten().for_each(|&child| parents[child as usize] = Some(parent));
        }
        // For each node, the columns from which some path on removes a monomial: at all, the column's lowest one, and
        // one in the degree of the node.
        let mut futures: Vec<u64> = Vec::new();
        reserve_in(&mut futures, nodes.len().saturating_mul(3 * words))?;
        futures.resize(nodes.len() * 3 * words, 0);
        reserve_in(&mut self.of_edges, nodes.len())?;
        self.of_edges.resize(nodes.len(), [0; 2]);
        let (mut event, mut unborn_leaving) = (vec![0; 1 + 3 * words], vec![0; words]);
        for (index, node) in nodes.iter().enumerate().skip(2) {
            if index % 1024 == 0 {
                poll()?;
            }
            let (earlier, own) = futures.split_at_mut(index * 3 * words);
            let future_of = |node: u32| &earlier[node as usize * 3 * words..][..3 * words];
            for edge in [node.keep, node.remove] {
                let inherited = &future_of(edge.to)[..if edge.rise == 0 { 3 * words } else { 2 * words }];
                own.iter_mut().zip(inherited).for_each(|(word, more)| *word |= more);
            }
            let [alive, unborn, pending] = thirds(own, words);
            for &v in legend.columns_of(node.label) {
                bits::insert(alive, v as usize);
                bits::insert(pending, v as usize);
            }
            legend.born_by(node.label).for_each(|v| bits::insert(unborn, v as usize));
            for (remove, edge) in [(false, node.keep), (true, node.remove)].into_iter().filter(|(_, e)| e.to != DEAD) {
                let later = &future_of(edge.to)[..words];
                event[0] = if remove { u64::from(node.label) + 1 } else { 0 };
                let [lowest, now, next] = thirds(&mut event[1..], words);
                for w in 0..words {
                    let leaving = alive[w] & !later[w];
                    unborn_leaving[w] = leaving & unborn[w];
                    (lowest[w], now[w], next[w]) =
                        (0, leaving & !unborn[w] & pending[w], leaving & !unborn[w] & !pending[w]);
                }
                if remove {
                    for v in legend.columns_of(node.label).iter().map(|&v| v as usize).filter(|&v| !bits::has(later, v))
                    {
                        now[v / 64] &= !(1 << (v % 64));
                        unborn_leaving[v / 64] &= !(1 << (v % 64));
                        bits::insert(next, v);
                    }
                    let children = legend.born_by(node.label).flat_map(|v| self.children[v as usize].iter().flatten());
                    children
                        .map(|&v| v as usize)
                        .filter(|&v| !bits::has(later, v))
                        .for_each(|v| bits::insert(lowest, v));
                }
                // The lowest monomial of a column is a generator only once that of its parent is gone.
                let is_exposed = |&v: &usize| parents[v].is_none_or(|parent| !bits::has(unborn, parent));
                bits::elements(&unborn_leaving).filter(is_exposed).for_each(|v| bits::insert(lowest, v));
                self.of_edges[index][usize::from(remove)] = self.events.intern(&event)?.0;
            }
        }
        self.touched = futures[root.to as usize * 3 * words..][..words].to_vec();
        Ok(())
    }

    pub(super) fn event_count(&self) -> usize {
        self.events.len()
    }

    #[inline]
    pub(super) fn event(&self, node: u32, remove: bool) -> u32 {
        self.of_edges[node as usize][usize::from(remove)]
    }

    /// The label that an event removes.
    pub(super) fn label(&self, event: u32) -> Option<u32> {
        (self.events.row(event)[0] as u32).checked_sub(1)
    }

    /// Whether a generator of the base is one of every ideal.
    pub(super) fn always_stays(&self, monomial: &[u32]) -> bool {
        self.numbers.get(monomial).is_none_or(|&v| !bits::has(&self.touched, v as usize))
    }

    /// Replaces `places` by the generators that an event settles, at a node of this degree.
    pub(super) fn list(&self, event: u32, degree: u32, places: &mut Vec<Place>) {
        let (legend, row) = (&self.diagram.legend, self.events.row(event));
        let set = |third: usize| bits::elements(&row[1 + third * self.words..][..self.words]).map(|v| v as u32);
        places.clear();
        places.extend(set(0).map(|v| Place::InColumn(v, legend.columns.get(v).degree)));
        places.extend(set(1).map(|v| Place::InColumn(v, degree)));
        places.extend(set(2).map(|v| Place::InColumn(v, degree + 1)));
        for v in self.label(event).into_iter().flat_map(|label| legend.born_by(label)) {
            let children = (legend.columns.get(v).max_index as usize..).zip(&self.children[v as usize]);
            places.extend(children.filter(|(_, child)| child.is_none()).map(|(variable, _)| Place::Child(v, variable)));
        }
    }
}

fn children_of(v: u32, columns: &Columns, numbers: &FxHashMap<&[u32], u32>) -> Vec<Option<u32>> {
    let mut monomial = columns.monomial(v).to_vec();
    let child = |variable: usize| {
        monomial[variable] += 1;
        let number = numbers.get(&monomial[..]).copied();
        monomial[variable] -= 1;
        number
    };
    (columns.get(v).max_index as usize..columns.raised()).map(child).collect()
}

fn thirds(row: &mut [u64], words: usize) -> [&mut [u64]; 3] {
    let (first, rest) = row.split_at_mut(words);
    let (second, rest) = rest.split_at_mut(words);
    [first, second, &mut rest[..words]]
}
