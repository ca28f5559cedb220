//! The numbers that a key works out from the generators one by one, as functions of a single generator.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use ssq_core::methods::{Aggregate, Combine};
use ssq_core::{Monomial, Ring};

use super::Evaluator;
use crate::value::Value;

/// A count that is compared with a number below this is capped. A higher cap would hardly shorten a fold's tables,
/// and a capped sum takes longer to fold than a plain one.
const HIGHEST_CAP: i64 = 4;

/// A list to which each generator contributes some items, which depend on nothing but that generator.
#[derive(Clone)]
pub(super) struct Items {
    /// Whether it starts from the generators' exponents, as `exponents(it)` does.
    of_exponents: bool,
    /// The loops that it goes through, each with the number of its variable.
    loops: Vec<(usize, Arc<Evaluator>)>,
}

impl Items {
    pub(super) fn new(of_exponents: bool) -> Self {
        Self { of_exponents, loops: Vec::new() }
    }

    /// The list after one more loop, whose `body` gives the items for one entry.
    pub(super) fn through(mut self, variable: usize, body: &Arc<Evaluator>) -> Self {
        self.loops.push((variable, body.clone()));
        self
    }

    /// Whether each generator contributes itself, or its exponents.
    pub(super) fn is_bare(&self) -> bool {
        self.loops.is_empty()
    }

    fn of(&self, generator: &Monomial) -> Option<Vec<Value>> {
        let exponents = || Value::list(generator.exponents().iter().copied()).ok();
        let mut items = vec![if self.of_exponents { exponents()? } else { Value::Monomial(generator.clone()) }];
        for (_, body) in &self.loops {
            let lists = items.into_iter().map(|item| body(vec![item])).collect::<Option<Vec<_>>>()?;
            items = lists.iter().map(Value::items).collect::<Option<Vec<_>>>()?.concat();
        }
        // A comprehension does not keep every item that has no value.
        (!items.iter().any(|item| matches!(item, Value::Nothing))).then_some(items)
    }

    fn integers(&self, generator: &Monomial) -> Option<Vec<BigInt>> {
        // The monomial 1 and a constant polynomial equal integers too, but their sums have other types.
        let integer =
            |item: &Value| matches!(item, Value::Integer(_) | Value::Rational(_)).then(|| item.to_integer().ok());
        self.of(generator)?.iter().map(|item| integer(item)?).collect()
    }
}

/// Each loop has a variable of its own, so equal numbers mean copies of one loop.
impl PartialEq for Items {
    fn eq(&self, other: &Self) -> bool {
        let last = |items: &Self| items.loops.last().map(|(variable, _)| *variable);
        self.of_exponents == other.of_exponents && last(self) == last(other)
    }
}

/// A sum over the generators.
#[derive(Clone, PartialEq)]
pub(super) enum Term {
    /// `betti(it, i, j)`, by the formula of Eliahou and Kervaire.
    GradedBetti(i64, i64),
    Sum(Items),
    Count(Items),
    /// The number of items that are this truth value. All items must be truth values.
    Truths(Items, bool),
}

impl Term {
    fn at(&self, generator: &Monomial) -> Option<BigInt> {
        Some(match self {
            Self::GradedBetti(i, j) if *i >= 0 && j.checked_sub(*i) == generator.degree().try_into().ok() => {
                num_integer::binomial(generator.max_index().into(), BigInt::from(*i))
            }
            Self::GradedBetti(..) => BigInt::ZERO,
            Self::Sum(items) => items.integers(generator)?.into_iter().sum(),
            Self::Count(items) => items.of(generator)?.len().into(),
            Self::Truths(items, wanted) => {
                let truths =
                    items.of(generator)?.iter().map(|item| item.to_boolean().ok()).collect::<Option<Vec<_>>>()?;
                truths.iter().filter(|&truth| truth == wanted).count().into()
            }
        })
    }
}

/// A number that a key works out from the generators, and that a fold can follow.
#[derive(Clone, PartialEq)]
pub(super) enum Quantity {
    /// Terms with their coefficients.
    Linear(Vec<(BigInt, Term)>),
    Max(Items),
    Min(Items),
}

/// How much a query needs to know of a quantity. The less it is, the fewer classes a fold has to tell apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// Only whether working it out fails.
    Nothing,
    /// Its remainder by this number.
    Remainder(u32),
    /// Its value, where all values up to the first number are alike, and so are all from the second on.
    Between(i64, i64),
    Value,
}

impl Need {
    /// What serves both.
    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, need) | (need, Self::Nothing) => need,
            (Self::Remainder(a), Self::Remainder(b)) => {
                num_integer::lcm(u64::from(a), b.into()).try_into().map_or(Self::Value, Self::Remainder)
            }
            (Self::Between(a, b), Self::Between(c, d)) => Self::Between(a.min(c), b.max(d)),
            _ => Self::Value,
        }
    }
}

impl Quantity {
    /// A measure that can stand in for it, wherever no more than `need` is asked of it.
    pub(super) fn aggregate(self, need: Need, ring: &Ring) -> Aggregate {
        let is_count =
            |(coefficient, term): &(BigInt, Term)| !coefficient.is_negative() && !matches!(term, Term::Sum(_));
        let combine = match (&self, need) {
            (Self::Max(_), _) => Combine::Max,
            (Self::Min(_), _) => Combine::Min,
            (Self::Linear(_), Need::Remainder(modulus)) => Combine::Modulo(modulus),
            (Self::Linear(terms), Need::Between(_, cap @ 0..=HIGHEST_CAP)) if terms.iter().all(is_count) => {
                Combine::Capped(cap as u32)
            }
            (Self::Linear(_), _) => Combine::Sum,
        };
        let ring = ring.clone();
        Aggregate::new(combine, move |exponents| self.at(&Monomial::new(&ring, exponents).ok()?, need, combine))
    }

    fn at(&self, generator: &Monomial, need: Need, combine: Combine) -> Option<i64> {
        let extreme = match self {
            Self::Linear(terms) => {
                let product = |(coefficient, term): &(BigInt, Term)| Some(coefficient * term.at(generator)?);
                let sum: BigInt = terms.iter().map(product).sum::<Option<_>>()?;
                return match need {
                    Need::Nothing => Some(0),
                    Need::Remainder(modulus) => (sum % modulus).to_i64(),
                    Need::Between(..) | Need::Value => sum.to_i64(),
                };
            }
            Self::Max(items) => items.integers(generator)?.into_iter().max(),
            Self::Min(items) => items.integers(generator)?.into_iter().min(),
        };
        let Some(extreme) = extreme else { return Some(combine.neutral()) };
        let value = match need {
            Need::Nothing => BigInt::ZERO,
            Need::Between(low, high) => extreme.clamp(low.into(), high.into()),
            Need::Remainder(_) | Need::Value => extreme,
        };
        // The neutral value says that the list is empty.
        value.to_i64().filter(|&value| value != combine.neutral())
    }
}
