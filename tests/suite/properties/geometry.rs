//! Tangent spaces, segments and adjacency against their definitions.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::{Family, Ideal, Ring, Segment, tangent_dimension_of_rows};

use super::inputs::{ideal_pair, listed, polynomial, saturated, scheme};
use super::plain::{self, Word};
use crate::common::seeded;

/// Linear maps from the ideal to the quotient in degree r that respect each relation xi * u = xj * v.
fn tangent_by_linear_algebra(ideal: &Ideal) -> Option<u64> {
    let (generators, width) = (plain::of(ideal), ideal.ring().variables().len());
    let r = ideal.regularity().ok()? as u32;
    let ((inside, outside), (above, standard)) =
        (plain::split(&generators, width, r), plain::split(&generators, width, r + 1));
    let unknowns = inside.len() * outside.len();
    if unknowns > 700 {
        return None;
    }
    let factor = |list: &[Word], w: &Word, i: usize| list.iter().position(|u| plain::times(u, i) == *w);
    let mut equations = Vec::new();
    for product in &above {
        let ways: Vec<(usize, usize)> = (0..width).filter_map(|i| Some((i, factor(&inside, product, i)?))).collect();
        for (pair, w) in ways.windows(2).flat_map(|pair| standard.iter().map(move |w| (pair, w))) {
            let mut equation = vec![0; unknowns];
            for (&(i, u), sign) in pair.iter().zip([1, -1]) {
                factor(&outside, w, i).into_iter().for_each(|o| equation[u * outside.len() + o] += sign);
            }
            equations.push(equation);
        }
    }
    Some((unknowns - plain::rank(equations)) as u64)
}

pub(super) fn standard_monomials(ideal: &Ideal) -> Vec<Word> {
    let (generators, width) = (plain::of(ideal), ideal.ring().variables().len());
    (0..).map(|d| plain::split(&generators, width, d).1).take_while(|outside| !outside.is_empty()).flatten().collect()
}

/// Images of the generators of an Artinian ideal that respect the relation between every two of them.
fn hom_by_linear_algebra(ideal: &Ideal) -> u64 {
    let (generators, standard) = (Vec::from_iter(plain::of(ideal)), standard_monomials(ideal));
    let unknowns = generators.len() * standard.len();
    let mut equations = BTreeSet::new();
    for (g, h) in (0..generators.len()).flat_map(|g| (0..g).map(move |h| (g, h))) {
        let lcm: Word = generators[g].iter().zip(&generators[h]).map(|(a, b)| *a.max(b)).collect();
        for w in &standard {
            let mut equation = vec![0; unknowns];
            for (own, sign) in [(g, 1), (h, -1)] {
                let image = |i: usize| (w[i] + generators[own][i]).checked_sub(lcm[i]);
                if let Some(o) = (0..w.len()).map(image).collect::<Option<Word>>() {
                    equation[own * standard.len() + standard.iter().position(|other| *other == o).unwrap()] = sign;
                }
            }
            equations.insert(equation);
        }
    }
    (unknowns - plain::rank(equations)) as u64
}

/// A pure power of each variable, and some more monomials. All exponents are at most `top`.
pub(super) fn artinian_words(width: usize, top: u32, more: usize) -> impl Strategy<Value = Vec<Word>> {
    let others = prop::collection::vec(prop::collection::vec(0..top, width), 0..=more);
    (prop::collection::vec(1..=top, width), others).prop_map(move |(powers, others)| {
        let power = |i: usize| (0..width).map(|j| if i == j { powers[i] } else { 0 }).collect();
        let is_mixed = |u: &Word| u.iter().filter(|&&e| e > 0).count() > 1;
        (0..width).map(power).chain(others.into_iter().filter(is_mixed)).collect()
    })
}

pub(super) fn generated(words: &[Word]) -> Ideal {
    plain::ideal(&Ring::projective(words[0].len() - 1).unwrap(), words)
}

/// The least stable ideal that has these monomials.
pub(super) fn stable_closure(mut pending: Vec<Word>) -> Ideal {
    let mut words = BTreeSet::new();
    while let Some(mut u) = pending.pop() {
        if words.insert(u.clone()) {
            let last = u.iter().rposition(|&e| e > 0).unwrap();
            u[last] -= 1;
            pending.extend((0..last).map(|i| plain::times(&u, i)));
        }
    }
    generated(&Vec::from_iter(words))
}

