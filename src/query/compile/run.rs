//! Evaluates compiled code on one member of a family. `None` means that the key itself has to be run.

use std::ops::Range;

use num_integer::Integer;
use ssq_core::runtime::reserve_in;
use ssq_core::{Ideal, Limit, Measure, Member, TangentSpace, tangent_dimension_of_rows};

use super::code::{Pointwise, Reducer, Sequence, Word};
use crate::value::{small, small_comparison};

/// A program gives up after this many turns of its loops, some milliseconds, since only the key can be interrupted.
const MOST_TURNS: u64 = 1 << 22;

/// The memory of the programs that run on one stretch of a family.
#[derive(Default)]
pub(in crate::query) struct Scratch {
    registers: Vec<i64>,
    /// The rows of the monomials that a program has made. The word of such a monomial is `!place`.
    made: Vec<u32>,
    /// What has been fetched from the member. The word of a generator is the place of its row.
    rows: Fetched<u32>,
    profiles: Fetched<i64>,
    hilbert_values: Fetched<i64>,
    /// The tangent weights that have been asked for, and where those of each question lie. The word of a weight is its
    /// place.
    weights: Vec<i64>,
    spaces: Vec<(WeightsWanted, Range<usize>)>,
    /// The entries of lists that wait to be paired with those of others.
    held: Vec<i64>,
}

/// The degree, if just one, and whether they are to be sorted.
type WeightsWanted = (Option<i64>, bool);

#[derive(Default)]
struct Fetched<T> {
    words: Vec<T>,
    is_current: bool,
}

impl<T> Fetched<T> {
    #[inline]
    fn fetch(&mut self, fill: impl FnOnce(&mut Vec<T>) -> Option<()>) -> Option<&[T]> {
        if !self.is_current {
            self.words.clear();
            fill(&mut self.words)?;
            self.is_current = true;
        }
        Some(&self.words)
    }
}

impl Scratch {
    /// Gets ready for another member.
    #[inline]
    pub(in crate::query) fn forget(&mut self) {
        (self.rows.is_current, self.profiles.is_current, self.hilbert_values.is_current) = (false, false, false);
        self.weights.clear();
        self.spaces.clear();
    }
}

pub(super) struct Evaluation<'a, 'm> {
    member: &'a mut Member<'m>,
    scratch: &'a mut Scratch,
    width: usize,
    turns_left: u64,
}

type Sink<'s, 'a, 'm> = &'s mut dyn FnMut(&mut Evaluation<'a, 'm>, i64) -> Option<()>;

/// A profile holds the degree above the max index, which is below the limit on variables.
const INDEX_BITS: u32 = 16;

fn split(profile: i64) -> (i64, i64) {
    (profile >> INDEX_BITS, profile & ((1 << INDEX_BITS) - 1))
}

fn degree(row: &[u32]) -> i64 {
    // No sum of 2,000 exponents outgrows a word, and an unchecked one is vectorised.
    row.iter().fold(0, |sum: i64, &exponent| sum.wrapping_add(exponent.into()))
}

fn tangent_space(ideal: &Ideal, degree: Option<i64>) -> TangentSpace<'_> {
    degree.map_or(TangentSpace::at(ideal), |degree| TangentSpace::in_degree(ideal, degree))
}

#[inline]
fn dot(u: &[i64], v: &[i64]) -> Option<i64> {
    let sum = u.iter().zip(v).try_fold(0i64, |sum, (a, b)| sum.checked_add(a.checked_mul(*b)?));
    sum.filter(|_| u.len() == v.len())
}

fn binomial(top: i64, bottom: i64) -> Option<i64> {
    if top < 0 {
        return None;
    } else if !(0..=top).contains(&bottom) {
        return Some(0);
    }
    (0..bottom.min(top - bottom)).try_fold(1i64, |value, i| Some(value.checked_mul(top - i)? / (i + 1)))
}

