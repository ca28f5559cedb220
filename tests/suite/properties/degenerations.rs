//! Degeneration graphs, the Groebner fan and shortest paths against their definitions.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use num_bigint::BigInt;
use proptest::prelude::*;
use ssq_core::{DegenerationGraph, HilbertScheme, Paths, Ring, Segment, TermOrder};

use super::geometry::exchange_by_definition;
use super::inputs::{listed, polynomial, scheme};
use super::plain::{self, Word};
use crate::common::seeded;

/// Schemes with at most this many ideals.
fn small_scheme(most: usize) -> impl Strategy<Value = HilbertScheme> {
    let schemes = scheme(9, 4).prop_map(|(p, ring)| HilbertScheme::new(&p, &ring));
    schemes.prop_filter("too many ideals", move |scheme| scheme.family().count().unwrap() <= most.into())
}

fn by_weights(scheme: &HilbertScheme, weights: &[i64]) -> DegenerationGraph {
    let order = TermOrder::Weights(weights.iter().map(|&weight| BigInt::from(weight).into()).collect());
    DegenerationGraph::new(scheme, &order).unwrap()
}

fn small(weights: &[BigInt]) -> Vec<i64> {
    weights.iter().map(|weight| weight.try_into().unwrap()).collect()
}

/// The weights of the scheme's variables that have the first of these gaps.
fn with_gaps(scheme: &HilbertScheme, gaps: &[i64]) -> Vec<i64> {
    let last = scheme.family().ring().variables().len() - 1;
    (0..=last).map(|i| gaps[i..last].iter().sum()).collect()
}

fn weight(weights: &[i64], u: &[u32]) -> i64 {
    weights.iter().zip(u).map(|(weight, &e)| weight * i64::from(e)).sum()
}

/// Each pair of adjacent ideals, ascending, with the monomials that they exchange.
fn exchanges(scheme: &HilbertScheme) -> Vec<([usize; 2], [Word; 2])> {
    let (all, r) = (listed(scheme.family()), scheme.family().polynomial().gotzmann_number().try_into().unwrap());
    let pairs = (0..all.len()).flat_map(|i| (i + 1..all.len()).map(move |j| [i, j]));
    pairs.filter_map(|[i, j]| Some(([i, j], exchange_by_definition(&all[i], &all[j], r)?))).collect()
}

fn check_graph(scheme: &HilbertScheme, graph: &DegenerationGraph, orders: &[([usize; 2], Ordering)]) {
    let arrow = |&([i, j], order): &([usize; 2], Ordering)| match order {
        Ordering::Greater => Some([i, j]),
        Ordering::Less => Some([j, i]),
        Ordering::Equal => None,
    };
    let arrows = Vec::from_iter(orders.iter().filter_map(arrow).collect::<BTreeSet<_>>());
    let ties: Vec<_> = orders.iter().filter(|(_, order)| order.is_eq()).map(|(pair, _)| *pair).collect();
    let found = graph.orientation().unwrap();
    assert_eq!((&found.arrows, &found.ties), (&arrows, &ties));
    let sources = listed(scheme.family()).into_iter().enumerate().filter(|(i, _)| arrows.iter().all(|[_, to]| to != i));
    assert_eq!(graph.sources().unwrap(), sources.map(|(_, ideal)| ideal).collect::<Vec<_>>());
}

/// Checks every cone, with `mixture` as the source of further weights inside it.
fn check_fan(scheme: &HilbertScheme, mixture: &[i64]) {
    let (fan, all) = (scheme.groebner_fan().unwrap(), listed(scheme.family()));
    let width = scheme.family().ring().variables().len();
    let variables = plain::monomials(width, 1);
    let borders = variables.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]);
    let monomials = |[i, j]: [usize; 2]| all[i].exchange(&all[j]).unwrap().unwrap().map(|u| u.exponents().to_vec());
    let exchanged = scheme.borel_edges().unwrap().into_iter().map(monomials);
    let normal = |[a, b]: [Word; 2]| a.iter().zip(&b).map(|(&e, &f)| i64::from(e) - i64::from(f)).collect();
    let walls: BTreeSet<Vec<i64>> = exchanged.chain(borders).map(normal).collect();
    let height = |wall: &[i64], weights: &[i64]| wall.iter().zip(weights).map(|(e, w)| e * w).sum::<i64>();
    let signs = |weights: &[i64]| walls.iter().map(|wall| height(wall, weights).signum()).collect::<Vec<_>>();
    let rays: Vec<Vec<i64>> = fan.rays.iter().map(|ray| small(ray)).collect();
    for ray in &rays {
        assert_eq!(ray.iter().fold(0, |common, &weight| num_integer::gcd(common, weight)), 1);
        assert_eq!(plain::rank(walls.iter().filter(|wall| height(wall, ray) == 0).cloned()), width - 2, "{ray:?}");
    }
    let ray_signs: Vec<_> = rays.iter().map(|ray| signs(ray)).collect();
    let mut graphs = BTreeSet::new();
    for cone in &fan.cones {
        let own = signs(&small(&cone.weights));
        let touches = |ray: &usize| ray_signs[*ray].iter().zip(&own).all(|(a, b)| a * b >= 0);
        assert_eq!(cone.rays, (0..rays.len()).filter(touches).collect::<Vec<_>>());
        let graph = by_weights(scheme, &small(&cone.weights)).orientation().unwrap();
        let mixed = |i: usize| cone.rays.iter().zip(mixture.iter().cycle()).map(|(&ray, c)| c * rays[ray][i]).sum();
        assert_eq!(by_weights(scheme, &(0..width).map(mixed).collect::<Vec<_>>()).orientation().unwrap(), graph);
        assert!(graph.ties.is_empty() && graphs.insert(graph.arrows));
    }
    // No cone is missing: weights that lie on no wall give one of those graphs.
    for gaps in mixture.windows(width) {
        let graph = by_weights(scheme, &with_gaps(scheme, gaps)).orientation().unwrap();
        assert!(!graph.ties.is_empty() || graphs.contains(&graph.arrows));
    }
}

