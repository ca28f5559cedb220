//! The interpreter: it walks a resolved tree and gives its value.
//!
//! The machine keeps one stack of local values. A call puts its arguments on top and makes them the current frame;
//! a key, a comprehension or a block adds slots to that frame for as long as it lasts. Global names were replaced by
//! their values when the tree was resolved, so nothing is looked up here.
//!
//! A statement's machine has the outside world at hand. A key runs on a machine of its own, with no effects, since it
//! may run on any thread, late, or never. The neighbouring files hold the rest of the machine: `invoke` makes calls,
//! `comprehension` runs loops, and `explaining` stops at a query for `explain`.

use std::sync::Arc;

use ssq_core::runtime::deeper;

use super::braces::{self, Reading};
use super::builtin::Effects;
use super::provenance::Provenance;
use super::tracer::{Tracer, of_entry};
use super::tree::{Expr, FieldName, Function, Node};
use crate::error::{Error, Result};
use crate::query::{Goal, Query};
use crate::syntax::operator::Operator;
use crate::value::{Kind, Value, binary, inverse_power, negate, on_words};

const NUMBERS_AS_GENERATORS: &str = "parentheses with commas make an ideal, so these numbers are its generators";
const TUPLE: &str = "a list of numbers is written in square brackets, as in [1, 1, 0]";

#[derive(Default)]
pub(super) struct Machine<'a> {
    /// The frames of all calls under way. The current one starts at `base`.
    pub(super) locals: Vec<Value>,
    pub(super) base: usize,
    /// The arguments of the calls that are being prepared. They wait here, since working out the next one may need
    /// the slots above the current frame.
    pub(super) arguments: Vec<Value>,
    /// The function whose body is being evaluated.
    pub(super) function: Option<Arc<Function>>,
    /// How many calls are under way.
    pub(super) calls: usize,
    pub(super) effects: Option<&'a mut dyn Effects>,
    /// Only a statement that may read a shard has one.
    pub(super) tracer: Option<Box<Tracer>>,
    /// Inside `explain`, the first query that would run leaves its plan here and unwinds.
    pub(super) explanation: Option<Option<String>>,
}

/// The value of a statement's expression, and the shard that it was computed from.
pub(crate) fn evaluate(expr: &Expr, effects: Option<&mut dyn Effects>) -> Result<(Value, Provenance)> {
    let tracer = expr.conduct(&[], None).reads_shards.then(Box::default);
    let mut machine = Machine { effects: effects.map(|effects| effects as _), tracer, ..Machine::default() };
    Ok((machine.eval(expr)?, machine.recent(0)))
}

/// The entries of a list that is to be given `length` names.
fn unpack(list: &Value, length: usize) -> Result<Vec<Value>> {
    let refuse = |found: &str| Error::new(format!("cannot unpack a list of length {found} into {length} names"));
    if let Value::Lazy(_) = list {
        // One entry too many is enough to refuse a vast list.
        let start = Query::of(list)?.take(length as u64 + 1).collect()?;
        return if start.count()? > length.into() {
            Err(refuse(&format!("over {length}")))
        } else {
            unpack(&start, length)
        };
    }
    let mut entries = list.to_sequence()?.into_owned();
    if matches!(list, Value::Betti(_)) && entries.len() < length {
        entries.resize(length, Value::Integer(0));
    }
    if entries.len() == length { Ok(entries) } else { Err(refuse(&entries.len().to_string())) }
}

