//! What can be asked of a family, and the methods that can answer.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use crate::family::read::measure::{Direction, Measure, Measures};

/// The number of ideals with each list of values of some measures. Such a set of ideals is a *class*.
pub type Tally = BTreeMap<Vec<BigInt>, BigInt>;

/// What is wanted of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The number of ideals.
    Count,
    /// The number of ideals, which the caller will cap at this number.
    CountUpTo(u64),
    /// The size of each class.
    Tally,
    /// The Pareto front: the classes that no other beats in every measure.
    Front(Direction),
    /// The ideals of some classes, as a family in the same order.
    Select,
    /// The ideals of the classes that no other beats, as a family in the same order.
    Best(Direction),
    /// The number of ideals, so that the caller can leave out this many by their ranks.
    Skip(u64),
    /// The ideals of given ranks.
    Rank,
    /// Uniformly drawn ideals.
    Draw,
    /// One ideal for each double saturation, with the number of ideals that have it.
    EachDoubleSaturation,
    /// One ideal for each Hilbert function.
    EachHilbertFunction {
        /// Whether the number of ideals that have it is wanted too.
        is_counted: bool,
    },
}

/// A question about a family.
#[derive(Clone, Debug)]
pub struct Question {
    /// What is wanted.
    pub goal: Goal,
    /// The measures that tell the classes apart.
    pub measures: Measures,
    /// Whether only some classes are of interest, so that a visit could pass quickly over the other ideals.
    pub is_filtered: bool,
    /// Whether it is about a part of the family that is not known yet, such as the result of an earlier question.
    pub is_about_a_part: bool,
}

impl Question {
    /// A question about all ideals of a family.
    pub fn new(goal: Goal, measures: Measures) -> Self {
        Self { goal, measures, is_filtered: false, is_about_a_part: false }
    }

    /// Whether a measure is an arbitrary function of the generators.
    pub(crate) fn reads_generators(&self) -> bool {
        self.measures.iter().any(|measure| matches!(measure, Measure::Aggregate(_)))
    }
}

/// A way to answer a [`Question`]. All that apply give the same answer, except that a product numbers the ideals of a
/// [`Goal::Draw`] in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A coefficient of a product of power series.
    Product,
    /// One table of slices that the blocks share.
    Slices,
    /// A table of slices for each block, which tells the size of that block.
    SlicesByBlock,
    /// A decision diagram for each block.
    Diagram,
    /// The search of the diagrams, with a memo of fixed size. It can only count.
    Forgetful,
    /// The greatest regularity is that of the lexicographic ideal.
    LexIdeal,
    /// The greatest Betti numbers are those of the almost lexsegment ideals.
    AlmostLex,
    /// Each Hilbert function has one almost lexsegment ideal.
    AlmostLexList,
    /// The least regularity is the first bound that leaves an ideal.
    RisingBounds,
    /// Every ideal in turn.
    Visit,
}

impl Method {
    /// The method in a few words, which can follow "by".
    pub fn description(self) -> &'static str {
        match self {
            Self::Product => "a product formula",
            Self::Slices => "one table of slices",
            Self::SlicesByBlock => "a table of slices for each double saturation",
            Self::Diagram => "a decision diagram",
            Self::Forgetful => "a slower search in little memory",
            Self::LexIdeal => "Gotzmann's theorem, from the lexicographic ideal",
            Self::AlmostLex => "the dynamic programme for almost lexsegment ideals, which attain the maximum",
            Self::AlmostLexList => "the almost lexsegment ideals",
            Self::RisingBounds => "rising bounds on the regularity, until one leaves an ideal",
            Self::Visit => "a visit",
        }
    }
}
