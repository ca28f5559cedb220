//! Rewrites shapes in terms of the measures that a family can be folded by.
//!
//! Each part that goes over the generators one by one, such as `sum(gens, degree)`, becomes an aggregate of the core.
//! Sums that are added or scaled become a single one. What the shapes then do with an aggregate decides how exactly
//! it has to be known: under `% 7`, its remainder will do.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;
use ssq_core::methods::Measures;
use ssq_core::runtime::deeper;
use ssq_core::{Family, Measure};

use super::generators::{Items, Need, Quantity, Term};
use super::{DEEPEST_SHAPE, LARGEST_SHAPE, Primitive, Shape};
use crate::syntax::operator::Operator;
use crate::value::{Value, small_comparison};

/// Some shapes as functions of measures.
pub(in crate::query) struct Measured {
    /// In ascending order.
    pub(in crate::query) measures: Measures,
    /// One for each of the original shapes. For the ideals of a class, it has the same value or none.
    pub(in crate::query) shapes: Vec<Shape>,
    /// The most entries in a Betti vector.
    betti_length: usize,
}

impl Measured {
    /// `None` unless measures that `family` supports determine all the shapes.
    pub(in crate::query) fn new<'a>(family: &Family, shapes: impl IntoIterator<Item = &'a Shape>) -> Option<Self> {
        let mut rewriter = Rewriter { family, named: Vec::new(), quantities: Vec::new(), fuel: 0, room: DEEPEST_SHAPE };
        let rewrite = |shape| {
            rewriter.fuel = 8 * LARGEST_SHAPE;
            rewriter.rewrite(shape)
        };
        let shapes = shapes.into_iter().map(rewrite).collect::<Option<Vec<_>>>()?;
        // No generator of a saturated strongly stable ideal has the last variable.
        let betti_length =
            (family.ring().variables().len() - usize::from(family.is_saturated_strongly_stable())).max(1);
        let mut list: Vec<Measure> = (0..rewriter.quantities.len()).map(Measure::Aggregate).collect();
        let mut needs = vec![Need::Nothing; list.len()];
        for shape in &shapes {
            push_measures(shape, betti_length, &mut list);
            note_needs(shape, Need::Value, &mut needs);
        }
        list.sort();
        list.dedup();
        let aggregate = |(quantity, need): (Quantity, Need)| Arc::new(quantity.aggregate(need, family.ring()));
        let measures = Measures::new(list, rewriter.quantities.into_iter().zip(needs).map(aggregate).collect());
        measures.iter().all(|&measure| family.supports(measure)).then_some(Self { measures, shapes, betti_length })
    }

    /// The measures in one of the rewritten shapes.
    pub(in crate::query) fn read_by(&self, shape: &Shape) -> BTreeSet<Measure> {
        let mut found = Vec::new();
        push_measures(shape, self.betti_length, &mut found);
        found.into_iter().collect()
    }

    /// Whether one of the rewritten shapes has a value for every class.
    pub(in crate::query) fn is_always_defined(&self, shape: &Shape) -> bool {
        let may_be_empty = |part: &Shape| matches!(part, Shape::Measure(own) if self.measures.is_extreme(*own));
        shape.cannot_fail() && !shape.has(&may_be_empty)
    }
}

/// The sorted measures that determine these shapes, if the folds of `family` know them all.
pub(in crate::query) fn measures_of<'a>(
    family: &Family,
    shapes: impl IntoIterator<Item = &'a Shape>,
) -> Option<Measures> {
    Measured::new(family, shapes).map(|measured| measured.measures)
}

