//! The equations of a Hilbert scheme around a monomial ideal.

use std::sync::Arc;

use num_bigint::BigInt;
use ssq_core::equations::{LocalScheme, Parametric, parameter_stem};
use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{Ring, TermOrder};

use super::geometry::{names, term_order};
use crate::error::Result;
use crate::eval::Builtin;
use crate::eval::parameter::{named, value};
use crate::value::{Digest, Flow, Gather, Kind, SCHEME_FIELDS, Stream, Value, gather_slice};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "groebner_stratum",
        &[value("I"), named("order", "\"revlex\"")],
        "The scheme of the homogeneous ideals with the initial ideal I, in its least embedding: a record of the \
         `parameters`, the `equations` and the `family`. The order is \"revlex\", \"lex\" or strictly descending weights.",
        ("groebner_stratum(ideal(x0, x1^2, x2)).family", "[x0 + c0*x1 + c1*x3, x2 + c2*x3, x1^2 + c3*x1*x3 + c4*x3^2]"),
        |call| {
            let revlex = || Ok((TermOrder::RevLex, "\"revlex\"".to_owned()));
            let (order, written) = call.option("order").map_or_else(revlex, term_order)?;
            record(LocalScheme::groebner_stratum(&*call[0].to_ideal()?, &order)?, written)
        },
    ),
    Builtin::new(
        "hilbert_chart",
        &[value("I")],
        "An open neighbourhood of the saturated strongly stable I in its Hilbert scheme: a record of the \
         `parameters`, the `equations` and the `family`.",
        ("count(hilbert_chart(borel(x1^2)).parameters)", "12"),
        |call| record(LocalScheme::hilbert_chart(&call[0].to_saturated()?)?, String::new()),
    ),
];

fn values(polynomials: &[Parametric]) -> Result<Vec<Value>> {
    let mut values = Vec::new();
    reserve_in(&mut values, polynomials.len())?;
    values.extend(polynomials.iter().cloned().map(Value::from));
    Ok(values)
}

/// `order` is the order of a stratum as it is written.
fn record(scheme: LocalScheme, order: String) -> Result<Value> {
    let (stem, fields) = (parameter_stem(scheme.ideal().ring()), names(&["name", "generator", "monomial", "weight"]));
    let mut parameters = Vec::new();
    for (index, (generator, monomial)) in scheme.parameters().into_iter().enumerate() {
        poll()?;
        let weight = monomial.exponents().iter().zip(generator.exponents()).map(|(&a, &b)| i64::from(a) - i64::from(b));
        let (name, weight) = (format!("{stem}{index}").into(), Value::list(weight)?);
        parameters.push(Value::record(
            fields.clone(),
            vec![name, generator.clone().into(), monomial.clone().into(), weight],
        )?);
    }
    let equations = Value::list(values(scheme.equations())?)?;
    let family = if scheme.knows_family() {
        Value::list(values(scheme.family()?)?)?
    } else {
        Value::Lazy(Arc::new(Family { scheme, order }))
    };
    Value::record(names(&SCHEME_FIELDS), vec![Value::list(parameters)?, equations, family])
}

/// The family of a large stratum, which is worked out when it is first read.
struct Family {
    scheme: LocalScheme,
    order: String,
}

impl Stream for Family {
    fn kind(&self) -> Kind {
        Kind::List
    }

    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        gather_slice(&values(self.scheme.family()?)?, start, consume)
    }

    fn count(&self) -> Result<BigInt> {
        Ok(self.scheme.ideal().exponents().len().into())
    }

    fn rings(&self) -> Vec<Ring> {
        vec![self.scheme.ideal().ring().clone()]
    }

    fn holds_parametric(&self) -> bool {
        true
    }

    fn describe(&self) -> String {
        let mut ideal = String::new();
        self.scheme.ideal().write_to(&mut ideal);
        format!("groebner_stratum({ideal}, {}).family", self.order)
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        digest.add(&self.describe());
        Value::from(self.scheme.ideal().ring().clone()).digest(digest)
    }
}
