//! Each kind of family against its definition, and its bounds, folds and members against its listing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::Index;
use ssq_core::{
    Condition, Direction, Error, Family, HilbertPolynomial, Ideal, Interval, Measure, Member, Monomial, Ring, Scan,
    Series, Stability,
};

use super::inputs::{ideal_pair, polynomial, scheme, value};
use super::plain::{self, Generators};
use crate::common::seeded;

const KINDS: [(Stability, &str); 6] = [
    (Stability::StronglyStable, "QQ"),
    (Stability::Stable, "QQ"),
    (Stability::QuasiStable, "QQ"),
    (Stability::BorelFixed, "ZZ/2"),
    (Stability::BorelFixed, "ZZ/3"),
    (Stability::BorelFixed, "QQ"),
];

fn ring(field: &str, width: usize) -> Ring {
    Ring::new(field, (0..width).map(|i| format!("y{i}")).collect()).unwrap()
}

fn hilbert(ideal: &Ideal, degree: i64) -> i64 {
    ideal.hilbert_function(&degree.into()).unwrap().try_into().unwrap()
}

fn top_degree(ideal: &Ideal) -> i64 {
    plain::regularity(&plain::of(ideal)).into()
}

fn regularity(ideal: &Ideal) -> i64 {
    if ideal.is_stable().unwrap() {
        top_degree(ideal)
    } else {
        ideal.betti_table().unwrap().regularity().unwrap() as i64
    }
}

/// The value of a measure. For Betti numbers, the ideal must be stable.
fn measured(ideal: &Ideal, measure: Measure) -> BigInt {
    match measure {
        Measure::HilbertFunction(d) => hilbert(ideal, d.into()).into(),
        Measure::HilbertDifference(d) => (hilbert(ideal, d.into()) - hilbert(ideal, i64::from(d) - 1)).into(),
        Measure::Regularity => regularity(ideal).into(),
        Measure::Betti(j) => ideal.to_stable().unwrap().betti().get(j).cloned().unwrap_or_default(),
        _ => ideal.to_stable().unwrap().betti().iter().sum(),
    }
}

/// Checks all that a member tells about `ideal`.
fn check_member(family: &Family, member: &mut Member, ideal: &Ideal, degree: u32) {
    let minimal = plain::ideal(family.ring(), &plain::of(ideal));
    assert_eq!(member.generator_rows().unwrap(), minimal.exponents().flatten().copied().collect::<Vec<_>>());
    let mut graded = member.graded_generators().unwrap().to_vec();
    let mut expected: Vec<_> = ideal.generators().map(|u| (u.degree() as u32, u.max_index() as u32)).collect();
    graded.sort_unstable();
    expected.sort_unstable();
    assert_eq!(graded, expected);
    let hilbert_measures = [Measure::HilbertFunction(degree), Measure::HilbertDifference(degree)];
    for measure in hilbert_measures.into_iter().chain([Measure::Regularity, Measure::Betti(0), Measure::Betti(1)]) {
        let is_read = hilbert_measures.contains(&measure) || family.supports(measure);
        let expected = is_read.then(|| measured(&minimal, measure));
        assert_eq!(member.small_measure(measure).map(BigInt::from), expected, "{measure:?} of {ideal}");
    }
    let values = member.hilbert_values().unwrap();
    let p = minimal.hilbert_series().unwrap().polynomial().unwrap();
    for degree in 0..values.len() + 3 {
        let claimed = values[..values.len() - 1].get(degree).copied().unwrap_or_else(|| value(&p, degree as u32));
        assert_eq!(claimed, hilbert(&minimal, degree as i64), "{ideal}");
    }
    assert_eq!(values[values.len() - 1], value(&p, values.len() as u32 - 1));
}

