//! Counts and ranks for all saturated monomial ideals with one Hilbert polynomial.
//!
//! In a block of the [search by charts](crate::family::blocks::charts), the points in one chart do not depend on those
//! in another. So each chart has a power series that counts its choices by their size, and the block is counted by a
//! coefficient of the product of these. A chart that holds nothing but points, in two or three variables, has the
//! series of Euler or MacMahon. Any other gets a decision diagram for each size.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::partitions::Partitions;
use crate::error::{Result, domain};
use crate::exponents::degree;
use crate::family::blocks::block::Block;
use crate::family::blocks::charts::ChartWalk;
use crate::family::blocks::walk::Stop;
use crate::family::define::base::{Base, Setting};
use crate::family::define::bounds::Bounds;
use crate::family::define::definition::Definition;
use crate::family::define::kind::Rule;
use crate::family::method::cutoffs::{LONGEST_SKIP, STEPS_BEFORE_DIAGRAM};
use crate::family::method::diagram::{Diagram, Path, of_block};
use crate::family::read::member::Removal;
use crate::ideal::Ideal;
use crate::number::{Int, binomial};
use crate::runtime::{memory_error, poll, reserve_in, task};

/// The series and diagrams of charts are forgotten when there are more than this, to keep the memory bounded.
const MOST_REMEMBERED: usize = 1 << 14;

/// The fuel for one call of the walk, between which progress is reported.
const ROUND: u64 = 1 << 12;

/// The number of ideals.
pub(crate) fn count(definition: &Definition) -> Result<Int> {
    let (mut walk, mut charts, mut total) = (ChartWalk::new(definition)?, Charts::new(definition)?, Int::ZERO);
    let progress = task("blocks");
    while next_block(&mut walk)? {
        total += &charts.product(&walk)?.count;
        progress.advance(1);
    }
    Ok(total)
}

/// Whether the family can have more points in one chart than a diagram can hold, but a numbering of its own can.
pub(super) fn has_numbering(definition: &Definition) -> bool {
    // No block has more points than that of the lexicographic ideal.
    let points = definition.polynomial.as_ref().and_then(|p| p.lex_exponents().into_iter().next());
    let points = points.map_or(0, |points| Int::from(points).clamped(0, u32::MAX.into())) as usize;
    definition.bounds.series.is_none()
        && Partitions::new(definition.setting.ring.width() - 1, points).is_some_and(Partitions::is_numbered)
}

/// The ideals with these numbers. The numbering differs from the family's order only within the charts that
/// [`Partitions`] can number.
pub(super) fn numbered(definition: &Definition, numbers: &[BigInt]) -> Result<Vec<Ideal>> {
    let mut wanted: Vec<(Int, usize)> = numbers.iter().map(Int::from).zip(0..).collect();
    wanted.sort_unstable();
    let (mut walk, mut charts) = (ChartWalk::new(definition)?, Charts::new(definition)?);
    let mut ideals = vec![Ideal::zero(&definition.setting.ring); numbers.len()];
    let (mut start, mut block, progress) = (Int::ZERO, None::<Product>, task("ideals"));
    progress.set_total(numbers.len() as u64);
    for (number, place) in wanted {
        let product = loop {
            match &block {
                Some(product) if number >= start && &number - &start < product.count => break product,
                Some(product) => start += &product.count,
                None => {}
            }
            if number.is_negative() || !next_block(&mut walk)? {
                return domain(format!("the family has no ideal with the number {}", numbers[place]));
            }
            block = Some(charts.product(&walk)?);
        };
        charts.jump(&mut walk, product, &number - &start, Charts::numbered_points)?;
        ideals[place] = walk.base().ideal().clone();
        progress.advance(1);
    }
    Ok(ideals)
}

fn next_block(walk: &mut ChartWalk) -> Result<bool> {
    loop {
        poll()?;
        match walk.next_block(&mut { ROUND })? {
            Stop::OutOfFuel => {}
            stop => return Ok(stop == Stop::Found),
        }
    }
}