impl Reducer {
    #[inline]
    fn step(self, so_far: Option<i64>, word: i64) -> Option<i64> {
        match self {
            Self::Count => Some(so_far.unwrap_or(0) + 1),
            Self::Sum => so_far.unwrap_or(0).checked_add(word),
            Self::Product => so_far.unwrap_or(1).checked_mul(word),
            Self::Max => Some(so_far.unwrap_or(word).max(word)),
            Self::Min => Some(so_far.unwrap_or(word).min(word)),
            Self::Gcd => Some(so_far.unwrap_or(0).gcd(&word.checked_abs()?)),
            Self::Lcm => {
                let (so_far, size) = (so_far.unwrap_or(1), word.checked_abs()?);
                (so_far / so_far.gcd(&size).max(1)).checked_mul(size)
            }
            Self::Last => Some(word),
        }
    }

    fn of_nothing(self) -> Option<i64> {
        match self {
            Self::Count | Self::Sum => Some(0),
            Self::Product => Some(1),
            Self::Max | Self::Min | Self::Gcd | Self::Lcm | Self::Last => None,
        }
    }
}

impl<'a, 'm> Evaluation<'a, 'm> {
    #[inline]
    pub(super) fn new(member: &'a mut Member<'m>, scratch: &'a mut Scratch, registers: usize, width: usize) -> Self {
        if scratch.registers.len() < registers {
            scratch.registers.resize(registers, 0);
        }
        scratch.made.clear();
        Self { member, scratch, width, turns_left: MOST_TURNS }
    }

    /// The exponents of a monomial.
    #[inline]
    pub(super) fn row(&self, monomial: i64) -> &[u32] {
        let (rows, place) =
            if monomial < 0 { (&self.scratch.made, !monomial) } else { (&self.scratch.rows.words, monomial) };
        &rows[place as usize..][..self.width]
    }

    #[inline]
    pub(super) fn coordinates(&self, weight: i64) -> &[i64] {
        &self.scratch.weights[weight as usize..][..self.width]
    }

    /// Where these weights lie. They are worked out once for each member.
    fn weights(&mut self, wanted @ (degree, is_sorted): WeightsWanted) -> Option<Range<usize>> {
        if let Some((_, places)) = self.scratch.spaces.iter().find(|(known, _)| *known == wanted) {
            return Some(places.clone());
        }
        self.spend(self.scratch.spaces.len())?;
        let (ideal, weights) = (self.member.to_ideal().ok()?, &mut self.scratch.weights);
        let (space, start) = (tangent_space(&ideal, degree), weights.len());
        if is_sorted {
            let sorted = space.weights().ok()?;
            reserve_in(weights, sorted.len()).ok()?;
            weights.extend(sorted);
        } else {
            space.append_weights(weights).ok()?;
        }
        self.scratch.spaces.push((wanted, start..weights.len()));
        Some(start..weights.len())
    }

    fn optional(&mut self, word: Option<&Word>) -> Option<Option<i64>> {
        word.map_or(Some(None), |word| self.word(word).map(Some))
    }

    fn rows(&mut self) -> Option<&[u32]> {
        self.scratch.rows.fetch(|rows| self.member.generator_rows().ok().map(|own| rows.extend_from_slice(own)))
    }

    fn profiles(&mut self) -> Option<&[i64]> {
        let profile = |&(degree, max_index): &(u32, u32)| i64::from(degree) << INDEX_BITS | i64::from(max_index);
        self.scratch
            .profiles
            .fetch(|all| self.member.graded_generators().ok().map(|own| all.extend(own.iter().map(profile))))
    }

    /// The leaves are evaluated in place, since most operands are leaves.
    #[inline(always)]
    pub(super) fn word(&mut self, word: &Word) -> Option<i64> {
        match word {
            Word::Constant(value) => Some(*value),
            Word::Register(register) => Some(self.scratch.registers[*register]),
            Word::Measure(measure) => self.member.small_measure(*measure),
            _ => self.compound(word),
        }
    }

    #[inline(always)]
    fn both(&mut self, [a, b]: &[Word; 2]) -> Option<(i64, i64)> {
        Some((self.word(a)?, self.word(b)?))
    }

