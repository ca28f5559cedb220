//! A degeneration graph as a record whose fields are worked out when they are first read.
//!
//! `sources` recognises such a record, and asks the core, which needs no graph for that. Any other record of vertices
//! and arrows, such as one that was loaded or built in a script, is read as it stands.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use ssq_core::{DegenerationGraph, HilbertScheme, Orientation, Ring, TermOrder};

use crate::error::{Error, Result};
use crate::output::picture::Network;
use crate::query::Query;
use crate::value::{Digest, Flow, Gather, Kind, Names, Stream, Value, gather_slice};

pub(crate) fn names(names: &[&str]) -> Names {
    names.iter().copied().map(Arc::from).collect()
}

pub(super) fn pair(pair: [usize; 2]) -> Result<Value> {
    Value::list(pair)
}

/// The strongly stable points of a scheme, as a lazy list.
pub(super) fn points(scheme: &HilbertScheme) -> Value {
    let family = scheme.family();
    let call = format!("enumerate({}, {})", family.polynomial().polynomial(), family.ring());
    Query::family(family.clone(), &call).listed().into()
}

/// What the three fields of one record share.
struct Graph {
    scheme: HilbertScheme,
    directed: DegenerationGraph,
    /// The call that made it, with all that it depends on.
    call: String,
    vertices: OnceLock<Vec<Value>>,
    orientation: OnceLock<Orientation>,
}

/// The value in `cell`, which is worked out now if it is not there. No lock is held meanwhile, so a thread that the
/// work waits for can never be waiting for the work.
fn kept<T>(cell: &OnceLock<T>, work: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => work().map(|value| cell.get_or_init(|| value)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Vertices,
    Arrows,
    Edges,
}

impl Role {
    const ALL: [Self; 3] = [Self::Vertices, Self::Arrows, Self::Edges];

    fn name(self) -> &'static str {
        match self {
            Self::Vertices => "vertices",
            Self::Arrows => "arrows",
            Self::Edges => "edges",
        }
    }
}

struct Field {
    graph: Arc<Graph>,
    role: Role,
}

impl Field {
    /// The graph that `record` has this field of, in its own place.
    fn graph_of(record: &Value, role: Role) -> Option<Arc<Graph>> {
        let Ok(Value::Lazy(stream)) = record.field(role.name()) else { return None };
        let field = (&*stream as &dyn Any).downcast_ref::<Self>()?;
        (field.role == role).then(|| field.graph.clone())
    }

    /// `None` for the vertices.
    fn pairs(&self) -> Result<Option<&[[usize; 2]]>> {
        let orientation = || kept(&self.graph.orientation, || Ok(self.graph.directed.orientation()?));
        Ok(match self.role {
            Role::Vertices => None,
            Role::Arrows => Some(&orientation()?.arrows),
            Role::Edges => Some(&orientation()?.ties),
        })
    }

    fn vertices(&self) -> Result<&[Value]> {
        Ok(kept(&self.graph.vertices, || Ok(points(&self.graph.scheme).to_items()?.into_owned()))?)
    }
}

impl Stream for Field {
    fn kind(&self) -> Kind {
        Kind::List
    }

    fn fold(
        &self,
        start: &(dyn Fn() -> Box<dyn Gather> + Sync),
        consume: &mut dyn FnMut(Box<dyn Gather>) -> Result<Flow>,
    ) -> Result<()> {
        const STRETCH: usize = 1 << 14;
        let Some(pairs) = self.pairs()? else {
            return gather_slice(self.vertices()?, start, consume);
        };
        // A pair is far smaller than its value, so only a stretch of values is held at a time.
        let mut flow = Flow::Continue(());
        for stretch in pairs.chunks(STRETCH) {
            let values: Vec<Value> = stretch.iter().copied().map(pair).collect::<Result<_>>()?;
            let consume = &mut |gather| consume(gather).inspect(|next| flow = *next);
            gather_slice(&values, start, consume)?;
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn count(&self) -> Result<BigInt> {
        match self.pairs()? {
            Some(pairs) => Ok(pairs.len().into()),
            None => Ok(self.graph.scheme.family().count()?),
        }
    }

    fn remembered(&self, position: u64) -> Option<Value> {
        let position = usize::try_from(position).ok()?;
        match self.pairs().ok()? {
            Some(pairs) => pair(*pairs.get(position)?).ok(),
            None => self.vertices().ok()?.get(position).cloned(),
        }
    }

    fn rings(&self) -> Vec<Ring> {
        (self.role == Role::Vertices).then(|| self.graph.scheme.family().ring().clone()).into_iter().collect()
    }

    fn holds_rows(&self) -> bool {
        self.role == Role::Vertices
    }

    fn describe(&self) -> String {
        format!("{}.{}", self.graph.call, self.role.name())
    }

    fn digest(&self, digest: &mut Digest) -> Result<()> {
        digest.add(&self.describe());
        Ok(())
    }
}

/// The term order that a value names, and how it is written.
pub(crate) fn term_order(value: &Value) -> Result<(TermOrder, String)> {
    let order = match value.to_text() {
        Ok("lex") => TermOrder::Lex,
        Ok("revlex") => TermOrder::RevLex,
        _ if value.kind().is_none() => return Err(value.mismatch(r#"a list of weights, "lex" or "revlex""#)),
        _ => {
            let weights = value.to_sequence()?;
            let order = TermOrder::Weights(weights.iter().map(Value::to_number).collect::<Result<_>>()?);
            return Ok((order, Value::list(weights.iter().cloned())?.printed()?));
        }
    };
    Ok((order, value.printed()?))
}

pub(super) fn graph(scheme: HilbertScheme, order: &Value) -> Result<Value> {
    let (order, written) = term_order(order)?;
    let directed = DegenerationGraph::new(&scheme, &order)?;
    let (p, ring) = (scheme.family().polynomial().polynomial(), scheme.family().ring());
    let call = format!("degeneration_graph({p}, {written}, {ring})");
    let graph = Arc::new(Graph { scheme, directed, call, vertices: OnceLock::new(), orientation: OnceLock::new() });
    let fields = Role::ALL.map(|role| Value::Lazy(Arc::new(Field { graph: graph.clone(), role })));
    Value::record(names(&Role::ALL.map(Role::name)), fields.into())
}

pub(super) fn sources(record: &Value) -> Result<Value> {
    if let Some(graph) = Field::graph_of(record, Role::Vertices)
        && Field::graph_of(record, Role::Arrows).is_some_and(|other| Arc::ptr_eq(&graph, &other))
    {
        return Value::set(graph.directed.sources()?.into_iter().map(Value::from));
    }
    if record.field("vertices").is_ok() && record.field("arrows").is_err() {
        return Err(Error::new("this graph has no arrows, so it has no sources")
            .with_help("degeneration_graph(p, w) directs the Borel graph by the weights w"));
    }
    let graph = Network::of(record)?;
    let sources = graph.sources().into_iter().zip(graph.vertices).filter(|(is_source, _)| *is_source);
    Value::set(sources.map(|(_, vertex)| vertex))
}