/// Adding the square of a new variable doubles the tangent space and adds twice the colength. It also leads from
/// every fast path to the general one.
fn check_against_a_double_point(ideal: &Ideal) {
    let width = ideal.ring().variables().len();
    let mut words: Vec<Word> = ideal.exponents().map(|u| [&[0], u].concat()).collect();
    words.push([vec![2], vec![0; width]].concat());
    let colength = ideal.standard_monomials(None).unwrap().len() as u64;
    let doubled = generated(&words).tangent_dimension().unwrap();
    assert_eq!(2 * (ideal.tangent_dimension().unwrap() + colength), doubled, "{ideal}");
}

/// The greatest monomials of degree r in each ideal alone, if the ideals are adjacent.
pub(crate) fn exchange_by_definition(i: &Ideal, j: &Ideal, r: u32) -> Option<[Word; 2]> {
    let shape = |one: &Ideal, other: &Ideal| {
        let (other, width) = (plain::of(other), one.ring().variables().len());
        let alone: Vec<Word> =
            plain::split(&plain::of(one), width, r).0.into_iter().filter(|u| !plain::holds(&other, u)).collect();
        let top = alone
            .iter()
            .find(|a| alone.iter().all(|u| (0..width).all(|k| plain::degree(&u[..k]) <= plain::degree(&a[..k]))))?;
        let over_top = |u: &Word| u.iter().zip(top).map(|(&e, &f)| i64::from(e) - i64::from(f)).collect();
        Some((top.clone(), alone.iter().map(over_top).collect::<BTreeSet<Vec<_>>>()))
    };
    let ((a, lost), (b, gained)) = (shape(i, j)?, shape(j, i)?);
    (lost == gained).then_some([a, b])
}

/// The exponents of each generator over each outside monomial of its degree, and of xi over x(i+1).
fn comparisons(ideal: &Ideal) -> BTreeSet<Vec<i64>> {
    let (generators, width) = (plain::of(ideal), ideal.ring().variables().len());
    let outside = generators
        .iter()
        .flat_map(|g| plain::split(&generators, width, plain::degree(g)).1.into_iter().map(move |o| (g.clone(), o)));
    let variables = plain::monomials(width, 1);
    let pairs = outside.chain(variables.windows(2).map(|pair| (pair[0].clone(), pair[1].clone())));
    pairs.map(|(u, v)| u.iter().zip(v).map(|(&e, f)| i64::from(e) - i64::from(f)).collect()).collect()
}

/// Fourier-Motzkin elimination on strict homogeneous inequalities.
fn is_feasible(mut rows: BTreeSet<Vec<i64>>, width: usize) -> bool {
    for k in 0..width {
        let (positive, negative) = (rows.iter().filter(|row| row[k] > 0), rows.iter().filter(|row| row[k] < 0));
        let combined = positive.flat_map(|p| {
            negative.clone().map(move |n| (0..width).map(|i| n[i] * p[k] - p[i] * n[k]).collect::<Vec<_>>())
        });
        let primitive = combined.map(|row| {
            let common = row.iter().fold(0, |common, &e| num_integer::gcd(common, e)).max(1);
            row.iter().map(|e| e / common).collect()
        });
        rows = primitive.chain(rows.iter().filter(|row| row[k] == 0).cloned()).collect();
    }
    rows.is_empty()
}

