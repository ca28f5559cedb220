//! The smallest strongly stable ideal that contains given monomials, and the fewest monomials that give one.
//!
//! A shift towards the first variable only raises the running sums of the exponents. So the closure is described by
//! those sums, and a search over them meets each minimal generator once and no other monomial.

use super::classes::Prefixes;
use super::generators::{Ideal, flatten};
use crate::error::Result;
use crate::exponents::{checked, shifted};
use crate::monomial::Monomial;
use crate::ring::Ring;
use crate::runtime::{deeper, poll, reserve_in};

impl Ideal {
    /// The strongly stable closure of these monomials. The work follows the number of its generators.
    pub fn borel(ring: &Ring, monomials: &[Monomial]) -> Result<Self> {
        let sums = |u: &[u32]| {
            let running = u.iter().scan(0, |sum, &e| {
                *sum += u64::from(e);
                Some(*sum)
            });
            running.collect::<Vec<u64>>()
        };
        Self::borel_of_sums(ring, &flatten(ring, monomials)?.chunks_exact(ring.width()).map(sums).collect::<Vec<_>>())
    }

    /// The same, for monomials given by the running sums of their exponents.
    pub(crate) fn borel_of_sums(ring: &Ring, sums: &[Vec<u64>]) -> Result<Self> {
        let mut flat = Vec::new();
        descend(&sums.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0, 0, &mut vec![0; ring.width()], &mut flat)?;
        Self::from_minimal(ring, &flat)
    }

    /// The least set of monomials whose closure is this ideal, in the order of generators. The ideal must be strongly
    /// stable.
    pub fn borel_generators(&self) -> Result<Vec<Monomial>> {
        self.require_strongly_stable()?;
        let (members, mut found) = (Prefixes::new(self), Vec::new());
        for u in self.exponents() {
            poll()?;
            // A generator is needed unless one shift towards the first variable leads to it from inside the ideal.
            if !(1..u.len()).any(|j| u[j - 1] > 0 && members.hold(&shifted(u, j - 1, j))) {
                reserve_in(&mut found, 1)?;
                found.push(Monomial::of(self.ring(), u));
            }
        }
        Ok(found)
    }
}

/// A monomial lies in the closure when its running sums are at least those of some given monomial.
/// `alive` holds the ones that the exponents before `variable`, of degree `sum`, have kept up with.
fn descend(alive: &[&[u64]], variable: usize, sum: u64, u: &mut [u32], flat: &mut Vec<u32>) -> Result<()> {
    let least = |i: usize| alive.iter().map(|sums| sums[i]).min();
    let (Some(degree), Some(needed)) = (least(u.len() - 1), least(variable)) else { return Ok(()) };
    poll()?;
    u[variable] = checked(degree - sum)?;
    reserve_in(flat, u.len())?;
    flat.extend_from_slice(u);
    for reached in needed.max(sum)..degree {
        u[variable] = (reached - sum) as u32;
        let still: Vec<_> = alive.iter().copied().filter(|sums| sums[variable] <= reached).collect();
        deeper(|| descend(&still, variable + 1, reached, u, flat))?;
    }
    u[variable] = 0;
    Ok(())
}
