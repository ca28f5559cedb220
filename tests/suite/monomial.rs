//! Resolutions and decompositions of any monomial ideal, through the language.

use crate::common::{Folder, failure, printed};

/// The ideal of the projective plane on six vertices, whose Betti numbers are larger in characteristic 2.
const PLANE: &str = "ideal(a*b*c, a*b*d, a*c*e, a*d*f, a*e*f, b*c*f, b*d*e, b*e*f, c*d*e, c*d*f)";

fn both_planes(query: &str) -> String {
    printed(&format!("use QQ[a..f]; P = {PLANE}\nuse ZZ/2[a..f]; Q = {PLANE}\n{query}"))
}

#[track_caller]
fn assert_refused(source: &str, words: &str) {
    let report = failure(source).report(false);
    assert!(report.contains(words), "{report}");
}

#[test]
fn equal_ideals_over_different_fields_keep_their_own_numbers() {
    assert_eq!(both_planes("[P == Q, reg(P), reg(Q), reg(P)]"), "[true, 3, 4, 3]");
    assert_eq!(both_planes("map([P, Q, P], betti)"), "[[10, 15, 6], [10, 15, 7, 1], [10, 15, 6]]");
    assert_eq!(both_planes("cm(I) = is_cm(I); [cm(I) for I in [Q, P, Q]]"), "[false, true, false]");
    assert_eq!(both_planes("[depth(extend(P, ring(Q))), depth(extend(Q, ring(P)))]"), "[2, 3]");
}

#[test]
fn results_keep_the_field_of_their_ring() {
    let results = "radical(I), dual(I), sat(I, a), sat(I, ideal(0)), lexideal(I), first(irreducible_components(I)), \
                   first(associated_primes(I)), first(minimal_primes(I)), first(socle(I)), standard_monomials(I, 1)[0]";
    let rings = printed(&format!("use ZZ/2[a,b]; I = ideal(a^2, b^3); use QQ[a,b]; map([{results}], ring)"));
    assert_eq!(rings, format!("[{}]", ["ZZ/2[a,b]"; 10].join(", ")));
    assert_eq!(printed("use ZZ/2[x,y]; I = ideal(x^2, y^2); use QQ[x,y]; is_borel_fixed(I)"), "true");
}

#[test]
fn the_zero_and_the_unit_ideal_get_the_conventional_answers() {
    for (query, zero, unit) in [
        ("betti(I)", "[]", "[1]"),
        ("count(graded_betti(I)) + count(extremal_betti(I))", "0", "2"),
        ("radical(I)", "ideal(0)", "ideal(1)"),
        ("dual(I)", "ideal(1)", "ideal(0)"),
        ("irreducible_components(I)", "{ideal(0)}", "{}"),
        ("associated_primes(I)", "{ideal(0)}", "{}"),
        ("minimal_primes(I)", "{ideal(0)}", "{}"),
        ("socle(I)", "{}", "{}"),
        ("standard_monomials(I, 1)", "[x0, x1, x2, x3]", "[]"),
        ("sat(ideal(x0), I)", "ideal(1)", "ideal(x0)"),
        ("sat(I, x0)", "ideal(0)", "ideal(1)"),
        ("lexideal(I)", "ideal(0)", "ideal(1)"),
        ("h_vector(I)", "[1]", "[]"),
        ("dim(I)", "4", "-1"),
        ("is_artinian(I)", "false", "true"),
        ("[is_squarefree(I), is_quasi_stable(I), is_borel_fixed(I)]", "[true, true, true]", "[true, true, true]"),
    ] {
        assert_eq!(printed(&format!("I = ideal(0); {query}")), zero, "{query}");
        assert_eq!(printed(&format!("I = ideal(1); {query}")), unit, "{query}");
    }
    assert_refused("reg(ideal(0))", "minus infinity");
    assert_refused("depth(ideal(1))", "no depth");
}

#[test]
fn indices_outside_the_table_read_zero() {
    let entries = "[betti(I, 1, 5), betti(I, 1, 0), betti(I, -1, 2), betti(I, 1, -5), betti(I, 10^30, 10^30 + 2)]";
    assert_eq!(printed(&format!("I = ideal(x0^2, x1^3); {entries}")), "[1, 0, 0, 0, 0]");
    assert_refused("betti((x0^2, x1^3), 1/2, 3)", "an integer");
}

