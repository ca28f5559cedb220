//! Compiles a key to a program over machine words and the borrowed exponent rows of the generators.
//!
//! A program makes no values of the language on its way, and builds the ideal only for its tangent space. It has no
//! errors: where a number outgrows a word, or the key would fail, the program gives up, and the key itself is run on
//! that ideal. So a program only ever has to be right where it answers.
//!
//! `build` makes the tree of `code`, and `run` evaluates it.

mod build;
mod code;
mod run;

use ssq_core::{Family, Member, Monomial, Ring};

pub(super) use run::Scratch;

use self::build::Builder;
use self::code::{Output, Type};
use self::run::Evaluation;
use super::shape::Shape;
use crate::value::Value;

pub(super) struct Program {
    output: Output,
    registers: usize,
    ring: Ring,
    /// Whether it covers the whole key. Otherwise it settles only the ideals that fail an early condition.
    pub(super) is_complete: bool,
}

impl Program {
    /// `None` if nothing is to be gained for this shape.
    pub(super) fn new(shape: &Shape, family: &Family) -> Option<Self> {
        // Most keys need no more of a generator than its degree and its max index, which cost less than its row.
        [true, false].into_iter().find_map(|by_profile| {
            let mut builder = Builder::new(family, by_profile);
            let output = builder.output(shape)?;
            Some(Self {
                output,
                registers: builder.registers,
                ring: family.ring().clone(),
                is_complete: builder.is_complete,
            })
        })
    }

    #[inline]
    fn evaluation<'a, 'm>(&self, member: &'a mut Member<'m>, scratch: &'a mut Scratch) -> Evaluation<'a, 'm> {
        Evaluation::new(member, scratch, self.registers, self.ring.variables().len())
    }

    #[inline]
    pub(super) fn test(&self, member: &mut Member, scratch: &mut Scratch) -> Option<bool> {
        let Output::Word(word, Type::Boolean) = &self.output else { return None };
        Some(self.evaluation(member, scratch).word(word)? != 0)
    }

    #[inline]
    pub(super) fn value(&self, member: &mut Member, scratch: &mut Scratch) -> Option<Value> {
        self.value_of(&self.output, &mut self.evaluation(member, scratch))
    }

    fn value_of(&self, output: &Output, evaluation: &mut Evaluation) -> Option<Value> {
        let typed = |evaluation: &Evaluation, word: i64, kind: Type| match kind {
            Type::Integer => Some(Value::Integer(word)),
            Type::Boolean => Some(Value::Boolean(word != 0)),
            Type::Monomial => Monomial::new(&self.ring, evaluation.row(word)).ok().map(Value::Monomial),
            Type::Weight => Value::list(evaluation.coordinates(word).iter().copied()).ok(),
            Type::Profile => None,
        };
        match output {
            Output::Word(word, kind) => evaluation.word(word).and_then(|word| typed(evaluation, word, *kind)),
            Output::Sequence(sequence, kind) => {
                let mut items = Vec::new();
                evaluation.each(sequence, &mut |evaluation, word| {
                    typed(evaluation, word, *kind).map(|item| items.push(item))
                })?;
                Value::list(items).ok()
            }
            Output::Tuple(parts) => {
                Value::list(parts.iter().map(|part| self.value_of(part, evaluation)).collect::<Option<Vec<_>>>()?).ok()
            }
        }
    }

    /// Appends words that determine the value.
    #[inline]
    pub(super) fn words(&self, member: &mut Member, scratch: &mut Scratch, words: &mut Vec<i64>) -> Option<()> {
        append_words(&self.output, &mut self.evaluation(member, scratch), words)
    }
}

fn append_words(output: &Output, evaluation: &mut Evaluation, words: &mut Vec<i64>) -> Option<()> {
    let start = words.len();
    let mut append = |evaluation: &Evaluation, word: i64, kind: Type| match kind {
        Type::Monomial => words.extend(evaluation.row(word).iter().map(|&exponent| i64::from(exponent))),
        Type::Weight => words.extend_from_slice(evaluation.coordinates(word)),
        Type::Integer | Type::Boolean | Type::Profile => words.push(word),
    };
    match output {
        Output::Word(word, kind) => evaluation.word(word).map(|word| append(evaluation, word, *kind)),
        Output::Sequence(sequence, kind) => {
            evaluation.each(sequence, &mut |evaluation, word| {
                append(evaluation, word, *kind);
                Some(())
            })?;
            words.push((words.len() - start) as i64);
            Some(())
        }
        Output::Tuple(parts) => parts.iter().try_for_each(|part| append_words(part, evaluation, words)),
    }
}
