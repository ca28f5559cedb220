//! What the stable kind needs to know of a double saturation that is not stable itself.
//!
//! Saturation does not keep an ideal stable: (x^2, xy, y^2, yz) becomes (x^2, y). So the double saturations of stable
//! ideals range over all quasi-stable ideals J. The *Pommaret basis* of J is the finite set of its monomials w with
//! w / x(max w) outside J. A removal changes that basis as it changes the generators of a stable ideal, and in a stable
//! ideal the two are the same. So the Betti numbers of a block are counted from the basis of J.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::exponents::{max_index, shifted};
use crate::ideal::Ideal;
use crate::runtime::{poll, reserve_in};

#[derive(Debug, Default)]
pub(crate) struct Pommaret {
    /// The elements of the basis that are not minimal generators.
    pub(crate) extra: Vec<Vec<u32>>,
    /// The monomials w of the ideal with some w * xi / x(max w) outside it. No stable ideal within it has them.
    pub(crate) unstable: Vec<Vec<u32>>,
}

impl Pommaret {
    /// For a quasi-stable ideal.
    pub(crate) fn new(ideal: &Ideal) -> Result<Self> {
        let (mut basis, mut met) = (Self::default(), FxHashSet::default());
        let mut pending: Vec<Vec<u32>> = ideal.exponents().map(<[u32]>::to_vec).collect();
        while let Some(element) = pending.pop() {
            poll()?;
            let last = max_index(&element);
            let outside: Vec<_> = (0..last).filter(|&to| !ideal.holds(&shifted(&element, last, to))).collect();
            for &variable in &outside {
                let mut multiple = element.clone();
                multiple[variable] += 1;
                if met.insert(multiple.clone()) {
                    reserve_in(&mut basis.extra, 1)?;
                    basis.extra.push(multiple.clone());
                    pending.push(multiple);
                }
            }
            if !outside.is_empty() {
                basis.unstable.push(element);
            }
        }
        Ok(basis)
    }
}
