//! The planner may change a query's speed, never its result. A query on a family is planned; the same
//! query on the list of its ideals has nothing to plan, and evaluates every key on every ideal.

use proptest::prelude::*;
use proptest::sample::select;
use ssq::{Forced, Limits, Session, with_forced};

use crate::common::{Folder, printed, seeded, try_printed};

const FAMILIES: &[&str] = &[
    "enumerate(13, PP(3))",
    "enumerate(9, PP(5))",
    "enumerate(17, PP(2))",
    "enumerate(4z + 5, PP(4))",
    "enumerate(6z - 2, PP(3))",
    "enumerate(z^2 + 5z + 3, PP(4))",
    "enumerate(2z^2 + 3z - 2, PP(5))",
    "almost_lex(19, PP(3))",
    "almost_lex(3z + 9, PP(4))",
    "enumerate(series([1, 5, 12, 18, 21, 23], 24), PP(4))",
    "enumerate(4, PP(1))",
    "enumerate(8, PP(3), kind = \"stable\")",
    "enumerate(3z + 1, PP(3), kind = \"quasi-stable\")",
    "enumerate(7, ZZ/2[x0..x3], kind = \"borel-fixed\")",
    "artinian(11, PP(2))",
    "artinian(5, PP(2), kind = \"monomial\")",
    "up_to_reg(2, PP(3)) |> filter(reg > 0)",
    "enumerate(z^2 + 2z + 1, PP(2))",
];

const METHODS: [Option<Forced>; 9] = [
    None,
    Some(Forced::Visit),
    Some(Forced::Interpret),
    Some(Forced::Diagram),
    Some(Forced::Shortcut(0)),
    Some(Forced::Shortcut(1)),
    Some(Forced::Shortcut(2)),
    Some(Forced::Sieve),
    Some(Forced::OutOfMemory),
];

const DEFINITIONS: &str = "
    width(I) = reg(I) - ngens(I)
    within(I, r) = reg(I) <= r and not (hilbert_function(I, 1) < 2)
    ignoring(I, x) = reg(I)
    five = 5
    B = [1, 3, 4, 4, 3, 2]
    spread = I -> (ds = map(gens(I), degree); max(ds) - min(ds))
compose(f, g) = x -> f(g(x))
under(I) = all(0..5, hilbert_difference(I, it) <= B[it])
";

fn number() -> impl Strategy<Value = String> {
    let simple = select(
        &[
            "reg",
            "reg",
            "reg",
            "ngens",
            "betti[1]",
            "betti[2]",
            "sum(betti)",
            "pdim",
            "depth",
            "width",
            "-reg",
            "(reg + 2)",
            "(reg - 1)",
            "(reg * ngens % 7)",
            "(ngens / 2)",
            "(2^ngens * 2^60)",
            "(if reg > 4 then ngens else 0)",
            "degree(gens[0])",
            "ignoring(it, reg)",
            "(2 * reg)",
            "(reg * 3 - 7)",
            "(12 - reg)",
            "(reg + dim + degree - codim)",
            "max([k * reg for k in 1..2])",
            "min(gens, degree)",
            "(sum(gens, degree) % 7)",
            "sum(gens, max_index * degree - 1)",
            "count(filter(gens, exponents[0] > 0))",
            "max([e for m in gens for e in exponents(m) if e % 2 == 1 or true])",
            "sum(exponents(it), count(filter(it, it > 0)))",
            "(I = it; count([m for m in gens(I) if m * v0 / gcd(m, v1) in I]))",
            "degree(lcm(first(gens), last(gens)))",
            "(product(gens, degree + 1) % 9)",
            "(betti(it, 1, reg + 1) + betti(it, 0, 3))",
            "sum(graded_betti(it), i * betti)",
            "sum([hilbert_function(it, d) for d in 0..reg]) % 9",
            "count(h_vector(it))",
            "floor(ngens / 2) + ceil(-reg / 3) + abs(reg - 5)",
            "(tangent_dim % 5)",
            "spread",
            "compose(x -> x + 1, I -> reg(I))(it)",
            "(r = reg; [a, b] = [r + 1, ngens]; twice = x -> 2x + r; twice(a) - b)",
            "(q = ngens / 2; floor(q) + reg)",
        ][..],
    );
    prop_oneof![
        3 => simple.prop_map(str::to_owned),
        1 => (-1..9).prop_map(|d| format!("(hilbert_function(it, {d}) - 6)")),
        1 => (0..9).prop_map(|d| format!("hilbert_difference(it, {d})")),
    ]
}

