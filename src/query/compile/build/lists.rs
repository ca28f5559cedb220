//! Turns lists, and the operations that read them, into code.

use super::super::code::{Reducer, Sequence, Type, Word};
use super::{Builder, Variable, negated, pair};
use crate::query::shape::{LARGEST_SHAPE, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Kind, Value};

/// A sequence with the type of its words. An empty one has none.
type Typed = (Sequence, Option<Type>);

impl Builder<'_> {
    /// A plain list of integers, in its true order.
    pub(super) fn vector(&mut self, shape: &Shape) -> Option<Sequence> {
        let (sequence, kind) = self.sequence(shape).filter(|_| !matches!(shape, Shape::Betti))?;
        (kind == Some(Type::Integer) && self.is_in_order(&sequence)).then_some(sequence)
    }

    pub(super) fn vectors(&mut self, u: &Shape, v: &Shape) -> Option<Box<[Sequence; 2]>> {
        Some(pair(self.vector(u)?, self.vector(v)?))
    }

    fn is_in_order(&self, sequence: &Sequence) -> bool {
        !self.by_profile || matches!(sequence, Sequence::Words(_) | Sequence::Range(_) | Sequence::Coordinates(_))
    }

    pub(super) fn dot(&mut self, u: &Shape, v: &Shape) -> Option<Word> {
        let vectors = self.vectors(u, v)?;
        let constant = |word: &Word| if let Word::Constant(number) = word { Some(*number) } else { None };
        if let [Sequence::Coordinates(weight), Sequence::Words(words)]
        | [Sequence::Words(words), Sequence::Coordinates(weight)] = &*vectors
            && words.len() == self.family.ring().variables().len()
            && let Some(constants) = words.iter().map(constant).collect()
        {
            return Some(Word::Pairing(weight.clone(), constants));
        }
        Some(Word::Dot(vectors))
    }

    /// Declines unless the entry of a loop is sure to be a list of this length.
    pub(super) fn require_length(&mut self, entry: &Shape, length: usize) -> Option<()> {
        let has_one_for_each_variable =
            matches!(self.sequence(entry)?.0, Sequence::Coordinates(_) | Sequence::Exponents(_));
        (has_one_for_each_variable && length == self.family.ring().variables().len()).then_some(())
    }

    pub(super) fn entry(&mut self, list: &Shape, position: Box<Word>) -> Option<(Word, Type)> {
        if matches!(list, Shape::Betti) {
            return self.is_stable().then_some((Word::TotalBetti(position), Type::Integer));
        }
        match self.sequence(list)? {
            (Sequence::Generators, _) => Some((Word::Generator(position), Type::Monomial)),
            (Sequence::Exponents(monomial), _) => Some((Word::Exponent(pair(*monomial, *position)), Type::Integer)),
            (Sequence::Coordinates(weight), _) => Some((Word::Coordinate(pair(*weight, *position)), Type::Integer)),
            (sequence, Some(kind @ (Type::Integer | Type::Boolean | Type::Weight))) if self.is_in_order(&sequence) => {
                Some((Word::Entry(Box::new(sequence), position), kind))
            }
            _ => None,
        }
    }

    /// A reduction reads every word, so that it cannot pass over one that the key would fail on.
    pub(super) fn reduction(&mut self, primitive: Primitive, list: &Shape) -> Option<(Word, Type)> {
        let reducer = match primitive {
            Primitive::Count => Reducer::Count,
            Primitive::Sum | Primitive::Any => Reducer::Sum,
            Primitive::Product | Primitive::All => Reducer::Product,
            Primitive::Max => Reducer::Max,
            Primitive::Min => Reducer::Min,
            Primitive::Gcd => Reducer::Gcd,
            Primitive::Lcm => Reducer::Lcm,
            Primitive::Last if !self.by_profile => Reducer::Last,
            _ => return None,
        };
        let (sequence, kind) = self.sequence(list)?;
        let wanted = if matches!(primitive, Primitive::Any | Primitive::All) { Type::Boolean } else { Type::Integer };
        let word =
            (reducer == Reducer::Count || kind == Some(wanted)).then(|| Word::Reduce(reducer, Box::new(sequence)))?;
        Some((if primitive == Primitive::Any { negated(negated(word)) } else { word }, wanted))
    }

    pub(super) fn constants(&self, values: &[Value]) -> Option<Typed> {
        alike(
            values
                .iter()
                .map(|value| self.constant(value))
                .collect::<Option<_>>()
                .filter(|_| values.len() <= LARGEST_SHAPE)?,
        )
    }

    pub(super) fn sequence(&mut self, shape: &Shape) -> Option<Typed> {
        self.fuel = self.fuel.checked_sub(1)?;
        let integers = |sequence| Some((sequence, Some(Type::Integer)));
        match (shape, shape.parts()) {
            (Shape::Constant(Value::Collection(list)), _) if list.kind == Kind::List => self.constants(&list.items),
            (Shape::List(parts), _) => alike(parts.iter().map(|part| self.word(part)).collect::<Option<_>>()?),
            (Shape::Binary(Operator::Range, _), [first, last]) => {
                integers(Sequence::Range(self.integers(first, last)?))
            }
            (Shape::If(_), [condition, then, otherwise]) => {
                let (condition, (then, own), (otherwise, other)) =
                    (self.condition(condition)?, self.sequence(then)?, self.sequence(otherwise)?);
                let is_plain = !shape.parts()[1..].iter().any(|part| matches!(part, Shape::Betti));
                (is_plain && own.zip(other).is_none_or(|(a, b)| a == b))
                    .then(|| (Sequence::If(Box::new(condition), pair(then, otherwise)), own.or(other)))
            }
            (Shape::Betti, _) if self.is_stable() => {
                let (register, length) = (self.register(), Word::ProjectiveDimension);
                let last = Word::Arithmetic(Operator::Subtract, pair(length, Word::Constant(1)));
                let number = Word::TotalBetti(Box::new(Word::Register(register)));
                integers(Sequence::Map(
                    register,
                    Box::new(Sequence::Range(pair(Word::Constant(0), last))),
                    Box::new(number),
                ))
            }
            _ if shape.is_generators() && self.by_profile => Some((Sequence::Profiles, Some(Type::Profile))),
            _ if shape.is_generators() => Some((Sequence::Generators, Some(Type::Monomial))),
            (Shape::Detail(Primitive::Exponents, ..), [monomial]) => {
                integers(Sequence::Exponents(Box::new(self.typed(monomial, Type::Monomial)?)))
            }
            (Shape::Detail(Primitive::Named(name) | Primitive::Entry(name), ..), _) => match self.variable(*name)? {
                Variable::List(sequence, kind) => Some((sequence, kind)),
                Variable::Register(register, Type::Weight) => {
                    integers(Sequence::Coordinates(Box::new(Word::Register(register))))
                }
                Variable::Register(..) => None,
            },
            (Shape::Detail(Primitive::Index | Primitive::First, ..), _) => {
                integers(Sequence::Coordinates(Box::new(self.typed(shape, Type::Weight)?)))
            }
            (Shape::Detail(Primitive::TangentWeights, ..), arguments) => {
                let weights =
                    Sequence::Weights { degree: self.tangent_degree(arguments)?, is_sorted: !self.by_profile };
                Some((weights, Some(Type::Weight)))
            }
            (Shape::Detail(Primitive::Unpack(length), ..), [list, body]) if !matches!(body, Shape::Betti) => {
                self.require_length(list, *length).and_then(|()| self.sequence(body))
            }
            (Shape::Detail(Primitive::Bind(name), ..), [value, body]) if !matches!(body, Shape::Betti) => {
                self.sequence_with(*name, value, body)
            }
            (Shape::Detail(Primitive::Each(name), ..), [source, body]) => self.each(*name, source, body),
            _ => None,
        }
    }

    fn sequence_with(&mut self, name: usize, value: &Shape, body: &Shape) -> Option<Typed> {
        let (register, value, variable) = self.named(value)?;
        let (body, kind) = self.with(name, variable, |own| own.sequence(body))?;
        Some((Sequence::Each(register, pair(Sequence::Words(vec![value]), body)), kind))
    }

    fn each(&mut self, name: usize, source: &Shape, body: &Shape) -> Option<Typed> {
        let register = self.register();
        // The entries of `exponents(it)` are lists, each known by its generator.
        let (source, variable) = if let Some([Shape::Ideal(_)]) = source.operands_of(Primitive::Exponents) {
            let row = Sequence::Exponents(Box::new(Word::Register(register)));
            (Sequence::Generators, Variable::List(row, Some(Type::Integer)))
        } else {
            self.sequence(source).and_then(|(source, kind)| Some((source, Variable::Register(register, kind?))))?
        };
        Some(match self.with(name, variable, |own| own.sequence(body))? {
            (Sequence::Words(mut words), kind) if words.len() == 1 => {
                (Sequence::Map(register, Box::new(source), Box::new(words.pop()?)), kind)
            }
            (body, kind) => (Sequence::Each(register, pair(source, body)), kind),
        })
    }
}

/// The sequence of some words, if they all have one type.
fn alike(words: Vec<(Word, Type)>) -> Option<Typed> {
    let kind = words.first().map(|(_, kind)| *kind);
    let is_alike = words.iter().all(|(_, own)| Some(*own) == kind);
    is_alike.then(|| (Sequence::Words(words.into_iter().map(|(word, _)| word).collect()), kind))
}
