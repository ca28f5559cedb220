//! Sums and products, and what they share with maxima: values that are combined two at a time.

use crate::error::{Error, Result};
use crate::query::element::PlannedKey;
use crate::query::plan::{Pipeline, Way};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary};

pub(super) type Combine<'a> = &'a (dyn Fn(Value, Value) -> Result<Value> + Sync);

impl Pipeline {
    pub(in crate::query) fn sum(&self, key: &PlannedKey, way: &Way) -> Result<Value> {
        let is_summand = |value: &Value| !matches!(value, Value::Text(_) | Value::Boolean(_));
        let plus = |a: Value, b: Value| {
            if is_summand(&a) && is_summand(&b) { binary(Operator::Add, a, &b) } else { Err(not_a_summand()) }
        };
        let scales = |value: &Value| value.number().is_some() || matches!(value, Value::Betti(_));
        let classes = self.classes(std::slice::from_ref(key), way)?;
        let mut sum = None;
        match classes.filter(|classes| classes.iter().all(|class| scales(&class.keys[0]))) {
            Some(classes) => {
                for class in classes {
                    absorb(&mut sum, Some(binary(Operator::Multiply, class.count.into(), &class.keys[0])?), &plus)?;
                }
            }
            None => sum = self.combined(key, &plus)?,
        }
        Some(sum.unwrap_or(Value::Integer(0))).filter(is_summand).ok_or_else(not_a_summand)
    }

    pub(in crate::query) fn product(&self, key: &PlannedKey) -> Result<Value> {
        let product = self.combined(key, &|a, b| binary(Operator::Multiply, a, &b))?;
        // Multiplying by 1 refuses a lone element that is no factor.
        product.map_or(Ok(Value::Integer(1)), |product| match product {
            Value::Ideal(_) => Ok(product),
            _ => binary(Operator::Multiply, product, &Value::Integer(1)),
        })
    }

    /// The values of the key, combined from the left. `None` if there are no elements.
    pub(super) fn combined(&self, key: &PlannedKey, combine: Combine) -> Result<Option<Value>> {
        self.reduce(&|| None, &|all, element| absorb(all, Some(key.value(element)?), combine), &|all, part| {
            absorb(all, part, combine)
        })
    }
}

fn not_a_summand() -> Error {
    Error::new("cannot add up strings or booleans")
        .with_help("to count the elements that pass a test, use count(filter(...))")
}

pub(super) fn absorb(all: &mut Option<Value>, next: Option<Value>, combine: Combine) -> Result<()> {
    *all = match (all.take(), next) {
        (Some(a), Some(b)) => Some(combine(a, b)?),
        (a, b) => a.or(b),
    };
    Ok(())
}
