//! The part of other systems' notation that depends on what names mean: `x(1)`, `x[1]`, `x2y`, `1_R`, `R.1`,
//! `R.ideal(...)` and `ideal(R, ...)`. Each is read only where ssq itself would report an error, or in Singular's own
//! declarations and rings.

use ssq_core::{Ideal, Monomial, Ring};

use super::notation::Notation;
use super::passage::Passage;
use crate::error::{Error, Result, fail};
use crate::eval::{Binding, Builtin, Callee, Dialect, Meaning, Resolved, Resolver, Scope};
use crate::eval::{constant, helper, helper_arguments, require_in, short_monomial, subscripted, two_subscripts};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, Kind, Statement};
use crate::syntax::is_ideal;
use crate::syntax::lexer::canonical;
use crate::syntax::operator::Operator;
use crate::value::{Value, require_ring};

/// The variable of the current ring with a stem and a number, or the list of them for a list of numbers.
static VARIABLE: Builtin = helper("x(i)", |call| {
    let arguments = helper_arguments(call);
    let (ring, stem, numbers) = (require_ring(call.current)?, arguments[0].to_text()?, &arguments[1]);
    let variable = |number: &Value| {
        let name = format!("{stem}{}", number.to_integer()?);
        let Some(position) = ring.variables().iter().position(|other| *other == name) else {
            return fail(format!("the ring {ring} has no variable {name}"));
        };
        Ok(Value::from(monomial(ring, Some(position))?))
    };
    match numbers.items() {
        Some(numbers) => Value::list(numbers.iter().map(variable).collect::<Result<Vec<_>>>()?),
        None => variable(numbers),
    }
});

/// The monomial 1 of a ring.
static ONE: Builtin = helper("1_R", |call| Ok(monomial(&helper_arguments(call)[0].to_ring()?, None)?.into()));

/// The ideal of a ring that monomials, ideals and lists of them generate.
static GENERATED: Builtin = helper("R.ideal", |call| {
    let arguments = helper_arguments(call);
    let ring = arguments[0].to_ring()?;
    let mut generators = Vec::new();
    for item in arguments[1..].iter().flat_map(|item| item.items().unwrap_or(std::slice::from_ref(item))) {
        if let Value::Ideal(ideal) = item {
            require_in(ideal.ring(), &ring)?;
            generators.extend(ideal.generators());
        } else if !item.number().is_some_and(|number| num_traits::Zero::is_zero(&*number)) {
            let generator = item.to_monomial(Some(&ring))?;
            require_in(generator.ring(), &ring)?;
            generators.push(generator);
        }
    }
    Ok(Ideal::new(&ring, &generators)?.into())
});

/// The variable at `position`, or else 1.
fn monomial(ring: &Ring, position: Option<usize>) -> Result<Monomial> {
    let exponents: Vec<u32> = (0..ring.variables().len()).map(|i| u32::from(Some(i) == position)).collect();
    Ok(Monomial::new(ring, &exponents)?)
}

/// Whether an expression is written `ideal ...`, as in Macaulay2's output.
fn is_written_ideal(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Call(head, _) => head.as_name().is_some_and(is_ideal),
        Kind::Juxtaposition(parts) => parts[0].as_name().is_some_and(is_ideal),
        _ => false,
    }
}

fn is_builtin(resolver: &mut Resolver, name: &str) -> Result<bool> {
    Ok(matches!(resolver.own_meaning(name)?, Meaning::Callee(Callee::Builtin(_))))
}

/// The ring that an expression is the name of.
fn named_ring(resolver: &mut Resolver, expr: &Expr) -> Result<Option<Ring>> {
    let meaning = expr.as_name().map(|name| resolver.own_meaning(name)).transpose()?;
    Ok(if let Some(Meaning::Value(Value::Ring(ring), _)) = meaning { Some(ring) } else { None })
}

