//! Graded Betti numbers straight from two definitions, with dense matrices.

use std::collections::{BTreeMap, BTreeSet};

use crate::properties::plain::{self, Generators, Word};

/// The nonzero Betti numbers of an ideal by i and j.
pub(super) type Table = BTreeMap<(usize, u64), i64>;

/// The homology of the Taylor complex over the field. In each multidegree it is spanned by the sets of generators
/// with that lcm.
pub(super) fn taylor_table(generators: &Generators, p: i64) -> Table {
    let generators: Vec<&Word> = generators.iter().collect();
    let mut by_lcm: BTreeMap<Word, Vec<u32>> = BTreeMap::new();
    for set in 1..1u32 << generators.len() {
        let members = (0..generators.len()).filter(|g| set >> g & 1 == 1).map(|g| generators[g].clone());
        by_lcm.entry(members.reduce(|u, v| lcm(&u, &v)).unwrap()).or_default().push(set);
    }
    let mut table = Table::new();
    for (multidegree, sets) in by_lcm {
        for (size, dimension) in homology(&sets, p) {
            *table.entry((size - 1, plain::degree(&multidegree).into())).or_default() += dimension;
        }
    }
    table
}

/// The homology of the upper Koszul complex at each lcm b: the sets of variables that b can lose within the ideal.
pub(super) fn koszul_table(generators: &Generators, p: i64) -> Table {
    let mut lattice: BTreeSet<Word> = BTreeSet::new();
    for u in generators {
        let multiples: Vec<Word> = lattice.iter().map(|v| lcm(u, v)).chain([u.clone()]).collect();
        lattice.extend(multiples);
    }
    let mut table = Table::new();
    for b in lattice {
        let without = |set: u32| (0..b.len()).map(|i| b[i].checked_sub(set >> i & 1)).collect::<Option<Word>>();
        let is_face = |&set: &u32| without(set).is_some_and(|u| plain::holds(generators, &u));
        for (size, dimension) in homology(&(0..1 << b.len()).filter(is_face).collect::<Vec<_>>(), p) {
            *table.entry((size, plain::degree(&b).into())).or_default() += dimension;
        }
    }
    table
}

fn lcm(u: &[u32], v: &[u32]) -> Word {
    u.iter().zip(v).map(|(a, b)| *a.max(b)).collect()
}

/// The nonzero homology, by size, of the complex that these sets span. Boundary terms outside it are dropped.
fn homology(sets: &[u32], p: i64) -> Vec<(usize, i64)> {
    let of_size = |size: u32| sets.iter().copied().filter(move |set| set.count_ones() == size);
    let incidence = |set: u32, facet: u32| match set ^ facet {
        lost if facet & !set == 0 => 1 - 2 * i64::from((set & (lost - 1)).count_ones() % 2),
        _ => 0,
    };
    let rank_above = |size| {
        let rows = of_size(size + 1).map(|set| of_size(size).map(|facet| incidence(set, facet)).collect());
        rank(rows.collect(), p)
    };
    let (mut dimensions, mut rank_below) = (Vec::new(), 0);
    for size in 0..=sets.iter().map(|set| set.count_ones()).max().unwrap_or(0) {
        let rank = rank_above(size);
        dimensions.push((size as usize, (of_size(size).count() - rank - rank_below) as i64));
        rank_below = rank;
    }
    dimensions.retain(|&(_, dimension)| dimension > 0);
    dimensions
}

/// The rank modulo p, or for p = 0 by Bareiss's exact elimination.
fn rank(mut rows: Vec<Vec<i64>>, p: i64) -> usize {
    let (mut rank, mut divisor) = (0, 1);
    while let Some(row) = rows.pop() {
        let Some(column) = row.iter().position(|&entry| entry != 0) else { continue };
        for other in &mut rows {
            let factor = other[column];
            for (entry, own) in other.iter_mut().zip(&row) {
                let combined = *entry * row[column] - own * factor;
                *entry = if p == 0 { combined / divisor } else { combined % p };
            }
        }
        (rank, divisor) = (rank + 1, row[column]);
    }
    rank
}