fn mixture() -> impl Strategy<Value = Vec<i64>> {
    prop::collection::vec(prop_oneof![1..10i64, 1..300i64], 30)
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn graphs_agree_with_the_definition(scheme in small_scheme(16), gaps in prop::collection::vec(1..4i64, 8)) {
        let (all, exchanges, weights) = (listed(scheme.family()), exchanges(&scheme), with_gaps(&scheme, &gaps));
        prop_assert_eq!(scheme.borel_edges().unwrap(), exchanges.iter().map(|(pair, _)| *pair).collect::<Vec<_>>());
        for ([i, j], monomials) in &exchanges {
            prop_assert_eq!(&all[*i].exchange(&all[*j]).unwrap().unwrap().map(|u| u.exponents().to_vec()), monomials);
        }
        let check = |graph: DegenerationGraph, compare: &dyn Fn(&Word, &Word) -> Ordering| {
            let orders: Vec<_> = exchanges.iter().map(|(pair, [a, b])| (*pair, compare(a, b))).collect();
            check_graph(&scheme, &graph, &orders);
        };
        let named = |order| DegenerationGraph::new(&scheme, &order).unwrap();
        check(by_weights(&scheme, &weights), &|a, b| weight(&weights, a).cmp(&weight(&weights, b)));
        check(named(TermOrder::Lex), &|a, b| a.cmp(b));
        check(named(TermOrder::RevLex), &|a, b| b.iter().rev().cmp(a.iter().rev()));
    }

    #[test]
    fn the_lexicographic_ideal_is_a_source_for_lex(scheme in small_scheme(400)) {
        let sources = DegenerationGraph::new(&scheme, &TermOrder::Lex).unwrap().sources().unwrap();
        prop_assert!(sources.iter().any(|ideal| ideal.is_lex()));
    }

    #[test]
    fn a_hilb_segment_is_the_only_source_for_its_own_weights(scheme in small_scheme(30)) {
        let mut segments = scheme.groebner_fan().unwrap().segments.into_iter();
        for ideal in listed(scheme.family()) {
            let Some(weights) = ideal.segment_weights(Segment::Gotzmann).unwrap() else { continue };
            let cone = segments.next().unwrap();
            prop_assert_eq!(&cone.ideal, &ideal);
            let inside: Vec<BigInt> = (0..weights.len()).map(|i| cone.rays.iter().map(|ray| &ray[i]).sum()).collect();
            for weights in [weights, inside] {
                prop_assert_eq!(by_weights(&scheme, &small(&weights)).sources().unwrap(), vec![ideal.clone()]);
            }
        }
        prop_assert!(segments.next().is_none());
    }

    #[test]
    fn each_cone_of_the_fan_has_a_graph_of_its_own(scheme in small_scheme(12), mixture in mixture()) {
        check_fan(&scheme, &mixture);
    }

    #[test]
    fn distances_agree_with_floyd_and_warshall(
        vertices in 1..150usize,
        parents in prop::collection::vec(1..30usize, 150),
        more in prop::collection::vec(any::<[usize; 2]>(), 0..200),
    ) {
        let tree = (1..vertices).map(|vertex| [vertex, vertex.saturating_sub(parents[vertex])]);
        let edges: Vec<[usize; 2]> = tree.chain(more.iter().map(|edge| edge.map(|end| end % vertices))).collect();
        let mut table = vec![vec![vertices; vertices]; vertices];
        edges.iter().for_each(|&[a, b]| (table[a][b], table[b][a]) = (1, 1));
        (0..vertices).for_each(|vertex| table[vertex][vertex] = 0);
        for via in 0..vertices {
            let onwards = table[via].clone();
            for row in &mut table {
                let first = row[via];
                row.iter_mut().zip(&onwards).for_each(|(known, second)| *known = (*known).min(first + second));
            }
        }
        let paths = Paths::new(vertices, &edges).unwrap();
        prop_assert_eq!(paths.distances(0).unwrap(), table[0].iter().copied().map(Some).collect::<Vec<_>>());
        prop_assert_eq!(paths.diameter().ok(), table.iter().flatten().copied().max());
    }
}

#[test]
fn fans_in_five_and_six_variables_are_whole() {
    let mixture: Vec<i64> = (1..200).map(|i: i64| 1 + i.pow(3) % 97).collect();
    for (points, n) in [(8, 4), (7, 5)] {
        check_fan(&HilbertScheme::new(&polynomial(&[points]), &Ring::projective(n).unwrap()), &mixture);
    }
}
