//! What the base of a block has of each measure, and what an edge of its diagram adds in a given degree.
//!
//! Removing a generator u of a stable ideal puts the monomials u xi in its place, for i from the max index of u up to
//! the raised variable. So a sum over the generators gains the values at those, and loses the value at u.

use super::graph::{Diagram, Legend};
use super::settled::{Place, Settled};
use crate::error::Result;
use crate::family::columns::Columns;
use crate::family::read::measure::{Aggregate, Combine, Measure, Measures, hilbert_gain};
use crate::number::Int;
use crate::runtime::reserve_in;

/// The values of one aggregate's function at the monomials of a block, as far as they have been needed.
struct Values<'a> {
    aggregate: &'a Aggregate,
    columns: &'a Columns,
    /// For each column, by the power of the raised variable.
    in_columns: Vec<Vec<i64>>,
    /// Where the function fails, the neutral value stands in.
    has_failed: bool,
}

impl Values<'_> {
    /// At a monomial of the search ring.
    fn at_monomial(&mut self, monomial: &[u32]) -> Result<i64> {
        let value = self.aggregate.at(&monomial[..self.columns.base().setting().ring.width()])?;
        self.has_failed |= value.is_none();
        Ok(value.unwrap_or(self.aggregate.combine.neutral()))
    }

    fn at_multiple(&mut self, column: u32, variable: usize, power: u32) -> Result<i64> {
        let mut monomial = self.columns.monomial(column).to_vec();
        monomial[variable] += power;
        self.at_monomial(&monomial)
    }

    fn at(&mut self, place: Place) -> Result<Int> {
        let (column, power) = match place {
            Place::Child(column, variable) => return Ok(self.at_multiple(column, variable, 1)?.into()),
            Place::InColumn(column, degree) => (column, (degree - self.columns.get(column).degree) as usize),
        };
        for missing in self.in_columns[column as usize].len()..=power {
            let value = self.at_multiple(column, self.columns.raised(), missing as u32)?;
            reserve_in(&mut self.in_columns[column as usize], 1)?;
            self.in_columns[column as usize].push(value);
        }
        Ok(self.in_columns[column as usize][power].into())
    }

    /// What a sum gains when these columns lose their monomials of this degree.
    fn of_removals(&mut self, removed: &[u32], degree: u32) -> Result<Int> {
        let mut sum = Int::ZERO;
        for &v in removed {
            sum += &self.at(Place::InColumn(v, degree + 1))?;
            sum -= &self.at(Place::InColumn(v, degree))?;
            let column = self.columns.get(v);
            if column.degree == degree {
                for variable in column.max_index as usize..self.columns.raised() {
                    sum += &self.at(Place::Child(v, variable))?;
                }
            }
        }
        Ok(self.aggregate.combine.of(&sum, &Int::ZERO))
    }

    fn of_settled(&mut self, places: &[Place]) -> Result<Int> {
        let combine = self.aggregate.combine;
        places.iter().try_fold(combine.neutral().into(), |total, &place| Ok(combine.of(&total, &self.at(place)?)))
    }
}

/// Edges that do the same share an *event*. Unless generators have to be settled, that is 0 for keeping, and one more
/// than the label for removing.
pub(super) struct Gains<'a> {
    legend: &'a Legend,
    measures: &'a Measures,
    /// For each measure that is an aggregate.
    values: Vec<Option<Values<'a>>>,
    settled: Option<Settled<'a>>,
    places: Vec<Place>,
}

impl<'a> Gains<'a> {
    pub(super) fn new(diagram: &'a Diagram, measures: &'a Measures) -> Result<Self> {
        let columns = &diagram.legend.columns;
        let values_of = |measure: &Measure| {
            let Some(aggregate) = measures.aggregate(*measure)? else { return Ok(None) };
            let in_columns = vec![Vec::new(); columns.all().len()];
            Ok(Some(Values { aggregate, columns, in_columns, has_failed: false }))
        };
        let values = measures.iter().map(values_of).collect::<Result<Vec<_>>>()?;
        let must_settle = values.iter().flatten().any(|values| !values.aggregate.combine.can_subtract());
        let settled = must_settle.then(|| Settled::new(diagram)).transpose()?;
        Ok(Self { legend: &diagram.legend, measures, values, settled, places: Vec::new() })
    }

