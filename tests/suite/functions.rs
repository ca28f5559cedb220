//! Blocks, function values, unpacking, and the functions on lists and numbers.

use crate::common::{Folder, failure, printed, try_printed};

fn check(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(printed(source), *expected, "{source}");
    }
}

#[test]
fn blocks_name_values_for_their_own_length() {
    check(&[
        ("(a = 2;\n a = a + 1;\n [b, [c, x0]] = [a, [4, 5]];\n a * b + c + x0)", "18"),
        ("(fact(n) = if n == 0 then 1 else n * fact(n - 1); fact(5))", "120"),
        ("f(x) = (assert(x > 0); x); f(2) + (y = 1; y) + (y = 2; y)", "5"),
        ("[[a, b], c] = [[1, 2], 3]; [a, b] = [b, a]; [a, b, c]", "[2, 1, 3]"),
        ("[a, b, c] = betti(borel(x1^2)); [a, b, c]", "[3, 2, 0]"),
    ]);
    assert!(failure("(a = 1; a); a").message().contains("unknown name"));
    assert!(failure("(reg = 3)").help().unwrap().starts_with("to compare, write `==`"));
    assert!(failure("[a, b] = enumerate(1000)").message().contains("length over 2"));
    assert!(
        failure("count(filter(enumerate(4), (unused = 1/(reg - 3); true)))").message().contains("division by zero")
    );
}

#[test]
fn functions_are_values() {
    check(&[
        (
            "adder(k) = x -> x + k; k = 100; [adder(2)(3), map(1..2, adder(10)), (x -> 2x)(4), 3 |> (y -> y^2)]",
            "[5, [11, 12], 8, 9]",
        ),
        ("k = 10; rows = [record(k = 1)]; adder(n) = x -> x + n; map(1..2, adder(k))", "[11, 12]"),
        ("f = reg; [f(lexideal(4)), map(enumerate(3), f), count(filter(enumerate(4), f > 2))]", "[4, [2, 3], 2]"),
        ("over(S, f) = map(S, f); over(enumerate(3), ngens)", "[4, 3]"),
        ("fs = [reg, ngens, I -> 7]; [f(lexideal(4)) for f in fs]", "[4, 3, 7]"),
        ("apply(f, S, g) = f(S, g); apply(max, enumerate(8), ngens)", "7"),
        ("f = max_betti; use PP(2); ring(first(f(4)))", "QQ[x0..x3]"),
        ("map(zip(1..3, 4..6), [a, b] -> a*b)", "[4, 10, 18]"),
        ("map(enumerate(3), fold(gens, 1, lcm))", "[x0*x1^2*x2^2, x0*x1*x2^3]"),
        ("map(select(enumerate(3), r = reg, ideal), row -> row.r)", "[2, 3]"),
        ("[(() -> 1)(), map(1..2, x -> map(1..2, y -> 10x + y))]", "[1, [[11, 12], [21, 22]]]"),
    ]);
    for source in ["f = x -> x; f == f", "f = x -> x; {f}", "f = x -> x; sort([f, f])", "f = x -> x; f + 1", "reg + 1"]
    {
        assert!(failure(source).message().contains("function"), "{source}");
    }
    assert!(failure("map(1..2, (a, b) -> a)").message().contains("takes 2 arguments"));
    assert!(failure("h(n) = fold([1], 0, (a, b) -> h(n + 1)); h(0)").message().contains("limit"));
}

#[test]
fn a_function_is_refused_by_every_format() {
    for format in ["jsonl", "json", "csv", "m2", "sing", "tex", "txt"] {
        let folder = Folder::new();
        for value in ["x -> x", "[record(f = reg)]", "map(enumerate(3), I -> x -> x)"] {
            assert!(
                folder.plain(&format!("save({value}, \"f.{format}\")")).refused().contains("function"),
                "{format}: {value}"
            );
        }
        assert!(folder.names().is_empty());
    }
}

#[test]
fn a_function_value_that_acts_runs_in_order() {
    let source = "show = I -> print(reg(I)); each(S, f) = [f(I) for I in S]; each(enumerate(4), show)";
    assert_eq!(Folder::new().plain(source).ok(), "2\n3\n4\n");
}

