//! The Groebner fan of a Hilbert scheme: how the walls of all exchanges cut the cone of descending weights.
//!
//! A *cell* is a cone with the walls that still pass through it. Its first wall cuts it in two, and each half keeps
//! only the walls that pass through that half. So a cut costs little more than the cones that it leads to.

use std::ops::ControlFlow;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cone::{Cone, Gaps, Side, primitive, weights};
use super::corners::Corners;
use super::scheme::HilbertScheme;
use crate::error::{Error, Result};
use crate::ideal::SaturatedIdeal;
use crate::number::Int;
use crate::runtime::{Task, in_order, poll, reserve, reserve_in, task};

/// A cell with at most this many walls is left to one thread.
const WALLS_IN_A_JOB: usize = 32;

/// The Groebner fan of a Hilbert scheme. All its weights are integers without a common factor, and end in 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fan {
    /// The rays, sorted.
    pub rays: Vec<Vec<BigInt>>,
    /// The maximal cones, sorted by their rays.
    pub cones: Vec<FanCone>,
    /// The hilb-segment ideals, in the order of the family.
    pub segments: Vec<SegmentCone>,
}

/// A maximal cone: all weights inside it give one degeneration graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FanCone {
    /// The indices of its rays, ascending.
    pub rays: Vec<usize>,
    /// Weights inside it.
    pub weights: Vec<BigInt>,
}

/// An ideal, and the cone inside which weights show it to be a hilb-segment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SegmentCone {
    /// The ideal.
    pub ideal: SaturatedIdeal,
    /// The rays of the cone, sorted. They need not be rays of the fan.
    pub rays: Vec<Vec<BigInt>>,
}

/// The normal of a wall, without a common factor.
type Normal = Vec<i64>;

/// What a stretch of the family adds to the fan.
#[derive(Default)]
struct Findings {
    walls: FxHashSet<Normal>,
    segments: Vec<SegmentCone>,
}

impl Findings {
    fn add(&mut self, ideal: SaturatedIdeal, corners: Corners) -> Result<()> {
        let _ = corners.each_exchange(&mut |exchange| {
            if exchange.descends_in_lex() {
                let common = exchange.normal().fold(0, num_integer::gcd);
                self.walls.insert(exchange.normal().map(|entry| entry / common).collect());
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if let Some(cone) = segment_cone(&corners, ideal.ring().width() - 1)? {
            let mut rays: Vec<_> = cone.into_rays().iter().map(|ray| weights(ray)).collect();
            rays.sort();
            self.segments.push(SegmentCone { ideal, rays });
        }
        Ok(())
    }
}

/// The weights that put every inner corner above every outer one, if there are any.
fn segment_cone(corners: &Corners, dimension: usize) -> Result<Option<Cone>> {
    let mut cone = Cone::orthant(dimension)?;
    for inner in corners.inside.iter() {
        for outer in corners.outside.iter() {
            let normal: Normal = (0..dimension).map(|i| inner[i] - outer[i]).collect();
            match cone.side(&normal) {
                Side::Above => {}
                Side::Below => return Ok(None),
                Side::Both => [cone, _] = cone.split(&normal)?,
            }
        }
    }
    Ok(Some(cone))
}

struct Cell<'a> {
    cone: Cone,
    walls: Vec<&'a [i64]>,
}

impl<'a> Cell<'a> {
    fn new(cone: Cone, candidates: &[&'a [i64]]) -> Self {
        let walls = candidates.iter().copied().filter(|wall| cone.side(wall) == Side::Both).collect();
        Self { cone, walls }
    }

    /// Takes cells off `pending` and cuts them, until one has at most this many walls.
    fn next(pending: &mut Vec<Self>, most_walls: usize) -> Result<Option<Self>> {
        while let Some(cell) = pending.pop() {
            poll()?;
            if cell.walls.len() <= most_walls {
                return Ok(Some(cell));
            }
            pending.extend(cell.cone.split(cell.walls[0])?.map(|half| Self::new(half, &cell.walls[1..])));
        }
        Ok(None)
    }

    /// The rays of each cone that its walls cut it into.
    fn cones(self, progress: &Task) -> Result<Vec<Vec<Gaps>>> {
        let (mut pending, mut cones) = (vec![self], Vec::new());
        while let Some(cell) = Self::next(&mut pending, 0)? {
            reserve_in(&mut cones, 1)?;
            cones.push(cell.cone.into_rays());
            progress.advance(1);
        }
        Ok(cones)
    }
}

/// The cones found so far, with their rays numbered as they came.
#[derive(Default)]
struct Numbered {
    rays: FxHashMap<Gaps, usize>,
    cones: Vec<FanCone>,
}

impl Numbered {
    fn add(&mut self, rays: Vec<Gaps>, dimension: usize) -> Result<()> {
        let is_full = self.rays.capacity() < self.rays.len() + rays.len();
        reserve(if is_full { 3 * self.rays.len() * size_of::<(Gaps, usize)>() } else { 0 })?;
        let sum = (0..dimension).map(|i| rays.iter().fold(Int::ZERO, |sum, ray| &sum + &ray[i]));
        let weights = weights(&primitive(sum.collect())?);
        let number = |ray: Gaps| {
            let next = self.rays.len();
            *self.rays.entry(ray).or_insert(next)
        };
        let rays = rays.into_iter().map(number).collect();
        reserve_in(&mut self.cones, 1)?;
        self.cones.push(FanCone { rays, weights });
        Ok(())
    }

    fn sorted(mut self, segments: Vec<SegmentCone>) -> Result<Fan> {
        let mut rays = Vec::new();
        reserve_in(&mut rays, self.rays.len())?;
        for (gaps, number) in self.rays {
            poll()?;
            rays.push((weights(&gaps), number));
        }
        rays.sort();
        let mut places = vec![0; rays.len()];
        rays.iter().enumerate().for_each(|(place, (_, number))| places[*number] = place);
        for cone in &mut self.cones {
            poll()?;
            cone.rays.iter_mut().for_each(|ray| *ray = places[*ray]);
            cone.rays.sort();
        }
        self.cones.sort_by(|a, b| a.rays.cmp(&b.rays));
        Ok(Fan { rays: rays.into_iter().map(|(ray, _)| ray).collect(), cones: self.cones, segments })
    }
}

impl HilbertScheme {
    /// Its Groebner fan.
    pub fn groebner_fan(&self) -> Result<Fan> {
        let mut found = Findings::default();
        self.survey(&Findings::add, &mut |more| {
            found.walls.extend(more.walls);
            found.segments.extend(more.segments);
            poll()
        })?;
        // Walls with small normals pass through the middle of the cone, and so make even cuts.
        let mut walls: Vec<&[i64]> = found.walls.iter().map(Vec::as_slice).collect();
        walls.sort_by_cached_key(|wall| (wall.iter().map(|entry| entry.abs()).sum::<i64>(), *wall));
        let dimension = self.family().ring().width() - 1;
        let mut pending = vec![Cell::new(Cone::orthant(dimension)?, &walls)];
        let (mut numbered, progress) = (Numbered::default(), task("cones"));
        in_order(
            || Cell::next(&mut pending, WALLS_IN_A_JOB),
            |cell| cell.cones(&progress),
            |cones| {
                cones?.into_iter().try_for_each(|rays| numbered.add(rays, dimension))?;
                Ok::<_, Error>(ControlFlow::Continue(()))
            },
        )?;
        numbered.sorted(found.segments)
    }
}
