//! Every condition that a search enforces, on every kind of family, under a budget of steps.
//!
//! The conditions here are unrelated to the family and often absurd, so most leave all its ideals or none. Those that
//! lie close to a member are tried in `kinds`. A step is one call of `poll`, which every long loop makes.

use proptest::prelude::*;
use ssq_core::runtime::within_polls;
use ssq_core::{Condition, Family, Ideal, Interval, Monomial, Ring, Stability};

use super::inputs::polynomial;
use super::plain;
use crate::common::seeded;

/// What listing and counting any of the families may take under any conditions.
const STEPS: i64 = 200_000;

/// One small family of each sort, in three and in four variables.
fn families() -> Vec<(Family, Vec<Ideal>)> {
    let mut families = Vec::new();
    for (width, exponents) in [(3, [3, 1]), (4, [1, 2])] {
        let ring = Ring::new("ZZ/2", (0..width).map(|i| format!("y{i}")).collect()).unwrap();
        let p = polynomial(&exponents);
        let series = Ideal::from(p.lex_ideal(&ring).unwrap()).truncation(2).unwrap().hilbert_series().unwrap();
        use Stability::*;
        for kind in [StronglyStable, Stable, QuasiStable, BorelFixed, Monomial] {
            families.push(Family::saturated(&p, &ring, kind));
            families.push(Family::saturated(&polynomial(&[4]), &ring, kind));
            families.push(Family::all_with_series(&series, &ring, kind).unwrap());
            families.push(Family::artinian(&5.into(), &ring, kind).unwrap());
        }
        families.push(Family::with_polynomial(&polynomial(&[9, 2]), &ring).restricted(Condition::AlmostLex).unwrap());
        families.extend([2, 3].map(|highest| Family::up_to_regularity(highest, &ring).unwrap()));
    }
    let with_ideals = |family: Family| (family.clone(), family.monomial_ideals().map(Result::unwrap).collect());
    families.into_iter().map(with_ideals).collect()
}

/// The numbers that make one condition.
#[derive(Clone, Debug)]
struct Choice {
    sort: u8,
    degree: u32,
    interval: Interval,
    monomials: Vec<Vec<u32>>,
}

fn choice() -> impl Strategy<Value = Choice> {
    let exponent = || prop_oneof![5 => Just(0), 4 => 1..4u32, 1 => Just(3_000_000)];
    let end =
        || prop::option::of(prop_oneof![6 => -1..8i64, 1 => Just(1 << 40), 1 => Just(i64::MAX), 1 => Just(i64::MIN)]);
    let monomials = prop::collection::vec(prop::collection::vec(exponent(), 4), 1..5);
    (0..12u8, prop_oneof![4 => 0..6u32, 1 => Just(u32::MAX)], end(), end(), monomials).prop_map(
        |(sort, degree, low, high, monomials)| Choice { sort, degree, interval: Interval { low, high }, monomials },
    )
}

fn condition(Choice { sort, degree, interval, monomials }: Choice, ring: &Ring) -> Condition {
    let monomials: Vec<_> = monomials.iter().map(|u| u[..ring.variables().len()].to_vec()).collect();
    let (first, ideal) = (Monomial::new(ring, &monomials[0]).unwrap(), plain::ideal(ring, &monomials));
    match sort {
        0 => Condition::Regularity(interval),
        1 => Condition::HilbertFunction(degree, interval),
        2 => Condition::HilbertDifference(degree, interval),
        3 => Condition::InitialDegree(interval),
        4 => Condition::HilbertSeries(ideal.hilbert_series().unwrap()),
        5 => Condition::AlmostLex,
        6 => Condition::DoubleSaturation(ideal),
        7 => Condition::Contains(first),
        8 => Condition::Lacks(first),
        9 if degree == 0 => Condition::Inside(Ideal::zero(ring)),
        _ => Condition::Inside(ideal),
    }
}

