//! The standard monomials of an ideal: those outside it.
//!
//! The exponents are chosen one variable after another, from the largest down, which gives descending lex order.

use super::generators::Ideal;
use crate::error::{Result, domain};
use crate::exponents::{checked, max_index};
use crate::monomial::Monomial;
use crate::runtime::{Task, deeper, poll, reserve, reserve_in, task};

impl Ideal {
    /// The monomials outside the ideal, in the order of generators: those of one degree, or all of them if the ideal
    /// is Artinian.
    pub fn standard_monomials(&self, degree: Option<u64>) -> Result<Vec<Monomial>> {
        if self.is_unit() {
            return Ok(Vec::new());
        }
        let width = self.ring().width();
        let mut highest = vec![u64::MAX; width];
        for u in self.exponents().filter(|u| u[..max_index(u)].iter().all(|&e| e == 0)) {
            highest[max_index(u)] = u64::from(u[max_index(u)]) - 1;
        }
        if let (None, Some(free)) = (degree, highest.iter().position(|&e| e == u64::MAX)) {
            let name = &self.ring().variables()[free];
            return domain(format!("not Artinian: every power of {name} is a standard monomial, so give a degree"));
        }
        let mut room_after = vec![0u64; width];
        for variable in (1..width).rev() {
            room_after[variable - 1] = room_after[variable].saturating_add(highest[variable]);
        }
        let progress = task("monomials");
        let mut search = Search { ideal: self, room_after, u: vec![0; width], found: Vec::new(), progress };
        let generators: Vec<_> = self.exponents().map(|g| (g, max_index(g))).collect();
        search.choose(0, &generators, degree)?;
        let mut found = search.found;
        if degree.is_none() {
            reserve(size_of_val(&found[..]))?;
            found.sort_by_cached_key(Monomial::degree);
        }
        Ok(found)
    }
}

struct Search<'a> {
    ideal: &'a Ideal,
    /// A bound on the degree that a standard monomial has in the variables after each one.
    room_after: Vec<u64>,
    u: Vec<u32>,
    found: Vec<Monomial>,
    progress: Task,
}

impl Search<'_> {
    /// Chooses the exponents from `variable` on, which must add up to `rest` if that is given. The `threats` are the
    /// generators that the exponents before it do not rule out as divisors, each with its last variable.
    fn choose(&mut self, variable: usize, threats: &[(&[u32], usize)], rest: Option<u64>) -> Result<()> {
        poll()?;
        if variable == self.u.len() || rest == Some(0) {
            reserve_in(&mut self.found, 1)?;
            self.found.push(Monomial::of(self.ideal.ring(), &self.u));
            self.progress.advance(1);
            return Ok(());
        }
        let ending_here = threats.iter().filter(|(_, last)| *last == variable);
        let allowed = ending_here.map(|(g, _)| u64::from(g[variable]) - 1).min().unwrap_or(u64::MAX);
        let least = rest.map_or(0, |rest| rest.saturating_sub(self.room_after[variable]));
        let mut remaining: Vec<_> = threats.iter().copied().filter(|(_, last)| *last > variable).collect();
        for e in (least..=allowed.min(rest.unwrap_or(u64::MAX))).rev() {
            self.u[variable] = checked(e)?;
            remaining.retain(|(g, _)| u64::from(g[variable]) <= e);
            deeper(|| self.choose(variable + 1, &remaining, rest.map(|rest| rest - e)))?;
        }
        self.u[variable] = 0;
        Ok(())
    }
}
