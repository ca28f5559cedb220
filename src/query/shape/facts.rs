//! The value of a shape, from what is known of one ideal or of a class of ideals.

use num_bigint::BigInt;
use ssq_core::methods::Measures;
use ssq_core::{Measure, Member};

use super::{Deferred, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Value, binary, negate};

/// What is known without the generators. Each method gives `None` for what is not.
pub(in crate::query) trait Facts {
    fn measure(&mut self, measure: Measure) -> Option<Value>;

    fn betti(&mut self) -> Option<Value>;

    fn double_saturation(&mut self) -> Option<Value> {
        None
    }
}

impl Facts for Member<'_> {
    fn measure(&mut self, measure: Measure) -> Option<Value> {
        self.small_measure(measure).map(Value::Integer)
    }

    fn betti(&mut self) -> Option<Value> {
        Member::betti(self).as_deref().map(Value::small_betti)
    }

    fn double_saturation(&mut self) -> Option<Value> {
        Some(Member::double_saturation(self).clone().into())
    }
}

/// The values that a class of ideals has for some sorted measures.
pub(in crate::query) struct ClassFacts<'a>(pub(in crate::query) &'a Measures, pub(in crate::query) &'a [BigInt]);

impl Facts for ClassFacts<'_> {
    fn measure(&mut self, measure: Measure) -> Option<Value> {
        let value = self.1[self.0.binary_search(&measure).ok()?].clone().into();
        // The maximum or the minimum of an empty list is an error.
        let empty =
            self.0.aggregate(measure).ok()?.filter(|_| self.0.is_extreme(measure)).map(|own| own.combine.neutral());
        (!matches!(value, Value::Integer(value) if Some(value) == empty)).then_some(value)
    }

    fn betti(&mut self) -> Option<Value> {
        Some(Value::betti((0..).map_while(|j| self.measure(Measure::Betti(j)))))
    }
}

/// The regularity and the Betti numbers of a stable ideal in memory.
pub(in crate::query) struct IdealFacts<'a>(pub(in crate::query) &'a Value);

impl Facts for IdealFacts<'_> {
    fn measure(&mut self, measure: Measure) -> Option<Value> {
        let ideal = self.0.to_stable().ok()?;
        if let Measure::Betti(j) = measure {
            return Some(ideal.betti().get(j).cloned().unwrap_or_default().into());
        }
        let sum = (measure == Measure::BettiSum).then(|| ideal.betti().into_iter().sum::<BigInt>().into());
        sum.or_else(|| ideal.regularity().ok().filter(|_| measure == Measure::Regularity).map(Value::from))
    }

    fn betti(&mut self) -> Option<Value> {
        Some(Value::betti_of(&self.0.to_stable().ok()?))
    }
}

impl Deferred {
    /// Threads that need it at once each work it out, since one that waited could not be interrupted.
    fn value(&self) -> Option<Value> {
        if let Some(value) = self.value.get() {
            return Some(value.clone());
        }
        let value = (self.compute)()?;
        Some(self.value.get_or_init(|| value).clone())
    }
}

/// The Hilbert function and its difference are 0 in negative degrees.
fn in_degree(facts: &mut dyn Facts, measure: fn(u32) -> Measure, degree: i64) -> Option<Value> {
    if degree < 0 { Some(Value::Integer(0)) } else { facts.measure(measure(degree.try_into().ok()?)) }
}

impl Shape {
    /// The value, if the facts give it and nothing goes wrong. Otherwise the key itself has to be run.
    pub(in crate::query) fn value(&self, facts: &mut dyn Facts) -> Option<Value> {
        let mut all = |parts: &[Self]| parts.iter().map(|part| part.value(facts)).collect::<Option<Vec<_>>>();
        match self {
            Self::List(parts) => Value::list(all(parts)?).ok(),
            Self::Record(names, parts) => Value::record(names.clone(), all(parts)?).ok(),
            Self::Detail(Primitive::Bind(_), parts, _) => all(parts)?.pop(),
            Self::Detail(Primitive::Each(_), ..) => None,
            Self::Detail(_, parts, source) => source.evaluator.as_ref()?(all(parts)?),
            Self::Opaque(..) | Self::Ideal(_) | Self::HilbertSeries | Self::IsAlmostLex => None,
            Self::Constant(value) => Some(value.clone()),
            Self::Deferred(deferred) => deferred.value(),
            Self::Measure(measure) => facts.measure(*measure),
            Self::Betti => facts.betti(),
            Self::ProjectiveDimension => Some(facts.betti()?.items()?.len().into()),
            Self::HilbertFunction(degree) => in_degree(facts, Measure::HilbertFunction, *degree),
            Self::DoubleSaturation => facts.double_saturation(),
            Self::Minus(inner) => negate(inner.value(facts)?).ok(),
            Self::Not(inner) => Some((!inner.holds(facts)?).into()),
            Self::If(parts) => parts[if parts[0].holds(facts)? { 1 } else { 2 }].value(facts),
            Self::Binary(..) if let Some(degree) = self.as_difference() => {
                in_degree(facts, Measure::HilbertDifference, degree)
            }
            Self::Binary(Operator::And, parts) => Some((parts[0].holds(facts)? && parts[1].holds(facts)?).into()),
            Self::Binary(Operator::Or, parts) => Some((parts[0].holds(facts)? || parts[1].holds(facts)?).into()),
            Self::Binary(operator, parts) => binary(*operator, parts[0].value(facts)?, &parts[1].value(facts)?).ok(),
        }
    }

    /// The same for a condition.
    pub(in crate::query) fn holds(&self, facts: &mut dyn Facts) -> Option<bool> {
        self.value(facts)?.to_boolean().ok()
    }
}
