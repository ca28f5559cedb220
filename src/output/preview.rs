//! The start of a long list or set, which the prompt and a notebook show in place of all of it.

use std::time::Duration;

use ssq_core::runtime::{reserve_in, within};

use super::outline::abridged_row;
use super::rows::is_row;
use crate::error::Result;
use crate::value::{Flow, Value};

/// How long the total of a result that is cut short may take to count.
const COUNTING: Duration = Duration::from_millis(350);

/// The elements to show. In those that are rows, polynomials in parameters are cut short.
pub(crate) struct Preview {
    pub(crate) first: Vec<Value>,
    /// Whether more elements follow.
    pub(crate) is_cut: bool,
}

impl Preview {
    /// Keeps `rows` elements of a value that has more than twice as many, and otherwise all.
    pub(crate) fn of(value: &Value, rows: usize) -> Result<Self> {
        let (mut first, mut most) = (Vec::new(), rows);
        value.for_each(|item| {
            if first.is_empty() && !is_row(&item) && !item.holds_parametric() {
                // Small things share a line, so more of them fit.
                most = most.saturating_mul(10);
            }
            reserve_in(&mut first, 1)?;
            first.push(if item.holds_parametric() { abridged_row(item)? } else { item });
            Ok(if first.len() > most.saturating_mul(2) { Flow::Break(()) } else { Flow::Continue(()) })
        })?;
        let is_cut = first.len() > most.saturating_mul(2);
        if is_cut {
            first.truncate(most);
        }
        Ok(Self { first, is_cut })
    }

    /// "the first 10 of 44", or "the first 10 of more" if `value` is slow to count. `None` if nothing is left out.
    pub(crate) fn note(&self, value: &Value) -> Option<String> {
        self.is_cut.then(|| {
            let total =
                within(COUNTING, || value.count()).map_or_else(|_| "more".to_owned(), |count| count.to_string());
            format!("the first {} of {total}", self.first.len())
        })
    }
}