fn drained(family: &Family, mut scan: Scan) -> Vec<Ideal> {
    let mut all = Vec::new();
    while let Some(run) = scan.next_run(29).unwrap() {
        let flow = run.visit(|member| {
            let ideal = member.to_ideal()?;
            if all.len() % 23 == 0 {
                check_member(family, member, &ideal, all.len() as u32 / 23 % 6 + 1);
            }
            if let Some(regularity) = member.small_measure(Measure::Regularity) {
                assert_eq!(regularity, self::regularity(&ideal));
            }
            all.push(ideal);
            Ok::<_, Error>(ControlFlow::Continue(()))
        });
        assert!(flow.unwrap().is_continue());
    }
    all
}

/// The ideals in order, on which the walk, the diagram and the count must agree.
pub(super) fn listing(family: &Family) -> Vec<Ideal> {
    let walked = drained(family, family.scan().walking());
    assert_eq!(drained(family, family.select(&[], &[vec![]].into()).unwrap().scan()), walked);
    assert_eq!(family.count().unwrap(), walked.len().into());
    walked
}

pub(super) fn as_set(ideals: &[Ideal]) -> BTreeSet<Generators> {
    let set: BTreeSet<_> = ideals.iter().map(plain::of).collect();
    assert_eq!(set.len(), ideals.len(), "an ideal came twice");
    set
}

#[test]
fn artinian_ideals_are_those_of_the_definition() {
    for (width, colength) in [(1, 0), (3, 0), (1, 5), (2, 1), (2, 14), (3, 5), (3, 10), (4, 8), (6, 5)] {
        let all = plain::with_colength(width, colength);
        for (kind, field) in KINDS {
            let ring = ring(field, width);
            let family = Family::artinian(&colength.into(), &ring, kind).unwrap();
            let expected = all.iter().filter(|ideal| plain::is_of_kind(ideal, kind, ring.characteristic()));
            let expected: BTreeSet<_> = expected.cloned().collect();
            assert_eq!(as_set(&listing(&family)), expected, "{kind:?} in {ring}");
            for ideal in all.iter().step_by(5) {
                assert_eq!(family.contains(&plain::ideal(&ring, ideal)).unwrap(), expected.contains(ideal));
            }
            let shared = family.representative().unwrap().hilbert_series().unwrap().dimension_and_degree().unwrap();
            assert_eq!(shared.1, BigInt::from(colength).into());
            assert_eq!(family.may_hold_improper(), colength == 0);
        }
    }
}

#[test]
fn every_ideal_in_low_degrees_is_found_by_its_series() {
    check_all_series(&[(1, 3), (2, 4), (3, 2)]);
}

#[test]
#[ignore = "it is slow"]
fn slow_every_ideal_in_more_degrees_and_variables_is_found_by_its_series() {
    check_all_series(&[(2, 5), (3, 3), (4, 2)]);
}

/// Goes through all monomial ideals with so many variables and generators up to such a degree.
fn check_all_series(sizes: &[(usize, u32)]) {
    for &(width, top) in sizes {
        let all = plain::all_monomial_ideals(width, top);
        for (kind, field) in &KINDS[..5] {
            let ring = ring(field, width);
            let is_of_kind = |ideal: &Generators| plain::is_of_kind(ideal, *kind, ring.characteristic());
            let mut by_series: BTreeMap<Series, BTreeSet<Generators>> = BTreeMap::new();
            for ideal in all.iter().filter(|ideal| is_of_kind(ideal)) {
                by_series
                    .entry(plain::ideal(&ring, ideal).hilbert_series().unwrap())
                    .or_default()
                    .insert(ideal.clone());
            }
            for (series, expected) in by_series {
                let found = listing(&Family::all_with_series(&series, &ring, *kind).unwrap());
                assert!(found.iter().all(|ideal| ideal.hilbert_series().unwrap() == series));
                let mut found = as_set(&found);
                assert!(found.iter().all(is_of_kind));

                let saturated = as_set(&listing(&Family::saturated_with_series(&series, &ring, *kind).unwrap()));
                assert!(found.iter().filter(|ideal| ideal.iter().all(|u| u[width - 1] == 0)).eq(&saturated));
                assert_eq!(series.has_only_unsaturated_ideals(&ring).unwrap(), saturated.is_empty(), "{series}");

                found.retain(|ideal| plain::regularity(ideal) <= top);
                assert_eq!(found, expected, "{kind:?} with {series} in {ring}");
            }
        }
    }
}

