//! Runs `[e for x in xs if c]`. Over a lazy source, the clauses that have no effects become a query.

use std::sync::Arc;

use ssq_core::runtime::{deeper, reserve_in};

use super::braces::{self, Reading};
use super::machine::{Machine, collected};
use super::tree::{Clause, Expr};
use crate::error::Result;
use crate::query::{Goal, Query};
use crate::value::{Flow, Kind, Value};

/// A comprehension under way.
struct Gathering<'a> {
    kind: Kind,
    body: &'a Arc<Expr>,
    items: Vec<Value>,
    /// Whether the items are all that the body gave, in order. A set over a lazy source keeps only distinct ones.
    is_complete: bool,
    /// More items, as sets that are too large to list without need.
    unlisted: Vec<Value>,
}

impl Machine<'_> {
    pub(super) fn comprehension(&mut self, set: bool, body: &Arc<Expr>, clauses: &[Clause]) -> Result<Value> {
        let kind = if set { Kind::Set } else { Kind::List };
        let mut gathering = Gathering { kind, body, items: Vec::new(), is_complete: true, unlisted: Vec::new() };
        self.clauses(clauses, &mut gathering)?;
        let Gathering { mut items, is_complete, unlisted, .. } = gathering;
        if let ([only], []) = (&unlisted[..], &items[..]) {
            return Ok(only.clone());
        }
        for set in unlisted {
            items.extend_from_slice(&set.to_items()?);
        }
        // Numbers in braces may be meant as a list, such as the values of a Hilbert function.
        if set && is_complete && items.iter().all(|item| matches!(item, Value::Integer(_) | Value::Rational(_))) {
            return Value::braces(items);
        }
        collected(kind, items)
    }

    fn clauses(&mut self, clauses: &[Clause], gathering: &mut Gathering) -> Result<()> {
        let slots = self.locals.len();
        let done = deeper(|| match clauses {
            [] => self.gather(gathering),
            [Clause::If(condition), rest @ ..] => {
                if self.decide(condition)? {
                    self.clauses(rest, gathering)
                } else {
                    Ok(())
                }
            }
            [Clause::Unpack(length, list), rest @ ..] => {
                self.push_entries(list, *length)?;
                self.clauses(rest, gathering)
            }
            [Clause::For(source), rest @ ..] => self.each(source, rest, gathering),
        });
        self.locals.truncate(slots);
        done
    }

    fn gather(&mut self, gathering: &mut Gathering) -> Result<()> {
        let item = self.eval(gathering.body)?;
        // A loop that only acts needs no more memory as it goes.
        if !matches!((&item, gathering.items.last()), (Value::Nothing, Some(Value::Nothing))) {
            reserve_in(&mut gathering.items, 1)?;
            gathering.items.push(item);
        }
        Ok(())
    }

    /// Whether `expr` can be a key of a query over `source`.
    fn is_plannable(&mut self, source: &Value, expr: &Expr) -> bool {
        let is_plannable =
            matches!(source, Value::Lazy(_)) && !expr.conduct(self.frame(), self.function.as_ref()).has_effects;
        self.tracer.iter_mut().filter(|_| is_plannable).for_each(|tracer| tracer.steer());
        is_plannable
    }

    fn each(&mut self, written: &Expr, mut rest: &[Clause], gathering: &mut Gathering) -> Result<()> {
        let mut source = self.value(written)?;
        if source.kind().is_none() {
            return Err(source.mismatch("a list or a set").at(&written.span));
        }
        let reading = if gathering.kind == Kind::Set { Reading::Elements } else { Reading::Order };
        braces::check(&source, reading, &written.span);
        let provenance = self.recent(0);
        self.tracer.iter_mut().for_each(|tracer| tracer.branch());
        while let [Clause::If(condition), later @ ..] = rest
            && self.is_plannable(&source, condition)
        {
            (source, rest) = (Query::of(&source)?.filter(&self.key(condition), true).into(), later);
        }
        if rest.is_empty() && self.is_plannable(&source, gathering.body) {
            return self.gather_query(Query::of(&source)?.map(&self.key(gathering.body)), gathering);
        }
        self.about_to_read(&source, Goal::List)?;
        source.for_each(|element| {
            self.push_local(element, provenance.clone());
            let done = self.clauses(rest, gathering);
            self.locals.pop();
            done.map(Flow::Continue)
        })
    }

    fn gather_query(&mut self, query: Query, gathering: &mut Gathering) -> Result<()> {
        let mut values = Value::from(query.clone());
        if gathering.kind == Kind::Set {
            self.about_to_read(&values, Goal::Distinct)?;
            (values, gathering.is_complete) = (query.distinct()?, false);
            if matches!(values, Value::Lazy(_)) {
                gathering.unlisted.push(values);
                return Ok(());
            }
        }
        self.about_to_read(&values, Goal::List)?;
        values.for_each(|value| {
            reserve_in(&mut gathering.items, 1)?;
            gathering.items.push(value);
            Ok(Flow::Continue(()))
        })
    }
}
