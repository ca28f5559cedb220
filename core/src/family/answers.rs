//! The questions that a family answers without listing its ideals.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;

use super::define::bounds::{Condition, Interval};
use super::method::by_diagrams::{self, unbeaten};
use super::method::choose::choose;
use super::method::plain::PlainQuestion;
use super::method::portion::Portion;
use super::method::question::{Goal, Method, Question, Tally};
use super::method::representatives::Representatives;
use super::method::strategy::Strategy;
use super::method::{estimates, extremes, products, slices};
use super::read::measure::{Direction, Measure, Measures};
use super::set::Family;
use crate::error::{Result, domain};
use crate::ideal::Ideal;

impl Family {
    /// The number of ideals, by the quickest method.
    pub fn count(&self) -> Result<BigInt> {
        match self.count.get() {
            Some(count) => Ok(count.clone()),
            None => Ok(self.ask(Goal::Count, &[])?.into_values().sum()),
        }
    }

    /// The number of ideals for each list of values of `measures`.
    ///
    /// This and the other questions fail for a measure that the family does not [support](Family::supports).
    pub fn tally(&self, measures: &[Measure]) -> Result<BTreeMap<Vec<BigInt>, BigInt>> {
        self.ask(if measures.is_empty() { Goal::Count } else { Goal::Tally }, measures)
    }

    /// The lists of values of `measures` that no other beats in every place.
    pub fn front(&self, measures: &[Measure], direction: Direction) -> Result<Vec<Vec<BigInt>>> {
        Ok(unbeaten(self.ask(Goal::Front(direction), measures)?.into_keys(), direction))
    }

    /// The ideals whose values of `measures` no other's beat.
    pub fn best(&self, measures: &[Measure], direction: Direction) -> Result<Self> {
        self.best_by(&measures.into(), direction)
    }

    /// The ideals whose values of `measures` are among `wanted`.
    pub fn select(&self, measures: &[Measure], wanted: &BTreeSet<Vec<BigInt>>) -> Result<Self> {
        self.select_by(&measures.into(), &Vec::from_iter(wanted.iter().cloned()))
    }

    /// The ideals with these numbers, in a numbering from 0 up to the count that is not the family's order. It serves
    /// uniform draws from the families that can be counted but whose ranks are out of reach: all monomial ideals of a
    /// large colength in two or three variables, and their saturated counterparts. For all others it is `None`.
    pub fn numbered(&self, numbers: &[BigInt]) -> Result<Option<Vec<Ideal>>> {
        self.definition().map_or(Ok(None), |definition| products::numbered(definition, numbers))
    }

    fn ask(&self, goal: Goal, measures: &[Measure]) -> Result<Tally> {
        let strategy = self.strategy(Question::new(goal, measures.into()));
        strategy.run(&|| self.count(), &mut |method| self.answer(method, &strategy.question))
    }

    fn require_support(&self, measures: &[Measure]) -> Result<()> {
        if measures.iter().all(|&measure| self.supports(measure)) {
            return Ok(());
        }
        if self.setting().is_by_charts() {
            return domain("the family of all saturated monomial ideals can be tallied only by visiting its ideals");
        }
        domain(
            "only a family of stable ideals can be folded by its generators or Betti numbers, and only such a family or an Artinian one by the regularity",
        )
    }
}

/// What the query planner uses. See [`methods`](crate::methods).
#[doc(hidden)]
impl Family {
    /// The methods to try for a question, in order.
    pub fn strategy(&self, question: Question) -> Strategy {
        choose(self.setting(), self.definition(), question)
    }

    /// The classes of the family by one method. With no measures the count stands under the empty list, unless it is
    /// 0. For a front, only the unbeaten classes are sure to be there, and their sizes mean nothing.
    pub fn answer(&self, method: Method, question: &Question) -> Result<Tally> {
        let Question { goal, measures, .. } = question;
        self.require_support(measures)?;
        if !measures.is_empty() {
            let front = if let Goal::Front(direction) = *goal { Some(direction) } else { None };
            return self.classes(method, measures, front);
        }
        let count = match self.count.get() {
            // A tally is always worked out anew, so that the methods can be compared.
            Some(count) if *goal != Goal::Tally => count.clone(),
            _ => self.counted(method)?,
        };
        self.count.get_or_init(|| count.clone());
        Ok(Tally::from_iter((count != BigInt::ZERO).then_some((Vec::new(), count))))
    }

    /// The same family, with whatever `method` works out beforehand to find the ideals of given ranks.
    pub fn ready_for_ranks(&self, method: Method) -> Result<Self> {
        if method != Method::SlicesByBlock {
            return Ok(self.clone());
        }
        let ready = self.of_portions(self.counted_portions(method)?);
        // This caches the count, from the sizes of the blocks. The methods of the whole family no longer apply.
        ready.count().map(|_| ready)
    }

