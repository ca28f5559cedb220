//! Tangent weights in the language: their arguments, their compiled keys, and their agreement with Macaulay2.

use crate::common::{Folder, failure, printed};

#[test]
fn dot_multiplies_two_lists_of_one_length() {
    assert_eq!(
        printed("[dot([], []), dot(1..3, [1/2, z, 0]), dot([2^62, 2^62], [2, 2]) == 2^64]"),
        "[0, 2*z + 1/2, true]"
    );
    assert_eq!(printed("use QQ[a..z]; [dot, dot([1, 2], [3, 4])]"), "[d*o*t, 11]");
    assert!(failure("dot([1], [1, 2])").report(false).contains("lengths 1 and 2"));
    assert!(failure("dot(set([1, 2]), [1, 2])").report(false).contains("found a set"));
}

#[test]
fn improper_ideals_and_far_degrees_have_no_weights() {
    let source = "use QQ[x, y]; m = (x, y); one = ideal(1)
        [tangent_weights(one), tangent_weights(ideal(0), 3), tangent_weights([one]), tangent_weights(m, 10^30),
         tangent_weights(ideal(x), -10^30), tangent_dim([m, one])]";
    assert_eq!(printed(source), "[[], [], [], [], [], 2]");
    assert!(failure("tangent_dim(ideal(x0), 10^30)").report(false).contains("limit"));
}

#[test]
fn a_wrong_chain_is_told_where() {
    for (chain, words) in [
        ("[m^3, m, m^2]", "x is in the ideal at index 1 of the chain but not in that at index 2"),
        ("[m^2, (x, y^2), ideal(x)]", "not Artinian: the ideal at index 2 of the chain has no power of y"),
        ("[ideal(0), m]", "index 0 of the chain has no power of x"),
        ("[m, ideal(vars(PP(1)))]", "index 1 of the chain is in"),
        ("[]", "at least one ideal"),
        ("[x^2, y]", "write ideal(...)"),
        ("[m^2, m], 0", "filter(tangent_weights(chain), sum(it) == d)"),
        ("list(artinian(3))", "use map or select"),
        ("artinian(3)", "use map or select"),
        ("(x^2, x*y)", "not saturated and not Artinian"),
    ] {
        for function in ["tangent_dim", "tangent_weights"] {
            let report = failure(&format!("use QQ[x, y]; m = (x, y); {function}({chain})")).report(false);
            assert!(report.contains(words), "{report}");
        }
    }
}

/// Families in four variables that have tangent spaces of each kind.
const FAMILIES: [&str; 3] =
    ["enumerate(5z - 1)", "artinian(4, kind = \"monomial\")", "enumerate(2z + 3, kind = \"quasi-stable\")"];

const COMPILED_KEYS: &[&str] = &[
    "tangent_weights(I)",
    "[tangent_dim(I), tangent_dim(I, -1), tangent_weights(I, 0)]",
    "count(filter(tangent_weights(I), dot(it, w) > 0))",
    "sum(tangent_weights(I), dot(w, it) * dot(it, it))",
    "[dot(a, [count(gens(I)), 1, 0, d]) for d in -1..0 for a in tangent_weights(I, d) if a[0] < 0]",
    "sum([a - 2*d for [a, b, c, d] in tangent_weights(I) if b == c])",
    "max(tangent_weights(I), [a, b, c, d] -> abs(a) + abs(b))",
    "[any(tangent_weights(I), all(it, it >= -1)), all(tangent_weights(I), sum(it) == 0)]",
    "[[-1, 0, 0, 1] in tangent_weights(I), count(filter(tangent_weights(I), it != [0, -1, 1, 0]))]",
    "[first(tangent_weights(I)), tangent_weights(I)[2][1], dot(tangent_weights(I)[1], w)]",
    "count([a for a in tangent_weights(I) for b in tangent_weights(I, -1) if dot(a, b) == 1])",
    "sum([dot(a, exponents(g)) * dot(w, exponents(g)) for g in gens(I) for a in tangent_weights(I)])",
    "[first(tangent_weights(I)) == [-1, 0], [1] in tangent_weights(I), exponents(first(gens(I))) != [2, 0, 0, 0]]",
    "product(tangent_weights(I), dot(it, w) + 1000)",
    "sum(tangent_weights(I), dot(it, [2^62, -2^62, 1, 0]))",
];

