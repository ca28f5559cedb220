//! The plan in words. It takes the same decisions as a run, and runs nothing.

use std::sync::Arc;

use super::classes::VAST;
use super::key::{Compiled, Key, Keys};
use super::lazy::{Origin, Query, Step, or_itself};
use super::plan::{Feed, Plan};
use super::shape::Shape;
use crate::value::Value;

/// What is wanted of a query.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    List,
    Count,
    /// Whether a given value is an element.
    Member,
    /// The verb, which stops at the first element that passes this condition with this truth value.
    Search(&'static str, Option<(&'a Arc<dyn Key>, bool)>),
    /// The verb, which sums up these keys: `tally`, `sum`, `max` or `min`.
    Summary(&'static str, &'a Keys),
    Sample,
}

struct Account {
    plan: Plan,
    lines: Vec<String>,
    almost_lex: bool,
    /// Whether the family has been cut in a way that bounds cannot follow.
    sealed: bool,
    /// Whether the last cut was a shard, whose size is known.
    sliced: bool,
}

impl Query {
    pub(crate) fn explain(&self, goal: Goal) -> String {
        let (feed, almost_lex) = match &self.origin {
            Origin::Family(family, call) => (Feed::Family(family.clone(), None), call.starts_with("almost_lex")),
            _ => (Feed::Value(Value::Nothing), false),
        };
        let lines = vec![format!("source: {}", self.describe_origin())];
        let mut account = Account { plan: Plan::new(feed), lines, almost_lex, sealed: false, sliced: false };
        for (i, step) in self.steps.iter().enumerate() {
            account.step(step, self.steps.get(i + 1));
        }
        account.finish(if matches!(goal, Goal::Member) && !self.knows_members() { Goal::List } else { goal });
        account.lines.join("\n")
    }
}

impl Account {
    fn folded(&self) -> &'static str {
        if self.almost_lex { "the dynamic programme for almost lexsegment ideals" } else { "a decision diagram" }
    }

    fn visiting<'a>(&'a self, shapes: impl IntoIterator<Item = &'a Shape>) -> String {
        if !matches!(self.plan.feed, Feed::Family(..)) {
            return "reads every element, on all threads".to_owned();
        }
        let built =
            !shapes.into_iter().chain(self.plan.filters()).all(Shape::is_transparent) || !self.plan.maps_cannot_fail();
        format!(
            "visits every ideal, on all threads, {}",
            if built { "building its generators" } else { "reading only its invariants" }
        )
    }

    fn by_class(&self) -> String {
        format!("; past {VAST} ideals, class by class from {}", self.folded())
    }

    fn method(&self, keys: &[Compiled]) -> String {
        let visiting = self.visiting(keys.iter().map(|key| &key.shape));
        match self.plan.measures(keys) {
            Some(_) if self.plan.filters().next().is_none() => format!("by {}; no ideal is listed", self.folded()),
            Some(_) => visiting + &self.by_class(),
            None if self.plan.sieve().0.is_empty() => visiting,
            None => format!("{visiting}; past {VAST} ideals, if few pass, only those that the invariants leave"),
        }
    }

    fn filter(&mut self, key: &Arc<dyn Key>, wanted: bool) {
        let split = self.plan.filter(key, wanted);
        self.almost_lex |= split.pushed.iter().any(|shape| shape.to_string().contains("is_almost_lex"));
        let one = if matches!(self.plan.feed, Feed::Family(..)) { "ideal" } else { "element" };
        self.lines.extend(split.pushed.iter().map(|shape| format!("pushed into the search: {shape}")));
        self.lines.extend(split.tested.iter().map(|shape| format!("tested {one} by {one}: {shape}")));
    }

    /// An empty slice stands in for the result of a step: like it, it takes no more bounds.
    fn seal(&mut self) {
        self.sealed = true;
        if let Feed::Family(family, _) = &mut self.plan.feed
            && let Ok(empty) = family.slice(0.into()..0.into())
        {
            *family = empty;
        }
    }

    fn step(&mut self, step: &Step, next: Option<&Step>) {
        let how = match step {
            Step::Filter(key, wanted) => return self.filter(key, *wanted),
            Step::Map(key) => {
                self.plan.map(key);
                "element by element".to_owned()
            }
            Step::Select(names, keys) => {
                self.plan.select(names, keys);
                "element by element".to_owned()
            }
            Step::Take(count) => {
                self.plan = self.plan.clone().take(*count);
                format!("stops after {count}")
            }
            Step::Shard { .. } => {
                let (sieve, stages) = self.plan.sieve();
                for shape in sieve {
                    let tested = format!("tested ideal by ideal: {shape}");
                    if let Some(line) = self.lines.iter_mut().find(|line| **line == tested) {
                        *line = format!("decided class by class, before the cut: {shape}");
                    }
                }
                (self.plan.stages, self.sliced) = (stages, true);
                self.seal();
                if self.plan.feed.is_cut_by_rank() {
                    format!("a range of ranks from {}; the other shards are not walked", self.folded())
                } else {
                    "a range of positions".to_owned()
                }
            }
            Step::Sort(keys, _) => {
                let keys = self.plan.compile_all(keys);
                let visiting = self.visiting(keys.iter().map(|key| &key.shape));
                let by_class = self.plan.measures(&keys).map(|_| self.by_class()).unwrap_or_default();
                self.plan = Plan::new(Feed::Value(Value::Nothing));
                if let Some(Step::Take(count)) = next {
                    format!("{visiting}; keeps only {count}{by_class}")
                } else {
                    format!("{visiting}; keeps all")
                }
            }
            Step::Best(key, ..) => {
                let keys = [self.plan.compile(key)];
                let how = self.method(&keys);
                let folds = self.plan.measures(&keys).is_some() && self.plan.filters().next().is_none();
                match keys[0].shape {
                    _ if !folds => self.plan = Plan::new(Feed::Value(Value::Nothing)),
                    // The extreme regularity becomes one more bound.
                    Shape::Measure(ssq_core::Measure::Regularity) if !self.sealed => {}
                    _ => {
                        self.sliced = false;
                        self.seal();
                    }
                }
                how
            }
        };
        self.lines.push(format!("{}: {how}", step.describe(false)));
    }

    fn finish(&mut self, goal: Goal) {
        let line = match goal {
            Goal::List if matches!(self.plan.feed, Feed::Family(..)) => {
                "result: the ideals are listed as they are read, on all threads".to_owned()
            }
            Goal::List => "result: the elements are streamed".to_owned(),
            Goal::Member => "in: the value itself is tested; nothing is listed".to_owned(),
            Goal::Count if self.sliced && self.plan.whole_family().is_some() && self.plan.stages.is_empty() => {
                "count: the length of the range".to_owned()
            }
            Goal::Count => format!("count: {}", self.method(&[])),
            Goal::Sample => format!(
                "sample: draws ranks and finds them {}",
                self.method(&[]).replace("visits", "as it visits").replace("reads", "as it reads")
            ),
            Goal::Summary(verb, []) => format!("{verb}: {}", self.method(&[self.plan.compile(&or_itself(None))])),
            Goal::Summary(verb, keys) => format!("{verb}: {}", self.method(&self.plan.compile_all(keys))),
            Goal::Search(verb, condition) => {
                condition.into_iter().for_each(|(key, wanted)| self.filter(key, wanted));
                format!("{verb}: stops at the first element that settles it")
            }
        };
        self.lines.push(line);
    }
}
