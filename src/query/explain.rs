//! A plan in words: one line for its source, for each thing done on the way, and for its verb.

use ssq_core::Family;
use ssq_core::methods::{Allowance, Attempt, Goal, Method, Strategy};

use super::conjuncts::split_conjunction;
use super::element::PlannedKey;
use super::plan::{Access, Barrier, Finish, Pass, Phase, Plan, Producer, Ranks, Stage, Way, Window};
use super::shape::{Insight, Reads, Shape, measures_of};
use crate::value::Value;

impl Plan {
    pub(super) fn in_words(&self) -> String {
        let mut lines = vec![format!("source: {}", self.source.in_words())];
        for Phase { pass, barrier, text } in &self.phases {
            pass.add_lines(&mut lines);
            if let Barrier::Shard(cut) = barrier {
                lines.extend(cut.sieve.iter().map(|shape| format!("decided class by class, before the cut: {shape}")));
            }
            lines.push(format!("{text}: {}", barrier.in_words(pass)));
        }
        self.last.add_lines(&mut lines);
        lines.push(format!("{}: {}", self.finish.verb, self.finish.in_words(&self.last)));
        lines.join("\n")
    }
}

impl Producer {
    fn in_words(&self) -> String {
        match self {
            Self::Family(_, call) => call.to_string(),
            Self::Collection(value) => collection_in_words(value),
            Self::Union(plans) => {
                let plans: Vec<String> = plans.iter().map(|plan| plan.in_words().replace('\n', "\n  ")).collect();
                format!("the union of\n  {}", plans.join("\n  "))
            }
        }
    }
}

pub(super) fn collection_in_words(value: &Value) -> String {
    match value {
        Value::Lazy(stream) => stream.describe(),
        _ => format!("{} of {} elements", value.type_name(), value.items().map_or(0, <[_]>::len)),
    }
}

impl Pass {
    fn add_lines(&self, lines: &mut Vec<String>) {
        let one = if self.access == Access::Values { "element" } else { "ideal" };
        lines.extend(self.pushed.iter().map(|(_, shape)| format!("pushed into the search: {shape}")));
        lines.extend(
            self.contradiction.iter().map(|text| format!("settled for all ideals alike, and none is left: {text}")),
        );
        for stage in &self.stages {
            match stage {
                Stage::Filter(condition, _) => {
                    let conjuncts = split_conjunction(condition.shape.clone(), true, Insight::Cut);
                    lines.extend(conjuncts.iter().map(|shape| format!("tested {one} by {one}: {}", tested(shape))));
                }
                Stage::Restore => {}
                Stage::Map(key) => lines.push(format!("map({}): element by element", key.key.text())),
                Stage::Select(names, _) => lines.push(format!("select({}): element by element", names.join(", "))),
            }
        }
        if let Some(leap) = &self.leap {
            let conditions = leap.conditions.iter().map(Shape::to_string).collect::<Vec<_>>().join(" and ");
            lines.push(format!("  if hardly any pass, a visit leaps to them by a decision diagram: {conditions}"));
        }
    }

    /// What a visit does to get the values of the stages and of `keys`.
    fn visit_in_words(&self, keys: &[PlannedKey]) -> String {
        if self.access == Access::Values {
            return "reads every element, on all threads".to_owned();
        }
        let costliest =
            self.stages.iter().flat_map(Stage::keys).chain(keys).map(|key| Effort::of(key, self.family.as_ref())).max();
        let how = match costliest.unwrap_or(Effort::Invariants) {
            Effort::Invariants => "reading only its invariants",
            Effort::Compiled => "with keys compiled to machine words",
            Effort::ByHilbertFunction => "running keys once for each Hilbert function",
            Effort::ByBettiTable => "running keys once for each Betti table",
            Effort::Interpreted => "building its generators",
            Effort::Resolved => "building and resolving it",
        };
        format!("visits every ideal, on all threads, {how}")
    }
}

/// A block whose conjuncts have all moved out is left with the value that it names.
fn tested(conjunct: &Shape) -> String {
    match conjunct.parts() {
        [named, Shape::Constant(_)] if matches!(conjunct, Shape::Detail(super::Primitive::Bind(_), ..)) => {
            named.to_string()
        }
        _ => conjunct.to_string(),
    }
}

/// How a key is evaluated on the member of a family, from the cheapest way to the costliest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Invariants,
    Compiled,
    ByHilbertFunction,
    ByBettiTable,
    Interpreted,
    /// The key reads the regularity or Betti numbers of ideals that need not be stable.
    Resolved,
}

impl Effort {
    fn of(key: &PlannedKey, family: Option<&Family>) -> Self {
        let lacks_measures = |family| key.shape.is_measured() && measures_of(family, [&key.shape]).is_none();
        match (&key.program, &key.memo) {
            _ if family.is_some_and(lacks_measures) => Self::Resolved,
            _ if key.shape.is_transparent() => Self::Invariants,
            (Some(program), _) if program.is_complete => Self::Compiled,
            (_, Some(memo)) if memo.reads == Reads::HilbertSeries => Self::ByHilbertFunction,
            (_, Some(_)) => Self::ByBettiTable,
            (_, None) => Self::Interpreted,
        }
    }
}