#[test]
fn keys_over_the_weights_are_compiled_and_keep_their_values() {
    for (family, key) in FAMILIES.iter().flat_map(|family| COMPILED_KEYS.iter().map(move |key| (family, key))) {
        let start = format!("w = [7, -3, 2, -5]; S = {family}");
        let plan = printed(&format!("{start}; explain(tally(S, I -> {key}))"));
        assert!(plan.contains("compiled"), "{key} on {family}: {plan}");
        assert_eq!(printed(&format!("{start}; map(S, I -> {key}) == [{key} for I in list(S)]")), "true", "{key}");
    }
}

#[test]
fn bare_names_stand_for_the_weights_of_the_element() {
    let source = "use QQ[x, y]; w = [100, 1]
        artinian(5, kind = \"monomial\") |> tally(count(filter(tangent_weights, dot(it, w) > 0))) |> map(it.count)";
    // There is a cell for each partition of 5, and its dimension tells the number of parts.
    assert_eq!(printed(source), "[1, 1, 2, 2, 1]");
}

#[test]
fn a_compiled_key_fails_where_the_key_does() {
    for (key, words) in [
        ("sum(tangent_weights, dot(it, [1, 2]))", "lengths 4 and 2"),
        ("sum([a for [a, b] in tangent_weights(it)])", "2"),
        ("sum(tangent_weights, it[4])", "4"),
        ("[1 % (reg - reg)] in tangent_weights(it, -9)", "zero"),
    ] {
        assert!(failure(&format!("list(map(enumerate(5), {key}))")).report(false).contains(words), "{key}");
    }
}

/// Prints the weights of a multigraded Hom as checks for ssq to run.
const IN_MACAULAY2: &str = r#"
    needsPackage "Truncations";
    S = QQ[a, b, c, d, Degrees => entries id_(ZZ^4)];
    T = QQ[a, b, c, d];
    weights = (I, keep) -> (
        H := Hom(I, S^1/I);
        if keep === null then return sort last degrees basis H;
        candidates := unique flatten for g in I_* list
            for t in first entries basis(sum degree g + keep, T/sub(I, T)) list first exponents t - degree g;
        sort flatten for w in candidates list toList(hilbertFunction(w, H) : w));
    report = (call, found) -> print("assert(" | call | " == " | replace("}", "]", replace("[{]", "[", toString found)) | ")");
    setRandomSeed 2011;
    use S;
    monomialOf = top -> product(gens S, v -> v^(random top));
    for round to 11 do (
        I := trim ideal select(apply(4, k -> monomialOf 3), u -> u != 1);
        A := trim(I + ideal apply(gens S, v -> v^(1 + random 3)));
        J := trim saturate I;
        shift := random 3 - 2;
        report("tangent_weights(" | toString A | ")", weights(A, null));
        report("tangent_weights(" | toString I | ", " | shift | ")", weights(I, shift));
        truncation := sub(truncate(regularity sub(J, T), sub(J, T)), S);
        if numgens truncation < 40 then report("tangent_weights(" | toString J | ")", weights(truncation, 0)));
"#;

#[test]
#[ignore = "needs Macaulay2"]
fn macaulay2_finds_the_same_weights() {
    let folder = Folder::new();
    folder.write("weights.m2", IN_MACAULAY2);
    let checks = folder.run("M2", &["--script", "weights.m2"], b"").ok();
    assert!(checks.lines().count() > 26, "{checks}");
    folder.write("checks.ssq", format!("use QQ[a, b, c, d]\n{checks}"));
    folder.ssq(&["checks.ssq"]).ok();
}
