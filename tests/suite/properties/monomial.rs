//! Resolutions, decompositions and classes of any monomial ideal.

use std::collections::BTreeSet;
use std::time::Duration;

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::runtime::{Budget, within};
use ssq_core::{Error, Ideal, Monomial, Polynomial, Ring, Series};

use super::inputs::{ideal_pair, saturated};
use super::plain::{self, Word, holds};
use crate::common::seeded;

mod homology;

use homology::{Table, koszul_table, taylor_table};

fn ring(characteristic: i64, width: usize) -> Ring {
    let field = if characteristic == 0 { "QQ".to_owned() } else { format!("ZZ/{characteristic}") };
    Ring::new(&field, (0..width).map(|i| format!("x{i}")).collect()).unwrap()
}

fn ideal(characteristic: i64, words: &[Word]) -> Ideal {
    plain::ideal(&ring(characteristic, words[0].len()), words)
}

fn squarefree(width: usize, variables: &[usize]) -> Word {
    (0..width).map(|i| u32::from(variables.contains(&i))).collect()
}

fn table(ideal: &Ideal) -> Table {
    let table = ideal.betti_table().unwrap();
    table.numbers().iter().map(|number| ((number.i, number.j), number.small_count().unwrap())).collect()
}

/// Checks everything that is read off the resolution against a table.
fn assert_resolved_as(ideal: &Ideal, expected: &Table) {
    assert_eq!(&table(ideal), expected, "{ideal} in {}", ideal.ring());
    let row = |&(i, j): &(usize, u64)| j - i as u64;
    assert_eq!(ideal.regularity().ok(), expected.keys().map(row).max(), "{ideal}");
    if !ideal.is_unit() {
        let length = expected.keys().map(|(i, _)| i + 1).max().unwrap_or(0);
        assert_eq!(ideal.projective_dimension().unwrap(), length, "{ideal}");
    }
    let is_corner = |a: &&(usize, u64)| !expected.keys().any(|b| b != *a && b.0 >= a.0 && row(b) >= row(a));
    let extremal: Vec<_> = ideal.betti_table().unwrap().extremal().iter().map(|number| (number.i, number.j)).collect();
    assert_eq!(extremal, expected.keys().filter(is_corner).copied().collect::<Vec<_>>());
    for &(i, j) in expected.keys().step_by(1 + expected.len() / 3) {
        for j in [j, j + 1] {
            assert_eq!(ideal.betti_number(i, j).unwrap(), expected.get(&(i, j)).copied().unwrap_or(0).into());
        }
    }
}

/// The numerator of the Hilbert series is the alternating sum of the Betti numbers.
fn assert_numerator_is_that_of(ideal: &Ideal, expected: &Table) {
    let term = |(&(i, j), &count): (&(usize, u64), &i64)| {
        Polynomial::term(BigInt::from(if i % 2 == 0 { -count } else { count }).into(), j)
    };
    let numerator =
        expected.iter().map(term).fold(Polynomial::from_coefficients(&[1]), |sum, term| sum.plus(&term).unwrap());
    assert_eq!(ideal.hilbert_series().unwrap().parts().0.clone(), numerator);
}

fn characteristic() -> impl Strategy<Value = i64> {
    prop::sample::select(vec![0, 2, 3])
}

/// Up to `most` monomials, with numbers of variables and sizes of exponents that call for each packing.
fn monomials_of_any_size(most: usize) -> impl Strategy<Value = Vec<Word>> {
    let sizes =
        vec![(3, 4), (5, 3), (7, 1), (14, 1), (4, 9_000_000), (16, 50), (8, 99), (40, 9), (64, 1), (150, 1), (70, 3)];
    prop::sample::select(sizes).prop_flat_map(move |(width, top): (usize, u32)| {
        let exponent = prop_oneof![1 => Just(0), 3 => 0..=top];
        prop::collection::vec(prop::collection::vec(exponent, width), 1..=most)
    })
}