impl Barrier {
    fn in_words(&self, pass: &Pass) -> String {
        match self {
            Self::Take(count) => format!("stops after {count}"),
            Self::Skip(count, Way::Strategy(strategy)) => {
                format!("passes over {count}; {}", strategy_in_words(strategy, pass, &[]))
            }
            Self::Skip(count, _) => format!("passes over {count}"),
            Self::Shard(cut) => match cut.ranks.as_ref().filter(|_| pass.access >= Access::Questions) {
                Some(ranks) => format!("a range of ranks; the other shards are not walked{}", ranks.in_words(pass)),
                None => "a range of positions".to_owned(),
            },
            Self::Sort { keys, first: Some(count), way, .. } => {
                format!("keeps only {count}; {}", way.in_words(pass, keys))
            }
            Self::Sort { keys, first: None, way, .. } => format!("keeps all; {}", way.in_words(pass, keys)),
            Self::Best { key, way, .. } => way.in_words(pass, std::slice::from_ref(key)),
        }
    }
}

impl Finish {
    fn in_words(&self, pass: &Pass) -> String {
        let mut words = match &self.ranks {
            Some(_) if !pass.is_filtered() => "by rank; no other ideal is listed".to_owned(),
            _ => self.way.in_words(pass, &self.keys),
        };
        let Window { start, end } = self.window.unwrap_or(Window::ALL);
        let mut window = end.map(|end| format!("; at most {end}")).unwrap_or_default();
        window.extend((start > 0).then(|| format!("; less the first {start}")));
        words.insert_str(words.find('\n').unwrap_or(words.len()), &window);
        words.extend(self.ranks.as_ref().map(|ranks| ranks.in_words(pass)));
        words
    }
}

impl Ranks {
    fn in_words(&self, pass: &Pass) -> String {
        let methods = |strategy: &Strategy| {
            let methods = strategy.attempts.iter().map(|attempt| attempt_in_words(attempt, pass));
            methods.collect::<Vec<_>>().join(", or else by ")
        };
        format!("\n  counted by {}\n  ranks are found by {}", methods(&self.count), methods(&self.find))
    }
}

impl Way {
    fn in_words(&self, pass: &Pass, keys: &[PlannedKey]) -> String {
        let words = match self {
            _ if pass.contradiction.is_some() => "no ideal is listed",
            Self::Stream if pass.access == Access::Values => "the elements are streamed",
            Self::Stream => "the ideals are listed as they are read, on all threads",
            Self::UntilSettled => "stops at the first element that settles it",
            Self::Visit => return pass.visit_in_words(keys),
            Self::Length => "the length, which is known without reading an element",
            Self::Membership => "the value itself is tested; nothing is listed",
            Self::Strategy(strategy) => return strategy_in_words(strategy, pass, keys),
        };
        words.to_owned()
    }
}

/// One line for the first attempt, and an indented one for the others.
fn strategy_in_words(strategy: &Strategy, pass: &Pass, keys: &[PlannedKey]) -> String {
    let Some((first, others)) = strategy.attempts.split_first() else { return String::new() };
    if first.method == Method::Visit {
        return pass.visit_in_words(keys);
    }
    let method = attempt_in_words(first, pass);
    let mut words = match (first.allowance, strategy.question.goal) {
        (Allowance::AsLongAsAVisit, _) => {
            let visit = pass.visit_in_words(keys);
            format!("class by class from {method}, if that is quicker than a visit; otherwise {visit}")
        }
        (_, Goal::EachDoubleSaturation) => format!("runs keys once for each double saturation, counted by {method}"),
        (_, Goal::EachHilbertFunction { .. }) => format!("runs keys once for each Hilbert function, found by {method}"),
        (_, Goal::Skip(_)) => format!("by rank after a count by {method}, if that is quicker than a visit"),
        (Allowance::Time(_), _) => format!("by {method}, if that is quick"),
        (Allowance::Unlimited, _) => format!("by {method}; no ideal is listed"),
    };
    let is_told = |attempt: &&Attempt| attempt.method == Method::Visit && first.allowance == Allowance::AsLongAsAVisit;
    let others: Vec<String> =
        others.iter().filter(|attempt| !is_told(attempt)).map(|attempt| attempt_in_words(attempt, pass)).collect();
    if !others.is_empty() {
        words += &format!("\n  if that fails: by {}", others.join(", or else by "));
    }
    words
}

fn attempt_in_words(attempt: &Attempt, pass: &Pass) -> String {
    let method = match attempt.method {
        Method::Diagram if pass.family.as_ref().is_some_and(Family::is_almost_lex) => {
            "the dynamic programme for almost lexsegment ideals"
        }
        method => method.description(),
    };
    // An estimate is good for a power of ten at best, and below a second nobody asks.
    match attempt.seconds.map(|seconds| seconds.log10().round() as i32) {
        Some(power @ 0..=3) => format!("{method} (roughly {} s)", 10_u32.pow(power.unsigned_abs())),
        Some(4..) => format!("{method} (hours or more)"),
        _ => method.to_owned(),
    }
}
