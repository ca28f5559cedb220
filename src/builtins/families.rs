//! The functions that make families of ideals.
//!
//! Each gives a lazy query, with the text of a call that defines its family completely. That text goes into the digest
//! of a shard, so two families may share it only if they are equal, and it must not change between releases.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use ssq_core::{Condition, Family, Polynomial, Series, Stability};

use crate::error::{Error, Result};
use crate::eval::parameter::{Parameter, RING, named, value};
use crate::eval::{Builtin, Call};
use crate::query::Query;
use crate::value::Value;

const KIND: Parameter = named("kind", "\"strongly stable\"");

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "enumerate",
        &[value("p"), RING, KIND, named("saturated", "true")],
        "The lazy set of saturated strongly stable ideals I such that R/I has the Hilbert polynomial p. Given a \
         series, those with that Hilbert series; with `saturated = false`, also those that are not saturated. The \
         kind may also be \"stable\", \"quasi-stable\", \"borel-fixed\" in the characteristic of R, or \
         \"monomial\" for all monomial ideals.",
        ("enumerate(3z + 1)", "{ideal(x0^2, x0*x1, x1^2), ideal(x0^2, x0*x1, x0*x2, x1^3), ideal(x0, x1^4, x1^3*x2)}"),
        enumerate,
    ),
    Builtin::new(
        "almost_lex",
        &[value("p"), RING],
        "The lazy set of almost lexsegment ideals with Hilbert polynomial p: one for each Hilbert function.",
        ("count(almost_lex(31))", "2649"),
        almost_lex,
    ),
    Builtin::new(
        "artinian",
        &[value("d"), RING, KIND],
        "The lazy set of strongly stable ideals of colength d. Given a list, those whose Hilbert function has these \
         values and then 0. The kinds are those of `enumerate`.",
        ("count(artinian(10, QQ[x,y,z], kind = \"monomial\"))", "500"),
        artinian,
    ),
    Builtin::new(
        "up_to_reg",
        &[value("r"), RING],
        "The lazy set of nonzero saturated strongly stable ideals of regularity at most r, whatever their Hilbert \
         polynomial. The unit ideal is one of them.",
        ("count(up_to_reg(3))", "65"),
        up_to_reg,
    ),
];

/// The kinds by name. The first is the default.
const KINDS: [(&str, Stability); 5] = [
    ("strongly stable", Stability::StronglyStable),
    ("stable", Stability::Stable),
    ("quasi-stable", Stability::QuasiStable),
    ("borel-fixed", Stability::BorelFixed),
    ("monomial", Stability::Monomial),
];

/// The kind that a call asks for, and the text that names it in the call's definition.
fn kind(call: &Call) -> Result<(Stability, String)> {
    let name = call.option("kind").map_or(Ok(KINDS[0].0), Value::to_text)?;
    match KINDS.iter().find(|(known, _)| *known == name) {
        Some((_, Stability::StronglyStable)) => Ok((Stability::StronglyStable, String::new())),
        Some((_, kind)) => Ok((*kind, format!(", kind = {name:?}"))),
        None => {
            let names: Vec<String> = KINDS.iter().map(|(name, _)| format!("{name:?}")).collect();
            Err(Error::new(format!("{name:?} is no kind of ideal: the kinds are {}", names.join(", "))))
        }
    }
}

fn enumerate(call: &mut Call) -> Result<Value> {
    let (kind, options) = kind(call)?;
    let is_saturated = call.option("saturated").map_or(Ok(true), Value::to_boolean)?;
    let Value::Series(series) = call[0].clone() else {
        let (p, ring) = (call[0].to_hilbert_polynomial()?, call.ring(1)?);
        if !is_saturated {
            let message = "infinitely many ideals that are not saturated share a Hilbert polynomial";
            return Err(Error::new(message).with_help("give a Hilbert series, or use `artinian` for a finite colength"));
        }
        return lazy(Family::saturated(&p, &ring, kind), format!("enumerate({}, {ring}{options})", p.polynomial()));
    };
    let ring = call.ring(1)?;
    if !is_saturated {
        let family = Family::all_with_series(&series, &ring, kind)?;
        return lazy(family, format!("enumerate({series}, {ring}{options}, saturated = false)"));
    }
    let family = Family::saturated_with_series(&series, &ring, kind)?;
    // A series too long to be examined gets no note, and an explicit `saturated = true` needs none.
    if call.option("saturated").is_none() && series.has_only_unsaturated_ideals(&ring).unwrap_or(false) {
        call.warn(
            &format!("no saturated ideal of {ring} has this Hilbert series, so the set is empty"),
            "ideals that are not saturated have it: add `saturated = false` to get them",
        )?;
    }
    lazy(family, format!("enumerate({series}, {ring}{options})"))
}

fn almost_lex(call: &mut Call) -> Result<Value> {
    let (p, ring) = (call[0].to_hilbert_polynomial()?, call.ring(1)?);
    let all = Family::with_polynomial(&p, &ring);
    lazy(all.restricted(Condition::AlmostLex).unwrap_or(all), format!("almost_lex({}, {ring})", p.polynomial()))
}

fn artinian(call: &mut Call) -> Result<Value> {
    let ((kind, options), ring) = (kind(call)?, call.ring(1)?);
    if let Ok(colength) = call[0].to_integer() {
        return lazy(Family::artinian(&colength, &ring, kind)?, format!("artinian({colength}, {ring}{options})"));
    }
    if call[0].kind().is_none() {
        return Err(call[0].mismatch("a colength, or the list of values of a Hilbert function"));
    }
    let items = call[0].to_sequence()?;
    let values: Vec<BigRational> = items.iter().map(|item| Ok(item.to_integer()?.into())).collect::<Result<_>>()?;
    let family = Family::all_with_series(&Series::from_values(&values, &Polynomial::default())?, &ring, kind)?;
    let shown: Vec<String> = values.iter().map(BigRational::to_string).collect();
    lazy(family, format!("artinian([{}], {ring}{options})", shown.join(", ")))
}

fn up_to_reg(call: &mut Call) -> Result<Value> {
    let (highest, ring) = (call[0].to_integer()?, call.ring(1)?);
    let family = Family::up_to_regularity(highest.clone().max((-1).into()).to_i64().unwrap_or(i64::MAX), &ring)?;
    Ok(Query::family(family, &format!("up_to_reg({highest}, {ring})")).into())
}

/// A family that can hold the zero or the unit ideal holds no other, so it is listed at once.
fn lazy(family: Family, call: String) -> Result<Value> {
    if !family.may_hold_improper() {
        return Ok(Query::family(family, &call).into());
    }
    let ideals = family.monomial_ideals().map(|ideal| ideal.map(Value::from));
    Value::set(ideals.collect::<ssq_core::Result<Vec<_>>>()?)
}
