//! Slow versions of everything, written straight from the definitions on bare exponent vectors.

use std::collections::BTreeSet;

use ssq_core::{Ideal, Monomial, Ring, Stability};

pub(crate) type Word = Vec<u32>;
pub(crate) type Generators = BTreeSet<Word>;

pub(crate) fn of(ideal: &Ideal) -> Generators {
    ideal.exponents().map(<[u32]>::to_vec).collect()
}

pub(crate) fn ideal<'a>(ring: &Ring, words: impl IntoIterator<Item = &'a Word>) -> Ideal {
    Ideal::new(ring, &words.into_iter().map(|u| Monomial::new(ring, u).unwrap()).collect::<Vec<_>>()).unwrap()
}

pub(crate) fn degree(u: &[u32]) -> u32 {
    u.iter().sum()
}

pub(crate) fn regularity(generators: &Generators) -> u32 {
    generators.iter().map(|g| degree(g)).max().unwrap_or(0)
}

pub(crate) fn holds(generators: &Generators, u: &[u32]) -> bool {
    generators.iter().any(|g| divides(g, u))
}

/// The tests are not optimised, and spend much of their time here, where iterators would cost several calls a step.
fn divides(u: &[u32], v: &[u32]) -> bool {
    let (mut i, width) = (0, u.len().min(v.len()));
    while i < width && u[i] <= v[i] {
        i += 1;
    }
    i == width
}

/// In descending lex order.
pub(crate) fn monomials(width: usize, degree: u32) -> Vec<Word> {
    /// Shares `rest` out among the places of `word` from `place` on, in every way.
    fn fill(word: &mut [u32], place: usize, rest: u32, all: &mut Vec<Word>) {
        if place + 1 == word.len() {
            word[place] = rest;
            return all.push(word.to_vec());
        }
        for left in 0..rest + 1 {
            word[place] = rest - left;
            fill(word, place + 1, left, all);
        }
    }
    let mut all = Vec::new();
    fill(&mut vec![0; width], 0, degree, &mut all);
    all
}

pub(crate) fn split(generators: &Generators, width: usize, degree: u32) -> (Vec<Word>, Vec<Word>) {
    monomials(width, degree).into_iter().partition(|u| holds(generators, u))
}

pub(crate) fn hilbert_function(generators: &Generators, width: usize, degree: u32) -> i64 {
    split(generators, width, degree).1.len() as i64
}

pub(crate) fn times(u: &[u32], variable: usize) -> Word {
    let mut product = u.to_vec();
    product[variable] += 1;
    product
}

/// u * xi / xj for all i < j with xj dividing u.
pub(crate) fn raised(u: &[u32]) -> Vec<Word> {
    let moves = (0..u.len()).filter(|&j| u[j] > 0).flat_map(|j| (0..j).map(move |i| (i, j)));
    let moved = moves.map(|(i, j)| {
        let mut v = times(u, i);
        v[j] -= 1;
        v
    });
    moved.collect()
}

pub(crate) fn is_strongly_stable(generators: &Generators) -> bool {
    generators.iter().flat_map(|g| raised(g)).all(|v| holds(generators, &v))
}

/// Whether the ideal is of this kind, over a field of this characteristic.
pub(crate) fn is_of_kind(generators: &Generators, kind: Stability, characteristic: u64) -> bool {
    let far = regularity(generators);
    let has_move = |u: &Word, from: usize, taken: u32, to: usize, given: u32| {
        let mut v = u.clone();
        (v[from], v[to]) = (u[from] - taken, u[to] + given);
        holds(generators, &v)
    };
    let is_nonzero = |t: u32, s: u32| {
        let binomial = (0..s).fold(1u128, |product, i| product * u128::from(t - i) / u128::from(i + 1));
        characteristic == 0 || !binomial.is_multiple_of(characteristic.into())
    };
    generators.iter().all(|u| {
        let mut moves = (0..u.len()).filter(|&j| u[j] > 0).flat_map(|j| (0..j).map(move |i| (i, j)));
        moves.all(|(i, j)| match kind {
            Stability::StronglyStable => has_move(u, j, 1, i, 1),
            Stability::Stable => u[j + 1..].iter().any(|&e| e > 0) || has_move(u, j, 1, i, 1),
            Stability::QuasiStable => has_move(u, j, u[j], i, far),
            _ => (1..=u[j]).all(|s| !is_nonzero(u[j], s) || has_move(u, j, s, i, s)),
        })
    })
}

