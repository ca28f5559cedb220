//! Times each method alone, beside its estimate: `cargo bench -p ssq-core --bench estimates`.
//!
//! core/src/family/method/estimates.rs says how to fit the estimates to these ratios.

use std::time::{Duration, Instant};

use ssq_core::methods::{Goal, Question};
use ssq_core::runtime::{Budget, within};
use ssq_core::{Condition, Error, Family, HilbertPolynomial, Interval, Measure, Polynomial, Ring};

/// A method that takes longer, or is estimated to take ten times as long, is left out.
const PATIENCE: Duration = Duration::from_secs(3);

/// The n of P^n, the coefficients of z, z^2, ... in a Hilbert polynomial, and three constant terms.
const LADDERS: &[(usize, &[i64], [i64; 3])] = &[
    (2, &[], [300, 1000, 3000]),
    (3, &[], [100, 170, 240]),
    (4, &[], [70, 110, 150]),
    (6, &[], [50, 75, 100]),
    (30, &[], [30, 45, 60]),
    (3, &[12], [-20, 10, 40]),
    (5, &[8], [0, 20, 40]),
    (4, &[2, 3], [-20, 0, 20]),
];

fn main() -> Result<(), Error> {
    println!("| family | bounds on reg | measures | method | estimate | time over estimate |");
    println!("| --- | --- | --- | --- | --: | --: |");
    for &(n, higher, constants) in LADDERS {
        for constant in constants {
            let p = HilbertPolynomial::new(&Polynomial::from_coefficients(&[&[constant], higher].concat()))?;
            let family = Family::with_polynomial(&p, &Ring::projective(n)?);
            let gotzmann = i64::try_from(p.gotzmann_number()).expect("a small number");
            for (low, high) in [(None, None), (None, Some(gotzmann / 4)), (Some(gotzmann / 2), None)] {
                let bounded = family.restricted(Condition::Regularity(Interval { low, high })).expect("stable ideals");
                let name = format!("{} in P^{n} | {low:?} to {high:?}", p.polynomial());
                for measures in [&[][..], &[Measure::Regularity], &[Measure::Betti(0)]] {
                    Budget::new(1, 4 << 30).run(|| time_each_method(&name, &bounded, measures));
                }
            }
        }
    }
    Ok(())
}

fn time_each_method(name: &str, family: &Family, measures: &[Measure]) {
    let (strategy, mut answers) = (family.strategy(Question::new(Goal::Tally, measures.into())), Vec::new());
    for attempt in &strategy.attempts {
        let Some(estimate) = attempt.seconds.filter(|&seconds| seconds < 10.0 * PATIENCE.as_secs_f64()) else {
            continue;
        };
        let began = Instant::now();
        if let Ok(tally) = within(PATIENCE, || family.answer(attempt.method, &strategy.question)) {
            let ratio = began.elapsed().as_secs_f64() / estimate;
            println!("| {name} | {measures:?} | {:?} | {estimate:.1e} | {ratio:.2} |", attempt.method);
            answers.push(tally);
        }
    }
    assert!(answers.windows(2).all(|pair| pair[0] == pair[1]), "the methods disagree on {name}");
}