struct Rewriter<'a, 'f> {
    family: &'f Family,
    /// The values of the names that have been bound.
    named: Vec<(usize, &'a Shape)>,
    /// `Measure::Aggregate(i)` stands for the one at i.
    quantities: Vec<Quantity>,
    /// How many more shapes may be looked at, and how far they may still nest. A name is written out wherever it is
    /// read, which could take exponentially many.
    fuel: usize,
    room: usize,
}

impl<'a> Rewriter<'a, '_> {
    fn nested<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> Option<T> + Send) -> Option<T> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.room = self.room.checked_sub(1)?;
        let done = deeper(|| Ok::<_, ssq_core::Error>(work(self)));
        self.room += 1;
        done.ok()?
    }

    fn rewrite(&mut self, shape: &'a Shape) -> Option<Shape> {
        if shape.is_measured() {
            self.fuel = self.fuel.checked_sub(shape.size())?;
            return Some(shape.clone());
        }
        self.nested(|own| match own.linear(shape) {
            Some(terms) if !terms.iter().all(|(_, term)| is_number_of_generators(term)) => {
                Some(own.measure(Quantity::Linear(terms)))
            }
            _ => own.rewrite_parts(shape),
        })
    }

    fn rewrite_parts(&mut self, shape: &'a Shape) -> Option<Shape> {
        if let Some(rewritten) = self.over_generators(shape) {
            return Some(rewritten);
        }
        let mut parts = || shape.parts().iter().map(|part| self.rewrite(part)).collect::<Option<Vec<_>>>();
        Some(match shape {
            Shape::Minus(_) => Shape::Minus(Box::new(parts()?.pop()?)),
            Shape::Not(_) => Shape::Not(Box::new(parts()?.pop()?)),
            Shape::Binary(operator, _) => Shape::Binary(*operator, parts()?.try_into().ok()?),
            Shape::If(_) => Shape::If(parts()?.try_into().ok()?),
            Shape::List(_) => Shape::List(parts()?),
            Shape::Record(names, _) => Shape::Record(names.clone(), parts()?),
            Shape::Detail(Primitive::Named(name), ..) => self.rewrite(self.value_of(*name)?)?,
            Shape::Detail(bind @ Primitive::Bind(name), parts, source) => {
                let (check, body) = (self.bind(*name, &parts[0])?, self.rewrite(&parts[1])?);
                match check {
                    Some(check) => Shape::Detail(*bind, vec![check, body], source.clone()),
                    None => body,
                }
            }
            Shape::Detail(Primitive::Each(_), ..) => return None,
            Shape::Detail(primitive, _, source) if source.evaluator.is_some() => {
                Shape::Detail(*primitive, parts()?, source.clone())
            }
            _ => return None,
        })
    }

    fn value_of(&self, name: usize) -> Option<&'a Shape> {
        self.named.iter().rfind(|(own, _)| *own == name).map(|(_, value)| *value)
    }

    /// Gives a name its value. That may fail even if nothing reads it. The fold finds the failures at a generator; for
    /// any others, this returns a shape that has to be evaluated.
    fn bind(&mut self, name: usize, value: &'a Shape) -> Option<Option<Shape>> {
        self.named.push((name, value));
        if let Some(items) = self.items(value) {
            if !items.is_bare() {
                self.measure(Quantity::Linear(vec![(1.into(), Term::Count(items))]));
            }
            return Some(None);
        }
        let value = self.rewrite(value)?;
        let may_be_empty = |part: &Shape| match part {
            Shape::Measure(Measure::Aggregate(number)) => !matches!(self.quantities[*number], Quantity::Linear(_)),
            _ => matches!(part, Shape::Measure(Measure::InitialDegree)),
        };
        Some((!value.cannot_fail() || value.has(&may_be_empty)).then_some(value))
    }

    fn measure(&mut self, quantity: Quantity) -> Shape {
        let number = self.quantities.iter().position(|known| *known == quantity).unwrap_or_else(|| {
            self.quantities.push(quantity);
            self.quantities.len() - 1
        });
        Shape::Measure(Measure::Aggregate(number))
    }

    /// The reductions of a list over the generators that are not linear, and those that have a measure of their own.
    fn over_generators(&mut self, shape: &'a Shape) -> Option<Shape> {
        let Shape::Detail(primitive, parts, _) = shape else { return None };
        let [list] = &parts[..] else { return None };
        // Only for stable ideals is the regularity the highest degree of a generator.
        if !self.family.supports(Measure::BettiSum) {
            return None;
        } else if shape.is_initial_degree() {
            return Some(Shape::Measure(Measure::InitialDegree));
        } else if *primitive == Primitive::Max && list.is_degrees() && !self.family.may_hold_improper() {
            return Some(Shape::Measure(Measure::Regularity));
        }
        let items = self.items(list)?;
        let mut has = |items, truth| {
            let count = self.measure(Quantity::Linear(vec![(1.into(), Term::Truths(items, truth))]));
            Shape::binary(Operator::Greater, count, Shape::Constant(Value::Integer(0)))
        };
        Some(match primitive {
            Primitive::Count if items.is_bare() => Shape::Measure(Measure::Betti(0)),
            _ if items.is_bare() => return None,
            Primitive::Any => has(items, true),
            Primitive::All => Shape::Not(Box::new(has(items, false))),
            Primitive::Max => self.measure(Quantity::Max(items)),
            Primitive::Min => self.measure(Quantity::Min(items)),
            _ => return None,
        })
    }

    /// The shape as a list over the generators.
    fn items(&mut self, shape: &'a Shape) -> Option<Items> {
        let Shape::Detail(primitive, parts, source) = shape else { return None };
        self.nested(|own| match (*primitive, &parts[..]) {
            (Primitive::Generators, [Shape::Ideal(_)]) => Some(Items::new(false)),
            (Primitive::Exponents, [Shape::Ideal(_)]) => Some(Items::new(true)),
            (Primitive::Each(variable), [list, _]) => {
                Some(own.items(list)?.through(variable, source.evaluator.as_ref()?))
            }
            (Primitive::Named(name), _) => own.items(own.value_of(name)?),
            (Primitive::Bind(name), [value, body]) if own.bind(name, value)?.is_none() => own.items(body),
            _ => None,
        })
    }

    /// The shape as a combination of sums over the generators, with integer coefficients.
    fn linear(&mut self, shape: &'a Shape) -> Option<Vec<(BigInt, Term)>> {
        use Shape::{Binary, Constant, Detail};
        let single = |term| Some(vec![(1.into(), term)]);
        self.nested(|own| match (shape, shape.parts()) {
            (Shape::Measure(Measure::Betti(0)), _) => single(Term::Count(Items::new(false))),
            (Shape::Minus(_), [inner]) => own.scaled(inner, -1),
            (Binary(Operator::Add, _), [a, b]) => Some([own.linear(a)?, own.linear(b)?].concat()),
            (Binary(Operator::Subtract, _), [a, b]) => Some([own.linear(a)?, own.scaled(b, -1)?].concat()),
            (
                Binary(Operator::Multiply, _),
                [Constant(Value::Integer(factor)), inner] | [inner, Constant(Value::Integer(factor))],
            ) => own.scaled(inner, *factor),
            (Detail(Primitive::Named(name), ..), _) => own.linear(own.value_of(*name)?),
            (
                Detail(Primitive::GradedBetti, ..),
                [Shape::Ideal(_), Constant(Value::Integer(i)), Constant(Value::Integer(j))],
            ) => single(Term::GradedBetti(*i, *j)),
            (Detail(Primitive::Sum, ..), [Shape::List(parts)]) => {
                parts.iter().map(|part| own.linear(part)).collect::<Option<Vec<_>>>().map(|terms| terms.concat())
            }
            (Detail(Primitive::Sum, ..), [list]) => single(Term::Sum(own.items(list).filter(|own| !own.is_bare())?)),
            (Detail(Primitive::Count, ..), [list]) => single(Term::Count(own.items(list)?)),
            _ => None,
        })
    }

    fn scaled(&mut self, shape: &'a Shape, factor: i64) -> Option<Vec<(BigInt, Term)>> {
        Some(self.linear(shape)?.into_iter().map(|(coefficient, term)| (coefficient * factor, term)).collect())
    }
}

