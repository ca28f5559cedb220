//! Seeded random inputs.

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::{Family, HilbertPolynomial, Ideal, Polynomial, Ring, SaturatedIdeal};

use super::plain;

/// From the exponents a0, ..., ad of its lexicographic ideal.
pub(crate) fn polynomial(exponents: &[u32]) -> HilbertPolynomial {
    let macaulay = (0..exponents.len()).map(|i| exponents[i..].iter().sum::<u32>()).filter(|&b| b > 0);
    HilbertPolynomial::from_macaulay(&macaulay.map(BigInt::from).collect::<Vec<_>>()).unwrap()
}

pub(crate) fn value(p: &Polynomial, z: u32) -> i64 {
    let constant = p.compose(&Polynomial::from_coefficients(&[z.into()])).unwrap().as_constant().unwrap();
    constant.to_integer().try_into().unwrap()
}

/// A Hilbert polynomial of degree up to 2 with a0 at most `points`, and a ring with room for it.
pub(crate) fn scheme(points: u32, rest: u32) -> impl Strategy<Value = (HilbertPolynomial, Ring)> {
    (0..=points, prop::collection::vec(0..=rest, 0..3), 0..3usize).prop_map(|(a0, others, spare)| {
        let mut exponents = [vec![a0], others].concat();
        let last = exponents.len() - 1;
        exponents[last] = exponents[last].max(1);
        let n = (exponents.len() + spare).max(if last == 0 { 1 + spare * 2 } else { 0 });
        (polynomial(&exponents), Ring::projective(n).unwrap())
    })
}

pub(crate) fn listed(family: &Family) -> Vec<SaturatedIdeal> {
    family.ideals().collect::<Result<_, _>>().unwrap()
}

pub(crate) fn saturated(points: u32, rest: u32) -> impl Strategy<Value = SaturatedIdeal> {
    (scheme(points, rest), any::<prop::sample::Index>())
        .prop_map(|((p, ring), index)| index.get(&listed(&Family::with_polynomial(&p, &ring))).clone())
}

/// Any two monomial ideals of one ring.
pub(crate) fn ideal_pair(generators: usize) -> impl Strategy<Value = (Ideal, Ideal)> {
    (1..6usize).prop_flat_map(move |width| {
        let exponent = prop_oneof![Just(0), 0..4u32];
        let one = prop::collection::vec(prop::collection::vec(exponent, width), 0..=generators)
            .prop_map(move |words| plain::ideal(&Ring::projective(width - 1).unwrap(), &words));
        (one.clone(), one)
    })
}
