//! The rings of parameters that the scripts for Macaulay2 and Singular define.

use ssq_core::Ring;
use ssq_core::equations::{Parametric, parameter_stem};

use super::symbols::export_alike;
use crate::value::{Scheme, Value};

/// The parameters of a stratum or a chart, and the ring that its ideal lies in.
#[derive(Clone)]
pub(super) struct Parameters {
    pub(super) ring: Ring,
    pub(super) count: usize,
}

impl Parameters {
    pub(super) fn of_scheme(scheme: &Scheme) -> Self {
        Self { ring: scheme.ring.clone(), count: scheme.weights.len() }
    }

    /// Those that all the polynomials in a value share, if it holds some, and no whole stratum or chart.
    pub(super) fn shared_in(value: &Value) -> Option<Self> {
        let mut found = None;
        Self::all_share(value, &mut found).then_some(found).flatten()
    }

    fn all_share(value: &Value, found: &mut Option<Self>) -> bool {
        match value {
            _ if !value.holds_parametric() => true,
            Value::Parametric(p) => {
                found.get_or_insert_with(|| Self { ring: p.ring().clone(), count: p.parameter_count() }).hold(p)
            }
            Value::Record(record) => {
                Scheme::of(value).is_none() && record.values.iter().all(|field| Self::all_share(field, found))
            }
            _ => value.items().is_some_and(|items| items.iter().all(|item| Self::all_share(item, found))),
        }
    }

    pub(super) fn hold(&self, p: &Parametric) -> bool {
        self.count == p.parameter_count() && export_alike(&self.ring, p.ring())
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.count == other.count && export_alike(&self.ring, &other.ring)
    }

    pub(super) fn stem(&self) -> String {
        parameter_stem(&self.ring)
    }
}
