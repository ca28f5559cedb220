//! The families of other kinds than saturated and strongly stable, as the language serves them.

use crate::common::{Folder, failure, printed};

/// One small family of each sort.
const FAMILIES: [&str; 11] = [
    "enumerate(4z + 1, PP(3), kind = \"stable\")",
    "enumerate(3z + 2, PP(3), kind = \"quasi-stable\")",
    "enumerate(9, ZZ/2[x0..x3], kind = \"borel-fixed\")",
    "enumerate(series([1, 4, 8, 11], 3z + 1), PP(3), kind = \"stable\", saturated = false)",
    "enumerate(2z + 2, PP(3), kind = \"monomial\")",
    "enumerate(series([1, 4], 5), PP(3), kind = \"monomial\")",
    "enumerate(series([1, 3], 3), PP(3), kind = \"monomial\", saturated = false)",
    "artinian(12, PP(3))",
    "artinian(6, PP(3), kind = \"monomial\")",
    "artinian([1, 4, 5, 2], PP(3), kind = \"stable\")",
    "filter(up_to_reg(3), reg >= 1)",
];

#[test]
fn queries_agree_with_those_on_the_listed_ideals() {
    let queries = [
        "count(T)",
        "tally(T, reg, betti)",
        "tally(T, ngens, pdim, depth)",
        "tally(T, dim, degree, hilbert_polynomial)",
        "tally(T, hilbert_series)",
        "tally(T, is_strongly_stable, is_almost_lex, s = sat(it) == it)",
        "tally(T, h = hilbert_function(it, 2), d = hilbert_difference(it, 3))",
        "tally(T, s = sum(gens, degree))",
        "[max(T, reg), min(T, reg), max(T, ngens), max(T, pdim)]",
        "list(maximize(T, betti))",
        "list(minimize(T, reg))",
        "list(filter(T, reg <= 3 and hilbert_function(it, 2) >= 4))",
        "list(filter(T, x1^2 in it and x0*x2 not in it))",
        "list(filter(T, min(gens, degree) == 2 or is_almost_lex))",
        "list(filter(T, min(gens, degree) == 2 and is_subset(it, ideal(x0, x1^2, x2, x3))))",
        "sample(T, 3, seed = 5)",
        "[last(T), first(drop(T, 2)), count(maximize(T, degree)), count(take(T, 3))]",
    ];
    for family in FAMILIES {
        for query in queries {
            let [lazy, listed] =
                ["S", "[I for I in list(S)]"].map(|source| printed(&format!("S = {family}\nT = {source}\n{query}")));
            assert_eq!(lazy, listed, "{query} on {family}");
        }
    }
}

#[test]
fn shards_and_saved_files_hold_each_ideal_once() {
    for family in FAMILIES {
        let source = format!(
            "S = {family}\nsave(S, \"all.jsonl\")\nparts = [list(shard(S, k, 3)) for k in 0..2]\n\
             assert(flatten(parts) == list(S))\nassert(list(load(\"all.jsonl\")) == list(S))\nall(list(S), it in S)"
        );
        assert_eq!(Folder::new().plain(&source).ok().trim(), "true", "{family}");
    }
}

#[test]
fn membership_goes_by_the_kind_and_by_the_field_of_the_family() {
    let answers = |field: &str, kind: &str| {
        printed(&format!("use QQ[x,y]\nideal(x^2, y^2) in artinian(4, {field}[x,y], kind = \"{kind}\")"))
    };
    assert_eq!(answers("ZZ/2", "borel-fixed"), "true");
    assert_eq!(answers("ZZ/3", "borel-fixed"), "false");
    assert_eq!(answers("ZZ/2", "strongly stable"), "false");
    assert_eq!(answers("QQ", "monomial"), "true");
}

#[test]
fn a_stable_ideal_need_not_have_a_stable_double_saturation() {
    let source = "I = ideal(x0^2, x0*x1, x1^2, x1*x2)\nI in list(enumerate(hilbert_polynomial(I), kind = \"stable\"))";
    assert_eq!(printed(source), "true");
}

#[test]
fn vast_monomial_families_are_sampled() {
    for ring in ["QQ[x,y]", "QQ[x,y,w]"] {
        let source = format!(
            "S = artinian(100, {ring}, kind = \"monomial\")\nD = sample(S, 5)\n[count(set(D)), all(D, it in S)]"
        );
        assert_eq!(printed(&source), "[5, true]");
    }
}

#[test]
fn the_unit_ideal_is_a_member_like_any_other() {
    assert_eq!(
        printed("[count(artinian(0)), count(artinian([])), count(up_to_reg(0)), count(up_to_reg(-1))]"),
        "[1, 1, 1, 0]"
    );
    assert_eq!(printed("[min(up_to_reg(2), reg), count(filter(up_to_reg(2), 1 in it))]"), "[0, 1]");
    assert!(failure("tally(up_to_reg(2), depth)").message().contains("unit ideal"));
}

#[test]
fn a_series_of_no_saturated_ideal_points_to_the_option() {
    let folder = Folder::new();
    let ran = folder.plain("count(enumerate(series([1, 4, 2], 1)))");
    assert!(ran.err.contains("saturated = false"), "{ran:?}");
    assert_eq!((ran.status, ran.out.trim()), (Some(0), "0"));
    // No ideal of four variables has the first series, and a saturated one has the second.
    for quiet in ["series([1, 5, 2], 1)", "series([1, 3], 4)"] {
        assert_eq!(folder.plain(&format!("count(enumerate({quiet}))")).err, "");
    }
}

#[test]
fn bad_arguments_are_named() {
    for (source, words) in [
        ("enumerate(4, kind = \"borel\")", "\"strongly stable\", \"stable\", \"quasi-stable\", \"borel-fixed\""),
        ("artinian(4, kind = \"any\")", "\"monomial\""),
        ("enumerate(4, saturated = false)", "infinitely many"),
        ("artinian(-1)", "at least 0"),
        ("artinian(z + 1)", "a colength"),
        ("artinian([1, 2, 4])", "Macaulay's bound"),
        ("up_to_reg(10^30)", "limit"),
        ("expand(last(enumerate(4, PP(3), kind = \"quasi-stable\") |> filter(not is_stable)), x0)", "contains"),
    ] {
        let error = failure(source);
        assert!(error.message().contains(words), "{source}: {}", error.message());
    }
}

#[test]
fn explain_names_products_and_resolutions() {
    let plan = |query: &str| printed(&format!("explain({query})"));
    for (query, method) in [
        ("count(artinian(30, QQ[x,y,w], kind = \"monomial\"))", "by a product formula"),
        ("count(up_to_reg(5, PP(3)))", "by a product formula"),
        ("count(up_to_reg(5, PP(4)))", "by a decision diagram"),
        ("tally(artinian(8, QQ[x,y,w], kind = \"monomial\"), betti)", "building and resolving it"),
    ] {
        assert!(plan(query).contains(method), "{}", plan(query));
    }
}