#[test]
fn lists_and_numbers() {
    check(&[
        (
            "[drop([5, 6], 3), count(drop(enumerate(100), 7)), last(enumerate(100)) == lexideal(100)]",
            "[[], 2861893484, true]",
        ),
        (
            "S = enumerate(12); [list(drop(S, 40)) == drop(list(S), 40), S[[3, 0]] == [S[3], S[0]], index_of(S, S[9])]",
            "[true, true, 9]",
        ),
        (
            "[product([]), product([ideal(x0), ideal(x1)]), product(enumerate(3), reg), flatten({[2], [1, 1]})]",
            "[1, ideal(x0*x1), 6, [2, 1, 1]]",
        ),
        (
            "[floor(7), ceil(-7/2), gcd(-4, 6, 0), lcm(4, -6), lcm(0, 3), gcd([]), lcm(1, x0), factorial(0)]",
            "[7, -3, 2, 12, 0, 0, x0, 1]",
        ),
        ("all(0..12, count(partitions(it)) == count(set(list(partitions(it)))))", "true"),
        (
            "[count(partitions(100)), [3, 1] in partitions(4), [1, 3] in partitions(4), first(partitions(10^6))]",
            "[190569292, true, false, [1000000]]",
        ),
        ("all([4z, 5z^2, 7, 0], from_gotzmann(gotzmann_decomposition(it)) == it)", "true"),
    ]);
    for (source, words) in [
        ("zip([1], [1, 2])", "length"),
        ("[1, 2][[2]]", "out of range"),
        ("index_of(enumerate(1000), ideal(x0))", "not among"),
        ("factorial(10^9)", "limit"),
        ("from_gotzmann([0, 1])", "descending"),
        ("last([])", "empty"),
    ] {
        assert!(failure(source).message().contains(words), "{source}");
    }
}

#[test]
fn newer_names_give_way_to_what_older_scripts_mean_by_them() {
    check(&[
        ("use QQ[a..z]; [abs, gcd^2, ideal(dual), abs(-2), [4, 6] |> gcd]", "[a*b*s, c*d^2*g, ideal(a*d*l*u), 2, 2]"),
        ("select([2, 5], last = it) |> filter(any(1..3, it == last)) |> count", "1"),
    ]);
    assert_eq!(Folder::new().plain("product = 2; filter([1, 2], it == product)").err, "");
}

#[test]
fn an_ideal_is_made_from_exponent_vectors() {
    check(&[
        ("all(enumerate(3z + 2), ideal(exponents(it)) == it)", "true"),
        ("[ideal(exponents(ideal(0))), ideal(exponents(ideal(1)))]", "[ideal(0), ideal(1)]"),
        ("use QQ[x, y]; [ideal({[4, 0], [0, 4]}), borel([[0, 2]])]", "[ideal(x^4, y^4), ideal(x^2, x*y, y^2)]"),
        ("use QQ[x, y]; ideal({{4, 0}, {2, 2}, {0, 4}})", "ideal(x^4, x^2*y^2, y^4)"),
    ]);
    for (source, words) in [
        ("ideal([[1, 2]])", "4 exponents, not 2"),
        ("ideal([[1, 0, 0, -1]])", "not negative"),
        ("ideal([[1, 0, 0, 0], x1])", "a list of exponents"),
        ("ideal([[1, 0, 0, 10^20]])", "limit"),
        ("ideal([1, 0, 0, 0], [0, 1, 0, 0])", "in one list"),
        ("ideal(set([{1, 0, 0, 0}, {0, 1, 0, 0}]))", "order and repeats"),
    ] {
        assert!(failure(source).report(false).contains(words), "{source}");
    }
    for source in ["ideal([1, 0, 0, 1])", "ideal(1, 1, 0)"] {
        assert!(Folder::new().plain(source).err.contains("not as exponents"), "{source}");
    }
}

