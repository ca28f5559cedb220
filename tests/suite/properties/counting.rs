//! The methods of counting against the walk, and against one another.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::methods::{Goal, Method, Question};
use ssq_core::runtime::Budget;
use ssq_core::{Condition, Error, Family, HilbertPolynomial, Interval, Measure, Ring, SaturatedIdeal};

use super::inputs::{listed, polynomial, scheme};
use crate::common::seeded;

type Tally = BTreeMap<Vec<BigInt>, BigInt>;

const REG: Measure = Measure::Regularity;
const NGENS: Measure = Measure::Betti(0);

/// The ideals in P^n with these exponents in their lexicographic ideal.
fn family(exponents: &[u32], n: usize) -> Family {
    Family::with_polynomial(&polynomial(exponents), &Ring::projective(n).unwrap())
}

fn bounded(family: &Family, low: Option<i64>, high: Option<i64>) -> Family {
    family.restricted(Condition::Regularity(Interval { low, high })).unwrap()
}

fn measures() -> impl Strategy<Value = Vec<Measure>> {
    let one = prop_oneof![3 => Just(REG), 2 => (0..4usize).prop_map(Measure::Betti), 1 => Just(Measure::BettiSum), 1 => Just(Measure::InitialDegree)];
    prop_oneof![Just(Vec::new()), prop::collection::vec(one, 1..4)]
}

/// A family under bounds on the regularity that are missing, tight, loose or contradictory.
fn with_bounds(schemes: impl Strategy<Value = (HilbertPolynomial, Ring)>) -> impl Strategy<Value = Family> {
    let bound = || prop_oneof![2 => Just(None), 2 => (-1..10i64).prop_map(Some), 1 => (0..40i64).prop_map(Some)];
    (schemes, bound(), bound())
        .prop_map(|((p, ring), low, high)| bounded(&Family::with_polynomial(&p, &ring), low, high))
}

/// Points, curves, surfaces and threefolds, in spaces up to far more than they need.
fn larger_schemes() -> impl Strategy<Value = (HilbertPolynomial, Ring)> {
    let exponents = prop_oneof![
        (1..45u32).prop_map(|points| vec![points]),
        (0..26u32, 1..8u32).prop_map(|(a0, a1)| vec![a0, a1]),
        (0..16u32, 0..5u32, 1..5u32).prop_map(|(a0, a1, a2)| vec![a0, a1, a2]),
        (0..12u32, 0..4u32, 0..3u32, 1..4u32).prop_map(|(a0, a1, a2, a3)| vec![a0, a1, a2, a3]),
    ];
    (exponents, prop_oneof![6 => 0..5usize, 1 => Just(20)])
        .prop_map(|(exponents, spare)| (polynomial(&exponents), Ring::projective(exponents.len() + spare).unwrap()))
}

fn value(ideal: &SaturatedIdeal, measure: Measure) -> BigInt {
    match measure {
        Measure::Regularity => ideal.regularity().unwrap().into(),
        Measure::Betti(j) => ideal.betti().get(j).cloned().unwrap_or_default(),
        Measure::BettiSum => ideal.betti().iter().sum(),
        Measure::InitialDegree => ideal.generators().map(|generator| generator.degree()).min().unwrap().into(),
        other => panic!("the table of slices does not read {other:?}"),
    }
}

fn tally_by(family: &Family, method: Method, measures: &[Measure]) -> Result<Tally, Error> {
    family.answer(method, &Question::new(Goal::Tally, measures.into()))
}

/// The methods that the family offers for a tally, or with no measures for a count, the quickest first.
fn methods(family: &Family, measures: &[Measure]) -> Vec<Method> {
    let goal = if measures.is_empty() { Goal::Count } else { Goal::Tally };
    family.strategy(Question::new(goal, measures.into())).attempts.iter().map(|attempt| attempt.method).collect()
}

