//! What to suggest for a name that means nothing here. A suggestion that would only be a guess is left out.

use crate::error::NOT_MONOMIAL;
use crate::value::Value;

/// What ssq has in the place of names from Macaulay2, Singular, CoCoA, Sage, Oscar and Magma. A name is found whatever its
/// capitals and underscores, so one entry serves `isCM`, `IsCM` and `is_cm`.
const EQUIVALENTS: &[(&str, &[&str])] = &[
    ("enumerate(p, PP(n - 1)), for n variables", &["stronglyStableIdeals"]),
    ("reg(I)", &["regularity", "CMRegularity", "regIdeal"]),
    ("filter(reg <= r)", &["MaxRegularity"]),
    ("lexideal(I), or lexideal(H, R)", &["lexsegmentIdeal"]),
    ("is_lex(I)", &["isLexIdeal", "IsLexSegment"]),
    ("is_strongly_stable(I), or is_borel_fixed(I)", &["isBorel"]),
    ("borel(ms...)", &["StronglyStableIdeal"]),
    (
        "ngens(I) for the minimal generators, or count(vars(R)) for a ring",
        &["numgens", "number_of_generators", "ncols"],
    ),
    ("gens(I)", &["MinimalBasis", "generators", "mingens", "minimal_generating_set", "minbase"]),
    ("sat(I), or sat(I, J)", &["saturate", "saturation"]),
    ("quotient(I, J)", &["colon", "ColonIdeal"]),
    ("ideal(...) of the entries of one row", &["matrix"]),
    ("intersect(I, J)", &["intersection"]),
    ("ideal(vars(R))^d", &["maxideal"]),
    ("hilbert_numerator(I)", &["poincare"]),
    ("hilbert_numerator(I) for hilb(i, 1), and h_vector(I) for hilb(i, 2)", &["hilb"]),
    ("hilbert_series(I)", &["hilbert_series_reduced", "reduceHilbert"]),
    ("hilbert_polynomial(I)", &["hilbPoly", "HilbertPoly"]),
    ("hilbert_function(I, d), with the degree last", &["hilbertFunction", "Hilbert", "HilbertFn"]),
    ("degree(I), the multiplicity of R/I", &["multiplicity", "mult"]),
    ("degree(m) for a monomial, and max(gens(I), degree) for an ideal", &["deg"]),
    ("count(standard_monomials(I))", &["vdim", "vector_space_dimension"]),
    ("genus(I)", &["arithmetic_genus"]),
    ("dim(I)", &["dimension", "krull_dim", "krull_dimension"]),
    ("is_cm(I)", &["isCohenMacaulay"]),
    ("max(max_betti(p, R), betti)", &["maxBettiNumbers"]),
    ("macaulay_representation(h, d)", &["macaulayRep", "BinExp"]),
    ("lex_plus_powers(values, powers, R)", &["LPP"]),
    (
        "tangent_dim(I) for the tangent space, tangent_dim(I, d) for Hom(I, R/I) in degree d, or tangent_weights(I)",
        &["Hom", "normalSheaf", "normalModule"],
    ),
    ("groebner_stratum(I)", &["groebnerFamily"]),
    ("hilbert_chart(I)", &["markedScheme"]),
    ("is_hilbert_function(values)", &["isHF"]),
    ("standard_monomials(I, d), or monomials(d, R)", &["basis", "monomial_basis"]),
    ("standard_monomials(I, d)", &["kbase", "normal_basis", "QuotientBasis"]),
    ("irreducible_components(I)", &["irreducibleDecomposition"]),
    ("irreducible_components(I), whose radicals may repeat", &["primaryDecomposition", "primdecGTZ"]),
    ("associated_primes(I)", &["ass"]),
    ("minimal_primes(I)", &["minprimes", "decompose", "minAssGTZ", "minimal_associated_primes"]),
    ("dual(I)", &["alexanderDual"]),
    (
        "R = QQ[x,y,z], or R, (x, y, z) = polynomial_ring(QQ, [:x, :y, :z])",
        &["polynomial_ring", "graded_polynomial_ring", "NewPolyRing"],
    ),
    ("use R", &["setring"]),
    ("ring(I)", &["base_ring", "RingOf"]),
    ("vars(R)", &["indets"]),
    ("count(vars(R))", &["nvars", "NumIndets"]),
    ("x in S", &["member", "isMember", "IsIn"]),
    ("m in I", &["ideal_membership"]),
    ("count(S), or count(standard_monomials(I)) for R/I", &["length", "len"]),
    ("count(S), or ngens(I) for an ideal", &["size"]),
    ("map(S, x -> ...)", &["apply"]),
    ("[f(x) for x in S]", &["scan"]),
    ("concat(xs, ys)", &["join"]),
    ("concat(xs, [x])", &["append"]),
    ("index_of(map(S, cond), true)", &["position"]),
    ("count(filter(S, cond))", &["number"]),
    ("ceil(x)", &["ceiling"]),
    ("list(S)", &["toList", "collect"]),
    ("group(S, key)", &["partition"]),
    ("max(S, key)", &["maximum"]),
    ("min(S, key)", &["minimum"]),
    ("sample(S, k)", &["random"]),
    ("print(x)", &["println", "netList"]),
    ("print(x), or \"\" + x for a string", &["toString"]),
    ("a..(b - 1), as a range includes both ends", &["range"]),
    ("import \"file.ssq\"", &["needs", "include"]),
    ("f(x) = ...", &["proc", "def", "Define"]),
    ("ans", &["oo"]),
    ("extend(I, R) for an ideal, and p(a) for a polynomial", &["sub", "substitute", "imap"]),
    ("ideal([monomial(e, R) for e in exponents(I)])", &["fetch"]),
    ("true", &["True"]),
    ("false", &["False"]),
];