/// The current ring, if the statement or that ring was declared in Singular's way.
fn singular_ring<'a>(resolver: &'a Resolver) -> Option<&'a Ring> {
    resolver.scope.ring().filter(|&ring| resolver.is_singular || resolver.scope.singular_ring.as_ref() == Some(ring))
}

/// Macaulay2, Singular, CoCoA, Sage, Oscar and Magma.
pub(crate) struct OtherSystems;

impl Dialect for OtherSystems {
    fn expression(&self, resolver: &mut Resolver, expr: &Expr) -> Result<Option<Resolved>> {
        match &expr.kind {
            Kind::Index(_) => subscripted_variable(resolver, expr),
            // Macaulay2 prints a sequence so. For ideals with names, `(I, J)` may as well be their sum.
            Kind::Parentheses(items) if items.len() > 1 && items.iter().all(is_written_ideal) => {
                let items = items.iter().map(|item| resolver.expression(item)).collect::<Result<_>>()?;
                Ok(Some(Resolved::list(items, &expr.span)))
            }
            Kind::Juxtaposition(parts)
                if parts[0].as_name() == Some("set")
                    && matches!(parts[1].kind, Kind::Set(_))
                    && is_builtin(resolver, "set")? =>
            {
                Ok(Some(resolver.expression(&parts[1])?.placed(&expr.span)))
            }
            // Magma's `R.1` is the first variable.
            Kind::Field(ring, number) if let Ok(number) = number.parse::<usize>() => {
                let Some(ring) = named_ring(resolver, ring)? else { return fail("expected the name of a ring here") };
                match number.checked_sub(1).filter(|&position| position < ring.variables().len()) {
                    None => fail(format!("the ring {ring} has no variable number {number}: Magma counts from 1")),
                    position => Ok(Some(constant(monomial(&ring, position)?, &expr.span))),
                }
            }
            _ => Ok(None),
        }
    }

    fn name(&self, resolver: &mut Resolver, name: &str, span: &Span) -> Result<Option<Resolved>> {
        // Outside Singular's rings, `x2` is more likely a variable that is missing than a square.
        if let Some(ring) = singular_ring(resolver)
            && let Some(exponents) = short_monomial(name, ring)
        {
            return Ok(Some(constant(Monomial::new(ring, &exponents)?, span)));
        }
        if matches!(name, "QQ" | "RR" | "CC") {
            return Ok(Some(constant(name, span)));
        }
        // The name has lost the underscore before a number, and the text has kept it.
        let Some((stem, subscript)) = span.text().rsplit_once('_').filter(|_| canonical(span.text()) == name) else {
            return Ok(None);
        };
        let (stem, subscript) = (canonical(stem), canonical(subscript));
        let follows_number = span.source.text[..span.range.start].ends_with(|c: char| c.is_ascii_digit());
        if stem.is_empty()
            && follows_number
            && matches!(resolver.own_meaning(&subscript)?, Meaning::Local(_) | Meaning::Value(..))
        {
            let ring = resolver.name(&subscript, span)?;
            return resolver.helper(&ONE, vec![ring], span).map(Some);
        }
        if resolver.has_numbered_variables(&stem) && resolver.may_be_number(&subscript)? {
            let number = resolver.name(&subscript, span)?;
            return resolver.helper(&VARIABLE, vec![constant(stem, span), number], span).map(Some);
        }
        match (resolver.own_meaning(&stem)?, subscript.parse::<usize>()) {
            (Meaning::Value(Value::Ring(ring), _), Ok(position)) if position < ring.variables().len() => {
                Ok(Some(constant(monomial(&ring, Some(position))?, span)))
            }
            _ => Ok(None),
        }
    }

