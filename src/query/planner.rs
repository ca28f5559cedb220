//! From the logical plan to the plan: one trip through the steps, which applies the rules and asks for the methods.

use std::sync::Arc;

use ssq_core::methods::Goal as Asked;
use ssq_core::{Condition, Direction, Family, Interval, Measure};

use super::cut;
use super::element::PlannedKey;
use super::key::{Among, Key, Keys, or_itself};
use super::logical::{Goal, Origin, Query, Step};
use super::plan::{
    Access, Barrier, Cut, Finish, KeptResults, Pass, Phase, Plan, Producer, Stage, Way, Window, keep_all, maps,
};
use super::rules::{Filter, RULES};
use super::shape::{DEEPEST_SHAPE, Insight, LARGEST_SHAPE, Reads, Shape};
use crate::error::Result;
use crate::syntax::operator::Operator;
use crate::value::{Names, Value};

/// What is known of the elements after the steps so far.
struct Planner {
    insight: Insight,
    phases: Vec<Phase>,
    pass: Pass,
    /// The element after the stages, in terms of the ideal that entered them.
    element: Shape,
    /// The family whose size decides whether a later cut is sieved. See `cut`.
    sieve_only_if_vast: Option<Family>,
}

impl Query {
    pub(super) fn plan(&self, goal: Goal) -> Result<Plan> {
        let (source, family) = match &self.origin {
            Origin::Family(family, call) => (Producer::Family(family.clone(), call.clone()), Some(family.clone())),
            Origin::Value(value) => (Producer::Collection(value.clone()), None),
            Origin::Union(sets) => (Producer::Union(disjoint_plans(sets)?), None),
        };
        let mut planner = Planner::new(family, cut::insight_before(&self.steps));
        for (position, step) in self.steps.iter().enumerate() {
            planner.step(step, &self.steps[position + 1..])?;
        }
        let goal = if matches!(goal, Goal::Member) && !self.knows_members() { Goal::Search("in", None) } else { goal };
        let finish = planner.finish(goal)?;
        let mut plan = Plan { source, phases: planner.phases, last: planner.pass, finish };
        RULES.iter().for_each(|rule| rule.rewrite_plan(&mut plan));
        plan.choose_way(goal);
        Ok(plan)
    }
}

impl Plan {
    fn choose_way(&mut self, goal: Goal) {
        let has_length = self.has_length();
        let is_prefix = self.phases.last().is_some_and(|phase| matches!(phase.barrier, Barrier::Take(_)));
        let (last, Finish { keys, way, ranks, window, .. }) = (&self.last, &mut self.finish);
        *way = match goal {
            Goal::List => Way::Stream,
            Goal::Member => Way::Membership,
            Goal::Search(..) => Way::UntilSettled,
            Goal::Group(_) | Goal::Product(_) => Way::Visit,
            Goal::Count if has_length && *window == Some(Window::ALL) => Way::Length,
            Goal::Count => last.way_to_count(window.unwrap_or(Window::ALL)),
            Goal::Sample | Goal::Last if last.is_filtered() => last.way(Asked::Select, keys),
            Goal::Sample | Goal::Last => Way::Visit,
            Goal::Extreme(_, direction) => last.way_to_extreme(&keys[0], direction),
            Goal::Sum(_) | Goal::Tally(_) | Goal::Distinct => last.way(Asked::Tally, keys),
        };
        let is_counted = matches!(goal, Goal::Count | Goal::Sum(_) | Goal::Tally(_));
        if matches!(way, Way::Visit) && (is_counted || matches!(goal, Goal::Distinct | Goal::Extreme(..))) {
            *way = last.way_by_representatives(keys, is_counted).unwrap_or(Way::Visit);
        }
        *ranks = match goal {
            _ if is_prefix || last.is_filtered() && matches!(way, Way::Visit) => None,
            Goal::Sample => last.ranks(Asked::Draw, last.is_filtered()),
            Goal::Last => last.ranks(Asked::Rank, last.is_filtered()),
            _ => None,
        };
    }

    /// Whether the input of the last pass knows its size, and all of it comes through.
    fn has_length(&self) -> bool {
        let knows_size = match self.phases.last().map(|phase| &phase.barrier) {
            Some(Barrier::Take(_) | Barrier::Skip(..)) => false,
            Some(Barrier::Shard(_)) => true,
            _ => self.last.family.is_none(),
        };
        knows_size && keep_all(&self.last.stages) && self.last.pushed.is_empty()
    }
}

/// The plan of each set without the elements of those before it.
fn disjoint_plans(sets: &[(Query, Value)]) -> Result<Vec<Plan>> {
    let plan = |position: usize| {
        let without = |query: Query, (_, earlier): &(Query, Value)| {
            query.filter(&(Arc::new(Among(earlier.clone())) as Arc<dyn Key>), false)
        };
        sets[..position].iter().fold(sets[position].0.clone(), without).plan(Goal::List)
    };
    (0..sets.len()).map(plan).collect()
}

