//! A Groebner fan as a cut segment or a cut triangle: a cross-section of the cone of descending weights.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use ssq_core::runtime::poll;

use super::fan::{Fan, Ray};
use super::plane::{Curve, Point, distance, mean};
use super::scene::{Anchor, Entry, INK, LEADING, Pen, SLATE, Scene, WHITE, WIDTH};
use super::sheet::{Sheet, tint};
use crate::error::Result;

/// Up to this many segment ideals are numbered, and listed under the picture.
const MOST_LISTED: usize = 40;
/// Up to this many rays get a dot.
const MOST_DOTS: usize = 60;

/// The rays by the size of their weights: the simplest have the first claim to a label.
fn simplest_first(fan: &Fan) -> Vec<&Ray> {
    let mut rays: Vec<&Ray> = fan.rays.iter().collect();
    rays.sort_by_key(|ray| &ray.0[0]);
    rays
}

pub(super) fn scene(fan: &Fan) -> Result<Scene> {
    let mut sheet = Sheet::default();
    let outlines = if fan.variables() == 3 { segment(fan, &mut sheet) } else { triangle(fan, &mut sheet)? };
    let is_listed = (1..=MOST_LISTED).contains(&outlines.len());
    if is_listed {
        sheet.number(&outlines);
    }
    let mut scene = sheet.scene;
    if !outlines.is_empty() {
        scene.caption("Tinted: the cones of the segment ideals.");
    }
    if is_listed {
        let entries =
            fan.segments.iter().enumerate().map(|(i, (value, _))| Entry { value, ink: INK, tint: Some(tint(i)) });
        scene.legend(&entries.collect::<Vec<_>>());
    }
    Ok(scene)
}

/// Draws a fan in three variables as a band, with its rays in order and evenly spaced.
/// Returns the places for the numbers of the tinted cones.
fn segment(fan: &Fan, sheet: &mut Sheet) -> Vec<Vec<Point>> {
    const LENGTH: f64 = WIDTH - 40.0;
    const HEIGHT: f64 = 18.0;
    let slope = |ray: &Ray| BigRational::new(ray.0[1].clone(), ray.0[0].clone());
    let mut slopes: Vec<BigRational> = fan.all_rays().map(slope).collect();
    slopes.sort();
    slopes.dedup();
    let unit = LENGTH / (slopes.len() - 1).max(1) as f64;
    let place = |ray: &Ray| unit * slopes.partition_point(|other| *other < slope(ray)) as f64;
    let outline = |(_, rays): &(_, Vec<Ray>)| {
        let (left, right) = (rays.iter().map(place).fold(LENGTH, f64::min), rays.iter().map(place).fold(0.0, f64::max));
        vec![(left, 0.0), (right, 0.0), (right, HEIGHT), (left, HEIGHT)]
    };
    let outlines: Vec<_> = fan.segments.iter().map(outline).collect();
    sheet.tint(&outlines);
    for y in [0.0, HEIGHT] {
        sheet.scene.line((0.0, y), (LENGTH, y), INK);
    }
    for ray in simplest_first(fan) {
        let foot = (place(ray), HEIGHT);
        sheet.scene.stroke(Curve::straight((foot.0, 0.0), foot), INK, if unit > 4.0 { Pen::Solid } else { Pen::Thin });
        // A name that finds no room in the first row may pass through it into a second.
        let way_down = [(foot.0 - 1.0, HEIGHT + 4.0), (foot.0 + 1.0, HEIGHT + 4.0 + LEADING)];
        if !sheet.name(ray.name(), foot, (0.0, 4.0), Anchor::Middle) && sheet.claim(way_down) {
            sheet.name(ray.name(), foot, (0.0, 5.0 + LEADING), Anchor::Middle);
        }
    }
    // The numbers stand over the band, where they hide no wall.
    let raised = |outline: &Vec<Point>| outline.iter().map(|&(x, y)| (x, y - HEIGHT)).collect();
    outlines.iter().map(raised).collect()
}

/// A cross-section of the cone in four variables. Any keeps walls straight; this one has the rays' mean in its middle.
/// The rays of the tinted cones, which tend to be small, count as much together as those of the fan.
struct Section {
    scales: [f64; 3],
}

impl Section {
    const SIDE: f64 = WIDTH - 20.0;
    /// The places of (1, 0, 0, 0), (1, 1, 0, 0) and (1, 1, 1, 0).
    const CORNERS: [Point; 3] = [(0.0, 0.0), (Self::SIDE / 2.0, -0.866 * Self::SIDE), (Self::SIDE, 0.0)];

    fn new(fan: &Fan) -> Self {
        let gaps: Vec<[f64; 3]> = fan.all_rays().map(Self::gaps).collect();
        let (of_fan, tinted) = gaps.split_at(fan.rays.len());
        let mut section = Self { scales: [1.0; 3] };
        for _ in 0..20 {
            let mut totals = [0.01; 3];
            for rays in [of_fan, tinted] {
                for shares in rays.iter().map(|ray| section.shares(ray)) {
                    totals = std::array::from_fn(|i| totals[i] + shares[i] / rays.len() as f64);
                }
            }
            section.scales = std::array::from_fn(|i| section.scales[i] * totals[0] / totals[i]);
        }
        section
    }