/// Checks the three verdicts, and returns how many are negative.
fn check_segments(ideal: &Ideal) -> usize {
    let gotzmann = ideal.hilbert_series().unwrap().require_hilbert().unwrap().gotzmann_number().try_into().unwrap();
    let regularity = plain::regularity(&plain::of(ideal)).into();
    let kinds = [(Segment::Generators, 0), (Segment::Regularity, regularity), (Segment::Gotzmann, gotzmann)];
    let negative = kinds.into_iter().filter(|&(kind, cut)| {
        let rows = comparisons(&ideal.truncation(cut).unwrap());
        let Some(weights) = ideal.segment_weights(kind).unwrap() else {
            assert!(!is_feasible(rows, ideal.ring().variables().len()), "{ideal} is a {kind:?} segment");
            return true;
        };
        assert!(weights.iter().all(|w| *w > BigInt::ZERO));
        assert!(
            rows.iter().all(|row| row.iter().zip(&weights).map(|(e, w)| e * w).sum::<BigInt>() > BigInt::ZERO),
            "{ideal}"
        );
        false
    });
    negative.count()
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_tangent_dimension_agrees_with_linear_algebra(ideal in saturated(7, 3)) {
        let expected = tangent_by_linear_algebra(&ideal);
        prop_assume!(expected.is_some());
        prop_assert_eq!(ideal.tangent_dimension().ok(), expected);
        let reversed: Vec<u32> = ideal.exponents().rev().flatten().copied().collect();
        prop_assert_eq!(tangent_dimension_of_rows(&reversed, ideal.ring().variables().len()).ok(), expected);
    }

    #[test]
    fn any_saturated_ideal_has_the_tangent_dimension_of_linear_algebra((ideal, other) in ideal_pair(4)) {
        let words = Vec::from_iter(other.exponents().map(<[u32]>::to_vec).filter(|u| plain::degree(u) > 0));
        for ideal in [Some(ideal), (!words.is_empty()).then(|| stable_closure(words))].into_iter().flatten() {
            let saturated = ideal.saturation().unwrap();
            prop_assert_eq!(ideal.tangent_dimension().is_ok(), ideal == saturated || ideal.is_artinian());
            if let Some(expected) = tangent_by_linear_algebra(&saturated) {
                prop_assert_eq!(saturated.tangent_dimension().unwrap(), expected, "{}", saturated);
            }
        }
    }

    #[test]
    fn any_artinian_ideal_has_the_tangent_dimension_of_linear_algebra(
        words in (1..=5usize).prop_flat_map(|width| artinian_words(width, [7, 6, 4, 3, 2][width - 1], 6)),
    ) {
        for ideal in [generated(&words), stable_closure(words)] {
            prop_assert_eq!(ideal.tangent_dimension().unwrap(), hom_by_linear_algebra(&ideal), "{}", ideal);
        }
    }

    #[test]
    fn the_fast_tangent_paths_agree_on_large_ideals(space in artinian_words(3, 20, 25), more in artinian_words(4, 7, 5)) {
        check_against_a_double_point(&generated(&space));
        check_against_a_double_point(&stable_closure(more));
    }

    #[test]
    fn neighbors_agree_with_the_definition((p, ring) in scheme(8, 4), index: prop::sample::Index) {
        let all = listed(&Family::with_polynomial(&p, &ring));
        let (ideal, r) = (index.get(&all), p.gotzmann_number().try_into().unwrap());
        prop_assume!(all.len() < 120);
        let mut expected: Vec<_> = all.iter().filter(|other| exchange_by_definition(ideal, other, r).is_some()).cloned().collect();
        expected.sort_by_key(|other| Ideal::from(other.clone()));
        prop_assert_eq!(ideal.neighbors().unwrap(), expected);
    }

    #[test]
    fn segment_verdicts_agree_with_elimination(ideal in saturated(5, 2), d in 0..4u64) {
        prop_assume!(ideal.ring().variables().len() <= 4);
        check_segments(&ideal.truncation(d).unwrap());
    }
}

#[test]
fn ideals_that_are_no_segments_are_refused() {
    let all = listed(&Family::with_polynomial(&polynomial(&[12]), &Ring::projective(2).unwrap()));
    assert!(all.iter().map(|ideal| check_segments(ideal)).sum::<usize>() > 0);
}

#[test]
fn tangent_dimensions_hold_on_both_sides_of_the_tallest_stack() {
    for height in [125, 126, 127, 255, 256] {
        let words = [[3, 0, 0], [0, 4, 0], [0, 0, height], [1, 1, 2], [0, 2, height - 1], [2, 0, 60], [1, 3, 0]];
        check_against_a_double_point(&generated(&words.map(Vec::from)));
    }
}

#[test]
fn points_in_space_have_the_tangent_dimensions_of_their_affine_ideals() {
    for ideal in listed(&Family::with_polynomial(&polynomial(&[13]), &Ring::projective(3).unwrap())) {
        assert_eq!(
            ideal.tangent_dimension().unwrap(),
            hom_by_linear_algebra(&ideal.restriction().unwrap()),
            "{ideal:?}"
        );
    }
}
