//! The machine's calls: of built-ins, of defined functions, of function values and of polynomials.

use std::sync::{Arc, OnceLock};

use ssq_core::Ring;
use ssq_core::runtime::poll;

use super::braces::{self, Reading};
use super::builtin::{Builtin, Call, Effects, Role};
use super::function_value::FunctionValue;
use super::machine::Machine;
use super::parameter::Purpose;
use super::provenance::Provenance;
use super::tree::{Arrow, BuiltinCall, Expr, Function, LIBRARY_SOURCE, Node};
use crate::error::{Error, Result, fail};
use crate::query::Key;
use crate::source::{Source, Span};
use crate::store::Host;
use crate::value::{Value, require_ring};

const MOST_CALLS: usize = 20_000;

impl Call<'_> {
    /// Applies a function that the built-in was given.
    pub(crate) fn apply(&mut self, function: &Value, arguments: Vec<Value>) -> Result<Value> {
        let effects = self.effects.as_deref_mut().map(|effects| effects as &mut dyn Effects);
        Machine { effects, calls: self.calls + 1, ..Machine::default() }.apply_function(function, arguments)
    }
}

impl Machine<'_> {
    pub(super) fn call_builtin(&mut self, call: &BuiltinCall) -> Result<Value> {
        let values = match call.builtin.role {
            Role::Explains => Vec::from_iter(self.plan_of(&call.values[0])?),
            _ => self.values(&call.values)?,
        };
        let keys = call.keys.iter().map(|key| self.key(key)).collect();
        self.run_builtin(call, values, keys)
    }

    fn run_builtin(&mut self, call: &BuiltinCall, mut values: Vec<Value>, keys: Vec<Arc<dyn Key>>) -> Result<Value> {
        if self.explanation.is_some()
            && let Some(goal) = (call.builtin.goal)(&keys)
        {
            values.iter().try_for_each(|value| self.about_to_read(value, goal))?;
        }
        if matches!(call.builtin.role, Role::Acts | Role::Saves)
            || values.iter().any(|value| value.literal_entries().is_some())
        {
            check_braces(call.builtin, &mut values, &call.values)?;
        }
        // `ideal` itself can warn of `ideal([1, 1, 0])` only where there are effects.
        if self.effects.is_none() && call.builtin.name == "ideal" && are_bare_numbers(&values) {
            call.values[0].span.remark("these numbers are read as generators, not as exponents", EXPONENTS);
        }
        let part = match call.builtin.role {
            Role::Saves => self.recent(values.len() - 1).part(&values[0])?,
            _ => None,
        };
        let (options, calls) = (call.take_options(&mut values), self.calls);
        let (names, current) = (&call.names, call.ring.as_ref());
        let effects = self.effects.as_deref_mut().map(|effects| effects as _);
        (call.builtin.run)(&mut Call {
            values,
            options,
            keys,
            names,
            current,
            files: &call.files,
            part,
            effects,
            calls,
        })
    }

    /// With no function, it calls the one whose body is being evaluated.
    pub(super) fn call_function(&mut self, function: Option<&Arc<Function>>, arguments: &[Expr]) -> Result<Value> {
        let Some(function) = function.or(self.function.as_ref()).cloned() else { return fail(NO_FUNCTION) };
        let first = self.arguments.len();
        for argument in arguments {
            let value = self.value(argument).inspect_err(|_| self.arguments.truncate(first))?;
            self.arguments.push(value);
        }
        let base = self.locals.len();
        self.locals.extend(self.arguments.drain(first..));
        self.run_frame(&function.body, Some(&function), base, arguments.len())
    }

    /// Evaluates `body` in a new frame, which holds the values that a function has `kept` and then its `arguments`.
    fn enter(
        &mut self,
        body: &Expr,
        inside: Option<&Arc<Function>>,
        kept: Vec<Value>,
        mut arguments: Vec<Value>,
    ) -> Result<Value> {
        let (base, given) = (self.locals.len(), arguments.len());
        kept.into_iter().for_each(|value| self.push_local(value, Provenance::None));
        self.locals.append(&mut arguments);
        self.run_frame(body, inside, base, given)
    }

    /// Evaluates `body` in the frame from `base` on, and drops that frame. Its last `given` slots hold the values that
    /// were evaluated last.
    fn run_frame(&mut self, body: &Expr, inside: Option<&Arc<Function>>, base: usize, given: usize) -> Result<Value> {
        if let Some(tracer) = &mut self.tracer {
            let slots = self.locals.len() - given..self.locals.len();
            for (slot, back) in slots.zip((0..given).rev()) {
                tracer.bind(slot, tracer.recent(back));
            }
        }
        let outer = (std::mem::replace(&mut self.base, base), std::mem::replace(&mut self.function, inside.cloned()));
        self.calls += 1;
        let value = check_call(self.calls).and_then(|()| self.eval(body));
        self.calls -= 1;
        (self.base, self.function) = outer;
        self.locals.truncate(base);
        value.map_err(|error| error.outside(LIBRARY_SOURCE))
    }

    pub(super) fn own_function(&self) -> Result<Value> {
        let Some(function) = self.function.clone() else { return fail(NO_FUNCTION) };
        Ok(FunctionValue::Defined(function, None).into())
    }

    pub(super) fn arrow(&self, arrow: &Arc<Arrow>) -> Value {
        let (frame, inside) = (self.frame().to_vec(), self.function.clone());
        FunctionValue::Arrow { arrow: arrow.clone(), frame, inside, conduct: OnceLock::new() }.into()
    }

    /// `head(arguments)`, where only the value of `head` tells what that means.
    pub(super) fn apply(&mut self, head: &Expr, arguments: &[Expr]) -> Result<Value> {
        let (callee, mut values) = (self.value(head)?, self.values(arguments)?);
        // The call that is made for a built-in function has no place in the script to warn at.
        if let Some(FunctionValue::Builtin(builtin, ..)) = FunctionValue::of(&callee) {
            check_braces(builtin, &mut values, arguments)?;
        }
        let is_named = !matches!(head.node, Node::Apply(_) | Node::Index(_) | Node::Function(..) | Node::Builtin(_));
        match (&callee, values.as_slice(), head.span.text()) {
            (Value::Function(_), ..) => self.apply_function(&callee, values),
            _ if !is_named => Err(Error::new(format!(
                "only a name or a function can be followed by parentheses, and this is {}",
                callee.type_name()
            ))
            .with_help("to multiply, write `*`; to evaluate a polynomial, give it a name first")),
            (_, [argument], name) => substitute(&callee, argument, name),
            (.., name) => Err(Error::new(format!("`{name}` is a value here, not a function")).at(&head.span)),
        }
    }

    pub(super) fn apply_function(&mut self, value: &Value, mut arguments: Vec<Value>) -> Result<Value> {
        let function = FunctionValue::of(value).ok_or_else(|| value.mismatch("a function"))?;
        match function {
            FunctionValue::Arrow { arrow, frame, inside, .. } if arrow.parameters.len() == arguments.len() => {
                let kept = frame.iter().chain(arrow.is_recursive.then_some(value)).cloned().collect();
                self.enter(&arrow.body, inside.as_ref(), kept, arguments)
            }
            FunctionValue::Arrow { .. } => function.signature().require(arguments.len()).map(|()| Value::Nothing),
            FunctionValue::Defined(named, ring) => {
                function.signature().require(arguments.len())?;
                if arguments.len() < named.parameters.len() {
                    arguments.push(require_ring(ring.as_ref())?.clone().into());
                    self.tracer.iter_mut().for_each(|tracer| tracer.steer());
                }
                self.enter(&named.body, Some(named), Vec::new(), arguments)
            }
            FunctionValue::Builtin(builtin, ring, files) => self.apply_builtin(builtin, (ring, files), arguments),
        }
    }

    /// Makes the call that the arguments would make if they were written out. Function values serve as keys.
    fn apply_builtin(
        &mut self,
        builtin: &'static Builtin,
        (ring, files): (&Option<Ring>, &Host),
        arguments: Vec<Value>,
    ) -> Result<Value> {
        let signature = builtin.signature();
        signature.require(arguments.len())?;
        let span = Span::new(&Source::new(LIBRARY_SOURCE, builtin.name, Default::default()), 0..builtin.name.len());
        let (mut values, mut options, mut keys) = (Vec::new(), Vec::new(), Vec::new());
        for (position, argument) in arguments.iter().enumerate() {
            let Some(parameter) = signature.parameter(position) else { break };
            let slot = Expr::new(Node::Local(position), &span);
            match parameter.purpose {
                Purpose::Column | Purpose::Field => {
                    return fail(format!("{} names its columns, so it must be called by its own name", builtin.name));
                }
                Purpose::Key if !matches!(argument, Value::Function(_)) => return Err(argument.mismatch("a function")),
                Purpose::Key => {
                    keys.push(Arc::new(Expr::new(Node::KeyFunction(arguments.len(), Box::new(slot)), &span)))
                }
                Purpose::Option(_) => {
                    options.push(Arc::from(parameter.name));
                    values.push(slot);
                }
                Purpose::Value | Purpose::Ring | Purpose::Function => values.push(slot),
            }
        }
        let call =
            BuiltinCall { builtin, values, options, keys, names: [].into(), ring: ring.clone(), files: files.clone() };
        self.enter(&Expr::new(Node::Builtin(Box::new(call)), &span), None, Vec::new(), arguments)
    }
}

