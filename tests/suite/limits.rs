//! Each limit is at least what is promised, and past it comes an error that names it.

use ssq::ErrorKind;

use crate::common::{Folder, Ran, failure, printed};

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn assert_past_limit(source: &str, words: &str) {
    let error = failure(source);
    assert!(
        error.kind() == ErrorKind::Limit && error.message().contains("limit") && error.message().contains(words),
        "{source:.80}: {error}"
    );
}

fn with_memory(memory: &str, source: &str) -> Ran {
    Folder::new().ssq(&["--memory", memory, "-e", "use PP(3)", "-e", source])
}

#[test]
#[ignore = "it is slow"]
fn slow_work_within_the_limits_succeeds() {
    let long_sum = (0..10_000).map(|e| format!("{e}z^{e}")).collect::<Vec<_>>().join(" + ");
    for (source, expected) in [
        ("ngens(lexideal(3, PP(1000)))".to_owned(), "1000"),
        ("degree((x0^1000000, x1^1000000))".to_owned(), "1000000000000"),
        ("reg(first(enumerate(10^6, PP(1))))".to_owned(), "1000000"),
        (format!("p = {long_sum}; p(1)"), "49995000"),
        ("p = (z + 1)^9999; p(1) == 2^9999".to_owned(), "true"),
        ("(10^1000000 + 1) % 7".to_owned(), "5"),
        ("binomial(2*100003, 100003) % 100003^3".to_owned(), "2"),
        (nested("(", "1", ")", 1000), "1"),
        (format!("L = {}; count({{L, L}})", nested("[", "1", "]", 1000)), "1"),
        (nested("- ", "1", "", 50_000), "1"),
        (nested("1 + ", "1", "", 50_000), "50001"),
        ("f(k) = if k == 0 then 0 else 1 + sum([1], f(k - it)); f(10000)".to_owned(), "10000"),
        (
            "f(S, k) = if k == 0 then S else f(filter(enumerate(2), it in S), k - 1); T = f({}, 10000); 1".to_owned(),
            "1",
        ),
    ] {
        assert_eq!(printed(&source), expected, "{source:.100}");
    }
}

#[test]
fn past_a_limit_the_error_names_it() {
    for (source, words) in [
        ("PP(2000)", "2000 variables"),
        ("QQ[x0..x99999999999999999999]", "2000 variables"),
        ("x0^(10^30)", "10000000 for an exponent"),
        ("x0^9000000 * x0^9000000", "10000000 for an exponent"),
        ("ideal(x0)^(10^12)", "10000000 for an exponent"),
        ("lexideal(10^12)", "10000000 for an exponent"),
        ("count(enumerate(10^9 + 1))", "5000000 expansions"),
        ("first(almost_lex(10^12 z))", "limit"),
        ("(z + 1)^(10^9)", "50000 nonzero terms"),
        ("z^(10^30)", "degree of a polynomial"),
        ("gotzmann_number(z^100000)", "2000 for the degree"),
        ("2^(10^7)", "2000000 digits"),
        ("binomial(10^9, 10^8)", "2000000 digits"),
        ("binomial(10^7, 5*10^6)", "2000000 digits"),
        ("binomial(-4*10^6, 3*10^6)", "2000000 digits"),
        ("binomial(10^100000, 100)", "2000000 digits"),
        (&"9".repeat(3_000_000), "2000000 digits"),
        (&nested("(", "1", ")", 100_000), "2000 nested brackets"),
        (&nested(r"\frac{", "1", "}2", 100_000), "2000 nested brackets"),
        ("f(k) = if k == 0 then 0 else [f(k - 1)]; f(5000)", "2000 nested lists"),
        ("f(k) = f(k + 1); f(0)", "20000 nested calls"),
        ("f(k) = any([1], f(it)); f(0)", "20000 nested calls"),
        ("draw((x0^1000, x1))", "100 for an exponent"),
    ] {
        assert_past_limit(source, words);
    }
}

#[test]
#[ignore = "it is slow"]
fn slow_numbers_that_grow_step_by_step_stop_at_the_limit_too() {
    assert_past_limit("gotzmann_number(z^40)", "2000000 digits");
}

#[test]
fn work_that_would_pass_the_memory_limit_stops_or_takes_a_slower_way() {
    for source in [
        "list(enumerate(100))",
        "sort(enumerate(100), reg)",
        "enumerate(100) |> group(reg)",
        "set(enumerate(100) |> map(gens))",
        "1..10^12",
        "monomials(10000)",
        "borel(x3^100000)",
        "[[a, b] for a in 1..10^4 for b in 1..10^4]",
        "f(s, k) = if k == 0 then s else f(s + s, k - 1); f(\"a\", 60)",
        "f(L, k) = if k == 0 then L else f([L, L], k - 1); f(1, 60)",
        "sample(enumerate(60), 10^6)",
    ] {
        assert!(with_memory("8M", source).refused().contains("memory limit of 8 MiB"), "{source}");
    }
    assert!(with_memory("4M", "count(almost_lex(20000))").refused().contains("memory limit of 4 MiB"));
    assert_eq!(with_memory("600K", "count(enumerate(48, PP(6)))").ok(), "24795790\n");
}

#[test]
#[ignore = "it is slow"]
fn slow_the_slower_ways_give_the_same_results_or_stop_in_their_turn() {
    assert!(with_memory("4M", "count(enumerate(400, PP(5)))").refused().contains("memory limit of 4 MiB"));
    let query =
        "S = enumerate(36, PP(6)); tally(S, ngens, reg); maximize(S, [ngens, reg]); sample(S, 3); first(shard(S, 5, 7))
                 tally(shard(S, 2, 3), betti); max(shard(S, 1, 3), betti)
                 S |> minimize(reg) |> filter(ngens > 40 and hilbert_function(it, 1) < 7) |> shard(1, 2) |> count
                 S |> maximize([reg, -ngens]) |> filter(reg > 9) |> shard(0, 2)";
    assert_eq!(with_memory("1M", query).ok(), with_memory("1G", query).ok());
}
