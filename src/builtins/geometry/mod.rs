//! The Hilbert scheme at and between its monomial points.

mod degenerations;
mod tangent;

use num_bigint::BigInt;
use ssq_core::runtime::{poll, reserve_in};
use ssq_core::{FanCone, HilbertScheme, Segment, SegmentCone};

use crate::error::{Error, Result, fail};
use crate::eval::parameter::{RING, optional, value};
use crate::eval::{Builtin, Call};
use crate::output::picture::Network;
use crate::query::Primitive;
use crate::value::{Kind, Value};
pub(super) use degenerations::{names, term_order};
use degenerations::{pair, points};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "tangent_dim",
        &[value("I"), optional("d")],
        "The dimension of the tangent space to the Hilbert scheme at a saturated or Artinian I, or to the nested Hilbert \
         scheme at a list of Artinian ideals, each inside the next. With d, that of Hom(I, R/I) in degree d, for any I.",
        ("enumerate(3z + 1) |> map(tangent_dim)", "[12, 16, 15]"),
        tangent::dimension,
    )
    .computes(Primitive::TangentDimension),
    Builtin::new(
        "tangent_weights",
        &[value("I"), optional("d")],
        "The torus weights on the space that tangent_dim measures, sorted and with repeats. A map has the weight a if \
         it sends each generator g to a multiple of g*x^a.",
        ("tangent_weights((x0, x1, x2))", "[[-1, 0, 0, 1], [0, -1, 0, 1], [0, 0, -1, 1]]"),
        tangent::weights,
    )
    .computes(Primitive::TangentWeights),
    Builtin::new(
        "segment_weights",
        &[value("I"), value("kind")],
        "Integer weights that show the strongly stable I to be a \"gen\", \"reg\" or \"hilb\" segment, or [] if \
         it is none.",
        ("segment_weights(lexideal(3z + 1), \"gen\")", "[4, 3, 2, 1]"),
        |call| {
            let kind = match call[1].to_text()? {
                "gen" => Segment::Generators,
                "reg" => Segment::Regularity,
                "hilb" => Segment::Gotzmann,
                _ => return Err(call[1].mismatch(r#""gen", "reg" or "hilb""#)),
            };
            Value::list(call[0].to_ideal()?.segment_weights(kind)?.unwrap_or_default())
        },
    ),
    Builtin::new(
        "is_adjacent",
        &[value("I"), value("J")],
        "Whether two saturated strongly stable ideals with one Hilbert polynomial are Borel adjacent, in the \
         sense of Kambe and Lella.",
        ("is_adjacent(lexideal(3z + 1), borel(x1^2))", "false"),
        |call| Ok(call[0].to_saturated()?.is_adjacent(&call[1].to_saturated()?)?.into()),
    ),
    Builtin::new(
        "neighbors",
        &[value("I")],
        "The set of ideals that are Borel adjacent to I, found without listing its family.",
        ("neighbors(borel(x1^2))", "{ideal(x0^2, x0*x1, x0*x2, x1^3)}"),
        |call| Value::set(call[0].to_saturated()?.neighbors()?.into_iter().map(Value::from)),
    ),
    Builtin::new(
        "borel_graph",
        &[value("p"), RING],
        "The graph of Borel adjacency on enumerate(p, R): a record of the `vertices`, and the `edges` as pairs of \
         indices from 0.",
        ("borel_graph(3z + 1).edges", "[[0, 1], [1, 2]]"),
        borel_graph,
    ),
    Builtin::new(
        "exchange",
        &[value("I"), value("J")],
        "For adjacent ideals, [a, b]: the Borel-greatest monomials of the Gotzmann degree in I alone and in J alone.",
        ("exchange(borel(x1^2), (x0^2, x0*x1, x0*x2, x1^3))", "[x1^2*x2^2, x0*x2^3]"),
        |call| match call[0].to_saturated()?.exchange(&call[1].to_saturated()?)? {
            Some(monomials) => Value::list(monomials),
            None => Err(Error::new("these ideals are not Borel adjacent, so they have no exchange")
                .with_help("neighbors(I) gives the ideals that are adjacent to I")),
        },
    ),
    Builtin::new(
        "degeneration_graph",
        &[value("p"), value("w"), RING],
        "The Borel graph as directed by w, which is strictly descending weights, \"lex\" or \"revlex\": a record of \
         the `vertices`, the `arrows` [I, J] whose exchange has w.a > w.b, and the `edges` that tie.",
        ("degeneration_graph(3z + 1, \"revlex\").arrows", "[[0, 1], [1, 2]]"),
        |call| degenerations::graph(scheme(call, 2)?, &call[1]),
    ),
    Builtin::new(
        "sources",
        &[value("G")],
        "The set of vertices of a degeneration graph that no arrow enters.",
        ("sources(degeneration_graph(3z + 1, \"lex\"))", "{ideal(x0, x1^4, x1^3*x2)}"),
        |call| degenerations::sources(&call[0]),
    ),
    Builtin::new(
        "distance",
        &[value("G"), value("I"), value("J")],
        "The number of edges on a shortest path between two vertices of a graph. Arrows count in both directions.",
        ("distance(borel_graph(3z + 1), lexideal(3z + 1), borel(x1^2))", "2"),
        distance,
    ),
    Builtin::new(
        "diameter",
        &[value("G")],
        "The greatest distance between two vertices of a graph.",
        ("diameter(borel_graph(3z + 1))", "2"),
        |call| Ok(Network::of(&call[0])?.paths()?.diameter()?.into()),
    ),
    Builtin::new(
        "groebner_fan",
        &[value("p"), RING],
        "How the walls w.a = w.b of all exchanges cut the cone w0 > ... > wn = 0: a record of the `rays`; the maximal \
         `cones`, each with its `rays` as indices and `weights` inside it; and the `segments`, each a hilb-segment \
         `ideal` with the `rays` of its own cone.",
        ("groebner_fan(4, PP(2)).rays", "[[1, 0, 0], [1, 1, 0], [3, 1, 0]]"),
        groebner_fan,
    ),
];

/// The scheme of the polynomial that comes first, in the ring at `position`.
fn scheme(call: &Call, position: usize) -> Result<HilbertScheme> {
    Ok(HilbertScheme::new(&call[0].to_hilbert_polynomial()?, &call.ring(position)?))
}

/// A list that may be too long for the memory, of items that need not last.
fn long_list<T>(items: Vec<T>, mut value: impl FnMut(T) -> Result<Value>) -> Result<Value> {
    let mut values = Vec::new();
    reserve_in(&mut values, items.len())?;
    for item in items {
        poll()?;
        values.push(value(item)?);
    }
    Value::collection(Kind::List, values)
}

fn borel_graph(call: &mut Call) -> Result<Value> {
    let scheme = scheme(call, 1)?;
    let edges = long_list(scheme.borel_edges()?, pair)?;
    Value::record(names(&["vertices", "edges"]), vec![points(&scheme).forced()?, edges])
}

fn distance(call: &mut Call) -> Result<Value> {
    let graph = Network::of(&call[0])?;
    let place = |vertex: &Value| {
        let missing = || Error::new(format!("the graph lacks the vertex {}", vertex.printed().unwrap_or_default()));
        let place = graph.vertices.iter().position(|other| other == vertex);
        place.ok_or_else(|| missing().with_help("the vertex at index k is G.vertices[k]"))
    };
    let (from, to) = (place(&call[1])?, place(&call[2])?);
    match graph.paths()?.distances(from)?[to] {
        Some(distance) => Ok(distance.into()),
        None => fail("no path joins these vertices, so their distance is infinite"),
    }
}

fn groebner_fan(call: &mut Call) -> Result<Value> {
    let fan = scheme(call, 1)?.groebner_fan()?;
    let rays = |rays: Vec<Vec<BigInt>>| long_list(rays, Value::list);
    let (of_cone, of_segment) = (names(&["rays", "weights"]), names(&["ideal", "rays"]));
    let cone =
        |cone: FanCone| Value::record(of_cone.clone(), vec![Value::list(cone.rays)?, Value::list(cone.weights)?]);
    let segment = |cone: SegmentCone| Value::record(of_segment.clone(), vec![cone.ideal.into(), rays(cone.rays)?]);
    let fields = vec![rays(fan.rays)?, long_list(fan.cones, cone)?, long_list(fan.segments, segment)?];
    Value::record(names(&["rays", "cones", "segments"]), fields)
}
