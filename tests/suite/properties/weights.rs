//! Tangent weights against linear algebra on all monomials, which knows nothing of generators, syzygies or charts.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use ssq_core::{Ideal, TangentSpace};

use super::geometry::{artinian_words, generated, stable_closure, standard_monomials};
use super::inputs::{ideal_pair, saturated};
use super::plain::{self, Generators, Word};
use crate::common::seeded;

type Weight = Vec<i64>;

/// The weights, once it is checked that the other two ways to ask agree with them.
fn weights(space: TangentSpace, width: usize) -> Vec<Weight> {
    let rows = |flat: Vec<i64>| flat.chunks_exact(width).map(<[i64]>::to_vec).collect::<Vec<_>>();
    let (sorted, mut appended) = (rows(space.weights().unwrap()), Vec::new());
    space.append_weights(&mut appended).unwrap();
    let mut unsorted = rows(appended);
    unsorted.sort();
    assert_eq!(unsorted, sorted);
    assert_eq!(space.dimension().unwrap(), sorted.len() as u64, "{space:?}");
    sorted
}

fn width_of(ideal: &Ideal) -> usize {
    ideal.ring().variables().len()
}

fn difference(to: &[u32], from: &[u32]) -> Weight {
    to.iter().zip(from).map(|(&to, &from)| i64::from(to) - i64::from(from)).collect()
}

/// The dimension, in one weight, of the maps from each ideal of a chain to its quotient that are defined on the
/// monomials of `domain`, commute with the variables there, and agree modulo the next ideal.
fn dimension_in_weight(chain: &[Generators], domain: &BTreeSet<Word>, weight: &[i64]) -> usize {
    let has_image = |u: &Word, k: usize| {
        let image: Option<Word> = u.iter().zip(weight).map(|(&e, a)| (i64::from(e) + a).try_into().ok()).collect();
        image.is_some_and(|image| !plain::holds(&chain[k], &image))
    };
    let members: Vec<(usize, Word)> = (0..chain.len())
        .flat_map(|k| domain.iter().filter(move |u| plain::holds(&chain[k], u)).map(move |u| (k, u.clone())))
        .collect();
    let unknowns: BTreeMap<_, usize> = members.iter().filter(|(k, u)| has_image(u, *k)).zip(0..).collect();
    let mut equations = BTreeSet::new();
    for from @ (k, u) in &members {
        let multiples = (0..u.len()).map(|i| (*k, plain::times(u, i)));
        for to in multiples.chain([(k + 1, u.clone())]).filter_map(|to| unknowns.get(&to)) {
            let mut equation = vec![0; unknowns.len()];
            equation[*to] = 1;
            unknowns.get(from).into_iter().for_each(|&from| equation[from] = -1);
            equations.insert(equation);
        }
    }
    unknowns.len() - plain::rank(equations)
}

fn by_linear_algebra(chain: &[Ideal], domain: &BTreeSet<Word>, candidates: BTreeSet<Weight>) -> Vec<Weight> {
    let chain: Vec<Generators> = chain.iter().map(plain::of).collect();
    let repeated = |weight: Weight| vec![weight.clone(); dimension_in_weight(&chain, domain, &weight)];
    candidates.into_iter().flat_map(repeated).collect()
}

/// The divisors of the lcm of all generators. Every syzygy that matters lies among them.
fn below_the_lcm(chain: &[Ideal]) -> BTreeSet<Word> {
    (0..width_of(&chain[0])).fold(BTreeSet::from([Word::new()]), |words, i| {
        let top = chain.iter().flat_map(Ideal::exponents).map(|g| g[i]).max().unwrap_or(0);
        words.iter().flat_map(|u| (0..=top).map(move |e| [u, &[e][..]].concat())).collect()
    })
}

fn of_chain(chain: &[Ideal]) -> Vec<Weight> {
    let mut candidates = BTreeSet::new();
    for ideal in chain {
        for target in standard_monomials(ideal) {
            candidates.extend(ideal.exponents().map(|g| difference(&target, g)));
        }
    }
    by_linear_algebra(chain, &below_the_lcm(chain), candidates)
}

fn in_degree(ideal: &Ideal, degree: i64) -> Vec<Weight> {
    let (chain, mut candidates) = (std::slice::from_ref(ideal), BTreeSet::new());
    for g in ideal.exponents() {
        let Ok(image) = (i64::from(plain::degree(g)) + degree).try_into() else { continue };
        candidates.extend(plain::split(&plain::of(ideal), g.len(), image).1.iter().map(|t| difference(t, g)));
    }
    by_linear_algebra(chain, &below_the_lcm(chain), candidates)
}

/// The truncation at the regularity has linear syzygies, so two degrees suffice. `None` if that is too large.
fn of_truncation(ideal: &Ideal) -> Option<Vec<Weight>> {
    let (width, r) = (width_of(ideal), ideal.regularity().ok()? as u32);
    let (inside, outside) = plain::split(&plain::of(ideal), width, r);
    (inside.len() * outside.len() <= 400).then(|| {
        let candidates = inside.iter().flat_map(|u| outside.iter().map(move |t| difference(t, u))).collect();
        let domain = inside.iter().cloned().chain(plain::monomials(width, r + 1)).collect();
        by_linear_algebra(std::slice::from_ref(ideal), &domain, candidates)
    })
}

