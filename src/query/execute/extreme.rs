//! `max` and `min`: the largest or smallest value, componentwise for vectors.

use ssq_core::Direction;

use super::reduce::absorb;
use crate::error::{Error, Result, fail};
use crate::query::element::PlannedKey;
use crate::query::plan::{Pipeline, Way};
use crate::value::{Kind, Value, at_most, facing};

impl Pipeline {
    pub(in crate::query) fn extreme(&self, key: &PlannedKey, direction: Direction, way: &Way) -> Result<Value> {
        self.extreme_if_any(key, direction, way)?
            .map_or_else(|| fail("there are no elements, and so no extreme value"), Ok)
    }

    pub(super) fn extreme_if_any(&self, key: &PlannedKey, direction: Direction, way: &Way) -> Result<Option<Value>> {
        let classes = self.classes(std::slice::from_ref(key), way)?;
        let pick = |a, b| extreme(a, b, direction);
        let Some(classes) = classes else { return self.combined(key, &pick) };
        let mut found = None;
        classes
            .into_iter()
            .flat_map(|class| class.keys)
            .try_for_each(|value| absorb(&mut found, Some(value), &pick))?;
        Ok(found)
    }
}

fn extreme(a: Value, b: Value, direction: Direction) -> Result<Value> {
    if (a.kind(), b.kind()) == (Some(Kind::List), Some(Kind::List)) {
        let pairs =
            facing(&a, &b)?.ok_or_else(|| Error::new("cannot compare lists of different lengths componentwise"))?;
        let entries = pairs.into_iter().map(|(a, b)| extreme(a, b, direction)).collect::<Result<Vec<_>>>()?;
        let is_betti = [a, b].iter().any(|vector| matches!(vector, Value::Betti(_)));
        return if is_betti { Ok(Value::betti(entries)) } else { Value::list(entries) };
    }
    if matches!(a, Value::Ideal(_)) || a.kind() == Some(Kind::Set) {
        let error = Error::new("ideals and sets need not have a largest or a smallest");
        return Err(error.with_help("give a key, as in max(S, reg), or use maximize"));
    }
    let keeps_first = if direction == Direction::Up { at_most(&b, &a)? } else { at_most(&a, &b)? };
    Ok(if keeps_first { a } else { b })
}
