//! A Macaulay2 script that defines the rings and ends in the value, so that `value get "f.m2"` returns it.
//!
//! The first ring is `R`, and the others are `R1`, `R2` and so on. Only `R` binds its variables, and only if their
//! names are simple; otherwise a variable is written by its index, as in `R1_0`. Polynomials in z lie in `QQz`.
//!
//! Polynomials in parameters lie in `RC`, or in `RX` over it if they have variables. A stratum or a chart grades `RC`
//! by its weights, and if it is the whole value, `equations` is its ideal. One inside another value has rings of its
//! own, which are the arguments of a function around it.
//!
//! Macaulay2's parser recurses once for each comma or plus sign, and crashes on a very long list. So every list, and
//! every sum, is written in pieces: `{first piece} | flatten {{second piece}, {third piece}}`.
//!
//! `import::scripts` reads these files back, so a change of layout needs a change there.

use std::io::Write;
use std::sync::Arc;

use ssq_core::equations::Parametric;
use ssq_core::{Ideal, Polynomial, Ring};

use super::parameters::Parameters;
use super::sequence::{write_script, write_single};
use super::symbols::{Spelling, check_polynomial, export_alike, has_simple_names, stem_and_index};
use crate::error::Result;
use crate::value::{Kind, Scheme, Value, first_terms, quoted, write_separated, write_terms};

const SYSTEM: &str = "Macaulay2";

/// The number of elements in one piece of a list.
const PIECE: u64 = 1000;

/// A ring as the script knows it.
struct ScriptRing {
    ring: Ring,
    name: String,
    spelling: Spelling,
    /// The monomial 1 of this ring.
    one: String,
}

impl ScriptRing {
    fn by_index(ring: &Ring, name: &str) -> Self {
        let variables = (0..ring.variables().len()).map(|i| format!("{name}_{i}")).collect();
        let spelling = Spelling { system: SYSTEM, variables };
        Self { ring: ring.clone(), name: name.to_owned(), spelling, one: format!("1_{name}") }
    }

    fn write_monomial(&self, exponents: &[u32], out: &mut String) -> Result<()> {
        self.spelling.write_monomial(exponents, &self.one, out)
    }

    fn write_ideal(&self, ideal: &Ideal, out: &mut String) -> Result<()> {
        if ideal.is_zero() {
            out.push_str(&format!("ideal(0_{})", self.name));
            return Ok(());
        }
        if ideal.exponents().len() as u64 <= PIECE {
            return write_separated(out, ["ideal(", ", ", ")"], ideal.exponents(), |u, out| {
                self.write_monomial(u, out)
            });
        }
        out.push_str("ideal");
        write_list(ideal.exponents(), |u, out| self.write_monomial(u, out), out)
    }
}

/// What stands before the element at `position`, with `comma` between elements.
fn before_element(position: u64, comma: &'static str) -> [&'static str; 3] {
    match position {
        0 => ["{", "", ""],
        PIECE => ["} | flatten {{", "", ""],
        _ if position.is_multiple_of(PIECE) => ["}", comma, "{"],
        _ => [comma, "", ""],
    }
}

/// What stands after the elements of a list of this length.
fn after_elements(length: u64) -> &'static str {
    match length {
        0 => "{}",
        1..=PIECE => "}",
        _ => "}}",
    }
}

/// Appends a list. One that has several pieces stands in parentheses.
fn write_list<T>(
    items: impl ExactSizeIterator<Item = T>,
    mut write: impl FnMut(T, &mut String) -> Result<()>,
    out: &mut String,
) -> Result<()> {
    let length = items.len() as u64;
    let (open, close) = if length > PIECE { ("(", ")") } else { ("", "") };
    write_separated(out, [open, "", after_elements(length)], (0..).zip(items), |(position, item), out| {
        out.extend(before_element(position, ", "));
        write(item, out)
    })?;
    out.push_str(close);
    Ok(())
}