/// Every monomial ideal generated in degrees up to `top`.
pub(crate) fn all_monomial_ideals(width: usize, top: u32) -> Vec<Generators> {
    let mut all = vec![Generators::new()];
    for u in (0..=top).flat_map(|d| monomials(width, d)) {
        let open = all.iter().filter(|ideal| !holds(ideal, &u));
        let larger: Vec<Generators> = open.map(|ideal| ideal.iter().chain([&u]).cloned().collect()).collect();
        all.extend(larger);
    }
    all
}

/// Every monomial ideal of this colength. Each comes from one of a smaller colength by taking out a generator.
pub(crate) fn with_colength(width: usize, colength: u32) -> BTreeSet<Generators> {
    let without = |ideal: &Generators, g: &Word| {
        let others = ideal.iter().filter(|other| *other != g).cloned();
        minimal(&others.chain((0..width).map(|i| times(g, i))).collect())
    };
    let mut reached: BTreeSet<Generators> = [[vec![0; width]].into()].into();
    for _ in 0..colength {
        reached = reached.iter().flat_map(|ideal| ideal.iter().map(move |g| without(ideal, g))).collect();
    }
    reached
}

pub(crate) fn is_lex(generators: &Generators, width: usize) -> bool {
    (0..=regularity(generators) + 1).all(|d| monomials(width, d).iter().map(|u| !holds(generators, u)).is_sorted())
}

pub(crate) fn minimal(words: &Generators) -> Generators {
    words.iter().filter(|u| !words.iter().any(|g| g != *u && divides(g, u))).cloned().collect()
}

/// Every saturated strongly stable ideal generated in degrees up to `top`: each monomial in turn is put
/// in or left out.
pub(crate) fn all_ideals(width: usize, top: u32) -> Vec<Generators> {
    let mut all = vec![Generators::new()];
    for u in (0..=top).flat_map(|d| monomials(width, d)).filter(|u| u[width - 1] == 0) {
        let open = all.iter().filter(|ideal| !holds(ideal, &u) && raised(&u).iter().all(|v| holds(ideal, v)));
        let larger: Vec<Generators> = open.map(|ideal| ideal.iter().chain([&u]).cloned().collect()).collect();
        all.extend(larger);
    }
    all
}

/// The saturated strongly stable ideals whose Hilbert function is `p` from degree `far` on, where `p`
/// has `levels` coefficients. It takes out one generator at a time in every way that keeps the ideal
/// strongly stable, and measures progress by counting monomials.
pub(crate) fn with_polynomial(width: usize, levels: usize, far: u32, p: &dyn Fn(u32) -> i64) -> BTreeSet<Generators> {
    of_kind_with_polynomial(&is_strongly_stable, width, levels, far, p)
}

/// The same for any kind within the quasi-stable ideals that saturation keeps.
pub(crate) fn of_kind_with_polynomial(
    is_of_kind: &dyn Fn(&Generators) -> bool,
    width: usize,
    levels: usize,
    far: u32,
    p: &dyn Fn(u32) -> i64,
) -> BTreeSet<Generators> {
    if levels == 0 {
        return [[vec![0; width]].into()].into();
    }
    let mut found = BTreeSet::new();
    for smaller in of_kind_with_polynomial(is_of_kind, width - 1, levels - 1, far + 1, &|d| p(d) - p(d - 1)) {
        let base: Generators = smaller.into_iter().map(|g| [g, vec![0]].concat()).collect();
        let owed = p(far) - hilbert_function(&base, width, far);
        let mut reached: BTreeSet<Generators> = (owed >= 0).then_some(base).into_iter().collect();
        for _ in 0..owed {
            let without = |ideal: &Generators, g: &Word| {
                let others = ideal.iter().filter(|other| *other != g).cloned();
                minimal(&others.chain((0..width - 1).map(|i| times(g, i))).collect())
            };
            let next = reached.iter().flat_map(|ideal| ideal.iter().map(move |g| without(ideal, g)));
            reached = next.filter(is_of_kind).collect();
        }
        found.extend(reached);
    }
    found
}

/// The rank of an integer matrix, modulo a prime that is far larger than any minor here.
pub(crate) fn rank(rows: impl IntoIterator<Item = Vec<i64>>) -> usize {
    const PRIME: i64 = 2_147_483_647;
    let mut basis: Vec<(usize, Vec<i64>)> = Vec::new();
    for mut row in rows {
        for (pivot, other) in &basis {
            let factor = row[*pivot];
            if factor != 0 {
                row.iter_mut().zip(other).for_each(|(a, b)| *a = (*a * other[*pivot] - b * factor) % PRIME);
            }
        }
        if let Some(pivot) = row.iter().position(|&a| a != 0) {
            basis.push((pivot, row));
        }
    }
    basis.len()
}