#[test]
fn a_table_shows_the_rows_between_its_numbers() {
    let table = Folder::new().plain("betti_table((x0^2, x1^4))").ok();
    assert_eq!(table, "       0 1\ntotal: 2 1\n    2: 1 .\n    3: . .\n    4: 1 .\n    5: . 1\n");
}

#[test]
fn standard_monomials_need_a_degree_unless_they_are_finite() {
    assert_refused("standard_monomials((x0^2, x1^2, x3))", "every power of x2");
    let far = "I = ideal(x0^2, x1^2, x2^2, x3^2); [standard_monomials(I, -1), standard_monomials(I, 10^30)]";
    assert_eq!(printed(far), "[[], []]");
    assert_eq!(printed("standard_monomials((x0, x1, x2*x3), 9000000)"), "[x2^9000000, x3^9000000]");
    assert_refused("standard_monomials(ideal(x0), 10^8)", "for an exponent");
}

#[test]
fn lexideal_tells_polynomials_from_ideals_and_lists() {
    let in_xyz = |query: &str| printed(&format!("use QQ[x,y,z]; {query}"));
    assert_eq!(in_xyz("[lexideal(2), lexideal(y), lexideal(ideal(z))]"), "[ideal(x, y^2), ideal(x), ideal(x)]");
    assert_refused("use QQ[x,y,z]; lexideal(z)", "not a Hilbert polynomial");
    assert_eq!(in_xyz("lexideal({1, 3, 2})"), "ideal(x^2, x*y, x*z, y^2, y*z^2, z^3)");
    assert_eq!(in_xyz("lexideal(ideal(y, z^2), PP(1))"), "ideal(x0^2)");
    assert_eq!(in_xyz("hilbert_function((x^2, y^2), {3, 0, 3, -1})"), "[4, 1, 4, 0]");
    assert_refused("lexideal([1, 2, 4])", "Macaulay's bound");
}

#[test]
fn keys_with_further_arguments_agree_with_a_plain_list() {
    for key in ["hilbert_function(it, [1, 2, 3])", "betti(it, 1, 4)", "sat(it, x2)", "h_vector", "hilbert_series"] {
        assert_eq!(printed(&format!("S = enumerate(4z + 2); tally(S, {key}) == tally(list(S), {key})")), "true");
    }
}

#[test]
fn an_ideal_in_the_opposite_order_is_told_so() {
    let advice = "it is strongly stable in the opposite order of the variables, so write the ring as QQ[x3,x2,x1,x0]";
    assert_refused("expandable((x3^2, x2*x3, x2^2))", advice);
    assert_eq!(printed("expandable(extend((x3^2, x2*x3, x2^2), QQ[x3,x2,x1,x0]))"), "{x2^2}");
    assert!(!failure("expandable((x3^2, x2^2))").report(false).contains("opposite"));
}

#[test]
fn searches_that_explode_stop_at_the_memory_limit() {
    let cycle = "use PP(89); v = vars(PP(89)); I = ideal([v[k] * v[(k + 1) % 90] for k in 0..89])";
    for query in ["betti(I)", "irreducible_components(I)", "dual(I)", "standard_monomials(I, 20)"] {
        let report = Folder::new().ssq(&["--memory", "8M", "-e", cycle, "-e", query]).refused();
        assert!(report.contains("memory limit"), "{query}: {report}");
    }
}

/// Without merging the copies, the searches would go through the subsets of hundreds of variables.
#[test]
fn copies_of_the_variables_cost_nothing() {
    let source = "use QQ[x0..x1799]; X = vars()
        sets = [[0,1,2,3], [2,3,6,7], [0,2,5,7], [1,2,3,5], [2,4,6,7], [0,3,4,8], [3,4,5,7], [1,2,4,8], [0,1,3,5]]
        copied(n) = ideal([product([X[n*i + k] for i in set for k in 0..n - 1]) for set in sets])
        I = copied(200); J = copied(1)
        [pdim(I) == pdim(J), codim(I) == codim(J), degree(I) == 200^codim(J) * degree(J),
         reg(I) == max([200*j - i for i in 0..8 for j in 0..9 if betti(J, i, j) > 0])]";
    assert_eq!(printed(source), "[true, true, true, true]");
}