#[test]
#[ignore = "it is slow"]
fn slow_bounded_regularity_holds_every_polynomial() {
    for (n, top) in [(0, 0), (0, 2), (1, 5), (2, 0), (2, 6), (3, 4), (4, 3), (6, 2)] {
        let ring = Ring::projective(n).unwrap();
        let family = Family::up_to_regularity(top.into(), &ring).unwrap();
        let expected: BTreeSet<_> =
            plain::all_ideals(n + 1, top).into_iter().filter(|ideal| !ideal.is_empty()).collect();
        assert_eq!(as_set(&listing(&family)), expected);
        for ideal in plain::all_ideals(n + 1, top.min(2) + 1) {
            assert_eq!(family.contains(&plain::ideal(&ring, &ideal)).unwrap(), expected.contains(&ideal));
        }
        assert!(listing(&Family::up_to_regularity(-1, &ring).unwrap()).is_empty());
    }
}

#[test]
fn bounds_on_the_regularity_lose_no_double_saturation() {
    for (exponents, n) in
        [(vec![3, 4, 3], 4), (vec![9, 6], 4), (vec![2, 3, 1, 2], 5), (vec![1, 5, 4], 4), (vec![12, 8], 3)]
    {
        let family = Family::with_polynomial(&polynomial(&exponents), &Ring::projective(n).unwrap());
        let mut total = BigInt::ZERO;
        let tally = family.slice(0.into()..family.count().unwrap()).unwrap().tally(&[Measure::Regularity]).unwrap();
        for high in 0..=exponents.iter().sum::<u32>() {
            total += tally.get(&vec![high.into()]).cloned().unwrap_or_default();
            let bounded = family.restricted(Condition::Regularity(Interval { low: None, high: Some(high.into()) }));
            let by_blocks = bounded.unwrap().select(&[], &[vec![]].into()).unwrap();
            assert_eq!(by_blocks.count().unwrap(), total, "{exponents:?} up to {high}");
        }
    }
}

fn is_small_and_proper(ideal: &Ideal) -> bool {
    ideal.ring().variables().len() <= 3 && (1..=4).contains(&top_degree(ideal))
}

/// A family of any sort with up to some thousands of ideals, and at least one.
fn any_family() -> impl Strategy<Value = Family> {
    let saturated = |(p, base): (HilbertPolynomial, Ring), (kind, field): (Stability, &str)| {
        Family::saturated(&p, &ring(field, base.variables().len()), kind)
    };
    let kinds = || prop::sample::select(&KINDS[..5]);
    let families = prop_oneof![
        3 => scheme(12, 4).prop_map(|(p, ring)| Family::with_polynomial(&p, &ring)),
        1 => scheme(16, 4).prop_map(|(p, ring)| Family::with_polynomial(&p, &ring).restricted(Condition::AlmostLex).unwrap()),
        3 => (scheme(5, 3), kinds()).prop_map(move |(scheme, kind)| saturated(scheme, kind)),
        3 => (0..15u32, 1..5usize, kinds())
            .prop_map(|(colength, width, (kind, field))| Family::artinian(&colength.into(), &ring(field, width), kind).unwrap()),
        2 => ideal_pair(3).prop_filter("a large or improper ideal", |(ideal, _)| is_small_and_proper(ideal)).prop_map(|(ideal, _)| {
            Family::all_with_series(&ideal.hilbert_series().unwrap(), ideal.ring(), Stability::Monomial).unwrap()
        }),
        1 => (0..6i64, 1..4usize).prop_map(|(r, n)| Family::up_to_regularity(r, &Ring::projective(n).unwrap()).unwrap()),
        1 => (0..4i64).prop_map(|r| Family::up_to_regularity(r, &Ring::projective(4).unwrap()).unwrap()),
    ];
    families.prop_filter("too many ideals", |family| family.monomial_ideals().nth(1500).is_none())
}

