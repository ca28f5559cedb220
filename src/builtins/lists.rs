//! Lists that are made from other lists.

use std::borrow::Cow;
use std::collections::BTreeSet;

use ssq_core::runtime::{poll, reserve, reserve_in};

use crate::error::{Error, Result, fail};
use crate::eval::parameter::{FUNCTION, OPTIONAL_KEY, several, value};
use crate::eval::{Builtin, Call, Role};
use crate::query::{Goal, Primitive, Query};
use crate::syntax::operator::Operator;
use crate::value::{Flow, Kind, Value, binary, require_sortable};

pub(super) const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "zip",
        &[value("xs"), value("ys"), several("more")],
        "The list of the lists of first entries, of second entries, and so on. The lengths must agree.",
        ("zip([1, 2], [3, 4])", "[[1, 3], [2, 4]]"),
        zip,
    ),
    Builtin::new(
        "concat",
        &[value("xs"), several("more")],
        "The entries of the lists, one list after another.",
        ("concat([1, 2], [2], [])", "[1, 2, 2]"),
        |call| {
            let mut all = Vec::new();
            call.values.iter().try_for_each(|list| append(&mut all, &entries(list)?))?;
            Value::collection(Kind::List, all)
        },
    ),
    Builtin::new(
        "flatten",
        &[value("S")],
        "The list in which each element that is a list or a set gives way to its own elements.",
        ("flatten([[1], [2, [3]], 4])", "[1, 2, [3], 4]"),
        |call| {
            let mut all = Vec::new();
            for element in entries(&call[0])?.iter() {
                let inner = element.kind().map(|_| entries(element)).transpose()?;
                append(&mut all, inner.as_deref().unwrap_or(std::slice::from_ref(element)))?;
            }
            Value::collection(Kind::List, all)
        },
    ),
    Builtin::new(
        "unique",
        &[value("S")],
        "The list of the elements without repeats. Each stands where it first occurs.",
        ("unique([3, 1, 3, 2, 1])", "[3, 1, 2]"),
        unique,
    ),
    Builtin::new(
        "drop",
        &[value("S"), value("k")],
        "All but the first k elements: a set from a set, a list from a list.",
        ("drop([5, 6, 7], 1)", "[6, 7]"),
        |call| Query::of(&call[0])?.skip(call[1].to_size()?).like(&call[0]),
    )
    .lazy(),
    Builtin::new(
        "last",
        &[value("S")],
        "The last element.",
        ("last(enumerate(100))", "ideal(x0, x1, x2^100)"),
        |call| {
            let last = match call[0].items() {
                Some(items) => items.last().cloned(),
                None => Query::of(&call[0])?.last()?,
            };
            last.map_or_else(|| fail("there is no last element: this is empty"), Ok)
        },
    )
    .computes(Primitive::Last)
    .runs(|_| Some(Goal::Last)),
    Builtin::new(
        "index_of",
        &[value("S"), value("x")],
        "The first position of x, from 0. It is an error if x is absent.",
        ("index_of([5, 6, 7], 7)", "2"),
        index_of,
    ),
    Builtin::new(
        "fold",
        &[value("S"), value("start"), FUNCTION],
        "f(... f(f(start, s0), s1) ...), for the elements s0, s1, ... of S.",
        ("fold(1..5, 0, (sum, k) -> 10*sum + k)", "12345"),
        |call| {
            let (elements, mut so_far, function) = (call[0].clone(), call[1].clone(), call[2].clone());
            if !matches!(function, Value::Function(_)) {
                return Err(function
                    .mismatch("a function")
                    .with_help("write (a, b) -> ..., or the name of a function"));
            }
            elements.for_each(|element| {
                so_far = call.apply(&function, vec![std::mem::take(&mut so_far), element])?;
                Ok(Flow::Continue(()))
            })?;
            Ok(so_far)
        },
    ),
    Builtin::new(
        "product",
        &[value("S"), OPTIONAL_KEY],
        "The product of the elements or of the key's values; 1 if there are none.",
        ("[product(vars()), product(1..5, it^2)]", "[x0*x1*x2*x3, 14400]"),
        |call| Query::of(&call[0])?.product(call.keys.first()),
    )
    .runs(|keys| Some(Goal::Product(keys.first())))
    .computes(Primitive::Product)
    .role(Role::Summarises),
];

/// The elements in their order. Braces are read as they were typed, and any other set as it stands.
fn entries(list: &Value) -> Result<Cow<'_, [Value]>> {
    if list.is_typed_set() { list.to_sequence() } else { list.to_items() }
}

fn append(all: &mut Vec<Value>, more: &[Value]) -> Result<()> {
    poll()?;
    reserve_in(all, more.len())?;
    all.extend_from_slice(more);
    Ok(())
}

fn zip(call: &mut Call) -> Result<Value> {
    let lists = call.values.iter().map(entries).collect::<Result<Vec<_>>>()?;
    let length = lists[0].len();
    if let Some(other) = lists.iter().find(|list| list.len() != length) {
        return fail(format!("zip needs lists of one length, and these have the lengths {length} and {}", other.len()));
    }
    reserve(length.saturating_mul((lists.len() + 6) * size_of::<Value>()))?;
    let row = |position: usize| Value::list(lists.iter().map(|list| list[position].clone()));
    Value::list((0..length).map(row).collect::<Result<Vec<_>>>()?)
}

fn unique(call: &mut Call) -> Result<Value> {
    let source = if call[0].is_typed_set() { Value::list(entries(&call[0])?.into_owned())? } else { call[0].clone() };
    let (mut seen, mut firsts) = (BTreeSet::<Value>::new(), Vec::new());
    source.for_each(|element| {
        let element = element.forced()?;
        element.require_data()?;
        match seen.get(&element) {
            Some(known) => require_sortable(known, &element)?,
            None => {
                append(&mut firsts, std::slice::from_ref(&element))?;
                seen.insert(element);
            }
        }
        Ok(Flow::Continue(()))
    })?;
    Value::collection(Kind::List, firsts)
}

fn index_of(call: &mut Call) -> Result<Value> {
    let (mut position, mut is_found) = (0u64, false);
    // A family can tell at once that an ideal is absent.
    if !matches!(&call[0], Value::Lazy(stream) if stream.knows_members()) || call[0].contains(&call[1])? {
        call[0].for_each(|element| {
            is_found = binary(Operator::Equal, element, &call[1])?.to_boolean()?;
            position += u64::from(!is_found);
            Ok(if is_found { Flow::Break(()) } else { Flow::Continue(()) })
        })?;
    }
    is_found
        .then(|| position.into())
        .ok_or_else(|| Error::new(format!("{} is not among the elements", call[1].described())))
}