fn condition() -> impl Strategy<Value = String> {
    let operator = || select(&["<=", "<", "==", ">=", ">", "!="][..]);
    let constant = || prop_oneof![5 => (0..10i32).prop_map(|n| n.to_string()), 1 => select(&["five", "9/2", "10^30"][..]).prop_map(str::to_owned)];
    let simple = prop_oneof![
        6 => (number(), operator(), constant()).prop_map(|(a, operator, b)| format!("{a} {operator} {b}")),
        2 => (constant(), operator(), number()).prop_map(|(a, operator, b)| format!("{a} {operator} {b}")),
        2 => select(&[
            "is_almost_lex", "sat2 == base", "sat2 != base", "sat2 == some", "within(it, 6)", "reg in 4..6", "reg not in [3, 5]", "is_cm",
            "betti <= [9, 16, 9, 2]", "true", "under", "hilbert_series == hilbert_series(some)", "hilbert_series == 1/(1-t)",
            "[hilbert_difference(it, d) for d in 0..5] <= B", "[3, 4] <= [hilbert_function(it, d) for d in 0..2 if d > 0]",
            "[reg, ngens] == [5, 7]", "[reg, ngens] < [6, 8]", "any([reg, ngens], it == 6)", "all([reg > k for k in 2..4], it)",
            "map([reg, pdim], it + 1) >= [6, 4]", "genus < ngens - 9", "hilbert_polynomial == 13", "v0*v1^2 in it", "v1^3 not in it", "is_subset((v0^2, v1^4), it)", "is_subset(it, (v0, v1^2))",
    "some <= it", "not (it <= some)", "1 > 2", "any(gens, degree == 3 and max_index > 1)", "(I = it; all(gens(I), m -> degree(m) < reg(I) or m <= v1^reg(I)))",
    "(s = sum(gens, degree); s % 2 == 0 and reg <= 6)", "reg in map(gens, degree - 1)", "hilbert_function(it, [1, 2]) <= [3, 6]", "any([], it)",
        ][..]).prop_map(str::to_owned),
    ];
    simple.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a} and {b})")),
            1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a} or {b})")),
            1 => inner.prop_map(|a| format!("(not {a})")),
        ]
    })
}

fn key() -> impl Strategy<Value = String> {
    prop_oneof![3 => number(), 2 => Just("betti".to_owned()), 1 => select(&["hilbert_function(it, 0..3)", "exponents(gens[0])"][..]).prop_map(str::to_owned), 1 => (number(), number()).prop_map(|(a, b)| format!("[{a}, {b}]"))]
}

fn step() -> impl Strategy<Value = String> {
    prop_oneof![
            6 => condition().prop_map(|condition| format!("filter({condition})")),
            2 => (select(&["maximize", "minimize"][..]), key()).prop_map(|(verb, key)| format!("{verb}({key})")),
            1 => (0..40).prop_map(|count| format!("take({count})")),
            1 => (key(), 0..20).prop_map(|(key, count)| format!("sort({key}) |> take({count})")),
            1 => (0..3).prop_map(|k| format!("shard({k}, 3)")),
    1 => (0..9).prop_map(|count| format!("drop({count})")),
            1 => Just("select(ideal, reg, ngens = ngens + 1)".to_owned()),
        ]
}