type Test = Box<dyn Fn(&Ideal) -> bool>;

/// The choices that make one condition.
#[derive(Clone, Debug)]
struct Choice {
    sort: u8,
    degree: u32,
    slack: (i64, i64),
    generator: Index,
    variables: [Index; 2],
    other: Index,
}

fn choice() -> impl Strategy<Value = Choice> {
    (0..10u8, 0..7u32, (-1..4i64, -1..4i64), any::<(Index, [Index; 2], Index)>()).prop_map(
        |(sort, degree, slack, (generator, variables, other))| Choice {
            sort,
            degree,
            slack,
            generator,
            variables,
            other,
        },
    )
}

/// A condition near the values of `model`, with its plain test.
fn condition(model: &Ideal, all: &[Ideal], choice: &Choice) -> (Condition, Test) {
    let Choice { sort, degree, slack, .. } = *choice;
    let ring = model.ring();
    let mut near = choice.generator.get(&model.exponents().collect::<Vec<_>>()).to_vec();
    let [up, down] = choice.variables.map(|variable| variable.index(near.len()));
    near[up] += u32::from(slack.0 > 1) * degree;
    near[down] = near[down].saturating_sub((sort >= 2).into());
    let monomial = Monomial::new(ring, &near).unwrap();
    let bounded = |read: Box<dyn Fn(&Ideal) -> i64>, make: &dyn Fn(Interval) -> Condition| -> (Condition, Test) {
        let (low, high) = ((slack.0 < 2).then(|| read(model) - slack.0), (slack.1 < 2).then(|| read(model) + slack.1));
        let test = move |ideal: &Ideal| {
            low.is_none_or(|low| read(ideal) >= low) && high.is_none_or(|high| read(ideal) <= high)
        };
        (make(Interval { low, high }), Box::new(test))
    };
    let value = |measure| Box::new(move |ideal: &Ideal| measured(ideal, measure).try_into().unwrap());
    match sort {
        0 | 1 => (Condition::Contains(monomial.clone()), Box::new(move |ideal| ideal.contains(&monomial).unwrap())),
        2 | 3 => (Condition::Lacks(monomial.clone()), Box::new(move |ideal| !ideal.contains(&monomial).unwrap())),
        4 | 5 => {
            let mut larger = model.sum(choice.other.get(all)).unwrap();
            if sort == 5 {
                larger = larger.sum(&Ideal::new(ring, &[monomial]).unwrap()).unwrap();
            }
            (Condition::Inside(larger.clone()), Box::new(move |ideal| ideal.is_subset(&larger).unwrap()))
        }
        6 => bounded(Box::new(|ideal| ideal.generators().next().unwrap().degree() as i64), &Condition::InitialDegree),
        7 => bounded(Box::new(regularity), &Condition::Regularity),
        8 => bounded(value(Measure::HilbertFunction(degree)), &|interval| Condition::HilbertFunction(degree, interval)),
        _ => bounded(value(Measure::HilbertDifference(degree)), &|interval| {
            Condition::HilbertDifference(degree, interval)
        }),
    }
}

