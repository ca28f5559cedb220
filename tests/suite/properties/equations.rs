//! Strata and charts against tangent spaces, and their points against the Hilbert function by linear algebra.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use ssq_core::equations::{LocalScheme, Parametric};
use ssq_core::{Family, Ideal, Monomial, Ring, TangentSpace, TermOrder};

use super::inputs::{listed, polynomial};
use super::plain::{self, Word};
use crate::common::seeded;

type Weight = Vec<i64>;

/// Rational coefficients are read modulo this prime.
const LARGE_PRIME: i64 = 32_003;

fn ring(field: &str, width: usize) -> Ring {
    Ring::new(field, (0..width).map(|i| format!("x{i}")).collect()).unwrap()
}

fn weights(scheme: &LocalScheme) -> Vec<Weight> {
    let difference = |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect();
    scheme.parameters().iter().map(|(generator, tail)| difference(tail.exponents(), generator.exponents())).collect()
}

fn lowers(weight: &[i64], order: &TermOrder) -> bool {
    match order {
        TermOrder::Lex => weight.iter().find(|&&entry| entry != 0).is_some_and(|&first| first < 0),
        TermOrder::RevLex => weight.iter().rfind(|&&entry| entry != 0).is_some_and(|&last| last > 0),
        // The only weights here are n, ..., 1, 0, under which many monomials tie.
        _ => weight.iter().rev().zip(0..).map(|(entry, w)| entry * w).sum::<i64>() < 0,
    }
}

fn orders(width: usize) -> [TermOrder; 3] {
    let descending = (0..width).rev().map(|w| BigInt::from(w).into()).collect();
    [TermOrder::RevLex, TermOrder::Lex, TermOrder::Weights(descending)]
}

/// What holds of every stratum and chart, whatever its equations are.
fn assert_well_formed(scheme: &LocalScheme) {
    let (weights, family) = (weights(scheme), scheme.family().unwrap());
    for p in scheme.equations().iter().chain(family) {
        let mut degrees = p.terms().map(|term| {
            let of_parameters = |i: usize| term.factors().iter().map(|&c| weights[c as usize][i]).sum::<i64>();
            term.exponents().iter().enumerate().map(|(i, &e)| i64::from(e) - of_parameters(i)).collect::<Weight>()
        });
        let first = degrees.next().unwrap();
        assert!(degrees.all(|degree| degree == first), "not homogeneous: {scheme:?}");
    }
    assert!(scheme.equations().is_sorted_by(|a, b| a < b));
    assert_eq!(family.len(), scheme.ideal().exponents().len());
    for (generator, p) in scheme.ideal().exponents().zip(family) {
        let at_origin: Vec<_> = p.terms().filter(|term| term.factors().is_empty()).collect();
        assert!(matches!(at_origin[..], [term] if term.exponents() == generator && term.coefficient() == 1.into()));
    }
    for (index, (generator, tail)) in (0..).zip(scheme.parameters()) {
        let p = &family[scheme.ideal().exponents().position(|u| u == generator.exponents()).unwrap()];
        let coefficient: Vec<_> = p.terms().filter(|term| term.exponents() == tail.exponents()).collect();
        assert!(matches!(coefficient[..], [term] if term.factors() == [index] && term.coefficient() == 1.into()));
    }
}

fn rank(rows: impl Iterator<Item = BTreeMap<Word, i64>>, prime: i64) -> usize {
    let mut pivots: BTreeMap<Word, BTreeMap<Word, i64>> = BTreeMap::new();
    for mut row in rows {
        row.retain(|_, entry| *entry != 0);
        while let Some((leading, entry)) = row.pop_last() {
            let Some(rest) = pivots.get(&leading) else {
                let inverse = entry.extended_gcd(&prime).x;
                row.values_mut().for_each(|other| *other = (*other * inverse).rem_euclid(prime));
                pivots.insert(leading, row);
                break;
            };
            for (column, other) in rest {
                let own = row.entry(column.clone()).or_default();
                *own = (*own - entry * other).rem_euclid(prime);
            }
            row.retain(|_, entry| *entry != 0);
        }
    }
    pivots.len()
}

/// The polynomial in the variables that is left when the parameters have these values.
fn at(p: &Parametric, point: &[i64], prime: i64) -> BTreeMap<Word, i64> {
    let mut sum: BTreeMap<Word, i64> = BTreeMap::new();
    for term in p.terms().filter(|term| term.factors().iter().all(|&c| point[c as usize] != 0)) {
        let coefficient: i64 = (term.coefficient() % prime).try_into().unwrap();
        let value = term.factors().iter().fold(coefficient, |value, &c| value * point[c as usize] % prime);
        let own = sum.entry(term.exponents().to_vec()).or_default();
        *own = (*own + value).rem_euclid(prime);
    }
    sum.retain(|_, value| *value != 0);
    sum
}

