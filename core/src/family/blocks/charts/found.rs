//! Reads the ideal that a search by charts has just found.

use super::ChartWalk;
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::define::base::Base;
use crate::family::read::member::{Member, Removal, Scratch};
use crate::ideal::Ideal;
use crate::number::Int;

impl ChartWalk {
    /// The ideal, in the search ring. If it has points, it must have been reached by a jump or read as a member.
    pub(crate) fn base(&mut self) -> Base {
        self.ideal.write(&self.factor, &mut self.sorted, &mut self.flat);
        if self.setting.hidden() > 0 {
            self.flat = self.flat.chunks_exact(self.factor.len()).flat_map(|u| self.setting.lifted(u)).collect();
        }
        Base::new(Ideal::from_listed(&self.setting.search_ring, self.flat.as_slice().into()), &self.setting)
    }

    /// How many of its monomials must be removed to leave an ideal with the wanted series.
    pub(crate) fn missing_monomials(&mut self) -> Int {
        self.deficit.missing_monomials()
    }

    #[inline]
    pub(crate) fn member<'a>(&'a mut self, scratch: &'a mut Scratch) -> Result<Member<'a>> {
        if let Some(position) = self.postponed.take() {
            self.remove(position)?;
        }
        let (top, generators) = (self.ideal.top_degree() + self.factor_degree, self.ideal.generators().len());
        Ok(Member::new(top, generators as u64, false, self, scratch))
    }
}

/// To its readers, each ideal is the base of a block in which nothing is removed.
impl Removal for ChartWalk {
    fn knows_regularity(&self) -> bool {
        false
    }

    fn tops(&mut self) -> (&Columns, &[u32]) {
        let columns = self.found.take().unwrap_or_else(|| Columns::none(self.base()));
        (self.found.insert(columns), &[])
    }
}
