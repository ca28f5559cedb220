//! The Borel graph as a term order directs it.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::adjacency::Exchange;
use super::corners::Corners;
use super::scheme::HilbertScheme;
use crate::error::{Result, domain};
use crate::ideal::SaturatedIdeal;
use crate::number::{Int, rational};
use crate::runtime::reserve_in;

/// A way to compare monomials of one degree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermOrder {
    /// The lexicographic order.
    Lex,
    /// The reverse lexicographic order.
    RevLex,
    /// By weights w0 > ... > wn on the variables. Monomials may tie.
    Weights(Vec<BigRational>),
}

/// A term order as it reads the normal of a wall.
#[derive(Clone, Debug)]
pub(crate) enum Comparison {
    FirstSign,
    LastSign,
    Gaps(Vec<Int>),
}

impl Comparison {
    /// Weights must descend strictly, and there must be one for each variable.
    pub(crate) fn new(order: &TermOrder, variables: usize) -> Result<Self> {
        Ok(match order {
            TermOrder::Lex => Self::FirstSign,
            TermOrder::RevLex => Self::LastSign,
            TermOrder::Weights(weights) => Self::Gaps(integer_gaps(weights, variables)?),
        })
    }

    /// How the monomial that is lost compares with the one that is gained.
    fn of(&self, exchange: Exchange) -> Ordering {
        self.of_normal(exchange.normal())
    }

    /// How a monomial compares with another of its degree, given the running sums of the differences of their exponents.
    pub(crate) fn of_normal(&self, mut normal: impl DoubleEndedIterator<Item = i64>) -> Ordering {
        match self {
            Self::FirstSign => normal.find(|&entry| entry != 0).unwrap_or(0).cmp(&0),
            Self::LastSign => normal.rfind(|&entry| entry != 0).unwrap_or(0).cmp(&0),
            Self::Gaps(gaps) => {
                let terms = gaps.iter().zip(normal).map(|(gap, entry)| gap * &Int::from(entry));
                terms.fold(Int::ZERO, |sum, term| &sum + &term).cmp(&Int::ZERO)
            }
        }
    }
}

/// The gaps between the weights, scaled to integers.
fn integer_gaps(weights: &[BigRational], variables: usize) -> Result<Vec<Int>> {
    if weights.len() != variables {
        return domain(format!("the ring has {variables} variables, and there are {} weights", weights.len()));
    }
    let mut scale = BigRational::one();
    for weight in weights {
        let denominator: BigInt = rational::multiply(weight, &scale)?.denom().clone();
        scale = rational::multiply(&scale, &denominator.into())?;
    }
    let gap = |pair: &[BigRational]| {
        let gap = rational::add(&pair[0], &-&pair[1])?;
        if !gap.is_positive() {
            return domain(format!("the weights must descend strictly, but {} comes before {}", pair[0], pair[1]));
        }
        Ok(rational::multiply(&gap, &scale)?.numer().into())
    };
    weights.windows(2).map(gap).collect()
}

/// The Borel graph of a Hilbert scheme, directed by a term order. Making one costs nothing.
#[derive(Clone, Debug)]
pub struct DegenerationGraph {
    scheme: HilbertScheme,
    comparison: Comparison,
}

/// The edges of a degeneration graph, as sorted lists of pairs of ranks in the scheme's family.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orientation {
    /// The pairs [I, J] such that I loses a greater monomial than it gains on the way to J.
    pub arrows: Vec<[usize; 2]>,
    /// The pairs whose monomials tie, each ascending.
    pub ties: Vec<[usize; 2]>,
}

impl DegenerationGraph {
    /// Weights must descend strictly, and there must be one for each variable.
    pub fn new(scheme: &HilbertScheme, order: &TermOrder) -> Result<Self> {
        let comparison = Comparison::new(order, scheme.family().ring().width())?;
        Ok(Self { scheme: scheme.clone(), comparison })
    }

    /// All its edges.
    pub fn orientation(&self) -> Result<Orientation> {
        let [arrows, ties] = self.scheme.sort_edges(&|exchange, [own, other]| match self.comparison.of(exchange) {
            Ordering::Greater => (0, [own, other]),
            Ordering::Less => (0, [other, own]),
            Ordering::Equal => (1, [own.min(other), own.max(other)]),
        })?;
        Ok(Orientation { arrows, ties })
    }

    /// The ideals that no arrow enters, in the order of the family. Each decides that from its own exchanges, so
    /// only the answer is held.
    pub fn sources(&self) -> Result<Vec<SaturatedIdeal>> {
        let gather = |sources: &mut Vec<SaturatedIdeal>, ideal, corners: Corners| {
            let search = corners.each_exchange(&mut |exchange| {
                let enters = self.comparison.of(exchange).is_lt();
                Ok(if enters { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
            sources.extend(search.is_continue().then_some(ideal));
            Ok(())
        };
        let mut sources = Vec::new();
        self.scheme.survey(&gather, &mut |gathered| {
            reserve_in(&mut sources, gathered.len())?;
            sources.extend(gathered);
            Ok(())
        })?;
        Ok(sources)
    }
}
