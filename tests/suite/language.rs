//! The rules of the language, where the reference cases leave off.

use crate::common::{Folder, failure, printed};

#[track_caller]
fn check(table: &[(&str, &str)]) {
    for (source, expected) in table {
        assert_eq!(printed(source), *expected, "{source}");
    }
}

#[test]
fn numbers_widen_and_never_wrap() {
    check(&[
        (
            "[2^63 - 1 + 1, -2^63 - 1, 2^62 * 2, -(-2^63), (-2^63) / -1, (-2^63) % -1]",
            "[9223372036854775808, -9223372036854775809, 9223372036854775808, 9223372036854775808, 9223372036854775808, 0]",
        ),
        ("[-7 % 3, 7 % -3, (-2)^-3, 0^0, (-1)^(10^30 + 1), 0.125, .5]", "[2, 1, -1/8, 1, -1, 1/8, 1/2]"),
        (
            "[binomial(-3, 2), binomial(3, 5), binomial(1/2, 2), binomial(10^20, 1), binomial(4, -1)]",
            "[6, 0, -1/8, 100000000000000000000, 0]",
        ),
        ("[3..1, 2^64..2^64, x1..x3]", "[[], [18446744073709551616], [x1, x2, x3]]"),
        ("sum(enumerate(2, PP(70)), 2^62 * betti[35])", "502996558620222595670461610683195719680"),
    ]);
}

#[test]
fn products_associate_as_they_are_written() {
    check(&[
        (
            "[z(z+1)(z+2)^2 == z*(z+1)*(z+2)^2, -z(z+1)^2 == -(z*(z+1)^2), z^3/z(z+1) == z^2*(z+1)]",
            "[true, true, true]",
        ),
        ("[x_0x_1^2, x0(x1)^2, x0^2x1/x0x1, x0(x1, x2), x0^0]", "[x0*x1^2, x0*x1^2, x0, ideal(x0*x1, x0*x2), 1]"),
        ("R = QQ[a..d]; [record(ab = 3)] |> map([ab^2, cd^2])", "[[9, c*d^2]]"),
        (
            "R = QQ[x,y,z]; p = z^2; [p(3), 2z, z + 1, z*y, z == t, gotzmann_number(z + 1)]",
            "[9, 2*z, z + 1, y*z, true, 1]",
        ),
    ]);
}

#[test]
fn series_are_rational_functions() {
    check(&[
        (
            "[(1 - t^2)/(1-t), (1-t)^-2, 1/(2t - 2), t/(1-t) + 1]",
            "[series([1, 1], 0), 1/(1-t)^2, (-1/2)/(1-t), 1/(1-t)]",
        ),
        ("[(1 - t^2)/(1-t) == 1 + t, count({1/(1-t), (1-t)/(1-t)^2}), (z^2 - 1)/(z + 1)]", "[true, 1, z - 1]"),
        (
            "H = hilbert_series(ideal(x0^20000, x1^20000)); [degree(H), dim(H), hilbert_function(H, 10^9)]",
            "[400000000, 2, 399992000800000000]",
        ),
    ]);
}

