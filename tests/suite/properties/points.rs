//! All monomial ideals of a Hilbert polynomial or series, against brute force and against the other kinds.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::Index;
use ssq_core::{Condition, Family, HilbertPolynomial, Ideal, Polynomial, Ring, Series, Stability};

use super::inputs::{polynomial, scheme};
use super::kinds::{as_set, listing};
use super::plain::{self, Generators};
use crate::common::seeded;

fn all_points(p: &HilbertPolynomial, ring: &Ring) -> Family {
    Family::saturated(p, ring, Stability::Monomial)
}

fn listed(family: &Family) -> Vec<Ideal> {
    family.monomial_ideals().collect::<Result<_, _>>().unwrap()
}

/// No monomial outside the ideal has all its multiples by a variable inside. Such a monomial would have less of
/// each variable than some generator has.
fn is_saturated(ideal: &Generators, width: usize) -> bool {
    let mut below = vec![Vec::new()];
    for variable in 0..width {
        let highest = ideal.iter().map(|u| u[variable]).max().unwrap_or(0);
        below = below.iter().flat_map(|u| (0..highest).map(move |e| [&u[..], &[e]].concat())).collect();
    }
    !below.iter().any(|u| !plain::holds(ideal, u) && (0..width).all(|i| plain::holds(ideal, &plain::times(u, i))))
}

/// Goes through all monomial ideals with so many variables and generators up to such a degree.
fn check_against_brute_force(width: usize, top: u32) {
    let ring = Ring::projective(width - 1).unwrap();
    let mut by_series: BTreeMap<Series, BTreeSet<Generators>> = BTreeMap::new();
    for ideal in plain::all_monomial_ideals(width, top) {
        by_series.entry(plain::ideal(&ring, &ideal).hilbert_series().unwrap()).or_default().insert(ideal);
    }
    let mut by_polynomial: BTreeMap<Polynomial, BTreeSet<Generators>> = BTreeMap::new();
    // A larger family is not listed, so it is only asked whether the ideals belong.
    let is_small = |family: &Family, expected: &BTreeSet<Generators>| {
        assert!(expected.iter().all(|ideal| family.contains(&plain::ideal(&ring, ideal)).unwrap()));
        family.monomial_ideals().nth(3000).is_none()
    };
    let in_low_degrees = |mut found: BTreeSet<Generators>| {
        found.retain(|ideal| plain::regularity(ideal) <= top);
        found
    };
    for (series, expected) in by_series {
        let of_polynomial = by_polynomial.entry(series.polynomial().unwrap()).or_default();
        of_polynomial.extend(expected.iter().filter(|ideal| is_saturated(ideal, width)).cloned());
        let family = Family::all_with_series(&series, &ring, Stability::Monomial).unwrap();
        if !is_small(&family, &expected) {
            continue;
        }
        let found = listing(&family);
        assert!(found.iter().all(|ideal| ideal.hilbert_series().unwrap() == series));
        let found = as_set(&found);

        let family = Family::saturated_with_series(&series, &ring, Stability::Monomial).unwrap();
        let saturated = as_set(&listing(&family));
        assert!(found.iter().filter(|ideal| is_saturated(ideal, width)).eq(&saturated), "{series}");
        for ideal in found.iter().step_by(7) {
            assert_eq!(family.contains(&plain::ideal(&ring, ideal)).unwrap(), saturated.contains(ideal));
        }
        assert_eq!(in_low_degrees(found), expected, "{series} in {ring}");
    }
    for (p, expected) in by_polynomial {
        let family = all_points(&HilbertPolynomial::new(&p).unwrap(), &ring);
        if is_small(&family, &expected) {
            assert_eq!(in_low_degrees(as_set(&listing(&family))), expected, "{p} in {ring}");
        }
    }
}

#[test]
fn every_ideal_in_low_degrees_is_found() {
    [(1, 3), (2, 4), (3, 2)].into_iter().for_each(|(width, top)| check_against_brute_force(width, top));
}

#[test]
#[ignore = "it is slow"]
fn slow_every_ideal_in_more_degrees_and_variables_is_found() {
    [(2, 6), (3, 3), (4, 2)].into_iter().for_each(|(width, top)| check_against_brute_force(width, top));
}

/// The Hilbert function of this complete intersection still grows after the degree of its generators.
#[test]
fn members_know_a_hilbert_function_that_settles_late() {
    let ring = Ring::projective(2).unwrap();
    let ideal = Ideal::from_exponents(&ring, &[3, 0, 0, 0, 3, 0]).unwrap();
    for kind in [Stability::QuasiStable, Stability::Monomial] {
        let family = Family::all_with_series(&ideal.hilbert_series().unwrap(), &ring, kind).unwrap();
        let only = family.restricted(Condition::Inside(ideal.clone())).unwrap();
        assert_eq!(listing(&only), std::slice::from_ref(&ideal));
    }
}