/// The choices in one block.
struct Product {
    count: Int,
    /// The number of monomials that can be the common factor.
    factors: Int,
    /// For each chart, the ideal there and the number of choices of each size. There are none without points.
    charts: Vec<(Ideal, Arc<[Int]>)>,
    /// For each chart, the number of ways to share each number of points among the later ones.
    later: Vec<Vec<Int>>,
}

/// The monomials that a chart removes, in the order of removal.
type Points = Vec<Vec<u32>>;

/// What is known about the charts of one family.
pub(crate) struct Charts {
    /// That of the ideals in a chart. Its hidden variable takes the place of the one that is set to 1.
    setting: Arc<Setting>,
    /// By the generators of the ideal in a chart.
    series: FxHashMap<Vec<u32>, Arc<[Int]>>,
    diagrams: FxHashMap<(Vec<u32>, u32), Arc<Diagram>>,
    /// The table that numbers the partitions, as large as it has been needed.
    numbering: Vec<Vec<Int>>,
    /// The block that was last jumped in, by its generators.
    last: Option<(Vec<u32>, Product)>,
}

impl Charts {
    pub(crate) fn new(definition: &Definition) -> Result<Self> {
        let search_ring = definition.setting.ring.clone();
        let ring = search_ring.first((search_ring.width() - 1).max(1))?;
        let setting =
            Arc::new(Setting { rule: Rule::Monomial, ring, search_ring, is_free: false, is_of_points: false });
        Ok(Self {
            setting,
            series: FxHashMap::default(),
            diagrams: FxHashMap::default(),
            numbering: Vec::new(),
            last: None,
        })
    }

    /// Moves `walk` past up to `most` ideals without meeting them. Returns how many, and whether there may be more.
    pub(crate) fn skip(&mut self, walk: &mut ChartWalk, most: &Int, fuel: &mut u64) -> Result<(Int, bool)> {
        let mut left = most.clone();
        while !left.is_zero() {
            let Some(passed) = walk.passed().cloned() else {
                match walk.next_block(fuel)? {
                    Stop::Found => continue,
                    stop => return Ok((most - &left, stop == Stop::OutOfFuel)),
                }
            };
            let generators: Vec<u32> = walk.without_points().flatten().copied().collect();
            let known = self.last.take().filter(|last| last.0 == generators);
            let product = known.map_or_else(|| self.product(walk), |known| Ok(known.1))?;
            let rest = &product.count - &passed;
            if left < rest {
                self.jump(walk, &product, &passed + &left, Self::ranked_points)?;
                self.last = Some((generators, product));
                break;
            }
            left -= &rest;
            walk.leave_block();
        }
        Ok((most.clone(), true))
    }

    /// The choices in the present block of `walk`.
    fn product(&mut self, walk: &ChartWalk) -> Result<Product> {
        let (points, width) = (walk.points()? as usize, self.setting.search_ring.width());
        let factors = monomials(walk.factor_degree(), width)?;
        let (mut charts, mut later) = (Vec::new(), Vec::new());
        if points == 0 {
            return Ok(Product { count: factors.clone(), factors, charts, later });
        }
        for one in (0..width).rev() {
            let kept = walk.without_points().flat_map(|u| u[..one].iter().chain(&u[one + 1..]).chain(&[0]));
            let ideal = Ideal::generated(&self.setting.search_ring, &kept.copied().collect::<Vec<_>>())?;
            let series = self.series(&ideal, points)?;
            charts.push((ideal, series));
        }
        let (mut ways, progress) = (vec![Int::ONE], task("coefficients"));
        for (_, series) in charts[1..].iter().rev() {
            let mut more = Vec::new();
            reserve_in(&mut more, points + 1)?;
            for size in 0..=points {
                poll()?;
                more.push(coefficient(series, &ways, size));
                progress.advance(1);
            }
            later.push(std::mem::replace(&mut ways, more));
        }
        let count = &factors * &coefficient(&charts[0].1, &ways, points);
        later.push(ways);
        later.reverse();
        Ok(Product { count, factors, charts, later })
    }