fn holds(condition: &Condition, ideal: &Ideal) -> bool {
    let is_within = |value: num_bigint::BigInt, Interval { low, high }: &Interval| {
        low.is_none_or(|low| value >= low.into()) && high.is_none_or(|high| value <= high.into())
    };
    let hilbert = |degree: i64| ideal.hilbert_function(&degree.into()).unwrap();
    match condition {
        Condition::Regularity(interval) => is_within(ideal.regularity().unwrap().into(), interval),
        Condition::HilbertFunction(d, interval) => is_within(hilbert((*d).into()), interval),
        Condition::HilbertDifference(d, interval) => {
            is_within(hilbert((*d).into()) - hilbert(i64::from(*d) - 1), interval)
        }
        Condition::InitialDegree(interval) => is_within(ideal.generators().next().unwrap().degree().into(), interval),
        Condition::HilbertSeries(series) => ideal.hilbert_series().unwrap() == *series,
        Condition::AlmostLex => ideal.is_almost_lex(),
        Condition::DoubleSaturation(wanted) => Ideal::from(ideal.double_saturation().unwrap()) == *wanted,
        Condition::Contains(monomial) => ideal.contains(monomial).unwrap(),
        Condition::Lacks(monomial) => !ideal.contains(monomial).unwrap(),
        Condition::Inside(outer) => ideal.is_subset(outer).unwrap(),
        other => panic!("{other:?} has no plain test"),
    }
}

/// Lists and counts a family within the budget.
fn check(family: &Family, expected: &[Ideal], steps: i64) -> Result<(), ssq_core::Error> {
    within_polls(steps, || {
        assert_eq!(family.monomial_ideals().collect::<Result<Vec<_>, _>>()?, expected);
        assert_eq!(family.count()?, expected.len().into());
        Ok(())
    })
}

#[test]
fn any_conditions_on_a_small_family_are_met_in_few_steps() {
    let families = families();
    proptest!(seeded(60), |(choices in prop::collection::vec(choice(), 1..3))| {
        for (place, (family, all)) in families.iter().enumerate() {
            let (mut family, mut expected) = (family.clone(), all.clone());
            for choice in &choices {
                let condition = condition(choice.clone(), family.ring());
                if let Some(restricted) = family.restricted(condition.clone()) {
                    expected.retain(|ideal| holds(&condition, ideal));
                    family = restricted;
                }
            }
            prop_assert_eq!(check(&family, &expected, STEPS), Ok(()), "family {}", place);
        }
    });
}

#[test]
fn the_budget_ends_a_search_that_is_too_long() {
    let family = Family::up_to_regularity(9, &Ring::projective(5).unwrap()).unwrap();
    assert_eq!(within_polls(1000, || family.count()), Err(ssq_core::Error::Cancelled));
}

/// These families have one ideal, which takes very many removals.
#[test]
fn the_steps_for_a_high_regularity_grow_no_faster_than_it() {
    const HIGH: u32 = 10_000;
    let at_least = |low: u32| Interval { low: Some(low.into()), high: None };
    for (n, kind) in [
        (1, Stability::StronglyStable),
        (3, Stability::StronglyStable),
        (3, Stability::Stable),
        (2, Stability::QuasiStable),
    ] {
        let ring = Ring::projective(n).unwrap();
        let p = polynomial(&[HIGH]);
        let lex = Ideal::from(p.lex_ideal(&ring).unwrap());
        let mut missing = lex.exponents().next_back().unwrap().to_vec();
        missing[n - 1] -= 1;
        let mut conditions =
            vec![Condition::Lacks(Monomial::new(&ring, &missing).unwrap()), Condition::Inside(lex.clone())];
        // A quasi-stable ideal may have its points on any axis, so these leave more than one.
        if kind != Stability::QuasiStable {
            conditions.push(Condition::Regularity(at_least(HIGH)));
            conditions.push(Condition::HilbertDifference(HIGH - 1, at_least(1)));
            conditions.push(Condition::HilbertSeries(lex.hilbert_series().unwrap()));
        }
        for condition in conditions {
            let family = Family::saturated(&p, &ring, kind).restricted(condition.clone()).unwrap();
            assert_eq!(check(&family, std::slice::from_ref(&lex), 30 * i64::from(HIGH)), Ok(()), "{condition:?}");
        }
    }
}
