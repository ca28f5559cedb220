//! `maximize` and `minimize`: the elements whose key no other beats.

use std::sync::Arc;

use ssq_core::{Direction, Family};

use super::key::{Compiled, Key};
use super::plan::{Feed, Plan};
use super::run::append;
use crate::error::Result;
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

impl Plan {
    pub(super) fn best(&self, key: &Arc<dyn Key>, direction: Direction) -> Result<Self> {
        let key = self.compile(key);
        if let Some(family) = self.or_visit(self.best_without_visiting(&key, direction))? {
            return Ok(self.narrowed_to(family));
        }
        let front = self.reduce(
            || Front::new(direction),
            |front, element| {
                let position = front.seen;
                front.seen += 1;
                front
                    .place(key.value(element)?.forced()?)?
                    .map_or(Ok(()), |place| element.take().map(|value| place.push((position, value))))
            },
            |all, part| {
                let passed = all.seen;
                all.seen += part.seen;
                part.entries.into_iter().try_for_each(|(key, mut elements)| {
                    elements.iter_mut().for_each(|element| element.0 += passed);
                    all.place(key)?.map_or(Ok(()), |place| append(place, elements))
                })
            },
        )?;
        let mut elements: Vec<(u64, Value)> = front.entries.into_iter().flat_map(|entry| entry.1).collect();
        elements.sort_by_key(|element| element.0);
        Ok(Self::new(Feed::Value(Value::list(elements.into_iter().map(|element| element.1))?)))
    }

    fn best_without_visiting(&self, key: &Compiled, direction: Direction) -> Result<Option<Family>> {
        if let Some((family, measures)) = self.plain_measures(key) {
            return Ok(Some(family.best(&measures, direction)?));
        }
        let Some(classes) = self.classes(std::slice::from_ref(key))? else { return Ok(None) };
        let mut front = Front::new(direction);
        for class in &classes.classes {
            front.place(class.keys[0].clone())?.into_iter().for_each(|place| place.push(class));
        }
        classes.select(front.entries.into_iter().flat_map(|entry| entry.1)).map(Some)
    }
}
