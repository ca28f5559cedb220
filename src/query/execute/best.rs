//! `maximize` and `minimize`: the elements whose key no other beats.

use ssq_core::methods::Goal;
use ssq_core::{Condition, Direction, Family, Interval};

use super::classes::unless_undefined;
use super::visit::append;
use crate::error::{Error, Result};
use crate::query::element::{Element, PlannedKey};
use crate::query::plan::{Access, Feed, Pipeline, Way};
use crate::value::{Value, at_most};

/// The unbeaten keys so far, each with what has it.
struct Front<T> {
    direction: Direction,
    entries: Vec<(Value, Vec<T>)>,
    seen: u64,
}

impl<T> Front<T> {
    fn new(direction: Direction) -> Self {
        Self { direction, entries: Vec::new(), seen: 0 }
    }

    /// The place for what has this key, unless the key is beaten.
    fn place(&mut self, key: Value) -> Result<Option<&mut Vec<T>>> {
        let mut i = 0;
        while let Some((other, _)) = self.entries.get(i) {
            let (worse, better) = if self.direction == Direction::Up { (&key, other) } else { (other, &key) };
            match (at_most(worse, better)?, at_most(better, worse)?) {
                (true, true) => return Ok(Some(&mut self.entries[i].1)),
                (true, false) => return Ok(None),
                (false, true) => drop(self.entries.remove(i)),
                (false, false) => i += 1,
            }
        }
        self.entries.push((key, Vec::new()));
        Ok(self.entries.last_mut().map(|entry| &mut entry.1))
    }
}

impl Pipeline {
    /// Unless it `leaves` values, the result holds the ideals as they were before any `map` or `select`.
    pub(super) fn best(&self, key: &PlannedKey, direction: Direction, way: &Way, leaves: Access) -> Result<Feed> {
        if let Some(family) = self.whole_family().filter(|_| leaves == Access::Search) {
            return match self.extreme_if_any(key, direction, way)? {
                Some(Value::Integer(end)) => Ok(Feed::Family(with_regularity(family, end)?, None)),
                _ => Feed::empty(),
            };
        }
        if let Some(best) = self.best_by_class(key, direction, way)? {
            return Ok(Feed::Family(best, None));
        }
        let add = |front: &mut Front<(u64, Value)>, element: &mut Element| {
            let position = front.seen;
            front.seen += 1;
            if let Some(place) = front.place(key.value(element)?.forced()?)? {
                place.push((position, if leaves == Access::Values { element.take()? } else { element.original()? }));
            }
            Ok(())
        };
        let front = self.reduce(&|| Front::new(direction), &add, &Front::merge)?;
        let mut elements: Vec<(u64, Value)> = front.entries.into_iter().flat_map(|entry| entry.1).collect();
        elements.sort_by_key(|element| element.0);
        Ok(Feed::Value(Value::list(elements.into_iter().map(|element| element.1))?))
    }

    fn best_by_class(&self, key: &PlannedKey, direction: Direction, way: &Way) -> Result<Option<Family>> {
        if matches!(way, Way::Strategy(strategy) if strategy.question.goal == Goal::Best(direction)) {
            return self.without_visit(way, &mut |family, question, _| {
                unless_undefined(family.best_by(&question.measures, direction))
            });
        }
        self.with_classes(std::slice::from_ref(key), way, &mut |classes| {
            let mut front = Front::new(direction);
            for class in &classes.classes {
                front.place(class.keys[0].clone())?.into_iter().for_each(|place| place.push(class));
            }
            classes.select(front.entries.into_iter().flat_map(|entry| entry.1))
        })
    }
}

fn with_regularity(family: &Family, regularity: i64) -> Result<Family> {
    let bounded = family.restricted(Condition::Regularity(Interval { low: Some(regularity), high: Some(regularity) }));
    bounded.ok_or_else(|| Error::new("internal error: the search cannot bound the regularity"))
}

impl Front<(u64, Value)> {
    /// Takes in the front of the elements that come after those seen so far.
    fn merge(&mut self, later: Self) -> Result<()> {
        let passed = self.seen;
        self.seen += later.seen;
        for (key, mut elements) in later.entries {
            elements.iter_mut().for_each(|element| element.0 += passed);
            self.place(key)?.map_or(Ok(()), |place| append(place, elements))?;
        }
        Ok(())
    }
}
