//! What a key computes from an ideal of a family, as far as the planner can see.
//!
//! A shape is the key with its names and functions unfolded, and with all that is the same for every ideal worked
//! out. Its leaves are constants and invariants of the ideal. What cannot be followed is *opaque*. A *detail* is a
//! step that is followed, but whose value the search does not keep by itself, such as a loop over the generators.
//!
//! | file | job |
//! | --- | --- |
//! | `facts` | evaluates a shape for one ideal, or for a class of ideals |
//! | `measured`, `generators` | rewrite shapes in terms of the measures that a family can be folded by |
//! | `text` | prints a shape |

mod facts;
mod generators;
mod measured;
mod text;

use std::sync::{Arc, OnceLock};

use ssq_core::{Family, Measure};

pub(super) use facts::{ClassFacts, IdealFacts};
pub(super) use measured::{Measured, measures_of};

use crate::syntax::operator::Operator;
use crate::value::{Kind, Names, Value, small_comparison};

/// Larger shapes are not worth following, and deeper ones would cost too much stack.
pub(crate) const LARGEST_SHAPE: usize = 10_000;
pub(crate) const DEEPEST_SHAPE: usize = 400;

/// How far a key is unfolded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Insight {
    /// Where a shard is cut depends on which conditions the planner understands, and cuts must never move. So the
    /// steps before a shard are seen without details, and with every constant worked out.
    Cut,
    Full,
}

/// How much of an ideal determines a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reads {
    Nothing,
    DoubleSaturation,
    HilbertSeries,
    /// The graded Betti numbers of a stable ideal. They determine its Hilbert series.
    GradedBetti,
    Generators,
}

impl Reads {
    /// How much of an ideal determines two values, one of which reads `self` and the other `other`.
    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            (Self::HilbertSeries, Self::GradedBetti) | (Self::GradedBetti, Self::HilbertSeries) => Self::GradedBetti,
            _ => Self::Generators,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Shape {
    /// An expression that the planner cannot follow, with its source text and how much of the ideal it may read.
    Opaque(Arc<str>, Reads),
    Constant(Value),
    Deferred(Arc<Deferred>),
    /// The ideal that the key is applied to, which is a member of this family.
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
    /// A step of a computation on the generators, with its operands.
    Detail(Primitive, Vec<Shape>, Source),
}

/// Runs a step of a key on some values. It gives `None` where the step raises an error.
pub(crate) type Evaluator = dyn Fn(Vec<Value>) -> Option<Value> + Send + Sync;

/// The part of a key that a [`Shape::Detail`] comes from.
#[derive(Clone)]
pub(crate) struct Source {
    text: Arc<str>,
    /// For `Each`, it takes one entry and gives the list that this adds; there is none if the body of the loop reads
    /// anything else that depends on the ideal. For other primitives, it takes the operands and gives the result.
    evaluator: Option<Arc<Evaluator>>,
}

impl Source {
    pub(crate) fn new(text: &str, evaluator: Option<Arc<Evaluator>>) -> Self {
        Self { text: text.into(), evaluator }
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        Self::new(text, None)
    }
}

/// A costly constant in a branch that may never be taken. It is worked out when an ideal first needs it.
pub(crate) struct Deferred {
    pub(crate) text: String,
    pub(crate) compute: Box<dyn Fn() -> Option<Value> + Send + Sync>,
    pub(crate) value: OnceLock<Value>,
}

/// The operations that compiled keys know. Variables are told apart by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    /// The value of an enclosing `Bind`.
    Named(usize),
    /// The entry that an enclosing `Each` has come to.
    Entry(usize),
    /// The second operand, once the first has been evaluated.
    Bind(usize),
    /// The second operand, if the first is a list of this length. It fails otherwise.
    Unpack(usize),
    /// The lists that the second operand gives for each entry of the first, joined.
    Each(usize),
    /// A function that the key itself makes, by its place among those that the unfolding has met.
    Arrow(usize),
    /// `map` and `filter` declare these, and unfold into `Each`.
    Map,
    Filter,
    Generators,
    Exponents,
    Degree,
    MaxIndex,
    Index,
    First,
    Last,
    Count,
    Sum,
    Product,
    Max,
    Min,
    Any,
    All,
    Abs,
    Floor,
    Ceil,
    Binomial,
    Gcd,
    Lcm,
    Dot,
    IsSubset,
    HilbertFunction,
    GradedBetti,
    TangentDimension,
    TangentWeights,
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