const RESOLUTIONS: [&str; 9] = [
    "res",
    "mres",
    "resolution",
    "freeResolution",
    "graded_free_resolution",
    "minimalBetti",
    "minimal_betti_table",
    "BettiDiagram",
    "PrintBettiDiagram",
];

/// A name without its capitals and underscores.
fn folded(name: &str) -> String {
    name.chars().filter(|&c| c != '_').flat_map(char::to_lowercase).collect()
}

fn is_among(name: &str, names: &[&str]) -> bool {
    let name = folded(name);
    names.iter().any(|other| folded(other) == name)
}

pub(super) fn is_resolution(name: &str) -> bool {
    is_among(name, &RESOLUTIONS)
}

pub(super) fn resolution_advice(ideal: &str) -> String {
    let ideal = ideal.rsplit_once('/').map_or(ideal, |(_, ideal)| ideal.trim_end_matches(')').trim());
    format!("in ssq this is betti_table({ideal}), which resolves the ideal and not its quotient ring")
}

/// What to write for a name of another system.
pub(super) fn foreign_advice(name: &str) -> Option<String> {
    if let Some((ours, _)) = EQUIVALENTS.iter().find(|(_, theirs)| is_among(name, theirs)) {
        return Some(format!("in ssq this is {ours}"));
    }
    let advice = match folded(name).as_str() {
        _ if is_resolution(name) => return Some(resolution_advice("I")),
        "gin" | "rgin" | "genericinitialideal" | "leadterm" | "lead" | "lt" | "initialideal" | "leadingideal" => {
            NOT_MONOMIAL
        }
        "std" | "groebner" | "gb" | "gbasis" | "groebnerbasis" | "trim" => {
            "a monomial ideal is its own Groebner basis, and ssq keeps it minimal: leave this call out"
        }
        "needspackage" | "loadpackage" | "using" | "lib" => "ssq needs no packages: leave this line out",
        _ => return None,
    };
    Some(advice.to_owned())
}

/// The advice for Macaulay2's `I_1`, where `stem` has this value.
pub(super) fn subscript_advice(stem: &str, number: &str, value: &Value) -> Option<String> {
    match value {
        Value::Ideal(_) => {
            Some(format!("for a generator, write the monomial: gens({stem}) lists the minimal ones in its own order"))
        }
        Value::Ring(_) => Some(format!("for a variable, write vars({stem})[{number}]")),
        _ => value.kind().map(|_| format!("for an entry, write {stem}[{number}]")),
    }
}

/// Whether a name is like `x1_2`, or is the `_2` that `x_{1}_2` leaves over.
fn has_second_subscript(name: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    name.split_once('_')
        .is_some_and(|(first, second)| second.starts_with(is_digit) && (first.is_empty() || first.ends_with(is_digit)))
}

/// How many slips of the fingers lead from `known` to `typed`, if they are few enough to be believed.
///
/// Short words are close to many others. So for them a wrong letter does not count as a slip: `sqrt` is not `sort`.
fn slips(typed: &str, known: &str) -> Option<usize> {
    let distance = strsim::damerau_levenshtein(typed, known);
    let is_swap = distance < strsim::levenshtein(typed, known);
    let has_doubled_letter = typed.len() > known.len() && typed.as_bytes().windows(2).any(|pair| pair[0] == pair[1]);
    let is_believed = match typed.chars().count() {
        0..=2 => false,
        3 => distance == 1 && is_swap,
        4 | 5 => {
            distance == 1 && (is_swap || has_doubled_letter || typed.len() < known.len() || typed.starts_with(known))
        }
        6..=8 => distance == 1,
        _ => distance <= 2,
    };
    is_believed.then_some(distance)
}

/// The ssq name for a foreign one, or else the one of the `known` names that was misspelt.
pub(crate) fn advice<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let fixed = match name {
        "ZZ" | "GF" | "kk" => Some("a ring is written QQ[x,y,z], ZZ/101[a..d] or PP(n)"),
        "it" => Some("`it` is the element inside a key, as in filter(S, hilbert_function(it, 2) == 7)"),
        "quit" | "exit" => Some("a script ends with its text; at the prompt, type :quit"),
        "help" => Some("at the prompt, type :help"),
        _ if name == "_" || has_second_subscript(name) => {
            Some("a variable has one subscript: x_12 is x12, and x_1*x_2 is a product")
        }
        _ => None,
    };
    if fixed.is_some() || name.len() > 64 {
        return fixed.map(str::to_owned);
    }
    let mut known: Vec<&str> = known.into_iter().filter(|other| other.len() <= 64).collect();
    known.sort();
    known.dedup();
    let typed = folded(name);
    // Macaulay2's hilbertFunction takes its arguments in the other order, which the table tells.
    if let Some(same) = known.iter().find(|other| folded(other) == typed).filter(|_| typed != "hilbertfunction") {
        return Some(if same.contains('_') {
            format!("in ssq this is {same}")
        } else {
            format!("did you mean `{same}`?")
        });
    }
    if let Some(advice) = foreign_advice(name) {
        return Some(advice);
    }
    let mut near: Vec<_> = known.iter().filter_map(|other| Some((slips(&typed, &folded(other))?, other))).collect();
    near.sort();
    match near[..] {
        [] => None,
        [(first, _), (second, _), ..] if first == second => None,
        [(_, nearest), ..] => Some(format!("did you mean `{nearest}`?")),
    }
}
