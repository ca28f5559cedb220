//! The walk, the diagrams and the bounds.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::Index;
use ssq_core::methods::{Goal, Method, Question};
use ssq_core::{
    Condition, Direction, Error, Family, HilbertPolynomial, Ideal, Interval, Measure, Ring, SaturatedIdeal, Scan,
};

use super::inputs::{listed, polynomial, scheme, value};
use super::plain;
use crate::common::seeded;

fn drained(mut scan: Scan) -> Vec<SaturatedIdeal> {
    let mut all = Vec::new();
    while let Some(run) = scan.next_run(37).unwrap() {
        let flow = run.visit(|member| {
            let ideal = member.ideal()?;
            let betti: Vec<BigInt> = member.betti().unwrap().into_iter().map(BigInt::from).collect();
            assert_eq!(betti, ideal.betti());
            assert_eq!(member.generators() as usize, ideal.exponents().len());
            assert_eq!(member.regularity(), ideal.regularity().unwrap_or(0));
            let d = all.len() as i64 % 9 - 1;
            assert_eq!(member.hilbert_function(d).map(BigInt::from), ideal.hilbert_function(&d.into()).ok());
            assert_eq!(*member.double_saturation(), ideal.double_saturation()?);
            all.push(ideal);
            Ok::<_, Error>(ControlFlow::Continue(()))
        });
        assert!(flow.unwrap().is_continue());
    }
    all
}

fn measured(ideal: &SaturatedIdeal, measures: &[Measure]) -> Vec<BigInt> {
    let value = |measure: &Measure| match *measure {
        Measure::Regularity => ideal.regularity().unwrap().into(),
        Measure::Betti(j) => ideal.betti().get(j).cloned().unwrap_or_default(),
        _ => ideal.betti().iter().sum(),
    };
    measures.iter().map(value).collect()
}

fn by_diagram(family: &Family) -> Vec<SaturatedIdeal> {
    drained(family.select(&[], &[vec![]].into()).unwrap().scan())
}

/// The walk, the diagram and the count must all give `expected`, in its order.
fn assert_lists(family: &Family, expected: &[SaturatedIdeal]) {
    assert_eq!(drained(family.scan().walking()), expected);
    assert_eq!(by_diagram(family), expected);
    assert_eq!(family.count().unwrap(), expected.len().into());
}

/// A slice, and the same range of the listing.
fn sliced(family: &Family, ends: [Index; 2]) -> (Family, Vec<SaturatedIdeal>) {
    let all = listed(family);
    let mut ends = ends.map(|end| end.index(all.len() + 1));
    ends.sort_unstable();
    (family.slice(ends[0].into()..ends[1].into()).unwrap(), all[ends[0]..ends[1]].to_vec())
}

type Test = Box<dyn Fn(&SaturatedIdeal) -> bool>;

/// A condition near the values of `model`, with its plain test.
fn condition(model: &SaturatedIdeal, kind: u8, d: u32, slack: (i64, i64)) -> (Condition, Test) {
    let h = |ideal: &SaturatedIdeal, d: i64| i64::try_from(ideal.hilbert_function(&d.into()).unwrap()).unwrap();
    let read = move |ideal: &SaturatedIdeal| match kind {
        0 | 1 => ideal.regularity().unwrap() as i64,
        2 | 3 => h(ideal, d.into()),
        _ => h(ideal, d.into()) - h(ideal, i64::from(d) - 1),
    };
    let interval = Interval {
        low: (slack.0 < 2).then(|| read(model) - slack.0),
        high: (slack.1 < 2).then(|| read(model) + slack.1),
    };
    let test = move |ideal: &SaturatedIdeal| {
        interval.low.is_none_or(|low| read(ideal) >= low) && interval.high.is_none_or(|high| read(ideal) <= high)
    };
    let base = model.double_saturation().unwrap();
    match kind {
        0 | 1 => (Condition::Regularity(interval), Box::new(test)),
        2 | 3 => (Condition::HilbertFunction(d, interval), Box::new(test)),
        4 | 5 => (Condition::HilbertDifference(d, interval), Box::new(test)),
        9 => {
            let wanted = if slack.0 < 0 { &base } else { model }.hilbert_series().unwrap();
            (Condition::HilbertSeries(wanted.clone()), Box::new(move |ideal| ideal.hilbert_series().unwrap() == wanted))
        }
        6 | 7 => (Condition::AlmostLex, Box::new(|ideal| ideal.is_almost_lex())),
        _ => (
            Condition::DoubleSaturation(base.clone().into()),
            Box::new(move |ideal| ideal.double_saturation().unwrap() == base),
        ),
    }
}

