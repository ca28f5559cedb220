//! Turns a shape into code, and checks the types on the way. What it cannot type, it declines.
//!
//! This file has the shapes that give one word, and `lists` those that give or read a list.

mod lists;

use std::sync::Arc;

use ssq_core::{Family, Ideal, Measure};

use super::code::{Output, Pointwise, Reducer, Sequence, Type, Word};
use crate::query::shape::{LARGEST_SHAPE, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Value, small_comparison};

/// What a variable of the shape has become.
#[derive(Clone)]
enum Variable {
    Register(usize, Type),
    /// A list is not stored. Its code runs again wherever it is read.
    List(Sequence, Option<Type>),
}

pub(super) struct Builder<'a> {
    family: &'a Family,
    /// Whether generators are profiles, and weights are not sorted. The order of a sequence must then not matter.
    by_profile: bool,
    variables: Vec<(usize, Variable)>,
    pub(super) registers: usize,
    pub(super) is_complete: bool,
    /// How many more shapes may be compiled. Lists that are read many times over could take exponentially many.
    fuel: usize,
}

fn pair<T>(a: T, b: T) -> Box<[T; 2]> {
    Box::new([a, b])
}

fn negated(condition: Word) -> Word {
    Word::Comparison(Operator::Equal, pair(condition, Word::Constant(0)))
}

fn rows_of(ideal: &Ideal) -> Arc<[u32]> {
    ideal.exponents().flatten().copied().collect()
}

impl<'a> Builder<'a> {
    pub(super) fn new(family: &'a Family, by_profile: bool) -> Self {
        Self { family, by_profile, variables: Vec::new(), registers: 0, is_complete: true, fuel: 8 * LARGEST_SHAPE }
    }

    pub(super) fn output(&mut self, shape: &Shape) -> Option<Output> {
        if let Shape::List(parts) = shape {
            return parts.iter().map(|part| self.output(part)).collect::<Option<_>>().map(Output::Tuple);
        }
        if let Some((word, kind)) = self.word(shape) {
            return (kind != Type::Profile).then_some(Output::Word(word, kind));
        }
        // A Betti vector is no plain list, and a constant is at hand already.
        let is_list = !matches!(shape, Shape::Constant(_)) && !shape.has(&|part| matches!(part, Shape::Betti));
        let (sequence, kind) = self.sequence(shape).filter(|_| is_list && !self.by_profile)?;
        Some(Output::Sequence(sequence, kind?))
    }

    fn register(&mut self) -> usize {
        self.registers += 1;
        self.registers - 1
    }

    fn variable(&self, name: usize) -> Option<Variable> {
        self.variables.iter().rfind(|(own, _)| *own == name).map(|(_, variable)| variable.clone())
    }

    fn with<T>(&mut self, name: usize, variable: Variable, build: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.variables.push((name, variable));
        let built = build(self);
        self.variables.pop();
        built
    }

    fn typed(&mut self, shape: &Shape, wanted: Type) -> Option<Word> {
        self.word(shape).filter(|(_, kind)| *kind == wanted).map(|(word, _)| word)
    }

    fn integer(&mut self, shape: &Shape) -> Option<Box<Word>> {
        self.typed(shape, Type::Integer).map(Box::new)
    }

    fn integers(&mut self, a: &Shape, b: &Shape) -> Option<Box<[Word; 2]>> {
        Some(pair(self.typed(a, Type::Integer)?, self.typed(b, Type::Integer)?))
    }

    /// A condition that cannot be compiled still lets those before it be.
    fn condition(&mut self, shape: &Shape) -> Option<Word> {
        if let Some(word) = self.typed(shape, Type::Boolean) {
            return Some(word);
        } else if shape.is_transparent() {
            return Some(Word::Interpreted(Arc::new(shape.clone())));
        }
        self.is_complete = false;
        (!self.by_profile).then_some(Word::Unknown)
    }

    fn word(&mut self, shape: &Shape) -> Option<(Word, Type)> {
        self.fuel = self.fuel.checked_sub(1)?;
        let integer = |word| Some((word, Type::Integer));
        match shape {
            Shape::Constant(value) => self.constant(value),
            Shape::Measure(measure) if self.family.supports(*measure) => integer(Word::Measure(*measure)),
            Shape::ProjectiveDimension if self.is_stable() => integer(Word::ProjectiveDimension),
            Shape::HilbertFunction(degree) => integer(Word::HilbertFunction(Box::new(Word::Constant(*degree)))),
            Shape::Minus(inner) => {
                integer(Word::Arithmetic(Operator::Subtract, pair(Word::Constant(0), *self.integer(inner)?)))
            }
            Shape::Not(inner) => Some((negated(self.condition(inner)?), Type::Boolean)),
            Shape::If(parts) => {
                let (condition, (then, kind)) = (self.condition(&parts[0])?, self.word(&parts[1])?);
                Some((Word::If(Box::new([condition, then, self.typed(&parts[2], kind)?])), kind))
            }
            Shape::Binary(operator, parts) => self.binary(*operator, &parts[0], &parts[1]),
            Shape::Detail(primitive, parts, _) => self.detail(*primitive, parts),
            Shape::Measure(_)
            | Shape::ProjectiveDimension
            | Shape::Opaque(..)
            | Shape::Deferred(_)
            | Shape::Ideal(_) => None,
            Shape::Betti | Shape::HilbertSeries | Shape::IsAlmostLex | Shape::DoubleSaturation => None,
            Shape::List(_) | Shape::Record(..) => None,
        }
    }

