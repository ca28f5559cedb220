//! What a key computes from an ideal of a family, as far as the planner can see.

use std::fmt;
use std::sync::Arc;

use ssq_core::{Family, Measure, Member};

use crate::syntax::operator::Operator;
use crate::value::{Kind, Names, Value, binary, negate, small, small_comparison};

/// Larger shapes are not worth following, and deeper ones would cost too much stack.
pub(crate) const LARGEST_SHAPE: usize = 10_000;
pub(crate) const DEEPEST_SHAPE: usize = 400;

#[derive(Clone)]
pub(crate) enum Shape {
    /// Anything else, with its source text.
    Opaque(Arc<str>),
    Constant(Value),
    /// Any ideal of this family.
    Ideal(Box<Family>),
    Measure(Measure),
    Betti,
    ProjectiveDimension,
    HilbertFunction(i64),
    HilbertSeries,
    IsAlmostLex,
    DoubleSaturation,
    Minus(Box<Shape>),
    Not(Box<Shape>),
    Binary(Operator, Box<[Shape; 2]>),
    If(Box<[Shape; 3]>),
    List(Vec<Shape>),
    Record(Names, Vec<Shape>),
}

/// What is known of an ideal, or of a class of ideals, without its generators.
pub(super) trait Facts {
    fn measure(&mut self, measure: Measure) -> Option<Value>;
    fn betti(&mut self) -> Option<Value>;

    fn hilbert_function(&mut self, _degree: i64) -> Option<i64> {
        None
    }

    fn double_saturation(&mut self) -> Option<Value> {
        None
    }
}

impl Facts for Member<'_> {
    fn measure(&mut self, measure: Measure) -> Option<Value> {
        self.small_measure(measure).map(Value::Integer)
    }

    fn betti(&mut self) -> Option<Value> {
        Member::betti(self).map(Value::betti)
    }

    fn hilbert_function(&mut self, degree: i64) -> Option<i64> {
        Member::hilbert_function(self, degree)
    }

    fn double_saturation(&mut self) -> Option<Value> {
        Some(Member::double_saturation(self).clone().into())
    }
}

impl Shape {
    pub(crate) fn binary(operator: Operator, a: Self, b: Self) -> Self {
        Self::Binary(operator, Box::new([a, b]))
    }

    /// `a operator b operator ...`, nested as little as can be.
    pub(crate) fn chain(operator: Operator, mut parts: Vec<Self>) -> Option<Self> {
        if parts.len() < 2 {
            return parts.pop();
        }
        let later = parts.split_off(parts.len() / 2);
        Some(Self::binary(operator, Self::chain(operator, parts)?, Self::chain(operator, later)?))
    }

    /// `first operator key0 operator key1 ...`, for a verb whose only argument is the list of its keys.
    pub(crate) fn of_keys(arguments: &[Self], operator: Operator, first: Value) -> Option<Self> {
        let [Self::List(keys)] = arguments else { return None };
        Self::chain(operator, [Self::Constant(first)].into_iter().chain(keys.iter().cloned()).collect())
    }

    /// The entries, if it is a list of known length. A Betti vector is none: it goes on with zeros.
    pub(crate) fn entries(&self) -> Option<Vec<Self>> {
        match self {
            Self::List(parts) => Some(parts.clone()),
            Self::Constant(Value::Collection(list)) if list.kind == Kind::List && list.items.len() <= LARGEST_SHAPE => {
                Some(list.items.iter().cloned().map(Self::Constant).collect())
            }
            _ => None,
        }
    }

