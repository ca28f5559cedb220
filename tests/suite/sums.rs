//! Keys that go over the generators one by one are answered by a fold, with the values and errors of a plain list.

use proptest::prelude::*;
use proptest::sample::select;
use ssq::{Forced, Session, with_forced};

use crate::common::{failure, printed, seeded, try_printed};

const FAMILIES: &[&str] = &[
    "enumerate(13, PP(3))",
    "enumerate(10, PP(5))",
    "enumerate(19, PP(2))",
    "enumerate(4z + 6, PP(4))",
    "enumerate(6z - 1, PP(3))",
    "enumerate(z^2 + 5z + 3, PP(4))",
    "almost_lex(19, PP(3))",
    "enumerate(9, PP(3), kind = \"stable\")",
    "enumerate(3z + 6, PP(3), kind = \"stable\")",
    "artinian(12, PP(2))",
    "artinian(5, PP(2), kind = \"monomial\")",
    "up_to_reg(3, PP(3))",
    "enumerate(15, PP(3)) |> filter(reg <= 7) |> shard(1, 2)",
    "enumerate(z^2 + 2z + 1, PP(2))",
    "enumerate(binomial(z + 2, 2), PP(2))",
];

const DEFINITIONS: &str = "
    in_degree(I, d) = count(filter(gens(I), degree == d))
    collatz(k) = if k <= 1 then 0 else 1 + collatz(if k % 2 == 0 then k / 2 else 3k + 1)
    weight = m -> sum([k * e for [k, e] in [[1, exponents(m)[0]], [3, exponents(m)[1]]]])
    spread = I -> (ds = map(gens(I), degree); max(ds) - min(ds))
";

/// Integer functions of the monomial `m`.
const FUNCTIONS: &[&str] = &[
    "degree(m)",
    "max_index(m)",
    "exponents(m)[1]",
    "(degree(m) % 3)",
    "(degree(m) * (exponents(m)[0] - 1))",
    "degree(m)^2",
    "weight(m)",
    "collatz(degree(m))",
    "min([degree(m), 4])",
];

/// These fail for some monomials, or give something other than a small integer.
const AWKWARD_FUNCTIONS: &[&str] = &[
    "(12 / (degree(m) - 4))",
    "(840 / degree(m))",
    "(degree(m) / 2)",
    "2^(20 * degree(m))",
    "[3, 1, 2][max_index(m) + 1]",
];

/// Keys that a fold must answer, in which F is a function of `m` and K a small number.
const NUMBERS: &[&str] = &[
    "betti(it, 0, K)",
    "betti(it, 1, K + 1)",
    "(betti(it, 1, K + 1) - 2 * betti(it, 0, K) + ngens)",
    "sum([betti(it, 0, j) for j in 2..K])",
    "max([betti(it, i, i + K) for i in 0..1])",
    "sum(gens, m -> F)",
    "(-sum([F for m in gens]))",
    "(sum(gens, m -> F) % (K + 1))",
    "((sum(gens, m -> F) * ngens + reg) % 3)",
    "sum([F for m in gens if degree(m) > K])",
    "count([m for m in gens if F > K])",
    "count([k for m in gens for k in 1..max_index(m)])",
    "sum(map(filter(gens, m -> F != K), max_index))",
    "sum(exponents(it), it[0])",
    "max(gens, m -> F)",
    "min(gens, m -> F)",
    "min(gens, degree)",
    "max(gens, degree)",
    "in_degree(it, K)",
    "abs(in_degree(it, K) - 2)",
    "spread(it)",
    "(s = sum(gens, m -> F); s % 2 + s % 3)",
    "(a = betti(it, 0, K); b = count(gens); b - a)",
    "(low = [m for m in gens if F <= K]; count(low) * sum(low, max_index))",
    "(if any(gens, m -> F == K) then count(gens) else -1)",
    "(if all(gens, m -> F <= K) then 1 else 0)",
    "(if max(gens, m -> F) <= K then 1 else 0)",
];

/// These fail for some ideals, or read more than one monomial at a time.
const AWKWARD_NUMBERS: &[&str] = &[
    "max([F for m in gens if degree(m) > K])",
    "(unread = min([F for m in gens if degree(m) < K]); ngens)",
    "(unread = [1 / (F - K) for m in gens]; reg)",
    "(6 / betti(it, 0, K))",
    "(sum(gens, m -> F) / 2 % 2)",
    "(I = it; sum(gens, m -> F * reg(I)))",
    "(if any(gens, m -> 6 / (F - K) > 0) then 1 else 0)",
];

