//! Operations on ideals.

use proptest::prelude::*;
use ssq_core::{Ideal, Monomial};

use super::inputs::{ideal_pair, saturated};
use super::plain::{self, holds};
use crate::common::seeded;

proptest! {
    #![proptest_config(seeded(75))]

    #[test]
    fn operations_agree_with_membership((a, b) in ideal_pair(5), d in 0..6u32) {
        let (width, i, j) = (a.ring().variables().len(), plain::of(&a), plain::of(&b));
        let product = |u: &[u32], v: &[u32]| u.iter().zip(v).map(|(a, b)| a + b).collect::<Vec<_>>();
        let products = i.iter().flat_map(|u| j.iter().map(|v| product(u, v))).collect();
        prop_assert_eq!(plain::of(&a.product(&b).unwrap()), plain::minimal(&products));
        let part = |u: &[u32], parity: usize| (0..width).map(|k| if k % 2 == parity { u[k] } else { 0 }).collect::<Vec<_>>();
        let coprime = a.exponents().take(1).flat_map(|u| [part(u, 0), part(u, 1)]);
        for base in [a.clone(), plain::ideal(a.ring(), &coprime.collect::<Vec<_>>())] {
            prop_assert_eq!(base.power((d % 4).into()).unwrap(), (0..d % 4).fold(Ideal::unit(a.ring()), |power, _| power.product(&base).unwrap()));
        }
        let results = [a.sum(&b), a.intersection(&b), a.quotient(&b), a.saturation(), a.truncation(d.into())].map(|ideal| plain::of(&ideal.unwrap()));
        for u in (0..7).flat_map(|d| plain::monomials(width, d)) {
            let far = |k: usize| (0..width).map(|l| u[l] + if l == k { 9 } else { 0 }).collect::<Vec<_>>();
            let expected = [
                holds(&i, &u) || holds(&j, &u),
                holds(&i, &u) && holds(&j, &u),
                j.iter().all(|v| holds(&i, &product(&u, v))),
                (0..width).all(|k| holds(&i, &far(k))),
                holds(&i, &u) && plain::degree(&u) >= d,
            ];
            prop_assert_eq!(results.each_ref().map(|result| holds(result, &u)), expected);
        }
        prop_assert!(results.iter().all(|result| plain::minimal(result) == *result));
    }

    #[test]
    fn an_ideal_prints_as_its_generators_do((a, _) in ideal_pair(3), k in 1..14u64, d in 0..9u64) {
        for ideal in [a.power(k).unwrap(), a.truncation(d).unwrap()].iter().filter(|ideal| !ideal.is_zero()) {
            let generators: Vec<String> = ideal.generators().map(|u| u.to_string()).collect();
            prop_assert_eq!(ideal.to_string(), format!("ideal({})", generators.join(", ")));
        }
    }

    #[test]
    fn the_closure_is_reached_by_shifts((a, _) in ideal_pair(3)) {
        let mut words = plain::of(&a);
        loop {
            let more: Vec<_> = words.iter().flat_map(|u| plain::raised(u)).filter(|v| !holds(&words, v)).collect();
            if more.is_empty() {
                break;
            }
            words.extend(more);
        }
        let closure = Ideal::borel(a.ring(), &a.generators().collect::<Vec<_>>()).unwrap();
        prop_assert_eq!(plain::of(&closure), plain::minimal(&words));
        let mut saturation = plain::of(&closure).into_iter().collect::<Vec<_>>();
        saturation.iter_mut().for_each(|u| u.iter_mut().rev().take(1).for_each(|e| *e = 0));
        prop_assert_eq!(closure.saturation().unwrap(), plain::ideal(a.ring(), &saturation));
    }

    #[test]
    fn classes_agree_with_their_definitions(base in saturated(5, 2), extra: prop::sample::Index, d in 1..5u32) {
        let (ring, width) = (base.ring(), base.ring().variables().len());
        let mut words = plain::of(&base);
        for _ in 0..2 {
            let ideal = plain::ideal(ring, &words);
            let generators = plain::of(&ideal);
            let stable = generators.iter().all(|u| {
                let last = u.iter().rposition(|&e| e > 0).unwrap_or(0);
                plain::raised(u).iter().filter(|v| v[last] < u[last]).all(|v| holds(&generators, v))
            });
            let saturated = generators.iter().all(|u| u[width - 1] == 0);
            prop_assert_eq!(ideal.is_stable().unwrap(), stable);
            prop_assert_eq!(ideal.is_strongly_stable().unwrap(), plain::is_strongly_stable(&generators));
            prop_assert_eq!(ideal.is_lex(), plain::is_lex(&generators, width));
            prop_assert_eq!(ideal.is_almost_lex(), saturated && plain::is_lex(&generators, width - 1));
            words.insert(extra.get(&plain::monomials(width, d)).clone());
        }
    }

    #[test]
    fn expansion_and_contraction_are_inverse(ideal in saturated(7, 3)) {
        let (expandable, contractible) = (ideal.expandable().unwrap(), ideal.contractible().unwrap());
        prop_assert!(!expandable.is_empty());
        for u in (0..=ideal.regularity().unwrap()).flat_map(|d| Monomial::all(ideal.ring(), d).unwrap()) {
            prop_assert_eq!(ideal.expand(&u).is_ok(), expandable.contains(&u));
            prop_assert_eq!(ideal.contract(&u).is_ok(), contractible.contains(&u));
        }
        for u in &expandable {
            let larger = ideal.expand(u).unwrap();
            prop_assert!(plain::is_strongly_stable(&plain::of(&larger)));
            prop_assert_eq!(&larger.contract(u).unwrap(), &ideal);
        }
        for u in &contractible {
            prop_assert_eq!(&ideal.contract(u).unwrap().expand(u).unwrap(), &ideal);
        }
        let contracted = ideal.contractions().unwrap().iter().fold(ideal.clone(), |ideal, u| ideal.contract(u).unwrap());
        prop_assert_eq!(contracted, ideal.double_saturation().unwrap());

        let steps = ideal.expansions().unwrap();
        let mut reached = Ideal::unit(steps[0].ideal.ring());
        for step in steps {
            reached = reached.extension(step.ideal.ring()).unwrap().to_saturated().unwrap().expand(&step.monomial).unwrap().into();
            prop_assert_eq!(&reached, &Ideal::from(step.ideal));
        }
        prop_assert_eq!(reached.extension(ideal.ring()).unwrap(), Ideal::from(ideal));
    }
}