impl Machine<'_> {
    /// The value, which may be the nothing that an effect returns.
    pub(super) fn eval(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.node {
            _ if self.tracer.is_some() => self.traced(expr),
            Node::Constant(value) => Ok(value.clone()),
            Node::Local(slot) => Ok(self.locals[self.base + slot].clone()),
            Node::Binary(operator, parts)
                if let Some((a, b)) = self.word(&parts[0]).zip(self.word(&parts[1]))
                    && let Some(value) = on_words(*operator, a, b) =>
            {
                Ok(value)
            }
            _ => self.nested(expr),
        }
    }

    fn nested(&mut self, expr: &Expr) -> Result<Value> {
        deeper(|| self.node(expr)).map_err(|error| error.at(&expr.span))
    }

    fn traced(&mut self, expr: &Expr) -> Result<Value> {
        let outer = self.tracer.as_mut().map(|tracer| tracer.open());
        let value = self.nested(expr);
        if let Some((tracer, outer)) = self.tracer.as_mut().zip(outer) {
            let ended = tracer.close(outer);
            if let Ok(value) = &value {
                tracer.record((expr, ended, value), (&self.locals, self.base, self.function.as_ref()))?;
            }
        }
        value
    }

    #[inline]
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Value> {
        match self.eval(expr)? {
            Value::Nothing => {
                Err(Error::new("this has no value to use: print, assert, save and draw only act").at(&expr.span))
            }
            value => Ok(value),
        }
    }

    pub(super) fn values(&mut self, exprs: &[Expr]) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.value(expr)?);
        }
        Ok(values)
    }

    fn test(&mut self, expr: &Expr) -> Result<bool> {
        self.value(expr)?.to_boolean().map_err(|error| error.at(&expr.span))
    }

    /// A condition that decides what is evaluated next.
    pub(super) fn decide(&mut self, condition: &Expr) -> Result<bool> {
        let holds = self.test(condition)?;
        self.tracer.iter_mut().for_each(|tracer| tracer.branch());
        Ok(holds)
    }

    pub(super) fn frame(&self) -> &[Value] {
        &self.locals[self.base..]
    }

    /// The provenance of the value that was evaluated `back` before the last, within the current expression.
    #[inline]
    pub(super) fn recent(&self, back: usize) -> Provenance {
        self.tracer.as_ref().map(|tracer| tracer.recent(back)).unwrap_or_default()
    }

    #[inline]
    pub(super) fn push_local(&mut self, value: Value, provenance: Provenance) {
        if let Some(tracer) = &mut self.tracer {
            tracer.bind(self.locals.len(), provenance);
        }
        self.locals.push(value);
    }

    /// Gives the next `length` slots to the entries of a list.
    pub(super) fn push_entries(&mut self, list: &Expr, length: usize) -> Result<()> {
        let entries = unpack(&self.value(list)?, length).map_err(|error| error.at(&list.span))?;
        let provenance = self.recent(0);
        for (position, entry) in entries.into_iter().enumerate() {
            self.push_local(entry, of_entry(&provenance, position));
        }
        Ok(())
    }

    /// Evaluates `body`, and then takes the last `slots` off the frame.
    fn eval_and_pop(&mut self, body: &Expr, slots: usize) -> Result<Value> {
        let value = self.eval(body);
        self.locals.truncate(self.locals.len() - slots);
        value
    }

    fn field(&self, field: &FieldName) -> Option<Value> {
        field.elements.iter().find_map(|slot| match &self.locals[self.base + slot] {
            Value::Record(record) => record.get(&field.name).cloned(),
            _ => None,
        })
    }

    fn node(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.node {
            Node::Dropped => Ok(Value::Nothing),
            Node::Constant(value) | Node::Derived(value, _) => Ok(value.clone()),
            Node::Local(slot) => Ok(self.frame()[*slot].clone()),
            Node::Fail(error) => Err(error.clone()),
            Node::FieldOr(field, otherwise) => self.field(field).map_or_else(|| self.eval(otherwise), Ok),
            Node::SplitPower(field, parts) => self.split_power(field, parts),
            Node::Subject(slot) => Ok(match &self.frame()[*slot] {
                Value::Record(record) if let Some(ideal) = record.get("ideal") => ideal.clone(),
                element => element.clone(),
            }),
            Node::Builtin(call) => self.call_builtin(call),
            Node::Function(function, arguments) => self.call_function(function.as_ref(), arguments),
            Node::OwnFunction => self.own_function(),
            Node::Arrow(arrow) => Ok(self.arrow(arrow)),
            Node::Apply(parts) => self.apply(&parts[0], &parts[1..]),
            Node::KeyFunction(slot, key) => match self.value(key)? {
                function @ Value::Function(_) => self.apply_function(&function, vec![self.frame()[*slot].clone()]),
                value => Ok(value),
            },
            Node::Let(parts) => {
                let value = self.value(&parts[0])?;
                self.push_local(value, self.recent(0));
                self.eval_and_pop(&parts[1], 1)
            }
            Node::Unpack(length, parts) => {
                self.push_entries(&parts[0], *length)?;
                self.eval_and_pop(&parts[1], *length)
            }
            Node::Then(parts) => self.eval(&parts[0]).and_then(|_| self.eval(&parts[1])),
            Node::Index(parts) => {
                let (list, index) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.about_to_read(&list, Goal::List)?;
                // The position of an element is doubtful even in a set that a comprehension made.
                if list.is_typed_set() {
                    let elements = list.items().unwrap_or_default();
                    braces::check_entries(&list.to_sequence()?, elements, Reading::Order, &parts[0].span);
                }
                list.index(&index)
            }
            Node::Field(record, name) => self.value(record)?.field(name),
            Node::Minus(inner) => negate(self.value(inner)?),
            Node::Not(inner) => Ok((!self.test(inner)?).into()),
            Node::Binary(operator, parts) => self.operator(*operator, &parts[0], &parts[1]),
            Node::If(parts) => self.decide(&parts[0]).and_then(|holds| self.eval(&parts[if holds { 1 } else { 2 }])),
            Node::List(items) => {
                collected(Kind::List, items.iter().map(|item| self.eval(item)).collect::<Result<_>>()?)
            }
            // Macaulay2's `set {...}` says that a set is meant.
            Node::Set(items) if expr.span.text().starts_with(char::is_alphabetic) => Value::braces(self.values(items)?),
            Node::Set(items) => Value::literal_braces(self.values(items)?),
            Node::Ideal(generators, ring) => {
                let generators = self.values(generators)?;
                let are_numbers = generators.iter().all(|generator| matches!(generator, Value::Integer(_)));
                let ideal = Value::ideal(&generators, ring.as_ref());
                if are_numbers && ideal.is_ok() {
                    expr.span.remark(NUMBERS_AS_GENERATORS, TUPLE);
                }
                ideal.map_err(|error| if are_numbers { error.with_help(TUPLE) } else { error })
            }
            Node::Comprehension { set, body, clauses } => self.comprehension(*set, body, clauses),
        }
    }

    /// The value of a constant or a local name, if it is a machine word.
    #[inline]
    fn word(&self, expr: &Expr) -> Option<i64> {
        let value = match &expr.node {
            Node::Constant(value) => value,
            Node::Local(slot) => &self.locals[self.base + slot],
            _ => return None,
        };
        if let Value::Integer(word) = value { Some(*word) } else { None }
    }

    fn operator(&mut self, operator: Operator, left: &Expr, right: &Expr) -> Result<Value> {
        match operator {
            Operator::And => return Ok((self.decide(left)? && self.test(right)?).into()),
            Operator::Or => return Ok((self.decide(left)? || self.test(right)?).into()),
            _ => {}
        }
        let (a, b) = (self.value(left)?, self.value(right)?);
        let is_membership = matches!(operator, Operator::In | Operator::NotIn);
        self.about_to_read(&a, Goal::List)?;
        self.about_to_read(&b, if is_membership { Goal::Member } else { Goal::List })?;
        braces::check(&a, Reading::Repeats, &left.span);
        braces::check(&b, if is_membership { Reading::Elements } else { Reading::Repeats }, &right.span);
        if operator == Operator::Power && matches!(right.node, Node::Minus(_)) {
            return inverse_power(a, &b);
        }
        binary(operator, a, &b)
    }

    fn split_power(&mut self, field: &FieldName, [front, last, exponent]: &[Expr; 3]) -> Result<Value> {
        if let Some(value) = self.field(field) {
            return binary(Operator::Power, value, &self.value(exponent)?);
        }
        let front = self.value(front)?;
        let power = binary(Operator::Power, self.value(last)?, &self.value(exponent)?)?;
        binary(Operator::Multiply, front, &power)
    }
}

/// The list or set of some values. A list of effects alone is no value either.
pub(super) fn collected(kind: Kind, items: Vec<Value>) -> Result<Value> {
    match items.iter().filter(|item| matches!(item, Value::Nothing)).count() {
        0 if kind == Kind::Set => Value::set(items),
        0 => Value::collection(Kind::List, items),
        acts if acts == items.len() => Ok(Value::Nothing),
        _ => Err(Error::new("some of these elements have no value: print, assert, save and draw only act")),
    }
}