    /// Whether the formulas of Eliahou and Kervaire hold.
    fn is_stable(&self) -> bool {
        self.family.supports(Measure::BettiSum)
    }

    fn constant(&self, value: &Value) -> Option<(Word, Type)> {
        match value {
            Value::Integer(number) => Some((Word::Constant(*number), Type::Integer)),
            Value::Boolean(truth) => Some((Word::Constant((*truth).into()), Type::Boolean)),
            // A monomial over another field would hand its ring on to the result.
            Value::Monomial(u) if u.ring().is_identical(self.family.ring()) => {
                Some((Word::Monomial(u.exponents().into()), Type::Monomial))
            }
            _ => None,
        }
    }

    fn binary(&mut self, operator: Operator, left: &Shape, right: &Shape) -> Option<(Word, Type)> {
        let word = match operator {
            Operator::And => Word::If(Box::new([self.condition(left)?, self.condition(right)?, Word::Constant(0)])),
            Operator::Or => Word::If(Box::new([self.condition(left)?, Word::Constant(1), self.condition(right)?])),
            Operator::In => self.membership(left, right)?,
            Operator::NotIn => negated(self.membership(left, right)?),
            Operator::Equal | Operator::Unequal if let Some(lists) = self.vectors(left, right) => {
                let same = Word::SameEntries(lists);
                if operator == Operator::Equal { same } else { negated(same) }
            }
            _ => return self.on_words(operator, left, right),
        };
        Some((word, Type::Boolean))
    }

    fn on_words(&mut self, operator: Operator, left: &Shape, right: &Shape) -> Option<(Word, Type)> {
        let ((a, own), (b, other)) = (self.word(left)?, self.word(right)?);
        let (operands, compares) = (pair(a, b), small_comparison(operator, 0, 0).is_some());
        Some(match (own, other, operator) {
            (Type::Integer, Type::Integer, _) | (Type::Boolean, Type::Boolean, _) if compares => {
                (Word::Comparison(operator, operands), Type::Boolean)
            }
            (Type::Integer, Type::Integer, _) if operator != Operator::Range => {
                (Word::Arithmetic(operator, operands), Type::Integer)
            }
            (Type::Monomial, Type::Monomial, _) if compares => {
                (Word::Comparison(operator, pair(Word::MonomialOrder(operands), Word::Constant(0))), Type::Boolean)
            }
            (Type::Monomial, Type::Monomial, Operator::Multiply) => {
                (Word::Pointwise(Pointwise::Product, operands), Type::Monomial)
            }
            (Type::Monomial, Type::Monomial, Operator::Divide) => {
                (Word::Pointwise(Pointwise::Quotient, operands), Type::Monomial)
            }
            (Type::Monomial, Type::Integer, Operator::Power) => (Word::Power(operands), Type::Monomial),
            _ => return None,
        })
    }

    fn membership(&mut self, element: &Shape, container: &Shape) -> Option<Word> {
        let generators = match container {
            Shape::Ideal(_) => None,
            Shape::Constant(Value::Ideal(ideal)) if ideal.ring() == self.family.ring() => Some(rows_of(ideal)),
            _ if let Some(element) = self.vector(element) => {
                let (weights, _) = self.sequence(container).filter(|(_, kind)| *kind == Some(Type::Weight))?;
                let register = self.register();
                let same = Word::SameEntries(pair(Sequence::Coordinates(Box::new(Word::Register(register))), element));
                let matches = Sequence::Map(register, Box::new(weights), Box::new(same));
                // A maximum gives up if there are no weights. It must, as the element is then never worked out.
                return Some(Word::Reduce(Reducer::Max, Box::new(matches)));
            }
            _ => {
                let element = self.integer(element)?;
                let listed = if let Shape::Constant(Value::Collection(all)) = container {
                    self.constants(&all.items)
                } else {
                    self.sequence(container)
                };
                let (sequence, _) = listed.filter(|(_, kind)| kind.is_none_or(|kind| kind == Type::Integer))?;
                return Some(Word::Among(element, Box::new(sequence)));
            }
        };
        Some(Word::InIdeal(Box::new(self.typed(element, Type::Monomial)?), generators))
    }