fn measures() -> impl Strategy<Value = Vec<Measure>> {
    prop::collection::vec(
        prop_oneof![
            Just(Measure::Regularity),
            Just(Measure::BettiSum),
            (0..4usize).prop_map(Measure::Betti),
            (0..4usize).prop_map(Measure::Betti)
        ],
        1..4,
    )
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_enumerator_agrees_with_the_slow_one((p, ring) in scheme(5, 3)) {
        let far = u32::try_from(p.gotzmann_number()).unwrap();
        let slow = plain::with_polynomial(ring.variables().len(), p.macaulay().len(), far, &|d| value(p.polynomial(), d));
        let fast = listed(&Family::with_polynomial(&p, &ring));
        prop_assert_eq!(fast.len(), slow.len());
        prop_assert_eq!(fast.iter().map(|ideal| plain::of(ideal)).collect::<BTreeSet<_>>(), slow);
        for ideal in fast {
            prop_assert_eq!(plain::ideal(&ring, &plain::of(&ideal)), Ideal::from(ideal));
        }
    }

    #[test]
    fn the_three_enumerations_agree((p, ring) in scheme(8, 4)) {
        let family = Family::with_polynomial(&p, &ring);
        let all = listed(&family);
        let mut by_series: BTreeMap<String, Vec<SaturatedIdeal>> = BTreeMap::new();
        all.iter().for_each(|ideal| by_series.entry(ideal.hilbert_series().unwrap().to_string()).or_default().push(ideal.clone()));
        let almost_lex = listed(&family.restricted(Condition::AlmostLex).unwrap());
        prop_assert_eq!(almost_lex.len(), by_series.len());
        prop_assert!(almost_lex.contains(&p.lex_ideal(&ring).unwrap()));
        for ideal in almost_lex {
            let series = ideal.hilbert_series().unwrap();
            assert_lists(&Family::with_series(&series, &ring).unwrap(), &by_series[&series.to_string()]);
            prop_assert_eq!(series.almost_lex_ideal(&ring).unwrap(), ideal);
        }
    }

    #[test]
    fn folds_agree_with_listing((p, ring) in scheme(14, 4), almost_lex: bool, measures in measures(), up: bool, ends: Option<[Index; 2]>) {
        let family = Family::with_polynomial(&p, &ring);
        let family = if almost_lex { family.restricted(Condition::AlmostLex).unwrap() } else { family };
        prop_assume!(family.count().unwrap() < 3000.into());
        let (family, all) = ends.map_or_else(|| (family.clone(), listed(&family)), |ends| sliced(&family, ends));
        let mut tally: BTreeMap<Vec<BigInt>, BigInt> = BTreeMap::new();
        all.iter().for_each(|ideal| *tally.entry(measured(ideal, &measures)).or_default() += 1);
        prop_assert_eq!(&family.tally(&measures).unwrap(), &tally);

        let direction = if up { Direction::Up } else { Direction::Down };
        let beats = |a: &Vec<BigInt>, b: &Vec<BigInt>| a != b && a.iter().zip(b).all(|(a, b)| if up { a >= b } else { a <= b });
        let front: BTreeSet<_> = tally.keys().filter(|b| !tally.keys().any(|a| beats(a, b))).cloned().collect();
        let among = |wanted: &BTreeSet<_>| all.iter().filter(|ideal| wanted.contains(&measured(ideal, &measures))).cloned().collect::<Vec<_>>();
        prop_assert_eq!(&family.front(&measures, direction).unwrap().into_iter().collect::<BTreeSet<_>>(), &front);
        for goal in [Goal::Tally, Goal::Front(direction)] {
            let question = Question::new(goal, measures[..].into());
            for attempt in family.strategy(question.clone()).attempts {
                let mut found = family.answer(attempt.method, &question).unwrap();
                if goal == Goal::Tally {
                    prop_assert_eq!(&found, &tally, "{:?}", attempt.method);
                }
                found.retain(|values, _| !front.iter().any(|best| beats(best, values)));
                prop_assert_eq!(&found.into_keys().collect::<BTreeSet<_>>(), &front, "{:?}", attempt.method);
            }
        }
        assert_lists(&family.best(&measures, direction).unwrap(), &among(&front));
        let some = tally.into_keys().step_by(3).collect();
        assert_lists(&family.select(&measures, &some).unwrap(), &among(&some));
    }

    #[test]
    fn slices_are_ranges_of_the_listing((p, ring) in scheme(16, 4), ends: [Index; 2]) {
        let family = Family::with_polynomial(&p, &ring);
        prop_assume!(family.count().unwrap() < 20_000.into());
        let all = drained(family.scan().walking());
        prop_assert_eq!(&listed(&family), &all);
        let (slice, expected) = sliced(&family, ends);
        assert_lists(&slice, &expected);
        let (inner, expected) = sliced(&slice, ends);
        assert_lists(&inner, &expected);
        assert_lists(&inner.slice((-5).into()..1_000_000.into()).unwrap(), &expected);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn bounds_agree_with_filtering(
        (p, ring) in scheme(13, 5),
        model: Index,
        choices in prop::collection::vec((0..10u8, 0..9u32, (-1..4i64, -1..4i64)), 0..4),
    ) {
        let mut family = Family::with_polynomial(&p, &ring);
        prop_assume!(family.count().unwrap() < 2000.into());
        let all = listed(&family);
        let mut expected = all.clone();
        for (kind, d, slack) in choices {
            let (condition, test) = condition(model.get(&all), kind, d, slack);
            family = family.restricted(condition).unwrap();
            expected.retain(test);
        }
        assert_lists(&family, &expected);
        for ideal in all.iter().step_by(7) {
            prop_assert_eq!(family.contains(ideal).unwrap(), expected.contains(ideal));
        }
    }
}

#[test]
fn every_ideal_of_low_regularity_is_found() {
    for (n, top) in [(0, 0), (1, 5), (2, 6), (3, 4), (4, 3)] {
        let ring = Ring::projective(n).unwrap();
        let mut by_polynomial: BTreeMap<String, (HilbertPolynomial, BTreeSet<Ideal>)> = BTreeMap::new();
        for generators in plain::all_ideals(n + 1, top) {
            let ideal = plain::ideal(&ring, &generators);
            let p = ideal.hilbert_series().unwrap().polynomial().unwrap();
            let entry = by_polynomial
                .entry(p.to_string())
                .or_insert_with(|| (HilbertPolynomial::new(&p).unwrap(), BTreeSet::new()));
            entry.1.insert(ideal);
        }
        for (p, expected) in by_polynomial.into_values() {
            let low = Condition::Regularity(Interval { low: None, high: Some(top.into()) });
            let found = listed(&Family::with_polynomial(&p, &ring).restricted(low).unwrap());
            assert_eq!(found.into_iter().map(Ideal::from).collect::<BTreeSet<_>>(), expected, "{}", p.polynomial());
        }
    }
}

#[test]
fn deep_families_need_no_stack() {
    for (exponents, n) in
        [(vec![100_000], 1), (vec![100_000], 2), (vec![100_000], 3), (vec![0, 100_000], 3), (vec![3, 100_000], 3)]
    {
        let family = Family::with_polynomial(&polynomial(&exponents), &Ring::projective(n).unwrap());
        for family in [family.restricted(Condition::AlmostLex).unwrap(), family] {
            let first = family.ideals().next().unwrap().unwrap();
            assert_eq!(first.hilbert_series().unwrap().polynomial().unwrap(), *polynomial(&exponents).polynomial());
        }
    }
}

#[test]
fn points_in_the_plane_are_partitions_into_distinct_parts() {
    let mut partitions = vec![BigInt::ZERO; 301];
    partitions[0] = 1.into();
    for part in 1..=300 {
        for total in (part..=300).rev() {
            partitions[total] = &partitions[total] + &partitions[total - part];
        }
    }
    let family = Family::with_polynomial(&polynomial(&[300]), &Ring::projective(2).unwrap());
    let by_diagram = family.answer(Method::Diagram, &Question::new(Goal::Tally, Default::default())).unwrap();
    assert_eq!(by_diagram[&Vec::new()], partitions[300]);
    assert_eq!(family.restricted(Condition::AlmostLex).unwrap().count().unwrap(), partitions[300]);
}