impl Planner {
    fn new(family: Option<Family>, insight: Insight) -> Self {
        let (access, element) =
            (if family.is_some() { Access::Search } else { Access::Values }, element_of(family.as_ref()));
        Self {
            insight,
            phases: Vec::new(),
            pass: Pass { is_known: true, ..Pass::new(access, family, Vec::new()) },
            element,
            sieve_only_if_vast: None,
        }
    }

    fn step(&mut self, step: &Step, later: &[Step]) -> Result<()> {
        let text = step.describe(false);
        match step {
            Step::Filter(key, wanted) => self.filter(key, *wanted, &[]),
            Step::Map(key) => self.map(key),
            Step::Select(names, keys) => self.select(names, keys),
            Step::Take(count) => {
                self.take(*count, text);
                Ok(())
            }
            Step::Skip(count) => {
                self.skip(*count, text);
                Ok(())
            }
            Step::Shard { index, parts } => self.shard(*index, *parts, cut::insight_before(later), text),
            Step::Sort(keys, kept) => {
                let first = if let Some(Step::Take(count)) = later.first() { Some(*count) } else { None };
                self.sort(keys, first, kept, text)
            }
            Step::Best(key, direction, kept) => self.best(key, *direction, kept, text),
        }
    }

    /// Ends the pass with a barrier. The next pass has this access, and begins with these stages.
    fn close(&mut self, barrier: Barrier, text: String, access: Access, carried: Vec<Stage>) {
        let family = self.pass.family.clone().filter(|_| access != Access::Values);
        if family.is_none() {
            self.element = element_of(None);
        }
        let pass = std::mem::replace(&mut self.pass, Pass::new(access, family, carried));
        self.phases.push(Phase { pass, barrier, text });
    }

    fn shape(&self, key: &Arc<dyn Key>) -> Result<Shape> {
        if self.pass.family.is_none() {
            return Ok(key.opaque());
        }
        let shape = key.shape(&self.element, self.insight)?;
        Ok(if shape.size() <= LARGEST_SHAPE && shape.depth() <= DEEPEST_SHAPE { shape } else { key.opaque() })
    }

    fn key(&self, key: &Arc<dyn Key>) -> Result<PlannedKey> {
        Ok(PlannedKey::new(key, self.shape(key)?, self.pass.family.as_ref()))
    }

    fn keys(&self, keys: &Keys) -> Result<Vec<PlannedKey>> {
        keys.iter().map(|key| self.key(key)).collect()
    }

    /// Applies the rules to a condition, and leaves a stage for what is still to be tested.
    fn filter(&mut self, key: &Arc<dyn Key>, wanted: bool, enforced: &[Shape]) -> Result<()> {
        let shape = self.shape(key)?;
        let conjuncts = vec![if wanted { shape } else { Shape::Not(Box::new(shape)) }];
        let mut filter = Filter { conjuncts, text: &|| key.text(), enforced, insight: self.insight };
        RULES.iter().for_each(|rule| rule.rewrite_filter(&mut filter, &mut self.pass));
        if let Some(shape) = Shape::chain(Operator::And, filter.conjuncts) {
            self.pass.stages.push(Stage::Filter(PlannedKey::new(key, shape, self.pass.family.as_ref()), wanted));
        }
        Ok(())
    }

    fn map(&mut self, key: &Arc<dyn Key>) -> Result<()> {
        let key = self.key(key)?;
        self.element = key.shape.clone();
        self.pass.stages.push(Stage::Map(key));
        Ok(())
    }

    fn select(&mut self, names: &Names, keys: &Keys) -> Result<()> {
        let keys = self.keys(keys)?;
        self.element = Shape::Record(names.clone(), keys.iter().map(|key| key.shape.clone()).collect());
        self.pass.stages.push(Stage::Select(names.clone(), keys));
        Ok(())
    }

    /// Where nothing is tested, the first ideals are taken before they are mapped.
    fn take(&mut self, count: u64, text: String) {
        if self.pass.family.is_none() || self.pass.is_filtered() {
            return self.close(Barrier::Take(count), text, Access::Values, Vec::new());
        }
        let (carried, is_known) = (std::mem::take(&mut self.pass.stages), self.pass.is_known);
        self.close(Barrier::Take(count), text, Access::Prefix, carried);
        self.pass.is_known = is_known;
    }

    /// Where nothing is tested, the first ideals are left out before they are mapped.
    fn skip(&mut self, count: u64, text: String) {
        if self.pass.access < Access::Questions || self.pass.is_filtered() {
            return self.close(Barrier::Skip(count, Way::Stream), text, Access::Values, Vec::new());
        }
        let carried = std::mem::take(&mut self.pass.stages);
        self.close(Barrier::Skip(count, self.pass.way(Asked::Skip(count), &[])), text, Access::Prefix, carried);
    }