    fn compound(&mut self, word: &Word) -> Option<i64> {
        match word {
            Word::Arithmetic(operator, parts) => self.both(parts).and_then(|(a, b)| small(*operator, a, b)),
            Word::Comparison(operator, parts) => {
                self.both(parts).and_then(|(a, b)| small_comparison(*operator, a, b)).map(i64::from)
            }
            Word::If(parts) => self.word(&parts[0]).and_then(|holds| self.word(&parts[if holds != 0 { 1 } else { 2 }])),
            Word::ProfileDegree(profile) => Some(split(self.word(profile)?).0),
            Word::ProfileMaxIndex(profile) => Some(split(self.word(profile)?).1),
            Word::Degree(monomial) => self.word(monomial).map(|monomial| degree(self.row(monomial))),
            Word::MaxIndex(monomial) => {
                self.word(monomial).map(|monomial| self.row(monomial).iter().rposition(|&e| e > 0).unwrap_or(0) as i64)
            }
            Word::Exponent(parts) => {
                let (monomial, variable) = self.both(parts)?;
                self.row(monomial).get(usize::try_from(variable).ok()?).map(|&exponent| exponent.into())
            }
            Word::Coordinate(parts) => {
                let (weight, variable) = self.both(parts)?;
                self.coordinates(weight).get(usize::try_from(variable).ok()?).copied()
            }
            Word::Pairing(weight, constants) => {
                self.word(weight).and_then(|weight| dot(self.coordinates(weight), constants))
            }
            _ => self.rarer(word),
        }
    }

    #[inline(never)]
    fn rarer(&mut self, word: &Word) -> Option<i64> {
        match word {
            Word::Unknown => None,
            Word::Interpreted(shape) => shape.holds(self.member).map(i64::from),
            Word::Bind(register, parts) => {
                let value = self.word(&parts[0])?;
                let outer = std::mem::replace(&mut self.scratch.registers[*register], value);
                let result = self.word(&parts[1]);
                self.scratch.registers[*register] = outer;
                result
            }
            Word::Abs(number) => self.word(number)?.checked_abs(),
            Word::Rounded(up, parts) => {
                let (a, b) = self.both(parts).filter(|&(a, b)| a.checked_div(b).is_some())?;
                Some(if *up { Integer::div_ceil(&a, &b) } else { Integer::div_floor(&a, &b) })
            }
            Word::Binomial(parts) => self.both(parts).and_then(|(top, bottom)| binomial(top, bottom)),
            Word::Reduce(reducer, sequence) => self.reduce(*reducer, sequence),
            Word::Entry(sequence, position) => self.word(position).and_then(|position| self.entry(sequence, position)),
            Word::Among(element, sequence) => {
                let (element, mut found) = (self.word(element)?, false);
                self.each(sequence, &mut |_, word| {
                    found |= word == element;
                    Some(())
                })?;
                Some(found.into())
            }
            Word::Dot(lists) => self.with_both_lists(lists, dot),
            Word::SameEntries(lists) => self.with_both_lists(lists, |u, v| Some((u == v).into())),
            Word::ProjectiveDimension => self.profiles()?.iter().map(|&profile| split(profile).1 + 1).max(),
            Word::TotalBetti(index) => {
                let index = usize::try_from(self.word(index)?).ok()?;
                self.member.small_measure(Measure::Betti(index))
            }
            Word::GradedBetti(parts) => {
                let (i, j) = self.both(parts)?;
                let row = j.checked_sub(i)?;
                let mut in_row =
                    self.profiles()?.iter().map(|&profile| split(profile)).filter(|(degree, _)| *degree == row);
                in_row.try_fold(0i64, |sum, (_, max_index)| sum.checked_add(binomial(max_index, i)?))
            }
            Word::HilbertFunction(degree) => self.hilbert_function(degree),
            Word::TangentDimension(degree) => {
                let degree = self.optional(degree.as_deref())?;
                tangent_space(&self.member.to_ideal().ok()?, degree).dimension().ok()?.try_into().ok()
            }
            Word::TangentDimensionOfRows => {
                let width = self.width;
                tangent_dimension_of_rows(self.rows()?, width).ok()?.try_into().ok()
            }
            Word::Monomial(row) => self.make(|_, variable| Some(row[variable].into())),
            Word::Generator(position) => {
                let place = usize::try_from(self.word(position)?).ok()?.checked_mul(self.width)?;
                (place < self.rows()?.len()).then_some(place as i64)
            }
            Word::Pointwise(operation, parts) => self.both(parts).and_then(|(a, b)| self.pointwise(*operation, a, b)),
            Word::Power(parts) => {
                let (monomial, power) = self.both(parts)?;
                self.make(|own, variable| u64::from(own.row(monomial)[variable]).checked_mul(power.try_into().ok()?))
            }
            Word::MonomialOrder(parts) => {
                let (a, b) = self.both(parts).map(|(a, b)| (self.row(a), self.row(b)))?;
                Some((degree(a), a).cmp(&(degree(b), b)) as i64)
            }
            Word::InIdeal(monomial, given) => {
                let monomial = self.word(monomial)?;
                if given.is_none() {
                    self.rows()?;
                }
                let (generators, row) = (given.as_deref().unwrap_or(&self.scratch.rows.words), self.row(monomial));
                Some(
                    generators
                        .chunks_exact(self.width)
                        .any(|divisor| divisor.iter().zip(row).all(|(a, b)| a <= b))
                        .into(),
                )
            }
            Word::Constant(_) | Word::Register(_) | Word::Measure(_) => self.word(word),
            Word::Arithmetic(..) | Word::Comparison(..) | Word::If(_) | Word::Exponent(_) => self.compound(word),
            Word::Coordinate(_) | Word::Pairing(..) => self.compound(word),
            Word::ProfileDegree(_) | Word::ProfileMaxIndex(_) | Word::Degree(_) | Word::MaxIndex(_) => {
                self.compound(word)
            }
        }
    }

