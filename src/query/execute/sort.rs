//! Stable sorting, of everything or of the first few alone.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::classes::Classes;
use super::visit::append;
use crate::error::Result;
use crate::query::element::{Element, PlannedKey};
use crate::query::plan::{Feed, Pipeline, Way, maps};
use crate::value::{Kind, Value, require_sortable, sort_checked, sorting_order};

/// Elements with their keys. Of those with equal keys, the earlier one stands first.
struct Rows {
    rows: Vec<(Vec<Value>, Value)>,
    /// How many are wanted, from the smallest on.
    most: usize,
    /// The keys of the last one wanted, as of the last sort. An element that is not smaller comes too late.
    threshold: Option<Vec<Value>>,
    keys: Vec<Value>,
}

impl Rows {
    fn is_wanted(&self, keys: &[Value]) -> Result<bool> {
        let Some(threshold) = &self.threshold else { return Ok(self.most > 0) };
        threshold.iter().zip(keys).try_for_each(|(a, b)| require_sortable(a, b))?;
        Ok(sorting_order(keys, threshold).is_lt())
    }

    fn add(&mut self, keys: &[PlannedKey], element: &mut Element) -> Result<()> {
        PlannedKey::fill(keys, element, &mut self.keys)?;
        if self.is_wanted(&self.keys)? {
            self.rows.push((self.keys.clone(), element.take()?));
        }
        self.thin_out()
    }

    fn merge(&mut self, later: Self) -> Result<()> {
        append(&mut self.rows, later.rows)?;
        self.thin_out()
    }

    fn thin_out(&mut self) -> Result<()> {
        if self.rows.len() / 2 > self.most {
            self.sort()?;
            self.threshold = self.rows.last().map(|row| row.0.clone());
        }
        Ok(())
    }

    fn sort(&mut self) -> Result<()> {
        sort_checked(&mut self.rows, |row| &row.0)?;
        self.rows.truncate(self.most);
        Ok(())
    }
}

impl Pipeline {
    pub(super) fn sorted(&self, keys: &[PlannedKey]) -> Result<Value> {
        self.smallest(keys, u64::MAX, &Way::Visit)
    }

    /// The first `most` in ascending order, with about twice that many in memory for each job.
    pub(super) fn smallest(&self, keys: &[PlannedKey], most: u64, way: &Way) -> Result<Value> {
        if let Some(smallest) = self.with_classes(keys, way, &mut |classes| self.smallest_of(classes, keys, most))? {
            return Ok(smallest);
        }
        let most = most.try_into().unwrap_or(usize::MAX);
        let start = || Rows { rows: Vec::new(), most, threshold: None, keys: Vec::new() };
        let mut all = self.reduce(&start, &|rows, element| rows.add(keys, element), &Rows::merge)?;
        all.sort()?;
        Value::list(all.rows.into_iter().map(|row| row.1))
    }

    /// The classes tell the last keys that are needed. The ideals before those are few enough to sort, and the ideals
    /// that have them come in the family's own order.
    fn smallest_of(&self, mut classes: Classes, keys: &[PlannedKey], most: u64) -> Result<Value> {
        sort_checked(&mut classes.classes, |class| &class.keys)?;
        let (mut ties, mut left) = (classes.classes.chunk_by(|a, b| a.keys == b.keys).peekable(), most);
        let mut before = Vec::new();
        while let Some(size) = ties.peek().and_then(|tie| tie.iter().map(|class| &class.count).sum::<BigInt>().to_u64())
            && let Some(tie) = ties.next_if(|_| size < left)
        {
            before.extend(tie);
            left -= size;
        }
        let mapped = |family, limit| Self::new(Feed::Family(family, limit), maps(&self.stages));
        let mut pipelines = Vec::new();
        if !before.is_empty() {
            pipelines.push(Self::of(Feed::Value(mapped(classes.select(before)?, None).sorted(keys)?)));
        }
        if let Some(tie) = ties.next() {
            pipelines.push(mapped(classes.select(tie)?, Some(left)));
        }
        Self::of(Feed::Chain(pipelines)).collect(Kind::List)
    }
}
