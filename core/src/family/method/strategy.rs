//! A list of attempts at a question, and the one loop that runs such a list.

use std::time::Duration;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::cutoffs::{LONGEST_VISIT, SECONDS_FOR_EACH_IDEAL, SLOWDOWN_FOR_GENERATORS};
use super::question::{Goal, Method, Question};
use crate::error::{Error, Result};
use crate::runtime::{poll, within};

/// How a question is to be answered: by the first of its attempts that succeeds.
#[derive(Clone, Debug)]
pub struct Strategy {
    /// What is asked.
    pub question: Question,
    /// There is at least one.
    pub attempts: Vec<Attempt>,
}

/// One method in a [`Strategy`].
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// What runs.
    pub method: Method,
    /// A rough estimate of its CPU time, if there is one.
    pub seconds: Option<f64>,
    /// When it is given up.
    pub allowance: Allowance,
}

/// How long a method may run before the next one gets its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allowance {
    /// Until it answers, or the memory runs out.
    Unlimited,
    /// This long.
    Time(Duration),
    /// As long as a visit of the family would take. That is unlimited if a visit is out of reach.
    AsLongAsAVisit,
}

/// An error that [`Strategy::run`] may be able to get past.
pub trait Failure: From<Error> {
    /// Whether the memory limit was reached.
    fn is_lack_of_memory(&self) -> bool;
    /// Whether the work was cancelled, by the user or by a deadline.
    fn is_cancellation(&self) -> bool;
}

impl Failure for Error {
    fn is_lack_of_memory(&self) -> bool {
        matches!(self, Self::Memory(_))
    }

    fn is_cancellation(&self) -> bool {
        matches!(self, Self::Cancelled)
    }
}

/// How long a visit of so many ideals takes, or `None` if it is out of reach.
pub(crate) fn visit_time(ideals: &BigInt) -> Option<Duration> {
    let ideals = ideals.to_u64().filter(|&ideals| ideals <= LONGEST_VISIT)?;
    Some(Duration::from_secs_f64(ideals as f64 * SECONDS_FOR_EACH_IDEAL))
}

impl Strategy {
    /// Calls `work` with each method in turn, and returns the first answer. `count` gives the size of the family.
    ///
    /// The next method gets its turn when one runs out of time or of memory. A lack of
    /// memory stays an error if all that is left is a visit of too many ideals.
    pub fn run<T, E: Failure>(
        &self,
        count: &dyn Fn() -> Result<BigInt>,
        work: &mut dyn FnMut(Method) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let may_visit_all = !matches!(self.question.goal, Goal::CountUpTo(_) | Goal::Skip(_));
        let mut lack_of_memory = None;
        for &Attempt { method, allowance, .. } in &self.attempts {
            let is_in_reach = || count().is_ok_and(|count| visit_time(&count).is_some());
            if method == Method::Visit && lack_of_memory.is_some() && may_visit_all && !is_in_reach() {
                break;
            }
            let time = match allowance {
                Allowance::Unlimited => None,
                Allowance::Time(time) => Some(time),
                Allowance::AsLongAsAVisit if self.question.reads_generators() => {
                    visit_time(&count()?).map(|time| time * SLOWDOWN_FOR_GENERATORS)
                }
                Allowance::AsLongAsAVisit => visit_time(&count()?),
            };
            match if let Some(time) = time { within(time, || work(method)) } else { work(method) } {
                Ok(answer) => return Ok(answer),
                // If the user cancelled it, and not its deadline, this fails too.
                Err(error) if error.is_cancellation() && time.is_some() => poll()?,
                Err(error) if error.is_lack_of_memory() => lack_of_memory = Some(error),
                Err(error) => return Err(error),
            }
        }
        Err(lack_of_memory.unwrap_or_else(|| Error::Domain("internal error: no method has answered".into()).into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::family::read::measure::Measures;

    /// The method that answers for a family of this size, if the diagram ends in this way and a visit succeeds.
    fn answering(size: u64, allowance: Allowance, diagram: fn() -> Result<Method>) -> Result<Method> {
        let attempts = [(Method::Diagram, allowance), (Method::Visit, Allowance::Unlimited)];
        let attempts = attempts.map(|(method, allowance)| Attempt { method, seconds: None, allowance }).to_vec();
        let strategy = Strategy { question: Question::new(Goal::Tally, Measures::default()), attempts };
        strategy.run(&|| Ok(size.into()), &mut |method| if method == Method::Visit { Ok(method) } else { diagram() })
    }

    #[test]
    fn a_visit_follows_a_lack_of_memory_only_within_reach() {
        let starved = || Err(Error::Memory(7));
        assert_eq!(answering(1000, Allowance::Unlimited, starved), Ok(Method::Visit));
        assert_eq!(answering(u64::MAX, Allowance::Unlimited, starved), Err(Error::Memory(7)));
    }

    #[test]
    fn only_its_own_deadline_lets_the_next_method_run() {
        let endless = || loop {
            poll()?;
        };
        assert_eq!(answering(1000, Allowance::AsLongAsAVisit, endless), Ok(Method::Visit));
        let hurried = within(Duration::ZERO, || answering(u64::MAX, Allowance::Time(Duration::MAX), endless));
        assert_eq!(hurried, Err(Error::Cancelled));
    }
}