fn ending() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => select(&["list", "count", "first", "sample(2, seed = 7)", "map(reg) |> tally(it)", "map(betti) |> max", "map([reg, depth]) |> set", "last", "tally(hilbert_series)", "map(hilbert_series) |> set", "tally(sat2)", "sum(reg(sat2))", "max(count(h_vector))", "tally(betti_table, reg)", "tally(map(gens, degree))", "map(gens[0]) |> tally(degree, it)"][..]).prop_map(str::to_owned),
        3 => (select(&["tally", "max", "min", "sum"][..]), key()).prop_map(|(verb, key)| format!("{verb}({key})")),
        1 => (select(&["any", "all"][..]), condition()).prop_map(|(verb, condition)| format!("{verb}({condition})")),
    ]
}

proptest! {
    #![proptest_config(seeded(175))]

    #[test]
    fn planned_and_unplanned_queries_agree(family in select(FAMILIES), steps in prop::collection::vec(step(), 0..4), ending in ending()) {
        let mut session = Session::with_limits(Limits::default().threads(1));
        let setup = format!("{DEFINITIONS}\nF = {family}; L = list(F); some = if L == [] then ideal(vars(PP(2))) else L[count(L) * 2 / 3 - count(L) * 2 % 3 / 3]; base = if is_strongly_stable(some) then sat2(some) else some; [v0, v1] = take(vars(ring(some)), 2)");
        session.eval(&setup).unwrap();
        // Some functions need more of an ideal than the other kinds have, and only the stable kinds are sieved before a cut.
let is_classical = !["kind", "artinian", "up_to_reg"].iter().any(|word| family.contains(word));
let needs_classical = |text: &String| ["sat2", "shard", "genus", "tangent", "is_cm", "dim"].iter().any(|word| text.contains(word));
prop_assume!(is_classical || !steps.iter().chain([&ending]).any(needs_classical));
// Other conditions run after the cut, and then only the parts together are comparable.
        let before_shard: Vec<_> = steps.iter().rev().skip_while(|step| !step.starts_with("shard")).collect();
        let costly = ["gens", "exponents", " it", "(it", "h_vector", "tangent", "spread", "floor", "= reg", "= ngens /", "1 > 2", "gens[", "hilbert_", "sat2", "is_almost_lex", "within", "under", "max("];
        prop_assume!(!before_shard.iter().any(|step| costly.iter().any(|costly| step.contains(costly))));
        prop_assume!(before_shard.iter().skip_while(|step| !step.starts_with("filter")).all(|step| step.starts_with("filter") || step.starts_with("select")));
        // A step that sorts is followed by one that takes. Listing between them keeps the two apart.
        let query = |source: &str, between: &str| [source.to_owned()].iter().chain(&steps).chain([&ending]).cloned().collect::<Vec<_>>().join(" |> ").replace(") |> take", between);
        let mut outcome = |query: String| try_printed(&mut session, &query).map_err(|error| error.to_string());
        let unplanned = outcome(query("L", ") |> list |> take"));
        prop_assert!(unplanned.as_ref().err().is_none_or(|error| error.contains("no elements") || error.contains("no first") || error.contains("no last") || error.contains("cannot sample")), "{unplanned:?}");
        for method in METHODS {
prop_assert_eq!(&with_forced(method, || outcome(query("F", ") |> take"))), &unplanned, "{:?}", method);
}
    }
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let source = "S = enumerate(34); S; S |> filter(tangent_dim % 3 == 0) |> select(ngens, betti); S |> maximize(tangent_dim % 7)
                  S |> sort(ngens) |> take(500); S |> group(reg) |> map(first(members)); S |> shard(1, 3); tally(enumerate(6z + 9, PP(4)), betti)
                  S |> map(1 / (reg - 30))";
    let outputs =
        ["1", "2", "7"].map(|threads| Folder::new().ssq(&["--threads", threads, "-e", "use PP(3)", "-e", source]));
    assert!(outputs[0].out.lines().count() > 20_000 && outputs[0].err.contains("division by zero"));
    assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

#[test]
#[ignore = "it is slow"]
fn slow_conditions_on_invariants_are_decided_by_class_in_a_vast_family() {
    let source = "S = enumerate(90); T = S |> filter(ngens == 5 and reg % 2 == 0)
                  byClass = S |> tally(ngens, reg) |> filter(ngens == 5 and reg % 2 == 0)
                  [count(S) > 10^8, count(T) == sum(byClass, count), max(T, reg) == max(byClass, reg), all(sample(T, 9), it in T),
                   count(set(list(T))) == count(T), maximize(T, reg) == filter(list(T) |> set, reg == max(byClass, reg)),
                   any(S, ngens == 2), any(S, ngens == 3)]";
    assert_eq!(printed(source), "[true, true, true, true, true, true, false, true]");
}

#[test]
#[ignore = "it is slow"]
fn slow_invariants_narrow_a_vast_family_before_a_costly_key() {
    let source = "S = enumerate(120); few = list(filter(S, ngens == 4))
                  [count(few) == 59, map(filter(S, ngens == 4), tangent_dim) == map(few, tangent_dim),
                   list(filter(S, tangent_dim % 2 == 0 and ngens == 4)) == filter(few, tangent_dim % 2 == 0)]";
    assert_eq!(printed(source), "[true, true, true]");
}

#[test]
#[ignore = "it is slow"]
fn slow_the_first_of_a_vast_family_in_some_order_are_found_by_class() {
    let source = "S = enumerate(90); few = list(filter(S, ngens <= 5))
                  [k for k in [0, 1, 44, 45, 600] if take(sort(S, ngens), k) != take(sort(few, ngens), k)
                     or take(sort(select(S, ideal, n = ngens), n, -reg), k) != take(sort(select(few, ideal, n = ngens), n, -reg), k)]";
    assert_eq!(printed(source), "[]");
}

#[test]
fn bounds_are_pushed_through_names_functions_and_columns() {
    let plan = printed(
        "r = 10; low(I) = reg(I) <= r + 1
         explain(enumerate(200) |> select(ideal, h = hilbert_difference(it, 3)) |> filter(low and tangent_dim > 900 and h >= 4) |> count)",
    );
    for line in [
        "pushed into the search: reg <= 11",
        "pushed into the search: hilbert_difference(it, 3) >= 4",
        "ideal by ideal: tangent_dim > 900",
    ] {
        assert!(plan.contains(line), "{plan}");
    }
    assert!(printed("explain(max_betti(3000) |> count)").contains("dynamic programme"));
    assert!(printed("explain(enumerate(1000) |> sort(reg) |> take(3))").contains("keeps only 3"));
    assert!(printed("explain([I for I in enumerate(1000)])").contains("source: enumerate(1000"));
}

#[test]
fn lists_of_bounds_and_what_a_family_has_in_common_need_no_visit() {
    let definitions =
        "B = 1..60; under(I) = all(0..59, hilbert_difference(I, it) <= B[it]); H = hilbert_series(lexideal(300))";
    for condition in
        ["under", "[hilbert_difference(it, d) for d in 0..59] <= B", "hilbert_series == H", "degree - 2*reg < 9"]
    {
        let plan = printed(&format!("{definitions}; explain(enumerate(300) |> filter({condition}) |> count)"));
        assert!(plan.contains("pushed") && !plan.contains("tested"), "{plan}");
    }
    let source =
        "S = enumerate(110); [count(filter(S, is_cm)) == count(S), set(map(S, depth)), count({reg(I) for I in S})]";
    assert_eq!(printed(source), "[true, {1}, 103]");
}

#[test]
fn a_recursion_that_the_element_ends_is_not_followed_further() {
    let source = "least(I, k) = if count(enumerate(2^k)) >= ngens(I) then k else least(I, k + 1)
                  passes(I, k) = count(enumerate(2^k)) >= ngens(I) or passes(I, k + 1)
                  [set(map(enumerate(4), least(it, 1))), all(enumerate(4), passes(it, 1))]";
    assert_eq!(printed(source), "[{2, 3}, true]");
}

#[test]
fn a_comprehension_over_a_family_is_planned_too() {
    assert_eq!(printed("count({reg(I) for I in enumerate(1000) if reg(I) >= 990 if ngens(I) > 0})"), "11");
    let both = "f(S) = [[k, ngens(I), m] for k in 4..5 for I in S if reg(I) <= k for m in gens(I) if degree(m) == k]
                g(S) = [betti(I) for I in S if reg(I) < 7 and is_cm(I)]; S = enumerate(12)
                [f(S) == f(list(S)), g(S) == g(list(S)), count(g(S))]";
    assert_eq!(printed(both), "[true, true, 25]");
    let acting = "show(I) = print(reg(I)); [show(I) for I in enumerate(4) if ngens(I) > 3]; [assert(reg(I) > 1) for I in enumerate(4)]";
    assert_eq!(Folder::new().plain(acting).ok(), "2\n3\n");
}

#[test]
fn vast_families_answer_what_needs_no_listing() {
    assert_eq!(printed("enumerate(1000) |> filter(reg >= 990) |> count"), "149");
    assert_eq!(printed("enumerate(1000) |> filter(reg >= 990) |> map(gens) |> count"), "149");
    assert_eq!(
        printed(
            "[any(enumerate(1000), reg == 500), all(enumerate(1000), reg <= 1000), lexideal(10^6) in enumerate(10^6)]"
        ),
        "[true, true, true]"
    );
    assert_eq!(printed("enumerate(10^6) |> take(2) |> map(degree)"), "[1000000, 1000000]");
    assert_eq!(printed("count(enumerate(hilbert_series(lexideal(100z - 4845, PP(4))), PP(4)))"), "1");
}

#[test]
fn a_sample_is_uniform_and_fixed_by_its_seed() {
    // 12 ideals drawn 6000 times: chi-squared with 11 degrees of freedom passes 35 once in 4000.
    let spread = "[first(sample(enumerate(8), 1, seed = s)) for s in 1..6000] |> tally(it)";
    assert_eq!(printed(&format!("T = {spread}; [count(T), sum(T, (count - 500)^2 / 500) < 35]")), "[12, true]");
    assert_eq!(printed("set(sample(enumerate(12), 44)) == enumerate(12)"), "true");
    // Papers quote seeds, so no release may change this.
    assert_eq!(printed("sample(0..999, 5, seed = 1)"), "[390, 303, 819, 941, 880]");
}

#[test]
fn explain_names_the_method_that_runs() {
    for (query, words) in [
        ("count(enumerate(2000))", "product formula"),
        ("tally(enumerate(30z - 100), betti)", "table of slices"),
        ("min(enumerate(5z^2, PP(4)), reg)", "rising bounds"),
        ("max(enumerate(5z^2, PP(4)), reg)", "lexicographic ideal"),
        ("max(enumerate(5z^2, PP(4)), betti)", "which attain the maximum"),
        ("tally(enumerate(99), hilbert_difference(it, 4) % 2)", "no ideal is listed"),
        ("count(filter(enumerate(99), I -> (r = reg(I); r <= 9 and x1^3 in I)))", "search: x1^3 in it"),
        ("count(filter(enumerate(99), min(gens, degree) > 2))", "search: min(gens, degree) > 2"),
        ("count(filter(enumerate(99), 1 > 2))", "none is left"),
        ("count(take(enumerate(99), 10^9))", "at most 1000000000"),
        ("count(drop(enumerate(150, PP(6)), 1))", "count: by one table of slices"),
        ("sample(artinian(99, PP(2), kind = \"monomial\"), 1)", "ranks are found by a product formula"),
        ("max(filter(enumerate(80), reg <= 14), ngens)", "max: by one table of slices"),
        ("sum(enumerate(99), I -> sum(gens(I), m -> degree(m) * reg(I)))", "compiled to machine words"),
        ("tally(enumerate(99), hilbert_series)", "once for each Hilbert function"),
        ("set(map(enumerate(99), h_vector))", "found by the almost lexsegment ideals"),
        ("tally(enumerate(20z + 1), ngens(sat2))", "counted by a table of slices for each double saturation"),
        ("sample(enumerate(24z + 2), 1)", "ranks are found by a table of slices for each double saturation"),
        ("tally(enumerate(9, kind = \"quasi-stable\"), ngens)", "visits every ideal"),
    ] {
        let plan = printed(&format!("explain({query})"));
        assert!(plan.contains(words), "{query}: {plan}");
    }
}

#[test]
fn a_costly_constant_waits_until_an_ideal_needs_it() {
    let never = "count(filter(enumerate(8), if reg > 99 then count(enumerate(3000, PP(6))) > 0 else true))";
    assert_eq!(printed(never), "12");
    assert_eq!(
        printed("count(filter(enumerate(8), reg > 4 and ngens < count(list(enumerate(45))) % 2 + 5))"),
        printed("n = count(enumerate(45)); count(filter(enumerate(8), reg > 4 and ngens < n % 2 + 5))")
    );
}

#[test]
fn take_and_drop_refuse_where_a_number_past_64_bits_would_show() {
    assert_eq!(printed("S = enumerate(9); [count(take(S, 10^30)), count(drop(S, 10^30))]"), "[17, 0]");
    assert_eq!(printed("count(take(take(enumerate(1000), 10^30), 2))"), "2");
    for query in [
        "count(take(S, 10^30))",
        "count(drop(S, 10^20))",
        "first(drop(S, 10^20))",
        "count(shard(take(S, 10^20), 0, 2))",
    ] {
        assert!(Folder::new().plain(&format!("S = enumerate(400); {query}")).refused().contains("limit"), "{query}");
    }
}

#[test]
fn keys_on_the_double_saturation_or_the_hilbert_series_run_once_for_each() {
    for family in FAMILIES {
        let keys =
            ["hilbert_series", "count(h_vector) % 3", "[degree, hilbert_numerator]", "sat2", "ngens(sat2) + dim"];
        for key in keys {
            let answers = |source: &str| {
                let queries = format!(
                    "[tally(S, k = {key}), set(map(S, {key})), tally(filter(S, hilbert_function(it, 2) < 9), k = {key})]"
                );
                try_printed(&mut Session::new(), &format!("S = {source}; {queries}")).map_err(|error| error.to_string())
            };
            assert_eq!(answers(family), answers(&format!("list({family})")), "{family} by {key}");
        }
    }
}

#[test]
fn a_vast_set_of_hilbert_series_knows_its_size() {
    let source = "S = enumerate(300); n = count(almost_lex(300))
                  [n > 10^12, count(set(map(S, hilbert_series))) == n, count({hilbert_series(I) for I in S}) == n]";
    assert_eq!(printed(source), "[true, true, true]");
}

#[test]
#[ignore = "it is slow"]
fn slow_a_large_set_of_hilbert_series_is_listed_when_it_is_read() {
    let source = "H = set(map(enumerate(59), hilbert_series)); L = list(H)
                  [count(L) > 2^18, count(L) == count(H), L == sort(L), hilbert_series(lexideal(59)) in H, 1/(1-t) in H]";
    assert_eq!(printed(source), "[true, true, true, true, false]");
}

#[test]
fn indexing_again_and_again_does_not_search_for_elements_that_nobody_wants() {
    let source =
        "S = enumerate(1000); A = list(take(S, 2)); L = filter(S, it in A); [L[1] == A[1] for k in 1..7] |> set";
    assert_eq!(printed(source), "{true}");
}
