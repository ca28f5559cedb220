//! The verbs that ask a query for an answer. Each has the query planned for its goal, and the plan run.

use std::sync::Arc;

use num_bigint::BigInt;
use ssq_core::Direction;

use super::execute::Groups;
use super::key::{Key, Keys};
use super::logical::{Goal, Query};
use super::plan::{Finish, Pipeline, Window};
use crate::error::Result;
use crate::value::Value;

impl Query {
    /// Plans the query, and runs the plan up to its verb.
    pub(super) fn open(&self, goal: Goal) -> Result<(Pipeline, Finish)> {
        let plan = self.plan(goal)?;
        Ok((plan.open()?, plan.finish))
    }

    pub(crate) fn explain(&self, goal: Goal) -> Result<String> {
        Ok(self.plan(goal)?.in_words())
    }

    /// The elements, in memory.
    pub(crate) fn collect(&self) -> Result<Value> {
        self.open(Goal::List)?.0.collect(self.kind)
    }

    pub(crate) fn count(&self) -> Result<BigInt> {
        let (pipeline, finish) = self.open(Goal::Count)?;
        pipeline.count_in(finish.window.unwrap_or(Window::ALL), &finish.way)
    }

    /// Whether the condition has the `wanted` truth value for some element.
    pub(crate) fn exists(&self, condition: &Arc<dyn Key>, wanted: bool) -> Result<bool> {
        self.open(Goal::Search("any", Some((condition, wanted))))?.0.exists()
    }

    pub(crate) fn sum(&self, key: Option<&Arc<dyn Key>>) -> Result<Value> {
        let (pipeline, finish) = self.open(Goal::Sum(key))?;
        pipeline.sum(&finish.keys[0], &finish.way)
    }

    pub(crate) fn product(&self, key: Option<&Arc<dyn Key>>) -> Result<Value> {
        let (pipeline, finish) = self.open(Goal::Product(key))?;
        pipeline.product(&finish.keys[0])
    }

    pub(crate) fn last(&self) -> Result<Option<Value>> {
        let (pipeline, finish) = self.open(Goal::Last)?;
        pipeline.last(&finish)
    }

    pub(crate) fn extreme(&self, key: Option<&Arc<dyn Key>>, direction: Direction) -> Result<Value> {
        let (pipeline, finish) = self.open(Goal::Extreme(key, direction))?;
        pipeline.extreme(&finish.keys[0], direction, &finish.way)
    }

    pub(crate) fn tally(&self, keys: &Keys) -> Result<Groups<Value>> {
        let (pipeline, finish) = self.open(Goal::Tally(keys))?;
        Ok(pipeline.tally(&finish.keys, &finish.way)?.into_iter().map(|(keys, count)| (keys, count.into())).collect())
    }

    pub(crate) fn group(&self, keys: &Keys) -> Result<Groups<Value>> {
        let (pipeline, finish) = self.open(Goal::Group(keys))?;
        let groups = pipeline.group(&finish.keys)?.into_iter();
        groups.map(|(keys, members)| Ok((keys, Value::collection(self.kind, members)?))).collect()
    }

    pub(crate) fn sample(&self, size: u64, seed: u64) -> Result<Value> {
        let (pipeline, finish) = self.open(Goal::Sample)?;
        pipeline.sample(size, seed, &finish)
    }
}
