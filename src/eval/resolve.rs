//! From the syntax tree to the resolved tree. The arguments of calls are in `arguments`.

use std::sync::Arc;

use ssq_core::runtime::{deeper, poll};

use super::braces::Reading;
use super::functions::may_be_function;
use super::literal;
use super::names::{Meaning, Resolver};
use super::rings::constant;
use super::scope::Callee;
use super::tree::{Clause, Expr, FieldName, Node};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Kind};
use crate::syntax::is_ideal;
use crate::syntax::operator::Operator;
use crate::value::Value;

/// `first operator f0 * f1 * ...`, from left to right.
fn chained(first: Option<(Expr, Operator)>, factors: Vec<Expr>, span: &Span) -> Expr {
    let chain = factors.into_iter().fold(first, |left, factor| match left {
        Some((left, operator)) => Some((Expr::binary(operator, left, factor), Operator::Multiply)),
        None => Some((factor, Operator::Multiply)),
    });
    let mut chain = chain.map_or_else(|| constant(1i64, span), |(chain, _)| chain);
    chain.span = span.clone();
    chain
}

impl Resolver<'_> {
    pub(crate) fn expression(&mut self, expr: &ast::Expr) -> Result<Expr> {
        poll()?;
        deeper(|| self.resolve(expr)).map_err(|error| error.at(&expr.span))
    }

    fn all(&mut self, exprs: &[ast::Expr]) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn both(&mut self, [a, b]: &[ast::Expr; 2]) -> Result<Box<[Expr; 2]>> {
        Ok(Box::new([self.expression(a)?, self.expression(b)?]))
    }

    fn resolve(&mut self, expr: &ast::Expr) -> Result<Expr> {
        if let Some(resolved) = self.dialect.expression(self, expr)? {
            return Ok(resolved);
        } else if let Some(resolved) = self.ring_or_field(expr)? {
            if let (Some(Value::Ring(ring)), true) = (resolved.as_constant(), self.is_singular) {
                self.scope.singular_ring = Some(ring.clone());
            }
            return Ok(resolved);
        }
        let node = match &expr.kind {
            // A ring literal has been resolved above.
            Kind::Dropped | Kind::Ring { .. } => Node::Dropped,
            Kind::Number(digits) => Node::Constant(literal::number(digits)?),
            Kind::Boolean(value) => Node::Constant((*value).into()),
            Kind::Text(text) => Node::Constant(text.as_str().into()),
            Kind::Name(name) => return self.name(name, &expr.span),
            Kind::Parentheses(items) => return self.parentheses(&items.iter().collect::<Vec<_>>(), &expr.span),
            Kind::List(items) => Node::List(items.iter().map(|item| self.passed(item)).collect::<Result<_>>()?),
            Kind::Arrow(parameters, body) => {
                return self.arrow(None, &parameters.iter().collect::<Vec<_>>(), body, &expr.span);
            }
            Kind::Block(statements, value) => return self.block(statements, value, &expr.span),
            Kind::Set(items) => Node::Set(self.all(items)?),
            Kind::Comprehension { set, body, clauses } => self.comprehension(*set, body, clauses)?,
            Kind::Index(parts) => {
                let parts = self.both(parts)?;
                self.check_braces(&parts[0], || Reading::Order);
                Node::Index(parts)
            }
            Kind::Field(record, name) => Node::Field(Box::new(self.expression(record)?), name.clone()),
            Kind::Not(inner) => Node::Not(Box::new(self.expression(inner)?)),
            Kind::If(parts) => {
                Node::If(Box::new([self.expression(&parts[0])?, self.passed(&parts[1])?, self.passed(&parts[2])?]))
            }
            Kind::Pipe(parts) => return self.pipe(&parts[0], &parts[1]),
            Kind::Juxtaposition(parts) => {
                self.refuse_applications(expr)?;
                return self.juxtaposition(parts, &expr.span);
            }
            Kind::Call(..) | Kind::Minus(_) | Kind::Binary(Operator::Power, _) => {
                return Ok(chained(None, self.factors(expr)?, &expr.span));
            }
            Kind::Binary(operator @ (Operator::Divide | Operator::Remainder), parts) => {
                // In `R/(x, y)`, the variables are those of R.
                let left = self.expression(&parts[0])?;
                let factors = self.within(&left, |resolver| resolver.factors(&parts[1]))?;
                return Ok(chained(Some((left, *operator)), factors, &expr.span));
            }
            Kind::Binary(operator, parts)
                if operator.is_comparison()
                    && matches!(parts[0].kind, Kind::Binary(inner, _) if inner.is_comparison()) =>
            {
                return Err(
                    Error::syntax("comparisons cannot be chained", &expr.span).with_help("write `a <= b and b <= c`")
                );
            }
            Kind::Binary(operator, parts) => Node::Binary(*operator, self.both(parts)?),
        };
        Ok(Expr::new(node, &expr.span))
    }

    fn parentheses(&mut self, items: &[&ast::Expr], span: &Span) -> Result<Expr> {
        match items {
            [] => {
                Err(Error::syntax("there is nothing in these parentheses", span)
                    .with_help("the zero ideal is ideal(0)"))
            }
            [only] => self.expression(only),
            _ => {
                let generators = items.iter().map(|item| self.expression(item)).collect::<Result<_>>()?;
                Ok(Expr::new(Node::Ideal(generators, self.scope.ring().cloned()), span))
            }
        }
    }

    fn comprehension(&mut self, set: bool, body: &ast::Expr, clauses: &[ast::Clause]) -> Result<Node> {
        let (outer, mut resolved) = (self.locals.len(), Vec::new());
        for clause in clauses {
            match clause {
                ast::Clause::If(condition) => resolved.push(Clause::If(Arc::new(self.expression(condition)?))),
                ast::Clause::For(pattern, source) => {
                    let source = self.expression(source)?;
                    self.check_braces(&source, || if set { Reading::Elements } else { Reading::Order });
                    resolved.push(Clause::For(source));
                    for (slot, length, span) in self.push_patterns(&[pattern])? {
                        resolved.push(Clause::Unpack(length, Expr::new(Node::Local(slot), &span)));
                    }
                }
            }
        }
        let body = Arc::new(self.expression(body)?);
        self.locals.truncate(outer);
        Ok(Node::Comprehension { set, body, clauses: resolved })
    }

    /// A name that is not called.
    pub(crate) fn name(&mut self, name: &str, span: &Span) -> Result<Expr> {
        let (meaning, mut field) = self.meaning(name)?;
        let in_key = !field.elements.is_empty();
        let users = matches!(meaning, Meaning::Local(_) | Meaning::Value(..));
        let is_newer = self.is_newer_function(name, &meaning);
        if in_key && users && !self.scope.library.gives_way(name) && self.scope.library.find(name)?.is_some() {
            let message = format!("`{name}` is your own value here, not the function applied to each element");
            self.warn(message, "give your value another name", span);
        }
        self.warn_of_subscript(name, &meaning, span);
        let mut may_be_field = self.scope.may_be_field(name);
        let node = match meaning {
            Meaning::Local(slot) => Node::Local(slot),
            Meaning::Value(function @ Value::Function(_), provenance) if in_key => {
                self.mark_read(&field.elements[..1]);
                let parts = [Node::global(function, provenance), Node::Local(field.elements[0])];
                Node::Apply(parts.map(|node| Expr::new(node, span)).into())
            }
            Meaning::Value(value, provenance) => Node::global(value, provenance),
            Meaning::Symbol(value) => Node::Constant(value),
            Meaning::Product(front, last) => Node::Constant(front.multiply(&last)?.into()),
            Meaning::Unknown if let Some(resolved) = self.dialect.name(self, name, span)? => {
                return Ok(self.field_or(field, resolved, may_be_field));
            }
            // A function may be given records with any fields later on.
            Meaning::Unknown if in_key && (may_be_field || self.defining.is_some()) => {
                may_be_field = true;
                Node::Fail(self.unknown(name, span.text(), true))
            }
            Meaning::Unknown => return Err(self.unknown(name, span.text(), in_key)),
            Meaning::Callee(_) | Meaning::Recursion if !in_key => return Err(uncalled(name, "...")),
            Meaning::Callee(_) | Meaning::Recursion => {
                // A function that was added after the first release yields to a field of any enclosing key's element. The
                // others yield only to a field of the innermost.
                if !is_newer {
                    field.elements.truncate(1);
                }
                may_be_field = true;
                let callee = if let Meaning::Callee(callee) = meaning { Some(callee) } else { None };
                let subject = Expr::new(Node::Subject(field.elements[0]), span);
                match self.call(callee, Some(subject), &[], span) {
                    Ok(call) => return Ok(self.field_or(field, call, true)),
                    Err(error) => Node::Fail(error),
                }
            }
        };
        Ok(self.field_or(field, Expr::new(node, span), may_be_field))
    }

    fn field_or(&mut self, field: FieldName, otherwise: Expr, reads: bool) -> Expr {
        if reads {
            self.mark_read(&field.elements);
        }
        let span = otherwise.span.clone();
        if field.elements.is_empty() { otherwise } else { Expr::new(Node::FieldOr(field, Box::new(otherwise)), &span) }
    }

    fn juxtaposition(&mut self, [left, right]: &[ast::Expr; 2], span: &Span) -> Result<Expr> {
        if let (Kind::Parentheses(function), Kind::Parentheses(arguments)) = (&left.kind, &right.kind)
            && let [ast::Expr { kind: Kind::Arrow(..), .. }] = function.as_slice()
        {
            let parts = function.iter().chain(arguments).map(|part| self.passed(part));
            return Ok(Expr::new(Node::Apply(parts.collect::<Result<_>>()?), span));
        }
        if let Some(name) = left.as_name() {
            match self.meaning(name)? {
                (Meaning::Callee(callee @ Callee::Builtin(_)), _) if is_ideal(name) => {
                    let generators = self.expression(right)?;
                    return self.call(Some(callee), Some(generators), &[], span);
                }
                (Meaning::Callee(_) | Meaning::Recursion, field) if field.elements.is_empty() => {
                    return Err(uncalled(name, &right.span.one_line()));
                }
                _ => {}
            }
        }
        Ok(chained(Some((self.expression(left)?, Operator::Multiply)), self.factors(right)?, span))
    }

    /// `z(z+1)` parses as a call, and is a product. So this gives the factors of an expression that is
    /// written as one, with a power on the last and a sign on the first.
    fn factors(&mut self, expr: &ast::Expr) -> Result<Vec<Expr>> {
        deeper(|| self.factors_of(expr)).map_err(|error| error.at(&expr.span))
    }

    fn factors_of(&mut self, expr: &ast::Expr) -> Result<Vec<Expr>> {
        match &expr.kind {
            Kind::Minus(inner) => {
                let mut factors = self.factors(inner)?;
                let first = factors.remove(0);
                factors.insert(0, Expr::new(Node::Minus(Box::new(first)), &expr.span));
                Ok(factors)
            }
            Kind::Binary(Operator::Power, parts) => {
                if !self.is_singular {
                    self.warn_of_tower(&parts[1], &expr.span);
                }
                if let Some(resolved) = self.dialect.power(self, parts, &expr.span)? {
                    return Ok(vec![resolved]);
                }
                if let Some(name) = parts[0].as_name()
                    && let (Meaning::Product(front, last), field) = self.meaning(name)?
                {
                    let parts = [constant(front, &expr.span), constant(last, &expr.span), self.expression(&parts[1])?];
                    return Ok(vec![Expr::new(Node::SplitPower(field, Box::new(parts)), &expr.span)]);
                }
                let (mut factors, exponent) = (self.factors(&parts[0])?, self.expression(&parts[1])?);
                let power = factors
                    .pop()
                    .map(|last| Expr::new(Node::Binary(Operator::Power, Box::new([last, exponent])), &expr.span));
                factors.extend(power);
                Ok(factors)
            }
            Kind::Call(..) if let Some(resolved) = self.dialect.call(self, expr)? => Ok(vec![resolved]),
            Kind::Call(..) if let Some(field) = self.called_field(expr)? => Ok(vec![field]),
            Kind::Call(head, arguments) if let Kind::Field(object, method) = &head.kind => {
                Err(self.no_methods(object, method, arguments))
            }
            Kind::Call(..) => self.call_or_product(expr),
            _ => Ok(vec![self.expression(expr)?]),
        }
    }

    fn call_or_product(&mut self, expr: &ast::Expr) -> Result<Vec<Expr>> {
        let (mut head, mut groups) = (expr, Vec::new());
        while let Kind::Call(callee, arguments) = &head.kind {
            groups.push((arguments, &head.span));
            head = callee;
        }
        let meaning = head.as_name().map(|name| self.meaning_when_called(name)).transpose()?;
        if let Some((Meaning::Symbol(_) | Meaning::Product(..), _)) = meaning {
            let mut factors = vec![self.expression(head)?];
            for (arguments, span) in groups.into_iter().rev() {
                if let Some(name) = arguments.iter().find_map(|argument| argument.name.as_ref()) {
                    return Err(Error::syntax("did not expect `=` in a product", &name.span));
                }
                factors.push(
                    self.parentheses(&arguments.iter().map(|argument| &argument.value).collect::<Vec<_>>(), span)?,
                );
            }
            return Ok(factors);
        }
        let mut groups = groups.into_iter().rev();
        let mut call = match head.as_name() {
            Some(_) if let Some((arguments, span)) = groups.next() => self.named_call(head, None, arguments, span)?,
            _ => self.expression(head)?,
        };
        for (arguments, span) in groups {
            if !may_be_function(&call) {
                let error = Error::new(
                    "only a name can be followed by parentheses, and this is the result of a call or an index",
                );
                return Err(error.with_help("to multiply, write `*`; to evaluate a polynomial, give it a name first"));
            }
            call = self.application(call, None, arguments, span)?;
        }
        Ok(vec![call])
    }

    fn pipe(&mut self, source: &ast::Expr, target: &ast::Expr) -> Result<Expr> {
        let (callee, arguments) = if let Kind::Call(callee, arguments) = &target.kind {
            (&**callee, &arguments[..])
        } else {
            (target, &[][..])
        };
        if let Kind::Parentheses(function) = &target.kind
            && let [ast::Expr { kind: Kind::Arrow(..), .. }] = function.as_slice()
        {
            let (source, function) = (self.passed(source)?, self.expression(target)?);
            return self.application(function, Some(source), &[], &target.span);
        }
        if callee.as_name().is_none() {
            let error = Error::syntax("only a name or a call can stand on the right of `|>`", &target.span);
            return Err(error.with_help("put the pipeline in parentheses, as in (S |> count) == 509"));
        }
        let source = self.expression(source)?;
        self.named_call(callee, Some(source), arguments, &target.span).map_err(|error| error.at(&target.span))
    }

    /// `head(arguments)`, with the value from a pipe before them.
    fn named_call(
        &mut self,
        head: &ast::Expr,
        first: Option<Expr>,
        arguments: &[ast::Argument],
        span: &Span,
    ) -> Result<Expr> {
        let name = head.as_name().unwrap_or_default();
        match self.meaning_when_called(name)?.0 {
            Meaning::Callee(callee) => self.call(Some(callee), first, arguments, span),
            Meaning::Recursion => self.call(None, first, arguments, span),
            Meaning::Unknown if !self.scope.may_be_field(name) => Err(self.unknown(name, "", false).at(&head.span)),
            _ => {
                let callee = self.function_or_value(head, true)?;
                self.application(callee, first, arguments, span)
            }
        }
    }

    /// A call of a function value or of a polynomial.
    fn application(
        &mut self,
        callee: Expr,
        first: Option<Expr>,
        arguments: &[ast::Argument],
        span: &Span,
    ) -> Result<Expr> {
        let given = usize::from(first.is_some()) + arguments.len();
        if arguments.iter().any(|argument| argument.name.is_some()) || (given != 1 && !may_be_function(&callee)) {
            let message = format!("`{}` is a value here, not a function with such parameters", callee.span.one_line());
            return Err(Error::new(message).at(&callee.span));
        }
        let mut parts: Vec<Expr> = [callee].into_iter().chain(first).collect();
        for argument in arguments {
            parts.push(self.passed(&argument.value)?);
        }
        Ok(Expr::new(Node::Apply(parts), span))
    }
}

fn uncalled(name: &str, argument: &str) -> Error {
    Error::new(format!("`{name}` is a function, and needs parentheses")).with_help(format!("write {name}({argument})"))
}
