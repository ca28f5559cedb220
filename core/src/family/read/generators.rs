//! The minimal generators of the ideal that some removals leave.
//!
//! Each generator is the lowest monomial left in its column, so the `tops` of the columns determine them. This is the
//! inner loop of every query that reads generators: it allocates nothing once its buffers have grown.

use crate::error::Result;
use crate::exponents::{degree, max_index};
use crate::family::columns::{Columns, NONE};
use crate::runtime::reserve_in;

/// A column's lowest monomial times a power of a variable.
#[derive(Clone, Copy, Debug, Default)]
struct Generator {
    degree: u32,
    column: u32,
    variable: u32,
    power: u32,
}

/// Rows up to this width are copied as arrays of this fixed length, which needs no call to `memcpy`.
const COPIED_WIDTH: usize = 8;

/// Generators whose degrees are all below this are sorted by counting.
const COUNTED_DEGREES: usize = 64;

/// The buffers, which are reused between ideals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Generators {
    found: Vec<Generator>,
    sorted: Vec<Generator>,
    stack: Vec<u32>,
    rows: Vec<u32>,
    graded: Vec<(u32, u32)>,
}

impl Generators {
    /// The first `width` exponents of each generator, by ascending degree and then in descending lex order.
    pub(crate) fn rows<'a>(&'a mut self, columns: &'a Columns, tops: &[u32], width: usize) -> Result<&'a [u32]> {
        // Without columns nothing is removed, and the ideal is the base.
        if columns.all().is_empty() {
            return Ok(columns.base().ideal().flat());
        }
        self.find(columns, tops)?;
        self.sort(columns)?;
        let length = self.sorted.len() * width;
        if let Some(more) = (length + COPIED_WIDTH).checked_sub(self.rows.len()) {
            reserve_in(&mut self.rows, more)?;
            self.rows.resize(length + COPIED_WIDTH, 0);
        }
        let mut start = 0;
        for generator in &self.sorted {
            let (from, to) = (columns.exponents_from(generator.column), &mut self.rows[start..]);
            match (from.first_chunk::<COPIED_WIDTH>(), to.first_chunk_mut::<COPIED_WIDTH>()) {
                // What this writes too much, the next row overwrites.
                (Some(from), Some(to)) if width <= COPIED_WIDTH => *to = *from,
                _ => to[..width].copy_from_slice(&from[..width]),
            }
            to[generator.variable as usize] += generator.power;
            start += width;
        }
        Ok(&self.rows[..length])
    }

    /// The degree and the max index of each generator, in no particular order.
    pub(crate) fn graded(&mut self, columns: &Columns, tops: &[u32]) -> Result<&[(u32, u32)]> {
        self.find(columns, tops)?;
        self.graded.clear();
        if columns.all().is_empty() {
            self.graded.extend(columns.base().ideal().exponents().map(|u| (degree(u) as u32, max_index(u) as u32)));
        }
        reserve_in(&mut self.graded, self.found.len())?;
        self.graded.extend(self.found.iter().map(|generator| match generator.power {
            0 => (generator.degree, columns.get(generator.column).max_index),
            _ => (generator.degree, generator.variable),
        }));
        Ok(&self.graded)
    }

    fn find(&mut self, columns: &Columns, tops: &[u32]) -> Result<()> {
        self.found.clear();
        if columns.is_linked() { self.find_by_links(columns, tops) } else { self.find_in_lex_order(columns, tops) }
    }

    /// For a strongly stable ideal, a walk down the tree of children meets the generators in ascending lex order.
    fn find_in_lex_order(&mut self, columns: &Columns, tops: &[u32]) -> Result<()> {
        let Self { found, stack, .. } = self;
        let (raised, all) = (columns.raised() as u32, columns.all());
        let has_lost = |v: u32| tops.get(v as usize).is_some_and(|&top| top > all[v as usize].degree);
        for seed in columns.seeds() {
            let mut v = seed;
            stack.clear();
            'down: loop {
                let mut column = all[v as usize];
                let top = tops[v as usize];
                reserve_in(found, 1)?;
                found.push(Generator { degree: top, column: v, variable: raised, power: top - column.degree });
                if top == column.degree {
                    break;
                }
                // The children by the variables from `variable` on have been gone through, and `child` is the next.
                let (mut child, mut variable) = (column.first_child, raised);
                while child == NONE || !has_lost(child) {
                    // The later children are left shifts of this one, so they are all still in the ideal.
                    reserve_in(found, raised as usize)?;
                    while variable > column.max_index {
                        variable -= 1;
                        found.push(Generator { degree: column.degree + 1, column: v, variable, power: 1 });
                    }
                    let Some(parent) = stack.pop() else { break 'down };
                    (child, variable) = (column.next_sibling, column.max_index);
                    (v, column) = (parent, all[parent as usize]);
                }
                stack.push(v);
                v = child;
            }
        }
        Ok(())
    }

    /// In any monomial ideal, a column holds a generator when each column that divides it has lost more monomials.
    fn find_by_links(&mut self, columns: &Columns, tops: &[u32]) -> Result<()> {
        let Self { found, stack, .. } = self;
        let raised = columns.raised() as u32;
        reserve_in(found, tops.len())?;
        stack.clear();
        stack.extend(columns.seeds());
        while let Some(v) = stack.pop() {
            let top = tops[v as usize];
            let power = top - columns.get(v).degree;
            let is_gone = power > 0 && columns.are_single();
            if !is_gone && columns.divisors(v).iter().all(|&divisor| tops[divisor as usize] >= top) {
                found.push(Generator { degree: top, column: v, variable: raised, power });
            }
            if power > 0 {
                stack.extend(columns.children(v));
            }
        }
        Ok(())
    }

    fn sort(&mut self, columns: &Columns) -> Result<()> {
        let Self { found, sorted, .. } = self;
        reserve_in(sorted, found.len().saturating_sub(sorted.len()))?;
        sorted.resize(found.len(), Generator::default());
        let (mut ends, mut highest) = ([0u32; COUNTED_DEGREES], 0);
        for generator in found.iter() {
            ends[generator.degree as usize % COUNTED_DEGREES] += 1;
            highest = highest.max(generator.degree as usize);
        }
        if columns.is_linked() {
            let lex = |generator: &Generator| columns.monomial(generator.column);
            sorted.copy_from_slice(found);
            sorted.sort_by(|a, b| a.degree.cmp(&b.degree).then_with(|| lex(b).cmp(lex(a))));
        } else if highest >= COUNTED_DEGREES {
            sorted.copy_from_slice(found);
            sorted.reverse();
            sorted.sort_by_key(|generator| generator.degree);
        } else {
            // Each degree's place is filled from its end, which reverses the lex order.
            let mut total = 0;
            for end in &mut ends[..=highest] {
                total += *end;
                *end = total;
            }
            for generator in found.iter() {
                let end = &mut ends[generator.degree as usize % COUNTED_DEGREES];
                *end -= 1;
                sorted[*end as usize] = *generator;
            }
        }
        Ok(())
    }
}
