//! A finished decision diagram: its nodes, what they remove, and the number of paths from each.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::error::Result;
use crate::family::columns::Columns;
use crate::number::Int;
use crate::runtime::reserve_in;

/// The node with no ideal, and the node at which every path ends.
pub(super) const DEAD: u32 = 0;
pub(super) const DONE: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) to: u32,
    /// By how much the degree goes up. Nodes hold no degree, so that one can serve in many.
    pub(super) rise: u32,
}

impl Edge {
    pub(super) const fn to(node: u32) -> Self {
        Self { to: node, rise: 0 }
    }
}

/// The choice between removing the monomials of a label and keeping them in the ideal.
///
/// Removing never leads to `DEAD`. Keeping leads to `DONE` only in a block that may remove any number of monomials.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) remove: Edge,
    pub(super) keep: Edge,
    pub(super) label: u32,
}

/// What a node removes: one monomial from each of some columns.
#[derive(Clone, Debug)]
pub(super) struct Label {
    pub(super) columns: Range<usize>,
    /// `Some(d)` if this removes the lowest monomials of those of the columns that start in degree d.
    pub(super) births: Option<u32>,
    /// By how many the generators of a stable ideal increase.
    pub(super) gain: u64,
}

impl Label {
    /// Two labels for each listed column: the even one for its later monomials, and the odd one for its lowest.
    pub(super) fn for_single_columns(columns: &Columns, listed: &[u32]) -> Result<Vec<Self>> {
        let mut labels = Vec::new();
        reserve_in(&mut labels, 2 * listed.len())?;
        for (i, &v) in listed.iter().enumerate() {
            labels.push(Self { columns: i..i + 1, births: None, gain: 0 });
            labels.push(Self { columns: i..i + 1, births: Some(columns.get(v).degree), gain: columns.gain(v) });
        }
        Ok(labels)
    }
}

/// The columns and the labels that the nodes refer to. A diagram shares them with those that are cut from it.
#[derive(Debug)]
pub(super) struct Legend {
    pub(super) columns: Columns,
    pub(super) labels: Vec<Label>,
    /// The numbers of columns. Each label names a range of them, and ranges may overlap.
    pub(super) listed: Vec<u32>,
}

impl Legend {
    #[inline]
    pub(super) fn columns_of(&self, label: u32) -> &[u32] {
        &self.listed[self.labels[label as usize].columns.clone()]
    }

    /// The columns that lose their lowest monomial by a label.
    #[inline]
    pub(super) fn born_by(&self, label: u32) -> impl Iterator<Item = u32> {
        let births = self.labels[label as usize].births;
        let columns = if births.is_some() { self.columns_of(label) } else { &[] };
        columns.iter().copied().filter(move |&v| births == Some(self.columns.get(v).degree))
    }
}

/// The ideals of a block, as the paths from the root to `DONE`. Every node comes after those that it leads to.
#[derive(Debug)]
pub(crate) struct Diagram {
    pub(super) legend: Arc<Legend>,
    pub(super) nodes: Vec<Node>,
    /// The number of paths from each node.
    pub(super) counts: Vec<Int>,
    /// It leads to the first node, and its rise is the degree of that node.
    pub(super) root: Edge,
    pub(super) strides: OnceLock<Vec<Stride>>,
}

/// What lets a listing pass a node in one step. If only one path goes on from the node, it covers that whole path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    /// The generators gained by removing.
    pub(super) gain: u64,
    /// If only one path goes on: the degree of its last removal, less that of this node, plus 1.
    pub(super) tail: Option<u32>,
}

impl Diagram {
    /// The stride of each node. They are worked out on first use, since only a listing needs them.
    pub(super) fn strides(&self) -> &[Stride] {
        self.strides.get_or_init(|| {
            let mut strides = Vec::with_capacity(self.nodes.len());
            strides.extend([Stride { gain: 0, tail: None }, Stride { gain: 0, tail: Some(0) }]);
            for node in &self.nodes[2..] {
                let (gain, next) = (self.legend.labels[node.label as usize].gain, strides[node.remove.to as usize]);
                let tail = next.tail.filter(|_| node.keep.to == DEAD).map(|tail| (tail + node.remove.rise).max(1));
                strides.push(Stride { gain: gain + tail.map_or(0, |_| next.gain), tail });
            }
            strides
        })
    }

    /// The edge that the path of `rank` takes from a node, and whether it removes. `rank` counts among the paths
    /// from the node, and is changed to count among those from the end of the edge.
    pub(super) fn toward(&self, at: u32, rank: &mut Int) -> (Edge, bool) {
        let node = self.nodes[at as usize];
        let before = &self.counts[node.remove.to as usize];
        if *rank < *before {
            return (node.remove, true);
        }
        *rank -= before;
        (node.keep, false)
    }

    pub(crate) fn count(&self) -> &Int {
        &self.counts[self.root.to as usize]
    }
}
