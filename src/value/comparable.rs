//! Which values may be compared. Values of unrelated types or of different rings are an error, never `false`.

use ssq_core::Ring;
use ssq_core::runtime::poll;

use super::letter::common_letter;
use super::types::Value;
use crate::error::{Error, Result, fail};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// An operator asks, and its answer will be taken for a fact.
    Answer,
    /// The values are only being arranged, as the generators 0 and x are in braces.
    Sorting,
}

/// Fails unless `==` applies. In lists and sets it looks at the elements that face each other.
pub(crate) fn require_comparable(a: &Value, b: &Value) -> Result<()> {
    check(a, b, Purpose::Answer)
}

/// Fails unless both may stand in one set, or among the keys of one sort.
pub(crate) fn require_sortable(a: &Value, b: &Value) -> Result<()> {
    check(a, b, Purpose::Sorting)
}

fn same_ring(a: &Ring, b: &Ring) -> Result<()> {
    if a == b { Ok(()) } else { fail(format!("cannot compare across different rings: {a} and {b}")) }
}

fn check(a: &Value, b: &Value, purpose: Purpose) -> Result<()> {
    match (a, b) {
        (Value::Integer(_), Value::Integer(_)) => Ok(()),
        (Value::Function(_), _) | (_, Value::Function(_)) => fail("a function cannot be compared or put in a set"),
        (Value::Ideal(a), Value::Ideal(b)) => same_ring(a.ring(), b.ring()),
        (Value::Parametric(p), Value::Parametric(q)) => same_ring(p.ring(), q.ring()),
        (Value::Parametric(p), other) | (other, Value::Parametric(p)) => match other {
            _ if purpose == Purpose::Sorting => Err(unrelated(a, b)),
            _ if other.number().is_some() => Ok(()),
            Value::Monomial(u) => same_ring(p.ring(), u.ring()),
            _ => Err(unrelated(a, b)),
        },
        (Value::Monomial(u), Value::Monomial(v)) if u.degree() == 0 || v.degree() == 0 => Ok(()),
        (Value::Monomial(u), Value::Monomial(v)) => same_ring(u.ring(), v.ring()),
        (Value::Monomial(u), number @ (Value::Integer(_) | Value::Rational(_)))
        | (number @ (Value::Integer(_) | Value::Rational(_)), Value::Monomial(u))
            if u.degree() > 0 && purpose == Purpose::Answer && *number != Value::Integer(1) =>
        {
            Err(unrelated(a, b)
                .with_help(format!("the variables of {} replace any names of yours that they coincide with", u.ring())))
        }
        (Value::Monomial(_), other) | (other, Value::Monomial(_)) if other.number().is_some() => Ok(()),
        // In a ring with both z and t, the polynomials sort beside the powers of z.
        (power @ Value::Monomial(_), Value::Polynomial(_) | Value::Series(_))
        | (Value::Polynomial(_) | Value::Series(_), power @ Value::Monomial(_))
            if purpose == Purpose::Sorting && power.letter() == Some('t') =>
        {
            Err(unrelated(a, b).with_help("this ring has both z and t; for the polynomial t^k, write t^k + 0"))
        }
        (Value::Record(a), Value::Record(b)) => {
            let (left, right) = (a.by_name(), b.by_name());
            if !left.iter().map(|field| field.0).eq(right.iter().map(|field| field.0)) {
                let (left, right) = (a.names.join(", "), b.names.join(", "));
                return fail(format!("cannot compare records with different fields: {left} and {right}"));
            }
            left.iter().zip(right).try_for_each(|(a, b)| check(a.1, b.1, purpose))
        }
        (Value::Boolean(_), Value::Boolean(_)) | (Value::Text(_), Value::Text(_)) => Ok(()),
        (Value::Ring(_), Value::Ring(_)) | (Value::Nothing, Value::Nothing) => Ok(()),
        _ if a.kind().is_some() && a.kind() == b.kind() => {
            let (left, right) = (a.items().unwrap_or_default(), b.items().unwrap_or_default());
            poll()?;
            left.iter().zip(right).try_for_each(|(a, b)| check(a, b, purpose))
        }
        _ if a.is_univariate() && b.is_univariate() => common_letter(a, b).map(drop),
        _ if a.kind().is_some() && b.kind().is_some() => {
            Err(unrelated(a, b).with_help("convert one of them with list(...) or set(...)"))
        }
        (Value::Ideal(_), Value::Monomial(u)) | (Value::Monomial(u), Value::Ideal(_)) => {
            Err(unrelated(a, b).with_help(format!("write ideal({u})")))
        }
        _ => Err(unrelated(a, b)),
    }
}

fn unrelated(a: &Value, b: &Value) -> Error {
    Error::new(format!("cannot compare {} with {}", a.described(), b.described()))
}