    /// `result`, for a function whose only argument is the family's ideal.
    pub(crate) fn of_ideal(arguments: &[Self], result: Self) -> Option<Self> {
        matches!(arguments, [Self::Ideal(_)]).then_some(result)
    }

    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Minus(inner) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Binary(_, parts) => &parts[..],
            Self::If(parts) => &parts[..],
            Self::List(parts) | Self::Record(_, parts) => parts,
            _ => &[],
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The value, if the facts give it and nothing goes wrong. Otherwise the key itself has to be run.
    pub(super) fn value(&self, facts: &mut impl Facts) -> Option<Value> {
        let mut all = |parts: &[Self]| parts.iter().map(|part| part.value(facts)).collect::<Option<Vec<_>>>();
        match self {
            Self::Opaque(_) | Self::Ideal(_) | Self::HilbertSeries | Self::IsAlmostLex => None,
            Self::List(parts) => Value::list(all(parts)?).ok(),
            Self::Record(names, parts) => Value::record(names.clone(), all(parts)?).ok(),
            Self::Constant(value) => Some(value.clone()),
            Self::Measure(measure) => facts.measure(*measure),
            Self::Betti => facts.betti(),
            Self::ProjectiveDimension => Some(facts.betti()?.items()?.len().into()),
            Self::HilbertFunction(degree) => facts.hilbert_function(*degree).map(Value::Integer),
            Self::DoubleSaturation => facts.double_saturation(),
            Self::Minus(inner) => negate(inner.value(facts)?).ok(),
            Self::Not(inner) => Some((!inner.value(facts)?.to_boolean().ok()?).into()),
            Self::If(parts) => parts[if parts[0].value(facts)?.to_boolean().ok()? { 1 } else { 2 }].value(facts),
            Self::Binary(operator, parts) => match (operator, parts[0].value(facts)?) {
                (Operator::And, decided @ Value::Boolean(false)) | (Operator::Or, decided @ Value::Boolean(true)) => {
                    Some(decided)
                }
                (_, left) => binary(*operator, left, &parts[1].value(facts)?).ok(),
            },
        }
    }

    /// The value, if it and everything on the way to it are integers that fit a word.
    #[inline]
    pub(super) fn integer(&self, member: &mut Member) -> Option<i64> {
        match self {
            Self::Constant(Value::Integer(value)) => Some(*value),
            Self::Measure(measure) => member.small_measure(*measure),
            other => other.compound_integer(member),
        }
    }

    fn compound_integer(&self, member: &mut Member) -> Option<i64> {
        match self {
            Self::Binary(operator, parts) => small(*operator, parts[0].integer(member)?, parts[1].integer(member)?),
            Self::HilbertFunction(degree) => member.hilbert_function(*degree),
            Self::Minus(inner) => inner.integer(member)?.checked_neg(),
            Self::If(parts) => parts[if parts[0].test(member)? { 1 } else { 2 }].integer(member),
            _ => None,
        }
    }

    pub(super) fn test(&self, member: &mut Member) -> Option<bool> {
        let quick = match self {
            Self::Binary(Operator::And, parts) => return Some(parts[0].test(member)? && parts[1].test(member)?),
            Self::Binary(Operator::Or, parts) => return Some(parts[0].test(member)? || parts[1].test(member)?),
            Self::Not(inner) => return Some(!inner.test(member)?),
            Self::Binary(operator, parts) => {
                parts[0].integer(member).and_then(|a| small_comparison(*operator, a, parts[1].integer(member)?))
            }
            _ => None,
        };
        quick.or_else(|| self.value(member)?.to_boolean().ok())
    }

    /// Whether `value` can work without the generators.
    pub(super) fn is_transparent(&self) -> bool {
        !matches!(self, Self::Opaque(_) | Self::Ideal(_) | Self::HilbertSeries | Self::IsAlmostLex)
            && self.parts().iter().all(Self::is_transparent)
    }

