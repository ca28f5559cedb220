//! Hilbert data against direct counts of monomials.

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::runtime::Budget;
use ssq_core::{HilbertPolynomial, Ideal, Monomial, Polynomial, Ring, Series, macaulay_bound};

use super::inputs::{ideal_pair, polynomial, saturated, value};
use super::plain;
use crate::common::seeded;

fn assert_counts(ideal: &Ideal) {
    let (series, width) = (ideal.hilbert_series().unwrap(), ideal.ring().variables().len());
    for d in 0..12 {
        let count = BigInt::from(plain::hilbert_function(&plain::of(ideal), width, d));
        assert_eq!(series.coefficient(&d.into()).unwrap(), count.clone().into());
        assert_eq!(ideal.hilbert_function(&d.into()).unwrap(), count);
    }
    // A series that is built from a polynomial is reduced without the path on machine words.
    let general = Series::new(series.parts().0.clone(), series.parts().1).unwrap();
    assert_eq!(series.reduced().unwrap().unwrap().parts(), general.reduced().unwrap().unwrap().parts());
    let p = series.require_hilbert().unwrap();
    assert_eq!(value(p.polynomial(), 17), plain::hilbert_function(&plain::of(ideal), width, 17));
    if let Some((degree, leading)) = p.polynomial().terms().next_back() {
        let multiplicity = leading * BigInt::from((1..=degree).product::<u64>());
        assert_eq!(series.dimension_and_degree().unwrap(), (Some(degree as i64 + 1), multiplicity));
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn the_pivot_algorithm_counts_monomials(words in prop::collection::vec(prop::collection::vec(0..4u32, 5), 0..40), (small, _) in ideal_pair(6)) {
        let incomparable = words.iter().filter(|u| (5..=8).contains(&plain::degree(u)));
        assert_counts(&plain::ideal(&Ring::projective(4).unwrap(), incomparable));
        assert_counts(&small);
    }

    /// A band of generators in many variables, against the same with one more: N(J + m) = N(J) - t^deg(m) N(J : m).
    #[test]
    fn sparse_ideals_in_many_variables_count_monomials(steps in prop::collection::vec((1..4usize, 1..3u32), 24..40)) {
        let (width, ring) = (steps.len(), Ring::projective(steps.len() - 1).unwrap());
        let word = |(i, &(step, e)): (usize, &(usize, u32))| (0..width).map(|k| if k == i { e } else { u32::from(k == (i + step) % width) }).collect();
        let words: Vec<Vec<u32>> = steps.iter().enumerate().map(word).collect();
        let (whole, rest, last) = (plain::ideal(&ring, &words), plain::ideal(&ring, &words[1..]), plain::ideal(&ring, &words[..1]));
        let numerator = |ideal: &Ideal| ideal.hilbert_series().unwrap().parts().0.clone();
        let shift = Polynomial::term(BigInt::from(-1).into(), plain::degree(&words[0]).into());
        prop_assert_eq!(numerator(&whole), numerator(&rest).plus(&shift.times(&numerator(&rest.quotient(&last).unwrap())).unwrap()).unwrap());
        prop_assert_eq!(whole.hilbert_function(&2.into()).unwrap(), plain::hilbert_function(&plain::of(&whole), width, 2).into());
    }

    #[test]
    fn the_formulas_of_the_paper_count_monomials(ideal in saturated(7, 3)) {
        assert_counts(&ideal);
        // The alternating sum of the graded Betti numbers is the numerator.
        let mut numerator = Polynomial::from_coefficients(&[1]);
        let mut totals = vec![BigInt::ZERO; ideal.projective_dimension().unwrap()];
        for (d, row) in ideal.betti_rows().unwrap() {
            for (i, b) in row.into_iter().enumerate() {
                totals[i] += &b;
                numerator = numerator.plus(&Polynomial::term(if i % 2 == 0 { -b } else { b }.into(), d + i as u64)).unwrap();
            }
        }
        let series = ideal.hilbert_series().unwrap();
        prop_assert_eq!(series.parts().0, &numerator);
        prop_assert_eq!(totals, ideal.betti());
    }

    #[test]
    fn the_lex_ideal_of_a_series_has_that_series(ideal in saturated(6, 2), d in 0..5u64) {
        let series = ideal.truncation(d).unwrap().hilbert_series().unwrap();
        let lex = series.lex_ideal(ideal.ring()).unwrap();
        prop_assert!(plain::is_lex(&plain::of(&lex), ideal.ring().variables().len()));
        prop_assert_eq!(lex.hilbert_series().unwrap().to_string(), series.to_string());
        prop_assert_eq!(lex.saturation().unwrap(), series.require_hilbert().unwrap().lex_ideal(ideal.ring()).unwrap().into());
    }

    #[test]
    fn macaulay_coefficients_match_the_gotzmann_decomposition(exponents in prop::collection::vec(0..6u32, 1..5)) {
        let p = polynomial(&exponents);
        let gotzmann = exponents.iter().enumerate().rev().flat_map(|(c, &times)| std::iter::repeat_n(c as i64, times as usize));
        let sum = (0..).zip(gotzmann).fold(Polynomial::default(), |sum, (i, c)| {
            sum.plus(&Polynomial::from_coefficients(&[c - i, 1]).binomial(c as u64).unwrap()).unwrap()
        });
        prop_assert_eq!(p.polynomial(), &sum);
        prop_assert_eq!(&HilbertPolynomial::new(&sum).unwrap(), &p);
        let too_small = sum.plus(&Polynomial::from_coefficients(&[-i64::from(exponents[0]) - 1])).unwrap();
        prop_assert!(HilbertPolynomial::new(&too_small).is_err());
    }

    #[test]
    fn macaulays_bound_is_the_growth_of_a_lex_segment(width in 1..6usize, d in 1..7u32, cut: prop::sample::Index) {
        let all = plain::monomials(width, d);
        let kept = cut.index(all.len() + 1);
        let segment = all[..all.len() - kept].iter().cloned().collect();
        prop_assert_eq!(macaulay_bound(&kept.into(), &d.into()).unwrap(), plain::hilbert_function(&segment, width, d + 1).into());
    }

    #[test]
    fn powers_are_repeated_products(coefficients in prop::collection::vec(-3..4i64, 0..6), denominator in 1..4i64, k in 0..7u64) {
        let p = Polynomial::from_coefficients(&coefficients).divided(&Polynomial::from_coefficients(&[denominator])).unwrap().unwrap();
        let product = (0..k).fold(Polynomial::from_coefficients(&[1]), |product, _| product.times(&p).unwrap());
        prop_assert_eq!(p.power(k).unwrap(), product);
    }

    #[test]
    fn a_series_has_the_values_it_was_given(first in prop::collection::vec(-5..9i64, 0..5), coefficients in prop::collection::vec(-3..4i64, 0..4)) {
        let p = Polynomial::from_coefficients(&coefficients);
        let series = Series::from_values(&first.iter().map(|&v| BigInt::from(v).into()).collect::<Vec<_>>(), &p).unwrap();
        for d in 0..8 {
            let expected = first.get(d as usize).copied().unwrap_or_else(|| value(&p, d));
            prop_assert_eq!(series.coefficient(&d.into()).unwrap(), BigInt::from(expected).into());
        }
        prop_assert_eq!(series.polynomial().unwrap(), p);
    }
}

#[test]
#[ignore = "it is slow"]
fn slow_many_generators_are_counted_like_few() {
    // Enough to be shared out: the first is generic and is swept, and the second is split by powers of variables.
    for (width, degree, step) in [(4, 32, 31), (6, 9, 2)] {
        let words: Vec<_> = plain::monomials(width, degree).into_iter().skip(7).step_by(step).collect();
        let ideal = plain::ideal(&Ring::projective(width - 1).unwrap(), &words);
        let series = Budget::new(2, usize::MAX).run(|| ideal.hilbert_series()).unwrap();
        for d in degree - 1..degree + 5 {
            assert_eq!(
                series.coefficient(&d.into()).unwrap(),
                BigInt::from(plain::hilbert_function(&plain::of(&ideal), width, d)).into()
            );
        }
        // Substituting x^5000 for each variable does the same to the numerator.
        let stretched: Vec<plain::Word> = words.iter().map(|u| u.iter().map(|e| e * 5000).collect()).collect();
        let stretched = plain::ideal(ideal.ring(), &stretched).hilbert_series().unwrap();
        assert!(stretched.parts().0.terms().eq(series.parts().0.terms().map(|(e, c)| (e * 5000, c))));
    }
}

#[test]
fn many_variables_and_high_exponents_stay_exact() {
    let ring = Ring::projective(199).unwrap();
    let edge = |i: usize| {
        Monomial::new(&ring, &(0..200).map(|j| u32::from(j == i || j == i + 1)).collect::<Vec<_>>()).unwrap()
    };
    let path = Ideal::new(&ring, &(0..199).map(edge).collect::<Vec<_>>()).unwrap();
    // A path on 200 vertices has 101 largest independent sets, of 100 vertices.
    assert_eq!(path.hilbert_series().unwrap().dimension_and_degree().unwrap(), (Some(100), BigInt::from(101).into()));

    let ring = Ring::projective(39).unwrap();
    let power =
        |i: usize| Monomial::new(&ring, &(0..40).map(|j| if j == i { 10_000 } else { 0 }).collect::<Vec<_>>()).unwrap();
    let powers = Ideal::new(&ring, &(0..40).map(power).collect::<Vec<_>>()).unwrap();
    assert_eq!(
        powers.hilbert_series().unwrap().dimension_and_degree().unwrap(),
        (Some(0), BigInt::from(10_000).pow(40).into())
    );
}

/// The squarefree standard monomials of degree k are the independent sets of the cycle: n / (n - k) * C(n - k, k).
#[test]
fn a_long_cycle_has_its_independent_sets() {
    let n = 200;
    let ring = Ring::projective(n - 1).unwrap();
    let word = |i: usize, j: usize| (0..n).map(|k| u32::from(k == i * 7 % n) + u32::from(k == j * 7 % n)).collect();
    let words: Vec<Vec<u32>> = (0..n).flat_map(|i| [word(i, i), word(i, i + 1)]).collect();
    let series = plain::ideal(&ring, &words).hilbert_series().unwrap();
    for k in [1, 2, 37, 99, 100, 101] {
        let sets = ssq_core::rational::binomial(&(n - k).into(), &k.into()).unwrap() * n / (n - k);
        assert_eq!(series.coefficient(&k.into()).unwrap(), sets.into());
    }
}