    fn detail(&mut self, primitive: Primitive, parts: &[Shape]) -> Option<(Word, Type)> {
        let integer = |word| Some((word, Type::Integer));
        match (primitive, parts) {
            (Primitive::Named(name) | Primitive::Entry(name), []) => match self.variable(name)? {
                Variable::Register(register, kind) => Some((Word::Register(register), kind)),
                Variable::List(..) => None,
            },
            (Primitive::Bind(name), [value, body]) => {
                let (register, value, variable) = self.named(value)?;
                let (body, kind) = self.with(name, variable, |own| own.word(body))?;
                Some((Word::Bind(register, pair(value, body)), kind))
            }
            (Primitive::Degree | Primitive::MaxIndex, [monomial]) => {
                let (monomial, kind) = self.word(monomial)?;
                integer(match (primitive == Primitive::Degree, kind) {
                    (true, Type::Monomial) => Word::Degree(Box::new(monomial)),
                    (false, Type::Monomial) => Word::MaxIndex(Box::new(monomial)),
                    (true, Type::Profile) => Word::ProfileDegree(Box::new(monomial)),
                    (false, Type::Profile) => Word::ProfileMaxIndex(Box::new(monomial)),
                    (_, Type::Integer | Type::Boolean | Type::Weight) => return None,
                })
            }
            (Primitive::Index, [list, position]) => {
                self.integer(position).and_then(|position| self.entry(list, position))
            }
            (Primitive::First, [list]) if !matches!(list, Shape::Betti) => {
                self.entry(list, Box::new(Word::Constant(0)))
            }
            (Primitive::Last, [list]) if list.is_generators() && !self.by_profile => {
                let count = Word::Reduce(Reducer::Count, Box::new(Sequence::Generators));
                self.entry(list, Box::new(Word::Arithmetic(Operator::Subtract, pair(count, Word::Constant(1)))))
            }
            (Primitive::Abs, [number]) => integer(Word::Abs(self.integer(number)?)),
            (Primitive::Floor | Primitive::Ceil, [Shape::Binary(Operator::Divide, parts)]) => {
                integer(Word::Rounded(primitive == Primitive::Ceil, self.integers(&parts[0], &parts[1])?))
            }
            (Primitive::Binomial, [top, bottom]) => integer(Word::Binomial(self.integers(top, bottom)?)),
            (Primitive::Gcd | Primitive::Lcm, [a, b]) => {
                let ((a, kind), is_gcd) = (self.word(a)?, primitive == Primitive::Gcd);
                let operands = pair(a, self.typed(b, kind)?);
                match kind {
                    Type::Monomial => {
                        Some((Word::Pointwise(if is_gcd { Pointwise::Gcd } else { Pointwise::Lcm }, operands), kind))
                    }
                    Type::Integer => integer(Word::Reduce(
                        if is_gcd { Reducer::Gcd } else { Reducer::Lcm },
                        Box::new(Sequence::Words(operands.to_vec())),
                    )),
                    Type::Boolean | Type::Profile | Type::Weight => None,
                }
            }
            (Primitive::IsSubset, [Shape::Ideal(_), Shape::Constant(Value::Ideal(outer))])
                if outer.ring() == self.family.ring() =>
            {
                let register = self.register();
                let is_outside = negated(Word::InIdeal(Box::new(Word::Register(register)), Some(rows_of(outer))));
                let outsiders = Sequence::Map(register, Box::new(Sequence::Generators), Box::new(is_outside));
                Some((negated(Word::Reduce(Reducer::Sum, Box::new(outsiders))), Type::Boolean))
            }
            (Primitive::HilbertFunction, [Shape::Ideal(_), degree]) => {
                integer(Word::HilbertFunction(self.integer(degree)?))
            }
            (Primitive::GradedBetti, [Shape::Ideal(_), i, j]) if self.is_stable() => {
                integer(Word::GradedBetti(self.integers(i, j)?))
            }
            (Primitive::TangentDimension, [Shape::Ideal(_)]) if self.family.is_saturated_strongly_stable() => {
                integer(Word::TangentDimensionOfRows)
            }
            (Primitive::TangentDimension, _) => integer(Word::TangentDimension(self.tangent_degree(parts)?)),
            (Primitive::Dot, [u, v]) => integer(self.dot(u, v)?),
            (Primitive::Unpack(length), [list, body]) => {
                self.require_length(list, length).and_then(|()| self.word(body))
            }
            (_, [list]) => self.reduction(primitive, list),
            _ => None,
        }
    }

    /// The degree, if any, among the arguments that name a tangent space of the member.
    fn tangent_degree(&mut self, arguments: &[Shape]) -> Option<Option<Box<Word>>> {
        match arguments {
            [Shape::Ideal(_)] => Some(None),
            [Shape::Ideal(_), degree] => self.integer(degree).map(Some),
            _ => None,
        }
    }

    /// The register and the code of a named value. A list is run through once, in case it fails.
    fn named(&mut self, value: &Shape) -> Option<(usize, Word, Variable)> {
        let register = self.register();
        if let Some((word, kind)) = self.word(value) {
            return Some((register, word, Variable::Register(register, kind)));
        }
        let (sequence, kind) = self.sequence(value).filter(|_| !matches!(value, Shape::Betti))?;
        let check = match value.operands_of(Primitive::Exponents) {
            Some([monomial]) => self.word(monomial)?.0,
            _ => Word::Reduce(Reducer::Count, Box::new(sequence.clone())),
        };
        Some((register, check, Variable::List(sequence, kind)))
    }
}