fn field(ring: &Ring) -> String {
    match ring.characteristic() {
        0 => "QQ".to_owned(),
        prime => format!("ZZ/{prime}"),
    }
}

/// Distinct symbols for the variables. Macaulay2 silently leaves out a variable whose name is no identifier of its
/// own, such as `a_b`, so that becomes `a'b`.
fn symbols(ring: &Ring) -> Vec<String> {
    let mut symbols: Vec<String> = Vec::new();
    for name in ring.variables() {
        let mut symbol = name.replace(|c: char| !c.is_alphanumeric(), "'");
        if !symbol.starts_with(char::is_alphabetic) {
            symbol.insert(0, 'x');
        }
        while symbol != *name && (ring.variables().contains(&symbol) || symbols.contains(&symbol)) {
            symbol.push('\'');
        }
        symbols.push(symbol);
    }
    symbols
}

/// The variables of a ring, as a monoid lists them.
fn variable_list(ring: &Ring) -> String {
    let is_simple = has_simple_names(ring);
    let variable = |symbol: &String| match stem_and_index(symbol) {
        (stem, index) if is_simple && !index.is_empty() => format!("(getSymbol {})_{index}", quoted(stem)),
        _ => format!("getSymbol {}", quoted(symbol)),
    };
    symbols(ring).iter().map(variable).collect::<Vec<_>>().join(", ")
}

/// An expression for the ring that binds no variable.
fn unbound(ring: &Ring) -> String {
    format!("({})(monoid[{}])", field(ring), variable_list(ring))
}

/// Gives a monoid with a positive grading, as that of a stratum, an order in which the terms of lowest degree lead a
/// homogeneous polynomial. Groebner bases of the equations are far smaller in that order than in the usual one.
const LOWEST_TERMS_LEAD: &str = "(M -> (h := (options M).Heft; if h === null then M else monoid[(options M).Variables, \
    Degrees => degrees M, MonomialOrder => {Weights => apply(degrees M, d -> 2 * sum(h, d, times) - 1)}]))";

/// An expression for `RC`, graded by `weights` if there are any, and one for `RX` over it.
fn parameter_rings(parameters: &Parameters, weights: &[&Value]) -> Result<[String; 2]> {
    let Parameters { ring, count } = parameters;
    let mut monoid = format!("monoid[apply({count}, i -> getSymbol(\"{}\" | i))", parameters.stem());
    if weights.is_empty() {
        monoid.push(']');
    } else {
        monoid = format!("{LOWEST_TERMS_LEAD}({monoid}, Degrees => ");
        let scope = Scope { rings: &[], parameters: None };
        write_list(weights.iter(), |weight, out| render(weight, scope, out), &mut monoid)?;
        monoid.push_str("])");
    }
    let over = format!("RC(monoid[{}, Join => false, DegreeMap => (d -> {{0}})])", variable_list(ring));
    Ok([format!("({})({monoid})", field(ring)), over])
}

/// The parameters that a value is to be written in, with the expressions for their rings. `None` if it has none that
/// all its polynomials share, or if those are `known`.
fn parameters_to_define(value: &Value, known: Option<&Parameters>) -> Result<Option<(Parameters, [String; 2])>> {
    let (parameters, weights) = match Scheme::of(value) {
        Some(scheme) => (Some(Parameters::of_scheme(&scheme)), scheme.weights),
        None => (Parameters::shared_in(value).filter(|own| !known.is_some_and(|known| known.is_like(own))), Vec::new()),
    };
    parameters.map(|parameters| parameter_rings(&parameters, &weights).map(|rings| (parameters, rings))).transpose()
}

/// Defines `R` with its variables bound, and has them written by name from now on.
fn bind_variables(first: &mut ScriptRing, head: &mut String) {
    let mut stems = Vec::new();
    first.spelling.variables.clear();
    for name in first.ring.variables() {
        let (stem, index) = stem_and_index(name);
        first.spelling.variables.push(if index.is_empty() { stem.to_owned() } else { format!("{stem}_{index}") });
        if !stems.contains(&stem) {
            stems.push(stem);
            head.push_str(&format!("{stem} = symbol {stem}; "));
        }
    }
    head.push_str(&format!("R = {}[{}];\n", field(&first.ring), first.spelling.variables.join(", ")));
}

