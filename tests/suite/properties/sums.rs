//! The folds by functions of the generators against a plain list.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::Index;
use ssq_core::methods::{Aggregate, Combine, Goal, Measures, Method, Question};
use ssq_core::{Condition, Direction, Error, Family, Ideal, Interval, Measure, Ring, Stability};

use super::inputs::scheme;
use crate::common::seeded;

/// A function of a monomial: one of several kinds, with a number that varies it.
#[derive(Clone, Copy, Debug)]
struct Function(u8, i64);

impl Function {
    fn at(self, exponents: &[u32]) -> Option<i64> {
        let (Self(kind, k), exponent) = (self, |i: usize| i64::from(exponents[i % exponents.len()]));
        let degree: i64 = exponents.iter().map(|&e| i64::from(e)).sum();
        let max_index = exponents.iter().rposition(|&e| e > 0).unwrap_or(0) as i64;
        Some(match kind {
            0 => degree * (exponent(0) - k),
            1 => i64::from(degree == k) * max_index,
            2 => degree % (k + 1),
            3 => exponent(k as usize),
            4 => degree * degree - k * max_index,
            // Sums of these outgrow a word.
            5 => i64::MAX - 1 - degree,
            6 => (0..exponents.len()).fold(k, |hash, i| (hash * 31 + exponent(i) * 17) % 101) - 50,
            _ => (degree != 2 * k || max_index != k % 3).then_some(1)?,
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Key {
    Plain(Measure),
    Over(Combine, Function),
}

impl Key {
    fn at(combine: Combine, function: Function, exponents: &[u32]) -> Option<i64> {
        function.at(exponents).map(|value| if matches!(combine, Combine::Capped(_)) { value.abs() } else { value })
    }

    fn of(self, ideal: &Ideal) -> Option<BigInt> {
        let degrees = || ideal.generators().map(|u| u.degree() as i64);
        let (combine, function) = match self {
            Self::Over(combine, function) => (combine, function),
            Self::Plain(Measure::HilbertFunction(d)) => return ideal.hilbert_function(&d.into()).ok(),
            Self::Plain(Measure::Regularity) => return Some(degrees().max().unwrap_or(0).into()),
            Self::Plain(Measure::InitialDegree) => return Some(degrees().min().unwrap_or(i64::MAX).into()),
            Self::Plain(_) => return Some(degrees().count().into()),
        };
        let values: Vec<i64> = ideal.exponents().map(|u| Self::at(combine, function, u)).collect::<Option<_>>()?;
        let sum: i128 = values.iter().map(|&value| i128::from(value)).sum();
        Some(match combine {
            Combine::Sum => sum.into(),
            Combine::Modulo(modulus) => sum.rem_euclid(modulus.into()).into(),
            Combine::Capped(cap) => sum.min(cap.into()).into(),
            Combine::Max => values.into_iter().max().unwrap_or(i64::MIN).into(),
            Combine::Min => values.into_iter().min().unwrap_or(i64::MAX).into(),
        })
    }
}

fn measures(keys: &[Key]) -> Measures {
    let mut aggregates = Vec::new();
    let measure = |key: &Key| match *key {
        Key::Plain(measure) => measure,
        Key::Over(combine, function) => {
            aggregates.push(Arc::new(Aggregate::new(combine, move |u| Key::at(combine, function, u))));
            Measure::Aggregate(aggregates.len() - 1)
        }
    };
    let list = keys.iter().map(measure).collect();
    Measures::new(list, aggregates)
}

fn keys() -> impl Strategy<Value = Vec<Key>> {
    let combine = prop_oneof![
        3 => Just(Combine::Sum),
        1 => prop_oneof![1..8u32, Just(1000)].prop_map(Combine::Modulo),
        1 => (0..9u32).prop_map(Combine::Capped),
        1 => Just(Combine::Max),
        1 => Just(Combine::Min),
    ];
    let plain = prop_oneof![
        Just(Measure::Regularity),
        Just(Measure::Betti(0)),
        Just(Measure::InitialDegree),
        (0..7u32).prop_map(Measure::HilbertFunction),
    ];
    let over = (combine, 0..8u8, 0..7i64).prop_map(|(combine, kind, k)| Key::Over(combine, Function(kind, k)));
    prop::collection::vec(prop_oneof![3 => over, 1 => plain.prop_map(Key::Plain)], 1..4)
}

/// Stable families of every sort, whole, bounded or cut.
fn families() -> impl Strategy<Value = Family> {
    let kind = || prop_oneof![Just(Stability::StronglyStable), Just(Stability::Stable)];
    let space = |n: usize| Ring::projective(n).unwrap();
    let whole = prop_oneof![
        3 => scheme(15, 3).prop_map(|(p, ring)| Family::with_polynomial(&p, &ring)),
        2 => scheme(9, 2).prop_map(|(p, ring)| Family::saturated(&p, &ring, Stability::Stable)),
        1 => scheme(24, 3).prop_map(|(p, ring)| Family::with_polynomial(&p, &ring).restricted(Condition::AlmostLex).unwrap()),
        1 => (0..14u32, 0..4usize, kind()).prop_map(move |(d, n, kind)| Family::artinian(&d.into(), &space(n), kind).unwrap()),
        1 => (0..5i64, 1..4usize).prop_map(move |(r, n)| Family::up_to_regularity(r, &space(n)).unwrap()),
    ];
    (whole, 0..6u8, 2..9i64).prop_map(|(family, narrowing, high)| match narrowing {
        0 => family.restricted(Condition::Regularity(Interval { low: None, high: Some(high) })).unwrap(),
        1 => family.slice(family.count().unwrap() / high..family.count().unwrap() * 4 / 5).unwrap(),
        _ => family,
    })
}

fn listed(family: &Family) -> Vec<Ideal> {
    family.monomial_ideals().collect::<Result<_, _>>().unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn folds_by_functions_of_the_generators_agree_with_a_list(
        family in families(), keys in keys(), chosen in any::<[Index; 3]>(), is_up in any::<bool>(),
    ) {
        prop_assume!(family.count().unwrap() < 1500.into());
        let (ideals, measures) = (listed(&family), measures(&keys));
        let rows: Option<Vec<Vec<BigInt>>> =
            ideals.iter().map(|ideal| keys.iter().map(|key| key.of(ideal)).collect()).collect();
        // A selection holds diagrams even for the small blocks, which are otherwise walked.
        let of_diagrams = family.select(&[], &[vec![]].into()).unwrap();
        let ask = |family: &Family, goal| family.answer(Method::Diagram, &Question::new(goal, measures.clone()));
        let Some(rows) = rows else {
            prop_assert!(matches!(ask(&family, Goal::Tally), Err(Error::Domain(_))));
            prop_assert!(matches!(ask(&of_diagrams, Goal::Tally), Err(Error::Domain(_))));
            return Ok(());
        };
        let mut tally = BTreeMap::<_, BigInt>::new();
        rows.iter().for_each(|row| *tally.entry(row.clone()).or_default() += 1);
        prop_assert_eq!(&ask(&family, Goal::Tally).unwrap(), &tally);
        prop_assert_eq!(&ask(&of_diagrams, Goal::Tally).unwrap(), &tally);

        let having = |wanted: &[Vec<BigInt>]| -> Vec<Ideal> {
            ideals.iter().zip(&rows).filter(|(_, row)| wanted.contains(row)).map(|(ideal, _)| ideal.clone()).collect()
        };
        let wanted: Vec<_> = chosen.iter().filter(|_| !rows.is_empty()).map(|index| index.get(&rows).clone()).collect();
        prop_assert_eq!(listed(&family.select_by(&measures, &wanted).unwrap()), having(&wanted));

        let direction = if is_up { Direction::Up } else { Direction::Down };
        let beats = |a: &Vec<BigInt>, b: &Vec<BigInt>| {
            a != b && a.iter().zip(b).all(|(a, b)| if is_up { a >= b } else { a <= b })
        };
        let front: Vec<_> = tally.keys().filter(|row| !tally.keys().any(|other| beats(other, row))).cloned().collect();
        let found = ask(&of_diagrams, Goal::Front(direction)).unwrap();
        prop_assert!(front.iter().all(|row| found.contains_key(row)) && found.keys().all(|row| tally.contains_key(row)));
        prop_assert_eq!(listed(&family.best_by(&measures, direction).unwrap()), having(&front));
    }
}

#[test]
fn counts_beyond_a_word_are_exact() {
    let plane = Family::artinian(&900.into(), &Ring::projective(1).unwrap(), Stability::StronglyStable).unwrap();
    let tally = |key| plane.answer(Method::Diagram, &Question::new(Goal::Tally, measures(&[key]))).unwrap();
    // In two variables, the exponents of x0 in the generators are 0, 1, ... up to the initial degree.
    let by_maximum = tally(Key::Over(Combine::Max, Function(3, 0)));
    let triangular = |(row, count): (&Vec<BigInt>, &BigInt)| (vec![&row[0] * (&row[0] + 1) / 2], count.clone());
    assert_eq!(tally(Key::Over(Combine::Sum, Function(3, 0))), by_maximum.iter().map(triangular).collect());
    assert_eq!(by_maximum.values().sum::<BigInt>(), plane.count().unwrap());
    assert!(plane.count().unwrap() > i64::MAX.into());
}