    /// How the gains along a path are combined.
    ///
    /// The regularity is one more than the degree of the last removal. In a free block that is a maximum. In any other,
    /// a path ends with a removal, so the rises of its edges add up to that degree.
    pub(super) fn combine(&self, measure: usize) -> Combine {
        match &self.values[measure] {
            Some(values) => values.aggregate.combine,
            None if self.measures[measure] == Measure::Regularity && self.is_free() => Combine::Max,
            None => Combine::Sum,
        }
    }

    fn is_free(&self) -> bool {
        self.legend.columns.base().setting().is_free
    }

    /// Whether the gains can depend on the degree.
    pub(super) fn read_degree(&self) -> bool {
        self.measures.iter().any(|&measure| !measure.is_betti() && (measure != Measure::Regularity || self.is_free()))
    }

    pub(super) fn event_count(&self) -> usize {
        self.settled.as_ref().map_or(self.legend.labels.len() + 1, Settled::event_count)
    }

    /// The event of an edge from the node with this number and label.
    #[inline]
    pub(super) fn event(&self, node: u32, label: u32, remove: bool) -> u32 {
        self.settled.as_ref().map_or(if remove { label + 1 } else { 0 }, |settled| settled.event(node, remove))
    }

    fn label(&self, event: u32) -> Option<u32> {
        self.settled.as_ref().map_or(event.checked_sub(1), |settled| settled.label(event))
    }

    pub(super) fn has_aggregates(&self) -> bool {
        self.values.iter().any(Option::is_some)
    }

    /// Whether some function has failed at a monomial, which need not be a generator of any ideal.
    pub(super) fn has_failed(&self) -> bool {
        self.values.iter().flatten().any(|values| values.has_failed)
    }

    /// The values that the gains are added to, with 0 for the regularity.
    pub(super) fn of_base(&mut self) -> Result<Vec<Int>> {
        let columns = &self.legend.columns;
        let mut totals = Measure::of_base(self.measures, columns)?;
        // The base of a stable block need not be stable. Its Pommaret basis then stands for its generators.
        let extra = columns.base().pommaret(columns.raised())?.into_iter().flat_map(|basis| &basis.extra);
        let generators = columns.seeds().map(|seed| columns.monomial(seed)).chain(extra.map(Vec::as_slice));
        for (total, values) in totals.iter_mut().zip(&mut self.values) {
            let Some(values) = values else { continue };
            let combine = values.aggregate.combine;
            let settled = self.settled.as_ref().filter(|_| !combine.can_subtract());
            *total = combine.neutral().into();
            for generator in generators.clone().filter(|u| settled.is_none_or(|settled| settled.always_stays(u))) {
                *total = combine.of(total, &values.at_monomial(generator)?.into());
            }
        }
        Ok(totals)
    }

    /// What an event adds to the total Betti numbers, with 0 for the other measures.
    ///
    /// These are sums over the generators too. They read only the max index, so they need no monomials, and one pass
    /// serves them all. As aggregates they would cost n^3 steps for each column in P^n.
    pub(super) fn of_births(&self, event: u32) -> Vec<Int> {
        let columns = &self.legend.columns;
        let mut by_index = vec![0; columns.raised() + 1];
        for v in self.label(event).into_iter().flat_map(|label| self.legend.born_by(label)) {
            by_index[columns.get(v).max_index as usize + 1..].iter_mut().for_each(|count| *count += 1);
        }
        Measure::of_generators(self.measures, &by_index)
    }

    /// Overwrites the entries of `gains` that depend on the degree in which the event happens.
    pub(super) fn in_degree(&mut self, event: u32, degree: u32, gains: &mut [Int]) -> Result<()> {
        let removed = self.label(event).map_or(&[][..], |label| self.legend.columns_of(label));
        if let Some(settled) = &self.settled {
            settled.list(event, degree, &mut self.places);
        }
        let setting = self.legend.columns.base().setting();
        for ((gain, measure), values) in gains.iter_mut().zip(self.measures.iter()).zip(&mut self.values) {
            *gain = match (values, measure.hilbert()) {
                (Some(values), _) if values.aggregate.combine.can_subtract() => values.of_removals(removed, degree)?,
                (Some(values), _) => values.of_settled(&self.places)?,
                (None, Some((at, differences))) => {
                    let each = hilbert_gain(degree..degree + 1, at.into(), differences + setting.hidden());
                    (each * removed.len() as i64).into()
                }
                (None, None) if *measure == Measure::Regularity && setting.is_free => {
                    if removed.is_empty() {
                        Combine::Max.neutral().into()
                    } else {
                        (degree + 1).into()
                    }
                }
                (None, None) => continue,
            };
        }
        Ok(())
    }
}