/// The rings of a value. Their definitions are appended to `head`.
fn define_rings(value: &Value, head: &mut String) -> Vec<ScriptRing> {
    let (mut found, mut rings) = (Vec::new(), Vec::<ScriptRing>::new());
    value.find_rings(&mut found);
    for ring in &found {
        if !rings.iter().any(|known| export_alike(&known.ring, ring)) {
            let name = if rings.is_empty() { "R".to_owned() } else { format!("R{}", rings.len()) };
            rings.push(ScriptRing::by_index(ring, &name));
        }
    }
    for (i, ring) in rings.iter_mut().enumerate().rev() {
        if i == 0 && has_simple_names(&ring.ring) {
            bind_variables(ring, head);
        } else {
            head.push_str(&format!("{} = {};\n", ring.name, unbound(&ring.ring)));
        }
    }
    rings
}

fn may_hold_polynomials(value: &Value) -> bool {
    if let Value::Lazy(stream) = value {
        // The elements of a lazy set are ideals if they are known to be rows.
        return !(stream.kind() == Kind::Set && stream.holds_rows());
    }
    let inside = if let Value::Record(record) = value { &record.values } else { value.items().unwrap_or_default() };
    matches!(value, Value::Polynomial(_) | Value::Series(_)) || inside.iter().any(may_hold_polynomials)
}

pub(super) fn write(value: &Value, out: &mut dyn Write) -> Result<()> {
    let mut head = String::new();
    if may_hold_polynomials(value) {
        head.push_str("QQz = QQ(monoid[getSymbol \"z\"]);\n");
    }
    let rings = define_rings(value, &mut head);
    let parameters = parameters_to_define(value, None)?.map(|(parameters, [own, over])| {
        head.push_str(&format!("RC = {own};\nRX = {over};\n"));
        parameters
    });
    if value.kind().is_none() {
        let (scope, mut tail) = (Scope { rings: &rings, parameters: parameters.as_ref() }, "\n");
        if Scheme::of(value).is_some() {
            head.push_str("(scheme -> (equations = ideal scheme#\"equations\"; scheme))(");
            tail = ")\n";
        }
        return write_single(value, (&head, tail), |value, out| render_in_scope(value, scope, out), out);
    }
    let render = move |value: &Value, out: &mut String| {
        render(value, Scope { rings: &rings, parameters: parameters.as_ref() }, out)
    };
    let mut place = |position: u64, element: &str, text: &mut String| {
        text.push_str(&std::mem::take(&mut head));
        text.extend(before_element(position, ",\n "));
        text.push_str(element);
    };
    let Some(length) = write_script(value, Arc::new(render), &mut place, out)? else {
        return write(&value.clone().forced()?, out);
    };
    Ok(writeln!(out, "{head}{}", after_elements(length))?)
}

/// Has `write` append something that belongs to `ring`. A ring that only turned up while streaming is made on the spot.
fn in_ring(
    ring: &Ring,
    rings: &[ScriptRing],
    out: &mut String,
    write: &dyn Fn(&ScriptRing, &mut String) -> Result<()>,
) -> Result<()> {
    if let Some(known) = rings.iter().find(|known| export_alike(&known.ring, ring)) {
        return write(known, out);
    }
    out.push_str("(S -> ");
    write(&ScriptRing::by_index(ring, "S"), out)?;
    out.push_str(&format!(")({})", unbound(ring)));
    Ok(())
}

/// The polynomial as an expression in `z`.
fn polynomial(p: &Polynomial) -> Result<String> {
    check_polynomial(p, SYSTEM)?;
    if p.terms().len() as u64 <= PIECE {
        return Ok(p.to_string());
    }
    let mut sum = "sum".to_owned();
    let terms = p.terms().map(|(power, coefficient)| format!("{coefficient}*z^{power}"));
    let append = |term: String, out: &mut String| {
        out.push_str(&term);
        Ok(())
    };
    write_list(terms, append, &mut sum)?;
    Ok(sum)
}