    /// Whether it has a value for every ideal.
    pub(crate) fn cannot_fail(&self) -> bool {
        match self {
            Self::Opaque(_) | Self::Not(_) | Self::If(_) => false,
            Self::Binary(operator, parts) if small_comparison(*operator, 0, 0).is_some() => {
                parts.iter().all(Self::is_integer)
            }
            Self::Binary(..) | Self::Minus(_) => self.is_integer(),
            other => other.parts().iter().all(Self::cannot_fail),
        }
    }

    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Self::Constant(Value::Integer(_))
            | Self::Measure(_)
            | Self::HilbertFunction(_)
            | Self::ProjectiveDimension => true,
            Self::Minus(_) | Self::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _) => {
                self.parts().iter().all(Self::is_integer)
            }
            _ => false,
        }
    }

    /// Whether the regularity and the Betti numbers determine it.
    pub(super) fn is_measured(&self) -> bool {
        self.find_measures(0, &mut Vec::new())
    }

    /// Adds the measures that determine it, in a ring with up to `betti` Betti numbers. False if none do.
    pub(super) fn find_measures(&self, betti: usize, found: &mut Vec<Measure>) -> bool {
        match self {
            Self::Measure(measure) => found.push(*measure),
            Self::Betti | Self::ProjectiveDimension => found.extend((0..betti).map(Measure::Betti)),
            Self::Opaque(_)
            | Self::Ideal(_)
            | Self::HilbertSeries
            | Self::IsAlmostLex
            | Self::HilbertFunction(_)
            | Self::DoubleSaturation => {
                return false;
            }
            other => return other.parts().iter().all(|part| part.find_measures(betti, found)),
        }
        true
    }

    /// The degree, if this is h(d) - h(d-1).
    pub(super) fn as_difference(&self) -> Option<i64> {
        match (self, self.parts()) {
            (Self::Binary(Operator::Subtract, _), [Self::HilbertFunction(d), Self::HilbertFunction(e)]) => {
                (d.checked_sub(1)? == *e).then_some(*d)
            }
            _ => None,
        }
    }

    fn precedence(&self) -> u8 {
        match self {
            _ if self.as_difference().is_some() => 9,
            Self::If(_) => 0,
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

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (own, listed) =
            (self.precedence(), || self.parts().iter().map(Self::to_string).collect::<Vec<_>>().join(", "));
        match self {
            _ if let Some(degree) = self.as_difference() => write!(out, "hilbert_difference(it, {degree})"),
            Self::Opaque(text) => out.write_str(text),
            Self::Constant(Value::Lazy(stream)) => out.write_str(&stream.describe()),
            Self::Constant(value) if value.holds_lazy() || value.items().is_some_and(|items| items.len() > 12) => {
                out.write_str(value.type_name())
            }
            Self::Constant(value) => out.write_str(&value.printed().unwrap_or_default()),
            Self::Ideal(_) => out.write_str("it"),
            Self::HilbertSeries => out.write_str("hilbert_series"),
            Self::Measure(Measure::Regularity) => out.write_str("reg"),
            Self::Measure(Measure::Betti(0)) => out.write_str("ngens"),
            Self::Measure(Measure::Betti(j)) => write!(out, "betti[{j}]"),
            Self::Measure(_) => out.write_str("sum(betti)"),
            Self::Betti => out.write_str("betti"),
            Self::ProjectiveDimension => out.write_str("pdim"),
            Self::HilbertFunction(degree) => write!(out, "hilbert_function(it, {degree})"),
            Self::IsAlmostLex => out.write_str("is_almost_lex"),
            Self::DoubleSaturation => out.write_str("sat2"),
            Self::Minus(inner) => write!(out, "-{}", inner.operand(8)),
            Self::Not(inner) => write!(out, "not {}", inner.operand(own)),
            Self::Binary(operator, parts) => {
                write!(
                    out,
                    "{} {} {}",
                    parts[0].operand(own + u8::from(own == 8)),
                    operator.symbol(),
                    parts[1].operand(own + 1)
                )
            }
            Self::If(parts) => write!(out, "if {} then {} else {}", parts[0], parts[1], parts[2]),
            Self::List(_) => write!(out, "[{}]", listed()),
            Self::Record(..) => write!(out, "record({})", listed()),
        }
    }
}