/// A and B are keys, and C is a condition.
const QUERIES: &[&str] = &[
    "tally(S, a = A)",
    "tally(S, a = A, b = B)",
    "S |> filter(C) |> count",
    "S |> filter(C) |> tally(b = B)",
    "S |> filter(C) |> take(4) |> map(gens)",
    "S |> filter(C) |> sample(2) |> map(gens)",
    "S |> filter(C) |> last |> gens",
    "S |> map(A) |> filter(it % 2 == 0) |> count",
    "S |> map(A) |> max",
    "S |> select(a = A, b = B) |> max(b)",
    "S |> map(A) |> skip(3) |> take(2) |> count",
    "sum(S, A)",
    "min(S, A)",
    "max(S, [A, B])",
    "maximize(S, A) |> map(gens)",
    "minimize(S, [A, B]) |> map(gens)",
    "S |> sort(A, B) |> take(5) |> map(gens)",
];

fn filled(template: &str, function: &str, k: u32) -> String {
    template.replace('F', function).replace('K', &k.to_string())
}

fn number() -> impl Strategy<Value = String> {
    let template = prop_oneof![6 => select(NUMBERS), 1 => select(AWKWARD_NUMBERS)];
    let function = prop_oneof![6 => select(FUNCTIONS), 1 => select(AWKWARD_FUNCTIONS)];
    (template, function, 0..7u32).prop_map(|(template, function, k)| filled(template, function, k))
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn keys_over_the_generators_agree_with_a_plain_list(
        family in select(FAMILIES), query in select(QUERIES), a in number(), b in number(),
        comparison in select(&["<=", "==", ">", "!="][..]), bound in -1..6,
    ) {
        let query = query.replace('C', &format!("A {comparison} {bound}")).replace('A', &a).replace('B', &b);
        let outcome = |source: &str, forced| {
            let script = format!("{DEFINITIONS}\nS = {source}\n{query}");
            with_forced(forced, || try_printed(&mut Session::new(), &script)).map_err(|error| error.to_string())
        };
        let expected = outcome(&format!("[I for I in ({family})]"), None);
        for forced in [Forced::Diagram, Forced::Sieve] {
            prop_assert_eq!(&outcome(family, Some(forced)), &expected, "{} under {:?}", query, forced);
        }
    }
}

/// The family is too large to visit.
#[test]
fn every_kind_of_key_is_answered_for_a_vast_family() {
    let queries = NUMBERS.iter().zip(FUNCTIONS.iter().filter(|function| !function.contains(['^', 'z'])).cycle());
    for (template, function) in queries {
        let key = filled(template, function, 3);
        let query = format!("{DEFINITIONS}\nS = enumerate(300, PP(2)) |> filter(reg <= 38)");
        let total =
            printed(&format!("{query}\n[sum(tally(S, key = {key}), it.count) == count(S), count(S) > 9 * 10^8]"));
        assert_eq!(total, "[true, true]", "{key}");
    }
}

#[test]
fn a_function_may_fail_at_a_monomial_that_is_no_generator() {
    // Every ideal has lost the monomials of degree 0, on the way from the unit ideal.
    let inverted = "sum(gens, if degree <= 1 then 1 / degree else 0)";
    let [folded, counted] = [inverted, "betti(it, 0, 1)"].map(|key| printed(&format!("sum(enumerate(100), {key})")));
    assert_eq!(folded, counted);
    assert!(failure("tally(enumerate(30), sum(gens, 0 / (degree - 30)))").to_string().contains("division by zero"));
    assert_eq!(printed("max(enumerate(100), sum(gens, 0 / (degree - 101)))"), "0");
}

#[test]
fn the_regularity_of_artinian_ideals_of_any_kind_needs_no_resolution() {
    // Those of the highest regularity are the chains along one axis.
    let monomial = "artinian(23, QQ[x,y,w], kind = \"monomial\")";
    assert_eq!(printed(&format!("count(maximize({monomial}, reg))")), "3");
    // There are 20 monomials below degree 4, and any 3 of the 15 in that degree can join them.
    let least = format!("S = {monomial}\n[min(S, reg), count(filter(S, reg <= 5 and hilbert_function(it, 3) == 10))]");
    assert_eq!(printed(&least), "[5, 455]");
    let kinds = ["artinian(7, QQ[x,y,w], kind = \"monomial\")", "enumerate(9, ZZ/2[x0..x3], kind = \"borel-fixed\")"];
    let queries =
        ["tally(S, reg)", "sample(filter(S, reg >= 4), 3)", "map(minimize(S, reg), gens)", "last(filter(S, reg < 5))"];
    for (family, query) in kinds.iter().flat_map(|family| queries.map(|query| (family, query))) {
        let planned = with_forced(Some(Forced::Diagram), || printed(&format!("S = {family}\n{query}")));
        assert_eq!(planned, printed(&format!("S = [I for I in {family}]\n{query}")), "{query} in {family}");
    }
}
