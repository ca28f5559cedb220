//! Runs the attempts that a plan lists for a verb.

use num_bigint::BigInt;
use ssq_core::Family;
use ssq_core::methods::{Failure, Goal, Method, Question, Strategy};

use crate::error::{Error, ErrorKind, Result};
use crate::query::forced::{Forced, is_forced};
use crate::query::plan::{Pipeline, Ranks, Way};

/// One method's try at a question. `None` means that only a visit can answer.
pub(super) type Work<'a, 'q, T> = &'a mut dyn FnMut(&'q Family, &'q Question, Method) -> Result<Option<T>>;

impl Failure for Error {
    fn is_lack_of_memory(&self) -> bool {
        self.kind() == ErrorKind::Memory
    }

    fn is_cancellation(&self) -> bool {
        self.kind() == ErrorKind::Interrupted
    }
}

impl Pipeline {
    /// The answer of the first method that gives one, or `None` if it is the visit's turn.
    pub(super) fn without_visit<'q, T>(&'q self, way: &'q Way, work: Work<'_, 'q, T>) -> Result<Option<T>> {
        let (Way::Strategy(strategy), Some(family)) = (way, self.whole_family()) else { return Ok(None) };
        run(strategy, family, &mut |method| match method {
            Method::Visit => Ok(None),
            _ if is_forced(Forced::OutOfMemory) => Err(ssq_core::Error::Memory(0).into()),
            _ => work(family, &strategy.question, method),
        })
    }
}

impl Ranks {
    /// The size of a family, and the family made ready to find ranks, unless it is drawn from by a numbering of its own.
    pub(super) fn prepare(&self, family: &Family) -> Result<(BigInt, Option<Family>)> {
        let ready = run(&self.find, family, &mut |method| match method {
            Method::Product if self.find.question.goal == Goal::Draw => Ok(None),
            _ => Ok(Some(family.ready_for_ranks(method)?)),
        })?;
        let family = ready.as_ref().unwrap_or(family);
        let classes = run(&self.count, family, &mut |method| Ok(family.answer(method, &self.count.question)?))?;
        Ok((classes.into_values().sum(), ready))
    }
}

fn run<T>(strategy: &Strategy, family: &Family, work: &mut dyn FnMut(Method) -> Result<T>) -> Result<T> {
    strategy.run(&|| family.count(), &mut |method| {
        let answer = work(method)?;
        #[cfg(test)]
        tests::ANSWERED.with_borrow_mut(|methods| methods.push(method));
        Ok(answer)
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::query::forced::with_forced;
    use crate::{Limits, Session};

    thread_local! {
        pub(super) static ANSWERED: RefCell<Vec<Method>> = const { RefCell::new(Vec::new()) };
    }

    #[test]
    fn the_method_that_answers_is_one_that_explain_prints() {
        let queries = [
            "count(enumerate(200))",
            "count(drop(enumerate(30, PP(6)), 1))",
            "count(take(enumerate(9z - 8), 10^9))",
            "count(shard(enumerate(30, PP(5)), 1, 3))",
            "count(filter(enumerate(40), ngens % 2 == 0))",
            "count(up_to_reg(3, PP(4)))",
            "tally(enumerate(9z - 8), betti)",
            "tally(enumerate(30), hilbert_function(it, 3))",
            "min(enumerate(40), reg)",
            "max(enumerate(40), reg)",
            "max(enumerate(40), betti)",
            "list(maximize(enumerate(40), ngens))",
            "list(take(sort(enumerate(40), ngens), 3))",
            "sample(enumerate(40), 2)",
            "sample(filter(enumerate(40), ngens == 9), 2)",
            "sample(artinian(90, PP(2), kind = \"monomial\"), 2)",
            "last(enumerate(40))",
            "sample(enumerate(11z - 4), 1)",
            "tally(enumerate(11z - 4), sat2)",
            "tally(enumerate(20), hilbert_series)",
            "set(map(enumerate(20), hilbert_series))",
            "count(filter(enumerate(11z - 4), min(gens, degree) == 3))",
        ];
        for forced in [None, Some(Forced::Diagram), Some(Forced::Shortcut(1))] {
            for query in queries {
                let mut session = Session::with_limits(Limits::default().threads(1));
                session.eval("use PP(3)").unwrap();
                let mut eval = |source: &str| with_forced(forced, || session.eval(source)).unwrap().unwrap();
                let plan = eval(&format!("explain({query})")).as_str().unwrap().to_owned();
                eval(query);
                let answered = ANSWERED.take();
                assert!(!answered.is_empty(), "{query}");
                for method in answered {
                    let words = if method == Method::Visit { "visit" } else { method.description() };
                    assert!(plan.contains(words), "{query} was answered by {words}, but its plan is\n{plan}");
                }
            }
        }
    }
}
