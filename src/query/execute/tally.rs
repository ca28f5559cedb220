//! `tally` and `group`: the elements, gathered by the values of their keys.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use ssq_core::runtime::{poll, reserve_in};

use super::visit::append;
use crate::error::{Error, Result};
use crate::query::element::{Element, PlannedKey};
use crate::query::plan::{Pipeline, Way};
use crate::value::{Value, require_sortable, sort_checked};

/// Rows of keys, sorted, each with what was gathered for it.
pub(in crate::query) type Groups<T> = Vec<(Vec<Value>, T)>;

/// The elements that have one row of keys: their number, and for `group` they themselves.
#[derive(Default)]
struct Gathered {
    count: u64,
    members: Vec<Value>,
}

#[derive(Default)]
struct Gathering {
    by_value: BTreeMap<Vec<Value>, Gathered>,
    /// Where keys have a signature, elements are counted under that, which is far quicker to look up.
    by_signature: FxHashMap<Box<[i64]>, (Vec<Value>, u64)>,
    values: Vec<Value>,
    signature: Vec<i64>,
}

impl Gathering {
    fn count(&mut self, keys: &[PlannedKey], element: &mut Element) -> Result<()> {
        if PlannedKey::sign(keys, element, &mut self.signature).is_none() {
            return self.place(keys, element).map(|gathered| gathered.count += 1);
        }
        if let Some((_, count)) = self.by_signature.get_mut(&self.signature[..]) {
            *count += 1;
            return Ok(());
        }
        let mut values = Vec::with_capacity(keys.len());
        PlannedKey::fill(keys, element, &mut values)?;
        self.by_signature.insert(self.signature[..].into(), (values, 1));
        Ok(())
    }

    fn place(&mut self, keys: &[PlannedKey], element: &mut Element) -> Result<&mut Gathered> {
        PlannedKey::fill(keys, element, &mut self.values)?;
        place(&mut self.by_value, &self.values)
    }

    fn merge(&mut self, later: Self) -> Result<()> {
        poll()?;
        for (values, more) in later.by_value {
            let gathered = place(&mut self.by_value, &values)?;
            gathered.count += more.count;
            append(&mut gathered.members, more.members)?;
        }
        for (signature, (values, count)) in later.by_signature {
            self.by_signature.entry(signature).or_insert((values, 0)).1 += count;
        }
        Ok(())
    }
}

fn place<'a>(groups: &'a mut BTreeMap<Vec<Value>, Gathered>, values: &[Value]) -> Result<&'a mut Gathered> {
    match groups.get_key_value(values) {
        // Values can take one place in the order and still not be comparable, as polynomials in z and in t do.
        Some((known, _)) => known.iter().zip(values).try_for_each(|(a, b)| require_sortable(a, b))?,
        None => drop(groups.insert(values.to_vec(), Gathered::default())),
    }
    groups.get_mut(values).ok_or_else(|| Error::new("internal error: a group was lost"))
}

impl Pipeline {
    pub(in crate::query) fn tally(&self, keys: &[PlannedKey], way: &Way) -> Result<Groups<BigInt>> {
        let mut rows: Groups<BigInt> = Vec::new();
        if let Some(classes) = self.classes(keys, way)? {
            rows.extend(classes.into_iter().map(|class| (class.keys, class.count)));
        } else {
            let all = self.reduce(&Gathering::default, &|all, element| all.count(keys, element), &Gathering::merge)?;
            reserve_in(&mut rows, all.by_value.len() + all.by_signature.len())?;
            rows.extend(all.by_value.into_iter().map(|(values, gathered)| (values, gathered.count.into())));
            rows.extend(all.by_signature.into_values().map(|(values, count)| (values, count.into())));
        }
        sort_checked(&mut rows, |row| &row.0)?;
        rows.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1 += &later.1;
            }
            is_same
        });
        Ok(rows)
    }

    pub(in crate::query) fn group(&self, keys: &[PlannedKey]) -> Result<Groups<Vec<Value>>> {
        let add = |all: &mut Gathering, element: &mut Element| {
            let members = &mut all.place(keys, element)?.members;
            element.take().map(|value| members.push(value))
        };
        let all = self.reduce(&Gathering::default, &add, &Gathering::merge)?;
        let mut rows: Groups<_> =
            all.by_value.into_iter().map(|(values, gathered)| (values, gathered.members)).collect();
        sort_checked(&mut rows, |row| &row.0)?;
        Ok(rows)
    }
}