fn is_number_of_generators(term: &Term) -> bool {
    matches!(term, Term::Count(items) if items.is_bare())
}

fn push_measures(shape: &Shape, betti_length: usize, found: &mut Vec<Measure>) {
    match shape {
        _ if let Some(degree) = shape.as_difference() => {
            found.extend(degree.try_into().ok().map(Measure::HilbertDifference))
        }
        Shape::Measure(measure) => found.push(*measure),
        Shape::Betti | Shape::ProjectiveDimension => found.extend((0..betti_length).map(Measure::Betti)),
        Shape::HilbertFunction(degree) => found.extend((*degree).try_into().ok().map(Measure::HilbertFunction)),
        _ => shape.parts().iter().for_each(|part| push_measures(part, betti_length, found)),
    }
}

/// Adds to `needs` what has to be known of each aggregate, if `need` is what has to be known of the rewritten shape.
fn note_needs(shape: &Shape, need: Need, needs: &mut [Need]) {
    use Shape::{Binary, Constant};
    match (shape, shape.parts()) {
        (Shape::Measure(Measure::Aggregate(number)), _) => needs[*number] = needs[*number].and(need),
        (Shape::Detail(Primitive::Bind(_), ..), [value, body]) => {
            note_needs(value, Need::Nothing, needs);
            note_needs(body, need, needs);
        }
        (Binary(Operator::Remainder, _), [number, Constant(Value::Integer(modulus))])
            if let Ok(modulus @ 1..) = u32::try_from(*modulus) =>
        {
            note_needs(number, Need::Remainder(modulus), needs)
        }
        (
            Binary(operator, _),
            [number, Constant(Value::Integer(bound))] | [Constant(Value::Integer(bound)), number],
        ) if small_comparison(*operator, 0, 0).is_some() => {
            note_needs(number, Need::Between(bound.saturating_sub(1), bound.saturating_add(1)), needs)
        }
        // Sums and products of integers respect remainders, and cannot fail.
        (_, parts) if matches!(need, Need::Remainder(_) | Need::Nothing) && shape.is_integer() => {
            parts.iter().for_each(|part| note_needs(part, need, needs))
        }
        (_, parts) => parts.iter().for_each(|part| note_needs(part, Need::Value, needs)),
    }
}