/// Appends a polynomial of `RC` or `RX`.
fn write_parametric(p: &Parametric, out: &mut String) -> Result<()> {
    let variables: Vec<String> = (0..p.ring().variables().len()).map(|i| format!("RX_{i}")).collect();
    let terms = first_terms(p, usize::MAX)?;
    let write_piece = |piece, out: &mut String| write_terms(piece, "RC_", &variables, out);
    if terms.len() as u64 > PIECE {
        out.push_str("sum");
        return write_list(terms.chunks(PIECE as usize), write_piece, out);
    }
    out.push_str(if p.degree() == 0 { "0_RX + " } else { "" });
    write_piece(&terms, out)
}

/// What the script has defined at some place.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rings: &'a [ScriptRing],
    /// Those of `RC` and `RX`.
    parameters: Option<&'a Parameters>,
}

/// Appends a value, inside a function that defines its parameters if it needs one.
fn render(value: &Value, scope: Scope, out: &mut String) -> Result<()> {
    if !value.holds_parametric() {
        return render_in_scope(value, scope, out);
    }
    let value = &value.clone().forced()?;
    let Some((parameters, [own, over])) = parameters_to_define(value, scope.parameters)? else {
        return render_in_scope(value, scope, out);
    };
    out.push_str("(RC -> (RX -> ");
    render_in_scope(value, Scope { parameters: Some(&parameters), ..scope }, out)?;
    out.push_str(&format!(")({over}))({own})"));
    Ok(())
}

/// The equations of an affine space. Macaulay2 would take the ideal of a plain empty list to lie in ZZ.
const NO_EQUATIONS: &str =
    "((T, J) -> (ideal T := L -> J; T == List := (L, M) -> #M == 0; new T from {}))(new Type of List, ideal 0_RC)";

fn render_in_scope(value: &Value, scope: Scope, out: &mut String) -> Result<()> {
    let rings = scope.rings;
    match value {
        Value::Function(_) => value.require_data()?,
        Value::Nothing => out.push_str("null"),
        Value::Boolean(_) | Value::Integer(_) | Value::Rational(_) | Value::Text(_) => value.write(out)?,
        Value::Ring(ring) => in_ring(ring, rings, out, &|ring, out| {
            out.push_str(&ring.name);
            Ok(())
        })?,
        Value::Monomial(u) => in_ring(u.ring(), rings, out, &|ring, out| ring.write_monomial(u.exponents(), out))?,
        Value::Ideal(ideal) => in_ring(ideal.ring(), rings, out, &|ring, out| ring.write_ideal(ideal, out))?,
        Value::Polynomial(p) => out.push_str(&format!("(z -> {} + 0*z)(QQz_0)", polynomial(p)?)),
        Value::Series(series) => {
            let (numerator, power) = series.parts();
            out.push_str(&format!("(z -> ({})/(1-z)^{power})(QQz_0)", polynomial(numerator)?));
        }
        Value::Parametric(p) => write_parametric(p, out)?,
        Value::Record(record) => {
            let is_affine_space = Scheme::of(value).is_some_and(|scheme| scheme.equations.is_empty());
            out.push_str("new HashTable from ");
            let write_field = |(name, value): (&Arc<str>, &Value), out: &mut String| {
                out.push_str(&format!("{} => (", quoted(name)));
                if is_affine_space && &**name == "equations" {
                    out.push_str(NO_EQUATIONS);
                } else {
                    render(value, scope, out)?;
                }
                out.push(')');
                Ok(())
            };
            write_list(record.names.iter().zip(&record.values), write_field, out)?;
        }
        Value::Betti(_) | Value::Collection(_) | Value::Lazy(_) => {
            write_list(value.to_items()?.iter(), |item, out| render(item, scope, out), out)?;
        }
    }
    Ok(())
}
