//! Turns what a verb needs of a pass into a question about its family. The core then lists the methods to try.

use ssq_core::methods::{Goal, Measures, Question, Strategy};
use ssq_core::{Direction, Family};

use super::element::PlannedKey;
use super::forced;
use super::plan::{Access, Pass, Ranks, Stage, Way, Window};
use super::shape::{Measured, Reads, Shape};

impl Pass {
    /// The shapes that the stages evaluate, and after them `keys`, in terms of measures. It is `None` unless the family
    /// can answer in place of a visit.
    fn measured(&self, keys: &[PlannedKey]) -> Option<Measured> {
        let family = self.family.as_ref().filter(|_| self.access >= Access::Questions)?;
        // A map that may raise an error is checked class by class only if it contains a `Shape::Detail`, a computation
        // on the generators. Keys before a shard are unfolded without those, so this cannot move a cut.
        let is_checkable = |key: &PlannedKey| key.shape.cannot_fail() || key.shape.has_details();
        if !self.stages.iter().filter(|stage| stage.must_run()).flat_map(Stage::keys).all(is_checkable) {
            return None;
        }
        let staged = evaluated(&self.stages).into_iter().map(|(shape, _)| shape);
        Measured::new(family, staged.chain(keys.iter().map(|key| &key.shape)))
    }

    /// The measures that determine the conditions and `keys`, if the family can answer for the pass.
    pub(super) fn measures(&self, keys: &[PlannedKey]) -> Option<Measures> {
        // With no keys it is asked for a range of positions, and a map must run on the ideals in that range alone.
        let must_visit = keys.is_empty() && self.stages.iter().any(Stage::must_run);
        self.measured(keys).filter(|_| !must_visit).map(|measured| measured.measures)
    }

    /// The way to reach a goal that depends on the values of `keys`.
    pub(super) fn way(&self, goal: Goal, keys: &[PlannedKey]) -> Way {
        let measures = match goal {
            Goal::Skip(_) | Goal::CountUpTo(_) => self.measures(keys),
            _ => self.measured(keys).map(|measured| measured.measures),
        };
        let (Some(family), Some(measures)) = (&self.family, measures) else { return Way::Visit };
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

    /// Whether beaten classes can be dropped early. The key must be nothing but measures, and all the measures that vary.
    /// No class may be filtered out, or raise an error.
    fn is_front(&self, key: &PlannedKey) -> bool {
        let Some(all) = self.measured(std::slice::from_ref(key)).filter(|_| !self.is_filtered()) else { return false };
        let Some(own) = all.shapes.last().filter(|own| is_bare_measures(own)) else { return false };
        all.shapes.iter().all(|shape| all.is_always_defined(shape) && all.read_by(shape).is_subset(&all.read_by(own)))
    }

    pub(super) fn way_to_extreme(&self, key: &PlannedKey, direction: Direction) -> Way {
        let is_front = self.is_front(key);
        self.way(if is_front { Goal::Front(direction) } else { Goal::Tally }, std::slice::from_ref(key))
    }

    /// The way to the ideals with the best values of a key, as a family.
    pub(super) fn way_to_best(&self, key: &PlannedKey, direction: Direction) -> Way {
        let is_front = self.is_front(key);
        self.way(if is_front { Goal::Best(direction) } else { Goal::Select }, std::slice::from_ref(key))
    }

    /// How to find the ideals of given ranks. `is_narrowed` says that the ranks count in a part of the pass's family.
    pub(super) fn ranks(&self, goal: Goal, is_narrowed: bool) -> Option<Ranks> {
        let (family, is_about_a_part) = (self.family.as_ref()?, is_narrowed || !self.is_known);
        let ask = |goal| strategy(family, Question { is_about_a_part, ..Question::new(goal, Measures::default()) });
        Some(Ranks { count: ask(Goal::Count), find: ask(goal) })
    }
}

/// The shapes that these stages have to evaluate for an element, in order. Each comes with whether it is a condition;
/// the others are maps that may raise an error.
pub(super) fn evaluated(stages: &[Stage]) -> Vec<(&Shape, bool)> {
    let keys = stages.iter().flat_map(|stage| stage.keys().iter().map(|key| (&key.shape, stage.condition().is_some())));
    keys.filter(|(shape, is_condition)| *is_condition || !shape.cannot_fail()).collect()
}

pub(super) fn strategy(family: &Family, question: Question) -> Strategy {
    let mut strategy = family.strategy(question);
    forced::impose(&mut strategy);
    strategy
}

/// Whether a key is a measure, or a list of measures, with no arithmetic on them.
fn is_bare_measures(key: &Shape) -> bool {
    let is_measure = |shape: &Shape| {
        matches!(shape, Shape::Measure(_) | Shape::HilbertFunction(_)) || shape.as_difference().is_some()
    };
    match key {
        Shape::List(parts) => parts.iter().all(is_measure),
        _ => is_measure(key) || matches!(key, Shape::Betti),
    }
}
