//! Moore and Nagel's operations on saturated strongly stable ideals.

use std::sync::Arc;

use ssq_core::{Monomial, SaturatedIdeal};

use crate::error::Result;
use crate::eval::parameter::value;
use crate::eval::{Builtin, Call};
use crate::query::{Reads, Shape};
use crate::value::{Names, Value};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "sat2",
        &[value("I")],
        "The double saturation of a strongly stable ideal: its last two variables set to 1.",
        ("sat2((x0, x1^2, x1*x2^3))", "ideal(x0, x1)"),
        |call| Ok(call[0].to_ideal()?.double_saturation()?.into()),
    )
    .reads(Reads::DoubleSaturation)
    .shaped(|arguments| Shape::of_ideal(arguments, Shape::DoubleSaturation)),
    Builtin::new(
        "expandable",
        &[value("I")],
        "The set of generators with no right shift in I: the Borel generators.",
        ("expandable((x0^3, x0^2*x1, x0^2*x2))", "{x0^2*x2}"),
        |call| Value::set(call[0].to_saturated()?.expandable()?.into_iter().map(Value::from)),
    ),
    Builtin::new(
        "contractible",
        &[value("I")],
        "The set of m such that m * x(n-1) is a generator and all left shifts of m are in I.",
        ("contractible((x0^3, x0^2*x1, x0^2*x2))", "{x0^2}"),
        |call| Value::set(call[0].to_saturated()?.contractible()?.into_iter().map(Value::from)),
    ),
    Builtin::new(
        "expand",
        &[value("I"), value("m")],
        "I with the expandable generator m replaced by m * xi for max_index(m) <= i < n.",
        ("expand((x0, x1), x1)", "ideal(x0, x1^2, x1*x2)"),
        |call| operands(call).and_then(|(ideal, m)| Ok(ideal.expand(&m)?.into())),
    ),
    Builtin::new(
        "contract",
        &[value("I"), value("m")],
        "I with the contractible monomial m as a generator: the inverse of expand.",
        ("contract((x0, x1^2, x1*x2), x1)", "ideal(x0, x1)"),
        |call| operands(call).and_then(|(ideal, m)| Ok(ideal.contract(&m)?.into())),
    ),
    Builtin::new(
        "contractions",
        &[value("I")],
        "The monomials whose contractions, in this order, lead from I to sat2(I).",
        ("contractions((x0, x1^2, x1*x2^3))", "[x1*x2^2, x1*x2, x1]"),
        |call| Value::list(call[0].to_saturated()?.contractions()?),
    ),
    Builtin::new(
        "expansions",
        &[value("I")],
        "The path from ideal(1) to I, ring by ring: records of the `ring`, the `monomial` expanded, and the \
         `ideal` that results.",
        ("expansions(lexideal(3z + 1)) |> map(monomial)", "[1, x1, x1^2, x1^3]"),
        |call| {
            let names: Names = ["ring", "monomial", "ideal"].map(Arc::from).into();
            let steps = call[0].to_saturated()?.expansions()?.into_iter();
            let records = steps.map(|step| {
                Value::record(
                    names.clone(),
                    vec![step.ideal.ring().clone().into(), step.monomial.into(), step.ideal.into()],
                )
            });
            Value::list(records.collect::<Result<Vec<_>>>()?)
        },
    ),
    Builtin::new(
        "lex_expand",
        &[value("I"), value("d")],
        "Expands the lex-last generator of degree d in an almost lexsegment ideal.",
        ("lex_expand((x0, x1^2), 1)", "ideal(x0^2, x0*x1, x0*x2, x1^2)"),
        |call| Ok(call[0].to_saturated()?.lex_expand(call[1].to_size()?)?.into()),
    ),
    Builtin::new(
        "lex_contract",
        &[value("I"), value("d")],
        "Contracts the lex-first contractible monomial of degree d in an almost lexsegment ideal.",
        ("lex_contract((x0^2, x0*x1, x0*x2, x1^2), 1)", "ideal(x0, x1^2)"),
        |call| Ok(call[0].to_saturated()?.lex_contract(call[1].to_size()?)?.into()),
    ),
];

fn operands(call: &Call) -> Result<(SaturatedIdeal, Monomial)> {
    let ideal = call[0].to_saturated()?;
    let monomial = call[1].to_monomial(Some(ideal.ring()))?;
    Ok((ideal, monomial))
}