/// A Hilbert polynomial and a ring that have at most so many monomial points.
fn small_scheme(most: usize) -> impl Strategy<Value = (HilbertPolynomial, Ring)> {
    scheme(4, 3)
        .prop_filter("too many ideals", move |(p, ring)| all_points(p, ring).monomial_ideals().nth(most).is_none())
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_other_kinds_are_subfamilies_and_variables_can_be_permuted((p, ring) in small_scheme(1500)) {
        let family = all_points(&p, &ring);
        let ideals = listing(&family);
        let all = as_set(&ideals);
        for kind in [Stability::QuasiStable, Stability::Stable, Stability::StronglyStable] {
            let of_kind = all.iter().filter(|ideal| plain::is_of_kind(ideal, kind, 0)).cloned().collect();
            prop_assert_eq!(as_set(&listed(&Family::saturated(&p, &ring, kind))), of_kind);
        }
        // A rotation and one exchange generate all permutations.
        let permutations: [fn(&mut [u32]); 2] = [|u| u.rotate_left(1), |u| u.swap(0, 1)];
        for (ideal, permute) in all.iter().flat_map(|ideal| permutations.map(|permute| (ideal, permute))) {
            let mut image: Vec<_> = ideal.iter().cloned().collect();
            image.iter_mut().for_each(|u| permute(u));
            prop_assert!(all.contains(&image.into_iter().collect()));
        }
        for ideal in &ideals {
            prop_assert!(family.contains(ideal).unwrap());
        }
    }

    #[test]
    fn a_series_picks_its_ideals_in_the_same_order((p, ring) in small_scheme(1500), model: Index) {
        let mut all = listed(&all_points(&p, &ring));
        let series = model.get(&all).hilbert_series().unwrap();
        all.retain(|ideal| ideal.hilbert_series().unwrap() == series);
        let family = Family::saturated_with_series(&series, &ring, Stability::Monomial).unwrap();
        prop_assert_eq!(&listing(&family), &all);
        prop_assert_eq!(&listed(&family.slice((all.len() / 2).into()..all.len().into()).unwrap()), &all[all.len() / 2..]);
    }

    #[test]
    fn skipping_arrives_where_listing_does((p, ring) in small_scheme(20_000), gaps in prop::collection::vec(0..400usize, 40)) {
        let family = all_points(&p, &ring);
        let (all, mut scan, mut rank) = (listed(&family), family.scan(), 0);
        prop_assert_eq!(family.count().unwrap(), all.len().into());
        for gap in gaps {
            let gap = gap * all.len().div_ceil(8000);
            scan.skip(&gap.into());
            rank += gap;
            let mut found = Vec::new();
            while found.len() < 3 && let Some(run) = scan.next_run(3 - found.len() as u64).unwrap() {
                let flow = run.visit(|member| member.to_ideal().map(|ideal| found.push(ideal)).map(ControlFlow::Continue));
                prop_assert!(flow.unwrap().is_continue());
            }
            prop_assert_eq!(&found, &all[rank.min(all.len())..(rank + 3).min(all.len())]);
            rank += 3;
        }
    }
}

/// The Euler characteristics of the Hilbert schemes of points are the coefficients of the (n + 1)-th power of the
/// products of Euler and MacMahon (Goettsche, Cheah).
#[test]
fn points_are_counted_by_the_products_of_euler_and_macmahon() {
    for (n, points) in [(2, 150), (3, 100)] {
        let mut series = vec![BigInt::ZERO; points + 1];
        series[0] = 1.into();
        for part in 1..=points {
            for _ in 0..(n + 1) * if n == 2 { 1 } else { part } {
                (part..=points).for_each(|size| series[size] = &series[size] + &series[size - part]);
            }
        }
        let family = all_points(&polynomial(&[points as u32]), &Ring::projective(n).unwrap());
        assert_eq!(family.count().unwrap(), series[points]);
    }
}

#[test]
fn the_numbering_of_a_vast_family_gives_distinct_members() {
    for (exponents, n) in [(&[70][..], 2), (&[61, 2], 2), (&[40], 3), (&[31, 0, 1], 3)] {
        let family = all_points(&polynomial(exponents), &Ring::projective(n).unwrap());
        let count = family.count().unwrap();
        let ends = (0..30).flat_map(|i| [BigInt::from(i), &count - 1 - i]);
        let numbers: Vec<BigInt> = ends.chain((1..60).map(|i| &count * i / 60)).collect();
        let ideals = family.numbered(&numbers).unwrap().unwrap();
        assert_eq!(as_set(&ideals).len(), numbers.len());
        assert!(ideals.iter().all(|ideal| family.contains(ideal).unwrap()));
        assert!(family.numbered(&[count]).is_err() && family.numbered(&[(-1).into()]).is_err());
    }
}