    fn call(&self, resolver: &mut Resolver, expr: &Expr) -> Result<Option<Resolved>> {
        let Kind::Call(head, arguments) = &expr.kind else { return Ok(None) };
        let (ring, generators) = match (&head.kind, arguments.as_slice()) {
            (Kind::Field(ring, method), all) if method == "ideal" => (resolver.expression(ring)?, all),
            (Kind::Name(name), [Argument { name: None, value: first }, rest @ ..])
                if name == "ideal"
                    // Sage's `ideal(R)` is left to be refused; only Magma writes the zero ideal without a generator.
                    && (!rest.is_empty() || expr.span.text().ends_with('>'))
                    && is_builtin(resolver, name)?
                    && named_ring(resolver, first)?.is_some() =>
            {
                (resolver.expression(first)?, rest)
            }
            (Kind::Name(name), all) if name == "ideal" && resolver.is_singular => {
                (constant(require_ring(resolver.scope.ring())?.clone(), &head.span), all)
            }
            // Nothing but its subscript tells the ring of `0_R`.
            (
                Kind::Name(name),
                all @ [Argument { name: None, value: Expr { kind: Kind::Juxtaposition(parts), .. } }],
            ) if is_ideal(name)
                && matches!(parts[0].kind, Kind::Number(_))
                && let Some(suffix) = parts[1].as_name()
                && let Some(ring) = suffix.strip_prefix('_')
                && resolver.is_unbound(suffix)? =>
            {
                (resolver.name(ring, &parts[1].span).map_err(|error| error.at(&parts[1].span))?, all)
            }
            _ => return subscripted_variable(resolver, expr),
        };
        if let Some(name) = generators.iter().find_map(|argument| argument.name.as_ref()) {
            return Err(Error::syntax("ideal takes no such named argument", &name.span));
        }
        let generators: Vec<Resolved> = resolver.within(&ring, |resolver| {
            generators.iter().map(|argument| resolver.expression(&argument.value)).collect()
        })?;
        resolver.helper(&GENERATED, [ring].into_iter().chain(generators).collect(), &expr.span).map(Some)
    }

    /// In Singular, `xy^2` is `x2y2`, and `x^2^3` is `x6`.
    fn power(&self, resolver: &mut Resolver, [base, exponent]: &[Expr; 2], span: &Span) -> Result<Option<Resolved>> {
        let (mut exponents, mut last) = (Vec::new(), exponent);
        while let (true, Kind::Binary(Operator::Power, parts)) = (resolver.is_singular, &last.kind) {
            exponents.push(&parts[0]);
            last = &parts[1];
        }
        if !raises_whole_name(resolver, base, span)? && exponents.is_empty() {
            return Ok(None);
        }
        let mut power = resolver.expression(base)?;
        for exponent in exponents.into_iter().chain([last]) {
            power = Resolved::binary(Operator::Power, power, resolver.expression(exponent)?);
        }
        Ok(Some(power))
    }
}

/// Whether a power of `base` is one of several variables that are written as one name. It warns if so.
fn raises_whole_name(resolver: &mut Resolver, base: &Expr, span: &Span) -> Result<bool> {
    let Some(name) = base.as_name() else { return Ok(false) };
    let exponents = singular_ring(resolver).and_then(|ring| short_monomial(name, ring));
    let has_several = exponents.is_some() && name.chars().filter(char::is_ascii_alphabetic).count() > 1;
    match has_several.then(|| resolver.own_meaning(name)).transpose()? {
        Some(Meaning::Unknown) => {}
        Some(Meaning::Product(..)) if resolver.is_singular => {}
        _ => return Ok(false),
    }
    let message = format!("as in Singular, this is a power of all of `{name}`, and not of its last variable");
    resolver.warn(message, "write `*` or parentheses to say which is meant", span);
    Ok(true)
}