fn vanishes(scheme: &LocalScheme, point: &[i64], prime: i64) -> bool {
    scheme.equations().iter().all(|p| at(p, point, prime).is_empty())
}

/// Checks that the equations vanish at a point just if the family keeps the Hilbert function there, up to the degree
/// of the syzygies. Returns whether they vanish.
fn check_point(scheme: &LocalScheme, values: &[(prop::sample::Index, i64)]) -> bool {
    let (ideal, mut point) = (scheme.ideal(), vec![0; scheme.parameters().len()]);
    let prime = Some(ideal.ring().characteristic() as i64).filter(|&prime| prime > 0).unwrap_or(LARGE_PRIME);
    for (place, value) in values.iter().filter(|_| !scheme.parameters().is_empty()) {
        *place.get_mut(&mut point) = *value;
    }
    let is_on = vanishes(scheme, &point, prime);
    let (generators, width) = (plain::of(ideal), ideal.ring().variables().len());
    let family: Vec<_> = scheme.family().unwrap().iter().map(|p| at(p, &point, prime)).collect();
    let keeps = |degree: u32| {
        let multiples =
            ideal.exponents().zip(&family).filter(|(u, _)| plain::degree(u) <= degree).flat_map(|(u, f)| {
                plain::monomials(width, degree - plain::degree(u)).into_iter().map(move |factor| {
                    f.iter().map(|(v, &c)| (v.iter().zip(&factor).map(|(a, b)| a + b).collect(), c)).collect()
                })
            });
        rank(multiples, prime) == plain::split(&generators, width, degree).0.len()
    };
    let top = if ideal.is_zero() || ideal.is_unit() { 0 } else { ideal.regularity().unwrap() as u32 + 1 };
    assert_eq!(is_on, (0..=top).all(keeps), "{scheme:?} at {point:?}");
    is_on
}

fn sparse_points(count: usize) -> impl Strategy<Value = Vec<Vec<(prop::sample::Index, i64)>>> {
    prop::collection::vec(prop::collection::vec((any::<prop::sample::Index>(), 1..3_i64), 2..12), count)
}

fn fields() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["QQ", "ZZ/2", "ZZ/3"])
}

/// Runs a property that checks some points, and makes sure that some were on a singular scheme, and some off one.
fn check_both_ways<S: Strategy>(cases: u32, inputs: S, scheme: impl Fn(S::Value) -> LocalScheme) {
    let outcomes = std::cell::Cell::new([0, 0]);
    let check = |(input, points): (S::Value, Vec<Vec<_>>)| {
        let (scheme, mut counts) = (scheme(input), outcomes.get());
        assert_well_formed(&scheme);
        for point in &points[..if scheme.equations().is_empty() { 1 } else { points.len() }] {
            counts[usize::from(check_point(&scheme, point))] += u32::from(!scheme.equations().is_empty());
        }
        outcomes.set(counts);
        Ok(())
    };
    TestRunner::new(seeded(cases)).run(&(inputs, sparse_points(4)), check).unwrap();
    assert!(outcomes.get().iter().all(|&count| count >= cases / 10), "{outcomes:?}");
}

#[test]
fn a_stratum_has_the_lowering_weights_and_the_points_that_keep_the_hilbert_function() {
    // Most ideals with few generators have no equations, so the others are drawn more often.
    let sizes = prop_oneof![1 => (1..5_usize, 0..5_usize), 4 => (4..6_usize, 5..10_usize)];
    let ideals = (sizes, 0..2_usize).prop_flat_map(|((width, count), unused)| {
        // Where the last variable is unused, a truncation has fewer syzygies to reduce.
        let generator = prop::collection::vec(0..(width - unused).max(1), 2..4);
        (Just(width), prop::collection::vec(generator, count))
    });
    let inputs = (ideals, fields(), 0..3_usize, 0..5_u64, any::<bool>());
    check_both_ways(200, inputs, |((width, generators), field, order, degree, is_closed)| {
        let word = |factors: &Vec<usize>| factors.iter().fold(vec![0; width], |u, &i| plain::times(&u, i));
        let mut words: Vec<Word> = generators.iter().map(word).collect();
        if is_closed {
            words.extend(words.clone().iter().flat_map(|u| plain::raised(u)));
        }
        let ideal = plain::ideal(&ring(field, width), &words);
        let (ideal, order) = (ideal.truncation(if width < 5 { degree } else { 0 }).unwrap(), &orders(width)[order]);
        let stratum = LocalScheme::groebner_stratum(&ideal, order).unwrap();
        let tangent = TangentSpace::in_degree(&ideal, 0).weights().unwrap();
        let mut own = weights(&stratum);
        own.sort();
        assert!(own.iter().eq(tangent.chunks(width).filter(|weight| lowers(weight, order))), "{stratum:?}");
        assert!(stratum.equations().iter().flat_map(Parametric::terms).all(|term| term.factors().len() > 1));
        stratum
    });
}