    /// The number of ideals inside `ideal` for each colength, at least up to `points`.
    fn series(&mut self, ideal: &Ideal, points: usize) -> Result<Arc<[Int]>> {
        let known = self.series.get(ideal.flat()).cloned();
        if let Some(series) = known.as_ref().filter(|series| series.len() > points) {
            return Ok(series.clone());
        }
        let sorted = with_sorted_variables(ideal)?;
        let mut series = self.series.get(sorted.flat()).map_or(vec![Int::ONE], |known| known.to_vec());
        match self.partitions(ideal, points) {
            Some(partitions) if series.len() <= points => series = partitions.counts()?,
            _ => {
                let progress = task("colengths");
                for size in series.len()..=points {
                    series.push(
                        self.diagram(&sorted, size as u32, usize::MAX)?.ok_or_else(memory_error)?.count().clone(),
                    );
                    progress.advance(1);
                }
            }
        }
        if self.series.len() > MOST_REMEMBERED {
            self.series.clear();
        }
        let series: Arc<[Int]> = series.into();
        self.series.insert(sorted.flat().to_vec(), series.clone());
        self.series.insert(ideal.flat().to_vec(), series.clone());
        Ok(series)
    }

    /// The choices of `size` points in a chart with this ideal, if they are all partitions or plane partitions.
    fn partitions(&self, ideal: &Ideal, size: usize) -> Option<Partitions> {
        Partitions::new(self.setting.ring.width(), size).filter(|_| ideal.is_unit())
    }

    /// The ideals of colength `size` inside `ideal`.
    fn block(&self, ideal: &Ideal, size: u32) -> Result<Block> {
        let block = Block::of_colength(&Bounds::default(), &Base::new(ideal.clone(), &self.setting), size)?;
        Ok(block.expect("without bounds, a nonzero ideal can lose any number of monomials"))
    }

    /// Their diagram, or `None` if it takes more than `most` states.
    fn diagram(&self, ideal: &Ideal, size: u32, most: usize) -> Result<Option<Diagram>> {
        of_block(&self.block(ideal, size)?, most)
    }

    /// Makes the ideal of this rank in its block the next of `walk`. `points_of` gives the choice of some rank in one
    /// chart.
    fn jump(
        &mut self,
        walk: &mut ChartWalk,
        product: &Product,
        rank: Int,
        points_of: fn(&mut Self, &Ideal, u32, Int) -> Result<Points>,
    ) -> Result<()> {
        let (mut rest, of_factor) = divided(&rank, &product.factors);
        let (mut left, mut points) = (walk.points()? as usize, Vec::new());
        for ((ideal, series), later) in product.charts.iter().zip(&product.later) {
            poll()?;
            let mut share = left;
            loop {
                let ways = &series[share] * &later[left - share];
                if rest < ways {
                    break;
                }
                rest -= &ways;
                share -= 1;
            }
            left -= share;
            let (own, of_later) = divided(&rest, &later[left]);
            points.push(if share == 0 { Points::new() } else { points_of(self, ideal, share as u32, own)? });
            rest = of_later;
        }
        let factor = monomial_of_rank(walk.factor_degree(), self.setting.search_ring.width(), of_factor)?;
        walk.jump(factor, &points, rank)
    }

    /// The choice of this rank in the family's order. A diagram gets about as much effort as walking there would take.
    fn ranked_points(&mut self, ideal: &Ideal, size: u32, rank: Int) -> Result<Points> {
        let (key, width) = ((ideal.flat().to_vec(), size), self.setting.ring.width());
        if ideal.is_unit() && &rank + &Int::ONE == self.series(ideal, size as usize)?[size as usize] {
            // The last choice is a line of powers of the first variable. The last ideal of a family then needs no
            // diagram.
            return Ok((0..size).map(|power| [&[power][..], &vec![0; width - 1]].concat()).collect());
        }
        let steps = rank.clamped(0, i64::MAX);
        if !self.diagrams.contains_key(&key) {
            let effort = usize::try_from(steps).ok().filter(|_| steps <= LONGEST_SKIP).unwrap_or(usize::MAX);
            let Some(diagram) = self.diagram(ideal, size, effort.max(STEPS_BEFORE_DIAGRAM as usize))? else {
                let mut walk = self.block(ideal, size)?.walk()?;
                for _ in 0..=steps {
                    poll()?;
                    walk.advance(&mut { u64::MAX })?;
                }
                return Ok(removed(&mut walk, width));
            };
            if self.diagrams.len() > MOST_REMEMBERED {
                self.diagrams.clear();
            }
            self.diagrams.insert(key.clone(), Arc::new(diagram));
        }
        Ok(removed(&mut Path::new(&self.diagrams[&key], rank), width))
    }

