//! A shape as `explain` shows it: in the syntax of ssq, with its constants worked out.

use std::fmt;

use ssq_core::Measure;

use super::{Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::Value;

impl Shape {
    fn precedence(&self) -> u8 {
        match self {
            _ if self.as_difference().is_some() => 9,
            Self::If(_) | Self::Detail(Primitive::Bind(_), ..) => 0,
            Self::Binary(Operator::Or, _) => 1,
            Self::Binary(Operator::And, _) => 2,
            Self::Not(_) => 3,
            Self::Binary(operator, _) if operator.is_comparison() => 4,
            Self::Binary(Operator::Range | Operator::Add | Operator::Subtract, _) => 5,
            Self::Binary(Operator::Power, _) => 8,
            Self::Binary(..) => 6,
            Self::Minus(_) => 7,
            _ => 9,
        }
    }

    fn operand(&self, least: u8) -> String {
        if self.precedence() < least { format!("({self})") } else { self.to_string() }
    }
}

fn measure(measure: Measure) -> String {
    match measure {
        Measure::Regularity => "reg".to_owned(),
        Measure::Betti(0) => "ngens".to_owned(),
        Measure::Betti(j) => format!("betti[{j}]"),
        Measure::BettiSum => "sum(betti)".to_owned(),
        Measure::HilbertFunction(degree) => format!("hilbert_function(it, {degree})"),
        Measure::HilbertDifference(degree) => format!("hilbert_difference(it, {degree})"),
        // The core may add measures, and one that has no name here must not pass for another.
        unnamed => format!("{unnamed:?}"),
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = self.precedence();
        let listed = || self.parts().iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            _ if let Some(degree) = self.as_difference() => write!(out, "hilbert_difference(it, {degree})"),
            Self::Detail(Primitive::Bind(_), parts, _) => parts[1].fmt(out),
            Self::Opaque(text, _) => out.write_str(text),
            Self::Detail(_, _, source) => out.write_str(&source.text),
            Self::Deferred(deferred) => out.write_str(&deferred.text),
            Self::Constant(Value::Lazy(stream)) => out.write_str(&stream.describe()),
            Self::Constant(value) if value.holds_lazy() || value.items().is_some_and(|items| items.len() > 12) => {
                out.write_str(value.type_name())
            }
            Self::Constant(value) => out.write_str(&value.printed().unwrap_or_else(|_| value.type_name().to_owned())),
            Self::Ideal(_) => out.write_str("it"),
            Self::HilbertSeries => out.write_str("hilbert_series"),
            Self::Measure(own) => out.write_str(&measure(*own)),
            Self::Betti => out.write_str("betti"),
            Self::ProjectiveDimension => out.write_str("pdim"),
            Self::HilbertFunction(degree) => write!(out, "hilbert_function(it, {degree})"),
            Self::IsAlmostLex => out.write_str("is_almost_lex"),
            Self::DoubleSaturation => out.write_str("sat2"),
            Self::Minus(inner) => write!(out, "-{}", inner.operand(8)),
            Self::Not(inner) => write!(out, "not {}", inner.operand(own)),
            Self::Binary(operator, parts) => {
                let (left, right) = (parts[0].operand(own + u8::from(own == 8)), parts[1].operand(own + 1));
                write!(out, "{left} {} {right}", operator.symbol())
            }
            Self::If(parts) => write!(out, "if {} then {} else {}", parts[0], parts[1], parts[2]),
            Self::List(_) => write!(out, "[{}]", listed()),
            Self::Record(..) => write!(out, "record({})", listed()),
        }
    }
}
