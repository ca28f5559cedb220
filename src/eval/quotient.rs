//! `R/I` as the first argument of a function that reads the quotient ring.

use ssq_core::Ring;

use super::builtin::Builtin;
use super::literal::{arguments, helper};
use super::names::Resolver;
use super::tree::{Expr, Node};
use crate::error::{Result, fail};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary};

/// The functions whose value for an ideal I is an invariant of R/I.
const READ_THE_QUOTIENT: [&str; 18] = [
    "hilbert_function",
    "hilbert_polynomial",
    "hilbert_series",
    "hilbert_numerator",
    "hilbert_difference",
    "h_vector",
    "dim",
    "codim",
    "degree",
    "genus",
    "depth",
    "pdim",
    "is_cm",
    "is_artinian",
    "socle",
    "standard_monomials",
    "associated_primes",
    "minimal_primes",
];

/// I for `R/I`, and the plain quotient for anything else.
static QUOTIENT: Builtin = helper("R/I", |call| match arguments(call) {
    [Value::Ring(ring), divisor] => {
        let ideal = match divisor.number() {
            Some(_) => Value::ideal(std::slice::from_ref(divisor), Some(ring))?.to_ideal()?.into_owned(),
            None => divisor.to_ideal()?.into_owned(),
        };
        require_in(ideal.ring(), ring)?;
        Ok(ideal.into())
    }
    others => binary(Operator::Divide, others[0].clone(), &others[1]),
});

/// Fails unless the rings have the same variables and characteristic.
pub(crate) fn require_in(own: &Ring, wanted: &Ring) -> Result<()> {
    if own != wanted || own.characteristic() != wanted.characteristic() {
        return fail(format!("this belongs to the ring {own}, and not to {wanted}"));
    }
    Ok(())
}

fn may_be_ring(expr: &Expr) -> bool {
    match &expr.node {
        Node::Constant(value) => matches!(value, Value::Ring(_)),
        Node::Binary(..) | Node::Minus(_) => false,
        _ => true,
    }
}

impl Resolver<'_> {
    /// Lets `R/I` stand for I as the first argument of a function that reads the quotient.
    pub(super) fn admit_quotient(&mut self, function: &str, first: Option<&mut Expr>) -> Result<()> {
        let is_library = READ_THE_QUOTIENT.contains(&function) && self.scope.get(function).is_none();
        let Some(first) = first.filter(|_| is_library) else { return Ok(()) };
        match std::mem::take(&mut first.node) {
            Node::Binary(Operator::Divide, parts) if may_be_ring(&parts[0]) => {
                *first = self.helper(&QUOTIENT, Vec::from(*parts), &first.span)?
            }
            other => first.node = other,
        }
        Ok(())
    }
}