/// Monomials that are each a product of `degree` variables, so that few of them divide another.
fn products(width: usize, degree: usize, count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Word>> {
    let product = move |factors: Vec<usize>| factors.iter().fold(vec![0; width], |u, &i| plain::times(&u, i));
    prop::collection::vec(prop::collection::vec(0..width, degree).prop_map(product), count)
}

fn hypergraph(width: usize, size: usize, count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Word>> {
    let edge = prop::sample::subsequence((0..width).collect::<Vec<_>>(), size);
    prop::collection::vec(edge.prop_map(move |edge| squarefree(width, &edge)), count)
}

fn crowded() -> impl Strategy<Value = Vec<Word>> {
    prop_oneof![
        hypergraph(13, 2, 10..30),
        hypergraph(12, 3, 10..40),
        products(5, 9, 20..150),
        products(4, 25, 100..200),
        products(9, 4, 10..40)
    ]
}

proptest! {
    #![proptest_config(seeded(75))]

    #[test]
    fn betti_numbers_are_those_of_the_taylor_complex(words in monomials_of_any_size(7), p in characteristic()) {
        let ideal = ideal(p, &words);
        assert_resolved_as(&ideal, &taylor_table(&plain::of(&ideal), p));
    }

    #[test]
    fn betti_numbers_are_those_of_the_koszul_complexes(
        words in prop_oneof![hypergraph(8, 2, 8..20), hypergraph(7, 3, 8..30), hypergraph(8, 4, 14..50), products(4, 5, 14..30)],
        p in characteristic(),
    ) {
        let ideal = ideal(p, &words);
        assert_resolved_as(&ideal, &koszul_table(&plain::of(&ideal), p));
    }

    #[test]
    fn few_generators_in_many_variables_have_the_numerator_of_the_taylor_complex(words in products(30, 40, 5..8)) {
        let ideal = ideal(0, &words);
        assert_numerator_is_that_of(&ideal, &taylor_table(&plain::of(&ideal), 2));
    }

    /// Each variable is replaced by several, whose exponents rise with its own or, if `is_bent`, tie where those do not.
    #[test]
    fn variables_that_occur_together_change_nothing(
        words in prop_oneof![hypergraph(7, 3, 2..9), products(4, 5, 2..9)],
        copies in prop::collection::vec((0..7usize, prop::sample::select(vec![1, 1, 2, 1_900_000]), any::<bool>()), 9..24),
        p in characteristic(),
    ) {
        let copy = |u: &Word, &(i, scale, is_bent): &(usize, u32, bool)| scale * u[i % u.len()].min(if is_bent { 2 } else { 5 });
        let widened = |u: &Word| copies.iter().map(|how| copy(u, how)).collect();
        let ideal = ideal(p, &words.iter().map(widened).collect::<Vec<Word>>());
        prop_assume!(!ideal.is_unit());
        let expected = taylor_table(&plain::of(&ideal), p);
        assert_resolved_as(&ideal, &expected);
        assert_numerator_is_that_of(&ideal, &expected);
        let codimension = ideal.minimal_primes().unwrap().iter().map(|prime| prime.exponents().len()).min();
        prop_assert_eq!(ideal.dimension().unwrap().map(|dimension| copies.len() - dimension), codimension);
    }

    /// Squaring the variables doubles the degrees, and rotating them changes nothing. Both end stability.
    #[test]
    fn betti_numbers_are_those_of_eliahou_and_kervaire(stable in saturated(12, 3), turn in 0..3usize, power in 1..3u32) {
        let mut expected = Table::new();
        for (row, numbers) in stable.betti_rows().unwrap() {
            for (i, count) in numbers.iter().enumerate() {
                expected.insert((i, u64::from(power) * (row + i as u64)), count.try_into().unwrap());
            }
        }
        let disguise = |u: &[u32]| (0..u.len()).map(|i| power * u[(i + turn) % u.len()]).collect();
        assert_resolved_as(&ideal(0, &stable.exponents().map(disguise).collect::<Vec<Word>>()), &expected);
    }

    #[test]
    fn components_are_irredundant_and_meet_in_the_ideal(
        words in prop_oneof![monomials_of_any_size(2), products(6, 3, 1..12), products(4, 9, 20..90), hypergraph(10, 2, 5..45)],
    ) {
        let ideal = ideal(0, &words);
        let components = ideal.irreducible_components().unwrap();
        prop_assume!(components.len() < 400);
        prop_assert!(components.is_sorted());
        let mut meet = Ideal::unit(ideal.ring());
        for component in &components {
            prop_assert!(component.exponents().all(|u| u.iter().filter(|&&e| e > 0).count() == 1));
            prop_assert_eq!(component, &plain::ideal(ideal.ring(), &plain::of(component)));
            // An irreducible monomial ideal contains an intersection only if it contains one of the terms.
            prop_assert_eq!(components.iter().filter(|other| other.is_subset(component).unwrap()).count(), 1);
            meet = meet.intersection(component).unwrap();
        }
        prop_assert_eq!(&meet, &ideal);

        let primes: BTreeSet<Ideal> = components.iter().map(|component| component.radical().unwrap()).collect();
        let is_minimal = |prime: &&Ideal| !primes.iter().any(|other| other != *prime && other.is_subset(prime).unwrap());
        prop_assert_eq!(ideal.minimal_primes().unwrap(), primes.iter().filter(is_minimal).cloned().collect::<Vec<_>>());
        prop_assert_eq!(ideal.associated_primes().unwrap(), Vec::from_iter(primes));
    }

    #[test]
    fn the_dimension_is_the_order_of_the_pole(
        words in prop_oneof![hypergraph(24, 2, 1..60), hypergraph(16, 3, 1..40), products(8, 3, 1..20)],
        stable in saturated(4, 2),
    ) {
        for ideal in [ideal(0, &words), stable.into()] {
            let order = ideal.hilbert_series().unwrap().dimension_and_degree().unwrap().0;
            prop_assert_eq!(ideal.dimension().unwrap().map(|dimension| dimension as i64), order);
        }
    }

    #[test]
    fn derived_ideals_agree_with_membership((a, b) in ideal_pair(6)) {
        let (width, i, j) = (a.ring().variables().len(), plain::of(&a), plain::of(&b));
        let lcm: Word = (0..width).map(|k| i.iter().map(|u| u[k]).max().unwrap_or(0)).collect();
        let results = [a.radical(), a.saturation_by(&b), a.alexander_dual()].map(|ideal| plain::of(&ideal.unwrap()));
        prop_assert!(results.iter().all(|result| plain::minimal(result) == *result));
        let mut socle = Vec::new();
        for d in 0..=2 * width as u32 {
            let outside = plain::split(&i, width, d).1;
            prop_assert_eq!(words_of(&a.standard_monomials(Some(d.into())).unwrap()), outside.clone());
            socle.extend(outside.into_iter().filter(|u| (0..width).all(|k| holds(&i, &plain::times(u, k)))));
        }
        prop_assert_eq!(words_of(&a.socle().unwrap()), socle);
        for u in (0..7).flat_map(|d| plain::monomials(width, d)) {
            let entrywise = |entry: &dyn Fn(usize) -> u32| (0..width).map(entry).collect::<Word>();
            let expected = [
                holds(&i, &entrywise(&|k| 9 * u[k])),
                j.iter().all(|v| holds(&i, &entrywise(&|k| u[k] + 9 * v[k]))),
                !holds(&i, &entrywise(&|k| lcm[k].saturating_sub(u[k]))),
            ];
            prop_assert_eq!(results.each_ref().map(|result| holds(result, &u)), expected);
        }
    }

    #[test]
    fn artinian_ideals_list_all_their_standard_monomials((a, _) in ideal_pair(5), power in 1..4u32) {
        let (width, mut words) = (a.ring().variables().len(), plain::of(&a));
        prop_assert_eq!(a.is_artinian(), plain::hilbert_function(&words, width, 2 * width as u32 + 1) == 0);
        prop_assert_eq!(a.standard_monomials(None).is_ok(), a.is_artinian());
        words.extend((0..width).map(|k| squarefree(width, &[k]).iter().map(|e| e * power).collect()));
        let expected: Vec<Word> = (0..=2 * width as u32).flat_map(|d| plain::split(&words, width, d).1).collect();
        prop_assert_eq!(words_of(&plain::ideal(a.ring(), &words).standard_monomials(None).unwrap()), expected);
    }

    /// The ideals on the way to the Borel-fixed closure lack only a few shifts, which makes them hard cases.
    #[test]
    fn wider_classes_agree_with_their_definitions(mut words in products(4, 6, 1..3), p in characteristic()) {
        loop {
            let ideal = ideal(p, &words);
            let saturation = |variables: std::ops::RangeInclusive<usize>| {
                let by: Vec<Word> = variables.map(|k| squarefree(4, &[k])).collect();
                ideal.saturation_by(&plain::ideal(ideal.ring(), &by)).unwrap()
            };
            prop_assert_eq!(ideal.is_quasi_stable().unwrap(), (0..4).all(|j| saturation(j..=j) == saturation(0..=j)));
            let generators = plain::of(&ideal);
            let missing = generators.iter().flat_map(|u| pardue_shifts(u, p)).find(|v| !holds(&generators, v));
            prop_assert_eq!(ideal.is_borel_fixed().unwrap(), missing.is_none());
            let Some(missing) = missing else { break };
            words.push(missing);
        }
    }

    #[test]
    fn series_on_words_compare_as_their_polynomials_do(a in saturated(6, 2), b in saturated(6, 2), (c, _) in ideal_pair(4)) {
        let general = |series: &Series| Series::new(series.parts().0.clone(), series.parts().1).unwrap();
        let wider = Ring::projective(8).unwrap();
        for ideals in [[&**a, &**b], [&**a, &c]] {
            for ideals in [ideals.map(Ideal::clone), ideals.map(|ideal| ideal.extension(&wider).unwrap())] {
                let [s, t] = ideals.map(|ideal| ideal.hilbert_series().unwrap());
                let difference = s.plus(&t.negated()).unwrap();
                let (numerator, power) = difference.parts();
                let at_infinity = if power % 2 == 0 { numerator.clone() } else { numerator.negated() };
                let expected = at_infinity.cmp(&Polynomial::default());
                prop_assert_eq!([s.cmp(&t), s.cmp(&general(&t)), general(&s).cmp(&general(&t))], [expected; 3]);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn large_tables_sum_to_the_hilbert_numerator(words in crowded(), p in characteristic()) {
        let ideal = ideal(p, &words);
        let table = Budget::new(3, 1 << 30).run(|| table(&ideal));
        let mut numerator = vec![0; 128];
        numerator[0] = 1;
        table.iter().for_each(|(&(i, j), &count)| numerator[j as usize] += if i % 2 == 0 { -count } else { count });
        prop_assert_eq!(ideal.hilbert_series().unwrap().parts().0.clone(), Polynomial::from_coefficients(&numerator));
        // With the variables reversed, the tree and its doubts are other ones.
        let reversed: Vec<Word> = words.iter().map(|u| u.iter().rev().copied().collect()).collect();
        assert_resolved_as(&self::ideal(p, &reversed), &table);
    }
}

fn words_of(monomials: &[Monomial]) -> Vec<Word> {
    monomials.iter().map(|u| u.exponents().to_vec()).collect()
}

/// u (xi/xj)^s for all i < j and all s for which C(uj, s) is not zero in characteristic p.
fn pardue_shifts(u: &[u32], p: i64) -> Vec<Word> {
    let mut shifts = Vec::new();
    for j in 0..u.len() {
        let mut binomial = 1;
        for s in 1..=u[j] {
            binomial = binomial * i64::from(u[j] + 1 - s) / i64::from(s);
            for i in (0..j).filter(|_| p == 0 || binomial % p != 0) {
                let mut v = u.to_vec();
                (v[i], v[j]) = (u[i] + s, u[j] - s);
                shifts.push(v);
            }
        }
    }
    shifts
}

/// The Stanley-Reisner ideal of a disc whose rim is wound `turns` times round a triangle. Its first homology is
/// cyclic of that order.
fn wound_disc(turns: usize) -> Vec<Word> {
    let (rim, width) = (3 * turns, 3 * turns + 4);
    let inner = |k: usize| 3 + k % rim;
    let around = |k| {
        [[k % 3, (k + 1) % 3, inner(k)], [(k + 1) % 3, inner(k), inner(k + 1)], [inner(k), inner(k + 1), width - 1]]
    };
    let triangles: Vec<[usize; 3]> = (0..rim).flat_map(around).collect();
    let is_face = |u: &Word| triangles.iter().any(|triangle| (0..width).all(|i| u[i] == 0 || triangle.contains(&i)));
    (2..=4).flat_map(|d| plain::monomials(width, d)).filter(|u| u.iter().all(|&e| e < 2) && !is_face(u)).collect()
}

#[test]
fn torsion_shows_in_its_own_characteristic_alone() {
    for turns in [2, 3, 4] {
        let words = wound_disc(turns);
        let width = words[0].len();
        for p in [0, 2, 3, 5] {
            let ideal = ideal(p, &words);
            let table = table(&ideal);
            // By Hochster's formula these are the first and the second homology of the disc.
            let homology = [3, 4].map(|k| table.get(&(width - k, width as u64)).copied().unwrap_or(0));
            assert_eq!(homology, [i64::from(p > 0 && turns as i64 % p == 0); 2], "{turns} turns over {p}");
            assert_resolved_as(&ideal, &table);
        }
    }
}

#[test]
fn hundreds_of_exponents_of_one_variable_are_resolved() {
    let staircase: Vec<Word> = (0..=400).map(|k| vec![2 * k, 2 * (400 - k), 0]).chain([vec![1, 1, 1]]).collect();
    let staircase = ideal(0, &staircase);
    let totals = staircase.betti_table().unwrap().totals();
    // Only the two pure powers times z lie outside (xyz), which leaves 400 corners at height 1.
    assert_eq!(totals, [402, 801, 400].map(BigInt::from));
    assert_eq!((staircase.regularity().unwrap(), staircase.projective_dimension().unwrap()), (801, 3));
}

#[test]
fn structured_ideals_in_many_variables_need_no_walk() {
    let pairs = |width: usize| (0..width).flat_map(move |j| (0..j).map(move |i| squarefree(width, &[i, j])));
    let complete = ideal(0, &pairs(40).collect::<Vec<_>>());
    let middle = BigInt::from(19) * BigInt::from(137_846_528_820_u64);
    assert_eq!(complete.betti_number(18, 20).unwrap(), middle, "19 C(40, 20)");
    assert_eq!((complete.regularity().unwrap(), complete.projective_dimension().unwrap()), (2, 39));

    let disjoint = ideal(0, &(0..100).map(|k| squarefree(200, &[2 * k, 2 * k + 1])).collect::<Vec<_>>());
    assert_eq!(disjoint.betti_table().unwrap().totals().iter().sum::<BigInt>(), (BigInt::from(1) << 100) - 1);
    let cycle = ideal(0, &(0..501).map(|k| squarefree(501, &[k, (k + 1) % 501])).collect::<Vec<_>>());
    assert_eq!(cycle.dimension().unwrap(), Some(250));
}

#[test]
fn work_that_explodes_can_be_stopped() {
    let cycle = ideal(0, &(0..90).map(|k| squarefree(90, &[k, (k + 1) % 90])).collect::<Vec<_>>());
    let searches: [&(dyn Fn() -> Option<Error> + Sync); 3] =
        [&|| cycle.betti_table().err(), &|| cycle.irreducible_components().err(), &|| {
            cycle.standard_monomials(Some(20)).err()
        }];
    for search in searches {
        assert_eq!(within(Duration::from_millis(20), search), Some(Error::Cancelled));
        assert_eq!(Budget::new(2, 1 << 20).run(search), Some(Error::Memory(1 << 20)));
    }
    assert_eq!(cycle.betti_table_within(100_000), Ok(None));
    let short = ideal(0, &(0..9).map(|k| squarefree(9, &[k, (k + 1) % 9])).collect::<Vec<_>>());
    assert_eq!(short.betti_table_within(100_000), short.betti_table().map(Some));
}