    /// The choice with this number, where partitions go by their own numbering.
    fn numbered_points(&mut self, ideal: &Ideal, size: u32, number: Int) -> Result<Points> {
        let Some(partitions) = self.partitions(ideal, size as usize) else {
            return self.ranked_points(ideal, size, number);
        };
        if self.numbering.len() <= size as usize {
            self.numbering = partitions.table()?;
        }
        let outside =
            partitions.ideal(&self.numbering, &number.to_big(), &self.setting.ring)?.standard_monomials(None)?;
        Ok(in_order_of_removal(outside.iter().map(|monomial| monomial.exponents().to_vec()).collect()))
    }
}

/// The monomials that a search has removed, in the first `width` variables.
fn removed(search: &mut dyn Removal, width: usize) -> Points {
    let (columns, tops) = search.tops();
    let lost = (0..).zip(tops).filter(|&(v, &top)| top > columns.get(v).degree);
    in_order_of_removal(lost.map(|(v, _)| columns.monomial(v)[..width].to_vec()).collect())
}

fn in_order_of_removal(mut points: Points) -> Points {
    points.sort_unstable_by(|u, v| degree(u).cmp(&degree(v)).then_with(|| u.cmp(v)));
    points
}

/// The ideal with its variables permuted so that most ideals that differ only by such a permutation become equal. The
/// hidden variable stays last.
fn with_sorted_variables(ideal: &Ideal) -> Result<Ideal> {
    let mut variables: Vec<usize> = (0..ideal.ring().width()).collect();
    variables.sort_by_cached_key(|&variable| {
        let mut profile: Vec<_> = ideal.exponents().map(|u| (u[variable], degree(u))).collect();
        profile.sort_unstable();
        std::cmp::Reverse(profile)
    });
    let flat: Vec<u32> = ideal.exponents().flat_map(|u| variables.iter().map(|&variable| u[variable])).collect();
    Ideal::from_minimal(ideal.ring(), &flat)
}

/// One coefficient of the product of two series. The first must be known that far.
fn coefficient(series: &[Int], other: &[Int], degree: usize) -> Int {
    series[..=degree].iter().rev().zip(other).fold(Int::ZERO, |sum, (a, b)| &sum + &(a * b))
}

fn divided(number: &Int, by: &Int) -> (Int, Int) {
    let quotient = number / by;
    let remainder = number - &(&quotient * by);
    (quotient, remainder)
}

/// The number of monomials of a degree in `width` variables.
fn monomials(degree: u32, width: usize) -> Result<Int> {
    binomial(&(degree as usize + width - 1).into(), &(width - 1).into())
}

/// The monomial of this rank among those of its degree, in descending lex order.
fn monomial_of_rank(mut degree: u32, width: usize, mut rank: Int) -> Result<Vec<u32>> {
    let mut exponents = Vec::new();
    for variables in (2..=width).rev() {
        // The first monomials leave little to the later variables: those that leave at most d are as many as all of
        // degree d.
        let (mut rest, mut most) = (0, degree);
        while rest < most {
            let middle = rest.midpoint(most);
            if monomials(middle, variables)? > rank { most = middle } else { rest = middle + 1 }
        }
        if rest > 0 {
            rank -= &monomials(rest - 1, variables)?;
        }
        exponents.push(degree - rest);
        degree = rest;
    }
    exponents.push(degree);
    Ok(exponents)
}