fn measures() -> impl Strategy<Value = Vec<Measure>> {
    let one = prop_oneof![
        Just(Measure::Regularity),
        (0..3usize).prop_map(Measure::Betti),
        (0..8u32).prop_map(Measure::HilbertFunction),
        (0..8u32).prop_map(Measure::HilbertDifference),
    ];
    prop::collection::vec(one, 1..4)
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn saturated_ideals_are_those_of_the_definition((p, base) in scheme(4, 3), (kind, field) in prop::sample::select(&KINDS[1..5])) {
        let (width, far) = (base.variables().len(), u32::try_from(p.gotzmann_number()).unwrap());
        let ring = ring(field, width);
        let family = Family::saturated(&p, &ring, kind);
        prop_assume!(Family::saturated(&p, &ring, Stability::QuasiStable).count().unwrap() < 600.into());
        let is_of_kind = |ideal: &Generators| plain::is_of_kind(ideal, kind, ring.characteristic());
        let is_quasi_stable = |ideal: &Generators| plain::is_of_kind(ideal, Stability::QuasiStable, 0);
        let mut slow = plain::of_kind_with_polynomial(&is_quasi_stable, width, p.macaulay().len(), far, &|d| value(p.polynomial(), d));
        slow.retain(is_of_kind);
        prop_assert_eq!(as_set(&listing(&family)), slow);
    }

    #[test]
    fn slices_of_any_family_are_ranges_of_its_listing(family in any_family(), ends: [Index; 2]) {
        let all = listing(&family);
        let mut ends = ends.map(|end| end.index(all.len() + 1));
        ends.sort_unstable();
        let slice = family.slice(ends[0].into()..ends[1].into()).unwrap();
        prop_assert_eq!(&listing(&slice), &all[ends[0]..ends[1]]);
        prop_assert_eq!(slice.contains(&all[0]).unwrap(), ends[0] == 0 && ends[1] > 0);
    }
}

proptest! {
    #![proptest_config(seeded(375))]

    #[test]
    fn conditions_on_any_family_agree_with_filtering(
        mut family in any_family(),
        model: Index,
        choices in prop::collection::vec(choice(), 1..4),
    ) {
        let all: Vec<Ideal> = family.monomial_ideals().collect::<Result<_, _>>().unwrap();
        let mut expected = all.clone();
        for choice in choices {
            let (condition, test) = condition(model.get(&all), &all, &choice);
            let may_be_refused = matches!(condition, Condition::Regularity(_) | Condition::HilbertDifference(..));
            match family.restricted(condition) {
                Some(restricted) => {
                    family = restricted;
                    expected.retain(test);
                }
                None => prop_assert!(may_be_refused && !family.is_saturated_strongly_stable()),
            }
        }
        prop_assert_eq!(&listing(&family), &expected);
        for ideal in all.iter().step_by(17) {
            prop_assert_eq!(family.contains(ideal).unwrap(), expected.contains(ideal));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn folds_of_any_family_agree_with_listing(family in any_family(), mut measures in measures(), up: bool) {
        prop_assert_eq!(family.tally(&measures).is_ok(), measures.iter().all(|&measure| family.supports(measure)));
        measures.retain(|&measure| family.supports(measure));
        let values = |ideal: Ideal| (measures.iter().map(|&measure| measured(&ideal, measure)).collect(), ideal);
        let all: Vec<(Vec<BigInt>, Ideal)> = family.monomial_ideals().map(|ideal| values(ideal.unwrap())).collect();
        let mut tally: BTreeMap<Vec<BigInt>, BigInt> = BTreeMap::new();
        all.iter().for_each(|(values, _)| *tally.entry(values.clone()).or_default() += 1);
        prop_assert_eq!(&family.tally(&measures).unwrap(), &tally);

        let direction = if up { Direction::Up } else { Direction::Down };
        let beats = |a: &Vec<BigInt>, b: &Vec<BigInt>| a != b && a.iter().zip(b).all(|(a, b)| if up { a >= b } else { a <= b });
        let front: BTreeSet<_> = tally.keys().filter(|b| !tally.keys().any(|a| beats(a, b))).cloned().collect();
        let among = |wanted: &BTreeSet<_>| -> Vec<Ideal> {
            all.iter().filter(|(values, _)| wanted.contains(values)).map(|(_, ideal)| ideal.clone()).collect()
        };
        prop_assert_eq!(&family.front(&measures, direction).unwrap().into_iter().collect::<BTreeSet<_>>(), &front);
        prop_assert_eq!(listing(&family.best(&measures, direction).unwrap()), among(&front));
        let some: BTreeSet<_> = tally.keys().step_by(2).cloned().collect();
        let selected = family.select(&measures, &some).unwrap();
        prop_assert_eq!(listing(&selected), among(&some));
        tally.retain(|values, _| some.contains(values));
        prop_assert_eq!(selected.tally(&measures).unwrap(), tally);
    }
}