fn assert_all_methods_give(family: &Family, measures: &[Measure], expected: &Tally) {
    let methods = methods(family, measures);
    assert_eq!(methods.contains(&Method::Slices), family.ring().variables().len() >= 3);
    for method in methods.into_iter().filter(|&method| method != Method::Visit) {
        assert_eq!(&tally_by(family, method, measures).unwrap(), expected, "{method:?} by {measures:?}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn methods_agree_with_the_walk(family in with_bounds(scheme(9, 3)), measures in measures()) {
        let mut expected = Tally::new();
        for ideal in listed(&family) {
            *expected.entry(measures.iter().map(|&measure| value(&ideal, measure)).collect()).or_default() += 1;
        }
        assert_all_methods_give(&family, &measures, &expected);
    }

    #[test]
    fn slices_bound_the_initial_degree(
        family in with_bounds(larger_schemes()),
        measures in measures(),
        low in prop::option::of(0..6i64),
        high in prop::option::of(0..7i64),
    ) {
        let family = family.restricted(Condition::InitialDegree(Interval { low, high })).unwrap();
        assert_all_methods_give(&family, &measures, &tally_by(&family, Method::Diagram, &measures).unwrap());
    }

    #[test]
    fn the_sizes_of_the_blocks_lead_to_the_same_ranks(family in with_bounds(larger_schemes()), place: prop::sample::Index) {
        prop_assume!(family.ring().variables().len() >= 3);
        let (ready, count) = (family.ready_for_ranks(Method::SlicesByBlock).unwrap(), family.count().unwrap());
        prop_assert_eq!(&ready.count().unwrap(), &count);
        let start = &count * place.index(1000) / 1000u32;
        let [found, expected] = [ready, family].map(|family| family.slice(start.clone()..&start + 20).unwrap());
        prop_assert_eq!(listed(&found), listed(&expected));
        prop_assert_eq!(found.tally(&[NGENS]), expected.tally(&[NGENS]));
    }

    #[test]
    fn methods_agree_with_the_diagram(family in with_bounds(larger_schemes()), measures in measures()) {
        assert_all_methods_give(&family, &measures, &tally_by(&family, Method::Diagram, &measures).unwrap());
    }
}

#[test]
fn products_agree_with_the_diagram_under_every_bound() {
    for (points, n) in [(20, 3), (35, 3), (57, 3), (36, 2), (70, 2)] {
        let all = family(&[points], n);
        assert_eq!(tally_by(&all, Method::Product, &[REG]), tally_by(&all, Method::Diagram, &[REG]));
        for bound in 0..=i64::from(points) + 1 {
            for some in [bounded(&all, None, Some(bound)), bounded(&all, Some(bound), Some(bound + 3))] {
                assert_eq!(
                    tally_by(&some, Method::Product, &[]),
                    tally_by(&some, Method::Diagram, &[]),
                    "{points} points, {bound}"
                );
            }
        }
    }
}

#[test]
fn slices_agree_with_the_diagram_just_below_the_gotzmann_number() {
    for (exponents, n) in [(&[150][..], 3), (&[120], 5), (&[90, 12], 3), (&[70, 5], 4), (&[60, 4, 3], 4), (&[80, 2], 2)]
    {
        let gotzmann = i64::from(exponents.iter().sum::<u32>());
        for (low, high) in [(0, None), (1, None), (14, None), (20, Some(gotzmann - 9))] {
            let family = bounded(&family(exponents, n), Some(gotzmann - low), high);
            for measures in [&[][..], &[NGENS], &[REG]] {
                assert_eq!(
                    tally_by(&family, Method::Slices, measures),
                    tally_by(&family, Method::Diagram, measures),
                    "{family:?}"
                );
            }
        }
    }
}

#[test]
fn slices_agree_with_the_products_past_64_and_128_bits() {
    let plane = family(&[3500], 2);
    for (family, bits) in [(bounded(&plane, None, Some(400)), 128), (plane, 128), (family(&[330], 3), 64)] {
        let expected = tally_by(&family, Method::Product, &[]).unwrap();
        assert!(expected[&Vec::new()].bits() > bits);
        assert_eq!(tally_by(&family, Method::Slices, &[]).unwrap(), expected);
    }
}

#[test]
fn threads_do_not_change_a_tally() {
    let cases = [
        (Method::Slices, family(&[115], 6), vec![]),
        (Method::Slices, family(&[120, 16], 3), vec![REG, NGENS]),
        (Method::Product, family(&[3000], 3), vec![]),
    ];
    for (method, family, measures) in cases {
        let shared = Budget::new(3, 1 << 30).run(|| tally_by(&family, method, &measures)).unwrap();
        assert_eq!(shared, tally_by(&family, method, &measures).unwrap());
    }
}

#[test]
fn a_count_that_stops_at_the_second_slice_is_the_sum_of_a_full_tally() {
    for family in [family(&[130], 4), family(&[75], 7), family(&[50, 10], 5)] {
        let total: BigInt = tally_by(&family, Method::Slices, &[NGENS]).unwrap().into_values().sum();
        assert_eq!(tally_by(&family, Method::Slices, &[]).unwrap()[&Vec::new()], total);
    }
}

#[test]
fn methods_obey_the_budget() {
    for (method, family) in [(Method::Slices, family(&[400], 6)), (Method::Product, family(&[4_000_000], 3))] {
        let starved = Budget::new(2, 10_000).run(|| tally_by(&family, method, &[]));
        assert_eq!(starved, Err(Error::Memory(10_000)));
        let hurried =
            ssq_core::runtime::within(std::time::Duration::from_millis(30), || tally_by(&family, method, &[]));
        assert_eq!(hurried, Err(Error::Cancelled));
    }
}

#[test]
fn a_method_that_does_not_apply_is_refused() {
    let curves = family(&[5, 3], 3);
    assert!(matches!(tally_by(&curves, Method::Product, &[]), Err(Error::Domain(_))));
    assert!(matches!(tally_by(&family(&[9], 3), Method::Product, &[NGENS]), Err(Error::Domain(_))));
    let almost_lex = curves.restricted(Condition::AlmostLex).unwrap();
    assert!(!methods(&almost_lex, &[]).contains(&Method::Slices));
    assert!(matches!(tally_by(&almost_lex, Method::Slices, &[]), Err(Error::Domain(_))));
}

#[test]
fn the_estimates_favour_the_method_that_is_far_faster() {
    let cheapest = |family: &Family, measures: &[Measure]| methods(family, measures)[0];
    for family in [family(&[2000], 3), bounded(&family(&[1000], 3), None, Some(25))] {
        assert_eq!(cheapest(&family, &[]), Method::Product);
    }
    assert_eq!(cheapest(&family(&[2000], 2), &[REG]), Method::Product);
    let curves = family(&[305, 30], 3);
    for family in [family(&[150], 6), family(&[70, 14], 7), family(&[58, 8, 6], 4), family(&[50_000], 2)] {
        assert_eq!(cheapest(&family, &[]), Method::Slices);
    }
    assert_eq!(cheapest(&curves, &[NGENS, Measure::Betti(1)]), Method::Slices);
    assert_eq!(cheapest(&bounded(&family(&[1000], 4), Some(990), None), &[]), Method::Slices);
    for family in [family(&[3], 1000), family(&[2, 30_000], 3), bounded(&family(&[990], 4), None, Some(11))] {
        assert_eq!(cheapest(&family, &[]), Method::Diagram, "{family:?}");
    }
}

#[test]
#[allow(deprecated)]
fn the_released_names_for_the_methods_still_work() {
    use ssq_core::Shortcut;

    let points = family(&[30], 3);
    let offered: Vec<Shortcut> = points.shortcuts(&[REG]).into_iter().map(|offer| offer.0).collect();
    assert_eq!(offered, [Shortcut::Product, Shortcut::Slices]);
    for shortcut in offered {
        assert_eq!(points.tally_by(shortcut, &[REG]), tally_by(&points, Method::Diagram, &[REG]));
    }
    assert!(matches!(points.tally_by(Shortcut::Product, &[NGENS]), Err(Error::Domain(_))));
    assert!(points.diagram_seconds(&[]).is_some_and(|seconds| seconds > 0.0) && !points.is_counted_by_product());
    assert!(Family::up_to_regularity(4, points.ring()).unwrap().is_counted_by_product());
}

#[test]
fn threads_do_not_change_a_diagram() {
    let ideals = |family: &Family| {
        let by_diagram = family.select(&[], &[vec![]].into()).unwrap();
        let count = by_diagram.count().unwrap();
        let middle = by_diagram.slice(&count / 3..&count / 3 + 50).unwrap();
        (count, listed(&middle))
    };
    let points = family(&[135], 3);
    let shared = Budget::new(3, 1 << 30).run(|| ideals(&points));
    assert_eq!(shared.0, points.count().unwrap());
    assert_eq!(shared, ideals(&points));
}