/// Up to three Artinian ideals, each inside the next. The later ones may be the unit ideal.
fn chain() -> impl Strategy<Value = Vec<Ideal>> {
    (1..=4usize).prop_flat_map(|width| {
        let top = [7, 5, 3, 2][width - 1];
        let more = prop::collection::vec(prop::collection::vec(prop::collection::vec(0..top, width), 0..3), 0..3);
        (artinian_words(width, top, 4), more).prop_map(|(mut words, more)| {
            let steps = [Vec::new()].into_iter().chain(more);
            let grown = |step: Vec<Word>| {
                words.extend(step);
                generated(&words)
            };
            steps.map(grown).collect()
        })
    })
}

/// Any saturated ideal, seldom with a variable to spare.
fn any_saturated() -> impl Strategy<Value = Ideal> {
    let words = |width| prop::collection::vec(prop::collection::vec(prop_oneof![Just(0), 1..3u32], width), 2..7);
    (3..=4usize).prop_flat_map(words).prop_map(|words| generated(&words).saturation().unwrap())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn chains_and_their_ideals_have_the_weights_of_linear_algebra(chain in chain()) {
        let width = width_of(&chain[0]);
        prop_assert_eq!(weights(TangentSpace::nested(&chain), width), of_chain(&chain), "{:?}", &chain);
        prop_assert_eq!(weights(TangentSpace::at(&chain[0]), width), of_chain(&chain[..1]), "{}", &chain[0]);
    }

    #[test]
    fn each_degree_has_the_weights_of_linear_algebra((ideal, _) in ideal_pair(4), degree in -3..2i64) {
        prop_assume!(width_of(&ideal) < 5);
        prop_assert_eq!(weights(TangentSpace::in_degree(&ideal, degree), width_of(&ideal)), in_degree(&ideal, degree));
    }

    #[test]
    fn saturated_ideals_have_the_weights_of_linear_algebra(stable in saturated(5, 2), other in any_saturated()) {
        for ideal in [stable.into(), other] {
            if let Some(expected) = of_truncation(&ideal) {
                prop_assert_eq!(weights(TangentSpace::at(&ideal), width_of(&ideal)), expected, "{}", ideal);
            }
        }
    }

    /// This reaches ideals that are too large for linear algebra, and sets the charts and the method for stable
    /// ideals beside the search in one degree.
    #[test]
    fn saturated_ideals_have_the_weights_of_their_truncations(stable in saturated(9, 3), other in any_saturated(), (third, _) in ideal_pair(6)) {
        let mirrored: Vec<Word> = stable.exponents().map(|u| u.iter().rev().copied().collect()).collect();
        for ideal in [plain::ideal(stable.ring(), &mirrored), stable.into(), other, third.saturation().unwrap()] {
            let Ok(regularity @ ..=9) = ideal.regularity() else { continue };
            let truncation = ideal.truncation(regularity).unwrap();
            prop_assert_eq!(TangentSpace::at(&ideal).weights(), TangentSpace::in_degree(&truncation, 0).weights(), "{}", ideal);
        }
    }

    /// A chain always goes to the general method. Here it meets the other two, on up to a hundred generators.
    #[test]
    fn the_three_methods_agree_on_large_stacks_of_boxes(words in artinian_words(3, 14, 20)) {
        for ideal in [generated(&words), stable_closure(words)] {
            let general = weights(TangentSpace::nested(std::slice::from_ref(&ideal)), 3);
            prop_assert!(weights(TangentSpace::at(&ideal), 3) == general, "{}", ideal);
        }
    }
}

/// Each square of a partition gives two weights, from its arm and its leg (Ellingsrud and Stroemme).
#[test]
fn a_partition_with_many_corners_has_the_weights_of_its_hooks() {
    let heights: Vec<u32> = (0..150).map(|x| 150 - x + (150 - x) / 7).collect();
    let words: Vec<Word> = heights.iter().chain(&[0]).zip(0..).map(|(&height, x)| vec![x, height]).collect();
    let mut expected = Vec::new();
    for (x, &height) in heights.iter().enumerate() {
        for y in 0..height {
            let (arm, leg) = (heights[x + 1..].iter().filter(|&&h| h > y).count() as i64, i64::from(height - y - 1));
            expected.extend([vec![-arm - 1, leg], vec![arm, -leg - 1]]);
        }
    }
    expected.sort();
    let ideal = [generated(&words)];
    assert!(weights(TangentSpace::nested(&ideal), 2) == expected);
    assert!(weights(TangentSpace::at(&ideal[0]), 2) == expected);
}

/// The search keeps its sets of variables in one word, and must be right about those that do not fit.
#[test]
fn variables_past_the_sixty_fourth_count_like_the_others() {
    const SPARE: usize = 62;
    let small = [[2, 0, 0, 0], [0, 3, 0, 0], [0, 0, 2, 0], [0, 0, 0, 3], [1, 1, 0, 1], [0, 1, 1, 1], [0, 2, 0, 2]];
    let mut words: Vec<Word> = small.iter().map(|u| [&[0; SPARE], &u[..]].concat()).collect();
    words.extend((0..SPARE).map(|i| plain::times(&[0; SPARE + 4], i)));
    let wide = weights(TangentSpace::at(&generated(&words)), SPARE + 4);
    let inner: Vec<&[i64]> = wide.iter().filter_map(|weight| weight.strip_prefix(&[0; SPARE])).collect();
    let small = generated(&small.map(Vec::from));
    assert_eq!(wide.len() - inner.len(), SPARE * standard_monomials(&small).len());
    assert_eq!(inner, of_chain(&[small]));
}
