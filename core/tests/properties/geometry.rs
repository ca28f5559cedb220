//! Tangent spaces, segments and adjacency against their definitions.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::{Family, Ideal, Ring, SaturatedIdeal, Segment};

use crate::inputs::{listed, polynomial, saturated, scheme, seeded};
use crate::plain::{self, Word};

/// Linear maps from the ideal to the quotient in degree r that respect each relation xi * u = xj * v.
fn tangent_by_linear_algebra(ideal: &SaturatedIdeal) -> Option<usize> {
    let (generators, width) = (plain::of(ideal), ideal.ring().variables().len());
    let r = plain::regularity(&generators);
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
    Some(unknowns - plain::rank(equations))
}

fn is_adjacent_by_definition(i: &Ideal, j: &Ideal, r: u32) -> bool {
    let shape = |one: &Ideal, other: &Ideal| {
        let (other, width) = (plain::of(other), one.ring().variables().len());
        let alone: Vec<Word> =
            plain::split(&plain::of(one), width, r).0.into_iter().filter(|u| !plain::holds(&other, u)).collect();
        let top = alone
            .iter()
            .find(|a| alone.iter().all(|u| (0..width).all(|k| plain::degree(&u[..k]) <= plain::degree(&a[..k]))))?;
        Some(
            alone
                .iter()
                .map(|u| u.iter().zip(top).map(|(&e, &f)| i64::from(e) - i64::from(f)).collect())
                .collect::<BTreeSet<Vec<_>>>(),
        )
    };
    shape(i, j).is_some_and(|a| Some(a) == shape(j, i))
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
    #![proptest_config(seeded(120))]

    #[test]
    fn the_tangent_dimension_agrees_with_linear_algebra(ideal in saturated(7, 3)) {
        let expected = tangent_by_linear_algebra(&ideal);
        prop_assume!(expected.is_some());
        prop_assert_eq!(Some(ideal.tangent_dimension().unwrap() as usize), expected);
    }

    #[test]
    fn neighbors_agree_with_the_definition((p, ring) in scheme(8, 4), index: prop::sample::Index) {
        let all = listed(&Family::with_polynomial(&p, &ring));
        let (ideal, r) = (index.get(&all), p.gotzmann_number().try_into().unwrap());
        prop_assume!(all.len() < 120);
        let mut expected: Vec<_> = all.iter().filter(|other| is_adjacent_by_definition(ideal, other, r)).cloned().collect();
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