    /// The stages run on the part alone, so that a costly filter is divided too.
    fn shard(&mut self, index: u64, parts: u64, next_insight: Insight, text: String) -> Result<()> {
        let unsieved = std::mem::take(&mut self.pass.stages);
        let askable = self.pass.family.as_ref().filter(|_| self.pass.access >= Access::Questions);
        let (sieve, carried) = cut::sieve(&unsieved, askable);
        let access = cut::access_after(self.pass.access, &self.phases);
        let pushed = self.pass.pushed.iter().map(|(_, shape)| shape);
        let enforced: Vec<Shape> = pushed.chain(&sieve).cloned().collect();
        let (only_if_vast, ranks) = (self.sieve_only_if_vast.clone(), self.pass.ranks(Asked::Rank, !sieve.is_empty()));
        let cut = Box::new(Cut { index, parts, sieve, unsieved, only_if_vast, ranks });
        self.close(Barrier::Shard(cut), text, access, carried);
        if next_insight == Insight::Cut {
            return Ok(());
        }
        // Nothing that follows can move a cut, so the stages are planned again with all that can be seen.
        (self.insight, self.element) = (Insight::Full, element_of(self.pass.family.as_ref()));
        std::mem::take(&mut self.pass.stages).into_iter().try_for_each(|stage| match stage {
            Stage::Filter(condition, wanted) => self.filter(&condition.key, wanted, &enforced),
            Stage::Restore => Ok(()),
            Stage::Map(key) => self.map(&key.key),
            Stage::Select(names, keys) => self.select(&names, &keys.into_iter().map(|key| key.key).collect::<Vec<_>>()),
        })
    }

    fn sort(&mut self, keys: &Keys, first: Option<u64>, kept: &KeptResults, text: String) -> Result<()> {
        let keys = self.keys(keys)?;
        let way = if first.is_some() { self.pass.way(Asked::Select, &keys) } else { Way::Visit };
        let barrier = Barrier::Sort { keys, first, way, kept: kept.leaving(Access::Values) };
        self.close(barrier, text, Access::Values, Vec::new());
        Ok(())
    }

    fn best(&mut self, key: &Arc<dyn Key>, direction: Direction, kept: &KeptResults, text: String) -> Result<()> {
        let key = self.key(key)?;
        let (pass, measures) = (&self.pass, self.pass.measures(std::slice::from_ref(&key)));
        let is_allowed =
            |family| self.insight == Insight::Full || measures.iter().all(|read| cut::may_read(family, read));
        let (way, leaves) = match pass.family.as_ref().filter(|family| measures.is_some() && is_allowed(family)) {
            None => (Way::Visit, Access::Values),
            // The extreme regularity becomes one more bound.
            Some(family) if self.is_searchable_by(family, &key) => {
                (pass.way_to_extreme(&key, direction), Access::Search)
            }
            Some(_) => (pass.way_to_best(&key, direction), Access::Questions),
        };
        if self.pass.is_filtered() && self.sieve_only_if_vast.is_none() {
            self.sieve_only_if_vast = self.pass.family.clone();
        }
        let carried = if leaves == Access::Values { Vec::new() } else { maps(&self.pass.stages) };
        self.close(Barrier::Best { key, direction, way, leaves, kept: kept.leaving(leaves) }, text, leaves, carried);
        Ok(())
    }

    fn is_searchable_by(&self, family: &Family, key: &PlannedKey) -> bool {
        self.pass.access == Access::Search
            && !self.pass.is_filtered()
            && matches!(key.shape, Shape::Measure(Measure::Regularity))
            && family.restricted(Condition::Regularity(Interval::default())).is_some()
    }

    /// The verb with its keys. Its way is chosen once the rules have seen the whole plan.
    fn finish(&mut self, goal: Goal) -> Result<Finish> {
        let (verb, keys) = match goal {
            Goal::Count => ("count", Vec::new()),
            Goal::Last => ("last", Vec::new()),
            Goal::List => ("result", Vec::new()),
            Goal::Member => ("in", Vec::new()),
            Goal::Sample => ("sample", Vec::new()),
            Goal::Search(verb, condition) => {
                condition.into_iter().try_for_each(|(key, wanted)| self.filter(key, wanted, &[]))?;
                (verb, Vec::new())
            }
            Goal::Product(key) => ("product", vec![self.key(&or_itself(key))?]),
            Goal::Sum(key) => ("sum", vec![self.key(&or_itself(key))?]),
            Goal::Extreme(key, Direction::Up) => ("max", vec![self.key(&or_itself(key))?]),
            Goal::Extreme(key, Direction::Down) => ("min", vec![self.key(&or_itself(key))?]),
            Goal::Tally(keys) => ("tally", self.keys(keys)?),
            Goal::Group(keys) => ("group", self.keys(keys)?),
            Goal::Distinct => ("set", vec![self.key(&or_itself(None))?]),
        };
        let window = matches!(goal, Goal::Count).then_some(Window::ALL);
        Ok(Finish { verb, keys, way: Way::Visit, ranks: None, window })
    }
}

fn element_of(family: Option<&Family>) -> Shape {
    family
        .map_or_else(|| Shape::Opaque("it".into(), Reads::Generators), |family| Shape::Ideal(Box::new(family.clone())))
}
