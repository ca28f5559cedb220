//! Turns what a verb needs of a pass into a question about its family. The core then lists the methods to try.

use ssq_core::methods::{Goal, Measures, Question, Strategy};
use ssq_core::{Direction, Family};

use super::element::PlannedKey;
use super::forced;
use super::plan::{Access, Pass, Ranks, Stage, Way, Window, conditions};
use super::shape::{Reads, Shape, measures_of};

impl Pass {
    /// The family, if it can answer in place of a visit. A map that may raise an error has to run on every ideal.
    fn askable(&self) -> Option<&Family> {
        self.family.as_ref().filter(|_| self.access >= Access::Questions && !self.stages.iter().any(Stage::must_run))
    }

    /// The measures that determine the conditions and `keys`, if the family can answer for the pass.
    pub(super) fn measures(&self, keys: &[PlannedKey]) -> Option<Measures> {
        measures_of(self.askable()?, conditions(&self.stages).chain(keys.iter().map(|key| &key.shape)))
    }

    /// The way to reach a goal that depends on the values of `keys`.
    pub(super) fn way(&self, goal: Goal, keys: &[PlannedKey]) -> Way {
        let (Some(family), Some(measures)) = (self.askable(), self.measures(keys)) else { return Way::Visit };
        if forced::is_visit_forced() {
            return Way::Visit;
        }
        let (is_filtered, is_about_a_part) = (self.is_filtered(), !self.is_known);
        Way::Strategy(strategy(family, Question { goal, measures, is_filtered, is_about_a_part }))
    }

    /// For keys that measures do not determine, but the double saturation or the Hilbert function does. `is_counted` says
    /// that the verb must know how often each value occurs.
    pub(super) fn way_by_representatives(&self, keys: &[PlannedKey], is_counted: bool) -> Option<Way> {
        let family = self.family.as_ref().filter(|_| self.access >= Access::Questions && !forced::is_visit_forced())?;
        // What a map gives is read only by later keys, whose shapes say how much of it.
        let staged = self.stages.iter().flat_map(|stage| {
            stage.keys().iter().filter(|key| stage.condition().is_some() || !key.shape.cannot_fail())
        });
        let run: Vec<&PlannedKey> = staged.chain(keys).collect();
        let goal = match run.iter().map(|key| key.shape.reads()).reduce(Reads::and)? {
            Reads::DoubleSaturation if family.is_saturated_strongly_stable() => Goal::EachDoubleSaturation,
            Reads::HilbertSeries => Goal::EachHilbertFunction { is_counted },
            _ => return None,
        };
        let question = Question { is_about_a_part: !self.is_known, ..Question::new(goal, Measures::default()) };
        Some(Way::Strategy(strategy(family, question)))
    }

    pub(super) fn way_to_count(&self, window: Window) -> Way {
        self.way(window.end.map_or(Goal::Count, Goal::CountUpTo), &[])
    }

    /// Where the key is nothing but measures and no class is filtered out, the classes that are beaten can be dropped early.
    pub(super) fn way_to_extreme(&self, key: &PlannedKey, direction: Direction) -> Way {
        let is_front = !self.is_filtered() && is_plain_measures(&key.shape);
        self.way(if is_front { Goal::Front(direction) } else { Goal::Tally }, std::slice::from_ref(key))
    }

    /// The way to the ideals with the best values of a key, as a family.
    pub(super) fn way_to_best(&self, key: &PlannedKey, direction: Direction) -> Way {
        let is_front = !self.is_filtered() && is_plain_measures(&key.shape);
        self.way(if is_front { Goal::Best(direction) } else { Goal::Select }, std::slice::from_ref(key))
    }

    /// How to find the ideals of given ranks. `is_narrowed` says that the ranks count in a part of the pass's family.
    pub(super) fn ranks(&self, goal: Goal, is_narrowed: bool) -> Option<Ranks> {
        let (family, is_about_a_part) = (self.family.as_ref()?, is_narrowed || !self.is_known);
        let ask = |goal| strategy(family, Question { is_about_a_part, ..Question::new(goal, Measures::default()) });
        Some(Ranks { count: ask(Goal::Count), find: ask(goal) })
    }
}

pub(super) fn strategy(family: &Family, question: Question) -> Strategy {
    let mut strategy = family.strategy(question);
    forced::impose(&mut strategy);
    strategy
}

/// Whether a key is a measure, or a list of measures, with no arithmetic on them.
fn is_plain_measures(key: &Shape) -> bool {
    let is_measure = |shape: &Shape| {
        matches!(shape, Shape::Measure(_) | Shape::HilbertFunction(_)) || shape.as_difference().is_some()
    };
    match key {
        Shape::List(parts) => parts.iter().all(is_measure),
        _ => is_measure(key) || matches!(key, Shape::Betti),
    }
}
