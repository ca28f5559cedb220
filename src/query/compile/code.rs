//! The code of a compiled key: a tree whose nodes give one machine word, or a sequence of them.

use std::sync::Arc;

use ssq_core::Measure;

use crate::query::shape::Shape;
use crate::syntax::operator::Operator;

/// What a word stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Integer,
    /// 0 or 1.
    Boolean,
    /// The place of a row of exponents.
    Monomial,
    /// The degree and the max index of a generator. Generators of this type come in no particular order.
    Profile,
    /// The place of the coordinates of a tangent weight.
    Weight,
}

pub(super) enum Output {
    Word(Word, Type),
    Sequence(Sequence, Type),
    Tuple(Vec<Output>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reducer {
    Count,
    Sum,
    Product,
    Max,
    Min,
    Gcd,
    Lcm,
    Last,
}

/// An operation on two monomials, exponent by exponent.
#[derive(Clone, Copy)]
pub(super) enum Pointwise {
    Product,
    Quotient,
    Gcd,
    Lcm,
}

#[derive(Clone)]
pub(super) enum Word {
    /// The program gives up here.
    Unknown,
    /// A condition on the invariants that is evaluated with the values of the language.
    Interpreted(Arc<Shape>),
    Constant(i64),
    Register(usize),
    /// Puts the first word into the register, and gives the second.
    Bind(usize, Box<[Word; 2]>),
    If(Box<[Word; 3]>),
    Arithmetic(Operator, Box<[Word; 2]>),
    Comparison(Operator, Box<[Word; 2]>),
    Abs(Box<Word>),
    /// A quotient, rounded up if the flag is set and otherwise down.
    Rounded(bool, Box<[Word; 2]>),
    Binomial(Box<[Word; 2]>),
    Reduce(Reducer, Box<Sequence>),
    /// The entry at a position.
    Entry(Box<Sequence>, Box<Word>),
    Among(Box<Word>, Box<Sequence>),
    Dot(Box<[Sequence; 2]>),
    SameEntries(Box<[Sequence; 2]>),

    Measure(Measure),
    ProjectiveDimension,
    TotalBetti(Box<Word>),
    GradedBetti(Box<[Word; 2]>),
    HilbertFunction(Box<Word>),
    /// That of the whole space, or of one degree.
    TangentDimension(Option<Box<Word>>),
    /// That of the whole space at a saturated strongly stable ideal, which need not be built for it.
    TangentDimensionOfRows,
    /// One coordinate of a weight.
    Coordinate(Box<[Word; 2]>),
    /// The dot product of a weight with constants, one for each variable.
    Pairing(Box<Word>, Arc<[i64]>),

    Monomial(Arc<[u32]>),
    Generator(Box<Word>),
    Pointwise(Pointwise, Box<[Word; 2]>),
    Power(Box<[Word; 2]>),
    /// -1, 0 or 1, by degree and then lex order.
    MonomialOrder(Box<[Word; 2]>),
    Degree(Box<Word>),
    MaxIndex(Box<Word>),
    ProfileDegree(Box<Word>),
    ProfileMaxIndex(Box<Word>),
    Exponent(Box<[Word; 2]>),
    /// Whether a monomial lies in the ideal with these generators, or with none given in the member.
    InIdeal(Box<Word>, Option<Arc<[u32]>>),
}

#[derive(Clone)]
pub(super) enum Sequence {
    Words(Vec<Word>),
    Range(Box<[Word; 2]>),
    Generators,
    Profiles,
    Exponents(Box<Word>),
    /// The tangent weights of the whole space, or of one degree.
    Weights {
        degree: Option<Box<Word>>,
        is_sorted: bool,
    },
    Coordinates(Box<Word>),
    /// For each word of the sequence in the register, one word.
    Map(usize, Box<Sequence>, Box<Word>),
    /// For each word of the first sequence in the register, the words of the second.
    Each(usize, Box<[Sequence; 2]>),
    If(Box<Word>, Box<[Sequence; 2]>),
}