    /// One value is cheapest on its own. A degree that varies is likely one of many, so all values are fetched.
    fn hilbert_function(&mut self, degree: &Word) -> Option<i64> {
        let (is_alone, degree) = (matches!(degree, Word::Constant(_)), self.word(degree)?);
        if degree < 0 {
            return Some(0);
        } else if !is_alone {
            let fetched = self
                .scratch
                .hilbert_values
                .fetch(|all| self.member.hilbert_values().map(|own| all.extend_from_slice(own)));
            if let Some(&value) = fetched.and_then(|values| values.get(degree as usize)) {
                return Some(value);
            }
        }
        self.member.hilbert_function(degree)
    }

    /// A new monomial, from its exponent for each variable.
    fn make(&mut self, exponent: impl Fn(&Self, usize) -> Option<u64>) -> Option<i64> {
        let place = self.scratch.made.len();
        for variable in 0..self.width {
            let exponent = Limit::Exponent.check(exponent(self, variable)?).ok()?;
            self.scratch.made.push(exponent as u32);
        }
        Some(!(place as i64))
    }

    fn pointwise(&mut self, operation: Pointwise, a: i64, b: i64) -> Option<i64> {
        self.make(|own, variable| {
            let (a, b) = (u64::from(own.row(a)[variable]), u64::from(own.row(b)[variable]));
            match operation {
                Pointwise::Product => Some(a + b),
                Pointwise::Quotient => a.checked_sub(b),
                Pointwise::Gcd => Some(a.min(b)),
                Pointwise::Lcm => Some(a.max(b)),
            }
        })
    }

    fn entry(&mut self, sequence: &Sequence, position: i64) -> Option<i64> {
        let (mut passed, mut found) = (0, None);
        self.each(sequence, &mut |_, word| {
            found = found.or((passed == position).then_some(word));
            passed += 1;
            Some(())
        })?;
        found
    }

    fn with_both_lists(&mut self, [u, v]: &[Sequence; 2], combine: fn(&[i64], &[i64]) -> Option<i64>) -> Option<i64> {
        let start = self.scratch.held.len();
        let mut hold = |list| {
            self.each(list, &mut |own, word| {
                own.scratch.held.push(word);
                Some(())
            })?;
            Some(self.scratch.held.len())
        };
        let middle = hold(u).filter(|_| hold(v).is_some());
        let result = middle.and_then(|middle| combine(&self.scratch.held[start..middle], &self.scratch.held[middle..]));
        self.scratch.held.truncate(start);
        result
    }