/// `x_(i)`, `x(i)` or `x[i]`, if the ring has such variables and `x` means nothing else.
fn subscripted_variable(resolver: &mut Resolver, expr: &Expr) -> Result<Option<Resolved>> {
    let head = match &expr.kind {
        Kind::Call(head, _) => &**head,
        Kind::Index(parts) => &parts[0],
        _ => return Ok(None),
    };
    let Some(name) = head.as_name().filter(|name| resolver.has_numbered_variables(name.trim_end_matches('_'))) else {
        return Ok(None);
    };
    let is_variable = match resolver.own_meaning(name)? {
        Meaning::Symbol(_) if resolver.is_singular || matches!(expr.kind, Kind::Index(_)) => true,
        Meaning::Symbol(_) => is_variable_and_no_product(resolver, expr)?,
        _ => resolver.is_unbound(name)?,
    };
    if !is_variable {
        return Ok(None);
    }
    let (stem, number) = subscripted(expr).ok_or_else(|| two_subscripts(&expr.span))?;
    let arguments = vec![constant(stem, &head.span), resolver.expression(number)?];
    resolver.helper(&VARIABLE, arguments, &expr.span).map(Some)
}

/// Settles `x(1)` where both `x` and `x1` have a meaning. In a ring that was declared in Singular's way it is `x1`.
/// Elsewhere it is a product, with a warning.
fn is_variable_and_no_product(resolver: &mut Resolver, expr: &Expr) -> Result<bool> {
    let Some((stem, subscript)) = subscripted(expr) else { return Ok(false) };
    let is_doubtful = match &subscript.kind {
        Kind::Number(digits) => resolver.scope.variable(&format!("{stem}{digits}")).is_some(),
        Kind::Name(name) => resolver.may_be_number(name)?,
        _ => false,
    };
    if is_doubtful && subscript.as_name().is_none() && singular_ring(resolver).is_some() {
        return Ok(true);
    }
    if is_doubtful {
        let subscript = subscript.span.text();
        let help = format!("for the variable, write {stem}[{subscript}]; for the product, write {stem}*{subscript}");
        resolver.warn(format!("this is `{stem}` times {subscript}, and no variable"), &help, &expr.span);
    }
    Ok(false)
}

/// Checks a passage against the names in force, and tells whether its statements are to be run.
pub(crate) fn admit(passage: &Passage, scope: &mut Scope, warnings: &mut Vec<Error>) -> Result<bool> {
    match (&passage.notation, passage.statements.first()) {
        (Notation::SingularOutput, Some(Statement::Assignment { target, .. }))
            if let Some(name) = target.as_name().filter(|&name| name != "_")
                && scope.get(name).is_some_and(|(bound, _)| !matches!(bound, Binding::Value(Value::Ideal(_)))) =>
        {
            Err(Error::syntax(format!("cannot assign to an element of `{name}`"), &passage.span)
                .with_help("values never change: build a new list, as in [f(x) for x in xs]"))
        }
        (Notation::RingOf(label), first) => {
            if let Some(Statement::Expression(ring)) = first {
                warnings.extend(check_ring(label, ring, scope).map_err(|error| error.at(&passage.span))?);
            }
            Ok(false)
        }
        _ => Ok(true),
    }
}

/// Compares the ring that a system has printed with that of the ideal named `label`, or else with the current one.
fn check_ring(label: &str, written: &Expr, scope: &mut Scope) -> Result<Option<Error>> {
    const HELP: &str = "make its ring current with `use` before the output";
    let resolved = Resolver::new(scope, &OtherSystems).expression(written).ok();
    let Some(Value::Ring(ring)) = resolved.as_ref().and_then(Resolved::as_constant) else {
        // A name that the script has not declared is taken to be that of the current ring.
        let warning = Error::warning("ssq cannot read this ring, and keeps the current one", &written.span);
        return Ok(written.as_name().is_none().then(|| warning.with_help(HELP)));
    };
    if let Some((Binding::Value(Value::Ideal(ideal)), _)) = scope.get(label) {
        let message = || format!("{label} was read in the current ring {}, and not in {ring}", ideal.ring());
        return require_in(ideal.ring(), ring).map(|()| None).map_err(|_| Error::new(message()).with_help(HELP));
    }
    let other = scope.ring().filter(|current| written.as_name().is_none() && require_in(current, ring).is_err());
    let message = |current: &Ring| format!("this ring is not the current one, which stays {current}");
    Ok(other.map(|current| Error::warning(message(current), &written.span).with_help(HELP)))
}