#[test]
fn unions_and_intersections_take_any_number_of_arguments() {
    check(&[
        ("intersect(x0, ideal(x1), (x0^2, x1^2), x3)", "ideal(x0^2*x1*x3, x0*x1^2*x3)"),
        ("[intersect(1..9, {2, 3, 4}, [4, 3, 3, 7]), union([2, 2], {1}, 4..5, {})]", "[{3, 4}, {1, 2, 4, 5}]"),
        ("intersect(enumerate(1000), almost_lex(1000), {lexideal(1000), lexideal(2)}) == {lexideal(1000)}", "true"),
        ("count(union(enumerate(4), almost_lex(4), enumerate(3), {lexideal(3)}))", "5"),
    ]);
    assert!(failure("intersect({1}, {1}, x0)").message().contains("expected an ideal"));
}

#[test]
fn borel_generators_are_the_fewest_that_give_the_ideal() {
    let source =
        "is_least(I) = (B = borel_generators(I); borel(B) == I and all(B, u -> borel(difference(B, {u})) != I))
                  [all(enumerate(3z + 4), is_least), all(enumerate(7), is_least(truncate(it, 3) + borel(x0*x3))),
                   borel_generators(ideal(0)), borel_generators(ideal(1))]";
    assert_eq!(printed(source), "[true, true, {}, {1}]");
    assert!(failure("borel_generators(x1)").message().contains("not strongly stable"));
}

#[test]
fn macaulays_representation_sums_to_its_number() {
    let source = "fits(h, d) = (P = macaulay_representation(h, d);
                    sum([binomial(k, i) for [k, i] in P]) == h
                    and sum([binomial(k + 1, i + 1) for [k, i] in P]) == macaulay_bound(h, d)
                    and all(0..count(P) - 1, j -> P[j][1] == d - j and P[j][0] >= P[j][1] and P[j][1] >= 1
                                                  and (j == 0 or P[j][0] < P[j - 1][0])))
                  all([fits(h, d) for h in 0..60 for d in 1..6], it) and fits(10^40, 9) and fits(3, 10^30)";
    assert_eq!(printed(source), "true");
    for (arguments, words) in [("-1, 2", "at least 0"), ("3, 0", "at least 1"), ("10^30, 10^30", "memory")] {
        assert!(failure(&format!("macaulay_representation({arguments})")).message().contains(words), "{arguments}");
    }
}

/// Every list of small values is tried, and compared with the ideal that lists its monomials degree by degree.
#[test]
fn lex_plus_powers_exists_exactly_if_the_segments_make_an_ideal() {
    let mut session = ssq::Session::new();
    let definitions = "use QQ[a, b, c]
        plain(h, powers) = (P = ideal([vars()[i]^powers[i] for i in 0..count(powers) - 1]);
          segment(d) = (M = standard_monomials(P, d); take(M, max([0, count(M) - (if d < count(h) then h[d] else 0)])));
          P + ideal(flatten(map(0..count(h), segment))))";
    session.eval(definitions).unwrap();
    let mut found = 0;
    for powers in ["[]", "[2]", "[1, 3]", "[2, 2, 2]", "[2, 3, 3]", "[3, 3, 9]"] {
        for code in 0..3 * 4 * 5 {
            let values = format!("[1, {}, {}, {}]", 1 + code % 3, 2 * (code / 3 % 4), [0, 1, 2, 4, 7][code / 12]);
            let exists = format!("I = plain({values}, {powers}); hilbert_function(I, 0..3) == {values}");
            let exists = try_printed(&mut session, &exists).unwrap() == "true";
            match try_printed(&mut session, &format!("lex_plus_powers({values}, {powers}) == I")) {
                Ok(is_equal) => assert!(exists && is_equal == "true", "{values} {powers}"),
                Err(error) => assert!(!exists && error.message().contains("room for"), "{values} {powers}: {error}"),
            }
            found += u32::from(exists);
        }
    }
    assert!(found > 60, "{found}");
    check(&[
        ("[lex_plus_powers([], [2]), lex_plus_powers([1], [1, 10^30])]", "[ideal(1), ideal(x0, x1, x2, x3)]"),
        ("ngens(lex_plus_powers([binomial(80, d) for d in 0..80], [2 for i in 1..80], PP(79)))", "80"),
    ]);
    for (arguments, words) in
        [("[1], [3, 2]", "ascending"), ("[1], [0]", "at least 1"), ("[1], 1..5", "only 4"), ("[1, -1], []", "negative")]
    {
        assert!(failure(&format!("lex_plus_powers({arguments})")).message().contains(words), "{arguments}");
    }
}
