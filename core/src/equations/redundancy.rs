//! Finds, before anything is multiplied, equations of a stratum that follow from others. They are the longest ones.
//!
//! Fix a weight a. The syzygy between the generators g and h gives an equation of that weight if lcm(g, h) x^a is a
//! standard monomial. Up to multiples of equations that lower less,
//!
//! - that equation is zero if g h x^a is outside the ideal, since g h - h g is a syzygy of any family;
//! - the equations of g, h and k in pairs add up to zero if lcm(g, h, k) x^a is outside the ideal.
//!
//! All weights of a stratum are lowering, so by induction an equation that these rules derive from earlier ones lies in
//! the ideal of the others. That is not so in a chart.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::ideal::Ideal;
use crate::runtime::poll;

/// A set of generators, as bits.
type Generators = u64;

pub(super) struct Redundancy {
    generators: Vec<Vec<i64>>,
    /// For each variable, its exponents in ascending order, each with the generators that have at most that exponent.
    up_to: Vec<Vec<(i64, Generators)>>,
    /// For each weight and generator, the generators with which its equation is known to hold.
    known: FxHashMap<Vec<i64>, Vec<Generators>>,
}

impl Redundancy {
    /// `None` for an ideal with more than 64 generators. The search takes time in the cube of their number.
    pub(super) fn new(ideal: &Ideal) -> Option<Self> {
        if ideal.exponents().len() > Generators::BITS as usize {
            return None;
        }
        let generators: Vec<Vec<i64>> = ideal.exponents().map(|u| u.iter().map(|&e| e.into()).collect()).collect();
        let up_to = |variable: usize| {
            let mut sets: Vec<_> = generators.iter().zip(0..).map(|(u, place)| (u[variable], 1 << place)).collect();
            sets.sort_unstable();
            (1..sets.len()).for_each(|place| sets[place].1 |= sets[place - 1].1);
            sets
        };
        let up_to = (0..ideal.ring().width()).map(up_to).collect();
        Some(Self { generators, up_to, known: FxHashMap::default() })
    }

    /// Whether the equation of this weight between two generators is new, and from now on known. The syzygies must
    /// come by ascending degree.
    pub(super) fn is_new(&mut self, pair: [usize; 2], weight: Vec<i64>) -> Result<bool> {
        let mut known = self.known.remove(&weight).map_or_else(|| self.known_at_first(&weight), Ok)?;
        let is_new = self.add(pair, &weight, &mut known)?;
        self.known.insert(weight, known);
        Ok(is_new)
    }

    /// Whether the ideal lacks x^a times the monomial with these exponents. It lacks all with a negative exponent.
    fn is_outside(&self, weight: &[i64], exponent: impl Fn(usize) -> i64) -> bool {
        let mut divisors = Generators::MAX;
        self.up_to.iter().zip(weight).enumerate().any(|(variable, (sets, shift))| {
            let most = exponent(variable) + shift;
            divisors &= sets[..sets.partition_point(|set| set.0 <= most)].last().map_or(0, |set| set.1);
            divisors == 0
        })
    }

    /// The pairs whose equation is zero, and what follows from those.
    fn known_at_first(&self, weight: &[i64]) -> Result<Vec<Generators>> {
        let mut known: Vec<Generators> = (0..self.generators.len()).map(|g| 1 << g).collect();
        let mut fresh = Vec::new();
        for (g, u) in self.generators.iter().enumerate() {
            for (h, v) in self.generators[..g].iter().enumerate() {
                let is_no_monomial = (0..weight.len()).any(|i| u[i].max(v[i]) + weight[i] < 0);
                if is_no_monomial || self.is_outside(weight, |i| u[i] + v[i]) {
                    mark([g, h], &mut known, &mut fresh);
                }
            }
        }
        self.close(fresh, weight, &mut known)?;
        Ok(known)
    }

    fn add(&self, pair: [usize; 2], weight: &[i64], known: &mut [Generators]) -> Result<bool> {
        let mut fresh = Vec::new();
        mark(pair, known, &mut fresh);
        let is_new = !fresh.is_empty();
        self.close(fresh, weight, known).map(|()| is_new)
    }

    /// Marks the third side of each triangle that a fresh pair completes.
    fn close(&self, mut fresh: Vec<[usize; 2]>, weight: &[i64], known: &mut [Generators]) -> Result<()> {
        while let Some([g, h]) = fresh.pop() {
            poll()?;
            let mut thirds = known[g] ^ known[h];
            while thirds != 0 {
                let k = thirds.trailing_zeros() as usize;
                let [u, v, w] = [g, h, k].map(|place| &self.generators[place]);
                if self.is_outside(weight, |i| u[i].max(v[i]).max(w[i])) {
                    mark([g, k], known, &mut fresh);
                    mark([h, k], known, &mut fresh);
                }
                thirds &= thirds - 1;
            }
        }
        Ok(())
    }
}

fn mark([g, h]: [usize; 2], known: &mut [Generators], fresh: &mut Vec<[usize; 2]>) {
    if known[g] >> h & 1 == 0 {
        known[g] |= 1 << h;
        known[h] |= 1 << g;
        fresh.push([g, h]);
    }
}