/// The saturated strongly stable ideals of a few small Hilbert schemes.
fn small_points(field: &str) -> Vec<Ideal> {
    let schemes: [(&[u32], usize); 8] =
        [(&[3], 2), (&[5], 3), (&[4], 4), (&[5], 4), (&[1, 2], 4), (&[1, 3], 4), (&[1, 2], 5), (&[1, 1, 1], 4)];
    let points = |(exponents, width): (&[u32], usize)| {
        listed(&Family::with_polynomial(&polynomial(exponents), &ring(field, width)))
    };
    schemes.into_iter().flat_map(points).map(Ideal::from).collect()
}

fn chart(ideal: &Ideal) -> LocalScheme {
    LocalScheme::hilbert_chart(&ideal.to_saturated().unwrap()).unwrap()
}

#[test]
fn a_chart_has_the_points_that_keep_the_hilbert_function() {
    let singular =
        |field| small_points(field).into_iter().filter(|ideal| ideal.regularity().unwrap() < 4).collect::<Vec<_>>();
    check_both_ways(40, fields().prop_flat_map(move |field| prop::sample::select(singular(field))), |ideal| {
        chart(&ideal)
    });
}

/// The dimension of the tangent space at the origin.
fn corank(scheme: &LocalScheme) -> u64 {
    let linear_part = |p: &Parametric| {
        let linear = p.terms().filter(|term| term.factors().len() == 1);
        linear
            .map(|term| (term.factors().to_vec(), i64::try_from(term.coefficient()).unwrap().rem_euclid(LARGE_PRIME)))
            .collect()
    };
    (scheme.parameters().len() - rank(scheme.equations().iter().map(linear_part), LARGE_PRIME)) as u64
}

#[test]
fn the_corank_of_a_chart_is_the_tangent_dimension() {
    let extremes = [Ideal::zero(&ring("QQ", 3)), Ideal::unit(&ring("QQ", 3)), Ideal::unit(&ring("QQ", 1))];
    for ideal in small_points("QQ").iter().chain(&extremes) {
        let chart = chart(ideal);
        assert_well_formed(&chart);
        assert_eq!(corank(&chart), ideal.tangent_dimension().unwrap(), "{ideal:?}");
    }
}

/// A stratum lies in the chart around its ideal, where the coordinates of a point are coefficients of the tails.
#[test]
#[ignore = "it is slow"]
fn slow_charts_that_keep_parameters_have_the_right_corank_and_hold_the_strata() {
    let (mut most_parameters, mut points) = (0, 0);
    for ideal in listed(&Family::with_polynomial(&polynomial(&[3, 5]), &ring("QQ", 4))) {
        let chart = chart(&ideal);
        assert_well_formed(&chart);
        assert_eq!(corank(&chart), ideal.tangent_dimension().unwrap(), "{ideal:?}");
        most_parameters = chart.parameters().len().max(most_parameters);
        let stratum = LocalScheme::groebner_stratum(chart.ideal(), &TermOrder::RevLex).unwrap();
        for step in 1..5 {
            let point: Vec<i64> =
                (0..stratum.parameters().len() as i64).map(|i| if i % step == 0 { i + 2 } else { 0 }).collect();
            if !vanishes(&stratum, &point, LARGE_PRIME) {
                continue;
            }
            let family_at = |scheme: &LocalScheme, point: &[i64]| -> Vec<_> {
                scheme.family().unwrap().iter().map(|p| at(p, point, LARGE_PRIME)).collect()
            };
            let family = family_at(&stratum, &point);
            let coefficient = |(generator, tail): (&Monomial, &Monomial)| {
                let place = chart.ideal().exponents().position(|u| u == generator.exponents()).unwrap();
                family[place].get(tail.exponents()).copied().unwrap_or(0)
            };
            let in_chart: Vec<i64> = chart.parameters().into_iter().map(coefficient).collect();
            assert!(vanishes(&chart, &in_chart, LARGE_PRIME) && family_at(&chart, &in_chart) == family, "{ideal:?}");
            points += u32::from(!chart.equations().is_empty());
        }
    }
    assert!(most_parameters > 500 && points > 3, "{most_parameters}, {points}");
}