    fn gaps(ray: &Ray) -> [f64; 3] {
        let gaps = ray.gaps();
        std::array::from_fn(|i| BigRational::new_raw(gaps[i].clone(), ray.0[0].clone()).to_f64().unwrap_or(0.0))
    }

    fn shares(&self, gaps: &[f64; 3]) -> [f64; 3] {
        let scaled: [f64; 3] = std::array::from_fn(|i| gaps[i] * self.scales[i]);
        scaled.map(|part| part / scaled.iter().sum::<f64>())
    }

    fn place(&self, ray: &Ray) -> Point {
        let parts = Self::CORNERS.into_iter().zip(self.shares(&Self::gaps(ray)));
        parts.fold((0.0, 0.0), |(x, y), (corner, share)| (x + share * corner.0, y + share * corner.1))
    }
}

/// Puts the corners of a convex polygon in order round it.
fn sort_round<T>(corners: &mut [T], place: impl Fn(&T) -> Point) {
    let (x, y) = mean(&corners.iter().map(&place).collect::<Vec<_>>());
    let angle = |corner: &T| (place(corner).1 - y).atan2(place(corner).0 - x);
    corners.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
}

/// The normal of the plane through two rays, the same for any two rays of that plane.
fn plane_through(a: &Ray, b: &Ray) -> [BigInt; 3] {
    let minor = |i: usize, j: usize| &a.0[i] * &b.0[j] - &a.0[j] * &b.0[i];
    let normal = [minor(1, 2), minor(2, 0), minor(0, 1)];
    let common = normal.iter().fold(BigInt::ZERO, |common, entry| common.gcd(entry)).max(1.into());
    let common = if normal < [BigInt::ZERO; 3] { -common } else { common };
    normal.map(|entry| entry / &common)
}

/// The sides of all cones, joined into as few straight strokes as they make up.
fn walls(fan: &Fan, places: &[Point]) -> Result<Vec<[Point; 2]>> {
    let mut sides = Vec::new();
    for cone in &fan.cones {
        poll()?;
        let mut corners = cone.clone();
        sort_round(&mut corners, |&ray| places[ray]);
        sides.extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)]));
    }
    sides.sort();
    sides.dedup();
    // Each end of a side, with the plane that the side lies in.
    let mut meetings = Vec::new();
    for [a, b] in sides {
        poll()?;
        let plane = plane_through(&fan.rays[a], &fan.rays[b]);
        meetings.extend([(plane.clone(), a), (plane, b)]);
    }
    meetings.sort();
    let mut strokes = Vec::new();
    for in_plane in meetings.chunk_by(|a, b| a.0 == b.0) {
        // A stroke ends at a ray where only one side in its plane does.
        let at_rays = in_plane.chunk_by(|a, b| a.1 == b.1);
        let mut ends: Vec<Point> = at_rays.filter(|sides| sides.len() == 1).map(|sides| places[sides[0].1]).collect();
        let middle = mean(&ends);
        let outer = ends.iter().copied().max_by(|&a, &b| distance(a, middle).total_cmp(&distance(b, middle)));
        let outer = outer.unwrap_or(middle);
        ends.sort_by(|&a, &b| distance(a, outer).total_cmp(&distance(b, outer)));
        strokes.extend(ends.as_chunks().0);
    }
    Ok(strokes)
}

/// Draws a fan in four variables, and names the rays on its border where there is room. Returns the tinted outlines.
fn triangle(fan: &Fan, sheet: &mut Sheet) -> Result<Vec<Vec<Point>>> {
    let section = Section::new(fan);
    let places: Vec<Point> = fan.rays.iter().map(|ray| section.place(ray)).collect();
    let outline = |(_, rays): &(_, Vec<Ray>)| {
        let mut corners: Vec<Point> = rays.iter().map(|ray| section.place(ray)).collect();
        sort_round(&mut corners, |&corner| corner);
        corners
    };
    let outlines: Vec<_> = fan.segments.iter().map(outline).collect();
    sheet.tint(&outlines);
    let has_dots = places.len() <= MOST_DOTS;
    for [from, to] in walls(fan, &places)? {
        sheet.scene.stroke(Curve::straight(from, to), SLATE, if has_dots { Pen::Solid } else { Pen::Thin });
    }
    for outline in outlines.iter().map(Vec::as_slice).chain([Section::CORNERS.as_slice()]) {
        outline.iter().zip(outline.iter().cycle().skip(1)).for_each(|(&a, &b)| sheet.scene.line(a, b, INK));
    }
    for ray in simplest_first(fan) {
        let is_zero: Vec<bool> = ray.gaps().iter().map(|gap| *gap == BigInt::ZERO).collect();
        let (offset, anchor) = match is_zero[..] {
            [true, false, true] => ((0.0, -4.0), Anchor::Middle),
            [_, true, _] => ((0.0, 4.0), Anchor::Middle),
            [_, _, true] => ((-5.0, 0.0), Anchor::Right),
            [true, _, _] => ((5.0, 0.0), Anchor::Left),
            _ => continue,
        };
        sheet.name(ray.name(), section.place(ray), offset, anchor);
    }
    places.iter().filter(|_| has_dots).for_each(|&place| sheet.scene.circle(place, 1.6, INK, WHITE));
    Ok(outlines)
}
