//! Counting, and the question whether there is any element.

use num_bigint::BigInt;
use ssq_core::runtime::task;

use super::require_exact;
use crate::error::Result;
use crate::query::element::Element;
use crate::query::plan::{Feed, Pipeline, Way, Window, keep_all};
use crate::value::Flow;

/// A run that is only measured is this long at most, so that progress shows.
const LONGEST_RUN: u64 = 1 << 40;

impl Pipeline {
    pub(super) fn count(&self, way: &Way) -> Result<BigInt> {
        if matches!(way, Way::Length) && keep_all(&self.stages) {
            return self.feed.count();
        }
        self.count_by_class(way)?.map_or_else(|| self.count_by_visiting(), Ok)
    }

    fn count_by_class(&self, way: &Way) -> Result<Option<BigInt>> {
        Ok(self.classes(&[], way)?.map(|classes| classes.into_iter().map(|class| class.count).sum()))
    }

    fn count_by_visiting(&self) -> Result<BigInt> {
        let add = |count: &mut u64, more: u64| {
            *count += more;
            Ok(())
        };
        Ok(self.reduce(&|| 0, &|count, _| add(count, 1), &add)?.into())
    }

    /// The number of elements whose positions lie in a window.
    pub(in crate::query) fn count_in(self, Window { start, end }: Window, way: &Way) -> Result<BigInt> {
        let before_end = match end {
            None => self.count(way)?,
            Some(end) if let Some(count) = self.count_by_class(way)? => count.min(end.into()),
            Some(end) if keep_all(&self.stages) => Self::of(self.feed).take(end).count()?,
            Some(end) => self.take(end).count()?,
        };
        require_exact(end.unwrap_or(start), &before_end)?;
        Ok((before_end - start).max(BigInt::ZERO))
    }

    /// Whether there is any element. It stops at the first.
    pub(in crate::query) fn exists(&self) -> Result<bool> {
        let mut found = false;
        let note = |any: &mut bool, _: &mut Element| {
            *any = true;
            Ok(())
        };
        self.run(&|| false, &note, &mut |any| {
            found = any;
            Ok(if any { Flow::Break(()) } else { Flow::Continue(()) })
        })?;
        Ok(found)
    }
}

impl Feed {
    pub(super) fn count(&self) -> Result<BigInt> {
        match self {
            Self::Family(family, None) => Ok(family.count()?),
            Self::Family(family, Some(limit)) => {
                // A scan hands out runs whose lengths it knows, so no ideal is met.
                let (mut scan, mut count, progress) = (family.scan(), 0, task("ideals"));
                while let Some(run) = scan.next_run(LONGEST_RUN.min(limit - count))? {
                    count += run.len();
                    progress.advance(run.len());
                }
                require_exact(*limit, &count.into()).map(|()| count.into())
            }
            Self::Value(value) => value.count(),
            Self::Chain(pipelines) => pipelines.iter().map(|pipeline| pipeline.count(&Way::Length)).sum(),
            Self::Range(inner, range) if range.end == u64::MAX => {
                inner.clone().count_in(Window { start: range.start, end: None }, &Way::Length)
            }
            Self::Range(..) => Pipeline::of(self.clone()).count_by_visiting(),
        }
    }
}