    fn reduce(&mut self, reducer: Reducer, sequence: &Sequence) -> Option<i64> {
        let mut so_far = None;
        let mut add = |word| reducer.step(so_far, word).map(|next| so_far = Some(next));
        match sequence {
            // The commonest form is run as one loop.
            Sequence::Map(register, source, body) => self.turn(*register, source, |own| add(own.word(body)?))?,
            _ => self.each(sequence, &mut |_, word| add(word))?,
        }
        so_far.or(reducer.of_nothing())
    }

    /// Runs `body` with each word of `source` in the register.
    #[inline]
    fn turn(
        &mut self,
        register: usize,
        source: &Sequence,
        mut body: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let outer = self.scratch.registers[register];
        self.each_inline(source, |own, word| {
            let made = own.scratch.made.len();
            own.scratch.registers[register] = word;
            body(own)?;
            own.scratch.made.truncate(made);
            Some(())
        })?;
        self.scratch.registers[register] = outer;
        Some(())
    }

    fn spend(&mut self, turns: usize) -> Option<usize> {
        self.turns_left = self.turns_left.checked_sub(turns as u64)?;
        Some(turns)
    }

    /// The generators and the weights are gone through without an indirect call for each.
    #[inline]
    fn each_inline(&mut self, sequence: &Sequence, mut sink: impl FnMut(&mut Self, i64) -> Option<()>) -> Option<()> {
        let (start, length, is_profiles) = match sequence {
            Sequence::Profiles => (0, self.profiles()?.len(), true),
            Sequence::Generators => (0, self.rows()?.len() / self.width, false),
            Sequence::Weights { degree, is_sorted } => {
                let places = self.optional(degree.as_deref()).and_then(|degree| self.weights((degree, *is_sorted)))?;
                (places.start, places.len() / self.width, false)
            }
            _ => return self.each(sequence, &mut sink),
        };
        for i in 0..self.spend(length)? {
            let word = if is_profiles { self.scratch.profiles.words[i] } else { (start + i * self.width) as i64 };
            sink(self, word)?;
        }
        Some(())
    }

    /// Gives each word of a sequence to `sink`.
    pub(super) fn each(&mut self, sequence: &Sequence, sink: Sink<'_, 'a, 'm>) -> Option<()> {
        match sequence {
            Sequence::Profiles | Sequence::Generators | Sequence::Weights { .. } => self.each_inline(sequence, sink),
            Sequence::Words(words) => {
                self.spend(words.len())?;
                words.iter().try_for_each(|word| self.word(word).and_then(|word| sink(self, word)))
            }
            Sequence::Range(ends) => {
                let (first, last) = self.both(ends)?;
                self.spend(last.checked_sub(first)?.try_into().unwrap_or(0))?;
                (first..=last).try_for_each(|word| sink(self, word))
            }
            Sequence::Exponents(monomial) => {
                let monomial = self.word(monomial)?;
                (0..self.spend(self.width)?).try_for_each(|variable| {
                    let exponent = self.row(monomial)[variable];
                    sink(self, exponent.into())
                })
            }
            Sequence::Coordinates(weight) => {
                let weight = self.word(weight)?;
                (0..self.spend(self.width)?).try_for_each(|variable| {
                    let coordinate = self.coordinates(weight)[variable];
                    sink(self, coordinate)
                })
            }
            Sequence::Map(register, source, body) => {
                self.turn(*register, source, |own| own.word(body).and_then(|word| sink(own, word)))
            }
            Sequence::Each(register, parts) => self.turn(*register, &parts[0], |own| own.each(&parts[1], sink)),
            Sequence::If(condition, parts) => {
                self.word(condition).and_then(|holds| self.each(&parts[usize::from(holds == 0)], sink))
            }
        }
    }
}