    /// The ideals that a goal such as [`Goal::EachDoubleSaturation`] asks for.
    pub fn representatives(&self, method: Method, goal: Goal) -> Result<Representatives> {
        Ok(match (goal, method) {
            (Goal::EachDoubleSaturation, _) => Representatives::of_portions(self.counted_portions(method)?),
            (_, Method::AlmostLexList) if let Some(almost_lex) = self.almost_lex() => {
                Representatives::all_of(almost_lex.scan())
            }
            _ => Representatives::of_hilbert_functions(self.portions()),
        })
    }

    /// Its almost lexsegment ideals, if there is one of those for each Hilbert function in the family.
    pub fn almost_lex(&self) -> Option<Self> {
        self.definition().is_some_and(extremes::holds_almost_lex).then(|| self.restricted(Condition::AlmostLex))?
    }

    /// [`Family::best`], always by the diagrams.
    pub fn best_by(&self, measures: &Measures, direction: Direction) -> Result<Self> {
        self.require_support(measures)?;
        if self.setting().is_by_charts() {
            return Ok(self.clone());
        } else if !measures.contains(&Measure::Regularity) {
            return Ok(self.of_portions(by_diagrams::best(self.portions(), measures, direction)?));
        }
        // `by_diagrams::best` needs sums, and the regularity is a maximum. So find the best values, then select them.
        let front = unbeaten(self.classes(Method::Diagram, measures, Some(direction))?.into_keys(), direction);
        if let [values] = front.as_slice()
            && let [regularity] = values.as_slice()
            && let end = regularity.try_into().ok()
            && let Some(family) = self.restricted(Condition::Regularity(Interval { low: end, high: end }))
        {
            return Ok(family);
        }
        self.select_by(measures, &front)
    }

    /// [`Family::select`], always by the diagrams.
    pub fn select_by(&self, measures: &Measures, wanted: &[Vec<BigInt>]) -> Result<Self> {
        self.require_support(measures)?;
        if self.setting().is_by_charts() {
            // Such a family supports no measure, so it is a single class.
            return Ok(if wanted.iter().any(Vec::is_empty) { self.clone() } else { self.slice(Range::default())? });
        }
        Ok(self.of_portions(by_diagrams::select(self.portions(), measures, wanted)?))
    }
}

impl Family {
    fn counted_portions(&self, method: Method) -> Result<Arc<[Portion]>> {
        let plain = self.definition().and_then(|definition| PlainQuestion::new(definition, &[]));
        by_diagrams::counted(self.portions(), &|block| match (method, plain) {
            (Method::SlicesByBlock, Some(plain)) => {
                slices::count_block(&plain, estimates::tells_regularities_apart(&plain), block)
            }
            // Only a family of points has a product formula, and it is a single block.
            (Method::Product, Some(_)) => Ok((&self.counted(method)?).into()),
            _ => Portion::Block(block.clone()).count(Method::Diagram),
        })
    }

    fn counted(&self, method: Method) -> Result<BigInt> {
        let count_portions = |portions| by_diagrams::count(portions, method);
        let count = match (method, self.definition()) {
            (Method::Product, Some(definition)) => products::count(definition)?,
            (_, None) if self.setting().is_by_charts() => return self.count(),
            (Method::Diagram | Method::Forgetful, Some(definition)) if products::bounded::is_one_block(definition) => {
                Some(products::bounded::as_one_block(definition, &|block| Portion::Block(block).count(method))?)
            }
            (Method::Diagram | Method::Forgetful | Method::Visit, _) => Some(count_portions(self.portions())?),
            _ => None,
        };
        match count {
            Some(count) => Ok(count.to_big()),
            None => Ok(self.classes(method, &Measures::default(), None)?.into_values().sum()),
        }
    }

    fn classes(&self, method: Method, measures: &Measures, front: Option<Direction>) -> Result<Tally> {
        let whole = self.definition();
        let plain = || whole.and_then(|definition| PlainQuestion::new(definition, measures));
        let only = |regularity: Option<u64>| Tally::from_iter(regularity.map(|value| (vec![value.into()], 1.into())));
        let is_regularity = **measures == [Measure::Regularity];
        match (method, whole, front) {
            (Method::Diagram | Method::Visit, ..) => by_diagrams::classes(self.portions(), method, measures, front),
            (Method::Product, ..) if let Some(plain) = plain().filter(PlainQuestion::has_product) => {
                products::points::tally(&plain)
            }
            (Method::Slices, ..) if let Some(plain) = plain() => {
                slices::tally(&plain, estimates::tells_regularities_apart(&plain))
            }
            (Method::LexIdeal, Some(whole), Some(Direction::Up))
                if is_regularity && let Some(regularity) = extremes::lex_regularity(whole) =>
            {
                Ok(only(Some(regularity)))
            }
            (Method::RisingBounds, Some(whole), Some(Direction::Down)) if is_regularity => {
                extremes::least_regularity(whole).map(only)
            }
            (Method::AlmostLex, Some(whole), Some(Direction::Up))
                if extremes::almost_lex_attain(whole, measures)
                    && let Some(almost_lex) = self.almost_lex() =>
            {
                almost_lex.classes(Method::Diagram, measures, front)
            }
            _ => domain(format!("{} cannot tally this family by these invariants", method.description())),
        }
    }
}