    /// The shape `result` of a call, if its only argument is the family's ideal and it cannot fail for any member.
    pub(crate) fn of_ideal(arguments: &[Self], result: Self) -> Option<Self> {
        let [Self::Ideal(family)] = arguments else { return None };
        // A shape of this kind promises a value for every member.
        let may_fail = match result {
            Self::ProjectiveDimension => family.may_hold_improper(),
            Self::DoubleSaturation | Self::IsAlmostLex => !family.is_saturated_strongly_stable(),
            _ => false,
        };
        (!may_fail).then_some(result)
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

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Minus(inner) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Binary(_, parts) => &parts[..],
            Self::If(parts) => &parts[..],
            Self::List(parts) | Self::Record(_, parts) | Self::Detail(_, parts, _) => parts,
            Self::Opaque(..) | Self::Constant(_) | Self::Deferred(_) | Self::Ideal(_) | Self::Measure(_) => &[],
            Self::Betti | Self::ProjectiveDimension | Self::HilbertFunction(_) | Self::HilbertSeries => &[],
            Self::IsAlmostLex | Self::DoubleSaturation => &[],
        }
    }

    /// Whether it, or any shape inside it, passes the test.
    pub(crate) fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    pub(crate) fn reads(&self) -> Reads {
        let of_parts = || self.parts().iter().map(Self::reads).fold(Reads::Nothing, Reads::and);
        match self {
            Self::Opaque(_, reads) => *reads,
            Self::HilbertFunction(_) | Self::HilbertSeries => Reads::HilbertSeries,
            Self::Measure(_) | Self::Betti | Self::ProjectiveDimension => Reads::GradedBetti,
            Self::DoubleSaturation => Reads::DoubleSaturation,
            Self::Ideal(_) | Self::IsAlmostLex => Reads::Generators,
            Self::Detail(Primitive::Arrow(_), ..) => Reads::Generators,
            Self::Detail(Primitive::HilbertFunction, parts, _) => Reads::HilbertSeries.and(parts[1].reads()),
            Self::Detail(Primitive::GradedBetti, parts, _) => {
                parts[1..].iter().map(Self::reads).fold(Reads::GradedBetti, Reads::and)
            }
            Self::Constant(_) | Self::Deferred(_) | Self::Detail(..) => of_parts(),
            Self::Minus(_) | Self::Not(_) | Self::Binary(..) | Self::If(_) | Self::List(_) | Self::Record(..) => {
                of_parts()
            }
        }
    }

    /// Whether it has a detail other than the naming of a value.
    pub(crate) fn has_details(&self) -> bool {
        self.has(&|shape| matches!(shape, Self::Detail(primitive, ..) if !matches!(primitive, Primitive::Bind(_))))
    }

    /// Whether its value can be read off a member of a family without building the generators.
    pub(super) fn is_transparent(&self) -> bool {
        let is_hidden =
            |shape: &Self| matches!(shape, Self::Opaque(..) | Self::Ideal(_) | Self::HilbertSeries | Self::IsAlmostLex);
        !self.has(&is_hidden) && !self.has_details()
    }

    /// Whether the regularity, the total Betti numbers and values of the Hilbert function determine it.
    pub(super) fn is_measured(&self) -> bool {
        let is_beyond = |shape: &Self| match shape {
            Self::HilbertFunction(degree) => *degree > u32::MAX.into(),
            _ => matches!(shape, Self::DoubleSaturation),
        };
        self.is_transparent() && !self.has(&is_beyond)
    }

    /// Whether the regularity and the Betti numbers determine it.
    pub(super) fn is_measured_by_resolution(&self) -> bool {
        self.is_measured() && !self.has(&|shape| matches!(shape, Self::HilbertFunction(_)))
    }

    /// Whether it has a value for every ideal.
    pub(crate) fn cannot_fail(&self) -> bool {
        match self {
            Self::Opaque(..) | Self::Deferred(_) | Self::Not(_) | Self::If(_) => false,
            Self::Detail(Primitive::Named(_) | Primitive::Entry(_) | Primitive::Arrow(_), ..) => true,
            Self::Detail(Primitive::Generators, parts, _) => matches!(parts[..], [Self::Ideal(_)]),
            Self::Detail(..) => self.is_initial_degree(),
            Self::Binary(operator, parts) if small_comparison(*operator, 0, 0).is_some() => {
                parts.iter().all(Self::is_integer)
            }
            Self::Binary(..) | Self::Minus(_) => self.is_integer(),
            Self::List(parts) | Self::Record(_, parts) => parts.iter().all(Self::cannot_fail),
            Self::Constant(_) | Self::Ideal(_) | Self::Measure(_) | Self::Betti | Self::ProjectiveDimension => true,
            Self::HilbertFunction(_) | Self::HilbertSeries | Self::IsAlmostLex | Self::DoubleSaturation => true,
        }
    }

    /// Whether it is an integer for every ideal.
    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Self::Constant(Value::Integer(_))
            | Self::Measure(_)
            | Self::HilbertFunction(_)
            | Self::ProjectiveDimension => true,
            Self::Minus(_) | Self::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _) => {
                self.parts().iter().all(Self::is_integer)
            }
            _ => self.is_initial_degree(),
        }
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

    /// The operands, if this is a detail with that primitive.
    pub(crate) fn operands_of(&self, wanted: Primitive) -> Option<&[Self]> {
        if let Self::Detail(primitive, parts, _) = self { (*primitive == wanted).then_some(parts) } else { None }
    }

    /// Whether this is `gens(it)`.
    pub(crate) fn is_generators(&self) -> bool {
        matches!(self.operands_of(Primitive::Generators), Some([Self::Ideal(_)]))
    }

    /// Whether this is `map(gens, degree)`.
    fn is_degrees(&self) -> bool {
        if let Self::Detail(Primitive::Each(entry), parts, _) = self
            && let [source, Self::List(body)] = &parts[..]
            && let [degree] = &body[..]
            && let Some([of]) = degree.operands_of(Primitive::Degree)
        {
            return source.is_generators() && of.operands_of(Primitive::Entry(*entry)).is_some();
        }
        false
    }

    /// Whether this is `min(gens, degree)`, or the degree of the first generator.
    pub(super) fn is_initial_degree(&self) -> bool {
        if let Some([list]) = self.operands_of(Primitive::Min) {
            return list.is_degrees();
        }
        match self.operands_of(Primitive::Degree) {
            Some([Self::Detail(Primitive::First, parts, _)]) => parts[0].is_generators(),
            Some([Self::Detail(Primitive::Index, parts, _)]) => {
                parts[0].is_generators() && matches!(parts[1], Self::Constant(Value::Integer(0)))
            }
            _ => false,
        }
    }

    /// Whether both are plainly the same function of the ideal.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let same_root = match (self, other) {
            (Self::Constant(a), Self::Constant(b)) => {
                a.type_name() == b.type_name() && !a.holds_lazy() && a.require_data().is_ok() && a == b
            }
            (Self::Measure(a), Self::Measure(b)) => a == b,
            (Self::HilbertFunction(a), Self::HilbertFunction(b)) => a == b,
            (Self::Binary(a, _), Self::Binary(b, _)) => a == b,
            (Self::Opaque(..) | Self::Deferred(_) | Self::Detail(..) | Self::Record(..), _) => false,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        };
        let (own, others) = (self.parts(), other.parts());
        same_root && own.len() == others.len() && own.iter().zip(others).all(|(a, b)| a.is_same(b))
    }
}