/// Warns of arguments in braces that have lost what the function would read. `set` says that a set is meant.
fn check_braces(builtin: &Builtin, values: &mut [Value], arguments: &[Expr]) -> Result<()> {
    for (position, (value, written)) in values.iter_mut().zip(arguments).enumerate() {
        match Reading::of(builtin.name, position) {
            _ if let ("set", Some(typed)) = (builtin.name, value.literal_entries()) => {
                *value = Value::braces(typed.to_vec())?;
            }
            Reading::Shown => braces::check_shown(value, &written.span),
            reading => braces::check(value, reading, &written.span),
        }
    }
    Ok(())
}

const EXPONENTS: &str = "the monomial with these exponents is monomial([1, 1, 0])";

/// Whether the arguments, or the entries of the only one, are several numbers and nothing else.
fn are_bare_numbers(values: &[Value]) -> bool {
    let entries = if let [only] = values { only.items().unwrap_or_default() } else { values };
    entries.len() > 1 && entries.iter().all(|entry| matches!(entry, Value::Integer(0 | 1)))
}

/// Fails if the work was cancelled, or if this many calls under way are too many.
fn check_call(calls: usize) -> Result<()> {
    poll()?;
    if calls > MOST_CALLS {
        let error = Error::limit(MOST_CALLS, "nested calls");
        return Err(error.with_help("does the recursion have a case that ends it?"));
    }
    Ok(())
}

const NO_FUNCTION: &str = "internal error: a recursive call stands outside any function";

/// A polynomial at an argument.
fn substitute(polynomial: &Value, argument: &Value, name: &str) -> Result<Value> {
    let p = match polynomial {
        Value::Polynomial(_) | Value::Monomial(_) if let Some(p) = polynomial.polynomial() => p,
        Value::Series(_) => {
            return Err(Error::new(format!("`{name}` is a series, and cannot be evaluated"))
                .with_help(format!("its coefficients are hilbert_function({name}, d); to multiply, write `*`")));
        }
        other => {
            return Err(Error::new(format!("`{name}` is {}, not a function or a polynomial", other.type_name()))
                .with_help(format!("to multiply, write {name}*(...)")));
        }
    };
    let value = p.compose(&*argument.to_polynomial()?)?;
    Ok(match (argument, value.as_constant()) {
        (Value::Integer(_) | Value::Rational(_), Some(number)) => number.into(),
        _ => Value::from(value).in_variable_of(argument),
    })
}