#[test]
fn the_ends_of_the_range_get_the_conventional_answers() {
    check(&[
        (
            "I = ideal(1); [dim(I), degree(I), betti(I), reg(I), hilbert_series(I), tangent_dim(I), expansions(I), sat(I)]",
            "[-1, 0, [1], 0, series([], 0), 0, [], ideal(1)]",
        ),
        (
            "I = ideal(0); [dim(I), degree(I), betti(I), depth(I), codim(I), is_cm(I), neighbors(I), genus(I), I^0]",
            "[4, 1, [], 4, 0, true, {}, 0, ideal(1)]",
        ),
        (
            "use PP(0); [enumerate(1), enumerate(2), almost_lex(0), sat(ideal(x0)), lexideal(series([1, 1], 0))]",
            "[{ideal(0)}, {}, {ideal(1)}, ideal(1), ideal(x0^2)]",
        ),
        (
            "use PP(1); [max_betti(3), tangent_dim(ideal(x0^3)), contractions(ideal(x0^2)), enumerate(z + 2)]",
            "[{ideal(x0^3)}, 3, [x0, 1], {}]",
        ),
        (
            "[enumerate(series([1, 3], 0)), enumerate((1 + 9t)/(1-t)), enumerate(1/(1-t)^4), enumerate(series([], 0))]",
            "[{}, {}, {ideal(0)}, {ideal(1)}]",
        ),
        (
            "[sum({}), count({}), maximize({}, it), tally([], it), any({}, it), all({}, it), sample({}, 0), take({}, 3)]",
            "[0, 0, {}, [], false, true, [], {}]",
        ),
        ("tangent_dim(lexideal(100000))", "300000"),
    ]);
    for source in [
        "max({})",
        "first([])",
        "codim(ideal(1))",
        "depth(ideal(1))",
        "genus(ideal(1))",
        "degree(0)",
        "lexideal(z^3 + 1000)",
        "use PP(0); restrict(ideal(x0))",
    ] {
        assert_eq!(failure(source).kind(), ssq::ErrorKind::Evaluation, "{source}");
    }
}

#[test]
fn keys_see_the_innermost_element_and_the_fields_of_all() {
    check(&[
        ("enumerate(4) |> map(max(gens, degree))", "[2, 3, 4]"),
        ("enumerate(8) |> group(r = reg) |> map(count(filter(members, ngens > r)))", "[1, 4, 1, 0, 0, 0]"),
        ("T = enumerate(4) |> select(reg, ngens); total(row) = row.reg + row.ngens; T |> map(total)", "[8, 7, 7]"),
        ("enumerate(2) |> select(betti[1], \"a b\" = 1) |> map([it[\"betti[1]\"], it[\"a b\"]])", "[[3, 1]]"),
        ("count = 5; enumerate(4) |> tally(ngens) |> map(count)", "[1, 1, 1]"),
    ]);
}

#[test]
fn lazy_sets_combine_without_being_listed() {
    check(&[
        (
            "U = union(enumerate(1000), enumerate(4)); [lexideal(4) in U, lexideal(5) in U, count(take(U, 3))]",
            "[true, false, 3]",
        ),
        (
            "[intersect(enumerate(1000), {lexideal(1000), lexideal(3)}), count(union(enumerate(8), almost_lex(8)))]",
            "[{ideal(x0, x1, x2^1000)}, 12]",
        ),
        ("f(S, k) = if k == 0 then S else f(take(union(S, enumerate(k % 5)), 99), k - 1); count(f({}, 200))", "8"),
        ("L = enumerate(20) |> map(reg); [L[i] for i in 0..424] == L", "true"),
        ("S = max_betti(31); [I in S for I in [first(S), lexideal(31), first(S)]]", "[true, false, true]"),
    ]);
}

#[test]
fn a_ring_takes_over_the_names_of_its_variables() {
    check(&[
        ("a = 5; f(x) = x + a; use QQ[a, b]; [f(1), a, [a for a in 1..2]]", "[6, a, [1, 2]]"),
        ("PP(1); vars()", "[x0, x1]"),
        ("ring(lexideal(1, PP(1))); count(vars())", "4"),
    ]);
    assert!(failure("a = 5; use QQ[a, b]; use PP(1); a").message().contains("unknown name"));
}

#[test]
fn an_import_is_relative_to_its_file_and_leaves_the_ring_alone() {
    let folder = Folder::new();
    folder.write("lib/outer.ssq", "import \"inner.ssq\"\nuse QQ[a..d]\nsize(p) = count(enumerate(p)) + offset");
    folder.write("lib/inner.ssq", "offset = 100");
    folder.write("loop.ssq", "import \"loop.ssq\"");
    assert_eq!(
        folder.plain("use PP(1); a = 7; import \"lib/outer.ssq\"; [size(8), count(enumerate(8)), a]").ok(),
        "[112, 1, 7]\n"
    );
    assert!(folder.ssq(&["loop.ssq"]).refused().contains("cycle"));
}
