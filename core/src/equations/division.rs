//! Drops the equations that division by simpler ones shows to follow from those.
//!
//! Division goes by the terms of lowest degree, as it does near the origin. It only ever subtracts multiples of
//! equations that stay, so the ideal is the same wherever it stops. It may miss that an equation follows from others.

use super::sum::{Adder, Sum};
use crate::error::Result;
use crate::number::Int;

/// The terms that all divisions together may read, which takes about a hundredth of a second.
const STEPS: usize = 1 << 17;

/// Equations for the same ideal, distinct and in order. Those given must be sorted sums, and primitive.
pub(super) fn thinned(mut equations: Vec<Sum>, adder: &mut Adder) -> Result<Vec<Sum>> {
    equations.sort_by_key(|equation| (equation.terms().next().map(|(_, lowest)| lowest.len()), equation.len()));
    let (mut kept, mut steps) = (Vec::new(), 0);
    for equation in equations {
        let (mut rest, mut shortest) = (None, None);
        while steps < STEPS {
            let current: &Sum = rest.as_ref().unwrap_or(&equation);
            steps += kept.len() + current.len();
            // Without a bound on the degree, a division could go on for ever as one of power series.
            let lowest = current.terms().next().filter(|(_, lowest)| lowest.len() <= equation.degree());
            let Some((coefficient, lowest)) = lowest else { break };
            let divided = kept.iter().find_map(|divisor| Some((divisor, quotient(lowest, divisor)?)));
            let Some((divisor, factors)) = divided else { break };
            steps += divisor.len();
            adder.add_multiple(&Int::ONE, &[], current)?;
            adder.add_multiple(&-coefficient, &factors, divisor)?;
            let next = adder.take()?.sorted(|factor| factor)?;
            if next.len() <= shortest.as_ref().unwrap_or(&equation).len() {
                shortest = Some(next.clone());
            }
            rest = Some(next);
        }
        let shortest = adder.primitive(shortest.unwrap_or(equation))?;
        kept.extend(Some(shortest).filter(|shortest| !shortest.is_zero()));
    }
    kept.sort_unstable();
    kept.dedup();
    Ok(kept)
}

/// The factors of a term over the first term of `divisor`, if that divides it and has the coefficient 1.
fn quotient(term: &[u32], divisor: &Sum) -> Option<Vec<u32>> {
    let (_, factors) = divisor.terms().next().filter(|(coefficient, _)| **coefficient == Int::ONE)?;
    let mut factors = factors.iter().peekable();
    let rest = term.iter().copied().filter(|factor| factors.next_if_eq(&factor).is_none()).collect();
    factors.next().is_none().then_some(rest)
}
