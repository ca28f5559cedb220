//! How generators link the variables: the groups that they fall into, and a variable that cuts them in halves.

/// The number of generators that each variable divides.
pub(super) fn uses(flat: &[u32], width: usize) -> Vec<usize> {
    let mut uses = vec![0; width];
    for u in flat.chunks_exact(width) {
        uses.iter_mut().zip(u).for_each(|(count, &e)| *count += usize::from(e > 0));
    }
    uses
}

/// The variables that divide a monomial.
pub(super) fn variables_of(u: &[u32]) -> Vec<usize> {
    (0..u.len()).filter(|&i| u[i] > 0).collect()
}

/// The generators in groups that share no variable, if there are two groups or more.
pub(super) fn independent_parts(flat: &[u32], width: usize) -> Option<Vec<Vec<u32>>> {
    fn root(parent: &mut [usize], mut i: usize) -> usize {
        while parent[i] != i {
            parent[i] = parent[parent[i]];
            i = parent[i];
        }
        i
    }
    let first = |u: &[u32]| u.iter().position(|&e| e > 0).unwrap_or(0);
    let mut parent: Vec<usize> = (0..width).collect();
    let mut groups = (0..width).filter(|&i| flat[i..].iter().step_by(width).any(|&e| e > 0)).count();
    for u in flat.chunks_exact(width) {
        let group = root(&mut parent, first(u));
        for i in (0..width).filter(|&i| u[i] > 0) {
            let other = root(&mut parent, i);
            groups -= usize::from(other != group);
            parent[other] = group;
        }
        // A few generators usually link all the variables that occur.
        if groups <= 1 {
            return None;
        }
    }
    let mut parts = vec![Vec::new(); width];
    flat.chunks_exact(width).for_each(|u| parts[root(&mut parent, first(u))].extend(u));
    parts.retain(|part| !part.is_empty());
    Some(parts)
}

/// The variables of a connected ideal by their distance from one of the outermost. Those in the middle of the
/// list separate the two ends.
pub(super) fn from_end_to_end(flat: &[u32], width: usize, any: usize) -> Vec<usize> {
    let supports: Vec<Vec<usize>> = flat.chunks_exact(width).map(variables_of).collect();
    let mut users = vec![Vec::new(); width];
    supports.iter().for_each(|support| support.iter().for_each(|&i| users[i].push(support)));
    let spread_from = |start: usize| {
        let (mut order, mut seen, mut next) = (vec![start], vec![false; width], 0);
        seen[start] = true;
        while let Some(&i) = order.get(next) {
            let linked = users[i].iter().copied().flatten();
            order.extend(linked.filter(|&&j| !std::mem::replace(&mut seen[j], true)));
            next += 1;
        }
        order
    };
    spread_from(spread_from(any).pop().unwrap_or(any))
}
